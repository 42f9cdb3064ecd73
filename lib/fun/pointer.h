/*
 * The stepping and the searching pointer, which tables and matrices share.
 *
 * In every such instruction the length L stands just before the pointer Pr. An element holds
 * 2^scale of the positions that Pr counts.
 */
#ifndef FBSI_POINTER_H
#define FBSI_POINTER_H

#include "fun/span.h"

enum {
    FBSI_BY_ELEMENT = 0,
    FBSI_BY_BIT = 4
};

/* How many positions the pointer has. */
static inline uint32_t fbsi_positions(const fbsi_run *run, unsigned pointer, unsigned scale)
{
    return fbsi_count(run, pointer - 1) << scale;
}

static inline bool fbsi_points_inside(const fbsi_run *run, unsigned pointer, unsigned scale)
{
    return (uint32_t)run->value[pointer] < fbsi_positions(run, pointer, scale);
}

/* After the access: FBSI_END on the last position, else a step if INC, the last input but one. */
fbsi_flags fbsi_step(fbsi_run *run, unsigned pointer, unsigned scale);

/* A whole search. The inputs are EN FHD D/S; the operands are a value or table, a table, L and Pr.
 */
fbsi_flags fbsi_search(fbsi_run *run, unsigned scale);

#endif
