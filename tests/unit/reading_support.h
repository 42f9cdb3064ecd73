/* What the suites of the readers and the listing share. */
#ifndef READING_SUPPORT_H
#define READING_SUPPORT_H

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "support.h"

typedef struct transcript {
    char text[65536];
    size_t length;
} transcript;

static inline bool record_text(void *context, const char *text, size_t size)
{
    transcript *to = context;
    if (size >= sizeof to->text - to->length) {
        return false;
    }
    memcpy(to->text + to->length, text, size);
    to->length += size;
    to->text[to->length] = '\0';
    return true;
}

static inline void record_diagnostic(void *context, const fbs_diagnostic *diagnostic)
{
    char line[400];
    int length = snprintf(line, sizeof line, "%u:%u: %s%s\n", (unsigned)diagnostic->position.line,
                          (unsigned)diagnostic->position.column,
                          diagnostic->is_warning ? "warning: " : "", diagnostic->message);
    (void)record_text(context, line, (size_t)length);
}

/*
 * The diagnostics and then the listing; it lasts until the call after next. The source is copied to
 * a block of its exact size, so that the sanitizer sees any read past its end.
 */
static inline const char *list_bytes(const void *source, size_t size)
{
    static transcript transcripts[2];
    static unsigned turn;
    void *copy = malloc(size > 0 ? size : 1);
    if (copy == NULL) {
        abort();
    }
    memcpy(copy, source, size);
    transcript *out = &transcripts[turn++ % 2];
    out->text[out->length = 0] = '\0';
    fbs_writer writer = {.write = record_text, .context = out};
    fbs_reporter reporter = {record_diagnostic, out};
    (void)fbs_list(copy, size, &writer, &reporter);
    free(copy);
    return out->text;
}

static inline const char *list(const char *source)
{
    return list_bytes(source, strlen(source));
}

static inline fbs_status read_all(const void *source, size_t size)
{
    fbs_reader reader;
    fbs_item item;
    fbs_reader_open(&reader, source, size, NULL, NULL);
    while (fbs_reader_next(&reader, &item)) {
    }
    return fbs_reader_status(&reader);
}

static inline fbs_item last_instruction(const void *source, size_t size)
{
    fbs_reader reader;
    fbs_item item;
    fbs_item last = {0};
    fbs_reader_open(&reader, source, size, NULL, NULL);
    while (fbs_reader_next(&reader, &item)) {
        last = item.kind == FBS_ITEM_INSTRUCTION ? item : last;
    }
    return last;
}

/* `head`, and then `line` so many times. The caller frees it. */
static inline char *repeated(const char *head, const char *line, size_t times)
{
    size_t start = strlen(head);
    size_t length = strlen(line);
    char *text = malloc(start + length * times + 1);
    if (text == NULL) {
        abort();
    }
    memcpy(text, head, start + 1);
    for (size_t i = 0; i < times; i++) {
        memcpy(text + start + i * length, line, length + 1);
    }
    return text;
}

#define assert_contains(text, part)                                                                \
    do {                                                                                           \
        const char *whole = (text);                                                                \
        ck_assert_msg(strstr(whole, part) != NULL, "\"%s\" is not in \"%.900s\"", part, whole);    \
    } while (0)

#endif
