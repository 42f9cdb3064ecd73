/** @file
 * Pulse trains and pulse-width modulation: FUN 81, 82 and 139.
 *
 * Call each in every scan. While M1913 is 1 their generators stand still. If the host fails, the
 * status is ::FBS_ERR_HOST, memory is not written, and the next call tries again.
 */
#ifndef FBS_FUN_PULSE_H
#define FBS_FUN_PULSE_H

#include <fbs/result.h>

FBS_BEGIN_DECLS

/** The memory of FUN 81, 82 or 139. All zeros at each start. */
typedef struct fbs_pulse_state {
    FBS_OPAQUE(48) opaque; /**< The library's own. */
} fbs_pulse_state;

/**
 * FUN 81 PLSO: a rise of @p en samples @p up and starts a train of @p pc pulses, endless for 0, at
 * @p fr Hz. @p ho counts them. @p pau holds the train, and a fall of @p en ends it. @p fr is one
 * word in both widths.
 *
 * With @p md 0 the pulses go to @p uy for up and @p dy for down, or to the one that is not blank.
 * With @p md 1 they go to @p uy, and @p dy shows the direction.
 * @return @c active while pulses go out; @c done from the last of them until the next start;
 * @c error, which holds the train, while @p fr is outside 8~2000 or @p pc is negative.
 */
FBS_API fbs_result fbs_fun81_plso(fbs_machine *plc, fbs_pulse_state *state, fbs_width width,
                                  bool en, bool pau, bool up, fbs_operand md, fbs_operand fr,
                                  fbs_operand pc, fbs_operand uy, fbs_operand dy, fbs_operand ho);

/**
 * FUN 82 PWM: while @p en is true, the output @p ot is on for the first @p to ms of every @p tp.
 * @return @c error, with the output off, unless 0 <= @p to <= @p tp and @p tp is at least 1.
 */
FBS_API fbs_result fbs_fun82_pwm(fbs_machine *plc, fbs_pulse_state *state, bool en, fbs_operand to,
                                 fbs_operand tp, fbs_operand ot);

/**
 * FUN 139 HSPWM: while @p en is true, channel @p pw, 0~3, runs at 184320 / (@p pn + 1) Hz and is on
 * for @p duty hundredths of each period. With @p rs 1 it runs at a tenth of that, in thousandths.
 * @p op 1 inverts it. @p pn and @p duty, the manual's OR, are clamped to their ranges.
 * @return @c active while the channel runs.
 */
FBS_API fbs_result fbs_fun139_hspwm(fbs_machine *plc, fbs_pulse_state *state, bool en,
                                    fbs_operand pw, fbs_operand op, fbs_operand rs, fbs_operand pn,
                                    fbs_operand duty, fbs_operand wr);

FBS_END_DECLS

#endif
