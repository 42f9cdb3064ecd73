#include "buffer.h"

#include <stdlib.h>
#include <string.h>

#include "exit_status.h"

static void *checked(void *memory)
{
    if (memory == NULL) {
        (void)fputs("fbs: out of memory\n", stderr);
        exit(STATUS_TROUBLE);
    }
    return memory;
}

void *allocate(size_t size)
{
    return checked(calloc(1, size > 0 ? size : 1));
}

void *make_room(void *array, size_t count, size_t element_size)
{
    /* The capacity is the power of two at or above the count, so it need not be stored. */
    bool is_full = (count & (count - 1)) == 0;
    return is_full ? checked(realloc(array, (count > 0 ? 2 * count : 1) * element_size)) : array;
}

static char *extend(buffer *out, size_t size)
{
    if (out->capacity - out->size <= size) {
        out->capacity += out->capacity / 2 + size + 64;
        out->bytes = checked(realloc(out->bytes, out->capacity));
    }
    char *room = out->bytes + out->size;
    out->size += size;
    room[size] = '\0';
    return room;
}

void buffer_append(buffer *out, const void *bytes, size_t size)
{
    if (size > 0) {
        memcpy(extend(out, size), bytes, size);
    }
}

void buffer_vprint(buffer *out, const char *format, va_list values)
{
    va_list copy;
    va_copy(copy, values);
    /* Without the test, gcc warns of a null format on a path that UBSan adds. */
    int length = format != NULL ? vsnprintf(NULL, 0, format, copy) : 0;
    va_end(copy);
    if (length > 0) {
        (void)vsnprintf(extend(out, (size_t)length), (size_t)length + 1, format, values);
    }
}

void buffer_print(buffer *out, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    buffer_vprint(out, format, values);
    va_end(values);
}

const char *buffer_string(const buffer *in)
{
    return in->size > 0 ? in->bytes : "";
}

void buffer_clear(buffer *out)
{
    out->size = 0;
}

void buffer_free(buffer *out)
{
    free(out->bytes);
    *out = (buffer){0};
}

void buffer_flush(buffer *out, FILE *stream)
{
    (void)fwrite(buffer_string(out), 1, out->size, stream);
    buffer_clear(out);
}

void problem_set(problem *why, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    (void)vsnprintf(why->text, sizeof why->text, format, values);
    va_end(values);
}
