/* FUN 76~80 and 84, called directly, with a simulated switch matrix on Y8 up and X16 up. */
#include "support.h"

enum {
    IN = 16,
    OT = 8,
    WR = 50
};

static fbs_panel_state state;
static uint8_t switches[8]; /* for each select line, the inputs that it is joined to */
static uint8_t selected;

static fbs_status read_matrix(void *context, bool *x, int16_t *channels)
{
    (void)context;
    channels[0] = 0;
    unsigned inputs = 0;
    for (unsigned row = 0; row < 8; row++) {
        inputs |= (selected >> row & 1) != 0 ? switches[row] : 0U;
    }
    for (unsigned column = 0; column < 8; column++) {
        x[IN + column] = (inputs >> column & 1U) != 0;
    }
    return FBS_OK;
}

static fbs_status drive_matrix(void *context, const bool *y, const int16_t *channels)
{
    (void)context;
    (void)channels;
    selected = 0;
    for (unsigned row = 0; row < 8; row++) {
        selected |= (uint8_t)(y[OT + row] << row);
    }
    return FBS_OK;
}

static void wire_matrix(void)
{
    static const fbs_io_ops io = {.read_inputs = read_matrix, .write_outputs = drive_matrix};
    static const fbs_host host = {.io = &io};
    plc.host = &host;
}

static fbs_result hold_ten_keys(fbs_width width, bool en, int32_t keys)
{
    set_word(fbs_wx(0), keys);
    return fbs_fun76_tkey(&plc, &state, width, en, fbs_x(0), fbs_indexed(fbs_r(0), FBS_V),
                          fbs_m(0));
}

START_TEST(ten_keys_take_one_key_until_all_are_up)
{
    plc.m[10] = true;
    plc.r[0] = -1; /* 65535 */
    ck_assert(hold_ten_keys(FBS_WORD, true, 1 << 7 | 1 << 9).key);
    ck_assert(plc.r[0] == 5357 && get_word(fbs_wm(0)) == (1 << 10 | 1 << 7));
    ck_assert(hold_ten_keys(FBS_WORD, true, 1 << 9).key && plc.r[0] == 5357);
    ck_assert(!hold_ten_keys(FBS_WORD, true, 1 << 10).key && plc.m[7]);
    ck_assert(!hold_ten_keys(FBS_WORD, false, 1).key && get_word(fbs_wm(0)) == 1 << 10);
    ck_assert(hold_ten_keys(FBS_WORD, true, 1).key && plc.r[0] == 3570);

    for (int key = 0; key <= 9; key++) {
        hold_ten_keys(FBS_DWORD, true, 0);
        hold_ten_keys(FBS_DWORD, true, 1 << key);
    }
    ck_assert_int_eq(get_dword(fbs_r(0)), 23456789);
}
END_TEST

START_TEST(a_bad_index_matters_only_while_enabled)
{
    fbs_operand far = fbs_indexed(fbs_r(0), FBS_V);
    plc.r[4164] = 4500;
    for (int en = 0; en <= 1; en++) {
        fbs_status expected = en ? FBS_ERR_ADDRESS : FBS_OK;
        fbs_result results[] = {
            hold_ten_keys(FBS_WORD, en, 2),
            fbs_fun77_hkey(&plc, &state, FBS_WORD, en, fbs_x(0), fbs_y(0), far, fbs_m(0),
                           fbs_r(WR)),
            fbs_fun78_dsw(&plc, &state, FBS_WORD, en, fbs_x(0), fbs_y(0), far, fbs_r(WR)),
            fbs_fun79_7sgdl(&plc, &state, FBS_WORD, en, far, fbs_y(0), fbs_k(0), fbs_r(WR)),
            fbs_fun84_tdsp(&plc, en, false, false, fbs_k(0), far, fbs_k(0), fbs_k(1), fbs_r(WR),
                           fbs_k(0)),
        };
        for (size_t i = 0; i < COUNT_OF(results); i++) {
            assert_status(results[i].status, expected);
        }
        ck_assert(plc.m[1969] == en && !plc.m[1] && get_word(fbs_wy(0)) == 0 && plc.r[WR] == 0);
    }
}
END_TEST

static fbs_result hold_keypad(bool en, unsigned keys)
{
    fbs_result result = {0};
    for (unsigned row = 0; row < 4; row++) {
        switches[row] = (uint8_t)(keys >> 4 * row & 0xFU);
    }
    for (int scan = 0; scan < 9; scan++) {
        next_scan(10);
        result = fbs_fun77_hkey(&plc, &state, FBS_DWORD, en, fbs_x(IN), fbs_y(OT), fbs_r(0),
                                fbs_m(0), fbs_r(WR));
    }
    return result;
}

START_TEST(every_key_of_a_keypad_is_found)
{
    wire_matrix();
    for (int key = 0; key < 16; key++) {
        fbs_result down = hold_keypad(true, 1U << key);
        ck_assert(down.key == (key <= 9) && down.function_key == (key > 9));
        ck_assert_uint_eq((uint16_t)get_word(fbs_wm(0)), 1U << key | (key > 9 ? 1U << 9 : 0));
        fbs_result up = hold_keypad(true, 0);
        ck_assert(!up.key && !up.function_key);
        ck_assert_int_eq(get_word(fbs_wm(0)), 1 << (key < 9 ? key : 9));
    }
    ck_assert_int_eq(get_dword(fbs_r(0)), 23456789);

    hold_keypad(true, 1U << 12);
    fbs_result both = hold_keypad(true, 1U << 12 | 1U << 4);
    ck_assert(both.key && both.function_key && get_dword(fbs_r(0)) == 34567894);
    fbs_result off = hold_keypad(false, 1U << 12 | 1U << 4);
    ck_assert(!off.key && !off.function_key && get_word(fbs_wm(0)) == 0 && selected == 0);
    ck_assert_int_eq(get_dword(fbs_r(0)), 34567894);
}
END_TEST

static void set_wheels(uint32_t digits)
{
    for (unsigned row = 0; row < 4; row++) {
        switches[row] = (uint8_t)((digits >> 4 * row & 0xFU) | (digits >> (4 * row + 12) & 0xF0U));
    }
}

static fbs_result scan_wheels(fbs_width width, bool en)
{
    next_scan(10);
    return fbs_fun78_dsw(&plc, &state, width, en, fbs_x(IN), fbs_y(OT), fbs_r(0), fbs_r(WR));
}

static bool is_bcd(uint32_t word)
{
    return word % 16 <= 9 && word / 16 % 16 <= 9 && word / 256 % 16 <= 9 && word / 4096 <= 9;
}

START_TEST(thumbwheels_are_read_once_a_round)
{
    fbs_width width = _i == 0 ? FBS_WORD : FBS_DWORD;
    bool error = false;
    wire_matrix();
    plc.r[WR] = 3; /* left from before a start */
    ck_assert(!scan_wheels(width, true).done && plc.y[OT]);
    for (int round = 0; round < 500; round++) {
        uint32_t digits = random_bits() & (random_bits() | 0x77777777U);
        int32_t before = get_dword(fbs_r(0));
        set_wheels(digits);
        for (int scan = 0; scan < 3; scan++) {
            fbs_result early = scan_wheels(width, true);
            ck_assert(!early.done && early.error == error && get_dword(fbs_r(0)) == before);
        }
        uint32_t low = digits & 0xFFFFU;
        uint32_t high = width == FBS_DWORD ? digits >> 16 : 0;
        fbs_result last = scan_wheels(width, true);
        error = !is_bcd(low) || !is_bcd(high);
        ck_assert(last.done && last.error == error);
        ck_assert((uint16_t)plc.r[0] == (is_bcd(low) ? low : 0) &&
                  (uint16_t)plc.r[1] == (is_bcd(high) ? high : 0));
    }
}
END_TEST

START_TEST(select_lines_are_cleared_once_and_begin_again)
{
    wire_matrix();
    set_wheels(0xF);
    for (int scan = 0; scan < 6; scan++) {
        ck_assert(scan_wheels(FBS_WORD, true).error == (scan >= 4));
    }
    plc.y[OT + 4] = true;
    ck_assert(!scan_wheels(FBS_WORD, false).error && get_word(fbs_wy(OT)) == 0x10);
    plc.y[OT + 2] = true;
    scan_wheels(FBS_WORD, false);
    ck_assert_int_eq(get_word(fbs_wy(OT)), 0x14);
    scan_wheels(FBS_WORD, true);
    ck_assert_int_eq(get_word(fbs_wy(OT)), 0x11);
    plc.r[WR] = -7;
    ck_assert(!scan_wheels(FBS_WORD, true).done && get_word(fbs_wy(OT)) == 0x11);
}
END_TEST

START_TEST(a_latched_display_shows_its_number_in_every_polarity)
{
    fbs_width width = _i < 4 ? FBS_WORD : FBS_DWORD;
    fbs_operand number = fbs_k(_i < 4 ? 0x1F34 : 0x56781F34);
    uint32_t inverted = (_i % 2 != 0 ? 0x0F0U : 0) | (_i % 4 >= 2 ? 0xF0FU : 0);
    uint32_t unused = _i < 4 ? 0xFF00 : 0xF000;
    uint32_t shown = 0;
    set_word(fbs_wy(OT), -1);
    for (unsigned scan = 0; scan < 9; scan++) {
        bool en = scan < 8;
        fbs_result result =
            fbs_fun79_7sgdl(&plc, &state, width, en, number, fbs_y(OT), fbs_k(_i % 4), fbs_r(WR));
        uint32_t lines = (uint16_t)get_word(fbs_wy(OT));
        ck_assert(result.done == (scan % 4 == 3) && (en ? lines & unused : lines) == unused);
        lines = en ? (lines ^ inverted) & ~unused : 0;
        ck_assert(!en || (lines >> 4 & 0xFU) == 1U << scan % 4);
        shown |= ((lines & 0xFU) | (lines & 0xF00U) << 8) << scan % 4 * 4;
    }
    ck_assert_int_eq(shown, number.number);
    plc.y[OT] = true;
    fbs_fun79_7sgdl(&plc, &state, width, false, number, fbs_y(OT), fbs_k(_i % 4), fbs_r(WR));
    ck_assert(plc.y[OT]);
}
END_TEST

START_TEST(multiplexed_inputs_fill_a_byte_a_row)
{
    int rows = _i;
    wire_matrix();
    for (int row = 0; row < 10; row++) {
        switches[row % 8] = (uint8_t)random_bits();
        plc.r[row / 2] = 0x5555;
    }
    for (int scan = 0; scan <= 2 * rows; scan++) {
        next_scan(10);
        fbs_result result = fbs_fun80_muxi(&plc, &state, true, fbs_x(IN), fbs_y(OT), fbs_k(rows),
                                           fbs_r(0), fbs_r(WR));
        ck_assert(result.done == (scan > 0 && scan % rows == 0));
        ck_assert_int_eq(get_word(fbs_wy(OT)), 1 << scan % rows);
    }
    fbs_fun80_muxi(&plc, &state, false, fbs_x(IN), fbs_y(OT), fbs_k(rows), fbs_r(0), fbs_r(WR));
    ck_assert_int_eq(get_word(fbs_wy(OT)), 0);
    for (int row = 0; row < 10; row++) {
        ck_assert_int_eq((uint16_t)plc.r[row / 2] >> row % 2 * 8 & 0xFF,
                         row < rows ? switches[row] : 0x55);
    }
}
END_TEST

static fbs_status show(int mode, int ns, int nl, int nd)
{
    set_dword(fbs_r(10), 0x55555555);
    set_dword(fbs_r(12), 0x55555555);
    return fbs_fun84_tdsp(&plc, true, false, false, fbs_k(mode), fbs_r(0), fbs_k(ns), fbs_k(nl),
                          fbs_r(10), fbs_k(nd))
        .status;
}

static void assert_shown(uint32_t high, uint32_t low)
{
    ck_assert_uint_eq((uint32_t)get_dword(fbs_r(12)), high);
    ck_assert_uint_eq((uint32_t)get_dword(fbs_r(10)), low);
}

START_TEST(only_leading_zeros_are_blanked)
{
    plc.m[1990] = true; /* for mode 0 alone */
    set_dword(fbs_r(0), 0x00B0B130);
    assert_ok(show(1, 0, 4, 0));
    assert_shown(0, 0x00603E79);
    assert_ok(show(0, 0, 4, 0));
    assert_shown(0x3E790060, 0x3E790AE2);
    assert_ok(show(1, 2, 2, 1));
    assert_shown(0x55550000, 0x3E795555);

    set_dword(fbs_r(0), 0x00010209);
    assert_ok(show(3, 1, 6, 1));
    assert_shown(0x55555555, 0x5FF10205);
    assert_ok(show(3, 5, 3, 0));
    assert_shown(0x55555555, 0x55555FF0);
    assert_ok(show(2, 3, 3, 1));
    assert_shown(0x55555555, 0x7E307E55);
    set_dword(fbs_r(0), 0x0FEDCBA9);
    assert_ok(show(2, 0, 8, 0));
    assert_shown(0x7E474F3D, 0x4E1F777B);
}
END_TEST

static uint32_t pattern_of(int character)
{
    plc.r[0] = (int16_t)character;
    assert_ok(show(0, 0, 1, 0));
    return (uint16_t)plc.r[10];
}

START_TEST(small_letters_show_as_capitals_and_their_neighbours_as_themselves)
{
    static const uint16_t last[] = {0x0B82, 0x0082, 0x9482, 0x8150, 0x1E78};
    for (int letter = 0; letter < 26; letter++) {
        ck_assert_uint_eq(pattern_of('a' + letter), pattern_of('A' + letter));
    }
    ck_assert_uint_eq(pattern_of('z'), 0x3E01);
    ck_assert_uint_eq(pattern_of('`'), 0x0004);
    for (int i = 0; i < 5; i++) {
        ck_assert_uint_eq(pattern_of('{' + i), last[i]);
    }
}
END_TEST

START_TEST(lamp_test_beats_blanking_and_neither_needs_en)
{
    static const uint32_t filled[][2] = {{0xFFFF5555, 0x00005555},
                                         {0xFFFF5555, 0x00005555},
                                         {0x5555FF55, 0x55550055},
                                         {0x55555585, 0x555555F5}};
    for (int on = 0; on <= 1; on++) {
        set_dword(fbs_r(10), 0x55555555);
        assert_ok(fbs_fun84_tdsp(&plc, false, true, on, fbs_k(_i), fbs_r(3839), fbs_k(9), fbs_k(1),
                                 fbs_r(10), fbs_k(1))
                      .status);
        ck_assert_uint_eq((uint32_t)get_dword(fbs_r(10)), filled[_i][!on]);
    }
}
END_TEST

START_TEST(a_display_reads_before_it_writes_and_stays_in_its_area)
{
    set_dword(fbs_r(0), 0x44434241);
    assert_ok(fbs_fun84_tdsp(&plc, true, false, false, fbs_k(0), fbs_r(0), fbs_k(0), fbs_k(4),
                             fbs_r(0), fbs_k(0))
                  .status);
    ck_assert((uint16_t)plc.r[1] == 0x9EE2 && plc.r[3] == 0x1EE2);

    static const int16_t places[][4] = {{63, 64, 0, FBS_OK},        {64, 1, 0, FBS_ERR_RANGE},
                                        {-1, 1, 0, FBS_ERR_RANGE},  {0, 0, 0, FBS_ERR_RANGE},
                                        {0, 65, 0, FBS_ERR_RANGE},  {0, 1, 64, FBS_ERR_RANGE},
                                        {0, 2, 63, FBS_ERR_OVERRUN}};
    for (size_t i = 0; i < COUNT_OF(places); i++) {
        for (size_t k = 0; k < 3; k++) {
            plc.d[k] = places[i][k];
        }
        plc.r[3904] = plc.r[3967] = 7;
        for (int en = 0; en <= 1; en++) {
            fbs_status expected = en ? (fbs_status)places[i][3] : FBS_OK;
            assert_status(fbs_fun84_tdsp(&plc, en, false, false, fbs_k(0), fbs_r(3776), fbs_d(0),
                                         fbs_d(1), fbs_r(3904), fbs_d(2))
                              .status,
                          expected);
            ck_assert(plc.r[3904] == plc.r[3967] && plc.r[3904] == (en && i == 0 ? 0x0AE2 : 7));
        }
    }
}
END_TEST

static void forget(void)
{
    state = (fbs_panel_state){0};
    selected = 0;
}

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, forget, NULL);
    tcase_add_test(tests, ten_keys_take_one_key_until_all_are_up);
    tcase_add_test(tests, a_bad_index_matters_only_while_enabled);
    tcase_add_test(tests, every_key_of_a_keypad_is_found);
    tcase_add_loop_test(tests, thumbwheels_are_read_once_a_round, 0, 2);
    tcase_add_test(tests, select_lines_are_cleared_once_and_begin_again);
    tcase_add_loop_test(tests, a_latched_display_shows_its_number_in_every_polarity, 0, 8);
    tcase_add_loop_test(tests, multiplexed_inputs_fill_a_byte_a_row, 2, 9);
    tcase_add_test(tests, only_leading_zeros_are_blanked);
    tcase_add_test(tests, small_letters_show_as_capitals_and_their_neighbours_as_themselves);
    tcase_add_loop_test(tests, lamp_test_beats_blanking_and_neither_needs_en, 0, 4);
    tcase_add_test(tests, a_display_reads_before_it_writes_and_stays_in_its_area);
}
