/* The parts of the engine, and what they share while ops run. */
#ifndef FBSI_ENGINE_H
#define FBSI_ENGINE_H

#include "fun/flow.h"
#include "program/code.h"

enum {
    FBSI_NO_PRIORITY = UINT8_MAX
};

typedef struct fbsi_engine {
    fbs_machine *plc;
    const fbsi_code *code;
    uint8_t *state;
    uint32_t spent;     /* instructions run, up to the latest jump */
    uint32_t landed_at; /* the number of the instruction that that jump led to */
    uint32_t last_look; /* `spent` when the watchdog's clock was last read */
    uint8_t priorities[FBSI_MAX_LEVELS + 1]; /* of the routine that each level belongs to */

    fbs_flow flow;
} fbsi_engine;

static inline const void *fbsi_op_at(const fbsi_engine *engine, uint32_t offset)
{
    return fbsi_in_code(engine->code, offset);
}

static inline uint32_t fbsi_offset_of(const fbsi_engine *engine, const void *op)
{
    return (uint32_t)((const uint8_t *)op - (const uint8_t *)engine->code);
}

static inline unsigned fbsi_read_bit(const uint8_t *bytes, fbsi_bit_ref bit)
{
    return bytes[bit & (FBSI_INVERTED - 1)] ^ (unsigned)bit / FBSI_INVERTED;
}

/* Keeps a bit's edge flag, if it has one, after `op` has had its chance to write it. */
static inline void fbsi_note_write(const fbsi_engine *engine, const void *op, unsigned watch,
                                   bool changed)
{
    if ((watch & FBSI_UNWATCHED) != FBSI_UNWATCHED) {
        fbsi_watch *flag = (fbsi_watch *)(void *)engine->state + (watch & FBSI_UNWATCHED);
        uint32_t writer = (watch & FBSI_AS_COIL) != 0 ? FBSI_BY_COIL : fbsi_offset_of(engine, op);
        if (changed || writer == FBSI_BY_COIL || flag->raised_by == writer) {
            flag->raised_by = changed ? writer : 0;
        }
    }
}

/* `control` is its inputs, or how it is switched off. Returns false if the PLC has stopped. */
bool fbsi_reach_function(const fbsi_engine *engine, const fbsi_function_op *op, unsigned control);

/* Runs ops from `op` until the program or the routine ends, or the PLC stops. */
void fbsi_run_ops(fbsi_engine *engine, const void *op);

/* The following return the op to go on with, or NULL if there is none. */

/* Goes through a zone or a block that is switched off, up to its MCE or the op at `end`. */
const void *fbsi_run_switched_off(fbsi_engine *engine, const void *op, unsigned how, uint32_t end);

const void *fbsi_run_function(const fbsi_engine *engine, const fbsi_function_op *op);
const void *fbsi_run_flow(fbsi_engine *engine, const fbsi_flow_op *op);

/* Enters the most urgent routine that may run now; it returns to `resume`, or to nowhere for 0. */
const void *fbsi_serve_pending(fbsi_engine *engine, uint32_t resume);

/* Enters the routine of `source`, which the program has. */
const void *fbsi_enter_routine(fbsi_engine *engine, unsigned source, uint32_t resume);

/* The op at which the routine of `source` starts, or 0. */
static inline uint32_t fbsi_routine_of(const fbsi_code *code, unsigned source)
{
    return code->routines != 0 ? ((const uint32_t *)fbsi_in_code(code, code->routines))[source] : 0;
}

/* Adds the instructions up to number `instruction` to those spent. */
static inline void fbsi_spend(fbsi_engine *engine, uint32_t instruction)
{
    uint32_t run = instruction - engine->landed_at;
    engine->spent = run < UINT32_MAX - engine->spent ? engine->spent + run : UINT32_MAX;
    engine->landed_at = instruction;
}

#endif
