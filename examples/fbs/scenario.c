#include "scenario.h"

#include <stdlib.h>

enum {
    DEFAULT_DURATION_MS = 10000,
    AFTER_LAST_EVENT_MS = 1000
};

const option for_option = {"--for", "TIME", "simulate this long, such as 500ms or 30s (10s)",
                           false};
const option scans_option = {"--scans", "N", "simulate this many scans instead", false};
const option period_option = {"--period", "TIME", "the time from one scan to the next (10ms)",
                              false};
const option set_option = {"--set", "NAME=VALUE", "set an input or memory before the first scan",
                           true};
const option at_option = {"--at", "TIME:NAME=VALUE", "set it at that time, such as 2s:X0=0", true};
const option date_option = {"--date", "DATE", "the calendar at the start (2000-01-01 00:00:00)",
                            false};
const option unoptimized_option = {"--unoptimized", NULL,
                                   "load without fast paths; the results are the same", true};

bool scenario_is_given(const arguments *given)
{
    static const option *const options[] = {SCENARIO_OPTIONS};
    for (size_t i = 0; i < COUNT_OF(options); i++) {
        if (option_value(given, options[i]) != NULL) {
            return true;
        }
    }
    return false;
}

static bool add_event(scenario *plan, uint64_t time_ms, const char *text, const simulator *sim,
                      problem *why)
{
    plan->events = make_room(plan->events, plan->event_count, sizeof *plan->events);
    scenario_event *slot = &plan->events[plan->event_count++];
    for (; slot > plan->events && slot[-1].time_ms > time_ms; slot--) {
        *slot = slot[-1];
    }
    *slot = (scenario_event){.time_ms = time_ms};
    return assignments_parse(&slot->values, text, &sim->plc, false, why);
}

static bool parse_option(scenario *plan, given_option given, simulator *sim, uint64_t *duration_ms,
                         problem *why)
{
    const char *text = given.value;
    uint64_t time_ms = 0;
    uint32_t scans = 0;
    if (given.which == &for_option) {
        return take_duration(&text, duration_ms, why) && take_end(text, why);
    }
    if (given.which == &scans_option) {
        bool ok = take_count(&text, UINT32_MAX, &scans, why) && take_end(text, why);
        plan->scans = scans;
        return ok;
    }
    if (given.which == &period_option) {
        return take_period(&text, &sim->period_ms, why) && take_end(text, why);
    }
    if (given.which == &date_option) {
        return calendar_parse(&sim->today, text, why);
    }
    if (given.which == &at_option) {
        return take_duration(&text, &time_ms, why) &&
               (take_sign(&text, ':') || FAIL(why, "write it as in 2s:X0=0")) &&
               add_event(plan, time_ms, text, sim, why);
    }
    return given.which != &set_option || add_event(plan, 0, text, sim, why);
}

exit_status scenario_parse(scenario *plan, const arguments *given, simulator *sim)
{
    bool has_duration = option_value(given, &for_option) != NULL;
    bool has_scans = option_value(given, &scans_option) != NULL;
    uint64_t duration_ms = DEFAULT_DURATION_MS;
    if (has_duration && has_scans) {
        complain("give --for or --scans, not both");
        return STATUS_TROUBLE;
    }
    for (size_t i = 0; i < given->option_count; i++) {
        problem why;
        if (!parse_option(plan, given->options[i], sim, &duration_ms, &why)) {
            return bad_option(given->options[i].which, given->options[i].value, &why);
        }
    }
    uint64_t last_ms = plan->event_count > 0 ? plan->events[plan->event_count - 1].time_ms : 0;
    if (!has_duration) {
        uint64_t enough_ms = last_ms + AFTER_LAST_EVENT_MS;
        duration_ms = (enough_ms > duration_ms ? enough_ms : duration_ms) + sim->period_ms - 1;
    }
    if (!has_scans) {
        plan->scans = duration_ms / sim->period_ms;
    }
    if (last_ms > plan->scans * sim->period_ms) {
        complain("warning: the simulation ends before its last --at");
    } else if (plan->scans == 0 && duration_ms > 0 && has_duration) {
        complain("warning: --for is shorter than the scan period, so no scan runs");
    }
    return STATUS_OK;
}

static bool is_news(const fault_log *log, size_t number)
{
    const fbs_fault *fault = &log->items[number].fault;
    for (size_t i = 0; i < number && !fault->stopped; i++) {
        if (log->items[i].fault.line == fault->line) {
            return false;
        }
    }
    return true;
}

/* Prints the faults from number `shown` on. Returns how many there are. */
static size_t show_faults(const fault_log *log, size_t shown, program_source *source)
{
    for (; shown < log->count; shown++) {
        const timed_fault *item = &log->items[shown];
        if (!is_news(log, shown)) {
            continue;
        }
        buffer out = {0};
        source_quote_fault(source, &item->fault, item->time_ms,
                           item->fault.stopped ? "error" : "warning", &out);
        (void)fflush(stdout);
        buffer_flush(&out, stderr);
        buffer_free(&out);
    }
    return shown;
}

/* Carries out the events from number `next` on that are due by `time_ms`. Returns the next. */
static size_t play_events(const scenario *plan, size_t next, uint64_t time_ms, simulator *sim)
{
    for (; next < plan->event_count && plan->events[next].time_ms <= time_ms; next++) {
        simulator_set(sim, &plan->events[next].values);
    }
    return next;
}

exit_status scenario_play(const scenario *plan, simulator *sim, loaded_program *loaded,
                          scenario_observer *observe, void *context)
{
    size_t next_event = play_events(plan, 0, 0, sim);
    size_t faults_shown = 0;
    fbs_status status = FBS_OK;
    bool is_wanted = observe == NULL || observe(context, sim);
    for (uint64_t scan = 0; scan < plan->scans && status == FBS_OK && is_wanted; scan++) {
        next_event = play_events(plan, next_event, sim->now_ms + sim->period_ms, sim);
        status = simulator_scan(sim, &loaded->program);
        is_wanted = observe == NULL || observe(context, sim);
        faults_shown = show_faults(&sim->faults, faults_shown, &loaded->source);
    }
    if (sim->faults.overflowed) {
        complain("further refused instructions are not shown");
    }
    return status == FBS_OK ? STATUS_OK : STATUS_FAULT;
}

void scenario_free(scenario *plan)
{
    for (size_t i = 0; i < plan->event_count; i++) {
        assignments_free(&plan->events[i].values);
    }
    free(plan->events);
    *plan = (scenario){0};
}
