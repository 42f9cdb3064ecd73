/** @file
 * The host's serial ports.
 */
#ifndef FBS_HOST_SERIAL_H
#define FBS_HOST_SERIAL_H

#include <fbs/status.h>

FBS_BEGIN_DECLS

/** Ports 1~4, for FUN 94, 150 and 151. */
typedef struct fbs_serial_ops {
    void (*reserved[4])(void); /**< Must be NULL. */
} fbs_serial_ops;

FBS_END_DECLS

#endif
