/** @file
 * High-speed counters and timers, and enabling interrupts.
 */
#ifndef FBS_FUN_COUNTER_H
#define FBS_FUN_COUNTER_H

#include <fbs/result.h>

FBS_BEGIN_DECLS

/**
 * Advances the 0.1 ms timers, after fbs_begin_scan(). fbs_scan() calls it when needed.
 * @param plc The machine.
 * @param due Receives how often each routine is to run: HST0I~HST3I in [0]~[3], HSTAI in [4].
 */
FBS_API void fbs_counters_begin_scan(fbs_machine *plc, uint32_t due[5]);

/** Passes the counters' relays on, before fbs_end_scan(). fbs_scan() calls it when needed. */
FBS_API void fbs_counters_end_scan(fbs_machine *plc);

FBS_END_DECLS

#endif
