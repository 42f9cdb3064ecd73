#include "fun/span.h"

fbsi_span fbsi_span_of(fbsi_run *run, unsigned operand)
{
    int16_t *words = fbsi_words(run, operand);
    bool dword = (run->at[operand].opaque & FBSI_AS_DWORD) != 0;
    return (fbsi_span){run, operand, dword ? NULL : words};
}

void fbsi_fill(fbsi_run *run, unsigned operand, uint32_t count, uint32_t bits)
{
    /* Plain words double what is filled. Relays cannot: a disabled one would be copied on. */
    bool plain = fbsi_words(run, operand) != NULL;
    for (uint32_t done = 0, more = 1; done < count; done += more) {
        if (plain && done != 0) {
            more = done < count - done ? done : count - done;
            fbsi_move(run, operand, done, operand, 0, more);
        } else {
            fbsi_put(run, operand, done, bits);
        }
    }
}

uint32_t fbsi_get_field(const fbsi_run *run, unsigned operand, unsigned size, uint32_t field)
{
    uint32_t element = (uint32_t)fbsi_get(run, operand, size * field / fbsi_width(run));
    return element >> size * field % fbsi_width(run) & ((UINT32_C(1) << size) - 1);
}

void fbsi_put_field(fbsi_run *run, unsigned operand, unsigned size, uint32_t field, uint32_t bits)
{
    uint32_t element = size * field / fbsi_width(run);
    uint32_t shift = size * field % fbsi_width(run);
    uint32_t mask = ((UINT32_C(1) << size) - 1) << shift;
    uint32_t old = (uint32_t)fbsi_get(run, operand, element);
    fbsi_put(run, operand, element, (old & ~mask) | (bits << shift & mask));
}
