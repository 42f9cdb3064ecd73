/** @file
 * Further arithmetic and logic, FUN 23~29 and 31~37.
 *
 * A constant length outside its range gives ::FBS_ERR_RANGE. One in a register gives `error`, or
 * ::FBS_ERR_RANGE where the instruction has no such flag. A block that passes the end of its area
 * gives ::FBS_ERR_OVERRUN, with `error` where there is one. In all these cases nothing is written.
 */
#ifndef FBS_FUN_MATH_H
#define FBS_FUN_MATH_H

#include <fbs/result.h>

FBS_BEGIN_DECLS

/**
 * FUN 23 DIV48: @p d = @p sa / @p sb, cut toward zero. Each is a 48-bit number in three registers,
 * the low word first. No remainder is stored.
 * @return @c zero; @c error, with nothing written, if @p sb is 0.
 */
FBS_API fbs_result fbs_fun23_div48(fbs_machine *plc, bool is_unsigned, fbs_operand sa,
                                   fbs_operand sb, fbs_operand d);

/**
 * FUN 24 SUM: @p d = the low bits of the sum of @p n elements, 1~511, from @p s on.
 * @return No flag.
 */
FBS_API fbs_result fbs_fun24_sum(fbs_machine *plc, fbs_width width, fbs_operand s, fbs_operand n,
                                 fbs_operand d);

/**
 * FUN 25 MEAN: @p d = the mean of @p n signed elements, 2~256, from @p s on, cut toward zero. The
 * sum cannot overflow.
 * @return @c error for a bad length.
 */
FBS_API fbs_result fbs_fun25_mean(fbs_machine *plc, fbs_width width, fbs_operand s, fbs_operand n,
                                  fbs_operand d);

/**
 * FUN 26 SQRT: @p d = the square root of @p s, with the fraction dropped. A negative constant is
 * refused.
 * @return @c error, with nothing written, if @p s is negative.
 */
FBS_API fbs_result fbs_fun26_sqrt(fbs_machine *plc, fbs_width width, fbs_operand s, fbs_operand d);

/**
 * FUN 27 NEG: changes the sign of @p d. The least value stays as it is.
 * @return No flag.
 */
FBS_API fbs_result fbs_fun27_neg(fbs_machine *plc, fbs_width width, fbs_operand d);

/**
 * FUN 28 ABS: makes @p d positive. The least value stays as it is.
 * @return No flag.
 */
FBS_API fbs_result fbs_fun28_abs(fbs_machine *plc, fbs_width width, fbs_operand d);

/**
 * FUN 29 EXT: turns the word at @p d into a double word of the same signed value.
 * @return No flag.
 */
FBS_API fbs_result fbs_fun29_ext(fbs_machine *plc, fbs_operand d);

/**
 * FUN 31 CRC16: the Modbus RTU check value of the low bytes of @p n registers, 1~256, from @p s on.
 * Its two bytes go to two registers from @p d, in the order in which they are sent. @p md is the
 * constant 0.
 * @return @c zero if the value is 0, as it is over a sound frame with its check bytes; @c error for
 * a bad length or the reserved @p md 1.
 */
FBS_API fbs_result fbs_fun31_crc16(fbs_machine *plc, fbs_operand md, fbs_operand s, fbs_operand n,
                                   fbs_operand d);

/**
 * FUN 32 ADCNV: rescales @p n raw readings, 1~64, from @p s on into @p d: 4 mA and less give 0, and
 * 20 mA gives 4095, or 16383 if @p fourteen_bits. The constant @p pl is 0 for a unipolar module and
 * 1 for a bipolar one.
 * @return No flag.
 */
FBS_API fbs_result fbs_fun32_adcnv(fbs_machine *plc, bool fourteen_bits, fbs_operand pl,
                                   fbs_operand s, fbs_operand n, fbs_operand d);

/**
 * FUN 33 LCNV: converts @p l values, 1~64, from @p s on into @p d, along a straight line. With the
 * constant @p md at 0, the four words at @p ts are a low and a high measured value, then the two
 * standard values that they stand for. At 2, three words A, B and C give x * A / B + C, rounded,
 * where only C is signed. At 1 and 3, each value has four or three such words of its own. A result
 * whose line would divide by 0 is left as it was.
 * @return No flag.
 */
FBS_API fbs_result fbs_fun33_lcnv(fbs_machine *plc, fbs_operand md, fbs_operand s, fbs_operand ts,
                                  fbs_operand d, fbs_operand l);

/**
 * FUN 34 MLC: converts @p sl values, 1~64, from @p rs on into @p d, along the curve through the
 * @p tl points, 2~255, of the tables @p tx and @p ty. It looks a value up in @p tx, or in @p ty if
 * @p y_to_x; that table must be in order. Beyond its ends the end segments are extended; enter an
 * end point twice to clamp there instead.
 * @return @c overflow if any value lay outside the table.
 */
FBS_API fbs_result fbs_fun34_mlc(fbs_machine *plc, bool y_to_x, fbs_operand rs, fbs_operand sl,
                                 fbs_operand tx, fbs_operand ty, fbs_operand tl, fbs_operand d);

/**
 * FUN 35 XOR: @p d = the bits in which @p sa and @p sb differ.
 * @return @c zero.
 */
FBS_API fbs_result fbs_fun35_xor(fbs_machine *plc, fbs_width width, fbs_operand sa, fbs_operand sb,
                                 fbs_operand d);

/**
 * FUN 36 XNR: @p d = the bits in which @p sa and @p sb agree.
 * @return @c zero.
 */
FBS_API fbs_result fbs_fun36_xnr(fbs_machine *plc, fbs_width width, fbs_operand sa, fbs_operand sb,
                                 fbs_operand d);

/**
 * FUN 37 ZNCMP: compares the signed register @p s with the zone from @p sl up to @p su, ends
 * included.
 * @return One of @c inside, @c greater and @c less; or @c error if @p su is below @p sl.
 */
FBS_API fbs_result fbs_fun37_zncmp(fbs_machine *plc, fbs_width width, fbs_operand s, fbs_operand su,
                                   fbs_operand sl);

FBS_END_DECLS

#endif
