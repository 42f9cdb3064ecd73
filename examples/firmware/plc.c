/* All that joins libfbs to a board. */
#include "plc.h"

#include <string.h>

#include "board.h"

static fbs_machine machine;
static fbs_program program;
static unsigned char program_buffer[4096];
static uint64_t saved_digest;

/* NOLINTNEXTLINE(readability-non-const-parameter): a board with analog inputs writes them */
static fbs_status read_inputs(void *context, bool *x, int16_t *channels)
{
    (void)context;
    (void)channels;
    unsigned buttons = board_buttons();
    for (unsigned n = 0; n < BOARD_BUTTONS; n++) {
        x[n] = (buttons >> n & 1U) != 0;
    }
    return FBS_OK;
}

static fbs_status write_outputs(void *context, const bool *y, const int16_t *channels)
{
    (void)context;
    (void)channels;
    unsigned leds = 0;
    for (unsigned n = 0; n < BOARD_LEDS; n++) {
        leds |= (unsigned)y[n] << n;
    }
    board_set_leds(leds);
    return FBS_OK;
}

static uint32_t now_ms(void *context)
{
    (void)context;
    return board_ms();
}

static void print_line(const char *text)
{
    board_print(text);
    board_print("\n");
}

static void on_fault(void *context, const fbs_fault *fault)
{
    (void)context;
    print_line(fbs_strerror(fault->status));
}

static void on_diagnostic(void *context, const fbs_diagnostic *diagnostic)
{
    (void)context;
    print_line(diagnostic->message);
}

static fbs_status read_flash(void *context, unsigned slot, uint32_t offset, void *chunk)
{
    (void)context;
    memcpy(chunk, board_sector(slot) + offset, FBS_STORAGE_CHUNK);
    return FBS_OK;
}

static fbs_status erase_flash(void *context, unsigned slot)
{
    (void)context;
    board_erase(slot);
    return FBS_OK;
}

static fbs_status write_flash(void *context, unsigned slot, uint32_t offset, const void *chunk)
{
    (void)context;
    board_program(slot, offset, chunk, FBS_STORAGE_CHUNK);
    return FBS_OK;
}

static const fbs_io_ops io = {.read_inputs = read_inputs, .write_outputs = write_outputs};
static const fbs_clock_ops clock_ops = {.now_ms = now_ms};
static const fbs_host host = {.io = &io, .clock = &clock_ops, .on_fault = on_fault};
static const fbs_storage storage = {
    .slot_size = BOARD_SECTOR_SIZE, .read = read_flash, .erase = erase_flash, .write = write_flash};

fbs_status plc_power_up(const void *source, size_t size)
{
    static const fbs_load_options options = {.reporter = {.report = on_diagnostic}};
    board_start_ticks();
    fbs_init(&machine, NULL);
    machine.host = &host;
    fbs_status status =
        fbs_load(&machine, &program, source, size, program_buffer, sizeof program_buffer, &options);
    if (status == FBS_OK) {
        status = fbs_retain_restore(&machine, &storage);
    }
    if (status != FBS_OK && status != FBS_ERR_NO_IMAGE) {
        fbs_stop(&machine); /* rather than run a plant with its settings lost */
        saved_digest = fbs_retain_digest(&machine); /* and keep the evidence */
    }
    return status;
}

fbs_status plc_scan(void)
{
    board_await_tick();
    return fbs_scan(&machine, &program);
}

fbs_status plc_save(void)
{
    uint64_t digest = fbs_retain_digest(&machine);
    fbs_status status = digest == saved_digest ? FBS_OK : fbs_retain_save(&machine, &storage);
    if (status == FBS_OK) {
        saved_digest = digest;
    }
    return status;
}
