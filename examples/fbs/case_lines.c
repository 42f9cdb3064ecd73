#include "case_lines.h"

#include <string.h>

/* Returns how many characters it has skipped. */
static size_t skip_while_blank(span *text, bool blank)
{
    size_t count = 0;
    for (span rest = *text; rest.at < rest.end; *text = rest, count++) {
        uint32_t character = take_character(&rest);
        if ((is_blank(character) || shown_width(character) == 0) != blank) {
            break;
        }
    }
    return count;
}

static size_t indentation(span line)
{
    return skip_while_blank(&line, true);
}

bool next_case_line(case_cursor *cursor, buffer *plain)
{
    while (cursor->rest.at < cursor->rest.end) {
        cursor->line = take_line(&cursor->rest);
        cursor->number++;
        span start = cursor->line;
        (void)skip_while_blank(&start, true);
        if (span_size(start) > MAX_CASE_LINE) {
            start.end = start.at + MAX_CASE_LINE;
        }
        buffer_clear(plain);
        append_plain(plain, start);
        if (!is_at_end(buffer_string(plain))) {
            return true;
        }
    }
    return false;
}

bool line_starts(const char *text, const char *keyword)
{
    return take_keyword(&text, keyword);
}

span case_line_argument(const case_cursor *cursor)
{
    span rest = cursor->line;
    (void)skip_while_blank(&rest, true);
    (void)skip_while_blank(&rest, false);
    (void)skip_while_blank(&rest, true);
    span argument = {rest.at, rest.at};
    while (rest.at < rest.end) {
        if (!is_blank(take_character(&rest))) {
            argument.end = rest.at;
        }
    }
    return argument;
}

static bool is_end(const char *text)
{
    return take_keyword(&text, "end") && is_at_end(text);
}

/*
 * END is an instruction too, and programs may be in lower case. So a program closes at the first
 * `end` that a line of the case follows. Failing that, the line after its last `end` is misspelt.
 */
static bool find_end(case_cursor *cursor, bool (*is_case_line)(const char *text))
{
    size_t program_indentation = indentation(cursor->line);
    case_cursor ahead = *cursor;
    buffer plain = {0};
    bool found = false;
    bool follows_end = false;
    while (next_case_line(&ahead, &plain)) {
        const char *text = buffer_string(&plain);
        if (line_starts(text, "case") || (follows_end && is_case_line(text))) {
            break;
        }
        follows_end =
            is_end(text) && (text[0] == 'e' || indentation(ahead.line) <= program_indentation);
        if (follows_end) {
            *cursor = ahead;
            found = true;
        }
    }
    buffer_free(&plain);
    return found;
}

bool take_program(case_cursor *cursor, buffer *program, bool (*is_case_line)(const char *text))
{
    span lines = cursor->rest;
    if (!find_end(cursor, is_case_line)) {
        return false;
    }
    for (lines.end = cursor->line.at; lines.at < lines.end;) {
        span line = take_line(&lines);
        span text = line;
        (void)skip_while_blank(&text, true);
        if (text.at < text.end && *text.at != '#') {
            buffer_append(program, line.at, span_size(line));
        }
        buffer_append(program, "\n", 1);
    }
    return true;
}
