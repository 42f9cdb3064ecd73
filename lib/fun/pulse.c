/* FUN 81, 82 and 139: pulse trains and PWM. */
#include <fbs/fun/pulse.h>

#include "fun/io.h"
#include "fun/timing.h"

/*
 * The host is called only when a setting changes, so each instruction packs what it last told it
 * into a number: 0 for "stopped", and UNKNOWN after a failure.
 */
#define UNKNOWN UINT32_MAX

enum {
    LAST_MAIN_OUTPUT = 23,
    LEAST_HZ = 8,
    MOST_HZ = 2000,
    CHANNELS = 4
};

typedef struct train {
    fbsi_stopwatch watch; /* running from the first scan of a train */
    uint32_t told_hz;
    uint32_t told_total;
    uint32_t sent;        /* by the generator, as far as HO has them */
    uint16_t thousandths; /* of a pulse, when there is no generator to ask */
    bool fresh;           /* the host has yet to hear of this train */
    bool up;
    bool done;
} train;

typedef struct slow_pwm {
    fbsi_stopwatch watch;
    uint32_t told;
    uint16_t phase_ms;
} slow_pwm;

typedef struct fast_pwm {
    fbsi_memory memory;
    uint32_t told;
} fast_pwm;

/* In the machine, since several FUN 139 may take turns on a channel. */
typedef struct channels {
    uint32_t told[CHANNELS];
} channels;

_Static_assert(sizeof(train) <= sizeof(fbs_pulse_state), "room for FUN 81");
_Static_assert(sizeof(slow_pwm) <= sizeof(fbs_pulse_state), "room for FUN 82");
_Static_assert(sizeof(fast_pwm) <= sizeof(fbs_pulse_state), "room for FUN 139");
_Static_assert(sizeof(channels) <= sizeof(((fbsi_run_state *)0)->pulses), "room for channels");

/* Records the host's answer to `setting`. */
static void note_answer(fbsi_run *run, uint32_t *told, uint32_t setting, fbs_status answer)
{
    *told = setting;
    if (answer != FBS_OK) {
        *told = UNKNOWN;
        run->status = FBS_ERR_HOST;
    }
}

enum {
    PAU = 1,
    UP
};

enum {
    MD,
    FR,
    PC,
    UY,
    DY,
    HO
};

static bool is_blank(const fbsi_run *run, unsigned operand)
{
    return run->at[operand].area == FBS_AREA_NONE;
}

/* The pulses since the last look. By the clock, there are at most `left`. */
static uint32_t new_pulses(fbsi_run *run, uint32_t hz, uint32_t left)
{
    const fbs_machine *plc = run->plc;
    train *state = run->state;
    uint32_t ms = fbsi_lap(run, 1);
    if (state->fresh) {
        return 0;
    }
    if (FBSI_CALLBACK(plc, pulses, count_train) != NULL) {
        uint32_t sent = 0;
        if (plc->host->pulses->count_train(plc->host->context, &sent) == FBS_OK) {
            return sent - state->sent;
        }
        run->status = FBS_ERR_HOST;
        return 0;
    }
    uint32_t thousandths = state->thousandths + hz * (ms % 1000);
    state->thousandths = (uint16_t)(thousandths % 1000);
    return fbsi_at_most(hz * (ms / 1000) + thousandths / 1000, left);
}

static void steer_train(fbsi_run *run, uint32_t hz, uint32_t total)
{
    const fbs_machine *plc = run->plc;
    train *state = run->state;
    if (FBSI_CALLBACK(plc, pulses, set_train) != NULL &&
        (state->fresh || hz != state->told_hz || total != state->told_total)) {
        bool has_direction = run->value[MD] != 0;
        bool on_uy = has_direction || is_blank(run, DY) || (state->up && !is_blank(run, UY));
        const fbs_train wanted = {
            .total = total,
            .hz = (uint16_t)hz,
            .output = (uint8_t)run->at[on_uy ? UY : DY].number,
            .direction = (uint8_t)run->at[DY].number,
            .has_direction = has_direction,
            .up = state->up,
            .fresh = state->fresh,
        };
        state->told_total = total;
        note_answer(run, &state->told_hz, hz,
                    plc->host->pulses->set_train(plc->host->context, &wanted));
    }
}

/* Brings HO and the generator up to date. `hz` is 0 to hold. Returns whether pulses go out. */
static bool advance_train(fbsi_run *run, uint32_t hz)
{
    train *state = run->state;
    uint32_t wanted = (uint32_t)run->value[PC];
    uint32_t count = state->fresh ? 0 : fbsi_bits(run, HO);
    bool endless = wanted == 0;
    uint32_t left = endless ? UINT32_MAX : wanted - fbsi_at_most(count, wanted);
    uint32_t pulses = new_pulses(run, hz, left);
    bool finished = hz != 0 && !endless && pulses >= left;
    bool active = hz != 0 && !finished && run->status == FBS_OK;
    steer_train(run, active ? hz : 0, active && !endless ? state->sent + left : 0);
    if (run->status != FBS_OK) {
        return false;
    }
    state->fresh = false;
    state->done |= finished;
    state->sent += pulses;
    fbsi_put(run, HO, 0, count + pulses);
    if (run->value[MD] != 0 && fbsi_input(run, 0)) {
        fbsi_put(run, DY, 0, state->up);
    }
    return active;
}

static fbsi_flags pulse_train(fbsi_run *run)
{
    train *state = run->state;
    if (is_blank(run, UY) + is_blank(run, DY) + run->value[MD] > 1) {
        run->status = FBS_ERR_OPERAND;
        return 0;
    }
    if (run->rose) {
        *state = (train){.watch.timer = state->watch.timer, .fresh = true};
        state->up = fbsi_input(run, UP);
    } else if (!state->watch.running) {
        return 0;
    }
    int32_t hz = run->value[FR];
    bool error = fbsi_input(run, 0) && (hz < LEAST_HZ || hz > MOST_HZ || run->value[PC] < 0);
    bool held = !fbsi_input(run, 0) || fbsi_input(run, PAU) || error || state->done ||
                !fbsi_terminals_are_live(run->plc);
    bool active = advance_train(run, held ? 0 : (uint32_t)hz);
    return fbsi_when(active, FBSI_ACTIVE) | fbsi_when(state->done, FBSI_DONE) |
           fbsi_when(error, FBSI_ERROR);
}

#define MAIN_OUTPUT(blank)                                                                         \
    .accepts = FBS_ACCEPTS_Y | (blank), .traits = FBSI_WRITTEN, FBSI_BETWEEN(0, LAST_MAIN_OUTPUT)

enum {
    NOT_IR = FBSI_DST | FBS_ACCEPTS_WX | FBSI_K
};

static const fbsi_spec plso_operands[] = {
    {.name = "MD", .accepts = FBSI_K, FBSI_BETWEEN(0, 1)},
    {.name = "Fr", .accepts = NOT_IR, FBSI_BETWEEN(LEAST_HZ, MOST_HZ)},
    {.name = "PC", .accepts = NOT_IR, .type = FBS_TYPE_BY_FORM},
    {.name = "UY", MAIN_OUTPUT(FBS_ACCEPTS_BLANK)},
    {.name = "DY", MAIN_OUTPUT(FBS_ACCEPTS_BLANK)},
    {.name = "HO", .accepts = FBSI_DST, .type = FBS_TYPE_BY_FORM, .traits = FBSI_WRITTEN},
};

const fbsi_row fbsi_row_81 = {
    .code = 81,
    FBSI_NAMES("PLSO", "EN PAU U/D", "OUT DN ERR"),
    FBSI_OPERANDS(plso_operands),
    .input_count = 3,
    .outputs = {FBS_FLAG_ACTIVE, FBS_FLAG_DONE, FBS_FLAG_ERROR},
    .traits = FBSI_D | FBSI_EVERY_SCAN | FBSI_ONCE,
    .needs = FBS_NEEDS_PULSES | FBS_NEEDS_CLOCK,
    .state_size = sizeof(train),
    .kernel = pulse_train,
};

fbs_result fbs_fun81_plso(fbs_machine *plc, fbs_pulse_state *state, fbs_width width, bool en,
                          bool pau, bool up, fbs_operand md, fbs_operand fr, fbs_operand pc,
                          fbs_operand uy, fbs_operand dy, fbs_operand ho)
{
    return fbsi_invoke(plc, &fbsi_row_81, fbsi_form(width) | fbsi_inputs(en, pau, up, false), state,
                       FBSI_LIST(md, fr, pc, uy, dy, ho));
}

static fbsi_flags modulate_slowly(fbsi_run *run)
{
    enum {
        TO,
        TP,
        OT
    };
    const fbs_machine *plc = run->plc;
    slow_pwm *state = run->state;
    uint32_t on_ms = (uint32_t)run->value[TO];
    uint32_t period_ms = (uint32_t)run->value[TP];
    bool valid = run->value[TP] >= 1 && on_ms <= period_ms;
    bool running = fbsi_input(run, 0) && valid;
    uint32_t setting = running && fbsi_terminals_are_live(plc) ? on_ms << 16 | period_ms : 0;
    if (running) {
        state->phase_ms = (uint16_t)((state->phase_ms + fbsi_lap(run, 1) % period_ms) % period_ms);
    } else {
        state->watch.running = false;
        state->phase_ms = 0;
    }
    if (setting != state->told && FBSI_CALLBACK(plc, pulses, set_pwm) != NULL) {
        note_answer(run, &state->told, setting,
                    plc->host->pulses->set_pwm(plc->host->context, (unsigned)run->at[OT].number,
                                               setting >> 16, setting & 0xFFFFU));
    }
    if (run->status == FBS_OK) {
        fbsi_put(run, OT, 0, state->watch.running && state->phase_ms < on_ms);
    }
    return fbsi_when(fbsi_input(run, 0) && !valid, FBSI_ERROR);
}

static const fbsi_spec pwm_operands[] = {
    {.name = "To", .accepts = FBSI_SRC | FBSI_K, .range = FBSI_RANGE_NONNEGATIVE},
    {.name = "Tp", .accepts = FBSI_SRC | FBSI_K, .range = FBSI_RANGE_NONNEGATIVE},
    {.name = "OT", MAIN_OUTPUT(0)},
};

const fbsi_row fbsi_row_82 = {
    .code = 82,
    FBSI_NAMES("PWM", "EN", "ERR"),
    FBSI_OPERANDS(pwm_operands),
    .input_count = 1,
    .outputs = {FBS_FLAG_ERROR},
    .traits = FBSI_EVERY_SCAN | FBSI_ONCE,
    .needs = FBS_NEEDS_PULSES | FBS_NEEDS_CLOCK,
    .state_size = sizeof(slow_pwm),
    .kernel = modulate_slowly,
};

fbs_result fbs_fun82_pwm(fbs_machine *plc, fbs_pulse_state *state, bool en, fbs_operand to,
                         fbs_operand tp, fbs_operand ot)
{
    return fbsi_invoke(plc, &fbsi_row_82, en, state, FBSI_LIST(to, tp, ot));
}

static fbsi_flags modulate_fast(fbsi_run *run)
{
    enum {
        PW,
        OP,
        RS,
        PN,
        OR
    };
    fbs_machine *plc = run->plc;
    fast_pwm *state = run->state;
    unsigned channel = (unsigned)run->value[PW];
    uint32_t *told = &((channels *)(void *)fbsi_run_state_of(plc)->pulses.bytes)->told[channel];
    fbs_fast_pwm pwm = {
        .steps = run->value[RS] != 0 ? 1000 : 100,
        .divider = (uint8_t)fbsi_clamp(run->value[PN], 0, UINT8_MAX),
        .inverted = run->value[OP] != 0,
    };
    pwm.width = (uint16_t)fbsi_clamp(run->value[OR], 0, pwm.steps);
    bool active = fbsi_input(run, 0) && fbsi_terminals_are_live(plc);
    uint32_t setting = (uint32_t)pwm.steps << 20 | (uint32_t)pwm.width << 10 |
                       (uint32_t)pwm.divider << 1 | pwm.inverted;
    /* An instruction stops a channel only if it was the last to set it. */
    bool tell = active ? *told != setting : state->told != 0 && *told == state->told;
    state->told = active ? setting : 0;
    if (tell && FBSI_CALLBACK(plc, pulses, set_fast_pwm) != NULL) {
        fbs_status answer =
            plc->host->pulses->set_fast_pwm(plc->host->context, channel, active ? &pwm : NULL);
        note_answer(run, told, state->told, answer);
        state->told = *told;
        active &= answer == FBS_OK;
    }
    return fbsi_when(active, FBSI_ACTIVE);
}

static const fbsi_spec hspwm_operands[] = {
    {.name = "Pw", .accepts = FBSI_K, .type = FBS_TYPE_PWM_OUTPUT, FBSI_BETWEEN(0, CHANNELS - 1)},
    {.name = "Op", .accepts = FBSI_K, FBSI_BETWEEN(0, 1)},
    {.name = "Rs", .accepts = FBSI_K, FBSI_BETWEEN(0, 1)},
    {.name = "Pn", .accepts = FBSI_SRC | FBSI_K, FBSI_BETWEEN(0, UINT8_MAX)},
    {.name = "OR", .accepts = FBSI_DATA | FBSI_K, FBSI_BETWEEN(0, 1000)},
    {.name = "WR", .accepts = FBSI_DST, .traits = FBSI_WRITTEN},
};

const fbsi_row fbsi_row_139 = {
    .code = 139,
    FBSI_NAMES("HSPWM", "EN", "ACT"),
    FBSI_OPERANDS(hspwm_operands),
    .input_count = 1,
    .outputs = {FBS_FLAG_ACTIVE},
    .traits = FBSI_EVERY_SCAN | FBSI_SYSTEM,
    .needs = FBS_NEEDS_PULSES,
    .state_size = sizeof(fast_pwm),
    .kernel = modulate_fast,
};

fbs_result fbs_fun139_hspwm(fbs_machine *plc, fbs_pulse_state *state, bool en, fbs_operand pw,
                            fbs_operand op, fbs_operand rs, fbs_operand pn, fbs_operand duty,
                            fbs_operand wr)
{
    return fbsi_invoke(plc, &fbsi_row_139, en, state, FBSI_LIST(pw, op, rs, pn, duty, wr));
}
