/** @file
 * The host's positioning axes.
 */
#ifndef FBS_HOST_AXIS_H
#define FBS_HOST_AXIS_H

#include <fbs/status.h>

FBS_BEGIN_DECLS

/** The limits of the axes. */
enum {
    FBS_AXIS_COUNT = 4,      /**< Ps0~Ps3. */
    FBS_AXIS_MAX_HZ = 921600 /**< The highest frequency of an axis. */
};

/**
 * The pulse generators of Ps0~Ps3, for FUN 140, 142, 147 and 148. Each is a count of pulses to
 * send and a frequency to send them at. The library does the rest: it tops the count up and sets
 * the frequency once a scan, and never gives out more than the move. The waveform (U/D, P/R, A/B)
 * and the terminals are the host's business.
 *
 * emit(), stop() and sent() go together. Unless all three are there, none is called, and the
 * library simulates the axes from the clock. If one fails, the PLC stops with ::FBS_ERR_HOST.
 */
typedef struct fbs_axis_ops {
    /**
     * Adds @p pulses to those that @p axis has yet to send, and sends them all at @p hz, which is
     * 1 to ::FBS_AXIS_MAX_HZ. Negative pulses go in reverse; the sign changes only when none are
     * waiting. With 0 pulses only the frequency changes. A new frequency must not restart the
     * period in progress.
     */
    fbs_status (*emit)(void *context, unsigned axis, int32_t pulses, uint32_t hz);
    /** Drops the pulses that @p axis has yet to send. What sent() says next is final. */
    fbs_status (*stop)(void *context, unsigned axis);
    /** Counts the pulses that @p axis has sent in either direction, from any start. It wraps. */
    fbs_status (*sent)(void *context, unsigned axis, uint32_t *count);
    /** Stops every axis at once: the PLC has stopped, or is starting afresh. */
    void (*stop_all)(void *context);
    /**
     * Counts the rising edges of X<i>input</i>, 0~15, from any start; it wraps. Homing uses it
     * for PG0. Without it PG0 is read from the input image, and each pulse must outlast a scan.
     */
    uint32_t (*count_edges)(void *context, unsigned input);
    void (*reserved[4])(void); /**< Must be NULL. */
} fbs_axis_ops;

FBS_END_DECLS

#endif
