/* R4128~R4135 and M1952~M1955, kept in step with the host's calendar. */
#include "machine/system.h"

enum {
    SECOND,
    MINUTE,
    HOUR,
    DAY,
    MONTH,
    YEAR,
    WEEKDAY,
    FIELD_COUNT
};

static int first_value(unsigned field)
{
    return field == DAY || field == MONTH ? 1 : 0;
}

/* The month must be valid before the day is asked about. */
static int last_value(const int16_t *date, unsigned field)
{
    static const uint8_t last[FIELD_COUNT] = {59, 59, 23, 31, 12, 99, 6};
    static const uint8_t days[] = {31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31};
    if (field != DAY) {
        return last[field];
    }
    return days[date[MONTH] - 1] + (date[MONTH] == 2 && date[YEAR] % 4 == 0);
}

static bool is_valid(const int16_t *date)
{
    for (unsigned field = FIELD_COUNT; field-- > 0;) {
        if (date[field] < first_value(field) || date[field] > last_value(date, field)) {
            return false;
        }
    }
    return true;
}

static void round_to_minute(int16_t *date)
{
    bool carry = date[SECOND] >= 30;
    date[SECOND] = 0;
    for (unsigned field = MINUTE; carry && field <= YEAR; field++) {
        if (field == DAY) {
            date[WEEKDAY] = (int16_t)((date[WEEKDAY] + 1) % 7);
        }
        carry = date[field] == last_value(date, field);
        date[field] = (int16_t)(carry ? first_value(field) : date[field] + 1);
    }
}

static bool get_date(const fbs_host *host, int16_t *date)
{
    fbs_date now = {0};
    if (host->clock->get_date(host->context, &now) != FBS_OK) {
        return false;
    }
    date[SECOND] = now.second;
    date[MINUTE] = now.minute;
    date[HOUR] = now.hour;
    date[DAY] = now.day;
    date[MONTH] = now.month;
    date[YEAR] = now.year;
    date[WEEKDAY] = now.weekday;
    return true;
}

static bool set_date(const fbs_host *host, const int16_t *date)
{
    const fbs_date wanted = {
        (uint8_t)date[SECOND], (uint8_t)date[MINUTE], (uint8_t)date[HOUR],    (uint8_t)date[DAY],
        (uint8_t)date[MONTH],  (uint8_t)date[YEAR],   (uint8_t)date[WEEKDAY],
    };
    return host->clock->set_date != NULL && host->clock->set_date(host->context, &wanted) == FBS_OK;
}

void fbsi_update_calendar(fbs_machine *plc)
{
    if (FBSI_CALLBACK(plc, clock, get_date) == NULL) {
        plc->m[FBSI_M_HAS_CALENDAR] = false;
        return;
    }
    fbsi_run_state *run = fbsi_run_state_of(plc);
    int16_t *date = &plc->r[FBSI_R_CALENDAR];
    bool set = run->setting_calendar && !plc->m[FBSI_M_SET_CALENDAR];
    bool round = !run->rounding_calendar && plc->m[FBSI_M_ROUND_CALENDAR];
    run->setting_calendar = plc->m[FBSI_M_SET_CALENDAR];
    run->rounding_calendar = plc->m[FBSI_M_ROUND_CALENDAR];
    if (run->setting_calendar) {
        plc->m[FBSI_M_HAS_CALENDAR] = true;
        return;
    }
    if (set) {
        plc->m[FBSI_M_BAD_DATE] = !(is_valid(date) && set_date(plc->host, date));
    }
    plc->m[FBSI_M_HAS_CALENDAR] = get_date(plc->host, date);
    if (!plc->m[FBSI_M_HAS_CALENDAR]) {
        return;
    }
    if (round && is_valid(date)) {
        round_to_minute(date);
        if (!set_date(plc->host, date)) {
            plc->m[FBSI_M_BAD_DATE] = true;
            (void)get_date(plc->host, date); /* show what the calendar still says */
        }
    }
    date[FIELD_COUNT] = fbsi_word((uint32_t)date[HOUR] << 8 | (uint32_t)date[MINUTE]);
}
