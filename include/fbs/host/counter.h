/** @file
 * The host's high-speed counters and timers.
 */
#ifndef FBS_HOST_COUNTER_H
#define FBS_HOST_COUNTER_H

#include <fbs/status.h>

FBS_BEGIN_DECLS

/** Counting hardware, for FUN 83, 92, 93 and 148. */
typedef struct fbs_counter_ops {
    void (*reserved[4])(void); /**< Must be NULL. */
} fbs_counter_ops;

FBS_END_DECLS

#endif
