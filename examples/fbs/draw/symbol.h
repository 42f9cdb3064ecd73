/* What each instruction looks like. */
#ifndef DRAW_SYMBOL_H
#define DRAW_SYMBOL_H

#include <fbs/name.h>

#include "ladder.h"
#include "picture.h"

/* Something that sits on one wire: its label above, and the names of its elements below. */
typedef struct symbol {
    shape_kind kind; /* SHAPE_WIRE for SHORT, and SHAPE_OPERAND for OPEN, which is only a label */
    int width;       /* with its wires; even */
    char label[FBS_NAME_SIZE];
    char text[3 * FBS_NAME_SIZE];
    fbs_operand elements[2];
} symbol;

typedef struct symbol_power {
    bool before;
    bool within;
    bool after;
} symbol_power;

symbol symbol_of(const ladder *program, const fbs_instruction *instruction);

/* Draws from x to x + its width, on row y. Returns the lowest row that it takes. */
int symbol_draw(picture *pic, const ladder *program, const symbol *look, int x, int y,
                symbol_power power);

/* With the wires of its inputs, which take the first two cells. */
int box_width(const ladder *program, const op *function);

/* Writes the title, from row y, and the operands of a box at x. Returns the last row of them. */
int box_draw_body(picture *pic, const ladder *program, const op *function, int x, int y);

/* The name of input or output `pin`; empty if there is no such pin. */
prose_span box_pin_name(const op *function, bool is_output, unsigned pin);

#endif
