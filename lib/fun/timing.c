/* FUN 87~91, 95 and 98: cumulative timers, the watchdog and ramps. */
#include <fbs/cycle.h>
#include <fbs/fun/timing.h>

#include "fun/timing.h"

typedef struct ramp {
    fbsi_stopwatch watch;
    fbsi_flags outcome; /* 0 until the ramp has ended */
    uint16_t ticks;
    bool up;
} ramp;

typedef struct follower {
    fbsi_stopwatch watch;
    uint16_t remainder;
    bool up;
} follower;

_Static_assert(sizeof(fbsi_stopwatch) <= sizeof(fbs_timer_state), "room for a timer");
_Static_assert(sizeof(ramp) <= sizeof(fbs_ramp_state), "room for FUN 95");
_Static_assert(sizeof(follower) <= sizeof(fbs_ramp_state), "room for FUN 98");

uint32_t fbsi_lap(fbsi_run *run, unsigned tick_ms)
{
    fbsi_stopwatch *watch = run->state;
    bool starting = !watch->running;
    if (starting) {
        watch->timer.spare_ms = 0;
    }
    watch->running = true;
    return fbsi_take_ticks(run->plc, &watch->timer, starting, tick_ms);
}

int32_t fbsi_saturate(int64_t value)
{
    if (value < INT32_MIN) {
        return INT32_MIN;
    }
    return value > INT32_MAX ? INT32_MAX : (int32_t)value;
}

static fbsi_flags accumulate(fbsi_run *run)
{
    enum {
        TIM,
        EN
    };
    enum {
        CV,
        PV
    };
    static const uint16_t tick_ms[] = {10, 100, 1000};
    fbsi_stopwatch *watch = run->state;
    int32_t value = run->value[CV];
    if (!fbsi_input(run, EN)) {
        watch->running = false;
        value = 0;
    } else if (fbsi_input(run, TIM)) {
        uint32_t ticks = fbsi_lap(run, tick_ms[run->row->code - 87]);
        value = fbsi_add_ticks(run->plc, value, ticks, run->value[PV]);
    }
    fbsi_put(run, CV, 0, (uint32_t)value);
    return fbsi_input(run, EN) && value >= run->value[PV] ? FBSI_DONE : FBSI_PENDING;
}

static const fbsi_spec timer_operands[] = {
    {.name = "CV", .accepts = FBSI_DST, .traits = FBSI_WRITTEN},
    {.name = "PV", .accepts = FBSI_SRC | FBSI_K, .range = FBSI_RANGE_NONNEGATIVE},
};

#define CUMULATIVE_TIMER(number, name)                                                             \
    .code = (number), FBSI_NAMES(name, "TIM EN", "TUP NUP"), FBSI_OPERANDS(timer_operands),        \
    .input_count = 2, .outputs = {FBS_FLAG_DONE, FBS_FLAG_PENDING}, .traits = FBSI_EVERY_SCAN,     \
    .needs = FBS_NEEDS_CLOCK, .state_size = sizeof(fbsi_stopwatch), .kernel = accumulate

const fbsi_row fbsi_row_87 = {CUMULATIVE_TIMER(87, "T.01S")};
const fbsi_row fbsi_row_88 = {CUMULATIVE_TIMER(88, "T.1S")};
const fbsi_row fbsi_row_89 = {CUMULATIVE_TIMER(89, "T1S")};

fbs_result fbs_fun87_t10ms(fbs_machine *plc, fbs_timer_state *state, bool tim, bool en,
                           fbs_operand cv, fbs_operand pv)
{
    return fbsi_invoke(plc, &fbsi_row_87, fbsi_inputs(tim, en, false, false), state,
                       FBSI_LIST(cv, pv));
}

fbs_result fbs_fun88_t100ms(fbs_machine *plc, fbs_timer_state *state, bool tim, bool en,
                            fbs_operand cv, fbs_operand pv)
{
    return fbsi_invoke(plc, &fbsi_row_88, fbsi_inputs(tim, en, false, false), state,
                       FBSI_LIST(cv, pv));
}

fbs_result fbs_fun89_t1s(fbs_machine *plc, fbs_timer_state *state, bool tim, bool en,
                         fbs_operand cv, fbs_operand pv)
{
    return fbsi_invoke(plc, &fbsi_row_89, fbsi_inputs(tim, en, false, false), state,
                       FBSI_LIST(cv, pv));
}

static fbsi_flags set_watchdog(fbsi_run *run)
{
    fbsi_system *system = fbsi_system_of(run->plc);
    system->watchdog_ms = (uint16_t)(run->value[0] * 10);
    /* The host hears of the new time; the scan is still timed from where it was. */
    fbsi_feed_watchdog(run->plc, system->run.watchdog_from_ms);
    return 0;
}

static const fbsi_spec wdt_operands[] = {{.name = "N", .accepts = FBSI_K, FBSI_BETWEEN(5, 120)}};

const fbsi_row fbsi_row_90 = {
    .code = 90,
    FBSI_NAMES("WDT", "EN", ""),
    FBSI_OPERANDS(wdt_operands),
    .input_count = 1,
    .traits = FBSI_P | FBSI_SYSTEM,
    .needs = FBS_NEEDS_CLOCK,
    .kernel = set_watchdog,
};

fbs_result fbs_fun90_wdt(fbs_machine *plc, fbs_operand n)
{
    return fbsi_invoke(plc, &fbsi_row_90, 0, NULL, &n);
}

static fbsi_flags retrigger_watchdog(fbsi_run *run)
{
    run->status = fbsi_check_watchdog(run->plc);
    if (run->status == FBS_OK) {
        fbsi_feed_watchdog(run->plc, fbs_now(run->plc));
    }
    return 0;
}

const fbsi_row fbsi_row_91 = {
    .code = 91,
    FBSI_NAMES("RSWDT", "EN", ""),
    .input_count = 1,
    .traits = FBSI_P | FBSI_SYSTEM,
    .needs = FBS_NEEDS_CLOCK,
    .kernel = retrigger_watchdog,
};

fbs_result fbs_fun91_rswdt(fbs_machine *plc)
{
    return fbsi_invoke(plc, &fbsi_row_91, 0, NULL, NULL);
}

/* How far a ramp has come after `ticks`. No product passes 32 bits. */
static uint32_t ramp_distance(bool by_slope, int32_t preset, uint32_t ticks, uint32_t span)
{
    uint32_t rate = preset > 0 ? (uint32_t)preset : 0;
    if (by_slope) {
        return fbsi_at_most(rate * ticks, span);
    }
    return ticks < rate ? span * ticks / rate : span;
}

static fbsi_flags run_ramp(fbsi_run *run)
{
    enum {
        PAU = 1,
        UP
    };
    enum {
        TN,
        PV,
        SL,
        SU,
        D
    };
    enum {
        M_BY_SLOPE = 1974,
        TICK_MS = 10
    };
    ramp *state = run->state;
    if (fbs_timer_base(&run->plc->config, (unsigned)run->at[TN].number) != TICK_MS) {
        run->status = FBS_ERR_OPERAND;
        return 0;
    }
    if (run->rose) {
        state->watch.running = false;
        state->outcome = 0;
        state->ticks = 0;
        state->up = fbsi_input(run, UP);
    } else if (!state->watch.running || state->outcome != 0) {
        return state->outcome;
    }
    bool paused = fbsi_input(run, PAU);
    int32_t span = run->value[SU] - run->value[SL];
    if (span <= 0) {
        state->outcome = FBSI_ERROR;
    } else if (!paused || run->rose) {
        uint32_t ticks = fbsi_at_most(state->ticks + fbsi_lap(run, TICK_MS), UINT16_MAX);
        uint32_t distance =
            paused ? 0
                   : ramp_distance(run->plc->m[M_BY_SLOPE], run->value[PV], ticks, (uint32_t)span);
        state->ticks = (uint16_t)ticks;
        state->outcome = fbsi_when(distance == (uint32_t)span, state->up ? FBSI_HIGH : FBSI_LOW);
        fbsi_put(run, D, 0,
                 state->up ? (uint32_t)run->value[SL] + distance
                           : (uint32_t)run->value[SU] - distance);
    }
    fbsi_put(run, TN, 0, fbsi_at_most(state->ticks, INT16_MAX));
    return state->outcome;
}

static const fbsi_spec ramp_operands[] = {
    {.name = "Tn", .accepts = FBS_ACCEPTS_TMR, .traits = FBSI_WRITTEN},
    {.name = "PV", .accepts = FBSI_SRC | FBSI_K},
    {.name = "SL", .accepts = FBSI_SRC | FBSI_K},
    {.name = "SU", .accepts = FBSI_SRC | FBSI_K},
    {.name = "D", .accepts = FBSI_DST, .traits = FBSI_WRITTEN, .count = 2},
};

const fbsi_row fbsi_row_95 = {
    .code = 95,
    FBSI_NAMES("RAMP", "ENU PAU U/D", "ERR ASL ASU"),
    FBSI_OPERANDS(ramp_operands),
    .input_count = 3,
    .outputs = {FBS_FLAG_ERROR, FBS_FLAG_LOW, FBS_FLAG_HIGH},
    .traits = FBSI_P | FBSI_EVERY_SCAN | FBSI_PULSED,
    .needs = FBS_NEEDS_CLOCK,
    .state_size = sizeof(ramp),
    .kernel = run_ramp,
};

fbs_result fbs_fun95_ramp(fbs_machine *plc, fbs_ramp_state *state, bool enu, bool pau, bool up,
                          fbs_operand tn, fbs_operand pv, fbs_operand sl, fbs_operand su,
                          fbs_operand d)
{
    return fbsi_invoke(plc, &fbsi_row_95, fbsi_inputs(enu, pau, up, false), state,
                       FBSI_LIST(tn, pv, sl, su, d));
}

/* What is left of `gap` after `ms`, at the rate of `maximum` in `time`. All are 16-bit. */
static uint32_t close_gap(follower *state, uint32_t gap, uint32_t maximum, uint32_t time,
                          uint32_t ms)
{
    uint32_t travel = maximum * ms + (state->remainder < time ? state->remainder : 0U);
    if (maximum == 0 || time == 0 || travel / time >= gap) {
        state->remainder = 0;
        return 0;
    }
    state->remainder = (uint16_t)(travel % time);
    return gap - travel / time;
}

static fbsi_flags follow_target(fbsi_run *run)
{
    enum {
        OM,
        TA,
        TD,
        RT,
        RC,
        WR
    };
    follower *state = run->state;
    if (!fbsi_input(run, 0)) {
        state->watch.running = false;
        state->remainder = 0;
        fbsi_put(run, RC, 0, 0);
        return 0;
    }
    uint32_t maximum = (uint16_t)run->value[OM];
    uint32_t target = (uint16_t)run->value[RT];
    uint32_t output = (uint16_t)run->value[RC];
    uint32_t goal = fbsi_at_most(target, maximum);
    bool up = output < goal;
    if (up != state->up) {
        state->up = up;
        state->remainder = 0;
    }
    uint32_t gap =
        close_gap(state, up ? goal - output : output - goal, maximum,
                  (uint16_t)run->value[up ? TA : TD], fbsi_at_most(fbsi_lap(run, 1), UINT16_MAX));
    fbsi_put(run, WR, 0, target);
    fbsi_put(run, RC, 0, up ? goal - gap : goal + gap);
    return fbsi_when(gap != 0, up ? FBSI_RISING : FBSI_FALLING);
}

enum {
    RAMP2_REGISTER = FBSI_DATA_TO_3999 | FBS_ACCEPTS_OR
};

static const fbsi_spec ramp2_operands[] = {
    {.name = "Om", .accepts = RAMP2_REGISTER | FBSI_K, FBSI_BETWEEN(0, 65535)},
    {.name = "Ta", .accepts = RAMP2_REGISTER | FBSI_K, FBSI_BETWEEN(0, 65000)},
    {.name = "Td", .accepts = RAMP2_REGISTER | FBSI_K, FBSI_BETWEEN(0, 65000)},
    {.name = "Rt", .accepts = RAMP2_REGISTER},
    {.name = "Rc", .accepts = RAMP2_REGISTER, .traits = FBSI_WRITTEN},
    {.name = "WR", .accepts = RAMP2_REGISTER, .traits = FBSI_WRITTEN, .count = 4},
};

const fbsi_row fbsi_row_98 = {
    .code = 98,
    FBSI_NAMES("RAMP2", "EN", "ACC DEC"),
    FBSI_OPERANDS(ramp2_operands),
    .input_count = 1,
    .outputs = {FBS_FLAG_RISING, FBS_FLAG_FALLING},
    .traits = FBSI_EVERY_SCAN,
    .needs = FBS_NEEDS_CLOCK,
    .state_size = sizeof(follower),
    .kernel = follow_target,
};

fbs_result fbs_fun98_ramp2(fbs_machine *plc, fbs_ramp_state *state, bool en, fbs_operand om,
                           fbs_operand ta, fbs_operand td, fbs_operand rt, fbs_operand rc,
                           fbs_operand wr)
{
    return fbsi_invoke(plc, &fbsi_row_98, en, state, FBSI_LIST(om, ta, td, rt, rc, wr));
}
