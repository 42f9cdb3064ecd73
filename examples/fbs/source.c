#include "source.h"

#include <inttypes.h>
#include <stdlib.h>

enum {
    WINDOW = 100,      /* characters of a line that are shown */
    BEFORE_CARET = 60, /* how many of those stand before the caret, in a longer line */
    TAB_STOP = 8
};

void source_free(program_source *source)
{
    buffer_free(&source->bytes);
    buffer_free(&source->decoded);
    *source = (program_source){0};
}

bool source_is_binary(const program_source *source)
{
    fbs_format format = fbs_detect_format(buffer_string(&source->bytes), source->bytes.size);
    return format == FBS_FORMAT_PDW || format == FBS_FORMAT_LDR;
}

/* Messages mostly come in order, so the search goes on from the previous one. */
static span find_line(program_source *source, uint32_t number)
{
    if (source->rest.at == NULL) {
        append_decoded(&source->decoded, span_of_buffer(&source->bytes));
    }
    if (source->rest.at == NULL || number <= source->passed) {
        source->rest = span_of_buffer(&source->decoded);
        source->passed = 0;
    }
    for (; source->passed + 1 < number && span_size(source->rest) > 0; source->passed++) {
        (void)take_line(&source->rest);
    }
    span rest = source->rest;
    return take_line(&rest);
}

static uint32_t skip_characters(span *text, uint32_t count)
{
    uint32_t skipped = 0;
    for (; skipped < count && text->at < text->end; skipped++) {
        (void)take_character(text);
    }
    return skipped;
}

static void append_excerpt(buffer *out, span line, uint32_t column)
{
    span start = line;
    bool is_long = skip_characters(&start, WINDOW + 1) > WINDOW;
    uint32_t number = 1;
    unsigned width = 0;
    if (is_long && column > BEFORE_CARET + 1) {
        number += skip_characters(&line, column - BEFORE_CARET - 1);
        buffer_print(out, "...");
        width = 3;
    }
    unsigned caret = width;
    for (uint32_t end = number + WINDOW; number < end && line.at < line.end; number++) {
        uint32_t character = take_character(&line);
        if (character == '\t') {
            buffer_print(out, "%*s", (int)(TAB_STOP - width % TAB_STOP), "");
            width += TAB_STOP - width % TAB_STOP;
        } else {
            append_shown_character(out, character);
            width += shown_width(character);
        }
        caret = number < column ? width : caret;
    }
    buffer_print(out, "%s\n", line.at < line.end ? "..." : "");
    if (column != 0) {
        buffer_print(out, "%*s^\n", (int)caret, "");
    }
}

static void append_place(buffer *out, fbs_position position, uint32_t lines_before)
{
    if (position.line + lines_before != 0) {
        buffer_print(out, ":%" PRIu32, position.line + lines_before);
    }
    if (position.line != 0 && position.column != 0) {
        buffer_print(out, ":%" PRIu32, position.column);
    }
}

void source_quote(program_source *source, fbs_position position, const char *severity,
                  const char *message, buffer *out)
{
    bool is_binary = source_is_binary(source);
    append_shown(out, span_of(source->name));
    append_place(out, position, source->lines_before);
    buffer_print(out, ": %s: ", severity);
    if (is_binary && position.line != 0) {
        buffer_print(out, "network %" PRIu32, position.line);
        if (position.column != 0) {
            buffer_print(out, ", word %" PRIu32, position.column);
        }
        buffer_print(out, ": ");
    }
    append_shown(out, span_of(message));
    buffer_print(out, "\n");
    if (!is_binary && position.line != 0) {
        append_excerpt(out, find_line(source, position.line), position.column);
    }
}

void source_quote_fault(program_source *source, const fbs_fault *fault, uint64_t time_ms,
                        const char *severity, buffer *out)
{
    buffer message = {0};
    buffer_print(&message, "%s at %" PRIu64 ".%03us: ",
                 fault->stopped ? "the PLC stopped" : "an instruction was refused", time_ms / 1000,
                 (unsigned)(time_ms % 1000));
    if (fault->line != 0 && fault->code < FBS_CODE_ORG) {
        buffer_print(&message, "FUN %u: ", (unsigned)fault->code);
    }
    buffer_print(&message, "%s", fbs_strerror(fault->status));
    source_quote(source, (fbs_position){fault->line, 0}, severity, buffer_string(&message), out);
    buffer_free(&message);
}

/* What concerns the whole file comes last. */
static uint64_t rank(fbs_position position)
{
    return position.line == 0 ? UINT64_MAX : (uint64_t)position.line << 32 | position.column;
}

static void keep(void *context, const fbs_diagnostic *diagnostic)
{
    findings *found = context;
    if (diagnostic->is_warning && ++found->warning_count > FBS_MAX_DIAGNOSTICS) {
        return;
    }
    found->items = make_room(found->items, found->count, sizeof *found->items);
    finding *slot = &found->items[found->count++];
    for (; slot > found->items && rank(slot[-1].position) > rank(diagnostic->position); slot--) {
        *slot = slot[-1];
    }
    slot->position = diagnostic->position;
    slot->is_warning = diagnostic->is_warning;
    (void)snprintf(slot->text, sizeof slot->text, "%s", diagnostic->message);
}

fbs_reporter findings_reporter(findings *found)
{
    return (fbs_reporter){keep, found};
}

void findings_quote(const findings *found, program_source *source, buffer *out)
{
    for (size_t i = 0; i < found->count; i++) {
        const finding *item = &found->items[i];
        source_quote(source, item->position, item->is_warning ? "warning" : "error", item->text,
                     out);
    }
    if (found->warning_count > FBS_MAX_DIAGNOSTICS) {
        source_quote(source, (fbs_position){0}, "note", "further warnings are not shown", out);
    }
}

void findings_free(findings *found)
{
    free(found->items);
    *found = (findings){0};
}
