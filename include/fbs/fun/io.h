/** @file
 * The io instructions.
 */
#ifndef FBS_FUN_IO_H
#define FBS_FUN_IO_H

#include <fbs/result.h>

FBS_BEGIN_DECLS

FBS_END_DECLS

#endif
