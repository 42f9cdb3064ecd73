/** @file
 * The host's millisecond clock, calendar and watchdog.
 */
#ifndef FBS_HOST_CLOCK_H
#define FBS_HOST_CLOCK_H

#include <fbs/status.h>

FBS_BEGIN_DECLS

/** A reading of the calendar, as R4128~R4134 show it. */
typedef struct fbs_date {
    uint8_t second;  /**< 0~59. */
    uint8_t minute;  /**< 0~59. */
    uint8_t hour;    /**< 0~23. */
    uint8_t day;     /**< 1~31. */
    uint8_t month;   /**< 1~12. */
    uint8_t year;    /**< 0~99; every fourth, from 0, is a leap year. */
    uint8_t weekday; /**< 0~6, from Sunday. */
} fbs_date;

/** Time. */
typedef struct fbs_clock_ops {
    /** Milliseconds since any moment. It never goes back, and wraps from FFFFFFFFH to 0. */
    uint32_t (*now_ms)(void *context);
    /** Reads the calendar. If it is NULL or fails, M1954 is 0 and R4128~R4135 are left alone. */
    fbs_status (*get_date)(void *context, fbs_date *date);
    /** Sets the calendar to a valid date. If it is NULL or fails, M1955 becomes 1. */
    fbs_status (*set_date)(void *context, const fbs_date *date);
    /** Restarts a hardware watchdog for @p timeout_ms: before each scan, and in FUN 90 and 91. */
    void (*feed_watchdog)(void *context, unsigned timeout_ms);
    void (*reserved[4])(void); /**< Must be NULL. */
} fbs_clock_ops;

FBS_END_DECLS

#endif
