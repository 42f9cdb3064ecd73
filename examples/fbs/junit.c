#include "junit.h"

#include <inttypes.h>

static void append_escaped(buffer *out, span text)
{
    while (text.at < text.end) {
        uint32_t character = take_character(&text);
        const char *entity = character == '<'   ? "&lt;"
                             : character == '>' ? "&gt;"
                             : character == '&' ? "&amp;"
                             : character == '"' ? "&quot;"
                                                : NULL;
        if (entity != NULL) {
            buffer_print(out, "%s", entity);
        } else {
            append_shown_character(out, character);
        }
    }
}

static void append_attribute(buffer *out, const char *name, span value)
{
    buffer_print(out, " %s=\"", name);
    append_escaped(out, value);
    buffer_print(out, "\"");
}

static void append_counts(buffer *out, tally counts)
{
    buffer_print(out, " tests=\"%zu\" failures=\"%zu\" errors=\"%zu\">\n",
                 counts.of[STATUS_OK] + counts.of[STATUS_FAULT] + counts.of[STATUS_TROUBLE],
                 counts.of[STATUS_FAULT], counts.of[STATUS_TROUBLE]);
}

static void append_failure(buffer *out, const char *tag, span report)
{
    span first = report;
    buffer_print(out, "      <%s", tag);
    append_attribute(out, "message", take_line(&first));
    buffer_print(out, ">");
    while (report.at < report.end) {
        append_escaped(out, take_line(&report));
        buffer_print(out, "\n");
    }
    buffer_print(out, "</%s>\n", tag);
}

void junit_add_case(junit_report *report, const char *path, const case_result *result)
{
    buffer *out = &report->cases;
    report->in_all.of[result->status]++;
    report->in_suite.of[result->status]++;
    buffer_print(out, "    <testcase");
    append_attribute(out, "name", span_of(result->title));
    append_attribute(out, "classname", span_of(path));
    append_attribute(out, "file", span_of(path));
    buffer_print(out, " line=\"%" PRIu32 "\"", result->line);
    if (result->status == STATUS_OK) {
        buffer_print(out, "/>\n");
        return;
    }
    buffer_print(out, ">\n");
    append_failure(out, result->status == STATUS_FAULT ? "failure" : "error",
                   span_of(result->report));
    buffer_print(out, "    </testcase>\n");
}

void junit_end_suite(junit_report *report, const char *path)
{
    buffer_print(&report->suites, "  <testsuite");
    append_attribute(&report->suites, "name", span_of(path));
    append_counts(&report->suites, report->in_suite);
    buffer_print(&report->suites, "%s  </testsuite>\n", buffer_string(&report->cases));
    buffer_clear(&report->cases);
    report->in_suite = (tally){{0}};
}

void junit_write(junit_report *report, FILE *stream)
{
    buffer head = {0};
    buffer_print(&head, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites");
    append_counts(&head, report->in_all);
    buffer_flush(&head, stream);
    buffer_free(&head);
    buffer_print(&report->suites, "</testsuites>\n");
    buffer_flush(&report->suites, stream);
}

void junit_free(junit_report *report)
{
    buffer_free(&report->suites);
    buffer_free(&report->cases);
}
