/* FUN 23~29, 31 and 35~37: further arithmetic and logic. */
#include <fbs/fun/math.h>

#include "fun/basic.h"
#include "fun/span.h"
#include "fun/zone.h"
#include "machine/crc.h"

/* Three words, signed unless U/S is on. */
static int64_t get48(fbsi_run *run, unsigned operand)
{
    int32_t top = fbsi_get(run, operand, 2);
    int64_t high = fbsi_input(run, 1) ? (uint16_t)top : top;
    return high * 0x100000000 + (uint32_t)fbsi_get_pair(fbsi_words(run, operand));
}

static fbsi_flags divide48(fbsi_run *run)
{
    int64_t divisor = get48(run, 1);
    if (divisor == 0) {
        return FBSI_ERROR;
    }
    int64_t quotient = get48(run, 0) / divisor;
    int16_t *d = fbsi_words(run, 2);
    fbsi_put_pair(d, (uint32_t)quotient);
    d[2] = fbsi_word((uint32_t)((uint64_t)quotient >> 32));
    return fbsi_when(quotient == 0, FBSI_ZERO);
}

#define THREE_WORDS(label)                                                                         \
    .name = {label}, .accepts = FBSI_INDEXED_DATA | FBS_ACCEPTS_OR | FBS_ACCEPTS_SR, .count = 3

static const fbsi_spec div48_operands[] = {
    {THREE_WORDS("Sa")},
    {THREE_WORDS("Sb")},
    {THREE_WORDS("D"), .traits = FBSI_WRITTEN},
};

const fbsi_row fbsi_row_23 = {
    .code = 23,
    FBSI_NAMES("DIV48", "EN U/S", "D=0 ERR"),
    FBSI_OPERANDS(div48_operands),
    .input_count = 2,
    .outputs = {FBS_FLAG_ZERO, FBS_FLAG_ERROR},
    .traits = FBSI_P | FBSI_UNSIGNED_INPUT,
    .kernel = divide48,
};

fbs_result fbs_fun23_div48(fbs_machine *plc, bool is_unsigned, fbs_operand sa, fbs_operand sb,
                           fbs_operand d)
{
    return fbsi_invoke(plc, &fbsi_row_23, fbsi_inputs(true, is_unsigned, false, false), NULL,
                       FBSI_LIST(sa, sb, d));
}

/* FUN 24 keeps the low bits of the total, and FUN 25 divides it. */
static fbsi_flags sum_or_mean(fbsi_run *run)
{
    const fbsi_span block = fbsi_span_of(run, 0);
    uint32_t count = fbsi_count(run, 1);
    int64_t total = run->value[0];
    for (uint32_t i = 1; i < count; i++) {
        total += fbsi_span_get(&block, i);
    }
    fbsi_put(run, 2, 0, (uint32_t)(run->row->code == 25 ? total / count : total));
    return 0;
}

static const fbsi_spec sum_operands[] = {
    {FBSI_BLOCK("S", FBSI_INDEXED_SRC, N, 1), .type = FBS_TYPE_BY_FORM},
    {FBSI_COUNT("N", FBSI_INDEXED_SRC, 1, 511)},
    {FBSI_DESTINATION("D")},
};

const fbsi_row fbsi_row_24 = {
    .code = 24,
    FBSI_NAMES("SUM", "EN", ""),
    FBSI_OPERANDS(sum_operands),
    .input_count = 1,
    .traits = FBSI_DP,
    .kernel = sum_or_mean,
};

fbs_result fbs_fun24_sum(fbs_machine *plc, fbs_width width, fbs_operand s, fbs_operand n,
                         fbs_operand d)
{
    return fbsi_invoke(plc, &fbsi_row_24, fbsi_form(width), NULL, FBSI_LIST(s, n, d));
}

static const fbsi_spec mean_operands[] = {
    {FBSI_BLOCK("S", FBSI_INDEXED_SRC, N, 1), .type = FBS_TYPE_BY_FORM},
    {FBSI_COUNT("N", FBSI_INDEXED_SRC, 2, 256)},
    {FBSI_DESTINATION("D")},
};

const fbsi_row fbsi_row_25 = {
    .code = 25,
    FBSI_NAMES("MEAN", "EN", "ERR"),
    FBSI_OPERANDS(mean_operands),
    .input_count = 1,
    .outputs = {FBS_FLAG_ERROR},
    .traits = FBSI_DP | FBSI_OVERRUN_IS_ERROR,
    .kernel = sum_or_mean,
};

fbs_result fbs_fun25_mean(fbs_machine *plc, fbs_width width, fbs_operand s, fbs_operand n,
                          fbs_operand d)
{
    return fbsi_invoke(plc, &fbsi_row_25, fbsi_form(width), NULL, FBSI_LIST(s, n, d));
}

static fbsi_flags square_root(fbsi_run *run)
{
    if (run->value[0] < 0) {
        return FBSI_ERROR;
    }
    uint32_t root = 0;
    for (uint32_t bit = 0x8000; bit != 0; bit >>= 1) {
        uint32_t trial = root | bit;
        root = trial * trial <= (uint32_t)run->value[0] ? trial : root;
    }
    fbsi_put(run, 1, 0, root);
    return 0;
}

static const fbsi_spec sqrt_operands[] = {
    {FBSI_SOURCE("S"), .range = FBSI_RANGE_NONNEGATIVE},
    {FBSI_DESTINATION("D")},
};

const fbsi_row fbsi_row_26 = {
    .code = 26,
    FBSI_NAMES("SQRT", "EN", "ERR"),
    FBSI_OPERANDS(sqrt_operands),
    .input_count = 1,
    .outputs = {FBS_FLAG_ERROR},
    .traits = FBSI_DP,
    .kernel = square_root,
};

fbs_result fbs_fun26_sqrt(fbs_machine *plc, fbs_width width, fbs_operand s, fbs_operand d)
{
    return fbsi_invoke(plc, &fbsi_row_26, fbsi_form(width), NULL, FBSI_LIST(s, d));
}

static fbsi_flags negate(fbsi_run *run)
{
    fbsi_put(run, 0, 0, 0U - (uint32_t)run->value[0]);
    return 0;
}

const fbsi_row fbsi_row_27 = {
    .code = 27,
    FBSI_NAMES("NEG", "EN", ""),
    FBSI_OPERANDS(fbsi_d_alone),
    .input_count = 1,
    .traits = FBSI_DP,
    .kernel = negate,
};

fbs_result fbs_fun27_neg(fbs_machine *plc, fbs_width width, fbs_operand d)
{
    return fbsi_invoke(plc, &fbsi_row_27, fbsi_form(width), NULL, &d);
}

static fbsi_flags absolute(fbsi_run *run)
{
    return run->value[0] < 0 ? negate(run) : 0;
}

const fbsi_row fbsi_row_28 = {
    .code = 28,
    FBSI_NAMES("ABS", "EN", ""),
    FBSI_OPERANDS(fbsi_d_alone),
    .input_count = 1,
    .traits = FBSI_DP,
    .kernel = absolute,
};

fbs_result fbs_fun28_abs(fbs_machine *plc, fbs_width width, fbs_operand d)
{
    return fbsi_invoke(plc, &fbsi_row_28, fbsi_form(width), NULL, &d);
}

static fbsi_flags extend_sign(fbsi_run *run)
{
    fbsi_put(run, 0, 0, (uint32_t)(int32_t)fbsi_word((uint32_t)run->value[0]));
    return 0;
}

static const fbsi_spec ext_operands[] = {
    {.name = "D", .accepts = FBSI_INDEXED_DST, .type = FBS_TYPE_DWORD, .traits = FBSI_WRITTEN},
};

const fbsi_row fbsi_row_29 = {
    .code = 29,
    FBSI_NAMES("EXT", "EN", ""),
    FBSI_OPERANDS(ext_operands),
    .input_count = 1,
    .traits = FBSI_P,
    .kernel = extend_sign,
};

fbs_result fbs_fun29_ext(fbs_machine *plc, fbs_operand d)
{
    return fbsi_invoke(plc, &fbsi_row_29, 0, NULL, &d);
}

static fbsi_flags check_value(fbsi_run *run)
{
    enum {
        MD,
        S,
        N,
        D
    };
    if (run->value[MD] != 0) {
        return FBSI_ERROR;
    }
    const int16_t *message = fbsi_words(run, S);
    uint16_t crc = FBSI_CRC16_START;
    for (uint32_t i = 0; i < fbsi_count(run, N); i++) {
        crc = fbsi_crc16(crc, (uint8_t)message[i]);
    }
    fbsi_put(run, D, 0, crc & 0xFFU);
    fbsi_put(run, D, 1, (uint32_t)crc >> 8);
    return fbsi_when(crc == 0, FBSI_ZERO);
}

static const fbsi_spec crc_operands[] = {
    {.name = "MD", .accepts = FBSI_K, FBSI_BETWEEN(0, 1)},
    {FBSI_BLOCK("S", FBSI_INDEXED_DATA, N, 2)},
    {FBSI_COUNT("N", FBSI_INDEXED_DATA, 1, 256)},
    {.name = "D", .accepts = FBSI_INDEXED_DATA, .traits = FBSI_WRITTEN, .count = 2},
};

const fbsi_row fbsi_row_31 = {
    .code = 31,
    FBSI_NAMES("CRC16", "EN", "D=0 ERR"),
    FBSI_OPERANDS(crc_operands),
    .input_count = 1,
    .outputs = {FBS_FLAG_ZERO, FBS_FLAG_ERROR},
    .traits = FBSI_P | FBSI_OVERRUN_IS_ERROR,
    .kernel = check_value,
};

fbs_result fbs_fun31_crc16(fbs_machine *plc, fbs_operand md, fbs_operand s, fbs_operand n,
                           fbs_operand d)
{
    return fbsi_invoke(plc, &fbsi_row_31, 0, NULL, FBSI_LIST(md, s, n, d));
}

static fbsi_flags exclusive_or(fbsi_run *run)
{
    uint32_t differences = (uint32_t)run->value[0] ^ (uint32_t)run->value[1];
    return fbsi_put_result(run, 2, run->row->code == 36 ? ~differences : differences);
}

const fbsi_row fbsi_row_35 = {
    .code = 35,
    FBSI_NAMES("XOR", "EN", "D=0"),
    FBSI_OPERANDS(fbsi_sa_sb_d),
    .input_count = 1,
    .outputs = {FBS_FLAG_ZERO},
    .traits = FBSI_DP,
    .kernel = exclusive_or,
};

fbs_result fbs_fun35_xor(fbs_machine *plc, fbs_width width, fbs_operand sa, fbs_operand sb,
                         fbs_operand d)
{
    return fbsi_invoke(plc, &fbsi_row_35, fbsi_form(width), NULL, FBSI_LIST(sa, sb, d));
}

const fbsi_row fbsi_row_36 = {
    .code = 36,
    FBSI_NAMES("XNR", "EN", "D=0"),
    FBSI_OPERANDS(fbsi_sa_sb_d),
    .input_count = 1,
    .outputs = {FBS_FLAG_ZERO},
    .traits = FBSI_DP,
    .kernel = exclusive_or,
};

fbs_result fbs_fun36_xnr(fbs_machine *plc, fbs_width width, fbs_operand sa, fbs_operand sb,
                         fbs_operand d)
{
    return fbsi_invoke(plc, &fbsi_row_36, fbsi_form(width), NULL, FBSI_LIST(sa, sb, d));
}

fbsi_flags fbsi_place_in_zone(const int32_t *numbers)
{
    enum {
        S,
        SU,
        SL
    };
    if (numbers[SU] < numbers[SL]) {
        return FBSI_ERROR;
    }
    if (numbers[S] > numbers[SU]) {
        return FBSI_GREATER;
    }
    return numbers[S] < numbers[SL] ? FBSI_LESS : FBSI_INSIDE;
}

static fbsi_flags compare_with_zone(fbsi_run *run)
{
    return fbsi_place_in_zone(run->value);
}

static const fbsi_spec zone_operands[] = {
    {.name = "S", .accepts = FBSI_INDEXED_SRC, .type = FBS_TYPE_BY_FORM},
    {FBSI_SOURCE("SU")},
    {FBSI_SOURCE("SL")},
};

const fbsi_row fbsi_row_37 = {
    .code = 37,
    FBSI_NAMES("ZNCMP", "EN", "INZ S>U S<L ERR"),
    FBSI_OPERANDS(zone_operands),
    .input_count = 1,
    .outputs = {FBS_FLAG_INSIDE, FBS_FLAG_GREATER, FBS_FLAG_LESS, FBS_FLAG_ERROR},
    .traits = FBSI_DP,
    .kernel = compare_with_zone,
};

fbs_result fbs_fun37_zncmp(fbs_machine *plc, fbs_width width, fbs_operand s, fbs_operand su,
                           fbs_operand sl)
{
    return fbsi_invoke(plc, &fbsi_row_37, fbsi_form(width), NULL, FBSI_LIST(s, su, sl));
}
