/** @file
 * The comms instructions.
 */
#ifndef FBS_FUN_COMMS_H
#define FBS_FUN_COMMS_H

#include <fbs/result.h>

FBS_BEGIN_DECLS

FBS_END_DECLS

#endif
