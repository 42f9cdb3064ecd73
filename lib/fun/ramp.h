/*
 * The speed profile of a move. It is defined a millisecond at a time, so its course does not depend
 * on how time is cut into scans. Speeds are in mHz and slopes in mHz a millisecond, which makes a
 * millisecond's travel a whole number of millionths of a pulse.
 */
#ifndef FBSI_RAMP_H
#define FBSI_RAMP_H

#include <fbs/host/axis.h>

enum {
    FBSI_MAX_LEGS = 8,
    FBSI_MILLI = 1000,
    /* An endless move always has this far to go: more than any piece of fbsi_glide(). */
    FBSI_ENDLESS_PULSES = 0x60000000
};

/* The part of a move that one step of a DRVC chain gives. */
typedef struct fbsi_leg {
    uint32_t speed;
    uint32_t end; /* how many pulses of the move are left when the leg ends */
} fbsi_leg;

typedef struct fbsi_profile {
    uint8_t last_leg;
    bool endless;
    bool braking;   /* make for the stop speed now */
    uint32_t floor; /* the start and stop speed; not 0 */
    uint32_t up;    /* the slopes; not 0 */
    uint32_t down;
    fbsi_leg legs[FBSI_MAX_LEGS];
} fbsi_profile;

/* How far a move has come. */
typedef struct fbsi_ramp {
    uint32_t speed;
    uint32_t left;     /* pulses */
    uint32_t fraction; /* millionths of the next pulse that are behind us */
    uint8_t leg;
} fbsi_ramp;

static inline uint32_t fbsi_least(uint32_t a, uint32_t b)
{
    return a < b ? a : b;
}

static inline uint32_t fbsi_greatest(uint32_t a, uint32_t b)
{
    return a > b ? a : b;
}

/* value * part / whole, rounded down; UINT32_MAX if that does not fit. */
uint32_t fbsi_scale(uint32_t value, uint32_t part, uint32_t whole);

/* The slope that gains `speed` in no less than `ms`. */
uint32_t fbsi_slope(uint32_t speed, unsigned ms);

/* The square root, rounded down, or `limit` if that is less. `square` is not 0. */
uint32_t fbsi_root_up_to(uint64_t square, uint32_t limit);

/* Whether the move has pulses left, and has not braked to its stop speed. */
bool fbsi_ramp_goes_on(const fbsi_profile *profile, const fbsi_ramp *ramp);

/* The speed of the coming millisecond. */
uint32_t fbsi_next_speed(const fbsi_profile *profile, const fbsi_ramp *ramp);

/* Enough pulses to stop in. */
uint32_t fbsi_stopping_pulses(const fbsi_profile *profile, const fbsi_ramp *ramp);

/* Puts `pulses` behind us. */
void fbsi_ramp_pass(const fbsi_profile *profile, fbsi_ramp *ramp, uint32_t pulses);

/* Goes on for as much of `*ms` as has one speed, and takes that off it. Returns the pulses. */
uint32_t fbsi_glide(const fbsi_profile *profile, fbsi_ramp *ramp, uint32_t *ms);

/* The mean speed of the next `ms`, not 0. Only the ramp's speed advances; it must go on. */
uint32_t fbsi_foresee(const fbsi_profile *profile, fbsi_ramp *ramp, uint32_t ms);

#endif
