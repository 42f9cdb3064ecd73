/* Turning checked instructions into ops. */
#ifndef FBSI_LOWER_H
#define FBSI_LOWER_H

#include "program/check.h"
#include "program/logic.h"

typedef struct fbsi_lowerer {
    /* Set by the caller; all the rest starts as zeros. */
    fbsi_emitter out;
    const fbsi_survey *survey;
    const fbsi_labels *labels;
    bool optimizes;
    bool monitors;

    fbsi_code header;
    fbsi_logic logic;
    uint32_t instruction; /* the number of the one being lowered */
    uint32_t line;
    uint32_t rom_count;
    bool is_last;       /* it ends its network, so that the stack is of no more use */
    uint16_t following; /* if not, the code of the next one */

    uint32_t open_zones;
    uint32_t loop_depth;
    uint32_t loop_bodies[FBSI_MAX_LOOPS];

    uint32_t open_block; /* the STP op whose end is not yet known, or 0 */
    uint16_t previous_code;
    uint8_t source_count;
    uint8_t target_count;
    uint16_t sources[FBSI_MAX_BRANCHES];
    uint16_t targets[FBSI_MAX_BRANCHES];
} fbsi_lowerer;

void fbsi_begin_lowering(fbsi_lowerer *lowerer);

/* `next` is the instruction after `item`, or NULL. */
void fbsi_lower_instruction(fbsi_lowerer *lowerer, const fbs_item *item, const fbs_item *next);
void fbsi_lower_data(fbsi_lowerer *lowerer, const fbs_item *item);
void fbsi_end_lowering(fbsi_lowerer *lowerer);

/* The parts of the lowerer. */

/* The number of a bit's watch, or FBSI_UNWATCHED. */
unsigned fbsi_watch_of(const fbsi_lowerer *lowerer, unsigned address);

/* Before an op that may change these addresses: keeps the stack right, if it is still of use. */
void fbsi_before_writing(fbsi_lowerer *lowerer, unsigned first, unsigned end);

/* Pushes the condition on which an instruction runs, given that EN is the top value. */
void fbsi_push_condition(fbsi_lowerer *lowerer, const fbs_instruction *instruction);

/* Pops a condition, and sets or clears a bit if it holds. The stack must have been protected. */
void fbsi_lower_latch(fbsi_lowerer *lowerer, unsigned address, bool value);

/* Records the power flow if the program is monitored. */
void fbsi_lower_probe(fbsi_lowerer *lowerer, fbsi_bit_ref closed);

/* Joins the contact on top of the stack to the value under it. */
void fbsi_join_contact(fbsi_lowerer *lowerer, bool in_series);

void fbsi_lower_function(fbsi_lowerer *lowerer, const fbs_item *item, const fbsi_row *row);
void fbsi_lower_flow(fbsi_lowerer *lowerer, const fbs_item *item);
void fbsi_lower_step(fbsi_lowerer *lowerer, const fbs_item *item);

#endif
