/* FUN 140, 142 and 147: running a positioning program. */
#include <fbs/fun/motion.h>

#include "fun/run.h"
#include "fun/servo.h"

enum {
    EN,
    PAU,
    ABT
};

enum {
    PS,
    SR,
    WR
};

/* The work registers, and the bits of the second. */
enum {
    WR_STEP,
    WR_FLAGS,
    PAUSED = 1 << 8,
    AWAITING = 1 << 9,
    ENDLESS = 1 << 10,
    ACT = 1 << 12,
    ERR = 1 << 13,
    DN = 1 << 14
};

/* fbsi_sequence.phase */
enum {
    IDLE,
    BEGINNING, /* the upcoming step is yet to start */
    MOVING,
    WAITING /* for the condition */
};

enum {
    R_LIVE_SPEED = 4056,
    LIVE_SPEED_KEY = 0x5A,
    TICK_MS = 10
};

typedef struct occurrence {
    fbsi_memory memory;
    bool has_run;
    bool resting;    /* until EN has been 0 */
    uint32_t ticket; /* of the drive that it has, or had when it last ran */
} occurrence;

_Static_assert(sizeof(occurrence) <= sizeof(fbs_positioning_state), "room for the state");

/* One execution. */
typedef struct job {
    fbsi_servo servo;
    fbsi_run *run;
    occurrence *self;
    fbsi_drive *drive; /* NULL if it has had none in this execution; all zeros once released */
    int16_t *work;
    unsigned flags; /* WR+1 */
    int16_t *error_code;
    int16_t *finished_step;
    bool *finished;
} job;

static fbsi_axis_error open_program(job *j)
{
    return fbsi_open_servo(&j->servo, fbsi_words(j->run, SR), fbsi_room(j->run, SR));
}

static bool stops_by_ramp(const job *j)
{
    return j->servo.plc->m[FBSI_M_RAMPED_STOP];
}

static void let_go(job *j, bool ramped)
{
    if (j->drive != NULL && j->drive->ticket != 0) {
        j->drive->sequence.phase = IDLE;
        j->drive->releasing = true;
        fbsi_cancel_motion(j->servo.plc, j->drive, ramped);
    }
}

static void fail(job *j, fbsi_axis_error error)
{
    *j->error_code = (int16_t)error;
    j->flags |= ERR;
    j->self->resting = true;
    let_go(j, false);
}

static void finish_step(job *j, bool ends_program)
{
    const fbsi_sequence *sequence = &j->drive->sequence;
    unsigned step = sequence->steps[sequence->leg];
    *j->finished_step = (int16_t)step;
    if (step == sequence->step_count && !ends_program) {
        *j->finished = true;
    }
}

/* Catches up with what the drive has done. Returns whether that was the end of the move. */
static bool notice_progress(job *j)
{
    fbsi_drive *drive = j->drive;
    fbsi_sequence *sequence = &drive->sequence;
    if (sequence->phase != MOVING) {
        return false;
    }
    bool ended = !drive->busy && drive->homing.phase == 0;
    while (sequence->leg < (ended ? drive->profile.last_leg : drive->ramp.leg)) {
        finish_step(j, false);
        sequence->leg++;
        j->work[WR_STEP] = sequence->steps[sequence->leg];
        drive->age_ms = 0;
    }
    if (ended) {
        finish_step(j, sequence->target == FBSI_TARGET_END);
        j->flags |= DN;
        sequence->phase = WAITING;
    }
    return ended;
}

static bool may_go_on(const job *j)
{
    const fbsi_drive *drive = j->drive;
    const fbsi_sequence *sequence = &drive->sequence;
    bool cuts = sequence->cuts;
    bool in_last_step = sequence->phase == MOVING && sequence->leg == drive->profile.last_leg;
    if (fbsi_input(j->run, PAU) || !(sequence->phase == WAITING || (cuts && in_last_step))) {
        return false;
    }
    if (sequence->on_bit) {
        return fbsi_bytes(j->servo.plc)[sequence->operand] != 0;
    }
    return (cuts ? drive->age_ms : drive->rest_ms) >= sequence->operand * (uint32_t)TICK_MS;
}

/* Follows the GOTO if the condition is met. */
static void go_on(job *j)
{
    fbsi_sequence *sequence = &j->drive->sequence;
    if (!may_go_on(j)) {
        return;
    }
    fbsi_end_homing(j->servo.plc, j->drive);
    if (sequence->target != FBSI_TARGET_END) {
        if (sequence->phase == MOVING) {
            finish_step(j, false);
        }
        sequence->upcoming = sequence->target;
        sequence->phase = BEGINNING;
    } else if (sequence->phase == MOVING) {
        /* Cut short: the step ends as at MEND, once the axis stands. */
        sequence->cuts = false;
        sequence->on_bit = false;
        sequence->operand = 0;
        fbsi_stop_motion(j->servo.plc, j->drive, stops_by_ramp(j));
    } else {
        *j->finished = true;
        j->self->resting = true;
        let_go(j, false);
    }
}

static void begin_step(job *j)
{
    fbs_machine *plc = j->servo.plc;
    fbsi_drive *drive = j->drive;
    fbsi_sequence *sequence = &drive->sequence;
    fbsi_motion motion = {0};
    fbsi_withdraw_pulses(plc, drive);
    fbsi_use_parameters(plc, drive);
    fbsi_axis_error error = open_program(j);
    if (error == FBSI_AXIS_OK) {
        sequence->step_count = (uint8_t)j->servo.step_count;
        error = fbsi_read_motion(&j->servo, drive, &motion);
    }
    if (sequence->upcoming - 1U < j->servo.step_count) {
        j->work[WR_STEP] = (int16_t)sequence->upcoming;
    }
    if (error != FBSI_AXIS_OK) {
        fail(j, error);
        return;
    }
    bool has_speed = motion.hz[motion.last_leg] != 0;
    if (!has_speed || !fbsi_goes_same_way(plc, drive, &motion)) {
        fbsi_stop_motion(plc, drive, stops_by_ramp(j));
    }
    if (has_speed && !drive->stopping) {
        j->flags &= ~(unsigned)DN;
        sequence->phase = MOVING;
        sequence->leg = 0;
        drive->age_ms = 0;
        drive->homing.phase = motion.homing_phase;
        fbsi_start_motion(plc, drive, &motion);
    }
}

/* Acts on PAU, and on a speed that R4056 allows to change. A speed of 0 is a pause too. */
static void pace(job *j)
{
    fbs_machine *plc = j->servo.plc;
    fbsi_drive *drive = j->drive;
    const fbsi_sequence *sequence = &drive->sequence;
    bool paused = fbsi_input(j->run, PAU);
    if (sequence->phase == MOVING && !j->servo.interpolated && drive->homing.phase == 0 &&
        (uint8_t)plc->r[R_LIVE_SPEED] == LIVE_SPEED_KEY) {
        uint32_t hz = 0;
        fbsi_axis_error error = open_program(j);
        if (error == FBSI_AXIS_OK) {
            error = fbsi_read_step_speed(&j->servo, drive, sequence->steps[sequence->leg], &hz);
        }
        if (error != FBSI_AXIS_OK) {
            fail(j, error);
            return;
        }
        if (hz != 0) {
            fbsi_set_speed(drive, hz);
        }
        paused = paused || hz == 0;
    }
    if (paused != drive->paused) {
        drive->paused = paused;
        if (paused && !stops_by_ramp(j)) {
            drive->ramp.speed = 0;
        }
        fbsi_settle_drive(plc, drive);
    }
}

/* At most one step begins in an execution, and none in the one that brings DN on. */
static void proceed(job *j, bool just_ended)
{
    pace(j);
    go_on(j);
    if (j->drive->sequence.phase == BEGINNING && !just_ended && !j->drive->stopping) {
        begin_step(j);
        if (notice_progress(j)) {
            go_on(j);
        }
    }
}

static void start(job *j)
{
    unsigned number = (unsigned)j->run->value[PS];
    fbsi_axis_error error = open_program(j);
    unsigned axes = j->servo.interpolated ? fbsi_named_axes(&j->servo) : 1U << number;
    if (axes != 0) {
        j->drive = fbsi_take_drive(j->servo.plc, axes);
        if (j->drive == NULL) {
            return;
        }
    } else if (error == FBSI_AXIS_OK) {
        error = FBSI_BAD_INTERPOLATION;
    }
    unsigned last = (uint16_t)j->work[WR_STEP];
    j->flags = j->servo.step_count;
    *j->finished = false;
    if (error != FBSI_AXIS_OK || last > j->servo.step_count) {
        fail(j, error != FBSI_AXIS_OK ? error : FBSI_BAD_STEP_NUMBER);
        return;
    }
    j->self->ticket = j->drive->ticket;
    j->drive->group = (uint8_t)(j->servo.interpolated ? number + 1 : 0);
    j->drive->sequence.upcoming = (uint16_t)(last < j->servo.step_count ? last + 1 : 1);
    j->drive->sequence.phase = BEGINNING;
}

/*
 * Instructions may share work registers, so one that is idle leaves the flags alone, once it has
 * cleared what its own move, or a power cut, left there.
 */
static void show_flags(job *j)
{
    const fbsi_drive *drive = j->drive;
    if (j->self->ticket != 0 || !j->self->has_run) {
        j->flags &= ERR | DN | 0xFF;
    }
    j->self->has_run = true;
    if (drive != NULL && drive->ticket != 0) {
        j->flags =
            (j->flags & (ERR | DN)) | drive->sequence.step_count |
            fbsi_when(drive->paused, PAUSED) | fbsi_when(drive->running, ACT) |
            fbsi_when(drive->sequence.phase == WAITING, AWAITING) |
            fbsi_when(drive->busy && drive->profile.endless && drive->homing.phase == 0, ENDLESS);
    } else {
        j->self->ticket = 0;
    }
    j->work[WR_FLAGS] = fbsi_word(j->flags);
}

static void control(job *j)
{
    occurrence *self = j->self;
    bool enabled = fbsi_input(j->run, EN);
    bool just_ended = j->drive != NULL && notice_progress(j);
    self->resting = self->resting && enabled;
    if (fbsi_input(j->run, ABT)) {
        self->resting = self->resting || (enabled && j->drive != NULL);
        j->work[WR_STEP] = 0;
        let_go(j, false);
    } else if (!enabled) {
        let_go(j, stops_by_ramp(j));
    } else {
        if (j->drive == NULL && !self->resting) {
            start(j);
        }
        if (j->drive != NULL && j->drive->sequence.phase != IDLE) {
            proceed(j, just_ended);
        }
    }
    show_flags(j);
}

static fbsi_flags position(fbsi_run *run)
{
    fbs_machine *plc = run->plc;
    int32_t n = run->value[PS];
    bool line = run->row == &fbsi_row_147;
    job j = {
        .servo = {.plc = plc, .interpolated = line},
        .run = run,
        .self = run->state,
        .work = fbsi_words(run, WR),
        .error_code = line ? &plc->d[FBSI_D_GROUP_ERROR + n] : &plc->r[FBSI_R_AXIS_ERROR + n],
        .finished_step = line ? &plc->d[FBSI_D_GROUP_STEP + n] : &plc->r[FBSI_R_AXIS_STEP + n],
        .finished = &plc->m[(line ? FBSI_M_GROUP_FINISHED : FBSI_M_AXIS_FINISHED) + n],
    };
    j.drive = fbsi_find_drive(plc, j.self->ticket);
    j.flags = (uint16_t)j.work[WR_FLAGS];
    if (fbs_run_status(plc) == FBS_OK) {
        control(&j);
    }
    run->status = fbs_run_status(plc);
    return fbsi_when((j.flags & ACT) != 0 && run->status == FBS_OK, FBSI_ACTIVE) |
           fbsi_when((j.flags & ERR) != 0, FBSI_ERROR) | fbsi_when((j.flags & DN) != 0, FBSI_DONE);
}

static const fbsi_spec hspso_operands[] = {
    {.name = "Ps", .accepts = FBSI_K, FBSI_BETWEEN(0, 3)},
    {.name = "SR", .accepts = FBSI_DATA, .traits = FBSI_LAZY},
    {.name = "WR", .accepts = FBSI_DATA, .traits = FBSI_WRITTEN, .count = 7},
};

#define PROGRAM_ROW                                                                                \
    .input_count = 3, .outputs = {FBS_FLAG_ACTIVE, FBS_FLAG_ERROR, FBS_FLAG_DONE},                 \
    .traits = FBSI_EVERY_SCAN | FBSI_SYSTEM, .state_size = sizeof(occurrence),                     \
    .needs = FBS_NEEDS_AXES | FBS_NEEDS_CLOCK, .kernel = position

const fbsi_row fbsi_row_140 = {
    .code = 140,
    FBSI_NAMES("HSPSO", "EN PAU ABT", "ACT ERR DN"),
    FBSI_OPERANDS(hspso_operands),
    PROGRAM_ROW,
};

fbs_result fbs_fun140_hspso(fbs_machine *plc, fbs_positioning_state *state, bool en, bool pau,
                            bool abt, fbs_operand ps, fbs_operand sr, fbs_operand wr)
{
    return fbsi_invoke(plc, &fbsi_row_140, fbsi_inputs(en, pau, abt, false), state,
                       FBSI_LIST(ps, sr, wr));
}

static const fbsi_spec mhspo_operands[] = {
    {.name = "Gp", .accepts = FBSI_K, FBSI_BETWEEN(0, 1)},
    {.name = "SR", .accepts = FBSI_DATA, .traits = FBSI_LAZY},
    {.name = "WR", .accepts = FBSI_DATA, .traits = FBSI_WRITTEN, .count = 9},
};

const fbsi_row fbsi_row_147 = {
    .code = 147,
    FBSI_NAMES("MHSPO", "EN PAU ABT", "ACT ERR DN"),
    FBSI_OPERANDS(mhspo_operands),
    PROGRAM_ROW,
};

fbs_result fbs_fun147_mhspo(fbs_machine *plc, fbs_positioning_state *state, bool en, bool pau,
                            bool abt, fbs_operand gp, fbs_operand sr, fbs_operand wr)
{
    return fbsi_invoke(plc, &fbsi_row_147, fbsi_inputs(en, pau, abt, false), state,
                       FBSI_LIST(gp, sr, wr));
}

static fbsi_flags stop_axis(fbsi_run *run)
{
    fbsi_drive *drive = fbsi_holder_of(run->plc, 1U << run->value[PS]);
    if (drive != NULL && fbs_run_status(run->plc) == FBS_OK) {
        fbsi_cancel_motion(run->plc, drive, false);
        run->status = fbs_run_status(run->plc);
    }
    return 0;
}

const fbsi_row fbsi_row_142 = {
    .code = 142,
    FBSI_NAMES("PSOFF", "EN", ""),
    .operands = hspso_operands,
    .operand_count = 1,
    .input_count = 1,
    .traits = FBSI_P | FBSI_SYSTEM,
    .needs = FBS_NEEDS_AXES,
    .kernel = stop_axis,
};

fbs_result fbs_fun142_psoff(fbs_machine *plc, fbs_operand ps)
{
    return fbsi_invoke(plc, &fbsi_row_142, true, NULL, &ps);
}
