/* The kernels of T and C, which the engine's fast paths share. */
#ifndef FBSI_LADDER_H
#define FBSI_LADDER_H

#include "fun/run.h"

/* The memory of anything that counts ticks of the clock. */
typedef struct fbsi_timer {
    fbsi_memory memory;
    uint16_t spare_ms;    /* the part of a tick left over */
    uint32_t scan_number; /* of the latest run, so that a scan's time counts once */
} fbsi_timer;

/* The whole ticks that this scan adds to a count. The run that starts the count adds none. */
static inline uint32_t fbsi_take_ticks(fbs_machine *plc, fbsi_timer *timer, bool starting,
                                       unsigned tick_ms)
{
    const fbsi_run_state *now = fbsi_run_state_of(plc);
    uint32_t ms = starting || timer->scan_number == now->scan_number ? 0 : now->elapsed_ms;
    uint32_t spare_ms = timer->spare_ms + ms % tick_ms;
    bool carry = spare_ms >= tick_ms;
    timer->scan_number = now->scan_number;
    timer->spare_ms = (uint16_t)(carry ? spare_ms - tick_ms : spare_ms);
    return ms / tick_ms + carry;
}

/* A timer's value after `ticks` more: it stops at 32767, or at the preset if M1957 says so. */
static inline int16_t fbsi_add_ticks(const fbs_machine *plc, int32_t value, uint32_t ticks,
                                     int32_t preset)
{
    int32_t limit = plc->m[FBSI_M_TIMER_STOPS] ? preset : INT16_MAX;
    if (value >= limit) {
        return (int16_t)value;
    }
    return (int16_t)(ticks < (uint32_t)(limit - value) ? value + (int32_t)ticks : limit);
}

/* Returns TUP. */
static inline bool fbsi_run_timer(fbs_machine *plc, fbsi_timer *timer, unsigned number,
                                  unsigned tick_ms, bool enabled, bool starting, int32_t preset)
{
    int16_t value = 0;
    if (enabled) {
        uint32_t ticks = fbsi_take_ticks(plc, timer, starting, tick_ms);
        value = fbsi_add_ticks(plc, plc->t_value[number], ticks, preset);
    } else {
        timer->spare_ms = 0;
    }
    bool up = enabled && value >= preset;
    plc->t_value[number] = value;
    fbsi_drive_bit(plc, (unsigned)offsetof(fbs_machine, t) + number, up);
    return up;
}

/* Updates `*value`, and returns CUP. */
static inline bool fbsi_run_counter(fbs_machine *plc, unsigned number, bool rose, bool clear,
                                    int32_t *value, int32_t preset)
{
    int32_t limit = number >= FBS_C16_COUNT ? INT32_MAX : INT16_MAX;
    if (clear) {
        *value = 0;
    } else if (rose && *value < (plc->m[FBSI_M_COUNTER_STOPS] ? preset : limit)) {
        ++*value;
    }
    bool up = !clear && *value >= preset;
    fbsi_drive_bit(plc, (unsigned)offsetof(fbs_machine, c) + number, up);
    return up;
}

#endif
