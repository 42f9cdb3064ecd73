/* A program as the user wrote it, and messages that point into it. */
#ifndef COMMAND_SOURCE_H
#define COMMAND_SOURCE_H

#include <fbs/fbs.h>

#include "unicode.h"

/* Start from all zeros, and fill in the first three. */
typedef struct program_source {
    const char *name;
    buffer bytes;
    uint32_t lines_before; /* in the file that it was cut from */

    buffer decoded;  /* made for the first message */
    span rest;       /* the decoded text after the lines that messages have passed */
    uint32_t passed; /* how many those are */
} program_source;

void source_free(program_source *source);

/* Whether a position in it is a network and a word, and not a line and a column. */
bool source_is_binary(const program_source *source);

/*
 * Appends `name:line:column: severity: message`, the line itself and a caret. A line or column of
 * 0 is left out.
 */
void source_quote(program_source *source, fbs_position position, const char *severity,
                  const char *message, buffer *out);

/* Quotes a run-time fault that came at `time_ms`. */
void source_quote_fault(program_source *source, const fbs_fault *fault, uint64_t time_ms,
                        const char *severity, buffer *out);

typedef struct finding {
    fbs_position position;
    bool is_warning;
    char text[256];
} finding;

/* The diagnostics of a program, in the order of the source. Start from all zeros. */
typedef struct findings {
    finding *items;
    size_t count;
    size_t warning_count; /* those beyond FBS_MAX_DIAGNOSTICS are only counted */
} findings;

fbs_reporter findings_reporter(findings *found);
void findings_quote(const findings *found, program_source *source, buffer *out);
void findings_free(findings *found);

#endif
