#include "fun/span.h"

fbsi_span fbsi_span_of(fbsi_run *run, unsigned operand)
{
    int16_t *words = fbsi_words(run, operand);
    bool dword = (run->at[operand].opaque & FBSI_AS_DWORD) != 0;
    return (fbsi_span){run, operand, dword ? NULL : words, dword ? words : NULL};
}

void fbsi_fill(fbsi_run *run, unsigned operand, uint32_t count, uint32_t bits)
{
    fbs_location at = run->at[operand];
    if (fbsi_is_bit(at.area)) {
        unsigned first = fbsi_address_of(at.area, at.number);
        for (uint32_t i = 0; i < count; i++) {
            fbsi_drive_bit(run->plc, first + i, bits != 0);
        }
        return;
    }
    /* Plain words double what is filled. W registers cannot: a disabled bit would be copied on. */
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

void fbsi_put_field(fbsi_run *run, unsigned operand, uint32_t element, uint32_t mask, uint32_t bits)
{
    uint32_t old = (uint32_t)fbsi_get(run, operand, element);
    fbsi_put(run, operand, element, (old & ~mask) | (bits & mask));
}
