/* What the fuzz targets share. */
#ifndef FUZZ_SUPPORT_H
#define FUZZ_SUPPORT_H

#include <fbs/fbs.h>

#include "buffer.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* A broken promise ends the process, so that libFuzzer keeps the input. */
#define REQUIRE(condition) require(condition, #condition, __FILE__, __LINE__)
void require(bool holds, const char *condition, const char *file, int line);

/* A machine with its file registers. */
typedef struct bench {
    fbs_machine plc;
    int16_t files[FBS_F_COUNT];
} bench;

void bench_init(bench *fresh, const fbs_host *host);
bool same_memory(const bench *a, const bench *b);

/* Every relay is 0 or 1, and nothing has been written to the gap among the R registers. */
void require_sound_memory(const fbs_machine *plc);

/* A copy for free() with nothing behind it, so that ASan sees a read past its end. */
uint8_t *exact_copy(const void *bytes, size_t size);

/* These take from the front of `rest`, and give 0 once it is empty. */
unsigned take_byte(fbs_bytes *rest);
unsigned take_u16(fbs_bytes *rest); /* low byte first */

/* Takes what comes before the next FEH FDH. Unlike a length, a separator survives insertions. */
fbs_bytes take_piece(fbs_bytes *rest);

void append_byte(buffer *out, unsigned byte);
void append_u16(buffer *out, size_t value); /* low byte first */
void store_u16(uint8_t *at, size_t value);
unsigned crc16(const uint8_t *bytes, size_t size);

/* Appends `content`, which starts with the station, in a frame whose check and length are right. */
void append_frame(buffer *out, fbs_protocol protocol, fbs_bytes content);

/* exercise.c: loads a program in any format, and if it loads, lists, runs, draws and lints it. */
void exercise_program(const uint8_t *source, size_t size);

/* converse.c: plays the pieces of `input` to a slave. */
void converse(fbs_protocol protocol, fbs_bytes input);

#endif
