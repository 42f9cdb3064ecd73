/* The first reading of a program: what must be known before any of it is checked or lowered. */
#ifndef FBSI_SURVEY_H
#define FBSI_SURVEY_H

#include <fbs/reader.h>

#include "fun/flow.h"
#include "machine/system.h"

/* The FUN numbers that the loader and the engine know by name. */
enum {
    FBSI_FUN_MC = 0,
    FBSI_FUN_MCE = 1,
    FBSI_FUN_SKP = 2,
    FBSI_FUN_SKPE = 3,
    FBSI_FUN_DIFU = 4,
    FBSI_FUN_DIFD = 5,
    FBSI_FUN_MOV = 8,
    FBSI_FUN_TOGG = 10,
    FBSI_FUN_ADD = 11,
    FBSI_FUN_SUB = 12,
    FBSI_FUN_INC = 15,
    FBSI_FUN_DEC = 16,
    FBSI_FUN_BREAK = 22,
    FBSI_FUN_LBL = 65,
    FBSI_FUN_JMP = 66,
    FBSI_FUN_CALL = 67,
    FBSI_FUN_RTS = 68,
    FBSI_FUN_RTI = 69,
    FBSI_FUN_FOR = 70,
    FBSI_FUN_NEXT = 71,
    FBSI_FUN_DSW = 78,
    FBSI_FUN_PLSO = 81,
    FBSI_FUN_ASCWR = 94,
    FBSI_FUN_RAMP = 95,
    FBSI_FUN_EN = 145,
    FBSI_FUN_DIS = 146,
    FBSI_FUN_MBUS = 150,
    FBSI_FUN_CLINK = 151
};

typedef struct fbsi_source {
    const void *bytes;
    size_t size;
    const fbs_config *config; /* before the program's own settings */
} fbsi_source;

typedef struct fbsi_survey {
    fbs_config config;
    uint32_t instruction_count;
    uint32_t label_count; /* SKPE too */
    uint32_t rom_count;
    uint32_t needs;
    uint32_t ports;
    bool has_routines;
    bool has_calls;
    bool uses_counters;
    uint8_t zone_ends[2][2][FBSI_ZONE_COUNT / 8]; /* [MC or SKP][main or subroutine area] */
    uint8_t latched_y[FBS_Y_COUNT / 8];
    uint8_t steps[FBS_S_COUNT / 8];
    uint8_t watched[FBSI_BITMAP_SIZE];
    uint16_t watches_before[FBSI_BITMAP_SIZE / 8 + 1]; /* each run of 64 addresses, and in all */
} fbsi_survey;

void fbsi_survey_source(fbsi_survey *survey, const fbsi_source *source);

/* How many watched bits have a lower address: the number of this one's watch, if it has one. */
unsigned fbsi_watches_before(const fbsi_survey *survey, unsigned address);

/* TU and TD of a write-prohibited relay are always open. */
bool fbsi_is_dead_edge(const fbsi_survey *survey, fbs_operand bit);

static inline bool fbsi_is_time_base(fbs_interrupt source)
{
    return source >= FBS_INTERRUPT_1MS && source <= FBS_INTERRUPT_100MS;
}

#endif
