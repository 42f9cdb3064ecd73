/* The PLC's calendar: local time, moved by whatever has been set. The system's is not touched. */
#ifndef SERVE_WALL_CLOCK_H
#define SERVE_WALL_CLOCK_H

#include <fbs/fbs.h>

/* All zeros is local time. */
typedef struct wall_clock {
    int64_t ahead_ms;
    int weekdays_ahead; /* the PLC takes any weekday with any date */
} wall_clock;

bool wall_clock_read(const wall_clock *wall, fbs_date *date);
bool wall_clock_set(wall_clock *wall, const fbs_date *date);

#endif
