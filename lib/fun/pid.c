/* FUN 30: a general-purpose PID loop. */
#include <fbs/fun/control.h>

#include "fun/timing.h"

typedef struct pid {
    fbsi_memory memory;
    bool solving;      /* the last run was automatic and valid */
    int64_t remainder; /* of the integral's division */
} pid;

_Static_assert(sizeof(pid) <= sizeof(fbs_pid_state), "room for FUN 30");

enum {
    AUTOMATIC,
    BUMPLESS,
    DIRECT
};

enum {
    TS,
    SR,
    OR,
    PR,
    WR
};

/* The words of SR, then those of PR. */
enum {
    MEASURED,
    SET_POINT,
    HIGH_ALARM,
    LOW_ALARM,
    TOP,
    BOTTOM,
    RAW,
    RAW_OFFSET,
    BAND,
    KI,
    TD,
    BIAS,
    WINDUP_HIGH,
    WINDUP_LOW,
    METHOD,
    SETTING_COUNT
};

/* The words of WR. */
enum {
    STATUS,
    SOLVED_AT,
    SUM,
    LAST_RAW = SUM + 2,
    WORKING_COUNT
};

enum {
    FULL_OUTPUT = 16383,
    MOST_TS = 3000,
    D_RESOLUTION = 4004,
    D_GAIN = 4005
};

static bool is_valid(const int32_t *set, int32_t interval, int32_t full_scale)
{
    static const int16_t ranges[][2] = {
        {-9998, 19999}, {-9999, 19999},   {0, FULL_OUTPUT}, {0, FULL_OUTPUT}, {1, 5000}, {0, 9999},
        {0, 9999},      {0, FULL_OUTPUT}, {1, FULL_OUTPUT}, {0, FULL_OUTPUT}, {0, 1},
    };
    for (unsigned i = TOP; i < SETTING_COUNT; i++) {
        if (set[i] < ranges[i - TOP][0] || set[i] > ranges[i - TOP][1]) {
            return false;
        }
    }
    return set[BOTTOM] <= set[SET_POINT] && set[SET_POINT] <= set[TOP] &&
           set[BOTTOM] <= set[LOW_ALARM] && set[LOW_ALARM] < set[HIGH_ALARM] &&
           set[HIGH_ALARM] <= set[TOP] && set[RAW] <= full_scale && set[RAW_OFFSET] < full_scale &&
           interval >= 1 && interval <= MOST_TS;
}

/* What this solution adds to the sum. `error` has been multiplied by the gain constant. */
static int64_t integrate(pid *state, const int32_t *set, int32_t error, int32_t interval)
{
    int64_t divisor = (int64_t)set[BAND] * 600000;
    /* A remainder left by a wider band would be a jump. */
    int64_t dividend = (int64_t)error * (int32_t)(set[KI] * interval) + state->remainder % divisor;
    state->remainder = dividend % divisor;
    return dividend / divisor;
}

/* `error` is in raw counts. */
static void solve(fbsi_run *run, const int32_t *set, int16_t *working, int32_t error)
{
    pid *state = run->state;
    int32_t interval = run->value[TS];
    int32_t gain = run->plc->d[D_GAIN];
    gain = gain >= 1 && gain <= 5000 ? gain : 1000;
    gain = fbsi_input(run, DIRECT) ? gain : -gain;
    int32_t rise = state->solving ? set[RAW] - working[LAST_RAW] : 0;
    /* All of the output but the sum. */
    int64_t rest =
        gain * error / set[BAND] + set[BIAS] -
        (int64_t)(int32_t)(gain * rise) * (int32_t)(set[TD] * 60) / (int32_t)(set[BAND] * interval);

    int32_t output = fbsi_saturate(rest);
    int32_t sum = 0;
    bool is_free = false;
    if (set[KI] != 0) {
        int32_t wanted = fbsi_saturate(rest + (state->solving ? fbsi_get_pair(&working[SUM]) : 0) +
                                       integrate(state, set, gain * error, interval));
        bool takes_over = !state->solving && fbsi_input(run, BUMPLESS);
        output =
            fbsi_clamp(takes_over ? run->value[OR] : wanted, set[WINDUP_LOW], set[WINDUP_HIGH]);
        sum = fbsi_saturate(output - rest);
        is_free = output == wanted;
    }
    if (!is_free) {
        state->remainder = 0;
    }

    state->solving = true;
    working[SOLVED_AT] = run->plc->r[FBSI_R_MILLISECONDS];
    working[LAST_RAW] = (int16_t)set[RAW];
    fbsi_put_pair(&working[SUM], (uint32_t)sum);
    fbsi_put(run, OR, 0, (uint32_t)fbsi_clamp(output, 0, FULL_OUTPUT));
}

static fbsi_flags control_loop(fbsi_run *run)
{
    pid *state = run->state;
    int16_t *working = fbsi_words(run, WR);
    /* A copy, so that what has been found valid stays so even if the blocks overlap. */
    int32_t set[SETTING_COUNT];
    for (unsigned i = 0; i < SETTING_COUNT; i++) {
        set[i] = fbsi_get(run, i < BAND ? SR : PR, i % BAND);
    }
    int32_t full_scale = run->plc->d[D_RESOLUTION] != 0 ? FULL_OUTPUT : 16380;

    bool valid = is_valid(set, run->value[TS], full_scale);
    bool automatic = fbsi_input(run, AUTOMATIC);
    bool high = false;
    bool low = false;
    bool due = false;
    if (valid) {
        int32_t raw_span = full_scale - set[RAW_OFFSET];
        int32_t span = set[TOP] - set[BOTTOM];
        int32_t raw = set[RAW] - set[RAW_OFFSET];
        int32_t measured = fbsi_clamp(set[BOTTOM] + raw * span / raw_span, INT16_MIN, INT16_MAX);
        uint16_t waited = (uint16_t)(run->plc->r[FBSI_R_MILLISECONDS] - working[SOLVED_AT]);
        fbsi_put(run, SR, MEASURED, (uint32_t)measured);
        high = measured >= set[HIGH_ALARM];
        low = measured <= set[LOW_ALARM];
        due = automatic && (!state->solving || waited >= 10 * run->value[TS]);
        if (due) {
            solve(run, set, working, (set[SET_POINT] - set[BOTTOM]) * raw_span / span - raw);
        }
    }
    if (!valid || !automatic) {
        state->solving = false;
        state->remainder = 0;
    }
    working[STATUS] = (int16_t)(fbsi_inputs(automatic, due, fbsi_input(run, BUMPLESS), false) |
                                fbsi_inputs(!valid, high, low, false) << 4);
    return fbsi_when(!valid, FBSI_ERROR) | fbsi_when(high, FBSI_HIGH) | fbsi_when(low, FBSI_LOW);
}

static const fbsi_spec pid_operands[] = {
    {.name = "Ts", .accepts = FBSI_DATA | FBSI_K, FBSI_BETWEEN(1, MOST_TS)},
    {.name = "SR", .accepts = FBSI_DATA, .traits = FBSI_WRITTEN, .count = BAND},
    {.name = "OR", .accepts = FBSI_DATA, .traits = FBSI_WRITTEN},
    {.name = "PR", .accepts = FBSI_DATA, .traits = FBSI_WRITTEN, .count = SETTING_COUNT - BAND},
    {.name = "WR", .accepts = FBSI_DATA, .traits = FBSI_WRITTEN, .count = WORKING_COUNT},
};

const fbsi_row fbsi_row_30 = {
    .code = 30,
    FBSI_NAMES("PID", "A/M BUM D/R", "ERR HA LA"),
    FBSI_OPERANDS(pid_operands),
    .input_count = 3,
    .outputs = {FBS_FLAG_ERROR, FBS_FLAG_HIGH, FBS_FLAG_LOW},
    .traits = FBSI_EVERY_SCAN,
    .needs = FBS_NEEDS_CLOCK,
    .state_size = sizeof(pid),
    .kernel = control_loop,
};

fbs_result fbs_fun30_pid(fbs_machine *plc, fbs_pid_state *state, bool automatic, bool bumpless,
                         bool direct, fbs_operand ts, fbs_operand sr, fbs_operand output,
                         fbs_operand pr, fbs_operand wr)
{
    return fbsi_invoke(plc, &fbsi_row_30, fbsi_inputs(automatic, bumpless, direct, false), state,
                       FBSI_LIST(ts, sr, output, pr, wr));
}
