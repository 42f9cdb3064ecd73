/** @file
 * Positioning programs as text.
 */
#ifndef FBS_POSITIONING_H
#define FBS_POSITIONING_H

#include <fbs/operand.h>

FBS_BEGIN_DECLS

/**
 * Turns one step of a positioning program, such as `SPD 9000, DRV ADR,-,25000,Ps, MEND`, into its
 * registers: 9 for FUN 140, or 15 for FUN 147.
 * @param text      The step, in ASCII, ended by NUL.
 * @param registers Receives up to 15 registers.
 * @param count     Receives how many: 9 or 15.
 * @param column    On failure receives the offset in @p text of what is wrong.
 * @param message   On failure receives what is wrong, as a string constant.
 * @return ::FBS_OK or ::FBS_ERR_SYNTAX.
 */
FBS_API fbs_status fbs_parse_step(const char *text, int16_t *registers, size_t *count,
                                  size_t *column, const char **message);

FBS_END_DECLS

#endif
