/* FUN 148: an axis follows a handwheel. */
#include <fbs/fun/motion.h>

#include "fun/axis.h"
#include "fun/counter.h"
#include "fun/run.h"

enum {
    SC,
    PS,
    FO,
    MR
};

enum {
    R_DIRECTION_LOCK = 4020,
    DIRECTION_LOCK_KEY = 0x55,
    MOST_PULSES = 1000000000 /* that can be waiting; two such still fit 31 bits */
};

typedef struct wheel {
    fbsi_memory memory;
    uint8_t counter;   /* 1 + the counter that `reference` is from; 0 if there is none */
    int16_t remainder; /* of the latest division by Fb */
    int32_t reference;
    int32_t backlog; /* pulses against the move in progress, which wait for its end */
    uint32_t ticket;
} wheel;

_Static_assert(sizeof(wheel) <= sizeof(fbs_handwheel_state), "room for the state");

/* `pulses`, or 0 if R4020 forbids their direction. */
static int32_t allowed(const fbs_machine *plc, unsigned axis, int32_t pulses)
{
    unsigned lock = (uint16_t)plc->r[R_DIRECTION_LOCK];
    bool locked = lock >> 8 == DIRECTION_LOCK_KEY && (lock >> (2 * axis + (pulses < 0)) & 1U) != 0;
    return locked ? 0 : pulses;
}

/* The counts since the previous sample. */
static int32_t sample(fbsi_run *run, wheel *self)
{
    uint32_t counter = (uint32_t)run->value[SC];
    int32_t before = self->reference;
    bool comparable = self->counter == counter + 1;
    self->counter = 0;
    if (!fbsi_input(run, 0) || counter >= FBSI_COUNTER_COUNT) {
        return 0;
    }
    if (!fbsi_counter_value(run->plc, counter, &self->reference)) {
        (void)fbsi_halt(run->plc, FBS_ERR_HOST);
        return 0;
    }
    self->counter = (uint8_t)(counter + 1);
    return comparable ? fbsi_dword((uint32_t)self->reference - (uint32_t)before) : 0;
}

/* counts * Fa / Fb, with the remainder carried. */
static int32_t gear(wheel *self, int32_t counts, int32_t fa, int32_t fb)
{
    int64_t product = (int64_t)counts * (fb < 0 ? -fa : fa) + self->remainder;
    int32_t divisor = (int32_t)fbsi_magnitude(fb);
    int64_t pulses = product / divisor;
    self->remainder = (int16_t)(product % divisor);
    if (pulses < -MOST_PULSES || pulses > MOST_PULSES) {
        return pulses < 0 ? -MOST_PULSES : MOST_PULSES;
    }
    return (int32_t)pulses;
}

/* Lengthens the move, or shortens it as far as it can still stop. Returns what did not fit. */
static int32_t amend(fbs_machine *plc, fbsi_drive *drive, int32_t pulses)
{
    fbsi_axis *axis = fbsi_axis_of(plc, drive->lead);
    uint32_t change = fbsi_magnitude(pulses);
    int32_t rest = 0;
    if (pulses * axis->direction >= 0) {
        change = fbsi_least(change, INT32_MAX - axis->left);
    } else {
        uint32_t needed = axis->queued + fbsi_stopping_pulses(&drive->profile, &drive->ramp);
        change = 0U - fbsi_least(change, axis->left - fbsi_least(needed, axis->left));
        rest = -(int32_t)fbsi_least(fbsi_magnitude(pulses) + change, MOST_PULSES) * axis->direction;
    }
    axis->left += change;
    drive->ramp.left += change;
    return rest;
}

static void set_off(fbs_machine *plc, wheel *self, unsigned axis, int32_t pulses, uint32_t hz)
{
    const fbsi_parameters *parameters = fbsi_parameters_of(plc, axis);
    fbsi_drive *drive =
        fbsi_check_speeds(parameters) == FBSI_AXIS_OK ? fbsi_take_drive(plc, 1U << axis) : NULL;
    if (drive != NULL) {
        fbsi_motion motion = {.hz = {hz}};
        motion.pulses[axis] = pulses;
        self->ticket = drive->ticket;
        fbsi_use_parameters(plc, drive);
        drive->releasing = true;
        fbsi_start_motion(plc, drive, &motion);
    }
}

static void follow(fbsi_run *run, wheel *self)
{
    fbs_machine *plc = run->plc;
    fbsi_drive *drive = fbsi_find_drive(plc, self->ticket);
    int32_t counts = sample(run, self);
    int32_t backlog = self->backlog;
    self->backlog = 0;
    if (drive != NULL &&
        (!fbsi_input(run, 0) ||
         allowed(plc, drive->lead, fbsi_axis_of(plc, drive->lead)->direction) == 0)) {
        fbsi_stop_motion(plc, drive, plc->m[FBSI_M_RAMPED_STOP]);
        drive = fbsi_find_drive(plc, self->ticket);
    }
    int32_t fb = fbsi_get(run, MR, 1);
    uint32_t axis = (uint32_t)run->value[PS];
    uint32_t hz = (uint32_t)run->value[FO];
    if (self->counter == 0 || fb == 0 || axis >= FBS_AXIS_COUNT || hz - 1 >= FBS_AXIS_MAX_HZ) {
        self->remainder = 0;
        return;
    }
    int32_t pulses = gear(self, counts, run->value[MR], fb);
    pulses = allowed(plc, axis, pulses) + allowed(plc, axis, backlog);
    if (drive == NULL) {
        if (pulses != 0) {
            set_off(plc, self, axis, pulses, hz);
        }
    } else if (drive->lead == axis && !drive->stopping) {
        self->backlog = amend(plc, drive, pulses);
        fbsi_set_speed(drive, hz);
        fbsi_settle_drive(plc, drive);
    }
}

static fbsi_flags follow_handwheel(fbsi_run *run)
{
    wheel *self = run->state;
    if (fbs_run_status(run->plc) == FBS_OK) {
        follow(run, self);
    }
    run->status = fbs_run_status(run->plc);
    return fbsi_when(run->status == FBS_OK && fbsi_find_drive(run->plc, self->ticket) != NULL,
                     FBSI_ACTIVE);
}

static const fbsi_spec mpg_operands[] = {
    {.name = "Sc", .accepts = FBSI_DATA | FBSI_K, FBSI_BETWEEN(0, 7)},
    {.name = "Ps", .accepts = FBSI_DATA | FBSI_K, FBSI_BETWEEN(0, 3)},
    {.name = "Fo", .accepts = FBSI_DATA, .type = FBS_TYPE_DWORD},
    {.name = "Mr", .accepts = FBSI_DATA, .count = 2},
    {.name = "WR", .accepts = FBSI_DATA, .traits = FBSI_WRITTEN, .count = 4},
};

const fbsi_row fbsi_row_148 = {
    .code = 148,
    FBSI_NAMES("MPG", "EN", "ACT"),
    FBSI_OPERANDS(mpg_operands),
    .input_count = 1,
    .outputs = {FBS_FLAG_ACTIVE},
    .traits = FBSI_EVERY_SCAN | FBSI_SYSTEM,
    .state_size = sizeof(wheel),
    .needs = FBS_NEEDS_AXES | FBS_NEEDS_COUNTERS | FBS_NEEDS_CLOCK,
    .kernel = follow_handwheel,
};

fbs_result fbs_fun148_mpg(fbs_machine *plc, fbs_handwheel_state *state, bool en, fbs_operand sc,
                          fbs_operand ps, fbs_operand fo, fbs_operand mr, fbs_operand wr)
{
    return fbsi_invoke(plc, &fbsi_row_148, en, state, FBSI_LIST(sc, ps, fo, mr, wr));
}
