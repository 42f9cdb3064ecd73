/* What happens before and after the program in each scan. */
#include <fbs/cycle.h>

#include <string.h>

#include "machine/system.h"

uint32_t fbs_now(const fbs_machine *plc)
{
    if (FBSI_CALLBACK(plc, clock, now_ms) != NULL) {
        return plc->host->clock->now_ms(plc->host->context);
    }
    return fbsi_const_system_of(plc)->run.now_ms;
}

void fbsi_report_fault(fbs_machine *plc, fbs_status status, unsigned code, uint32_t line)
{
    plc->fault.status = status;
    plc->fault.line = line;
    plc->fault.code = (uint16_t)code;
    plc->fault.stopped = fbs_run_status(plc) != FBS_OK;
    if (plc->host != NULL && plc->host->on_fault != NULL) {
        plc->host->on_fault(plc->host->context, &plc->fault);
    }
}

/* Stops a running PLC for a reason that no instruction is to blame for. */
static void halt_and_report(fbs_machine *plc, fbs_status reason)
{
    if (fbs_run_status(plc) == FBS_OK) {
        fbsi_report_fault(plc, fbsi_halt(plc, reason), 0, 0);
    }
}

void fbsi_feed_watchdog(fbs_machine *plc, uint32_t now_ms)
{
    fbsi_system *system = fbsi_system_of(plc);
    system->run.watchdog_from_ms = now_ms;
    if (FBSI_CALLBACK(plc, clock, feed_watchdog) != NULL) {
        plc->host->clock->feed_watchdog(plc->host->context, system->watchdog_ms);
    }
}

static bool watchdog_has_expired(const fbs_machine *plc)
{
    const fbsi_system *system = fbsi_const_system_of(plc);
    return fbs_now(plc) - system->run.watchdog_from_ms > system->watchdog_ms;
}

fbs_status fbsi_check_watchdog(fbs_machine *plc)
{
    return watchdog_has_expired(plc) ? fbsi_halt(plc, FBS_ERR_WATCHDOG) : fbs_run_status(plc);
}

static fbs_status read_inputs(fbs_machine *plc)
{
    if (FBSI_CALLBACK(plc, io, read_inputs) == NULL) {
        return FBS_OK;
    }
    const fbs_host *host = plc->host;
    if (fbsi_system_of(plc)->disabled_count == 0) {
        return host->io->read_inputs(host->context, plc->x, &plc->r[FBSI_R_INPUTS]);
    }
    bool field[FBS_X_COUNT];
    memcpy(field, plc->x, sizeof field);
    fbs_status status = host->io->read_inputs(host->context, field, &plc->r[FBSI_R_INPUTS]);
    for (unsigned n = 0; n < FBS_X_COUNT; n++) {
        fbsi_drive_bit(plc, (unsigned)offsetof(fbs_machine, x) + n, field[n]);
    }
    return status;
}

fbs_status fbsi_write_outputs(fbs_machine *plc)
{
    static const union {
        bool points[FBS_Y_COUNT];
        int16_t channels[FBS_CHANNEL_COUNT];
    } off = {{false}};
    if (FBSI_CALLBACK(plc, io, write_outputs) == NULL) {
        return FBS_OK;
    }
    bool on = fbs_run_status(plc) == FBS_OK && !plc->m[FBSI_M_OUTPUTS_OFF];
    return plc->host->io->write_outputs(plc->host->context, on ? plc->y : off.points,
                                        on ? &plc->r[FBSI_R_OUTPUTS] : off.channels);
}

static void record_scan_time(fbs_machine *plc, fbsi_run_state *run)
{
    int16_t ms = fbsi_word(run->elapsed_ms < INT16_MAX ? run->elapsed_ms : INT16_MAX);
    plc->r[FBSI_R_SCAN_TIME] = ms;
    if (!run->scans_timed || ms > plc->r[FBSI_R_LONGEST_SCAN]) {
        plc->r[FBSI_R_LONGEST_SCAN] = ms;
    }
    if (!run->scans_timed || ms < plc->r[FBSI_R_SHORTEST_SCAN]) {
        plc->r[FBSI_R_SHORTEST_SCAN] = ms;
    }
    run->scans_timed = run->scan_number > 1;
}

static void advance_time(fbs_machine *plc, uint32_t now_ms)
{
    enum {
        MINUTE_MS = 60000
    };
    fbsi_run_state *run = fbsi_run_state_of(plc);
    bool first = run->scan_number == 0;
    bool start_was_timed = FBSI_CALLBACK(plc, clock, now_ms) != NULL;
    run->ticked_ms = first && !start_was_timed ? 0 : now_ms - run->now_ms;
    run->elapsed_ms = first ? 0 : run->ticked_ms;
    run->now_ms = now_ms;
    /* After a wrap, 2 keeps M1925 alternating and is not a first scan. */
    run->scan_number = run->scan_number == UINT32_MAX ? 2 : run->scan_number + 1;
    run->minute_ms = (uint16_t)((run->minute_ms + run->elapsed_ms % MINUTE_MS) % MINUTE_MS);

    unsigned ms = run->minute_ms;
    plc->m[FBSI_M_CLOCKS] = ms % 10 < 5;
    plc->m[FBSI_M_CLOCKS + 1] = ms % 100 < 50;
    plc->m[FBSI_M_CLOCKS + 2] = ms % 1000 < 500;
    plc->m[FBSI_M_CLOCKS + 3] = ms < MINUTE_MS / 2;
    plc->m[FBSI_M_FIRST_SCAN] = first;
    plc->m[FBSI_M_ALTERNATE] = run->scan_number % 2 != 0;
    plc->m[FBSI_M_RUNNING] = true;
    plc->r[FBSI_R_MILLISECONDS] =
        fbsi_word((uint32_t)plc->r[FBSI_R_MILLISECONDS] + run->elapsed_ms);
    plc->r[FBSI_R_CPU_STATUS] = fbsi_word(((uint32_t)plc->r[FBSI_R_CPU_STATUS] | FBSI_CPU_RUNNING) &
                                          ~(uint32_t)FBSI_CPU_EMERGENCY_STOP);
    record_scan_time(plc, run);
}

fbs_status fbs_begin_scan(fbs_machine *plc, uint32_t now_ms)
{
    if (read_inputs(plc) != FBS_OK) {
        halt_and_report(plc, FBS_ERR_HOST);
    }
    if (plc->m[FBSI_M_EMERGENCY_STOP]) {
        halt_and_report(plc, FBS_ERR_EMERGENCY_STOP);
    }
    if (fbs_run_status(plc) == FBS_OK) {
        advance_time(plc, now_ms);
    }
    if (FBSI_CALLBACK(plc, serial, clear_to_send) != NULL) {
        plc->m[FBSI_M_NOT_CLEAR_TO_SEND] = !plc->host->serial->clear_to_send(plc->host->context, 1);
    }
    fbsi_update_calendar(plc);
    fbsi_feed_watchdog(plc, fbs_now(plc));
    return fbs_run_status(plc);
}

static void clear_relays(fbs_machine *plc, size_t first, size_t count)
{
    for (unsigned address = (unsigned)first; address < first + count; address++) {
        bool retentive = fbsi_bit_is_retentive(plc, address);
        if (plc->m[retentive ? FBSI_M_CLEAR_RETENTIVE_RELAYS : FBSI_M_CLEAR_RELAYS]) {
            fbsi_drive_bit(plc, address, false);
        }
    }
}

static void clear_words(int16_t *area, unsigned first, unsigned end)
{
    memset(area + first, 0, (end - first) * sizeof *area);
}

static void clear_as_asked(fbs_machine *plc)
{
    unsigned retentive = fbsi_config_count(plc->config.retentive_r);
    if (plc->m[FBSI_M_CLEAR_RELAYS] || plc->m[FBSI_M_CLEAR_RETENTIVE_RELAYS]) {
        clear_relays(plc, offsetof(fbs_machine, m), FBSI_M_SPECIAL);
        clear_relays(plc, offsetof(fbs_machine, s), FBS_S_COUNT);
    }
    if (plc->m[FBSI_M_CLEAR_REGISTERS]) {
        clear_words(plc->r, retentive, FBSI_R_INPUTS);
    }
    if (plc->m[FBSI_M_CLEAR_RETENTIVE_REGISTERS]) {
        clear_words(plc->r, 0, retentive);
        clear_words(plc->r, FBSI_R_ROR + fbsi_config_count(plc->config.read_only_r), FBS_R_COUNT);
        clear_words(plc->d, 0, FBSI_D_SPECIAL);
    }
}

fbs_status fbs_end_scan(fbs_machine *plc)
{
    if (watchdog_has_expired(plc)) {
        halt_and_report(plc, FBS_ERR_WATCHDOG);
    }
    if (fbs_run_status(plc) == FBS_OK) {
        clear_as_asked(plc);
    }
    if (plc->m[FBSI_M_EMERGENCY_STOP]) {
        halt_and_report(plc, FBS_ERR_EMERGENCY_STOP);
    }
    if (fbsi_write_outputs(plc) != FBS_OK) {
        halt_and_report(plc, FBS_ERR_HOST);
    }
    return fbs_run_status(plc);
}
