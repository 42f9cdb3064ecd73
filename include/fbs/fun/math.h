/** @file
 * The math instructions.
 */
#ifndef FBS_FUN_MATH_H
#define FBS_FUN_MATH_H

#include <fbs/result.h>

FBS_BEGIN_DECLS

FBS_END_DECLS

#endif
