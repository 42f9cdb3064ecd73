/* The subcommands. Each has a file of its own, and a place in the table in main.c. */
#ifndef COMMAND_COMMANDS_H
#define COMMAND_COMMANDS_H

#include "options.h"

extern const subcommand check_command;
extern const subcommand list_command;
extern const subcommand run_command;
extern const subcommand draw_command;
extern const subcommand serve_command;
extern const subcommand test_command;

#endif
