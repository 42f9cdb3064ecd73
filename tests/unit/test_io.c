/* FUN 74 and 190, called directly. */
#include "support.h"

#include <string.h>

static struct {
    bool inputs[36];
    bool outputs[24];
    unsigned modules;
    fbs_status status;
} field;

static fbs_status read_points(void *context, unsigned first, unsigned count, bool *points)
{
    (void)context;
    memcpy(points, field.inputs + first, count);
    return field.status;
}

static fbs_status write_points(void *context, unsigned first, unsigned count, const bool *points)
{
    (void)context;
    memcpy(field.outputs + first, points, count);
    return field.status;
}

static unsigned module_code(void *context, unsigned slot)
{
    (void)context;
    return slot < field.modules ? 32 - slot : 0;
}

static void connect_field(void)
{
    static const fbs_io_ops io = {
        .read_points = read_points, .write_points = write_points, .module_code = module_code};
    static const fbs_host host = {.io = &io};
    memset(&field, 0, sizeof field);
    memset(field.inputs, true, sizeof field.inputs);
    plc.host = &host;
}

START_TEST(inputs_are_refreshed_unless_disabled_or_the_host_fails)
{
    connect_field();
    field.status = FBS_ERR_RANGE;
    assert_status(fbs_fun74_imdio(&plc, fbs_x(2), fbs_k(5)).status, FBS_ERR_HOST);
    ck_assert_int_eq(get_word(fbs_wx(0)), 0);
    field.status = FBS_OK;
    assert_ok(fbs_set_disabled(&plc, fbs_x(4), true));
    assert_ok(fbs_fun74_imdio(&plc, fbs_x(2), fbs_k(5)).status);
    ck_assert_int_eq(get_word(fbs_wx(0)), 0x6C);
    plc.host = NULL;
    assert_ok(fbs_fun74_imdio(&plc, fbs_x(0), fbs_k(36)).status);
    ck_assert_int_eq(get_word(fbs_wx(0)), 0x6C);
}
END_TEST

START_TEST(outputs_go_out_at_once_unless_the_terminals_are_off)
{
    connect_field();
    set_word(fbs_wy(0), -1);
    assert_ok(fbs_fun74_imdio(&plc, fbs_y(1), fbs_k(2)).status);
    ck_assert(!field.outputs[0] && field.outputs[1] && field.outputs[2] && !field.outputs[3]);
    if (_i == 2) {
        fbs_stop(&plc);
    } else {
        plc.m[1912 + _i] = true;
    }
    assert_ok(fbs_fun74_imdio(&plc, fbs_y(2), fbs_k(2)).status);
    ck_assert(!field.outputs[2] && !field.outputs[3] && plc.y[2]);
    field.status = FBS_ERR_UNSUPPORTED;
    assert_status(fbs_fun74_imdio(&plc, fbs_y(2), fbs_k(2)).status, FBS_ERR_HOST);
}
END_TEST

START_TEST(points_past_the_main_unit_stop_the_plc)
{
    /* Points, the last input, the last output. */
    static const uint8_t units[][3] = {{10, 5, 3},   {14, 7, 5},   {20, 11, 7}, {24, 13, 9},
                                       {32, 19, 11}, {40, 23, 15}, {60, 35, 23}};
    fbs_config config = {.main_unit_points = units[_i / 2][0]};
    fbs_operand last = _i % 2 == 0 ? fbs_x(units[_i / 2][1]) : fbs_y(units[_i / 2][2]);
    assert_ok(fbs_init(&plc, &config));
    assert_ok(fbs_fun74_imdio(&plc, last, fbs_k(1)).status);
    connect_field();
    assert_status(fbs_fun74_imdio(&plc, last, fbs_k(2)).status, FBS_ERR_IMMEDIATE_IO);
    assert_status(fbs_run_status(&plc), FBS_ERR_IMMEDIATE_IO);
    ck_assert(plc.m[1931] && plc.r[4049] == 6 && plc.r[4139] == 0x100 && get_word(last) == 0);
}
END_TEST

START_TEST(modules_are_listed_as_far_as_there_is_room)
{
    plc.r[0] = plc.r[3] = 77;
    assert_ok(fbs_fun190_stat(&plc, fbs_k(1), fbs_r(0)).status);
    ck_assert_int_eq(plc.r[0], 77);
    assert_ok(fbs_fun190_stat(&plc, fbs_k(0), fbs_r(0)).status);
    ck_assert_int_eq(plc.r[0], 0);

    connect_field();
    field.modules = 2;
    assert_ok(fbs_fun190_stat(&plc, fbs_k(0), fbs_r(0)).status);
    ck_assert(plc.r[0] == 2 && plc.r[1] == 32 && plc.r[2] == 31 && plc.r[3] == 77);
    field.modules = 32;
    assert_ok(fbs_fun190_stat(&plc, fbs_k(0), fbs_d(3998)).status);
    ck_assert(plc.d[3998] == 32 && plc.d[3999] == 32 && plc.d[4000] == 0);
    assert_ok(fbs_fun190_stat(&plc, fbs_k(0), fbs_r(3839)).status);
    ck_assert(plc.r[3839] == 32 && plc.r[3840] == 0);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, inputs_are_refreshed_unless_disabled_or_the_host_fails);
    tcase_add_loop_test(tests, outputs_go_out_at_once_unless_the_terminals_are_off, 0, 3);
    tcase_add_loop_test(tests, points_past_the_main_unit_stop_the_plc, 0, 14);
    tcase_add_test(tests, modules_are_listed_as_far_as_there_is_room);
}
