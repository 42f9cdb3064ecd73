/** @file
 * The host's memory pack.
 */
#ifndef FBS_HOST_PACK_H
#define FBS_HOST_PACK_H

#include <fbs/status.h>

FBS_BEGIN_DECLS

/** The memory pack, for FUN 161 and 162. */
typedef struct fbs_pack_ops {
    void (*reserved[4])(void); /**< Must be NULL. */
} fbs_pack_ops;

FBS_END_DECLS

#endif
