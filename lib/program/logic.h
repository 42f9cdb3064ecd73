/*
 * The rung stack while a program is lowered.
 *
 * Each value is a truth table over at most four bits of the machine, and no op is written for it
 * until something needs it, a fifth bit joins it, or one of its bits is about to change.
 */
#ifndef FBSI_LOGIC_H
#define FBSI_LOGIC_H

#include "program/emit.h"

typedef struct fbsi_value {
    uint16_t table; /* bit n: the value when input i is bit i of n */
    uint16_t count;
    uint16_t inputs[FBSI_LOGIC_INPUTS];
} fbsi_value;

enum {
    FBSI_FOLDED_NODES = 4
};

typedef struct fbsi_logic {
    fbsi_emitter *out;
    unsigned depth;
    uint16_t held; /* a temporary that is in use although no value reads it; or 0 */
    fbsi_value stack[FBSI_MAX_DEPTH + 3]; /* lowering pushes a few of its own */
    /* A TR node of one or two relays is worked out where it is fetched, and not stored. */
    bool is_folded[FBSI_FOLDED_NODES];
    fbsi_value nodes[FBSI_FOLDED_NODES];
} fbsi_logic;

/* Empties the stack and forgets the nodes. */
void fbsi_clear_logic(fbsi_logic *logic);

void fbsi_push(fbsi_logic *logic, fbsi_bit_ref bit);
void fbsi_invert(fbsi_logic *logic);

/* Replace the top two values by their and, their or. */
void fbsi_and(fbsi_logic *logic);
void fbsi_or(fbsi_logic *logic);

/* A temporary that no value reads. */
uint16_t fbsi_free_slot(const fbsi_logic *logic);

/* A single bit that is the value `below_top` places down, for the op that is written next. */
fbsi_bit_ref fbsi_as_bit(fbsi_logic *logic, unsigned below_top);

/* Makes every value safe from a change to the addresses from `first` up to `end`. */
void fbsi_protect(fbsi_logic *logic, unsigned first, unsigned end);

/* Puts the top value in a temporary of its own, which nothing changes while it is read. */
void fbsi_settle(fbsi_logic *logic);

/* Before ops that may be skipped: writes now what their pushes would write for older values. */
void fbsi_prepare_to_skip(fbsi_logic *logic);

/* Pops the top value into a bit. The values under it must have been protected. */
void fbsi_pop_into(fbsi_logic *logic, unsigned address, unsigned watch);

/* OUT TR and LD TR. The values that read the node must have been protected. */
void fbsi_save_node(fbsi_logic *logic, unsigned node, bool may_fold);
void fbsi_fetch_node(fbsi_logic *logic, unsigned node);

/* Whether the top value is 0 whenever the bit at `address` is. */
bool fbsi_requires(fbsi_logic *logic, unsigned address);

/* Pushes a copy of the top value. */
void fbsi_duplicate(fbsi_logic *logic);

#endif
