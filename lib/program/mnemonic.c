/* Mnemonic text, one statement at a time. */
#include <fbs/name.h>
#include <string.h>

#include "fun/row.h"
#include "program/format.h"
#include "program/settings.h"

typedef enum syntax {
    CONTACT,
    COMPARISON,
    ELEMENT,
    COIL,
    BARE,
    END,
    FUNCTION,
    LATCH,
    TIMER,
    CONFIG,
    DATA,
    NAME,
    SERVO
} syntax;

enum {
    KEYWORD_SIZE = 8
};

typedef struct keyword {
    char letters[KEYWORD_SIZE];
    uint16_t code;
    uint8_t syntax;
    uint8_t form_letters; /* how many of its last letters are D or P */
} keyword;

static const keyword keywords[] = {
    {"AND", FBS_CODE_AND, CONTACT, 0},
    {"ORG", FBS_CODE_ORG, CONTACT, 0},
    {"OUT", FBS_CODE_OUT, COIL, 0},
    {"FUN", 0, FUNCTION, 0},
    {"OR", FBS_CODE_OR, CONTACT, 0},
    {"LD", FBS_CODE_LD, CONTACT, 0},
    {"FO", FBS_CODE_FO, ELEMENT, 0},
    {"T", FBS_CODE_TIMER, TIMER, 0},
    {"C", FBS_CODE_COUNTER, TIMER, 0},
    {"SET", FBS_CODE_SET, LATCH, 0},
    {"RST", FBS_CODE_RST, LATCH, 0},
    {"ANDLD", FBS_CODE_ANDLD, BARE, 0},
    {"ORLD", FBS_CODE_ORLD, BARE, 0},
    {"NOT", FBS_CODE_NOT, BARE, 0},
    {"TU", FBS_CODE_TU, BARE, 0},
    {"TD", FBS_CODE_TD, BARE, 0},
    {"STP", FBS_CODE_STP, ELEMENT, 0},
    {"FROM", FBS_CODE_FROM, ELEMENT, 0},
    {"TO", FBS_CODE_TO, ELEMENT, 0},
    {"STPEND", FBS_CODE_STPEND, BARE, 0},
    {"END", FBS_CODE_END, END, 0},
    {"OUTS", FBS_CODE_SET, LATCH, 0},
    {"OUTR", FBS_CODE_RST, LATCH, 0},
    {"OUTL", FBS_CODE_OUT_L, ELEMENT, 0},
    {"ORGF", FBS_CODE_ORG, COMPARISON, 0},
    {"ANDF", FBS_CODE_AND, COMPARISON, 0},
    {"LDF", FBS_CODE_LD, COMPARISON, 0},
    {"ORF", FBS_CODE_OR, COMPARISON, 0},
    {"SETD", FBS_CODE_SET, LATCH, 1},
    {"SETP", FBS_CODE_SET, LATCH, 1},
    {"SETDP", FBS_CODE_SET, LATCH, 2},
    {"RSTD", FBS_CODE_RST, LATCH, 1},
    {"RSTP", FBS_CODE_RST, LATCH, 1},
    {"RSTDP", FBS_CODE_RST, LATCH, 2},
    {"CONFIG", 0, CONFIG, 0},
    {"DATA", 0, DATA, 0},
    {"NAME", 0, NAME, 0},
    {"SERVO", 0, SERVO, 0},
};

/* Reads a keyword and the blanks after it. NULL, with the cursor anywhere, if there is none. */
static const keyword *take_keyword(fbsi_cursor *cursor)
{
    char letters[KEYWORD_SIZE];
    fbsi_take_letters(cursor, letters, sizeof letters);
    char after = cursor->character;
    bool ends_word = fbsi_at_word_end(cursor);
    fbsi_skip_blanks(cursor);
    for (size_t i = 0; cursor->character != ':' && i < FBSI_COUNT_OF(keywords); i++) {
        const keyword *found = &keywords[i];
        if (memcmp(letters, found->letters, sizeof letters) == 0) {
            bool takes_number = found->syntax == FUNCTION || found->syntax == TIMER ||
                                found->syntax == COMPARISON || found->code == FBS_CODE_FO;
            bool is_whole = ends_word || (takes_number && fbsi_is_digit(after)) ||
                            (found->syntax == LATCH && after == '(');
            return is_whole ? found : NULL;
        }
    }
    return NULL;
}

bool fbsi_at_statement(const fbsi_cursor *cursor)
{
    fbsi_cursor ahead = *cursor;
    const keyword *found = take_keyword(&ahead);
    return found != NULL && found->syntax != TIMER;
}

/* The sole operand of a sequential instruction, which stands on its line. */
static void read_element(fbsi_reader *reader, fbs_item *item)
{
    fbsi_cursor *cursor = &reader->as.text.lines.cursor;
    fbs_instruction *instruction = &item->instruction;
    const char *wanted = instruction->code == FBS_CODE_FO ? "the number of an output" : "a bit";
    fbsi_skip_separators(cursor);
    if (fbsi_at_line_end(cursor)) {
        fbsi_error(&reader->faults, item->position, "%i needs %s", instruction, wanted);
        return;
    }
    fbsi_token word;
    fbs_width width;
    fbsi_take_operand_word(cursor, &word);
    item->operand_positions[0] = word.position;
    if (!fbsi_word_to_operand(reader, &word, &instruction->operands[0], &width)) {
        return;
    }
    if (width != FBS_WORD) {
        fbsi_error(&reader->faults, word.position, "%s: %i needs %s", word.text, instruction,
                   wanted);
    } else {
        (void)fbsi_expect_line_end(reader);
    }
}

static void read_contact(fbsi_reader *reader, fbs_item *item)
{
    static const char kinds[][6] = {"", "NOT", "TU", "TD", "OPEN", "SHORT"};
    fbsi_cursor *cursor = &reader->as.text.lines.cursor;
    fbs_instruction *instruction = &item->instruction;
    if (instruction->code >= FBS_CODE_AND && fbsi_take_keyword(cursor, "LD")) {
        instruction->code = instruction->code == FBS_CODE_AND ? FBS_CODE_ANDLD : FBS_CODE_ORLD;
        (void)fbsi_expect_line_end(reader);
        return;
    }
    for (unsigned kind = FBS_CONTACT_NOT; kind <= FBS_CONTACT_SHORT; kind++) {
        if (fbsi_upper(cursor->character) == *kinds[kind] &&
            fbsi_take_keyword(cursor, kinds[kind])) {
            instruction->contact = (uint8_t)kind;
            break;
        }
    }
    if (instruction->contact >= FBS_CONTACT_OPEN) {
        (void)fbsi_expect_line_end(reader);
    } else {
        read_element(reader, item);
    }
}

static void read_coil(fbsi_reader *reader, fbs_item *item)
{
    fbsi_cursor *cursor = &reader->as.text.lines.cursor;
    if (fbsi_take_keyword(cursor, "NOT")) {
        item->instruction.code = FBS_CODE_OUT_NOT;
    } else if (fbsi_take_keyword(cursor, "L")) {
        item->instruction.code = FBS_CODE_OUT_L;
    }
    read_element(reader, item);
}

static void read_end(fbsi_reader *reader, fbs_item *item)
{
    fbsi_cursor *cursor = &reader->as.text.lines.cursor;
    bool is_conditional =
        reader->format == FBS_FORMAT_PRINTOUT ||
        (reader->instruction_count > 0 && fbsi_leaves_condition(reader->rung.previous_code));
    if (fbsi_take_keyword(cursor, "MAIN")) {
        is_conditional = false;
    } else if (fbsi_take_keyword(cursor, "SCAN")) {
        is_conditional = true;
    }
    item->instruction.code = is_conditional ? FBS_CODE_END : FBS_CODE_MAIN_END;
    (void)fbsi_expect_line_end(reader);
}

/* Moves past the letters of a form, each at most once, and the `_` that stands for none. */
static bool take_form_letters(fbsi_cursor *cursor, fbs_instruction *form)
{
    const uint8_t *start = cursor->at;
    for (unsigned i = 0; i < 2; i++) {
        if (!form->dword && fbsi_take(cursor, 'D')) {
            form->dword = true;
        } else if (!form->pulse && fbsi_take(cursor, 'P')) {
            form->pulse = true;
        } else {
            (void)fbsi_take(cursor, '_');
        }
    }
    return cursor->at != start;
}

/* The number of D0~D4095 or P0~P9, if one is next. */
static bool at_register_number(const fbsi_cursor *cursor, char letter)
{
    fbsi_cursor ahead = *cursor;
    int32_t number;
    return fbsi_take_number(&ahead, &number) && number < (letter == 'D' ? FBS_D_COUNT : 10) &&
           fbsi_at_word_end(&ahead);
}

/* Whether a lone D or P, with the cursor after it, starts the first operand, as in `RST D 0`. */
static bool starts_register(fbsi_reader *reader, const fbs_instruction *instruction,
                            const fbsi_cursor *after, char letter)
{
    const fbsi_row *row = fbsi_find_row(instruction->code);
    if (row->operand_count == 0 || row->operands[0].type >= FBS_TYPE_LABEL ||
        !at_register_number(after, letter)) {
        return false;
    }
    if ((row->operands[0].accepts & FBS_ACCEPTS_K) == 0) {
        return true;
    }
    if (letter == 'D' && (row->traits & FBSI_D) != 0) {
        fbsi_error(&reader->faults, reader->as.text.lines.cursor.position,
                   "this D could be the form or a register: write %iD, or the register as in D0",
                   instruction);
    }
    return letter == 'D';
}

/* `D` and `P` as words of their own. */
static void read_forms(fbsi_reader *reader, fbs_instruction *instruction)
{
    fbsi_cursor *cursor = &reader->as.text.lines.cursor;
    for (unsigned words = 0; words < 2; words++) {
        fbsi_skip_blanks(cursor);
        fbsi_cursor ahead = *cursor;
        fbs_instruction form = {.dword = instruction->dword, .pulse = instruction->pulse};
        if (!take_form_letters(&ahead, &form) ||
            (!fbsi_at_word_end(&ahead) && ahead.character != '.' && ahead.character != ')')) {
            return;
        }
        bool is_one_letter = ahead.position.column == cursor->position.column + 1;
        fbsi_skip_blanks(&ahead);
        if (ahead.character == ':' ||
            (is_one_letter && cursor->character != '_' &&
             starts_register(reader, instruction, &ahead, fbsi_upper(cursor->character)))) {
            return;
        }
        instruction->dword = form.dword;
        instruction->pulse = form.pulse;
        *cursor = ahead;
    }
}

/* The `.MOV` of `FUN 08 _.MOV`, which only repeats the number. */
static void skip_function_name(fbsi_reader *reader)
{
    fbsi_cursor *cursor = &reader->as.text.lines.cursor;
    fbsi_cursor ahead = *cursor;
    bool is_printed = reader->as.text.lines.is_printed;
    if (!fbsi_take(&ahead, '.') || (fbsi_is_digit(ahead.character) && !is_printed)) {
        return;
    }
    /* A printed name may have spaces in it, since printed operands have their colons. */
    char name[FBSI_NAME_SIZE];
    do {
        while (cursor->character != ' ' && !fbsi_at_line_end(cursor) &&
               (is_printed || cursor->character != ',')) {
            fbsi_advance(cursor);
        }
        fbsi_skip_blanks(cursor);
        ahead = *cursor;
    } while (is_printed && !fbsi_at_line_end(cursor) && !fbsi_take_name(&ahead, name));
}

static bool read_function(fbsi_reader *reader, fbs_item *item, const keyword *word)
{
    fbsi_cursor *cursor = &reader->as.text.lines.cursor;
    fbsi_cursor start = *cursor;
    int32_t number;
    bool has_number = fbsi_take_number(cursor, &number);
    (void)take_form_letters(cursor, &item->instruction);
    const fbsi_row *row = number < FBS_CODE_ORG ? fbsi_find_row((unsigned)number) : NULL;
    bool is_whole = has_number && (fbsi_at_word_end(cursor) || cursor->character == '.');
    if (!is_whole || row == NULL ||
        (word->syntax == COMPARISON && (row->traits & FBSI_CONTACT) == 0)) {
        fbsi_token written;
        fbsi_take_word(&start, &written);
        fbsi_error(&reader->faults, written.length > 0 ? written.position : item->position,
                   word->syntax == COMPARISON ? "%s %s: the comparisons are 170~175"
                   : is_whole                 ? "there is no %s %s"
                              : "%s %s: a function is written as in FUN 11 or FUN 11DP",
                   word->letters, written.text);
        return false;
    }
    item->instruction.code = row->code;
    read_forms(reader, &item->instruction);
    skip_function_name(reader);
    fbsi_read_operands(reader, item, 0);
    return true;
}

static void read_latch(fbsi_reader *reader, fbs_item *item, const keyword *word)
{
    fbsi_cursor *cursor = &reader->as.text.lines.cursor;
    item->instruction.dword = word->form_letters > 0 && word->letters[3] == 'D';
    item->instruction.pulse =
        word->form_letters > 0 && word->letters[2 + word->form_letters] == 'P';
    bool has_bracket = fbsi_take(cursor, '(');
    read_forms(reader, &item->instruction);
    if (has_bracket && !fbsi_take(cursor, ')')) {
        fbsi_error(&reader->faults, cursor->position, "the brackets of %i hold only D or P",
                   &item->instruction);
        return;
    }
    fbsi_read_operands(reader, item, 0);
}

/* The time base that a timer's line states, in ms, or 0. A printed line leaves 1 s blank. */
static unsigned read_base(fbsi_reader *reader)
{
    static const struct {
        char word[6];
        uint16_t ms;
    } bases[] = {{".01", 10},  {"0.01", 10}, {".01S", 10},  {"0.01S", 10}, {".1", 100},
                 {"0.1", 100}, {".1S", 100}, {"0.1S", 100}, {"1S", 1000}};
    fbsi_cursor *cursor = &reader->as.text.lines.cursor;
    fbsi_skip_separators(cursor);
    for (size_t i = 0; i < FBSI_COUNT_OF(bases); i++) {
        if (fbsi_take_keyword(cursor, bases[i].word)) {
            return bases[i].ms;
        }
    }
    char name[FBSI_NAME_SIZE];
    fbsi_cursor ahead = *cursor;
    bool is_blank = !fbsi_at_line_end(cursor) && !fbsi_take_name(&ahead, name);
    return reader->as.text.lines.is_printed && is_blank ? 1000 : 0;
}

static void read_timer_or_counter(fbsi_reader *reader, fbs_item *item)
{
    fbsi_cursor *cursor = &reader->as.text.lines.cursor;
    bool is_timer = item->instruction.code == FBS_CODE_TIMER;
    int32_t number;
    if (!fbsi_take_number(cursor, &number) || !fbsi_at_word_end(cursor) || number == INT32_MAX) {
        fbsi_error(&reader->faults, item->position, "%i needs its number, as in %s0",
                   &item->instruction, is_timer ? "T" : "C");
        reader->as.text.is_recovering = true;
        return;
    }
    item->instruction.operands[0] = is_timer ? fbs_rt(number) : fbs_rc(number);
    item->operand_positions[0] = item->position;
    if (is_timer) {
        fbsi_require_base(reader, item->position, (unsigned)number, read_base(reader));
    }
    fbsi_read_operands(reader, item, 1);
}

/* Returns false if not even the instruction's code could be read. */
static bool read_instruction(fbsi_reader *reader, fbs_item *item, const keyword *word)
{
    item->instruction.code = word->code;
    switch (word->syntax) {
    case CONTACT:
        read_contact(reader, item);
        break;
    case ELEMENT:
        read_element(reader, item);
        break;
    case COIL:
        read_coil(reader, item);
        break;
    case BARE:
        (void)fbsi_expect_line_end(reader);
        break;
    case END:
        read_end(reader, item);
        break;
    case LATCH:
        read_latch(reader, item, word);
        break;
    case TIMER:
        read_timer_or_counter(reader, item);
        break;
    default:
        return read_function(reader, item, word);
    }
    return true;
}

static bool read_directive(fbsi_reader *reader, fbs_item *item, const keyword *word)
{
    switch (word->syntax) {
    case CONFIG:
        fbsi_read_config(reader);
        return false;
    case DATA:
        fbsi_read_data(reader);
        return false;
    case SERVO:
        fbsi_read_servo(reader);
        return false;
    default:
        return fbsi_read_name(reader, item);
    }
}

/* A line that starts with no keyword. Operands that have lost their instruction count as one fault.
 */
static void refuse_line(fbsi_reader *reader)
{
    fbsi_text_reader *text = &reader->as.text;
    char name[FBSI_NAME_SIZE];
    fbsi_cursor ahead = text->lines.cursor;
    bool is_named = fbsi_take_name(&ahead, name);
    fbsi_token word;
    fbs_operand operand;
    fbsi_take_operand_word(&text->lines.cursor, &word);
    if (!is_named && fbs_parse_operand(word.text, &operand, NULL) != FBS_OK) {
        fbsi_error(&reader->faults, word.position, "%s is not an instruction", word.text);
    } else if (!text->is_recovering) {
        fbsi_error(&reader->faults, word.position, "%s: no instruction above takes this operand",
                   word.text);
    } else {
        (void)fbsi_count_declaration(reader, word.position);
    }
    text->is_recovering = true;
}

static void yield_comment(fbsi_reader *reader, fbs_item *item)
{
    fbsi_text_reader *text = &reader->as.text;
    fbsi_cursor *comment = &text->comment;
    fbsi_skip_blanks(comment);
    item->kind = FBS_ITEM_NETWORK_COMMENT;
    item->position = comment->position;
    item->encoding = comment->encoding;
    fbsi_advance(comment);
    fbsi_skip_one_space(comment);
    item->text = fbsi_take_rest(comment);
    fbsi_next_line(comment);
    text->comment_count--;
}

static void yield_queued(fbsi_reader *reader, fbs_item *item)
{
    if (reader->queue.starts_network && reader->comment_count < FBSI_MAX_COMMENT_LINES) {
        if (reader->as.text.comment_count > 0) {
            yield_comment(reader, item);
            return;
        }
        if (reader->format == FBS_FORMAT_PRINTOUT && fbsi_next_printed_comment(reader, item)) {
            return;
        }
    }
    fbsi_dequeue(&reader->queue, item);
}

/* Where a line starts, a number before a timer or a counter can only be a running number. */
static const keyword *take_first_keyword(fbsi_cursor *cursor, fbs_position *position)
{
    fbsi_cursor ahead = *cursor;
    int32_t number;
    if (fbsi_take_number(&ahead, &number)) {
        (void)fbsi_take(&ahead, '.');
        fbsi_skip_blanks(&ahead);
    }
    *position = ahead.position;
    const keyword *word = take_keyword(&ahead);
    if (word != NULL) {
        *cursor = ahead;
    }
    return word;
}

/* Returns whether `item` is ready to be yielded. */
static bool read_statement(fbsi_reader *reader, fbs_item *item)
{
    fbsi_text_reader *text = &reader->as.text;
    uint32_t faults = reader->faults.count;
    text->lines.is_ready = false;
    const keyword *word = take_first_keyword(&text->lines.cursor, &item->position);
    if (reader->format == FBS_FORMAT_PRINTOUT) {
        fbsi_follow_printout(reader, item->position);
    }
    if (word == NULL) {
        refuse_line(reader);
        return false;
    }
    text->is_recovering = false;
    if (word->syntax >= CONFIG) {
        return read_directive(reader, item, word);
    }
    text->comment_count = text->lines.comment_count;
    text->comment = text->lines.comment;
    if (!read_instruction(reader, item, word)) {
        text->is_recovering = true;
        return false;
    }
    item->is_faulty = reader->faults.count != faults;
    if (word->syntax != COMPARISON && text->comment_count == 0 &&
        reader->format == FBS_FORMAT_TEXT) {
        return true;
    }
    fbsi_enqueue(reader, item, word->syntax == COMPARISON ? word->code : 0);
    return false;
}

bool fbsi_next_in_text(fbsi_reader *reader, fbs_item *item)
{
    for (; !fbsi_gives_up(reader); memset(item, 0, sizeof *item)) {
        if (reader->queue.count > 0) {
            yield_queued(reader, item);
            return true;
        }
        if (reader->as.text.data.block != 0 && fbsi_next_data(reader, item)) {
            return true;
        }
        if (!fbsi_seek_line(reader)) {
            return false;
        }
        if (read_statement(reader, item)) {
            return true;
        }
    }
    return false;
}
