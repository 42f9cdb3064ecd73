/* FUN 30, called directly. */
#include "support.h"

#include <string.h>

enum {
    TS = 99,
    MEASURED,
    SP,
    HAL,
    LAL,
    HER,
    LER,
    RAM,
    OPV,
    OUT = 110,
    PB = 120,
    KI,
    TD,
    BIAS,
    WINDUP_HIGH,
    WINDUP_LOW,
    METHOD,
    STATUS = 130,
    SOLVED_AT,
    SUM,
    LAST_RAM = SUM + 2
};

static fbs_pid_state state;
static bool automatic;
static bool bumpless;
static bool direct;
static double level; /* of the simulated plant */

/* A gain of 1, a solution a second, and an engineering unit that is one raw count. */
static void set_up_loop(void)
{
    static const int16_t settings[] = {0, 8000, 16000, 100, 16383, 0, 7000, 0};
    memcpy(&plc.r[MEASURED], settings, sizeof settings);
    plc.r[TS] = 100;
    plc.r[PB] = 1000;
    plc.r[WINDUP_HIGH] = 16383;
    plc.d[4004] = 1;
    automatic = direct = true;
    bumpless = false;
    level = 0;
    state = (fbs_pid_state){0};
}

static fbs_result loop_after(uint32_t ms)
{
    next_scan(ms);
    return fbs_fun30_pid(&plc, &state, automatic, bumpless, direct, fbs_r(TS), fbs_r(MEASURED),
                         fbs_r(OUT), fbs_r(PB), fbs_r(STATUS));
}

/* A first-order plant with a time constant of 20 s, which settles at `offset` + `gain` * OR. */

static void run_plant(int seconds, double gain, double offset)
{
    for (int scan = 0; scan < seconds * 20; scan++) {
        plc.r[RAM] = (int16_t)(level + 0.5);
        ck_assert(!loop_after(50).error);
        level += (offset + gain * plc.r[OUT] - level) * 0.05 / 20;
    }
}

START_TEST(the_loop_holds_a_plant_and_recovers_from_saturation)
{
    set_up_loop();
    plc.r[PB] = 300;
    plc.r[KI] = 400;
    plc.r[TD] = 1;
    assert_ok(fbs_begin_scan(&plc, UINT32_MAX - 60000)); /* R4151 wraps too, every 65 s */
    run_plant(200, 0.8, 500);
    ck_assert_double_eq_tol(level, 8000, 2);
    run_plant(200, 0.8, 2500); /* a disturbance */
    ck_assert_double_eq_tol(level, 8000, 2);

    plc.r[SP] = 16000; /* out of reach for ten minutes */
    run_plant(600, 0.5, 0);
    ck_assert_int_eq(plc.r[OUT], 16383);
    plc.r[SP] = 6000;
    run_plant(1, 0.5, 0);
    ck_assert_int_lt(plc.r[OUT], 16383); /* nothing has wound up */
    run_plant(250, 0.5, 0);
    ck_assert_double_eq_tol(level, 6000, 2);
}
END_TEST

START_TEST(reverse_action_holds_a_cooler)
{
    set_up_loop();
    direct = false;
    plc.r[PB] = 300;
    plc.r[KI] = 400;
    level = 14000;
    run_plant(250, -0.7, 14000);
    ck_assert_double_eq_tol(level, 8000, 2);
}
END_TEST

START_TEST(each_term_follows_its_formula)
{
    int sign = _i == 0 ? 1 : -1;
    set_up_loop();
    direct = sign > 0;
    plc.d[4005] = 500;
    plc.r[PB] = 250; /* a gain of 2 */
    plc.r[KI] = 600; /* a tenth of the proportional term a second */
    plc.r[TD] = 5;   /* 3 s */
    plc.r[BIAS] = 8000;
    loop_after(10);
    ck_assert_int_eq(plc.r[OUT], 8000 + sign * (2000 + 200));
    ck_assert(plc.r[STATUS] == 3 && plc.r[SOLVED_AT] == plc.r[4151] && plc.r[LAST_RAM] == 7000);

    plc.r[RAM] = 7100;
    plc.r[OUT] = 1;
    loop_after(999);
    ck_assert(plc.r[OUT] == 1 && plc.r[STATUS] == 1 && plc.r[MEASURED] == 7100);
    loop_after(1);
    ck_assert_int_eq(plc.r[OUT], 8000 + sign * (1800 + 380 - 600));
    ck_assert(get_dword(fbs_r(SUM)) == sign * 380);

    plc.r[SP] = 8100; /* no kick */
    plc.r[KI] = 0;
    loop_after(1000);
    ck_assert(plc.r[OUT] == 8000 + sign * 2000 && get_dword(fbs_r(SUM)) == 0);
    for (int16_t gain = 0; gain < 6000; gain += 5001) { /* both count as 1000 */
        plc.d[4005] = gain;
        loop_after(1000);
        ck_assert_int_eq(plc.r[OUT], 8000 + sign * 4000);
    }
}
END_TEST

START_TEST(a_small_error_still_integrates)
{
    set_up_loop();
    plc.r[RAM] = 7999;
    plc.r[KI] = 10;
    plc.r[PB] = 5000; /* 1/3000 of a count a solution */
    for (int solution = 1; solution < 9000; solution++) {
        loop_after(1000);
        ck_assert(plc.r[OUT] == solution / 3000);
    }
    plc.r[PB] = 1; /* the remainder must not grow with the gain */
    loop_after(1000);
    ck_assert_int_le(get_dword(fbs_r(SUM)), 5);
}
END_TEST

START_TEST(the_change_from_manual_is_bumpless_on_request)
{
    set_up_loop();
    plc.r[KI] = _i == 2 ? 0 : 600;
    plc.r[TD] = 100;
    loop_after(10);
    automatic = false;
    bumpless = _i != 0;
    plc.r[OUT] = 5000;
    plc.r[RAM] = 6000;
    loop_after(10);
    ck_assert(plc.r[OUT] == 5000 && plc.r[STATUS] == (bumpless ? 4 : 0));
    automatic = true;
    loop_after(10);
    static const int outputs[][2] = {{2200, 2400}, {5000, 5200}, {2000, 2000}};
    ck_assert_int_eq(plc.r[OUT], outputs[_i][0]);
    loop_after(1000);
    ck_assert_int_eq(plc.r[OUT], outputs[_i][1]);
}
END_TEST

START_TEST(the_sum_stops_at_the_windup_limits)
{
    set_up_loop();
    plc.r[KI] = 6000;
    plc.r[WINDUP_HIGH] = 3500;
    plc.r[WINDUP_LOW] = 500;
    for (int second = 0; second < 10; second++) {
        loop_after(1000);
    }
    ck_assert(plc.r[OUT] == 3500 && get_dword(fbs_r(SUM)) == 2500);
    plc.r[RAM] = 10000;
    loop_after(1000);
    ck_assert(plc.r[OUT] == 500 && get_dword(fbs_r(SUM)) == 2500);

    plc.d[4005] = 5000;
    plc.r[PB] = plc.r[TS] = 1;
    plc.r[TD] = 9999;
    plc.r[RAM] = 0;
    loop_after(10);
    ck_assert(plc.r[OUT] == 3500 && get_dword(fbs_r(SUM)) == INT32_MIN);
    plc.r[RAM] = 16383;
    loop_after(10);
    ck_assert(plc.r[OUT] == 500 && get_dword(fbs_r(SUM)) == INT32_MAX);
}
END_TEST

START_TEST(alarms_include_their_limits_and_scaling_saturates)
{
    set_up_loop();
    automatic = false;
    for (int16_t raw = 99; raw <= 16001; raw++) {
        plc.r[RAM] = raw;
        fbs_result result = loop_after(1);
        ck_assert(result.high == (raw >= 16000) && result.low == (raw <= 100) &&
                  plc.r[STATUS] == (result.high << 5 | result.low << 6));
    }
    plc.r[RAM] = 0;
    plc.r[OPV] = 16382;
    ck_assert(loop_after(1).low && plc.r[MEASURED] == INT16_MIN);
}
END_TEST

static const struct {
    int16_t number;
    int16_t last_valid;
    int16_t invalid;
} limits[] = {
    {TS, 1, 0},
    {TS, 3000, 3001},
    {SP, 0, -1},
    {SP, 16383, 16384},
    {HAL, 101, 100},
    {HAL, 16383, 16384},
    {LAL, 0, -1},
    {HER, 19999, 20000},
    {LER, -9999, -10000},
    {RAM, 0, -1},
    {RAM, 16380, 16381},
    {OPV, 0, -1},
    {OPV, 16379, 16380},
    {PB, 1, 0},
    {PB, 5000, 5001},
    {KI, 0, -1},
    {KI, 9999, 10000},
    {TD, 0, -1},
    {TD, 9999, 10000},
    {BIAS, 0, -1},
    {BIAS, 16383, 16384},
    {WINDUP_HIGH, 1, 0},
    {WINDUP_HIGH, 16383, 16384},
    {WINDUP_LOW, 0, -1},
    {WINDUP_LOW, 16383, 16384},
    {METHOD, 0, -1},
    {METHOD, 1, 2},
};

START_TEST(a_bad_setting_writes_only_the_status)
{
    static int16_t before[200];
    set_up_loop();
    plc.d[4004] = 0;
    plc.r[limits[_i].number] = limits[_i].invalid;
    memcpy(before, plc.r, sizeof before);
    before[STATUS] = 0x11;
    fbs_result result = loop_after(10);
    ck_assert(result.status == FBS_OK && result.error && !result.high && !result.low);
    ck_assert_mem_eq(before, plc.r, sizeof before);
    plc.r[limits[_i].number] = limits[_i].last_valid;
    ck_assert(!loop_after(0).error && (plc.r[STATUS] & 0x13) == 3);
}
END_TEST

START_TEST(its_blocks_must_be_writable)
{
    set_up_loop();
    fbs_config config = {.read_only_r = 100};
    assert_ok(fbs_init(&plc, &config));
    assert_status(fbs_fun30_pid(&plc, &state, true, false, true, fbs_r(5000), fbs_r(0), fbs_r(10),
                                fbs_r(5010), fbs_r(30))
                      .status,
                  FBS_ERR_PROTECTED);
    assert_ok(fbs_fun30_pid(&plc, &state, true, false, true, fbs_r(5000), fbs_r(0), fbs_r(10),
                            fbs_r(5100), fbs_d(4091))
                  .status);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, the_loop_holds_a_plant_and_recovers_from_saturation);
    tcase_add_test(tests, reverse_action_holds_a_cooler);
    tcase_add_loop_test(tests, each_term_follows_its_formula, 0, 2);
    tcase_add_test(tests, a_small_error_still_integrates);
    tcase_add_loop_test(tests, the_change_from_manual_is_bumpless_on_request, 0, 3);
    tcase_add_test(tests, the_sum_stops_at_the_windup_limits);
    tcase_add_test(tests, alarms_include_their_limits_and_scaling_saturates);
    tcase_add_loop_test(tests, a_bad_setting_writes_only_the_status, 0, (int)COUNT_OF(limits));
    tcase_add_test(tests, its_blocks_must_be_writable);
}
