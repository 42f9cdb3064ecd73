/** @file
 * Running a loaded program.
 */
#ifndef FBS_SCAN_H
#define FBS_SCAN_H

#include <fbs/program.h>

FBS_BEGIN_DECLS

/**
 * Runs one scan and returns: reads the inputs, runs the interrupt routines that are due and the
 * main program, and writes the outputs. Keep calling it while the PLC is stopped: it then still
 * reads the inputs and holds the outputs off.
 *
 * An instruction that is refused goes to fbs_host::on_fault and fbs_machine::fault, and the scan
 * goes on. A flow error, the watchdog or failing I/O is reported likewise, and stops the PLC.
 * @param plc     The machine that @p program was loaded for.
 * @param program A loaded program; one that is all zeros is empty.
 * @return ::FBS_OK if the PLC is still running, else what fbs_run_status() says.
 */
FBS_API fbs_status fbs_scan(fbs_machine *plc, fbs_program *program);

/**
 * Between scans, runs the routines that fbs_raise() has asked for, in order of priority. Without
 * it they wait for the next scan. Call it from the scan's thread, never from a handler.
 * @return As fbs_scan().
 */
FBS_API fbs_status fbs_serve_interrupts(fbs_machine *plc, fbs_program *program);

/** What fbs_probe() tells, as bits. */
enum {
    FBS_PROBE_REACHED =
        1, /**< The instruction was reached, outside any zone or step that is off. */
    FBS_PROBE_POWERED = 2, /**< The rung value after it was 1. */
    FBS_PROBE_CLOSED = 4   /**< It is a contact or a comparison, and was closed. */
};

/**
 * @param program     A program loaded with fbs_load_options::monitored.
 * @param instruction The number of an ::FBS_ITEM_INSTRUCTION among them, from 0.
 * @return The power flow at that instruction in the latest scan; 0 if it is not known.
 */
FBS_API unsigned fbs_probe(const fbs_program *program, size_t instruction);

FBS_END_DECLS

#endif
