/*
 * Loaded code: what the loader writes and the engine runs.
 *
 * The rung stack is gone by now. Every bit that an op reads or writes, relay or temporary, is a
 * byte of the machine, named by its offset.
 */
#ifndef FBSI_CODE_H
#define FBSI_CODE_H

#include <fbs/program.h>

#include "machine/system.h"
#include "program/rung.h"

/* The addresses of fbsi_system.slots. */
enum {
    FBSI_SLOT_ZERO = offsetof(fbs_machine, opaque) + offsetof(fbsi_system, slots), /* a word of 0 */
    FBSI_SLOT_FO = FBSI_SLOT_ZERO + 2,
    FBSI_SLOT_TR = FBSI_SLOT_FO + FBS_MAX_OUTPUTS,
    FBSI_SLOT_TEMPORARY = FBSI_SLOT_TR + FBSI_TR_COUNT,
    FBSI_TEMPORARY_COUNT = FBSI_SLOT_ZERO + FBSI_SLOT_COUNT - FBSI_SLOT_TEMPORARY
};

/* A bit's address, with FBSI_INVERTED added for its opposite. */
typedef uint16_t fbsi_bit_ref;
enum {
    FBSI_INVERTED = 0x8000,
    FBSI_FALSE = FBSI_SLOT_ZERO,
    FBSI_TRUE = FBSI_FALSE | FBSI_INVERTED
};

/* The word at an address, plus a constant. A constant alone has the address FBSI_SLOT_ZERO. */
typedef struct fbsi_word_ref {
    uint16_t address;
    int16_t constant;
} fbsi_word_ref;

typedef enum fbsi_op_kind {
    FBSI_OP_LOGIC,
    FBSI_OP_WATCHED_COIL,
    FBSI_OP_WATCHED_LATCH,
    FBSI_OP_EDGE_CONTACT,
    FBSI_OP_NODE_EDGE,
    FBSI_OP_TIMER,
    FBSI_OP_COUNTER,
    FBSI_OP_MOVE,
    FBSI_OP_SUM,
    FBSI_OP_COMPARE,
    FBSI_OP_FUNCTION,
    FBSI_OP_STEP,
    FBSI_OP_WHEN,
    FBSI_OP_PROBE,
    FBSI_OP_POLL,
    FBSI_OP_FLOW
} fbsi_op_kind;

/* Every op starts so, and its size is a multiple of 4. */
typedef struct fbsi_op {
    uint8_t kind;
    uint8_t size;
} fbsi_op;

enum {
    FBSI_LOGIC_INPUTS = 4,
    FBSI_UNWATCHED = 0x7FFF,
    FBSI_AS_COIL = 0x8000
};

/* out = table[inputs]: any logic of four bits. SET and RST have their own bit as an input. */
typedef struct fbsi_logic_op {
    fbsi_op op;
    uint16_t table;
    uint16_t inputs[FBSI_LOGIC_INPUTS];
    uint16_t out;
    uint16_t watch; /* the number of out's watch or FBSI_UNWATCHED, and FBSI_AS_COIL if it is one */
} fbsi_logic_op;

/* A TU or TD contact, or the node instruction. */
typedef struct fbsi_edge_op {
    fbsi_op op;
    fbsi_bit_ref bit;
    uint16_t out;
    bool falling;
    uint32_t state; /* the offset of the bit's watch, or of the node's memory */
} fbsi_edge_op;

/* T, or C0~C199. Both leave FO0 in its slot. */
typedef struct fbsi_count_op {
    fbsi_op op;
    fbsi_bit_ref input;
    uint16_t number;
    union {
        uint16_t tick_ms;
        fbsi_bit_ref clear;
    };
    fbsi_word_ref preset;
    uint32_t state;
} fbsi_count_op;

/* MOVE: if input, out = a. SUM: if input, out = a + b * factor. COMPARE: out = a relates to b. */
typedef struct fbsi_word_op {
    fbsi_op op;
    fbsi_bit_ref input;
    fbsi_word_ref a;
    fbsi_word_ref b;
    uint16_t out;
    union {
        int16_t factor;
        uint16_t relation;
    };
} fbsi_word_op;

/* fbsi_function_op.shortcuts */
enum {
    FBSI_RUNS_ON_EN = 1, /* nothing happens without EN, or its edge */
    /* No operand has anything left to check, and each has its fbsi_spec_use() in `reserved`. */
    FBSI_BOUND = 2
};

/* Any row of the table. A text follows the operands. */
typedef struct fbsi_function_op {
    fbsi_op op;
    uint8_t row;
    uint8_t control;
    fbsi_bit_ref inputs[FBS_MAX_INPUTS];
    uint8_t shortcuts;
    uint8_t input_count;
    uint8_t output_count; /* how many are wanted, from outputs_at on */
    uint8_t outputs_at;   /* a slot, counted from FBSI_SLOT_ZERO */
    uint16_t watch;       /* as in fbsi_logic_op */
    uint16_t watched_bit; /* FBSI_SLOT_ZERO if there is none */
    uint32_t state;
    uint32_t line;
    fbs_operand operands[];
} fbsi_function_op;

/* STP: runs the block up to `end` as its relay says. WHEN: goes to `end` unless the bit is 1. */
typedef struct fbsi_block_op {
    fbsi_op op;
    fbsi_bit_ref bit;
    uint32_t end;
    uint32_t state;
} fbsi_block_op;

typedef struct fbsi_probe_op {
    fbsi_op op;
    fbsi_bit_ref powered;
    fbsi_bit_ref closed;
    uint32_t instruction;
} fbsi_probe_op;

/*
 * Every jump lands just after a POLL or a FLOW op, and both end in their instruction's number. So
 * the engine can count instructions by subtraction, only where it jumps.
 */
typedef struct fbsi_poll_op {
    fbsi_op op;
    uint32_t instruction;
} fbsi_poll_op;

typedef struct fbsi_flow_op {
    fbsi_op op;
    uint16_t code;
    fbsi_bit_ref input;
    bool keeps_rung; /* a CALL with more of its network to come */
    fbs_operand operand;
    /* JMP, CALL, SKP: where to go. FOR: past its NEXT. NEXT, BREAK: past their FOR. */
    uint32_t target;
    uint32_t line;
    uint32_t instruction;
} fbsi_flow_op;

/* The edge flag of a bit that some TU or TD contact reads. The state begins with these. */
typedef struct fbsi_watch {
    uint32_t raised_by; /* 0 if it is not raised; else the op that is to lower it, or as below */
    uint8_t seen;       /* the bit after the previous scan, to notice the host's writes */
} fbsi_watch;
enum {
    FBSI_BY_COIL = 1,
    FBSI_BY_HOST = 2
}; /* no op has these offsets */

typedef struct fbsi_rom_word {
    uint16_t number;
    int16_t value;
} fbsi_rom_word;

/* The code begins with this. The offsets are from there, but for those into the state. */
typedef struct fbsi_code {
    uint32_t routines; /* uint32_t[FBS_INTERRUPT_COUNT], each an op or 0; 0 if there are none */
    uint32_t rom;      /* fbsi_rom_word[rom_count]: the data for R5000 up */
    uint32_t watched;  /* uint16_t[watch_count], ascending, so that the inputs come first */
    uint32_t steps;    /* uint16_t[step_count] */
    uint32_t ops;
    uint32_t saved_rungs; /* in the state: the slots at each call level */
    uint32_t probes;      /* in the state: uint8_t[probe_count] */
    uint32_t rom_count;
    uint32_t probe_count;
    uint16_t watch_count;
    uint16_t watched_input_count;
    uint16_t step_count;
    bool uses_counters;
} fbsi_code;

/* What lies in fbs_program.opaque. */
typedef struct fbsi_program {
    const fbsi_code *code;
    uint8_t *state;
    uint32_t start_count;  /* of the machine, when the state was last reset */
    uint16_t time_base_ms; /* since that start, modulo a multiple of every time base */
    bool host_has_raised;  /* an edge flag, since the previous scan */
} fbsi_program;

_Static_assert(sizeof(fbsi_program) <= sizeof(((fbs_program *)0)->opaque), "room for a program");

static inline fbsi_program *fbsi_program_of(fbs_program *program)
{
    return (fbsi_program *)(void *)program->opaque.bytes;
}

static inline const void *fbsi_in_code(const fbsi_code *code, uint32_t offset)
{
    return (const uint8_t *)code + offset;
}

/* Puts a program's state, and the machine's read-only registers, as they are after a start. */
void fbsi_reset_program(fbs_machine *plc, fbs_program *program);

#endif
