#include "prose.h"

#include <string.h>

#include "../unicode.h"

char *prose_clean(fbs_bytes text, fbs_encoding encoding)
{
    const char *bytes = text.size > 0 ? (const char *)text.data : "";
    span rest = {bytes, bytes + text.size};
    buffer decoded = {0};
    buffer clean = {0};
    if (encoding != FBS_ENCODING_BYTES) {
        append_utf16(&decoded, rest, encoding == FBS_ENCODING_UTF16_BE);
        rest = span_of_buffer(&decoded);
    }
    while (rest.at < rest.end) {
        append_shown(&clean, take_line(&rest));
        buffer_append(&clean, "\n", 1);
    }
    const char *start = buffer_string(&clean) + strspn(buffer_string(&clean), " \n");
    size_t size = strlen(start);
    while (size > 0 && (start[size - 1] == ' ' || start[size - 1] == '\n')) {
        size--;
    }
    char *trimmed = strndup(start, size);
    buffer_free(&decoded);
    buffer_free(&clean);
    return trimmed;
}

/* Adds the next character to a span of clean text. */
static prose_span lengthen(prose_span piece)
{
    const char *next = piece.bytes + piece.size;
    if ((unsigned char)*next < 0x80) {
        return (prose_span){piece.bytes, piece.size + 1, piece.width + 1};
    }
    span rest = {next, next + strnlen(next, 4)};
    int width = (int)shown_width(take_character(&rest));
    return (prose_span){piece.bytes, (size_t)(rest.at - piece.bytes), piece.width + width};
}

prose_span prose_whole(const char *text)
{
    prose_span whole = {text, 0, 0};
    while (text[whole.size] != '\0') {
        whole = lengthen(whole);
    }
    return whole;
}

int prose_widest_word(const char *text)
{
    int widest = 0;
    for (prose_span word = {text, 0, 0}; word.bytes[word.size] != '\0';) {
        char next = word.bytes[word.size];
        word = lengthen(word);
        widest = next != ' ' && word.width > widest ? word.width : widest;
        if (next == ' ' || next == '_') {
            word = (prose_span){word.bytes + word.size, 0, 0};
        }
    }
    return widest;
}

prose_span prose_take_line(const char **text, int width)
{
    const char *bytes = *text;
    prose_span line = {bytes, 0, 0};
    prose_span words = line;
    while (bytes[line.size] != '\0' && bytes[line.size] != '\n') {
        if (line.size > 0 && (bytes[line.size] == ' ' || bytes[line.size - 1] == '_')) {
            words = line;
        }
        prose_span longer = lengthen(line);
        if (longer.width > width) {
            line = words.size > 0 ? words : line;
            break;
        }
        line = longer;
    }
    *text += line.size;
    *text += strspn(*text, " ");
    *text += **text == '\n';
    while (line.size > 0 && bytes[line.size - 1] == ' ') {
        line.size--;
        line.width--;
    }
    return line;
}
