/*
 * The retentive image, from a buffer and from two slots. The input is a byte of settings, the
 * number of bytes to cut off, and pieces: an offset, and bytes to write over a good image there.
 */
#include <stdlib.h>
#include <string.h>

#include "support.h"

enum {
    IMAGE_HAS_FILES = 0x01,
    MACHINE_HAS_FILES = 0x02,
    KEEPS_CHECKSUM = 0x04,
    FROM_STORAGE = 0x08,
    IN_SLOT_1 = 0x10,
    BESIDE_GOOD_IMAGE = 0x20
};

enum {
    SIZE_AT = 4,
    CRC_SIZE = 4,
    SLOT_SIZE = FBS_SLOT_SIZE(FBS_RETAIN_MAX_SIZE)
};

static bench machine;
static bench before;
static uint8_t good[2][SLOT_SIZE]; /* without file registers, and with them */
static uint8_t slots[2][SLOT_SIZE];
static uint32_t crc_table[256];

static void prepare(void)
{
    for (uint32_t n = 0; n < COUNT_OF(crc_table); n++) {
        crc_table[n] = n;
        for (int bit = 0; bit < 8; bit++) {
            crc_table[n] = crc_table[n] >> 1 ^ ((crc_table[n] & 1U) != 0 ? 0xEDB88320U : 0);
        }
    }
    bench_init(&machine, NULL);
    REQUIRE(fbs_retain_pack(&machine.plc, good[1], SLOT_SIZE) == FBS_OK);
    machine.plc.f = NULL;
    REQUIRE(fbs_retain_pack(&machine.plc, good[0], SLOT_SIZE) == FBS_OK);
}

/* Puts the checksum where the image's own size says. */
static void seal(uint8_t *image)
{
    size_t size = take_u16(&(fbs_bytes){image + SIZE_AT, 2});
    if (size < CRC_SIZE || size > SLOT_SIZE) {
        return;
    }
    uint32_t crc = UINT32_MAX;
    for (size_t i = 0; i < size - CRC_SIZE; i++) {
        crc = crc >> 8 ^ crc_table[(crc ^ image[i]) & 0xFF];
    }
    store_u16(image + size - CRC_SIZE, ~crc);
    store_u16(image + size - CRC_SIZE + 2, ~crc >> 16);
}

static fbs_status read_slot(void *context, unsigned slot, uint32_t offset, void *chunk)
{
    REQUIRE(slot < 2 && offset % FBS_STORAGE_CHUNK == 0);
    REQUIRE(offset + FBS_STORAGE_CHUNK <= *(const size_t *)context);
    memcpy(chunk, slots[slot] + offset, FBS_STORAGE_CHUNK);
    return FBS_OK;
}

static fbs_status restore(unsigned settings, const uint8_t *image, size_t size)
{
    if ((settings & FROM_STORAGE) != 0) {
        const fbs_storage storage = {
            .context = &size, .slot_size = (uint32_t)size, .read = read_slot};
        return fbs_retain_restore(&machine.plc, &storage);
    }
    uint8_t *copy = exact_copy(image, size);
    fbs_status status = fbs_retain_unpack(&machine.plc, copy, size);
    free(copy);
    return status;
}

/* Whatever the registers now hold, the machine must run, unless it was saved forced to stop. */
static void use_machine(void)
{
    fbs_machine *plc = &machine.plc;
    bool is_forced_to_stop = plc->m[1912] && fbs_is_disabled(plc, fbs_m(1912));
    REQUIRE(fbs_begin_scan(plc, 10) == (is_forced_to_stop ? FBS_ERR_EMERGENCY_STOP : FBS_OK));
    (void)fbs_end_scan(plc);
    for (unsigned port = 0; port < FBS_PORT_COUNT; port++) {
        REQUIRE(fbs_describe_port(plc, port, &(fbs_port_info){0}) == FBS_OK);
    }
    require_sound_memory(plc);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    if (good[0][0] == 0) {
        prepare();
    }
    fbs_bytes input = {data, size};
    unsigned settings = take_byte(&input);
    size_t kept = SLOT_SIZE - take_u16(&input) % (SLOT_SIZE + 1);
    unsigned slot = (settings & IN_SLOT_1) != 0;
    uint8_t *image = memcpy(slots[slot], good[settings & IMAGE_HAS_FILES], SLOT_SIZE);
    if ((settings & BESIDE_GOOD_IMAGE) != 0) {
        memcpy(slots[1 - slot], good[0], SLOT_SIZE);
    } else {
        memset(slots[1 - slot], 0xFF, SLOT_SIZE);
    }
    while (input.size > 0) {
        fbs_bytes piece = take_piece(&input);
        for (size_t at = take_u16(&piece) % SLOT_SIZE; at < SLOT_SIZE && piece.size > 0; at++) {
            image[at] = (uint8_t)take_byte(&piece);
        }
    }
    if ((settings & KEEPS_CHECKSUM) == 0) {
        seal(image);
    }

    bench_init(&machine, NULL);
    machine.plc.f = (settings & MACHINE_HAS_FILES) != 0 ? machine.files : NULL;
    machine.plc.r[0] = machine.plc.r[3839] = machine.files[0] = 1;
    memcpy(&before, &machine, sizeof before);
    if (restore(settings, image, kept) == FBS_OK) {
        use_machine();
    } else {
        REQUIRE(memcmp((const uint8_t *)&before, (const uint8_t *)&machine, sizeof before) == 0);
    }
    return 0;
}
