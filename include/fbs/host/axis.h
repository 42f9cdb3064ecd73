/** @file
 * The host's positioning axes.
 */
#ifndef FBS_HOST_AXIS_H
#define FBS_HOST_AXIS_H

#include <fbs/status.h>

FBS_BEGIN_DECLS

/** The axes Ps0~Ps3, for FUN 140, 142, 147 and 148. */
typedef struct fbs_axis_ops {
    /** Stops every axis at once: the PLC has stopped, or is starting afresh. */
    void (*stop_all)(void *context);
    void (*reserved[4])(void); /**< Must be NULL. */
} fbs_axis_ops;

FBS_END_DECLS

#endif
