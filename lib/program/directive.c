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

enum {
    STEP_SIZE = 128 /* characters, with each run of blanks as one */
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
        fbsi_fix_split(&reader->split, &reader->config);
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

static void read_value(fbsi_reader *reader)
{
    fbsi_cursor *cursor = &reader->as.text.lines.cursor;
    fbsi_data *data = &reader->as.text.data;
    if (fbsi_at_line_end(cursor)) {
        return;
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
        return;
    }
    /* One comma only: a value that was left out must not shift the others. */
    (void)fbsi_take(cursor, ',');
    fbsi_skip_blanks(cursor);
    fbsi_put_pair(data->values, (uint32_t)value.number);
    data->position = word.position;
    data->count = data->block == WORDS ? 1 : 2;
}

static bool take_servo_end(fbsi_lines *lines)
{
    bool is_end = fbsi_take_keyword(&lines->cursor, "ENDSERVO") ||
                  fbsi_take_keyword(&lines->cursor, "END SERVO");
    lines->is_ready = lines->is_ready && !is_end;
    return is_end;
}

/* Reads the step on the cursor's line into data->values. Returns how many, or 0 after a fault. */
static size_t parse_step(fbsi_cursor *cursor, fbsi_data *data, fbsi_faults *faults)
{
    char storage[STEP_SIZE];
    fbsi_text text = fbsi_text_in(storage, sizeof storage);
    uint32_t columns[STEP_SIZE];
    data->position = cursor->position;
    while (!fbsi_at_line_end(cursor) && text.length + 1 < sizeof storage) {
        columns[text.length] = cursor->position.column;
        fbsi_append_char(&text, cursor->character);
        if (cursor->character == ' ') {
            fbsi_skip_blanks(cursor);
        } else {
            fbsi_advance(cursor);
        }
    }
    columns[text.length] = cursor->position.column;
    size_t count = 0;
    size_t offset = text.length;
    const char *message = "this step is too long";
    if (!fbsi_at_line_end(cursor) ||
        fbs_parse_step(storage, data->values, &count, &offset, &message) != FBS_OK) {
        fbsi_error(faults, (fbs_position){data->position.line, columns[offset]}, "%s", message);
        return 0;
    }
    return count;
}

/* Goes through a block, and reports its faults. Returns how many steps it has. */
static int32_t check_steps(fbsi_reader *reader, fbs_position start, size_t *step_size)
{
    fbsi_lines *lines = &reader->as.text.lines;
    for (int32_t steps = 0; !fbsi_gives_up(reader); steps++) {
        bool has_line = fbsi_seek_line(reader);
        if (take_servo_end(lines)) {
            if (fbsi_expect_line_end(reader) && (steps == 0 || steps > FBS_MAX_POSITIONING_STEPS)) {
                fbsi_error(&reader->faults, start, "a SERVO block has 1~%d steps",
                           (int32_t)FBS_MAX_POSITIONING_STEPS);
            }
            return steps;
        }
        if (!has_line || fbsi_at_statement(&lines->cursor)) {
            fbsi_error(&reader->faults, start, "this SERVO block lacks its ENDSERVO");
            break;
        }
        lines->is_ready = false;
        fbsi_data *data = &reader->as.text.data;
        size_t size = parse_step(&lines->cursor, data, &reader->faults);
        if (size != 0 && *step_size != 0 && size != *step_size) {
            fbsi_error(
                &reader->faults, data->position,
                "one block cannot mix the DRV steps of FUN 140 and the LIN steps of FUN 147");
        }
        *step_size = *step_size != 0 ? *step_size : size;
        (void)fbsi_count_declaration(reader, data->position);
    }
    return 0;
}

/* The mark and the number of steps come first, so a block is read twice. */
void fbsi_read_servo(fbsi_reader *reader)
{
    fbsi_lines *lines = &reader->as.text.lines;
    fbsi_data *data = &reader->as.text.data;
    fbs_position position = lines->cursor.position;
    uint32_t faults = reader->faults.count;
    fbs_width width;
    if (read_subject(reader, "SERVO R100", &data->element, &width) &&
        fbsi_check_data_element(reader, data->element, position)) {
        (void)fbsi_expect_line_end(reader);
    }
    fbsi_lines start = *lines;
    size_t step_size = 0;
    int32_t steps = check_steps(reader, position, &step_size);
    if (reader->faults.count != faults) {
        return;
    }
    fbs_operand last = data->element;
    last.number += 1 + steps * (int32_t)step_size;
    if (!fbsi_check_data_element(reader, last, position)) {
        return;
    }
    *lines = start;
    data->values[0] = step_size == FBS_HSPSO_STEP_SIZE ? FBS_HSPSO_MARK : FBS_MHSPO_MARK;
    data->values[1] = (int16_t)steps;
    data->position = position;
    data->count = 2;
    data->block = STEPS;
}

static void read_step(fbsi_reader *reader)
{
    fbsi_lines *lines = &reader->as.text.lines;
    fbsi_data *data = &reader->as.text.data;
    if (fbsi_seek_line(reader) && !take_servo_end(lines)) {
        lines->is_ready = false;
        data->count = (uint8_t)parse_step(&lines->cursor, data, &reader->faults);
    }
}

bool fbsi_next_data(fbsi_reader *reader, fbs_item *item)
{
    fbsi_data *data = &reader->as.text.data;
    if (data->next == data->count) {
        data->next = data->count = 0;
        if (data->block == STEPS) {
            read_step(reader);
        } else {
            read_value(reader);
        }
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
static fbs_bytes take_until(fbsi_cursor *cursor, char stop)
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
static bool take_quoted_name(fbsi_cursor *cursor, fbs_bytes *name)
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
    if (!fbsi_can_be_named(&reader->config, item->element)) {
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
