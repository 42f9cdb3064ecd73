/** @file
 * link.
 */
#ifndef FBS_LINK_H
#define FBS_LINK_H

#include <fbs/machine.h>

FBS_BEGIN_DECLS

FBS_END_DECLS

#endif
