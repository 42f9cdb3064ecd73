/* FUN 40~50: moving bits, nibbles and bytes. */
#include <fbs/fun/bits.h>

#include "fun/basic.h"
#include "fun/span.h"

/* Which of a word's `fields` is meant; a double word has twice as many. */
#define FIELD(label, fields)                                                                       \
    .name = {label}, .accepts = FBSI_INDEXED_SRC | FBSI_K, .traits = FBSI_BOUNDED,                 \
    .range = FBSI_RANGE_PER_WIDTH, .max = (fields)-1

static fbsi_flags read_bit(fbsi_run *run)
{
    return fbsi_when(((uint32_t)run->value[0] >> fbsi_count(run, 1) & 1U) != 0, FBSI_BIT);
}

static const fbsi_spec read_operands[] = {{FBSI_SOURCE("S")}, {FIELD("N", 16)}};

const fbsi_row fbsi_row_40 = {
    .code = 40,
    FBSI_NAMES("BITRD", "EN", "OTB ERR"),
    FBSI_OPERANDS(read_operands),
    .input_count = 1,
    .outputs = {FBS_FLAG_BIT, FBS_FLAG_ERROR},
    .traits = FBSI_DP,
    .kernel = read_bit,
};

fbs_result fbs_fun40_bitrd(fbs_machine *plc, fbs_width width, fbs_operand s, fbs_operand n)
{
    return fbsi_invoke(plc, &fbsi_row_40, fbsi_form(width), NULL, FBSI_LIST(s, n));
}

static fbsi_flags write_bit(fbsi_run *run)
{
    fbsi_put_field(run, 0, 1, fbsi_count(run, 1), fbsi_input(run, 1));
    return 0;
}

static const fbsi_spec write_operands[] = {{FBSI_DESTINATION("D")}, {FIELD("N", 16)}};

const fbsi_row fbsi_row_41 = {
    .code = 41,
    FBSI_NAMES("BITWR", "EN INB", "ERR"),
    FBSI_OPERANDS(write_operands),
    .input_count = 2,
    .outputs = {FBS_FLAG_ERROR},
    .traits = FBSI_DP,
    .kernel = write_bit,
};

fbs_result fbs_fun41_bitwr(fbs_machine *plc, fbs_width width, bool inb, fbs_operand d,
                           fbs_operand n)
{
    return fbsi_invoke(plc, &fbsi_row_41, fbsi_form(width) | fbsi_inputs(true, inb, false, false),
                       NULL, FBSI_LIST(d, n));
}

static fbsi_flags move_field(fbsi_run *run)
{
    enum {
        S,
        NS,
        D,
        ND
    };
    unsigned size = run->row->code == 42 ? 1 : 4 * (run->row->code - 42U);
    fbsi_put_field(run, D, size, fbsi_count(run, ND),
                   (uint32_t)run->value[S] >> size * fbsi_count(run, NS));
    return 0;
}

#define MOVE_OPERANDS(fields)                                                                      \
    {FBSI_SOURCE("S")}, {FIELD("Ns", fields)}, {FBSI_DESTINATION("D")},                            \
    {                                                                                              \
        FIELD("Nd", fields)                                                                        \
    }

static const fbsi_spec bit_operands[] = {MOVE_OPERANDS(16)};

const fbsi_row fbsi_row_42 = {
    .code = 42,
    FBSI_NAMES("BITMV", "EN", "ERR"),
    FBSI_OPERANDS(bit_operands),
    .input_count = 1,
    .outputs = {FBS_FLAG_ERROR},
    .traits = FBSI_DP,
    .kernel = move_field,
};

fbs_result fbs_fun42_bitmv(fbs_machine *plc, fbs_width width, fbs_operand s, fbs_operand ns,
                           fbs_operand d, fbs_operand nd)
{
    return fbsi_invoke(plc, &fbsi_row_42, fbsi_form(width), NULL, FBSI_LIST(s, ns, d, nd));
}

static const fbsi_spec nibble_operands[] = {MOVE_OPERANDS(4)};

const fbsi_row fbsi_row_43 = {
    .code = 43,
    FBSI_NAMES("NBMV", "EN", "ERR"),
    FBSI_OPERANDS(nibble_operands),
    .input_count = 1,
    .outputs = {FBS_FLAG_ERROR},
    .traits = FBSI_DP,
    .kernel = move_field,
};

fbs_result fbs_fun43_nbmv(fbs_machine *plc, fbs_width width, fbs_operand s, fbs_operand ns,
                          fbs_operand d, fbs_operand nd)
{
    return fbsi_invoke(plc, &fbsi_row_43, fbsi_form(width), NULL, FBSI_LIST(s, ns, d, nd));
}

static const fbsi_spec byte_operands[] = {MOVE_OPERANDS(2)};

const fbsi_row fbsi_row_44 = {
    .code = 44,
    FBSI_NAMES("BYMV", "EN", "ERR"),
    FBSI_OPERANDS(byte_operands),
    .input_count = 1,
    .outputs = {FBS_FLAG_ERROR},
    .traits = FBSI_DP,
    .kernel = move_field,
};

fbs_result fbs_fun44_bymv(fbs_machine *plc, fbs_width width, fbs_operand s, fbs_operand ns,
                          fbs_operand d, fbs_operand nd)
{
    return fbsi_invoke(plc, &fbsi_row_44, fbsi_form(width), NULL, FBSI_LIST(s, ns, d, nd));
}

static fbsi_flags exchange(fbsi_run *run)
{
    fbsi_put(run, 0, 0, (uint32_t)run->value[1]);
    fbsi_put(run, 1, 0, (uint32_t)run->value[0]);
    return 0;
}

static const fbsi_spec xchg_operands[] = {{FBSI_DESTINATION("Da")}, {FBSI_DESTINATION("Db")}};

const fbsi_row fbsi_row_45 = {
    .code = 45,
    FBSI_NAMES("XCHG", "EN", ""),
    FBSI_OPERANDS(xchg_operands),
    .input_count = 1,
    .traits = FBSI_DP,
    .kernel = exchange,
};

fbs_result fbs_fun45_xchg(fbs_machine *plc, fbs_width width, fbs_operand da, fbs_operand db)
{
    return fbsi_invoke(plc, &fbsi_row_45, fbsi_form(width), NULL, FBSI_LIST(da, db));
}

static fbsi_flags swap_bytes(fbsi_run *run)
{
    uint32_t word = (uint16_t)run->value[0];
    fbsi_put(run, 0, 0, word << 8 | word >> 8);
    return 0;
}

const fbsi_row fbsi_row_46 = {
    .code = 46,
    FBSI_NAMES("SWAP", "EN", ""),
    FBSI_OPERANDS(fbsi_d_alone),
    .input_count = 1,
    .traits = FBSI_P,
    .kernel = swap_bytes,
};

fbs_result fbs_fun46_swap(fbs_machine *plc, fbs_operand d)
{
    return fbsi_invoke(plc, &fbsi_row_46, 0, NULL, &d);
}

static fbsi_flags gather_nibbles(fbsi_run *run)
{
    uint32_t word = 0;
    for (uint32_t i = fbsi_count(run, 1); i-- > 0;) {
        word = word << 4 | ((uint32_t)fbsi_get(run, 0, i) & 0x0FU);
    }
    fbsi_put(run, 2, 0, word);
    return 0;
}

static const fbsi_spec unit_operands[] = {
    {FBSI_BLOCK("S", FBSI_INDEXED_SRC, N, 1)},
    {FBSI_COUNT("N", FBSI_INDEXED_SRC, 1, 4)},
    {FBSI_DESTINATION("D")},
};

const fbsi_row fbsi_row_47 = {
    .code = 47,
    FBSI_NAMES("UNIT", "EN", "ERR"),
    FBSI_OPERANDS(unit_operands),
    .input_count = 1,
    .outputs = {FBS_FLAG_ERROR},
    .traits = FBSI_P | FBSI_OVERRUN_IS_ERROR,
    .kernel = gather_nibbles,
};

fbs_result fbs_fun47_unit(fbs_machine *plc, fbs_operand s, fbs_operand n, fbs_operand d)
{
    return fbsi_invoke(plc, &fbsi_row_47, 0, NULL, FBSI_LIST(s, n, d));
}

static fbsi_flags scatter_nibbles(fbsi_run *run)
{
    for (uint32_t i = 0; i < fbsi_count(run, 1); i++) {
        fbsi_put(run, 2, i, (uint32_t)run->value[0] >> 4 * i & 0x0FU);
    }
    return 0;
}

static const fbsi_spec dist_operands[] = {
    {FBSI_SOURCE("S")},
    {FBSI_COUNT("N", FBSI_INDEXED_SRC, 1, 4)},
    {FBSI_BLOCK("D", FBSI_INDEXED_DST, N, 1), .traits = FBSI_WRITTEN},
};

const fbsi_row fbsi_row_48 = {
    .code = 48,
    FBSI_NAMES("DIST", "EN", "ERR"),
    FBSI_OPERANDS(dist_operands),
    .input_count = 1,
    .outputs = {FBS_FLAG_ERROR},
    .traits = FBSI_P | FBSI_OVERRUN_IS_ERROR,
    .kernel = scatter_nibbles,
};

fbs_result fbs_fun48_dist(fbs_machine *plc, fbs_operand s, fbs_operand n, fbs_operand d)
{
    return fbsi_invoke(plc, &fbsi_row_48, 0, NULL, FBSI_LIST(s, n, d));
}

static fbsi_flags gather_bytes(fbsi_run *run)
{
    const int16_t *s = fbsi_words(run, 0);
    int16_t *d = fbsi_words(run, 2);
    uint32_t count = fbsi_count(run, 1);
    for (uint32_t i = 0; i < count; i += 2) {
        uint8_t low = (uint8_t)(i + 1 < count ? s[i + 1] : d[i / 2]);
        d[i / 2] = fbsi_word((uint32_t)s[i] << 8 | low);
    }
    return 0;
}

static const fbsi_spec bunit_operands[] = {
    {FBSI_BLOCK("S", FBSI_INDEXED_DATA, N, 1)},
    {FBSI_COUNT("N", FBSI_INDEXED_DATA, 1, 256)},
    {FBSI_BLOCK("D", FBSI_INDEXED_DATA, HALF, 1), .traits = FBSI_WRITTEN},
};

const fbsi_row fbsi_row_49 = {
    .code = 49,
    FBSI_NAMES("BUNIT", "EN", ""),
    FBSI_OPERANDS(bunit_operands),
    .input_count = 1,
    .traits = FBSI_P,
    .kernel = gather_bytes,
};

fbs_result fbs_fun49_bunit(fbs_machine *plc, fbs_operand s, fbs_operand n, fbs_operand d)
{
    return fbsi_invoke(plc, &fbsi_row_49, 0, NULL, FBSI_LIST(s, n, d));
}

static fbsi_flags scatter_bytes(fbsi_run *run)
{
    const int16_t *s = fbsi_words(run, 0);
    int16_t *d = fbsi_words(run, 2);
    uint32_t count = fbsi_count(run, 1);
    for (uint32_t i = 0; i < count; i += 2) {
        uint16_t word = (uint16_t)s[i / 2];
        d[i] = (int16_t)(word >> 8);
        if (i + 1 < count) {
            d[i + 1] = (uint8_t)word;
        }
    }
    return 0;
}

static const fbsi_spec bdist_operands[] = {
    {FBSI_BLOCK("S", FBSI_INDEXED_DATA, HALF, 1)},
    {FBSI_COUNT("N", FBSI_INDEXED_DATA, 1, 256)},
    {FBSI_BLOCK("D", FBSI_INDEXED_DATA, N, 1), .traits = FBSI_WRITTEN},
};

const fbsi_row fbsi_row_50 = {
    .code = 50,
    FBSI_NAMES("BDIST", "EN", ""),
    FBSI_OPERANDS(bdist_operands),
    .input_count = 1,
    .traits = FBSI_P,
    .kernel = scatter_bytes,
};

fbs_result fbs_fun50_bdist(fbs_machine *plc, fbs_operand s, fbs_operand n, fbs_operand d)
{
    return fbsi_invoke(plc, &fbsi_row_50, 0, NULL, FBSI_LIST(s, n, d));
}
