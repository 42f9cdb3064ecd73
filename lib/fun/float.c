/* FUN 200~220. No libm function gets an argument for which it would set errno. */
#include <fbs/fun/float.h>

#include <float.h>
#include <math.h>
#include <string.h>

#include "fun/span.h"
#include "fun/zone.h"

#define SIGN UINT32_C(0x80000000)
#define INFINITE UINT32_C(0x7F800000) /* the bits of a greater magnitude are NaNs */
#define LEAST_POSITIVE 0x1p-149F

enum {
    FLOAT_TRAITS = FBSI_P | FBSI_NOT_ON_FB | FBSI_REFUSAL_IS_ERROR
};

#define FLOAT_SOURCE(label)                                                                        \
    .name = {label}, .accepts = FBSI_INDEXED_DATA | FBSI_K, .type = FBS_TYPE_FLOAT
#define INTEGER_SOURCE .name = "S", .accepts = FBSI_INDEXED_DATA | FBSI_K, .type = FBS_TYPE_BY_FORM
#define RESULT(kind)                                                                               \
    .name = "D", .accepts = FBSI_INDEXED_DATA, .type = (kind), .traits = FBSI_WRITTEN

/* An instruction that computes D, or else sets ERR. */
#define FUNCTION_ROW(number, name, specs, function)                                                \
    {                                                                                              \
        .code = (number), FBSI_NAMES(name, "EN", "ERR"), FBSI_OPERANDS(specs), .input_count = 1,   \
        .outputs = {FBS_FLAG_ERROR}, .traits = FLOAT_TRAITS, .kernel = (function)                  \
    }

static const fbsi_spec integer_d[] = {{INTEGER_SOURCE}, {RESULT(FBS_TYPE_FLOAT)}};
static const fbsi_spec s_d[] = {{FLOAT_SOURCE("S")}, {RESULT(FBS_TYPE_FLOAT)}};
static const fbsi_spec sa_sb_d[] = {
    {FLOAT_SOURCE("Sa")}, {FLOAT_SOURCE("Sb")}, {RESULT(FBS_TYPE_FLOAT)}};

static uint32_t bits_of(float value)
{
    uint32_t bits;
    memcpy(&bits, &value, sizeof bits);
    return bits;
}

static float source(const fbsi_run *run, unsigned operand)
{
    float value;
    memcpy(&value, &run->value[operand], sizeof value);
    return run->at[operand].area == FBS_AREA_K ? (float)run->value[operand] : value;
}

static bool is_finite(float value)
{
    return (bits_of(value) & ~SIGN) < INFINITE;
}

/* Reads the first two operands. Returns whether both are finite. */
static bool read_sources(const fbsi_run *run, float *values)
{
    values[0] = source(run, 0);
    values[1] = source(run, 1);
    return is_finite(values[0]) && is_finite(values[1]);
}

/* D is the last operand. */
static fbsi_flags store(fbsi_run *run, float result)
{
    if (!is_finite(result)) {
        return FBSI_ERROR;
    }
    fbsi_put(run, run->row->operand_count - 1U, 0, bits_of(result));
    return 0;
}

/* Reads the one source of a function that is defined from `least` to `most`. */
static bool read_argument(const fbsi_run *run, float least, float most, double *argument)
{
    float s = source(run, 0);
    *argument = (double)s;
    return s >= least && s <= most;
}

/* The result must be within the range of a single. */
static fbsi_flags store_rounded(fbsi_run *run, double result)
{
    return store(run, (float)result);
}

static fbsi_flags from_integer(fbsi_run *run)
{
    return store(run, (float)run->value[0]);
}

const fbsi_row fbsi_row_200 = {
    .code = 200,
    FBSI_NAMES("I->F", "EN", ""),
    FBSI_OPERANDS(integer_d),
    .input_count = 1,
    .traits = FBSI_DP | FLOAT_TRAITS,
    .kernel = from_integer,
};

fbs_result fbs_fun200_i_to_f(fbs_machine *plc, fbs_width width, fbs_operand s, fbs_operand d)
{
    return fbsi_invoke(plc, &fbsi_row_200, fbsi_form(width), NULL, FBSI_LIST(s, d));
}

static fbsi_flags to_integer(fbsi_run *run)
{
    const float below_2_to_31 = 0x1.fffffep30F;
    double s;
    if (!read_argument(run, -0x1p31F, below_2_to_31, &s)) {
        return FBSI_ERROR;
    }
    int32_t whole = (int32_t)s;
    if (!run->dword && (whole < INT16_MIN || whole > INT16_MAX)) {
        return FBSI_ERROR;
    }
    fbsi_put(run, 1, 0, (uint32_t)whole);
    return 0;
}

static const fbsi_spec to_integer_operands[] = {
    {.name = "S", .accepts = FBSI_INDEXED_DATA, .type = FBS_TYPE_FLOAT},
    {RESULT(FBS_TYPE_BY_FORM)},
};

const fbsi_row fbsi_row_201 = {
    .code = 201,
    FBSI_NAMES("F->I", "EN", "ERR"),
    FBSI_OPERANDS(to_integer_operands),
    .input_count = 1,
    .outputs = {FBS_FLAG_ERROR},
    .traits = FBSI_DP | FLOAT_TRAITS,
    .kernel = to_integer,
};

fbs_result fbs_fun201_f_to_i(fbs_machine *plc, fbs_width width, fbs_operand s, fbs_operand d)
{
    return fbsi_invoke(plc, &fbsi_row_201, fbsi_form(width), NULL, FBSI_LIST(s, d));
}

static fbsi_flags calculate(fbsi_run *run)
{
    float s[2];
    if (!read_sources(run, s)) {
        return FBSI_ERROR;
    }
    switch (run->row->code) {
    case 202:
        return store(run, s[0] + s[1]);
    case 203:
        return store(run, s[0] - s[1]);
    case 204:
        return store(run, s[0] * s[1]);
    default:
        return s[1] == 0 ? FBSI_ERROR : store(run, s[0] / s[1]);
    }
}

const fbsi_row fbsi_row_202 = FUNCTION_ROW(202, "FADD", sa_sb_d, calculate);

fbs_result fbs_fun202_fadd(fbs_machine *plc, fbs_operand sa, fbs_operand sb, fbs_operand d)
{
    return fbsi_invoke(plc, &fbsi_row_202, 0, NULL, FBSI_LIST(sa, sb, d));
}

const fbsi_row fbsi_row_203 = FUNCTION_ROW(203, "FSUB", sa_sb_d, calculate);

fbs_result fbs_fun203_fsub(fbs_machine *plc, fbs_operand sa, fbs_operand sb, fbs_operand d)
{
    return fbsi_invoke(plc, &fbsi_row_203, 0, NULL, FBSI_LIST(sa, sb, d));
}

const fbsi_row fbsi_row_204 = FUNCTION_ROW(204, "FMUL", sa_sb_d, calculate);

fbs_result fbs_fun204_fmul(fbs_machine *plc, fbs_operand sa, fbs_operand sb, fbs_operand d)
{
    return fbsi_invoke(plc, &fbsi_row_204, 0, NULL, FBSI_LIST(sa, sb, d));
}

const fbsi_row fbsi_row_205 = FUNCTION_ROW(205, "FDIV", sa_sb_d, calculate);

fbs_result fbs_fun205_fdiv(fbs_machine *plc, fbs_operand sa, fbs_operand sb, fbs_operand d)
{
    return fbsi_invoke(plc, &fbsi_row_205, 0, NULL, FBSI_LIST(sa, sb, d));
}

/* An integer that sorts as the float does, with both zeros alike. */
static int32_t rank(float value)
{
    int32_t magnitude = (int32_t)(bits_of(value) & ~SIGN);
    return (bits_of(value) & SIGN) != 0 ? -magnitude : magnitude;
}

static fbsi_flags compare(fbsi_run *run)
{
    float s[2];
    (void)read_sources(run, s); /* infinities compare too */
    if (s[0] < s[1]) {
        return FBSI_LESS;
    }
    return s[0] > s[1] ? FBSI_GREATER : fbsi_when(s[0] == s[1], FBSI_EQUAL);
}

const fbsi_row fbsi_row_206 = {
    .code = 206,
    FBSI_NAMES("FCMP", "EN", "a=b a>b a<b"),
    .operands = sa_sb_d,
    .operand_count = 2,
    .input_count = 1,
    .outputs = {FBS_FLAG_EQUAL, FBS_FLAG_GREATER, FBS_FLAG_LESS},
    .traits = FLOAT_TRAITS,
    .kernel = compare,
};

fbs_result fbs_fun206_fcmp(fbs_machine *plc, fbs_operand sa, fbs_operand sb)
{
    return fbsi_invoke(plc, &fbsi_row_206, 0, NULL, FBSI_LIST(sa, sb));
}

static fbsi_flags compare_with_zone(fbsi_run *run)
{
    int32_t ranks[3];
    for (unsigned i = 0; i < 3; i++) {
        float value = source(run, i);
        if (!is_finite(value)) {
            return FBSI_ERROR;
        }
        ranks[i] = rank(value);
    }
    return fbsi_place_in_zone(ranks);
}

static const fbsi_spec zone_operands[] = {
    {FLOAT_SOURCE("S")}, {FLOAT_SOURCE("Su")}, {FLOAT_SOURCE("SL")}};

const fbsi_row fbsi_row_207 = {
    .code = 207,
    FBSI_NAMES("FZCP", "EN", "INZ S>U S<L ERR"),
    FBSI_OPERANDS(zone_operands),
    .input_count = 1,
    .outputs = {FBS_FLAG_INSIDE, FBS_FLAG_GREATER, FBS_FLAG_LESS, FBS_FLAG_ERROR},
    .traits = FLOAT_TRAITS,
    .kernel = compare_with_zone,
};

fbs_result fbs_fun207_fzcp(fbs_machine *plc, fbs_operand s, fbs_operand su, fbs_operand sl)
{
    return fbsi_invoke(plc, &fbsi_row_207, 0, NULL, FBSI_LIST(s, su, sl));
}

static fbsi_flags square_root(fbsi_run *run)
{
    double s;
    return read_argument(run, 0, FLT_MAX, &s) ? store_rounded(run, sqrt(s)) : FBSI_ERROR;
}

const fbsi_row fbsi_row_208 = FUNCTION_ROW(208, "FSQR", s_d, square_root);

fbs_result fbs_fun208_fsqr(fbs_machine *plc, fbs_operand s, fbs_operand d)
{
    return fbsi_invoke(plc, &fbsi_row_208, 0, NULL, FBSI_LIST(s, d));
}

/* In hundredths of a degree. */
enum {
    RIGHT_ANGLE = 9000,
    HALF_TURN = 18000
};

/* Folds the angle in integers, so that multiples of a right angle come out exact. */
static double sine(int32_t angle)
{
    const double radians_per_unit = 3.14159265358979323846 / HALF_TURN;
    if (angle > RIGHT_ANGLE) {
        angle = HALF_TURN - angle;
    } else if (angle < -RIGHT_ANGLE) {
        angle = -HALF_TURN - angle;
    }
    /* Taylor's series: libm's sin() would bring 800 bytes of stack to reduce huge angles. */
    double x = angle * radians_per_unit;
    double sum = 1;
    for (int n = 20; n > 0; n -= 2) {
        sum = 1 - sum * x * x / (n * (n + 1));
    }
    return x * sum;
}

static fbsi_flags trigonometry(fbsi_run *run)
{
    int32_t angle = run->value[0];
    int32_t size = angle < 0 ? -angle : angle;
    unsigned code = run->row->code;
    if (size > HALF_TURN || (code == 211 && size == RIGHT_ANGLE)) {
        return FBSI_ERROR;
    }
    int32_t complement = RIGHT_ANGLE - size;
    double result = sine(code == 210 ? complement : angle);
    if (code == 211 && size != HALF_TURN) { /* that would make a negative zero */
        result /= sine(complement);
    }
    return store_rounded(run, result);
}

const fbsi_row fbsi_row_209 = FUNCTION_ROW(209, "FSIN", integer_d, trigonometry);

fbs_result fbs_fun209_fsin(fbs_machine *plc, fbs_operand s, fbs_operand d)
{
    return fbsi_invoke(plc, &fbsi_row_209, 0, NULL, FBSI_LIST(s, d));
}

const fbsi_row fbsi_row_210 = FUNCTION_ROW(210, "FCOS", integer_d, trigonometry);

fbs_result fbs_fun210_fcos(fbs_machine *plc, fbs_operand s, fbs_operand d)
{
    return fbsi_invoke(plc, &fbsi_row_210, 0, NULL, FBSI_LIST(s, d));
}

const fbsi_row fbsi_row_211 = FUNCTION_ROW(211, "FTAN", integer_d, trigonometry);

fbs_result fbs_fun211_ftan(fbs_machine *plc, fbs_operand s, fbs_operand d)
{
    return fbsi_invoke(plc, &fbsi_row_211, 0, NULL, FBSI_LIST(s, d));
}

static fbsi_flags change_sign(fbsi_run *run)
{
    uint32_t bits = (uint32_t)run->value[0];
    fbsi_put(run, 0, 0, run->row->code == 212 ? bits ^ SIGN : bits & ~SIGN);
    return 0;
}

const fbsi_row fbsi_row_212 = {
    .code = 212,
    FBSI_NAMES("FNEG", "EN", ""),
    .operands = &s_d[1],
    .operand_count = 1,
    .input_count = 1,
    .traits = FLOAT_TRAITS,
    .kernel = change_sign,
};

fbs_result fbs_fun212_fneg(fbs_machine *plc, fbs_operand d)
{
    return fbsi_invoke(plc, &fbsi_row_212, 0, NULL, &d);
}

const fbsi_row fbsi_row_213 = {
    .code = 213,
    FBSI_NAMES("FABS", "EN", ""),
    .operands = &s_d[1],
    .operand_count = 1,
    .input_count = 1,
    .traits = FLOAT_TRAITS,
    .kernel = change_sign,
};

fbs_result fbs_fun213_fabs(fbs_machine *plc, fbs_operand d)
{
    return fbsi_invoke(plc, &fbsi_row_213, 0, NULL, &d);
}

static fbsi_flags logarithm(fbsi_run *run)
{
    double s;
    if (!read_argument(run, LEAST_POSITIVE, FLT_MAX, &s)) {
        return FBSI_ERROR;
    }
    return store_rounded(run, run->row->code == 214 ? log(s) : log10(s));
}

const fbsi_row fbsi_row_214 = FUNCTION_ROW(214, "FLN", s_d, logarithm);

fbs_result fbs_fun214_fln(fbs_machine *plc, fbs_operand s, fbs_operand d)
{
    return fbsi_invoke(plc, &fbsi_row_214, 0, NULL, FBSI_LIST(s, d));
}

/* e to this power is far beyond a single, and its inverse rounds to 0; a double holds both. */
#define FAR_EXPONENT 200.0F

static fbsi_flags exponential(fbsi_run *run)
{
    const float greatest_exponent = 0x1.62e42ep6F; /* 88.72283: the next single overflows */
    double s;
    if (!read_argument(run, -FLT_MAX, greatest_exponent, &s)) {
        return FBSI_ERROR;
    }
    return store_rounded(run, s < (double)-FAR_EXPONENT ? 0 : exp(s));
}

const fbsi_row fbsi_row_215 = FUNCTION_ROW(215, "FEXP", s_d, exponential);

fbs_result fbs_fun215_fexp(fbs_machine *plc, fbs_operand s, fbs_operand d)
{
    return fbsi_invoke(plc, &fbsi_row_215, 0, NULL, FBSI_LIST(s, d));
}

const fbsi_row fbsi_row_216 = FUNCTION_ROW(216, "FLOG", s_d, logarithm);

fbs_result fbs_fun216_flog(fbs_machine *plc, fbs_operand s, fbs_operand d)
{
    return fbsi_invoke(plc, &fbsi_row_216, 0, NULL, FBSI_LIST(s, d));
}

static fbsi_flags power(fbsi_run *run)
{
    enum {
        SY,
        SX
    };
    float s[2];
    if (!read_sources(run, s)) {
        return FBSI_ERROR;
    }
    double base = (double)s[SX];
    double exponent = (double)s[SY];
    if (rank(s[SX]) == 0 ? rank(s[SY]) < 0 : rank(s[SX]) < 0 && floor(exponent) != exponent) {
        return FBSI_ERROR;
    }
    double exponent_of_e = rank(s[SX]) == 0 ? 0 : exponent * log(fabs(base));
    if (exponent_of_e > (double)FAR_EXPONENT) {
        return FBSI_ERROR;
    }
    if (exponent_of_e < (double)-FAR_EXPONENT) {
        /* A power of a zero with the same sign is the zero that this rounds to. */
        base *= 0;
        exponent = fabs(exponent);
    }
    const double rounds_to_infinity = 0x1.ffffffp127;
    double result = pow(base, exponent);
    return fabs(result) < rounds_to_infinity ? store_rounded(run, result) : FBSI_ERROR;
}

static const fbsi_spec power_operands[] = {
    {FLOAT_SOURCE("Sy")}, {FLOAT_SOURCE("Sx")}, {RESULT(FBS_TYPE_FLOAT)}};

const fbsi_row fbsi_row_217 = FUNCTION_ROW(217, "FPOW", power_operands, power);

fbs_result fbs_fun217_fpow(fbs_machine *plc, fbs_operand sy, fbs_operand sx, fbs_operand d)
{
    return fbsi_invoke(plc, &fbsi_row_217, 0, NULL, FBSI_LIST(sy, sx, d));
}

static fbsi_flags arc_sine_or_cosine(fbsi_run *run)
{
    double s;
    if (!read_argument(run, -1, 1, &s)) {
        return FBSI_ERROR;
    }
    return store_rounded(run, run->row->code == 218 ? asin(s) : acos(s));
}

const fbsi_row fbsi_row_218 = FUNCTION_ROW(218, "FASIN", s_d, arc_sine_or_cosine);

fbs_result fbs_fun218_fasin(fbs_machine *plc, fbs_operand s, fbs_operand d)
{
    return fbsi_invoke(plc, &fbsi_row_218, 0, NULL, FBSI_LIST(s, d));
}

const fbsi_row fbsi_row_219 = FUNCTION_ROW(219, "FACOS", s_d, arc_sine_or_cosine);

fbs_result fbs_fun219_facos(fbs_machine *plc, fbs_operand s, fbs_operand d)
{
    return fbsi_invoke(plc, &fbsi_row_219, 0, NULL, FBSI_LIST(s, d));
}

static fbsi_flags arc_tangent(fbsi_run *run)
{
    double t;
    if (!read_argument(run, -FLT_MAX, FLT_MAX, &t)) {
        return FBSI_ERROR;
    }
    /* By whichever of the two is well conditioned; FUN 218 and 219 link them anyway. */
    double hypotenuse = sqrt(1 + t * t);
    double angle = t * t <= 1 ? asin(t / hypotenuse) : acos(1 / hypotenuse);
    return store_rounded(run, t < -1 ? -angle : angle);
}

const fbsi_row fbsi_row_220 = FUNCTION_ROW(220, "FATAN", s_d, arc_tangent);

fbs_result fbs_fun220_fatan(fbs_machine *plc, fbs_operand s, fbs_operand d)
{
    return fbsi_invoke(plc, &fbsi_row_220, 0, NULL, FBSI_LIST(s, d));
}
