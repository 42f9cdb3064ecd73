/* Lowering: the layout of the code, and the sequential instructions. */
#include "program/lower.h"

unsigned fbsi_watch_of(const fbsi_lowerer *lowerer, unsigned address)
{
    bool watched = address < FBSI_BIT_COUNT && fbsi_test_bit(lowerer->survey->watched, address);
    return watched ? fbsi_watches_before(lowerer->survey, address) : FBSI_UNWATCHED;
}

/* Lists the addresses of the bits that are marked. Returns how many there are. */
static uint16_t list_bits(fbsi_emitter *out, const uint8_t *bitmap, size_t size, size_t base)
{
    uint16_t count = 0;
    for (unsigned byte = 0; byte < size; byte++) {
        for (unsigned bit = 0; bitmap[byte] >> bit != 0; bit++) {
            if (fbsi_test_bit(bitmap, 8 * byte + bit)) {
                uint16_t address = (uint16_t)(base + (size_t)byte * 8 + bit);
                (void)fbsi_emit(out, &address, sizeof address);
                count++;
            }
        }
    }
    return count;
}

void fbsi_begin_lowering(fbsi_lowerer *lowerer)
{
    const fbsi_survey *survey = lowerer->survey;
    fbsi_code *header = &lowerer->header;
    fbsi_emitter *out = &lowerer->out;
    lowerer->logic.out = out;

    out->code_size = sizeof *header;
    header->routines = survey->has_routines ? out->code_size : 0;
    for (unsigned i = 0; survey->has_routines && i < FBS_INTERRUPT_COUNT; i++) {
        const uint32_t none = 0;
        (void)fbsi_emit(out, &none, sizeof none);
    }
    header->rom = out->code_size;
    header->rom_count = survey->rom_count;
    out->code_size += survey->rom_count * (uint32_t)sizeof(fbsi_rom_word);
    header->watched = out->code_size;
    header->watch_count = list_bits(out, survey->watched, sizeof survey->watched, 0);
    header->watched_input_count = (uint16_t)fbsi_watches_before(survey, FBS_X_COUNT);
    header->steps = out->code_size;
    header->step_count =
        list_bits(out, survey->steps, sizeof survey->steps, offsetof(fbs_machine, s));
    out->code_size += out->code_size % 4;
    header->ops = out->code_size;
    header->uses_counters = survey->uses_counters;

    (void)fbsi_reserve_state(out, header->watch_count * sizeof(fbsi_watch));
    header->saved_rungs =
        fbsi_reserve_state(out, survey->has_calls ? FBSI_MAX_LEVELS * FBSI_SLOT_COUNT : 0);
    header->probe_count = lowerer->monitors ? survey->instruction_count : 0;
    header->probes = fbsi_reserve_state(out, header->probe_count);
    fbsi_write_at(out, 0, header, sizeof *header);
}

void fbsi_lower_data(fbsi_lowerer *lowerer, const fbs_item *item)
{
    if (item->element.area == FBS_AREA_R && item->element.number >= FBSI_R_ROR) {
        const fbsi_rom_word word = {(uint16_t)item->element.number, item->value};
        fbsi_write_at(&lowerer->out, lowerer->header.rom + lowerer->rom_count++ * sizeof word,
                      &word, sizeof word);
    }
}

void fbsi_before_writing(fbsi_lowerer *lowerer, unsigned first, unsigned end)
{
    if (!lowerer->is_last) {
        fbsi_protect(&lowerer->logic, first, end);
    }
}

void fbsi_lower_probe(fbsi_lowerer *lowerer, fbsi_bit_ref closed)
{
    fbsi_logic *logic = &lowerer->logic;
    if (lowerer->monitors) {
        fbsi_bit_ref powered = logic->depth > 0 ? fbsi_as_bit(logic, 0) : (fbsi_bit_ref)FBSI_TRUE;
        fbsi_probe_op op = {FBSI_OP(PROBE, op), powered, closed, lowerer->instruction};
        (void)fbsi_emit(&lowerer->out, &op, sizeof op);
    }
}

static void lower_node_edge(fbsi_lowerer *lowerer, bool falling)
{
    fbsi_logic *logic = &lowerer->logic;
    fbsi_edge_op op = {
        .op = FBSI_OP(NODE_EDGE, op), .bit = fbsi_as_bit(logic, 0), .falling = falling};
    logic->depth--;
    op.out = fbsi_free_slot(logic);
    op.state = fbsi_reserve_state(&lowerer->out, sizeof(bool));
    (void)fbsi_emit(&lowerer->out, &op, sizeof op);
    fbsi_push(logic, op.out);
}

void fbsi_push_condition(fbsi_lowerer *lowerer, const fbs_instruction *instruction)
{
    fbsi_duplicate(&lowerer->logic);
    if (instruction->pulse) {
        lower_node_edge(lowerer, false);
    }
}

static void push_edge_contact(fbsi_lowerer *lowerer, unsigned address, bool falling)
{
    fbsi_edge_op op = {
        .op = FBSI_OP(EDGE_CONTACT, op),
        .bit = (fbsi_bit_ref)address,
        .out = fbsi_free_slot(&lowerer->logic),
        .falling = falling,
        .state = fbsi_watch_of(lowerer, address) * (uint32_t)sizeof(fbsi_watch),
    };
    (void)fbsi_emit(&lowerer->out, &op, sizeof op);
    fbsi_push(&lowerer->logic, op.out);
}

static unsigned address_of(fbs_operand bit)
{
    return bit.area == FBS_AREA_TR ? FBSI_SLOT_TR + (unsigned)bit.number
                                   : fbsi_address_of(bit.area, bit.number);
}

static void push_contact(fbsi_lowerer *lowerer, const fbs_instruction *instruction)
{
    fbs_operand bit = instruction->operands[0];
    unsigned contact = instruction->contact;
    bool is_edge = contact == FBS_CONTACT_TU || contact == FBS_CONTACT_TD;
    if (contact == FBS_CONTACT_SHORT) {
        fbsi_push(&lowerer->logic, FBSI_TRUE);
    } else if (contact == FBS_CONTACT_OPEN ||
               (is_edge && fbsi_is_dead_edge(lowerer->survey, bit))) {
        fbsi_push(&lowerer->logic, FBSI_FALSE);
    } else if (bit.area == FBS_AREA_TR) {
        fbsi_fetch_node(&lowerer->logic, (unsigned)bit.number);
    } else if (is_edge) {
        push_edge_contact(lowerer, address_of(bit), contact == FBS_CONTACT_TD);
    } else {
        unsigned inversion = contact == FBS_CONTACT_NOT ? FBSI_INVERTED : 0;
        fbsi_push(&lowerer->logic, (fbsi_bit_ref)(address_of(bit) | inversion));
    }
}

/* Without optimising, each value is worked out where its instruction stands. */
static void finish_value(fbsi_lowerer *lowerer, fbsi_bit_ref closed)
{
    if (!lowerer->optimizes) {
        fbsi_settle(&lowerer->logic);
    }
    fbsi_lower_probe(lowerer, closed);
}

static void join_blocks(fbsi_logic *logic, bool in_series)
{
    if (in_series) {
        fbsi_and(logic);
    } else {
        fbsi_or(logic);
    }
}

void fbsi_join_contact(fbsi_lowerer *lowerer, bool in_series)
{
    fbsi_logic *logic = &lowerer->logic;
    fbsi_lower_probe(lowerer, fbsi_as_bit(logic, 0));
    join_blocks(logic, in_series);
    finish_value(lowerer, FBSI_FALSE);
}

static void lower_coil(fbsi_lowerer *lowerer, const fbs_instruction *instruction)
{
    fbsi_logic *logic = &lowerer->logic;
    unsigned address = address_of(instruction->operands[0]);
    fbsi_before_writing(lowerer, address, address + 1);
    if (address >= FBSI_SLOT_TR) {
        fbsi_save_node(logic, address - FBSI_SLOT_TR, lowerer->optimizes);
    } else {
        fbsi_duplicate(logic);
        if (instruction->code == FBS_CODE_OUT_NOT) {
            fbsi_invert(logic);
        }
        fbsi_pop_into(logic, address, fbsi_watch_of(lowerer, address) | FBSI_AS_COIL);
    }
    fbsi_lower_probe(lowerer, FBSI_FALSE);
}

void fbsi_lower_latch(fbsi_lowerer *lowerer, unsigned address, bool value)
{
    if (!value) {
        fbsi_invert(&lowerer->logic);
    }
    fbsi_push(&lowerer->logic, (fbsi_bit_ref)address);
    join_blocks(&lowerer->logic, !value);
    fbsi_pop_into(&lowerer->logic, address, fbsi_watch_of(lowerer, address));
}

static void lower_sequential(fbsi_lowerer *lowerer, const fbs_instruction *instruction)
{
    fbsi_logic *logic = &lowerer->logic;
    fbsi_bit_ref closed = FBSI_FALSE;
    switch (instruction->code) {
    case FBS_CODE_ORG:
    case FBS_CODE_LD:
        push_contact(lowerer, instruction);
        closed = lowerer->monitors ? fbsi_as_bit(logic, 0) : closed;
        break;
    case FBS_CODE_AND:
    case FBS_CODE_OR:
        push_contact(lowerer, instruction);
        fbsi_join_contact(lowerer, instruction->code == FBS_CODE_AND);
        return;
    case FBS_CODE_ANDLD:
    case FBS_CODE_ORLD:
        join_blocks(logic, instruction->code == FBS_CODE_ANDLD);
        break;
    case FBS_CODE_NOT:
        fbsi_invert(logic);
        break;
    case FBS_CODE_TU:
    case FBS_CODE_TD:
        lower_node_edge(lowerer, instruction->code == FBS_CODE_TD);
        break;
    case FBS_CODE_FO:
        fbsi_push(logic, (fbsi_bit_ref)(FBSI_SLOT_FO + instruction->operands[0].number));
        break;
    default:
        lower_coil(lowerer, instruction);
        return;
    }
    finish_value(lowerer, closed);
}

static void begin_network(fbsi_lowerer *lowerer)
{
    if (lowerer->open_block != 0) {
        fbsi_point_here(&lowerer->out, lowerer->open_block + offsetof(fbsi_block_op, end));
        lowerer->open_block = 0;
    }
    fbsi_clear_logic(&lowerer->logic);
    lowerer->source_count = 0;
    if (lowerer->survey->has_routines) {
        fbsi_poll_op op = {FBSI_OP(POLL, op), lowerer->instruction};
        (void)fbsi_emit(&lowerer->out, &op, sizeof op);
    }
}

void fbsi_lower_instruction(fbsi_lowerer *lowerer, const fbs_item *item, const fbs_item *next)
{
    unsigned code = item->instruction.code;
    lowerer->line = item->position.line;
    lowerer->is_last = next == NULL || next->starts_network;
    lowerer->following = lowerer->is_last ? (uint16_t)FBS_CODE_ORG : next->instruction.code;
    if (item->starts_network) {
        begin_network(lowerer);
    }
    if (code >= FBS_CODE_ORG && code < FBS_CODE_STP) {
        lower_sequential(lowerer, &item->instruction);
    } else if (code >= FBS_CODE_STP && code <= FBS_CODE_STPEND) {
        fbsi_lower_step(lowerer, item);
    } else if (code == FBS_CODE_MAIN_END || (fbsi_find_row(code)->traits & FBSI_FLOW) != 0) {
        fbsi_lower_flow(lowerer, item);
    } else {
        fbsi_lower_function(lowerer, item, fbsi_find_row(code));
    }
    lowerer->previous_code = (uint16_t)code;
    lowerer->instruction++;
}

void fbsi_end_lowering(fbsi_lowerer *lowerer)
{
    const fbs_item end = {
        .position = {lowerer->line, 1},
        .instruction = {.code = FBS_CODE_MAIN_END},
        .starts_network = true,
    };
    lowerer->monitors = false; /* it is no instruction of the source */
    fbsi_lower_instruction(lowerer, &end, NULL);
}
