/** @file
 * The convert instructions.
 */
#ifndef FBS_FUN_CONVERT_H
#define FBS_FUN_CONVERT_H

#include <fbs/result.h>

FBS_BEGIN_DECLS

FBS_END_DECLS

#endif
