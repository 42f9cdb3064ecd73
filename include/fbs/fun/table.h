/** @file
 * The table instructions.
 */
#ifndef FBS_FUN_TABLE_H
#define FBS_FUN_TABLE_H

#include <fbs/result.h>

FBS_BEGIN_DECLS

FBS_END_DECLS

#endif
