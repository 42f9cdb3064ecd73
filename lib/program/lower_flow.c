/* Lowering: flow instructions and step ladders. */
#include "program/lower.h"

static uint32_t innermost_body(const fbsi_lowerer *lowerer)
{
    return lowerer->loop_bodies[lowerer->loop_depth - 1];
}

/* A label's target is noted while the code is measured, and is known when it is written. */
static uint32_t target_of(const fbsi_lowerer *lowerer, const fbs_instruction *instruction)
{
    const fbsi_label *label;
    switch (instruction->code) {
    case FBSI_FUN_SKP:
    case FBSI_FUN_JMP:
    case FBSI_FUN_CALL:
        label = fbsi_find_label(lowerer->labels, instruction);
        return label != NULL ? label->target : 0;
    case FBSI_FUN_NEXT:
    case FBSI_FUN_BREAK:
        return innermost_body(lowerer);
    default:
        return 0;
    }
}

static void mark_label(fbsi_lowerer *lowerer, const fbs_instruction *instruction)
{
    fbsi_label *label = fbsi_find_label(lowerer->labels, instruction);
    fbs_interrupt source;
    if (label != NULL) {
        label->target = lowerer->out.code_size;
    }
    if (fbs_parse_interrupt(instruction->text, &source) == FBS_OK) {
        fbsi_point_here(&lowerer->out, lowerer->header.routines + source * sizeof(uint32_t));
    }
}

/* Notes what the place after this instruction means. */
static void mark_place(fbsi_lowerer *lowerer, const fbs_instruction *instruction)
{
    switch (instruction->code) {
    case FBSI_FUN_MC:
        lowerer->open_zones++;
        break;
    case FBSI_FUN_MCE:
        lowerer->open_zones--;
        break;
    case FBSI_FUN_SKPE:
    case FBSI_FUN_LBL:
        mark_label(lowerer, instruction);
        break;
    case FBSI_FUN_FOR:
        lowerer->loop_bodies[lowerer->loop_depth++] = lowerer->out.code_size;
        break;
    case FBSI_FUN_NEXT:
        fbsi_point_here(&lowerer->out, innermost_body(lowerer) - sizeof(fbsi_flow_op) +
                                           offsetof(fbsi_flow_op, target));
        lowerer->loop_depth--;
        break;
    default:
        break;
    }
}

void fbsi_lower_flow(fbsi_lowerer *lowerer, const fbs_item *item)
{
    const fbs_instruction *instruction = &item->instruction;
    fbsi_flow_op op = {
        .op = FBSI_OP(FLOW, op),
        .code = instruction->code,
        .input = FBSI_TRUE,
        .keeps_rung = instruction->code == FBSI_FUN_CALL && !lowerer->is_last,
        .operand = instruction->operands[0],
        .target = target_of(lowerer, instruction),
        .line = item->position.line,
        .instruction = lowerer->instruction,
    };
    fbsi_lower_probe(lowerer, FBSI_FALSE);
    if (op.keeps_rung) {
        fbsi_protect(&lowerer->logic, 0, FBSI_BIT_COUNT);
    }
    if (item->input_count > 0) {
        fbsi_push_condition(lowerer, instruction);
        op.input = fbsi_as_bit(&lowerer->logic, 0);
        lowerer->logic.depth--;
    }
    (void)fbsi_emit(&lowerer->out, &op, sizeof op);
    mark_place(lowerer, instruction);
}

static bool any_is_watched(const fbsi_lowerer *lowerer, const uint16_t *steps, unsigned count)
{
    for (unsigned i = 0; i < count; i++) {
        if (fbsi_watch_of(lowerer, steps[i]) != FBSI_UNWATCHED) {
            return true;
        }
    }
    return false;
}

/* Pushes whether this run of TOs fires: its rung value, unless an earlier run has fired. */
static void push_firing(fbsi_lowerer *lowerer)
{
    fbsi_logic *logic = &lowerer->logic;
    uint16_t taken = logic->held;
    fbsi_duplicate(logic);
    if (taken != 0) {
        fbsi_push(logic, (fbsi_bit_ref)(taken | FBSI_INVERTED));
        fbsi_and(logic);
    }
    fbsi_settle(logic);
    if (!lowerer->is_last) {
        fbsi_duplicate(logic);
        fbsi_push(logic, taken != 0 ? taken : (fbsi_bit_ref)FBSI_FALSE);
        fbsi_or(logic);
        logic->held = fbsi_free_slot(logic);
        fbsi_pop_into(logic, logic->held, FBSI_UNWATCHED);
    }
}

static void latch_steps(fbsi_lowerer *lowerer, fbsi_bit_ref fires, const uint16_t *steps,
                        unsigned count, bool value)
{
    for (unsigned i = 0; i < count; i++) {
        fbsi_push(&lowerer->logic, fires);
        fbsi_lower_latch(lowerer, steps[i], value);
    }
}

/* Starts ops that are skipped unless a bit is 1. Returns where, for end_skip(). */
static uint32_t begin_skip(fbsi_lowerer *lowerer, fbsi_bit_ref bit)
{
    const fbsi_block_op op = {.op = FBSI_OP(WHEN, op), .bit = bit};
    return fbsi_emit(&lowerer->out, &op, sizeof op);
}

static void end_skip(const fbsi_lowerer *lowerer, uint32_t at)
{
    if (at != 0) {
        fbsi_point_here(&lowerer->out, at + offsetof(fbsi_block_op, end));
    }
}

static void lower_transition(fbsi_lowerer *lowerer)
{
    fbsi_logic *logic = &lowerer->logic;
    /* An edge flag is lowered by the op that raised it, which must then always run. */
    bool skips = lowerer->optimizes &&
                 !any_is_watched(lowerer, lowerer->sources, lowerer->source_count) &&
                 !any_is_watched(lowerer, lowerer->targets, lowerer->target_count);
    /* Most steps are idle, and then one look at the source is enough. */
    bool skips_early = skips && lowerer->is_last && lowerer->source_count > 0 &&
                       fbsi_requires(logic, lowerer->sources[0]);
    uint32_t skip = skips_early ? begin_skip(lowerer, lowerer->sources[0]) : 0;

    fbsi_before_writing(lowerer, offsetof(fbs_machine, s), offsetof(fbs_machine, s) + FBS_S_COUNT);
    push_firing(lowerer);
    fbsi_bit_ref fires = fbsi_as_bit(logic, 0);
    if (skips && !skips_early) {
        fbsi_prepare_to_skip(logic);
        skip = begin_skip(lowerer, fires);
    }
    latch_steps(lowerer, fires, lowerer->sources, lowerer->source_count, false);
    latch_steps(lowerer, fires, lowerer->targets, lowerer->target_count, true);
    end_skip(lowerer, skip);
    logic->depth--;
    lowerer->target_count = 0;
}

static void lower_stp(fbsi_lowerer *lowerer, uint16_t step)
{
    fbsi_block_op op = {FBSI_OP(STEP, op), step, 0,
                        fbsi_reserve_state(&lowerer->out, sizeof(bool))};
    lowerer->open_block = fbsi_emit(&lowerer->out, &op, sizeof op);
    lowerer->sources[lowerer->source_count++] = step;
    fbsi_push(&lowerer->logic, FBSI_TRUE);
    fbsi_lower_probe(lowerer, FBSI_TRUE);
}

static void lower_from(fbsi_lowerer *lowerer, uint16_t step)
{
    lowerer->sources[lowerer->source_count++] = step;
    fbsi_push(&lowerer->logic, step);
    if (lowerer->previous_code == FBS_CODE_FROM) {
        fbsi_join_contact(lowerer, true);
    } else {
        fbsi_lower_probe(lowerer, step);
    }
}

void fbsi_lower_step(fbsi_lowerer *lowerer, const fbs_item *item)
{
    uint16_t step = (uint16_t)fbsi_address_of(FBS_AREA_S, item->instruction.operands[0].number);
    switch (item->instruction.code) {
    case FBS_CODE_STP:
        lower_stp(lowerer, step);
        break;
    case FBS_CODE_FROM:
        lower_from(lowerer, step);
        break;
    case FBS_CODE_TO:
        fbsi_lower_probe(lowerer, FBSI_FALSE);
        lowerer->targets[lowerer->target_count++] = step;
        if (lowerer->following != FBS_CODE_TO) {
            lower_transition(lowerer);
        }
        break;
    default:
        fbsi_lower_probe(lowerer, FBSI_FALSE);
    }
}
