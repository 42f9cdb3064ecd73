/* fbs check */
#include "commands.h"
#include "lint.h"
#include "loader.h"
#include "simulator.h"

static exit_status print_warnings(loaded_program *loaded)
{
    const buffer *bytes = &loaded->source.bytes;
    fbs_reporter reporter = findings_reporter(&loaded->found);
    fbs_status status = lint_program(buffer_string(bytes), bytes->size, NULL, &reporter);
    report_findings(loaded);
    if (status != FBS_OK) {
        complain("cannot look for warnings: %s",
                 status == FBS_ERR_NO_SPACE ? "out of memory" : fbs_strerror(status));
    }
    return status == FBS_OK ? STATUS_OK : STATUS_TROUBLE;
}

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
        status = print_warnings(&loaded);
    }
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
