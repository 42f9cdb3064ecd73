/* CONFIG, DATA, SERVO and NAME: what mnemonic text holds besides instructions. */
#include <fbs/name.h>
#include <fbs/positioning.h>

#include "machine/resolve.h"
#include "program/settings.h"

/* fbsi_data.block */
enum {
    NO_BLOCK,
    WORDS,
    DOUBLE_WORDS,
    STEPS
};

static void read_setting(fbsi_reader *reader)
{
    fbsi_cursor *cursor = &reader->as.text.lines.cursor;
    fbsi_token key;
    fbsi_token value;
    fbsi_take_word(cursor, &key);
    if (!fbsi_take(cursor, '=')) {
        fbsi_error(&reader->faults, key.position, "%s: a setting is written as key=value",
                   key.text);
        (void)fbsi_take_rest(cursor);
        return;
    }
    fbsi_skip_blanks(cursor);
    fbsi_take_word(cursor, &value);
    fbs_status status = fbsi_apply_setting(&reader->config, key.text, value.text);
    if (status == FBS_ERR_SYNTAX) {
        fbsi_error(&reader->faults, key.position, "there is no setting %s", key.text);
    } else if (status != FBS_OK) {
        fbsi_error(&reader->faults, value.position, "%s is %s", key.text,
                   fbsi_setting_choices(key.text));
    } else if (fbsi_after(key.text, "timers") != NULL) {
        fbsi_fix_split(&reader->as.text.split, &reader->config);
    }
}

void fbsi_read_config(fbsi_reader *reader)
{
    fbsi_cursor *cursor = &reader->as.text.lines.cursor;
    fbs_position line = {cursor->position.line, 1};
    if (reader->instruction_count > 0 || reader->as.text.data.element.area != FBS_AREA_NONE) {
        fbsi_error(&reader->faults, line, "CONFIG must come before all instructions and data");
        return;
    }
    if (fbsi_at_line_end(cursor)) {
        fbsi_error(&reader->faults, line, "CONFIG needs a setting, written as key=value");
    }
    while (!fbsi_at_line_end(cursor) && !fbsi_gives_up(reader) &&
           fbsi_count_declaration(reader, cursor->position)) {
        read_setting(reader);
        fbsi_skip_separators(cursor);
    }
}

static bool exists(const fbs_config *config, fbs_operand element)
{
    fbs_location at = {element.number, 0, element.area, FBSI_AS_HOST};
    return element.area >= FBS_AREA_X && element.area < FBS_AREA_TR && !fbsi_is_indexed(element) &&
           fbsi_area_end(config, at) != 0;
}

bool fbsi_check_data_element(fbsi_reader *reader, fbs_operand element, fbs_position position)
{
    bool is_register =
        (element.area == FBS_AREA_R || element.area == FBS_AREA_D) && !fbsi_is_indexed(element);
    if (is_register && exists(&reader->config, element)) {
        return true;
    }
    fbsi_error(&reader->faults, position,
               is_register ? "there is no register %o to hold this data"
                           : "%o: data goes into R or D registers, with no index",
               element);
    return false;
}

/* The bit or register that a directive is about. */
static bool read_subject(fbsi_reader *reader, const char *example, fbs_operand *element,
                         fbs_width *width)
{
    fbsi_cursor *cursor = &reader->as.text.lines.cursor;
    fbsi_token word;
    fbsi_take_operand_word(cursor, &word);
    if (word.length == 0) {
        fbsi_error(&reader->faults, word.position, "something is missing: write it as in %s",
                   example);
        return false;
    }
    return fbsi_word_to_operand(reader, &word, element, width);
}

void fbsi_read_data(fbsi_reader *reader)
{
    fbsi_cursor *cursor = &reader->as.text.lines.cursor;
    fbsi_data *data = &reader->as.text.data;
    fbs_position position = cursor->position;
    fbs_width width;
    if (!read_subject(reader, "DATA R0 = 1, 2", &data->element, &width) ||
        !fbsi_check_data_element(reader, data->element, position)) {
        return;
    }
    bool has_sign = fbsi_take(cursor, '=');
    fbsi_skip_blanks(cursor);
    if (!has_sign || fbsi_at_line_end(cursor)) {
        fbsi_error(&reader->faults, cursor->position,
                   "DATA needs = and its values, as in DATA R0 = 1, 2");
        return;
    }
    data->block = width == FBS_DWORD ? DOUBLE_WORDS : WORDS;
}

static bool read_value(fbsi_reader *reader)
{
    fbsi_cursor *cursor = &reader->as.text.lines.cursor;
    fbsi_data *data = &reader->as.text.data;
    if (fbsi_at_line_end(cursor)) {
        return false;
    }
    fbsi_token word;
    fbs_operand value;
    fbs_width width;
    fbsi_take_operand_word(cursor, &word);
    if (fbs_parse_operand(word.text, &value, &width) != FBS_OK || !fbsi_is_constant(value.area) ||
        (data->block == WORDS && (value.area != FBS_AREA_K || width != FBS_WORD ||
                                  value.number < INT16_MIN || value.number > UINT16_MAX))) {
        fbsi_error(&reader->faults, word.position,
                   data->block == WORDS
                       ? "%s: a register holds -32768~65535; for more, write DATA DR0 or DD0"
                       : "%s: a double word holds a 32-bit number or a float",
                   word.text);
        return false;
    }
    /* One comma only: a value that was left out must not shift the others. */
    (void)fbsi_take(cursor, ',');
    fbsi_skip_blanks(cursor);
    fbsi_put_pair(data->values, (uint32_t)value.number);
    data->position = word.position;
    data->count = data->block == WORDS ? 1 : 2;
    return true;
}

void fbsi_read_servo(fbsi_reader *reader)
{
    fbsi_error(&reader->faults, reader->as.text.lines.cursor.position, "SERVO is not read yet");
}

bool fbsi_next_data(fbsi_reader *reader, fbs_item *item)
{
    fbsi_data *data = &reader->as.text.data;
    if (data->next == data->count) {
        data->next = data->count = 0;
        (void)read_value(reader);
    }
    if (data->count == 0 || !fbsi_check_data_element(reader, data->element, data->position)) {
        data->next = data->count = 0;
        data->block = NO_BLOCK;
        return false;
    }
    item->kind = FBS_ITEM_DATA;
    item->position = data->position;
    item->element = data->element;
    item->value = data->values[data->next++];
    data->element.number++;
    return true;
}

/* Moves to the next `stop` or line end, unit by unit, since a name may be in any code page. */
static fbs_excerpt take_until(fbsi_cursor *cursor, char stop)
{
    const uint8_t *from = cursor->at;
    size_t unit = fbsi_unit_size(cursor->encoding);
    for (; (size_t)(cursor->end - cursor->at) >= unit; cursor->at += unit) {
        unsigned code = fbsi_unit_at(cursor->at, cursor->encoding);
        if (code == (unsigned)stop || code == '\n' || code == '\r') {
            break;
        }
        cursor->position.column += unit == 2 || (code & 0xC0) != 0x80;
    }
    fbsi_look(cursor);
    return fbsi_trimmed(from, cursor->at, cursor->encoding);
}

/* The name ends at the first quote that only a description follows. */
static bool take_quoted_name(fbsi_cursor *cursor, fbs_excerpt *name)
{
    const uint8_t *from = cursor->at;
    do {
        (void)take_until(cursor, '"');
        *name = fbsi_trimmed(from, cursor->at, cursor->encoding);
        if (!fbsi_take(cursor, '"')) {
            return false;
        }
        fbsi_skip_blanks(cursor);
    } while (!fbsi_at_line_end(cursor));
    return true;
}

bool fbsi_read_name(fbsi_reader *reader, fbs_item *item)
{
    fbsi_cursor *cursor = &reader->as.text.lines.cursor;
    fbs_position position = cursor->position;
    fbs_width width;
    if (!read_subject(reader, "NAME X0 Start", &item->element, &width)) {
        return false;
    }
    if (!exists(&reader->config, item->element)) {
        fbsi_error(&reader->faults, position, "there is no bit or register %o to be named",
                   item->element);
        return false;
    }
    position = cursor->position;
    if (fbsi_take(cursor, '"')) {
        if (!take_quoted_name(cursor, &item->text)) {
            fbsi_error(&reader->faults, position, "this name lacks its closing quote");
            return false;
        }
    } else {
        item->text = take_until(cursor, ';');
    }
    if (fbsi_take(cursor, ';')) {
        fbsi_skip_one_space(cursor);
        item->description = fbsi_take_rest(cursor);
    }
    item->kind = FBS_ITEM_ELEMENT_COMMENT;
    item->encoding = cursor->encoding;
    return true;
}
