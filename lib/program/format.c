#include "program/format.h"

#include <fbs/interrupt.h>
#include <fbs/listing.h>
#include <fbs/name.h>

#include "fun/row.h"
#include "program/report.h"

bool fbsi_leaves_condition(unsigned code)
{
    const fbsi_row *row = fbsi_find_row(code);
    return row != NULL ? (row->traits & FBSI_CONTACT) != 0
                       : code >= FBS_CODE_ORG && code <= FBS_CODE_FO;
}

/* Any text that is more than one plain word gets quotes, so that it reads back in any layout. */
static void append_text(fbsi_text *text, const char *string, bool may_quote)
{
    int32_t length = fbsi_text_length(string);
    bool is_quoted = false;
    for (int32_t i = 0; i < length && may_quote; i++) {
        char c = string[i];
        is_quoted = is_quoted || c == ' ' || c == ',' || c == ';' || c == ':' || c == '"';
    }
    fbsi_append(text, is_quoted ? "\"" : "");
    for (int32_t i = 0; i < length; i++) {
        fbsi_append(text, is_quoted && string[i] == '"' ? "\"" : "");
        fbsi_append_char(text, string[i]);
    }
    fbsi_append(text, is_quoted ? "\"" : "");
}

static bool append_symbol(fbsi_text *text, unsigned type, uint32_t value)
{
    char label[FBS_NAME_SIZE];
    if (type == FBS_TYPE_INTERRUPT && value < FBS_INTERRUPT_COUNT) {
        (void)fbs_format_interrupt((fbs_interrupt)value, label, sizeof label);
        fbsi_append(text, label);
    } else if (type == FBS_TYPE_COUNTER && value <= 4) {
        fbsi_append(text, value < 4 ? "HSC" : "HST");
        fbsi_append_char(text, "0123A"[value]);
    } else if (type == FBS_TYPE_CV_OR_PV && value <= 1) {
        fbsi_append(text, value == 0 ? "CV" : "PV");
    } else {
        return false;
    }
    return true;
}

static void append_operand(fbsi_text *text, const fbs_instruction *instruction, unsigned n)
{
    const fbsi_row *row = fbsi_find_row(instruction->code);
    fbs_operand operand = instruction->operands[n];
    if (row == NULL) {
        fbsi_append_operand(text, operand);
        return;
    }
    unsigned type = n < row->operand_count ? row->operands[n].type : FBS_TYPE_WORD;
    if (type == FBS_TYPE_LABEL || type == FBS_TYPE_TEXT) {
        append_text(text, instruction->text, type == FBS_TYPE_TEXT);
    } else if (operand.area != FBS_AREA_K || !append_symbol(text, type, (uint32_t)operand.number)) {
        fbsi_append_program_operand(text, operand);
    }
}

static void append_sequential(fbsi_text *text, const fbs_instruction *instruction)
{
    static const char contacts[][7] = {"", " NOT", " TU", " TD", " OPEN", " SHORT"};
    fbsi_append(text, fbsi_keyword(instruction->code));
    if (instruction->code <= FBS_CODE_OR && instruction->contact < FBSI_COUNT_OF(contacts)) {
        fbsi_append(text, contacts[instruction->contact]);
    }
    if (instruction->operands[0].area != FBS_AREA_NONE) {
        fbsi_append_char(text, ' ');
        append_operand(text, instruction, 0);
    }
}

/* Returns how many operands it has printed with the name. */
static unsigned append_head(fbsi_text *text, const fbs_instruction *instruction)
{
    bool is_latch = instruction->code == FBS_CODE_SET || instruction->code == FBS_CODE_RST;
    if (instruction->code == FBS_CODE_TIMER || instruction->code == FBS_CODE_COUNTER) {
        append_operand(text, instruction, 0);
        return 1;
    }
    if (instruction->code < FBS_CODE_ORG) {
        fbsi_append(text, "FUN ");
        fbsi_append_number(text, instruction->code);
    } else {
        fbsi_append(text, fbsi_keyword(instruction->code));
        fbsi_append(text, instruction->dword || instruction->pulse ? " " : "");
    }
    fbsi_append(text, instruction->dword ? "D" : "");
    fbsi_append(text, instruction->pulse ? "P" : "");
    /* A constant keeps its name, or `SET D 5` would read back as register D5. */
    is_latch = is_latch && !fbsi_is_constant(instruction->operands[0].area);
    if (is_latch) {
        fbsi_append_char(text, ' ');
        append_operand(text, instruction, 0);
    }
    return is_latch;
}

void fbsi_append_instruction(fbsi_text *text, const fbs_instruction *instruction,
                             const char *separator)
{
    const fbsi_row *row = fbsi_find_row(instruction->code);
    if (row == NULL) {
        if (instruction->code >= FBS_CODE_ORG && instruction->code <= FBS_CODE_MAIN_END) {
            append_sequential(text, instruction);
        }
        return;
    }
    for (unsigned i = append_head(text, instruction); i < row->operand_count; i++) {
        unsigned type = row->operands[i].type;
        bool is_blank = instruction->operands[i].area == FBS_AREA_NONE && type != FBS_TYPE_LABEL &&
                        type != FBS_TYPE_TEXT;
        fbsi_append(text, separator);
        fbsi_append(text, row->operands[i].name);
        fbsi_append(text, is_blank ? ":" : ": ");
        append_operand(text, instruction, i);
    }
}

size_t fbs_format_instruction(const fbs_instruction *instruction, char *text, size_t size)
{
    fbsi_text out = fbsi_text_in(text, size);
    fbsi_append_instruction(&out, instruction, " ");
    return out.length;
}

size_t fbs_format_instruction_operand(const fbs_instruction *instruction, unsigned operand,
                                      char *text, size_t size)
{
    fbsi_text out = fbsi_text_in(text, size);
    if (operand < FBS_MAX_OPERANDS) {
        append_operand(&out, instruction, operand);
    }
    return out.length;
}
