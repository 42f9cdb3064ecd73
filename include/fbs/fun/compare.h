/** @file
 * The comparison contacts, FUN 170~175.
 */
#ifndef FBS_FUN_COMPARE_H
#define FBS_FUN_COMPARE_H

#include <fbs/result.h>

FBS_BEGIN_DECLS

/**
 * FUN 170 =: a contact that compares two signed values.
 * @return @c conducts if @p sa equals @p sb.
 */
FBS_API fbs_result fbs_fun170_equal(fbs_machine *plc, fbs_width width, fbs_operand sa,
                                    fbs_operand sb);

/**
 * FUN 171 >: a contact that compares two signed values.
 * @return @c conducts if @p sa is greater than @p sb.
 */
FBS_API fbs_result fbs_fun171_greater(fbs_machine *plc, fbs_width width, fbs_operand sa,
                                      fbs_operand sb);

/**
 * FUN 172 <: a contact that compares two signed values.
 * @return @c conducts if @p sa is less than @p sb.
 */
FBS_API fbs_result fbs_fun172_less(fbs_machine *plc, fbs_width width, fbs_operand sa,
                                   fbs_operand sb);

/**
 * FUN 173 <>: a contact that compares two signed values.
 * @return @c conducts if @p sa differs from @p sb.
 */
FBS_API fbs_result fbs_fun173_not_equal(fbs_machine *plc, fbs_width width, fbs_operand sa,
                                        fbs_operand sb);

/**
 * FUN 174 >=: a contact that compares two signed values.
 * @return @c conducts if @p sa is at least @p sb.
 */
FBS_API fbs_result fbs_fun174_at_least(fbs_machine *plc, fbs_width width, fbs_operand sa,
                                       fbs_operand sb);

/**
 * FUN 175 =<: a contact that compares two signed values.
 * @return @c conducts if @p sa is at most @p sb.
 */
FBS_API fbs_result fbs_fun175_at_most(fbs_machine *plc, fbs_width width, fbs_operand sa,
                                      fbs_operand sb);

FBS_END_DECLS

#endif
