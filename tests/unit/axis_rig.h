/* What the positioning suites share: mock pulse generators, and a runtime for one instruction. */
#ifndef AXIS_RIG_H
#define AXIS_RIG_H

#include "support.h"

#include <stdlib.h>
#include <string.h>

#include "machine/system.h"

enum {
    PROGRAM = 100,    /* R100 */
    PARAMETERS = 3000 /* R3000 */
};

/* Offsets in the table of FUN 141. */
enum {
    P_UNITS = 0,
    P_PULSES = 1,
    P_TRAVEL = 2,
    P_RESOLUTION = 4,
    P_MAX = 5,
    P_START = 7,
    P_CREEP = 9,
    P_BACKLASH = 10,
    P_UP = 11,
    P_DIRECTIONS = 12,
    P_FORWARD = 13,
    P_REVERSE = 14,
    P_DOWN = 15,
    P_LINE = 16,
    P_LONG_PULSES = 17,
    P_DOG = 19,
    P_PG0 = 20,
    P_HOME = 21,
    P_PG0_COUNT = 23
};

typedef struct generator {
    int64_t waiting; /* signed */
    int64_t place;   /* where the motor is */
    int64_t given;   /* all that it was ever handed, less what was dropped */
    uint32_t hz;
    uint32_t phase; /* thousandths of a pulse */
    uint32_t sent;
} generator;

static struct {
    generator axis[FBS_AXIS_COUNT];
    bool mocked;
    int calls_to_failure; /* the call that brings this to 0 fails */
    unsigned faults;
    uint32_t now;
    uint32_t period;
    bool en, pau, abt;
    bool interpolates;
    fbs_positioning_state state;
    fbs_result result;
    void (*each_ms)(void);
    fbs_axis_ops ops;
    fbs_host host;
} rig;

static inline bool rig_fails(void)
{
    return rig.calls_to_failure > 0 && --rig.calls_to_failure == 0;
}

static inline fbs_status rig_emit(void *context, unsigned axis, int32_t pulses, uint32_t hz)
{
    generator *g = &rig.axis[axis];
    (void)context;
    if (hz < 1 || hz > FBS_AXIS_MAX_HZ || g->waiting * pulses < 0 ||
        fbs_run_status(&plc) != FBS_OK) {
        ck_abort_msg("emit(%u, %d, %u) breaks the contract", axis, (int)pulses, (unsigned)hz);
    }
    if (rig_fails()) {
        return FBS_ERR_HOST;
    }
    g->waiting += pulses;
    g->given += llabs(pulses);
    g->hz = hz;
    return FBS_OK;
}

static inline void rig_drop(generator *g)
{
    g->given -= llabs(g->waiting);
    g->waiting = 0;
    g->phase = 0;
}

static inline fbs_status rig_stop(void *context, unsigned axis)
{
    (void)context;
    if (rig_fails()) {
        return FBS_ERR_HOST;
    }
    rig_drop(&rig.axis[axis]);
    return FBS_OK;
}

static inline fbs_status rig_sent(void *context, unsigned axis, uint32_t *count)
{
    (void)context;
    *count = rig.axis[axis].sent;
    return rig_fails() ? FBS_ERR_HOST : FBS_OK;
}

static inline void rig_stop_all(void *context)
{
    (void)context;
    for (unsigned n = 0; n < FBS_AXIS_COUNT; n++) {
        rig_drop(&rig.axis[n]);
    }
}

static inline void rig_fault(void *context, const fbs_fault *fault)
{
    (void)context;
    rig.faults += fault->status == FBS_ERR_HOST && fault->stopped;
}

static inline void rig_tick(void)
{
    for (unsigned n = 0; n < FBS_AXIS_COUNT; n++) {
        generator *g = &rig.axis[n];
        int64_t pulses = (g->phase + g->hz) / 1000;
        pulses = pulses < llabs(g->waiting) ? pulses : llabs(g->waiting);
        g->sent += (uint32_t)pulses;
        pulses = g->waiting < 0 ? -pulses : pulses;
        g->place += pulses;
        g->waiting -= pulses;
        g->phase = g->waiting == 0 ? 0 : (g->phase + g->hz) % 1000;
    }
    if (rig.each_ms != NULL) {
        rig.each_ms();
    }
}

static inline void begin_scan(void)
{
    for (uint32_t ms = 0; rig.mocked && ms < rig.period; ms++) {
        rig_tick();
    }
    rig.now += rig.period;
    (void)fbs_begin_scan(&plc, rig.now);
    fbs_axes_begin_scan(&plc);
}

static inline void end_scan(void)
{
    fbs_axes_end_scan(&plc);
    (void)fbs_end_scan(&plc);
}

/* A scan of FUN 140 on Ps0, or of FUN 147 in group 0, with its work registers at R0. */
static inline void scan(void)
{
    begin_scan();
    rig.result = (rig.interpolates ? fbs_fun147_mhspo : fbs_fun140_hspso)(
        &plc, &rig.state, rig.en, rig.pau, rig.abt, fbs_k(0), fbs_r(PROGRAM), fbs_r(0));
    end_scan();
}

static inline void run_for(uint32_t ms)
{
    for (uint32_t done = 0; done < ms; done += rig.period) {
        scan();
    }
}

/* Returns how long it took. */
static inline uint32_t run_until_done(void)
{
    uint32_t from = rig.now;
    do {
        scan();
    } while (!rig.result.done && !rig.result.error && rig.now - from < 1000000);
    ck_assert(rig.result.done && !rig.result.error);
    return rig.now - from;
}

static inline void adopt(int32_t axis)
{
    fbs_result result = fbs_fun141_mpara(&plc, fbs_k(axis), fbs_r(PARAMETERS));
    ck_assert(result.status == FBS_OK && !result.error);
}

/* Changes one word of the parameters of Ps0. */
static inline void set_parameter(int32_t offset, int32_t value)
{
    set_word(fbs_r(PARAMETERS + offset), value);
    adopt(0);
}

/* Ps0 ramps by 10 Hz a millisecond from 100 Hz to 20100 Hz. Clock and counts soon wrap. */
static inline void set_up_rig(bool mocked)
{
    static const int16_t table[24] = {1,   2000, 2000, 0, 3,   20100, 0, 100, 0,  200, 0, 2000,
                                      256, 0,    0,    0, 500, 0,     0, -1,  -1, 0,   0, 1};
    assert_ok(fbs_init(&plc, NULL));
    memset(&rig, 0, sizeof rig);
    rig.mocked = mocked;
    rig.period = 10;
    rig.now = UINT32_MAX - 300;
    rig.en = true;
    if (mocked) {
        rig.ops = (fbs_axis_ops){
            .emit = rig_emit, .stop = rig_stop, .sent = rig_sent, .stop_all = rig_stop_all};
    }
    rig.host = (fbs_host){.axes = &rig.ops, .on_fault = rig_fault};
    for (unsigned n = 0; n < FBS_AXIS_COUNT; n++) {
        rig.axis[n].sent = UINT32_MAX - 500;
    }
    plc.host = &rig.host;
    memcpy(&plc.r[PARAMETERS], table, sizeof table);
    adopt(0);
    (void)fbs_begin_scan(&plc, rig.now);
}

/* Appends a step to the program. */
static inline void add_step(const char *text)
{
    int16_t words[FBS_MHSPO_STEP_SIZE];
    size_t count = 0;
    size_t column = 0;
    const char *message = "";
    fbs_status status = fbs_parse_step(text, words, &count, &column, &message);
    ck_assert_msg(status == FBS_OK, "%s: %s", text + column, message);
    rig.interpolates = count == FBS_MHSPO_STEP_SIZE;
    plc.r[PROGRAM] = rig.interpolates ? FBS_MHSPO_MARK : FBS_HSPSO_MARK;
    memcpy(&plc.r[PROGRAM + 2 + (size_t)plc.r[PROGRAM + 1]++ * count], words,
           count * sizeof *words);
}

static inline int32_t position(int32_t axis)
{
    return get_dword(fbs_r(4088 + 2 * axis));
}

static inline int32_t frequency(int32_t axis)
{
    return get_dword(fbs_r(4080 + 2 * axis));
}

static inline int32_t pulses_left(int32_t axis)
{
    return get_dword(fbs_r(4072 + 2 * axis));
}

/* Whether PSOnI has been raised since the last look. */
static inline bool took_interrupt(unsigned axis)
{
    bool raised = fbsi_run_state_of(&plc)->pending[FBS_INTERRUPT_PSO0 + axis];
    fbsi_run_state_of(&plc)->pending[FBS_INTERRUPT_PSO0 + axis] = false;
    return raised;
}

#define assert_near(value, expected, tolerance)                                                    \
    ck_assert_msg(llabs((long long)(value) - (expected)) <= (tolerance), "%s is %lld, not %lld",   \
                  #value, (long long)(value), (long long)(expected))

/* The position register, and the motor too if there is one. */
#define assert_at(number, expected)                                                                \
    do {                                                                                           \
        ck_assert_int_eq(position(number), expected);                                              \
        ck_assert(!rig.mocked || rig.axis[number].place == (expected));                            \
    } while (0)

#endif
