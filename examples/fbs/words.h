/* The words, counts and times of case files and options. */
#ifndef COMMAND_WORDS_H
#define COMMAND_WORDS_H

#include "unicode.h"

/* Long enough for any name or number; a longer word is cut, and ends in "...". */
typedef struct word {
    char text[64];
} word;

/*
 * Appends `typed` as the functions below expect it: every blank is a space, look-alikes of ASCII
 * are ASCII, and a comment from # or ; on is gone. Text in double quotes stays as it is.
 */
void append_plain(buffer *out, span typed);

/* These skip spaces, then take what they name from the front of `*text`. */
word take_word(const char **text); /* up to a space or one of = , ~ : " */
bool take_sign(const char **text, char sign);
bool take_keyword(const char **text, const char *keyword); /* in either letter case */
bool take_count(const char **text, uint32_t most, uint32_t *count, problem *why);
bool take_duration(const char **text, uint64_t *ms, problem *why);
bool take_period(const char **text, uint32_t *ms, problem *why);

/* Reads all of `text`, perhaps in double quotes and perhaps empty, as words to look for. */
bool take_phrase(const char *text, word *phrase, problem *why);

/* Whether `message` holds `phrase`, in either letter case. */
bool has_phrase(const char *message, const char *phrase);

bool is_at_end(const char *text);

/* Fails if anything but spaces is left. */
bool take_end(const char *text, problem *why);

#endif
