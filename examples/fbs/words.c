#include "words.h"

#include <ctype.h>
#include <inttypes.h>
#include <string.h>
#include <strings.h>

#define DELIMITERS " =,~:\""

enum {
    SECOND_MS = 1000,
    MINUTE_MS = 60 * SECOND_MS,
    HOUR_MS = 60 * MINUTE_MS,
    MOST_HOURS = 10000
};

static uint32_t plain_form(uint32_t character)
{
    enum {
        FULL_WIDTH_OFFSET = 0xFF01 - '!'
    };
    if (character >= 0xFF01 && character <= 0xFF5E) {
        return character - FULL_WIDTH_OFFSET;
    }
    if (character == 0x2212 || (character >= 0x2010 && character <= 0x2013)) {
        return '-';
    }
    if (character >= 0x201C && character <= 0x201E) {
        return '"';
    }
    return is_blank(character) ? ' ' : character;
}

static bool is_ordinary(char byte)
{
    return byte >= ' ' && byte <= '~' && byte != '"' && byte != '#' && byte != ';';
}

void append_plain(buffer *out, span typed)
{
    enum {
        END_OF_FILE_MARK = 0x1A
    };
    bool in_quotes = false;
    while (typed.at < typed.end) {
        const char *start = typed.at;
        while (typed.at < typed.end && is_ordinary(*typed.at)) {
            typed.at++;
        }
        if (typed.at > start) {
            buffer_append(out, start, (size_t)(typed.at - start));
            continue;
        }
        uint32_t character = plain_form(take_character(&typed));
        in_quotes ^= character == '"';
        if (in_quotes && character != '"' && character != '\0') {
            buffer_append(out, start, (size_t)(typed.at - start));
        } else if (character == '#' || character == ';') {
            break;
        } else if (shown_width(character) != 0 && character != END_OF_FILE_MARK) {
            append_shown_character(out, character);
        }
    }
}

static const char *after_spaces(const char *text)
{
    while (*text == ' ') {
        text++;
    }
    return text;
}

static int lower(char letter)
{
    return letter >= 'A' && letter <= 'Z' ? letter - 'A' + 'a' : letter;
}

word take_word(const char **text)
{
    word taken = {{0}};
    const char *start = after_spaces(*text);
    size_t length = strcspn(start, DELIMITERS);
    *text = start + length;
    if (length < sizeof taken.text) {
        memcpy(taken.text, start, length);
    } else {
        (void)snprintf(taken.text, sizeof taken.text, "%.30s...", start);
    }
    return taken;
}

bool take_sign(const char **text, char sign)
{
    const char *start = after_spaces(*text);
    if (*start != sign) {
        return false;
    }
    *text = start + 1;
    return true;
}

bool take_keyword(const char **text, const char *keyword)
{
    const char *rest = after_spaces(*text);
    for (; *keyword != '\0'; keyword++, rest++) {
        if (lower(*rest) != lower(*keyword)) {
            return false;
        }
    }
    if (strchr(DELIMITERS, *rest) == NULL) { /* the end of the text is one too */
        return false;
    }
    *text = rest;
    return true;
}

/* Takes at most `most` digits, so that no product below overflows. Returns how many. */
static unsigned take_digits(const char **text, unsigned most, uint64_t *value)
{
    unsigned count = 0;
    for (*value = 0; count < most && isdigit((unsigned char)**text); count++, ++*text) {
        *value = *value * 10 + (unsigned)(**text - '0');
    }
    return count;
}

bool take_count(const char **text, uint32_t most, uint32_t *count, problem *why)
{
    word taken = take_word(text);
    const char *rest = taken.text;
    uint64_t value;
    if (take_digits(&rest, 12, &value) == 0 || *rest != '\0' || value > most) {
        return FAIL(why, "'%s' is not a whole number from 0 to %" PRIu32, taken.text, most);
    }
    *count = (uint32_t)value;
    return true;
}

static uint64_t take_unit(const char **text)
{
    static const struct {
        const char *name;
        uint32_t ms;
    } units[] = {{"ms", 1}, {"s", SECOND_MS}, {"m", MINUTE_MS}, {"min", MINUTE_MS}, {"h", HOUR_MS}};
    for (size_t i = 0; i < COUNT_OF(units); i++) {
        if (take_keyword(text, units[i].name)) {
            return units[i].ms;
        }
    }
    return 0;
}

bool take_duration(const char **text, uint64_t *ms, problem *why)
{
    const char *start = after_spaces(*text);
    uint64_t whole;
    uint64_t fraction = 0;
    uint64_t scale = 1;
    *text = start;
    unsigned digits = take_digits(text, 12, &whole);
    if (**text == '.') {
        ++*text;
        for (unsigned places = take_digits(text, 9, &fraction); places > 0; places--, digits++) {
            scale *= 10;
        }
    }
    uint64_t unit = take_unit(text);
    if (digits == 0 || (unit == 0 && (whole != 0 || fraction != 0))) {
        return FAIL(why, "'%.30s' is not a time such as 500ms, 2s, 1.5min or 8h", start);
    }
    if (fraction * unit % scale != 0) {
        return FAIL(why, "the clock counts whole milliseconds");
    }
    *ms = whole * unit + fraction * unit / scale;
    return *ms <= (uint64_t)MOST_HOURS * HOUR_MS || FAIL(why, "a time is at most %dh", MOST_HOURS);
}

bool take_period(const char **text, uint32_t *ms, problem *why)
{
    uint64_t period;
    if (!take_duration(text, &period, why)) {
        return false;
    }
    if (period < 1 || period > HOUR_MS) {
        return FAIL(why, "the scan period is from 1ms to 1h");
    }
    *ms = (uint32_t)period;
    return true;
}

bool take_phrase(const char *text, word *phrase, problem *why)
{
    text += strspn(text, " \"");
    size_t length = strlen(text);
    while (length > 0 && strchr(" \"", text[length - 1]) != NULL) {
        length--;
    }
    if (length >= sizeof phrase->text) {
        return FAIL(why, "the text to look for is at most %zu bytes", sizeof phrase->text - 1);
    }
    (void)snprintf(phrase->text, sizeof phrase->text, "%.*s", (int)length, text);
    return true;
}

bool has_phrase(const char *message, const char *phrase)
{
    for (; strncasecmp(message, phrase, strlen(phrase)) != 0; message++) {
        if (*message == '\0') {
            return false;
        }
    }
    return true;
}

bool is_at_end(const char *text)
{
    return *after_spaces(text) == '\0';
}

bool take_end(const char *text, problem *why)
{
    return is_at_end(text) || FAIL(why, "unexpected '%.30s'", after_spaces(text));
}
