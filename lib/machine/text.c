#include "machine/text.h"

fbsi_text fbsi_text_in(char *characters, size_t capacity)
{
    if (capacity > 0) {
        characters[0] = '\0';
    }
    return (fbsi_text){characters, capacity, 0};
}

void fbsi_append_char(fbsi_text *text, char character)
{
    if (text->length + 1 < text->capacity) {
        text->characters[text->length] = character;
        text->characters[text->length + 1] = '\0';
    }
    text->length++;
}

void fbsi_append(fbsi_text *text, const char *string)
{
    for (; *string != '\0'; string++) {
        fbsi_append_char(text, *string);
    }
}

void fbsi_append_number(fbsi_text *text, int32_t number)
{
    uint32_t magnitude = number < 0 ? 0U - (uint32_t)number : (uint32_t)number;
    uint32_t power = 1;
    if (number < 0) {
        fbsi_append_char(text, '-');
    }
    while (magnitude / power >= 10) {
        power *= 10;
    }
    for (; power > 0; power /= 10) {
        fbsi_append_char(text, (char)('0' + magnitude / power % 10));
    }
}

const char *fbsi_after(const char *string, const char *prefix)
{
    for (; *prefix != '\0'; prefix++, string++) {
        if (fbsi_upper(*string) != fbsi_upper(*prefix)) {
            return NULL;
        }
    }
    return string;
}

bool fbsi_same(const char *a, const char *b)
{
    const char *rest = fbsi_after(a, b);
    return rest != NULL && *rest == '\0';
}
