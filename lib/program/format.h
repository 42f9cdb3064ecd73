/* An instruction as mnemonic text. */
#ifndef FBSI_FORMAT_H
#define FBSI_FORMAT_H

#include <fbs/instruction.h>

#include "machine/text.h"

/* `separator` goes before each operand that is written with its name. */
void fbsi_append_instruction(fbsi_text *text, const fbs_instruction *instruction,
                             const char *separator);

/* Whether a bare END after this instruction is the conditional one. */
bool fbsi_leaves_condition(unsigned code);

#endif
