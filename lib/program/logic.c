#include "program/logic.h"

enum {
    ROWS = 1 << FBSI_LOGIC_INPUTS,
    FIRST_INPUT = 0xAAAA, /* the table whose value is input 0 */
    ALWAYS = 0xFFFF,
    /* Deeper values read one bit each, which bounds how many temporaries can be in use. */
    OPEN_VALUES = 4
};

_Static_assert(FBSI_MAX_DEPTH + 3 + OPEN_VALUES * (FBSI_LOGIC_INPUTS - 1) + 2 <=
                       FBSI_TEMPORARY_COUNT &&
                   FBSI_TEMPORARY_COUNT <= 64,
               "a temporary is always free");

static fbsi_value *from_top(fbsi_logic *logic, unsigned places)
{
    return &logic->stack[logic->depth - 1 - places];
}

static fbsi_value value_of(fbsi_bit_ref bit)
{
    uint16_t address = bit & (FBSI_INVERTED - 1);
    uint16_t flip = (bit & FBSI_INVERTED) != 0 ? ALWAYS : 0;
    if (address == FBSI_SLOT_ZERO) {
        return (fbsi_value){.table = flip};
    }
    return (fbsi_value){.table = FIRST_INPUT ^ flip, .count = 1, .inputs = {address}};
}

static uint64_t slot_mask(unsigned address)
{
    return address >= FBSI_SLOT_TEMPORARY ? UINT64_C(1) << (address - FBSI_SLOT_TEMPORARY) : 0;
}

uint16_t fbsi_free_slot(const fbsi_logic *logic)
{
    uint64_t used = slot_mask(logic->held);
    for (const fbsi_value *value = logic->stack; value < logic->stack + logic->depth; value++) {
        for (unsigned i = 0; i < value->count; i++) {
            used |= slot_mask(value->inputs[i]);
        }
    }
    uint16_t slot = FBSI_SLOT_TEMPORARY;
    for (; (used & 1U) != 0; used >>= 1) {
        slot++;
    }
    return slot;
}

static void write_op(fbsi_logic *logic, const fbsi_value *value, unsigned address, unsigned watch)
{
    fbsi_logic_op op = {FBSI_OP(LOGIC, op), value->table, {0}, (uint16_t)address, (uint16_t)watch};
    if ((watch & FBSI_UNWATCHED) != FBSI_UNWATCHED) {
        op.op.kind = (watch & FBSI_AS_COIL) != 0 ? FBSI_OP_WATCHED_COIL : FBSI_OP_WATCHED_LATCH;
    }
    for (unsigned i = 0; i < FBSI_LOGIC_INPUTS; i++) {
        op.inputs[i] = i < value->count ? value->inputs[i] : (uint16_t)FBSI_SLOT_ZERO;
    }
    (void)fbsi_emit(logic->out, &op, sizeof op);
}

static void settle(fbsi_logic *logic, fbsi_value *value)
{
    uint16_t slot = fbsi_free_slot(logic);
    write_op(logic, value, slot, FBSI_UNWATCHED);
    *value = value_of(slot);
}

void fbsi_settle(fbsi_logic *logic)
{
    settle(logic, from_top(logic, 0));
}

void fbsi_push(fbsi_logic *logic, fbsi_bit_ref bit)
{
    /* First, so that making room cannot take the bit for a free temporary. */
    logic->stack[logic->depth++] = value_of(bit);
    if (logic->depth > OPEN_VALUES && from_top(logic, OPEN_VALUES)->count > 1) {
        settle(logic, from_top(logic, OPEN_VALUES));
    }
}

void fbsi_duplicate(fbsi_logic *logic)
{
    fbsi_push(logic, FBSI_FALSE);
    *from_top(logic, 0) = *from_top(logic, 1);
}

void fbsi_invert(fbsi_logic *logic)
{
    from_top(logic, 0)->table ^= ALWAYS;
}

/* Gives `a` the inputs of `b` too, and restates b's table over them. False if they are too many. */
static bool share_inputs(fbsi_value *a, const fbsi_value *b, uint16_t *table)
{
    fbsi_value joined = *a;
    unsigned places[FBSI_LOGIC_INPUTS];
    for (unsigned i = 0; i < b->count; i++) {
        unsigned place = 0;
        while (place < joined.count && joined.inputs[place] != b->inputs[i]) {
            place++;
        }
        if (place == FBSI_LOGIC_INPUTS) {
            return false;
        }
        if (place == joined.count) {
            joined.inputs[joined.count++] = b->inputs[i];
        }
        places[i] = place;
    }
    *table = 0;
    for (unsigned row = 0; row < ROWS; row++) {
        unsigned own_row = 0;
        for (unsigned i = 0; i < b->count; i++) {
            own_row |= (row >> places[i] & 1U) << i;
        }
        *table |= (uint16_t)(((unsigned)b->table >> own_row & 1U) << row);
    }
    *a = joined;
    return true;
}

static void join(fbsi_logic *logic, bool in_series)
{
    fbsi_value *a = from_top(logic, 1);
    fbsi_value *b = from_top(logic, 0);
    uint16_t table;
    while (!share_inputs(a, b, &table)) {
        settle(logic, a->count >= b->count ? a : b);
    }
    a->table = in_series ? a->table & table : a->table | table;
    if (a->table == 0 || a->table == ALWAYS) {
        a->count = 0;
    }
    logic->depth--;
}

void fbsi_and(fbsi_logic *logic)
{
    join(logic, true);
}

void fbsi_or(fbsi_logic *logic)
{
    join(logic, false);
}

fbsi_bit_ref fbsi_as_bit(fbsi_logic *logic, unsigned below_top)
{
    fbsi_value *value = from_top(logic, below_top);
    if (value->count > 1) {
        settle(logic, value);
    }
    unsigned address = value->count == 0 ? (unsigned)FBSI_SLOT_ZERO : value->inputs[0];
    return (fbsi_bit_ref)(address | ((value->table & 1U) != 0 ? FBSI_INVERTED : 0U));
}

void fbsi_prepare_to_skip(fbsi_logic *logic)
{
    fbsi_push(logic, FBSI_FALSE);
    fbsi_push(logic, FBSI_FALSE);
    logic->depth -= 2;
}

static bool reads(const fbsi_value *value, unsigned first, unsigned end)
{
    for (unsigned i = 0; i < value->count; i++) {
        if (value->inputs[i] >= first && value->inputs[i] < end) {
            return true;
        }
    }
    return false;
}

void fbsi_protect(fbsi_logic *logic, unsigned first, unsigned end)
{
    for (fbsi_value *value = logic->stack; value < logic->stack + logic->depth; value++) {
        if (reads(value, first, end)) {
            settle(logic, value);
        }
    }
    for (unsigned node = 0; node < FBSI_FOLDED_NODES; node++) {
        if (logic->is_folded[node] && reads(&logic->nodes[node], first, end)) {
            write_op(logic, &logic->nodes[node], FBSI_SLOT_TR + node, FBSI_UNWATCHED);
            logic->is_folded[node] = false;
        }
    }
}

void fbsi_save_node(fbsi_logic *logic, unsigned node, bool may_fold)
{
    fbsi_value *value = from_top(logic, 0);
    bool folds = may_fold && node < FBSI_FOLDED_NODES && value->count <= 2 &&
                 !reads(value, FBSI_BIT_COUNT, FBSI_INVERTED);
    if (node < FBSI_FOLDED_NODES) {
        logic->is_folded[node] = folds;
        logic->nodes[node] = *value;
    }
    if (!folds) {
        write_op(logic, value, FBSI_SLOT_TR + node, FBSI_UNWATCHED);
        *value = value_of((fbsi_bit_ref)(FBSI_SLOT_TR + node));
    }
}

void fbsi_fetch_node(fbsi_logic *logic, unsigned node)
{
    fbsi_push(logic, (fbsi_bit_ref)(FBSI_SLOT_TR + node));
    if (node < FBSI_FOLDED_NODES && logic->is_folded[node]) {
        *from_top(logic, 0) = logic->nodes[node];
    }
}

bool fbsi_requires(fbsi_logic *logic, unsigned address)
{
    static const uint16_t rows_with_input[FBSI_LOGIC_INPUTS] = {FIRST_INPUT, 0xCCCC, 0xF0F0,
                                                                0xFF00};
    const fbsi_value *value = from_top(logic, 0);
    for (unsigned i = 0; i < value->count; i++) {
        if (value->inputs[i] == address) {
            return (value->table & ~rows_with_input[i]) == 0;
        }
    }
    return false;
}

void fbsi_clear_logic(fbsi_logic *logic)
{
    logic->depth = 0;
    logic->held = 0;
    memset(logic->is_folded, 0, sizeof logic->is_folded);
}

void fbsi_pop_into(fbsi_logic *logic, unsigned address, unsigned watch)
{
    write_op(logic, from_top(logic, 0), address, watch);
    logic->depth--;
}
