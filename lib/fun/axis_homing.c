/* DRVZ: finding an axis's home from its DOG, limit and PG0 inputs. */
#include "fun/axis.h"

enum {
    NOT_HOMING,
    SEEKING,  /* towards home at the step's speed, until DOG comes on */
    ESCAPING, /* away from home, until DOG goes off */
    TURNING,  /* slowing down to seek again */
    DWELLING, /* mode 1: slowing down and standing, before creeping back */
    CREEPING, /* until DOG goes off */
    COUNTING, /* mode 2: creeping until PG0 has had its count */
    CLEARING  /* at home, with CLR on */
};

enum {
    MODE_FORWARD,
    MODE_BACK,
    MODE_PG0,
    MODE_COUNT
};

enum {
    UNUSED = 0xFF,
    NUMBER = 0x7F,
    OPTION = 0x80, /* DOG and limit: normally closed. PG0: count from DOG's going off */
    LAST_FAST_INPUT = 15,
    LAST_CLR_OUTPUT = 23,
    DWELL_MS = 500,
    CLEAR_MS = 20
};

static bool is_on(const fbs_machine *plc, unsigned input)
{
    return input != UNUSED && plc->x[input & NUMBER] != ((input & OPTION) != 0);
}

static void drive_clr(fbs_machine *plc, const fbsi_drive *drive, bool on)
{
    fbsi_drive_bit(plc, (unsigned)offsetof(fbs_machine, y) + drive->used.clr, on);
}

static void aim(const fbsi_drive *drive, bool away, fbsi_motion *motion)
{
    motion->endless = true;
    motion->pulses[drive->lead] = drive->used.home_in_reverse != away ? -1 : 1;
}

static void set_off(fbs_machine *plc, fbsi_drive *drive, unsigned phase)
{
    fbsi_motion motion = {.hz = {phase == CREEPING ? drive->used.creep_hz : drive->homing_hz}};
    aim(drive, phase != SEEKING, &motion);
    drive->homing.phase = (uint8_t)phase;
    fbsi_start_motion(plc, drive, &motion);
}

fbsi_axis_error fbsi_plan_homing(fbs_machine *plc, fbsi_drive *drive, unsigned mode,
                                 fbsi_motion *motion)
{
    const fbsi_parameters *used = &drive->used;
    if (mode >= MODE_COUNT) {
        return FBSI_BAD_HOMING_MODE;
    }
    if ((used->dog & NUMBER) > LAST_FAST_INPUT) {
        return FBSI_BAD_DOG;
    }
    if (mode == MODE_PG0 && (used->pg0 & NUMBER) > LAST_FAST_INPUT) {
        return FBSI_BAD_PG0;
    }
    if (used->clr != UNUSED && used->clr > LAST_CLR_OUTPUT) {
        return FBSI_BAD_CLR;
    }
    drive->homing.mode = (uint8_t)mode;
    drive->homing_hz = motion->hz[0];
    drive->homing.on_dog = is_on(plc, used->dog);
    /* From on the DOG, only a limit would ever turn the axis round. */
    bool away = used->limit == UNUSED ? drive->homing.on_dog : is_on(plc, used->limit);
    aim(drive, away, motion);
    motion->homing_phase = away ? ESCAPING : SEEKING;
    return FBSI_AXIS_OK;
}

void fbsi_end_homing(fbs_machine *plc, fbsi_drive *drive)
{
    if (drive->homing.phase == CLEARING) {
        drive_clr(plc, drive, false);
    }
    drive->homing.phase = NOT_HOMING;
}

static void reach_home(fbs_machine *plc, fbsi_drive *drive)
{
    fbsi_stop_motion(plc, drive, false);
    fbsi_show_pair(plc, FBSI_R_POSITION, drive->lead, (uint32_t)drive->used.home_position);
    fbsi_announce_arrival(plc, drive);
    drive->homing.phase = NOT_HOMING;
    if (drive->used.clr != UNUSED) {
        drive_clr(plc, drive, true);
        drive->homing.phase = CLEARING;
    }
}

/* The count is in `edges`, and it starts afresh until the phase is COUNTING. */
static void watch_pg0(fbs_machine *plc, fbsi_drive *drive)
{
    fbsi_homing *homing = &drive->homing;
    unsigned input = drive->used.pg0 & NUMBER;
    if (FBSI_CALLBACK(plc, axes, count_edges) != NULL) {
        homing->edges = (uint16_t)plc->host->axes->count_edges(plc->host->context, input);
    } else {
        homing->edges = (uint16_t)(homing->edges + (plc->x[input] && !homing->on_pg0));
        homing->on_pg0 = plc->x[input];
    }
    if (homing->phase != COUNTING) {
        homing->first_edge = homing->edges;
    }
}

static void meet_dog(fbs_machine *plc, fbsi_drive *drive)
{
    fbsi_homing *homing = &drive->homing;
    if (homing->mode == MODE_BACK) {
        homing->phase = DWELLING;
        fbsi_stop_motion(plc, drive, true);
    } else {
        bool counts = homing->mode == MODE_PG0 && (drive->used.pg0 & OPTION) == 0;
        homing->phase = counts ? COUNTING : CREEPING;
        fbsi_set_speed(drive, drive->used.creep_hz);
    }
}

static void leave_dog(fbs_machine *plc, fbsi_drive *drive)
{
    fbsi_homing *homing = &drive->homing;
    if (homing->phase == ESCAPING) {
        homing->phase = TURNING;
        fbsi_stop_motion(plc, drive, true);
    } else if (homing->phase == CREEPING && homing->mode == MODE_PG0) {
        homing->phase = COUNTING;
    } else if (homing->phase == CREEPING) {
        reach_home(plc, drive);
    }
}

void fbsi_go_home(fbs_machine *plc, fbsi_drive *drive)
{
    fbsi_homing *homing = &drive->homing;
    bool was_on_dog = homing->on_dog;
    homing->on_dog = is_on(plc, drive->used.dog);
    if (homing->mode == MODE_PG0) {
        watch_pg0(plc, drive);
    }
    if (homing->phase == SEEKING && homing->on_dog && !was_on_dog) {
        meet_dog(plc, drive);
    } else if (homing->phase == SEEKING && is_on(plc, drive->used.limit)) {
        fbsi_stop_motion(plc, drive, false);
        set_off(plc, drive, ESCAPING);
    } else if (was_on_dog && !homing->on_dog) {
        leave_dog(plc, drive);
    }

    if (homing->phase == TURNING && !drive->busy) {
        set_off(plc, drive, SEEKING);
    } else if (homing->phase == DWELLING && !drive->busy && drive->rest_ms >= DWELL_MS) {
        set_off(plc, drive, CREEPING);
    } else if (homing->phase == COUNTING &&
               (uint16_t)(homing->edges - homing->first_edge) >= drive->used.pg0_count) {
        reach_home(plc, drive);
    } else if (homing->phase == CLEARING && drive->rest_ms > CLEAR_MS) {
        fbsi_end_homing(plc, drive);
    }
}
