/** @file
 * listing.
 */
#ifndef FBS_LISTING_H
#define FBS_LISTING_H

#include <fbs/machine.h>

FBS_BEGIN_DECLS

FBS_END_DECLS

#endif
