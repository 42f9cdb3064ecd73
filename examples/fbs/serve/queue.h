/* Bytes that wait to be handled or sent, up to a fixed number. */
#ifndef SERVE_QUEUE_H
#define SERVE_QUEUE_H

#include <fbs/fbs.h>

#include <string.h>

enum {
    QUEUE_CAPACITY = 4096
};

/* Start from all zeros. */
typedef struct queue {
    size_t size;
    uint8_t bytes[QUEUE_CAPACITY];
} queue;

static inline size_t queue_room(const queue *waiting)
{
    return QUEUE_CAPACITY - waiting->size;
}

/* Appends as much as fits, and returns how much that is. */
static inline size_t queue_put(queue *waiting, const void *bytes, size_t size)
{
    size_t taken = size < queue_room(waiting) ? size : queue_room(waiting);
    if (taken > 0) {
        memcpy(waiting->bytes + waiting->size, bytes, taken);
        waiting->size += taken;
    }
    return taken;
}

/* Removes the first `count` bytes. */
static inline void queue_drop(queue *waiting, size_t count)
{
    waiting->size -= count;
    memmove(waiting->bytes, waiting->bytes + count, waiting->size);
}

#endif
