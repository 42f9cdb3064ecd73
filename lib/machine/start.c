/* Start and stop. */
#include <fbs/cycle.h>

#include <string.h>

#include "machine/system.h"

/* Whether `number` is one of the `count` from `first` on. */
static bool among(size_t number, size_t first, size_t count)
{
    return number - first < count;
}

bool fbsi_bit_is_retentive(const fbs_machine *plc, unsigned address)
{
    const fbs_config *config = &plc->config;
    unsigned relays = fbsi_config_count(config->retentive_m);
    unsigned steps = fbsi_config_count(config->retentive_s);
    size_t counters = offsetof(fbs_machine, c);
    if (among(address, offsetof(fbs_machine, y), FBS_Y_COUNT)) {
        return fbsi_test_bit(fbsi_const_system_of(plc)->latched_y,
                             address - (unsigned)offsetof(fbs_machine, y));
    }
    return among(address, offsetof(fbs_machine, m) + FBSI_M_RETENTIVE_END - relays, relays) ||
           among(address, offsetof(fbs_machine, s) + FBS_S_COUNT - steps, steps) ||
           among(address, counters, fbsi_config_count(config->retentive_c16)) ||
           among(address, counters + FBS_C16_COUNT, fbsi_config_count(config->retentive_c32));
}

static void clear_bits(fbs_machine *plc)
{
    fbsi_system *system = fbsi_system_of(plc);
    if (!fbsi_bit_is_disabled(plc, offsetof(fbs_machine, m) + FBSI_M_KEEP_DISABLED)) {
        memset(system->disabled, 0, sizeof system->disabled);
        system->disabled_count = 0;
    }
    for (unsigned address = 0; address < FBSI_BIT_COUNT; address++) {
        if (fbsi_bytes(plc)[address] != 0 && !fbsi_bit_is_retentive(plc, address)) {
            fbsi_drive_bit(plc, address, false);
        }
    }
}

static void clear_registers(fbs_machine *plc)
{
    unsigned r = fbsi_config_count(plc->config.retentive_r);
    unsigned c16 = fbsi_config_count(plc->config.retentive_c16);
    unsigned c32 = fbsi_config_count(plc->config.retentive_c32);
    memset(plc->r + r, 0, (FBSI_R_SPECIAL - r) * sizeof(int16_t));
    memset(plc->t_value, 0, sizeof plc->t_value);
    memset(plc->c_value + c16, 0, (FBS_C16_COUNT - c16) * sizeof(int16_t));
    memset(plc->c32_value + c32, 0, (FBS_C32_COUNT - c32) * sizeof(int32_t));
    memset(plc->r + FBSI_R_SCAN_TIME, 0, 3 * sizeof(int16_t));
}

static void load_chip_presets(fbs_machine *plc)
{
    fbsi_system *system = fbsi_system_of(plc);
    for (unsigned n = 0; n < FBSI_CHIP_COUNT - 1; n++) {
        system->chip_pv[n] = fbsi_get_pair(&plc->r[FBSI_R_COUNTERS + 4 * n + 2]);
    }
    system->chip_cv[FBSI_CHIP_COUNT - 1] = 0;
    system->chip_pv[FBSI_CHIP_COUNT - 1] = (uint16_t)plc->r[FBSI_R_HSTA_PV];
}

static void stop_pulses(const fbs_machine *plc)
{
    if (FBSI_CALLBACK(plc, pulses, stop_all) != NULL) {
        plc->host->pulses->stop_all(plc->host->context);
    }
    if (FBSI_CALLBACK(plc, axes, stop_all) != NULL) {
        plc->host->axes->stop_all(plc->host->context);
    }
}

void fbs_start(fbs_machine *plc)
{
    fbsi_system *system = fbsi_system_of(plc);
    stop_pulses(plc);
    clear_bits(plc);
    clear_registers(plc);
    fbsi_show_running(plc);
    load_chip_presets(plc);
    for (unsigned address = 0; address < FBSI_BIT_COUNT; address++) {
        fbsi_mark_bit(system->at_start, address, fbsi_bytes(plc)[address] != 0);
    }
    memset(&plc->fault, 0, sizeof plc->fault);
    memset(&system->run, 0, sizeof system->run);
    system->run.now_ms = fbs_now(plc);
    system->run_status = FBS_OK;
    system->start_count++;
}

void fbsi_power_down(fbs_machine *plc)
{
    for (unsigned n = 0; n < FBSI_CHIP_COUNT - 1; n++) {
        fbsi_put_pair(&plc->r[FBSI_R_COUNTERS + 4 * n], (uint32_t)fbsi_system_of(plc)->chip_cv[n]);
    }
}

void fbsi_power_up(fbs_machine *plc)
{
    for (unsigned n = 0; n < FBSI_CHIP_COUNT - 1; n++) {
        fbsi_system_of(plc)->chip_cv[n] = fbsi_get_pair(&plc->r[FBSI_R_COUNTERS + 4 * n]);
    }
    fbsi_system_of(plc)->chips_restored = true;
    plc->r[FBSI_R_POWER_UPS] = fbsi_word((uint32_t)plc->r[FBSI_R_POWER_UPS] + 1);
    fbsi_system_of(plc)->watchdog_ms = FBSI_DEFAULT_WATCHDOG_MS;
    fbs_start(plc);
}

void fbs_power_cycle(fbs_machine *plc)
{
    fbsi_power_down(plc);
    fbsi_power_up(plc);
}

/* Shows the reason in memory. Returns its bit of R4139. */
static unsigned show_reason(fbs_machine *plc, fbs_status reason)
{
    switch (reason) {
    case FBS_ERR_EMERGENCY_STOP:
        return FBSI_CPU_EMERGENCY_STOP | FBSI_CPU_RUNNING; /* it does not leave RUN mode */
    case FBS_ERR_CALL_DEPTH:
    case FBS_ERR_RETURN:
    case FBS_ERR_LOOP:
        plc->m[FBSI_M_STACK_ERROR] = true;
        plc->r[FBSI_R_STOP_REASON] = 4;
        return FBSI_CPU_STACK_ERROR;
    case FBS_ERR_WATCHDOG:
        memset(plc->y, 0, sizeof plc->y);
        plc->r[FBSI_R_STOP_REASON] = 5;
        return FBSI_CPU_WATCHDOG;
    case FBS_ERR_IMMEDIATE_IO:
        plc->m[FBSI_M_IMMEDIATE_IO_ERROR] = true;
        plc->r[FBSI_R_STOP_REASON] = 6;
        return FBSI_CPU_IMMEDIATE_IO;
    default:
        return 0;
    }
}

fbs_status fbsi_halt(fbs_machine *plc, fbs_status reason)
{
    fbsi_system *system = fbsi_system_of(plc);
    bool leaves_run_mode = reason == FBS_ERR_STOPPED && plc->m[FBSI_M_RUNNING];
    if (system->run_status == FBS_OK || leaves_run_mode) {
        unsigned cpu = (uint16_t)plc->r[FBSI_R_CPU_STATUS] & ~(unsigned)FBSI_CPU_RUNNING;
        cpu |= show_reason(plc, reason);
        plc->r[FBSI_R_CPU_STATUS] = fbsi_word(cpu);
        plc->m[FBSI_M_RUNNING] = (cpu & FBSI_CPU_RUNNING) != 0;
        system->run_status = (uint8_t)reason;
        stop_pulses(plc);
        (void)fbsi_write_outputs(plc); /* if this fails too, there is nothing more to try */
    }
    return fbs_run_status(plc);
}

void fbs_stop(fbs_machine *plc)
{
    (void)fbsi_halt(plc, FBS_ERR_STOPPED);
}

fbs_status fbs_run_status(const fbs_machine *plc)
{
    return (fbs_status)fbsi_const_system_of(plc)->run_status;
}
