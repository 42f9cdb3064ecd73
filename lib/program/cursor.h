/* Walking through text, however it was saved, one character or word at a time. */
#ifndef FBSI_CURSOR_H
#define FBSI_CURSOR_H

#include <fbs/reader.h>

#include "machine/text.h"

enum {
    FBSI_OTHER = 0x7F, /* stands for any character that has no meaning outside a comment */
    FBSI_WORD_SIZE = 128
};

/* Copy it to look ahead. */
typedef struct fbsi_cursor {
    const uint8_t *at;
    const uint8_t *end;
    fbs_position position;
    /* At `at`: printable ASCII, with ' ' for any blank, '\n' at the end of a line or of the text,
     * or FBSI_OTHER. */
    char character;
    uint8_t size;     /* of that character in bytes; 0 at the end of the text */
    uint8_t encoding; /* an fbs_encoding */
} fbsi_cursor;

/* One that is too long ends in "...", so that it means nothing. */
typedef struct fbsi_token {
    fbs_position position;
    size_t length;
    char text[FBSI_WORD_SIZE];
} fbsi_token;

static inline unsigned fbsi_unit_size(unsigned encoding)
{
    return encoding == FBS_ENCODING_BYTES ? 1 : 2;
}

static inline unsigned fbsi_unit_at(const uint8_t *at, unsigned encoding)
{
    if (encoding == FBS_ENCODING_BYTES) {
        return at[0];
    }
    return encoding == FBS_ENCODING_UTF16_LE ? (unsigned)at[1] << 8 | at[0]
                                             : (unsigned)at[0] << 8 | at[1];
}

void fbsi_cursor_open(fbsi_cursor *cursor, const void *source, size_t size);
/* Whether what lies ahead starts with too many control characters to be text. */
bool fbsi_is_binary(const fbsi_cursor *cursor);
void fbsi_decode_character(fbsi_cursor *cursor);

static inline void fbsi_look(fbsi_cursor *cursor)
{
    const uint8_t *at = cursor->at;
    if (cursor->encoding == FBS_ENCODING_BYTES && at != cursor->end &&
        ((*at >= ' ' && *at <= '~') || *at == '\n')) {
        cursor->character = (char)*at;
        cursor->size = 1;
    } else {
        fbsi_decode_character(cursor);
    }
}

/* Moves on by one character, which must not be '\n'. */
static inline void fbsi_advance(fbsi_cursor *cursor)
{
    cursor->at += cursor->size;
    cursor->position.column++;
    fbsi_look(cursor);
}

static inline void fbsi_skip_blanks(fbsi_cursor *cursor)
{
    while (cursor->character == ' ') {
        fbsi_advance(cursor);
    }
}

static inline void fbsi_skip_separators(fbsi_cursor *cursor)
{
    while (cursor->character == ' ' || cursor->character == ',') {
        fbsi_advance(cursor);
    }
}

static inline bool fbsi_at_end(const fbsi_cursor *cursor)
{
    return cursor->size == 0;
}

/* Whether nothing but a comment is left of the line. */
static inline bool fbsi_at_line_end(const fbsi_cursor *cursor)
{
    return cursor->character == '\n' || cursor->character == ';';
}

static inline bool fbsi_at_word_end(const fbsi_cursor *cursor)
{
    char c = cursor->character;
    return c <= '=' && (c == ' ' || c == '\n' || c == ',' || c == ':' || c == ';' || c == '=');
}

static inline bool fbsi_is_letter(char character)
{
    return (character >= 'A' && character <= 'Z') || (character >= 'a' && character <= 'z');
}

/* If `character` is next, in either case, moves past it. */
static inline bool fbsi_take(fbsi_cursor *cursor, char character)
{
    if (fbsi_upper(cursor->character) != character) {
        return false;
    }
    fbsi_advance(cursor);
    return true;
}

/* The space after a comment's `;` is not part of the comment; any further ones are. */
static inline void fbsi_skip_one_space(fbsi_cursor *cursor)
{
    if (cursor->character == ' ' && fbsi_unit_at(cursor->at, cursor->encoding) == ' ') {
        fbsi_advance(cursor);
    }
}

/* Moves to the start of the next line. */
void fbsi_next_line(fbsi_cursor *cursor);

/* Moves to the next character that is neither a blank nor a line end. */
void fbsi_skip_blank_lines(fbsi_cursor *cursor);

/* If `phrase` is next, in either case and with any spacing, moves past it. */
bool fbsi_take_phrase(fbsi_cursor *cursor, const char *phrase);

/* The same for a whole word, and the blanks after it. */
bool fbsi_take_keyword(fbsi_cursor *cursor, const char *keyword);

/* Reads up to `size` - 1 letters, in capitals. If there are more, it gives "". */
void fbsi_take_letters(fbsi_cursor *cursor, char *letters, size_t size);

/* Reads decimal digits, if any are next. A value past INT32_MAX stays there. */
bool fbsi_take_number(fbsi_cursor *cursor, int32_t *number);

/* Reads a word, and the blanks after it. A stray ':' or '=' is a word too. */
void fbsi_take_word(fbsi_cursor *cursor, fbsi_token *word);

/* Adds the next word, if there is one, to `word`. */
void fbsi_extend_word(fbsi_cursor *cursor, fbsi_token *word);

/* The source from `from` to `to` without its trailing blanks. */
fbs_bytes fbsi_trimmed(const uint8_t *from, const uint8_t *to, unsigned encoding);

/* Reads what is left of the line, and stays at its end. */
fbs_bytes fbsi_take_rest(fbsi_cursor *cursor);

#endif
