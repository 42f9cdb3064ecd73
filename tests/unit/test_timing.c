/* FUN 87~91, 95 and 98, called directly. */
#include "support.h"

/* Every test of time runs twice: the clock starts at 0, or wraps 300 ms in. */
static const uint32_t origins[] = {0, UINT32_MAX - 299};

typedef fbs_result timer_function(fbs_machine *plc, fbs_timer_state *state, bool tim, bool en,
                                  fbs_operand cv, fbs_operand pv);

START_TEST(cumulative_timers_lose_no_time_over_pauses)
{
    static timer_function *const timers[] = {fbs_fun87_t10ms, fbs_fun88_t100ms, fbs_fun89_t1s};
    static const uint32_t tick_ms[] = {10, 100, 1000};
    fbs_timer_state states[3] = {0};
    uint32_t total_ms = 0;
    assert_ok(fbs_begin_scan(&plc, origins[_i]));
    for (int scan = 0; scan < 2000; scan++) {
        uint32_t ms = random_below(40);
        bool tim = scan == 0 || random_below(3) != 0;
        next_scan(ms);
        total_ms += tim && scan > 0 ? ms : 0;
        for (int n = 0; n < 6; n++) { /* twice each: a scan's time counts once */
            int which = n / 2;
            fbs_result result =
                timers[which](&plc, &states[which], tim, true, fbs_r(which), fbs_k(20));
            ck_assert(plc.r[which] == (int32_t)(total_ms / tick_ms[which]) &&
                      result.done == (plc.r[which] >= 20) && result.pending != result.done);
        }
    }
    ck_assert_int_gt(plc.r[2], 20);
}
END_TEST

static fbs_result tenths_after(fbs_timer_state *state, uint32_t ms, bool tim, bool en)
{
    next_scan(ms);
    return fbs_fun88_t100ms(&plc, state, tim, en, fbs_rt(0), fbs_r(0));
}

START_TEST(a_cumulative_timer_clears_stops_and_can_be_preset)
{
    fbs_timer_state state = {0};
    ck_assert(tenths_after(&state, 0, true, false).pending); /* although PV is 0 */
    plc.r[0] = 5;
    tenths_after(&state, 500, true, true);
    tenths_after(&state, 190, true, true);
    ck_assert_int_eq(plc.t_value[0], 1);
    tenths_after(&state, 10, true, false);
    tenths_after(&state, 10, true, true);
    tenths_after(&state, 90, true, true);
    ck_assert_int_eq(plc.t_value[0], 0); /* the 90 ms left over went too */

    plc.t_value[0] = 32760;
    ck_assert(tenths_after(&state, 5000, true, true).done && !plc.t[0]);
    ck_assert_int_eq(plc.t_value[0], 32767);
    plc.t_value[0] = 0;
    plc.m[1957] = true;
    ck_assert(tenths_after(&state, 5000, true, true).done);
    ck_assert_int_eq(plc.t_value[0], 5);
    assert_status(fbs_fun89_t1s(&plc, &state, true, true, fbs_r(3840), fbs_k(1)).status,
                  FBS_ERR_OPERAND);
    assert_status(fbs_fun89_t1s(&plc, NULL, true, true, fbs_r(0), fbs_k(1)).status,
                  FBS_ERR_ARGUMENT);
}
END_TEST

static uint32_t clock_ms;
static unsigned hardware_timeout_ms;

static uint32_t read_clock(void *context)
{
    (void)context;
    return clock_ms;
}

static void feed(void *context, unsigned timeout_ms)
{
    (void)context;
    hardware_timeout_ms = timeout_ms;
}

static void begin_timed_scan(uint32_t now_ms)
{
    static const fbs_clock_ops clock = {.now_ms = read_clock, .feed_watchdog = feed};
    static const fbs_host host = {.clock = &clock};
    plc.host = &host;
    clock_ms = now_ms;
    assert_ok(fbs_begin_scan(&plc, clock_ms));
}

START_TEST(the_watchdog_time_is_set_without_retriggering_it)
{
    begin_timed_scan(origins[_i]);
    clock_ms += 200;
    assert_ok(fbs_fun90_wdt(&plc, fbs_k(50)).status);
    ck_assert_uint_eq(hardware_timeout_ms, 500);
    clock_ms += 300;
    assert_ok(fbs_end_scan(&plc));

    begin_timed_scan(clock_ms + 10000); /* the gap between scans does not count */
    clock_ms += 400;
    assert_ok(fbs_fun90_wdt(&plc, fbs_k(50)).status);
    clock_ms += 101;
    assert_status(fbs_end_scan(&plc), FBS_ERR_WATCHDOG);
    assert_status(fbs_fun90_wdt(&plc, fbs_k(121)).status, FBS_ERR_RANGE);
    assert_status(fbs_fun90_wdt(&plc, fbs_r(0)).status, FBS_ERR_OPERAND);
}
END_TEST

START_TEST(retriggering_prolongs_a_scan_unless_it_comes_too_late)
{
    begin_timed_scan(origins[_i]);
    plc.y[3] = true;
    for (int round = 0; round < 5; round++) {
        clock_ms += 250;
        hardware_timeout_ms = 0;
        assert_ok(fbs_fun91_rswdt(&plc).status);
        ck_assert_uint_eq(hardware_timeout_ms, 250);
    }
    clock_ms += 251;
    assert_status(fbs_fun91_rswdt(&plc).status, FBS_ERR_WATCHDOG);
    ck_assert(!plc.y[3] && plc.r[4049] == 5 && (plc.r[4139] & 0x10) != 0);
}
END_TEST

static fbs_ramp_state ramp_state;

enum {
    PV,
    SL,
    SU,
    D
};

static void set_ramp(int16_t pv, int16_t sl, int16_t su)
{
    plc.r[PV] = pv;
    plc.r[SL] = sl;
    plc.r[SU] = su;
}

static fbs_result ramp_after(uint32_t ms, bool enu, bool pau, bool up)
{
    next_scan(ms);
    return fbs_fun95_ramp(&plc, &ramp_state, enu, pau, up, fbs_rt(20), fbs_r(PV), fbs_r(SL),
                          fbs_r(SU), fbs_r(D));
}

START_TEST(a_ramp_is_a_straight_line_over_the_whole_range)
{
    bool up = _i % 2 != 0;
    uint32_t total_ms = 0;
    assert_ok(fbs_begin_scan(&plc, origins[_i / 2]));
    set_ramp(777, INT16_MIN, INT16_MAX);
    ramp_after(50, true, false, up);
    while (total_ms < 9000) {
        uint32_t ms = random_below(10);
        bool pau = random_below(4) == 0;
        /* The edge was enough, and the direction was sampled with it. */
        fbs_result result = ramp_after(ms, false, pau, !up);
        total_ms += pau ? 0 : ms;
        int32_t ticks = total_ms < 7770 ? (int32_t)total_ms / 10 : 777;
        int32_t distance = 65535 * ticks / 777;
        ck_assert(plc.r[D] == (up ? INT16_MIN + distance : INT16_MAX - distance) &&
                  plc.t_value[20] == ticks && !plc.t[20] && !result.error &&
                  result.high == (up && ticks == 777) && result.low == (!up && ticks == 777));
    }
}
END_TEST

START_TEST(a_ramp_by_slope_stops_at_its_limit)
{
    plc.m[1974] = true;
    set_ramp(300, -100, 900);
    ramp_after(10, true, false, false);
    ck_assert(!ramp_after(30, true, false, false).low && plc.r[D] == 0);
    ck_assert(ramp_after(10, true, false, false).low && plc.r[D] == -100);

    set_ramp(-5, -100, 900);
    ramp_after(10, false, false, true);
    ck_assert(!ramp_after(10, true, false, true).low);
    ck_assert(!ramp_after(4000000000U, true, false, true).high && plc.r[D] == -100);
    ck_assert_int_eq(plc.t_value[20], 32767);
    plc.r[PV] = INT16_MAX;
    ck_assert(ramp_after(10, true, false, true).high && plc.r[D] == 900);
}
END_TEST

START_TEST(a_ramp_restarts_on_an_edge_and_ends_on_an_error)
{
    set_ramp(100, 0, 1000);
    plc.r[D] = 77;
    ck_assert(!ramp_after(10, false, false, true).error && plc.r[D] == 77);
    ramp_after(10, true, false, true);
    ramp_after(200, false, false, true);
    ck_assert_int_eq(plc.r[D], 200);
    ramp_after(10, true, true, false); /* it starts even while paused */
    ck_assert(plc.r[D] == 1000 && plc.t_value[20] == 0);
    ramp_after(100, true, false, false);
    plc.r[SU] = 0;
    ck_assert(ramp_after(10, true, true, false).error);
    plc.r[SU] = 1000;
    ck_assert(ramp_after(10, false, false, false).error && plc.r[D] == 900);

    plc.r[PV] = 0;
    fbs_result at_once = ramp_after(10, true, false, true);
    ck_assert(at_once.high && !at_once.error && plc.r[D] == 1000);
    assert_status(fbs_fun95_ramp(&plc, &ramp_state, true, false, true, fbs_rt(50), fbs_k(1),
                                 fbs_k(0), fbs_k(1), fbs_r(D))
                      .status,
                  FBS_ERR_OPERAND);
}
END_TEST

enum {
    OM = 10,
    TA,
    TD,
    RT,
    RC,
    WR
};

static fbs_result follow_after(uint32_t ms, bool en)
{
    next_scan(ms);
    return fbs_fun98_ramp2(&plc, &ramp_state, en, fbs_r(OM), fbs_r(TA), fbs_r(TD), fbs_r(RT),
                           fbs_r(RC), fbs_r(WR));
}

static void set_follower(int32_t om, int32_t ta, int32_t td, int32_t rt)
{
    set_word(fbs_r(OM), om);
    set_word(fbs_r(TA), ta);
    set_word(fbs_r(TD), td);
    set_word(fbs_r(RT), rt);
}

START_TEST(a_follower_keeps_its_rates_with_steps_below_one_count)
{
    assert_ok(fbs_begin_scan(&plc, origins[_i]));
    set_follower(100, 7000, 3000, 60);
    follow_after(100, true);
    for (int32_t ms = 3; ms < 4500; ms += 3) {
        fbs_result result = follow_after(3, true);
        ck_assert(plc.r[RC] == (ms < 4200 ? ms / 70 : 60) && result.rising == (ms < 4200) &&
                  !result.falling && plc.r[WR] == 60);
    }
    plc.r[RT] = 10;
    for (int32_t ms = 7; ms < 1600; ms += 7) {
        fbs_result result = follow_after(7, true);
        ck_assert(plc.r[RC] == (ms < 1500 ? 60 - ms / 30 : 10) && result.falling == (ms < 1500) &&
                  !result.rising);
    }
    follow_after(10, false);
    ck_assert_int_eq(plc.r[RC], 0);
}
END_TEST

START_TEST(a_follower_is_unsigned_and_jumps_only_when_told_to)
{
    set_follower(60000, 65535, 0, 65535);
    follow_after(10, true);
    ck_assert(follow_after(65534, true).rising && (uint16_t)plc.r[RC] == 59999);
    ck_assert(!follow_after(4000000000U, true).rising && (uint16_t)plc.r[RC] == 60000);
    plc.r[RT] = 5;
    ck_assert(!follow_after(0, true).falling && plc.r[RC] == 5);
    set_follower(0, 1000, 1000, 5);
    ck_assert(!follow_after(1, true).falling && plc.r[RC] == 0);

    /* What was left over from a long time, or from the other direction, is dropped. */
    set_follower(50, 60000, 100, 50);
    follow_after(1000, true);
    plc.r[TA] = 100;
    follow_after(21, true);
    ck_assert_int_eq(plc.r[RC], 10);
    plc.r[RT] = 0;
    follow_after(1, true);
    ck_assert_int_eq(plc.r[RC], 10);
}
END_TEST

static void forget(void)
{
    ramp_state = (fbs_ramp_state){0};
}

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, forget, NULL);
    tcase_add_loop_test(tests, cumulative_timers_lose_no_time_over_pauses, 0, 2);
    tcase_add_test(tests, a_cumulative_timer_clears_stops_and_can_be_preset);
    tcase_add_loop_test(tests, the_watchdog_time_is_set_without_retriggering_it, 0, 2);
    tcase_add_loop_test(tests, retriggering_prolongs_a_scan_unless_it_comes_too_late, 0, 2);
    tcase_add_loop_test(tests, a_ramp_is_a_straight_line_over_the_whole_range, 0, 4);
    tcase_add_test(tests, a_ramp_by_slope_stops_at_its_limit);
    tcase_add_test(tests, a_ramp_restarts_on_an_edge_and_ends_on_an_error);
    tcase_add_loop_test(tests, a_follower_keeps_its_rates_with_steps_below_one_count, 0, 2);
    tcase_add_test(tests, a_follower_is_unsigned_and_jumps_only_when_told_to);
}
