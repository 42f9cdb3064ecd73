/* The interpreter. */
#include <fbs/scan.h>

#include "engine/engine.h"
#include "fun/basic.h"
#include "fun/ladder.h"
#include "program/survey.h"

static inline int32_t read_word(const uint8_t *bytes, fbsi_word_ref word)
{
    return *(const int16_t *)(const void *)(bytes + word.address) + word.constant;
}

static inline int16_t *word_at(uint8_t *bytes, unsigned address)
{
    return (int16_t *)(void *)(bytes + address);
}

static inline bool evaluate(const uint8_t *bytes, const fbsi_logic_op *op)
{
    unsigned row = bytes[op->inputs[0]] + 2U * bytes[op->inputs[1]] +
                   4U * (bytes[op->inputs[2]] + 2U * bytes[op->inputs[3]]);
    return ((unsigned)op->table >> row & 1U) != 0;
}

/* Writes a bit, and returns whether that changed it. */
static inline bool write_bit(fbs_machine *plc, unsigned address, bool value, bool forcing)
{
    uint8_t *bit = fbsi_bytes(plc) + address;
    if (forcing && fbsi_bit_is_disabled(plc, address)) {
        return false;
    }
    bool changed = *bit != value;
    *bit = value;
    return changed;
}

static inline void run_node_edge(uint8_t *bytes, uint8_t *state, const fbsi_edge_op *op)
{
    unsigned value = fbsi_read_bit(bytes, op->bit);
    unsigned previous = state[op->state];
    state[op->state] = (uint8_t)value;
    bytes[op->out] = (uint8_t)((value ^ previous) & (value ^ op->falling));
}

static inline void run_timer(fbs_machine *plc, uint8_t *state, const fbsi_count_op *op,
                             bool enabled)
{
    fbsi_timer *timer = (fbsi_timer *)(void *)(state + op->state);
    bool starting = !timer->memory.previous;
    timer->memory.previous = enabled;
    fbsi_bytes(plc)[FBSI_SLOT_FO] =
        fbsi_run_timer(plc, timer, op->number, op->tick_ms, enabled, starting,
                       read_word(fbsi_bytes(plc), op->preset));
}

static inline void run_counter(fbs_machine *plc, uint8_t *state, const fbsi_count_op *op)
{
    uint8_t *bytes = fbsi_bytes(plc);
    fbsi_memory *memory = (fbsi_memory *)(void *)(state + op->state);
    bool pulse = fbsi_read_bit(bytes, op->input) != 0;
    int32_t value = plc->c_value[op->number];
    bytes[FBSI_SLOT_FO] = fbsi_run_counter(plc, op->number, pulse && !memory->previous,
                                           fbsi_read_bit(bytes, op->clear) != 0, &value,
                                           read_word(bytes, op->preset));
    memory->previous = pulse;
    plc->c_value[op->number] = (int16_t)value;
}

static inline const void *run_step(fbsi_engine *engine, const uint8_t *bytes,
                                   const fbsi_block_op *op)
{
    uint8_t *was_on = engine->state + op->state;
    if (bytes[op->bit] != 0) {
        *was_on = true;
        return op + 1;
    }
    if (*was_on == 0) {
        return fbsi_op_at(engine, op->end);
    }
    *was_on = false;
    return fbsi_run_switched_off(engine, op + 1, FBS_STEP_OFF, op->end);
}

static void run_probe(const fbsi_engine *engine, const uint8_t *bytes, const fbsi_probe_op *op)
{
    /* A contact has two probes: first whether it is closed, then the rung value after it. */
    uint8_t *probe = engine->state + engine->code->probes + op->instruction;
    unsigned closed = op->closed == FBSI_FALSE
                          ? *probe & (unsigned)FBS_PROBE_CLOSED
                          : fbsi_read_bit(bytes, op->closed) * FBS_PROBE_CLOSED;
    *probe = (uint8_t)(FBS_PROBE_REACHED | fbsi_read_bit(bytes, op->powered) * FBS_PROBE_POWERED |
                       closed);
}

static const void *run_poll(fbsi_engine *engine, const fbsi_poll_op *op)
{
    fbsi_spend(engine, op->instruction);
    return fbsi_serve_pending(engine, fbsi_offset_of(engine, op + 1));
}

void fbsi_run_ops(fbsi_engine *engine, const void *op)
{
    fbs_machine *plc = engine->plc;
    uint8_t *bytes = fbsi_bytes(plc);
    uint8_t *state = engine->state;
    const bool forcing = fbsi_system_of(plc)->disabled_count != 0;
    for (;;) {
        const fbsi_logic_op *logic = op;
        const fbsi_edge_op *edge = op;
        const fbsi_count_op *count = op;
        const fbsi_word_op *word = op;
        const fbsi_block_op *block = op;
        switch (((const fbsi_op *)op)->kind) {
        case FBSI_OP_LOGIC:
            if (forcing) {
                (void)write_bit(plc, logic->out, evaluate(bytes, logic), true);
                op = logic + 1;
                continue;
            }
            do {
                bytes[logic->out] = evaluate(bytes, logic);
                logic++;
            } while (((const fbsi_op *)logic)->kind == FBSI_OP_LOGIC);
            op = logic;
            continue;
        case FBSI_OP_WATCHED_COIL:
            ((fbsi_watch *)(void *)state)[logic->watch - FBSI_AS_COIL].raised_by =
                write_bit(plc, logic->out, evaluate(bytes, logic), forcing);
            op = logic + 1;
            continue;
        case FBSI_OP_WATCHED_LATCH:
            fbsi_note_write(engine, op, logic->watch,
                            write_bit(plc, logic->out, evaluate(bytes, logic), forcing));
            op = logic + 1;
            continue;
        case FBSI_OP_EDGE_CONTACT:
            bytes[edge->out] = ((const fbsi_watch *)(void *)(state + edge->state))->raised_by != 0
                                   ? bytes[edge->bit] ^ edge->falling
                                   : 0;
            op = edge + 1;
            continue;
        case FBSI_OP_NODE_EDGE:
            run_node_edge(bytes, state, edge);
            op = edge + 1;
            continue;
        case FBSI_OP_TIMER:
            run_timer(plc, state, count, fbsi_read_bit(bytes, count->input) != 0);
            op = count + 1;
            continue;
        case FBSI_OP_COUNTER:
            run_counter(plc, state, count);
            op = count + 1;
            continue;
        case FBSI_OP_MOVE:
            if (fbsi_read_bit(bytes, word->input) != 0) {
                *word_at(bytes, word->out) = fbsi_word((uint32_t)read_word(bytes, word->a));
            }
            op = word + 1;
            continue;
        case FBSI_OP_SUM:
            if (fbsi_read_bit(bytes, word->input) != 0) {
                int32_t sum = read_word(bytes, word->a) + read_word(bytes, word->b) * word->factor;
                (void)fbsi_store_word_sum(word_at(bytes, word->out), sum);
            }
            op = word + 1;
            continue;
        case FBSI_OP_COMPARE:
            bytes[word->out] = (fbsi_compare(read_word(bytes, word->a), read_word(bytes, word->b)) &
                                word->relation) != 0;
            op = word + 1;
            continue;
        case FBSI_OP_WHEN:
            op = bytes[block->bit] != 0 ? block + 1 : fbsi_op_at(engine, block->end);
            continue;
        case FBSI_OP_PROBE:
            run_probe(engine, bytes, op);
            op = (const fbsi_probe_op *)op + 1;
            continue;
        case FBSI_OP_FUNCTION:
            op = fbsi_run_function(engine, op);
            break;
        case FBSI_OP_STEP:
            op = run_step(engine, bytes, block);
            break;
        case FBSI_OP_POLL:
            op = fbsi_run_state_of(plc)->any_pending ? run_poll(engine, op)
                                                     : (const fbsi_poll_op *)op + 1;
            break;
        default:
            op = fbsi_run_flow(engine, op);
        }
        if (op == NULL) {
            return;
        }
    }
}

static void switch_off_logic(const fbsi_engine *engine, const fbsi_logic_op *op)
{
    bool value = (op->watch & FBSI_AS_COIL) == 0 && fbsi_bytes(engine->plc)[op->out] != 0;
    fbsi_note_write(engine, op, op->watch, write_bit(engine->plc, op->out, value, true));
}

const void *fbsi_run_switched_off(fbsi_engine *engine, const void *op, unsigned how, uint32_t end)
{
    fbs_machine *plc = engine->plc;
    while (how == FBS_ZONE_OFF ? engine->flow.zone_off : op != fbsi_op_at(engine, end)) {
        const fbsi_flow_op *flow = op;
        switch (((const fbsi_op *)op)->kind) {
        case FBSI_OP_LOGIC:
        case FBSI_OP_WATCHED_COIL:
        case FBSI_OP_WATCHED_LATCH:
            switch_off_logic(engine, op);
            break;
        case FBSI_OP_NODE_EDGE:
            if (plc->m[FBSI_M_REARM_EDGES]) {
                engine->state[((const fbsi_edge_op *)op)->state] = false;
            }
            break;
        case FBSI_OP_TIMER:
            run_timer(plc, engine->state, op, false);
            break;
        case FBSI_OP_FUNCTION:
            if (!fbsi_reach_function(engine, op, how)) {
                return NULL;
            }
            break;
        case FBSI_OP_FLOW:
            if (flow->code == FBSI_FUN_MCE) {
                (void)fbs_fun1_mce(plc, &engine->flow, (unsigned)flow->operand.number);
            }
            break;
        default:
            break;
        }
        op = (const uint8_t *)op + ((const fbsi_op *)op)->size;
    }
    return op;
}
