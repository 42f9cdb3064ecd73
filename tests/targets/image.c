/* The version 1 image reads, and is written again, byte for byte the same on this processor. */
#include <fbs/fbs.h>

#include <stdio.h>
#include <string.h>

static fbs_machine plc;
static int16_t files[FBS_F_COUNT];
static uint8_t stored[FBS_RETAIN_MAX_SIZE];
static uint8_t packed[FBS_RETAIN_MAX_SIZE];

int main(int argc, char **argv)
{
    FILE *file = argc == 2 ? fopen(argv[1], "rb") : NULL;
    if (file == NULL) {
        return 2;
    }
    size_t size = fread(stored, 1, sizeof stored, file);
    fclose(file);

    fbs_init(&plc, NULL);
    plc.f = files;
    if (fbs_retain_unpack(&plc, stored, size) != FBS_OK || plc.r[0] != 0x1234 ||
        plc.c32_value[39] != 0x12345678 || files[8191] != 8191 || !plc.m[800]) {
        return 1;
    }
    /* The image has Y7 as an OUT L coil, and one power-up fewer. */
    static const char source[] = "ORG X0\nOUT L Y7\n";
    static unsigned char buffer[4096];
    fbs_program program = {0};
    if (fbs_load(&plc, &program, source, sizeof source - 1, buffer, sizeof buffer, NULL) !=
        FBS_OK) {
        return 1;
    }
    plc.y[7] = true;
    plc.r[4057]--;
    return fbs_retain_pack(&plc, packed, sizeof packed) != FBS_OK ||
           memcmp(stored, packed, sizeof packed) != 0;
}
