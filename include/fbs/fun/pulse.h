/** @file
 * The pulse instructions.
 */
#ifndef FBS_FUN_PULSE_H
#define FBS_FUN_PULSE_H

#include <fbs/result.h>

FBS_BEGIN_DECLS

FBS_END_DECLS

#endif
