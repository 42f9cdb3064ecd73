/* A whole PLC: load mnemonic code, give it I/O and a clock, and scan. */
#include <fbs/fbs.h>
#include <stdio.h>

static const char source[] = "; X0 starts the motor Y0, which stops by itself after 2 s.\n"
                             "ORG X0\n"
                             "OR Y0\n"
                             "AND NOT T50\n"
                             "OUT Y0\n"
                             "T50 PV: 20\n";

/* Firmware would read and write its registers where this example uses variables. */
typedef struct board {
    uint32_t ticks_ms;
    bool button;
    bool motor;
} board;

static fbs_status read_inputs(void *context, bool *x, int16_t *channels)
{
    const board *hardware = context;
    x[0] = hardware->button;
    channels[0] = 0; /* R3840: an analog input would go here */
    return FBS_OK;
}

static fbs_status write_outputs(void *context, const bool *y, const int16_t *channels)
{
    board *hardware = context;
    if (y[0] != hardware->motor) {
        printf("%4lu ms: motor %s\n", (unsigned long)hardware->ticks_ms, y[0] ? "on" : "off");
    }
    hardware->motor = y[0];
    (void)channels;
    return FBS_OK;
}

static uint32_t now_ms(void *context)
{
    const board *hardware = context;
    return hardware->ticks_ms;
}

static void report(void *context, const fbs_diagnostic *diagnostic)
{
    (void)fprintf(context, "line %lu: %s\n", (unsigned long)diagnostic->position.line,
                  diagnostic->message);
}

int main(void)
{
    static const fbs_io_ops io = {.read_inputs = read_inputs, .write_outputs = write_outputs};
    static const fbs_clock_ops clock = {.now_ms = now_ms};
    static board hardware;
    static const fbs_host host = {.context = &hardware, .io = &io, .clock = &clock};
    static fbs_machine plc;
    static fbs_program program;
    static unsigned char memory[4096]; /* fbs_load_size() says how much a program needs */

    fbs_init(&plc, NULL);
    plc.host = &host;
    fbs_load_options options = {.reporter = {report, stderr}};
    fbs_status status =
        fbs_load(&plc, &program, source, sizeof source - 1, memory, sizeof memory, &options);

    uint32_t running_ms = 0;
    for (; status == FBS_OK && hardware.ticks_ms < 3000; hardware.ticks_ms += 10) {
        hardware.button = hardware.ticks_ms == 100;
        status = fbs_scan(&plc, &program);
        running_ms += hardware.motor ? 10 : 0;
    }
    if (status != FBS_OK) {
        (void)fprintf(stderr, "%s\n", fbs_strerror(status));
    }
    return !(status == FBS_OK && running_ms == 2010); /* the contact opens a scan after time-up */
}
