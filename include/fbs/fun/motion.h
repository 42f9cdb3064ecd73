/** @file
 * Positioning: FUN 140~143, 147 and 148.
 *
 * A move goes on between executions, so a custom runtime must call fbs_axes_begin_scan() and
 * fbs_axes_end_scan() in every scan. While the PLC is not running, FUN 140, 147 and 148 do nothing
 * and return fbs_run_status(). If a callback fails they stop the PLC and return ::FBS_ERR_HOST,
 * with the registers showing what was done until then.
 */
#ifndef FBS_FUN_MOTION_H
#define FBS_FUN_MOTION_H

#include <fbs/result.h>

FBS_BEGIN_DECLS

/** The memory of one FUN 140 or FUN 147. All zeros at each start. */
typedef struct fbs_positioning_state {
    FBS_OPAQUE(16) opaque; /**< The library's own. */
} fbs_positioning_state;

/** The memory of one FUN 148. All zeros at each start. */
typedef struct fbs_handwheel_state {
    FBS_OPAQUE(32) opaque; /**< The library's own. */
} fbs_handwheel_state;

/**
 * Advances the axes, after fbs_begin_scan(). If the PLC has stopped, it takes the axes' final
 * positions instead. fbs_scan() calls it when needed.
 */
FBS_API void fbs_axes_begin_scan(fbs_machine *plc);

/**
 * Starts the axes that M2000 held back, before fbs_end_scan(). If the PLC has stopped, it takes the
 * axes' final positions instead. fbs_scan() calls it when needed.
 */
FBS_API void fbs_axes_end_scan(fbs_machine *plc);

/**
 * FUN 140 HSPSO: runs a positioning program on one axis. Call it in every scan.
 * @param plc   The machine.
 * @param state This occurrence's memory.
 * @param en    Takes the axis when it is free, and runs from the step after WR+0. False stops.
 * @param pau   Suspends the move.
 * @param abt   Stops at once; the program starts again, at step 1, when @p en next rises.
 * @param ps    The axis: a constant, 0~3.
 * @param sr    The program; see fbs/positioning.h.
 * @param wr    7 work registers: the step, the flags, and five that are reserved.
 * @return @c active while pulses go out, @c done when a step's move has ended, and @c error, with
 * the code in R4060~R4063.
 */
FBS_API fbs_result fbs_fun140_hspso(fbs_machine *plc, fbs_positioning_state *state, bool en,
                                    bool pau, bool abt, fbs_operand ps, fbs_operand sr,
                                    fbs_operand wr);

/**
 * FUN 141 MPARA: gives axis @p ps, a constant 0~3, a copy of the 24 parameter registers at @p sr.
 * In a program it runs whatever its EN is. A move in progress keeps the old parameters.
 * @return @c error if a parameter is out of range. The code is then in R4060~R4063, and the axis
 * keeps the parameters that it had.
 */
FBS_API fbs_result fbs_fun141_mpara(fbs_machine *plc, fbs_operand ps, fbs_operand sr);

/**
 * FUN 142 PSOFF: ends the move of axis @p ps, a constant 0~3, at once, and of any that are
 * interpolated with it. The instruction that holds the axis goes on to the step's condition.
 */
FBS_API fbs_result fbs_fun142_psoff(fbs_machine *plc, fbs_operand ps);

/**
 * FUN 143 PSCNV: stores the position of axis @p ps, a constant 0~3, in the double word @p d, in
 * the unit of a stroke and rounded towards 0.
 */
FBS_API fbs_result fbs_fun143_pscnv(fbs_machine *plc, fbs_operand ps, fbs_operand d);

/**
 * FUN 147 MHSPO: as fbs_fun140_hspso(), for a program that moves up to four axes in straight
 * lines. @p gp is the group, a constant 0 or 1, whose error code is in D4060 or D4061. @p wr is 9
 * registers.
 */
FBS_API fbs_result fbs_fun147_mhspo(fbs_machine *plc, fbs_positioning_state *state, bool en,
                                    bool pau, bool abt, fbs_operand gp, fbs_operand sr,
                                    fbs_operand wr);

/**
 * FUN 148 MPG: moves an axis by Fa / Fb pulses for each count of a handwheel since the last call.
 * With an operand's value out of range, or Fb = 0, the counts are lost.
 * @param plc   The machine.
 * @param state This occurrence's memory.
 * @param en    The first call with it only notes the count. False stops the axis.
 * @param sc    The high-speed counter, 0~7.
 * @param ps    The axis, 0~3.
 * @param fo    The frequency in Hz: a double word.
 * @param mr    Fa, and Fb in the next register.
 * @param wr    4 work registers, which are reserved.
 * @return @c active while pulses go out.
 */
FBS_API fbs_result fbs_fun148_mpg(fbs_machine *plc, fbs_handwheel_state *state, bool en,
                                  fbs_operand sc, fbs_operand ps, fbs_operand fo, fbs_operand mr,
                                  fbs_operand wr);

FBS_END_DECLS

#endif
