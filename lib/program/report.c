#include "program/report.h"

#include <stdarg.h>

#include "fun/row.h"

const char *fbsi_keyword(unsigned code)
{
    static const char keywords[][8] = {"ORG",   "LD",  "AND",  "OR", "ANDLD",  "ORLD",
                                       "NOT",   "TU",  "TD",   "FO", "OUT",    "OUT NOT",
                                       "OUT L", "STP", "FROM", "TO", "STPEND", "END"};
    if (code >= FBS_CODE_ORG && code <= FBS_CODE_MAIN_END) {
        return keywords[code - FBS_CODE_ORG];
    }
    const fbsi_row *row = fbsi_find_row(code);
    return row != NULL ? row->names : "";
}

void fbsi_append_program_operand(fbsi_text *text, fbs_operand operand)
{
    if (operand.area == FBS_AREA_RT || operand.area == FBS_AREA_RC) {
        operand.area = operand.area == FBS_AREA_RT ? FBS_AREA_T : FBS_AREA_C;
    }
    fbsi_append_operand(text, operand);
}

static void append_instruction(fbsi_text *text, const fbs_instruction *instruction)
{
    if (instruction->code == FBS_CODE_TIMER || instruction->code == FBS_CODE_COUNTER) {
        fbsi_append(text, instruction->code == FBS_CODE_TIMER ? "a timer" : "a counter");
    } else if (instruction->code >= FBS_CODE_ORG) {
        fbsi_append(text, fbsi_keyword(instruction->code));
    } else {
        fbsi_append(text, "FUN ");
        fbsi_append_number(text, instruction->code);
        fbsi_append(text, instruction->dword ? "D" : "");
        fbsi_append(text, instruction->pulse ? "P" : "");
    }
}

static void append_printable(fbsi_text *text, const char *string)
{
    for (; *string != '\0'; string++) {
        fbsi_append_char(text, (char)(*string >= ' ' && *string <= '~' ? *string : '?'));
    }
}

static void append_code_word(fbsi_text *text, unsigned word)
{
    for (unsigned shift = 16; shift > 0; shift -= 4) {
        fbsi_append_char(text, "0123456789ABCDEF"[word >> (shift - 4) & 0xFU]);
    }
}

static void report(const fbs_reporter *reporter, fbs_diagnostic diagnostic, const char *format,
                   va_list arguments)
{
    if (reporter->report == NULL) {
        return;
    }
    char message[FBSI_MESSAGE_SIZE];
    fbsi_text text = fbsi_text_in(message, sizeof message);
    for (; *format != '\0'; format++) {
        switch (*format == '%' ? *++format : '\0') {
        case 's':
            append_printable(&text, va_arg(arguments, const char *));
            break;
        case 'd':
            fbsi_append_number(&text, va_arg(arguments, int32_t));
            break;
        case 'x':
            append_code_word(&text, va_arg(arguments, unsigned));
            break;
        case 'o':
            fbsi_append_program_operand(&text, va_arg(arguments, fbs_operand));
            break;
        case 'i':
            append_instruction(&text, va_arg(arguments, const fbs_instruction *));
            break;
        default:
            fbsi_append_char(&text, *format);
        }
    }
    diagnostic.message = message;
    reporter->report(reporter->context, &diagnostic);
}

void fbsi_error(fbsi_faults *faults, fbs_position position, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    report(&faults->reporter, (fbs_diagnostic){.position = position}, format, arguments);
    va_end(arguments);
    faults->count++;
}

void fbsi_warning(fbsi_faults *faults, fbs_position position, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    report(&faults->reporter, (fbs_diagnostic){.position = position, .is_warning = true}, format,
           arguments);
    va_end(arguments);
}
