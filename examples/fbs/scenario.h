/* The options of `run` and `draw` that say how long to simulate, and what happens meanwhile. */
#ifndef COMMAND_SCENARIO_H
#define COMMAND_SCENARIO_H

#include "loader.h"
#include "options.h"
#include "simulator.h"

extern const option for_option;
extern const option scans_option;
extern const option period_option;
extern const option set_option;
extern const option at_option;
extern const option date_option;
extern const option unoptimized_option;

#define SCENARIO_OPTIONS                                                                           \
    &for_option, &scans_option, &period_option, &set_option, &at_option, &date_option

typedef struct scenario_event {
    uint64_t time_ms;
    assignments values;
} scenario_event;

/* Start from all zeros. */
typedef struct scenario {
    uint64_t scans;
    scenario_event *events; /* in order of time */
    size_t event_count;
} scenario;

/* Whether any of SCENARIO_OPTIONS was given. */
bool scenario_is_given(const arguments *given);

/* Reads the options, and gives `sim` its period and date. Complains of a bad one. */
exit_status scenario_parse(scenario *plan, const arguments *given, simulator *sim);

/* Looks at the machine before the first scan and after each. False ends the simulation. */
typedef bool scenario_observer(void *context, const simulator *sim);

/*
 * Runs the scans, and prints run-time faults on standard error. `observe` may be NULL.
 * Returns STATUS_FAULT as soon as the PLC stops.
 */
exit_status scenario_play(const scenario *plan, simulator *sim, loaded_program *loaded,
                          scenario_observer *observe, void *context);

void scenario_free(scenario *plan);

#endif
