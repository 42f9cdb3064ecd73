/* Laying out one network. */
#ifndef DRAW_LAYOUT_H
#define DRAW_LAYOUT_H

#include "ladder.h"
#include "picture.h"

/* Columns of the page. */
typedef struct layout_page {
    int left_rail;
    int right_rail; /* where coils line up; a network that needs more room takes it */
    int limit;      /* where rows and comments wrap */
} layout_page;

/* Draws the network of `count` ops, numbered `number`, in `pic`. False if memory runs out. */
bool layout_network(picture *pic, const ladder *program, const op *ops, size_t count,
                    unsigned number, layout_page page);

#endif
