#include "fun/pointer.h"

fbsi_flags fbsi_step(fbsi_run *run, unsigned pointer, unsigned scale)
{
    uint32_t next = fbsi_count(run, pointer) + 1;
    if (next == fbsi_positions(run, pointer, scale)) {
        return FBSI_END;
    }
    if (fbsi_input(run, run->row->input_count - 2U)) {
        fbsi_put(run, pointer, 0, next);
    }
    return 0;
}

enum {
    A,
    B,
    L,
    PR
};
enum {
    FROM_HEAD = 1,
    DIFFERENT
};

static bool seeks_a_value(const fbsi_run *run)
{
    return run->row->operands[A].extent == FBSI_EXTENT_FIXED;
}

static bool claim_both(fbsi_run *run, uint32_t element)
{
    return (seeks_a_value(run) || fbsi_claim(run, A, element, 1)) && fbsi_claim(run, B, element, 1);
}

/* The first hit from `position` on, among the first `elements`; else the position after those. */
static uint32_t find(fbsi_run *run, unsigned scale, uint32_t position, uint32_t elements)
{
    const fbsi_span a = fbsi_span_of(run, A);
    const fbsi_span b = fbsi_span_of(run, B);
    bool one_value = seeks_a_value(run);
    uint32_t all = scale == FBSI_BY_BIT ? 0xFFFFU : 1U;
    uint32_t invert = fbsi_input(run, DIFFERENT) ? 0 : all;
    uint32_t wanted = all << (position & ((1U << scale) - 1)) & all;
    for (uint32_t i = position >> scale; i < elements; i++, wanted = all) {
        uint32_t differences = (uint32_t)(one_value ? run->value[A] : fbsi_span_get(&a, i)) ^
                               (uint32_t)fbsi_span_get(&b, i);
        uint32_t hits = ((scale == FBSI_BY_BIT ? differences : differences != 0) ^ invert) & wanted;
        if (hits != 0) {
            return (i << scale) + fbsi_count_ones(~hits & (hits - 1)); /* the zeros below it */
        }
    }
    return elements << scale;
}

static uint32_t least(uint32_t a, uint32_t b)
{
    return a < b ? a : b;
}

fbsi_flags fbsi_search(fbsi_run *run, unsigned scale)
{
    if (!fbsi_points_inside(run, PR, scale)) {
        return FBSI_ERROR;
    }
    uint32_t last = fbsi_positions(run, PR, scale) - 1;
    uint32_t start = fbsi_count(run, PR) + 1;
    if (fbsi_input(run, FROM_HEAD) || start > last) {
        start = 0;
    }
    if (!claim_both(run, start >> scale)) {
        return 0;
    }
    /* A table may pass the end of its area, so long as the search stops before it does. */
    uint32_t room = least(fbsi_room(run, B), fbsi_room(run, seeks_a_value(run) ? B : A));
    uint32_t hit = find(run, scale, start, least(room, fbsi_count(run, L)));
    uint32_t stop = least(hit, last);
    if (!claim_both(run, stop >> scale)) {
        return 0;
    }
    fbsi_put(run, PR, 0, stop);
    return fbsi_when(hit == stop, FBSI_FOUND) | fbsi_when(stop == last, FBSI_END);
}
