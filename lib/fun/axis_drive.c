/* Taking axes, and turning a move into shares and a profile. */
#include "fun/axis.h"

fbsi_drive *fbsi_find_drive(fbs_machine *plc, uint32_t ticket)
{
    fbsi_drive *drive = fbsi_axes_of(plc)->drive;
    for (unsigned n = 0; n < FBS_AXIS_COUNT; n++, drive++) {
        if (drive->ticket == ticket && ticket != 0) {
            return drive;
        }
    }
    return NULL;
}

fbsi_drive *fbsi_holder_of(fbs_machine *plc, unsigned axes)
{
    fbsi_drive *drive = fbsi_axes_of(plc)->drive;
    for (unsigned n = 0; n < FBS_AXIS_COUNT; n++, drive++) {
        if ((drive->axes & axes) != 0) {
            return drive;
        }
    }
    return NULL;
}

fbsi_drive *fbsi_take_drive(fbs_machine *plc, unsigned axes)
{
    fbsi_axes *all = fbsi_axes_of(plc);
    unsigned lowest = 0;
    if (fbsi_holder_of(plc, axes) != NULL) {
        return NULL;
    }
    for (unsigned n = FBS_AXIS_COUNT; n-- > 0;) {
        if ((axes >> n & 1U) != 0) {
            plc->m[FBSI_M_AXIS_READY + n] = false;
            lowest = n;
        }
    }
    fbsi_drive *drive = &all->drive[lowest];
    all->last_ticket = fbsi_greatest(all->last_ticket + 1, 1);
    drive->ticket = all->last_ticket;
    drive->axes = (uint8_t)axes;
    drive->number = (uint8_t)lowest;
    drive->lead = (uint8_t)lowest;
    return drive;
}

bool fbsi_goes_same_way(fbs_machine *plc, const fbsi_drive *drive, const fbsi_motion *motion)
{
    int32_t old_lead = fbsi_axis_of(plc, drive->lead)->stroke;
    int32_t new_lead = motion->pulses[drive->lead];
    for (unsigned n = 0; n < FBS_AXIS_COUNT; n++) {
        const fbsi_axis *axis = fbsi_held_axis(plc, drive, n);
        if (axis != NULL &&
            (int64_t)axis->stroke * new_lead != (int64_t)motion->pulses[n] * old_lead) {
            return false;
        }
    }
    return (int64_t)old_lead * new_lead > 0;
}

void fbsi_set_speed(fbsi_drive *drive, uint32_t hz)
{
    drive->profile.legs[drive->ramp.leg].speed = fbsi_least(hz, drive->used.max_hz) * FBSI_MILLI;
}

static void give_share(fbsi_axis *axis, const fbsi_parameters *parameters, bool may_invert,
                       const fbsi_motion *motion, int32_t pulses)
{
    int8_t direction = pulses < 0 ? -1 : 1;
    axis->stroke = pulses;
    axis->share = fbsi_magnitude(pulses);
    axis->left = motion->endless ? 0 : axis->share;
    axis->carry = 0;
    axis->owed = 0;
    if (pulses == 0) {
        return;
    }
    if (axis->direction == -direction) {
        /* What was taken up one way is what there is to take up the other. */
        axis->play =
            (uint16_t)(parameters->backlash - fbsi_least(axis->play, parameters->backlash));
    }
    axis->direction = direction;
    axis->lowers = (pulses < 0) != (may_invert && parameters->inverted);
    if (!motion->endless) {
        int32_t added =
            axis->play + (motion->compensated ? parameters->compensation[pulses < 0] : 0);
        axis->share += (uint32_t)added;
    }
}

static void shape_chain(fbsi_drive *drive, const fbsi_motion *motion, uint32_t play)
{
    const fbsi_parameters *used = &drive->used;
    fbsi_profile *profile = &drive->profile;
    uint32_t span = (used->max_hz - used->start_hz) * FBSI_MILLI;
    profile->floor = fbsi_greatest(used->start_hz, 1) * FBSI_MILLI;
    profile->up = fbsi_slope(span, used->up_ms);
    profile->down = fbsi_slope(span, used->down_ms);
    drive->ramp.speed = fbsi_least(drive->ramp.speed, used->max_hz * FBSI_MILLI);
    for (unsigned leg = 0; leg <= motion->last_leg; leg++) {
        uint32_t reach = leg < motion->last_leg ? play + motion->reach[leg] : UINT32_MAX;
        profile->legs[leg].speed = fbsi_least(motion->hz[leg], used->max_hz) * FBSI_MILLI;
        profile->legs[leg].end = drive->ramp.left - fbsi_least(reach, drive->ramp.left);
    }
}

/* The leader gets its part of the speed along the path, or less if an axis could not keep up. */
static void shape_line(fbs_machine *plc, fbsi_drive *drive, uint32_t hz)
{
    uint32_t whole = fbsi_axis_of(plc, drive->lead)->share * FBSI_MILLI;
    uint64_t squares = 0;
    uint32_t speed = UINT32_MAX;
    for (unsigned n = 0; n < FBS_AXIS_COUNT; n++) {
        const fbsi_axis *axis = fbsi_held_axis(plc, drive, n);
        if (axis != NULL && axis->share != 0) {
            uint32_t most = fbsi_scale(fbsi_parameters_of(plc, n)->max_hz, whole, axis->share);
            speed = fbsi_least(speed, most);
            squares += (uint64_t)axis->share * axis->share;
        }
    }
    drive->length = fbsi_root_up_to(squares * 512 * 512, UINT32_MAX);
    fbsi_profile *profile = &drive->profile;
    profile->legs[0] = (fbsi_leg){fbsi_least(fbsi_scale(hz * 512, whole, drive->length), speed), 0};
    profile->floor = FBSI_MILLI;
    profile->up =
        fbsi_slope(fbsi_greatest(profile->legs[0].speed, drive->ramp.speed), drive->used.line_ms);
    profile->down = profile->up;
}

void fbsi_start_motion(fbs_machine *plc, fbsi_drive *drive, const fbsi_motion *motion)
{
    bool line = drive->group != 0;
    uint32_t longest = 0;
    for (unsigned n = 0; n < FBS_AXIS_COUNT; n++) {
        fbsi_axis *axis = fbsi_held_axis(plc, drive, n);
        if (axis != NULL) {
            give_share(axis, line ? fbsi_parameters_of(plc, n) : &drive->used, !line, motion,
                       motion->pulses[n]);
            if (axis->share > longest) {
                longest = axis->share;
                drive->lead = (uint8_t)n;
            }
        }
    }
    drive->profile.endless = motion->endless && longest != 0;
    drive->profile.last_leg = motion->last_leg;
    drive->ramp.left = longest + (drive->profile.endless ? FBSI_ENDLESS_PULSES : 0U);
    drive->ramp.fraction = 0;
    drive->ramp.leg = 0;
    if (!line) {
        shape_chain(drive, motion, fbsi_axis_of(plc, drive->lead)->play);
    } else if (longest != 0) {
        shape_line(plc, drive, motion->hz[0]);
    }
    fbsi_ramp_pass(&drive->profile, &drive->ramp, 0);
    drive->busy = true;
    drive->rest_ms = 0;
    fbsi_settle_drive(plc, drive);
}
