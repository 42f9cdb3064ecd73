/** @file
 * PID control: FUN 30 and 86.
 */
#ifndef FBS_FUN_CONTROL_H
#define FBS_FUN_CONTROL_H

#include <fbs/result.h>

FBS_BEGIN_DECLS

/** The memory of FUN 30. All zeros at each start. */
typedef struct fbs_pid_state {
    FBS_OPAQUE(32) opaque; /**< The library's own. */
} fbs_pid_state;

/** The memory of FUN 86, for all its zones. All zeros at each start. */
typedef struct fbs_temperature_state {
    FBS_OPAQUE(544) opaque; /**< The library's own. */
} fbs_temperature_state;

/**
 * FUN 30 PID: call it in every scan. It scales the measurement and checks the alarm limits, and if
 * @p automatic, solves the loop once in every @p ts times 10 ms.
 * @param plc       The machine. D4005 / Pb is the gain. The raw full scale is 16380, or 16383 if
 *                  D4004 is not 0.
 * @param state     This loop's memory.
 * @param automatic A/M. While it is false the output is the caller's to write.
 * @param bumpless  BUM: automatic control takes over from the present output without a step.
 * @param direct    D/R: the output grows while the measurement is below the set point.
 * @param ts        1~3000.
 * @param sr        8 words. In engineering units: the measurement (written), the set point, the
 *                  high and low alarm limits, the top and bottom of the range. Raw: the
 *                  measurement, and what it reads at the bottom of the range.
 * @param output    The manual's OR: 0~16383.
 * @param pr        7 words: Pb in 0.1 %, Ki in 0.01 repeats a minute, Td in 0.01 minutes, the bias,
 *                  the upper and lower outputs at which the integral stops, and the method, 0 or 1.
 * @param wr        5 working registers. The first has the bits: 0 automatic, 1 just solved, 2 BUM,
 *                  4 ERR, 5 HA, 6 LA.
 * @return @c high and @c low at or past an alarm limit; or @c error, with only the first word of
 * @p wr written, if a setting is not valid.
 */
FBS_API fbs_result fbs_fun30_pid(fbs_machine *plc, fbs_pid_state *state, bool automatic,
                                 bool bumpless, bool direct, fbs_operand ts, fbs_operand sr,
                                 fbs_operand output, fbs_operand pr, fbs_operand wr);

/**
 * FUN 86 TPCTL: call it in every scan. It heats or cools @p zn zones, each with one element of the
 * blocks from @p yn and @p sv to @p output. Temperatures are in 0.1 degree.
 * @param plc    The machine. R4003 and R4004, or else fbs_config::temperatures, say where the
 *               readings are. R4005~R4008 hold the periods and warning limits, and R4012 and R4013
 *               a bit that enables each point.
 * @param state  The zones' memory.
 * @param en     When it falls, the outputs go off.
 * @param heat   H/C; false to cool.
 * @param md     0 or 1; both control alike.
 * @param yn     On/off outputs, each on for its @p output's share of the PWM period.
 * @param sn     The first zone's temperature point, 0~31.
 * @param zn     1~32.
 * @param sv     Set points.
 * @param os     Half-widths of the bands around them.
 * @param pr     Gains. A zone whose gain is 0 is given the factory tuning: 110, 17 and 50.
 * @param ir     Ki in 0.01 repeats a minute.
 * @param dr     Td in 0.01 minutes.
 * @param output The manual's OR: 0~16383.
 * @param wr     9 working registers. The first double word has a bit for each zone that is in its
 *               band, and the second for each that overheats or has a broken loop.
 * @return @c alarm while a zone is out of its band or has a warning; @c error if a zone has no
 * temperature to read. The outputs then go off, as when @p en falls.
 */
FBS_API fbs_result fbs_fun86_tpctl(fbs_machine *plc, fbs_temperature_state *state, bool en,
                                   bool heat, fbs_operand md, fbs_operand yn, fbs_operand sn,
                                   fbs_operand zn, fbs_operand sv, fbs_operand os, fbs_operand pr,
                                   fbs_operand ir, fbs_operand dr, fbs_operand output,
                                   fbs_operand wr);

FBS_END_DECLS

#endif
