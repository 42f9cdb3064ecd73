/** @file
 * The control instructions.
 */
#ifndef FBS_FUN_CONTROL_H
#define FBS_FUN_CONTROL_H

#include <fbs/result.h>

FBS_BEGIN_DECLS

FBS_END_DECLS

#endif
