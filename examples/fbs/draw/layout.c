/* The layout runs a network's code as the PLC does, with the ends of rows in place of bits. */
#include "layout.h"

#include <stdlib.h>

#include "wiring.h"

enum {
    CONNECTOR_WIDTH = 12, /* at most */
    BREAK_WIDTH = 5,      /* as a rule */
    NODES_PER_OP = 32,    /* at most, beside one for each value on the stack */
    PATIENCE = 6          /* attempts, before every node gets a name */
};

typedef struct layout {
    wiring wires;
    layout_page page;
    lead stack[LADDER_MAX_DEPTH];
    size_t depth;
    /* The rows of this many values, from the bottom, have ended; only their taps are left. */
    size_t parked;
    int right_rail;  /* where it must be, if coils and boxes are to line up */
    uint32_t *nodes; /* for each OUT TR and each function */
} layout;

static lead *top_of(layout *self)
{
    return &self->stack[self->depth - 1];
}

/* Ends the rows of the lowest `count` values, since something is to be drawn across their way. */
static void park(layout *self, size_t count)
{
    for (; self->parked < count; self->parked++) {
        wiring_tap(&self->wires, &self->stack[self->parked], false);
    }
}

/* Gives the top `count` values rows again. */
static void resume(layout *self, size_t count, uint32_t i)
{
    size_t first = self->depth - count;
    for (size_t at = first; at < self->parked; at++) {
        self->stack[at] = wiring_row(&self->wires, self->stack[at].tap, self->stack[at].origin, i);
    }
    self->parked = self->parked < first ? self->parked : first;
}

static int right_end(const layout *self, size_t count)
{
    int x = 0;
    for (size_t at = self->depth - count; at < self->depth; at++) {
        x = larger(x, self->stack[at].x);
    }
    return x;
}

/* Ends the rows of the values below `end`, the last `count` of them at connectors. */
static void break_rows(layout *self, size_t end, size_t count)
{
    park(self, end - count);
    for (; self->parked < end; self->parked++) {
        wiring_break(&self->wires, &self->stack[self->parked]);
    }
}

/* Makes the top `count` values ready for something `width` wide, on new rows if need be. */
static void prepare(layout *self, size_t count, int width, uint32_t i)
{
    resume(self, count, i);
    const lead *top = top_of(self);
    int x = right_end(self, count);
    bool would_gain = x > self->wires.nodes[top->origin].x + CONNECTOR_WIDTH;
    if (x + width > self->page.limit && would_gain && !top->is_nested) {
        break_rows(self, self->depth, count);
        resume(self, count, i);
    }
}

static bool is_reached(const op *at)
{
    return (at->probe & FBS_PROBE_REACHED) != 0;
}

static void add_element(layout *self, lead *row, uint32_t i)
{
    const op *at = &self->wires.ops[i];
    symbol look = symbol_of(self->wires.program, &at->instruction);
    bool closed = look.kind == SHAPE_BLOCK ? op_is_powered(at)
                                           : is_reached(at) && (at->probe & FBS_PROBE_CLOSED) != 0;
    wiring_add(&self->wires, row, &look, closed, closed && (row->on || at->role == ROLE_NODE));
    row->op = i;
}

/* A row from where the top value's own first row started. */
static lead row_from_origin(layout *self, uint32_t i)
{
    uint32_t origin = self->depth > 0 ? top_of(self)->origin : RAIL;
    lead row = wiring_row(&self->wires, origin, origin, i);
    row.on = row.on && is_reached(&self->wires.ops[i]);
    return row;
}

/* Whether the block that op i begins can go on from the end of the top value. */
static bool fits_after(layout *self, uint32_t i)
{
    int width = self->wires.ops[i].block_width + BREAK_WIDTH;
    if (top_of(self)->is_nested) {
        return true;
    }
    if (self->wires.nodes[top_of(self)->origin].x + CONNECTOR_WIDTH + width > self->page.limit) {
        return false;
    }
    prepare(self, 1, width, i);
    return true;
}

static void push(layout *self, uint32_t i)
{
    const op *at = &self->wires.ops[i];
    if (at->fate >= FATE_BESIDE) {
        resume(self, 1, i);
    }
    lead row;
    bool is_nested = self->depth > 0 && top_of(self)->is_nested;
    if (at->role == ROLE_FETCH) {
        row = wiring_row(&self->wires, self->nodes[at->source], top_of(self)->origin, i);
    } else if (at->role == ROLE_OUTPUT) {
        unsigned pin = (unsigned)at->instruction.operands[0].number;
        row = wiring_output(&self->wires, self->nodes[at->source], pin, top_of(self)->origin, i);
    } else if (at->fate == FATE_AFTER && fits_after(self, i)) {
        wiring_tap(&self->wires, top_of(self), true);
        row = *top_of(self);
        row.origin = row.tap;
        is_nested = true;
    } else {
        row = row_from_origin(self, i);
    }
    row.is_nested = is_nested;
    if (at->role == ROLE_PUSH) {
        add_element(self, &row, i);
    }
    if (at->instruction.code == FBS_CODE_STP) { /* nothing in its block runs without it */
        wiring_tap(&self->wires, &row, true);
        row.origin = row.tap;
    }
    self->stack[self->depth++] = row;
}

static void and_blocks(layout *self, uint32_t i)
{
    lead *first = top_of(self) - 1;
    if (!top_of(self)->is_nested) {
        break_rows(self, self->depth - 1, 1);
        prepare(self, 1, self->wires.program->cell + BREAK_WIDTH, i);
        wiring_add_connector(&self->wires, top_of(self), first->tap);
    }
    lead both = self->stack[--self->depth];
    both.op = i;
    both.origin = first->origin;
    both.is_nested = first->is_nested;
    *first = both;
    self->parked = self->parked < self->depth ? self->parked : self->depth - 1;
}

static void or_contact(layout *self, uint32_t i)
{
    prepare(self, 1, 0, i);
    lead row = row_from_origin(self, i);
    add_element(self, &row, i);
    wiring_join(&self->wires, top_of(self), row, i);
}

static void or_blocks(layout *self, uint32_t i)
{
    prepare(self, 2, 0, i);
    lead second = self->stack[--self->depth];
    wiring_join(&self->wires, top_of(self), second, i);
}

static void prepare_load(layout *self, size_t input_count, uint32_t i)
{
    const op *load = &self->wires.ops[i];
    int for_outputs = load->used_outputs != 0 ? self->wires.program->cell + BREAK_WIDTH : 0;
    resume(self, input_count, i);
    /* Its tap may have been moved to the right just to bring it into line. */
    int end = right_end(self, input_count) + load->room;
    if (load->shared_room == 0 || end > self->page.right_rail) {
        prepare(self, input_count, load->width + for_outputs, i);
    }
}

/* Taps the value that a coil or box takes, for what follows, and parks all beneath it. */
static void tap_for_load(layout *self, const op *load, size_t input_count)
{
    lead *value = &self->stack[self->depth - input_count];
    park(self, self->depth - input_count);
    int in_line = self->page.right_rail - load->shared_room;
    if (input_count == 1 && value->tap == NO_TAP && load->shared_room > 0 &&
        in_line >= value->x + (value->is_crowded ? JOINT_WIDTH : 0)) {
        wiring_extend(&self->wires, value, in_line);
    }
    wiring_tap(&self->wires, value, input_count == 1);
    int wish = right_end(self, input_count) + larger(load->room, load->shared_room);
    self->right_rail = larger(self->right_rail, smaller(wish, self->page.limit));
}

static void add_coil(layout *self, uint32_t i)
{
    const op *at = &self->wires.ops[i];
    prepare_load(self, 1, i);
    tap_for_load(self, at, 1);
    lead row = *top_of(self);
    symbol look = symbol_of(self->wires.program, &at->instruction);
    bool is_inverted = at->instruction.code == FBS_CODE_OUT_NOT;
    wiring_extend(&self->wires, &row, self->page.right_rail - look.width);
    wiring_add(&self->wires, &row, &look, is_reached(at) && row.on != is_inverted, false);
    self->parked = self->depth;
}

static void add_box(layout *self, uint32_t i)
{
    const op *at = &self->wires.ops[i];
    size_t count = at->input_count;
    prepare_load(self, count, i);
    tap_for_load(self, at, count);
    int x = larger(right_end(self, count), at->room > 0 ? self->page.right_rail - at->room : 0);
    self->depth -= count - 1;
    self->nodes[i] = wiring_box(&self->wires, i, top_of(self), x);
    self->parked = self->depth;
}

static void add_alone(layout *self, uint32_t i)
{
    const op *at = &self->wires.ops[i];
    lead row = row_from_origin(self, i);
    symbol look = symbol_of(self->wires.program, &at->instruction);
    wiring_add(&self->wires, &row, &look, false, false);
    wiring_extend(&self->wires, &row, self->page.right_rail);
}

static void place(layout *self, uint32_t i)
{
    const op *at = &self->wires.ops[i];
    switch (at->role) {
    case ROLE_SERIES:
    case ROLE_NODE:
        prepare(self, 1, at->width + BREAK_WIDTH, i);
        add_element(self, top_of(self), i);
        break;
    case ROLE_PARALLEL:
        or_contact(self, i);
        break;
    case ROLE_ANDLD:
        and_blocks(self, i);
        break;
    case ROLE_ORLD:
        or_blocks(self, i);
        break;
    case ROLE_SAVE:
        if (self->parked < self->depth) {
            wiring_tap(&self->wires, top_of(self), true);
        }
        self->nodes[i] = top_of(self)->tap;
        break;
    case ROLE_COIL:
        add_coil(self, i);
        break;
    case ROLE_BOX:
        add_box(self, i);
        break;
    case ROLE_ALONE:
        add_alone(self, i);
        break;
    default:
        push(self, i);
    }
}

/* Returns the row after it. */
static int add_comment(picture *pic, const char *comment, layout_page page)
{
    int y = 0;
    int x = page.left_rail + 2;
    while (comment != NULL && *comment != '\0') {
        picture_add_text(pic, SHAPE_COMMENT, ALIGN_LEFT, x, y++,
                         prose_take_line(&comment, page.limit - x - 1));
    }
    return y;
}

static void attempt(layout *self, size_t count, unsigned number)
{
    picture *pic = self->wires.pic;
    picture_clear(pic);
    self->right_rail = self->page.right_rail;
    int y = add_comment(pic, self->wires.ops[0].comment, self->page);
    if (self->wires.ops[0].role == ROLE_DIVIDER) {
        picture_add_text(pic, SHAPE_TITLE, ALIGN_LEFT, pic->left_rail + 2, y,
                         prose_whole("Subroutines"));
        pic->height = y + 2;
        return;
    }
    char label[16];
    snprintf(label, sizeof label, "%u", number);
    picture_add_text(pic, SHAPE_PIN, ALIGN_RIGHT, pic->left_rail - 2, y + 1, prose_whole(label));
    self->depth = self->parked = 0;
    wiring_start(&self->wires, y);
    for (uint32_t i = 0; i < count && !pic->failed; i++) {
        if (wiring_reserve(&self->wires, 2 * self->depth + NODES_PER_OP)) {
            place(self, i);
        } else {
            pic->failed = true;
        }
    }
    if (!pic->failed) {
        park(self, self->depth);
        pic->height = wiring_finish(&self->wires) + 2;
    }
}

/* Naming a node moves what follows it, which may wrap elsewhere and so need other names. */
static void settle(layout *self, size_t count, unsigned number)
{
    attempt(self, count, number);
    for (int tries = 1; self->wires.lacks_name && !self->wires.pic->failed; tries++) {
        for (size_t i = 0; tries == PATIENCE && i < count; i++) {
            self->wires.wanted[i] = NAMED_TAP | self->wires.ops[i].used_outputs;
        }
        attempt(self, count, number);
    }
}

static int right_rail_of(const picture *pic, int least)
{
    for (size_t i = 0; i < pic->count; i++) {
        const shape *item = &pic->shapes[i];
        int margin = item->kind == SHAPE_WIRE                                  ? 0
                     : item->kind == SHAPE_NAME || item->kind == SHAPE_OPERAND ? 1
                                                                               : 2;
        least = larger(least, item->right + margin);
    }
    return least;
}

bool layout_network(picture *pic, const ladder *program, const op *ops, size_t count,
                    unsigned number, layout_page page)
{
    layout self;
    self.wires = (wiring){.program = program, .ops = ops, .pic = pic, .wanted = calloc(count, 1)};
    self.page = page;
    self.nodes = calloc(count, sizeof(uint32_t));
    pic->left_rail = page.left_rail;
    pic->failed =
        self.wires.wanted == NULL || self.nodes == NULL || !wiring_reserve(&self.wires, 1);
    if (!pic->failed) {
        settle(&self, count, number);
        pic->right_rail = right_rail_of(pic, self.right_rail);
    }
    free(self.wires.nodes);
    free(self.wires.wanted);
    free(self.nodes);
    return !pic->failed;
}
