/* The callbacks run inside every scan, so they only copy. */
#include "simulator.h"

#include <stdlib.h>
#include <string.h>

enum {
    INPUT_CHANNELS = 3840,
    OUTPUT_CHANNELS = INPUT_CHANNELS + FBS_CHANNEL_COUNT
};

static fbs_status read_inputs(void *context, bool *x, int16_t *channels)
{
    const simulator *sim = context;
    memcpy(x, sim->inputs.points, sizeof sim->inputs.points);
    memcpy(channels, sim->inputs.channels, sizeof sim->inputs.channels);
    return FBS_OK;
}

static fbs_status write_outputs(void *context, const bool *y, const int16_t *channels)
{
    simulator *sim = context;
    memcpy(sim->outputs.points, y, sizeof sim->outputs.points);
    memcpy(sim->outputs.channels, channels, sizeof sim->outputs.channels);
    return FBS_OK;
}

static fbs_status read_points(void *context, unsigned first, unsigned count, bool *points)
{
    const simulator *sim = context;
    memcpy(points, &sim->inputs.points[first], count * sizeof *points);
    return FBS_OK;
}

static fbs_status write_points(void *context, unsigned first, unsigned count, const bool *points)
{
    simulator *sim = context;
    memcpy(&sim->outputs.points[first], points, count * sizeof *points);
    return FBS_OK;
}

static uint32_t now_ms(void *context)
{
    const simulator *sim = context;
    return (uint32_t)sim->now_ms;
}

static fbs_status get_date(void *context, fbs_date *date)
{
    const simulator *sim = context;
    *date = sim->today.date;
    return FBS_OK;
}

static fbs_status set_date(void *context, const fbs_date *date)
{
    simulator *sim = context;
    sim->today = (calendar){.date = *date};
    return FBS_OK;
}

static void log_fault(void *context, const fbs_fault *fault)
{
    simulator *sim = context;
    fault_log *log = &sim->faults;
    for (size_t i = 0; i < log->count && !fault->stopped; i++) {
        if (log->items[i].fault.line == fault->line &&
            log->items[i].fault.status == fault->status) {
            return;
        }
    }
    if (log->count < MAX_KEPT_FAULTS + (fault->stopped ? 1U : 0U)) {
        log->items[log->count++] = (timed_fault){*fault, sim->now_ms};
    } else {
        log->overflowed = true;
    }
}

simulator *simulator_new(const fbs_config *config)
{
    static const fbs_io_ops io = {
        .read_inputs = read_inputs,
        .write_outputs = write_outputs,
        .read_points = read_points,
        .write_points = write_points,
    };
    static const fbs_clock_ops clock = {
        .now_ms = now_ms, .get_date = get_date, .set_date = set_date};
    /* An empty vtable asks the library for a simulation. */
    static const fbs_pulse_ops pulses = {0};
    static const fbs_axis_ops axes = {0};

    simulator *sim = allocate(sizeof *sim);
    (void)fbs_init(&sim->plc, config);
    sim->host = (fbs_host){
        .context = sim,
        .io = &io,
        .clock = &clock,
        .serial = &simulated_serial,
        .counters = &simulated_counters,
        .pulses = &pulses,
        .axes = &axes,
        .pack = &simulated_pack,
        .on_fault = log_fault,
    };
    sim->plc.host = &sim->host;
    sim->plc.f = sim->files;
    sim->period_ms = DEFAULT_PERIOD_MS;
    sim->today = calendar_start();
    return sim;
}

void simulator_free(simulator *sim)
{
    if (sim != NULL) {
        peripherals_free(&sim->devices);
    }
    free(sim);
}

fbs_status simulator_scan(simulator *sim, fbs_program *program)
{
    sim->now_ms += sim->period_ms;
    calendar_advance(&sim->today, sim->period_ms);
    return fbs_scan(&sim->plc, program);
}

void simulator_restart(simulator *sim)
{
    sim->outputs = (terminals){0};
    peripherals_drop_incoming(&sim->devices);
    fbs_power_cycle(&sim->plc);
}

static bool is_channel(int32_t number, int32_t first)
{
    return number >= first && number < first + FBS_CHANNEL_COUNT;
}

static void copy_to_field(simulator *sim, element at)
{
    int32_t first = at.operand.number;
    if (at.operand.area == FBS_AREA_X || at.operand.area == FBS_AREA_WX) {
        memcpy(&sim->inputs.points[first], &sim->plc.x[first], element_bits(at) * sizeof(bool));
    } else if (at.operand.area == FBS_AREA_R) {
        for (int32_t n = first; n < first + (int32_t)element_bits(at) / 16; n++) {
            if (is_channel(n, INPUT_CHANNELS)) {
                sim->inputs.channels[n - INPUT_CHANNELS] = sim->plc.r[n];
            }
        }
    }
}

void simulator_set(simulator *sim, const assignments *list)
{
    for (size_t i = 0; i < list->count; i++) {
        element at = list->items[i].target;
        (void)fbs_set(&sim->plc, at.operand, at.width, list->items[i].value);
        copy_to_field(sim, at);
    }
}

bool simulator_read_terminals(const simulator *sim, element at, int32_t *value)
{
    int32_t first = at.operand.number;
    bool is_points = at.operand.area == FBS_AREA_Y || at.operand.area == FBS_AREA_WY;
    bool is_channels = at.operand.area == FBS_AREA_R && is_channel(first, OUTPUT_CHANNELS) &&
                       is_channel(first + (at.width == FBS_DWORD), OUTPUT_CHANNELS);
    if (!is_points && !is_channels) {
        return false;
    }
    /* In a copy of the machine, the library packs them as it does the images. */
    fbs_machine seen = sim->plc;
    memcpy(seen.y, sim->outputs.points, sizeof seen.y);
    memcpy(&seen.r[OUTPUT_CHANNELS], sim->outputs.channels, sizeof sim->outputs.channels);
    *value = element_read(at, &seen);
    return true;
}
