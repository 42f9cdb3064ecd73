/* Finding the lines of mnemonic text that have something to say. */
#include "program/reading.h"

bool fbsi_take_name(fbsi_cursor *cursor, char *name)
{
    fbsi_cursor ahead = *cursor;
    fbsi_take_letters(&ahead, name, FBSI_NAME_SIZE);
    fbsi_skip_blanks(&ahead);
    if (!fbsi_take(&ahead, ':')) {
        return false;
    }
    fbsi_skip_blanks(&ahead);
    *cursor = ahead;
    return true;
}

/* `00012M`, `N012`, `12:` or `12.` is one wherever it stands; a bare `12` may be an operand. */
static void take_running_number(fbsi_lines *lines)
{
    fbsi_cursor *cursor = &lines->cursor;
    lines->running_number = -1;
    lines->is_printed = false;
    if (!fbsi_is_digit(cursor->character) && fbsi_upper(cursor->character) != 'N') {
        return;
    }
    fbsi_cursor ahead = *cursor;
    bool has_prefix = fbsi_take(&ahead, 'N');
    int32_t number;
    if (!fbsi_take_number(&ahead, &number)) {
        return;
    }
    bool is_printed = fbsi_take(&ahead, 'M');
    bool is_marked = is_printed || fbsi_take(&ahead, ':') || has_prefix;
    (void)fbsi_take(&ahead, '.');
    if (ahead.character != ' ') {
        return;
    }
    fbsi_skip_blanks(&ahead);
    char name[FBSI_NAME_SIZE];
    fbsi_cursor named = ahead;
    if (is_marked ? !fbsi_at_line_end(&ahead)
                  : fbsi_at_statement(&ahead) || (fbsi_take_name(&named, name) && *name != '\0')) {
        *cursor = ahead;
        lines->running_number = number;
        lines->is_printed = is_printed;
    }
}

bool fbsi_seek_line(fbsi_reader *reader)
{
    fbsi_lines *lines = &reader->as.text.lines;
    fbsi_cursor *cursor = &lines->cursor;
    if (lines->is_ready) {
        return !fbsi_at_end(cursor);
    }
    if (cursor->position.column > 1) {
        fbsi_next_line(cursor);
    }
    lines->comment_count = 0;
    for (;;) {
        uint32_t line = cursor->position.line;
        fbsi_skip_blank_lines(cursor);
        if (cursor->position.line != line) {
            lines->comment_count = 0;
        }
        if (cursor->character == ';') {
            if (lines->comment_count++ == 0) {
                lines->comment = *cursor;
            }
            fbsi_next_line(cursor);
        } else if (reader->format == FBS_FORMAT_PRINTOUT && fbsi_turn_page(&reader->as.text)) {
            lines->comment_count = 0;
        } else {
            break;
        }
    }
    take_running_number(lines);
    lines->is_ready = true;
    return !fbsi_at_end(cursor);
}

bool fbsi_expect_line_end(fbsi_reader *reader)
{
    fbsi_cursor *cursor = &reader->as.text.lines.cursor;
    fbsi_skip_separators(cursor);
    if (fbsi_at_line_end(cursor)) {
        return true;
    }
    bool is_statement = fbsi_at_statement(cursor);
    fbsi_token word;
    fbsi_take_word(cursor, &word);
    fbsi_error(&reader->faults, word.position,
               is_statement ? "%s: each instruction needs a line of its own"
                            : "%s: nothing more belongs on this line; a comment starts with ;",
               word.text);
    return false;
}
