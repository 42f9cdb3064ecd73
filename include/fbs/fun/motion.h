/** @file
 * Positioning.
 */
#ifndef FBS_FUN_MOTION_H
#define FBS_FUN_MOTION_H

#include <fbs/result.h>

FBS_BEGIN_DECLS

/** Advances the axes, after fbs_begin_scan(). fbs_scan() calls it when needed. */
FBS_API void fbs_axes_begin_scan(fbs_machine *plc);

/** Starts the axes that M2000 held back, before fbs_end_scan(). fbs_scan() calls it when needed. */
FBS_API void fbs_axes_end_scan(fbs_machine *plc);

FBS_END_DECLS

#endif
