/** @file
 * Operands as text.
 */
#ifndef FBS_NAME_H
#define FBS_NAME_H

#include <fbs/operand.h>

FBS_BEGIN_DECLS

/** A buffer of this size holds any operand or interrupt label as text. */
#define FBS_NAME_SIZE 32

/**
 * Reads an operand, in either letter case: `X0`, `WM16`, `RT5`, `V`, `P3`, `R100V`, `RP0P1`, a
 * double word such as `DR4`, or a constant such as `-5` or `0FFH`. `T0` and `C0` are contacts.
 * A number with a decimal point or an exponent, such as `1.5e10`, becomes the nearest single.
 * Whether the element exists is for fbs_resolve() to say.
 * @param text    The name and nothing else, ended by NUL.
 * @param operand Receives the operand.
 * @param width   Receives ::FBS_DWORD for the name of a double word, ::FBS_UDWORD for a constant
 *                above 2147483647, and otherwise ::FBS_WORD. If NULL, double words are refused.
 * @return ::FBS_OK, ::FBS_ERR_SYNTAX, or ::FBS_ERR_RANGE for a number beyond 32 bits or too
 * large for a single. A failure writes nothing.
 */
FBS_API fbs_status fbs_parse_operand(const char *text, fbs_operand *operand, fbs_width *width);

/**
 * Prints an operand so that fbs_parse_operand() reads it back. A float gets the fewest digits that
 * do so, and a decimal point; `inf`, `-inf` and `nan` are printed but cannot be read.
 * @param operand The operand.
 * @param width   A 32-bit width puts `D` before the name of a register.
 * @param text    Receives as much of the text as fits, and a NUL if @p size is not 0.
 * @param size    The size of @p text.
 * @return The length of the whole text, as snprintf() does.
 */
FBS_API size_t fbs_format_operand(fbs_operand operand, fbs_width width, char *text, size_t size);

FBS_END_DECLS

#endif
