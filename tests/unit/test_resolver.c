/* The operand resolver, and the host's access to memory. */
#include "support.h"

#include <string.h>

static fbs_status resolve(fbs_operand operand, fbs_width width, fbs_access access, size_t count)
{
    fbs_location at;
    return fbs_resolve(&plc, operand, width, access, count, &at);
}

static bool r_exists(int64_t n)
{
    return (n >= 0 && n <= 4167) || (n >= 5000 && n <= 8071);
}

static bool r_is_writable(int64_t n, bool indexed)
{
    return r_exists(n) && !(n >= 3840 && n <= (indexed ? 4067 : 3903)) &&
           !(n >= 4136 && n <= 4138) && !(n >= 5000 && n < 5100);
}

static int32_t near_an_edge(void)
{
    static const int32_t edges[] = {0, 3840, 3904, 3968, 4068, 4096, 4136, 4168, 5000, 5100, 8072};
    return edges[random_below(COUNT_OF(edges))] + (int32_t)random_below(13) - 8;
}

/* Word by word, in 64 bits, against the resolver's range arithmetic. */
START_TEST(indexed_runs_match_a_word_by_word_model)
{
    assert_ok(fbs_init(&plc, &(fbs_config){.read_only_r = 100}));
    for (int round = 0; round < 50000; round++) {
        bool in_d = random_below(4) == 0;
        bool writes = random_below(2) == 0;
        int64_t words = 1 + random_below(2);
        size_t count = 1 + random_below(5);
        plc.d[4080] = (int16_t)random_value();
        plc.d[4089] = (int16_t)(round % 8 == 0 ? random_value() : near_an_edge() - plc.d[4080]);
        plc.m[1969] = false;
        int64_t first = (int64_t)plc.d[4080] + plc.d[4089];
        bool valid = true;
        for (int64_t n = first; n < first + words * (int64_t)count; n++) {
            valid &= in_d ? n >= 0 && n <= 4095 : (writes ? r_is_writable(n, true) : r_exists(n));
        }
        fbs_operand operand = fbs_indexed(fbs_indexed(in_d ? fbs_d(0) : fbs_r(0), FBS_P0), FBS_P9);
        fbs_location at;
        fbs_status status = fbs_resolve(&plc, operand, words == 2 ? FBS_DWORD : FBS_WORD,
                                        writes ? FBS_ACCESS_WRITE : FBS_ACCESS_READ, count, &at);
        ck_assert_msg((status == FBS_OK) == valid && plc.m[1969] == (writes && !valid) &&
                          at.count == (valid ? count : 0) && (!valid || at.number == first),
                      "%zu elements at %d", count, (int)first);
    }
}
END_TEST

START_TEST(every_direct_register_matches_the_model)
{
    assert_ok(fbs_init(&plc, &(fbs_config){.read_only_r = 100}));
    for (int32_t n = -2; n < 8080; n++) {
        bool last_of_part = n == 3839 || n == 3903 || n == 3967;
        ck_assert((resolve(fbs_r(n), FBS_WORD, FBS_ACCESS_HOST, 1) == FBS_OK) == r_exists(n) &&
                  (resolve(fbs_r(n), FBS_WORD, FBS_ACCESS_WRITE, 1) == FBS_OK) ==
                      r_is_writable(n, false) &&
                  (resolve(fbs_r(n), FBS_DWORD, FBS_ACCESS_READ, 1) == FBS_OK) ==
                      (r_exists(n) && r_exists(n + 1) && !last_of_part));
    }
    ck_assert(!plc.m[1969]);
}
END_TEST

static const struct {
    const char *name;
    fbs_access access;
    fbs_status status;
} verdicts[] = {
    {"WX240", FBS_ACCESS_READ, FBS_OK},
    {"WX4", FBS_ACCESS_READ, FBS_ERR_ALIGNMENT},
    {"WX248", FBS_ACCESS_READ, FBS_ERR_OVERRUN},
    {"DWY240", FBS_ACCESS_READ, FBS_ERR_OVERRUN},
    {"WX0", FBS_ACCESS_WRITE, FBS_ERR_PROTECTED},
    {"WM1896", FBS_ACCESS_WRITE, FBS_OK},
    {"WM1904", FBS_ACCESS_READ, FBS_ERR_OVERRUN},
    {"WM1984", FBS_ACCESS_HOST, FBS_OK},
    {"WM1992", FBS_ACCESS_HOST, FBS_ERR_OVERRUN},
    {"WS984", FBS_ACCESS_WRITE, FBS_OK},
    {"WT0", FBS_ACCESS_READ, FBS_ERR_ADDRESS},
    {"WC240", FBS_ACCESS_HOST, FBS_OK},
    {"DRT255", FBS_ACCESS_READ, FBS_ERR_OVERRUN},
    {"DRC199", FBS_ACCESS_HOST, FBS_ERR_OVERRUN},
    {"RC200", FBS_ACCESS_HOST, FBS_ERR_ADDRESS},
    {"DRC255", FBS_ACCESS_WRITE, FBS_OK},
    {"M1919", FBS_ACCESS_WRITE, FBS_OK},
    {"M1935", FBS_ACCESS_WRITE, FBS_ERR_PROTECTED},
    {"M1955", FBS_ACCESS_WRITE, FBS_ERR_PROTECTED},
    {"M2002", FBS_ACCESS_HOST, FBS_ERR_ADDRESS},
    {"T0", FBS_ACCESS_WRITE, FBS_ERR_PROTECTED},
    {"F0", FBS_ACCESS_HOST, FBS_ERR_UNSUPPORTED},
    {"TR0", FBS_ACCESS_READ, FBS_ERR_OPERAND},
    {"D0V", FBS_ACCESS_READ, FBS_ERR_INDEX},
    {"R5P0", FBS_ACCESS_READ, FBS_ERR_INDEX},
    {"R0VZ", FBS_ACCESS_READ, FBS_ERR_INDEX},
    {"M0V", FBS_ACCESS_READ, FBS_ERR_INDEX},
    {"R4500V", FBS_ACCESS_READ, FBS_ERR_ADDRESS},
    {"65535", FBS_ACCESS_READ, FBS_OK},
    {"65536", FBS_ACCESS_READ, FBS_ERR_RANGE},
    {"1.5", FBS_ACCESS_READ, FBS_ERR_OPERAND},
    {"5", FBS_ACCESS_WRITE, FBS_ERR_OPERAND},
};

START_TEST(each_area_ends_where_the_manual_says)
{
    fbs_operand operand;
    fbs_width width;
    assert_ok(fbs_parse_operand(verdicts[_i].name, &operand, &width));
    width = operand.area == FBS_AREA_FLOAT ? FBS_WORD : width;
    assert_status(resolve(operand, width, verdicts[_i].access, 1), verdicts[_i].status);
    char printed[FBS_NAME_SIZE];
    ck_assert_uint_eq(fbs_format_operand(operand, width, printed, sizeof printed),
                      strlen(verdicts[_i].name));
    ck_assert_str_eq(printed, verdicts[_i].name);
}
END_TEST

START_TEST(the_older_series_has_fewer_registers)
{
    assert_ok(fbs_init(&plc, &(fbs_config){.model = FBS_MODEL_FB}));
    assert_ok(resolve(fbs_d(3071), FBS_WORD, FBS_ACCESS_WRITE, 1));
    assert_status(resolve(fbs_d(3072), FBS_WORD, FBS_ACCESS_READ, 1), FBS_ERR_ADDRESS);
    assert_status(resolve(fbs_indexed(fbs_r(0), FBS_P0), FBS_WORD, FBS_ACCESS_READ, 1),
                  FBS_ERR_INDEX);
}
END_TEST

START_TEST(a_location_gives_only_what_was_checked)
{
    fbs_location at;
    assert_ok(fbs_resolve(&plc, fbs_wm(8), FBS_UWORD, FBS_ACCESS_WRITE, 2, &at));
    assert_ok(fbs_write(&plc, at, 1, 0x8001));
    ck_assert(plc.m[24] && plc.m[39] && fbs_read(&plc, at, 1) == 0x8001 &&
              fbs_read(&plc, at, 2) == 0);
    assert_status(fbs_write(&plc, at, 2, 1), FBS_ERR_OVERRUN);
    assert_ok(fbs_resolve(&plc, fbs_k(-70000), FBS_DWORD, FBS_ACCESS_READ, 1, &at));
    ck_assert_int_eq(fbs_read(&plc, at, 0), -70000);
    assert_status(fbs_write(&plc, at, 0, 1), FBS_ERR_PROTECTED);
    assert_status(resolve(fbs_k(1), FBS_WORD, FBS_ACCESS_READ, 2), FBS_ERR_OVERRUN);
    assert_status(resolve(fbs_r(0), FBS_WORD, FBS_ACCESS_READ, 0), FBS_ERR_ARGUMENT);
    assert_status(resolve(fbs_r(0), FBS_WORD, (fbs_access)3, 1), FBS_ERR_ARGUMENT);
    assert_status(resolve(fbs_r(0), FBS_DWORD, FBS_ACCESS_READ, SIZE_MAX / 2 + 2), FBS_ERR_OVERRUN);
}
END_TEST

START_TEST(the_host_reads_and_writes_floats_and_files)
{
    static int16_t files[FBS_F_COUNT];
    float value = 0;
    plc.f = files;
    assert_ok(fbs_set_float(&plc, fbs_f(8190), -500.125F));
    ck_assert(files[8190] == 0x1000 && (uint16_t)files[8191] == 0xC3FA);
    assert_ok(fbs_get_float(&plc, fbs_f(8190), &value));
    assert_status(fbs_get_float(&plc, fbs_f(8191), &value), FBS_ERR_OVERRUN);
    assert_status(fbs_get_float(&plc, fbs_x(0), &value), FBS_ERR_OPERAND);
    assert_status(fbs_set_float(&plc, fbs_y(0), 1), FBS_ERR_OPERAND);
    ck_assert_float_eq(value, -500.125F);
}
END_TEST

START_TEST(only_the_host_changes_a_disabled_bit)
{
    assert_ok(fbs_set_disabled(&plc, fbs_y(1), true));
    assert_ok(fbs_fun8_mov(&plc, FBS_WORD, fbs_k(7), fbs_wy(0)).status);
    ck_assert_int_eq(get_word(fbs_wy(0)), 5);
    set_word(fbs_y(1), 2);
    ck_assert(plc.y[1] && fbs_is_disabled(&plc, fbs_y(1)) && !fbs_is_disabled(&plc, fbs_y(0)));
    assert_ok(fbs_set_disabled(&plc, fbs_y(1), false));
    assert_ok(fbs_reset_coil(&plc, FBS_WORD, fbs_y(1)).status);
    ck_assert(!plc.y[1]);
    assert_status(fbs_set_disabled(&plc, fbs_r(0), true), FBS_ERR_OPERAND);
}
END_TEST

START_TEST(bad_names_are_refused)
{
    static const char *const names[] = {"",    "R",   "Q5",  "R-1", "R1x",
                                        "DX0", "P10", "12G", "DV",  "--1"};
    fbs_operand operand;
    fbs_width width;
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        assert_status(fbs_parse_operand(names[i], &operand, &width), FBS_ERR_SYNTAX);
    }
    assert_status(fbs_parse_operand("R4294967296", &operand, &width), FBS_ERR_RANGE);
    assert_status(fbs_parse_operand("-2147483649", &operand, &width), FBS_ERR_RANGE);
    assert_ok(fbs_parse_operand("p2", &operand, NULL));
    ck_assert(operand.area == FBS_AREA_D && operand.number == 4082);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, indexed_runs_match_a_word_by_word_model);
    tcase_add_test(tests, every_direct_register_matches_the_model);
    tcase_add_loop_test(tests, each_area_ends_where_the_manual_says, 0, COUNT_OF(verdicts));
    tcase_add_test(tests, the_older_series_has_fewer_registers);
    tcase_add_test(tests, a_location_gives_only_what_was_checked);
    tcase_add_test(tests, the_host_reads_and_writes_floats_and_files);
    tcase_add_test(tests, only_the_host_changes_a_disabled_bit);
    tcase_add_test(tests, bad_names_are_refused);
}
