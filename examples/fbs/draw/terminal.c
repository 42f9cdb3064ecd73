/* A picture as text. It is printed a row at a time, so a tall network needs no grid. */
#include <stdlib.h>
#include <string.h>

#include "picture.h"

enum {
    LEFT,
    RIGHT,
    UP,
    DOWN,
    GLYPH_SIZE = 3
};

/* An arm is absent, light or heavy: the digits of a glyph's number in base 3, LEFT lowest. */
static const char glyphs[] = "╳╴╸╶─╾╺╼━╵┘┙└┴┵┕┶┷╹┚┛┖┸┹┗┺┻"
                             "╷┐┑┌┬┭┍┮┯│┤┥├┼┽┝┾┿╿┦┩┞╀╃┡╄╇"
                             "╻┒┓┎┰┱┏┲┳╽┧┪┟╁╅┢╆╈┃┨┫┠╂╉┣╊╋";

typedef struct cell {
    const shape *text; /* one that starts here, and hides the arms under it */
    uint8_t arms[4];
} cell;

typedef struct printer {
    const picture *pic;
    FILE *out;
    cell *cells;
    const shape **current; /* the shapes that touch this row */
    size_t current_count;
} printer;

static void set_arm(cell *at, int arm, bool heavy)
{
    at->arms[arm] = (uint8_t)larger(at->arms[arm], heavy ? 2 : 1);
}

static void across(cell *cells, int x, int right, bool heavy)
{
    for (; x < right; x++) {
        set_arm(&cells[x], RIGHT, heavy);
        set_arm(&cells[x + 1], LEFT, heavy);
    }
}

static void upright(cell *at, bool up, bool down, bool heavy)
{
    if (up) {
        set_arm(at, UP, heavy);
    }
    if (down) {
        set_arm(at, DOWN, heavy);
    }
}

static void paint(cell *cells, const shape *item, int y)
{
    switch (item->kind) {
    case SHAPE_WIRE:
        across(cells, item->x, item->right, item->on);
        break;
    case SHAPE_DROP:
        upright(&cells[item->x], y > item->y, y < item->bottom, item->on);
        break;
    case SHAPE_BOX:
        upright(&cells[item->x], y > item->y, y < item->bottom, false);
        upright(&cells[item->right], y > item->y, y < item->bottom, false);
        if (y == item->y || y == item->bottom) {
            across(cells, item->x, item->right, false);
        }
        break;
    case SHAPE_CONTACT:
        upright(&cells[item->x], true, true, item->on);
        upright(&cells[item->right], true, true, item->on);
        cells[item->x + 1].text = item;
        break;
    default:
        cells[item->x].text = item;
    }
}

static void put(const char *text, FILE *out)
{
    while (*text != '\0') {
        putc_unlocked(*text++, out);
    }
}

/* Returns the column after it. */
static int print_text(const printer *self, const shape *item)
{
    if (item->kind == SHAPE_ARROW) {
        put("►", self->out);
        return item->right + 1;
    }
    const char *text = picture_text_of(self->pic, item);
    put(item->kind == SHAPE_COIL ? "(" : item->kind == SHAPE_BLOCK ? "[" : "", self->out);
    put(item->on && strcmp(text, " ") == 0 ? "■" : text, self->out);
    put(item->kind == SHAPE_COIL ? ")" : item->kind == SHAPE_BLOCK ? "]" : "", self->out);
    return item->kind == SHAPE_CONTACT ? item->right : item->right + 1;
}

static void print_arms(const uint8_t *arms, FILE *out)
{
    size_t glyph = arms[LEFT] + 3U * arms[RIGHT] + 9U * arms[UP] + 27U * arms[DOWN];
    if (glyph == 0) {
        putc_unlocked(' ', out);
        return;
    }
    for (size_t i = 0; i < GLYPH_SIZE; i++) {
        putc_unlocked(glyphs[GLYPH_SIZE * glyph + i], out);
    }
}

static void print_row(printer *self, int y)
{
    const picture *pic = self->pic;
    memset(self->cells, 0, ((size_t)pic->right_rail + 1) * sizeof(cell));
    upright(&self->cells[pic->left_rail], true, true, pic->is_live);
    upright(&self->cells[pic->right_rail], true, true, false);
    size_t kept = 0;
    for (size_t i = 0; i < self->current_count; i++) {
        paint(self->cells, self->current[i], y);
        if (self->current[i]->bottom > y) {
            self->current[kept++] = self->current[i];
        }
    }
    self->current_count = kept;
    for (int x = 0; x <= pic->right_rail;) {
        if (self->cells[x].text != NULL) {
            x = print_text(self, self->cells[x].text);
        } else {
            print_arms(self->cells[x++].arms, self->out);
        }
    }
    putc_unlocked('\n', self->out);
}

static int by_row(const void *a, const void *b)
{
    return ((const shape *)a)->y - ((const shape *)b)->y;
}

bool picture_print(picture *pic, FILE *out)
{
    printer self = {
        .pic = pic,
        .out = out,
        .cells = malloc(((size_t)pic->right_rail + 1) * sizeof(cell)),
        .current = malloc((pic->count + 1) * sizeof(const shape *)),
    };
    bool has_memory = self.cells != NULL && self.current != NULL;
    if (pic->count > 0) {
        qsort(pic->shapes, pic->count, sizeof(shape), by_row);
    }
    size_t next = 0;
    flockfile(out);
    for (int y = 0; has_memory && y < pic->height; y++) {
        while (next < pic->count && pic->shapes[next].y <= y) {
            self.current[self.current_count++] = &pic->shapes[next++];
        }
        print_row(&self, y);
    }
    funlockfile(out);
    free(self.cells);
    free(self.current);
    return has_memory;
}
