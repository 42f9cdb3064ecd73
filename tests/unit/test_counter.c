/* The high-speed counters and timers, FUN 83, 92, 93, 145 and 146, called directly. */
#include "support.h"

#include <string.h>

#include "fun/counter.h"

enum {
    CV,
    PV
};

static struct {
    int32_t values[5][2];
    unsigned controls[4];
    unsigned control_calls;
    bool blocked[FBS_INTERRUPT_COUNT];
    uint32_t pulses;
    fbs_status status;
} chip;

static uint32_t due[5];

static fbs_status read_chip(void *context, unsigned counter, int32_t *value)
{
    (void)context;
    *value = chip.values[counter][CV];
    return chip.status;
}

static fbs_status write_chip(void *context, unsigned counter, bool preset, int32_t value)
{
    (void)context;
    if (chip.status == FBS_OK) {
        chip.values[counter][preset] = value;
    }
    return chip.status;
}

static void control_chip(void *context, unsigned counter, unsigned controls)
{
    (void)context;
    chip.controls[counter] = controls;
    chip.control_calls++;
}

static void block_source(void *context, unsigned source, bool blocked)
{
    (void)context;
    chip.blocked[source] = blocked;
}

static fbs_status count_pulses(void *context, unsigned input, uint32_t *total)
{
    (void)context;
    ck_assert_uint_eq(input, 7);
    *total = chip.pulses;
    return chip.status;
}

static void fit_chip(void)
{
    static const fbs_counter_ops ops = {.read = read_chip,
                                        .write = write_chip,
                                        .control = control_chip,
                                        .block = block_source,
                                        .count_pulses = count_pulses};
    static const fbs_host host = {.counters = &ops};
    memset(&chip, 0, sizeof chip);
    plc.host = &host;
}

static void begin_at(uint32_t now_ms)
{
    (void)fbs_begin_scan(&plc, now_ms);
    fbs_counters_begin_scan(&plc, due);
}

static void scan_after(uint32_t ms)
{
    fbs_counters_end_scan(&plc);
    (void)fbs_end_scan(&plc);
    begin_at(fbs_now(&plc) + ms);
}

static fbs_status put(unsigned counter, int which, int32_t value)
{
    return fbs_fun93_hsctw(&plc, fbs_k(value), fbs_k((int32_t)counter), fbs_k(which)).status;
}

/* The current value, as a program gets it. */
static int32_t value_of(unsigned counter)
{
    if (counter < 4) {
        assert_ok(fbs_fun92_hsctr(&plc, fbs_k((int32_t)counter)).status);
    }
    return get_dword(fbs_r(4096 + 4 * (int32_t)counter));
}

static int32_t hsta(void)
{
    assert_ok(fbs_fun92_hsctr(&plc, fbs_k(FBS_HSTA)).status);
    return get_dword(fbs_r(4152));
}

static int source_of(unsigned counter)
{
    return (counter < 4 ? FBS_INTERRUPT_HSC0 : FBS_INTERRUPT_HSC4) + (int)counter % 4;
}

static bool take_request(unsigned counter)
{
    volatile bool *pending = &fbsi_run_state_of(&plc)->pending[source_of(counter)];
    bool was = *pending;
    *pending = false;
    return was;
}

START_TEST(hsta_with_a_preset_is_periodic)
{
    begin_at(UINT32_MAX - 100);
    scan_after(5);
    plc.r[4155] = 77;
    assert_ok(put(FBS_HSTA, PV, 0x12340007));
    ck_assert(plc.r[4154] == 7 && plc.r[4155] == 77);
    uint32_t runs = 0;
    for (uint32_t total_ms = 0; total_ms < 1000;) {
        uint32_t ms = random_below(4);
        scan_after(ms);
        total_ms += ms;
        runs += due[FBS_HSTA];
        ck_assert(runs == total_ms * 10 / 7 && hsta() == (int32_t)(total_ms * 10 % 7));
    }
    assert_ok(put(FBS_HSTA, PV, 1));
    scan_after(1);
    ck_assert_uint_eq(due[FBS_HSTA], 5);

    assert_ok(put(FBS_HSTA, PV, 10));
    assert_ok(put(FBS_HSTA, CV, 65525)); /* past the preset, so it goes round */
    scan_after(2);
    ck_assert(due[FBS_HSTA] == 0 && hsta() == 9);
}
END_TEST

START_TEST(hsta_without_a_preset_wraps_silently)
{
    begin_at(0);
    assert_ok(put(FBS_HSTA, CV, -15));
    assert_ok(put(FBS_HSTA, PV, 0));
    scan_after(2);
    ck_assert(due[FBS_HSTA] == 0 && get_dword(fbs_r(4152)) == -15 && hsta() == 5);
    fbs_stop(&plc);
    scan_after(2);
    ck_assert_int_eq(hsta(), 5);
    fbs_start(&plc);
    ck_assert_int_eq(hsta(), 0);
}
END_TEST

START_TEST(a_counter_set_up_as_a_timer_passes_its_preset_once)
{
    fbs_config config = {.counter_timers = 1 << 2};
    assert_ok(fbs_init(&plc, &config));
    set_dword(fbs_r(4106), 30);
    fbs_start(&plc);
    begin_at(0);
    plc.m[1977] = true; /* HSC2's clear relay means nothing to a timer */
    for (int ms = 1; ms <= 5; ms++) {
        scan_after(1);
        ck_assert(due[2] == (ms == 3) && value_of(2) == ms * 10 && value_of(1) == 0);
    }
    assert_ok(fbs_fun146_dis(&plc, fbs_k(source_of(2))).status);
    scan_after(100);
    assert_ok(fbs_fun145_en(&plc, fbs_k(source_of(2))).status);
    scan_after(1);
    ck_assert_int_eq(value_of(2), 60);
    assert_status(fbs_feed_counter(&plc, 2, 1, 0), FBS_ERR_ARGUMENT);
}
END_TEST

START_TEST(only_inputs_counters_and_hsta_can_be_blocked)
{
    fit_chip();
    for (int source = 0; source <= FBS_INTERRUPT_COUNT; source++) {
        char label[FBS_NAME_SIZE] = "";
        (void)fbs_format_interrupt((fbs_interrupt)source, label, sizeof label);
        bool can = label[0] == 'X' || label[0] == 'H';
        assert_status(fbs_fun146_dis(&plc, fbs_k(source)).status, can ? FBS_OK : FBS_ERR_RANGE);
        ck_assert(source == FBS_INTERRUPT_COUNT || chip.blocked[source] == can);
    }
    assert_ok(fbs_fun146_dis(&plc, fbs_k(FBS_INTERRUPT_HSTA)).status);
    assert_ok(fbs_fun145_en(&plc, fbs_k(FBS_INTERRUPT_HSTA)).status);
    ck_assert(!chip.blocked[FBS_INTERRUPT_HSTA] && chip.blocked[FBS_INTERRUPT_X0_FALL]);
    fbs_start(&plc);
    begin_at(0);
    ck_assert(memchr(chip.blocked, true, sizeof chip.blocked) == NULL);
}
END_TEST

START_TEST(hardware_is_loaded_at_power_up_and_saved_for_the_next)
{
    fit_chip();
    begin_at(0);
    assert_ok(put(1, PV, -70000));
    chip.values[1][CV] = 123456;
    chip.values[FBS_HSTA][CV] = 42;
    scan_after(10);
    ck_assert(hsta() == 42 && chip.values[1][PV] == -70000 && get_dword(fbs_r(4100)) == 0);

    fit_chip();
    fbs_power_cycle(&plc);
    begin_at(0);
    ck_assert(chip.values[1][CV] == 123456 && chip.values[1][PV] == -70000);
    ck_assert_int_eq(chip.values[FBS_HSTA][CV], 0);

    fbs_stop(&plc);
    chip.values[1][CV] += 4; /* the shaft coasts */
    chip.values[FBS_HSTA][CV] = 42;
    fbs_start(&plc);
    begin_at(0);
    ck_assert(value_of(1) == 123460 && hsta() == 0);
}
END_TEST

START_TEST(saved_values_outlast_hardware_that_fails_at_power_up)
{
    fit_chip();
    assert_ok(put(3, CV, 777));
    fit_chip();
    fbs_power_cycle(&plc);
    chip.status = FBS_ERR_RANGE;
    begin_at(0);
    chip.status = FBS_OK;
    scan_after(10);
    fbs_start(&plc);
    begin_at(20);
    ck_assert_int_eq(chip.values[3][CV], 777);
}
END_TEST

START_TEST(the_relays_reach_the_hardware_after_the_scan)
{
    static const int masks[] = {1940, 1946, 1976, 1979};
    fit_chip();
    begin_at(0);
    scan_after(1);
    ck_assert_uint_eq(chip.control_calls, 4);
    for (unsigned controls = 1; controls < 8; controls++) {
        for (int bit = 0; bit < 3; bit++) {
            plc.m[masks[_i] + bit] = (controls >> bit & 1U) != 0;
        }
        scan_after(1);
        ck_assert(chip.controls[_i] == controls && chip.control_calls == 4 + controls);
    }
}
END_TEST

START_TEST(failing_hardware_changes_no_register)
{
    int32_t value = 7;
    fit_chip();
    begin_at(0);
    assert_ok(put(0, CV, 5));
    chip.values[0][CV] = 6;
    chip.status = FBS_ERR_RANGE;
    scan_after(10);
    assert_status(fbs_fun92_hsctr(&plc, fbs_k(0)).status, FBS_ERR_HOST);
    assert_status(put(0, CV, 9), FBS_ERR_HOST);
    assert_status(put(FBS_HSTA, PV, 9), FBS_ERR_HOST);
    ck_assert(get_dword(fbs_r(4096)) == 5 && plc.r[4154] == 0);
    ck_assert(!fbsi_counter_value(&plc, 0, &value) && value == 7);

    chip.status = FBS_ERR_UNSUPPORTED; /* libfbs stands in */
    assert_ok(put(0, CV, 9));
    scan_after(10);
    ck_assert(fbsi_counter_value(&plc, 0, &value) && value == 9 && hsta() == 100);

    chip.status = FBS_ERR_RANGE;
    fbs_start(&plc);
    begin_at(0);
    ck_assert(fbs_run_status(&plc) == FBS_ERR_HOST && plc.fault.status == FBS_ERR_HOST);
}
END_TEST

static int32_t feed(unsigned counter, int32_t counts, unsigned controls)
{
    int32_t live = 0;
    assert_ok(fbs_feed_counter(&plc, counter, counts, controls));
    ck_assert(fbsi_counter_value(&plc, counter, &live) && live == value_of(counter));
    return live;
}

START_TEST(fed_counts_interrupt_at_the_preset_from_either_side)
{
    unsigned counter = (unsigned)_i;
    set_dword(fbs_r(4098 + 4 * _i), 100);
    fbs_start(&plc);
    ck_assert(feed(counter, 99, 0) == 99 && !take_request(counter));
    ck_assert(feed(counter, 1, 0) == 100 && take_request(counter));
    ck_assert(feed(counter, 0, 0) == 100 && feed(counter, 5, 0) == 105 && !take_request(counter));
    ck_assert(feed(counter, -10, 0) == 95 && take_request(counter));
    ck_assert(feed(counter, INT32_MIN, 0) == INT32_MIN + 95 && !take_request(counter));
    ck_assert(feed(counter, -96, 0) == INT32_MAX && !take_request(counter));

    feed(counter, 0, FBS_COUNTER_CLEAR);
    assert_ok(fbs_fun146_dis(&plc, fbs_k(source_of(counter))).status);
    ck_assert(feed(counter, 200, 0) == (counter < 4 ? 200 : 0) && !take_request(counter));
    assert_status(fbs_feed_counter(&plc, 8, 1, 0), FBS_ERR_ARGUMENT);
}
END_TEST

START_TEST(fed_counts_obey_the_relays_and_inputs)
{
    static const int masks[] = {1940, 1946, 1976, 1979, 1982, 1984, 1986, 1988};
    unsigned counter = (unsigned)_i;
    bool *relays = &plc.m[masks[counter]];
    ck_assert(feed(counter, 10, 0) == 10 && feed(counter, 5, FBS_COUNTER_MASK) == 10);
    relays[0] = true;
    ck_assert_int_eq(feed(counter, 5, 0), 10);
    relays[0] = false;
    relays[counter < 4 ? 2 : 1] = true;
    ck_assert(feed(counter, 3, 0) == 7 && feed(counter, 1, FBS_COUNTER_SIGNED) == 8);
    if (counter < 4) {
        relays[1] = true;
        ck_assert_int_eq(value_of(counter), 8);
        fbs_counters_end_scan(&plc);
        ck_assert(value_of(counter) == 0 && feed(counter, 3, 0) == 0);
    }
}
END_TEST

START_TEST(every_change_of_the_signals_counts_as_its_mode_says)
{
    /* A rises with B=0, then B=1; A falls likewise; B rises with A=0, then A=1; B falls. */
    static const unsigned changes[][2] = {{0, 1}, {2, 3}, {1, 0}, {3, 2}, {0, 2}, {1, 3},
                                          {2, 0}, {3, 1}, {0, 3}, {1, 2}, {1, 1}};
    static const char *const counts[] = {"++00--000-0", "++++----000", "+-000000-00",
                                         "+-+-0000--0", "+0-00000000", "+--+0000000",
                                         "+--+0+0-000", "+--+-++-000", "00000000000"};
    for (size_t i = 0; i < COUNT_OF(changes); i++) {
        int count = fbs_decode_count((fbs_count_mode)_i, changes[i][0] | 4, changes[i][1] | 8);
        ck_assert_int_eq("-0+"[count + 1], counts[_i][i]);
    }
}
END_TEST

static fbs_speed_state meter;

static fbs_result measure_after(uint32_t ms, uint32_t pulses, bool en)
{
    next_scan(ms);
    chip.pulses += pulses;
    return fbs_fun83_spd(&plc, &meter, en, fbs_x(7), fbs_d(0), fbs_r(0));
}

static void assert_meter(int result, int count, int ms)
{
    ck_assert_int_eq(plc.r[0], result);
    ck_assert_int_eq(plc.r[1], count);
    ck_assert_int_eq(plc.r[2], ms);
}

static void set_up_meter(void)
{
    fit_chip();
    meter = (fbs_speed_state){0};
    chip.pulses = UINT32_MAX - 100;
    plc.d[0] = 100;
    assert_ok(fbs_begin_scan(&plc, UINT32_MAX - 50));
    measure_after(10, 55, true);
}

START_TEST(speed_is_the_hosts_pulses_in_a_window)
{
    set_up_meter();
    measure_after(70, 140, true);
    assert_meter(0, 140, 70);
    measure_after(35, 70, true);
    assert_meter(210, 0, 5);
    next_scan(10); /* a scan that skips it */
    measure_after(10, 999, true);
    measure_after(10, 20, true);
    measure_after(10, 20, false);
    assert_meter(210, 20, 25);
    measure_after(10, 20, true);
    assert_meter(210, 0, 0);

    measure_after(10, 20, true);
    chip.status = FBS_ERR_RANGE;
    assert_status(measure_after(10, 20, true).status, FBS_ERR_HOST);
    assert_meter(210, 20, 10);
    chip.status = FBS_OK;
    measure_after(10, 20, true);
    assert_meter(210, 0, 0);
    plc.d[0] = -5;
    measure_after(3, 6, true);
    assert_meter(6, 0, 0);
}
END_TEST

START_TEST(an_overflow_shows_until_a_window_ends_without_one)
{
    set_up_meter();
    ck_assert(!measure_after(10, 32767, true).overflow && measure_after(10, 1, true).overflow);
    ck_assert(measure_after(80, UINT32_MAX, true).overflow);
    assert_meter(32767, 0, 0);
    ck_assert(measure_after(99, 5, true).overflow && !measure_after(1, 0, true).overflow);

    plc.m[1919] = _i != 0;
    ck_assert(measure_after(1, 40000, true).overflow);
    ck_assert(measure_after(1, 0, false).overflow == (_i == 0));
    ck_assert(!measure_after(1, 0, true).overflow);
}
END_TEST

START_TEST(without_hardware_speed_counts_edges_of_the_image)
{
    set_up_meter();
    chip.status = FBS_ERR_UNSUPPORTED;
    plc.host = _i == 0 ? NULL : plc.host;
    for (int scan = 0; scan < 20; scan++) {
        plc.x[7] = scan % 4 < 2;
        measure_after(5, 9, true);
    }
    assert_meter(5, 0, 0);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, hsta_with_a_preset_is_periodic);
    tcase_add_test(tests, hsta_without_a_preset_wraps_silently);
    tcase_add_test(tests, a_counter_set_up_as_a_timer_passes_its_preset_once);
    tcase_add_test(tests, only_inputs_counters_and_hsta_can_be_blocked);
    tcase_add_test(tests, hardware_is_loaded_at_power_up_and_saved_for_the_next);
    tcase_add_test(tests, saved_values_outlast_hardware_that_fails_at_power_up);
    tcase_add_loop_test(tests, the_relays_reach_the_hardware_after_the_scan, 0, 4);
    tcase_add_test(tests, failing_hardware_changes_no_register);
    tcase_add_loop_test(tests, fed_counts_interrupt_at_the_preset_from_either_side, 0, 8);
    tcase_add_loop_test(tests, fed_counts_obey_the_relays_and_inputs, 0, 8);
    tcase_add_loop_test(tests, every_change_of_the_signals_counts_as_its_mode_says, 0, 9);
    tcase_add_test(tests, speed_is_the_hosts_pulses_in_a_window);
    tcase_add_loop_test(tests, an_overflow_shows_until_a_window_ends_without_one, 0, 2);
    tcase_add_loop_test(tests, without_hardware_speed_counts_edges_of_the_image, 0, 2);
}
