/* The lines of a case that follow its program. */
#ifndef COMMAND_CASE_STEPS_H
#define COMMAND_CASE_STEPS_H

#include "cases.h"
#include "loader.h"
#include "simulator.h"

/* The case that is running. */
typedef struct case_run {
    const case_settings *settings;
    uint32_t line; /* the one being run */
    simulator *sim;
    loaded_program loaded;
    uint32_t period_ms;
    uint64_t scans;
    unsigned failures;
    buffer report;
} case_run;

/* Records a failure at the present line. Beyond a limit it is only counted. */
void case_fail(case_run *run, const char *format, ...) PRINTF_LIKE(2, 3);

/* Notes the logged run-time faults in the report. */
void case_note_faults(case_run *run);

/* Carries out the rest of a line. False means that it is malformed, not that a check failed. */
typedef bool case_step(case_run *run, const char *text, problem *why);

case_step step_date;
case_step step_interrupt;
case_step step_pulses;
case_step step_receive;
case_step step_expect_sent;

/* The step that `*text` starts with, which is taken from it; NULL if there is none. */
case_step *take_step(const char **text);

#endif
