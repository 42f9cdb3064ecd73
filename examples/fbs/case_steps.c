#include "case_steps.h"

#include <inttypes.h>

enum {
    MAX_REPORTED = 10
};

void case_fail(case_run *run, const char *format, ...)
{
    if (++run->failures > MAX_REPORTED) {
        if (run->failures == MAX_REPORTED + 1) {
            buffer_print(&run->report, "further failures of this case are not shown\n");
        }
        return;
    }
    buffer message = {0};
    buffer_print(&message, "%s", run->settings->path);
    if (run->line != 0) {
        buffer_print(&message, ":%" PRIu32, run->line);
    }
    buffer_print(&message, ": error: ");
    va_list values;
    va_start(values, format);
    buffer_vprint(&message, format, values);
    va_end(values);
    append_shown(&run->report, span_of_buffer(&message));
    buffer_print(&run->report, "\n");
    buffer_free(&message);
}

void case_note_faults(case_run *run)
{
    fault_log *log = &run->sim->faults;
    for (size_t i = 0; i < log->count; i++) {
        source_quote_fault(&run->loaded.source, &log->items[i].fault, log->items[i].time_ms, "note",
                           &run->report);
    }
    log->count = 0;
}

static bool set(case_run *run, const char *text, problem *why)
{
    assignments list = {0};
    bool ok = assignments_parse(&list, text, &run->sim->plc, false, why);
    if (ok) {
        simulator_set(run->sim, &list);
    }
    assignments_free(&list);
    return ok;
}

static bool run_scans(case_run *run, uint64_t count, problem *why)
{
    run->scans += count;
    if (run->settings->scan_limit != 0 && run->scans > run->settings->scan_limit) {
        return FAIL(why, "more than %" PRIu32 " scans", run->settings->scan_limit);
    }
    run->sim->period_ms = run->period_ms;
    for (; count > 0; count--) {
        (void)simulator_scan(run->sim, &run->loaded.program);
    }
    return true;
}

static bool scan(case_run *run, const char *text, problem *why)
{
    uint32_t count = 1;
    return (is_at_end(text) || take_count(&text, UINT32_MAX, &count, why)) && take_end(text, why) &&
           run_scans(run, count, why);
}

static bool run_for(case_run *run, const char *text, problem *why)
{
    uint64_t ms;
    return take_duration(&text, &ms, why) && take_end(text, why) &&
           run_scans(run, ms / run->period_ms, why);
}

static bool restart(case_run *run, const char *text, problem *why)
{
    simulator_restart(run->sim);
    return take_end(text, why);
}

static void compare(case_run *run, const assignment *expected, int32_t actual, const char *place)
{
    if (assignment_matches(expected, actual)) {
        return;
    }
    word name = element_name(expected->target);
    word wanted = value_text(expected->target, expected->value, expected->written);
    word found = value_text(expected->target, actual, expected->written);
    word tolerance = {""};
    if (expected->tolerance > 0) {
        (void)snprintf(tolerance.text, sizeof tolerance.text, "~%.10g", expected->tolerance);
    }
    case_fail(run, "%s%s: expected %s%s, actual %s", place, name.text, wanted.text, tolerance.text,
              found.text);
}

static bool expect_memory(case_run *run, const char *text, problem *why)
{
    assignments list = {0};
    bool ok = assignments_parse(&list, text, &run->sim->plc, true, why);
    for (size_t i = 0; ok && i < list.count; i++) {
        compare(run, &list.items[i], element_read(list.items[i].target, &run->sim->plc), "");
    }
    assignments_free(&list);
    return ok;
}

static bool expect_terminals(case_run *run, const char *text, problem *why)
{
    assignments list = {0};
    bool ok = assignments_parse(&list, text, &run->sim->plc, true, why);
    for (size_t i = 0; ok && i < list.count; i++) {
        int32_t actual;
        if (simulator_read_terminals(run->sim, list.items[i].target, &actual)) {
            compare(run, &list.items[i], actual, "terminal ");
        } else {
            ok = FAIL(why, "the output terminals are Y0~Y255 and R3904~R3967");
        }
    }
    assignments_free(&list);
    return ok;
}

static bool expect_fault(case_run *run, const char *text, problem *why)
{
    fault_log *log = &run->sim->faults;
    word phrase = {""};
    if (!take_phrase(text, &phrase, why)) {
        return false;
    }
    for (size_t i = 0; i < log->count; i++) {
        if (has_phrase(fbs_strerror(log->items[i].fault.status), phrase.text)) {
            log->count = 0;
            return true;
        }
    }
    if (log->count == 0) {
        case_fail(run, "expected a fault, actual none");
    } else {
        case_fail(run, "expected a fault that says '%s', actual '%s'", phrase.text,
                  fbs_strerror(log->items[0].fault.status));
    }
    return true;
}

static bool expect_no_fault(case_run *run, const char *text, problem *why)
{
    const fault_log *log = &run->sim->faults;
    if (!take_keyword(&text, "fault")) {
        return FAIL(why, "'expect no' must be followed by 'fault'");
    }
    if (log->count > 0) {
        case_fail(run, "expected no fault, actual '%s'", fbs_strerror(log->items[0].fault.status));
    }
    return take_end(text, why);
}

static bool expect_running(case_run *run, const char *text, problem *why)
{
    fbs_status status = fbs_run_status(&run->sim->plc);
    if (status != FBS_OK) {
        case_fail(run, "expected running, actual stopped: %s", fbs_strerror(status));
    }
    return take_end(text, why);
}

static bool expect_stopped(case_run *run, const char *text, problem *why)
{
    if (fbs_run_status(&run->sim->plc) == FBS_OK) {
        case_fail(run, "expected stopped, actual running");
    }
    return take_end(text, why);
}

typedef struct named_step {
    const char *keyword;
    case_step *step;
} named_step;

static case_step *take_one_of(const char **text, const named_step *steps, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        if (take_keyword(text, steps[i].keyword)) {
            return steps[i].step;
        }
    }
    return NULL;
}

static bool expect(case_run *run, const char *text, problem *why)
{
    static const named_step kinds[] = {
        {"terminals", expect_terminals}, {"fault", expect_fault},     {"no", expect_no_fault},
        {"running", expect_running},     {"stopped", expect_stopped}, {"sent", step_expect_sent},
    };
    case_step *kind = take_one_of(&text, kinds, COUNT_OF(kinds));
    return (kind != NULL ? kind : expect_memory)(run, text, why);
}

case_step *take_step(const char **text)
{
    static const named_step steps[] = {
        {"set", set},
        {"scan", scan},
        {"expect", expect},
        {"run", run_for},
        {"restart", restart},
        {"date", step_date},
        {"interrupt", step_interrupt},
        {"pulses", step_pulses},
        {"receive", step_receive},
    };
    return take_one_of(text, steps, COUNT_OF(steps));
}
