/*
 * The text of a WinProladder printout. Its pages come in any order, so they are surveyed first;
 * then the main units, the sub units, and the tables and names are read, each in a pass of its own.
 */
#include <fbs/name.h>
#include <string.h>

#include "machine/system.h"
#include "program/settings.h"

enum {
    DETECTION_SIZE = 65536 /* bytes in which the first heading must lie */
};

/* The kinds that come in pairs have the main area's first. */
typedef enum page_kind {
    MAIN_CODE,
    SUB_CODE,
    MAIN_SELECTION,
    SUB_SELECTION,
    MAIN_NOTES,
    SUB_NOTES,
    NAMES,
    TABLE,
    MEMORY,
    OTHER
} page_kind;

/* fbsi_printout.pass; those that read code are numbered as their areas. */
enum {
    MAIN_PASS,
    SUB_PASS,
    DECLARATION_PASS
};

static bool take_heading(fbsi_cursor *cursor)
{
    return fbsi_take_phrase(cursor, "Printed Item :");
}

/* Moves past the words that start the next heading. */
static bool seek_heading(fbsi_cursor *cursor)
{
    for (fbsi_skip_blank_lines(cursor); !fbsi_at_end(cursor); fbsi_skip_blank_lines(cursor)) {
        if (take_heading(cursor)) {
            return true;
        }
        fbsi_next_line(cursor);
    }
    return false;
}

bool fbsi_is_printout(const void *source, size_t size)
{
    fbsi_cursor cursor;
    fbsi_cursor_open(&cursor, source, size < DETECTION_SIZE ? size : DETECTION_SIZE);
    return seek_heading(&cursor);
}

/* Reads a unit's name, of which only a hash is kept. Returns 1 for a sub unit and 0 for a main one.
 */
static unsigned take_unit(fbsi_cursor *cursor, uint32_t *unit)
{
    fbsi_skip_blanks(cursor);
    fbsi_cursor ahead = *cursor;
    bool is_sub = fbsi_take_phrase(&ahead, "Sub") &&
                  (!fbsi_is_letter(ahead.character) || fbsi_take_phrase(&ahead, "routine") ||
                   fbsi_take_phrase(&ahead, "unit"));
    for (*unit = 0; cursor->character != '\n' && cursor->character != ']'; fbsi_advance(cursor)) {
        *unit = cursor->character == ' ' ? *unit : *unit * 31 + (uint8_t)cursor->character;
    }
    return is_sub;
}

static bool mentions_table(fbsi_cursor *cursor)
{
    for (; cursor->character != '\n' && cursor->character != '['; fbsi_advance(cursor)) {
        if (fbsi_take_phrase(cursor, "Table")) {
            return true;
        }
    }
    return false;
}

/* Reads the rest of a heading's line. */
static page_kind take_title(fbsi_cursor *cursor, uint32_t *unit)
{
    unsigned kind = OTHER;
    fbsi_skip_blanks(cursor);
    if (fbsi_take_phrase(cursor, "Mnemonic - Select Ladder [")) {
        kind = MAIN_SELECTION + take_unit(cursor, unit);
    } else if (fbsi_take_phrase(cursor, "Mnemonic -") || fbsi_take_phrase(cursor, "Mnemonic")) {
        kind = MAIN_CODE + take_unit(cursor, unit);
    } else if (fbsi_take_phrase(cursor, "Network Comment - [")) {
        kind = MAIN_NOTES + take_unit(cursor, unit);
    } else if (fbsi_take_phrase(cursor, "Element Comment")) {
        kind = NAMES;
    } else if (fbsi_take_phrase(cursor, "Memory Allocation")) {
        kind = MEMORY;
    } else if (fbsi_take_phrase(cursor, "ROR Register") ||
               (!fbsi_take_phrase(cursor, "Ladder Diagram") && mentions_table(cursor))) {
        kind = TABLE;
    }
    fbsi_next_line(cursor);
    return (page_kind)kind;
}

/* Moves to the next line of this page that is not blank. */
static bool seek_row(fbsi_cursor *cursor)
{
    fbsi_skip_blank_lines(cursor);
    fbsi_cursor ahead = *cursor;
    return !fbsi_at_end(cursor) && !take_heading(&ahead);
}

/* A row of the Memory Allocation page ends in its quantity. */
static void read_quantity(fbsi_reader *reader, fbsi_cursor *cursor, size_t offset)
{
    fbsi_token word = {.position = cursor->position};
    for (fbsi_skip_blanks(cursor); !fbsi_at_line_end(cursor);) {
        fbsi_take_word(cursor, &word);
    }
    fbs_operand quantity;
    if (fbs_parse_operand(word.text, &quantity, NULL) != FBS_OK || quantity.area != FBS_AREA_K ||
        !fbsi_set_count(&reader->config, offset, (uint32_t)quantity.number)) {
        fbsi_error(&reader->faults, word.position, "%s is not a quantity that this row can have",
                   word.text);
    }
}

static void read_memory_page(fbsi_reader *reader, fbsi_cursor *cursor)
{
    static const struct {
        const char *item;
        size_t offset;
    } rows[] = {
        {"Internal Relay (Retent.)", offsetof(fbs_config, retentive_m)},
        {"Step Relay (Retent.)", offsetof(fbs_config, retentive_s)},
        {"0.01S Timer", offsetof(fbs_config, timers_10ms)},
        {"0.1S Timer", offsetof(fbs_config, timers_100ms)},
        {"16bit Counter (Retent.)", offsetof(fbs_config, retentive_c16)},
        {"32bit Counter (Retent.)", offsetof(fbs_config, retentive_c32)},
        {"Data Register (Retent.)", offsetof(fbs_config, retentive_r)},
        {"ROR Register", offsetof(fbs_config, read_only_r)},
    };
    /* R5000 and up and the D registers have rows of the same name as R0 and up, but lower down. */
    unsigned seen = 0;
    for (; seek_row(cursor) && !fbsi_gives_up(reader); fbsi_next_line(cursor)) {
        for (unsigned i = 0; i < FBSI_COUNT_OF(rows); i++) {
            if ((seen >> i & 1U) != 0 || !fbsi_take_phrase(cursor, rows[i].item)) {
                continue;
            }
            fbsi_skip_blanks(cursor);
            if (rows[i].offset == offsetof(fbs_config, retentive_r) &&
                (fbsi_take(cursor, 'D') || fbsi_take_phrase(cursor, "R5"))) {
                break;
            }
            seen |= 1U << i;
            read_quantity(reader, cursor, rows[i].offset);
            if (rows[i].offset == offsetof(fbs_config, timers_100ms)) {
                fbsi_fix_split(&reader->split, &reader->config);
            }
        }
    }
}

static void include_page(fbsi_pages *pages, const fbsi_cursor *heading, const fbsi_cursor *after)
{
    if (pages->first.at == NULL) {
        pages->first = *heading;
    }
    pages->last = after->at;
}

static void survey_page(fbsi_reader *reader, fbsi_cursor *cursor)
{
    fbsi_printout *printout = &reader->as.text.printout;
    fbsi_cursor heading = *cursor;
    uint32_t unit;
    page_kind kind = take_title(cursor, &unit);
    unsigned area = kind % 2U;
    if (kind <= SUB_SELECTION) {
        include_page(&printout->pages[area], &heading, cursor);
        printout->is_whole[area] = printout->is_whole[area] || kind <= SUB_CODE;
    } else if (kind <= SUB_NOTES && printout->notes[area].at == NULL) {
        printout->notes[area] = *cursor;
        printout->noted_unit[area] = unit;
    } else if (kind == NAMES || kind == TABLE) {
        include_page(&printout->pages[DECLARATION_PASS], &heading, cursor);
    } else if (kind == MEMORY) {
        read_memory_page(reader, cursor);
    }
}

static bool is_wanted(const fbsi_printout *printout, page_kind kind)
{
    if (printout->pass == DECLARATION_PASS) {
        return kind == NAMES || kind == TABLE;
    }
    /* A selection is a second copy of some networks, unless the unit itself was not printed. */
    return kind == printout->pass + (printout->is_whole[printout->pass] ? 0U : MAIN_SELECTION);
}

/* From a heading's title to the first line of the next page of this pass, or to the end. */
static void enter_page(fbsi_text_reader *text)
{
    fbsi_printout *printout = &text->printout;
    fbsi_cursor *cursor = &text->lines.cursor;
    while (cursor->at < printout->pages[printout->pass].last) {
        text->lines.page = (uint8_t)take_title(cursor, &text->lines.unit);
        if (is_wanted(printout, (page_kind)text->lines.page)) {
            return;
        }
        (void)seek_heading(cursor);
    }
    cursor->at = cursor->end;
    fbsi_look(cursor);
}

bool fbsi_turn_page(fbsi_text_reader *text)
{
    if (!take_heading(&text->lines.cursor)) {
        return false;
    }
    enter_page(text);
    return true;
}

static bool start_pass(fbsi_text_reader *text, unsigned pass)
{
    text->printout.pass = (uint8_t)pass;
    text->printout.network = 0;
    if (text->printout.pages[pass].first.at == NULL) {
        return false;
    }
    text->lines = (fbsi_lines){.cursor = text->printout.pages[pass].first};
    enter_page(text);
    return true;
}

void fbsi_open_printout(fbsi_reader *reader)
{
    fbsi_text_reader *text = &reader->as.text;
    while (!fbsi_gives_up(reader) && seek_heading(&text->lines.cursor)) {
        survey_page(reader, &text->lines.cursor);
    }
    if (!start_pass(text, MAIN_PASS)) {
        fbsi_error(&reader->faults, (fbs_position){0, 0},
                   "this printout has no mnemonic code of a main unit: print it again, with the "
                   "item Mnemonic");
        reader->is_done = true;
    }
}

void fbsi_follow_printout(fbsi_reader *reader, fbs_position position)
{
    fbsi_printout *printout = &reader->as.text.printout;
    const fbsi_lines *lines = &reader->as.text.lines;
    bool is_first = printout->network == 0;
    if (!is_first && lines->unit == printout->unit && lines->running_number >= 0 &&
        printout->running_number >= 0 && lines->running_number - 1 != printout->running_number) {
        fbsi_warning(&reader->faults, position,
                     "running number %d follows %d: a page may be missing, or printed twice",
                     lines->running_number, printout->running_number);
    }
    /* Networks can be counted only from the start of the unit that the comments belong to. */
    if (lines->unit != printout->noted_unit[printout->pass] ||
        (is_first && lines->running_number > 0)) {
        printout->notes[printout->pass].at = NULL;
    }
    printout->unit = lines->unit;
    printout->running_number = lines->running_number;
}

static bool take_network_number(fbsi_cursor *cursor, int32_t *number)
{
    fbsi_cursor ahead = *cursor;
    if (!fbsi_take(&ahead, 'N') || !fbsi_take_number(&ahead, number) ||
        ahead.position.column - cursor->position.column < sizeof "0000" ||
        !fbsi_at_word_end(&ahead)) {
        return false;
    }
    *cursor = ahead;
    fbsi_skip_blanks(cursor);
    return true;
}

/* Moves to the next row of a unit's network comments, which may be on a further page. */
static bool seek_note(fbsi_printout *printout)
{
    fbsi_cursor *cursor = &printout->notes[printout->pass];
    while (cursor->at != NULL && !seek_row(cursor)) {
        uint32_t unit = 0;
        if (!take_heading(cursor) ||
            take_title(cursor, &unit) != (page_kind)(MAIN_NOTES + printout->pass) ||
            unit != printout->noted_unit[printout->pass]) {
            cursor->at = NULL;
        }
    }
    return cursor->at != NULL;
}

bool fbsi_next_printed_comment(fbsi_reader *reader, fbs_item *item)
{
    fbsi_printout *printout = &reader->as.text.printout;
    fbsi_cursor *cursor = &printout->notes[printout->pass];
    for (; seek_note(printout); fbsi_next_line(cursor)) {
        fbsi_cursor row = *cursor;
        int32_t number;
        if (take_network_number(&row, &number)) {
            if (number > printout->network) {
                break;
            }
            printout->is_in_note = number == printout->network;
        } else if (fbsi_take_phrase(&row, "@@@@")) {
            printout->is_in_note = false;
        }
        if (printout->is_in_note) {
            item->kind = FBS_ITEM_NETWORK_COMMENT;
            item->position = row.position;
            item->encoding = row.encoding;
            item->text = fbsi_take_rest(&row);
            fbsi_next_line(cursor);
            return true;
        }
    }
    printout->is_in_note = false;
    printout->network++;
    return false;
}

/* The rows of interest start with an element and a bracket, as in `R1200 [0002H] 2`. */
static bool take_element(fbsi_cursor *cursor, fbs_operand *element)
{
    fbsi_token word;
    fbs_width width;
    fbsi_take_word(cursor, &word);
    return fbsi_take(cursor, '[') && fbs_parse_operand(word.text, element, &width) == FBS_OK;
}

static bool read_table_row(fbsi_reader *reader, fbsi_cursor *cursor, fbs_item *item)
{
    uint32_t bits = 0;
    fbsi_skip_blanks(cursor);
    fbs_position position = cursor->position;
    for (; fbsi_hex_value(cursor->character) >= 0; fbsi_advance(cursor)) {
        bits = bits << 4 | (uint32_t)fbsi_hex_value(cursor->character);
    }
    if (cursor->position.column == position.column || !fbsi_take_phrase(cursor, "H ]")) {
        fbsi_error(&reader->faults, position, "the value of %o is not of the form [0000H]",
                   item->element);
        return false;
    }
    item->kind = FBS_ITEM_DATA;
    item->value = fbsi_word(bits);
    return fbsi_check_data_element(reader, item->element, item->position);
}

/* Reads the lines, down to the end of the page, that are indented further than `column`. */
static fbs_bytes take_description(fbsi_cursor *cursor, uint32_t column)
{
    fbs_bytes description = {NULL, 0};
    for (fbsi_cursor below = *cursor; seek_row(&below); *cursor = below) {
        fbsi_cursor row = below;
        fbs_operand element;
        if (below.position.column <= column || take_element(&row, &element)) {
            break;
        }
        const uint8_t *start = description.data != NULL ? description.data : below.at;
        (void)fbsi_take_rest(&below);
        description = fbsi_trimmed(start, below.at, below.encoding);
    }
    return description;
}

/* `X0 [ ON][Enable] START`, and perhaps a description below it, or at the top of the next page. */
static bool read_name_row(fbsi_reader *reader, fbsi_cursor *cursor, fbs_item *item)
{
    for (unsigned brackets = 0; brackets < 2 && cursor->character != '\n'; fbsi_advance(cursor)) {
        brackets += cursor->character == ']';
    }
    fbsi_skip_blanks(cursor);
    item->kind = FBS_ITEM_ELEMENT_COMMENT;
    item->encoding = cursor->encoding;
    item->text = fbsi_take_rest(cursor);
    item->description = take_description(cursor, item->position.column);
    fbsi_cursor next_page = *cursor;
    uint32_t unit;
    if (item->description.size == 0 && !seek_row(&next_page) && take_heading(&next_page) &&
        take_title(&next_page, &unit) == NAMES) {
        item->description = take_description(&next_page, item->position.column);
    }
    return fbsi_can_be_named(&reader->config, item->element);
}

static bool next_declaration(fbsi_reader *reader, fbs_item *item)
{
    fbsi_text_reader *text = &reader->as.text;
    fbsi_cursor *cursor = &text->lines.cursor;
    for (; !fbsi_gives_up(reader); fbsi_next_line(cursor)) {
        while (!seek_row(cursor)) {
            if (!fbsi_turn_page(text)) {
                return false;
            }
        }
        item->position = cursor->position;
        if (!take_element(cursor, &item->element)) {
            continue;
        }
        if (text->lines.page == TABLE ? read_table_row(reader, cursor, item)
                                      : read_name_row(reader, cursor, item)) {
            fbsi_next_line(cursor);
            return true;
        }
        memset(item, 0, sizeof *item);
    }
    return false;
}

bool fbsi_next_in_printout(fbsi_reader *reader, fbs_item *item)
{
    fbsi_text_reader *text = &reader->as.text;
    if (text->printout.pass != DECLARATION_PASS) {
        if (fbsi_next_in_text(reader, item)) {
            return true;
        }
        if (text->printout.pass == MAIN_PASS && start_pass(text, SUB_PASS) &&
            fbsi_seek_line(reader)) {
            item->position = text->lines.cursor.position;
            item->instruction.code = FBS_CODE_MAIN_END;
            return true;
        }
        if (!start_pass(text, DECLARATION_PASS)) {
            return false;
        }
    }
    return next_declaration(reader, item);
}
