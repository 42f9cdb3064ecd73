/* FUN 140, 141, 143 and 147: what their tables mean, and what is wrong with bad ones. */
#include "axis_rig.h"

START_TEST(wait_counts_from_the_end_of_the_move)
{
    set_up_rig(false);
    set_parameter(P_UP, 0);
    plc.r[50] = 30;
    add_step("SPD 1000, DRV ADR,+,150,Ps, WAIT TIME,R50, GOTO END");
    rig.period = 50;
    scan();
    run_for(400);
    ck_assert(rig.result.done && !plc.m[1996] && !plc.m[1992] && plc.r[1] == 0x4201);
    plc.r[1] = 0;
    scan();
    ck_assert(!rig.result.done && plc.m[1996] && plc.m[1992]);
}
END_TEST

START_TEST(a_step_waits_for_its_bit)
{
    static const char *const steps[] = {"SPD 1000, DRV ADR,+,5,Ps, WAIT X255, GOTO D7",
                                        "SPD 1000, DRV ADR,+,5,Ps, WAIT Y9, GOTO R7",
                                        "SPD 1000, DRV ADR,+,5,Ps, EXT M1911, GOTO 3",
                                        "SPD 1000, DRV ADR,+,5,Ps, EXT S10, GOTO 3"};
    bool *const bits[] = {&plc.x[255], &plc.y[9], &plc.m[1911], &plc.s[10]};
    set_up_rig(false);
    plc.d[7] = plc.r[7] = 3;
    add_step(steps[_i]);
    add_step("SPD 1000, DRV ADR,+,50,Ps, MEND");
    add_step("SPD 1000, DRV ADR,+,500,Ps, MEND");
    run_for(1000);
    ck_assert(position(0) == 5 && rig.result.done && !plc.m[1996]);
    *bits[_i] = true;
    rig.pau = true;
    run_for(100);
    ck_assert(plc.r[0] == 1);
    rig.pau = false;
    scan();
    ck_assert(plc.r[0] == 3 && !rig.result.done);
    (void)run_until_done();
    ck_assert(position(0) == 505 && plc.r[4064] == 3);
}
END_TEST

START_TEST(dropping_en_on_dn_runs_one_step_at_a_time)
{
    static const int32_t places[] = {10, 11, 21, 22};
    set_up_rig(false);
    add_step("SPD 1000, DRV ADR,+,1,Ps, GOTO NEXT");
    add_step("SPD 1000, DRV ADR,+,10,Ps, GOTO NEXT");
    plc.r[0] = 1;
    for (size_t i = 0; i < COUNT_OF(places); i++) {
        rig.en = true;
        (void)run_until_done();
        rig.en = false;
        run_for(100);
        ck_assert(position(0) == places[i] && rig.result.done && plc.m[1996] == (i % 2 == 0));
    }
}
END_TEST

START_TEST(act_and_ext_can_end_the_program)
{
    set_up_rig(false);
    set_parameter(P_UP, 0);
    add_step("SPD 1000, DRV ADR,+,10,Ps, ACT TIME,20, GOTO NEXT");
    add_step("SPD 1000, DRVC ADR,+,100,Ps, GOTO NEXT");
    add_step("SPD 2000, DRV ADR,+,0,Ps, ACT TIME,10, GOTO END");
    run_for(210);
    ck_assert(position(0) == 10 && plc.r[0] == 2);
    assert_near(run_until_done(), 210, 0);
    ck_assert(position(0) == 310 && plc.m[1996] && plc.m[1992]);
}
END_TEST

START_TEST(a_loop_of_empty_moves_takes_a_step_a_scan)
{
    set_up_rig(false);
    add_step("SPD 1000, DRV ABS, ,0,Ps, GOTO 2");
    add_step("SPD 1000, DRV ABS, ,0,Ut, GOTO 1");
    for (int round = 0; round < 10; round++) {
        scan();
        ck_assert(plc.r[4064] == round % 2 + 1 && rig.result.done && !rig.result.active);
    }
}
END_TEST

static const struct {
    int16_t units, resolution;
    int32_t pulses, hz, shown;
} units[] = {
    /* 2000 pulses to 5000 um, a stroke of 7 Ut and a speed of 30. */
    {0, 0, 2800, 2000, 7},
    {2, 1, 280, 30, 7},
    {2, 3, 2, 30, 5},
    {1, 2, 70, 30, 7}};

START_TEST(units_scale_strokes_speeds_and_the_shown_position)
{
    set_up_rig(false);
    set_parameter(P_MAX, 600);
    set_parameter(P_START, 1);
    set_parameter(P_UP, 0);
    set_parameter(P_TRAVEL, 5000);
    set_parameter(P_RESOLUTION, units[_i].resolution);
    set_parameter(P_UNITS, units[_i].units);
    add_step("SPD 30, DRV ADR,-,7,Ut, MEND");
    scan();
    ck_assert_int_eq(frequency(0), units[_i].hz);
    set_parameter(P_MAX, 1); /* too late for this move */
    scan();
    ck_assert_int_eq(frequency(0), units[_i].hz);
    (void)run_until_done();
    assert_at(0, -units[_i].pulses);
    assert_ok(fbs_fun143_pscnv(&plc, fbs_k(0), fbs_d(0)).status);
    ck_assert_int_eq(get_dword(fbs_d(0)), -units[_i].shown);
}
END_TEST

START_TEST(a_stroke_of_less_than_a_pulse_is_not_endless)
{
    set_up_rig(false);
    set_parameter(P_TRAVEL, 5000);
    set_parameter(P_UNITS, 2);
    add_step("SPD 30, DRV ADR,+,1,Ut, MEND");
    scan();
    ck_assert(rig.result.done && !rig.result.active && plc.m[1996]);
}
END_TEST

static const struct {
    int16_t units, offset, value, code;
} parameters[] = {
    {1, P_UNITS, 3, 1},         {2, P_PULSES, 0, 2},
    {1, P_PULSES, 0, 0},        {2, P_PULSES, -1, 0},
    {2, P_TRAVEL, 0, 3},        {0, P_TRAVEL + 1, 16, 3},
    {1, P_TRAVEL, 0, 0},        {1, P_RESOLUTION, 4, 4},
    {1, P_MAX, 0, 5},           {1, P_MAX + 1, 14, 5},
    {0, P_MAX + 1, 3, 5},       {0, P_TRAVEL, 200, 5},
    {1, P_START, 0, 0},         {0, P_START, 0, 6},
    {1, P_START + 1, -1, 6},    {1, P_CREEP, 0, 7},
    {1, P_CREEP, -1, 0},        {0, P_CREEP, 15301, 7},
    {1, P_BACKLASH, -1, 8},     {1, P_UP, 30001, 9},
    {1, P_UP, 30000, 0},        {1, P_DIRECTIONS, 2, 10},
    {1, P_DIRECTIONS, 512, 10}, {1, P_DOWN, -1, 13},
    {1, P_LINE, 30001, 14},     {0, P_LONG_PULSES + 1, 31, 15},
};

START_TEST(a_bad_parameter_gives_its_code_and_is_not_adopted)
{
    set_up_rig(false);
    plc.r[PARAMETERS + P_MAX] = 5000;
    plc.r[PARAMETERS + P_UNITS] = parameters[_i].units;
    plc.r[PARAMETERS + parameters[_i].offset] = parameters[_i].value;
    fbs_result result = fbs_fun141_mpara(&plc, fbs_k(3), fbs_r(PARAMETERS));
    ck_assert_int_eq(plc.r[4063], parameters[_i].code);
    ck_assert(result.status == FBS_OK && result.error == (parameters[_i].code != 0));
    set_dword(fbs_r(4094), 1000000);
    assert_ok(fbs_fun143_pscnv(&plc, fbs_k(3), fbs_d(0)).status);
    ck_assert((get_dword(fbs_d(0)) == 100000) == result.error); /* the default Ut is 10 pulses */
}
END_TEST

#define DRV "SPD 1000, DRV ADR,+,10,Ps, "
#define DRVC "SPD 1000, DRVC ADR,+,10,Ps, "
#define LIN "SPD 1000, LIN ADR,10,Ps, "
#define STEP (PROGRAM + 2)

/* A program, and one register that spoils it. D0 holds 100000000. */
static const struct {
    const char *steps[2];
    int number, value, code;
} errors[] = {
    {{"SPD R0, DRVZ MD0, MEND"}, STEP + 1, 4167, 30},
    {{"SPD D0, DRVZ MD0, MEND"}, 9, 0, 31},
    {{DRV "MEND"}, STEP + 2, -1, 31},
    {{"SPD 1, DRV ADR,+,D0,Ps, MEND"}, STEP + 5, 1, 32},
    {{"SPD 1, DRV ADR,+,D0,Ps, MEND"}, 9, 0, 33},
    {{DRV "MEND"}, PROGRAM, 0xA55C, 34},
    {{DRV "MEND"}, STEP, 3, 34},
    {{DRV "MEND"}, STEP + 3, 0x06, 34},
    {{DRV "MEND"}, STEP + 3, 0x60, 34},
    {{DRV "MEND"}, STEP + 3, 0x200, 34},
    {{DRV "MEND"}, STEP + 6, 14, 34},
    {{DRV "WAIT M0, GOTO 1"}, STEP + 7, 1912, 34},
    {{DRV "WAIT TIME,D0, GOTO 1"}, STEP + 7, 4096, 34},
    {{DRV "GOTO 1"}, STEP + 8, 0xC000, 34},
    {{DRVC "GOTO 1"}, 9, 0, 34},
    {{DRVC "GOTO 1"}, STEP + 8, 0xFF, 34},
    {{DRV "MEND"}, PROGRAM + 1, 0, 35},
    {{DRV "MEND"}, PROGRAM + 1, 251, 35},
    {{DRV "MEND"}, 0, 2, 36},
    {{DRV "GOTO 2"}, 9, 0, 36},
    {{DRV "GOTO R9"}, 9, -1, 36},
    {{DRVC "GOTO 2"}, 9, 0, 36},
    {{DRV "MEND"}, PARAMETERS + P_START, 20101, 38},
    {{DRV "MEND"}, PARAMETERS + P_FORWARD, -10, 39},
    {{"SPD 1, DRV ADR,+,3000000,Ut, MEND"}, PARAMETERS + P_RESOLUTION, 0, 40},
    {{"SPD 1, DRV ABS, ,5,Ps, MEND"}, 4089, 0x8000, 40},
    {{DRVC "GOTO 2", "SPD 1, DRV ABS, ,5,Ps, MEND"}, 9, 0, 41},
    {{"SPD 1, DRVC ABS,-,5,Ps, GOTO 2", DRV "MEND"}, 9, 0, 41},
    {{DRVC "GOTO 2", "SPD 1, DRVZ MD0, MEND"}, 9, 0, 42},
    {{DRV "MEND"}, STEP + 3, 0x340, 50},
    {{"SPD 1, DRVZ MD0, MEND"}, PARAMETERS + P_DOG, 0xFF10, 51},
    {{"SPD 1, DRVZ MD2, MEND"}, 9, 0, 52},
    {{"SPD 1, DRVZ MD0, MEND"}, PARAMETERS + P_PG0, 0x18FF, 53},
    {{LIN "MEND"}, PROGRAM, 0xA55A, 34},
    {{LIN "MEND"}, STEP + 12, 7, 34},
    {{LIN "MEND"}, STEP + 2, 29, 31},
    {{LIN "MEND"}, STEP + 5, 31, 40},
    {{LIN "MEND"}, STEP + 3, 0x8FC, 60},
    {{LIN "MEND"}, STEP + 3, 0xFF, 60},
};

START_TEST(a_bad_program_gives_its_code_and_frees_the_axis)
{
    set_up_rig(false);
    set_parameter(P_DOG, 0xFF02);
    set_dword(fbs_d(0), 100000000);
    for (size_t i = 0; i < 2 && errors[_i].steps[i] != NULL; i++) {
        add_step(errors[_i].steps[i]);
    }
    set_word(fbs_r(errors[_i].number), errors[_i].value);
    adopt(0);
    run_for(200);
    int16_t *code = rig.interpolates ? &plc.d[4060] : &plc.r[4060];
    ck_assert_int_eq(*code, errors[_i].code);
    ck_assert(rig.result.status == FBS_OK && rig.result.error && !rig.result.active && plc.m[1992]);
    *code = 0;
    scan();
    ck_assert(*code == 0 && rig.result.error); /* it rests until EN has been 0 */
}
END_TEST

START_TEST(speeds_that_come_to_less_than_1_hz_are_errors)
{
    set_up_rig(false);
    set_dword(fbs_r(PARAMETERS + P_TRAVEL), 999999);
    set_parameter(P_START, 1);
    set_parameter(P_MAX, 2);
    set_parameter(P_UNITS, 0);
    add_step(_i == 0 ? "SPD 2, DRV ADR,+,1,Ps, MEND" : "SPD 3, DRV ADR,+,1,Ps, MEND");
    scan();
    ck_assert_int_eq(plc.r[4060], _i == 0 ? 31 : 37);
}
END_TEST

START_TEST(a_table_past_the_end_of_its_area_is_error_35)
{
    static const int32_t starts[] = {3829, 3830, 3839};
    set_up_rig(false);
    plc.r[starts[_i]] = FBS_HSPSO_MARK;
    plc.r[starts[_i] + 1] = 1;
    fbs_result result = fbs_fun140_hspso(&plc, &rig.state, true, false, false, fbs_k(1),
                                         fbs_r(starts[_i]), fbs_r(0));
    ck_assert(result.status == FBS_OK && plc.r[4061] == (_i == 0 ? 0 : 35));
}
END_TEST

/* Whatever is in the tables, the motors go just where the position registers say. */
START_TEST(tables_may_change_at_any_time)
{
    static const char *const steps[2][4] = {
        {"SPD 900, DRVC ADR,+,50,Ps, GOTO NEXT", "SPD D0, DRV ADR, ,D2,Ut, EXT X0, GOTO NEXT",
         "SPD 20000, DRV ABS, ,70,Ps, ACT TIME,3, GOTO NEXT", DRV "WAIT TIME,1, GOTO R9"},
        {"SPD 900, LIN ADR,50,-7,1,D2,Ps, GOTO NEXT", "SPD D0, LINE ADR,D2,3,Ut, EXT X0, GOTO NEXT",
         "SPD 20000, LIN ABS,0,0,0,0,Ps, EXT X0, GOTO NEXT", LIN "WAIT TIME,1, GOTO R9"}};
    set_up_rig(true);
    for (int round = 0; round < 60000; round++) {
        if (round % 100 == 0) {
            plc.r[PROGRAM + 1] = 0;
            for (size_t i = 0; i < 4; i++) {
                add_step(steps[_i][i]);
            }
        }
        int16_t *const spoilt[] = {&plc.r[PROGRAM + random_below(62)], &plc.d[random_below(3)],
                                   &plc.r[random_below(2)], &plc.r[9]};
        bool *const flipped[] = {&rig.en,   &rig.pau,     &rig.abt,
                                 &plc.x[0], &plc.m[1991], &plc.m[2000]};
        uint32_t dice = random_below(200);
        if (dice < 12) {
            *spoilt[dice % 4] = fbsi_word(dice < 4 ? (uint32_t)random_value() : random_below(5));
        } else if (dice < 60) {
            *flipped[dice % 6] = dice % 6 < 3 ? (dice < 24) != (dice % 6 == 0) : dice < 36;
        } else if (dice == 60) {
            (void)fbs_fun142_psoff(&plc, fbs_k(0));
        } else if (dice == 61) {
            plc.r[4056] ^= 0x5A;
        }
        rig.period = random_below(20);
        scan();
        for (int32_t n = 0; n < FBS_AXIS_COUNT; n++) {
            if (position(n) != rig.axis[n].place || (plc.m[1992 + n] && rig.axis[n].waiting != 0)) {
                ck_abort_msg("round %d, axis %d", round, (int)n);
            }
        }
    }
    ck_assert_int_gt(rig.axis[0].given, 10000);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, wait_counts_from_the_end_of_the_move);
    tcase_add_loop_test(tests, a_step_waits_for_its_bit, 0, 4);
    tcase_add_test(tests, dropping_en_on_dn_runs_one_step_at_a_time);
    tcase_add_test(tests, act_and_ext_can_end_the_program);
    tcase_add_test(tests, a_loop_of_empty_moves_takes_a_step_a_scan);
    tcase_add_loop_test(tests, units_scale_strokes_speeds_and_the_shown_position, 0,
                        COUNT_OF(units));
    tcase_add_test(tests, a_stroke_of_less_than_a_pulse_is_not_endless);
    tcase_add_loop_test(tests, a_bad_parameter_gives_its_code_and_is_not_adopted, 0,
                        COUNT_OF(parameters));
    tcase_add_loop_test(tests, a_bad_program_gives_its_code_and_frees_the_axis, 0,
                        COUNT_OF(errors));
    tcase_add_loop_test(tests, speeds_that_come_to_less_than_1_hz_are_errors, 0, 2);
    tcase_add_loop_test(tests, a_table_past_the_end_of_its_area_is_error_35, 0, 3);
    tcase_add_loop_test(tests, tables_may_change_at_any_time, 0, 2);
}
