/* FUN 83: pulses in a window of time. */
#include <fbs/fun/counter.h>

#include "fun/timing.h"

typedef struct meter {
    fbsi_stopwatch watch;
    uint32_t total; /* the host's, at the last look */
    bool level;     /* of the input, at the last look */
    bool window_overflowed;
    bool overflow;
} meter;

_Static_assert(sizeof(meter) <= sizeof(fbs_speed_state), "room for FUN 83");

enum {
    S,
    TI,
    D
};

enum {
    RESULT,
    COUNT,
    TIME
};

/* The pulses since the last look. */
static uint32_t new_pulses(fbsi_run *run)
{
    const fbs_machine *plc = run->plc;
    meter *state = run->state;
    uint32_t before = state->total;
    bool rose = run->value[S] != 0 && !state->level;
    state->level = run->value[S] != 0;
    fbs_status status = FBS_ERR_UNSUPPORTED;
    if (FBSI_CALLBACK(plc, counters, count_pulses) != NULL) {
        status = plc->host->counters->count_pulses(plc->host->context, (unsigned)run->at[S].number,
                                                   &state->total);
    }
    if (status != FBS_OK && status != FBS_ERR_UNSUPPORTED) {
        run->status = FBS_ERR_HOST;
    }
    return status == FBS_OK ? state->total - before : rose;
}

static void measure(fbsi_run *run, uint32_t pulses)
{
    meter *state = run->state;
    uint32_t window_ms = run->value[TI] < 1 ? 1 : (uint32_t)run->value[TI];
    bool starting = !state->watch.running;
    uint32_t count = 0;
    uint32_t ms = fbsi_at_most(fbsi_lap(run, 1), INT32_MAX);
    if (starting) {
        state->overflow = state->window_overflowed = false;
    } else {
        count = (uint16_t)fbsi_get(run, D, COUNT) + fbsi_at_most(pulses, UINT16_MAX);
        ms += (uint16_t)fbsi_get(run, D, TIME);
    }
    if (count > INT16_MAX) {
        count = INT16_MAX;
        state->overflow = state->window_overflowed = true;
    }
    if (ms >= window_ms) {
        fbsi_put(run, D, RESULT, count);
        count = 0;
        state->overflow = state->window_overflowed;
        state->window_overflowed = false;
    }
    fbsi_put(run, D, COUNT, count);
    fbsi_put(run, D, TIME, ms % window_ms);
}

static fbsi_flags detect_speed(fbsi_run *run)
{
    meter *state = run->state;
    if (!fbsi_input(run, 0)) {
        state->watch.running = false;
        state->overflow &= !run->plc->m[FBSI_M_DROP_OUTPUTS];
        return fbsi_when(state->overflow, FBSI_OVERFLOW);
    }
    /* The time of a scan that skips the instruction is lost, so its pulses must be too. */
    bool skipped = fbsi_run_state_of(run->plc)->scan_number - state->watch.timer.scan_number > 1;
    uint32_t pulses = new_pulses(run);
    if (run->status != FBS_OK) {
        state->watch.running = false;
        return 0;
    }
    measure(run, skipped ? 0 : pulses);
    return fbsi_when(state->overflow, FBSI_OVERFLOW);
}

static const fbsi_spec spd_operands[] = {
    {.name = "S", .accepts = FBS_ACCEPTS_X, FBSI_BETWEEN(0, 7)},
    {.name = "TI", .accepts = FBSI_SRC | FBSI_K, FBSI_BETWEEN(1, INT16_MAX)},
    {.name = "D", .accepts = FBSI_DST, .traits = FBSI_WRITTEN, .count = 3},
};

const fbsi_row fbsi_row_83 = {
    .code = 83,
    FBSI_NAMES("SPD", "EN", "OVF"),
    FBSI_OPERANDS(spd_operands),
    .input_count = 1,
    .outputs = {FBS_FLAG_OVERFLOW},
    .traits = FBSI_EVERY_SCAN,
    .needs = FBS_NEEDS_COUNTERS | FBS_NEEDS_CLOCK,
    .state_size = sizeof(meter),
    .kernel = detect_speed,
};

fbs_result fbs_fun83_spd(fbs_machine *plc, fbs_speed_state *state, bool en, fbs_operand s,
                         fbs_operand ti, fbs_operand d)
{
    return fbsi_invoke(plc, &fbsi_row_83, en, state, FBSI_LIST(s, ti, d));
}
