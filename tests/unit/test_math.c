/* FUN 23~29 and 31~37, called directly. */
#include <string.h>

#include "support.h"

static void set48(int number, int64_t value)
{
    for (int i = 0; i < 3; i++) {
        plc.r[number + i] = (int16_t)((uint64_t)value >> 16 * i);
    }
}

static int64_t get48(int number, bool is_unsigned)
{
    int64_t top = is_unsigned ? (uint16_t)plc.r[number + 2] : plc.r[number + 2];
    return top * (INT64_C(1) << 32) + (uint32_t)get_dword(fbs_r(number));
}

START_TEST(division_in_48_bits_matches_c)
{
    bool is_unsigned = _i != 0;
    plc.r[23] = 77;
    for (int round = 0; round < 2000; round++) {
        set48(0, (int64_t)random_value() * 65536 + random_below(65536));
        set48(10, round % 2 == 0 ? random_value() : (int64_t)random_value() * 65536);
        set48(20, 5);
        int64_t a = get48(0, is_unsigned);
        int64_t b = get48(10, is_unsigned);
        fbs_result result = fbs_fun23_div48(&plc, is_unsigned, fbs_r(0), fbs_r(10), fbs_r(20));
        int64_t quotient = b == 0 ? 5 : a / b;
        bool wraps = !is_unsigned && quotient == INT64_C(1) << 47;
        ck_assert(get48(20, is_unsigned) == (wraps ? -quotient : quotient) &&
                  result.error == (b == 0) && result.zero == (quotient == 0) && plc.r[23] == 77);
    }
}
END_TEST

START_TEST(the_least_48_bit_number_over_minus_one_stays)
{
    set48(0, -(INT64_C(1) << 47));
    set48(3, -1);
    fbs_result result = fbs_fun23_div48(&plc, false, fbs_r(0), fbs_r(3), fbs_r(3));
    ck_assert(!result.error && !result.zero && get48(3, false) == -(INT64_C(1) << 47));
    assert_status(fbs_fun23_div48(&plc, false, fbs_k(1), fbs_r(3), fbs_r(6)).status,
                  FBS_ERR_OPERAND);
    assert_status(fbs_fun23_div48(&plc, false, fbs_r(0), fbs_r(3), fbs_r(3838)).status,
                  FBS_ERR_OVERRUN);
}
END_TEST

START_TEST(sums_wrap_and_means_do_not)
{
    static const struct {
        fbs_width width;
        fbs_area area;
        int first;
        int stride;
    } blocks[] = {
        {FBS_WORD, FBS_AREA_R, 10, 1},    {FBS_DWORD, FBS_AREA_D, 1, 2},
        {FBS_WORD, FBS_AREA_WM, 8, 16},   {FBS_DWORD, FBS_AREA_WS, 0, 32},
        {FBS_DWORD, FBS_AREA_RC, 200, 1},
    };
    fbs_width width = blocks[_i].width;
    fbs_operand s = fbs_element(blocks[_i].area, blocks[_i].first);
    for (int n = 2; n < 30; n++) {
        int64_t total = 0;
        for (int i = 0; i < n; i++) {
            int32_t value = width == FBS_WORD ? (int16_t)random_value() : random_value();
            assert_ok(
                fbs_set(&plc, fbs_element(s.area, s.number + i * blocks[_i].stride), width, value));
            total += value;
        }
        assert_ok(fbs_fun24_sum(&plc, width, s, fbs_k(n), fbs_r(0)).status);
        assert_ok(fbs_fun25_mean(&plc, width, s, fbs_k(n), fbs_r(2)).status);
        if (width == FBS_WORD) {
            ck_assert(plc.r[0] == (int16_t)total && plc.r[1] == 0 && plc.r[2] == total / n);
        } else {
            ck_assert(get_dword(fbs_r(0)) == (int32_t)total && get_dword(fbs_r(2)) == total / n);
        }
    }
}
END_TEST

START_TEST(a_bad_length_writes_nothing)
{
    plc.r[0] = 9;
    plc.d[0] = 512;
    assert_status(fbs_fun24_sum(&plc, FBS_WORD, fbs_r(10), fbs_d(0), fbs_r(0)).status,
                  FBS_ERR_RANGE);
    plc.d[0] = 1;
    fbs_result result = fbs_fun25_mean(&plc, FBS_WORD, fbs_r(10), fbs_d(0), fbs_r(0));
    ck_assert(result.error && result.status == FBS_OK);
    plc.d[0] = 3;
    result = fbs_fun25_mean(&plc, FBS_WORD, fbs_r(3838), fbs_d(0), fbs_r(0));
    ck_assert(result.error && result.status == FBS_ERR_OVERRUN && plc.r[0] == 9);
}
END_TEST

START_TEST(square_roots_drop_the_fraction)
{
    for (int round = 0; round < 3000; round++) {
        int32_t s = round < 1000 ? round : random_value();
        set_dword(fbs_r(0), s);
        set_dword(fbs_r(2), -1);
        fbs_result result = fbs_fun26_sqrt(&plc, FBS_DWORD, fbs_r(0), fbs_r(2));
        int64_t root = get_dword(fbs_r(2));
        ck_assert(s < 0 ? result.error && root == -1
                        : !result.error && root >= 0 && root * root <= s &&
                              (root + 1) * (root + 1) > s);
    }
    assert_status(fbs_fun26_sqrt(&plc, FBS_WORD, fbs_k(-1), fbs_r(2)).status, FBS_ERR_RANGE);
}
END_TEST

START_TEST(signs_change_and_extend)
{
    static const int16_t values[][3] = {
        {5, -5, 5}, {-5, 5, 5}, {0, 0, 0}, {INT16_MIN, INT16_MIN, INT16_MIN}};
    plc.r[0] = plc.r[1] = plc.r[2] = values[_i][0];
    plc.r[3] = 123;
    assert_ok(fbs_fun27_neg(&plc, FBS_WORD, fbs_r(0)).status);
    assert_ok(fbs_fun28_abs(&plc, FBS_WORD, fbs_r(1)).status);
    assert_ok(fbs_fun29_ext(&plc, fbs_r(2)).status);
    ck_assert(plc.r[0] == values[_i][1] && plc.r[1] == values[_i][2]);
    ck_assert_int_eq(get_dword(fbs_r(2)), values[_i][0]);
    plc.c32_value[0] = 0x12340000 + (uint16_t)values[_i][0];
    assert_ok(fbs_fun29_ext(&plc, fbs_rc(200)).status);
    ck_assert_int_eq(plc.c32_value[0], values[_i][0]);
}
END_TEST

START_TEST(the_check_value_is_that_of_modbus)
{
    for (int n = 1; n <= 254; n += 11) {
        unsigned crc = 0xFFFF;
        for (int i = 0; i < n; i++) {
            plc.r[i] = (int16_t)random_bits();
            crc ^= (uint8_t)plc.r[i];
            for (int bit = 0; bit < 8; bit++) {
                crc = crc >> 1 ^ (crc % 2 != 0 ? 0xA001 : 0);
            }
        }
        assert_ok(fbs_fun31_crc16(&plc, fbs_k(0), fbs_r(0), fbs_k(n), fbs_r(n)).status);
        ck_assert(plc.r[n] == (int)(crc & 0xFF) && plc.r[n + 1] == (int)(crc >> 8));
        ck_assert(fbs_fun31_crc16(&plc, fbs_k(0), fbs_r(0), fbs_k(n + 2), fbs_d(0)).zero);
    }
    plc.d[0] = 7;
    fbs_result result = fbs_fun31_crc16(&plc, fbs_k(1), fbs_r(0), fbs_k(2), fbs_d(0));
    ck_assert(result.error && !result.zero && plc.d[0] == 7);
}
END_TEST

START_TEST(the_live_zero_is_removed)
{
    static const struct {
        int polarity;
        bool fine;
        int16_t raw[4];
        int16_t scaled[4];
    } formats[] = {
        {0, false, {-2048, -1229, 2047, 32767}, {0, 0, 4095, -23041}},
        {0, true, {-8192, -4916, -4912, 8191}, {0, 0, 5, 16383}},
        {1, false, {-2048, 409, 1228, 2047}, {0, 0, 2047, 4095}},
        {1, true, {-32768, 1638, 1639, 8191}, {0, 0, 2, 16383}},
    };
    memcpy(plc.r, formats[_i].raw, sizeof formats[_i].raw);
    assert_ok(fbs_fun32_adcnv(&plc, formats[_i].fine, fbs_k(formats[_i].polarity), fbs_r(0),
                              fbs_k(4), fbs_r(0))
                  .status);
    ck_assert_mem_eq(plc.r, formats[_i].scaled, sizeof formats[_i].scaled);
}
END_TEST

static int64_t line_in_64_bits(int mode, int64_t x, const int16_t *t, int64_t old)
{
    if (mode >= 2) {
        int64_t b = (uint16_t)t[1];
        return b == 0 ? old : ((uint16_t)x * (int64_t)(uint16_t)t[0] + b / 2) / b + t[2];
    }
    if (t[0] == t[1]) {
        return old;
    }
    int64_t a = (int64_t)(t[2] - t[3]) * 10000 / (t[0] - t[1]);
    return x == t[1] ? t[3] : x * a / 10000 + t[2] - t[0] * a / 10000;
}

START_TEST(linear_conversion_matches_wide_arithmetic)
{
    for (int round = 0; round < 100; round++) {
        for (int i = 0; i < 500; i++) {
            plc.r[i] = (int16_t)random_value();
        }
        memcpy(plc.d, plc.r + 400, 64 * sizeof plc.d[0]);
        assert_ok(
            fbs_fun33_lcnv(&plc, fbs_k(_i), fbs_r(0), fbs_r(100), fbs_d(0), fbs_k(64)).status);
        bool right = true;
        for (int i = 0; i < 64; i++) {
            const int16_t *table = &plc.r[100 + (_i % 2) * i * (_i < 2 ? 4 : 3)];
            right =
                right && plc.d[i] == (int16_t)line_in_64_bits(_i, plc.r[i], table, plc.r[400 + i]);
        }
        ck_assert(right);
    }
}
END_TEST

static int64_t curve_in_64_bits(int64_t v, const int16_t *f, const int16_t *g, int last,
                                bool *outside)
{
    bool descends = f[0] > f[last];
    bool before = descends ? v > f[0] : v < f[0];
    bool after = descends ? v < f[last] : v > f[last];
    int n = after ? last - 1 : 0;
    *outside = before || after;
    while (!*outside && (v - f[n]) * (v - f[n + 1]) > 0) {
        n++;
    }
    return f[n] == f[n + 1] ? g[n] : (v - f[n]) * (g[n + 1] - g[n]) / (f[n + 1] - f[n]) + g[n];
}

/* The tables are in any order, which takes in the ascending and the descending ones. */
START_TEST(piecewise_conversion_matches_wide_arithmetic)
{
    for (int round = 0; round < 5000; round++) {
        bool inverse = round % 2 != 0;
        int points = 2 + (int)random_below(4);
        bool outside;
        for (int i = 0; i < 20; i++) {
            plc.r[i] = (int16_t)random_value();
        }
        int64_t truth = curve_in_64_bits(plc.r[0], &plc.r[inverse ? 10 : 1],
                                         &plc.r[inverse ? 1 : 10], points - 1, &outside);
        fbs_result result = fbs_fun34_mlc(&plc, inverse, fbs_r(0), fbs_k(1), fbs_r(1), fbs_r(10),
                                          fbs_k(points), fbs_r(0));
        ck_assert(plc.r[0] == (int16_t)truth && result.overflow == outside);
    }
}
END_TEST

START_TEST(exclusive_logic_is_zero_at_its_width)
{
    ck_assert(fbs_fun35_xor(&plc, FBS_WORD, fbs_k(-1), fbs_k(65535), fbs_r(0)).zero);
    ck_assert(!fbs_fun35_xor(&plc, FBS_DWORD, fbs_k(-1), fbs_k(65535), fbs_r(0)).zero);
    ck_assert_int_eq(get_dword(fbs_r(0)), -65536);
    ck_assert(fbs_fun36_xnr(&plc, FBS_WORD, fbs_k(0x00FF), fbs_k(0xFF00), fbs_r(2)).zero);
    ck_assert(!fbs_fun36_xnr(&plc, FBS_DWORD, fbs_k(0x00FF), fbs_k(0xFF01), fbs_r(2)).zero);
    ck_assert_int_eq(get_dword(fbs_r(2)), -65535);
}
END_TEST

START_TEST(a_zone_includes_its_limits)
{
    for (int s = -3; s <= 3; s++) {
        for (int upper = -2; upper <= 2; upper++) {
            plc.r[0] = (int16_t)s;
            fbs_result is = fbs_fun37_zncmp(&plc, FBS_WORD, fbs_r(0), fbs_k(upper), fbs_k(-1));
            bool valid = upper >= -1;
            ck_assert(is.error == !valid && is.inside == (valid && s >= -1 && s <= upper) &&
                      is.greater == (valid && s > upper) && is.less == (valid && s < -1));
        }
    }
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, division_in_48_bits_matches_c, 0, 2);
    tcase_add_test(tests, the_least_48_bit_number_over_minus_one_stays);
    tcase_add_loop_test(tests, sums_wrap_and_means_do_not, 0, 5);
    tcase_add_test(tests, a_bad_length_writes_nothing);
    tcase_add_test(tests, square_roots_drop_the_fraction);
    tcase_add_loop_test(tests, signs_change_and_extend, 0, 4);
    tcase_add_test(tests, the_check_value_is_that_of_modbus);
    tcase_add_loop_test(tests, the_live_zero_is_removed, 0, 4);
    tcase_add_loop_test(tests, linear_conversion_matches_wide_arithmetic, 0, 4);
    tcase_add_test(tests, piecewise_conversion_matches_wide_arithmetic);
    tcase_add_test(tests, exclusive_logic_is_zero_at_its_width);
    tcase_add_test(tests, a_zone_includes_its_limits);
}
