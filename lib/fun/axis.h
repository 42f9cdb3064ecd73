/*
 * The axes, and the drives that move them.
 *
 * An instruction takes a drive, which holds one axis or several, and gives it moves. The drive
 * carries them out from scan to scan by itself: the axis with the most pulses leads and follows a
 * profile, and the others keep in proportion to it.
 */
#ifndef FBSI_AXIS_H
#define FBSI_AXIS_H

#include "fun/ramp.h"
#include "machine/system.h"

enum {
    FBSI_M_GROUP_FINISHED = 1934,
    FBSI_M_RAMPED_STOP = 1991,
    FBSI_M_AXIS_READY = 1992,
    FBSI_M_AXIS_FINISHED = 1996,
    FBSI_M_START_TOGETHER = 2000,
    FBSI_R_AXIS_ERROR = 4060,
    FBSI_R_AXIS_STEP = 4064,
    FBSI_R_PATH_SPEED = 4068,
    FBSI_R_PULSES_LEFT = 4072,
    FBSI_R_FREQUENCY = 4080,
    FBSI_R_POSITION = 4088,
    FBSI_D_GROUP_ERROR = 4060,
    FBSI_D_GROUP_STEP = 4062
};

/* What goes into the error registers. A bad parameter of FUN 141 gives its number plus 1. */
typedef enum fbsi_axis_error {
    FBSI_AXIS_OK,
    FBSI_BAD_SPEED_REGISTER = 30,
    FBSI_BAD_SPEED,
    FBSI_BAD_STROKE_REGISTER,
    FBSI_BAD_STROKE,
    FBSI_BAD_PROGRAM,
    FBSI_BAD_STEP_COUNT,
    FBSI_BAD_STEP_NUMBER,
    FBSI_BAD_MAX_SPEED,
    FBSI_BAD_START_SPEED,
    FBSI_BAD_COMPENSATION,
    FBSI_STROKE_TOO_LONG,
    FBSI_BAD_ABS_IN_CHAIN,
    FBSI_HOMING_IN_CHAIN,
    FBSI_BAD_HOMING_MODE = 50,
    FBSI_BAD_DOG,
    FBSI_BAD_PG0,
    FBSI_BAD_CLR,
    FBSI_BAD_INTERPOLATION = 60
} fbsi_axis_error;

/* A table of FUN 141, checked and with its speeds in Hz. */
typedef struct fbsi_parameters {
    bool machine_speeds;
    bool inverted; /* forward pulses lower the position */
    bool home_in_reverse;
    uint8_t dog; /* these four are as in the table */
    uint8_t limit;
    uint8_t pg0;
    uint8_t clr;
    uint8_t pg0_count;
    uint16_t stroke_unit; /* r; 0 if the axis has had no table */
    uint16_t backlash;
    uint16_t up_ms;
    uint16_t down_ms;
    uint16_t line_ms;
    int16_t compensation[2];  /* forward, reverse */
    uint32_t pulses_per_turn; /* A and B; both 1 if the unit is the pulse */
    uint32_t travel_per_turn;
    uint32_t max_hz;
    uint32_t start_hz;
    uint32_t creep_hz;
    int32_t home_position;
} fbsi_parameters;

typedef struct fbsi_axis {
    int8_t direction; /* of the latest move that it had a part in; 0 before the first */
    bool lowers;      /* the pulses of that move lower the position */
    uint16_t play;    /* the backlash yet to be taken up in that direction */
    int32_t stroke;   /* as the move asked */
    uint32_t share;   /* its pulses with those that are added; 0 if it stands still */
    uint32_t left;    /* the part of the stroke that is not yet in the position */
    uint32_t carry;   /* the part of a pulse that is due, over the leader's share */
    int32_t owed;     /* pulses that are due and not sent; negative if it is ahead */
    uint32_t queued;  /* pulses that the host has and has not sent */
    uint32_t count;   /* the host's latest count */
    fbsi_parameters given;
} fbsi_axis;

/* Where the holder of a drive is in its positioning program. */
typedef struct fbsi_sequence {
    uint8_t phase;
    uint8_t step_count;
    uint8_t leg;       /* the latest that the instruction has seen */
    bool cuts;         /* the condition of the move's last step is ACT or EXT */
    bool on_bit;       /* it is a bit, not a time */
    uint16_t operand;  /* the condition's time, or the address of its bit */
    uint16_t target;   /* where its GOTO leads */
    uint16_t upcoming; /* the step to begin */
    uint8_t steps[FBSI_MAX_LEGS];
} fbsi_sequence;

typedef struct fbsi_homing {
    uint8_t phase; /* 0: not homing */
    uint8_t mode;
    bool on_dog;
    bool on_pg0;
    uint16_t edges; /* of PG0, from any start */
    uint16_t first_edge;
} fbsi_homing;

typedef struct fbsi_drive {
    uint8_t axes;   /* those that it holds, as bits */
    uint8_t number; /* the lowest of them */
    uint8_t lead;   /* the axis that the ramp belongs to */
    uint8_t group;  /* 1 + Gp under FUN 147, else 0 */
    bool busy;      /* there is a move that has not ended */
    bool running;   /* and its pulses are going out */
    bool paused;    /* the move is to wait */
    bool stopping;  /* the move is to end early */
    bool releasing; /* let the axes go when the move ends */
    bool due;       /* the host needs pulses and frequencies */
    fbsi_homing homing;
    fbsi_sequence sequence;
    uint32_t ticket; /* the holder has the same; 0 if the drive is free */
    uint32_t speed;  /* the leader's, as the registers show it and the host has it */
    union {
        uint32_t length;    /* of an interpolated path, in 512ths of a pulse */
        uint32_t homing_hz; /* the speed of a DRVZ step */
    };
    uint32_t age_ms;  /* since the move began, without pauses */
    uint32_t rest_ms; /* since it ended */
    fbsi_ramp ramp;
    fbsi_profile profile;
    fbsi_parameters used; /* those of the lowest axis when the move began */
} fbsi_drive;

typedef struct fbsi_axes {
    uint32_t scan_number; /* of the latest advance, so that a scan's time counts once */
    uint32_t last_ticket;
    fbsi_axis axis[FBS_AXIS_COUNT];
    fbsi_drive drive[FBS_AXIS_COUNT];
} fbsi_axes;

_Static_assert(sizeof(fbsi_axes) <= sizeof(((fbsi_run_state *)0)->axes), "room for the axes");

/* What a drive is asked to do. */
typedef struct fbsi_motion {
    bool endless;     /* then `pulses` gives only direction and proportion */
    bool compensated; /* parameters 10 and 11 apply */
    uint8_t last_leg;
    uint8_t homing_phase;
    int32_t pulses[FBS_AXIS_COUNT]; /* never INT32_MIN */
    uint32_t hz[FBSI_MAX_LEGS];     /* along the path */
    uint32_t reach[FBSI_MAX_LEGS];  /* the pulses from the start to the end of each leg */
} fbsi_motion;

static inline fbsi_axes *fbsi_axes_of(fbs_machine *plc)
{
    return (fbsi_axes *)(void *)fbsi_run_state_of(plc)->axes.bytes;
}

static inline bool fbsi_holds(const fbsi_drive *drive, unsigned axis)
{
    return ((unsigned)drive->axes >> axis & 1U) != 0;
}

static inline uint32_t fbsi_magnitude(int32_t value)
{
    return value < 0 ? 0U - (uint32_t)value : (uint32_t)value;
}

/* axis_parameters.c */

fbsi_axis *fbsi_axis_of(fbs_machine *plc, unsigned n);

/* Axis `n` if the drive holds it, else NULL. */
fbsi_axis *fbsi_held_axis(fbs_machine *plc, const fbsi_drive *drive, unsigned n);

/* The position, in pulses, as its registers have it. */
int32_t fbsi_position_of(const fbs_machine *plc, unsigned axis);

/* Stores the double word of axis or group `n`, in the series that starts at register `first`. */
void fbsi_show_pair(fbs_machine *plc, unsigned first, unsigned n, uint32_t value);

const fbsi_parameters *fbsi_parameters_of(fbs_machine *plc, unsigned axis);

/* Gives the drive the present parameters of its lowest axis. */
void fbsi_use_parameters(fbs_machine *plc, fbsi_drive *drive);

fbsi_axis_error fbsi_check_speeds(const fbsi_parameters *parameters);

/* A speed in Hz; UINT32_MAX if it does not fit. */
uint32_t fbsi_speed_to_hz(const fbsi_parameters *parameters, uint32_t speed);

/* axis_drive.c. Each of these leaves the registers and the host up to date. */

/* The drive that goes with a ticket, or NULL if it has been released. */
fbsi_drive *fbsi_find_drive(fbs_machine *plc, uint32_t ticket);

/* A drive that holds one of `axes`, given as bits, or NULL. */
fbsi_drive *fbsi_holder_of(fbs_machine *plc, unsigned axes);

/* A drive that holds `axes`, which is not 0, or NULL if one of them is held. */
fbsi_drive *fbsi_take_drive(fbs_machine *plc, unsigned axes);

/* Begins a move, from the present speed if there is one: call fbsi_withdraw_pulses() before. */
void fbsi_start_motion(fbs_machine *plc, fbsi_drive *drive, const fbsi_motion *motion);

/* Whether `motion` goes on in the very direction of the present one. */
bool fbsi_goes_same_way(fbs_machine *plc, const fbsi_drive *drive, const fbsi_motion *motion);

/* Changes the speed of the present leg of a move on one axis. */
void fbsi_set_speed(fbsi_drive *drive, uint32_t hz);

/* axis.c */

/* Brings the axes and their registers into line with the drive's flags. */
void fbsi_settle_drive(fbs_machine *plc, fbsi_drive *drive);

/* Takes back what the host has not sent: the position is exact until fbsi_settle_drive(). */
void fbsi_withdraw_pulses(fbs_machine *plc, fbsi_drive *drive);

void fbsi_stop_motion(fbs_machine *plc, fbsi_drive *drive, bool ramped);

/* The same, and ends homing too. */
void fbsi_cancel_motion(fbs_machine *plc, fbsi_drive *drive, bool ramped);

/* Raises the PSOnI of the axes that have moved. */
void fbsi_announce_arrival(fbs_machine *plc, const fbsi_drive *drive);

/* axis_homing.c */

/* Checks the parameters for homing, and fills in the direction and phase of its first move. */
fbsi_axis_error fbsi_plan_homing(fbs_machine *plc, fbsi_drive *drive, unsigned mode,
                                 fbsi_motion *motion);

/* Acts on the homing inputs, once a scan. */
void fbsi_go_home(fbs_machine *plc, fbsi_drive *drive);

void fbsi_end_homing(fbs_machine *plc, fbsi_drive *drive);

#endif
