/* What the tests of the retentive image and of its storage share. */
#ifndef IMAGES_H
#define IMAGES_H

#include "support.h"

#include <string.h>

enum {
    SIZE_AT = 4,
    SEQUENCE_AT = 8,
    VERSION_AT = 12,
    HR_COUNT_AT = 14
};

static inline void put_number(uint8_t *bytes, uint32_t number, size_t size)
{
    for (size_t i = 0; i < size; i++) {
        bytes[i] = (uint8_t)(number >> 8 * i);
    }
}

/* Gives an edited image its size and checksum, by the definition of CRC-32 and with no table. */
static inline void seal(uint8_t *image, uint32_t size)
{
    uint32_t crc = UINT32_MAX;
    put_number(image + SIZE_AT, size, 4);
    for (size_t bit = 0; bit < 8 * (size_t)(size - 4); bit++) {
        bool carry = ((crc ^ (uint32_t)image[bit / 8] >> bit % 8) & 1U) != 0;
        crc = crc >> 1 ^ (carry ? 0xEDB88320U : 0);
    }
    put_number(image + size - 4, ~crc, 4);
}

static inline void scramble_words(int16_t *words, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        words[i] = (int16_t)random_bits();
    }
}

static inline void scramble_bits(bool *bits, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        bits[i] = random_below(2) != 0;
    }
}

/* Gives every relay and register that exists a random value. */
static inline void scramble(fbs_machine *machine)
{
    scramble_bits(machine->x, FBS_X_COUNT);
    scramble_bits(machine->y, FBS_Y_COUNT);
    scramble_bits(machine->m, FBS_M_COUNT);
    scramble_bits(machine->s, FBS_S_COUNT);
    scramble_bits(machine->t, FBS_T_COUNT);
    scramble_bits(machine->c, FBS_C_COUNT);
    scramble_words(machine->r, 4168);
    scramble_words(machine->r + 5000, FBS_R_COUNT - 5000);
    scramble_words(machine->d, FBS_D_COUNT);
    scramble_words(machine->t_value, FBS_T_COUNT);
    scramble_words(machine->c_value, FBS_C16_COUNT);
    for (size_t i = 0; i < FBS_C32_COUNT; i++) {
        machine->c32_value[i] = random_value();
    }
    scramble_words(machine->f, machine->f != NULL ? FBS_F_COUNT : 0);
}

/* Whether two machines hold the same relays and registers, the file registers aside. */
static inline bool same_memory(const fbs_machine *a, const fbs_machine *b)
{
    const size_t end = offsetof(fbs_machine, c32_value) + sizeof a->c32_value;
    return memcmp((const uint8_t *)a, (const uint8_t *)b, end) == 0;
}

static inline bool same_machine(const fbs_machine *a, const fbs_machine *b)
{
    return memcmp((const uint8_t *)a, (const uint8_t *)b, sizeof *a) == 0;
}

#endif
