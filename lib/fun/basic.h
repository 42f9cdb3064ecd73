/* The arithmetic that several families and the engine's fast paths share. */
#ifndef FBSI_BASIC_H
#define FBSI_BASIC_H

#include "fun/run.h"

/* The operand lists S D; Sa Sb; Sa Sb D; and D alone. All are as wide as the form. */
extern const fbsi_spec fbsi_s_d[2];
extern const fbsi_spec fbsi_sa_sb_d[3];
extern const fbsi_spec fbsi_d_alone[1];
#define FBSI_SA_SB .operands = fbsi_sa_sb_d, .operand_count = 2

/* Makes a true sum or difference fit a register. `span` is what a carry is worth. */
static inline fbsi_flags fbsi_fold_sum(int64_t *sum, int64_t least, int64_t span)
{
    if (*sum >= span) {
        *sum -= span;
        return FBSI_CARRY;
    }
    if (*sum < least) {
        *sum += span;
        return FBSI_BORROW;
    }
    return fbsi_when(*sum == 0, FBSI_ZERO);
}

/* The same for signed words. */
static inline fbsi_flags fbsi_store_word_sum(int16_t *d, int64_t sum)
{
    fbsi_flags flags = fbsi_fold_sum(&sum, INT16_MIN, -(int64_t)INT16_MIN);
    *d = (int16_t)sum;
    return flags;
}

static inline fbsi_flags fbsi_compare(int64_t a, int64_t b)
{
    if (a == b) {
        return FBSI_EQUAL;
    }
    return a > b ? FBSI_GREATER : FBSI_LESS;
}

/* The results of fbsi_compare() for which FUN 170~175 conduct. */
static inline fbsi_flags fbsi_relation(unsigned code)
{
    static const uint16_t relations[] = {
        FBSI_EQUAL,
        FBSI_GREATER,
        FBSI_LESS,
        FBSI_GREATER | FBSI_LESS,
        FBSI_GREATER | FBSI_EQUAL,
        FBSI_LESS | FBSI_EQUAL,
    };
    return relations[code - 170];
}

/* Stores a result as wide as the form. Returns FBSI_ZERO if what was stored is 0. */
fbsi_flags fbsi_put_result(fbsi_run *run, unsigned operand, uint32_t bits);

#endif
