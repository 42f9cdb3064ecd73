/* A workload written as plain C by plain.py. It borrows the machine's layout, and no code. */
#ifndef PLAIN_H
#define PLAIN_H

#include <fbs/machine.h>

#include <string.h>

extern fbs_machine plain;

void plain_scan(void);

static inline bool store_sum(int16_t *d, int sum)
{
    *d = (int16_t)(sum > 32767 ? sum - 32768 : (sum < -32768 ? sum + 32768 : sum));
    return sum > 32767;
}

static inline void store_product(int16_t *d, int product)
{
    d[0] = (int16_t)product;
    d[1] = (int16_t)(product >> 16);
}

static inline int16_t pack(const bool *bits)
{
    unsigned word = 0;
    for (unsigned i = 0; i < 16; i++) {
        word |= (unsigned)bits[i] << i;
    }
    return (int16_t)word;
}

#endif
