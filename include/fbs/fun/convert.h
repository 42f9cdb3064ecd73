/** @file
 * Code conversions, FUN 55~64.
 *
 * A constant position or count outside its range gives ::FBS_ERR_RANGE. One in a register gives
 * `error` where the contract says so, and otherwise ::FBS_ERR_RANGE. A block that passes the end of
 * its area gives ::FBS_ERR_OVERRUN, with `error` where there is one. In all these cases nothing is
 * written.
 */
#ifndef FBS_FUN_CONVERT_H
#define FBS_FUN_CONVERT_H

#include <fbs/result.h>

FBS_BEGIN_DECLS

/**
 * FUN 55 B->G: @p d = the Gray code of the unsigned number @p s.
 * @return No flag.
 */
FBS_API fbs_result fbs_fun55_to_gray(fbs_machine *plc, fbs_width width, fbs_operand s,
                                     fbs_operand d);

/**
 * FUN 56 G->B: @p d = the number whose Gray code is @p s.
 * @return No flag.
 */
FBS_API fbs_result fbs_fun56_from_gray(fbs_machine *plc, fbs_width width, fbs_operand s,
                                       fbs_operand d);

/**
 * FUN 57 DECOD: takes the number in the @p nl bits, 1~8, from bit @p ns, 0~15, of @p s; they may
 * run on into the next word, if there is one. It clears the words from @p d that hold 2 to the
 * power @p nl bits, and sets the bit of that number.
 * @return @c error for a bad @p ns or @p nl.
 */
FBS_API fbs_result fbs_fun57_decod(fbs_machine *plc, fbs_operand s, fbs_operand ns, fbs_operand nl,
                                   fbs_operand d);

/**
 * FUN 58 ENCOD: looks at @p nl bits, 2~256, from bit @p ns, 0~15, of @p s on, or as many as its
 * area has. @p d = the place, counted from @p ns, of the lowest that is 1, or the highest if
 * @p highest.
 * @return @c zero, with nothing written, if none is 1; @c error for a bad @p ns or @p nl.
 */
FBS_API fbs_result fbs_fun58_encod(fbs_machine *plc, bool highest, fbs_operand s, fbs_operand ns,
                                   fbs_operand nl, fbs_operand d);

/**
 * FUN 59 ->7SG: the 7-segment patterns of nibbles 0 to @p n, 0~3, of @p s go to the bytes from @p d
 * on, the low byte first. Segments a~g are bits 6~0.
 * @return @c error for a bad @p n.
 */
FBS_API fbs_result fbs_fun59_to_7sg(fbs_machine *plc, fbs_operand s, fbs_operand n, fbs_operand d);

/**
 * FUN 60 ->ASC: the characters of @p text go to the bytes from @p d on, the low byte first. An odd
 * length leaves the last high byte as it was.
 * @return No flag. The status is ::FBS_ERR_RANGE unless @p text is 1~12 printable ASCII characters,
 * and ::FBS_ERR_ARGUMENT if it is NULL.
 */
FBS_API fbs_result fbs_fun60_to_asc(fbs_machine *plc, const char *text, fbs_operand d);

/**
 * FUN 61 ->SEC: the double word @p d = the seconds in three signed words from @p s: seconds,
 * minutes and hours. A constant @p s is a number of seconds already.
 * @return @c zero.
 */
FBS_API fbs_result fbs_fun61_to_sec(fbs_machine *plc, fbs_operand s, fbs_operand d);

/**
 * FUN 62 ->HMS: splits the double word @p s of seconds into three words from @p d: seconds, minutes
 * and hours, each with the sign of @p s.
 * @return @c zero; @c overflow, with nothing written, if the hours do not fit a word.
 */
FBS_API fbs_result fbs_fun62_to_hms(fbs_machine *plc, fbs_operand s, fbs_operand d);

/**
 * FUN 63 ->HEX: the low bytes of @p n words, 1~511, from @p s on spell a hexadecimal number, which
 * goes to the words from @p d on, the low word first. Nibbles beyond it stay. The blocks may
 * overlap.
 * @return @c error, with nothing written, for a character other than 0~9 and A~F.
 */
FBS_API fbs_result fbs_fun63_to_hex(fbs_machine *plc, fbs_operand s, fbs_operand n, fbs_operand d);

/**
 * FUN 64 ->ASCII: spells the @p n lowest hexadecimal digits, 1~511, of the number from @p s on in
 * the low bytes of the words from @p d on, the most significant first. Their high bytes stay. The
 * blocks may overlap.
 * @return No flag.
 */
FBS_API fbs_result fbs_fun64_to_ascii(fbs_machine *plc, fbs_operand s, fbs_operand n,
                                      fbs_operand d);

FBS_END_DECLS

#endif
