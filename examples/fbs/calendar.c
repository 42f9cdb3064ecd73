#include "calendar.h"

#include <ctype.h>
#include <string.h>

#include "words.h"

calendar calendar_start(void)
{
    return (calendar){.date = {.day = 1, .month = 1, .weekday = 6}};
}

static unsigned days_in(unsigned month, unsigned year)
{
    static const uint8_t days[] = {31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31};
    return days[month - 1] + (month == 2 && year % 4 == 0 ? 1U : 0U);
}

/* Adds to a field that counts `length` values from `first`. Returns the carry. */
static uint32_t add(uint8_t *field, uint32_t amount, unsigned first, unsigned length)
{
    uint32_t sum = *field - first + amount;
    *field = (uint8_t)(first + sum % length);
    return sum / length;
}

static void next_day(fbs_date *date)
{
    uint32_t months = add(&date->day, 1, 1, days_in(date->month, date->year));
    (void)add(&date->year, add(&date->month, months, 1, 12), 0, 100);
    (void)add(&date->weekday, 1, 0, 7);
}

void calendar_advance(calendar *now, uint32_t ms)
{
    now->ms += ms;
    uint32_t minutes = add(&now->date.second, now->ms / 1000, 0, 60);
    uint32_t hours = add(&now->date.minute, minutes, 0, 60);
    for (uint32_t days = add(&now->date.hour, hours, 0, 24); days > 0; days--) {
        next_day(&now->date);
    }
    now->ms %= 1000;
}

/* Takes one of `separators`, then a number from `least` to `most`. */
static bool take_field(const char **text, const char *separators, unsigned least, unsigned most,
                       unsigned *value)
{
    const char *digits = *text + strspn(*text, separators);
    *value = 0;
    for (*text = digits; isdigit((unsigned char)**text) && *value <= most; ++*text) {
        *value = *value * 10 + (unsigned)(**text - '0');
    }
    return *text != digits && *value >= least && *value <= most;
}

bool calendar_parse(calendar *now, const char *text, problem *why)
{
    unsigned year;
    unsigned month;
    unsigned day;
    unsigned hour = 0;
    unsigned minute = 0;
    unsigned second = 0;
    bool ok = take_field(&text, " ", 2000, 2099, &year) && take_field(&text, "-", 1, 12, &month) &&
              take_field(&text, "-", 1, days_in(month, year), &day);
    if (ok && !is_at_end(text)) {
        ok = take_field(&text, " T", 0, 23, &hour) && take_field(&text, ":", 0, 59, &minute) &&
             (is_at_end(text) || take_field(&text, ":", 0, 59, &second));
    }
    if (!ok || !is_at_end(text)) {
        return FAIL(why, "a date is a day from 2000 to 2099, written as 2024-02-29 or "
                         "2024-02-29 23:59:50");
    }
    *now = calendar_start();
    while (now->date.year != year % 100 || now->date.month != month || now->date.day != day) {
        next_day(&now->date);
    }
    calendar_advance(now, ((hour * 60 + minute) * 60 + second) * 1000);
    return true;
}
