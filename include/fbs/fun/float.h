/** @file
 * The float instructions.
 */
#ifndef FBS_FUN_FLOAT_H
#define FBS_FUN_FLOAT_H

#include <fbs/result.h>

FBS_BEGIN_DECLS

FBS_END_DECLS

#endif
