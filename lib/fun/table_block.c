/* FUN 103, 104, 107~109 and 112~114: the instructions that act on a whole table at once. */
#include <fbs/fun/table.h>

#include "fun/span.h"

enum {
    M_RANGES_WRAP = 1975
};

static fbsi_flags move_block(fbsi_run *run)
{
    fbsi_move(run, 1, 0, 0, 0, fbsi_count(run, 2));
    return 0;
}

static const fbsi_spec ts_td_l[] = {
    {FBSI_SOURCE_TABLE("Ts", 2, 0)},
    {FBSI_DESTINATION_TABLE("Td", 2, 0)},
    {FBSI_LENGTH(2, 256)},
};

const fbsi_row fbsi_row_103 = {
    .code = 103,
    FBSI_NAMES("BT_M", "EN", ""),
    FBSI_OPERANDS(ts_td_l),
    .input_count = 1,
    .traits = FBSI_DP,
    .kernel = move_block,
};

fbs_result fbs_fun103_bt_m(fbs_machine *plc, fbs_width width, fbs_operand ts, fbs_operand td,
                           fbs_operand l)
{
    return fbsi_invoke(plc, &fbsi_row_103, fbsi_form(width), NULL, FBSI_LIST(ts, td, l));
}

static fbsi_flags swap_blocks(fbsi_run *run)
{
    const fbsi_span a = fbsi_span_of(run, 0);
    const fbsi_span b = fbsi_span_of(run, 1);
    for (uint32_t i = 0; i < fbsi_count(run, 2); i++) {
        int32_t held = fbsi_span_get(&a, i);
        fbsi_span_put(&a, i, (uint32_t)fbsi_span_get(&b, i));
        fbsi_span_put(&b, i, (uint32_t)held);
    }
    return 0;
}

static const fbsi_spec swap_operands[] = {
    {FBSI_DESTINATION_TABLE("Ta", 2, 0)},
    {FBSI_DESTINATION_TABLE("Tb", 2, 0)},
    {FBSI_LENGTH(2, 256)},
};

const fbsi_row fbsi_row_104 = {
    .code = 104,
    FBSI_NAMES("T_SWP", "EN", ""),
    FBSI_OPERANDS(swap_operands),
    .input_count = 1,
    .traits = FBSI_DP,
    .kernel = swap_blocks,
};

fbs_result fbs_fun104_t_swp(fbs_machine *plc, fbs_width width, fbs_operand ta, fbs_operand tb,
                            fbs_operand l)
{
    return fbsi_invoke(plc, &fbsi_row_104, fbsi_form(width), NULL, FBSI_LIST(ta, tb, l));
}

static fbsi_flags fill(fbsi_run *run)
{
    fbsi_fill(run, 1, fbsi_count(run, 2), (uint32_t)run->value[0]);
    return 0;
}

static const fbsi_spec fill_operands[] = {
    {FBSI_SOURCE("Rs")},
    {FBSI_DESTINATION_TABLE("Td", 2, 0)},
    {FBSI_LENGTH(2, 256)},
};

const fbsi_row fbsi_row_107 = {
    .code = 107,
    FBSI_NAMES("T_FIL", "EN", ""),
    FBSI_OPERANDS(fill_operands),
    .input_count = 1,
    .traits = FBSI_DP,
    .kernel = fill,
};

fbs_result fbs_fun107_t_fil(fbs_machine *plc, fbs_width width, fbs_operand rs, fbs_operand td,
                            fbs_operand l)
{
    return fbsi_invoke(plc, &fbsi_row_107, fbsi_form(width), NULL, FBSI_LIST(rs, td, l));
}

/* FUN 108 has IW before the operands of FUN 109, and OW after them. */
static fbsi_flags shift(fbsi_run *run)
{
    bool rotates = run->row->code == 109;
    unsigned ts = rotates ? 0 : 1;
    bool left = fbsi_input(run, 1);
    uint32_t last = fbsi_count(run, ts + 2) - 1;
    int32_t out = fbsi_get(run, ts, left ? last : 0);
    fbsi_move(run, ts + 1, left, ts, !left, last);
    fbsi_put(run, ts + 1, left ? 0 : last, (uint32_t)(rotates ? out : run->value[0]));
    if (!rotates) {
        fbsi_put(run, ts + 3, 0, (uint32_t)out);
    }
    return 0;
}

static const fbsi_spec shift_operands[] = {
    {FBSI_DIRECT_IN("IW")}, {FBSI_SOURCE_TABLE("Ts", 3, 0)}, {FBSI_DESTINATION_TABLE("Td", 3, 0)},
    {FBSI_LENGTH(2, 256)},  {FBSI_DIRECT_OUT("OW")},
};

const fbsi_row fbsi_row_108 = {
    .code = 108,
    FBSI_NAMES("T_SHF", "EN L/R", ""),
    FBSI_OPERANDS(shift_operands),
    .input_count = 2,
    .traits = FBSI_DP,
    .kernel = shift,
};

fbs_result fbs_fun108_t_shf(fbs_machine *plc, fbs_width width, bool left, fbs_operand iw,
                            fbs_operand ts, fbs_operand td, fbs_operand l, fbs_operand ow)
{
    return fbsi_invoke(plc, &fbsi_row_108, fbsi_form(width) | fbsi_inputs(true, left, false, false),
                       NULL, FBSI_LIST(iw, ts, td, l, ow));
}

const fbsi_row fbsi_row_109 = {
    .code = 109,
    FBSI_NAMES("T_ROT", "EN L/R", ""),
    FBSI_OPERANDS(ts_td_l),
    .input_count = 2,
    .traits = FBSI_DP,
    .kernel = shift,
};

fbs_result fbs_fun109_t_rot(fbs_machine *plc, fbs_width width, bool left, fbs_operand ts,
                            fbs_operand td, fbs_operand l)
{
    return fbsi_invoke(plc, &fbsi_row_109, fbsi_form(width) | fbsi_inputs(true, left, false, false),
                       NULL, FBSI_LIST(ts, td, l));
}

static fbsi_flags compare_with_ranges(fbsi_run *run)
{
    enum {
        RS,
        TS,
        L,
        D
    };
    const fbsi_span limits = fbsi_span_of(run, TS);
    uint32_t results[256 / 32] = {0}; /* kept back, as the limits may be the very relays of D */
    fbsi_flags flags = 0;
    for (uint32_t i = 0; i < fbsi_count(run, L); i++) {
        int32_t low = fbsi_span_get(&limits, 2 * i);
        int32_t high = fbsi_span_get(&limits, 2 * i + 1);
        bool wraps = low > high;
        /* Inside a range that wraps, just one of the limits is met. */
        bool inside = (run->value[RS] >= low) + (run->value[RS] <= high) == (wraps ? 1 : 2);
        if (wraps && !run->plc->m[M_RANGES_WRAP]) {
            flags = FBSI_ERROR;
        } else if (inside) {
            results[i / 32] |= UINT32_C(1) << i % 32;
        }
    }
    for (uint32_t i = 0; i < fbsi_count(run, L); i++) {
        fbsi_put(run, D, i, results[i / 32] >> i % 32 & 1U);
    }
    return flags;
}

static const fbsi_spec bkcmp_operands[] = {
    {FBSI_DIRECT_IN("Rs")},
    {FBSI_BLOCK("Ts", FBSI_SRC, TWICE, 2), .type = FBS_TYPE_BY_FORM, .traits = FBSI_TABLE},
    {FBSI_LENGTH(1, 256)},
    {FBSI_BLOCK("D", FBSI_COIL, N, 2), .traits = FBSI_TABLE | FBSI_WRITTEN},
};

const fbsi_row fbsi_row_112 = {
    .code = 112,
    FBSI_NAMES("BKCMP", "EN", "ERR"),
    FBSI_OPERANDS(bkcmp_operands),
    .input_count = 1,
    .outputs = {FBS_FLAG_ERROR},
    .traits = FBSI_DP,
    .kernel = compare_with_ranges,
};

fbs_result fbs_fun112_bkcmp(fbs_machine *plc, fbs_width width, fbs_operand rs, fbs_operand ts,
                            fbs_operand l, fbs_operand d)
{
    return fbsi_invoke(plc, &fbsi_row_112, fbsi_form(width), NULL, FBSI_LIST(rs, ts, l, d));
}

/* Shell's method: in place, and quick enough for 127 elements in any order. */
static fbsi_flags sort(fbsi_run *run)
{
    uint32_t length = fbsi_count(run, 2);
    bool ascending = fbsi_input(run, 1);
    const fbsi_span d = fbsi_span_of(run, 1);
    (void)move_block(run);
    for (uint32_t gap = 40; gap > 0; gap /= 3) {
        for (uint32_t i = gap; i < length; i++) {
            int32_t value = fbsi_span_get(&d, i);
            uint32_t place = i;
            for (; place >= gap; place -= gap) {
                int32_t before = fbsi_span_get(&d, place - gap);
                if (ascending ? before <= value : before >= value) {
                    break;
                }
                fbsi_span_put(&d, place, (uint32_t)before);
            }
            fbsi_span_put(&d, place, (uint32_t)value);
        }
    }
    return 0;
}

enum {
    SORTABLE = FBSI_DATA | FBS_ACCEPTS_TMR | FBS_ACCEPTS_CTR | FBS_ACCEPTS_IR | FBS_ACCEPTS_OR |
               FBS_ACCEPTS_SR
};

static const fbsi_spec sort_operands[] = {
    {FBSI_BLOCK("S", SORTABLE, N, 2), .type = FBS_TYPE_BY_FORM, .traits = FBSI_TABLE},
    {FBSI_BLOCK("D", FBSI_DATA, N, 2), .type = FBS_TYPE_BY_FORM,
     .traits = FBSI_TABLE | FBSI_WRITTEN},
    {FBSI_LENGTH(2, 127)},
};

const fbsi_row fbsi_row_113 = {
    .code = 113,
    FBSI_NAMES("SORT", "EN A/D", "ERR"),
    FBSI_OPERANDS(sort_operands),
    .input_count = 2,
    .outputs = {FBS_FLAG_ERROR},
    .traits = FBSI_DP,
    .kernel = sort,
};

fbs_result fbs_fun113_sort(fbs_machine *plc, fbs_width width, bool ascending, fbs_operand s,
                           fbs_operand d, fbs_operand l)
{
    return fbsi_invoke(plc, &fbsi_row_113,
                       fbsi_form(width) | fbsi_inputs(true, ascending, false, false), NULL,
                       FBSI_LIST(s, d, l));
}

static fbsi_flags write_zone(fbsi_run *run)
{
    fbsi_fill(run, 0, fbsi_count(run, 1), fbsi_input(run, 1) ? UINT32_MAX : 0);
    return 0;
}

static const fbsi_spec zone_operands[] = {
    {FBSI_BLOCK("D", FBSI_COIL | FBSI_INDEXED_DST, N, 1), .type = FBS_TYPE_BY_FORM,
     .traits = FBSI_TABLE | FBSI_WRITTEN},
    {FBSI_COUNT("N", FBSI_INDEXED_DATA, 1, 511)},
};

const fbsi_row fbsi_row_114 = {
    .code = 114,
    FBSI_NAMES("Z-WR", "EN 1/0", "ERR"),
    FBSI_OPERANDS(zone_operands),
    .input_count = 2,
    .outputs = {FBS_FLAG_ERROR},
    .traits = FBSI_DP | FBSI_REFUSAL_IS_ERROR,
    .kernel = write_zone,
};

fbs_result fbs_fun114_z_wr(fbs_machine *plc, fbs_width width, bool set, fbs_operand d,
                           fbs_operand n)
{
    return fbsi_invoke(plc, &fbsi_row_114, fbsi_form(width) | fbsi_inputs(true, set, false, false),
                       NULL, FBSI_LIST(d, n));
}
