#include "fun/servo.h"

#include "machine/resolve.h"

enum {
    HEAD_SIZE = 2
};

static unsigned step_size(const fbsi_servo *servo)
{
    return servo->interpolated ? FBS_MHSPO_STEP_SIZE : FBS_HSPSO_STEP_SIZE;
}

/* NULL if there is no such step. */
static const int16_t *step_at(const fbsi_servo *servo, unsigned number)
{
    unsigned offset = (number - 1) * step_size(servo);
    return number - 1 < servo->step_count ? &servo->steps[offset] : NULL;
}

fbsi_axis_error fbsi_open_servo(fbsi_servo *servo, const int16_t *registers, uint32_t room)
{
    servo->step_count = 0;
    if (registers[0] != (servo->interpolated ? FBS_MHSPO_MARK : FBS_HSPSO_MARK)) {
        return FBSI_BAD_PROGRAM;
    }
    unsigned count = room < HEAD_SIZE ? 0 : (uint16_t)registers[1];
    if (count - 1 >= FBS_MAX_POSITIONING_STEPS || HEAD_SIZE + count * step_size(servo) > room) {
        return FBSI_BAD_STEP_COUNT;
    }
    servo->steps = &registers[HEAD_SIZE];
    servo->step_count = count;
    return FBSI_AXIS_OK;
}

static unsigned stroke_kind(const int16_t *step, unsigned axis)
{
    return (unsigned)(uint16_t)step[FBSI_STEP_MOVE] >> 2 * axis & FBSI_KIND_MASK;
}

unsigned fbsi_named_axes(const fbsi_servo *servo)
{
    unsigned axes = 0;
    for (unsigned number = 1; number <= servo->step_count; number++) {
        for (unsigned n = 0; n < FBS_AXIS_COUNT; n++) {
            axes |= (unsigned)(stroke_kind(step_at(servo, number), n) != FBSI_KIND_BLANK) << n;
        }
    }
    return axes;
}

/* Replaces a register's number with its value, if `kind` is a register. False if there is none. */
static bool look_up(const fbs_machine *plc, unsigned kind, unsigned use, int32_t *value)
{
    if (kind == FBSI_KIND_CONSTANT) {
        return true;
    }
    fbs_location at = {*value, 0, (uint8_t)(FBS_AREA_R + kind - FBSI_KIND_R), (uint8_t)use};
    if (kind > FBSI_KIND_D || fbsi_check_run(&plc->config, at, 0, 1) != FBS_OK) {
        return false;
    }
    *value = fbsi_load(plc, at, 0);
    return true;
}

fbsi_axis_error fbsi_read_step_speed(const fbsi_servo *servo, const fbsi_drive *drive,
                                     unsigned number, uint32_t *hz)
{
    const int16_t *step = step_at(servo, number);
    if (step == NULL) {
        return FBSI_BAD_STEP_NUMBER;
    }
    unsigned kind = (uint16_t)step[FBSI_STEP_SPEED_KIND];
    int32_t speed = fbsi_get_pair(&step[FBSI_STEP_SPEED]);
    if (!look_up(servo->plc, kind, FBSI_AS_DWORD, &speed)) {
        return kind > FBSI_KIND_D ? FBSI_BAD_PROGRAM : FBSI_BAD_SPEED_REGISTER;
    }
    uint32_t fastest = servo->interpolated ? FBSI_MAX_PATH_HZ : FBS_AXIS_MAX_HZ;
    *hz = fbsi_speed_to_hz(&drive->used, (uint32_t)speed);
    return speed == 0 || (speed > 0 && *hz - 1 < fastest) ? FBSI_AXIS_OK : FBSI_BAD_SPEED;
}

/* A stroke as a step has it, and then in pulses. */
typedef struct stroke {
    unsigned kind;
    bool in_pulses;
    bool absolute;
    bool downwards;
    int32_t written; /* at first perhaps a register's number */
    uint32_t pulses; /* from the present position */
} stroke;

static fbsi_axis_error read_stroke(fbs_machine *plc, unsigned axis, uint32_t longest, stroke *s)
{
    const fbsi_parameters *parameters = fbsi_parameters_of(plc, axis);
    if (!look_up(plc, s->kind, FBSI_AS_DWORD, &s->written)) {
        return FBSI_BAD_STROKE_REGISTER;
    }
    uint32_t size = fbsi_magnitude(s->written);
    if (size > FBSI_MAX_STROKE) {
        return FBSI_BAD_STROKE;
    }
    if (!s->in_pulses) {
        size = fbsi_scale(size, parameters->stroke_unit * parameters->pulses_per_turn,
                          parameters->travel_per_turn);
    }
    if (size > INT32_MAX) {
        return FBSI_STROKE_TOO_LONG;
    }
    int32_t from = s->absolute ? fbsi_position_of(plc, axis) : 0;
    int32_t to = s->written < 0 ? -(int32_t)size : (int32_t)size;
    s->downwards = to < from;
    s->pulses = s->downwards ? (uint32_t)from - (uint32_t)to : (uint32_t)to - (uint32_t)from;
    return s->pulses > longest ? FBSI_STROKE_TOO_LONG : FBSI_AXIS_OK;
}

/* Reads where a step goes next, and on what condition. */
static bool read_tail(const fbsi_servo *servo, unsigned number, bool chained, fbsi_sequence *out)
{
    const int16_t *tail = step_at(servo, number) + step_size(servo) - FBSI_TAIL_SIZE;
    unsigned condition = chained ? FBSI_WAIT_TIME : (uint16_t)tail[FBSI_TAIL_CONDITION];
    unsigned jump = (uint16_t)tail[FBSI_TAIL_GOTO];
    int32_t operand = (uint16_t)tail[FBSI_TAIL_OPERAND];
    if (condition == FBSI_MEND) {
        condition = FBSI_WAIT_TIME;
        operand = 0;
        jump = FBSI_GOTO_END;
    }
    /* ACT and EXT are coded as the two kinds of WAIT, further up. */
    unsigned kind = condition % FBSI_ACT_TIME;
    out->cuts = condition >= FBSI_ACT_TIME;
    out->on_bit = kind >= FBSI_WAIT_BIT;
    if (condition >= FBSI_CONDITION_END || (out->cuts && !out->on_bit && servo->interpolated) ||
        (chained && jump == FBSI_GOTO_END)) {
        return false;
    }
    if (out->on_bit) {
        fbs_location at = {operand, 0, (uint8_t)(FBS_AREA_X + kind - FBSI_WAIT_BIT),
                           FBSI_AS_ORDINARY};
        if (fbsi_check_run(&servo->plc->config, at, 0, 1) != FBS_OK) {
            return false;
        }
        operand = (int32_t)fbsi_address_of(at.area, operand);
    } else if (!look_up(servo->plc, kind, 0, &operand)) {
        return false;
    }
    out->operand = (uint16_t)operand;
    out->target = FBSI_TARGET_END;
    if (jump == FBSI_GOTO_NEXT) {
        out->target = (uint16_t)(number % servo->step_count + 1);
    } else if (jump != FBSI_GOTO_END) {
        int32_t target = (int32_t)(jump % (1U << FBSI_GOTO_KIND_SHIFT));
        if (!look_up(servo->plc, jump >> FBSI_GOTO_KIND_SHIFT, 0, &target)) {
            return false;
        }
        out->target = target > 0 ? (uint16_t)target : FBSI_TARGET_NOWHERE;
    }
    return true;
}

static fbsi_axis_error read_line(const fbsi_servo *servo, const fbsi_drive *drive,
                                 const int16_t *step, fbsi_motion *motion)
{
    unsigned move = (uint16_t)step[FBSI_STEP_MOVE];
    if (move >= 2 * FBSI_LIN_ENDLESS) {
        return FBSI_BAD_INTERPOLATION;
    }
    motion->endless = (move & FBSI_LIN_ENDLESS) != 0;
    stroke s;
    s.in_pulses = (move & FBSI_LIN_PULSES) != 0;
    s.absolute = (move & FBSI_LIN_ABS) != 0;
    for (unsigned n = 0; n < FBS_AXIS_COUNT; n++) {
        s.kind = stroke_kind(step, n);
        s.written = fbsi_get_pair(&step[FBSI_STEP_STROKE + 2 * n]);
        if (s.kind != FBSI_KIND_BLANK) {
            fbsi_axis_error error = fbsi_holds(drive, n)
                                        ? read_stroke(servo->plc, n, FBSI_MAX_LINE_PULSES, &s)
                                        : FBSI_BAD_INTERPOLATION;
            if (error != FBSI_AXIS_OK) {
                return error;
            }
            motion->pulses[n] = s.downwards ? -(int32_t)s.pulses : (int32_t)s.pulses;
        }
    }
    return FBSI_AXIS_OK;
}

/* Adds a DRV or DRVC to the move. The first of a chain sets `*reverse`. */
static fbsi_axis_error read_leg(fbs_machine *plc, const fbsi_drive *drive, const int16_t *step,
                                bool *reverse, fbsi_motion *motion)
{
    unsigned move = (uint16_t)step[FBSI_STEP_MOVE];
    unsigned leg = motion->last_leg;
    stroke s;
    s.kind = move >> 1 & FBSI_KIND_MASK;
    s.in_pulses = (move & FBSI_DRV_PULSES) != 0;
    s.absolute = (move & FBSI_DRV_ABS) != 0;
    s.written = fbsi_get_pair(&step[FBSI_STEP_STROKE]);
    if ((move & ~(unsigned)FBSI_DRV_SIGNED) >= FBSI_DRV_HOME || s.kind == FBSI_KIND_BLANK) {
        return FBSI_BAD_PROGRAM;
    }
    uint32_t before = leg == 0 ? 0 : motion->reach[leg - 1];
    fbsi_axis_error error = s.absolute && leg != 0
                                ? FBSI_BAD_ABS_IN_CHAIN
                                : read_stroke(plc, drive->lead, INT32_MAX - 1 - before, &s);
    if (error != FBSI_AXIS_OK) {
        return error;
    }
    if (leg == 0) {
        bool by_stroke = s.downwards != (s.absolute && drive->used.inverted);
        bool by_sign =
            (move & FBSI_DRV_SIGNED) == 0 && (!s.absolute || (move & FBSI_DRV_CHAINED) != 0);
        *reverse = by_sign ? (move & FBSI_DRV_MINUS) != 0 : by_stroke;
        if (s.absolute && s.pulses != 0 && *reverse != by_stroke) {
            return FBSI_BAD_ABS_IN_CHAIN;
        }
    }
    motion->endless = !s.absolute && s.written == 0;
    motion->reach[leg] = before + s.pulses;
    int32_t pulses = (int32_t)motion->reach[leg] + motion->endless;
    motion->pulses[drive->lead] = *reverse ? -pulses : pulses;
    return FBSI_AXIS_OK;
}

/* Whether the parameters of each axis allow its part of the move. */
static fbsi_axis_error check_axes(fbs_machine *plc, const fbsi_motion *motion)
{
    fbsi_axis_error error = FBSI_AXIS_OK;
    for (unsigned n = 0; error == FBSI_AXIS_OK && n < FBS_AXIS_COUNT; n++) {
        const fbsi_parameters *parameters = fbsi_parameters_of(plc, n);
        int32_t pulses = motion->pulses[n];
        if (pulses != 0) {
            bool swallowed =
                (int32_t)fbsi_magnitude(pulses) <= -parameters->compensation[pulses < 0];
            error = swallowed && !motion->endless ? FBSI_BAD_COMPENSATION
                                                  : fbsi_check_speeds(parameters);
        }
    }
    return error;
}

fbsi_axis_error fbsi_read_motion(const fbsi_servo *servo, fbsi_drive *drive, fbsi_motion *motion)
{
    fbsi_sequence *sequence = &drive->sequence;
    unsigned number = sequence->upcoming;
    bool reverse = false;
    motion->compensated = true;
    for (unsigned leg = 0; leg < FBSI_MAX_LEGS; leg++) {
        motion->last_leg = (uint8_t)leg;
        fbsi_axis_error error = fbsi_read_step_speed(servo, drive, number, &motion->hz[leg]);
        if (error != FBSI_AXIS_OK || motion->hz[leg] == 0) {
            return error;
        }
        const int16_t *step = step_at(servo, number);
        unsigned move = (uint16_t)step[FBSI_STEP_MOVE];
        bool chained = !servo->interpolated && (move & FBSI_DRV_CHAINED) != 0;
        sequence->steps[leg] = (uint8_t)number;
        if (!read_tail(servo, number, chained, sequence)) {
            error = FBSI_BAD_PROGRAM;
        } else if (servo->interpolated) {
            error = read_line(servo, drive, step, motion);
        } else if ((move & FBSI_DRV_HOME) == 0 || chained) {
            error = read_leg(servo->plc, drive, step, &reverse, motion);
        } else {
            error = leg != 0 ? FBSI_HOMING_IN_CHAIN
                             : fbsi_plan_homing(servo->plc, drive, move >> 8, motion);
        }
        if (error != FBSI_AXIS_OK || !chained || motion->endless) {
            return error != FBSI_AXIS_OK ? error : check_axes(servo->plc, motion);
        }
        number = sequence->target;
    }
    return FBSI_BAD_PROGRAM;
}
