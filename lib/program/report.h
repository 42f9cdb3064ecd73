/* Telling the user what is wrong with a program. */
#ifndef FBSI_REPORT_H
#define FBSI_REPORT_H

#include <fbs/reader.h>

#include "machine/text.h"

enum {
    FBSI_MESSAGE_SIZE = 240
};

typedef struct fbsi_faults {
    fbs_reporter reporter;
    uint32_t count; /* errors only */
} fbsi_faults;

/*
 * Reports an error. In `format`, %s is a string (anything but printable ASCII shows as '?'), %d an
 * int32_t, %x an unsigned as four hexadecimal digits, %o an fbs_operand as a program spells it, and
 * %i a pointer to an fbs_instruction, as in "FUN 11D" or "OUT NOT".
 */
void fbsi_error(fbsi_faults *faults, fbs_position position, const char *format, ...);
void fbsi_warning(fbsi_faults *faults, fbs_position position, const char *format, ...);

/* The keyword of an instruction that is written by name, such as "ANDLD" or "OUT NOT". */
const char *fbsi_keyword(unsigned code);

/* An operand as program text has it, where T0 and C0 also name the current values. */
void fbsi_append_program_operand(fbsi_text *text, fbs_operand operand);

#endif
