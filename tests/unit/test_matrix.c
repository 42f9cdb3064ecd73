/* FUN 120~130, called directly on plain registers and on W registers, against a model in bits. */
#include <string.h>

#include "support.h"

enum {
    MOST = 6,
    ROOM = 16 * (MOST + 6)
};

static bool in_relays;
static bool old[ROOM];
static bool model[ROOM];

static bool bit(int n)
{
    return in_relays ? plc.m[n] : ((uint16_t)plc.r[n / 16] >> n % 16 & 1) != 0;
}

/* One bit in `sparseness` is 1. */
static void begin_round(bool relays, uint32_t sparseness)
{
    in_relays = relays;
    memset(plc.r, 0, ROOM / 8);
    for (int n = 0; n < ROOM; n++) {
        old[n] = model[n] = plc.m[n] = random_below(sparseness) == 0;
        plc.r[n / 16] = (int16_t)(plc.r[n / 16] | old[n] << n % 16);
    }
}

/* The first bit of a matrix. Two of them mostly overlap, W registers by half words too. */
static int random_start(void)
{
    return (int)random_below(6) * (in_relays ? 8 : 16);
}

static fbs_operand at(int start)
{
    return in_relays ? fbs_wm(start) : fbs_r(start / 16);
}

static int random_length(void)
{
    return 2 + (int)random_below(MOST - 1);
}

static void check_against_model(fbs_result result)
{
    bool right = result.status == FBS_OK;
    for (int n = 0; n < ROOM; n++) {
        right = right && bit(n) == model[n];
    }
    ck_assert(right);
}

START_TEST(logic_goes_word_by_word)
{
    static fbs_result (*const functions[])(fbs_machine *, fbs_operand, fbs_operand, fbs_operand,
                                           fbs_operand) = {fbs_fun120_mand, fbs_fun121_mor,
                                                           fbs_fun122_mxor, fbs_fun123_mxnr};
    static const char truth[][5] = {"0001", "0111", "0110", "1001", "1100"};
    for (int round = 0; round < 250; round++) {
        begin_round(_i != 0, 2);
        int which = round % 5;
        int a = random_start();
        int b = random_start();
        int d = random_start();
        int length = random_length();
        for (int first = 0; first < 16 * length; first += 16) {
            bool word[16];
            for (int n = 0; n < 16; n++) {
                word[n] = truth[which][2 * model[a + first + n] + model[b + first + n]] == '1';
            }
            memcpy(&model[d + first], word, sizeof word);
        }
        check_against_model(which < 4 ? functions[which](&plc, at(a), at(b), at(d), fbs_k(length))
                                      : fbs_fun124_minv(&plc, at(a), at(d), fbs_k(length)));
    }
}
END_TEST

START_TEST(the_comparison_stops_at_a_hit_or_the_last_bit)
{
    for (int round = 0; round < 1000; round++) {
        begin_round(_i != 0, 2 + random_below(100));
        int a = random_start();
        int b = random_start();
        int length = random_length();
        int last = 16 * length - 1;
        int pointer = plc.d[0] = (int16_t)((int)random_below((uint32_t)last + 3) - 1);
        bool valid = pointer >= 0 && pointer <= last;
        bool head = round % 5 == 0;
        bool different = round % 3 != 0;
        bool found = false;
        for (int n = head || pointer == last ? 0 : pointer + 1; valid && n <= last && !found; n++) {
            found = (old[a + n] != old[b + n]) == different;
            pointer = n;
        }
        fbs_result result =
            fbs_fun125_mcmp(&plc, head, different, at(a), at(b), fbs_k(length), fbs_d(0));
        ck_assert(plc.d[0] == pointer && result.found == found && result.end == (pointer == last) &&
                  result.error == !valid);
    }
}
END_TEST

START_TEST(bits_are_read_and_written_at_the_pointer)
{
    for (int round = 0; round < 8 * 34; round++) {
        begin_round(_i != 0, 2);
        int start = random_start();
        bool inc = round % 2 != 0;
        bool clr = round % 8 == 7;
        plc.d[0] = plc.d[1] = (int16_t)(round / 8 - 1);
        int n = clr ? 0 : plc.d[0];
        bool valid = n >= 0 && n <= 31;
        fbs_result read = fbs_fun126_mbrd(&plc, inc, clr, at(start), fbs_k(2), fbs_d(0));
        ck_assert(read.bit == (valid && old[start + n]) && read.end == (n == 31) &&
                  read.error == !valid);
        if (valid) {
            model[start + n] = !read.bit;
        }
        fbs_result written =
            fbs_fun127_mbwr(&plc, !read.bit, inc, clr, at(start), fbs_k(2), fbs_d(1));
        check_against_model(written);
        ck_assert(written.end == read.end && written.error == read.error && !written.bit);
        ck_assert(plc.d[0] == n + (valid && inc && n < 31) && plc.d[1] == plc.d[0]);
    }
}
END_TEST

START_TEST(only_the_word_at_the_pointer_has_to_exist)
{
    plc.r[0] = 15;
    assert_ok(fbs_fun127_mbwr(&plc, true, true, false, fbs_wy(240), fbs_k(2), fbs_r(0)).status);
    assert_status(fbs_fun126_mbrd(&plc, true, false, fbs_wy(240), fbs_k(2), fbs_r(0)).status,
                  FBS_ERR_OVERRUN);
    ck_assert(plc.y[255] && plc.r[0] == 16);
}
END_TEST

START_TEST(shifts_read_the_whole_source_first)
{
    for (int round = 0; round < 800; round++) {
        begin_round(_i != 0, 2);
        bool rotates = round % 2 != 0;
        bool left = round / 2 % 2 != 0;
        bool inb = round / 4 % 2 != 0;
        int s = random_start();
        int d = random_start();
        int length = random_length();
        int last = 16 * length - 1;
        bool out = old[s + (left ? last : 0)];
        memcpy(&model[d + left], &old[s + !left], (size_t)last);
        model[d + (left ? 0 : last)] = rotates ? out : inb;
        fbs_result result = rotates
                                ? fbs_fun129_mbrot(&plc, left, at(s), at(d), fbs_k(length))
                                : fbs_fun128_mbshf(&plc, inb, left, at(s), at(d), fbs_k(length));
        check_against_model(result);
        ck_assert(result.bit == out);
    }
}
END_TEST

START_TEST(ones_and_zeros_are_counted)
{
    for (int round = 0; round < 100; round++) {
        begin_round(_i != 0, 1 + random_below(3));
        bool ones = round % 2 != 0;
        int length = random_length();
        int count = 0;
        for (int n = 0; n < 16 * length; n++) {
            count += old[n] == ones;
        }
        ck_assert(fbs_fun130_mbcnt(&plc, ones, at(0), fbs_k(length), at(16)).zero == (count == 0));
        ck_assert_int_eq(get_word(at(16)), count);
    }
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, logic_goes_word_by_word, 0, 2);
    tcase_add_loop_test(tests, the_comparison_stops_at_a_hit_or_the_last_bit, 0, 2);
    tcase_add_loop_test(tests, bits_are_read_and_written_at_the_pointer, 0, 2);
    tcase_add_test(tests, only_the_word_at_the_pointer_has_to_exist);
    tcase_add_loop_test(tests, shifts_read_the_whole_source_first, 0, 2);
    tcase_add_loop_test(tests, ones_and_zeros_are_counted, 0, 2);
}
