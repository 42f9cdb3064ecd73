/* Lowering: the instructions of the table, and the fast paths for the commonest of them. */
#include "fun/basic.h"
#include "fun/ladder.h"
#include "program/lower.h"

/* The bit whose edge flag an instruction keeps, or FBSI_SLOT_ZERO. */
static unsigned own_bit(const fbs_instruction *instruction)
{
    fbs_operand first = instruction->operands[0];
    switch (instruction->code) {
    case FBS_CODE_TIMER:
        return fbsi_address_of(FBS_AREA_T, first.number);
    case FBS_CODE_COUNTER:
        return fbsi_address_of(FBS_AREA_C, first.number);
    case FBS_CODE_SET:
    case FBS_CODE_RST:
    case FBSI_FUN_DIFU:
    case FBSI_FUN_DIFD:
    case FBSI_FUN_TOGG:
        return fbsi_is_bit(first.area) ? fbsi_address_of(first.area, first.number) : FBSI_SLOT_ZERO;
    default:
        return FBSI_SLOT_ZERO;
    }
}

static bool counts(const fbs_instruction *instruction)
{
    return instruction->code == FBS_CODE_TIMER || instruction->code == FBS_CODE_COUNTER;
}

/* Whether it can change a relay: through an operand, through M1969, or as the system does. */
static bool may_write_bits(const fbs_instruction *instruction, const fbsi_row *row)
{
    bool writes = (row->traits & FBSI_SYSTEM) != 0 || row->needs != 0;
    for (unsigned i = 0; i < row->operand_count; i++) {
        fbs_operand operand = instruction->operands[i];
        writes |= (row->operands[i].traits & FBSI_WRITTEN) != 0 &&
                  (operand.area < FBS_AREA_R || fbsi_is_indexed(operand));
    }
    return writes;
}

/* Whether an FO can still read this function's outputs. */
static bool outputs_are_wanted(const fbsi_lowerer *lowerer)
{
    const fbsi_row *next = fbsi_find_row(lowerer->following);
    return !lowerer->is_last && (next == NULL || !fbsi_takes_over_outputs(next));
}

/* Whether an operand can be read with no check at all when the instruction runs. */
static bool can_bind(const fbsi_lowerer *lowerer, const fbs_instruction *instruction,
                     const fbsi_spec *spec, unsigned i)
{
    fbs_operand operand = instruction->operands[i];
    if (operand.area < FBS_AREA_X) {
        return spec->type != FBS_TYPE_TEXT && spec->range != FBSI_RANGE_SECONDS;
    }
    if (fbsi_is_indexed(operand) || (spec->traits & (FBSI_LAZY | FBSI_BOUNDED)) != 0) {
        return false;
    }
    /* If the length is a register, that operand is bounded and so not bound. */
    fbs_location at = {operand.number, 0, operand.area,
                       (uint8_t)fbsi_spec_use(spec, operand.area, instruction->dword)};
    return fbsi_check_run(&lowerer->survey->config, at, 0,
                          (uint32_t)fbs_operand_extent(instruction, i)) == FBS_OK;
}

static uint8_t shortcuts_for(const fbsi_lowerer *lowerer, const fbs_instruction *instruction,
                             const fbsi_row *row)
{
    bool runs_on_en = (row->traits & (FBSI_EVERY_SCAN | FBSI_LAST_INPUT_RUNS)) == 0;
    bool bound = row->state_size == 0 && (row->traits & FBSI_WIDENS) == 0;
    for (unsigned i = 0; i < row->operand_count; i++) {
        runs_on_en = runs_on_en && (row->operands[i].traits & FBSI_CLEARED) == 0;
        bound = bound && can_bind(lowerer, instruction, &row->operands[i], i);
    }
    return lowerer->optimizes && runs_on_en ? (uint8_t)(FBSI_RUNS_ON_EN | (bound ? FBSI_BOUND : 0))
                                            : 0;
}

static void write_function(fbsi_lowerer *lowerer, const fbs_item *item, const fbsi_row *row,
                           fbsi_function_op *op)
{
    const fbs_instruction *instruction = &item->instruction;
    size_t operands_size = row->operand_count * sizeof(fbs_operand);
    bool has_text = row->operand_count > 0 && row->operands[0].type == FBS_TYPE_TEXT;
    size_t text_size = has_text ? sizeof instruction->text : 0;
    op->op = (fbsi_op){FBSI_OP_FUNCTION, (uint8_t)(sizeof *op + operands_size + text_size)};
    op->row = (uint8_t)fbsi_row_number(row->code);
    op->control = (uint8_t)(fbsi_form_of(instruction) | FBSI_VETTED);
    op->input_count = item->input_count;
    op->watched_bit = (uint16_t)own_bit(instruction);
    op->watch = (uint16_t)(fbsi_watch_of(lowerer, op->watched_bit) |
                           (counts(instruction) ? FBSI_AS_COIL : 0));
    op->shortcuts = shortcuts_for(lowerer, instruction, row);
    op->state = fbsi_reserve_state(&lowerer->out, fbsi_state_size(row));
    op->line = item->position.line;
    (void)fbsi_emit(&lowerer->out, op, sizeof *op);
    for (unsigned i = 0; i < row->operand_count; i++) {
        fbs_operand operand = instruction->operands[i];
        operand.reserved =
            (uint8_t)fbsi_spec_use(&row->operands[i], operand.area, instruction->dword);
        (void)fbsi_emit(&lowerer->out, &operand, sizeof operand);
    }
    (void)fbsi_emit(&lowerer->out, instruction->text, text_size);
}

static void lower_any(fbsi_lowerer *lowerer, const fbs_item *item, const fbsi_row *row)
{
    fbsi_function_op op = {.outputs_at = FBSI_SLOT_FO - FBSI_SLOT_ZERO};
    if (may_write_bits(&item->instruction, row)) {
        fbsi_before_writing(lowerer, 0, FBSI_BIT_COUNT);
    }
    if (outputs_are_wanted(lowerer)) {
        op.output_count = (uint8_t)fbsi_output_count(row);
        fbsi_protect(&lowerer->logic, FBSI_SLOT_FO, FBSI_SLOT_FO + (unsigned)op.output_count);
    }
    for (unsigned n = 0; n < item->input_count; n++) {
        op.inputs[n] = fbsi_as_bit(&lowerer->logic, item->input_count - 1U - n);
    }
    write_function(lowerer, item, row, &op);
}

/* A 16-bit operand that an op can reach by its address, or hold. */
static bool refer_to_word(fbs_operand operand, fbsi_word_ref *word)
{
    if (operand.area == FBS_AREA_K) {
        *word = (fbsi_word_ref){FBSI_SLOT_ZERO, fbsi_word((uint32_t)operand.number)};
        return true;
    }
    if (operand.area < FBS_AREA_RT || operand.area > FBS_AREA_D || fbsi_is_indexed(operand)) {
        return false;
    }
    *word = (fbsi_word_ref){(uint16_t)fbsi_address_of(operand.area, operand.number), 0};
    return true;
}

/* Whether a fast path may take this instruction; if so, `words` are its operands. */
static bool has_plain_words(const fbsi_lowerer *lowerer, const fbs_instruction *instruction,
                            const fbsi_row *row, fbsi_word_ref *words, size_t capacity)
{
    bool plain = lowerer->optimizes && row->operand_count <= capacity &&
                 !fbsi_runs_as_dword(row, instruction->dword, instruction->operands);
    for (unsigned i = 0; plain && i < row->operand_count; i++) {
        plain = refer_to_word(instruction->operands[i], &words[i]);
    }
    return plain;
}

static void lower_comparison(fbsi_lowerer *lowerer, const fbs_item *item, const fbsi_row *row)
{
    fbsi_logic *logic = &lowerer->logic;
    fbsi_word_ref words[2];
    uint16_t slot;
    if (has_plain_words(lowerer, &item->instruction, row, words, 2)) {
        slot = fbsi_free_slot(logic);
        fbsi_word_op op = {FBSI_OP(COMPARE, op), FBSI_TRUE, words[0], words[1], slot, {0}};
        op.relation = (uint16_t)fbsi_relation(row->code);
        (void)fbsi_emit(&lowerer->out, &op, sizeof op);
    } else {
        /* A bad index is a fault only where power reaches the comparison. */
        const fbs_operand *operands = item->instruction.operands;
        bool can_fail = fbsi_is_indexed(operands[0]) || fbsi_is_indexed(operands[1]);
        fbsi_function_op op = {.output_count = 1};
        op.inputs[0] = can_fail ? fbsi_as_bit(logic, 0) : (fbsi_bit_ref)FBSI_TRUE;
        slot = fbsi_free_slot(logic);
        op.outputs_at = (uint8_t)(slot - FBSI_SLOT_ZERO);
        write_function(lowerer, item, row, &op);
    }
    fbsi_push(logic, slot);
    fbsi_join_contact(lowerer, true);
}

static bool lower_count(fbsi_lowerer *lowerer, const fbs_instruction *instruction,
                        fbsi_word_ref preset)
{
    fbsi_logic *logic = &lowerer->logic;
    unsigned contact = own_bit(instruction);
    bool is_timer = instruction->code == FBS_CODE_TIMER;
    bool can_be_off = lowerer->open_zones > 0 || lowerer->open_block != 0;
    if (fbsi_watch_of(lowerer, contact) != FBSI_UNWATCHED || (!is_timer && can_be_off)) {
        return false;
    }
    fbsi_before_writing(lowerer, contact, contact + 1);
    fbsi_before_writing(lowerer, FBSI_SLOT_FO, FBSI_SLOT_FO + 1);
    fbsi_count_op op = {.op = FBSI_OP(TIMER, op), .preset = preset};
    op.number = (uint16_t)instruction->operands[0].number;
    op.input = fbsi_as_bit(logic, is_timer ? 0 : 1);
    if (is_timer) {
        op.tick_ms = (uint16_t)fbs_timer_base(&lowerer->survey->config, op.number);
    } else {
        op.op.kind = FBSI_OP_COUNTER;
        op.clear = fbsi_as_bit(logic, 0);
    }
    op.state =
        fbsi_reserve_state(&lowerer->out, is_timer ? sizeof(fbsi_timer) : sizeof(fbsi_memory));
    (void)fbsi_emit(&lowerer->out, &op, sizeof op);
    return true;
}

/* Fills in the op for a move, a sum, an increment or a decrement. */
static bool choose_word_op(unsigned code, const fbsi_word_ref *words, fbsi_word_op *op)
{
    *op = (fbsi_word_op){.op = FBSI_OP(MOVE, *op), .a = words[0]};
    switch (code) {
    case FBSI_FUN_MOV:
        op->out = words[1].address;
        return true;
    case FBSI_FUN_INC:
    case FBSI_FUN_DEC:
        op->a.constant = code == FBSI_FUN_INC ? 1 : -1;
        op->out = words[0].address;
        return true;
    case FBSI_FUN_ADD:
    case FBSI_FUN_SUB:
        op->op.kind = FBSI_OP_SUM;
        op->b = words[1];
        op->factor = code == FBSI_FUN_ADD ? 1 : -1;
        op->out = words[2].address;
        return true;
    default:
        return false;
    }
}

/* These leave only input 0 on the stack if they succeed. */
static bool lower_words(fbsi_lowerer *lowerer, const fbs_item *item, const fbsi_row *row)
{
    const fbs_instruction *instruction = &item->instruction;
    fbsi_logic *logic = &lowerer->logic;
    fbsi_word_ref words[3] = {0};
    fbsi_word_op op;
    if (!has_plain_words(lowerer, instruction, row, words, 3)) {
        return false;
    }
    if (counts(instruction)) {
        bool lowered = lower_count(lowerer, instruction, words[1]);
        logic->depth -= lowered ? item->input_count - 1U : 0;
        return lowered;
    }
    if (!choose_word_op(row->code, words, &op) ||
        (fbsi_output_count(row) > 0 && outputs_are_wanted(lowerer)) ||
        (item->input_count == 2 && fbsi_as_bit(logic, 0) != FBSI_FALSE)) {
        return false;
    }
    logic->depth -= item->input_count - 1U;
    (void)fbsi_as_bit(logic, 0); /* once, for every function that follows on this rung value */
    fbsi_push_condition(lowerer, instruction);
    op.input = fbsi_as_bit(logic, 0);
    logic->depth--;
    (void)fbsi_emit(&lowerer->out, &op, sizeof op);
    return true;
}

static bool lower_set_or_reset(fbsi_lowerer *lowerer, const fbs_instruction *instruction)
{
    unsigned bit = own_bit(instruction);
    bool latches = instruction->code == FBS_CODE_SET || instruction->code == FBS_CODE_RST;
    if (!lowerer->optimizes || !latches || bit == FBSI_SLOT_ZERO) {
        return false;
    }
    fbsi_before_writing(lowerer, bit, bit + 1);
    fbsi_push_condition(lowerer, instruction);
    fbsi_lower_latch(lowerer, bit, instruction->code == FBS_CODE_SET);
    return true;
}

void fbsi_lower_function(fbsi_lowerer *lowerer, const fbs_item *item, const fbsi_row *row)
{
    if ((row->traits & FBSI_CONTACT) != 0) {
        lower_comparison(lowerer, item, row);
        return;
    }
    if (!lower_set_or_reset(lowerer, &item->instruction) && !lower_words(lowerer, item, row)) {
        lower_any(lowerer, item, row);
        lowerer->logic.depth -= item->input_count - 1U;
    }
    fbsi_lower_probe(lowerer, FBSI_FALSE);
}
