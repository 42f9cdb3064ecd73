/* FUN 86: temperature control of up to 32 zones. */
#include <fbs/fun/control.h>

#include <string.h>

#include "fun/timing.h"

enum {
    EN,
    HEAT
};

enum {
    MD,
    YN,
    SN,
    ZN,
    SV,
    OS,
    PR,
    IR,
    DR,
    OR,
    WR
};

enum {
    R_SOURCE_KEY = 4003,
    R_SOURCE,
    R_PERIODS,
    R_HIGH_POWER,
    R_BROKEN_SECONDS,
    R_OVERHEATED,
    R_ENABLED = 4012
};

enum {
    POINTS = 32,
    FULL_OUTPUT = 16383,
    MOST_TUNING = 9999,
    HOT_SCANS = 10,
    LONGEST_MS = 65535000 /* R4007's greatest value */
};

typedef struct zone {
    uint32_t high_power_ms;
    int32_t sum; /* in 6000ths of a count, so that a small error still adds up */
    int16_t last_reading;
    uint8_t hot_scans;
    bool solved;
} zone;

typedef struct controller {
    fbsi_stopwatch watch;
    uint16_t solve_period_ms;
    uint16_t pwm_period_ms;
    uint16_t solve_ms; /* how far into each period it is */
    uint16_t pwm_ms;
    zone zones[POINTS];
} controller;

_Static_assert(sizeof(controller) <= sizeof(fbs_temperature_state), "room for FUN 86");

/* The reading of the first zone; NULL if some zone has none. */
static const int16_t *find_readings(fbsi_run *run, bool *ready)
{
    fbs_machine *plc = run->plc;
    unsigned source = (uint16_t)plc->r[R_SOURCE];
    *ready = true;
    if ((uint16_t)plc->r[R_SOURCE_KEY] != 0xA55A || !fbsi_names_temperatures(source)) {
        source = plc->config.temperatures;
        *ready = FBSI_CALLBACK(plc, io, temperatures_ready) == NULL ||
                 plc->host->io->temperatures_ready(plc->host->context);
    }
    fbs_location at = {(int32_t)(source % 10000), 0, source / 10000 == 1 ? FBS_AREA_R : FBS_AREA_D,
                       FBSI_AS_ONE_PART | FBSI_AS_ORDINARY};
    uint32_t end = (uint32_t)(run->value[SN] + run->value[ZN]);
    if (end > fbsi_at_most(fbsi_elements_left(&plc->config, at), POINTS) || source == 0) {
        return NULL;
    }
    return fbsi_words_at(plc, at) + run->value[SN];
}

static uint16_t period_ms(uint32_t code)
{
    return (uint16_t)(1000U << fbsi_at_most(code & 0xFFU, 5));
}

static void begin(fbsi_run *run)
{
    controller *state = run->state;
    uint32_t codes = (uint16_t)run->plc->r[R_PERIODS];
    memset(state->zones, 0, sizeof state->zones);
    state->solve_period_ms = period_ms(codes);
    state->pwm_period_ms = period_ms(codes >> 8);
    state->solve_ms = state->solve_period_ms; /* so that a solution is due */
    state->pwm_ms = 0;
}

static int32_t tuning(int16_t value, int32_t least)
{
    return fbsi_clamp(value, least, MOST_TUNING);
}

/* `words` are the zone's registers, by operand. */
static void solve(const fbsi_run *run, zone *own, int16_t *const *words, int16_t reading)
{
    const controller *state = run->state;
    int32_t seconds = state->solve_period_ms / 1000;
    int32_t gain = tuning(*words[PR], 1) * (fbsi_input(run, HEAT) ? 1 : -1);
    int32_t rate = tuning(*words[IR], 0) * seconds;
    int32_t proportional = gain * (*words[SV] - reading);
    int32_t rise = own->solved ? gain * (reading - own->last_reading) : 0;

    int32_t sum = fbsi_saturate(own->sum + (int64_t)proportional * rate);
    own->sum = rate == 0 ? 0 : fbsi_clamp(sum, 0, FULL_OUTPUT * 6000);
    own->last_reading = reading;
    own->solved = true;

    int64_t derivative =
        (int64_t)rise * (int32_t)(tuning(*words[DR], 0) * 6) / (int32_t)(10 * seconds);
    int32_t others = proportional + own->sum / 6000;
    *words[OR] = (int16_t)fbsi_clamp(fbsi_saturate(others - derivative), 0, FULL_OUTPUT);
}

/* Whether the zone overheats, or has been at high power for too long without effect. */
static bool warns(const fbs_machine *plc, zone *own, int32_t reading, bool straining, uint32_t ms)
{
    bool hot = reading >= (uint16_t)plc->r[R_OVERHEATED];
    own->hot_scans = (uint8_t)(hot * fbsi_at_most(own->hot_scans + 1U, HOT_SCANS));
    own->high_power_ms = straining * fbsi_at_most(own->high_power_ms + ms, LONGEST_MS);
    bool broken = own->high_power_ms >= (uint16_t)plc->r[R_BROKEN_SECONDS] * 1000U;
    return (own->hot_scans == HOT_SCANS) | (straining & broken);
}

/* Moves both periods on. Returns whether a solution is due. */
static bool keep_time(controller *state, uint32_t ms)
{
    bool due = state->solve_ms + ms >= state->solve_period_ms;
    state->solve_ms = (uint16_t)((state->solve_ms + ms) % state->solve_period_ms);
    state->pwm_ms = (uint16_t)((state->pwm_ms + ms) % state->pwm_period_ms);
    return due;
}

/* Without `readings`, every zone is switched off. */
static fbsi_flags control_zones(fbsi_run *run, const int16_t *readings, uint32_t ms, bool due)
{
    const fbs_machine *plc = run->plc;
    controller *state = run->state;
    uint32_t enabled = (uint32_t)fbsi_get_pair(&plc->r[R_ENABLED]) >> run->value[SN];
    uint32_t controlled = 0;
    uint32_t in_band = 0;
    uint32_t warnings = 0;
    for (unsigned i = 0; i < (unsigned)run->value[ZN]; i++) {
        zone *own = &state->zones[i];
        int16_t *words[OR + 1];
        for (unsigned operand = SV; operand <= OR; operand++) {
            words[operand] = fbsi_words(run, operand) + i;
        }
        if (readings != NULL && *words[PR] == 0) { /* never tuned */
            *words[PR] = 110;
            *words[IR] = 17;
            *words[DR] = 50;
        }
        if (readings == NULL || (enabled >> i & 1U) == 0) {
            *own = (zone){0};
            *words[OR] = 0;
        } else {
            if (due) {
                solve(run, own, words, readings[i]);
            }
            int32_t deviation = readings[i] - *words[SV];
            bool inside = (deviation < 0 ? -deviation : deviation) <= *words[OS];
            bool straining = !inside && *words[OR] * 100 >= plc->r[R_HIGH_POWER] * FULL_OUTPUT;
            bool warning = warns(plc, own, readings[i], straining, ms);
            controlled |= UINT32_C(1) << i;
            in_band |= (uint32_t)inside << i;
            warnings |= (uint32_t)warning << i;
        }
        fbsi_put(run, YN, i, state->pwm_ms * FULL_OUTPUT < *words[OR] * state->pwm_period_ms);
    }
    fbsi_put(run, WR, 0, in_band);
    fbsi_put(run, WR, 1, in_band >> 16);
    fbsi_put(run, WR, 2, warnings);
    fbsi_put(run, WR, 3, warnings >> 16);
    return fbsi_when(((controlled ^ in_band) | warnings) != 0, FBSI_ALARM);
}

static fbsi_flags control_temperatures(fbsi_run *run)
{
    controller *state = run->state;
    bool ready = false;
    const int16_t *readings = fbsi_input(run, EN) ? find_readings(run, &ready) : NULL;
    if (readings != NULL && ready) {
        if (!state->watch.running) {
            begin(run);
        }
        uint32_t ms = fbsi_at_most(fbsi_lap(run, 1), LONGEST_MS);
        return control_zones(run, readings, ms, keep_time(state, ms));
    }
    /* Losing the readings acts as a fall of EN, since a heater must not be left on. */
    if (run->fell || state->watch.running) {
        state->watch.running = false;
        (void)control_zones(run, NULL, 0, false);
    }
    return fbsi_when(fbsi_input(run, EN) && readings == NULL, FBSI_ERROR);
}

#define EACH_ZONE(areas)                                                                           \
    .accepts = (areas), .traits = FBSI_WRITTEN, .extent = FBSI_EXTENT_N, .count = ZN

static const fbsi_spec tpctl_operands[] = {
    {.name = "Md", .accepts = FBSI_K, FBSI_BETWEEN(0, 1)},
    {.name = "Yn", EACH_ZONE(FBS_ACCEPTS_Y)},
    {.name = "Sn", .accepts = FBSI_K, FBSI_BETWEEN(0, POINTS - 1)},
    {.name = "Zn", .accepts = FBSI_K, FBSI_BETWEEN(1, POINTS)},
    {.name = "Sv", EACH_ZONE(FBSI_DATA_TO_3999)},
    {.name = "Os", EACH_ZONE(FBSI_DATA_TO_3999)},
    {.name = "PR", EACH_ZONE(FBSI_DATA_TO_3999)},
    {.name = "IR", EACH_ZONE(FBSI_DATA_TO_3999)},
    {.name = "DR", EACH_ZONE(FBSI_DATA_TO_3999)},
    {.name = "OR", EACH_ZONE(FBSI_DATA_TO_3999)},
    {.name = "WR", .accepts = FBSI_DATA_TO_3999, .traits = FBSI_WRITTEN, .count = 9},
};

const fbsi_row fbsi_row_86 = {
    .code = 86,
    FBSI_NAMES("TPCTL", "EN H/C", "ERR ALM"),
    FBSI_OPERANDS(tpctl_operands),
    .input_count = 2,
    .outputs = {FBS_FLAG_ERROR, FBS_FLAG_ALARM},
    .traits = FBSI_EVERY_SCAN,
    .needs = FBS_NEEDS_CLOCK,
    .state_size = sizeof(controller),
    .kernel = control_temperatures,
};

fbs_result fbs_fun86_tpctl(fbs_machine *plc, fbs_temperature_state *state, bool en, bool heat,
                           fbs_operand md, fbs_operand yn, fbs_operand sn, fbs_operand zn,
                           fbs_operand sv, fbs_operand os, fbs_operand pr, fbs_operand ir,
                           fbs_operand dr, fbs_operand output, fbs_operand wr)
{
    return fbsi_invoke(plc, &fbsi_row_86, fbsi_inputs(en, heat, false, false), state,
                       FBSI_LIST(md, yn, sn, zn, sv, os, pr, ir, dr, output, wr));
}
