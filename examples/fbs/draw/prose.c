#include "prose.h"

#include <stdlib.h>
#include <string.h>

enum {
    REPLACEMENT = 0xFFFD
};

typedef struct range {
    uint32_t first;
    uint32_t last;
} range;

/* Unicode's wide and full-width characters. wcwidth() would make a drawing depend on the locale. */
static const range wide[] = {
    {0x1100, 0x115F},   {0x231A, 0x231B},   {0x2329, 0x232A},   {0x23E9, 0x23EC},
    {0x23F0, 0x23F0},   {0x23F3, 0x23F3},   {0x25FD, 0x25FE},   {0x2614, 0x2615},
    {0x2648, 0x2653},   {0x267F, 0x267F},   {0x2693, 0x2693},   {0x26A1, 0x26A1},
    {0x26AA, 0x26AB},   {0x26BD, 0x26BE},   {0x26C4, 0x26C5},   {0x26CE, 0x26CE},
    {0x26D4, 0x26D4},   {0x26EA, 0x26EA},   {0x26F2, 0x26F3},   {0x26F5, 0x26F5},
    {0x26FA, 0x26FA},   {0x26FD, 0x26FD},   {0x2705, 0x2705},   {0x270A, 0x270B},
    {0x2728, 0x2728},   {0x274C, 0x274C},   {0x274E, 0x274E},   {0x2753, 0x2755},
    {0x2757, 0x2757},   {0x2795, 0x2797},   {0x27B0, 0x27B0},   {0x27BF, 0x27BF},
    {0x2B1B, 0x2B1C},   {0x2B50, 0x2B50},   {0x2B55, 0x2B55},   {0x2E80, 0x303E},
    {0x3041, 0x3247},   {0x3250, 0x4DBF},   {0x4E00, 0xA4C6},   {0xA960, 0xA97C},
    {0xAC00, 0xD7A3},   {0xF900, 0xFAD9},   {0xFE10, 0xFE19},   {0xFE30, 0xFE6B},
    {0xFF01, 0xFF60},   {0xFFE0, 0xFFE6},   {0x16FE0, 0x1B2FB}, {0x1F004, 0x1F004},
    {0x1F0CF, 0x1F0CF}, {0x1F18E, 0x1F18E}, {0x1F191, 0x1F19A}, {0x1F200, 0x1F320},
    {0x1F32D, 0x1F335}, {0x1F337, 0x1F37C}, {0x1F37E, 0x1F393}, {0x1F3A0, 0x1F3CA},
    {0x1F3CF, 0x1F3D3}, {0x1F3E0, 0x1F3F0}, {0x1F3F4, 0x1F3F4}, {0x1F3F8, 0x1F43E},
    {0x1F440, 0x1F440}, {0x1F442, 0x1F4FC}, {0x1F4FF, 0x1F53D}, {0x1F54B, 0x1F54E},
    {0x1F550, 0x1F567}, {0x1F57A, 0x1F57A}, {0x1F595, 0x1F596}, {0x1F5A4, 0x1F5A4},
    {0x1F5FB, 0x1F64F}, {0x1F680, 0x1F6C5}, {0x1F6CC, 0x1F6CC}, {0x1F6D0, 0x1F6D2},
    {0x1F6D5, 0x1F6DF}, {0x1F6EB, 0x1F6EC}, {0x1F6F4, 0x1F6FC}, {0x1F7E0, 0x1F7F0},
    {0x1F90C, 0x1F93A}, {0x1F93C, 0x1F945}, {0x1F947, 0x1F9FF}, {0x1FA70, 0x1FAF6},
    {0x20000, 0x3134A}};

/* The combining marks of the scripts that have a Windows code page, and the general ones. */
static const range combining[] = {
    {0x300, 0x36F},   {0x483, 0x489},   {0x591, 0x5BD},   {0x5BF, 0x5BF},   {0x5C1, 0x5C2},
    {0x5C4, 0x5C5},   {0x5C7, 0x5C7},   {0x610, 0x61A},   {0x64B, 0x65F},   {0x670, 0x670},
    {0xE31, 0xE31},   {0xE34, 0xE3A},   {0xE47, 0xE4E},   {0x1160, 0x11FF}, {0x1AB0, 0x1AFF},
    {0x1DC0, 0x1DFF}, {0x20D0, 0x20FF}, {0x302A, 0x302D}, {0x3099, 0x309A}, {0xFE20, 0xFE2F}};

/* Characters with no shape, which reorder or reshape their neighbours. */
static const range invisible[] = {{0xAD, 0xAD},     {0x61C, 0x61C},    {0x200B, 0x200F},
                                  {0x2028, 0x202E}, {0x2060, 0x206F},  {0xFE00, 0xFE0F},
                                  {0xFEFF, 0xFEFF}, {0xE0000, 0xE0FFF}};

#define IS_IN(ranges, c) is_in(ranges, sizeof(ranges) / sizeof((ranges)[0]), c)

static bool is_in(const range *ranges, size_t count, uint32_t c)
{
    for (size_t i = 0; i < count && ranges[i].first <= c; i++) {
        if (c <= ranges[i].last) {
            return true;
        }
    }
    return false;
}

static int width_of(uint32_t c)
{
    if (IS_IN(combining, c)) {
        return 0;
    }
    return IS_IN(wide, c) ? 2 : 1;
}

static bool is_surrogate(uint32_t c)
{
    return c >= 0xD800 && c <= 0xDFFF;
}

/* Each decoder returns how many bytes it took: at least one. */
static size_t decode_utf8(const unsigned char *bytes, size_t size, uint32_t *c)
{
    static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
    *c = bytes[0];
    if (*c < 0x80) {
        return 1;
    }
    size_t length = *c >= 0xF0 ? 4 : *c >= 0xE0 ? 3 : 2;
    bool valid = *c >= 0xC0 && *c < 0xF8 && length <= size;
    *c &= 0x7FU >> length;
    for (size_t i = 1; valid && i < length; i++) {
        valid = (bytes[i] & 0xC0) == 0x80;
        *c = *c << 6 | (bytes[i] & 0x3FU);
    }
    if (!valid || *c < least[length] || *c > 0x10FFFF) {
        *c = REPLACEMENT;
        return 1;
    }
    return length;
}

static uint32_t unit_at(const unsigned char *bytes, bool high_first)
{
    return (uint32_t)bytes[high_first ? 0 : 1] << 8 | bytes[high_first ? 1 : 0];
}

static size_t decode_utf16(const unsigned char *bytes, size_t size, bool high_first, uint32_t *c)
{
    if (size < 2) {
        *c = REPLACEMENT;
        return 1;
    }
    *c = unit_at(bytes, high_first);
    if (size >= 4 && *c >> 10 == 0x36 && unit_at(bytes + 2, high_first) >> 10 == 0x37) {
        *c = 0x10000 + ((*c & 0x3FF) << 10 | (unit_at(bytes + 2, high_first) & 0x3FF));
        return 4;
    }
    return 2;
}

static size_t encode(uint32_t c, char *out)
{
    static const unsigned char leads[] = {0, 0, 0xC0, 0xE0, 0xF0};
    size_t length = c < 0x80 ? 1 : c < 0x800 ? 2 : c < 0x10000 ? 3 : 4;
    for (size_t i = length - 1; i > 0; i--, c >>= 6) {
        out[i] = (char)(0x80 | (c & 0x3F));
    }
    out[0] = (char)(leads[length] | c);
    return length;
}

/* What to show for a character; 0 for nothing. */
static uint32_t shown_as(uint32_t c)
{
    if (c == '\r' || c == 0 || IS_IN(invisible, c)) {
        return 0;
    }
    if (c == '\t') {
        return ' ';
    }
    bool is_control = (c < ' ' && c != '\n') || (c >= 0x7F && c < 0xA0);
    return is_control || is_surrogate(c) || (c & 0xFFFE) == 0xFFFE ? REPLACEMENT : c;
}

char *prose_clean(fbs_excerpt text, fbs_encoding encoding)
{
    const unsigned char *bytes = text.bytes;
    char *clean = text.size < SIZE_MAX / 3 ? malloc(3 * text.size + 1) : NULL;
    if (clean == NULL) {
        return NULL;
    }
    size_t size = 0;
    for (size_t at = 0; at < text.size;) {
        uint32_t c;
        at += encoding == FBS_ENCODING_BYTES
                  ? decode_utf8(bytes + at, text.size - at, &c)
                  : decode_utf16(bytes + at, text.size - at, encoding == FBS_ENCODING_UTF16_BE, &c);
        c = shown_as(c);
        if (c != 0 && (size > 0 || c > ' ')) {
            size += encode(c, clean + size);
        }
    }
    while (size > 0 && (clean[size - 1] == ' ' || clean[size - 1] == '\n')) {
        size--;
    }
    clean[size] = '\0';
    return clean;
}

/* Adds the next character to a span of clean text. */
static prose_span lengthen(prose_span span)
{
    uint32_t c;
    span.size += decode_utf8((const unsigned char *)span.bytes + span.size, 4, &c);
    span.width += c < 0x80 ? 1 : width_of(c);
    return span;
}

prose_span prose_whole(const char *text)
{
    prose_span span = {text, 0, 0};
    while (text[span.size] != '\0') {
        span = lengthen(span);
    }
    return span;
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
