/* Integer conversions that give the same result on every compiler and byte order. */
#ifndef FBSI_INTEGER_H
#define FBSI_INTEGER_H

#include <stdbool.h>
#include <stdint.h>

#define FBSI_COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

/* The low 16 bits, as two's complement. */
static inline int16_t fbsi_word(uint32_t bits)
{
    return (int16_t)((int32_t)((bits & 0xFFFFU) ^ 0x8000U) - 0x8000);
}

static inline int32_t fbsi_dword(uint32_t bits)
{
    return bits <= INT32_MAX ? (int32_t)bits : -(int32_t)~bits - 1;
}

/* The double word in two registers. */
static inline int32_t fbsi_get_pair(const int16_t *words)
{
    return fbsi_dword((uint32_t)(uint16_t)words[1] << 16 | (uint16_t)words[0]);
}

static inline void fbsi_put_pair(int16_t *words, uint32_t bits)
{
    words[0] = fbsi_word(bits);
    words[1] = fbsi_word(bits >> 16);
}

static inline bool fbsi_test_bit(const uint8_t *bitmap, unsigned bit)
{
    return ((unsigned)bitmap[bit / 8] >> bit % 8 & 1U) != 0;
}

static inline void fbsi_mark_bit(uint8_t *bitmap, unsigned bit, bool value)
{
    unsigned mask = 1U << bit % 8;
    bitmap[bit / 8] = (uint8_t)(value ? bitmap[bit / 8] | mask : bitmap[bit / 8] & ~mask);
}

static inline unsigned fbsi_count_ones(uint32_t bits)
{
    unsigned count = 0;
    for (; bits != 0; bits &= bits - 1) {
        count++;
    }
    return count;
}

#endif
