/* The operands of an instruction in mnemonic text. */
#include <fbs/interrupt.h>
#include <fbs/name.h>
#include <string.h>

#include "fun/row.h"
#include "machine/decimal.h"
#include "program/reading.h"

enum {
    MAX_LABEL = 6,
    FUN_PULSE_TRAIN = 81
};

/* Each mask has a bit for each operand. */
typedef struct operand_list {
    fbsi_reader *reader;
    fbsi_cursor *cursor;
    fbs_item *item;
    const fbsi_row *row;
    unsigned missing;
    unsigned double_words; /* written as DR0 */
    unsigned large;        /* constants above INT32_MAX */
    bool keeps_indexes_apart;
    bool has_lost_track; /* after a wrong name, what is missing or surplus means nothing */
} operand_list;

static bool parses(const char *text, fbs_operand *operand)
{
    fbs_width width;
    return fbs_parse_operand(text, operand, &width) == FBS_OK;
}

static bool is_index_register(const fbsi_token *word)
{
    return word->length == 1 && (fbsi_upper(*word->text) == 'V' || fbsi_upper(*word->text) == 'Z');
}

/* Whether the word is only a sign, or letters that are no operand without a number. */
static bool wants_number(const fbsi_token *word)
{
    if (word->length == 0) {
        return false;
    }
    char last = fbsi_upper(word->text[word->length - 1]);
    if (word->length == 1 && (last == '-' || last == '+')) {
        return true;
    }
    fbs_operand operand;
    return fbsi_is_letter(last) && !is_index_register(word) && !parses(word->text, &operand) &&
           !fbsi_same(word->text, "HSTA") && !fbsi_same(word->text, "CV") &&
           !fbsi_same(word->text, "PV");
}

/* Whether V, Z or P0~P9 stands next as a word, and is not the name of an operand. */
static bool at_index(const fbsi_cursor *cursor)
{
    char letter = fbsi_upper(cursor->character);
    if (letter != 'V' && letter != 'Z' && letter != 'P') {
        return false;
    }
    fbsi_cursor ahead = *cursor;
    fbsi_advance(&ahead);
    if (letter == 'P') {
        fbsi_skip_blanks(&ahead);
        return fbsi_is_digit(ahead.character);
    }
    bool stands_alone = fbsi_at_word_end(&ahead);
    fbsi_skip_blanks(&ahead);
    return stands_alone && ahead.character != ':';
}

static void extend_by_number(fbsi_cursor *cursor, fbsi_token *word)
{
    if (fbsi_is_digit(cursor->character) && wants_number(word)) {
        fbsi_extend_word(cursor, word);
    }
}

void fbsi_take_operand_word(fbsi_cursor *cursor, fbsi_token *word)
{
    fbsi_take_word(cursor, word);
    if (word->length == 1 && fbsi_upper(cursor->character) == 'P' && wants_number(word) &&
        at_index(cursor)) {
        fbsi_extend_word(cursor, word);
    }
    extend_by_number(cursor, word);
}

bool fbsi_word_to_operand(fbsi_reader *reader, const fbsi_token *word, fbs_operand *operand,
                          fbs_width *width)
{
    fbs_status status = fbs_parse_operand(word->text, operand, width);
    if (status != FBS_OK) {
        fbsi_error(&reader->faults, word->position,
                   status == FBS_ERR_RANGE ? "%s: the number is too large"
                                           : "%s is not a bit, a register or a constant",
                   word->text);
    }
    return status == FBS_OK;
}

/* Whether the cursor has another operand before it, perhaps on a later line. */
static bool seek_operand(fbsi_reader *reader)
{
    fbsi_lines *lines = &reader->as.text.lines;
    if (!lines->is_ready) {
        fbsi_skip_separators(&lines->cursor);
        if (!fbsi_at_line_end(&lines->cursor)) {
            return true;
        }
    }
    if (!fbsi_seek_line(reader) || fbsi_at_statement(&lines->cursor)) {
        return false;
    }
    lines->is_ready = false;
    return true;
}

/* Whether a line is a timer or a counter with its preset, and so no operand of what came before. */
static bool at_timer_or_counter(fbsi_reader *reader)
{
    fbsi_lines *lines = &reader->as.text.lines;
    char letter = fbsi_upper(lines->cursor.character);
    if (letter != 'T' && letter != 'C') {
        return false;
    }
    fbsi_lines start = *lines;
    char name[FBSI_NAME_SIZE];
    int32_t number;
    fbsi_advance(&lines->cursor);
    fbsi_skip_blanks(&lines->cursor);
    bool has_preset = fbsi_take_number(&lines->cursor, &number) && seek_operand(reader) &&
                      fbsi_take_name(&lines->cursor, name) && fbsi_same(name, "PV");
    *lines = start;
    return has_preset;
}

static bool takes_index(const fbsi_token *word)
{
    fbs_operand operand;
    char first = fbsi_upper(*word->text);
    return (first == 'R' || first == 'D') && parses(word->text, &operand) &&
           operand.index[1] == FBS_NO_INDEX;
}

/* Whether `wanted` operands, each with any index of its own, come next and end their line. */
static bool operands_follow(fbsi_reader *reader, unsigned wanted)
{
    fbsi_cursor *cursor = &reader->as.text.lines.cursor;
    for (; wanted > 0; wanted--) {
        if (!seek_operand(reader) || at_timer_or_counter(reader)) {
            return false;
        }
        char name[FBSI_NAME_SIZE];
        fbsi_token word;
        (void)fbsi_take_name(cursor, name);
        fbsi_take_operand_word(cursor, &word);
        if (at_index(cursor) && takes_index(&word)) {
            fbsi_take_operand_word(cursor, &word);
        }
    }
    fbsi_skip_separators(cursor);
    return fbsi_at_line_end(cursor);
}

static bool operands_follow_index(operand_list *list)
{
    fbsi_lines start = list->reader->as.text.lines;
    fbsi_token index;
    fbsi_take_operand_word(list->cursor, &index);
    bool follow = operands_follow(list->reader, fbsi_count_ones(list->missing));
    list->reader->as.text.lines = start;
    return follow;
}

/* In `R100 V` the V is an index, unless it has no name and the instruction needs it as an operand.
 */
static void take_indexes(operand_list *list, fbsi_token *word, bool is_named)
{
    while (at_index(list->cursor) && takes_index(word) && !list->keeps_indexes_apart) {
        if (!is_named && list->missing != 0 && !operands_follow_index(list)) {
            list->keeps_indexes_apart = true;
            return;
        }
        fbsi_extend_word(list->cursor, word);
        extend_by_number(list->cursor, word);
    }
}

/* The constant that a word such as HSC0 stands for in an operand of this type, or -1. */
static int32_t symbol_value(const char *word, unsigned type)
{
    static const struct {
        char word[5];
        uint8_t type;
        uint8_t value;
    } symbols[] = {
        {"HSC0", FBS_TYPE_COUNTER, 0},  {"HSC1", FBS_TYPE_COUNTER, 1},
        {"HSC2", FBS_TYPE_COUNTER, 2},  {"HSC3", FBS_TYPE_COUNTER, 3},
        {"HST0", FBS_TYPE_COUNTER, 0},  {"HST1", FBS_TYPE_COUNTER, 1},
        {"HST2", FBS_TYPE_COUNTER, 2},  {"HST3", FBS_TYPE_COUNTER, 3},
        {"HSTA", FBS_TYPE_COUNTER, 4},  {"CV", FBS_TYPE_CV_OR_PV, 0},
        {"PV", FBS_TYPE_CV_OR_PV, 1},   {"Y0", FBS_TYPE_PWM_OUTPUT, 0},
        {"Y2", FBS_TYPE_PWM_OUTPUT, 1}, {"Y4", FBS_TYPE_PWM_OUTPUT, 2},
        {"Y6", FBS_TYPE_PWM_OUTPUT, 3},
    };
    for (size_t i = 0; i < FBSI_COUNT_OF(symbols); i++) {
        if (symbols[i].type == type && fbsi_same(word, symbols[i].word)) {
            return symbols[i].value;
        }
    }
    return -1;
}

static void read_symbol(operand_list *list, const fbsi_token *word, unsigned slot)
{
    unsigned type = list->row->operands[slot].type;
    fbs_operand *operand = &list->item->instruction.operands[slot];
    int32_t value = symbol_value(word->text, type);
    fbs_width width;
    if (value >= 0) {
        *operand = fbs_k(value);
    } else if (fbs_parse_operand(word->text, operand, &width) != FBS_OK ||
               operand->area != FBS_AREA_K || width != FBS_WORD) {
        fbsi_error(&list->reader->faults, word->position, "%s: %s of %i is %s", word->text,
                   list->row->operands[slot].name, &list->item->instruction,
                   type == FBS_TYPE_COUNTER    ? "HSC0~HSC3, HST0~HST3, HSTA or 0~4"
                   : type == FBS_TYPE_CV_OR_PV ? "CV, PV, 0 or 1"
                                               : "Y0, Y2, Y4, Y6 or 0~3");
    }
}

/* A whole number beyond INT32_MAX, in an operand that holds a float. */
static bool parse_large_float(const char *text, fbs_operand *operand)
{
    fbs_width width = FBS_WORD;
    fbs_status status = fbs_parse_operand(text, operand, &width);
    uint32_t bits;
    if ((status != FBS_ERR_RANGE && width != FBS_UDWORD) ||
        fbsi_parse_single(text, &bits) != FBS_OK) {
        return false;
    }
    *operand = fbs_element(FBS_AREA_FLOAT, fbsi_dword(bits));
    return true;
}

static void read_element(operand_list *list, const fbsi_token *word, unsigned slot)
{
    fbs_operand *operand = &list->item->instruction.operands[slot];
    fbs_width width;
    if ((list->row->operands[slot].type == FBS_TYPE_FLOAT && word->length >= 10 &&
         parse_large_float(word->text, operand)) ||
        !fbsi_word_to_operand(list->reader, word, operand, &width)) {
        return;
    }
    if (operand->area == FBS_AREA_T || operand->area == FBS_AREA_C) {
        operand->area = operand->area == FBS_AREA_T ? FBS_AREA_RT : FBS_AREA_RC;
    }
    list->double_words |= width == FBS_DWORD ? 1U << slot : 0;
    list->large |= width == FBS_UDWORD ? 1U << slot : 0;
}

static void read_label(operand_list *list, const fbsi_token *word)
{
    fbs_interrupt source;
    bool is_plain = word->length <= MAX_LABEL;
    for (size_t i = 0; i < word->length; i++) {
        is_plain = is_plain && (fbsi_is_letter(word->text[i]) || fbsi_is_digit(word->text[i]));
    }
    if (!is_plain && fbs_parse_interrupt(word->text, &source) != FBS_OK) {
        fbsi_error(&list->reader->faults, word->position, "%s: a label is 1~6 letters and digits",
                   word->text);
        return;
    }
    for (size_t i = 0; i < word->length; i++) {
        list->item->instruction.text[i] = fbsi_upper(word->text[i]);
    }
}

static void read_interrupt(operand_list *list, const fbsi_token *word, unsigned slot)
{
    fbs_interrupt source;
    if (fbs_parse_interrupt(word->text, &source) == FBS_OK) {
        list->item->instruction.operands[slot] = fbs_k((int32_t)source);
    } else {
        fbsi_error(&list->reader->faults, word->position,
                   "%s is not the label of an interrupt, such as X0+I or HSC0I", word->text);
    }
}

static bool operands_follow_below(operand_list *list)
{
    fbsi_lines start = list->reader->as.text.lines;
    (void)fbsi_take_rest(list->cursor);
    bool follow = operands_follow(list->reader, fbsi_count_ones(list->missing));
    list->reader->as.text.lines = start;
    return follow;
}

/* A text is the rest of its line, unless the operands after it have nowhere else to stand. */
static void read_text(operand_list *list, bool is_named)
{
    bool shares_line = list->missing != 0 && !operands_follow_below(list);
    fbsi_token text;
    fbsi_take_text(list->cursor, &text, shares_line, is_named);
    if (text.length == 0 || text.length > FBS_MAX_TEXT) {
        fbsi_error(&list->reader->faults, text.position, "the text of %i is 1~12 characters long",
                   &list->item->instruction);
        list->has_lost_track = shares_line;
    } else if (memchr(text.text, FBSI_OTHER, text.length) != NULL) {
        fbsi_error(&list->reader->faults, text.position, "the text of %i must be printable ASCII",
                   &list->item->instruction);
    } else {
        memcpy(list->item->instruction.text, text.text, text.length);
    }
}

static bool at_blank_value(const fbsi_cursor *cursor)
{
    char name[FBSI_NAME_SIZE];
    fbsi_cursor ahead = *cursor;
    return fbsi_at_line_end(cursor) || cursor->character == ',' ||
           (fbsi_take_name(&ahead, name) && *name != '\0');
}

static void read_value(operand_list *list, unsigned slot, bool is_named)
{
    const fbsi_spec *spec = &list->row->operands[slot];
    bool is_label = spec->type == FBS_TYPE_LABEL || spec->type == FBS_TYPE_INTERRUPT;
    if (spec->type != FBS_TYPE_TEXT && is_named && at_blank_value(list->cursor)) {
        if (is_label || (spec->accepts & FBS_ACCEPTS_BLANK) == 0) {
            fbsi_error(&list->reader->faults, list->item->operand_positions[slot],
                       "%s of %i cannot be left blank", spec->name, &list->item->instruction);
        }
        return;
    }
    list->item->operand_positions[slot] = list->cursor->position;
    fbsi_token word;
    if (spec->type == FBS_TYPE_TEXT) {
        read_text(list, is_named);
    } else if (spec->type == FBS_TYPE_LABEL) {
        fbsi_take_word(list->cursor, &word);
        read_label(list, &word);
    } else if (spec->type == FBS_TYPE_INTERRUPT) {
        fbsi_take_word(list->cursor, &word);
        read_interrupt(list, &word, slot);
    } else if (spec->type >= FBS_TYPE_COUNTER) {
        fbsi_take_operand_word(list->cursor, &word);
        read_symbol(list, &word, slot);
    } else {
        fbsi_take_operand_word(list->cursor, &word);
        take_indexes(list, &word, is_named);
        read_element(list, &word, slot);
    }
}

static bool is_called(const fbsi_row *row, const fbsi_spec *spec, const char *name)
{
    if (fbsi_upper(*spec->name) == *name && fbsi_same(name, spec->name)) {
        return true;
    }
    if (spec->type == FBS_TYPE_LABEL) {
        return fbsi_same(name, "S") || fbsi_same(name, "LBL");
    }
    return row->code == FUN_PULSE_TRAIN &&
           ((fbsi_same(spec->name, "UY") && fbsi_same(name, "CK")) ||
            (fbsi_same(spec->name, "DY") && fbsi_same(name, "DR")));
}

static unsigned first_missing(const operand_list *list)
{
    unsigned slot = 0;
    while ((list->missing >> slot & 1U) == 0) {
        slot++;
    }
    return slot;
}

static void report_name(operand_list *list, const char *name, fbs_position position, bool exists)
{
    char storage[FBS_MAX_OPERANDS * sizeof "LBL, "];
    fbsi_text names = fbsi_text_in(storage, sizeof storage);
    for (unsigned i = list->row->code >= FBS_CODE_TIMER && list->row->operand_count == 2;
         i < list->row->operand_count; i++) {
        fbsi_append(&names, names.length > 0 ? ", " : "");
        fbsi_append(&names, list->row->operands[i].name);
    }
    fbsi_error(&list->reader->faults, position,
               exists ? "%i has its operand %s already; it takes %s"
                      : "%i has no operand %s; it takes %s",
               &list->item->instruction, name, storage);
    list->has_lost_track = true;
}

static void read_operand(operand_list *list)
{
    fbs_position position = list->cursor->position;
    char name[FBSI_NAME_SIZE];
    bool is_named = fbsi_take_name(list->cursor, name);
    unsigned slot = first_missing(list);
    if (is_named && *name != '\0' && !is_called(list->row, &list->row->operands[slot], name)) {
        for (slot = 0; slot < list->row->operand_count; slot++) {
            if (is_called(list->row, &list->row->operands[slot], name)) {
                break;
            }
        }
        if ((list->missing >> slot & 1U) == 0) {
            report_name(list, name, position, slot < list->row->operand_count);
            return;
        }
    }
    list->missing &= ~(1U << slot);
    list->item->operand_positions[slot] = position;
    read_value(list, slot, is_named);
}

static void check_widths(operand_list *list)
{
    const fbs_instruction *instruction = &list->item->instruction;
    bool dword = fbsi_runs_as_dword(list->row, instruction->dword, instruction->operands);
    for (unsigned i = 0; (list->double_words | list->large) >> i != 0; i++) {
        const fbsi_spec *spec = &list->row->operands[i];
        bool is_wide = (fbsi_spec_use(spec, FBS_AREA_K, dword) & FBSI_AS_DWORD) != 0;
        if ((list->double_words >> i & 1U) != 0 && !is_wide) {
            fbsi_error(&list->reader->faults, list->item->operand_positions[i],
                       "D%o is a double word, but %s of %i is not", instruction->operands[i],
                       spec->name, instruction);
        } else if ((list->large >> i & 1U) != 0 &&
                   (!is_wide || spec->range != FBSI_RANGE_ANY || spec->type == FBS_TYPE_FLOAT)) {
            fbsi_error(&list->reader->faults, list->item->operand_positions[i],
                       "the number is too large for %s of %i", spec->name, instruction);
        }
    }
}

static bool takes_preset(const operand_list *list)
{
    for (unsigned i = 0; i < list->row->operand_count; i++) {
        if ((list->missing >> i & 1U) != 0 && list->missing != 1U << i &&
            fbsi_same(list->row->operands[i].name, "PV")) {
            return true;
        }
    }
    return false;
}

static bool seek_own_operand(operand_list *list)
{
    fbsi_lines *lines = &list->reader->as.text.lines;
    uint32_t line = lines->cursor.position.line;
    if (!seek_operand(list->reader)) {
        return false;
    }
    lines->is_ready = lines->cursor.position.line != line && at_timer_or_counter(list->reader) &&
                      !takes_preset(list);
    return !lines->is_ready;
}

void fbsi_read_operands(fbsi_reader *reader, fbs_item *item, unsigned first)
{
    const fbsi_row *row = fbsi_find_row(item->instruction.code);
    operand_list list = {.reader = reader,
                         .cursor = &reader->as.text.lines.cursor,
                         .item = item,
                         .row = row,
                         .missing = (1U << row->operand_count) - (1U << first)};
    while (list.missing != 0 && !list.has_lost_track && seek_own_operand(&list)) {
        read_operand(&list);
    }
    if (list.has_lost_track) {
        reader->as.text.is_recovering = true;
    } else if (list.missing != 0) {
        fbsi_error(&reader->faults, item->position, "%i lacks its operand %s", &item->instruction,
                   row->operands[first_missing(&list)].name);
    } else if (fbsi_expect_line_end(reader)) {
        check_widths(&list);
    }
}
