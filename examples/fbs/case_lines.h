/* A case file as lines, and the programs that stand among them. */
#ifndef COMMAND_CASE_LINES_H
#define COMMAND_CASE_LINES_H

#include "words.h"

/* A place in a decoded case file. Copy it to look ahead. */
typedef struct case_cursor {
    span rest;
    span line;       /* the latest one read, as typed */
    uint32_t number; /* of that line */
} case_cursor;

enum {
    MAX_CASE_LINE = 256 * 1024
};

/*
 * Moves to the next line that is neither blank nor a comment, and puts its append_plain() form in
 * `plain`; of a longer line than MAX_CASE_LINE, only the start. False at the end of the file.
 */
bool next_case_line(case_cursor *cursor, buffer *plain);

/* Whether the plain line `text` starts with `keyword`. */
bool line_starts(const char *text, const char *keyword);

/* What follows the keyword of the latest line, as typed but for the blanks around it. */
span case_line_argument(const case_cursor *cursor);

/*
 * Takes the program that follows the latest line, and its `end`. `program` receives as many lines
 * as were taken, so that their numbers hold. False if there is no `end`.
 */
bool take_program(case_cursor *cursor, buffer *program, bool (*is_case_line)(const char *text));

#endif
