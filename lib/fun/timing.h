/* What the instructions that measure time share. */
#ifndef FBSI_TIMING_H
#define FBSI_TIMING_H

#include "fun/ladder.h"

/* The start of such an instruction's state. Clear `running` to begin afresh. */
typedef struct fbsi_stopwatch {
    fbsi_timer timer;
    bool running;
} fbsi_stopwatch;

/* The ticks that this scan adds; none if it starts the stopwatch. Skip the call to pause it. */
uint32_t fbsi_lap(fbsi_run *run, unsigned tick_ms);

/* The nearest 32-bit value. */
int32_t fbsi_saturate(int64_t value);

static inline int32_t fbsi_clamp(int32_t value, int32_t least, int32_t most)
{
    if (value < least) {
        return least;
    }
    return value > most ? most : value;
}

static inline uint32_t fbsi_at_most(uint32_t value, uint32_t most)
{
    return value < most ? value : most;
}

#endif
