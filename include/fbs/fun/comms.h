/** @file
 * The instructions that drive a serial port: FUN 94, 150 and 151.
 *
 * They start when EN rises and then go on by themselves, so call them in every scan, after
 * fbs_begin_scan(). They use fbs_host::serial; without it the line is silent. While one holds a
 * port, the port's ready relay (M1960, M1962, M1936, M1938) is 0 and the others wait.
 */
#ifndef FBS_FUN_COMMS_H
#define FBS_FUN_COMMS_H

#include <fbs/result.h>

FBS_BEGIN_DECLS

/** The memory of one FUN 94. All zeros at each start. */
typedef struct fbs_printer_state {
    FBS_OPAQUE(176) opaque; /**< The library's own. */
} fbs_printer_state;

/** The memory of one FUN 150 or 151, with its frame buffer. All zeros at each start. */
typedef struct fbs_master_state {
    FBS_OPAQUE(640) opaque; /**< The library's own. */
} fbs_master_state;

/**
 * FUN 94 ASCWR: sends the ASCII file that starts at @p s to port 1. @p md is 0. @p pt is 8 working
 * registers, which libfbs leaves alone. @p pau holds the file up, and @p abt abandons it.
 * @return `active` while it sends; then `done` until a later call has @p en, or for a fault in the
 * file `error` until the next start. ::FBS_ERR_HOST, with `error`, if a callback fails.
 */
FBS_API fbs_result fbs_fun94_ascwr(fbs_machine *plc, fbs_printer_state *state, bool en, bool pau,
                                   bool abt, fbs_operand md, fbs_operand s, fbs_operand pt);

/**
 * FUN 150 M-BUS: runs the next packet of table @p sr as the Modbus master of port @p pt, in RTU or
 * @p ascii framing. A read stores where its packet says. @p wr is 8 working registers; the first
 * receives the result code and the packet's number. @p abt ends the transaction and rewinds.
 * @return `active` during the transaction; then `done`, and `error` too unless its result is 0,
 * until the next start. ::FBS_ERR_HOST if a callback fails, which is result 0BH.
 */
FBS_API fbs_result fbs_fun150_mbus(fbs_machine *plc, fbs_master_state *state, bool en, bool ascii,
                                   bool abt, fbs_operand pt, fbs_operand sr, fbs_operand wr);

/**
 * FUN 151 CLINK: drives port @p pt from table @p sr, in mode @p md:
 *
 * - 0: as fbs_fun150_mbus(), in the FATEK protocol.
 * - 1: sends a message and perhaps receives one: its length to WR+8, its bytes from WR+9 on.
 * - 2: receives messages likewise, and perhaps answers each, until @p pau or @p abt.
 * - 3: passes shared registers to fbs_serial_ops::share, until @p pau or @p abt.
 *
 * In modes 0 and 1, @p pau lets the transaction finish and keeps another from starting.
 * @return As fbs_fun150_mbus(). In mode 2 `done` and `error` last one scan; mode 3 has no `done`.
 */
FBS_API fbs_result fbs_fun151_clink(fbs_machine *plc, fbs_master_state *state, bool en, bool pau,
                                    bool abt, fbs_operand pt, fbs_operand md, fbs_operand sr,
                                    fbs_operand wr);

FBS_END_DECLS

#endif
