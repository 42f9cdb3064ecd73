/* The text of FUN 60, which may hold any of the characters that part other operands. */
#include <string.h>

#include "program/reading.h"

static void add_character(fbsi_cursor *cursor, fbsi_token *text)
{
    if (text->length + 1 < sizeof text->text) {
        text->text[text->length++] = cursor->character;
    }
    fbsi_advance(cursor);
}

/* Text in double quotes, in which two stand for one. */
static bool take_quoted(fbsi_cursor *cursor, fbsi_token *text, bool shares_line)
{
    fbsi_cursor ahead = *cursor;
    if (!fbsi_take(&ahead, '"')) {
        return false;
    }
    while (ahead.character != '\n' && text->length <= FBS_MAX_TEXT) {
        fbsi_cursor after = ahead;
        if (fbsi_take(&after, '"') && after.character == '"') {
            ahead = after;
        } else if (ahead.character == '"') {
            bool ends_word = fbsi_at_word_end(&after);
            fbsi_skip_separators(&after);
            if (shares_line ? ends_word : fbsi_at_line_end(&after)) {
                *cursor = after;
                return true;
            }
        }
        add_character(&ahead, text);
    }
    text->length = 0;
    return false;
}

static void take_unquoted(fbsi_cursor *cursor, fbsi_token *text, bool shares_line, bool is_named)
{
    size_t trimmed = 0;
    while (!fbsi_at_line_end(cursor)) {
        char name[FBSI_NAME_SIZE];
        if (shares_line && text->length <= FBS_MAX_TEXT + 1 &&
            (cursor->character == ' ' || cursor->character == ',')) {
            fbsi_cursor ahead = *cursor;
            fbsi_skip_separators(&ahead);
            if (!is_named || fbsi_take_name(&ahead, name)) {
                break;
            }
        }
        bool is_blank = cursor->character == ' ';
        add_character(cursor, text);
        trimmed = is_blank ? trimmed : text->length;
    }
    text->length = trimmed;
    if (trimmed >= 2 && text->text[0] == '"' && text->text[trimmed - 1] == '"') {
        text->length -= 2;
        memmove(text->text, text->text + 1, text->length);
    }
}

void fbsi_take_text(fbsi_cursor *cursor, fbsi_token *text, bool shares_line, bool is_named)
{
    *text = (fbsi_token){.position = cursor->position};
    if (!take_quoted(cursor, text, shares_line)) {
        take_unquoted(cursor, text, shares_line, is_named);
    }
}
