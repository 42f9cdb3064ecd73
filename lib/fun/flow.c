/* Zones, jumps, calls and loops. */
#include "fun/flow.h"

#include "fun/row.h"

static fbs_result outcome(fbs_status status)
{
    return (fbs_result){.status = status};
}

static fbs_result flow_error(fbs_machine *plc, fbs_status reason)
{
    (void)fbsi_halt(plc, reason);
    return outcome(reason);
}

static fbsi_level *innermost(fbs_flow *flow)
{
    return &fbsi_flow_of(flow)->levels[fbsi_flow_of(flow)->depth];
}

fbs_result fbs_fun0_mc(fbs_machine *plc, fbs_flow *flow, bool en, unsigned n)
{
    (void)plc;
    if (n >= FBSI_ZONE_COUNT) {
        return outcome(FBS_ERR_RANGE);
    }
    if (!en && !flow->zone_off) {
        flow->zone_off = true;
        fbsi_flow_of(flow)->zone = (uint8_t)n;
    }
    return outcome(FBS_OK);
}

fbs_result fbs_fun1_mce(fbs_machine *plc, fbs_flow *flow, unsigned n)
{
    (void)plc;
    if (n == fbsi_flow_of(flow)->zone) {
        flow->zone_off = false;
    }
    return outcome(n < FBSI_ZONE_COUNT ? FBS_OK : FBS_ERR_RANGE);
}

fbs_result fbs_fun66_jmp(fbs_machine *plc, fbs_flow *flow, uint32_t label)
{
    (void)plc;
    flow->next = label;
    return outcome(FBS_OK);
}

fbs_result fbs_fun2_skp(fbs_machine *plc, fbs_flow *flow, uint32_t skpe)
{
    return fbs_fun66_jmp(plc, flow, skpe);
}

fbs_result fbs_fun65_lbl(fbs_machine *plc, fbs_flow *flow)
{
    return fbs_fun66_jmp(plc, flow, flow->next);
}

fbs_result fbs_fun3_skpe(fbs_machine *plc, fbs_flow *flow)
{
    return fbs_fun65_lbl(plc, flow);
}

static fbs_result enter(fbs_machine *plc, fbs_flow *flow, uint32_t label, bool is_interrupt)
{
    if (fbsi_flow_of(flow)->depth == FBSI_MAX_LEVELS) {
        return flow_error(plc, FBS_ERR_CALL_DEPTH);
    }
    fbsi_flow_of(flow)->depth++;
    fbsi_level *level = innermost(flow);
    level->return_to = flow->next;
    level->loop_count = 0;
    level->is_interrupt = is_interrupt;
    return fbs_fun66_jmp(plc, flow, label);
}

static fbs_result leave(fbs_machine *plc, fbs_flow *flow, bool is_interrupt)
{
    const fbsi_level *level = innermost(flow);
    if (fbsi_flow_of(flow)->depth == 0 || level->is_interrupt != is_interrupt) {
        return flow_error(plc, FBS_ERR_RETURN);
    }
    if (level->loop_count != 0) {
        return flow_error(plc, FBS_ERR_LOOP);
    }
    fbsi_flow_of(flow)->depth--;
    return fbs_fun66_jmp(plc, flow, level->return_to);
}

fbs_result fbs_fun67_call(fbs_machine *plc, fbs_flow *flow, uint32_t label)
{
    return enter(plc, flow, label, false);
}

fbs_result fbs_flow_interrupt(fbs_machine *plc, fbs_flow *flow, uint32_t label)
{
    return enter(plc, flow, label, true);
}

fbs_result fbs_fun68_rts(fbs_machine *plc, fbs_flow *flow)
{
    return leave(plc, flow, false);
}

fbs_result fbs_fun69_rti(fbs_machine *plc, fbs_flow *flow)
{
    return leave(plc, flow, true);
}

fbs_result fbs_flow_end(fbs_machine *plc, fbs_flow *flow)
{
    if (fbsi_flow_of(flow)->depth != 0) {
        return flow_error(plc, FBS_ERR_RETURN);
    }
    return innermost(flow)->loop_count != 0 ? flow_error(plc, FBS_ERR_LOOP) : outcome(FBS_OK);
}

fbs_result fbs_fun70_for(fbs_machine *plc, fbs_flow *flow, fbs_operand n)
{
    const fbsi_spec *spec = &fbsi_row_70.operands[0];
    fbsi_level *level = innermost(flow);
    fbs_status status = fbsi_vet(&plc->config, spec, n, false);
    if (status != FBS_OK) {
        return outcome(status);
    }
    if (level->loop_count == FBSI_MAX_LOOPS) {
        return flow_error(plc, FBS_ERR_LOOP);
    }
    int32_t passes = fbsi_load(plc, fbsi_locate(plc, n, 0), 0);
    level->bodies[level->loop_count] = flow->next;
    level->passes[level->loop_count] = (uint16_t)(passes >= 1 && passes <= spec->max ? passes : 1);
    level->loop_count++;
    return outcome(FBS_OK);
}

/* How many open loops there are from the one at `body` inwards; 0 if that one is not open. */
static unsigned loops_from(const fbsi_level *level, uint32_t body)
{
    for (unsigned count = 1; count <= level->loop_count; count++) {
        if (level->bodies[level->loop_count - count] == body) {
            return count;
        }
    }
    return 0;
}

fbs_result fbs_fun71_next(fbs_machine *plc, fbs_flow *flow, uint32_t body)
{
    fbsi_level *level = innermost(flow);
    unsigned open = loops_from(level, body);
    if (open > 1) {
        return flow_error(plc, FBS_ERR_LOOP);
    }
    if (open == 1 && --level->passes[level->loop_count - 1] > 0) {
        return fbs_fun66_jmp(plc, flow, body);
    }
    level->loop_count = (uint8_t)(level->loop_count - open);
    return outcome(FBS_OK);
}

fbs_result fbs_fun22_break(fbs_machine *plc, fbs_flow *flow, uint32_t body, uint32_t after)
{
    fbsi_level *level = innermost(flow);
    unsigned open = loops_from(level, body);
    if (open > 1) {
        return flow_error(plc, FBS_ERR_LOOP);
    }
    level->loop_count = (uint8_t)(level->loop_count - open);
    return fbs_fun66_jmp(plc, flow, after);
}
