/* DRVZ, on a slide with a DOG at -3000~-2000, a limit from -5000 down, and a PG0 every 400. */
#include "axis_rig.h"

enum {
    DOG = 2,
    PG0 = 4,
    CLR = 8,
    LIMIT = 40, /* normally closed */
    HOME = 123456
};

static struct {
    int64_t lowest;
    int64_t last;
    uint32_t pg0_edges;
    uint32_t clr_ms;
    uint32_t still_ms;
    uint32_t longest_still_ms;
    int sign;      /* -1 mirrors the slide */
    bool wide_pg0; /* it shows in the input image */
} slide;

static void sense(void)
{
    int64_t place = rig.axis[0].place * slide.sign;
    plc.x[DOG] = place >= -3000 && place <= -2000;
    plc.x[LIMIT] = place > -5000;
    plc.x[PG0] = slide.wide_pg0 && -place % 400 >= 200 && -place % 400 < 300;
    slide.pg0_edges += (200 - place) / 400 != (200 - slide.last) / 400;
    slide.clr_ms += plc.y[CLR];
    slide.still_ms = place == slide.last ? slide.still_ms + 1 : 0;
    if (slide.still_ms > slide.longest_still_ms) {
        slide.longest_still_ms = slide.still_ms;
    }
    slide.lowest = place < slide.lowest ? place : slide.lowest;
    slide.last = place;
}

static uint32_t count_edges(void *context, unsigned input)
{
    (void)context;
    return input == PG0 ? slide.pg0_edges : 0;
}

static void set_up_slide(const char *step, int32_t place)
{
    set_up_rig(true);
    memset(&slide, 0, sizeof slide);
    slide.sign = 1;
    slide.pg0_edges = UINT32_MAX - 5;
    rig.period = 4;
    rig.each_ms = sense;
    rig.axis[0].place = place;
    set_dword(fbs_r(PARAMETERS + P_HOME), HOME);
    set_parameter(P_DOG, (0x80 + LIMIT) << 8 | DOG);
    set_parameter(P_PG0, CLR << 8 | PG0);
    add_step(step);
}

/* The creep speed makes less than a pulse a scan. */
static void expect_home(int32_t place)
{
    (void)run_until_done();
    assert_near(rig.axis[0].place, place, 1);
    ck_assert(position(0) == HOME && plc.m[1996] && plc.m[1992] && took_interrupt(0));
    ck_assert(!plc.y[CLR] && rig.axis[0].waiting == 0);
}

/* Before the DOG, on it, past it, and on the limit. */
static const int32_t starts[] = {0, -2500, -4000, -5100};

START_TEST(mode_0_creeps_over_the_dog)
{
    set_up_slide("SPD 3000, DRVZ MD0, MEND", starts[_i]);
    expect_home(-3001);
    assert_near(slide.lowest, _i == 0 ? -3001 : _i == 3 ? -5100 : -5000, 12);
    ck_assert(slide.clr_ms >= 20 && slide.clr_ms <= 24);
}
END_TEST

START_TEST(mode_1_stops_waits_and_creeps_back)
{
    /* At the higher speed it runs right over the DOG before it stands. */
    set_up_slide(_i == 4 ? "SPD 6000, DRVZ MD1, MEND" : "SPD 3000, DRVZ MD1, MEND", starts[_i % 4]);
    expect_home(-1999);
    assert_near(slide.longest_still_ms, 510, 10);
    ck_assert(_i != 4 || slide.lowest < -3000);
}
END_TEST

START_TEST(mode_2_counts_pg0_from_either_edge_of_the_dog)
{
    bool trailing = _i % 2 != 0;
    set_up_slide("SPD 2000, DRVZ MD2, MEND", 0);
    slide.wide_pg0 = _i < 2;
    rig.ops.count_edges = slide.wide_pg0 ? NULL : count_edges;
    set_parameter(P_PG0, CLR << 8 | (trailing ? 0x80 : 0) | PG0);
    set_parameter(P_PG0_COUNT, 2);
    expect_home(trailing ? -3800 : -2600);
}
END_TEST

START_TEST(with_no_limit_a_start_on_the_dog_backs_off_first)
{
    set_up_slide("SPD 3000, DRVZ MD0, MEND", -2500);
    set_parameter(P_DOG, 0xFF00 | DOG);
    set_parameter(P_PG0, 0xFFFF);
    expect_home(-3001);
    ck_assert(slide.lowest >= -3002 && slide.clr_ms == 0);
}
END_TEST

START_TEST(parameter_9_says_where_home_lies)
{
    static const int32_t directions[] = {0x0000, 0x0101};
    set_up_slide("SPD 3000, DRVZ MD0, MEND", 0);
    slide.sign = -1;
    set_parameter(P_DIRECTIONS, directions[_i]);
    expect_home(3001);
}
END_TEST

START_TEST(homing_survives_pauses)
{
    set_up_slide("SPD 3000, DRVZ MD1, MEND", -4000);
    plc.m[1991] = _i;
    for (int round = 0; round < 10; round++) {
        rig.pau = !rig.pau;
        run_for(400);
    }
    expect_home(-1999);
}
END_TEST

START_TEST(an_abort_takes_clr_off)
{
    set_up_slide("SPD 3000, DRVZ MD0, MEND", 0);
    while (!plc.y[CLR]) {
        scan();
    }
    rig.abt = true;
    scan();
    ck_assert(!plc.y[CLR] && !rig.result.done && plc.m[1992]);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, mode_0_creeps_over_the_dog, 0, 4);
    tcase_add_loop_test(tests, mode_1_stops_waits_and_creeps_back, 0, 5);
    tcase_add_loop_test(tests, mode_2_counts_pg0_from_either_edge_of_the_dog, 0, 4);
    tcase_add_test(tests, with_no_limit_a_start_on_the_dog_backs_off_first);
    tcase_add_loop_test(tests, parameter_9_says_where_home_lies, 0, 2);
    tcase_add_loop_test(tests, homing_survives_pauses, 0, 2);
    tcase_add_test(tests, an_abort_takes_clr_off);
}
