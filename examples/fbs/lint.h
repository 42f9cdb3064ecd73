/* Warnings about a program that loads, but may not do what its author meant. */
#ifndef LINT_H
#define LINT_H

#include <fbs/program.h>

/*
 * Reports warnings on a program that fbs_load() accepts, in the order of its text: at most
 * FBS_MAX_DIAGNOSTICS, and then one that says how many more there are. `config` may be NULL.
 * Returns FBS_OK, FBS_ERR_PROGRAM for a program that does not load, or FBS_ERR_NO_SPACE if memory
 * runs out.
 */
fbs_status lint_program(const void *source, size_t size, const fbs_config *config,
                        const fbs_reporter *reporter);

#endif
