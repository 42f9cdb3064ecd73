/* One network as shapes on a grid of character cells: what the text and the SVG both show. */
#ifndef DRAW_PICTURE_H
#define DRAW_PICTURE_H

#include <stdio.h>

#include "prose.h"

/* Lines run through the middles of cells. A shape covers the cells x~right and y~bottom. */
typedef enum shape_kind {
    SHAPE_WIRE,    /* horizontal */
    SHAPE_DROP,    /* a vertical wire */
    SHAPE_BOX,     /* the frame of a function */
    SHAPE_CONTACT, /* this and the next two have their text between their two ends */
    SHAPE_COIL,
    SHAPE_BLOCK,
    SHAPE_ARROW,   /* passes power to the right only */
    SHAPE_OPERAND, /* from here on, text alone */
    SHAPE_TITLE,
    SHAPE_PIN,
    SHAPE_NAME,
    SHAPE_COMMENT
} shape_kind;

typedef enum shape_align {
    ALIGN_LEFT,
    ALIGN_CENTRE,
    ALIGN_RIGHT
} shape_align;

typedef struct shape {
    int32_t y;
    int32_t bottom;
    uint32_t text; /* where it starts in picture.text; NUL ends it */
    int16_t x;
    int16_t right;
    uint8_t kind;
    uint8_t align; /* which point of a text stays put in a font of another width */
    bool on;       /* it carries power, or is closed */
} shape;

typedef struct picture {
    shape *shapes;
    size_t count;
    size_t capacity;
    char *text;
    size_t text_size;
    size_t text_capacity;
    int left_rail;
    int right_rail;
    int height;
    bool is_live; /* power is marked */
    bool failed;  /* memory ran out, and shapes are missing */
} picture;

static inline int larger(int a, int b)
{
    return a > b ? a : b;
}

static inline int smaller(int a, int b)
{
    return a < b ? a : b;
}

static inline const char *picture_text_of(const picture *pic, const shape *item)
{
    return pic->text + item->text;
}

void picture_clear(picture *pic);
void picture_free(picture *pic);

/* Adds a wire, a drop, a box or an arrow. */
void picture_add(picture *pic, shape_kind kind, int x, int y, int right, int bottom, bool on);

/* Adds a contact, a coil or a block, two cells wider than its text. */
void picture_add_symbol(picture *pic, shape_kind kind, int x, int y, prose_span text, bool on);

/* Adds a text with its first, middle or last cell at x. */
void picture_add_text(picture *pic, shape_kind kind, shape_align align, int x, int y,
                      prose_span text);

/* Prints a picture as lines of text, and may reorder its shapes. False if memory runs out. */
bool picture_print(picture *pic, FILE *out);

/* Sizes are in cells. `top` is the row of the page at which a picture starts. */
void svg_begin(FILE *out, int width, long height);
void svg_picture(FILE *out, const picture *pic, long top);
void svg_end(FILE *out);

#endif
