/* Random programs give the same machine optimised, unoptimised, monitored, and in the reference. */
#include "support.h"

#include <stdio.h>
#include <string.h>

#include "random_program.h"
#include "reference.h"

enum {
    OPTIMIZED,
    UNOPTIMIZED,
    MONITORED,
    REFERENCE,
    RUNNER_COUNT
};
enum {
    BATCHES = 4,
    PROGRAMS = 1000,
    SCANS = 20
};

static struct {
    fbs_machine plc;
    fbs_program program;
    int16_t files[FBS_F_COUNT];
    uint8_t buffer[1 << 17];
} runners[RUNNER_COUNT];

static uint32_t now;

static uint32_t now_ms(void *context)
{
    (void)context;
    return now;
}

static bool load_all(const char *text)
{
    static const fbs_io_ops io;
    static const fbs_clock_ops clock_ops = {.now_ms = now_ms};
    static const fbs_serial_ops serial;
    static const fbs_counter_ops counters;
    static const fbs_pulse_ops pulses;
    static const fbs_axis_ops axes;
    static const fbs_pack_ops pack;
    static const fbs_host host = {.io = &io,
                                  .clock = &clock_ops,
                                  .serial = &serial,
                                  .counters = &counters,
                                  .pulses = &pulses,
                                  .axes = &axes,
                                  .pack = &pack};
    (void)fbs_init(&plc, NULL);
    plc.host = &host;
    for (size_t n = 0; n < 100; n++) {
        plc.r[n] = (int16_t)(random_below(4) == 0 ? random_value() : (int32_t)random_below(8));
        plc.d[n] = (int16_t)random_below(8);
    }
    for (int i = 0; i < RUNNER_COUNT; i++) {
        const fbs_load_options options = {.unoptimized = i == UNOPTIMIZED,
                                          .monitored = i == MONITORED};
        memcpy(&runners[i].plc, &plc, sizeof plc);
        runners[i].plc.f = memset(runners[i].files, 0, sizeof runners[i].files);
        if (fbs_load(&runners[i].plc, &runners[i].program, text, strlen(text), runners[i].buffer,
                     sizeof runners[i].buffer, &options) != FBS_OK) {
            return false;
        }
    }
    reference_load(&runners[REFERENCE].plc, &runners[REFERENCE].program, text, strlen(text));
    return true;
}

/* Writes each busy bit at most once: the engine cannot see a write that another has undone. */
static void act_as_host(void)
{
    bool written[FBS_AREA_C + 1][32] = {{false}};
    bool raises = random_below(4) == 0;
    for (int n = 0; n < 8; n++) {
        fbs_operand bit = n < 6 ? fbs_x(n) : random_busy_bit();
        bool value = random_below(2) == 0;
        bool disables = n >= 6 && random_below(100) == 0;
        for (int i = 0; i < RUNNER_COUNT && !written[bit.area][bit.number]; i++) {
            if (i == REFERENCE) {
                reference_write_bit(bit, value);
            } else {
                (void)fbs_set(&runners[i].plc, bit, FBS_WORD, value);
            }
            (void)fbs_set_disabled(&runners[i].plc, bit, disables);
        }
        written[bit.area][bit.number] = true;
    }
    for (int i = 0; raises && i < REFERENCE; i++) {
        (void)fbs_raise(&runners[i].plc, FBS_INTERRUPT_X0_RISE);
    }
    now += random_below(40);
}

/* The offset of the first byte that differs from the optimised machine, or -1. */
static long difference(int runner)
{
    const uint8_t *a = (const uint8_t *)&runners[OPTIMIZED].plc;
    const uint8_t *b = (const uint8_t *)&runners[runner].plc;
    size_t memory = offsetof(fbs_machine, f);
    size_t rest = runner == REFERENCE ? sizeof(fbs_machine) : offsetof(fbs_machine, host);
    if (memcmp(a, b, memory) == 0 && memcmp(a + rest, b + rest, sizeof(fbs_machine) - rest) == 0) {
        return memcmp(runners[OPTIMIZED].files, runners[runner].files, sizeof runners[0].files) == 0
                   ? -1
                   : (long)memory;
    }
    size_t at = 0;
    while (a[at] == b[at] || (at >= memory && at < rest)) {
        at++;
    }
    return (long)at;
}

static void run_all(const char *text, bool has_reference)
{
    for (int scan = 1; scan <= SCANS; scan++) {
        act_as_host();
        for (int i = 0; i < REFERENCE; i++) {
            (void)fbs_scan(&runners[i].plc, &runners[i].program);
        }
        if (has_reference) {
            reference_scan();
        }
        for (int i = UNOPTIMIZED; i < (has_reference ? RUNNER_COUNT : REFERENCE); i++) {
            long at = difference(i);
            if (at >= 0) {
                (void)fputs(text, stderr);
                ck_abort_msg("runner %d differs at byte %ld after scan %d", i, at, scan);
            }
        }
    }
}

START_TEST(every_way_of_running_a_program_agrees)
{
    int loaded = 0;
    int survived = 0;
    seed_random((uint64_t)_i);
    for (int n = 0; n < PROGRAMS; n++) {
        bool with_interrupts = n % 4 == 0;
        const char *text = random_program(with_interrupts);
        if (load_all(text)) {
            run_all(text, !with_interrupts);
            loaded++;
            survived += fbs_run_status(&runners[OPTIMIZED].plc) == FBS_OK;
        }
    }
    ck_assert_int_gt(loaded, PROGRAMS * 8 / 10);
    ck_assert_int_gt(survived, PROGRAMS * 7 / 10);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, every_way_of_running_a_program_agrees, 0, BATCHES);
}
