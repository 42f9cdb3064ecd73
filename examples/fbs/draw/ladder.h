/* A program as the drawing needs it: all its instructions, and what the future holds for each. */
#ifndef DRAW_LADDER_H
#define DRAW_LADDER_H

#include <fbs/scan.h>

#include "draw.h"

/* What an instruction does to the stack of rung values. */
typedef enum role {
    ROLE_PUSH,     /* ORG, LD, STP, and the FROM that begins a row */
    ROLE_FETCH,    /* LD TR */
    ROLE_OUTPUT,   /* FO */
    ROLE_SERIES,   /* AND, a comparison, and a FROM after a FROM */
    ROLE_NODE,     /* NOT, TU and TD, which act on all that lies to their left */
    ROLE_PARALLEL, /* OR */
    ROLE_ANDLD,
    ROLE_ORLD,
    ROLE_SAVE, /* OUT TR */
    ROLE_COIL, /* OUT, SET, RST and TO */
    ROLE_BOX,
    ROLE_ALONE, /* a network by itself */
    ROLE_DIVIDER
} role;

/* How a value that is pushed will meet the one beneath it. */
typedef enum fate {
    FATE_APART,  /* never */
    FATE_LATER,  /* after a coil or a box has come between them */
    FATE_BESIDE, /* as the row below it */
    FATE_AFTER   /* by ANDLD, and it can be drawn in series */
} fate;

typedef struct op {
    fbs_instruction instruction;
    char *comment;       /* on the network that it starts; may be NULL */
    uint32_t source;     /* ROLE_FETCH: its OUT TR. ROLE_OUTPUT: its function */
    uint32_t last_fetch; /* ROLE_SAVE: its last LD TR, or 0 */
    int width;           /* of its symbol or box, in cells */
    int block_width;     /* FATE_AFTER: about how wide the block is that it begins */
    /* A coil or box that nothing but coils and boxes follow: the room it needs. Otherwise 0. */
    int room;
    int shared_room; /* the same for it and the later ones on the same value */
    uint8_t role;
    uint8_t fate;
    uint8_t input_count;
    uint8_t used_outputs; /* bit n: FO n is taken */
    uint8_t probe;        /* from fbs_probe() */
    bool starts_network;
} op;

static inline bool op_is_powered(const op *at)
{
    return (at->probe & FBS_PROBE_REACHED) != 0 && (at->probe & FBS_PROBE_POWERED) != 0;
}

typedef struct ladder {
    op *ops;
    size_t count;
    size_t capacity;
    char **names; /* of the elements */
    fbs_config config;
    int cell; /* how wide a contact is, with its wires */
} ladder;

/* `self` must be all zeros, and needs ladder_free() whatever the result. */
fbs_status ladder_read(ladder *self, const void *source, size_t size, const draw_options *options);
void ladder_free(ladder *self);

/* The name that the programmer has given to an element, or "". */
const char *ladder_name(const ladder *self, fbs_operand element);

/* Works out the roles, fates and widths of one network's ops. False if its code is unsound. */
bool ladder_plan(const ladder *self, op *ops, size_t count);

enum {
    JOINT_WIDTH = 3, /* between two verticals; any closer, they could be taken for a contact */
    LADDER_MAX_DEPTH = 256 /* more than the loader allows */
};

#endif
