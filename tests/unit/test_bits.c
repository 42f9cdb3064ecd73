/* FUN 40~54, called directly. */
#include <string.h>

#include "support.h"

static const fbs_width widths[] = {FBS_WORD, FBS_DWORD};

static bool bit_of(int32_t value, int n)
{
    return ((uint32_t)value >> n & 1U) != 0;
}

START_TEST(single_bits_are_read_and_written)
{
    int size = 16 << _i;
    for (int n = -1; n <= size; n++) {
        bool valid = n >= 0 && n < size;
        int32_t old = (int32_t)random_bits();
        set_dword(fbs_r(0), old);
        plc.d[0] = (int16_t)n;
        fbs_result read = fbs_fun40_bitrd(&plc, widths[_i], fbs_r(0), fbs_d(0));
        ck_assert(read.error == !valid && read.bit == (valid && bit_of(old, n)));
        ck_assert(fbs_fun41_bitwr(&plc, widths[_i], !read.bit, fbs_r(0), fbs_d(0)).error == !valid);
        ck_assert_uint_eq((uint32_t)(get_dword(fbs_r(0)) ^ old), valid ? 1U << n : 0);
    }
    assert_status(fbs_fun40_bitrd(&plc, widths[_i], fbs_r(0), fbs_k(size)).status, FBS_ERR_RANGE);
}
END_TEST

START_TEST(one_field_moves_and_the_rest_stays)
{
    static const struct {
        fbs_result (*move)(fbs_machine *, fbs_width, fbs_operand, fbs_operand, fbs_operand,
                           fbs_operand);
        int size;
    } kinds[] = {{fbs_fun42_bitmv, 1}, {fbs_fun43_nbmv, 4}, {fbs_fun44_bymv, 8}};
    int size = kinds[_i / 2].size;
    int fields = (16 << _i % 2) / size;
    for (int round = 0; round < 500; round++) {
        int32_t s = (int32_t)random_bits();
        int32_t old = (int32_t)random_bits();
        int from = plc.d[0] = (int16_t)random_below((uint32_t)fields + 1);
        int to = plc.d[1] = (int16_t)random_below((uint32_t)fields + 1);
        set_dword(fbs_r(0), s);
        set_dword(fbs_r(2), old);
        bool valid = from < fields && to < fields;
        bool right = kinds[_i / 2]
                         .move(&plc, widths[_i % 2], fbs_r(0), fbs_d(0), fbs_r(2), fbs_d(1))
                         .error == !valid;
        for (int n = 0; n < 32; n++) {
            bool truth =
                valid && n / size == to ? bit_of(s, from * size + n % size) : bit_of(old, n);
            right = right && bit_of(get_dword(fbs_r(2)), n) == truth;
        }
        ck_assert(right);
    }
}
END_TEST

START_TEST(registers_and_bytes_trade_places)
{
    memcpy(plc.r, (int16_t[]){1, 2, 3}, 3 * sizeof(int16_t));
    assert_ok(fbs_fun45_xchg(&plc, FBS_DWORD, fbs_r(0), fbs_r(1)).status);
    ck_assert(plc.r[0] == 2 && plc.r[1] == 1 && plc.r[2] == 2);
    plc.r[4164] = 3900;
    assert_status(fbs_fun45_xchg(&plc, FBS_WORD, fbs_r(0), fbs_indexed(fbs_r(10), FBS_V)).status,
                  FBS_ERR_GUARDED);
    ck_assert(plc.r[0] == 2 && plc.r[3910] == 0 && plc.m[1969]);
    set_word(fbs_wm(8), 0x8012);
    assert_ok(fbs_fun46_swap(&plc, fbs_wm(8)).status);
    ck_assert_int_eq(get_word(fbs_wm(8)), 0x1280);
}
END_TEST

START_TEST(nibbles_are_scattered_and_gathered)
{
    set_word(fbs_wm(0), 0xABCD);
    set_word(fbs_wm(48), 0x7777);
    assert_ok(fbs_fun48_dist(&plc, fbs_wm(0), fbs_k(3), fbs_wm(0)).status);
    ck_assert(get_word(fbs_wm(0)) == 0xD && get_word(fbs_wm(16)) == 0xC &&
              get_word(fbs_wm(32)) == 0xB && get_word(fbs_wm(48)) == 0x7777);
    assert_ok(fbs_fun47_unit(&plc, fbs_wm(16), fbs_k(3), fbs_wm(48)).status);
    ck_assert_int_eq(get_word(fbs_wm(48)), 0x07BC);
    plc.d[0] = 5;
    ck_assert(fbs_fun47_unit(&plc, fbs_r(0), fbs_d(0), fbs_r(9)).error);
    plc.d[0] = 2;
    fbs_result result = fbs_fun48_dist(&plc, fbs_k(-1), fbs_d(0), fbs_wy(240));
    ck_assert(result.error && result.status == FBS_ERR_OVERRUN && !plc.y[240]);
}
END_TEST

START_TEST(bytes_are_gathered_and_scattered_high_first)
{
    memcpy(plc.r, (int16_t[]){0x7F81, 0x7F02, 0x7F03, 0x7F04}, 4 * sizeof(int16_t));
    assert_ok(fbs_fun49_bunit(&plc, fbs_r(0), fbs_k(3), fbs_r(0)).status);
    ck_assert(plc.r[0] == (int16_t)0x8102 && plc.r[1] == 0x0302 && plc.r[2] == 0x7F03);
    plc.d[3] = -1;
    assert_ok(fbs_fun50_bdist(&plc, fbs_r(0), fbs_k(3), fbs_d(0)).status);
    ck_assert(plc.d[0] == 0x81 && plc.d[1] == 2 && plc.d[2] == 3 && plc.d[3] == -1);
    /* In place, the first word's low byte covers the second word before that is read. */
    assert_ok(fbs_fun50_bdist(&plc, fbs_r(0), fbs_k(4), fbs_r(0)).status);
    ck_assert(plc.r[0] == 0x81 && plc.r[1] == 2 && plc.r[2] == 0 && plc.r[3] == 2);
}
END_TEST

static fbs_result shift(int code, fbs_width width, bool inb)
{
    switch (code) {
    case 51:
        return fbs_fun51_shfl(&plc, width, inb, fbs_r(0), fbs_d(0));
    case 52:
        return fbs_fun52_shfr(&plc, width, inb, fbs_r(0), fbs_d(0));
    case 53:
        return fbs_fun53_rotl(&plc, width, fbs_r(0), fbs_d(0));
    default:
        return fbs_fun54_rotr(&plc, width, fbs_r(0), fbs_d(0));
    }
}

START_TEST(a_shift_is_so_many_single_steps)
{
    int code = 51 + _i / 2;
    int size = 16 << _i % 2;
    uint32_t mask = UINT32_MAX >> (32 - size);
    for (int round = 0; round < 8 * (size + 2); round++) {
        int places = round / 8;
        bool valid = places >= 1 && places <= size;
        bool inb = round % 2 != 0;
        uint32_t old = random_bits();
        uint32_t bits = old & mask;
        bool out = false;
        for (int step = 0; valid && step < places; step++) {
            out = bit_of((int32_t)bits, code % 2 != 0 ? size - 1 : 0);
            uint32_t in = code >= 53 ? out : inb;
            bits = (code % 2 != 0 ? bits << 1 | in : bits >> 1 | in << (size - 1)) & mask;
        }
        set_dword(fbs_r(0), (int32_t)old);
        plc.d[0] = (int16_t)places;
        fbs_result result = shift(code, widths[_i % 2], inb);
        ck_assert((uint32_t)get_dword(fbs_r(0)) == ((old & ~mask) | bits) && result.bit == out &&
                  result.error == !valid);
    }
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, single_bits_are_read_and_written, 0, 2);
    tcase_add_loop_test(tests, one_field_moves_and_the_rest_stays, 0, 6);
    tcase_add_test(tests, registers_and_bytes_trade_places);
    tcase_add_test(tests, nibbles_are_scattered_and_gathered);
    tcase_add_test(tests, bytes_are_gathered_and_scattered_high_first);
    tcase_add_loop_test(tests, a_shift_is_so_many_single_steps, 0, 8);
}
