/* FUN 11~17: the four operations, increment, decrement and compare. */
#include <fbs/fun/basic.h>

#include "fun/basic.h"

enum {
    SA,
    SB,
    D
};
enum {
    UNSIGNED = 1
};

/* A source as the U/S input reads it. */
static int64_t source(const fbsi_run *run, unsigned operand)
{
    return fbsi_input(run, UNSIGNED) ? (int64_t)fbsi_bits(run, operand) : run->value[operand];
}

static fbsi_flags store_sum(fbsi_run *run, int64_t sum)
{
    int64_t half = run->dword ? -(int64_t)INT32_MIN : -(int64_t)INT16_MIN;
    fbsi_flags flags = fbsi_input(run, UNSIGNED) ? fbsi_fold_sum(&sum, 0, 2 * half)
                                                 : fbsi_fold_sum(&sum, -half, half);
    fbsi_put(run, D, 0, (uint32_t)sum);
    return flags;
}

/* Reads a source that needs no further check. */
static inline bool read_plain(const fbs_machine *plc, const fbs_operand *operand, int32_t *value)
{
    if (fbsi_is_plain_r(*operand)) {
        *value = plc->r[operand->number];
        return true;
    }
    *value = operand->number;
    return fbsi_is_direct(*operand, FBS_AREA_K) && *value >= INT16_MIN && *value <= INT16_MAX;
}

/* The commonest call skips the general path, unless the build is for size. */
#ifdef __OPTIMIZE_SIZE__
enum {
    HAS_SHORTCUT = false
};
#else
enum {
    HAS_SHORTCUT = true
};
#endif

static inline bool takes_shortcut(const fbs_machine *plc, fbs_width width, fbs_operand sa,
                                  fbs_operand sb, fbs_operand d, int32_t *sources)
{
    return HAS_SHORTCUT && width == FBS_WORD && fbsi_is_plain_r(d) &&
           read_plain(plc, &sa, &sources[SA]) && read_plain(plc, &sb, &sources[SB]);
}

static fbsi_flags add(fbsi_run *run)
{
    return store_sum(run, source(run, SA) + source(run, SB));
}

const fbsi_row fbsi_row_11 = {
    .code = 11,
    FBSI_NAMES("(+)", "EN U/S", "D=0 CY BR"),
    FBSI_OPERANDS(fbsi_sa_sb_d),
    .input_count = 2,
    .outputs = {FBS_FLAG_ZERO, FBS_FLAG_CARRY, FBS_FLAG_BORROW},
    .traits = FBSI_DP | FBSI_UNSIGNED_INPUT,
    .kernel = add,
};

fbs_result fbs_fun11_add(fbs_machine *plc, fbs_width width, fbs_operand sa, fbs_operand sb,
                         fbs_operand d)
{
    int32_t plain[2];
    if (takes_shortcut(plc, width, sa, sb, d, plain)) {
        return fbsi_result(FBS_OK, fbsi_store_word_sum(&plc->r[d.number], plain[SA] + plain[SB]));
    }
    return fbsi_invoke(plc, &fbsi_row_11, fbsi_form(width), NULL, FBSI_LIST(sa, sb, d));
}

static fbsi_flags subtract(fbsi_run *run)
{
    return store_sum(run, source(run, SA) - source(run, SB));
}

const fbsi_row fbsi_row_12 = {
    .code = 12,
    FBSI_NAMES("(-)", "EN U/S", "D=0 CY BR"),
    FBSI_OPERANDS(fbsi_sa_sb_d),
    .input_count = 2,
    .outputs = {FBS_FLAG_ZERO, FBS_FLAG_CARRY, FBS_FLAG_BORROW},
    .traits = FBSI_DP | FBSI_UNSIGNED_INPUT,
    .kernel = subtract,
};

fbs_result fbs_fun12_sub(fbs_machine *plc, fbs_width width, fbs_operand sa, fbs_operand sb,
                         fbs_operand d)
{
    int32_t plain[2];
    if (takes_shortcut(plc, width, sa, sb, d, plain)) {
        return fbsi_result(FBS_OK, fbsi_store_word_sum(&plc->r[d.number], plain[SA] - plain[SB]));
    }
    return fbsi_invoke(plc, &fbsi_row_12, fbsi_form(width), NULL, FBSI_LIST(sa, sb, d));
}

static const fbsi_spec two_results[] = {
    {FBSI_SOURCE("Sa")},
    {FBSI_SOURCE("Sb")},
    {FBSI_DESTINATION("D"), .count = 2},
};

static fbsi_flags multiply(fbsi_run *run)
{
    uint64_t product = (uint64_t)source(run, SA) * (uint64_t)source(run, SB);
    fbsi_put(run, D, 0, (uint32_t)product);
    fbsi_put(run, D, 1, (uint32_t)(product >> fbsi_width(run)));
    return fbsi_when(product == 0, FBSI_ZERO) |
           fbsi_when(product > INT64_MAX && !fbsi_input(run, UNSIGNED), FBSI_NEGATIVE);
}

const fbsi_row fbsi_row_13 = {
    .code = 13,
    FBSI_NAMES("(*)", "EN U/S", "D=0 D<0"),
    FBSI_OPERANDS(two_results),
    .input_count = 2,
    .outputs = {FBS_FLAG_ZERO, FBS_FLAG_NEGATIVE},
    .traits = FBSI_DP | FBSI_UNSIGNED_INPUT,
    .kernel = multiply,
};

fbs_result fbs_fun13_mul(fbs_machine *plc, fbs_width width, fbs_operand sa, fbs_operand sb,
                         fbs_operand d)
{
    return fbsi_invoke(plc, &fbsi_row_13, fbsi_form(width), NULL, FBSI_LIST(sa, sb, d));
}

/* By magnitudes, so that the least value divided by -1 cannot trap. */
static fbsi_flags divide(fbsi_run *run)
{
    int64_t a = source(run, SA);
    int64_t b = source(run, SB);
    if (b == 0) {
        return FBSI_ERROR;
    }
    uint32_t dividend = (uint32_t)(a < 0 ? -a : a);
    uint32_t divisor = (uint32_t)(b < 0 ? -b : b);
    uint32_t quotient = dividend / divisor;
    uint32_t remainder = dividend % divisor;
    fbsi_put(run, D, 1, a < 0 ? 0U - remainder : remainder);
    return fbsi_put_result(run, D, (a < 0) != (b < 0) ? 0U - quotient : quotient);
}

const fbsi_row fbsi_row_14 = {
    .code = 14,
    FBSI_NAMES("(/)", "EN U/S", "D=0 ERR"),
    FBSI_OPERANDS(two_results),
    .input_count = 2,
    .outputs = {FBS_FLAG_ZERO, FBS_FLAG_ERROR},
    .traits = FBSI_DP | FBSI_UNSIGNED_INPUT,
    .kernel = divide,
};

fbs_result fbs_fun14_div(fbs_machine *plc, fbs_width width, fbs_operand sa, fbs_operand sb,
                         fbs_operand d)
{
    return fbsi_invoke(plc, &fbsi_row_14, fbsi_form(width), NULL, FBSI_LIST(sa, sb, d));
}

static fbsi_flags increment(fbsi_run *run)
{
    fbsi_put(run, 0, 0, fbsi_bits(run, 0) + 1);
    return fbsi_when(run->value[0] == (run->dword ? INT32_MAX : INT16_MAX), FBSI_OVERFLOW);
}

const fbsi_row fbsi_row_15 = {
    .code = 15,
    FBSI_NAMES("(+1)", "EN", "OVF"),
    FBSI_OPERANDS(fbsi_d_alone),
    .input_count = 1,
    .outputs = {FBS_FLAG_OVERFLOW},
    .traits = FBSI_DP,
    .kernel = increment,
};

fbs_result fbs_fun15_inc(fbs_machine *plc, fbs_width width, fbs_operand d)
{
    return fbsi_invoke(plc, &fbsi_row_15, fbsi_form(width), NULL, &d);
}

static fbsi_flags decrement(fbsi_run *run)
{
    fbsi_put(run, 0, 0, fbsi_bits(run, 0) - 1);
    return fbsi_when(run->value[0] == (run->dword ? INT32_MIN : INT16_MIN), FBSI_UNDERFLOW);
}

const fbsi_row fbsi_row_16 = {
    .code = 16,
    FBSI_NAMES("(-1)", "EN", "UDF"),
    FBSI_OPERANDS(fbsi_d_alone),
    .input_count = 1,
    .outputs = {FBS_FLAG_UNDERFLOW},
    .traits = FBSI_DP,
    .kernel = decrement,
};

fbs_result fbs_fun16_dec(fbs_machine *plc, fbs_width width, fbs_operand d)
{
    return fbsi_invoke(plc, &fbsi_row_16, fbsi_form(width), NULL, &d);
}

static fbsi_flags compare(fbsi_run *run)
{
    return fbsi_compare(source(run, SA), source(run, SB));
}

const fbsi_row fbsi_row_17 = {
    .code = 17,
    FBSI_NAMES("CMP", "EN U/S", "a=b a>b a<b"),
    FBSI_SA_SB,
    .input_count = 2,
    .outputs = {FBS_FLAG_EQUAL, FBS_FLAG_GREATER, FBS_FLAG_LESS},
    .traits = FBSI_DP | FBSI_UNSIGNED_INPUT,
    .kernel = compare,
};

fbs_result fbs_fun17_cmp(fbs_machine *plc, fbs_width width, fbs_operand sa, fbs_operand sb)
{
    return fbsi_invoke(plc, &fbsi_row_17, fbsi_form(width), NULL, FBSI_LIST(sa, sb));
}
