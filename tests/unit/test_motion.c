/* FUN 140 and 142: how an axis moves. A loop index of 1 means the mock pulse generators. */
#include "axis_rig.h"

START_TEST(a_move_sends_exactly_its_pulses_within_its_ramp)
{
    set_up_rig(_i);
    set_parameter(P_DOWN, 1000);
    add_step("SPD 10100, DRV ADR,-,30000,Ps, MEND");
    scan();
    ck_assert(rig.result.active && !plc.m[1992] && pulses_left(0) == 30000 && plc.r[0] == 1);
    ck_assert_int_eq(plc.r[1], 0x1001);
    int32_t top = 0;
    int32_t last = frequency(0);
    uint32_t ms = 0;
    assert_near(last, 100, 50);
    for (; rig.result.active; ms += rig.period) {
        /* Never faster than a ramp from the start, nor than one to the end. */
        int64_t hz = frequency(0);
        ck_assert(hz <= 100 + 10 * ((int64_t)ms + 10) && hz - last <= 101);
        ck_assert(hz * hz <=
                  INT64_C(120) * 120 + INT64_C(2) * 20000 * (int64_t)pulses_left(0) + 20 * hz);
        ck_assert(position(0) - pulses_left(0) == -30000 && rig.axis[0].given <= 30000);
        ck_assert(!took_interrupt(0) && !rig.result.done);
        top = hz > top ? (int32_t)hz : top;
        last = (int32_t)hz;
        scan();
    }
    /* 5100 pulses in 1 s up, 2550 in 0.5 s down, and 22350 at full speed. */
    assert_near(ms, 3713, 20);
    ck_assert(top == 10100 && last < 400 && frequency(0) == 0 && took_interrupt(0));
    assert_at(0, -30000);
    ck_assert(rig.result.done && plc.m[1992] && plc.m[1996] && plc.r[4064] == 1);
    run_for(100);
    assert_at(0, -30000);
}
END_TEST

START_TEST(a_short_move_turns_down_early)
{
    set_up_rig(_i);
    add_step("SPD 20000, DRV ADR,+,2600,Ps, MEND");
    run_for(510);
    assert_near(frequency(0), 5100, 100);
    assert_near(run_until_done(), 500, 20);
    assert_at(0, 2600);
}
END_TEST

START_TEST(any_move_ends_on_its_target_whatever_the_ramps_and_scans)
{
    static const int32_t ramps[] = {0, 1, 50, 3000};
    for (int round = 0; round < 150; round++) {
        int32_t max = 1 + (int32_t)random_below(FBS_AXIS_MAX_HZ >> random_below(12));
        int32_t target = (int32_t)random_below((uint32_t)max * 2 + 2) - max - 1;
        set_up_rig(_i);
        set_dword(fbs_r(PARAMETERS + P_MAX), max);
        set_dword(fbs_r(PARAMETERS + P_START),
                  (int32_t)random_below((uint32_t)max + 1) >> round % 20);
        set_word(fbs_r(PARAMETERS + P_UP), ramps[random_below(4)]);
        set_parameter(P_DOWN, ramps[random_below(4)]);
        add_step("SPD 921600, DRV ABS, ,D0,Ps, MEND");
        set_dword(fbs_d(0), target);
        uint32_t from = rig.now;
        do {
            rig.period = random_below(40);
            scan();
        } while (!rig.result.done && rig.now - from < 6000 && frequency(0) <= max &&
                 rig.axis[0].given <= abs(target));
        ck_assert_msg(rig.result.done, "round %d", round);
        assert_at(0, target);
    }
}
END_TEST

START_TEST(the_simulation_does_not_depend_on_the_scan_period)
{
    static const uint32_t periods[] = {1, 7, 100, 700};
    int32_t positions[12];
    int32_t frequencies[12];
    for (size_t p = 0; p < COUNT_OF(periods); p++) {
        set_up_rig(false);
        add_step("SPD 3000, DRVC ADR,+,4001,Ps, GOTO NEXT");
        add_step("SPD 17777, DRVC ADR,+,50000,Ps, GOTO NEXT");
        add_step("SPD 9000, DRV ADR,+,20000,Ps, MEND");
        scan();
        rig.period = periods[p];
        for (size_t i = 0; i < COUNT_OF(positions); i++) {
            run_for(700);
            ck_assert(p == 0 || (position(0) == positions[i] && frequency(0) == frequencies[i]));
            positions[i] = position(0);
            frequencies[i] = frequency(0);
        }
        assert_at(0, 74001);
    }
}
END_TEST

START_TEST(a_gap_of_weeks_is_crossed_in_one_scan)
{
    set_up_rig(false);
    set_dword(fbs_r(PARAMETERS + P_MAX), 921600);
    set_parameter(P_UP, 0);
    add_step("SPD 921600, DRV ADR,+,0,Ps, MEND");
    scan();
    ck_assert_int_eq(plc.r[1], 0x1401);
    rig.period = 4000000000U;
    scan();
    ck_assert_uint_eq((uint32_t)position(0), (uint32_t)(UINT64_C(4000000) * 921600));
    fbs_axes_begin_scan(&plc); /* a scan's time counts once */
    ck_assert_uint_eq((uint32_t)position(0), (uint32_t)(UINT64_C(4000000) * 921600));
    ck_assert(rig.result.active && pulses_left(0) == 0);
}
END_TEST

START_TEST(a_pause_loses_no_pulse)
{
    bool ramped = _i >= 2;
    set_up_rig(_i % 2);
    plc.m[1991] = ramped;
    add_step("SPD 5100, DRV ADR,+,20000,Ps, MEND");
    run_for(1000);
    rig.pau = true;
    scan();
    int32_t paused_at = position(0);
    ck_assert(rig.result.active == ramped && (plc.r[1] & 0x100) != 0);
    run_for(1000);
    assert_near(position(0) - paused_at, ramped ? 1300 : 0, ramped ? 60 : 0);
    assert_at(0, 20000 - pulses_left(0));
    ck_assert(!rig.result.active && !rig.result.done && !plc.m[1992] && frequency(0) == 0);
    rig.pau = false;
    scan();
    assert_near(frequency(0), 100, 50);
    (void)run_until_done();
    assert_at(0, 20000);
}
END_TEST

START_TEST(dropping_en_stops_and_the_next_start_is_the_next_step)
{
    bool ramped = _i >= 2;
    set_up_rig(_i % 2);
    plc.m[1991] = ramped;
    add_step("SPD 5100, DRV ADR,+,20000,Ps, GOTO NEXT");
    add_step("SPD 5100, DRV ADR,+,7,Ps, MEND");
    run_for(1000);
    rig.en = false;
    scan();
    ck_assert(rig.result.active == ramped && plc.m[1992] == !ramped);
    run_for(600);
    int32_t stopped_at = position(0);
    ck_assert(!rig.result.active && !rig.result.done && plc.m[1992] && plc.r[0] == 1);
    ck_assert(pulses_left(0) == 20000 - stopped_at && !took_interrupt(0));
    rig.en = true;
    (void)run_until_done();
    assert_at(0, stopped_at + 7);
}
END_TEST

START_TEST(abort_stops_at_once_and_the_next_start_is_step_1)
{
    set_up_rig(_i);
    plc.m[1991] = true;
    add_step("SPD 5100, DRV ADR,+,3,Ps, GOTO NEXT");
    add_step("SPD 5100, DRV ADR,+,20000,Ps, MEND");
    run_for(1000);
    rig.abt = true;
    scan();
    int32_t stopped_at = position(0);
    ck_assert(!rig.result.active && plc.m[1992] && plc.r[0] == 0);
    rig.abt = false;
    run_for(100);
    assert_at(0, stopped_at);
    rig.en = false;
    scan();
    rig.en = true;
    (void)run_until_done();
    assert_at(0, stopped_at + 3);
}
END_TEST

START_TEST(a_chain_changes_speed_without_stopping)
{
    set_up_rig(_i);
    add_step("SPD 2000, DRVC ABS,-,-2000,Ps, GOTO 3");
    add_step("SPD 1000, DRV ADR,+,3000,Ps, MEND");
    add_step("SPD 6000, DRVC ADR,+,9000,Ps, GOTO 2");
    run_for(800);
    ck_assert(frequency(0) == 2000 && plc.r[0] == 1);
    int32_t slowest = INT32_MAX;
    while (position(0) > -13500) {
        scan();
        slowest = frequency(0) < slowest ? frequency(0) : slowest;
        ck_assert(rig.result.active && !rig.result.done);
        if (position(0) < -4000 && position(0) > -10500) {
            ck_assert(frequency(0) == 6000 && plc.r[0] == 3 && plc.r[4064] == 1);
        }
    }
    ck_assert(slowest == 1000 && plc.r[0] == 2 && plc.r[4064] == 3);
    (void)run_until_done();
    assert_at(0, -14000);
}
END_TEST

START_TEST(ext_hands_the_rest_and_the_speed_to_the_next_step)
{
    set_up_rig(_i);
    add_step("SPD 8000, DRV ADR,-,20000,Ps, EXT X0, GOTO NEXT");
    add_step("SPD 2000, DRV ADR,-,R4072,Ps, MEND");
    run_for(1500);
    plc.x[0] = true;
    scan();
    ck_assert(plc.r[0] == 2 && plc.r[4064] == 1 && !rig.result.done);
    assert_near(frequency(0), 8000, 60);
    run_for(300);
    assert_near(frequency(0), 5000, 60);
    (void)run_until_done();
    assert_at(0, -20000);
}
END_TEST

START_TEST(a_cut_that_reverses_stops_first)
{
    bool ramped = _i >= 2;
    set_up_rig(_i % 2);
    plc.m[1991] = ramped;
    add_step("SPD 5100, DRV ADR,+,0,Ps, ACT TIME,100, GOTO NEXT");
    add_step("SPD 5100, DRV ABS, ,-5,Ps, MEND");
    int32_t furthest = 0;
    while (!rig.result.done) {
        scan();
        furthest = position(0) > furthest ? position(0) : furthest;
    }
    assert_near(furthest, ramped ? 5150 : 3850, 60);
    assert_at(0, -5);
}
END_TEST

START_TEST(r4056_lets_the_speed_change_in_a_move)
{
    set_up_rig(_i);
    add_step("SPD D0, DRV ADR,+,0,Ps, MEND");
    run_for(100);
    ck_assert(!rig.result.active && !plc.m[1992] && position(0) == 0);
    plc.d[0] = 1000;
    run_for(200);
    plc.d[0] = 3000;
    run_for(300);
    ck_assert_int_eq(frequency(0), 1000);
    plc.r[4056] = 0x115A;
    run_for(300);
    ck_assert_int_eq(frequency(0), 3000);
    plc.d[0] = 0;
    scan();
    ck_assert(!rig.result.active && frequency(0) == 0);
    plc.d[0] = 30000;
    run_for(2100);
    ck_assert_int_eq(frequency(0), 20100);
    set_dword(fbs_d(0), -1);
    scan();
    ck_assert(rig.result.error && plc.r[4060] == 31 && plc.m[1992] && rig.axis[0].waiting == 0);
}
END_TEST

START_TEST(psoff_ends_the_move_where_it_is)
{
    set_up_rig(_i);
    plc.m[1991] = true;
    add_step("SPD 5000, DRV ADR,+,20000,Ps, MEND");
    run_for(1000);
    assert_ok(fbs_fun142_psoff(&plc, fbs_k(1)).status);
    ck_assert_int_eq(frequency(0), 5000);
    assert_ok(fbs_fun142_psoff(&plc, fbs_k(0)).status);
    int32_t stopped_at = position(0);
    scan();
    ck_assert(rig.result.done && plc.m[1996] && plc.m[1992] &&
              pulses_left(0) == 20000 - stopped_at);
    assert_at(0, stopped_at);
}
END_TEST

START_TEST(backlash_and_compensation_go_out_but_do_not_count)
{
    static const int32_t motor[] = {105, 105 - 100 - 30 + 2, -23 - 100 + 2, -121 + 100 + 30 + 5};
    static const int32_t shown[] = {100, 0, -100, 0};
    set_up_rig(_i);
    set_parameter(P_BACKLASH, 30);
    set_parameter(P_FORWARD, 5);
    set_parameter(P_REVERSE, -2);
    add_step("SPD 5000, DRV ADR,+,100,Ps, GOTO NEXT");
    add_step("SPD 5000, DRV ABS, ,0,Ps, GOTO NEXT");
    add_step("SPD 5000, DRV ADR, ,-100,Ps, GOTO NEXT");
    add_step("SPD 5000, DRV ADR, ,100,Ps, MEND");
    for (size_t i = 0; i < COUNT_OF(motor); i++) {
        (void)run_until_done();
        ck_assert(position(0) == shown[i] && (!rig.mocked || rig.axis[0].place == motor[i]));
    }
}
END_TEST

START_TEST(parameter_9_turns_the_position_round)
{
    set_up_rig(true);
    set_parameter(P_DIRECTIONS, 1);
    add_step("SPD 5000, DRV ADR,+,100,Ps, GOTO NEXT");
    add_step("SPD 5000, DRV ABS, ,50,Ps, MEND");
    (void)run_until_done();
    ck_assert(position(0) == -100 && rig.axis[0].place == 100);
    (void)run_until_done();
    ck_assert(position(0) == 50 && rig.axis[0].place == -50);
}
END_TEST

START_TEST(m2000_holds_a_start_back_to_the_end_of_the_scan)
{
    set_up_rig(true);
    plc.m[2000] = _i;
    add_step("SPD 5000, DRV ADR,+,100,Ps, MEND");
    begin_scan();
    rig.result =
        fbs_fun140_hspso(&plc, &rig.state, true, false, false, fbs_k(2), fbs_r(PROGRAM), fbs_r(0));
    ck_assert(rig.result.active && (rig.axis[2].waiting == 0) == plc.m[2000]);
    end_scan();
    ck_assert_int_gt(rig.axis[2].waiting, 0);
}
END_TEST

START_TEST(a_host_that_ran_dry_starts_from_the_bottom_of_the_ramp)
{
    set_up_rig(true);
    add_step("SPD 10000, DRV ADR,+,0,Ps, MEND");
    run_for(1500);
    int64_t before = rig.axis[0].place;
    for (int ms = 0; ms < 5000; ms++) {
        rig_tick();
    }
    assert_near(rig.axis[0].place - before, 2600, 5); /* the watchdog's time and a scan's */
    scan();
    assert_near(frequency(0), 100, 50);
    assert_at(0, rig.axis[0].place);
}
END_TEST

START_TEST(a_failing_callback_stops_the_plc_and_the_axis)
{
    set_up_rig(true);
    add_step("SPD 5000, DRV ADR,+,20000,Ps, ACT TIME,3, GOTO 1");
    rig.calls_to_failure = _i;
    bool between_executions = false;
    while (rig.calls_to_failure > 0) {
        /* No instruction is to blame for a failure here, so the library reports it itself. */
        begin_scan();
        between_executions = rig.calls_to_failure == 0;
        rig.result = fbs_fun140_hspso(&plc, &rig.state, true, false, false, fbs_k(0),
                                      fbs_r(PROGRAM), fbs_r(0));
        end_scan();
    }
    assert_status(rig.result.status, FBS_ERR_HOST);
    assert_status(fbs_run_status(&plc), FBS_ERR_HOST);
    run_for(100);
    ck_assert(!rig.result.active && rig.axis[0].waiting == 0 && frequency(0) == 0);
    ck_assert_uint_eq(rig.faults, between_executions);
    assert_at(0, rig.axis[0].place);
}
END_TEST

START_TEST(a_stop_keeps_the_position_and_a_start_finds_the_axis_idle)
{
    set_up_rig(_i);
    add_step("SPD 5000, DRV ADR,+,20000,Ps, MEND");
    run_for(1000);
    fbs_machine running = plc;
    rig_tick();
    fbs_stop(&plc);
    scan();
    assert_status(rig.result.status, FBS_ERR_STOPPED);
    ck_assert(frequency(0) == 0 && (!rig.mocked || position(0) == rig.axis[0].place));

    plc = running;
    fbs_power_cycle(&plc);
    memset(&rig.state, 0, sizeof rig.state);
    rig.en = false;
    scan();
    ck_assert(!rig.result.active && plc.m[1992] && frequency(0) == 0 && position(0) > 0);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_move_sends_exactly_its_pulses_within_its_ramp, 0, 2);
    tcase_add_loop_test(tests, a_short_move_turns_down_early, 0, 2);
    tcase_add_loop_test(tests, any_move_ends_on_its_target_whatever_the_ramps_and_scans, 0, 2);
    tcase_add_test(tests, the_simulation_does_not_depend_on_the_scan_period);
    tcase_add_test(tests, a_gap_of_weeks_is_crossed_in_one_scan);
    tcase_add_loop_test(tests, a_pause_loses_no_pulse, 0, 4);
    tcase_add_loop_test(tests, dropping_en_stops_and_the_next_start_is_the_next_step, 0, 4);
    tcase_add_loop_test(tests, abort_stops_at_once_and_the_next_start_is_step_1, 0, 2);
    tcase_add_loop_test(tests, a_chain_changes_speed_without_stopping, 0, 2);
    tcase_add_loop_test(tests, ext_hands_the_rest_and_the_speed_to_the_next_step, 0, 2);
    tcase_add_loop_test(tests, a_cut_that_reverses_stops_first, 0, 4);
    tcase_add_loop_test(tests, r4056_lets_the_speed_change_in_a_move, 0, 2);
    tcase_add_loop_test(tests, psoff_ends_the_move_where_it_is, 0, 2);
    tcase_add_loop_test(tests, backlash_and_compensation_go_out_but_do_not_count, 0, 2);
    tcase_add_test(tests, parameter_9_turns_the_position_round);
    tcase_add_loop_test(tests, m2000_holds_a_start_back_to_the_end_of_the_scan, 0, 2);
    tcase_add_test(tests, a_host_that_ran_dry_starts_from_the_bottom_of_the_ramp);
    tcase_add_loop_test(tests, a_failing_callback_stops_the_plc_and_the_axis, 1, 14);
    tcase_add_loop_test(tests, a_stop_keeps_the_position_and_a_start_finds_the_axis_idle, 0, 2);
}
