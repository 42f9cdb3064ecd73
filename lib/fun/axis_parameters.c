/* An axis's registers, parameters and units, with FUN 141 and 143. */
#include <fbs/fun/motion.h>

#include <string.h>

#include "fun/axis.h"
#include "fun/run.h"

/* Where the parameters are in the table of FUN 141. */
enum {
    UNITS,
    PULSES_PER_TURN,
    TRAVEL_PER_TURN,
    RESOLUTION = 4,
    MAX_SPEED,
    START_SPEED = 7,
    CREEP_SPEED = 9,
    BACKLASH,
    UP_MS,
    DIRECTIONS,
    COMPENSATIONS,
    DOWN_MS = 15,
    LINE_MS,
    LONG_PULSES_PER_TURN,
    DOG_AND_LIMIT = 19,
    PG0_AND_CLR,
    HOME_POSITION,
    PG0_COUNT = 23,
    TABLE_SIZE
};

enum {
    MACHINE_UNITS,
    PULSE_UNITS,
    MIXED_UNITS
};

enum {
    BAD_PARAMETER = 1, /* an error code, with the parameter's number added */
    LONGEST_RAMP_MS = 30000,
    MOST_PULSES_PER_TURN = 1999999,
    MOST_TRAVEL_PER_TURN = 999999,
    MAX_MACHINE_SPEED = 153000
};

fbsi_axis *fbsi_axis_of(fbs_machine *plc, unsigned n)
{
    return &fbsi_axes_of(plc)->axis[n];
}

fbsi_axis *fbsi_held_axis(fbs_machine *plc, const fbsi_drive *drive, unsigned n)
{
    return fbsi_holds(drive, n) ? fbsi_axis_of(plc, n) : NULL;
}

int32_t fbsi_position_of(const fbs_machine *plc, unsigned axis)
{
    return fbsi_get_pair(&plc->r[FBSI_R_POSITION + 2 * axis]);
}

void fbsi_show_pair(fbs_machine *plc, unsigned first, unsigned n, uint32_t value)
{
    fbsi_put_pair(&plc->r[first + 2 * n], value);
}

const fbsi_parameters *fbsi_parameters_of(fbs_machine *plc, unsigned axis)
{
    static const fbsi_parameters defaults = {
        .home_in_reverse = true,
        .dog = 0xFF,
        .limit = 0xFF,
        .pg0 = 0xFF,
        .clr = 0xFF,
        .pg0_count = 1,
        .stroke_unit = 10,
        .up_ms = 5000,
        .down_ms = 5000,
        .line_ms = 500,
        .pulses_per_turn = 1,
        .travel_per_turn = 1,
        .max_hz = 460000,
        .start_hz = 141,
        .creep_hz = 1000,
    };
    const fbsi_parameters *given = &fbsi_axis_of(plc, axis)->given;
    return given->stroke_unit != 0 ? given : &defaults;
}

void fbsi_use_parameters(fbs_machine *plc, fbsi_drive *drive)
{
    drive->used = *fbsi_parameters_of(plc, drive->number);
}

fbsi_axis_error fbsi_check_speeds(const fbsi_parameters *parameters)
{
    if (parameters->max_hz == 0) {
        return FBSI_BAD_MAX_SPEED;
    }
    return parameters->start_hz > parameters->max_hz ? FBSI_BAD_START_SPEED : FBSI_AXIS_OK;
}

uint32_t fbsi_speed_to_hz(const fbsi_parameters *parameters, uint32_t speed)
{
    if (!parameters->machine_speeds) {
        return speed;
    }
    return fbsi_scale(speed, parameters->pulses_per_turn * 1000, 6 * parameters->travel_per_turn);
}

static uint32_t pair_at(const int16_t *table, unsigned offset)
{
    return (uint32_t)fbsi_get_pair(&table[offset]);
}

/* Each of these three reads its part of the table, and returns the error code or 0. */

static unsigned read_units(const int16_t *table, fbsi_parameters *p)
{
    static const uint16_t stroke_units[] = {1000, 100, 10, 1};
    const uint16_t *words = (const uint16_t *)table;
    uint32_t long_pulses = pair_at(table, LONG_PULSES_PER_TURN);
    p->pulses_per_turn = 1;
    p->travel_per_turn = 1;
    if (words[UNITS] > MIXED_UNITS) {
        return BAD_PARAMETER + 0;
    }
    if (words[UNITS] != PULSE_UNITS) {
        p->pulses_per_turn = long_pulses != 0 ? long_pulses : words[PULSES_PER_TURN];
        p->travel_per_turn = pair_at(table, TRAVEL_PER_TURN);
    }
    if (p->pulses_per_turn == 0) {
        return BAD_PARAMETER + 1;
    }
    if (p->travel_per_turn - 1 >= MOST_TRAVEL_PER_TURN) {
        return BAD_PARAMETER + 2;
    }
    if (words[RESOLUTION] >= FBSI_COUNT_OF(stroke_units)) {
        return BAD_PARAMETER + 3;
    }
    p->stroke_unit = stroke_units[words[RESOLUTION]];
    /* A bad parameter 14 comes last, and must not put the blame on a speed. */
    p->machine_speeds = words[UNITS] == MACHINE_UNITS && long_pulses <= MOST_PULSES_PER_TURN;
    return 0;
}

static unsigned read_speeds(const int16_t *table, fbsi_parameters *p)
{
    uint32_t max = pair_at(table, MAX_SPEED);
    p->max_hz = fbsi_speed_to_hz(p, max);
    bool machine = table[UNITS] == MACHINE_UNITS;
    uint32_t fastest = machine ? MAX_MACHINE_SPEED : FBS_AXIS_MAX_HZ;
    if (max - 1 >= fastest || p->max_hz > FBS_AXIS_MAX_HZ) {
        return BAD_PARAMETER + 4;
    }
    uint32_t start = pair_at(table, START_SPEED);
    if (start > fastest || (machine && start == 0)) {
        return BAD_PARAMETER + 5;
    }
    p->start_hz = fbsi_speed_to_hz(p, start);
    uint32_t creep = (uint16_t)table[CREEP_SPEED];
    if (creep - 1 >= fastest / 10) {
        return BAD_PARAMETER + 6;
    }
    p->creep_hz = fbsi_greatest(fbsi_speed_to_hz(p, creep), 1);
    return 0;
}

static unsigned read_the_rest(const int16_t *table, fbsi_parameters *p)
{
    const uint16_t *words = (const uint16_t *)table;
    if (table[BACKLASH] < 0) {
        return BAD_PARAMETER + 7;
    }
    if (words[UP_MS] > LONGEST_RAMP_MS) {
        return BAD_PARAMETER + 8;
    }
    if ((words[DIRECTIONS] & ~0x0101U) != 0) {
        return BAD_PARAMETER + 9;
    }
    if (words[DOWN_MS] > LONGEST_RAMP_MS) {
        return BAD_PARAMETER + 12;
    }
    if (words[LINE_MS] > LONGEST_RAMP_MS) {
        return BAD_PARAMETER + 13;
    }
    if (pair_at(table, LONG_PULSES_PER_TURN) > MOST_PULSES_PER_TURN) {
        return BAD_PARAMETER + 14;
    }
    p->backlash = words[BACKLASH];
    p->up_ms = words[UP_MS];
    p->down_ms = words[DOWN_MS] != 0 ? words[DOWN_MS] : words[UP_MS];
    p->line_ms = words[LINE_MS];
    p->inverted = (words[DIRECTIONS] & 1U) != 0;
    p->home_in_reverse = ((words[DIRECTIONS] >> 8 ^ words[DIRECTIONS]) & 1U) != 0;
    p->compensation[0] = table[COMPENSATIONS];
    p->compensation[1] = table[COMPENSATIONS + 1];
    p->dog = (uint8_t)words[DOG_AND_LIMIT];
    p->limit = (uint8_t)(words[DOG_AND_LIMIT] >> 8);
    p->pg0 = (uint8_t)words[PG0_AND_CLR];
    p->clr = (uint8_t)(words[PG0_AND_CLR] >> 8);
    p->pg0_count = (uint8_t)words[PG0_COUNT];
    p->home_position = fbsi_get_pair(&table[HOME_POSITION]);
    return 0;
}

static fbsi_flags give_parameters(fbsi_run *run)
{
    const int16_t *table = fbsi_words(run, 1);
    fbsi_parameters parameters;
    memset(&parameters, 0, sizeof parameters);
    unsigned error = read_units(table, &parameters);
    error = error != 0 ? error : read_speeds(table, &parameters);
    error = error != 0 ? error : read_the_rest(table, &parameters);
    if (error != 0) {
        run->plc->r[FBSI_R_AXIS_ERROR + run->value[0]] = (int16_t)error;
        return FBSI_ERROR;
    }
    fbsi_axis_of(run->plc, (unsigned)run->value[0])->given = parameters;
    return 0;
}

static const fbsi_spec mpara_operands[] = {
    {.name = "Ps", .accepts = FBSI_K, FBSI_BETWEEN(0, 3)},
    {.name = "SR", .accepts = FBSI_DATA, .count = TABLE_SIZE},
};

const fbsi_row fbsi_row_141 = {
    .code = 141,
    FBSI_NAMES("MPARA", "EN", "ERR"),
    FBSI_OPERANDS(mpara_operands),
    .input_count = 1,
    .outputs = {FBS_FLAG_ERROR},
    .traits = FBSI_EVERY_SCAN | FBSI_SYSTEM,
    .kernel = give_parameters,
};

fbs_result fbs_fun141_mpara(fbs_machine *plc, fbs_operand ps, fbs_operand sr)
{
    return fbsi_invoke(plc, &fbsi_row_141, true, NULL, FBSI_LIST(ps, sr));
}

static fbsi_flags convert_position(fbsi_run *run)
{
    const fbsi_parameters *p = fbsi_parameters_of(run->plc, (unsigned)run->value[0]);
    int32_t pulses = fbsi_position_of(run->plc, (unsigned)run->value[0]);
    int64_t units = (int64_t)pulses * (int32_t)p->travel_per_turn /
                    (int32_t)(p->pulses_per_turn * p->stroke_unit);
    fbsi_put(run, 1, 0, (uint32_t)units);
    return 0;
}

static const fbsi_spec pscnv_operands[] = {
    {.name = "Ps", .accepts = FBSI_K, FBSI_BETWEEN(0, 3)},
    {.name = "D", .accepts = FBSI_DATA, .type = FBS_TYPE_DWORD, .traits = FBSI_WRITTEN},
};

const fbsi_row fbsi_row_143 = {
    .code = 143,
    FBSI_NAMES("PSCNV", "EN", ""),
    FBSI_OPERANDS(pscnv_operands),
    .input_count = 1,
    .traits = FBSI_P,
    .kernel = convert_position,
};

fbs_result fbs_fun143_pscnv(fbs_machine *plc, fbs_operand ps, fbs_operand d)
{
    return fbsi_invoke(plc, &fbsi_row_143, true, NULL, FBSI_LIST(ps, d));
}
