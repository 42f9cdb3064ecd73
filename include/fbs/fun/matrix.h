/** @file
 * The matrix instructions.
 */
#ifndef FBS_FUN_MATRIX_H
#define FBS_FUN_MATRIX_H

#include <fbs/result.h>

FBS_BEGIN_DECLS

FBS_END_DECLS

#endif
