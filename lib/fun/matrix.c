/* FUN 120~130: strings of bits. */
#include <fbs/fun/matrix.h>

#include "fun/pointer.h"

static uint32_t combine_words(unsigned code, uint32_t a, uint32_t b)
{
    switch (code) {
    case 120:
        return a & b;
    case 121:
        return a | b;
    case 122:
        return a ^ b;
    case 123:
        return ~(a ^ b);
    default:
        return ~a;
    }
}

/* The last two operands are Md and L. FUN 124 has one source, which serves as both. */
static fbsi_flags combine(fbsi_run *run)
{
    unsigned length = run->row->operand_count - 1U;
    const fbsi_span a = fbsi_span_of(run, 0);
    const fbsi_span b = fbsi_span_of(run, length - 2);
    const fbsi_span d = fbsi_span_of(run, length - 1);
    for (uint32_t i = 0; i < fbsi_count(run, length); i++) {
        fbsi_span_put(&d, i,
                      combine_words(run->row->code, (uint32_t)fbsi_span_get(&a, i),
                                    (uint32_t)fbsi_span_get(&b, i)));
    }
    return 0;
}

#define LOGIC_ROW(number, name, specs)                                                             \
    {                                                                                              \
        .code = (number), FBSI_NAMES(name, "EN", ""), FBSI_OPERANDS(specs), .input_count = 1,      \
        .traits = FBSI_P, .kernel = combine                                                        \
    }

static const fbsi_spec ma_mb_md_l[] = {
    {FBSI_SOURCE_TABLE("Ma", 3, 0)},
    {FBSI_SOURCE_TABLE("Mb", 3, 0)},
    {FBSI_DESTINATION_TABLE("Md", 3, 0)},
    {FBSI_LENGTH(2, 256)},
};

static const fbsi_spec ms_md_l[] = {
    {FBSI_SOURCE_TABLE("Ms", 2, 0)},
    {FBSI_DESTINATION_TABLE("Md", 2, 0)},
    {FBSI_LENGTH(2, 256)},
};

const fbsi_row fbsi_row_120 = LOGIC_ROW(120, "MAND", ma_mb_md_l);

fbs_result fbs_fun120_mand(fbs_machine *plc, fbs_operand ma, fbs_operand mb, fbs_operand md,
                           fbs_operand l)
{
    return fbsi_invoke(plc, &fbsi_row_120, 0, NULL, FBSI_LIST(ma, mb, md, l));
}

const fbsi_row fbsi_row_121 = LOGIC_ROW(121, "MOR", ma_mb_md_l);

fbs_result fbs_fun121_mor(fbs_machine *plc, fbs_operand ma, fbs_operand mb, fbs_operand md,
                          fbs_operand l)
{
    return fbsi_invoke(plc, &fbsi_row_121, 0, NULL, FBSI_LIST(ma, mb, md, l));
}

const fbsi_row fbsi_row_122 = LOGIC_ROW(122, "MXOR", ma_mb_md_l);

fbs_result fbs_fun122_mxor(fbs_machine *plc, fbs_operand ma, fbs_operand mb, fbs_operand md,
                           fbs_operand l)
{
    return fbsi_invoke(plc, &fbsi_row_122, 0, NULL, FBSI_LIST(ma, mb, md, l));
}

const fbsi_row fbsi_row_123 = LOGIC_ROW(123, "MXNR", ma_mb_md_l);

fbs_result fbs_fun123_mxnr(fbs_machine *plc, fbs_operand ma, fbs_operand mb, fbs_operand md,
                           fbs_operand l)
{
    return fbsi_invoke(plc, &fbsi_row_123, 0, NULL, FBSI_LIST(ma, mb, md, l));
}

const fbsi_row fbsi_row_124 = LOGIC_ROW(124, "MINV", ms_md_l);

fbs_result fbs_fun124_minv(fbs_machine *plc, fbs_operand ms, fbs_operand md, fbs_operand l)
{
    return fbsi_invoke(plc, &fbsi_row_124, 0, NULL, FBSI_LIST(ms, md, l));
}

static fbsi_flags compare(fbsi_run *run)
{
    return fbsi_search(run, FBSI_BY_BIT);
}

static const fbsi_spec compare_operands[] = {
    {FBSI_SOURCE_TABLE("Ma", 2, FBSI_LAZY)},
    {FBSI_SOURCE_TABLE("Mb", 2, FBSI_LAZY)},
    {FBSI_LENGTH(2, 256)},
    {FBSI_POINTER(0)},
};

const fbsi_row fbsi_row_125 = {
    .code = 125,
    FBSI_NAMES("MCMP", "EN FHD D/S", "FND END ERR"),
    FBSI_OPERANDS(compare_operands),
    .input_count = 3,
    .outputs = {FBS_FLAG_FOUND, FBS_FLAG_END, FBS_FLAG_ERROR},
    .traits = FBSI_P,
    .kernel = compare,
};

fbs_result fbs_fun125_mcmp(fbs_machine *plc, bool from_head, bool different, fbs_operand ma,
                           fbs_operand mb, fbs_operand l, fbs_operand pr)
{
    return fbsi_invoke(plc, &fbsi_row_125, fbsi_inputs(true, from_head, different, false), NULL,
                       FBSI_LIST(ma, mb, l, pr));
}

static fbsi_flags access_and_step(fbsi_run *run)
{
    enum {
        M,
        L,
        PR
    };
    if (!fbsi_points_inside(run, PR, FBSI_BY_BIT)) {
        return FBSI_ERROR;
    }
    uint32_t bit = fbsi_count(run, PR);
    fbsi_flags flags = 0;
    if (!fbsi_claim(run, M, bit / 16, 1)) {
        return 0;
    }
    if (run->row->code == 127) {
        fbsi_put_field(run, M, 1, bit, fbsi_input(run, 1));
    } else {
        flags = fbsi_when(fbsi_get_field(run, M, 1, bit) != 0, FBSI_BIT);
    }
    return flags | fbsi_step(run, PR, FBSI_BY_BIT);
}

static const fbsi_spec read_operands[] = {
    {FBSI_SOURCE_TABLE("Ms", 1, FBSI_LAZY)},
    {FBSI_LENGTH(2, 256)},
    {FBSI_POINTER(FBSI_CLEARED)},
};

const fbsi_row fbsi_row_126 = {
    .code = 126,
    FBSI_NAMES("MBRD", "EN INC CLR", "OTB END ERR"),
    FBSI_OPERANDS(read_operands),
    .input_count = 3,
    .outputs = {FBS_FLAG_BIT, FBS_FLAG_END, FBS_FLAG_ERROR},
    .traits = FBSI_P,
    .kernel = access_and_step,
};

fbs_result fbs_fun126_mbrd(fbs_machine *plc, bool inc, bool clr, fbs_operand ms, fbs_operand l,
                           fbs_operand pr)
{
    return fbsi_invoke(plc, &fbsi_row_126, fbsi_inputs(true, inc, clr, false), NULL,
                       FBSI_LIST(ms, l, pr));
}

static const fbsi_spec write_operands[] = {
    {FBSI_DESTINATION_TABLE("Md", 1, FBSI_LAZY)},
    {FBSI_LENGTH(2, 256)},
    {FBSI_POINTER(FBSI_CLEARED)},
};

const fbsi_row fbsi_row_127 = {
    .code = 127,
    FBSI_NAMES("MBWR", "EN INB INC CLR", "END ERR"),
    FBSI_OPERANDS(write_operands),
    .input_count = 4,
    .outputs = {FBS_FLAG_END, FBS_FLAG_ERROR},
    .traits = FBSI_P,
    .kernel = access_and_step,
};

fbs_result fbs_fun127_mbwr(fbs_machine *plc, bool inb, bool inc, bool clr, fbs_operand md,
                           fbs_operand l, fbs_operand pr)
{
    return fbsi_invoke(plc, &fbsi_row_127, fbsi_inputs(true, inb, inc, clr), NULL,
                       FBSI_LIST(md, l, pr));
}

/*
 * Each new word is made of a source word and a neighbour. The walk goes the way that reads every
 * word before an overlapping destination covers it, and remembers the one behind.
 */
static fbsi_flags shift(fbsi_run *run)
{
    enum {
        MS,
        MD,
        L
    };
    const fbsi_span from = fbsi_span_of(run, MS);
    const fbsi_span to = fbsi_span_of(run, MD);
    uint32_t last = fbsi_count(run, L) - 1;
    bool left = fbsi_input(run, run->row->input_count - 1U);
    bool out = fbsi_get_field(run, MS, 1, left ? 16 * last + 15 : 0) != 0;
    bool in = run->row->code == 129 ? out : fbsi_input(run, 1);
    bool downwards = run->at[MD].number > run->at[MS].number;
    uint32_t beyond = in ? UINT32_MAX : 0;
    uint32_t behind = beyond;
    uint32_t i = downwards ? last : 0;
    uint32_t word = (uint32_t)fbsi_get(run, MS, i);
    while (i <= last) {
        uint32_t next = downwards ? i - 1 : i + 1;
        uint32_t ahead = next <= last ? (uint32_t)fbsi_span_get(&from, next) : beyond;
        uint32_t neighbour = left == downwards ? ahead : behind;
        fbsi_span_put(&to, i,
                      left ? word << 1 | (neighbour >> 15 & 1U)
                           : (word >> 1 & 0x7FFFU) | neighbour << 15);
        behind = word;
        word = ahead;
        i = next;
    }
    return fbsi_when(out, FBSI_BIT);
}

const fbsi_row fbsi_row_128 = {
    .code = 128,
    FBSI_NAMES("MBSHF", "EN INB L/R", "OTB"),
    FBSI_OPERANDS(ms_md_l),
    .input_count = 3,
    .outputs = {FBS_FLAG_BIT},
    .traits = FBSI_P,
    .kernel = shift,
};

fbs_result fbs_fun128_mbshf(fbs_machine *plc, bool inb, bool left, fbs_operand ms, fbs_operand md,
                            fbs_operand l)
{
    return fbsi_invoke(plc, &fbsi_row_128, fbsi_inputs(true, inb, left, false), NULL,
                       FBSI_LIST(ms, md, l));
}

const fbsi_row fbsi_row_129 = {
    .code = 129,
    FBSI_NAMES("MBROT", "EN L/R", "OTB"),
    FBSI_OPERANDS(ms_md_l),
    .input_count = 2,
    .outputs = {FBS_FLAG_BIT},
    .traits = FBSI_P,
    .kernel = shift,
};

fbs_result fbs_fun129_mbrot(fbs_machine *plc, bool left, fbs_operand ms, fbs_operand md,
                            fbs_operand l)
{
    return fbsi_invoke(plc, &fbsi_row_129, fbsi_inputs(true, left, false, false), NULL,
                       FBSI_LIST(ms, md, l));
}

static fbsi_flags count_bits(fbsi_run *run)
{
    const fbsi_span matrix = fbsi_span_of(run, 0);
    uint32_t invert = fbsi_input(run, 1) ? 0 : UINT32_MAX;
    uint32_t count = 0;
    for (uint32_t i = 0; i < fbsi_count(run, 1); i++) {
        count += fbsi_count_ones(((uint32_t)fbsi_span_get(&matrix, i) ^ invert) & 0xFFFFU);
    }
    fbsi_put(run, 2, 0, count);
    return fbsi_when(count == 0, FBSI_ZERO);
}

static const fbsi_spec count_operands[] = {
    {FBSI_SOURCE_TABLE("Ms", 1, 0)},
    {FBSI_LENGTH(2, 256)},
    {FBSI_DIRECT_OUT("D")},
};

const fbsi_row fbsi_row_130 = {
    .code = 130,
    FBSI_NAMES("MBCNT", "EN 1/0", "D=0"),
    FBSI_OPERANDS(count_operands),
    .input_count = 2,
    .outputs = {FBS_FLAG_ZERO},
    .traits = FBSI_P,
    .kernel = count_bits,
};

fbs_result fbs_fun130_mbcnt(fbs_machine *plc, bool ones, fbs_operand ms, fbs_operand l,
                            fbs_operand d)
{
    return fbsi_invoke(plc, &fbsi_row_130, fbsi_inputs(true, ones, false, false), NULL,
                       FBSI_LIST(ms, l, d));
}
