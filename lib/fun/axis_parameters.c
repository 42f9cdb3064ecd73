/* FUN 141 and 143: an axis's parameters and units. */
#include <fbs/fun/motion.h>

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
    LONGEST_RAMP_MS = 30000,
    MOST_PULSES_PER_TURN = 1999999,
    MAX_MACHINE_SPEED = 153000
};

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
    const fbsi_parameters *given = &fbsi_axes_of(plc)->axis[axis].given;
    return given->stroke_unit != 0 ? given : &defaults;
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
    uint64_t hz = (uint64_t)speed * (uint32_t)(parameters->pulses_per_turn * 1000) /
                  (uint32_t)(6 * parameters->travel_per_turn);
    return hz < UINT32_MAX ? (uint32_t)hz : UINT32_MAX;
}

static uint32_t pair_at(const int16_t *table, unsigned offset)
{
    return (uint32_t)fbsi_get_pair(&table[offset]);
}

/* Reads the table. Returns the error code of its first bad parameter, or 0. */
static unsigned read_table(const int16_t *table, fbsi_parameters *p)
{
    static const uint16_t stroke_units[] = {1000, 100, 10, 1};
    const uint16_t *words = (const uint16_t *)table;
    uint32_t long_pulses = pair_at(table, LONG_PULSES_PER_TURN);
    uint32_t max = pair_at(table, MAX_SPEED);
    uint32_t start = pair_at(table, START_SPEED);
    bool in_pulses = words[UNITS] == PULSE_UNITS;
    bool machine = words[UNITS] == MACHINE_UNITS;
    uint32_t fastest = machine ? MAX_MACHINE_SPEED : FBS_AXIS_MAX_HZ;
    *p = (fbsi_parameters){
        .inverted = (words[DIRECTIONS] & 1U) != 0,
        .home_in_reverse = ((words[DIRECTIONS] >> 8 ^ words[DIRECTIONS]) & 1U) != 0,
        .dog = (uint8_t)words[DOG_AND_LIMIT],
        .limit = (uint8_t)(words[DOG_AND_LIMIT] >> 8),
        .pg0 = (uint8_t)words[PG0_AND_CLR],
        .clr = (uint8_t)(words[PG0_AND_CLR] >> 8),
        .pg0_count = (uint8_t)words[PG0_COUNT],
        .stroke_unit = stroke_units[words[RESOLUTION] % FBSI_COUNT_OF(stroke_units)],
        .backlash = words[BACKLASH],
        .up_ms = words[UP_MS],
        .down_ms = words[DOWN_MS] != 0 ? words[DOWN_MS] : words[UP_MS],
        .line_ms = words[LINE_MS],
        .compensation = {table[COMPENSATIONS], table[COMPENSATIONS + 1]},
        .pulses_per_turn = long_pulses != 0 ? long_pulses : words[PULSES_PER_TURN],
        .travel_per_turn = pair_at(table, TRAVEL_PER_TURN),
        .home_position = fbsi_get_pair(&table[HOME_POSITION]),
    };
    if (in_pulses) {
        p->pulses_per_turn = 1;
        p->travel_per_turn = 1;
    }
    bool bad_travel = p->travel_per_turn - 1 >= 999999;
    bool bad_long_pulses = long_pulses > MOST_PULSES_PER_TURN;
    p->machine_speeds = machine && !bad_travel && !bad_long_pulses;
    p->max_hz = fbsi_speed_to_hz(p, max);
    p->start_hz = fbsi_speed_to_hz(p, start);
    p->creep_hz = fbsi_greatest(fbsi_speed_to_hz(p, words[CREEP_SPEED]), 1);
    const bool bad[] = {
        [0] = words[UNITS] > MIXED_UNITS,
        [1] = p->pulses_per_turn == 0,
        [2] = bad_travel,
        [3] = words[RESOLUTION] >= FBSI_COUNT_OF(stroke_units),
        [4] = max - 1 >= fastest || p->max_hz > FBS_AXIS_MAX_HZ,
        [5] = start > fastest || (machine && start == 0),
        [6] = words[CREEP_SPEED] == 0 || (machine && words[CREEP_SPEED] > MAX_MACHINE_SPEED / 10),
        [7] = table[BACKLASH]<0, [8] = words[UP_MS]> LONGEST_RAMP_MS,
        [9] = (words[DIRECTIONS] & 0xFEFEU) != 0,
        [12] = words[DOWN_MS] > LONGEST_RAMP_MS,
        [13] = words[LINE_MS] > LONGEST_RAMP_MS,
        [14] = bad_long_pulses,
    };
    for (unsigned n = 0; n < FBSI_COUNT_OF(bad); n++) {
        if (bad[n]) {
            return n + 1;
        }
    }
    return 0;
}

static fbsi_flags give_parameters(fbsi_run *run)
{
    fbsi_parameters parameters;
    unsigned error = read_table(fbsi_words(run, 1), &parameters);
    if (error != 0) {
        run->plc->r[FBSI_R_AXIS_ERROR + run->value[0]] = (int16_t)error;
        return FBSI_ERROR;
    }
    fbsi_axes_of(run->plc)->axis[run->value[0]].given = parameters;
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
    int32_t pulses = fbsi_get_pair(&run->plc->r[FBSI_R_POSITION + 2 * run->value[0]]);
    uint32_t units = (uint32_t)((uint64_t)fbsi_magnitude(pulses) * p->travel_per_turn /
                                (uint32_t)(p->pulses_per_turn * p->stroke_unit));
    fbsi_put(run, 1, 0, pulses < 0 ? 0U - units : units);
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
