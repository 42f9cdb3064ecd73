/* Subcommands, their options and their help. */
#ifndef COMMAND_OPTIONS_H
#define COMMAND_OPTIONS_H

#include "buffer.h"
#include "exit_status.h"

/* Options are told apart by address. */
typedef struct option {
    const char *name;  /* such as "--for" */
    const char *value; /* what the help calls its value; NULL if it takes none */
    const char *help;
    bool repeats;
} option;

typedef struct given_option {
    const option *which;
    const char *value; /* "" if it takes none */
} given_option;

/* A command line, in the order written. There is at least one operand. */
typedef struct arguments {
    const char **operands;
    size_t operand_count;
    given_option *options;
    size_t option_count;
} arguments;

typedef struct subcommand {
    const char *name;
    const char *operand; /* such as "PROGRAM" */
    bool takes_many;
    const char *summary;          /* one line */
    const char *details;          /* whole lines, for its own help */
    const option *const *options; /* ended by NULL */
    exit_status (*run)(const arguments *given);
} subcommand;

/* Runs `command` on the `count` words that follow its name, or prints its help. */
exit_status run_subcommand(const subcommand *command, int count, char **words);

/* The value of an option, or NULL if it was not given. */
const char *option_value(const arguments *given, const option *which);

/* Complains of the value of an option. Returns STATUS_TROUBLE. */
exit_status bad_option(const option *which, const char *value, const problem *why);

#endif
