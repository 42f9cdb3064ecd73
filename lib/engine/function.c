/* The op that runs any row of the instruction table. */
#include "engine/engine.h"
#include "fun/run.h"

static inline void begin_run(fbsi_run *run, const fbsi_engine *engine, const fbsi_function_op *op,
                             unsigned control)
{
    run->plc = engine->plc;
    run->row = fbsi_rows[op->row];
    run->operands = op->operands;
    run->state = engine->state + op->state;
    run->text = (const char *)(op->operands + run->row->operand_count);
    run->control = op->control | control;
}

/* Returns false if the PLC has stopped. */
static bool end_run(const fbsi_run *run, const fbsi_function_op *op)
{
    if (run->status == FBS_OK) {
        return true;
    }
    fbsi_report_fault(run->plc, run->status, run->row->code, op->line);
    return fbs_run_status(run->plc) == FBS_OK;
}

bool fbsi_reach_function(const fbsi_engine *engine, const fbsi_function_op *op, unsigned control)
{
    const uint8_t *bit = fbsi_bytes(engine->plc) + op->watched_bit;
    uint8_t before = *bit;
    fbsi_run run;
    begin_run(&run, engine, op, control);
    (void)fbsi_reach(&run);
    /* A counter in a zone that is off does not run, and so is no coil. */
    if ((control & FBS_ZONE_OFF) == 0 || run.row->code != FBS_CODE_COUNTER) {
        fbsi_note_write(engine, op, op->watch, *bit != before);
    }
    return end_run(&run, op);
}

/* An execution of an instruction whose operands the loader has bound. */
static inline bool execute_bound(const fbsi_engine *engine, const fbsi_function_op *op,
                                 unsigned inputs)
{
    fbsi_run run;
    begin_run(&run, engine, op, inputs);
    run.status = FBS_OK;
    run.dword = (op->control & FBSI_FORM_DWORD) != 0;
    for (unsigned i = 0; i < run.row->operand_count; i++) {
        const fbs_operand *operand = &op->operands[i];
        fbs_location at = {operand->number, 0, operand->area, operand->reserved};
        run.at[i] = at;
        run.value[i] = fbsi_load_first(run.plc, at);
    }
    ((fbsi_memory *)run.state)->outputs = fbsi_outputs_of(run.row, fbsi_run_kernel(&run));
    return end_run(&run, op);
}

const void *fbsi_run_function(const fbsi_engine *engine, const fbsi_function_op *op)
{
    uint8_t *bytes = fbsi_bytes(engine->plc);
    fbsi_memory *memory = (fbsi_memory *)(void *)(engine->state + op->state);
    bool enabled = fbsi_read_bit(bytes, op->inputs[0]) != 0;
    if (op->shortcuts != 0 && !fbsi_is_triggered(op->control, enabled, memory->previous)) {
        memory->previous = enabled;
        fbsi_rest(engine->plc, fbsi_rows[op->row], memory);
    } else {
        unsigned inputs = enabled;
        for (unsigned n = 1; n < op->input_count; n++) {
            inputs |= fbsi_read_bit(bytes, op->inputs[n]) << n;
        }
        bool bound = (op->shortcuts & FBSI_BOUND) != 0;
        memory->previous |= bound;
        if (!(bound ? execute_bound(engine, op, inputs)
                    : fbsi_reach_function(engine, op, inputs))) {
            return NULL;
        }
    }
    for (unsigned n = 0; n < op->output_count; n++) {
        bytes[FBSI_SLOT_ZERO + op->outputs_at + n] = (unsigned)memory->outputs >> n & 1U;
    }
    return (const uint8_t *)op + op->op.size;
}
