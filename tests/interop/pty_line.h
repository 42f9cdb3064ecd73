/* A pseudo-terminal as the serial line of a machine. */
#ifndef PTY_LINE_H
#define PTY_LINE_H

#include "support.h"

/* One end of the line, and the host of the machine that is there. */
typedef struct line_end {
    int fd;
    size_t sent;
    fbs_host host;
} line_end;

/* Opens a new pseudo-terminal for `machine`. Returns the path of its other end. */
const char *open_line(line_end *end, fbs_machine *machine);

/* Opens that other end. */
void join_line(line_end *end, fbs_machine *machine, const char *path);

/* Waits a moment, or less if bytes arrive. */
void await_bytes(const line_end *end);

/* Begins a scan. The clock is the test's own, so that no delay on this computer is a time-out. */
void scan_after(fbs_machine *machine, uint32_t ms);

#endif
