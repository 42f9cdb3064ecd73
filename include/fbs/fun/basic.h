/** @file
 * The basic function instructions, FUN 4~21.
 */
#ifndef FBS_FUN_BASIC_H
#define FBS_FUN_BASIC_H

#include <fbs/fun/ladder.h>

FBS_BEGIN_DECLS

/**
 * FUN 4 DIFU: call it in every scan. The bit @p d is 1 in the scan in which @p tgu rises.
 * @return No flag.
 */
FBS_API fbs_result fbs_fun4_difu(fbs_machine *plc, fbs_edge *state, bool tgu, fbs_operand d);

/**
 * FUN 5 DIFD: call it in every scan. The bit @p d is 1 in the scan in which @p tgd falls.
 * @return No flag.
 */
FBS_API fbs_result fbs_fun5_difd(fbs_machine *plc, fbs_edge *state, bool tgd, fbs_operand d);

/**
 * FUN 6 BSHF: shifts @p d one place, towards the top if @p left, and shifts @p inb in. With @p clr
 * it clears @p d instead.
 * @return @c bit: the bit shifted out.
 */
FBS_API fbs_result fbs_fun6_bshf(fbs_machine *plc, fbs_width width, bool inb, bool left, bool clr,
                                 fbs_operand d);

/**
 * FUN 7 UDCTR: call it in every scan. Each rise of @p pls counts @p cv up, if @p up, or down; it
 * wraps. @p clr holds it at 0.
 * @return @c done while @p cv equals @p pv.
 */
FBS_API fbs_result fbs_fun7_udctr(fbs_machine *plc, fbs_edge *state, fbs_width width, bool pls,
                                  bool up, bool clr, fbs_operand cv, fbs_operand pv);

/**
 * FUN 8 MOV: copies @p s to @p d.
 * @return No flag.
 */
FBS_API fbs_result fbs_fun8_mov(fbs_machine *plc, fbs_width width, fbs_operand s, fbs_operand d);

/**
 * FUN 9 MOV/: copies @p s to @p d with every bit inverted.
 * @return No flag.
 */
FBS_API fbs_result fbs_fun9_mov_not(fbs_machine *plc, fbs_width width, fbs_operand s,
                                    fbs_operand d);

/**
 * FUN 10 TOGG: call it in every scan. Each rise of @p tgu inverts the bit @p d.
 * @return No flag.
 */
FBS_API fbs_result fbs_fun10_togg(fbs_machine *plc, fbs_edge *state, bool tgu, fbs_operand d);

/**
 * FUN 11 (+): @p d = @p sa + @p sb. It does not wrap as C does: a signed sum that is too large is
 * stored less 32768 (2147483648 in a double word), and one that is too small that much more. An
 * unsigned sum wraps.
 * @return @c carry if the sum was too large, @c borrow if too small, @c zero if the true sum is 0.
 */
FBS_API fbs_result fbs_fun11_add(fbs_machine *plc, fbs_width width, fbs_operand sa, fbs_operand sb,
                                 fbs_operand d);

/**
 * FUN 12 (-): @p d = @p sa - @p sb, stored as by fbs_fun11_add().
 * @return @c carry, @c borrow and @c zero, as fbs_fun11_add().
 */
FBS_API fbs_result fbs_fun12_sub(fbs_machine *plc, fbs_width width, fbs_operand sa, fbs_operand sb,
                                 fbs_operand d);

/**
 * FUN 13 (*): the whole product of @p sa and @p sb goes to two elements from @p d, the low one
 * first.
 * @return @c zero and @c negative.
 */
FBS_API fbs_result fbs_fun13_mul(fbs_machine *plc, fbs_width width, fbs_operand sa, fbs_operand sb,
                                 fbs_operand d);

/**
 * FUN 14 (/): @p sa / @p sb, cut toward zero, goes to @p d and the remainder to the element after
 * it.
 * @return @c zero if the quotient is 0; @c error, with nothing written, if @p sb is 0.
 */
FBS_API fbs_result fbs_fun14_div(fbs_machine *plc, fbs_width width, fbs_operand sa, fbs_operand sb,
                                 fbs_operand d);

/**
 * FUN 15 (+1): adds 1 to @p d.
 * @return @c overflow if it wrapped from the greatest value to the least.
 */
FBS_API fbs_result fbs_fun15_inc(fbs_machine *plc, fbs_width width, fbs_operand d);

/**
 * FUN 16 (-1): takes 1 from @p d.
 * @return @c underflow if it wrapped from the least value to the greatest.
 */
FBS_API fbs_result fbs_fun16_dec(fbs_machine *plc, fbs_width width, fbs_operand d);

/**
 * FUN 17 CMP: compares @p sa with @p sb.
 * @return One of @c equal, @c greater and @c less.
 */
FBS_API fbs_result fbs_fun17_cmp(fbs_machine *plc, fbs_width width, fbs_operand sa, fbs_operand sb);

/**
 * FUN 18 AND: @p d = the bits that are set in both @p sa and @p sb.
 * @return @c zero.
 */
FBS_API fbs_result fbs_fun18_and(fbs_machine *plc, fbs_width width, fbs_operand sa, fbs_operand sb,
                                 fbs_operand d);

/**
 * FUN 19 OR: @p d = the bits that are set in @p sa or in @p sb.
 * @return @c zero.
 */
FBS_API fbs_result fbs_fun19_or(fbs_machine *plc, fbs_width width, fbs_operand sa, fbs_operand sb,
                                fbs_operand d);

/**
 * FUN 20 ->BCD: @p d = the decimal digits of @p s, one to a nibble.
 * @return @c error, with nothing written, if @p s is negative or has too many digits.
 */
FBS_API fbs_result fbs_fun20_to_bcd(fbs_machine *plc, fbs_width width, fbs_operand s,
                                    fbs_operand d);

/**
 * FUN 21 ->BIN: @p d = the number whose decimal digits are the nibbles of the register @p s.
 * @return @c error, with nothing written, if a nibble is above 9.
 */
FBS_API fbs_result fbs_fun21_to_bin(fbs_machine *plc, fbs_width width, fbs_operand s,
                                    fbs_operand d);

FBS_END_DECLS

#endif
