/** @file
 * Positioning programs as text.
 */
#ifndef FBS_POSITIONING_H
#define FBS_POSITIONING_H

#include <fbs/operand.h>

FBS_BEGIN_DECLS

/** A positioning program in registers is its mark, its number of steps, and then the steps. */
enum {
    FBS_HSPSO_MARK = 0xA55A - 0x10000, /**< The mark for FUN 140: A55AH, as an int16_t. */
    FBS_MHSPO_MARK = 0xA55C - 0x10000, /**< The mark for FUN 147: A55CH, as an int16_t. */
    FBS_HSPSO_STEP_SIZE = 9,           /**< The registers of a step of FUN 140. */
    FBS_MHSPO_STEP_SIZE = 15,          /**< The registers of a step of FUN 147. */
    FBS_MAX_POSITIONING_STEPS = 250    /**< The most steps in a program. */
};

/**
 * Turns one step of a positioning program, such as `SPD 9000, DRV ADR,-,25000,Ps, MEND`, into its
 * registers. A step with DRV, DRVC or DRVZ is for FUN 140; one with LIN or LINE is for FUN 147.
 * Letters may be in either case, and commas or spaces part the commands.
 * @param text      The step, in ASCII, ended by NUL.
 * @param registers Receives the step's registers; have room for ::FBS_MHSPO_STEP_SIZE. A failure
 *                  leaves them alone.
 * @param count     Receives how many: ::FBS_HSPSO_STEP_SIZE or ::FBS_MHSPO_STEP_SIZE.
 * @param offset    On failure receives the offset in @p text of what is wrong. May be NULL.
 * @param message   On failure receives what is wrong, as a string constant. May be NULL.
 * @return ::FBS_OK or ::FBS_ERR_SYNTAX.
 */
FBS_API fbs_status fbs_parse_step(const char *text, int16_t *registers, size_t *count,
                                  size_t *offset, const char **message);

FBS_END_DECLS

#endif
