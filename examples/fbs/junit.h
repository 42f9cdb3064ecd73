/* Test results as JUnit XML: a suite for each case file. */
#ifndef COMMAND_JUNIT_H
#define COMMAND_JUNIT_H

#include "cases.h"

/* A count for each exit_status that a case can end in. */
typedef struct tally {
    size_t of[STATUS_TROUBLE + 1];
} tally;

/* Start from all zeros. */
typedef struct junit_report {
    buffer suites;
    buffer cases; /* of the suite that is open */
    tally in_all;
    tally in_suite;
} junit_report;

void junit_add_case(junit_report *report, const char *path, const case_result *result);
void junit_end_suite(junit_report *report, const char *path);
void junit_write(junit_report *report, FILE *stream);
void junit_free(junit_report *report);

#endif
