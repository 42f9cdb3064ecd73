/* FUN 148. A loop index of 1 means the mock pulse generators. */
#include "axis_rig.h"

/* Where its operands are in the D registers. */
enum {
    SC,
    PS,
    FO,
    FA = 4,
    FB,
    WR
};

static fbs_handwheel_state state;
static fbs_status counter_status;
static uint32_t counter;

static fbs_status read_counter(void *context, unsigned number, int32_t *value)
{
    (void)context;
    *value = number == 1 ? fbsi_dword(counter) : 0;
    return counter_status;
}

static void set_up_wheel(bool mocked, int16_t fa, int16_t fb)
{
    static const fbs_counter_ops counters = {.read = read_counter};
    set_up_rig(mocked);
    rig.host.counters = &counters;
    rig.period = 50;
    memset(&state, 0, sizeof state);
    counter_status = FBS_OK;
    counter = INT32_MAX - 3;
    plc.d[SC] = 1;
    plc.d[FO] = 10000;
    plc.d[FA] = fa;
    plc.d[FB] = fb;
}

/* Turns the wheel by `counts` before each of so many samples. */
static void turn(int32_t counts, int samples)
{
    for (int i = 0; i < samples; i++) {
        counter += (uint32_t)counts;
        begin_scan();
        rig.result = fbs_fun148_mpg(&plc, &state, rig.en, fbs_d(SC), fbs_d(PS), fbs_d(FO),
                                    fbs_d(FA), fbs_d(WR));
        end_scan();
    }
}

START_TEST(the_axis_follows_by_the_ratio_and_no_remainder_is_lost)
{
    set_up_wheel(_i, 10, 3);
    turn(2, 1);
    ck_assert(!rig.result.active && plc.m[1992]);
    turn(1, 30);
    ck_assert(rig.result.active && !plc.m[1992]);
    turn(0, 5);
    assert_at(0, 100);
    ck_assert(!rig.result.active && plc.m[1992]);
    plc.d[FB] = -3;
    turn(2, 30);
    turn(0, 5);
    assert_at(0, -100);
}
END_TEST

START_TEST(a_fast_wheel_is_followed_within_the_ramp_and_the_frequency)
{
    set_up_wheel(_i, 100, 1);
    turn(0, 1);
    int32_t top = 0;
    int32_t last = 0;
    for (int i = 0; i < 200; i++) {
        turn(i < 40 ? 10 : i < 46 ? -50 : 0, 1);
        ck_assert_int_le(abs(frequency(0) - last), 700);
        last = frequency(0);
        top = last > top ? last : top;
    }
    ck_assert_int_eq(top, 10000);
    assert_at(0, 10000);
}
END_TEST

START_TEST(r4020_forbids_a_direction)
{
    set_up_wheel(_i, 100, 1);
    plc.d[PS] = 1;
    plc.r[4020] = 0x5508;
    turn(-1, 10);
    assert_at(1, 0);
    turn(50, 5);
    plc.r[4020] = 0x5504;
    turn(50, 1);
    int32_t stopped_at = position(1);
    ck_assert(!rig.result.active && stopped_at > 0);
    plc.r[4020] = 0x0004;
    turn(1, 1);
    turn(0, 10);
    assert_at(1, stopped_at + 100);
}
END_TEST

START_TEST(counts_are_lost_while_it_is_off_or_the_axis_is_held)
{
    set_up_wheel(false, 100, 1);
    turn(50, 5);
    rig.en = false;
    turn(50, 1);
    int32_t stopped_at = position(0);
    rig.en = true;
    turn(50, 1);
    add_step("SPD 0, DRV ADR,+,1,Ps, MEND");
    scan();
    turn(50, 5);
    rig.abt = true;
    scan();
    turn(0, 5);
    assert_at(0, stopped_at);
}
END_TEST

START_TEST(a_value_out_of_range_sends_nothing)
{
    static const int16_t spoilt[][2] = {{SC, 8}, {SC, -1}, {PS, 4}, {FO, 0}, {FO + 1, 14}, {FB, 0}};
    set_up_wheel(false, 1, 1);
    plc.d[spoilt[_i][0]] = spoilt[_i][1];
    turn(50, 5);
    ck_assert(rig.result.status == FBS_OK && !rig.result.active && position(0) == 0);
}
END_TEST

START_TEST(wild_counts_overflow_nothing)
{
    set_up_wheel(true, INT16_MIN, -1);
    for (int round = 0; round < 2000; round++) {
        turn(random_value(), 1);
        assert_at(0, rig.axis[0].place);
    }
}
END_TEST

START_TEST(a_failing_counter_stops_the_plc_and_the_axis)
{
    set_up_wheel(true, 100, 1);
    turn(50, 5);
    counter_status = FBS_ERR_HOST;
    turn(50, 2);
    assert_status(rig.result.status, FBS_ERR_HOST);
    ck_assert(!rig.result.active && rig.axis[0].waiting == 0);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, the_axis_follows_by_the_ratio_and_no_remainder_is_lost, 0, 2);
    tcase_add_loop_test(tests, a_fast_wheel_is_followed_within_the_ramp_and_the_frequency, 0, 2);
    tcase_add_loop_test(tests, r4020_forbids_a_direction, 0, 2);
    tcase_add_test(tests, counts_are_lost_while_it_is_off_or_the_axis_is_held);
    tcase_add_loop_test(tests, a_value_out_of_range_sends_nothing, 0, 6);
    tcase_add_test(tests, wild_counts_overflow_nothing);
    tcase_add_test(tests, a_failing_counter_stops_the_plc_and_the_axis);
}
