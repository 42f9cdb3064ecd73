/** @file
 * The host's pulse and PWM outputs.
 */
#ifndef FBS_HOST_PULSE_H
#define FBS_HOST_PULSE_H

#include <fbs/status.h>

FBS_BEGIN_DECLS

/** Pulse generators, for FUN 81, 82 and 139. */
typedef struct fbs_pulse_ops {
    /** Stops every generator at once: the PLC has stopped, or is starting afresh. */
    void (*stop_all)(void *context);
    void (*reserved[4])(void); /**< Must be NULL. */
} fbs_pulse_ops;

FBS_END_DECLS

#endif
