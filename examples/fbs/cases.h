/* Running a case file that is in memory. doc/testing.md describes the format. */
#ifndef COMMAND_CASES_H
#define COMMAND_CASES_H

#include "exit_status.h"
#include "unicode.h"

/* How one case ended. A fault of the file itself counts as a case that failed. */
typedef struct case_result {
    const char *title;  /* fit to be shown */
    uint32_t line;      /* where the case starts; 0 for the whole file */
    exit_status status; /* STATUS_TROUBLE if its program file cannot be read */
    const char *report; /* whole lines, fit to be shown; empty if it passed */
} case_result;

typedef struct case_settings {
    const char *path;    /* of the case file, for messages and for `program FILE` */
    bool unoptimized;    /* as in fbs_load_options */
    bool without_files;  /* `program FILE` fails, and nothing is opened */
    uint32_t scan_limit; /* a case that asks for more scans fails; 0 for no limit */
    void (*on_result)(void *context, const case_result *result);
    void *context;
} case_settings;

/* Runs every case in `file`, which may hold any bytes. There is always at least one result. */
void run_cases(span file, const case_settings *settings);

#endif
