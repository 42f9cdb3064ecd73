/** @file
 * What a PLC does before and after its program. fbs_scan() calls these; so does a custom runtime.
 */
#ifndef FBS_CYCLE_H
#define FBS_CYCLE_H

#include <fbs/machine.h>

FBS_BEGIN_DECLS

/** @return The host's clock in ms; without one, the time that the latest scan began at. */
FBS_API uint32_t fbs_now(const fbs_machine *plc);

/**
 * Begins a scan: reads the inputs, and updates the clock relays, the scan times and the calendar.
 * Instructions that measure time see it advance here and nowhere else.
 * @param plc    The machine.
 * @param now_ms The time, usually fbs_now(). It may wrap.
 * @return ::FBS_OK if the program should run, else what fbs_run_status() says. Call fbs_end_scan()
 * in either case.
 */
FBS_API fbs_status fbs_begin_scan(fbs_machine *plc, uint32_t now_ms);

/**
 * Ends a scan: checks the watchdog, acts on M1912~M1917, and writes the outputs.
 * @return What fbs_run_status() says afterwards.
 */
FBS_API fbs_status fbs_end_scan(fbs_machine *plc);

FBS_END_DECLS

#endif
