/* A PLC with all its hardware, on a virtual clock. */
#ifndef COMMAND_SIMULATOR_H
#define COMMAND_SIMULATOR_H

#include "calendar.h"
#include "peripherals.h"
#include "values.h"

enum {
    DEFAULT_PERIOD_MS = 10,
    MAX_KEPT_FAULTS = 20
};

typedef struct terminals {
    bool points[FBS_X_COUNT];
    int16_t channels[FBS_CHANNEL_COUNT];
} terminals;

typedef struct timed_fault {
    fbs_fault fault;
    uint64_t time_ms;
} timed_fault;

/* The first fault of each line and reason, up to a limit. There is room for one stop more. */
typedef struct fault_log {
    timed_fault items[MAX_KEPT_FAULTS + 1];
    size_t count;
    bool overflowed;
} fault_log;

typedef struct simulator {
    fbs_machine plc;
    fbs_host host;
    int16_t files[FBS_F_COUNT];
    uint64_t now_ms;
    uint32_t period_ms;
    calendar today;
    terminals inputs;
    terminals outputs;
    peripherals devices;
    fault_log faults;
} simulator;

/* A fresh machine at time 0. `config` is NULL, or one that fbs_config_complete() accepts. */
simulator *simulator_new(const fbs_config *config);
void simulator_free(simulator *sim);

/* Advances the clock by the period, and runs one scan. */
fbs_status simulator_scan(simulator *sim, fbs_program *program);

/* A power cut and a power-up, in no time. The field inputs and the memory pack stay. */
void simulator_restart(simulator *sim);

/* Writes memory as the host, and the field inputs behind it too. */
void simulator_set(simulator *sim, const assignments *list);

/* What the output terminals show for `at`. Fails unless it lies in Y or R3904~R3967. */
bool simulator_read_terminals(const simulator *sim, element at, int32_t *value);

#endif
