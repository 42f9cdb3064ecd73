/* FUN 86, called directly. */
#include "support.h"

enum {
    READING = 100,
    SV = 200,
    OS = 240,
    KC = 280,
    KI = 320,
    TD = 360,
    OUT = 400,
    IN_BAND = 440,
    WARNINGS = 442
};

static fbs_temperature_state state;
static bool heat;
static int first_point;
static int zones;

/* Each zone is 10 degrees below its set point, with a gain of 10 and nothing else. */
static void set_up_zones(int first, int count)
{
    state = (fbs_temperature_state){0};
    heat = true;
    first_point = first;
    zones = count;
    set_word(fbs_r(4003), 0xA55A);
    plc.r[4004] = 10000 + READING;
    for (int i = 0; i < 32; i++) {
        plc.r[READING + i] = 1900;
        plc.r[SV + i] = 2000;
        plc.r[OS + i] = 50;
        plc.r[KC + i] = 10;
    }
}

static fbs_result control_after(uint32_t ms, bool en)
{
    next_scan(ms);
    return fbs_fun86_tpctl(&plc, &state, en, heat, fbs_k(1), fbs_y(8), fbs_k(first_point),
                           fbs_k(zones), fbs_r(SV), fbs_r(OS), fbs_r(KC), fbs_r(KI), fbs_r(TD),
                           fbs_r(OUT), fbs_r(IN_BAND));
}

/* Two zones with a time constant of 300 s, moved from `ambient` by up to `power` through Y. */
static fbs_result run_plant(double *levels, int seconds, double ambient, double power)
{
    fbs_result result = {0};
    for (int scan = 0; scan < seconds * 50; scan++) {
        result = control_after(20, true);
        for (int i = 0; i < 2; i++) {
            levels[i] += (ambient + (plc.y[8 + i] ? power : 0) - levels[i]) * 0.02 / 300;
            plc.r[READING + first_point + i] = (int16_t)(levels[i] + 0.5);
        }
    }
    return result;
}

START_TEST(zones_are_held_through_their_relays_and_recover_from_saturation)
{
    set_up_zones(5, 2);
    heat = _i == 0;
    double ambient = heat ? 200 : 3400;
    double power = heat ? 3000 : -3000;
    double levels[] = {ambient, ambient};
    plc.r[SV + 1] = 1200;
    plc.r[KC] = plc.r[KC + 1] = 40;
    plc.r[KI] = plc.r[KI + 1] = 40;
    plc.r[TD] = plc.r[TD + 1] = 2;
    assert_ok(fbs_begin_scan(&plc, UINT32_MAX - 100000));
    ck_assert(!run_plant(levels, 1500, ambient, power).alarm);
    ck_assert_double_eq_tol(levels[0], 2000, 8);
    ck_assert_double_eq_tol(levels[1], 1200, 8);

    ck_assert(run_plant(levels, 1500, ambient, power / 10).alarm); /* the supply fails */
    ck_assert(plc.r[OUT] == 16383 && plc.r[IN_BAND] == 0 && plc.r[WARNINGS] == 3);
    ck_assert(!run_plant(levels, 1500, ambient, power).alarm);
    ck_assert_double_eq_tol(levels[0], 2000, 8);
    ck_assert_double_eq_tol(levels[1], 1200, 8);
}
END_TEST

START_TEST(each_term_follows_its_formula)
{
    int16_t sign = _i == 0 ? 1 : -1;
    set_up_zones(0, 1);
    heat = sign > 0;
    plc.r[READING] = (int16_t)(2000 - sign * 100);
    plc.r[KI] = 150; /* a tenth of the proportional term in 4 s */
    plc.r[TD] = 20;  /* 12 s */
    control_after(10, true);
    ck_assert_int_eq(plc.r[OUT], 1000 + 100);
    plc.r[READING] = (int16_t)(2000 - sign * 90);
    control_after(3999, true);
    ck_assert_int_eq(plc.r[OUT], 1100);
    control_after(1, true);
    ck_assert_int_eq(plc.r[OUT], 900 + 190 - 300);
    plc.r[KI] = -3; /* counts as 0 */
    control_after(4000, true);
    ck_assert_int_eq(plc.r[OUT], 900);
    plc.r[KC] = -3; /* counts as 1 */
    control_after(4000, true);
    ck_assert_int_eq(plc.r[OUT], 90);

    plc.r[KC] = plc.r[KI] = plc.r[TD] = INT16_MAX;
    plc.r[READING] = INT16_MIN;
    control_after(4000, true);
    ck_assert_int_eq(plc.r[OUT], heat ? 16383 : 0);
}
END_TEST

START_TEST(the_periods_are_sampled_when_en_rises)
{
    static const int periods_ms[] = {1000, 2000, 4000, 8000, 16000, 32000, 32000};
    set_up_zones(0, 1);
    plc.r[KC] = 41; /* a quarter of full power, and a little */
    plc.r[4005] = (int16_t)(_i << 8 | (6 - _i));
    control_after(10, true);
    plc.r[4005] = 0;
    for (int ms = 250; ms < periods_ms[6 - _i]; ms += 250) {
        plc.r[SV]++;
        control_after(250, true);
        ck_assert(plc.r[OUT] == 4100 && plc.y[8] == (ms % periods_ms[_i] <= periods_ms[_i] / 4));
    }
    plc.r[SV] = 2001;
    control_after(250, true);
    ck_assert_int_eq(plc.r[OUT], 4141);
}
END_TEST

START_TEST(only_an_untuned_zone_gets_the_factory_tuning)
{
    set_up_zones(0, 2);
    plc.r[KC + 1] = 0;
    control_after(10, false);
    ck_assert_int_eq(plc.r[KC + 1], 0);
    control_after(10, true);
    ck_assert(plc.r[KC] == 10 && plc.r[KI] == 0 && plc.r[TD] == 0);
    ck_assert(plc.r[KC + 1] == 110 && plc.r[KI + 1] == 17 && plc.r[TD + 1] == 50);
}
END_TEST

START_TEST(enable_bits_go_by_point_and_status_bits_by_zone)
{
    set_up_zones(12, 20);
    plc.r[READING + 31] = 2000;
    set_dword(fbs_r(IN_BAND), -1);
    ck_assert(control_after(10, true).alarm && plc.y[8] && plc.r[OUT] == 1000);
    ck_assert_int_eq(get_dword(fbs_r(IN_BAND)), 1 << 19);
    set_dword(fbs_r(4012), INT32_MIN);
    ck_assert(!control_after(10, true).alarm && !plc.y[8] && plc.r[OUT] == 0);

    set_dword(fbs_r(4012), -1);
    plc.r[TD] = 9999;
    plc.r[READING + 12] = 1800; /* while it was off, so this is no rate */
    control_after(4000, true);
    ck_assert_int_eq(plc.r[OUT], 2000);

    fbs_result off = control_after(10, false);
    ck_assert(!off.alarm && !plc.y[8] && plc.r[OUT] == 0 && get_dword(fbs_r(IN_BAND)) == 0);
    plc.y[8] = true; /* only the fall clears */
    control_after(10, false);
    ck_assert(plc.y[8]);
}
END_TEST

START_TEST(overheating_needs_ten_scans_in_a_row)
{
    set_up_zones(0, 1);
    plc.r[SV] = 3500;
    for (int scan = 1; scan < 300; scan++) {
        plc.r[READING] = scan == 10 || scan == 299 ? 3499 : 3500;
        bool warned = scan >= 20 && scan < 299;
        ck_assert(control_after(10, true).alarm == warned && plc.r[WARNINGS] == warned);
    }
}
END_TEST

START_TEST(a_broken_loop_needs_unbroken_high_power_outside_the_band)
{
    set_up_zones(0, 1);
    plc.r[KC] = 148; /* just over 90 % */
    set_word(fbs_r(4007), 65535);
    control_after(10, true);
    control_after(65534999, true);
    ck_assert_int_eq(plc.r[WARNINGS], 0);
    control_after(1, true);
    control_after(UINT32_MAX, true);
    ck_assert_int_eq(plc.r[WARNINGS], 1);
    plc.r[OS] = 100;
    ck_assert(!control_after(10, true).alarm);
    plc.r[OS] = 99;
    control_after(60000000, true);
    ck_assert_int_eq(plc.r[WARNINGS], 0);
    plc.r[4006] = 91;
    control_after(60000000, true);
    ck_assert_int_eq(plc.r[WARNINGS], 0);
}
END_TEST

static bool are_ready(void *context)
{
    return *(bool *)context;
}

START_TEST(readings_come_from_r4004_or_else_from_the_configuration)
{
    static const fbs_io_ops io = {.temperatures_ready = are_ready};
    static bool ready;
    static const fbs_host host = {.context = &ready, .io = &io};
    fbs_config config = {.temperatures = 23998};
    assert_ok(fbs_init(&plc, &config));
    plc.host = &host;
    set_up_zones(1, 1);
    plc.d[3999] = 1500;
    control_after(10, true);
    ck_assert_int_eq(plc.r[OUT], 1000);

    plc.r[4003 + _i] = 13840;
    ready = false;
    ck_assert(!control_after(4000, true).error && plc.r[OUT] == 0);
    ready = true;
    control_after(10, true);
    ck_assert_int_eq(plc.r[OUT], 5000);
    zones = 2;
    ck_assert(control_after(10, true).error);
}
END_TEST

START_TEST(without_readings_it_errs_and_leaves_no_heater_on)
{
    set_up_zones(1, 32);
    plc.r[KC] = 0;
    fbs_result result = control_after(10, true);
    ck_assert(result.status == FBS_OK && result.error && plc.r[KC] == 0);
    zones = 31;
    ck_assert(!control_after(10, true).error && plc.y[8]);
    plc.r[4004] = _i == 0 ? 0 : 13809;
    ck_assert_int_ne(plc.r[OUT], 0);
    ck_assert(control_after(4000, true).error && !plc.y[8] && plc.r[OUT] == 0);
    ck_assert(!control_after(10, false).error && !plc.y[8] && plc.r[OUT] == 0);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, zones_are_held_through_their_relays_and_recover_from_saturation, 0,
                        2);
    tcase_add_loop_test(tests, each_term_follows_its_formula, 0, 2);
    tcase_add_loop_test(tests, the_periods_are_sampled_when_en_rises, 0, 7);
    tcase_add_test(tests, only_an_untuned_zone_gets_the_factory_tuning);
    tcase_add_test(tests, enable_bits_go_by_point_and_status_bits_by_zone);
    tcase_add_test(tests, overheating_needs_ten_scans_in_a_row);
    tcase_add_test(tests, a_broken_loop_needs_unbroken_high_power_outside_the_band);
    tcase_add_loop_test(tests, readings_come_from_r4004_or_else_from_the_configuration, 0, 2);
    tcase_add_loop_test(tests, without_readings_it_errs_and_leaves_no_heater_on, 0, 2);
}
