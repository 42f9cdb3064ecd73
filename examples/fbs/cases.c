/* The frame of each case: its title, configuration and program, and its verdict. */
#include "cases.h"

#include <string.h>

#include "case_lines.h"
#include "case_steps.h"
#include "file.h"

enum {
    MAX_CASES = 100000,
    MAX_TITLE = 300
};

typedef enum case_phase {
    BEFORE_PROGRAM,
    AFTER_LOAD, /* only the next line tells whether the program should have loaded */
    RUNNING,
    REFUSED,
    ABANDONED /* the rest of the case is skipped */
} case_phase;

typedef struct case_reader {
    case_cursor cursor;
    buffer plain;
    case_phase phase;
    fbs_config config;
    fbs_status load_status;
    bool file_unreadable;
    buffer program_path;
    uint32_t program_line;
    case_run run;
} case_reader;

static bool take_setting(const char **text, fbs_config *config, problem *why)
{
    word key = take_word(text);
    if (!take_sign(text, '=')) {
        return FAIL(why, "a setting is written KEY=VALUE, such as model=fb");
    }
    *text += strspn(*text, " ");
    int length = (int)strcspn(*text, " ");
    char setting[2 * sizeof key.text];
    (void)snprintf(setting, sizeof setting, "%s=%.*s", key.text, length, *text);
    *text += length;
    fbs_status status = fbs_config_set(config, setting);
    if (status == FBS_ERR_SYNTAX) {
        return FAIL(why, "there is no setting '%s'", key.text);
    }
    return status == FBS_OK || FAIL(why, "%s: the setting cannot have this value", setting);
}

static bool configure(case_reader *reader, const char *text, problem *why)
{
    if (reader->phase != BEFORE_PROGRAM) {
        return FAIL(why, "'config' must come before the program");
    }
    do {
        if (!take_setting(&text, &reader->config, why)) {
            return false;
        }
    } while (!is_at_end(text));
    return true;
}

/* Whether a line can only belong to the case, and not to a program. */
static bool is_case_line(const char *text)
{
    if (line_starts(text, "set")) {
        return strchr(text, '=') != NULL;
    }
    return line_starts(text, "refused") || line_starts(text, "period") ||
           line_starts(text, "source") || line_starts(text, "program") || take_step(&text) != NULL;
}

/* A name ends at its closing quote if it has one, and otherwise before any comment. */
static span file_name_in(span text)
{
    const char *quote = span_size(text) > 2 && *text.at == '"'
                            ? memchr(text.at + 2, '"', span_size(text) - 2)
                            : NULL;
    if (quote != NULL) {
        return (span){text.at + 1, quote};
    }
    span name = {text.at, text.at};
    while (text.at < text.end) {
        if (!is_blank(take_character(&text))) {
            name.end = text.at;
        } else if (text.at < text.end && (*text.at == '#' || *text.at == ';')) {
            break;
        }
    }
    return name;
}

static void find_program_file(case_reader *reader)
{
    const char *case_path = reader->run.settings->path;
    const char *slash = strrchr(case_path, '/');
    buffer *path = &reader->program_path;
    span name = file_name_in(case_line_argument(&reader->cursor));
    if (name.at[0] != '/' && slash != NULL) {
        buffer_append(path, case_path, (size_t)(slash + 1 - case_path));
    } else if (name.at[0] == '-') {
        buffer_print(path, "./"); /* never standard input */
    }
    for (; name.at < name.end; name.at++) {
        buffer_append(path, *name.at == '\\' ? "/" : name.at, 1);
    }
}

static bool read_program_file(case_reader *reader, program_source *source, problem *why)
{
    problem cause = {"files are switched off"};
    find_program_file(reader);
    source->name = buffer_string(&reader->program_path);
    reader->file_unreadable =
        reader->run.settings->without_files || !read_file(source->name, &source->bytes, &cause);
    return !reader->file_unreadable ||
           FAIL(why, "cannot read %.200s: %.100s", source->name, cause.text);
}

static bool read_program_lines(case_reader *reader, program_source *source, problem *why)
{
    source->name = reader->run.settings->path;
    source->lines_before = reader->cursor.number;
    return take_program(&reader->cursor, &source->bytes, is_case_line) ||
           FAIL(why, "the program has no 'end'");
}

static bool load(case_reader *reader, const char *text, problem *why)
{
    case_run *run = &reader->run;
    if (reader->phase != BEFORE_PROGRAM) {
        return FAIL(why, "a case has only one program");
    }
    reader->program_line = run->line;
    if (!(is_at_end(text) ? read_program_lines : read_program_file)(reader, &run->loaded.source,
                                                                    why)) {
        return false;
    }
    run->sim = simulator_new(&reader->config);
    reader->load_status =
        load_source(&run->loaded, &run->sim->plc,
                    (fbs_load_options){.unoptimized = run->settings->unoptimized});
    reader->phase = AFTER_LOAD;
    return true;
}

static void require_loaded(case_reader *reader)
{
    case_run *run = &reader->run;
    reader->phase = reader->load_status == FBS_OK ? RUNNING : ABANDONED;
    if (reader->phase == ABANDONED) {
        findings_quote(&run->loaded.found, &run->loaded.source, &run->report);
        run->line = reader->program_line;
        case_fail(run, "expected the program to load, actual refused");
    }
}

static bool has_error(const findings *found, const char *phrase)
{
    for (size_t i = 0; i < found->count; i++) {
        if (!found->items[i].is_warning && has_phrase(found->items[i].text, phrase)) {
            return true;
        }
    }
    return false;
}

static bool require_refused(case_reader *reader, const char *text, problem *why)
{
    case_run *run = &reader->run;
    word phrase;
    if (reader->phase != AFTER_LOAD) {
        return FAIL(why, "'refused' must come straight after the program");
    }
    if (!take_phrase(text, &phrase, why)) {
        return false;
    }
    reader->phase = REFUSED;
    if (reader->load_status == FBS_OK) {
        case_fail(run, "expected the program to be refused, actual loaded");
    } else if (reader->load_status != FBS_ERR_PROGRAM ||
               !has_error(&run->loaded.found, phrase.text)) {
        case_fail(run, "expected a refusal that says '%s', actual:", phrase.text);
        findings_quote(&run->loaded.found, &run->loaded.source, &run->report);
    }
    return true;
}

static bool run_step(case_reader *reader, const char *text, problem *why)
{
    case_step *step = take_step(&text);
    if (step == NULL) {
        return FAIL(why, "unknown line '%.40s'", text);
    }
    if (reader->phase == BEFORE_PROGRAM) {
        return FAIL(why, "the program must come before this line");
    }
    if (reader->phase == REFUSED) {
        return FAIL(why, "nothing can run after 'refused'");
    }
    return step(&reader->run, text, why);
}

static bool run_line(case_reader *reader, problem *why)
{
    const char *text = buffer_string(&reader->plain);
    if (span_size(reader->cursor.line) > MAX_CASE_LINE) {
        return FAIL(why, "the line is longer than the limit of 256 KiB");
    }
    if (take_keyword(&text, "source")) {
        return true;
    }
    if (take_keyword(&text, "refused")) {
        return require_refused(reader, text, why);
    }
    if (reader->phase == AFTER_LOAD) {
        require_loaded(reader);
    }
    if (reader->phase == ABANDONED) {
        return true;
    }
    if (take_keyword(&text, "config")) {
        return configure(reader, text, why);
    }
    if (take_keyword(&text, "program")) {
        return load(reader, text, why);
    }
    if (take_keyword(&text, "period")) {
        return take_period(&text, &reader->run.period_ms, why) && take_end(text, why);
    }
    return run_step(reader, text, why);
}

/* Moves to the next line, unless it starts another case. */
static bool next_line_of_case(case_reader *reader)
{
    case_cursor ahead = reader->cursor;
    if (!next_case_line(&ahead, &reader->plain) ||
        line_starts(buffer_string(&reader->plain), "case")) {
        return false;
    }
    reader->cursor = ahead;
    reader->run.line = ahead.number;
    return true;
}

static void run_lines(case_reader *reader)
{
    case_run *run = &reader->run;
    uint32_t first_line = run->line;
    while (next_line_of_case(reader)) {
        problem why;
        if (reader->phase != ABANDONED && !run_line(reader, &why)) {
            case_fail(run, "%s", why.text);
            reader->phase = ABANDONED;
        }
    }
    if (reader->phase == AFTER_LOAD) {
        require_loaded(reader);
    }
    if (run->failures == 0 && reader->phase == BEFORE_PROGRAM) {
        run->line = first_line;
        case_fail(run, "the case checks nothing: it has no program");
    }
    if (run->failures > 0 && run->sim != NULL) {
        case_note_faults(run);
    }
}

/* Gives the verdict, and frees what the case holds. */
static void finish(case_reader *reader, const char *title, uint32_t line)
{
    case_run *run = &reader->run;
    exit_status failure = reader->file_unreadable ? STATUS_TROUBLE : STATUS_FAULT;
    case_result result = {title, line, run->failures > 0 ? failure : STATUS_OK,
                          buffer_string(&run->report)};
    run->settings->on_result(run->settings->context, &result);
    loaded_program_free(&run->loaded);
    simulator_free(run->sim);
    buffer_free(&run->report);
    buffer_free(&reader->program_path);
    buffer_free(&reader->plain);
}

/* Takes the case that starts at the next line, or the stray lines before the first case. */
static bool take_case(case_cursor *cursor, const case_settings *settings)
{
    case_reader reader = {.cursor = *cursor, .run = {settings, .period_ms = DEFAULT_PERIOD_MS}};
    if (!next_case_line(&reader.cursor, &reader.plain)) {
        buffer_free(&reader.plain);
        return false;
    }
    uint32_t line = reader.run.line = reader.cursor.number;
    buffer title = {0};
    if (line_starts(buffer_string(&reader.plain), "case")) {
        span typed = case_line_argument(&reader.cursor);
        typed.end = span_size(typed) > MAX_TITLE ? typed.at + MAX_TITLE : typed.end;
        append_shown(&title, typed);
    } else {
        buffer_print(&title, "(before the first case)");
        case_fail(&reader.run, "'case TITLE' must come before '%.40s'",
                  buffer_string(&reader.plain));
        reader.phase = ABANDONED;
    }
    run_lines(&reader);
    *cursor = reader.cursor;
    finish(&reader, title.size > 0 ? buffer_string(&title) : "(untitled)", line);
    buffer_free(&title);
    return true;
}

static size_t count_cases(case_cursor cursor)
{
    buffer plain = {0};
    size_t count = 0;
    while (count <= MAX_CASES && next_case_line(&cursor, &plain)) {
        count += line_starts(buffer_string(&plain), "case");
    }
    buffer_free(&plain);
    return count;
}

void run_cases(span file, const case_settings *settings)
{
    buffer decoded = {0};
    append_decoded(&decoded, file);
    case_cursor cursor = {.rest = span_of_buffer(&decoded)};
    size_t count = count_cases(cursor);
    if (count == 0 || count > MAX_CASES) {
        case_reader reader = {.run = {.settings = settings}};
        if (count == 0) {
            case_fail(&reader.run, "the file has no cases: each starts with 'case TITLE'");
        } else {
            case_fail(&reader.run, "the file has more than the limit of %d cases", MAX_CASES);
        }
        finish(&reader, "(the whole file)", 0);
    } else {
        while (take_case(&cursor, settings)) {
        }
    }
    buffer_free(&decoded);
}
