/* The digit shapes of FUN 59 and FUN 84. */
#ifndef FBSI_CHARACTERS_H
#define FBSI_CHARACTERS_H

#include <stdint.h>

/* For 0~F. Segments a~g are bits 6~0. */
extern const uint8_t fbsi_seven_segments[16];

#endif
