/* The zone comparison of FUN 37 and FUN 207. */
#ifndef FBSI_ZONE_H
#define FBSI_ZONE_H

#include "fun/flags.h"

static inline fbsi_flags fbsi_place_in_zone(int32_t value, int32_t upper, int32_t lower)
{
    if (upper < lower) {
        return FBSI_ERROR;
    }
    if (value > upper) {
        return FBSI_GREATER;
    }
    return value < lower ? FBSI_LESS : FBSI_INSIDE;
}

#endif
