#include "server.h"

#include <fcntl.h>
#include <inttypes.h>
#include <signal.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

#include "journal.h"
#include "network.h"
#include "pace.h"
#include "saver.h"
#include "serial.h"

/* However long the period, the loop looks this often at signals, retries and retentive memory. */
#define LONGEST_WAIT (50 * MILLISECOND)

typedef struct server {
    controller *plc;
    const server_plan *plan;
    network net;
    serial_slave serial[LAST_PORT];
    store file;
    saver saving;
    pace beat;
} server;

static volatile sig_atomic_t is_ending;

static void note_signal(int number)
{
    (void)number;
    is_ending = 1;
}

static void catch_signals(void)
{
    struct sigaction action = {.sa_handler = note_signal};
    struct sigaction hangup;
    (void)sigemptyset(&action.sa_mask);
    (void)sigaction(SIGINT, &action, NULL);
    (void)sigaction(SIGTERM, &action, NULL);
    if (sigaction(SIGHUP, NULL, &hangup) == 0 && hangup.sa_handler != SIG_IGN) { /* not nohup */
        (void)sigaction(SIGHUP, &action, NULL);
    }
    (void)signal(SIGXFSZ, SIG_IGN); /* then it is a save that fails, like any other */
}

/* If a standard stream is closed, messages must not go to the file or line that gets its number. */
static void fill_standard_streams(void)
{
    int fd = open("/dev/null", O_RDWR);
    while (fd >= 0 && fd <= STDERR_FILENO) {
        fd = open("/dev/null", O_RDWR);
    }
    close_descriptor(&fd);
}

/* The order matters: --set outweighs the file, and both choose the line settings. */
static bool open_all(server *self, problem *why)
{
    const server_plan *plan = self->plan;
    fbs_machine *plc = self->plc->plc;
    const char *retained = plan->retain_path;
    if (retained != NULL && !store_open(&self->file, retained, plc, why)) {
        return false;
    }
    simulator_set(self->plc->sim, &plan->values);
    if ((plan->has_fatek && !network_listen_fatek(&self->net, plan->fatek, why)) ||
        (plan->has_modbus && !network_listen_modbus(&self->net, plan->modbus, why))) {
        return false;
    }
    for (unsigned i = 0; i < plan->device_count; i++) {
        if (!serial_open(&self->serial[i], self->plc, i + 1, plan->devices[i], why)) {
            return false;
        }
    }
    return network_admit(&self->net, why) &&
           (retained == NULL || saver_start(&self->saving, &self->file, plc, why));
}

static void warn_of_gaps(const server *self)
{
    const fbs_program *program = &self->plc->loaded.program;
    const server_plan *plan = self->plan;
    if (!plan->has_fatek && !plan->has_modbus && plan->device_count == 0) {
        report("warning: no client can reach the PLC without --fatek, --modbus or --serial");
    }
    for (unsigned port = plan->device_count + 1; port <= LAST_PORT; port++) {
        if ((program->ports >> port & 1U) != 0) {
            report("warning: the program drives port %u, which has no --serial device", port);
        }
    }
    if ((program->needs & FBS_NEEDS_PACK) != 0) {
        report("warning: the memory pack is simulated, and is lost when the server ends");
    }
}

static void announce_ready(const server *self)
{
    const server_plan *plan = self->plan;
    if (plan->retain_path != NULL) {
        announce("%s %s", self->file.existed ? "restored" : "created", plan->retain_path);
    }
    if (plan->has_fatek) {
        address_name name = address_text(&self->net.fatek.where);
        announce("FATEK on %s (TCP and UDP)", name.text);
    }
    if (plan->has_modbus) {
        address_name name = address_text(&self->net.modbus.where);
        announce("Modbus on %s (TCP)", name.text);
    }
    for (unsigned i = 0; i < plan->device_count; i++) {
        announce("port %u on %s (%s)", i + 1, plan->devices[i],
                 self->serial[i].is_driven ? "driven by the program" : "slave");
    }
    announce("ready: scanning %s every %" PRIu32 "ms%s", self->plc->loaded.source.name,
             plan->period_ms, self->plc->read_only ? ", read-only" : "");
}

static void announce_statistics(const server *self)
{
    const pace *beat = &self->beat;
    announce("scans: %" PRIu64 " run, %" PRIu64 " skipped", beat->scans, beat->skipped);
    announce("lateness: median %" PRId64 "us, 99%% %" PRId64 "us, worst %" PRId64 "us",
             pace_percentile(beat, 50), pace_percentile(beat, 99), beat->worst);
    announce("requests: %" PRIu64 " answered", self->plc->replies);
}

static void scan_if_due(server *self)
{
    microseconds began = monotonic_now();
    if (began >= self->beat.due) {
        controller_scan(self->plc);
        pace_advance(&self->beat, began, monotonic_now());
    }
}

static void take_turn(server *self)
{
    waiter turn;
    waiter_start(&turn, monotonic_now() + LONGEST_WAIT);
    wait_no_later(&turn, self->beat.due);
    network_prepare(&self->net, &turn);
    for (unsigned i = 0; i < self->plan->device_count; i++) {
        serial_prepare(&self->serial[i], &turn);
    }
    waiter_wait(&turn);
    for (unsigned i = 0; i < self->plan->device_count; i++) {
        serial_serve(&self->serial[i], &turn);
    }
    network_serve(&self->net, &turn, self->beat.due);
}

static void run(server *self)
{
    warn_of_gaps(self);
    announce_ready(self);
    self->beat.period = self->plan->period_ms * MILLISECOND;
    self->beat.due = monotonic_now();
    while (!is_ending) {
        scan_if_due(self);
        saver_serve(&self->saving);
        take_turn(self);
    }
    if (self->plan->prints_statistics) {
        announce_statistics(self);
    }
}

exit_status serve_until_signal(controller *plc, const server_plan *plan)
{
    problem why;
    fill_standard_streams();
    tzset();
    if (!journal_open(&why)) {
        complain("%s", why.text);
        return STATUS_TROUBLE;
    }
    server *self = allocate(sizeof *self);
    self->plc = plc;
    self->plan = plan;
    network_init(&self->net, plc);
    catch_signals();
    bool ok = open_all(self, &why);
    if (ok) {
        run(self);
    }
    network_close(&self->net);
    ok = ok && saver_finish(&self->saving, &why);
    store_close(&self->file);
    free(self);
    if (!ok) {
        report("%s", why.text);
    }
    journal_close();
    return ok ? STATUS_OK : STATUS_TROUBLE;
}
