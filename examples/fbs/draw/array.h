/* Arrays that grow. */
#ifndef DRAW_ARRAY_H
#define DRAW_ARRAY_H

#include <stdlib.h>

/* Returns `items`, perhaps moved, with room for `count`; or NULL, and `items` is as it was. */
static inline void *array_reserve(void *items, size_t *capacity, size_t count, size_t item_size)
{
    if (count <= *capacity && items != NULL) {
        return items;
    }
    size_t larger = count + count / 2 + 64;
    void *moved = larger < (size_t)-1 / item_size ? realloc(items, larger * item_size) : NULL;
    if (moved != NULL) {
        *capacity = larger;
    }
    return moved;
}

#endif
