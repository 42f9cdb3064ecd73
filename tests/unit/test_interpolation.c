/* FUN 147. A loop index of 1 means the mock pulse generators. */
#include "axis_rig.h"

static void set_up_group(bool mocked)
{
    set_up_rig(mocked);
    set_dword(fbs_r(PARAMETERS + P_MAX), 200000);
    adopt(0);
}

/* How many pulses the worst axis is off the line, to which axis 0 is true by definition. */
static int64_t deviation(const int32_t *strokes)
{
    int64_t worst = 0;
    for (int32_t n = 1; n < FBS_AXIS_COUNT; n++) {
        int64_t off = llabs(position(n) - (int64_t)position(0) * strokes[n] / strokes[0]);
        worst = off > worst ? off : worst;
    }
    return worst;
}

START_TEST(each_axis_gets_its_share_of_the_speed)
{
    set_up_group(_i);
    set_parameter(P_DIRECTIONS, 1); /* which FUN 147 does not use */
    add_step("SPD 5000, LIN ADR,-6000, ,8000,Ps, MEND");
    run_for(260);
    ck_assert(!plc.m[1992] && plc.m[1993] && !plc.m[1994] && plc.m[1995]);
    assert_near(get_dword(fbs_r(4068)), 2500, 60);
    run_for(740);
    ck_assert(frequency(0) == 3000 && frequency(2) == 4000 && get_dword(fbs_r(4068)) == 5000);
    assert_near(run_until_done(), 1500, 30);
    assert_at(0, -6000);
    assert_at(2, 8000);
    ck_assert(plc.m[1934] && plc.d[4062] == 1 && plc.m[1992] && plc.m[1994] && !plc.m[1996]);
    ck_assert(get_dword(fbs_r(4068)) == 0 && took_interrupt(2) && !took_interrupt(1));
}
END_TEST

START_TEST(the_axes_stay_on_the_line_and_end_together)
{
    for (int round = 0; round < 60; round++) {
        int32_t strokes[FBS_AXIS_COUNT] = {1000 + (int32_t)random_below(200000)};
        set_up_group(_i);
        plc.m[1991] = round % 2 != 0;
        for (int32_t n = 1; n < FBS_AXIS_COUNT; n++) {
            strokes[n] = (int32_t)(random_below((uint32_t)strokes[0]) >> random_below(14));
            strokes[n] *= random_below(2) == 0 ? 1 : -1;
        }
        for (int32_t n = 0; n < FBS_AXIS_COUNT; n++) {
            set_dword(fbs_d(2 * n), strokes[n]);
        }
        set_dword(fbs_d(8), strokes[0] / 3);
        add_step("SPD D8, LIN ABS,D0,D2,D4,D6,Ps, MEND");
        int64_t worst = 0;
        uint32_t from = rig.now;
        uint32_t leader_ended = 0;
        while (!rig.result.done && rig.now - from < 20000) {
            rig.period = 1 + random_below(15);
            rig.pau = (rig.now - from) / 700 == 2;
            scan();
            worst = deviation(strokes) > worst ? deviation(strokes) : worst;
            leader_ended = pulses_left(0) != 0 ? rig.now : leader_ended;
        }
        ck_assert_int_le(worst, rig.mocked ? 2 : 0);
        ck_assert_uint_le(rig.now - leader_ended, rig.mocked ? 40 : 15);
        for (int32_t n = 0; n < FBS_AXIS_COUNT; n++) {
            assert_at(n, strokes[n]);
        }
    }
}
END_TEST

START_TEST(line_keeps_its_ratio_until_it_is_stopped)
{
    static const int32_t ratio[] = {1000, 500, -3, 0};
    set_up_group(_i);
    add_step("SPD 20000, LINE ADR,1000,500,-3,0,Ps, MEND");
    run_for(60000);
    ck_assert(position(0) > 1000000 && deviation(ratio) <= 2 && (plc.r[1] & 0x400) != 0);
    assert_ok(fbs_fun142_psoff(&plc, fbs_k(2)).status);
    ck_assert(frequency(0) == 0 && frequency(1) == 0 && rig.axis[0].waiting == 0);
    scan();
    ck_assert(rig.result.done && plc.m[1934]);
}
END_TEST

START_TEST(no_axis_passes_its_maximum_speed)
{
    set_up_group(false);
    set_dword(fbs_r(PARAMETERS + P_MAX), 1000);
    adopt(1);
    add_step("SPD 1840000, LIN ADR,40000,10000,Ps, MEND");
    run_for(1000);
    ck_assert(frequency(0) == 4000 && frequency(1) == 1000);
}
END_TEST

START_TEST(a_cut_keeps_the_speed_only_along_the_same_line)
{
    set_up_group(_i);
    add_step("SPD 5000, LINE ADR,3,4,Ps, EXT X0, GOTO NEXT");
    add_step("SPD 10000, LINE ADR,6,8,Ps, EXT X1, GOTO NEXT");
    add_step("SPD 10000, LIN ABS,0,0,Ps, GOTO NEXT");
    add_step("SPD 10000, LIN ADR,0,0,Ps, MEND");
    run_for(1000);
    plc.x[0] = true;
    scan();
    assert_near(frequency(1), 4000, 100);
    run_for(1000);
    ck_assert_int_eq(frequency(1), 8000);
    plc.x[1] = true;
    scan();
    ck_assert_int_lt(frequency(1), 100);
    run_for(3000);
    assert_at(0, 0);
    assert_at(1, 0);
    ck_assert(plc.m[1934] && plc.d[4062] == 4);
}
END_TEST

START_TEST(a_group_waits_for_all_its_axes_and_takes_no_more)
{
    fbs_positioning_state other = {0};
    set_up_group(false);
    add_step("SPD 5000, LIN ADR, ,30,40,Ps, MEND");
    memcpy(plc.d, &plc.r[PROGRAM], 17 * sizeof(int16_t));
    ck_assert(
        fbs_fun147_mhspo(&plc, &other, true, false, false, fbs_k(1), fbs_d(0), fbs_r(20)).active);
    plc.r[PROGRAM + 1] = 0;
    add_step("SPD 5000, LIN ADR,10,10,Ps, GOTO 1");
    run_for(1000);
    ck_assert(plc.m[1992] && position(0) == 0 && position(1) == 30 && position(2) == 40);
    ck_assert(
        fbs_fun147_mhspo(&plc, &other, true, false, false, fbs_k(1), fbs_d(0), fbs_r(20)).done);
    ck_assert(plc.m[1935] && plc.d[4063] == 1);
    (void)run_until_done();
    plc.r[PROGRAM + 5] &= 0x3F0F; /* now the step names Ps2 and Ps3 too */
    scan();
    ck_assert(rig.result.error && plc.d[4060] == 60 && position(1) == 40);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, each_axis_gets_its_share_of_the_speed, 0, 2);
    tcase_add_loop_test(tests, the_axes_stay_on_the_line_and_end_together, 0, 2);
    tcase_add_loop_test(tests, line_keeps_its_ratio_until_it_is_stopped, 0, 2);
    tcase_add_test(tests, no_axis_passes_its_maximum_speed);
    tcase_add_loop_test(tests, a_cut_keeps_the_speed_only_along_the_same_line, 0, 2);
    tcase_add_test(tests, a_group_waits_for_all_its_axes_and_takes_no_more);
}
