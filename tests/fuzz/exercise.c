/* All that can be done with a program, and what must hold of it. */
#include <stdlib.h>
#include <string.h>

#include "draw/draw.h"
#include "lint.h"
#include "support.h"

enum {
    SCANS = 8,
    INSTRUCTION_LIMIT = 2000, /* so that an endless loop costs little */
    BUSY_COUNT = 16           /* how many inputs and registers the host changes */
};

enum {
    OPTIMIZED,
    UNOPTIMIZED,
    RELISTED, /* the listing, monitored */
    RUNNER_COUNT
};

static struct runner {
    bench machine;
    fbs_program program;
    void *memory;
    unsigned errors;
} runners[RUNNER_COUNT];

static uint32_t now;
static uint32_t random_state;

static uint32_t now_ms(void *context)
{
    (void)context;
    return now;
}

static const fbs_host host = {.io = &(const fbs_io_ops){0},
                              .clock = &(const fbs_clock_ops){.now_ms = now_ms},
                              .serial = &(const fbs_serial_ops){0},
                              .counters = &(const fbs_counter_ops){0},
                              .pulses = &(const fbs_pulse_ops){0},
                              .axes = &(const fbs_axis_ops){0},
                              .pack = &(const fbs_pack_ops){0}};

static unsigned random_below(unsigned bound)
{
    random_state = random_state * 1664525U + 1013904223U;
    return (random_state >> 16) % bound;
}

static void count_error(void *context, const fbs_diagnostic *diagnostic)
{
    REQUIRE(diagnostic->message[0] != '\0');
    for (const char *at = diagnostic->message; *at != '\0'; at++) {
        REQUIRE(*at >= ' ' && *at <= '~');
    }
    *(unsigned *)context += !diagnostic->is_warning;
}

static bool load(int which, const void *source, size_t size)
{
    struct runner *runner = &runners[which];
    fbs_machine *plc = &runner->machine.plc;
    const fbs_load_options options = {.reporter = {count_error, &runner->errors},
                                      .unoptimized = which == UNOPTIMIZED,
                                      .monitored = which == RELISTED};
    bench_init(&runner->machine, &host);
    size_t room = fbs_load_size(plc, source, size, &options);
    free(runner->memory);
    runner->memory = malloc(room);
    runner->program = (fbs_program){0};
    runner->errors = 0;
    fbs_status status =
        fbs_load(plc, &runner->program, source, size, runner->memory, room, &options);
    REQUIRE(status == (runner->errors == 0 ? FBS_OK : FBS_ERR_PROGRAM));
    REQUIRE(runner->errors <= FBS_MAX_DIAGNOSTICS + 1);
    plc->config.instruction_limit = INSTRUCTION_LIMIT;
    return status == FBS_OK;
}

static bool collect(void *context, const char *text, size_t size)
{
    buffer_append(context, text, size);
    return true;
}

static bool list(const void *source, size_t size, buffer *out)
{
    return fbs_list(source, size, &(fbs_writer){.write = collect, .context = out}, NULL) == FBS_OK;
}

/* Shows both listings, since the input alone may be hard to read. */
static void require_stable(const buffer *listing)
{
    buffer again = {0};
    bool is_stable = list(buffer_string(listing), listing->size, &again) &&
                     strcmp(buffer_string(listing), buffer_string(&again)) == 0;
    if (!is_stable) {
        (void)fprintf(stderr, "%s-- lists as --\n%s", buffer_string(listing),
                      buffer_string(&again));
    }
    REQUIRE(is_stable);
    buffer_free(&again);
}

static void act_as_host(void)
{
    fbs_interrupt source = (fbs_interrupt)random_below(FBS_INTERRUPT_COUNT);
    unsigned inputs = random_below(1U << BUSY_COUNT);
    unsigned changed = random_below(BUSY_COUNT);
    int32_t value = random_below(2) == 0 ? (int32_t)random_below(0x10000) - 0x8000
                                         : (int32_t)random_below(BUSY_COUNT);
    for (int i = 0; i < RUNNER_COUNT; i++) {
        fbs_machine *plc = &runners[i].machine.plc;
        for (unsigned n = 0; n < BUSY_COUNT; n++) {
            plc->x[n] = (inputs >> n & 1U) != 0;
        }
        plc->r[changed] = (int16_t)value;
        (void)fbs_raise(plc, source);
    }
    now += random_below(120);
}

static void run_all(void)
{
    const bench *optimized = &runners[OPTIMIZED].machine;
    for (int scan = 0; scan < SCANS; scan++) {
        act_as_host();
        fbs_status status = fbs_scan(&runners[OPTIMIZED].machine.plc, &runners[OPTIMIZED].program);
        for (int i = UNOPTIMIZED; i < RUNNER_COUNT; i++) {
            REQUIRE(fbs_scan(&runners[i].machine.plc, &runners[i].program) == status);
            REQUIRE(runners[i].machine.plc.fault.status == optimized->plc.fault.status);
            REQUIRE(same_memory(&runners[i].machine, optimized));
        }
    }
    require_sound_memory(&optimized->plc);
}

static void draw_and_lint(const uint8_t *source, size_t size)
{
    static FILE *sink;
    sink = sink != NULL ? sink : fopen("/dev/null", "w");
    const draw_options options = {.format = random_below(2) == 0 ? DRAW_TEXT : DRAW_SVG,
                                  .power = random_below(2) == 0 ? &runners[RELISTED].program : NULL,
                                  .columns = random_below(140)};
    unsigned errors = 0;
    REQUIRE(sink != NULL && draw_program(sink, source, size, &options) == FBS_OK);
    REQUIRE(lint_program(source, size, NULL, &(fbs_reporter){count_error, &errors}) == FBS_OK);
    REQUIRE(errors == 0);
}

void exercise_program(const uint8_t *source, size_t size)
{
    random_state = (uint32_t)size;
    now = UINT32_MAX - 200; /* it wraps on the way */
    bool loads = load(OPTIMIZED, source, size);
    buffer listing = {0};
    if (list(source, size, &listing)) {
        require_stable(&listing);
    } else {
        REQUIRE(!loads && listing.size == 0);
    }
    if (loads) {
        REQUIRE(load(UNOPTIMIZED, source, size));
        REQUIRE(load(RELISTED, buffer_string(&listing), listing.size));
        run_all();
        draw_and_lint(source, size);
    }
    buffer_free(&listing);
}
