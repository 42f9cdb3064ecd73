/* Finding every fault in a program that its reader does not. */
#ifndef FBSI_CHECK_H
#define FBSI_CHECK_H

#include "fun/row.h"
#include "program/labels.h"
#include "program/report.h"
#include "program/rung.h"

enum {
    FBSI_MAX_BRANCHES = 8,
    FBSI_CODE_COUNT = FBS_CODE_RST + 1
};

/* Whether FO refers to this instruction from here on. Comparisons, SET and RST are passed over. */
static inline bool fbsi_takes_over_outputs(const fbsi_row *row)
{
    return (row->traits & FBSI_CONTACT) == 0 && row->code != FBS_CODE_SET &&
           row->code != FBS_CODE_RST;
}

typedef struct fbsi_checker {
    /* Set by the caller; all the rest starts as zeros. */
    fbsi_faults *faults;
    const fbsi_survey *survey;
    const fbsi_labels *labels;
    bool knows_labels;
    uint32_t capabilities;

    uint32_t instruction; /* the number of the one being checked */
    uint8_t used[FBSI_CODE_COUNT / 8 + 1];
    uint8_t warned[FBSI_CODE_COUNT / 8 + 1];

    /* This network. */
    fbsi_rung rung;
    uint16_t first_code;
    bool condition_waits; /* the previous instruction has left one */
    bool too_deep;
    const fbsi_row *latest_function;
    uint8_t saved_nodes[FBSI_TR_COUNT / 8];
    uint8_t source_count;
    uint8_t target_count;

    /* Areas, zones and loops. */
    uint8_t lone_ends;
    uint8_t zones_begun[2][FBSI_ZONE_COUNT / 8]; /* MC, SKP */
    uint8_t zones_ended[2][FBSI_ZONE_COUNT / 8];
    uint32_t loop_depth;
    fbs_position loops[FBSI_MAX_LOOPS];

    /* Steps. */
    fbs_position process; /* its initial step; line 0 outside a process */
    uint8_t entered[FBS_S_COUNT / 8];
    uint8_t defined[FBS_S_COUNT / 8];
} fbsi_checker;

void fbsi_check_instruction(fbsi_checker *checker, fbs_item *item);

/* At the bottom of a program area: reports what is still open. */
void fbsi_check_area_end(fbsi_checker *checker);

/* The parts of the checker. Those that return bool say whether all was well. */
bool fbsi_check_operands(fbsi_checker *checker, const fbs_item *item, const fbsi_row *row);
bool fbsi_check_bit(fbsi_checker *checker, const fbs_item *item, uint32_t accepts, bool written);
void fbsi_check_flow(fbsi_checker *checker, const fbs_item *item, bool operands_are_sound);
void fbsi_check_loops_closed(fbsi_checker *checker);
void fbsi_check_step(fbsi_checker *checker, const fbs_item *item);
void fbsi_check_process_closed(fbsi_checker *checker);

#endif
