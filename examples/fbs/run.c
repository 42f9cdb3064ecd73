/* fbs run */
#include <inttypes.h>

#include "commands.h"
#include "file.h"
#include "scenario.h"
#include "vcd.h"

static const option watch_option = {"--watch", "NAME,...",
                                    "what to follow, such as Y0-Y7,R0:hex,DR4:float", true};
static const option vcd_option = {"--vcd", "FILE", "also write the changes as a waveform", false};

typedef struct trace {
    watch_list watched;
    FILE *vcd; /* NULL if none is wanted */
    uint64_t changed_ms;
} trace;

static void print_changes(const watch_list *list, uint64_t time_ms)
{
    printf("%4" PRIu64 ".%03us ", time_ms / 1000, (unsigned)(time_ms % 1000));
    for (size_t i = 0; i < list->count; i++) {
        const watch *item = &list->items[i];
        if (item->changed) {
            word name = element_name(item->target);
            word value = value_text(item->target, item->value, item->shown_as);
            printf(" %s=%s", name.text, value.text);
        }
    }
    printf("\n");
}

static bool observe(void *context, const simulator *sim)
{
    trace *out = context;
    if (!watch_sample(&out->watched, &sim->plc)) {
        return true;
    }
    out->changed_ms = sim->now_ms;
    if (out->vcd != stdout) {
        print_changes(&out->watched, sim->now_ms);
    }
    if (out->vcd != NULL) {
        vcd_write_changes(out->vcd, &out->watched, sim->now_ms);
    }
    return !ferror(stdout) && (out->vcd == NULL || !ferror(out->vcd));
}

static exit_status choose_watched(watch_list *list, const arguments *given, const simulator *sim,
                                  const loaded_program *loaded)
{
    for (size_t i = 0; i < given->option_count; i++) {
        const given_option *each = &given->options[i];
        problem why;
        if (each->which == &watch_option && !watch_parse(list, each->value, &sim->plc, &why)) {
            return bad_option(each->which, each->value, &why);
        }
    }
    if (list->count == 0) {
        watch_program(list, &loaded->source);
    }
    if (list->count == 0) {
        (void)watch_parse(list, "Y0", &sim->plc, &(problem){""}); /* a dump needs one signal */
    }
    return STATUS_OK;
}

static exit_status play(const scenario *plan, simulator *sim, loaded_program *loaded, trace *out,
                        const arguments *given)
{
    const char *path = option_value(given, &vcd_option);
    if (path == NULL) {
        return scenario_play(plan, sim, loaded, observe, out);
    }
    out->vcd = open_output(path, given->operands[0]);
    if (out->vcd == NULL) {
        return STATUS_TROUBLE;
    }
    vcd_write_header(out->vcd, &out->watched);
    exit_status status = scenario_play(plan, sim, loaded, observe, out);
    if (sim->now_ms > out->changed_ms) {
        vcd_write_time(out->vcd, sim->now_ms);
    }
    return worse(status, close_output(out->vcd, path));
}

static exit_status run(const arguments *given)
{
    simulator *sim = simulator_new(NULL);
    loaded_program loaded = {0};
    scenario plan = {0};
    trace out = {0};
    fbs_load_options options = {.unoptimized = option_value(given, &unoptimized_option) != NULL};
    exit_status status = load_file(&loaded, &sim->plc, given->operands[0], options);
    if (status == STATUS_OK) {
        status = scenario_parse(&plan, given, sim);
    }
    if (status == STATUS_OK) {
        status = choose_watched(&out.watched, given, sim, &loaded);
    }
    if (status == STATUS_OK) {
        status = play(&plan, sim, &loaded, &out, given);
    }
    watch_free(&out.watched);
    scenario_free(&plan);
    loaded_program_free(&loaded);
    simulator_free(sim);
    return status;
}

const subcommand run_command = {
    .name = "run",
    .operand = "PROGRAM",
    .summary = "simulate it on a virtual clock, and print what changes",
    .details = "Simulates PROGRAM on a virtual clock, as fast as it can. Prints the watched\n"
               "values at the start, then each change with its time. Without --watch, it follows\n"
               "the outputs that the program drives.\n",
    .options = (const option *const[]){SCENARIO_OPTIONS, &watch_option, &vcd_option,
                                       &unoptimized_option, NULL},
    .run = run,
};
