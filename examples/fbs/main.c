/* fbs: checks, lists, draws, simulates and tests FBs ladder programs. */
#include <errno.h>
#include <signal.h>
#include <string.h>

#include <fbs/fbs.h>

#include "commands.h"
#include "unicode.h"

static const subcommand *const commands[] = {
    &check_command, &list_command, &run_command, &draw_command, &test_command, &serve_command,
};

static void print_help(FILE *stream)
{
    (void)fputs("Usage: fbs COMMAND [OPTION]... FILE\n\n"
                "Works with ladder programs for the FATEK FBs PLC.\n\nCommands:\n",
                stream);
    for (size_t i = 0; i < COUNT_OF(commands); i++) {
        char head[40];
        (void)snprintf(head, sizeof head, "%s %s%s", commands[i]->name, commands[i]->operand,
                       commands[i]->takes_many ? "..." : "");
        (void)fprintf(stream, "  %-16s%s\n", head, commands[i]->summary);
    }
    (void)fputs("\nOptions:\n"
                "  --help          print this help; 'fbs COMMAND --help' prints a command's\n"
                "  --version       print the version\n\n"
                "PROGRAM is mnemonic text, a WinProladder printout, a .pdw or an .ldr;\n"
                "- is standard input.\n\n"
                "Exit status: 0 success, 1 a fault in the program or a failed case,\n"
                "2 wrong usage or a file that cannot be read or written.\n",
                stream);
}

static const subcommand *find_command(const char *name)
{
    for (size_t i = 0; i < COUNT_OF(commands); i++) {
        if (strcmp(commands[i]->name, name) == 0) {
            return commands[i];
        }
    }
    complain("unknown %s '%.60s'", name[0] == '-' ? "option" : "command", name);
    (void)fputs("Try 'fbs --help'.\n", stderr);
    return NULL;
}

static exit_status dispatch(int count, char **words)
{
    if (count < 1) {
        print_help(stderr);
        return STATUS_TROUBLE;
    }
    if (strcmp(words[0], "--version") == 0) {
        printf("fbs %s\n", fbs_version());
        return STATUS_OK;
    }
    bool wants_help = strcmp(words[0], "--help") == 0 || strcmp(words[0], "-h") == 0 ||
                      strcmp(words[0], "help") == 0;
    if (wants_help && count == 1) {
        print_help(stdout);
        return STATUS_OK;
    }
    const subcommand *command = find_command(words[wants_help ? 1 : 0]);
    if (command == NULL) {
        return STATUS_TROUBLE;
    }
    char help[] = "--help";
    return wants_help ? run_subcommand(command, 1, (char *[]){help})
                      : run_subcommand(command, count - 1, words + 1);
}

int main(int argc, char **argv)
{
    /* A closed pipe is then a write error like any other, and open files are still completed. */
    (void)signal(SIGPIPE, SIG_IGN);
    exit_status status = dispatch(argc - 1, argv + 1);
    if (fflush(stdout) != 0 || ferror(stdout)) {
        if (errno != EPIPE) {
            complain("cannot write to standard output: %s", strerror(errno));
        }
        status = STATUS_TROUBLE;
    }
    return (int)status;
}
