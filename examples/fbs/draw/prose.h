/* Users' text: making it safe to show, measuring it and breaking it into lines. */
#ifndef DRAW_PROSE_H
#define DRAW_PROSE_H

#include <fbs/reader.h>

/* A piece of clean text. */
typedef struct prose_span {
    const char *bytes;
    size_t size;
    int width; /* in character cells */
} prose_span;

/*
 * Returns `text` from malloc() as valid UTF-8 that is fit for a terminal and for XML: the only
 * control character left is the line feed. FBS_ENCODING_BYTES is read as UTF-8.
 */
char *prose_clean(fbs_bytes text, fbs_encoding encoding);

/* The whole of a short clean text. */
prose_span prose_whole(const char *text);

/* How wide a line must be for no word of `text` to be broken. */
int prose_widest_word(const char *text);

/* Takes a line of at most `width` cells, 2 or more, off `*text`; between words if it can. */
prose_span prose_take_line(const char **text, int width);

#endif
