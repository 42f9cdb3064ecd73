/* The zone comparison of FUN 37 and FUN 207. */
#ifndef FBSI_ZONE_H
#define FBSI_ZONE_H

#include "fun/flags.h"

/* Of a value, an upper limit and a lower limit, in that order. */
fbsi_flags fbsi_place_in_zone(const int32_t *numbers);

#endif
