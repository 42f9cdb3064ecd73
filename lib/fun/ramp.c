#include "fun/ramp.h"

enum {
    MICRO = 1000000,
    SHEER = FBS_AXIS_MAX_HZ * FBSI_MILLI, /* a slope that reaches any speed at once */
    LONGEST_PIECE_MS = 1 << 20
};

uint32_t fbsi_scale(uint32_t value, uint32_t part, uint32_t whole)
{
    uint64_t scaled = (uint64_t)value * part / whole;
    return scaled <= UINT32_MAX ? (uint32_t)scaled : UINT32_MAX;
}

uint32_t fbsi_slope(uint32_t speed, unsigned ms)
{
    return ms == 0 ? SHEER : fbsi_greatest(speed / ms, 1);
}

uint32_t fbsi_root_up_to(uint64_t square, uint32_t limit)
{
    /* Newton's method, which falls to the root from any start above it. */
    uint32_t root = limit;
    while ((uint64_t)root * root > square) {
        root = (uint32_t)((root + square / root) / 2);
    }
    return root;
}

bool fbsi_ramp_goes_on(const fbsi_profile *profile, const fbsi_ramp *ramp)
{
    return ramp->left != 0 && (!profile->braking || ramp->speed > profile->floor);
}

static uint64_t distance_left(const fbsi_ramp *ramp)
{
    return (uint64_t)ramp->left * MICRO - ramp->fraction;
}

/* With this much room there is no need to think of braking. It is about twice what that takes. */
static uint64_t ample_room(const fbsi_profile *profile, uint32_t speed)
{
    uint32_t excess = speed - fbsi_least(speed, profile->floor);
    return (uint64_t)speed * (excess / profile->down + 2);
}

uint32_t fbsi_stopping_pulses(const fbsi_profile *profile, const fbsi_ramp *ramp)
{
    return (uint32_t)(ample_room(profile, ramp->speed) / MICRO) + 1;
}

uint32_t fbsi_next_speed(const fbsi_profile *profile, const fbsi_ramp *ramp)
{
    uint32_t target = profile->legs[ramp->leg].speed;
    uint32_t slowest = fbsi_least(profile->floor, target);
    uint32_t speed = ramp->speed;
    if (profile->braking) {
        target = slowest;
    }
    if (speed < target) {
        speed = fbsi_greatest(fbsi_least(speed + profile->up, target), slowest);
    } else if (speed > fbsi_greatest(target, profile->floor) + profile->down) {
        speed -= profile->down;
    } else {
        speed = target;
    }
    uint64_t distance = distance_left(ramp);
    if (distance < ample_room(profile, speed)) {
        /* v^2 = floor^2 + 2 down distance, with half a step added to both speeds: the limit then
           falls by exactly `down` in each millisecond that is spent at it. */
        uint32_t half = profile->down / 2;
        uint32_t end = profile->floor + half;
        uint64_t square = (uint64_t)end * end + 2 * distance * profile->down;
        speed = fbsi_root_up_to(square, speed + half) - half;
    }
    return speed;
}

void fbsi_ramp_pass(const fbsi_profile *profile, fbsi_ramp *ramp, uint32_t pulses)
{
    ramp->left -= pulses;
    while (ramp->leg < profile->last_leg && ramp->left <= profile->legs[ramp->leg].end) {
        ramp->leg++;
    }
    if (profile->endless && ramp->leg == profile->last_leg) {
        ramp->left = FBSI_ENDLESS_PULSES;
    }
}

/* For how long a steady speed is sure to last, if `ms` is not sooner. */
static uint32_t cruise_ms(const fbsi_profile *profile, const fbsi_ramp *ramp, uint32_t ms)
{
    uint64_t distance = distance_left(ramp);
    uint64_t room = ample_room(profile, ramp->speed);
    uint64_t leg_end = (uint64_t)profile->legs[ramp->leg].end * MICRO;
    uint64_t reserve = room > leg_end ? room : leg_end;
    uint64_t steady_ms = distance > reserve ? (distance - reserve) / ramp->speed : 0;
    ms = fbsi_least(ms, LONGEST_PIECE_MS);
    return steady_ms < ms ? fbsi_greatest((uint32_t)steady_ms, 1) : ms;
}

uint32_t fbsi_glide(const fbsi_profile *profile, fbsi_ramp *ramp, uint32_t *ms)
{
    uint32_t speed = fbsi_next_speed(profile, ramp);
    uint32_t piece_ms = speed == ramp->speed ? cruise_ms(profile, ramp, *ms) : 1;
    uint64_t travel = ramp->fraction + (uint64_t)speed * piece_ms;
    uint32_t pulses = fbsi_least((uint32_t)(travel / MICRO), ramp->left);
    ramp->fraction = pulses == ramp->left ? 0 : (uint32_t)travel - pulses * MICRO;
    ramp->speed = speed;
    *ms -= piece_ms;
    fbsi_ramp_pass(profile, ramp, pulses);
    return pulses;
}

uint32_t fbsi_foresee(const fbsi_profile *profile, fbsi_ramp *ramp, uint32_t ms)
{
    fbsi_ramp ahead = *ramp;
    uint64_t travel = 0;
    uint32_t rest_ms = ms;
    do {
        uint32_t before_ms = rest_ms;
        (void)fbsi_glide(profile, &ahead, &rest_ms);
        travel += (uint64_t)ahead.speed * (before_ms - rest_ms);
    } while (rest_ms != 0 && fbsi_ramp_goes_on(profile, &ahead));
    ramp->speed = ahead.speed;
    return (uint32_t)(travel / fbsi_greatest(ms - rest_ms, 1));
}
