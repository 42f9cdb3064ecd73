/* FUN 100~114 and 160, called directly on every kind of storage. */
#include <stdlib.h>
#include <string.h>

#include "support.h"

/* `step` is the distance between two valid addresses, and `stride` between two elements. */
static const struct storage {
    fbs_width width;
    fbs_area area;
    int first;
    int step;
    int stride;
} storages[] = {
    {FBS_WORD, FBS_AREA_R, 0, 1, 1},     {FBS_DWORD, FBS_AREA_R, 5000, 1, 2},
    {FBS_WORD, FBS_AREA_WM, 0, 8, 16},   {FBS_DWORD, FBS_AREA_WM, 8, 8, 32},
    {FBS_DWORD, FBS_AREA_RC, 200, 1, 1}, {FBS_WORD, FBS_AREA_RT, 0, 1, 1},
};

enum {
    MOST = 20
};

static const struct storage *storage;
static fbs_width width;
static fbs_machine model;

/* The pointer and the single output register lie apart from all the tables. */
#define POINTER fbs_d(0)
#define OUTPUT fbs_d(2)

static fbs_operand element(fbs_operand table, int i)
{
    return fbs_element(table.area, table.number + i * storage->stride);
}

static int32_t get(const fbs_machine *machine, fbs_operand table, int i)
{
    int32_t value = 0;
    (void)fbs_get(machine, element(table, i), width, &value);
    return value;
}

static void put(fbs_machine *machine, fbs_operand table, int i, int32_t value)
{
    (void)fbs_set(machine, element(table, i), width, value);
}

/* Two such tables mostly overlap. */
static fbs_operand random_table(void)
{
    return fbs_element(storage->area, storage->first + (int)random_below(12) * storage->step);
}

static int random_length(void)
{
    return 2 + (int)random_below(MOST - 1);
}

/* Fills the storage with one of `kinds` values, or any if that is 0, and copies it to the model. */
static void begin_round(int which, uint32_t kinds, int pointer)
{
    storage = &storages[which];
    width = storage->width;
    for (int i = 0; i < MOST + 12; i++) {
        put(&plc, fbs_element(storage->area, storage->first), i,
            kinds == 0 ? random_value() : (int32_t)random_below(kinds));
    }
    plc.d[0] = (int16_t)pointer;
    model = plc;
}

static void check_against_model(fbs_result result)
{
    ck_assert(result.status == FBS_OK &&
              memcmp((const char *)&plc, (const char *)&model, offsetof(fbs_machine, f)) == 0);
}

START_TEST(the_stepping_pointer_moves_then_steps)
{
    for (int round = 0; round < 300; round++) {
        int length = random_length();
        bool inc = random_below(2) == 0;
        bool clr = random_below(4) == 0;
        begin_round(_i, 0, (int)random_below((uint32_t)length + 2) - 1);
        fbs_operand ts = random_table();
        fbs_operand td = random_table();
        int at = clr ? 0 : plc.d[0];
        bool valid = at >= 0 && at < length;
        if (valid) {
            put(&model, round % 3 == 1 ? OUTPUT : td, round % 3 == 1 ? 0 : at,
                round % 3 == 0 ? -7 : get(&plc, ts, at));
            model.d[0] = (int16_t)(at + (inc && at < length - 1));
        }
        fbs_operand l = fbs_k(length);
        fbs_result result =
            round % 3 == 0   ? fbs_fun100_r_to_t(&plc, width, inc, clr, fbs_k(-7), td, l, POINTER)
            : round % 3 == 1 ? fbs_fun101_t_to_r(&plc, width, inc, clr, ts, l, POINTER, OUTPUT)
                             : fbs_fun102_t_to_t(&plc, width, inc, clr, ts, td, l, POINTER);
        check_against_model(result);
        ck_assert(result.error == !valid && result.end == (at == length - 1));
    }
}
END_TEST

START_TEST(the_searching_pointer_stops_at_a_hit_or_the_end)
{
    for (int round = 0; round < 400; round++) {
        int last = random_length() - 1;
        bool by_value = round % 2 == 0;
        bool head = random_below(4) == 0;
        bool different = random_below(2) == 0;
        begin_round(_i, 1 + random_below(6), (int)random_below((uint32_t)last + 3) - 1);
        fbs_operand a = random_table();
        fbs_operand b = random_table();
        bool valid = plc.d[0] >= 0 && plc.d[0] <= last;
        bool found = false;
        for (int i = head || plc.d[0] == last ? 0 : plc.d[0] + 1; valid && i <= last && !found;
             i++) {
            found = (get(&plc, a, by_value ? 0 : i) != get(&plc, b, i)) == different;
            model.d[0] = (int16_t)i;
        }
        fbs_result result = (by_value ? fbs_fun105_r_t_s : fbs_fun106_t_t_c)(
            &plc, width, head, different, a, b, fbs_k(last + 1), POINTER);
        check_against_model(result);
        ck_assert(result.error == !valid && result.found == found &&
                  result.end == (plc.d[0] == last));
    }
}
END_TEST

START_TEST(moves_shifts_and_rotations_read_before_they_write)
{
    for (int round = 0; round < 300; round++) {
        int length = random_length();
        bool left = random_below(2) == 0;
        int by = round % 3 == 0 ? 0 : left ? 1 : -1;
        begin_round(_i, 0, 0);
        fbs_operand ts = random_table();
        fbs_operand td = random_table();
        fbs_operand l = fbs_k(length);
        for (int i = 0; i < length; i++) {
            put(&model, td, i, get(&plc, ts, (i - by + length) % length));
        }
        if (round % 3 == 0) {
            check_against_model(fbs_fun103_bt_m(&plc, width, ts, td, l));
        } else if (round % 3 == 1) {
            check_against_model(fbs_fun109_t_rot(&plc, width, left, ts, td, l));
        } else {
            put(&model, td, left ? 0 : length - 1, get(&plc, ts, 0));
            put(&model, OUTPUT, 0, get(&plc, ts, left ? length - 1 : 0));
            check_against_model(fbs_fun108_t_shf(&plc, width, left, ts, ts, td, l, OUTPUT));
        }
    }
}
END_TEST

START_TEST(a_swap_goes_pair_by_pair)
{
    for (int round = 0; round < 100; round++) {
        int length = random_length();
        begin_round(_i, 0, 0);
        fbs_operand a = random_table();
        fbs_operand b = random_table();
        for (int i = 0; i < length; i++) {
            int32_t held = get(&model, a, i);
            put(&model, a, i, get(&model, b, i));
            put(&model, b, i, held);
        }
        check_against_model(fbs_fun104_t_swp(&plc, width, a, b, fbs_k(length)));
    }
}
END_TEST

START_TEST(fills_and_zones_cover_their_length)
{
    for (int round = 0; round < 100; round++) {
        int length = random_length();
        begin_round(_i, 0, 0);
        fbs_operand rs = random_table();
        fbs_operand td = random_table();
        for (int i = 0; i < length; i++) {
            put(&model, td, i, round % 3 == 2 ? get(&plc, rs, 0) : -(round % 3));
        }
        check_against_model(round % 3 == 2
                                ? fbs_fun107_t_fil(&plc, width, rs, td, fbs_k(length))
                                : fbs_fun114_z_wr(&plc, width, round % 3 == 1, td, fbs_k(length)));
    }
}
END_TEST

START_TEST(a_disabled_bit_neither_changes_nor_spreads)
{
    assert_ok(fbs_set_disabled(&plc, fbs_m(1), true));
    assert_ok(fbs_fun107_t_fil(&plc, FBS_WORD, fbs_k(-1), fbs_wm(0), fbs_k(2)).status);
    ck_assert(get_dword(fbs_wm(0)) == -3);
    assert_ok(fbs_fun114_z_wr(&plc, FBS_DWORD, true, fbs_m(0), fbs_k(33)).status);
    ck_assert(get_dword(fbs_wm(0)) == -3 && plc.m[32] && !plc.m[33]);
}
END_TEST

START_TEST(queues_and_stacks_count_from_one)
{
    for (int round = 0; round < 400; round++) {
        int length = 2 + (int)random_below(5);
        bool is_queue = round % 2 == 0;
        bool push = random_below(2) == 0;
        begin_round(_i, 0, (int)random_below((uint32_t)length + 3) - 1);
        fbs_operand table = random_table();
        int used = plc.d[0];
        bool valid = used >= 0 && used <= length;
        if (valid && push && used < length) {
            for (int i = 0; is_queue && i < used; i++) {
                put(&model, table, i + 1, get(&plc, table, i));
            }
            put(&model, table, is_queue ? 0 : used, -9);
            model.d[0]++;
        } else if (valid && !push && used > 0) {
            put(&model, OUTPUT, 0, get(&plc, table, used - 1));
            model.d[0]--;
        }
        fbs_result result = (is_queue ? fbs_fun110_queue : fbs_fun111_stack)(
            &plc, width, push, fbs_k(-9), table, fbs_k(length), POINTER, OUTPUT);
        check_against_model(result);
        ck_assert(result.error == !valid && result.empty == (plc.d[0] == 0) &&
                  result.full == (plc.d[0] == length));
    }
}
END_TEST

START_TEST(ranges_give_one_bit_each)
{
    for (int round = 0; round < 200; round++) {
        int pairs = 1 + (int)random_below(MOST / 2);
        int32_t value = (int32_t)random_below(7) - 1;
        bool wraps = plc.m[1975] = round % 2 != 0;
        bool error = false;
        begin_round(_i, 5, 0);
        fbs_operand ts = random_table();
        for (int i = 0; i < pairs; i++) {
            int32_t low = get(&plc, ts, 2 * i);
            int32_t high = get(&plc, ts, 2 * i + 1);
            error = error || (low > high && !wraps);
            model.m[60 + i] = low <= high ? low <= value && value <= high
                                          : wraps && (value >= low || value <= high);
        }
        fbs_result result =
            fbs_fun112_bkcmp(&plc, width, fbs_k(value), ts, fbs_k(pairs), fbs_m(60));
        check_against_model(result);
        ck_assert(result.error == error);
    }
}
END_TEST

static int ascending(const void *a, const void *b)
{
    return (*(const int32_t *)a > *(const int32_t *)b) -
           (*(const int32_t *)a < *(const int32_t *)b);
}

START_TEST(sorting_is_signed_and_may_overlap)
{
    for (int length = 2; length <= 127; length++) {
        int32_t values[127];
        bool up = length % 2 == 0;
        begin_round(_i, 0, 0);
        fbs_operand s = random_table();
        fbs_operand d = random_table();
        for (int i = 0; i < length; i++) {
            put(&plc, s, i, random_value());
            values[i] = get(&plc, s, i);
        }
        model = plc;
        qsort(values, (size_t)length, sizeof values[0], ascending);
        for (int i = 0; i < length; i++) {
            put(&model, d, i, values[up ? i : length - 1 - i]);
        }
        check_against_model(fbs_fun113_sort(&plc, width, up, s, d, fbs_k(length)));
    }
}
END_TEST

START_TEST(only_a_touched_element_has_to_exist)
{
    fbs_operand table = fbs_d(4094);
    fbs_operand l = fbs_k(4);
    plc.r[0] = 1;
    assert_ok(fbs_fun100_r_to_t(&plc, FBS_WORD, true, false, fbs_k(5), table, l, fbs_r(0)).status);
    assert_status(
        fbs_fun100_r_to_t(&plc, FBS_WORD, true, false, fbs_k(6), table, l, fbs_r(0)).status,
        FBS_ERR_OVERRUN);
    assert_status(
        fbs_fun101_t_to_r(&plc, FBS_WORD, true, false, table, l, fbs_r(0), fbs_r(1)).status,
        FBS_ERR_OVERRUN);
    assert_status(
        fbs_fun110_queue(&plc, FBS_WORD, true, fbs_k(6), table, l, fbs_r(0), fbs_r(1)).status,
        FBS_ERR_OVERRUN);
    assert_status(
        fbs_fun105_r_t_s(&plc, FBS_WORD, true, false, fbs_k(6), table, l, fbs_r(0)).status,
        FBS_ERR_OVERRUN);
    assert_status(
        fbs_fun106_t_t_c(&plc, FBS_WORD, false, false, table, fbs_d(0), l, fbs_r(0)).status,
        FBS_ERR_OVERRUN);
    ck_assert(plc.r[0] == 2 && plc.d[4095] == 5);
    ck_assert(fbs_fun105_r_t_s(&plc, FBS_WORD, true, false, fbs_k(5), table, l, fbs_r(0)).found);
    plc.r[0] = 3;
    assert_status(
        fbs_fun111_stack(&plc, FBS_WORD, false, fbs_k(6), table, l, fbs_r(0), fbs_r(1)).status,
        FBS_ERR_OVERRUN);
}
END_TEST

START_TEST(a_table_crosses_into_registers_that_it_may_only_read)
{
    plc.r[3840] = 42;
    assert_ok(fbs_fun103_bt_m(&plc, FBS_WORD, fbs_r(3839), fbs_d(0), fbs_k(2)).status);
    assert_status(fbs_fun103_bt_m(&plc, FBS_WORD, fbs_d(1), fbs_r(3839), fbs_k(2)).status,
                  FBS_ERR_PROTECTED);
    ck_assert(plc.d[1] == 42 && plc.r[3839] == 0);
    plc.r[0] = 2;
    fbs_operand stack = fbs_indexed(fbs_r(3839), FBS_V);
    assert_ok(fbs_fun111_stack(&plc, FBS_WORD, false, fbs_k(1), stack, fbs_k(2), fbs_r(0), fbs_r(1))
                  .status);
    ck_assert(plc.r[1] == 42 && !plc.m[1969]);
    assert_status(
        fbs_fun111_stack(&plc, FBS_WORD, true, fbs_k(1), stack, fbs_k(2), fbs_r(0), fbs_r(1))
            .status,
        FBS_ERR_GUARDED);
    ck_assert(plc.r[0] == 1 && plc.m[1969]);
}
END_TEST

static int16_t files[FBS_F_COUNT];

START_TEST(records_go_to_the_file_registers_and_back)
{
    plc.f = files;
    begin_round(_i, 0, 3);
    fbs_operand table = random_table();
    int words = width == FBS_WORD ? 1 : 2;
    assert_ok(
        fbs_fun160_rwfr(&plc, width, false, false, table, fbs_f(7), POINTER, fbs_k(5)).status);
    for (int i = 0; i < 5; i++) {
        int32_t stored = 0;
        assert_ok(fbs_get(&plc, fbs_f(7 + (15 + i) * words), width, &stored));
        ck_assert_int_eq(stored, get(&plc, table, i));
        put(&plc, table, i, 0);
    }
    model.d[0] = 4;
    check_against_model(
        fbs_fun160_rwfr(&plc, width, true, true, table, fbs_f(7), POINTER, fbs_k(5)));
}
END_TEST

START_TEST(a_record_must_lie_in_the_file_registers)
{
    plc.r[3840] = 42;
    assert_status(
        fbs_fun160_rwfr(&plc, FBS_WORD, false, true, fbs_r(3840), fbs_f(8190), POINTER, fbs_k(2))
            .status,
        FBS_ERR_UNSUPPORTED);
    plc.f = files;
    assert_status(
        fbs_fun160_rwfr(&plc, FBS_WORD, true, true, fbs_r(3840), fbs_f(8190), POINTER, fbs_k(2))
            .status,
        FBS_ERR_PROTECTED);
    ck_assert(
        fbs_fun160_rwfr(&plc, FBS_DWORD, false, true, fbs_r(3840), fbs_f(8190), POINTER, fbs_k(2))
            .error);
    ck_assert(
        !fbs_fun160_rwfr(&plc, FBS_WORD, false, true, fbs_r(3840), fbs_f(8190), POINTER, fbs_k(2))
             .error);
    ck_assert(
        fbs_fun160_rwfr(&plc, FBS_WORD, false, true, fbs_r(3840), fbs_f(8190), POINTER, fbs_k(2))
            .error);
    ck_assert(files[8190] == 42 && plc.d[0] == 1);
    plc.d[0] = -1;
    ck_assert(
        fbs_fun160_rwfr(&plc, FBS_WORD, true, true, fbs_r(0), fbs_f(100), POINTER, fbs_k(1)).error);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, the_stepping_pointer_moves_then_steps, 0, COUNT_OF(storages));
    tcase_add_loop_test(tests, the_searching_pointer_stops_at_a_hit_or_the_end, 0,
                        COUNT_OF(storages));
    tcase_add_loop_test(tests, moves_shifts_and_rotations_read_before_they_write, 0,
                        COUNT_OF(storages));
    tcase_add_loop_test(tests, a_swap_goes_pair_by_pair, 0, COUNT_OF(storages));
    tcase_add_loop_test(tests, fills_and_zones_cover_their_length, 0, COUNT_OF(storages));
    tcase_add_test(tests, a_disabled_bit_neither_changes_nor_spreads);
    tcase_add_loop_test(tests, queues_and_stacks_count_from_one, 0, COUNT_OF(storages));
    tcase_add_loop_test(tests, ranges_give_one_bit_each, 0, COUNT_OF(storages));
    tcase_add_loop_test(tests, sorting_is_signed_and_may_overlap, 0, 2);
    tcase_add_test(tests, only_a_touched_element_has_to_exist);
    tcase_add_test(tests, a_table_crosses_into_registers_that_it_may_only_read);
    tcase_add_loop_test(tests, records_go_to_the_file_registers_and_back, 0, COUNT_OF(storages));
    tcase_add_test(tests, a_record_must_lie_in_the_file_registers);
}
