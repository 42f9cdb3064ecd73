/* Dates are counted in ms from the start of year 00, in a century that repeats. */
#include "wall_clock.h"

#include <time.h>

#define DAY_MS INT64_C(86400000)
#define CENTURY_MS (36525 * DAY_MS)

enum {
    SATURDAY = 6 /* 2000-01-01 */
};

static int days_before(int year, int month)
{
    static const int before[] = {0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334};
    return year * 365 + (year + 3) / 4 + before[month - 1] + (month > 2 && year % 4 == 0);
}

static int64_t count_ms(int year, int month, int day, int hour, int minute, int second)
{
    return (days_before(year, month) + day - 1) * DAY_MS +
           ((hour * 60 + minute) * 60 + second) * INT64_C(1000);
}

static bool read_local_ms(int64_t *ms)
{
    struct timespec now;
    struct tm local;
    if (clock_gettime(CLOCK_REALTIME, &now) != 0 || localtime_r(&now.tv_sec, &local) == NULL) {
        return false;
    }
    *ms = now.tv_nsec / 1000000 + count_ms(local.tm_year % 100, local.tm_mon + 1, local.tm_mday,
                                           local.tm_hour, local.tm_min, local.tm_sec);
    return true;
}

bool wall_clock_read(const wall_clock *wall, fbs_date *date)
{
    int64_t ms;
    if (!read_local_ms(&ms)) {
        return false;
    }
    ms += wall->ahead_ms + CENTURY_MS;
    int weekday = (int)((ms / DAY_MS - CENTURY_MS / DAY_MS + SATURDAY + wall->weekdays_ahead) % 7);
    int days = (int)(ms % CENTURY_MS / DAY_MS);
    int seconds = (int)(ms % DAY_MS / 1000);
    int year = days * 4 / (4 * 365 + 1);
    int month = 12;
    while (days_before(year, month) > days) {
        month--;
    }
    *date = (fbs_date){
        .second = (uint8_t)(seconds % 60),
        .minute = (uint8_t)(seconds / 60 % 60),
        .hour = (uint8_t)(seconds / 3600),
        .day = (uint8_t)(days - days_before(year, month) + 1),
        .month = (uint8_t)month,
        .year = (uint8_t)year,
        .weekday = (uint8_t)((weekday + 7) % 7),
    };
    return true;
}

bool wall_clock_set(wall_clock *wall, const fbs_date *date)
{
    int64_t local_ms;
    if (!read_local_ms(&local_ms)) {
        return false;
    }
    int64_t ms =
        count_ms(date->year, date->month, date->day, date->hour, date->minute, date->second);
    wall->ahead_ms = ms - local_ms;
    wall->weekdays_ahead = date->weekday - (int)((ms / DAY_MS + SATURDAY) % 7);
    return true;
}
