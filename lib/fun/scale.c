/* FUN 32~34: scaling blocks of analog readings. All their operands are plain words. */
#include <fbs/fun/math.h>

#include "fun/span.h"

enum {
    UNINDEXED = FBSI_DATA_TO_3999
};

static fbsi_flags remove_live_zero(fbsi_run *run)
{
    enum {
        PL,
        S,
        N,
        D
    };
    /* By polarity, then for 12 and 14 bits: the reading at 4 mA, and the gain. */
    static const struct {
        int16_t live_zero;
        int16_t times;
        int16_t over;
    } formats[2][2] = {
        {{819 - 2048, 5, 4}, {3276 - 8192, 5, 4}},
        {{409, 4095, 1638}, {1638, 16383, 6553}},
    };
    int32_t polarity = run->value[PL];
    bool fine = fbsi_input(run, 1);
    const int16_t *s = fbsi_words(run, S);
    int16_t *d = fbsi_words(run, D);
    for (uint32_t i = 0; i < fbsi_count(run, N); i++) {
        int32_t signal = (int32_t)s[i] - formats[polarity][fine].live_zero;
        int32_t scaled = signal * formats[polarity][fine].times / formats[polarity][fine].over;
        d[i] = fbsi_word(signal < 0 ? 0 : (uint32_t)scaled);
    }
    return 0;
}

static const fbsi_spec adcnv_operands[] = {
    {.name = "Pl", .accepts = FBSI_K, FBSI_BETWEEN(0, 1)},
    {FBSI_BLOCK("S", FBSI_INDEXED_DATA | FBS_ACCEPTS_IR, N, 2)},
    {FBSI_COUNT("N", FBSI_INDEXED_DATA | FBS_ACCEPTS_IR, 1, 64)},
    {FBSI_BLOCK("D", FBSI_INDEXED_DATA, N, 2), .traits = FBSI_WRITTEN},
};

const fbsi_row fbsi_row_32 = {
    .code = 32,
    FBSI_NAMES("ADCNV", "EN F/T", ""),
    FBSI_OPERANDS(adcnv_operands),
    .input_count = 2,
    .kernel = remove_live_zero,
};

fbs_result fbs_fun32_adcnv(fbs_machine *plc, bool fourteen_bits, fbs_operand pl, fbs_operand s,
                           fbs_operand n, fbs_operand d)
{
    return fbsi_invoke(plc, &fbsi_row_32, fbsi_inputs(true, fourteen_bits, false, false), NULL,
                       FBSI_LIST(pl, s, n, d));
}

enum {
    GAIN_UNIT = 10000
};

/* The low bits of a * b / c, cut toward zero. */
static uint32_t proportion(int32_t a, int32_t b, int32_t c)
{
    return (uint32_t)((int64_t)a * b / c);
}

static void convert_by_two_points(int32_t x, const int16_t *table, int16_t *result)
{
    enum {
        VML,
        VMH,
        VSL,
        VSH
    };
    if (table[VML] == table[VMH]) {
        return;
    }
    int32_t gain =
        ((int32_t)table[VSL] - table[VSH]) * GAIN_UNIT / ((int32_t)table[VML] - table[VMH]);
    uint32_t offset = (uint32_t)table[VSL] - proportion(table[VML], gain, GAIN_UNIT);
    *result =
        fbsi_word(x == table[VMH] ? (uint32_t)table[VSH] : proportion(x, gain, GAIN_UNIT) + offset);
}

static void convert_by_ratio(uint32_t x, const int16_t *table, int16_t *result)
{
    uint32_t times = (uint16_t)table[0];
    uint32_t over = (uint16_t)table[1];
    if (over != 0) {
        uint32_t rounded = (x * times + over / 2) / over;
        *result = fbsi_word(rounded + (uint16_t)table[2]);
    }
}

static fbsi_flags convert_linearly(fbsi_run *run)
{
    enum {
        MD,
        S,
        TS,
        D,
        L
    };
    bool by_ratio = run->value[MD] >= 2;
    bool shared = run->value[MD] % 2 == 0;
    const int16_t *s = fbsi_words(run, S);
    const int16_t *table = fbsi_words(run, TS);
    int16_t *d = fbsi_words(run, D);
    for (size_t i = 0; i < fbsi_count(run, L); i++) {
        size_t entry = shared ? 0 : i;
        if (by_ratio) {
            convert_by_ratio((uint16_t)s[i], table + 3 * entry, &d[i]);
        } else {
            convert_by_two_points(s[i], table + 4 * entry, &d[i]);
        }
    }
    return 0;
}

static const fbsi_spec lcnv_operands[] = {
    {.name = "Md", .accepts = FBSI_K, FBSI_BETWEEN(0, 3)},
    {FBSI_BLOCK("S", UNINDEXED | FBS_ACCEPTS_IR, N, 4)},
    {FBSI_BLOCK("Ts", UNINDEXED, LCNV, 4)},
    {FBSI_BLOCK("D", UNINDEXED, N, 4), .traits = FBSI_WRITTEN},
    {FBSI_COUNT("L", UNINDEXED, 1, 64)},
};

const fbsi_row fbsi_row_33 = {
    .code = 33,
    FBSI_NAMES("LCNV", "EN", ""),
    FBSI_OPERANDS(lcnv_operands),
    .input_count = 1,
    .traits = FBSI_P,
    .kernel = convert_linearly,
};

fbs_result fbs_fun33_lcnv(fbs_machine *plc, fbs_operand md, fbs_operand s, fbs_operand ts,
                          fbs_operand d, fbs_operand l)
{
    return fbsi_invoke(plc, &fbsi_row_33, 0, NULL, FBSI_LIST(md, s, ts, d, l));
}

/* On the line through (f[0], g[0]) and (f[1], g[1]). */
static int16_t interpolate(int32_t v, const int16_t *f, const int16_t *g)
{
    int32_t across = (int32_t)f[1] - f[0];
    uint32_t rise = across == 0 ? 0 : proportion(v - f[0], (int32_t)g[1] - g[0], across);
    return fbsi_word((uint32_t)g[0] + rise);
}

static fbsi_flags convert_piecewise(fbsi_run *run)
{
    enum {
        RS,
        SL,
        TX,
        TY,
        TL,
        D
    };
    bool inverse = fbsi_input(run, 1);
    const int16_t *f = fbsi_words(run, inverse ? TY : TX);
    const int16_t *g = fbsi_words(run, inverse ? TX : TY);
    const int16_t *s = fbsi_words(run, RS);
    int16_t *d = fbsi_words(run, D);
    uint32_t last = fbsi_count(run, TL) - 1;
    fbsi_flags flags = 0;
    for (uint32_t i = 0; i < fbsi_count(run, SL); i++) {
        int32_t sense = f[0] > f[last] ? -1 : 1; /* makes a descending table ascend */
        int32_t v = sense * s[i];
        uint32_t n = v > sense * f[last] ? last - 1 : 0;
        flags |= fbsi_when(v < sense * f[0] || v > sense * f[last], FBSI_OVERFLOW);
        while (n < last - 1 && v > sense * f[0] && v > sense * f[n + 1]) {
            n++;
        }
        d[i] = interpolate(s[i], f + n, g + n);
    }
    return flags;
}

static const fbsi_spec mlc_operands[] = {
    {FBSI_BLOCK("Rs", UNINDEXED | FBS_ACCEPTS_IR, N, 1)},
    {FBSI_COUNT("Sl", UNINDEXED, 1, 64)},
    {FBSI_BLOCK("Tx", UNINDEXED, N, 4)},
    {FBSI_BLOCK("Ty", UNINDEXED, N, 4)},
    {FBSI_COUNT("Tl", UNINDEXED, 2, 255)},
    {FBSI_BLOCK("D", UNINDEXED, N, 1), .traits = FBSI_WRITTEN},
};

const fbsi_row fbsi_row_34 = {
    .code = 34,
    FBSI_NAMES("MLC", "EN X/Y", "OVR"),
    FBSI_OPERANDS(mlc_operands),
    .input_count = 2,
    .outputs = {FBS_FLAG_OVERFLOW},
    .traits = FBSI_P,
    .kernel = convert_piecewise,
};

fbs_result fbs_fun34_mlc(fbs_machine *plc, bool y_to_x, fbs_operand rs, fbs_operand sl,
                         fbs_operand tx, fbs_operand ty, fbs_operand tl, fbs_operand d)
{
    return fbsi_invoke(plc, &fbsi_row_34, fbsi_inputs(true, y_to_x, false, false), NULL,
                       FBSI_LIST(rs, sl, tx, ty, tl, d));
}
