/* Jumps, calls, loops and interrupt routines, and the bound on a scan. */
#include <string.h>

#include "engine/engine.h"
#include "program/survey.h"

enum {
    INSTRUCTIONS_BETWEEN_LOOKS = 1024
};

static unsigned depth_of(fbsi_engine *engine)
{
    return fbsi_flow_of(&engine->flow)->depth;
}

static const fbsi_flow_op *flow_op_before(const fbsi_engine *engine, uint32_t offset)
{
    return (const fbsi_flow_op *)fbsi_op_at(engine, offset) - 1;
}

/* Goes to fbs_flow.next. */
static const void *land(fbsi_engine *engine)
{
    if (engine->flow.next == 0) {
        return NULL;
    }
    const uint32_t *op = fbsi_op_at(engine, engine->flow.next);
    engine->landed_at = op[-1];
    return op;
}

static fbs_status check_watchdog(fbsi_engine *engine)
{
    if (engine->spent > engine->plc->config.instruction_limit || engine->spent == UINT32_MAX) {
        return fbsi_halt(engine->plc, FBS_ERR_WATCHDOG);
    }
    if (engine->spent - engine->last_look < INSTRUCTIONS_BETWEEN_LOOKS) {
        return FBS_OK;
    }
    engine->last_look = engine->spent;
    return fbsi_check_watchdog(engine->plc);
}

static unsigned priority_of(const fbs_machine *plc, unsigned source)
{
    if (source < FBS_INTERRUPT_HSC4) {
        return source;
    }
    return FBS_INTERRUPT_X0_RISE + 2U * plc->config.counter_inputs[source - FBS_INTERRUPT_HSC4];
}

const void *fbsi_enter_routine(fbsi_engine *engine, unsigned source, uint32_t resume)
{
    engine->flow.next = resume;
    (void)fbs_flow_interrupt(engine->plc, &engine->flow, fbsi_routine_of(engine->code, source));
    engine->priorities[depth_of(engine)] = (uint8_t)priority_of(engine->plc, source);
    return land(engine);
}

/* The waiting source with the highest priority, or FBS_INTERRUPT_COUNT. Drops what cannot run. */
static unsigned most_urgent(const fbsi_engine *engine)
{
    fbsi_run_state *run = fbsi_run_state_of(engine->plc);
    unsigned best = FBS_INTERRUPT_COUNT;
    run->any_pending = false; /* first, so that a request that comes meanwhile is not lost */
    for (unsigned source = 0; source < FBS_INTERRUPT_COUNT; source++) {
        if (!run->pending[source]) {
            continue;
        }
        if (run->blocked[source] || fbsi_routine_of(engine->code, source) == 0) {
            run->pending[source] = false;
        } else if (best == FBS_INTERRUPT_COUNT ||
                   priority_of(engine->plc, source) < priority_of(engine->plc, best)) {
            best = source;
            run->any_pending = true;
        }
    }
    return best;
}

const void *fbsi_serve_pending(fbsi_engine *engine, uint32_t resume)
{
    fbsi_run_state *run = fbsi_run_state_of(engine->plc);
    unsigned source = run->any_pending ? most_urgent(engine) : FBS_INTERRUPT_COUNT;
    if (source == FBS_INTERRUPT_COUNT || depth_of(engine) == FBSI_MAX_LEVELS ||
        priority_of(engine->plc, source) >= engine->priorities[depth_of(engine)]) {
        engine->flow.next = resume;
        return land(engine);
    }
    run->pending[source] = false;
    return fbsi_enter_routine(engine, source, resume);
}

static uint8_t *saved_rung(fbsi_engine *engine, size_t depth)
{
    return engine->state + engine->code->saved_rungs + depth * FBSI_SLOT_COUNT;
}

static fbs_status call(fbsi_engine *engine, const fbsi_flow_op *op)
{
    unsigned caller = depth_of(engine);
    fbs_status status = fbs_fun67_call(engine->plc, &engine->flow, op->target).status;
    if (status == FBS_OK) {
        engine->priorities[caller + 1] = engine->priorities[caller];
        if (op->keeps_rung) {
            memcpy(saved_rung(engine, caller), fbsi_system_of(engine->plc)->slots, FBSI_SLOT_COUNT);
        }
    }
    return status;
}

static fbs_status return_from_call(fbsi_engine *engine)
{
    fbs_status status = fbs_fun68_rts(engine->plc, &engine->flow).status;
    if (status == FBS_OK && flow_op_before(engine, engine->flow.next)->keeps_rung) {
        memcpy(fbsi_system_of(engine->plc)->slots, saved_rung(engine, depth_of(engine)),
               FBSI_SLOT_COUNT);
    }
    return status;
}

/* Runs a flow instruction whose input, if it has one, is on. */
static fbs_status steer(fbsi_engine *engine, const fbsi_flow_op *op)
{
    fbs_machine *plc = engine->plc;
    fbs_flow *flow = &engine->flow;
    switch (op->code) {
    case FBSI_FUN_SKP:
    case FBSI_FUN_JMP:
        return fbs_fun66_jmp(plc, flow, op->target).status;
    case FBSI_FUN_CALL:
        return call(engine, op);
    case FBSI_FUN_RTS:
        return return_from_call(engine);
    case FBSI_FUN_RTI:
        return fbs_fun69_rti(plc, flow).status;
    case FBSI_FUN_FOR:
        return fbs_fun70_for(plc, flow, op->operand).status;
    case FBSI_FUN_NEXT:
        return fbs_fun71_next(plc, flow, op->target).status;
    case FBSI_FUN_BREAK:
        return fbs_fun22_break(plc, flow, op->target, flow_op_before(engine, op->target)->target)
            .status;
    case FBS_CODE_END:
    case FBS_CODE_MAIN_END:
        flow->next = 0;
        return fbs_flow_end(plc, flow).status;
    default:
        return FBS_OK;
    }
}

const void *fbsi_run_flow(fbsi_engine *engine, const fbsi_flow_op *op)
{
    bool input = fbsi_read_bit(fbsi_bytes(engine->plc), op->input) != 0;
    if (op->code == FBSI_FUN_MC) {
        (void)fbs_fun0_mc(engine->plc, &engine->flow, input, (unsigned)op->operand.number);
        return fbsi_run_switched_off(engine, op + 1, FBS_ZONE_OFF, 0);
    }
    if (!input) {
        return op + 1;
    }
    fbsi_spend(engine, op->instruction);
    engine->flow.next = fbsi_offset_of(engine, op + 1);
    fbs_status status = check_watchdog(engine);
    if (status == FBS_OK) {
        status = steer(engine, op);
    }
    if (status != FBS_OK) {
        fbsi_report_fault(engine->plc, status, op->code, op->line);
        return NULL;
    }
    return op->code == FBSI_FUN_RTI ? fbsi_serve_pending(engine, engine->flow.next) : land(engine);
}
