/** @file
 * The floating-point instructions, FUN 200~220.
 *
 * A float is an IEEE 754 single in two words of R0~R3839, R5000~R8071 or D0~D4095. A float
 * constant is fbs_kf(), or fbs_k(), which means that whole number. Results are rounded to the
 * nearest.
 *
 * Where an instruction has `error`, it is also set, with nothing written, if a source or the result
 * is not finite, or if an index takes an operand out of bounds. On the older FB series all of them
 * give ::FBS_ERR_UNSUPPORTED. Only FUN 208 and 214~220 need libm.
 */
#ifndef FBS_FUN_FLOAT_H
#define FBS_FUN_FLOAT_H

#include <fbs/result.h>

FBS_BEGIN_DECLS

/**
 * FUN 200 I->F: @p d = the signed integer @p s, of the given width, as a float.
 * @return No flag.
 */
FBS_API fbs_result fbs_fun200_i_to_f(fbs_machine *plc, fbs_width width, fbs_operand s,
                                     fbs_operand d);

/**
 * FUN 201 F->I: @p d = the float register @p s, cut toward zero to a signed integer of the given
 * width.
 * @return @c error if it does not fit.
 */
FBS_API fbs_result fbs_fun201_f_to_i(fbs_machine *plc, fbs_width width, fbs_operand s,
                                     fbs_operand d);

/**
 * FUN 202 FADD: @p d = @p sa + @p sb.
 * @return @c error.
 */
FBS_API fbs_result fbs_fun202_fadd(fbs_machine *plc, fbs_operand sa, fbs_operand sb, fbs_operand d);

/**
 * FUN 203 FSUB: @p d = @p sa - @p sb.
 * @return @c error.
 */
FBS_API fbs_result fbs_fun203_fsub(fbs_machine *plc, fbs_operand sa, fbs_operand sb, fbs_operand d);

/**
 * FUN 204 FMUL: @p d = @p sa * @p sb.
 * @return @c error.
 */
FBS_API fbs_result fbs_fun204_fmul(fbs_machine *plc, fbs_operand sa, fbs_operand sb, fbs_operand d);

/**
 * FUN 205 FDIV: @p d = @p sa / @p sb.
 * @return @c error if @p sb is 0.
 */
FBS_API fbs_result fbs_fun205_fdiv(fbs_machine *plc, fbs_operand sa, fbs_operand sb, fbs_operand d);

/**
 * FUN 206 FCMP: compares @p sa with @p sb, with no tolerance.
 * @return One of @c equal, @c greater and @c less; none if either is a NaN.
 */
FBS_API fbs_result fbs_fun206_fcmp(fbs_machine *plc, fbs_operand sa, fbs_operand sb);

/**
 * FUN 207 FZCP: compares @p s with the zone from @p sl up to @p su, ends included.
 * @return One of @c inside, @c greater and @c less; or @c error if @p su is below @p sl.
 */
FBS_API fbs_result fbs_fun207_fzcp(fbs_machine *plc, fbs_operand s, fbs_operand su, fbs_operand sl);

/**
 * FUN 208 FSQR: @p d = the square root of @p s.
 * @return @c error if @p s is negative.
 */
FBS_API fbs_result fbs_fun208_fsqr(fbs_machine *plc, fbs_operand s, fbs_operand d);

/**
 * FUN 209 FSIN: @p d = the sine of @p s, an integer word in hundredths of a degree.
 * @return @c error if @p s is outside -18000~18000.
 */
FBS_API fbs_result fbs_fun209_fsin(fbs_machine *plc, fbs_operand s, fbs_operand d);

/**
 * FUN 210 FCOS: @p d = the cosine of @p s, an integer word in hundredths of a degree.
 * @return @c error if @p s is outside -18000~18000.
 */
FBS_API fbs_result fbs_fun210_fcos(fbs_machine *plc, fbs_operand s, fbs_operand d);

/**
 * FUN 211 FTAN: @p d = the tangent of @p s, an integer word in hundredths of a degree.
 * @return @c error if @p s is outside -18000~18000, or is 9000 or -9000.
 */
FBS_API fbs_result fbs_fun211_ftan(fbs_machine *plc, fbs_operand s, fbs_operand d);

/**
 * FUN 212 FNEG: inverts the sign bit of @p d.
 * @return No flag.
 */
FBS_API fbs_result fbs_fun212_fneg(fbs_machine *plc, fbs_operand d);

/**
 * FUN 213 FABS: clears the sign bit of @p d.
 * @return No flag.
 */
FBS_API fbs_result fbs_fun213_fabs(fbs_machine *plc, fbs_operand d);

/**
 * FUN 214 FLN: @p d = the natural logarithm of @p s.
 * @return @c error unless @p s is above 0.
 */
FBS_API fbs_result fbs_fun214_fln(fbs_machine *plc, fbs_operand s, fbs_operand d);

/**
 * FUN 215 FEXP: @p d = e to the power @p s. A result too small for a single is 0.
 * @return @c error if the result is too large.
 */
FBS_API fbs_result fbs_fun215_fexp(fbs_machine *plc, fbs_operand s, fbs_operand d);

/**
 * FUN 216 FLOG: @p d = the common logarithm of @p s.
 * @return @c error unless @p s is above 0.
 */
FBS_API fbs_result fbs_fun216_flog(fbs_machine *plc, fbs_operand s, fbs_operand d);

/**
 * FUN 217 FPOW: @p d = @p sx to the power @p sy; the exponent comes first. 0 to the power 0 is 1.
 * @return @c error for a negative base with a fractional exponent, or a zero base with a negative
 * one.
 */
FBS_API fbs_result fbs_fun217_fpow(fbs_machine *plc, fbs_operand sy, fbs_operand sx, fbs_operand d);

/**
 * FUN 218 FASIN: @p d = the arc sine of @p s, in radians.
 * @return @c error if @p s is outside -1~1.
 */
FBS_API fbs_result fbs_fun218_fasin(fbs_machine *plc, fbs_operand s, fbs_operand d);

/**
 * FUN 219 FACOS: @p d = the arc cosine of @p s, in radians.
 * @return @c error if @p s is outside -1~1.
 */
FBS_API fbs_result fbs_fun219_facos(fbs_machine *plc, fbs_operand s, fbs_operand d);

/**
 * FUN 220 FATAN: @p d = the arc tangent of @p s, in radians.
 * @return @c error.
 */
FBS_API fbs_result fbs_fun220_fatan(fbs_machine *plc, fbs_operand s, fbs_operand d);

FBS_END_DECLS

#endif
