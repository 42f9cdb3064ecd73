/** @file
 * The pack instructions.
 */
#ifndef FBS_FUN_PACK_H
#define FBS_FUN_PACK_H

#include <fbs/result.h>

FBS_BEGIN_DECLS

FBS_END_DECLS

#endif
