/* When scans are due, and how late they have been. */
#ifndef SERVE_PACE_H
#define SERVE_PACE_H

#include "system.h"

enum {
    LATENESS_STEP = 10,    /* microseconds */
    LATENESS_STEPS = 10000 /* the last takes all that is later */
};

/* Start from all zeros, and fill in the first two. */
typedef struct pace {
    microseconds period;
    microseconds due;
    uint64_t scans;
    uint64_t skipped;
    microseconds worst;
    uint64_t lateness[LATENESS_STEPS];
} pace;

/* Notes the scan that was due. The next is due at the first multiple of the period after it. */
void pace_advance(pace *beat, microseconds began, microseconds ended);

/* A lateness that `percent` of the scans did not exceed. */
microseconds pace_percentile(const pace *beat, unsigned percent);

#endif
