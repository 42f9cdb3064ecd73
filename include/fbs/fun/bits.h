/** @file
 * The bits instructions.
 */
#ifndef FBS_FUN_BITS_H
#define FBS_FUN_BITS_H

#include <fbs/result.h>

FBS_BEGIN_DECLS

FBS_END_DECLS

#endif
