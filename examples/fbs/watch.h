/* The bits and registers that `fbs run` follows. */
#ifndef COMMAND_WATCH_H
#define COMMAND_WATCH_H

#include "source.h"
#include "values.h"

typedef struct watch {
    element target;
    notation shown_as;
    int32_t value;
    bool changed; /* at the latest sample; all have at the first */
} watch;

/* Start from all zeros. */
typedef struct watch_list {
    watch *items;
    size_t count;
    bool sampled;
} watch_list;

/* Adds names and ranges, such as `Y0,R0-R3,DR4:float`. */
bool watch_parse(watch_list *list, const char *text, const fbs_machine *plc, problem *why);

/* Adds the outputs that a program drives; if it drives none, the first things that it writes. */
void watch_program(watch_list *list, const program_source *source);

/* Reads them all. Returns whether any has changed. */
bool watch_sample(watch_list *list, const fbs_machine *plc);

void watch_free(watch_list *list);

#endif
