/* Building and scanning ASCII text without libc. */
#ifndef FBSI_TEXT_H
#define FBSI_TEXT_H

#include <fbs/operand.h>

/* Text that is cut off at its capacity and always ends in NUL; `length` counts all of it. */
typedef struct fbsi_text {
    char *characters;
    size_t capacity;
    size_t length;
} fbsi_text;

fbsi_text fbsi_text_in(char *characters, size_t capacity);
void fbsi_append_char(fbsi_text *text, char character);
void fbsi_append(fbsi_text *text, const char *string);
void fbsi_append_number(fbsi_text *text, int32_t number);
void fbsi_append_operand(fbsi_text *text, fbs_operand operand);

static inline bool fbsi_is_digit(int character)
{
    return character >= '0' && character <= '9';
}

static inline char fbsi_upper(char character)
{
    return (char)(character >= 'a' && character <= 'z' ? character - 'a' + 'A' : character);
}

/* The value of a hexadecimal digit in either case, or -1. */
static inline int fbsi_hex_value(int character)
{
    if (fbsi_is_digit(character)) {
        return character - '0';
    }
    if (character >= 'a' && character <= 'f') {
        return character - 'a' + 10;
    }
    return character >= 'A' && character <= 'F' ? character - 'A' + 10 : -1;
}

/* What follows `prefix` in `string`, ignoring case; NULL if it does not start so. */
const char *fbsi_after(const char *string, const char *prefix);

/* Whether two strings are the same, ignoring case. */
bool fbsi_same(const char *a, const char *b);

#endif
