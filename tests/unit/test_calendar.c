/* R4128~R4135 and M1952~M1955, against a simulated calendar chip. */
#include "support.h"

enum {
    M_SET = 1952,
    M_ROUND,
    M_INSTALLED,
    M_BAD,
    R_DATE = 4128,
    R_HOUR_MINUTE = 4135
};

/* Second, minute, hour, day, month, year, weekday. */
typedef int16_t date_words[7];

static const fbs_date morning = {15, 30, 8, 21, 12, 26, 1};
static fbs_date chip;
static fbs_status read_status;
static fbs_status write_status;

static fbs_status get_date(void *context, fbs_date *date)
{
    (void)context;
    *date = chip;
    return read_status;
}

static fbs_status set_date(void *context, const fbs_date *date)
{
    (void)context;
    chip = write_status == FBS_OK ? *date : chip;
    return write_status;
}

static void fit_calendar(void)
{
    static const fbs_clock_ops clock = {.get_date = get_date, .set_date = set_date};
    static const fbs_host host = {.clock = &clock};
    chip = morning;
    read_status = write_status = FBS_OK;
    plc.host = &host;
    next_scan(10);
}

static void assert_date(fbs_date date)
{
    const date_words words = {date.second, date.minute, date.hour,   date.day,
                              date.month,  date.year,   date.weekday};
    ck_assert_mem_eq(&chip, &date, sizeof date);
    ck_assert_mem_eq(&plc.r[R_DATE], words, sizeof words);
    ck_assert_int_eq(plc.r[R_HOUR_MINUTE], date.hour * 256 + date.minute);
}

/* As a program does it. Returns whether the date was taken. */
static bool set_calendar(const date_words words)
{
    plc.m[M_SET] = true;
    for (int field = 0; field < 7; field++) {
        plc.r[R_DATE + field] = words[field];
        next_scan(10); /* nothing is copied meanwhile */
    }
    plc.m[M_SET] = false;
    next_scan(10);
    return !plc.m[M_BAD];
}

START_TEST(every_scan_copies_the_calendar_even_in_stop_mode)
{
    fit_calendar();
    ck_assert(plc.m[M_INSTALLED] && plc.r[R_HOUR_MINUTE] == 0x081E);
    fbs_stop(&plc);
    chip.minute = 31;
    next_scan(10);
    assert_date((fbs_date){15, 31, 8, 21, 12, 26, 1});
}
END_TEST

START_TEST(without_a_working_calendar_the_registers_are_plain_storage)
{
    fit_calendar();
    read_status = FBS_ERR_HOST;
    plc.host = _i == 0 ? NULL : plc.host;
    plc.r[R_DATE] = plc.r[R_HOUR_MINUTE] = 777;
    plc.m[M_ROUND] = true;
    next_scan(10);
    ck_assert(!plc.m[M_INSTALLED] && plc.r[R_DATE] == 777 && plc.r[R_HOUR_MINUTE] == 777);
    assert_ok(fbs_run_status(&plc));
}
END_TEST

START_TEST(each_field_is_held_to_its_range)
{
    static const date_words least = {0, 0, 0, 1, 1, 0, 0};
    static const date_words most = {59, 59, 23, 31, 12, 99, 6};
    fit_calendar();
    for (int step = -1; step <= 1; step += 2) {
        date_words words;
        for (int field = 0; field < 7; field++) {
            words[field] = (int16_t)((step < 0 ? least : most)[field] + (field == _i ? step : 0));
        }
        ck_assert(!set_calendar(words));
        assert_date(morning);
    }
    ck_assert(set_calendar(least));
    assert_date((fbs_date){0, 0, 0, 1, 1, 0, 0});
    ck_assert(set_calendar(most));
    assert_date((fbs_date){59, 59, 23, 31, 12, 99, 6});
}
END_TEST

START_TEST(a_day_must_exist_in_its_month)
{
    fit_calendar();
    for (int16_t year = 0; year <= 4; year++) {
        int days = 0;
        for (int16_t month = 1; month <= 12; month++) {
            for (int16_t day = 28; day <= 32; day++) {
                days += set_calendar((date_words){0, 0, 0, day, month, year, 0});
            }
            ck_assert(month == 2 || chip.day == 30 + (month + month / 8) % 2);
        }
        ck_assert_int_eq(27 * 12 + days, year % 4 == 0 ? 366 : 365);
    }
}
END_TEST

START_TEST(rounding_acts_once_and_carries_as_far_as_it_must)
{
    static const fbs_date dates[][2] = {
        {{29, 59, 23, 31, 12, 26, 4}, {0, 59, 23, 31, 12, 26, 4}},
        {{30, 30, 8, 21, 12, 26, 1}, {0, 31, 8, 21, 12, 26, 1}},
        {{30, 59, 8, 21, 12, 26, 1}, {0, 0, 9, 21, 12, 26, 1}},
        {{59, 59, 23, 28, 2, 28, 1}, {0, 0, 0, 29, 2, 28, 2}},
        {{59, 59, 23, 28, 2, 26, 6}, {0, 0, 0, 1, 3, 26, 0}},
        {{45, 59, 23, 31, 12, 99, 4}, {0, 0, 0, 1, 1, 0, 5}},
        {{45, 59, 23, 31, 13, 99, 4}, {45, 59, 23, 31, 13, 99, 4}}, /* a chip that was never set */
    };
    fit_calendar();
    chip = dates[_i][0];
    plc.m[M_ROUND] = true;
    next_scan(10);
    assert_date(dates[_i][1]);
    chip = morning;
    next_scan(10);
    assert_date(morning);
}
END_TEST

START_TEST(a_calendar_that_cannot_be_set_shows_its_own_date)
{
    static const fbs_clock_ops read_only = {.get_date = get_date};
    static const fbs_host host = {.clock = &read_only};
    fit_calendar();
    write_status = FBS_ERR_HOST;
    plc.host = _i == 0 ? &host : plc.host;
    plc.m[M_ROUND] = true;
    next_scan(10);
    ck_assert(plc.m[M_BAD]);
    assert_date(morning);
    plc.m[M_BAD] = false;
    ck_assert(!set_calendar((date_words){0, 0, 0, 1, 1, 0, 0}));
    assert_date(morning);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, every_scan_copies_the_calendar_even_in_stop_mode);
    tcase_add_loop_test(tests, without_a_working_calendar_the_registers_are_plain_storage, 0, 2);
    tcase_add_loop_test(tests, each_field_is_held_to_its_range, 0, 7);
    tcase_add_test(tests, a_day_must_exist_in_its_month);
    tcase_add_loop_test(tests, rounding_acts_once_and_carries_as_far_as_it_must, 0, 7);
    tcase_add_loop_test(tests, a_calendar_that_cannot_be_set_shows_its_own_date, 0, 2);
}
