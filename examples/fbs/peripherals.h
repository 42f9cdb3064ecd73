/* The simulator's serial ports, memory pack and pulse inputs. Their context is the simulator. */
#ifndef COMMAND_PERIPHERALS_H
#define COMMAND_PERIPHERALS_H

#include <fbs/fbs.h>

#include "buffer.h"

enum {
    LAST_PORT = 4,
    PULSE_INPUTS = 8
};

typedef struct serial_line {
    buffer incoming;
    size_t delivered; /* how much of that the program has taken */
    buffer sent;      /* what does not fit in 1 MiB is lost */
} serial_line;

/* Start from all zeros. */
typedef struct peripherals {
    serial_line lines[LAST_PORT + 1];
    int16_t *pack[FBS_PACK_BLOCKS]; /* NULL until a block is written */
    uint32_t pulses[PULSE_INPUTS];
    bool has_pulses[PULSE_INPUTS]; /* if not, the library counts the rises of the input */
} peripherals;

extern const fbs_serial_ops simulated_serial;
extern const fbs_pack_ops simulated_pack;
extern const fbs_counter_ops simulated_counters;

/* Loses the bytes that have arrived and were not taken, as a power cut does. */
void peripherals_drop_incoming(peripherals *devices);

void peripherals_free(peripherals *devices);

#endif
