/** @file
 * The timing instructions.
 */
#ifndef FBS_FUN_TIMING_H
#define FBS_FUN_TIMING_H

#include <fbs/result.h>

FBS_BEGIN_DECLS

FBS_END_DECLS

#endif
