/* Carrying a move out from scan to scan, on the clock or through the host's pulse generators. */
#include <fbs/fun/motion.h>

#include <string.h>

#include "fun/axis.h"

enum {
    LONGEST_PERIOD_MS = 1000, /* of a scan, as far as the host's frequencies are planned for */
    LONGEST_LOOKAHEAD_MS = 4000,
    LONGEST_WAIT_MS = 1000000 /* more than any WAIT or ACT */
};

/* The host's generators, or NULL if the axes are simulated. */
static const fbs_axis_ops *generators(const fbs_machine *plc)
{
    const fbs_axis_ops *ops = plc->host != NULL ? plc->host->axes : NULL;
    return ops != NULL && ops->emit != NULL && ops->stop != NULL && ops->sent != NULL ? ops : NULL;
}

/* A motor that is out of control stops the PLC, and with it every axis. */
static bool succeeds(fbs_machine *plc, fbs_status status)
{
    if (status != FBS_OK) {
        (void)fbsi_halt(plc, FBS_ERR_HOST);
    }
    return status == FBS_OK;
}

/* Axis `n` if it has a part in the drive's move, else NULL. */
static fbsi_axis *mover(fbs_machine *plc, const fbsi_drive *drive, unsigned n)
{
    fbsi_axis *axis = fbsi_held_axis(plc, drive, n);
    return axis != NULL && axis->share != 0 ? axis : NULL;
}

static uint32_t leader_share(fbs_machine *plc, const fbsi_drive *drive)
{
    return fbsi_axis_of(plc, drive->lead)->share;
}

/* Counts pulses that have gone out: they take up the backlash, then make the stroke. */
static void count_pulses(fbs_machine *plc, const fbsi_drive *drive, unsigned n, uint32_t pulses)
{
    fbsi_axis *axis = fbsi_axis_of(plc, n);
    uint32_t idle = fbsi_least(pulses, axis->play);
    axis->play = (uint16_t)(axis->play - idle);
    pulses -= idle;
    if (!drive->profile.endless) {
        pulses = fbsi_least(pulses, axis->left);
        axis->left -= pulses;
    }
    fbsi_show_pair(plc, FBSI_R_POSITION, n,
                   (uint32_t)fbsi_position_of(plc, n) + (axis->lowers ? 0U - pulses : pulses));
    fbsi_show_pair(plc, FBSI_R_PULSES_LEFT, n, axis->left);
}

/* The whole pulses that an axis makes while the leader makes `pulses` more of its `whole`. */
static uint32_t part_of(const fbsi_axis *axis, uint32_t pulses, uint32_t whole)
{
    return (uint32_t)((axis->carry + (uint64_t)pulses * axis->share) / whole);
}

/* The leader has made `pulses` more, and each axis owes its part of them. */
static void share_out(fbs_machine *plc, const fbsi_drive *drive, uint32_t pulses)
{
    uint32_t whole = leader_share(plc, drive);
    for (unsigned n = 0; n < FBS_AXIS_COUNT; n++) {
        fbsi_axis *axis = mover(plc, drive, n);
        if (axis != NULL) {
            uint32_t due = part_of(axis, pulses, whole);
            axis->carry += pulses * axis->share - due * whole;
            if (generators(plc) != NULL) {
                axis->owed += (int32_t)due;
            } else {
                count_pulses(plc, drive, n, due);
            }
        }
    }
}

/* Asks the host what has gone out. It cannot be more than the host was given. */
static void collect(fbs_machine *plc, fbsi_drive *drive, const fbs_axis_ops *ops)
{
    for (unsigned n = 0; n < FBS_AXIS_COUNT; n++) {
        fbsi_axis *axis = mover(plc, drive, n);
        uint32_t count;
        if (axis != NULL && succeeds(plc, ops->sent(plc->host->context, n, &count))) {
            uint32_t pulses = fbsi_least(count - axis->count, axis->queued);
            axis->count = count;
            axis->queued -= pulses;
            axis->owed -= (int32_t)pulses;
            count_pulses(plc, drive, n, pulses);
            if (n == drive->lead) {
                fbsi_ramp_pass(&drive->profile, &drive->ramp, pulses);
                share_out(plc, drive, pulses);
            }
        }
    }
}

void fbsi_withdraw_pulses(fbs_machine *plc, fbsi_drive *drive)
{
    const fbs_axis_ops *ops = generators(plc);
    if (ops == NULL || !drive->running) {
        return;
    }
    for (unsigned n = 0; n < FBS_AXIS_COUNT; n++) {
        if (mover(plc, drive, n) != NULL) {
            (void)succeeds(plc, ops->stop(plc->host->context, n));
        }
    }
    collect(plc, drive, ops);
    for (unsigned n = 0; n < FBS_AXIS_COUNT; n++) {
        fbsi_axis *axis = fbsi_held_axis(plc, drive, n);
        if (axis != NULL) {
            axis->queued = 0;
        }
    }
    drive->due = true;
}

/*
 * Gives the host pulses for as long as the next scan may take, and a frequency for the time that it
 * is likely to take. Each follower is aimed at the point of the line where those pulses end, which
 * corrects what rounded frequencies have put it out by.
 */
static void feed_host(fbs_machine *plc, fbsi_drive *drive, const fbs_axis_ops *ops)
{
    uint32_t period_ms =
        fbsi_greatest(fbsi_least(fbsi_run_state_of(plc)->elapsed_ms, LONGEST_PERIOD_MS), 1);
    uint32_t ahead_ms =
        fbsi_least(period_ms + fbsi_system_of(plc)->watchdog_ms, LONGEST_LOOKAHEAD_MS);
    if (drive->ramp.left != 0) {
        drive->speed = fbsi_foresee(&drive->profile, &drive->ramp, period_ms);
    }
    uint32_t hz = fbsi_greatest((drive->speed + FBSI_MILLI / 2) / FBSI_MILLI, 1);
    uint32_t aim = fbsi_least(hz * ahead_ms / FBSI_MILLI + 2, drive->ramp.left);
    for (unsigned n = 0; n < FBS_AXIS_COUNT && fbs_run_status(plc) == FBS_OK; n++) {
        fbsi_axis *axis = mover(plc, drive, n);
        if (axis != NULL) {
            int32_t behind = axis->owed + (int32_t)part_of(axis, aim, leader_share(plc, drive));
            uint32_t wanted = behind > 0 ? (uint32_t)behind : 0;
            uint32_t more = wanted - fbsi_least(wanted, axis->queued);
            uint32_t own_hz = wanted < aim ? fbsi_scale(hz, wanted, aim) + 1 : hz;
            axis->queued += more;
            (void)succeeds(
                plc, ops->emit(plc->host->context, n, (int32_t)more * axis->direction, own_hz));
        }
    }
}

/* In Hz, the speed of something that goes `part` while the leader goes `whole`. */
static uint32_t speed_of(const fbsi_drive *drive, uint32_t part, uint32_t whole)
{
    uint32_t speed = drive->running ? fbsi_scale(drive->speed, part, whole) : 0;
    return (speed + FBSI_MILLI / 2) / FBSI_MILLI;
}

static void show_speeds(fbs_machine *plc, const fbsi_drive *drive)
{
    uint32_t whole = leader_share(plc, drive);
    for (unsigned n = 0; n < FBS_AXIS_COUNT; n++) {
        const fbsi_axis *axis = fbsi_held_axis(plc, drive, n);
        if (axis != NULL) {
            fbsi_show_pair(plc, FBSI_R_FREQUENCY, n, speed_of(drive, axis->share, whole));
        }
    }
    if (drive->group != 0) {
        fbsi_show_pair(plc, FBSI_R_PATH_SPEED, drive->group - 1U,
                       speed_of(drive, drive->length, whole * 512));
    }
}

static void steer(fbs_machine *plc, fbsi_drive *drive)
{
    const fbs_axis_ops *ops = generators(plc);
    if (drive->running && ops == NULL) {
        drive->speed = fbsi_next_speed(&drive->profile, &drive->ramp);
    } else if (drive->running && drive->due) {
        feed_host(plc, drive, ops);
    }
    drive->due = false;
    show_speeds(plc, drive);
}

void fbsi_announce_arrival(fbs_machine *plc, const fbsi_drive *drive)
{
    for (unsigned n = 0; n < FBS_AXIS_COUNT; n++) {
        if (mover(plc, drive, n) != NULL) {
            (void)fbs_raise(plc, (fbs_interrupt)(FBS_INTERRUPT_PSO0 + n));
        }
    }
}

static bool has_arrived(fbs_machine *plc, const fbsi_drive *drive)
{
    for (unsigned n = 0; n < FBS_AXIS_COUNT; n++) {
        const fbsi_axis *axis = mover(plc, drive, n);
        if (axis != NULL && axis->owed != 0) {
            return false;
        }
    }
    return drive->ramp.left == 0;
}

/* Shows the pulses left. At the end, what a negative compensation saved counts as travelled. */
static void count_the_rest(fbs_machine *plc, const fbsi_drive *drive, bool arrived)
{
    for (unsigned n = 0; n < FBS_AXIS_COUNT; n++) {
        if (fbsi_holds(drive, n)) {
            count_pulses(plc, drive, n, arrived && mover(plc, drive, n) != NULL ? UINT32_MAX : 0);
        }
    }
}

static void release(fbs_machine *plc, fbsi_drive *drive)
{
    for (unsigned n = 0; n < FBS_AXIS_COUNT; n++) {
        if (fbsi_holds(drive, n)) {
            plc->m[FBSI_M_AXIS_READY + n] = true;
        }
    }
    memset(drive, 0, sizeof *drive);
}

void fbsi_settle_drive(fbs_machine *plc, fbsi_drive *drive)
{
    drive->profile.braking = drive->paused | drive->stopping;
    if (drive->profile.braking && drive->ramp.speed <= drive->profile.floor) {
        fbsi_withdraw_pulses(plc, drive);
        drive->running = false;
    }
    bool arrived = drive->busy && has_arrived(plc, drive);
    if (drive->busy) {
        count_the_rest(plc, drive, arrived);
    }
    if (arrived) {
        fbsi_announce_arrival(plc, drive);
    }
    if (arrived || (drive->stopping && !drive->running)) {
        drive->busy = false;
        drive->running = false;
        drive->stopping = false;
    }
    bool launched = drive->busy && !drive->running && !drive->paused;
    if (!drive->running) {
        drive->ramp.speed = 0;
        drive->speed = 0;
    }
    if (launched) {
        const fbs_axis_ops *ops = generators(plc);
        if (ops != NULL) {
            collect(plc, drive, ops); /* nothing is queued, so this only takes the counts */
        }
        drive->running = true;
        drive->due = true;
    }
    if (!drive->running || drive->speed != 0 || !plc->m[FBSI_M_START_TOGETHER]) {
        steer(plc, drive);
    }
    if (drive->releasing && !drive->busy) {
        release(plc, drive);
    }
}

void fbsi_stop_motion(fbs_machine *plc, fbsi_drive *drive, bool ramped)
{
    drive->stopping = true;
    if (!ramped) {
        drive->ramp.speed = 0;
    }
    fbsi_settle_drive(plc, drive);
}

void fbsi_cancel_motion(fbs_machine *plc, fbsi_drive *drive, bool ramped)
{
    fbsi_end_homing(plc, drive);
    fbsi_stop_motion(plc, drive, ramped);
}

/* Returns how much of `ms` was left when the move came to rest. */
static uint32_t catch_up(fbs_machine *plc, fbsi_drive *drive, uint32_t ms)
{
    const fbs_axis_ops *ops = generators(plc);
    if (ops != NULL) {
        collect(plc, drive, ops);
        if (fbsi_axis_of(plc, drive->lead)->queued == 0) {
            drive->ramp.speed = 0; /* the host has run dry, and the motor stands */
        }
        drive->due = true;
        return 0;
    }
    while (ms != 0 && fbsi_ramp_goes_on(&drive->profile, &drive->ramp)) {
        share_out(plc, drive, fbsi_glide(&drive->profile, &drive->ramp, &ms));
    }
    return ms;
}

static uint32_t longer(uint32_t wait_ms, uint32_t ms)
{
    return wait_ms + fbsi_least(ms, LONGEST_WAIT_MS - wait_ms);
}

static void advance(fbs_machine *plc, fbsi_drive *drive, uint32_t ms)
{
    if (!drive->paused) {
        drive->age_ms = longer(drive->age_ms, ms);
    }
    if (drive->busy) {
        drive->rest_ms = 0;
        ms = drive->running ? catch_up(plc, drive, ms) : 0;
    }
    drive->rest_ms = longer(drive->rest_ms, ms);
    if (drive->homing.phase != 0) {
        fbsi_go_home(plc, drive);
    }
    fbsi_settle_drive(plc, drive);
}

/* If the PLC has stopped, takes the last count of each axis and lets it go. */
static void finish_round(fbs_machine *plc, bool was_running)
{
    if (fbs_run_status(plc) == FBS_OK) {
        return;
    }
    for (unsigned n = 0; n < FBS_AXIS_COUNT; n++) {
        fbsi_drive *drive = &fbsi_axes_of(plc)->drive[n];
        if (drive->ticket != 0) {
            drive->releasing = true;
            fbsi_cancel_motion(plc, drive, false);
        }
    }
    if (was_running) {
        fbsi_report_fault(plc, FBS_ERR_HOST, 0, 0);
    }
}

void fbs_axes_begin_scan(fbs_machine *plc)
{
    fbsi_axes *axes = fbsi_axes_of(plc);
    const fbsi_run_state *now = fbsi_run_state_of(plc);
    bool was_running = fbs_run_status(plc) == FBS_OK;
    if (axes->scan_number == 0) {
        /* The registers are retentive, but no axis runs through a start. */
        memset(&plc->r[FBSI_R_PATH_SPEED], 0, 2 * sizeof(int32_t));
        memset(&plc->r[FBSI_R_FREQUENCY], 0, FBS_AXIS_COUNT * sizeof(int32_t));
    }
    for (unsigned n = 0; was_running && n < FBS_AXIS_COUNT; n++) {
        if (axes->drive[n].ticket != 0 && axes->scan_number != now->scan_number) {
            advance(plc, &axes->drive[n], now->elapsed_ms);
        }
    }
    axes->scan_number = now->scan_number;
    finish_round(plc, was_running);
}

void fbs_axes_end_scan(fbs_machine *plc)
{
    bool was_running = fbs_run_status(plc) == FBS_OK;
    for (unsigned n = 0; n < FBS_AXIS_COUNT; n++) {
        fbsi_drive *drive = &fbsi_axes_of(plc)->drive[n];
        if (drive->due) {
            steer(plc, drive);
        }
    }
    finish_round(plc, was_running);
}
