/* fbs check */
#include "commands.h"
#include "loader.h"
#include "simulator.h"

static void print_verdict(const loaded_program *loaded)
{
    size_t count = loaded->program.instruction_count;
    buffer line = {0};
    append_shown(&line, span_of(loaded->source.name));
    buffer_print(&line, ": ok, %zu instruction%s\n", count, count == 1 ? "" : "s");
    buffer_flush(&line, stdout);
    buffer_free(&line);
}

static exit_status check(const arguments *given)
{
    simulator *sim = simulator_new(NULL);
    loaded_program loaded = {0};
    exit_status status = load_file(&loaded, &sim->plc, given->operands[0], (fbs_load_options){0});
    if (status == STATUS_OK) {
        print_verdict(&loaded);
    }
    loaded_program_free(&loaded);
    simulator_free(sim);
    return status;
}

const subcommand check_command = {
    .name = "check",
    .operand = "PROGRAM",
    .summary = "load it, and print its faults and warnings",
    .details = "Loads PROGRAM, and prints each fault with its line and column. Warnings do not\n"
               "change the exit status.\n",
    .options = (const option *const[]){NULL},
    .run = check,
};
