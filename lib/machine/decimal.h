/* IEEE 754 singles to and from decimal text, exactly, in integer arithmetic. */
#ifndef FBSI_DECIMAL_H
#define FBSI_DECIMAL_H

#include "machine/text.h"

static inline bool fbsi_single_is_finite(uint32_t bits)
{
    return (bits & 0x7F800000U) != 0x7F800000U;
}

/*
 * Reads `-5`, `2.5`, `.5` or `1.5e10` as the nearest single, ties to even. FBS_ERR_RANGE if that
 * would be infinite.
 */
fbs_status fbsi_parse_single(const char *text, uint32_t *bits);

/* The fewest digits that read back as the same single, always with a decimal point. */
void fbsi_append_single(fbsi_text *text, uint32_t bits);

#endif
