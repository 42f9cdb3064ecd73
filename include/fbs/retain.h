/** @file
 * retain.
 */
#ifndef FBS_RETAIN_H
#define FBS_RETAIN_H

#include <fbs/machine.h>

FBS_BEGIN_DECLS

FBS_END_DECLS

#endif
