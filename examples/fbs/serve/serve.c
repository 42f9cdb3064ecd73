/* fbs serve */
#include <stdlib.h>
#include <sys/stat.h>

#include "../commands.h"
#include "../file.h"
#include "../scenario.h"
#include "server.h"

static const option fatek_option = {"--fatek", "PORT",
                                    "answer the FATEK protocol on this TCP and UDP port", false};
static const option modbus_option = {"--modbus", "PORT", "answer Modbus on this TCP port", false};
static const option serial_option = {"--serial", "DEVICE",
                                     "attach the next of the serial ports 1 to 4", true};
static const option listen_option = {"--listen", "ADDRESS", "the address to listen on (127.0.0.1)",
                                     false};
static const option read_only_option = {"--read-only", NULL,
                                        "refuse all writes, forcing, run and stop", true};
static const option retain_option = {"--retain", "FILE", "keep retentive memory in this file",
                                     false};
static const option stats_option = {"--stats", NULL, "at the end, print how late the scans were",
                                    true};

static bool parse_port(const char *text, address *where, problem *why)
{
    uint32_t port = 0;
    bool ok = take_count(&text, UINT16_MAX, &port, why) && take_end(text, why);
    address_set_port(where, (uint16_t)port);
    return ok;
}

static bool is_same_device(const char *one, const char *other)
{
    struct stat a;
    struct stat b;
    return stat(one, &a) == 0 && stat(other, &b) == 0 && S_ISCHR(a.st_mode) && S_ISCHR(b.st_mode) &&
           a.st_rdev == b.st_rdev;
}

static bool add_device(server_plan *plan, const char *path, problem *why)
{
    if (plan->device_count == LAST_PORT) {
        return FAIL(why, "the PLC has only ports 1 to %d", LAST_PORT);
    }
    for (unsigned i = 0; i < plan->device_count; i++) {
        if (is_same_device(plan->devices[i], path)) {
            return FAIL(why, "that device is port %u already", i + 1);
        }
    }
    plan->devices[plan->device_count++] = path;
    return true;
}

static bool parse_option(server_plan *plan, given_option given, const fbs_machine *plc,
                         problem *why)
{
    const char *text = given.value;
    if (given.which == &fatek_option) {
        return parse_port(text, &plan->fatek, why);
    }
    if (given.which == &modbus_option) {
        return parse_port(text, &plan->modbus, why);
    }
    if (given.which == &serial_option) {
        return add_device(plan, text, why);
    }
    if (given.which == &retain_option) {
        return !is_standard_stream(text) || FAIL(why, "it must be a file");
    }
    if (given.which == &period_option) {
        return take_period(&text, &plan->period_ms, why) && take_end(text, why);
    }
    return given.which != &set_option || assignments_parse(&plan->values, text, plc, false, why);
}

static exit_status parse_plan(server_plan *plan, const arguments *given, const fbs_machine *plc)
{
    problem why;
    const char *host = option_value(given, &listen_option);
    host = host != NULL ? host : "127.0.0.1";
    if (!address_parse(&plan->fatek, host, &why)) {
        return bad_option(&listen_option, host, &why);
    }
    plan->modbus = plan->fatek;
    plan->has_fatek = option_value(given, &fatek_option) != NULL;
    plan->has_modbus = option_value(given, &modbus_option) != NULL;
    plan->retain_path = option_value(given, &retain_option);
    plan->prints_statistics = option_value(given, &stats_option) != NULL;
    for (size_t i = 0; i < given->option_count; i++) {
        if (!parse_option(plan, given->options[i], plc, &why)) {
            return bad_option(given->options[i].which, given->options[i].value, &why);
        }
    }
    return STATUS_OK;
}

static exit_status serve(const arguments *given)
{
    server_plan plan = {.period_ms = DEFAULT_PERIOD_MS};
    controller *plc = allocate(sizeof *plc);
    controller_init(plc);
    plc->read_only = option_value(given, &read_only_option) != NULL;
    exit_status status =
        load_file(&plc->loaded, plc->plc, given->operands[0], (fbs_load_options){0});
    if (status == STATUS_OK) {
        status = parse_plan(&plan, given, plc->plc);
    }
    if (status == STATUS_OK) {
        status = serve_until_signal(plc, &plan);
    }
    assignments_free(&plan.values);
    controller_free(plc);
    free(plc);
    return status;
}

const subcommand serve_command = {
    .name = "serve",
    .operand = "PROGRAM",
    .summary = "run it in real time, and answer FATEK and Modbus clients",
    .details = "Runs PROGRAM in real time until SIGINT or SIGTERM, and answers clients between\n"
               "scans. Port 0 picks a free port. Neither protocol has authentication: whoever\n"
               "reaches the server can write its memory and stop it.\n",
    .options = (const option *const[]){&fatek_option, &modbus_option, &serial_option,
                                       &listen_option, &read_only_option, &retain_option,
                                       &period_option, &set_option, &stats_option, NULL},
    .run = serve,
};
