/*
 * Wires that never cross.
 *
 * Rows are drawn from the top down, each starting at a node: the left rail, a tap on an earlier
 * row, or the side of a box. A row passes under every node to the right of its own, so those are
 * closed: nothing can drop from them any more. The open nodes thus form a stack. A row that needs a
 * closed node starts at a connector, which repeats a name given to that node.
 */
#ifndef DRAW_WIRING_H
#define DRAW_WIRING_H

#include "symbol.h"

enum {
    RAIL = 0,                        /* a node */
    NO_TAP = 0,                      /* the rail is never a tap */
    NAMED_TAP = 1 << FBS_MAX_OUTPUTS /* beside a bit for each output of a box */
};

typedef struct node {
    int x;          /* for a box, its right side */
    int y;          /* the lowest row that leaves it; for a box, its title's row */
    int floor;      /* the lowest row taken to its right */
    int box_bottom; /* 0 for a tap */
    uint32_t op;    /* the instruction whose value or box it is */
    uint32_t left;  /* the open node before it */
    uint32_t name;  /* of its connector, or 0; for a box, that of its first named output */
    uint8_t next_output;
    bool is_open;
    bool on;
} node;

/* The end of a row. */
typedef struct lead {
    int x;
    int y;
    uint32_t op;     /* the latest instruction to change it */
    uint32_t origin; /* the node that stands for the left rail */
    uint32_t tap;    /* a node with the same value */
    uint32_t joint;  /* 1 + the shape that joins parallel rows at its end, or 0 */
    bool on;
    bool is_shared;  /* other rows hang on the same wire, so nothing may feed back into it */
    bool is_crowded; /* a vertical runs through its end */
    bool is_nested;  /* it lies in a block that is drawn in series with an earlier value */
} lead;

typedef struct wiring {
    const ladder *program;
    const op *ops;
    picture *pic;
    node *nodes;
    size_t node_count;
    size_t node_capacity;
    uint32_t top;    /* the rightmost open node */
    uint32_t names;  /* how many have been given */
    uint8_t *wanted; /* for each op: NAMED_TAP, and the outputs that need a name */
    bool lacks_name; /* a connector has no other end yet: draw the network again */
} wiring;

/* Makes room for `count` more nodes. */
bool wiring_reserve(wiring *self, size_t count);

/* Starts afresh, with the first row's label on row `y`. */
void wiring_start(wiring *self, int y);

/* Closes every node, and returns the lowest row. */
int wiring_finish(wiring *self);

/* A new row from `tap`, or from the rail; at a connector beside `origin` if the tap is closed. */
lead wiring_row(wiring *self, uint32_t tap, uint32_t origin, uint32_t op_number);

/* A new row from output `pin` of `box`. */
lead wiring_output(wiring *self, uint32_t box, unsigned pin, uint32_t origin, uint32_t op_number);

/* Lengthens a row to `x`, if it is shorter. */
void wiring_extend(wiring *self, lead *row, int x);

void wiring_add(wiring *self, lead *row, const symbol *look, bool closed, bool on);

/* Adds a contact that is closed while `tap` has power. */
void wiring_add_connector(wiring *self, lead *row, uint32_t tap);

/* Gives a row a tap, if it has none. Only the lowest row's can be open. */
void wiring_tap(wiring *self, lead *row, bool is_open);

/* Ends a row at a connector. */
void wiring_break(wiring *self, lead *row);

/* Joins the two lowest rows in parallel; `a` becomes the result. */
void wiring_join(wiring *self, lead *a, lead b, uint32_t op_number);

/* Draws a box at `x` on the lowest rows, and returns its node. */
uint32_t wiring_box(wiring *self, uint32_t op_number, lead *inputs, int x);

#endif
