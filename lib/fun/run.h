/*
 * One execution of an instruction.
 *
 * An instruction is a row and a kernel. fbsi_execute() checks, locates and reads the operands as
 * the row describes them, so a kernel only computes, writes and returns its flags. The public
 * function, fbs_call() and the engine all come through here.
 */
#ifndef FBSI_RUN_H
#define FBSI_RUN_H

#include "fun/row.h"

/* fbsi_run.control: input n in bit n, then these, then FBS_ZONE_OFF and FBS_STEP_OFF. */
enum {
    FBSI_INPUT_MASK = 0x0F,
    FBSI_FORM_DWORD = 0x10,
    FBSI_FORM_PULSE = 0x20,
    FBSI_VETTED = 0x40,     /* the loader has put the operands through fbsi_vet() */
    FBSI_WIDTH_UNIT = 0x400 /* for fbsi_invoke() only */
};

/* What every occurrence remembers. An instruction's state struct starts with it. */
typedef struct fbsi_memory {
    bool previous;   /* input 0 */
    uint8_t outputs; /* FOn in bit n */
} fbsi_memory;

struct fbsi_run {
    /* Set by the caller. */
    fbs_machine *plc;
    const fbsi_row *row;
    const fbs_operand *operands;
    void *state; /* NULL in a direct call of an instruction that has no memory */
    const char *text;
    unsigned control;

    /* Set for the kernel. */
    fbs_status status;
    bool dword;
    bool rose; /* input 0, if there is a state */
    bool fell;
    fbs_location at[FBS_MAX_OPERANDS];
    int32_t value[FBS_MAX_OPERANDS]; /* each operand's first element, signed; a text's length */
};

/* Runs the instruction once. */
fbsi_flags fbsi_execute(fbsi_run *run);

/* The last part of that, for operands that are located, checked and read already. */
fbsi_flags fbsi_run_kernel(fbsi_run *run);

/* FOn in bit n. */
uint8_t fbsi_outputs_of(const fbsi_row *row, fbsi_flags flags);

/* A scan reaches the instruction; see fbs_call(). Its outputs are then in its fbsi_memory. */
fbsi_flags fbsi_reach(fbsi_run *run);

/* Whether EN makes an instruction run, given what it was the time before. */
static inline bool fbsi_is_triggered(unsigned control, bool enabled, bool previous)
{
    return enabled && !(previous && (control & FBSI_FORM_PULSE) != 0);
}

/* What becomes of the outputs of an instruction that is reached and does not run. */
static inline void fbsi_rest(const fbs_machine *plc, const fbsi_row *row, fbsi_memory *memory)
{
    if (plc->m[FBSI_M_DROP_OUTPUTS] || (row->traits & FBSI_CONTACT) != 0) {
        memory->outputs = 0;
    }
}

/* The body of a public function. `control` is its inputs and fbsi_form(). */
fbs_result fbsi_invoke(fbs_machine *plc, const fbsi_row *row, unsigned control, void *state,
                       const fbs_operand *operands);

#define FBSI_LIST(...) ((const fbs_operand[]){__VA_ARGS__})

static inline unsigned fbsi_inputs(bool input0, bool input1, bool input2, bool input3)
{
    return (unsigned)input0 | (unsigned)input1 << 1 | (unsigned)input2 << 2 | (unsigned)input3 << 3;
}

/* The control bits for a caller's width. An unsigned one is the U/S input, if the row has that. */
static inline unsigned fbsi_form(fbs_width width)
{
    return (unsigned)width * FBSI_WIDTH_UNIT;
}

static inline unsigned fbsi_form_of(const fbs_instruction *instruction)
{
    return (instruction->dword ? FBSI_FORM_DWORD : 0U) |
           (instruction->pulse ? FBSI_FORM_PULSE : 0U);
}

/* For kernels. `operand` is a position in the row's operands, and `element` counts from 0. */

static inline bool fbsi_input(const fbsi_run *run, unsigned input)
{
    return (run->control >> input & 1U) != 0;
}

/* 16 or 32. */
static inline unsigned fbsi_width(const fbsi_run *run)
{
    return run->dword ? 32 : 16;
}

/* An operand's value without its sign extension. */
static inline uint32_t fbsi_bits(const fbsi_run *run, unsigned operand)
{
    uint32_t bits = (uint32_t)run->value[operand];
    return (run->at[operand].opaque & FBSI_AS_DWORD) != 0 ? bits : bits & 0xFFFFU;
}

int32_t fbsi_get(const fbsi_run *run, unsigned operand, uint32_t element);

/* Stores the low bits. A blank operand takes anything. */
void fbsi_put(fbsi_run *run, unsigned operand, uint32_t element, uint32_t bits);

/* The operand's storage if it is plain words, as R and D always are; else NULL. */
int16_t *fbsi_words(fbsi_run *run, unsigned operand);

/* How many elements there are from the operand to the end of its area. */
uint32_t fbsi_room(const fbsi_run *run, unsigned operand);

/* Checks elements of a lazy operand. On false the run is refused: return without writing. */
bool fbsi_claim(fbsi_run *run, unsigned operand, uint32_t first, uint32_t count);

/* Copies claimed elements of one width, as memmove() does. */
void fbsi_move(fbsi_run *run, unsigned to, uint32_t to_first, unsigned from, uint32_t from_first,
               uint32_t count);

/* The outcome of a length out of range: ERR if the instruction has one, else a status. */
fbsi_flags fbsi_reject(fbsi_run *run);

#endif
