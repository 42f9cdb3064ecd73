#include "program/cursor.h"

#include <string.h>

#include "machine/integer.h"

enum {
    SAMPLE_SIZE = 512, /* bytes that tell what kind of file it is */
    MAX_STRAY_CONTROLS = 8
};

static fbs_encoding detect_encoding(const uint8_t *bytes, size_t size)
{
    if (size < 2) {
        return FBS_ENCODING_BYTES;
    }
    unsigned first = fbsi_unit_at(bytes, FBS_ENCODING_UTF16_LE);
    if (first == 0xFEFF || first == 0xFFFE) {
        return first == 0xFEFF ? FBS_ENCODING_UTF16_LE : FBS_ENCODING_UTF16_BE;
    }
    /* A program starts with ASCII or a blank, so in UTF-16 one of its first two bytes is 0. */
    if ((bytes[0] == 0) == (bytes[1] == 0)) {
        return FBS_ENCODING_BYTES;
    }
    int votes = 0;
    for (size_t i = 0; i + 1 < size && i < SAMPLE_SIZE; i += 2) {
        votes += (bytes[i + 1] == 0) - (bytes[i] == 0 && bytes[i + 1] != 0x30);
    }
    return votes > 0 ? FBS_ENCODING_UTF16_LE : FBS_ENCODING_UTF16_BE;
}

void fbsi_cursor_open(fbsi_cursor *cursor, const void *source, size_t size)
{
    static const uint8_t utf8_mark[] = {0xEF, 0xBB, 0xBF};
    const uint8_t *bytes = size > 0 ? source : utf8_mark;
    *cursor = (fbsi_cursor){.at = bytes,
                            .end = bytes + size,
                            .position = {1, 1},
                            .encoding = (uint8_t)detect_encoding(bytes, size)};
    if (cursor->encoding != FBS_ENCODING_BYTES) {
        cursor->at += fbsi_unit_at(bytes, cursor->encoding) == 0xFEFF ? 2 : 0;
    } else if (size >= sizeof utf8_mark && memcmp(bytes, utf8_mark, sizeof utf8_mark) == 0) {
        cursor->at += sizeof utf8_mark;
    }
    fbsi_look(cursor);
}

bool fbsi_is_binary(const fbsi_cursor *cursor)
{
    size_t size = (size_t)(cursor->end - cursor->at);
    size_t unit = fbsi_unit_size(cursor->encoding);
    unsigned controls = 0;
    for (size_t i = 0; i + unit <= size && i < SAMPLE_SIZE; i += unit) {
        controls += fbsi_unit_at(cursor->at + i, cursor->encoding) < '\t';
    }
    return controls > MAX_STRAY_CONTROLS;
}

/* What word processors and East Asian keyboards put in the place of ASCII. */
static char fold(uint32_t code)
{
    if (code >= ' ' && code <= '~') {
        return (char)code;
    }
    if (code == '\n' || code == '\r') {
        return '\n';
    }
    if (code == '\t' || code == '\v' || code == '\f' || code == 0x1A || code == 0xA0 ||
        (code >= 0x2000 && code <= 0x200B) || code == 0x202F || code == 0x3000 || code == 0xFEFF) {
        return ' ';
    }
    if (code >= 0xFF01 && code <= 0xFF5E) {
        return (char)(code - 0xFF01 + '!');
    }
    return code == 0x2212 || (code >= 0x2010 && code <= 0x2013) ? '-' : FBSI_OTHER;
}

/* The size of the UTF-8 sequence at `at`, or 0 if there is none. */
static uint8_t decode_utf8(const uint8_t *at, size_t left, uint32_t *code)
{
    uint8_t size = at[0] >= 0xF0 ? 4 : at[0] >= 0xE0 ? 3 : 2;
    if (at[0] < 0xC2 || at[0] > 0xF4 || left < size) {
        return 0;
    }
    uint32_t value = at[0] & (0x7FU >> size);
    for (unsigned i = 1; i < size; i++) {
        if ((at[i] & 0xC0) != 0x80) {
            return 0;
        }
        value = value << 6 | (at[i] & 0x3FU);
    }
    *code = value;
    return value >= 0x80 ? size : 0;
}

/* The wide space, colon, semicolon and comma of Big5, GBK and Shift JIS. */
static bool decode_double_byte(const uint8_t *at, uint32_t *code)
{
    static const uint16_t pairs[] = {0xA140, 0xA147, 0xA146, 0xA141, 0xA1A1, 0xA3BA,
                                     0xA3BB, 0xA3AC, 0x8140, 0x8146, 0x8147, 0x8143};
    for (size_t i = 0; i < FBSI_COUNT_OF(pairs); i++) {
        if (pairs[i] == fbsi_unit_at(at, FBS_ENCODING_UTF16_BE)) {
            *code = (uint8_t) " :;,"[i % 4];
            return true;
        }
    }
    return false;
}

void fbsi_decode_character(fbsi_cursor *cursor)
{
    size_t left = (size_t)(cursor->end - cursor->at);
    uint8_t size = (uint8_t)fbsi_unit_size(cursor->encoding);
    if (left < size) {
        cursor->character = left == 0 ? '\n' : FBSI_OTHER;
        cursor->size = (uint8_t)left;
        return;
    }
    uint32_t code = fbsi_unit_at(cursor->at, cursor->encoding);
    if (code == '\r' && left / 2 >= size &&
        fbsi_unit_at(cursor->at + size, cursor->encoding) == '\n') {
        size *= 2;
    } else if (cursor->encoding == FBS_ENCODING_BYTES && code > 0x80 && code != 0xA0) {
        size = decode_utf8(cursor->at, left, &code);
        if (size == 0) {
            code = FBSI_OTHER;
            size = left >= 2 && decode_double_byte(cursor->at, &code) ? 2 : 1;
        }
    }
    cursor->character = fold(code);
    cursor->size = size;
}

/* A comment may be in any code page, so its characters are not decoded, nor its columns counted. */
static void move_to_line_end(fbsi_cursor *cursor)
{
    const uint8_t *at = cursor->at;
    if (cursor->encoding == FBS_ENCODING_BYTES) {
        while (at != cursor->end && *at != '\n' && *at != '\r') {
            at++;
        }
    } else {
        while (cursor->end - at >= 2 && fbsi_unit_at(at, cursor->encoding) != '\n' &&
               fbsi_unit_at(at, cursor->encoding) != '\r') {
            at += 2;
        }
        at += cursor->end - at == 1;
    }
    cursor->at = at;
    fbsi_look(cursor);
}

void fbsi_next_line(fbsi_cursor *cursor)
{
    if (cursor->character != '\n') {
        move_to_line_end(cursor);
    }
    if (!fbsi_at_end(cursor)) {
        cursor->at += cursor->size;
        cursor->position = (fbs_position){cursor->position.line + 1, 1};
        fbsi_look(cursor);
    }
}

void fbsi_skip_blank_lines(fbsi_cursor *cursor)
{
    for (fbsi_skip_blanks(cursor); cursor->character == '\n' && !fbsi_at_end(cursor);
         fbsi_skip_blanks(cursor)) {
        fbsi_next_line(cursor);
    }
}

bool fbsi_take_phrase(fbsi_cursor *cursor, const char *phrase)
{
    if (fbsi_upper(cursor->character) != fbsi_upper(*phrase)) {
        return false;
    }
    fbsi_cursor ahead = *cursor;
    for (; *phrase != '\0'; phrase++) {
        if (*phrase == ' ') {
            fbsi_skip_blanks(&ahead);
        } else if (!fbsi_take(&ahead, fbsi_upper(*phrase))) {
            return false;
        }
    }
    *cursor = ahead;
    return true;
}

bool fbsi_take_keyword(fbsi_cursor *cursor, const char *keyword)
{
    if (fbsi_upper(cursor->character) != *keyword) {
        return false;
    }
    fbsi_cursor ahead = *cursor;
    if (!fbsi_take_phrase(&ahead, keyword) || !fbsi_at_word_end(&ahead)) {
        return false;
    }
    fbsi_skip_blanks(&ahead);
    *cursor = ahead;
    return true;
}

void fbsi_take_letters(fbsi_cursor *cursor, char *letters, size_t size)
{
    size_t length = 0;
    memset(letters, 0, size);
    for (; fbsi_is_letter(cursor->character); fbsi_advance(cursor)) {
        if (length + 1 == size) {
            memset(letters, 0, size);
            return;
        }
        letters[length++] = fbsi_upper(cursor->character);
    }
}

bool fbsi_take_number(fbsi_cursor *cursor, int32_t *number)
{
    bool found = fbsi_is_digit(cursor->character);
    int32_t value = 0;
    for (; fbsi_is_digit(cursor->character); fbsi_advance(cursor)) {
        int digit = cursor->character - '0';
        value = value <= (INT32_MAX - digit) / 10 ? value * 10 + digit : INT32_MAX;
    }
    *number = value;
    return found;
}

void fbsi_extend_word(fbsi_cursor *cursor, fbsi_token *word)
{
    size_t length = word->length;
    for (; !fbsi_at_word_end(cursor); fbsi_advance(cursor)) {
        if (length + 1 < sizeof word->text) {
            word->text[length++] = cursor->character;
        } else {
            word->text[length - 1] = word->text[length - 2] = word->text[length - 3] = '.';
        }
    }
    word->text[length] = '\0';
    word->length = length;
    fbsi_skip_blanks(cursor);
}

void fbsi_take_word(fbsi_cursor *cursor, fbsi_token *word)
{
    word->position = cursor->position;
    word->length = 0;
    if (fbsi_at_word_end(cursor) && !fbsi_at_line_end(cursor)) {
        word->text[word->length++] = cursor->character;
        fbsi_advance(cursor);
    }
    fbsi_extend_word(cursor, word);
}

fbs_bytes fbsi_trimmed(const uint8_t *from, const uint8_t *to, unsigned encoding)
{
    size_t unit = fbsi_unit_size(encoding);
    size_t size = (size_t)(to - from) / unit * unit;
    while (size > 0 && fbsi_unit_at(from + size - unit, encoding) <= ' ') {
        size -= unit;
    }
    return (fbs_bytes){from, size};
}

fbs_bytes fbsi_take_rest(fbsi_cursor *cursor)
{
    const uint8_t *from = cursor->at;
    move_to_line_end(cursor);
    return fbsi_trimmed(from, cursor->at, cursor->encoding);
}
