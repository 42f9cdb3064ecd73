/* Configuration, start, the scan cycle, and T, C, SET and RST called directly. */
#include "support.h"

#include <string.h>

START_TEST(a_bad_configuration_changes_nothing)
{
    static const fbs_config bad[] = {
        {.model = 2},           {.main_unit_points = 11}, {.timers_10ms = 257},
        {.timers_100ms = 207},  {.retentive_m = 1401},    {.retentive_s = 981},
        {.retentive_c16 = 201}, {.retentive_c32 = 57},    {.retentive_r = 3841},
        {.read_only_r = 3073},  {.temperatures = 13840},  {.counter_inputs = {0, 16}},
        {.counter_timers = 16},
    };
    plc.r[0] = 7;
    for (size_t i = 0; i < COUNT_OF(bad); i++) {
        assert_status(fbs_init(&plc, &bad[i]), FBS_ERR_RANGE);
    }
    ck_assert_int_eq(plc.r[0], 7);
}
END_TEST

START_TEST(timer_bases_follow_the_split)
{
    ck_assert(fbs_timer_base(&plc.config, 49) == 10 && fbs_timer_base(&plc.config, 50) == 100 &&
              fbs_timer_base(&plc.config, 199) == 100 && fbs_timer_base(&plc.config, 200) == 1000);
    fbs_config config = {.timers_10ms = FBS_NONE, .timers_100ms = 1};
    assert_ok(fbs_config_complete(&config));
    assert_ok(fbs_config_complete(&config));
    ck_assert(fbs_timer_base(&config, 0) == 100 && fbs_timer_base(&config, 1) == 1000);
}
END_TEST

START_TEST(a_start_keeps_exactly_what_is_retentive)
{
    memset(&plc, 1, offsetof(fbs_machine, f));
    fbs_power_cycle(&plc);
    for (int n = 0; n < FBS_X_COUNT; n++) {
        bool kept = n < 140 || (n >= 200 && n < 240);
        ck_assert(!plc.x[n] && !plc.y[n] && !plc.t[n] && plc.t_value[n] == 0 && plc.c[n] == kept &&
                  ((n < 200 ? plc.c_value[n] : plc.c32_value[n - 200]) != 0) == kept);
    }
    for (int n = 0; n < 1912; n++) {
        ck_assert(plc.m[n] == (n >= 800 && n < 1400) && plc.s[n % 1000] == (n % 1000 >= 500));
    }
    for (int n = 0; n < 3968; n++) {
        ck_assert((plc.r[n] != 0) == (n < 3000) && plc.d[n] != 0 && plc.r[5000 + n % 3072] != 0);
    }
    ck_assert(!plc.m[1919] && plc.m[1960] && plc.m[1995] && plc.r[4057] == 0x102);
}
END_TEST

START_TEST(m2001_keeps_disabled_bits_over_a_start)
{
    plc.m[5] = true;
    assert_ok(fbs_set_disabled(&plc, fbs_m(5), true));
    assert_ok(fbs_set_disabled(&plc, fbs_m(2001), true));
    fbs_start(&plc);
    ck_assert(plc.m[5] && fbs_is_disabled(&plc, fbs_m(5)));
    assert_ok(fbs_set_disabled(&plc, fbs_m(2001), false));
    fbs_start(&plc);
    ck_assert(!plc.m[5] && !fbs_is_disabled(&plc, fbs_m(5)));
}
END_TEST

START_TEST(clocks_and_scan_times_run_through_a_wrap)
{
    uint32_t now = UINT32_MAX - 70000;
    for (uint32_t t = 0, scan = 0; t < 140000; t += 3 + scan++ % 5) {
        assert_ok(fbs_begin_scan(&plc, now + t));
        ck_assert(plc.m[1920] == (t % 10 < 5) && plc.m[1921] == (t % 100 < 50) &&
                  plc.m[1922] == (t % 1000 < 500) && plc.m[1923] == (t % 60000 < 30000) &&
                  plc.m[1924] == (scan == 0) && plc.m[1925] == (scan % 2 == 0) &&
                  (uint16_t)plc.r[4151] == (uint16_t)t);
        assert_ok(fbs_end_scan(&plc));
    }
    ck_assert(plc.r[4137] == 7 && plc.r[4138] == 3);
}
END_TEST

START_TEST(a_timer_keeps_its_spare_time_and_counts_a_scan_once)
{
    fbs_timer_state state = {0};
    next_scan(0);
    for (int scan = 0; scan <= 30; scan++) {
        for (int pass = 0; pass < 2; pass++) {
            fbs_result result = fbs_timer(&plc, &state, true, fbs_rt(50), fbs_k(2));
            ck_assert(plc.t_value[50] == scan * 7 / 100 && result.done == (scan >= 29) &&
                      plc.t[50] == result.done);
        }
        next_scan(7);
    }
    next_scan(UINT32_MAX);
    ck_assert(fbs_timer(&plc, &state, true, fbs_rt(50), fbs_k(2)).done &&
              plc.t_value[50] == INT16_MAX);
    ck_assert(!fbs_timer(&plc, &state, false, fbs_rt(50), fbs_k(0)).done && plc.t_value[50] == 0);
    assert_status(fbs_timer(&plc, &state, true, fbs_rt(50), fbs_k(-1)).status, FBS_ERR_RANGE);
}
END_TEST

START_TEST(a_wide_counter_stops_at_its_limit)
{
    fbs_edge state = {0};
    plc.c32_value[55] = INT32_MAX - 1;
    set_dword(fbs_r(0), INT32_MAX);
    for (int pulse = 0; pulse < 4; pulse++) {
        ck_assert(fbs_counter(&plc, &state, pulse % 2 == 0, false, fbs_rc(255), fbs_r(0)).done);
    }
    ck_assert(plc.c32_value[55] == INT32_MAX && plc.c[255]);
    assert_ok(fbs_reset_coil(&plc, FBS_WORD, fbs_rc(255)).status);
    ck_assert(plc.c32_value[55] == 0 && !plc.c[255]);
    assert_ok(fbs_set_coil(&plc, FBS_WORD, fbs_rc(255)).status);
    ck_assert(plc.c32_value[55] == -1 && !plc.c[255]);
}
END_TEST

START_TEST(edges_are_seen_once)
{
    fbs_edge up = {0};
    fbs_edge down = {0};
    for (int i = 0; i < 4; i++) {
        ck_assert(fbs_rose(&up, i < 2) == (i == 0) && fbs_fell(&down, i < 2) == (i == 2));
    }
}
END_TEST

START_TEST(a_call_by_number_has_edges_and_kept_outputs)
{
    const fbs_instruction add = {
        .code = 11, .pulse = true, .operands = {fbs_r(0), fbs_k(20000), fbs_r(0)}};
    uint64_t state = 0;
    unsigned outputs;
    plc.r[0] = 20000;
    ck_assert(fbs_call(&plc, &add, 1, &state, sizeof state, &outputs).carry && outputs == 2);
    ck_assert(!fbs_call(&plc, &add, 1, &state, sizeof state, &outputs).carry && outputs == 2);
    plc.m[1919] = true;
    assert_ok(fbs_call(&plc, &add, 1, &state, sizeof state, &outputs).status);
    ck_assert(outputs == 0 && plc.r[0] == 7232);

    plc.m[1918] = true;
    assert_ok(fbs_call(&plc, &add, 1 | FBS_ZONE_OFF, &state, sizeof state, NULL).status);
    assert_ok(fbs_call(&plc, &add, 1, &state, sizeof state, NULL).status);
    ck_assert_int_eq(plc.r[0], 27232);

    assert_status(fbs_call(&plc, &add, 1, &state, 1, NULL).status, FBS_ERR_ARGUMENT);
    assert_status(fbs_call(&plc, &add, 1, NULL, 8, NULL).status, FBS_ERR_ARGUMENT);
    assert_status(fbs_call(&plc, &(fbs_instruction){.code = 38}, 1, &state, 8, NULL).status,
                  FBS_ERR_ARGUMENT);
    assert_status(fbs_call(&plc, &(fbs_instruction){.code = 66}, 1, &state, 8, NULL).status,
                  FBS_ERR_ARGUMENT);
}
END_TEST

START_TEST(the_table_has_all_159_numbers)
{
    static const unsigned runs[][2] = {{0, 37},    {40, 71},   {74, 74},   {76, 84},   {86, 95},
                                       {98, 98},   {100, 114}, {120, 130}, {139, 143}, {145, 148},
                                       {150, 151}, {160, 162}, {170, 175}, {190, 190}, {200, 220}};
    unsigned count = 0;
    for (unsigned code = 0; code < FBS_CODE_ORG; code++) {
        bool exists = false;
        for (size_t i = 0; i < COUNT_OF(runs); i++) {
            exists |= code >= runs[i][0] && code <= runs[i][1];
        }
        fbs_info info;
        ck_assert_msg((fbs_describe(code, &info) == FBS_OK) == exists, "FUN %u", code);
        count += exists;
    }
    ck_assert_uint_eq(count, 159);
}
END_TEST

START_TEST(interrupt_labels_go_there_and_back)
{
    char label[FBS_NAME_SIZE];
    fbs_interrupt source;
    for (unsigned n = 0; n < FBS_INTERRUPT_COUNT; n++) {
        ck_assert_uint_gt(fbs_format_interrupt((fbs_interrupt)n, label, sizeof label), 0);
        assert_ok(fbs_parse_interrupt(label, &source));
        ck_assert_uint_eq(source, n);
    }
    assert_ok(fbs_parse_interrupt("int15-", &source));
    ck_assert_uint_eq(source, FBS_INTERRUPT_X0_FALL + 30);
    assert_status(fbs_parse_interrupt("6MSI", &source), FBS_ERR_SYNTAX);
    ck_assert_uint_eq(fbs_format_interrupt(FBS_INTERRUPT_COUNT, label, sizeof label), 0);
    assert_status(fbs_raise(&plc, FBS_INTERRUPT_COUNT), FBS_ERR_ARGUMENT);
}
END_TEST

START_TEST(every_status_has_its_own_words)
{
    for (int a = FBS_OK; a <= FBS_ERR_NEWER_IMAGE; a++) {
        for (int b = a + 1; b <= FBS_ERR_NEWER_IMAGE + 1; b++) {
            ck_assert_str_ne(fbs_strerror((fbs_status)a), fbs_strerror((fbs_status)b));
        }
    }
    ck_assert_str_eq(fbs_version(), FBS_VERSION_STRING);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_bad_configuration_changes_nothing);
    tcase_add_test(tests, timer_bases_follow_the_split);
    tcase_add_test(tests, a_start_keeps_exactly_what_is_retentive);
    tcase_add_test(tests, m2001_keeps_disabled_bits_over_a_start);
    tcase_add_test(tests, clocks_and_scan_times_run_through_a_wrap);
    tcase_add_test(tests, a_timer_keeps_its_spare_time_and_counts_a_scan_once);
    tcase_add_test(tests, a_wide_counter_stops_at_its_limit);
    tcase_add_test(tests, edges_are_seen_once);
    tcase_add_test(tests, a_call_by_number_has_edges_and_kept_outputs);
    tcase_add_test(tests, the_table_has_all_159_numbers);
    tcase_add_test(tests, interrupt_labels_go_there_and_back);
    tcase_add_test(tests, every_status_has_its_own_words);
}
