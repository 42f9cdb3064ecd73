/* FUN 4~21 and 170~175, called directly. */
#include "support.h"

static const fbs_width widths[] = {FBS_WORD, FBS_DWORD, FBS_UWORD, FBS_UDWORD};

static int bits_in(fbs_width width)
{
    return width == FBS_WORD || width == FBS_UWORD ? 16 : 32;
}

static bool is_unsigned(fbs_width width)
{
    return width == FBS_UWORD || width == FBS_UDWORD;
}

static int64_t wide_value(fbs_operand operand, fbs_width width)
{
    if (bits_in(width) == 16) {
        return is_unsigned(width) ? (uint16_t)get_word(operand) : get_word(operand);
    }
    return is_unsigned(width) ? (int64_t)(uint32_t)get_dword(operand) : get_dword(operand);
}

static void check_sum(fbs_result result, fbs_width width, int64_t truth)
{
    int64_t worth = INT64_C(1) << (bits_in(width) - !is_unsigned(width));
    int64_t stored = wide_value(fbs_r(4), width);
    ck_assert(result.status == FBS_OK && result.zero == (truth == 0) &&
              result.carry == (truth >= worth) &&
              result.borrow == (truth < (is_unsigned(width) ? 0 : -worth)) &&
              stored + worth * result.carry - worth * result.borrow == truth);
}

START_TEST(stored_value_and_flags_give_the_true_sum)
{
    fbs_width width = widths[_i];
    for (int round = 0; round < 5000; round++) {
        /* R and D sources take different paths to the same kernel. */
        fbs_operand sb = round % 2 == 0 ? fbs_r(2) : fbs_d(2);
        set_dword(fbs_r(0), random_value());
        set_dword(sb, random_value());
        int64_t a = wide_value(fbs_r(0), width);
        int64_t b = wide_value(sb, width);
        check_sum(fbs_fun11_add(&plc, width, fbs_r(0), sb, fbs_r(4)), width, a + b);
        check_sum(fbs_fun12_sub(&plc, width, fbs_r(0), sb, fbs_r(4)), width, a - b);
        fbs_result order = fbs_fun17_cmp(&plc, width, fbs_r(0), sb);
        ck_assert(order.equal == (a == b) && order.greater == (a > b) && order.less == (a < b));
    }
}
END_TEST

START_TEST(products_and_quotients_match_wide_arithmetic)
{
    fbs_width width = widths[_i];
    int bits = bits_in(width);
    uint64_t mask = (UINT64_C(1) << bits) - 1;
    fbs_operand second = fbs_r(4 + bits / 16);
    for (int round = 0; round < 5000; round++) {
        set_dword(fbs_r(0), random_value());
        set_dword(fbs_r(2), random_value());
        int64_t a = wide_value(fbs_r(0), width);
        int64_t b = wide_value(fbs_r(2), width);
        uint64_t product = (uint64_t)a * (uint64_t)b;
        fbs_result result = fbs_fun13_mul(&plc, width, fbs_r(0), fbs_r(2), fbs_r(4));
        ck_assert(((uint64_t)get_dword(fbs_r(4)) & mask) == (product & mask) &&
                  ((uint64_t)get_dword(second) & mask) == (product >> bits & mask));
        ck_assert(result.zero == (a == 0 || b == 0) &&
                  result.negative == (!result.zero && (a < 0) != (b < 0)));

        result = fbs_fun14_div(&plc, width, fbs_r(0), fbs_r(2), fbs_r(4));
        uint64_t first = b == 0 ? product : (uint64_t)(a / b);
        ck_assert(result.error == (b == 0) && result.zero == (b != 0 && a / b == 0) &&
                  ((uint64_t)get_dword(fbs_r(4)) & mask) == (first & mask) &&
                  wide_value(second, width) == (b == 0 ? 0 : a % b));
    }
}
END_TEST

START_TEST(increment_and_decrement_wrap_with_a_flag)
{
    fbs_width width = widths[_i];
    int64_t half = INT64_C(1) << (bits_in(width) - 1);
    for (int round = 0; round < 5000; round++) {
        set_dword(fbs_d(0), random_value());
        int64_t before = wide_value(fbs_d(0), width);
        bool wraps = before == half - 1;
        ck_assert(fbs_fun15_inc(&plc, width, fbs_d(0)).overflow == wraps &&
                  wide_value(fbs_d(0), width) == (wraps ? -half : before + 1));
        ck_assert(fbs_fun16_dec(&plc, width, fbs_d(0)).underflow == wraps &&
                  wide_value(fbs_d(0), width) == before);
    }
}
END_TEST

START_TEST(a_constant_is_a_bit_pattern_of_its_width)
{
    assert_ok(fbs_fun11_add(&plc, FBS_WORD, fbs_k(65535), fbs_k(3), fbs_r(0)).status);
    ck_assert_int_eq(plc.r[0], 2);
    assert_status(fbs_fun11_add(&plc, FBS_WORD, fbs_k(65536), fbs_k(3), fbs_r(0)).status,
                  FBS_ERR_RANGE);
    assert_status(fbs_fun8_mov(&plc, FBS_DWORD, fbs_kf(1.0F), fbs_r(0)).status, FBS_ERR_OPERAND);
    assert_status(fbs_fun8_mov(&plc, FBS_WORD, fbs_r(1), fbs_k(0)).status, FBS_ERR_OPERAND);
    assert_status(fbs_fun8_mov(&plc, (fbs_width)7, fbs_k(1), fbs_r(0)).status, FBS_ERR_ARGUMENT);
    ck_assert_int_eq(plc.r[0], 2);
}
END_TEST

START_TEST(a_product_must_fit_its_area)
{
    assert_status(fbs_fun13_mul(&plc, FBS_WORD, fbs_k(2), fbs_k(3), fbs_r(3839)).status,
                  FBS_ERR_OVERRUN);
    assert_status(fbs_fun13_mul(&plc, FBS_WORD, fbs_k(2), fbs_k(3), fbs_r(3967)).status,
                  FBS_ERR_OVERRUN);
    assert_status(fbs_fun13_mul(&plc, FBS_WORD, fbs_k(2), fbs_k(3), fbs_rc(200)).status,
                  FBS_ERR_ADDRESS);
    assert_ok(fbs_fun13_mul(&plc, FBS_DWORD, fbs_k(-2), fbs_k(3), fbs_rc(200)).status);
    ck_assert(plc.c32_value[0] == -6 && plc.c32_value[1] == -1);
    plc.r[4164] = 3839;
    fbs_operand d = fbs_indexed(fbs_r(0), FBS_V);
    assert_status(fbs_fun13_mul(&plc, FBS_WORD, fbs_k(2), fbs_k(3), d).status, FBS_ERR_GUARDED);
    ck_assert(plc.r[3839] == 0 && plc.m[1969]);
}
END_TEST

START_TEST(pulses_and_toggles_follow_edges)
{
    static const bool input[] = {true, true, false, false, true};
    static const bool toggled[] = {true, true, true, true, false};
    fbs_edge edges[3] = {0};
    for (size_t i = 0; i < COUNT_OF(input); i++) {
        assert_ok(fbs_fun4_difu(&plc, &edges[0], input[i], fbs_m(0)).status);
        assert_ok(fbs_fun5_difd(&plc, &edges[1], input[i], fbs_y(0)).status);
        assert_ok(fbs_fun10_togg(&plc, &edges[2], input[i], fbs_s(0)).status);
        ck_assert(plc.m[0] == (i == 0 || i == 4) && plc.y[0] == (i == 2) && plc.s[0] == toggled[i]);
    }
    assert_status(fbs_fun4_difu(&plc, &edges[0], true, fbs_m(1924)).status, FBS_ERR_PROTECTED);
    assert_status(fbs_fun4_difu(&plc, NULL, true, fbs_m(0)).status, FBS_ERR_ARGUMENT);
}
END_TEST

START_TEST(a_register_shifts_by_one_bit)
{
    set_dword(fbs_r(0), INT32_MIN + 1);
    ck_assert(fbs_fun6_bshf(&plc, FBS_DWORD, false, false, false, fbs_r(0)).bit);
    ck_assert_int_eq(get_dword(fbs_r(0)), 0x40000000);
    ck_assert(!fbs_fun6_bshf(&plc, FBS_WORD, true, true, false, fbs_r(1)).bit);
    ck_assert_int_eq(plc.r[1], INT16_MIN + 1);
    ck_assert(!fbs_fun6_bshf(&plc, FBS_WORD, true, true, true, fbs_r(1)).bit);
    ck_assert_int_eq(plc.r[1], 0);
}
END_TEST

START_TEST(the_up_down_counter_wraps_and_loses_an_edge_while_cleared)
{
    fbs_edge edge = {0};
    plc.r[0] = INT16_MAX;
    ck_assert(
        fbs_fun7_udctr(&plc, &edge, FBS_WORD, true, true, false, fbs_r(0), fbs_k(INT16_MIN)).done);
    ck_assert(fbs_fun7_udctr(&plc, &edge, FBS_WORD, false, true, true, fbs_r(0), fbs_k(0)).done);
    ck_assert(fbs_fun7_udctr(&plc, &edge, FBS_WORD, true, true, true, fbs_r(0), fbs_k(0)).done);
    ck_assert(fbs_fun7_udctr(&plc, &edge, FBS_WORD, true, true, false, fbs_r(0), fbs_k(0)).done);
}
END_TEST

START_TEST(moves_and_logic_work_at_their_width)
{
    assert_ok(fbs_fun8_mov(&plc, FBS_DWORD, fbs_k(0x12345678), fbs_wm(8)).status);
    assert_ok(fbs_fun9_mov_not(&plc, FBS_WORD, fbs_wm(16), fbs_r(0)).status);
    ck_assert_int_eq(get_dword(fbs_r(0)), 0xCBA9);
    ck_assert(fbs_fun18_and(&plc, FBS_WORD, fbs_r(0), fbs_wm(16), fbs_r(2)).zero);
    ck_assert(!fbs_fun19_or(&plc, FBS_WORD, fbs_r(0), fbs_wm(16), fbs_r(2)).zero);
    ck_assert_int_eq(get_dword(fbs_r(2)), 0xFFFF);
}
END_TEST

START_TEST(bcd_goes_there_and_back_or_errs)
{
    ck_assert(!fbs_fun20_to_bcd(&plc, FBS_DWORD, fbs_k(99999999), fbs_r(0)).error);
    ck_assert(fbs_fun20_to_bcd(&plc, FBS_DWORD, fbs_k(100000000), fbs_r(0)).error);
    ck_assert(fbs_fun20_to_bcd(&plc, FBS_WORD, fbs_k(10000), fbs_r(0)).error);
    ck_assert(fbs_fun20_to_bcd(&plc, FBS_WORD, fbs_k(-1), fbs_r(0)).error);
    ck_assert_uint_eq((uint32_t)get_dword(fbs_r(0)), 0x99999999);
    ck_assert(!fbs_fun21_to_bin(&plc, FBS_DWORD, fbs_r(0), fbs_r(2)).error);
    plc.r[0] = 0x1A00;
    ck_assert(fbs_fun21_to_bin(&plc, FBS_WORD, fbs_r(0), fbs_r(2)).error);
    ck_assert_int_eq(get_dword(fbs_r(2)), 99999999);
    assert_status(fbs_fun21_to_bin(&plc, FBS_WORD, fbs_k(1), fbs_r(2)).status, FBS_ERR_OPERAND);
}
END_TEST

START_TEST(comparison_contacts_are_signed)
{
    for (int32_t a = -1; a <= 1; a++) {
        fbs_operand sa = fbs_k(a);
        fbs_operand sb = fbs_r(0);
        ck_assert(fbs_fun170_equal(&plc, FBS_WORD, sa, sb).conducts == (a == 0));
        ck_assert(fbs_fun171_greater(&plc, FBS_UWORD, sa, sb).conducts == (a > 0));
        ck_assert(fbs_fun172_less(&plc, FBS_DWORD, sa, sb).conducts == (a < 0));
        ck_assert(fbs_fun173_not_equal(&plc, FBS_WORD, sa, sb).conducts == (a != 0));
        ck_assert(fbs_fun174_at_least(&plc, FBS_WORD, sa, sb).conducts == (a >= 0));
        ck_assert(fbs_fun175_at_most(&plc, FBS_WORD, sa, sb).conducts == (a <= 0));
    }
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, stored_value_and_flags_give_the_true_sum, 0, 4);
    tcase_add_loop_test(tests, products_and_quotients_match_wide_arithmetic, 0, 4);
    tcase_add_loop_test(tests, increment_and_decrement_wrap_with_a_flag, 0, 2);
    tcase_add_test(tests, a_constant_is_a_bit_pattern_of_its_width);
    tcase_add_test(tests, a_product_must_fit_its_area);
    tcase_add_test(tests, pulses_and_toggles_follow_edges);
    tcase_add_test(tests, a_register_shifts_by_one_bit);
    tcase_add_test(tests, the_up_down_counter_wraps_and_loses_an_edge_while_cleared);
    tcase_add_test(tests, moves_and_logic_work_at_their_width);
    tcase_add_test(tests, bcd_goes_there_and_back_or_errs);
    tcase_add_test(tests, comparison_contacts_are_signed);
}
