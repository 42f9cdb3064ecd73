/* Memory that grows, and messages that do not. */
#ifndef COMMAND_BUFFER_H
#define COMMAND_BUFFER_H

#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdio.h>

#ifdef __GNUC__
#define PRINTF_LIKE(format_at, first_at) __attribute__((format(printf, format_at, first_at)))
#else
#define PRINTF_LIKE(format_at, first_at)
#endif

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

/* Zeroed memory for free(). Like all that follows, it ends the process if memory runs out. */
void *allocate(size_t size);

/* Returns `array`, moved if need be, with room for one element after its `count`. */
void *make_room(void *array, size_t count, size_t element_size);

/* Bytes, always followed by a NUL. Start from all zeros. */
typedef struct buffer {
    char *bytes;
    size_t size;
    size_t capacity;
} buffer;

void buffer_append(buffer *out, const void *bytes, size_t size);
void buffer_print(buffer *out, const char *format, ...) PRINTF_LIKE(2, 3);
void buffer_vprint(buffer *out, const char *format, va_list values) PRINTF_LIKE(2, 0);

/* The contents; never NULL. */
const char *buffer_string(const buffer *in);

void buffer_clear(buffer *out);
void buffer_free(buffer *out);

/* Writes the contents and clears them. A failure shows in ferror(). */
void buffer_flush(buffer *out, FILE *stream);

/* Why something failed. It may quote the user, so it is cleaned when it is shown. */
typedef struct problem {
    char text[320];
} problem;

void problem_set(problem *why, const char *format, ...) PRINTF_LIKE(2, 3);

/* Sets a problem and is false, for `return FAIL(why, ...)`. */
#define FAIL(...) (problem_set(__VA_ARGS__), false)

#endif
