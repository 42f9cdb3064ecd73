/* Writing ops, or only measuring them. */
#ifndef FBSI_EMIT_H
#define FBSI_EMIT_H

#include <string.h>

#include "program/code.h"

typedef struct fbsi_emitter {
    uint8_t *code; /* NULL while measuring */
    uint32_t code_size;
    uint32_t state_size;
} fbsi_emitter;

static inline void fbsi_write_at(const fbsi_emitter *out, size_t offset, const void *bytes,
                                 size_t size)
{
    if (out->code != NULL) {
        memcpy(out->code + offset, bytes, size);
    }
}

/* Returns where the bytes were put. */
static inline uint32_t fbsi_emit(fbsi_emitter *out, const void *bytes, size_t size)
{
    uint32_t offset = out->code_size;
    fbsi_write_at(out, offset, bytes, size);
    out->code_size += (uint32_t)size;
    return offset;
}

/* Makes the uint32_t at `offset` point at the next op. */
static inline void fbsi_point_here(const fbsi_emitter *out, size_t offset)
{
    fbsi_write_at(out, offset, &out->code_size, sizeof out->code_size);
}

/* Returns the offset of `size` bytes of state, aligned for any struct of that size. */
static inline uint32_t fbsi_reserve_state(fbsi_emitter *out, size_t size)
{
    uint32_t alignment = size % 8 == 0 ? 8 : (size % 4 == 0 ? 4 : 2);
    uint32_t offset = (out->state_size + alignment - 1) / alignment * alignment;
    out->state_size = offset + (uint32_t)size;
    return offset;
}

#define FBSI_OP(kind, type)                                                                        \
    {                                                                                              \
        FBSI_OP_##kind, sizeof(type)                                                               \
    }

#endif
