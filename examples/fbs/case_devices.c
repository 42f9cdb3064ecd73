/* The lines of a case that play the part of hardware. */
#include <stdlib.h>
#include <string.h>

#include "case_steps.h"

enum {
    MAX_SHOWN_BYTES = 64
};

bool step_date(case_run *run, const char *text, problem *why)
{
    return calendar_parse(&run->sim->today, text, why);
}

bool step_interrupt(case_run *run, const char *text, problem *why)
{
    do {
        word label = take_word(&text);
        fbs_interrupt source;
        if (fbs_parse_interrupt(label.text, &source) != FBS_OK) {
            return FAIL(why, "'%s' is not the label of an interrupt, such as X0+I", label.text);
        }
        (void)fbs_raise(&run->sim->plc, source);
    } while (!is_at_end(text));
    (void)fbs_serve_interrupts(&run->sim->plc, &run->loaded.program);
    return true;
}

/* Takes `prefix` and a digit from 0 to 7. */
static bool take_numbered(const char **text, const char *prefix, unsigned *number)
{
    for (*number = 0; *number < PULSE_INPUTS; ++*number) {
        word name;
        (void)snprintf(name.text, sizeof name.text, "%s%u", prefix, *number);
        if (take_keyword(text, name.text)) {
            return true;
        }
    }
    return false;
}

bool step_pulses(case_run *run, const char *text, problem *why)
{
    unsigned number;
    uint32_t count;
    bool is_counter = take_numbered(&text, "HSC", &number);
    if (!is_counter && !take_numbered(&text, "X", &number)) {
        return FAIL(why, "pulses go to HSC0~HSC7, or to X0~X7 for FUN 83");
    }
    bool is_reverse = is_counter && take_sign(&text, '-');
    if (!take_count(&text, INT32_MAX, &count, why) || !take_end(text, why)) {
        return false;
    }
    if (!is_counter) {
        run->sim->devices.pulses[number] += count;
        run->sim->devices.has_pulses[number] = true;
        return true;
    }
    int32_t counts = is_reverse ? -(int32_t)count : (int32_t)count;
    if (fbs_feed_counter(&run->sim->plc, number, counts, 0) != FBS_OK) {
        return FAIL(why, "HSC%u is set up as a timer", number);
    }
    (void)fbs_serve_interrupts(&run->sim->plc, &run->loaded.program);
    return true;
}

static bool take_port(case_run *run, const char **text, serial_line **line, problem *why)
{
    uint32_t port;
    if (!take_count(text, LAST_PORT, &port, why) || port == 0) {
        return FAIL(why, "a port from 1 to %d must come first", LAST_PORT);
    }
    *line = &run->sim->devices.lines[port];
    return (run->loaded.program.ports >> port & 1U) != 0 ||
           FAIL(why, "the program does not use port %u", (unsigned)port);
}

/* Reads the rest of a line as hexadecimal bytes and quoted text, such as `02 "OK" 0D`. */
static bool parse_bytes(const char *text, buffer *bytes, problem *why)
{
    while (!is_at_end(text)) {
        if (take_sign(&text, '"')) {
            const char *end = strchr(text, '"');
            if (end == NULL) {
                return FAIL(why, "the closing quote is missing");
            }
            buffer_append(bytes, text, (size_t)(end - text));
            text = end + 1;
            continue;
        }
        word digits = take_word(&text);
        const char *suffix = digits.text + strspn(digits.text, "0123456789ABCDEFabcdef");
        if (suffix != digits.text + 2 || (*suffix != '\0' && !take_keyword(&suffix, "H"))) {
            return FAIL(why, "'%s' is not a byte such as 0D, or text in double quotes",
                        digits.text);
        }
        unsigned char byte = (unsigned char)strtoul(digits.text, NULL, 16);
        buffer_append(bytes, &byte, 1);
        (void)take_sign(&text, ',');
    }
    return true;
}

bool step_receive(case_run *run, const char *text, problem *why)
{
    serial_line *line;
    return take_port(run, &text, &line, why) &&
           (!is_at_end(text) || FAIL(why, "the bytes to receive are missing")) &&
           parse_bytes(text, &line->incoming, why);
}

static void append_bytes(buffer *out, const buffer *bytes, size_t first)
{
    size_t end = bytes->size < first + MAX_SHOWN_BYTES ? bytes->size : first + MAX_SHOWN_BYTES;
    buffer_print(out, "%s", bytes->size == 0 ? " nothing" : first > 0 ? " ..." : "");
    for (size_t i = first; i < end; i++) {
        buffer_print(out, " %02X", (unsigned char)bytes->bytes[i]);
    }
    buffer_print(out, "%s", end < bytes->size ? " ..." : "");
}

static void compare_bytes(case_run *run, const buffer *expected, const buffer *actual)
{
    size_t same = 0;
    while (same < expected->size && same < actual->size &&
           expected->bytes[same] == actual->bytes[same]) {
        same++;
    }
    if (same == expected->size && same == actual->size) {
        return;
    }
    size_t first = same - same % MAX_SHOWN_BYTES;
    buffer message = {0};
    buffer_print(&message, "sent: expected");
    append_bytes(&message, expected, first);
    buffer_print(&message, ", actual");
    append_bytes(&message, actual, first);
    case_fail(run, "%s", buffer_string(&message));
    buffer_free(&message);
}

bool step_expect_sent(case_run *run, const char *text, problem *why)
{
    serial_line *line;
    buffer expected = {0};
    bool ok = take_port(run, &text, &line, why) && parse_bytes(text, &expected, why);
    if (ok) {
        compare_bytes(run, &expected, &line->sent);
        buffer_clear(&line->sent);
    }
    buffer_free(&expected);
    return ok;
}
