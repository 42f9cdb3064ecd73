/*
 * bench WORKLOAD MODE COUNT, for report.py. The modes:
 *   compare  scans on libfbs and as plain C, and fails if they ever differ
 *   time     prints the nanoseconds a scan of each takes
 *   load     loads COUNT copies of the workload as one program, and prints its sizes
 *   add      calls FUN 11
 */
#include <fbs/fbs.h>

#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#include "plain.h"

enum {
    PATTERNS = 1024,
    INPUTS = 64
};

static fbs_machine plc;
static fbs_program program;
static char text[1 << 22];
static uint8_t memory[1 << 23];
static bool patterns[PATTERNS][FBS_X_COUNT];
static bool terminals[FBS_Y_COUNT];
static int16_t channels[2][FBS_CHANNEL_COUNT];
static uint32_t scans;

static fbs_status read_inputs(void *context, bool *x, int16_t *analog)
{
    (void)context;
    memcpy(x, patterns[scans % PATTERNS], FBS_X_COUNT);
    memcpy(analog, channels[0], sizeof channels[0]);
    return FBS_OK;
}

static fbs_status write_outputs(void *context, const bool *y, const int16_t *analog)
{
    (void)context;
    memcpy(terminals, y, sizeof terminals);
    memcpy(channels[1], analog, sizeof channels[1]);
    return FBS_OK;
}

static uint32_t now_ms(void *context)
{
    (void)context;
    return 10 * scans;
}

static bool load(const char *path, size_t copies)
{
    static const fbs_io_ops io = {.read_inputs = read_inputs, .write_outputs = write_outputs};
    static const fbs_clock_ops clock_ops = {.now_ms = now_ms};
    static const fbs_host host = {.io = &io, .clock = &clock_ops};
    FILE *file = fopen(path, "rb");
    if (file == NULL) {
        return false;
    }
    size_t size = fread(text, 1, sizeof text / copies, file);
    (void)fclose(file);
    for (size_t i = 1; i < copies; i++) {
        memcpy(text + i * size, text, size);
    }
    (void)fbs_init(&plc, NULL);
    plc.host = &host;
    return fbs_load(&plc, &program, text, copies * size, memory, sizeof memory, NULL) == FBS_OK;
}

static void seed(void)
{
    uint64_t state = 1;
    for (size_t i = 0; i < (size_t)PATTERNS * INPUTS; i++) {
        state = state * 6364136223846793005U + 1442695040888963407U;
        patterns[i / INPUTS][i % INPUTS] = state >> 63 != 0;
        plc.r[i % 256] = plain.r[i % 256] = (int16_t)((state >> 32) % 10000);
    }
    plain.m[1924] = true;
}

static void scan_libfbs(void)
{
    (void)fbs_scan(&plc, &program);
}

static void scan_plain(void)
{
    memcpy(plain.x, patterns[scans % PATTERNS], INPUTS);
    plain_scan();
}

#define SAME(field, count) (memcmp(plc.field, plain.field, (count) * sizeof plc.field[0]) == 0)

static bool compare(uint32_t count)
{
    for (scans = 0; scans < count; scans++) {
        scan_libfbs();
        scan_plain();
        if (!(SAME(y, 256) && SAME(m, 1912) && SAME(s, 1000) && SAME(t, 256) && SAME(c, 256) &&
              SAME(r, 3840) && SAME(t_value, 256) && SAME(c_value, 200))) {
            (void)fprintf(stderr, "libfbs and plain C differ after scan %u\n", (unsigned)scans + 1);
            return false;
        }
    }
    return true;
}

/* The best of five runs, as others may be using the processor. */
static double nanoseconds_per_scan(void (*scan)(void), uint32_t count)
{
    double best = 0;
    for (int run = 0; run < 5; run++) {
        clock_t start = clock();
        for (uint32_t i = 0; i < count; i++, scans++) {
            scan();
        }
        double ns = (double)(clock() - start) / CLOCKS_PER_SEC * 1e9 / count;
        best = run == 0 || ns < best ? ns : best;
    }
    return best;
}

static bool add(uint32_t count)
{
    bool sound = true;
    for (int32_t i = 0; i < (int32_t)count; i++) {
        sound &=
            fbs_fun11_add(&plc, FBS_WORD, fbs_r(i % 99), fbs_r(i % 77), fbs_r(i % 55)).status ==
            FBS_OK;
    }
    return sound;
}

int main(int argc, char **argv)
{
    uint32_t count = argc == 4 ? (uint32_t)strtoul(argv[3], NULL, 10) : 0;
    if (count == 0 || !load(argv[1], strcmp(argv[2], "load") == 0 ? count : 1)) {
        (void)fputs("usage: bench WORKLOAD compare|time|load|add COUNT\n", stderr);
        return 2;
    }
    seed();
    if (strcmp(argv[2], "compare") == 0) {
        return compare(count) ? 0 : 1;
    }
    if (strcmp(argv[2], "add") == 0) {
        return add(count) ? 0 : 1;
    }
    if (strcmp(argv[2], "time") == 0) {
        double libfbs = nanoseconds_per_scan(scan_libfbs, count);
        printf("%.0f %.0f\n", libfbs, nanoseconds_per_scan(scan_plain, count));
    } else {
        printf("%zu %zu\n", program.instruction_count, program.code_size + program.state_size);
    }
    return 0;
}
