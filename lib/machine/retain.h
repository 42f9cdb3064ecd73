/* The retentive image, as a sequence of 16-bit words; doc/retentive-memory.md has the format. */
#ifndef FBSI_RETAIN_H
#define FBSI_RETAIN_H

#include <fbs/retain.h>

#include "machine/system.h"

/* The first word of each part. Those before FBSI_IMAGE_HR_COUNT are the same in every version. */
enum {
    FBSI_IMAGE_MAGIC = 0,
    FBSI_IMAGE_SIZE = 2,
    FBSI_IMAGE_SEQUENCE = 4,
    FBSI_IMAGE_VERSION = 6,
    FBSI_IMAGE_HR_COUNT = 7,
    FBSI_IMAGE_BITS = 8,
    FBSI_IMAGE_DISABLED = FBSI_IMAGE_BITS + (FBSI_BIT_COUNT + 15) / 16,
    FBSI_IMAGE_C16 = FBSI_IMAGE_DISABLED + (FBSI_BIT_COUNT + 15) / 16,
    FBSI_IMAGE_C32 = FBSI_IMAGE_C16 + FBS_C16_COUNT,
    FBSI_IMAGE_HR = FBSI_IMAGE_C32 + 2 * FBS_C32_COUNT,
    FBSI_IMAGE_SR = FBSI_IMAGE_HR + FBSI_R_INPUTS,
    FBSI_IMAGE_ROR = FBSI_IMAGE_SR + FBSI_R_SPECIAL_END - FBSI_R_SPECIAL,
    FBSI_IMAGE_D = FBSI_IMAGE_ROR + FBS_R_COUNT - FBSI_R_ROR,
    FBSI_IMAGE_F = FBSI_IMAGE_D + FBS_D_COUNT
};

_Static_assert(FBSI_BIT_COUNT == 4026, "version 1 of the image has this many relays");
_Static_assert(2 * FBSI_IMAGE_F + 4 == FBS_RETAIN_SIZE, "the words and their checksum");
_Static_assert(FBS_RETAIN_SIZE + 2 * FBS_F_COUNT == FBS_RETAIN_MAX_SIZE, "and the file registers");

/* A word of the machine's image, from FBSI_IMAGE_HR_COUNT up to the checksum. */
uint16_t fbsi_image_word(const fbs_machine *plc, unsigned index);

/*
 * Puts a word, from FBSI_IMAGE_BITS on, of an image that holds `hr_count` registers from R0.
 * Memory is in order again once all have been put and fbsi_power_up() has run.
 */
void fbsi_image_put(fbs_machine *plc, unsigned index, uint16_t word, unsigned hr_count);

#endif
