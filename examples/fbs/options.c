#include "options.h"

#include <stdlib.h>
#include <string.h>

#include "unicode.h"

static const option help_option = {"--help", NULL, "print this help", true};

static void print_usage(const subcommand *command, FILE *stream)
{
    (void)fprintf(stream, "Usage: fbs %s [OPTION]... %s%s\n", command->name, command->operand,
                  command->takes_many ? "..." : "");
}

static void print_option(const option *which)
{
    char head[40];
    (void)snprintf(head, sizeof head, "%s %s", which->name, which->value ? which->value : "");
    printf("  %-22s%s\n", head, which->help);
}

static void print_help(const subcommand *command)
{
    print_usage(command, stdout);
    printf("\n%s\nOptions:\n", command->details);
    for (const option *const *each = command->options; *each != NULL; each++) {
        print_option(*each);
    }
    print_option(&help_option);
}

static const option *find_option(const subcommand *command, const char *word)
{
    size_t length = strcspn(word, "=");
    for (const option *const *each = command->options; *each != NULL; each++) {
        if (strlen((*each)->name) == length && strncmp((*each)->name, word, length) == 0) {
            return *each;
        }
    }
    return strcmp(word, help_option.name) == 0 || strcmp(word, "-h") == 0 ? &help_option : NULL;
}

/* Reads the option at `words[*at]`, and steps over its value if that is the next word. */
static bool take_option(const subcommand *command, int count, char **words, int *at,
                        arguments *given, problem *why)
{
    const option *which = find_option(command, words[*at]);
    if (which == NULL) {
        return FAIL(why, "unknown option '%.60s'", words[*at]);
    }
    const char *equals = strchr(words[*at], '=');
    const char *value = equals != NULL ? equals + 1 : "";
    if (which->value == NULL && equals != NULL) {
        return FAIL(why, "%s takes no value", which->name);
    }
    if (which->value != NULL && equals == NULL && *at + 1 < count &&
        strncmp(words[*at + 1], "--", 2) != 0) {
        value = words[++*at];
    }
    if (which->value != NULL && *value == '\0') {
        return FAIL(why, "%s needs a value: %s %s", which->name, which->name, which->value);
    }
    if (!which->repeats && option_value(given, which) != NULL) {
        return FAIL(why, "%s is given twice", which->name);
    }
    given->options[given->option_count++] = (given_option){which, value};
    return true;
}

static bool parse(const subcommand *command, int count, char **words, arguments *given,
                  problem *why)
{
    bool options_ended = false;
    for (int at = 0; at < count; at++) {
        if (options_ended || words[at][0] != '-' || words[at][1] == '\0') {
            given->operands[given->operand_count++] = words[at];
        } else if (strcmp(words[at], "--") == 0) {
            options_ended = true;
        } else if (!take_option(command, count, words, &at, given, why)) {
            return false;
        }
    }
    if (given->operand_count == 0) {
        return FAIL(why, "%s is missing", command->operand);
    }
    if (given->operand_count > 1 && !command->takes_many) {
        return FAIL(why, "only one %s is taken, but '%.60s' is a second", command->operand,
                    given->operands[1]);
    }
    return true;
}

exit_status run_subcommand(const subcommand *command, int count, char **words)
{
    arguments given = {
        .operands = allocate((size_t)count * sizeof *given.operands),
        .options = allocate((size_t)count * sizeof *given.options),
    };
    problem why;
    exit_status status = STATUS_OK;
    bool is_valid = parse(command, count, words, &given, &why);
    if (option_value(&given, &help_option) != NULL) {
        print_help(command);
    } else if (is_valid) {
        status = command->run(&given);
    } else {
        complain("%s", why.text);
        print_usage(command, stderr);
        (void)fprintf(stderr, "Try 'fbs %s --help'.\n", command->name);
        status = STATUS_TROUBLE;
    }
    free((void *)given.operands);
    free(given.options);
    return status;
}

const char *option_value(const arguments *given, const option *which)
{
    for (size_t i = 0; i < given->option_count; i++) {
        if (given->options[i].which == which) {
            return given->options[i].value;
        }
    }
    return NULL;
}

exit_status bad_option(const option *which, const char *value, const problem *why)
{
    complain("%s %.60s: %s", which->name, value, why->text);
    return STATUS_TROUBLE;
}
