/* fbs test */
#include <dirent.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "commands.h"
#include "file.h"
#include "junit.h"
#include "scenario.h"

enum {
    MAX_SHOWN_FAILURES = 100 /* for each file */
};

static const option junit_option = {"--junit", "FILE", "also write the results as JUnit XML",
                                    false};
static const option verbose_option = {"--verbose", NULL, "name the cases that pass too", true};

typedef struct test_run {
    case_settings settings;
    bool verbose;
    junit_report *junit; /* NULL if none is wanted */
    size_t passed;
    size_t failed;
    size_t failed_in_file;
    exit_status status;
} test_run;

static void count_result(test_run *run, const case_result *result)
{
    ++*(result->status == STATUS_OK ? &run->passed : &run->failed);
    run->status = worse(run->status, result->status);
    if (run->junit != NULL) {
        junit_add_case(run->junit, run->settings.path, result);
    }
}

static void show_result(void *context, const case_result *result)
{
    test_run *run = context;
    count_result(run, result);
    if (result->status == STATUS_OK) {
        if (run->verbose) {
            printf("PASS %s\n", result->title);
        }
    } else if (++run->failed_in_file <= MAX_SHOWN_FAILURES) {
        printf("FAIL %s\n%s\n", result->title, result->report);
    } else if (run->failed_in_file == MAX_SHOWN_FAILURES + 1) {
        printf("further failures in this file are not shown\n\n");
    }
}

static void end_file(test_run *run)
{
    run->failed_in_file = 0;
    if (run->junit != NULL) {
        junit_end_suite(run->junit, run->settings.path);
    }
}

/* It counts as a failure, so that the last line never looks like a success. */
static void fail_to_read(test_run *run, const char *name, const char *cause)
{
    complain("cannot read %s: %s", name, cause);
    run->settings.path = name;
    count_result(run, &(case_result){"(the whole file)", 0, STATUS_TROUBLE, cause});
    end_file(run);
}

static void test_file(test_run *run, const char *path)
{
    buffer contents = {0};
    problem why;
    if (read_file(path, &contents, &why)) {
        run->settings.path = input_name(path);
        run_cases(span_of_buffer(&contents), &run->settings);
        end_file(run);
    } else {
        fail_to_read(run, input_name(path), why.text);
    }
    buffer_free(&contents);
}

static bool names_case_file(const char *path)
{
    const char *extension = strrchr(path, '.');
    return extension != NULL && strcasecmp(extension, ".fbst") == 0;
}

static int is_case_entry(const struct dirent *entry)
{
    return entry->d_name[0] != '.' && names_case_file(entry->d_name);
}

static void test_path(test_run *run, const char *path)
{
    struct dirent **entries = NULL;
    int count = is_standard_stream(path) ? -1 : scandir(path, &entries, is_case_entry, alphasort);
    if (count < 0) {
        test_file(run, path);
    } else if (count == 0) {
        fail_to_read(run, path, "it is a directory with no .fbst files");
    }
    for (int i = 0; i < count; i++) {
        buffer file = {0};
        buffer_print(&file, "%s%s%s", path, path[strlen(path) - 1] == '/' ? "" : "/",
                     entries[i]->d_name);
        test_file(run, buffer_string(&file));
        buffer_free(&file);
        free(entries[i]);
    }
    free((void *)entries);
}

static exit_status write_junit(junit_report *report, const char *path)
{
    FILE *stream = create_file(path);
    if (stream == NULL) {
        return STATUS_TROUBLE;
    }
    junit_write(report, stream);
    return close_output(stream, path);
}

/* `fbs test --junit *.fbst` would otherwise destroy the first case file. */
static bool is_safe_for_junit(const char *path, const arguments *given)
{
    bool is_safe = !names_case_file(path) && !is_standard_stream(path);
    for (size_t i = 0; i < given->operand_count; i++) {
        is_safe = is_safe && !is_same_file(path, given->operands[i]);
    }
    return is_safe;
}

static exit_status test(const arguments *given)
{
    const char *junit_path = option_value(given, &junit_option);
    if (junit_path != NULL && !is_safe_for_junit(junit_path, given)) {
        return bad_option(&junit_option, junit_path,
                          &(problem){"the report needs a file of its own, such as results.xml"});
    }
    junit_report junit = {0};
    test_run run = {
        .settings = {.unoptimized = option_value(given, &unoptimized_option) != NULL,
                     .on_result = show_result,
                     .context = &run},
        .verbose = option_value(given, &verbose_option) != NULL,
        .junit = junit_path != NULL ? &junit : NULL,
    };
    for (size_t i = 0; i < given->operand_count; i++) {
        test_path(&run, given->operands[i]);
    }
    if (junit_path != NULL) {
        run.status = worse(run.status, write_junit(&junit, junit_path));
    }
    junit_free(&junit);
    printf("%zu passed, %zu failed\n", run.passed, run.failed);
    return run.status;
}

const subcommand test_command = {
    .name = "test",
    .operand = "FILE",
    .takes_many = true,
    .summary = "run case files",
    .details = "Runs the cases in each FILE on a simulated PLC. A directory stands for the\n"
               ".fbst files in it. A case looks like this:\n\n"
               "  case the lamp follows the switch\n"
               "  program\n"
               "    ORG X0\n"
               "    OUT Y0\n"
               "  end\n"
               "  set X0=1\n"
               "  scan\n"
               "  expect Y0=1\n",
    .options = (const option *const[]){&junit_option, &verbose_option, &unoptimized_option, NULL},
    .run = test,
};
