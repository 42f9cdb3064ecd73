#include "peripherals.h"

#include <stdlib.h>
#include <string.h>

#include "simulator.h"

enum {
    MAX_SENT = 1024 * 1024
};

static peripherals *devices_of(void *context)
{
    simulator *sim = context;
    return &sim->devices;
}

static fbs_status send_bytes(void *context, unsigned port, const uint8_t *bytes, size_t size,
                             size_t *taken)
{
    serial_line *line = &devices_of(context)->lines[port];
    if (line->sent.size + size <= MAX_SENT) {
        buffer_append(&line->sent, bytes, size);
    }
    *taken = size;
    return FBS_OK;
}

static fbs_status receive_bytes(void *context, unsigned port, uint8_t *bytes, size_t capacity,
                                size_t *count, bool *damaged)
{
    serial_line *line = &devices_of(context)->lines[port];
    size_t waiting = line->incoming.size - line->delivered;
    *count = waiting < capacity ? waiting : capacity;
    *damaged = false;
    memcpy(bytes, buffer_string(&line->incoming) + line->delivered, *count);
    line->delivered += *count;
    return FBS_OK;
}

const fbs_serial_ops simulated_serial = {.send = send_bytes, .receive = receive_bytes};

static bool is_written(void *context, unsigned block)
{
    return devices_of(context)->pack[block] != NULL;
}

static fbs_status read_pack(void *context, unsigned block, unsigned first, unsigned count,
                            int16_t *words)
{
    const int16_t *stored = devices_of(context)->pack[block];
    if (stored == NULL) {
        memset(words, 0xFF, count * sizeof *words);
    } else {
        memcpy(words, stored + first, count * sizeof *words);
    }
    return FBS_OK;
}

static fbs_status write_pack(void *context, unsigned block, unsigned first, unsigned count,
                             const int16_t *words, uint32_t *ticket)
{
    int16_t **stored = &devices_of(context)->pack[block];
    if (*stored == NULL) {
        *stored = allocate(FBS_PACK_WORDS * sizeof *words);
        memset(*stored, 0xFF, FBS_PACK_WORDS * sizeof *words);
    }
    memcpy(*stored + first, words, count * sizeof *words);
    *ticket = 0;
    return FBS_OK;
}

const fbs_pack_ops simulated_pack = {
    .is_written = is_written, .read = read_pack, .write = write_pack};

static fbs_status count_pulses(void *context, unsigned input, uint32_t *total)
{
    const peripherals *devices = devices_of(context);
    *total = devices->pulses[input];
    return devices->has_pulses[input] ? FBS_OK : FBS_ERR_UNSUPPORTED;
}

const fbs_counter_ops simulated_counters = {.count_pulses = count_pulses};

void peripherals_drop_incoming(peripherals *devices)
{
    for (size_t port = 0; port < COUNT_OF(devices->lines); port++) {
        devices->lines[port].delivered = devices->lines[port].incoming.size;
    }
}

void peripherals_free(peripherals *devices)
{
    for (size_t port = 0; port < COUNT_OF(devices->lines); port++) {
        buffer_free(&devices->lines[port].incoming);
        buffer_free(&devices->lines[port].sent);
    }
    for (size_t block = 0; block < COUNT_OF(devices->pack); block++) {
        free(devices->pack[block]);
    }
}
