#include "wiring.h"

#include "array.h"

enum {
    GAP = 2,      /* before a box or an arrow */
    ROW_PITCH = 2 /* a row's wire lies this far below the floor, to leave a row for labels */
};

bool wiring_reserve(wiring *self, size_t count)
{
    node *nodes =
        array_reserve(self->nodes, &self->node_capacity, self->node_count + count, sizeof *nodes);
    if (nodes != NULL) {
        self->nodes = nodes;
    }
    return nodes != NULL;
}

static uint32_t add_node(wiring *self, node added)
{
    uint32_t number = (uint32_t)self->node_count++;
    if (added.is_open) {
        added.left = self->top;
        self->top = number;
    }
    self->nodes[number] = added;
    return number;
}

void wiring_start(wiring *self, int y)
{
    self->node_count = 0;
    self->names = 0;
    self->lacks_name = false;
    add_node(self, (node){.x = self->pic->left_rail, .floor = y - 1, .is_open = true, .on = true});
}

static void take_row(wiring *self, int y)
{
    self->nodes[self->top].floor = larger(self->nodes[self->top].floor, y);
}

static void label_output(wiring *self, const node *box, unsigned pin, int y)
{
    picture_add_text(self->pic, SHAPE_PIN, ALIGN_RIGHT, box->x - 2, y,
                     box_pin_name(&self->ops[box->op], true, pin));
}

/* Shows the outputs before `end` that nothing takes. */
static void skip_outputs(wiring *self, node *box, unsigned end)
{
    const op *function = &self->ops[box->op];
    for (; box->next_output < end; box->next_output++) {
        unsigned pin = box->next_output;
        if ((function->used_outputs >> pin & 1) == 0 &&
            box_pin_name(function, true, pin).size > 0) {
            box->floor = larger(box->floor + 1, box->y);
            box->box_bottom = larger(box->box_bottom, box->floor + 1);
            label_output(self, box, pin, box->floor);
        }
    }
}

static void close_down_to(wiring *self, uint32_t kept)
{
    while (self->top != kept) {
        node *closed = &self->nodes[self->top];
        if (closed->box_bottom != 0) {
            skip_outputs(self, closed, FBS_MAX_OUTPUTS);
            picture_add(self->pic, SHAPE_BOX, closed->x - self->ops[closed->op].width + GAP,
                        closed->y - 1, closed->x, closed->box_bottom, false);
        }
        closed->is_open = false;
        self->top = closed->left;
        take_row(self, larger(closed->floor, closed->box_bottom));
    }
}

int wiring_finish(wiring *self)
{
    close_down_to(self, RAIL);
    return self->nodes[RAIL].floor;
}

void wiring_extend(wiring *self, lead *row, int x)
{
    if (x > row->x) {
        picture_add(self->pic, SHAPE_WIRE, row->x, row->y, x, row->y, row->on);
        row->x = x;
        row->joint = 0;
        row->is_crowded = false;
    }
}

static void make_room(wiring *self, lead *row)
{
    if (row->is_crowded) {
        wiring_extend(self, row, row->x + JOINT_WIDTH);
    }
}

/* Past anything that passes power one way, a row is a new wire. */
static void move_on(lead *row, int x, bool on)
{
    *row = (lead){.x = x,
                  .y = row->y,
                  .op = row->op,
                  .origin = row->origin,
                  .on = on,
                  .is_nested = row->is_nested};
}

/* An arrow, with a name unless `name` is 0, and with a wire on either side or not. */
static void add_arrow(wiring *self, lead *row, uint32_t name, bool enters, bool leaves)
{
    char label[16] = "";
    int half = name == 0 ? GAP : snprintf(label, sizeof label, "#%u", (unsigned)name) / 2 + GAP;
    int middle = row->x + half;
    if (enters) {
        wiring_extend(self, row, middle);
    }
    picture_add(self->pic, SHAPE_ARROW, middle, row->y, middle, row->y, row->on);
    picture_add_text(self->pic, SHAPE_OPERAND, ALIGN_CENTRE, middle, row->y - 1,
                     prose_whole(label));
    move_on(row, middle, row->on);
    if (leaves) {
        wiring_extend(self, row, middle + half);
    }
}

static void want_name(wiring *self, uint32_t op_number, unsigned which)
{
    self->wanted[op_number] |= (uint8_t)which;
    self->lacks_name = true;
}

static uint32_t name_of(wiring *self, uint32_t tap)
{
    if (self->nodes[tap].name == 0) {
        want_name(self, self->nodes[tap].op, NAMED_TAP);
        return 1;
    }
    return self->nodes[tap].name;
}

static lead row_under(wiring *self, uint32_t from, uint32_t origin, uint32_t op_number)
{
    close_down_to(self, from);
    node *start = &self->nodes[from];
    start->floor += ROW_PITCH;
    return (lead){.x = start->x,
                  .y = start->floor,
                  .op = op_number,
                  .origin = origin,
                  .on = start->on,
                  .is_crowded = true};
}

lead wiring_row(wiring *self, uint32_t tap, uint32_t origin, uint32_t op_number)
{
    node *start = &self->nodes[tap];
    lead row = row_under(self, start->is_open ? tap : origin, origin, op_number);
    if (!start->is_open) {
        row.on = start->on;
        add_arrow(self, &row, name_of(self, tap), false, true);
    } else if (tap != RAIL) {
        picture_add(self->pic, SHAPE_DROP, start->x, start->y, start->x, row.y, start->on);
        start->y = row.y;
        row.tap = tap;
        row.is_shared = true;
    }
    return row;
}

/* The power at an output is that of the first FO that takes it. */
static bool output_is_on(const wiring *self, uint32_t function, unsigned pin)
{
    const op *at = &self->ops[function + 1];
    while (at->role != ROLE_OUTPUT || at->instruction.operands[0].number != (int32_t)pin) {
        at++;
    }
    return op_is_powered(at);
}

static lead row_from_output(wiring *self, uint32_t box, unsigned pin, uint32_t origin)
{
    node *start = &self->nodes[box];
    close_down_to(self, box);
    skip_outputs(self, start, pin);
    lead row = row_under(self, box, origin, start->op);
    label_output(self, start, pin, row.y);
    start->box_bottom = larger(start->box_bottom, row.y + 1);
    return row;
}

lead wiring_output(wiring *self, uint32_t box, unsigned pin, uint32_t origin, uint32_t op_number)
{
    const node *start = &self->nodes[box];
    lead row = start->is_open ? row_from_output(self, box, pin, origin)
                              : row_under(self, origin, origin, op_number);
    row.op = op_number;
    row.on = op_is_powered(&self->ops[op_number]);
    if (!start->is_open) {
        if ((self->wanted[start->op] >> pin & 1) == 0) {
            want_name(self, start->op, 1U << pin);
        }
        uint32_t name = start->name;
        for (unsigned earlier = 0; earlier < pin; earlier++) {
            name += (unsigned)self->wanted[start->op] >> earlier & 1U;
        }
        add_arrow(self, &row, name, false, true);
    }
    return row;
}

void wiring_add(wiring *self, lead *row, const symbol *look, bool closed, bool on)
{
    if (look->width > 0) {
        symbol_power power = {row->on, closed, on};
        take_row(self, symbol_draw(self->pic, self->program, look, row->x, row->y, power));
        move_on(row, row->x + look->width, on);
    }
}

void wiring_add_connector(wiring *self, lead *row, uint32_t tap)
{
    symbol look = {.kind = SHAPE_CONTACT, .width = self->program->cell, .text = " "};
    snprintf(look.label, sizeof look.label, "#%u", (unsigned)name_of(self, tap));
    wiring_add(self, row, &look, self->nodes[tap].on, row->on && self->nodes[tap].on);
}

static void add_tap(wiring *self, lead *row, uint32_t name, bool is_open)
{
    row->tap = add_node(self, (node){.x = row->x,
                                     .y = row->y,
                                     .floor = row->y,
                                     .op = row->op,
                                     .name = name,
                                     .is_open = is_open,
                                     .on = row->on});
    row->is_shared = true;
    row->is_crowded = true;
    row->joint = 0;
}

void wiring_tap(wiring *self, lead *row, bool is_open)
{
    if (row->tap != NO_TAP) {
        return;
    }
    uint32_t name = (self->wanted[row->op] & NAMED_TAP) != 0 ? ++self->names : 0;
    if (name != 0) {
        add_arrow(self, row, name, true, true);
    }
    /* A joint's own vertical serves the tap too. */
    if (row->joint == 0 || !is_open) {
        make_room(self, row);
    }
    add_tap(self, row, name, is_open);
}

void wiring_break(wiring *self, lead *row)
{
    add_arrow(self, row, ++self->names, true, false);
    add_tap(self, row, self->names, false);
}

static void prepare_to_join(wiring *self, lead *row)
{
    if (row->is_shared) {
        add_arrow(self, row, 0, true, true);
    }
}

void wiring_join(wiring *self, lead *a, lead b, uint32_t op_number)
{
    lead upper = a->y < b.y ? *a : b;
    lead lower = a->y < b.y ? b : *a;
    prepare_to_join(self, &upper);
    prepare_to_join(self, &lower);
    make_room(self, &lower);
    if (upper.joint == 0 || lower.x > upper.x || self->pic->failed) {
        make_room(self, &upper);
        wiring_extend(self, &upper, lower.x);
        picture_add(self->pic, SHAPE_DROP, upper.x, upper.y, upper.x, upper.y, false);
        upper.joint = (uint32_t)self->pic->count;
    }
    wiring_extend(self, &lower, upper.x);
    upper.on = upper.on || lower.on;
    if (!self->pic->failed) {
        self->pic->shapes[upper.joint - 1].bottom = lower.y;
        self->pic->shapes[upper.joint - 1].on = upper.on;
    }
    upper.op = op_number;
    upper.origin = a->origin;
    upper.is_nested = a->is_nested;
    upper.is_crowded = true;
    *a = upper;
}

uint32_t wiring_box(wiring *self, uint32_t op_number, lead *inputs, int x)
{
    const op *function = &self->ops[op_number];
    int top = inputs[0].y;
    int bottom = top;
    for (unsigned pin = 0; pin < function->input_count; pin++) {
        lead *input = &inputs[pin];
        wiring_extend(self, input, x + GAP);
        picture_add_text(self->pic, SHAPE_PIN, ALIGN_LEFT, input->x + 2, input->y,
                         box_pin_name(function, false, pin));
        top = smaller(top, input->y);
        bottom = larger(bottom, input->y);
    }
    bottom = larger(bottom, box_draw_body(self->pic, self->program, function, x + GAP, top));
    uint32_t box = add_node(self, (node){.x = x + function->width,
                                         .y = top,
                                         .floor = top - ROW_PITCH,
                                         .box_bottom = bottom + 1,
                                         .op = op_number,
                                         .name = self->names + 1,
                                         .is_open = true});
    for (unsigned pin = 0; pin < FBS_MAX_OUTPUTS; pin++) {
        if ((self->wanted[op_number] >> pin & 1) != 0) {
            lead row = row_from_output(self, box, pin, RAIL);
            row.on = output_is_on(self, op_number, pin);
            add_arrow(self, &row, ++self->names, true, false);
        }
    }
    return box;
}
