/* FUN 55~64, called directly. */
#include <string.h>

#include "support.h"

START_TEST(gray_code_goes_there_and_back)
{
    for (int round = 0; round < 1000; round++) {
        uint32_t bits = (uint32_t)random_value();
        set_dword(fbs_r(0), (int32_t)bits);
        (void)fbs_fun55_to_gray(&plc, FBS_DWORD, fbs_r(0), fbs_r(2));
        (void)fbs_fun56_from_gray(&plc, FBS_DWORD, fbs_r(2), fbs_r(4));
        (void)fbs_fun55_to_gray(&plc, FBS_WORD, fbs_k((uint16_t)bits), fbs_r(6));
        (void)fbs_fun56_from_gray(&plc, FBS_WORD, fbs_r(6), fbs_r(7));
        ck_assert((uint32_t)get_dword(fbs_r(2)) == (bits ^ bits >> 1) &&
                  get_dword(fbs_r(4)) == (int32_t)bits &&
                  (uint16_t)plc.r[6] == ((uint16_t)bits ^ (uint16_t)bits >> 1) &&
                  plc.r[7] == plc.r[0]);
    }
}
END_TEST

START_TEST(a_field_sets_one_bit_of_whole_words)
{
    for (int round = 0; round < 16 * 8; round++) {
        int start = round % 16;
        int length = 1 + round / 16;
        uint32_t bits = random_bits();
        int field = (int)(bits >> start) & ((1 << length) - 1);
        set_dword(fbs_r(0), (int32_t)bits);
        memset(plc.m, 1, 300);
        bool right =
            fbs_fun57_decod(&plc, fbs_r(0), fbs_k(start), fbs_k(length), fbs_wm(0)).status ==
            FBS_OK;
        for (int n = 0; n < 300; n++) {
            right = right && plc.m[n] == (n == field || (n >= 16 && n >= 1 << length));
        }
        ck_assert(right);
    }
}
END_TEST

START_TEST(a_string_of_bits_is_cut_off_at_the_end_of_its_area)
{
    plc.r[3839] = (int16_t)0x8000;
    plc.r[3840] = -1;
    ck_assert(!fbs_fun57_decod(&plc, fbs_r(3839), fbs_k(14), fbs_k(4), fbs_d(0)).error);
    ck_assert(!fbs_fun57_decod(&plc, fbs_k(-1), fbs_k(14), fbs_k(4), fbs_d(1)).error);
    ck_assert(!fbs_fun58_encod(&plc, true, fbs_r(3839), fbs_k(4), fbs_k(256), fbs_d(2)).error);
    ck_assert(plc.d[0] == 1 << 2 && plc.d[1] == 1 << 3 && plc.d[2] == 11);
    plc.r[4164] = -1;
    fbs_operand nowhere = fbs_indexed(fbs_r(0), FBS_V);
    assert_status(fbs_fun57_decod(&plc, nowhere, fbs_k(0), fbs_k(1), fbs_d(0)).status,
                  FBS_ERR_ADDRESS);
    assert_status(fbs_fun58_encod(&plc, true, nowhere, fbs_k(0), fbs_k(2), fbs_d(0)).status,
                  FBS_ERR_ADDRESS);
}
END_TEST

START_TEST(the_encoder_finds_the_highest_or_lowest_bit)
{
    for (int round = 0; round < 1000; round++) {
        bool highest = round % 2 != 0;
        int start = (int)random_below(16);
        int length = 2 + (int)random_below(255);
        int winner = -1;
        for (int n = 0; n < 300; n++) {
            plc.m[n] = random_below(40) == 0;
            if (plc.m[n] && n >= start && n < start + length && (highest || winner < 0)) {
                winner = n - start;
            }
        }
        plc.r[0] = -1;
        fbs_result result =
            fbs_fun58_encod(&plc, highest, fbs_wm(0), fbs_k(start), fbs_k(length), fbs_r(0));
        ck_assert(plc.r[0] == winner && result.zero == (winner < 0) && !result.error);
    }
}
END_TEST

START_TEST(each_digit_lights_its_segments)
{
    static const char *const lit[] = {"abcdef", "bc",    "abdeg",   "abcdg",  "bcfg",   "acdfg",
                                      "acdefg", "abcf",  "abcdefg", "abcdfg", "abcefg", "cdefg",
                                      "adef",   "bcdeg", "adefg",   "aefg"};
    for (int digit = 0; digit < 16; digit++) {
        int pattern = 0;
        for (const char *segment = lit[digit]; *segment != '\0'; segment++) {
            pattern |= 0x40 >> (*segment - 'a');
        }
        plc.r[0] = plc.r[1] = 0x55FF;
        assert_ok(fbs_fun59_to_7sg(&plc, fbs_k(digit << 8 | 0x18), fbs_k(2), fbs_r(0)).status);
        ck_assert(plc.r[0] == 0x307F && plc.r[1] == (0x5500 | pattern));
    }
}
END_TEST

START_TEST(a_text_is_stored_low_byte_first)
{
    static const char *const bad[] = {"", "thirteen long", "tab\t", "\x7F", "\xC3\xA9"};
    plc.r[1] = 0x5555;
    assert_ok(fbs_fun60_to_asc(&plc, "a ~", fbs_r(0)).status);
    for (size_t i = 0; i < COUNT_OF(bad); i++) {
        assert_status(fbs_fun60_to_asc(&plc, bad[i], fbs_r(0)).status, FBS_ERR_RANGE);
    }
    assert_status(fbs_fun60_to_asc(&plc, NULL, fbs_r(0)).status, FBS_ERR_ARGUMENT);
    ck_assert(plc.r[0] == 0x2061 && plc.r[1] == 0x557E && plc.r[2] == 0);
    assert_status(fbs_fun60_to_asc(&plc, "twelve chars", fbs_d(4091)).status, FBS_ERR_OVERRUN);
    assert_ok(fbs_fun60_to_asc(&plc, "twelve chars", fbs_d(4090)).status);
    ck_assert_int_eq(plc.d[4095], 's' << 8 | 'r');
}
END_TEST

START_TEST(seconds_split_and_join)
{
    static const int32_t totals[] = {0, 59, 3600, -3661, 117964799, -117968399};
    int32_t total = totals[_i];
    ck_assert(fbs_fun62_to_hms(&plc, fbs_k(total), fbs_r(0)).zero == (total == 0));
    ck_assert(plc.r[0] == total % 60 && plc.r[1] == total / 60 % 60 && plc.r[2] == total / 3600);
    ck_assert(fbs_fun61_to_sec(&plc, fbs_r(0), fbs_r(1)).zero == (total == 0));
    assert_ok(fbs_fun61_to_sec(&plc, fbs_k(total), fbs_d(0)).status);
    ck_assert(get_dword(fbs_r(1)) == total && get_dword(fbs_d(0)) == total);
}
END_TEST

START_TEST(too_many_hours_overflow)
{
    static const int32_t totals[] = {117964800, -117968400, INT32_MAX, INT32_MIN};
    set_dword(fbs_d(0), totals[_i]);
    plc.r[0] = plc.r[1] = plc.r[2] = 7;
    fbs_result result = fbs_fun62_to_hms(&plc, fbs_d(0), fbs_r(0));
    ck_assert(result.overflow && !result.zero && plc.r[0] == 7 && plc.r[1] == 7 && plc.r[2] == 7);
    assert_status(fbs_fun62_to_hms(&plc, fbs_k(totals[_i]), fbs_r(0)).status, FBS_ERR_RANGE);
}
END_TEST

START_TEST(hexadecimal_goes_there_and_back_over_itself)
{
    static const int lengths[] = {1, 2, 4, 7, 510, 511};
    int n = lengths[_i];
    int16_t old[600];
    for (size_t i = 0; i < COUNT_OF(old); i++) {
        old[i] = plc.r[i] = (int16_t)random_bits();
    }
    assert_ok(fbs_fun64_to_ascii(&plc, fbs_r(1), fbs_k(n), fbs_r(0)).status);
    for (int i = 0; i < n; i++) {
        int k = n - 1 - i;
        int character =
            (unsigned char)"0123456789ABCDEF"[(uint16_t)old[1 + k / 4] >> k % 4 * 4 & 15];
        ck_assert_int_eq((uint16_t)plc.r[i], (old[i] & 0xFF00) | character);
    }
    int16_t partial = plc.r[1 + n / 4];
    ck_assert(!fbs_fun63_to_hex(&plc, fbs_r(0), fbs_k(n), fbs_r(1)).error);
    int mask = (1 << n % 4 * 4) - 1;
    ck_assert(memcmp(&plc.r[1], &old[1], (size_t)(n / 4) * sizeof old[0]) == 0);
    ck_assert_int_eq(plc.r[1 + n / 4], (partial & ~mask) | (old[1 + n / 4] & mask));
}
END_TEST

START_TEST(only_digits_and_capitals_are_hexadecimal)
{
    for (int character = 0; character < 256; character++) {
        bool valid = character != 0 && strchr("0123456789ABCDEF", character) != NULL;
        plc.r[0] = (int16_t)character;
        plc.r[1] = '1';
        plc.d[0] = 0;
        ck_assert(fbs_fun63_to_hex(&plc, fbs_r(0), fbs_k(2), fbs_d(0)).error == !valid &&
                  (plc.d[0] != 0) == valid);
    }
    plc.d[1] = 512;
    fbs_result result = fbs_fun63_to_hex(&plc, fbs_r(0), fbs_d(1), fbs_d(0));
    ck_assert(!result.error && result.status == FBS_ERR_RANGE);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, gray_code_goes_there_and_back);
    tcase_add_test(tests, a_field_sets_one_bit_of_whole_words);
    tcase_add_test(tests, a_string_of_bits_is_cut_off_at_the_end_of_its_area);
    tcase_add_test(tests, the_encoder_finds_the_highest_or_lowest_bit);
    tcase_add_test(tests, each_digit_lights_its_segments);
    tcase_add_test(tests, a_text_is_stored_low_byte_first);
    tcase_add_loop_test(tests, seconds_split_and_join, 0, 6);
    tcase_add_loop_test(tests, too_many_hours_overflow, 0, 4);
    tcase_add_loop_test(tests, hexadecimal_goes_there_and_back_over_itself, 0, 6);
    tcase_add_test(tests, only_digits_and_capitals_are_hexadecimal);
}
