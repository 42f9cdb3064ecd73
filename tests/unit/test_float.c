/* FUN 200~220, called directly. */
#include <errno.h>
#include <float.h>
#include <math.h>

#include "support.h"

typedef fbs_result unary(fbs_machine *, fbs_operand, fbs_operand);
typedef fbs_result binary(fbs_machine *, fbs_operand, fbs_operand, fbs_operand);

static const float samples[] = {
    0.0F,    -0.0F,    1.0F,       -1.0F,       0.5F,      -0.5F,     2.0F,
    3.0F,    -3.0F,    1.0000001F, -1.0000001F, 88.72283F, 88.72284F, -103.0F,
    -105.0F, 1001.0F,  -1001.0F,   2520.04F,    1e-30F,    1e30F,     -1e30F,
    FLT_MAX, -FLT_MAX, FLT_MIN,    1e-45F,      INFINITY,  -INFINITY, NAN,
};

enum {
    UNTOUCHED = 0x12345678
};

static fbs_operand in_register(int number, float value)
{
    set_dword(fbs_r(number), fbs_kf(value).number);
    return fbs_r(number);
}

static fbs_operand fresh_destination(void)
{
    set_dword(fbs_d(0), UNTOUCHED);
    errno = 0;
    return fbs_d(0);
}

/* D must hold `truth` rounded to a single, or be untouched with ERR if that is not finite. */
static void check_result(fbs_result result, bool valid, double truth, float a, float b)
{
    valid = valid && fabs(truth) < 0x1.ffffffp127;
    if (result.status != FBS_OK || result.error != !valid ||
        get_dword(fbs_d(0)) != (valid ? fbs_kf((float)truth).number : UNTOUCHED)) {
        ck_abort_msg("%g, %g: %08X for %g", a, b, (unsigned)get_dword(fbs_d(0)), truth);
    }
}

START_TEST(integers_become_the_nearest_float)
{
    set_dword(fbs_r(0), 0x0100FFFF);
    check_result(fbs_fun200_i_to_f(&plc, FBS_WORD, fbs_r(0), fresh_destination()), true, -1, 0, 0);
    check_result(fbs_fun200_i_to_f(&plc, FBS_DWORD, fbs_r(0), fresh_destination()), true,
                 0x01010000, 0, 0);
    check_result(fbs_fun200_i_to_f(&plc, FBS_DWORD, fbs_k(16777217), fresh_destination()), true,
                 16777216, 0, 0);
    assert_status(fbs_fun200_i_to_f(&plc, FBS_WORD, fbs_r(3840), fbs_d(0)).status, FBS_ERR_OPERAND);
}
END_TEST

START_TEST(floats_are_cut_toward_zero_if_they_fit)
{
    static const float values[] = {0.9F,      -0.9F,          32767.9F,      32768.0F,
                                   -32768.9F, -32769.0F,      2147483520.0F, 0x1p31F,
                                   -0x1p31F,  -2147483904.0F, INFINITY,      NAN};
    for (size_t i = 0; i < COUNT_OF(values); i++) {
        double whole = truncf(values[i]);
        bool fits = whole >= INT16_MIN && whole <= INT16_MAX;
        fbs_operand s = in_register(0, values[i]);
        ck_assert(fbs_fun201_f_to_i(&plc, FBS_WORD, s, fresh_destination()).error == !fits);
        ck_assert(plc.d[0] == (fits ? (int)whole : 0x5678) && plc.d[1] == 0x1234);
        fits = whole >= INT32_MIN && whole <= INT32_MAX;
        ck_assert(fbs_fun201_f_to_i(&plc, FBS_DWORD, s, fresh_destination()).error == !fits);
        ck_assert_int_eq(get_dword(fbs_d(0)), fits ? (int32_t)whole : UNTOUCHED);
    }
}
END_TEST

static double operate(int which, double a, double b)
{
    double results[] = {a + b, a - b, a * b, b == 0 ? NAN : a / b, pow(b, a)};
    return results[which];
}

START_TEST(two_sources_give_the_rounded_result_or_an_error)
{
    static binary *const functions[] = {fbs_fun202_fadd, fbs_fun203_fsub, fbs_fun204_fmul,
                                        fbs_fun205_fdiv, fbs_fun217_fpow};
    for (size_t i = 0; i < COUNT_OF(samples) * COUNT_OF(samples); i++) {
        float a = samples[i / COUNT_OF(samples)];
        float b = samples[i % COUNT_OF(samples)];
        fbs_result result = functions[_i](&plc, in_register(0, a), fbs_kf(b), fresh_destination());
        int error_number = errno;
        ck_assert_int_eq(error_number, 0);
        check_result(result, isfinite(a) && isfinite(b), operate(_i, a, b), a, b);
    }
}
END_TEST

START_TEST(one_source_gives_the_rounded_result_or_an_error)
{
    static const struct {
        unary *function;
        double (*truth)(double);
    } functions[] = {
        {fbs_fun208_fsqr, sqrt},  {fbs_fun214_fln, log},    {fbs_fun215_fexp, exp},
        {fbs_fun216_flog, log10}, {fbs_fun218_fasin, asin}, {fbs_fun219_facos, acos},
        {fbs_fun220_fatan, atan},
    };
    for (size_t i = 0; i < COUNT_OF(samples); i++) {
        float s = samples[i];
        fbs_result result = functions[_i].function(&plc, in_register(0, s), fresh_destination());
        int error_number = errno;
        ck_assert_int_eq(error_number, 0);
        check_result(result, isfinite(s), functions[_i].truth(s), s, 0);
    }
}
END_TEST

START_TEST(every_angle_is_correctly_rounded)
{
    for (int angle = -18001; angle <= 18001; angle++) {
        long double radians = angle * acosl(-1) / 18000;
        bool valid = angle >= -18000 && angle <= 18000;
        double sine = angle % 18000 == 0 ? 0 : (double)sinl(radians);
        double cosine = angle % 18000 != 0 && angle % 9000 == 0 ? 0 : (double)cosl(radians);
        double tangent = angle % 9000 == 0 ? 0 : (double)tanl(radians);
        float label = (float)angle;
        check_result(fbs_fun209_fsin(&plc, fbs_k(angle), fresh_destination()), valid, sine, label,
                     209);
        check_result(fbs_fun210_fcos(&plc, fbs_k(angle), fresh_destination()), valid, cosine, label,
                     210);
        check_result(fbs_fun211_ftan(&plc, fbs_k(angle), fresh_destination()), valid && cosine != 0,
                     tangent, label, 211);
    }
}
END_TEST

START_TEST(comparisons_are_numeric)
{
    for (int round = 0; round < 5000; round++) {
        float s = samples[random_below(COUNT_OF(samples))];
        float upper = samples[random_below(COUNT_OF(samples))];
        float lower = samples[random_below(COUNT_OF(samples))];
        fbs_result order = fbs_fun206_fcmp(&plc, in_register(0, s), fbs_kf(upper));
        ck_assert(order.equal == (s == upper) && order.greater == (s > upper) &&
                  order.less == (s < upper));
        bool valid = isfinite(s) && isfinite(upper) && isfinite(lower) && upper >= lower;
        fbs_result is = fbs_fun207_fzcp(&plc, fbs_r(0), fbs_kf(upper), fbs_kf(lower));
        ck_assert(is.error == !valid && is.greater == (valid && s > upper) &&
                  is.less == (valid && s < lower) &&
                  is.inside == (valid && s >= lower && s <= upper));
    }
}
END_TEST

START_TEST(only_the_sign_bit_changes)
{
    for (size_t i = 0; i < COUNT_OF(samples); i++) {
        int32_t bits = fbs_kf(samples[i]).number;
        assert_ok(fbs_fun212_fneg(&plc, in_register(0, samples[i])).status);
        assert_ok(fbs_fun213_fabs(&plc, in_register(2, samples[i])).status);
        ck_assert(get_dword(fbs_r(0)) == (bits ^ INT32_MIN) &&
                  get_dword(fbs_r(2)) == (bits & INT32_MAX));
    }
}
END_TEST

START_TEST(an_integer_constant_is_that_number)
{
    check_result(fbs_fun217_fpow(&plc, fbs_k(3), fbs_k(-2), fresh_destination()), true, -8, 3, -2);
    ck_assert(fbs_fun206_fcmp(&plc, fbs_k(100000), fbs_kf(1e5F)).equal);
}
END_TEST

START_TEST(a_bad_index_is_an_error_too)
{
    plc.r[4164] = 3840;
    fbs_result result = fbs_fun220_fatan(&plc, fbs_k(1), fbs_indexed(fbs_r(100), FBS_V));
    ck_assert(result.error && result.status == FBS_ERR_GUARDED && plc.m[1969]);
    result = fbs_fun212_fneg(&plc, fbs_indexed(fbs_r(100), FBS_V));
    ck_assert(!result.error && result.status == FBS_ERR_GUARDED);
}
END_TEST

START_TEST(the_older_series_has_no_floats)
{
    assert_ok(fbs_init(&plc, &(fbs_config){.model = FBS_MODEL_FB}));
    assert_status(fbs_fun202_fadd(&plc, fbs_k(1), fbs_k(1), fbs_r(0)).status, FBS_ERR_UNSUPPORTED);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, integers_become_the_nearest_float);
    tcase_add_test(tests, floats_are_cut_toward_zero_if_they_fit);
    tcase_add_loop_test(tests, two_sources_give_the_rounded_result_or_an_error, 0, 5);
    tcase_add_loop_test(tests, one_source_gives_the_rounded_result_or_an_error, 0, 7);
    tcase_add_test(tests, every_angle_is_correctly_rounded);
    tcase_add_test(tests, comparisons_are_numeric);
    tcase_add_test(tests, only_the_sign_bit_changes);
    tcase_add_test(tests, an_integer_constant_is_that_number);
    tcase_add_test(tests, a_bad_index_is_an_error_too);
    tcase_add_test(tests, the_older_series_has_no_floats);
}
