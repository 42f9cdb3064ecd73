/* Waveforms as a value change dump (IEEE 1364), in milliseconds. */
#ifndef COMMAND_VCD_H
#define COMMAND_VCD_H

#include "watch.h"

void vcd_write_header(FILE *stream, const watch_list *list);

/* Writes what changed at the latest sample. The sample at time 0 gives the initial values. */
void vcd_write_changes(FILE *stream, const watch_list *list, uint64_t time_ms);

/* Marks a time with no change, so that a viewer shows the trace up to it. */
void vcd_write_time(FILE *stream, uint64_t time_ms);

#endif
