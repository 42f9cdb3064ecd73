/** @file
 * The host's high-speed counters and timers.
 */
#ifndef FBS_HOST_COUNTER_H
#define FBS_HOST_COUNTER_H

#include <fbs/status.h>

FBS_BEGIN_DECLS

/** The number of the 0.1 ms timer HSTA, after HSC0~HSC3 or HST0~HST3, which are 0~3. */
#define FBS_HSTA 4U

/** What controls a high-speed counter, as bits. */
typedef enum fbs_counter_control {
    FBS_COUNTER_MASK = 1,  /**< It stops and keeps its value. */
    FBS_COUNTER_CLEAR = 2, /**< It is held at 0. */
    FBS_COUNTER_DOWN = 4,  /**< Its direction relay is 1: in the P/R modes it counts down. */
    /** For fbs_feed_counter(): the counts carry their own direction, so ignore that relay. */
    FBS_COUNTER_SIGNED = 8
} fbs_counter_control;

/**
 * Counting hardware, for FUN 83, 92, 93, 145, 146 and 148. A @p counter is 0~3 or #FBS_HSTA.
 *
 * Where a callback is NULL or returns ::FBS_ERR_UNSUPPORTED, libfbs stands in for that counter or
 * input: it runs the timers from the clock, and takes counts from fbs_feed_counter(). A host that
 * has the hardware calls fbs_raise() when the value meets the preset.
 */
typedef struct fbs_counter_ops {
    /** Reads a counter's current value. */
    fbs_status (*read)(void *context, unsigned counter, int32_t *value);
    /** Sets a counter's preset if @p preset, else its current value: in FUN 93, and at a start. */
    fbs_status (*write)(void *context, unsigned counter, bool preset, int32_t value);
    /** After the first scan, and any that changed them: a counter's ::fbs_counter_control bits. */
    void (*control)(void *context, unsigned counter, unsigned controls);
    /** FUN 145 and 146, and a start: an ::fbs_interrupt is now @p blocked or not. */
    void (*block)(void *context, unsigned source, bool blocked);
    /** FUN 83: how many pulses input X0~X7 has had since any moment. The total wraps. */
    fbs_status (*count_pulses)(void *context, unsigned input, uint32_t *total);
    void (*reserved[4])(void); /**< Must be NULL. */
} fbs_counter_ops;

FBS_END_DECLS

#endif
