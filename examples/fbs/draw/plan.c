/* Looking ahead through a network, so that the layout can place each instruction as it comes. */
#include "ladder.h"
#include "symbol.h"

enum {
    TR_COUNT = 40,
    TOO_WIDE = 10000 /* for any page; it keeps sums of widths from overflowing */
};

static role role_of_function(const op *at)
{
    fbs_info info;
    if (fbs_describe(at->instruction.code, &info) == FBS_OK && info.is_contact) {
        return ROLE_SERIES;
    }
    return at->input_count == 0 ? ROLE_ALONE : ROLE_BOX;
}

static role role_of(const op *ops, size_t i)
{
    bool on_tr = ops[i].instruction.operands[0].area == FBS_AREA_TR;
    switch (ops[i].instruction.code) {
    case FBS_CODE_ORG:
    case FBS_CODE_STP:
    case FBS_CODE_LD:
        return on_tr ? ROLE_FETCH : ROLE_PUSH;
    case FBS_CODE_FROM:
        return i > 0 && ops[i - 1].instruction.code == FBS_CODE_FROM ? ROLE_SERIES : ROLE_PUSH;
    case FBS_CODE_FO:
        return ROLE_OUTPUT;
    case FBS_CODE_AND:
        return ROLE_SERIES;
    case FBS_CODE_NOT:
    case FBS_CODE_TU:
    case FBS_CODE_TD:
        return ROLE_NODE;
    case FBS_CODE_OR:
        return ROLE_PARALLEL;
    case FBS_CODE_ANDLD:
        return ROLE_ANDLD;
    case FBS_CODE_ORLD:
        return ROLE_ORLD;
    case FBS_CODE_OUT:
    case FBS_CODE_OUT_NOT:
    case FBS_CODE_OUT_L:
    case FBS_CODE_SET:
    case FBS_CODE_RST:
    case FBS_CODE_TO:
        return on_tr ? ROLE_SAVE : ROLE_COIL;
    case FBS_CODE_MAIN_END:
        return ROLE_DIVIDER;
    default:
        return role_of_function(&ops[i]);
    }
}

/* Ties each LD TR to its OUT TR, and each FO to its function. No network begins with those. */
static bool link_sources(op *ops, size_t count)
{
    uint32_t saves[TR_COUNT] = {0};
    uint32_t function = 0;
    for (uint32_t i = 0; i < count; i++) {
        op *at = &ops[i];
        uint32_t number = (uint32_t)at->instruction.operands[0].number;
        if ((at->role == ROLE_SAVE || at->role == ROLE_FETCH) && number >= TR_COUNT) {
            return false;
        }
        if (at->role == ROLE_SAVE) {
            saves[number] = i;
        } else if (at->role == ROLE_BOX) {
            function = i;
        } else if (at->role == ROLE_FETCH) {
            if (saves[number] == 0) {
                return false;
            }
            at->source = saves[number];
            ops[at->source].last_fetch = i;
        } else if (at->role == ROLE_OUTPUT) {
            if (function == 0 || number >= FBS_MAX_OUTPUTS) {
                return false;
            }
            at->source = function;
            ops[function].used_outputs |= (uint8_t)(1U << number);
        }
    }
    return true;
}

/* The code that has made one value on the stack. */
typedef struct block {
    uint32_t first;
    uint32_t earliest_source; /* of its LD TRs */
    uint32_t last_fetch;      /* of its OUT TRs */
    int width;
    bool is_passive; /* it only passes on what it is fed, as contacts do */
} block;

typedef struct planner {
    op *ops;
    block stack[LADDER_MAX_DEPTH];
    size_t depth;
    uint32_t last_load; /* the latest coil or box */
} planner;

static void push(planner *self, uint32_t i)
{
    const op *at = &self->ops[i];
    bool is_fetch = at->role == ROLE_FETCH;
    self->stack[self->depth++] = (block){
        .first = i,
        .earliest_source = is_fetch ? at->source : i,
        .width = is_fetch ? self->ops[at->source].block_width : at->width,
        .is_passive = at->role != ROLE_OUTPUT,
    };
}

static block pop(planner *self)
{
    block top = self->stack[--self->depth];
    self->ops[top.first].fate = self->last_load > top.first ? FATE_LATER : FATE_BESIDE;
    return top;
}

/*
 * A block may be drawn after the value that ANDLD joins it to only if nothing else sees the
 * difference: no coil, box or later LD TR taps it, and nothing feeds it from outside.
 */
static void join(planner *self, uint32_t i)
{
    block second = pop(self);
    block *first = &self->stack[self->depth - 1];
    op *start = &self->ops[second.first];
    first->is_passive = first->is_passive && second.is_passive;
    if (self->ops[i].role == ROLE_ORLD) {
        first->width = larger(first->width, second.width);
    } else if (start->fate == FATE_BESIDE && second.is_passive && second.last_fetch < i &&
               second.earliest_source >= second.first) {
        start->fate = FATE_AFTER;
        start->block_width = second.width;
        first->width += second.width + JOINT_WIDTH;
    } else {
        start->fate = FATE_LATER;
        first->is_passive = false;
    }
    if (second.earliest_source < first->earliest_source) {
        first->earliest_source = second.earliest_source;
    }
    if (second.last_fetch > first->last_fetch) {
        first->last_fetch = second.last_fetch;
    }
}

static void extend(planner *self, uint32_t i)
{
    op *at = &self->ops[i];
    block *top = &self->stack[self->depth - 1];
    if (at->role == ROLE_SAVE) {
        at->block_width = top->width += 2 * JOINT_WIDTH; /* it may need a name or an arrow */
        top->last_fetch = at->last_fetch > top->last_fetch ? at->last_fetch : top->last_fetch;
    } else if (at->role == ROLE_PARALLEL) {
        top->width = larger(top->width, at->width);
    } else {
        top->width += at->width;
        top->is_passive = top->is_passive && at->role != ROLE_NODE;
    }
}

static bool follow(planner *self, uint32_t i)
{
    const op *at = &self->ops[i];
    bool joins = at->role == ROLE_ANDLD || at->role == ROLE_ORLD;
    if (at->role == ROLE_ALONE || at->role == ROLE_DIVIDER) {
        return i == 0;
    }
    if (at->role <= ROLE_OUTPUT) {
        if (self->depth == LADDER_MAX_DEPTH || (i > 0 && self->depth == 0)) {
            return false;
        }
        push(self, i);
    } else if (self->depth < (joins ? 2U : at->role == ROLE_BOX ? at->input_count : 1U)) {
        return false;
    } else if (joins) {
        join(self, i);
    } else if (at->role == ROLE_COIL || at->role == ROLE_BOX) {
        for (unsigned input = 1; input < at->input_count; input++) {
            pop(self);
        }
        self->last_load = i;
    } else {
        extend(self, i);
    }
    block *top = &self->stack[self->depth - 1];
    top->width = smaller(top->width, TOO_WIDE);
    return true;
}

/* Finds the coils and boxes that end their rows, and so can stand at the right rail. */
static void find_room(const ladder *self, op *ops, size_t count)
{
    int for_outputs = self->cell; /* of the function before this point */
    int for_value = 1;            /* of what follows on the top value; 0 if it has contacts */
    for (size_t i = count; i-- > 0;) {
        op *at = &ops[i];
        if (at->role == ROLE_COIL || at->role == ROLE_BOX) {
            int room = at->width + (at->role == ROLE_BOX ? JOINT_WIDTH + for_outputs : 0);
            at->room = room < TOO_WIDE ? room : 0;
            at->shared_room = for_value > 0 && at->room > 0 ? larger(for_value, room) : 0;
            for_value = at->input_count > 1 ? 0 : at->shared_room;
            for_outputs = at->role == ROLE_BOX ? self->cell : for_outputs;
            continue;
        }
        if (at->role == ROLE_OUTPUT) {
            for_outputs = for_value > 0 ? larger(for_outputs, for_value) : TOO_WIDE;
        }
        for_value = at->role <= ROLE_OUTPUT && at->fate == FATE_APART;
    }
}

bool ladder_plan(const ladder *self, op *ops, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        ops[i].role = (uint8_t)role_of(ops, i);
    }
    if (!link_sources(ops, count)) {
        return false;
    }
    planner plan;
    plan.ops = ops;
    plan.depth = 0;
    plan.last_load = 0;
    for (uint32_t i = 0; i < count; i++) {
        ops[i].width = ops[i].role == ROLE_BOX ? box_width(self, &ops[i])
                                               : symbol_of(self, &ops[i].instruction).width;
        if (!follow(&plan, i)) {
            return false;
        }
    }
    find_room(self, ops, count);
    return true;
}
