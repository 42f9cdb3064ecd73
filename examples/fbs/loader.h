/* From a file to a program that can run. */
#ifndef COMMAND_LOADER_H
#define COMMAND_LOADER_H

#include "exit_status.h"
#include "source.h"

/* Start from all zeros. Call loaded_program_free() whether or not it loads. */
typedef struct loaded_program {
    program_source source;
    findings found;
    fbs_program program;
    void *memory;
} loaded_program;

/* Loads `loaded->source` into `plc`, and gathers its diagnostics in `loaded->found`. */
fbs_status load_source(loaded_program *loaded, fbs_machine *plc, fbs_load_options options);

/* Reads and loads the file at `path`, with all that there is to say on standard error. */
exit_status load_file(loaded_program *loaded, fbs_machine *plc, const char *path,
                      fbs_load_options options);

/* Prints `loaded->found` on standard error, and forgets it. */
void report_findings(loaded_program *loaded);

void loaded_program_free(loaded_program *loaded);

#endif
