#include "unicode.h"

#include <string.h>

typedef struct range {
    uint32_t first;
    uint32_t last;
} range;

static bool among(uint32_t character, const range *ranges, size_t count)
{
    for (size_t i = 0; i < count && character >= ranges[i].first; i++) {
        if (character <= ranges[i].last) {
            return true;
        }
    }
    return false;
}

static bool is_surrogate(uint32_t character)
{
    return character >= 0xD800 && character <= 0xDFFF;
}

span span_of(const char *string)
{
    return (span){string, string + strlen(string)};
}

span span_of_buffer(const buffer *in)
{
    const char *bytes = buffer_string(in);
    return (span){bytes, bytes + in->size};
}

uint32_t take_character(span *text)
{
    static const uint32_t least[] = {0, 0x80, 0x800, 0x10000};
    uint32_t lead = (unsigned char)*text->at++;
    if (lead < 0x80) {
        return lead;
    }
    size_t more = lead >= 0xF0 ? 3 : lead >= 0xE0 ? 2 : 1;
    if (lead < 0xC2 || lead > 0xF4 || more > span_size(*text)) {
        return STRAY_BYTE + lead;
    }
    uint32_t character = lead & (0x3FU >> more);
    for (size_t i = 0; i < more; i++) {
        uint32_t next = (unsigned char)text->at[i];
        if ((next & 0xC0U) != 0x80) {
            return STRAY_BYTE + lead;
        }
        character = character << 6 | (next & 0x3FU);
    }
    if (character < least[more] || character >= STRAY_BYTE || is_surrogate(character)) {
        return STRAY_BYTE + lead;
    }
    text->at += more;
    return character;
}

span take_line(span *text)
{
    span line = {text->at, text->at};
    while (line.end < text->end && *line.end != '\n' && *line.end != '\r') {
        line.end++;
    }
    text->at = line.end;
    if (text->at < text->end && *text->at == '\r') {
        text->at++;
    }
    if (text->at < text->end && *text->at == '\n') {
        text->at++;
    }
    return line;
}

bool is_utf8(span text)
{
    while (text.at < text.end) {
        if (take_character(&text) >= STRAY_BYTE) {
            return false;
        }
    }
    return true;
}

bool is_blank(uint32_t character)
{
    /* The last is the no-break space of the Windows code pages. */
    static const range blanks[] = {
        {'\t', '\t'},     {'\v', '\f'},     {' ', ' '},
        {0xA0, 0xA0},     {0x2000, 0x200A}, {0x202F, 0x202F},
        {0x205F, 0x205F}, {0x3000, 0x3000}, {STRAY_BYTE + 0xA0, STRAY_BYTE + 0xA0},
    };
    return among(character, blanks, COUNT_OF(blanks));
}

bool is_unsafe(uint32_t character)
{
    static const range unsafe[] = {
        {0, 0x1F},        {0x7F, 0x9F},     {0x200E, 0x200F},         {0x2028, 0x202E},
        {0x2066, 0x2069}, {0xFFFE, 0xFFFF}, {STRAY_BYTE, UINT32_MAX},
    };
    return among(character, unsafe, COUNT_OF(unsafe));
}

unsigned shown_width(uint32_t character)
{
    static const range hidden[] = {
        {0x300, 0x36F},   {0x200B, 0x200D}, {0x2060, 0x2060},
        {0x20D0, 0x20FF}, {0xFE00, 0xFE0F}, {0xFEFF, 0xFEFF},
    };
    static const range wide[] = {
        {0x1100, 0x115F},   {0x2E80, 0x2FFF},   {0x3001, 0xA4CF}, {0xAC00, 0xD7A3},
        {0xF900, 0xFAFF},   {0xFE30, 0xFE6F},   {0xFF01, 0xFF60}, {0xFFE0, 0xFFE6},
        {0x1F300, 0x1FAFF}, {0x20000, 0x3FFFD},
    };
    if (among(character, hidden, COUNT_OF(hidden))) {
        return 0;
    }
    return among(character, wide, COUNT_OF(wide)) ? 2 : 1;
}

void append_character(buffer *out, uint32_t character)
{
    static const unsigned char leads[] = {0, 0xC0, 0xE0, 0xF0};
    unsigned char bytes[4];
    size_t more = character < 0x80 ? 0 : character < 0x800 ? 1 : character < 0x10000 ? 2 : 3;
    for (size_t i = more; i > 0; i--, character >>= 6) {
        bytes[i] = (unsigned char)(0x80U | (character & 0x3FU));
    }
    bytes[0] = (unsigned char)(leads[more] | character);
    buffer_append(out, bytes, more + 1);
}

void append_shown_character(buffer *out, uint32_t character)
{
    append_character(out, is_blank(character) ? ' ' : is_unsafe(character) ? '?' : character);
}

void append_shown(buffer *out, span text)
{
    while (text.at < text.end) {
        append_shown_character(out, take_character(&text));
    }
}

static uint32_t unit_at(const char *at, bool big_endian)
{
    uint32_t first = (unsigned char)at[0];
    uint32_t second = (unsigned char)at[1];
    return big_endian ? first << 8 | second : second << 8 | first;
}

void append_utf16(buffer *out, span units, bool big_endian)
{
    enum {
        REPLACEMENT = 0xFFFD
    };
    for (; span_size(units) >= 2; units.at += 2) {
        uint32_t character = unit_at(units.at, big_endian);
        uint32_t next = span_size(units) >= 4 ? unit_at(units.at + 2, big_endian) : 0;
        if ((character & 0xFC00U) == 0xD800 && (next & 0xFC00U) == 0xDC00) {
            character = 0x10000 + ((character & 0x3FFU) << 10 | (next & 0x3FFU));
            units.at += 2;
        }
        append_character(out, is_surrogate(character) ? REPLACEMENT : character);
    }
    if (units.at < units.end) {
        append_character(out, REPLACEMENT);
    }
}

static bool take_mark(span *file, const char *mark)
{
    size_t size = strlen(mark);
    bool found = span_size(*file) >= size && memcmp(file->at, mark, size) == 0;
    file->at += found ? size : 0;
    return found;
}

void append_decoded(buffer *out, span file)
{
    /* Without a mark, UTF-16 shows by the zero in the first character, which is always ASCII. */
    bool has_zero = span_size(file) >= 2 && (file.at[0] == '\0') != (file.at[1] == '\0');
    if (take_mark(&file, "\xFF\xFE")) {
        append_utf16(out, file, false);
    } else if (take_mark(&file, "\xFE\xFF")) {
        append_utf16(out, file, true);
    } else if (has_zero) {
        append_utf16(out, file, file.at[0] == '\0');
    } else {
        (void)take_mark(&file, "\xEF\xBB\xBF");
        buffer_append(out, file.at, span_size(file));
    }
}

void complain(const char *format, ...)
{
    buffer message = {0};
    buffer line = {0};
    va_list values;
    va_start(values, format);
    buffer_vprint(&message, format, values);
    va_end(values);
    buffer_print(&line, "fbs: ");
    append_shown(&line, span_of_buffer(&message));
    buffer_print(&line, "\n");
    (void)fflush(stdout);
    buffer_flush(&line, stderr);
    buffer_free(&line);
    buffer_free(&message);
}
