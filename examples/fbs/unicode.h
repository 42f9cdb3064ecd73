/* Text as people save it, and showing it without harm to a terminal. */
#ifndef COMMAND_UNICODE_H
#define COMMAND_UNICODE_H

#include <stdint.h>

#include "buffer.h"

/* The bytes from `at` up to `end`. */
typedef struct span {
    const char *at;
    const char *end;
} span;

/* A byte that is not part of valid UTF-8 reads as this plus its value. */
#define STRAY_BYTE 0x110000U

span span_of(const char *string);
span span_of_buffer(const buffer *in);

static inline size_t span_size(span text)
{
    return (size_t)(text.end - text.at);
}

/* Removes the first character of `text`, which must have one. */
uint32_t take_character(span *text);

/* Removes the first line of `text`, and returns it without its LF, CRLF or CR. */
span take_line(span *text);

bool is_utf8(span text);

/* Whether `character` is a space of any kind, or a tab. */
bool is_blank(uint32_t character);

/* Controls, stray bytes, the marks that reorder a line, and what XML cannot hold. */
bool is_unsafe(uint32_t character);

/* How many columns of a terminal `character` takes when it is shown: 0, 1 or 2. */
unsigned shown_width(uint32_t character);

void append_character(buffer *out, uint32_t character);

/* These append UTF-8 in which a blank is a space, and a control character or stray byte is '?'. */
void append_shown_character(buffer *out, uint32_t character);
void append_shown(buffer *out, span text);

void append_utf16(buffer *out, span units, bool big_endian);

/* Appends a file's text without its byte-order mark: UTF-16 as UTF-8, anything else as it is. */
void append_decoded(buffer *out, span file);

/* Prints "fbs: ", the message as append_shown() would, and a new line on standard error. */
void complain(const char *format, ...) PRINTF_LIKE(1, 2);

#endif
