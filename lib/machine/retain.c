/* The retentive image's header and checksum, and its way to and from a buffer or two slots. */
#include "machine/retain.h"

#include <string.h>

enum {
    VERSION = 1,
    CHUNK = FBS_STORAGE_CHUNK,
    HEADER_SIZE = 2 * FBSI_IMAGE_BITS,
    CRC_SIZE = 4
};

#define MAGIC UINT32_C(0x52534246) /* "FBSR" */
#define CRC_START UINT32_C(0xFFFFFFFF)
/* What the CRC comes to over any bytes that are followed by their own. */
#define CRC_RESIDUE UINT32_C(0xDEBB20E3)

typedef FBS_OPAQUE(CHUNK) chunk;

/* An image on its way out, one chunk after another. */
typedef struct encoder {
    const fbs_machine *plc;
    uint32_t size;
    uint32_t sequence;
    uint32_t crc;
} encoder;

/* Where an image comes from: a slot, or else a buffer. */
typedef struct source {
    const fbs_storage *storage;
    unsigned slot;
    const uint8_t *bytes;
    size_t room;
} source;

/* What a source was found to hold. */
typedef struct finding {
    fbs_status status;
    uint32_t size;
    uint32_t sequence;
    uint16_t hr_count;
} finding;

/* The CRC-32 of zlib, four bits at a time. */
static uint32_t add_to_crc(uint32_t crc, const uint8_t *bytes, size_t size)
{
    static const uint32_t table[16] = {
        0x00000000, 0x1DB71064, 0x3B6E20C8, 0x26D930AC, 0x76DC4190, 0x6B6B51F4,
        0x4DB26158, 0x5005713C, 0xEDB88320, 0xF00F9344, 0xD6D6A3E8, 0xCB61B38C,
        0x9B64C2B0, 0x86D3D2D4, 0xA00AE278, 0xBDBDF21C,
    };
    for (size_t i = 0; i < size; i++) {
        crc ^= bytes[i];
        crc = crc >> 4 ^ table[crc % 16];
        crc = crc >> 4 ^ table[crc % 16];
    }
    return crc;
}

static uint16_t word_in(const uint8_t *bytes, size_t index)
{
    return (uint16_t)(bytes[2 * index] | (unsigned)bytes[2 * index + 1] << 8);
}

static uint32_t dword_in(const uint8_t *bytes, size_t index)
{
    return word_in(bytes, index) | (uint32_t)word_in(bytes, index + 1) << 16;
}

/* How many of `size` bytes fall in the chunk at `offset`. */
static size_t part_at(size_t offset, size_t size)
{
    return size - offset < CHUNK ? size - offset : CHUNK;
}

static encoder encoder_for(const fbs_machine *plc, uint32_t sequence)
{
    return (encoder){plc, (uint32_t)fbs_retain_size(plc), sequence, CRC_START};
}

/* Makes the chunk at `offset`, or as much of it as the image fills. */
static void encode(encoder *image, uint32_t offset, uint8_t *bytes)
{
    const uint32_t header[] = {MAGIC, image->size, image->sequence, VERSION};
    for (size_t i = 0; i < part_at(offset, image->size); i += 2) {
        unsigned index = (unsigned)((offset + i) / 2);
        bool is_crc = offset + i >= image->size - CRC_SIZE;
        uint32_t word;
        if (is_crc || index < FBSI_IMAGE_HR_COUNT) {
            word = (is_crc ? ~image->crc : header[index / 2]) >> index % 2 * 16;
        } else {
            word = fbsi_image_word(image->plc, index);
        }
        bytes[i] = (uint8_t)word;
        bytes[i + 1] = (uint8_t)(word >> 8);
        image->crc = add_to_crc(image->crc, bytes + i, is_crc ? 0 : 2);
    }
}

fbs_status fbs_retain_pack(const fbs_machine *plc, void *image, size_t size)
{
    encoder out = encoder_for(plc, 0);
    if (size < out.size) {
        return FBS_ERR_NO_SPACE;
    }
    for (uint32_t offset = 0; offset < out.size; offset += CHUNK) {
        encode(&out, offset, (uint8_t *)image + offset);
    }
    return FBS_OK;
}

static fbs_status read_chunk(const source *from, uint32_t offset, chunk *into)
{
    if (from->storage == NULL) {
        memcpy(into->bytes, from->bytes + offset, part_at(offset, from->room));
        return FBS_OK;
    }
    fbs_status status = from->storage->read(from->storage->context, from->slot, offset, into);
    return status == FBS_OK || status == FBS_ERR_DAMAGED_IMAGE ? status : FBS_ERR_HOST;
}

static void apply_chunk(fbs_machine *plc, const finding *image, uint32_t offset, const chunk *in)
{
    for (unsigned i = 0; i < CHUNK / 2; i++) {
        unsigned index = (unsigned)(offset / 2 + i);
        if (index >= FBSI_IMAGE_BITS && index < (image->size - CRC_SIZE) / 2) {
            fbsi_image_put(plc, index, word_in(in->bytes, i), image->hr_count);
        }
    }
}

/* Reads an image through and checks its CRC. Meanwhile it goes into `plc`, unless that is NULL. */
static fbs_status read_image(const source *from, const finding *image, fbs_machine *plc)
{
    uint32_t crc = CRC_START;
    for (uint32_t offset = 0; offset < image->size;) {
        chunk in;
        fbs_status status = read_chunk(from, offset, &in);
        if (status != FBS_OK) {
            return status;
        }
        if (plc != NULL) {
            apply_chunk(plc, image, offset, &in);
        }
        size_t part = part_at(offset, image->size);
        crc = add_to_crc(crc, in.bytes, part);
        offset += (uint32_t)part;
    }
    return crc == CRC_RESIDUE ? FBS_OK : FBS_ERR_DAMAGED_IMAGE;
}

static bool is_blank(const uint8_t *header)
{
    return (header[0] == 0 || header[0] == 0xFF) &&
           memcmp(header, header + 1, HEADER_SIZE - 1) == 0;
}

static fbs_status examine(const source *from, finding *image)
{
    chunk first;
    fbs_status status =
        from->room < HEADER_SIZE ? FBS_ERR_DAMAGED_IMAGE : read_chunk(from, 0, &first);
    if (status != FBS_OK) {
        return status;
    }
    if (from->storage != NULL && is_blank(first.bytes)) {
        return FBS_ERR_NO_IMAGE;
    }
    image->size = dword_in(first.bytes, FBSI_IMAGE_SIZE);
    image->sequence = dword_in(first.bytes, FBSI_IMAGE_SEQUENCE);
    image->hr_count = word_in(first.bytes, FBSI_IMAGE_HR_COUNT);
    unsigned version = word_in(first.bytes, FBSI_IMAGE_VERSION);
    bool is_ours = version == VERSION && image->hr_count <= FBSI_R_INPUTS &&
                   (image->size == FBS_RETAIN_SIZE || image->size == FBS_RETAIN_MAX_SIZE);
    if (dword_in(first.bytes, FBSI_IMAGE_MAGIC) != MAGIC || image->size > from->room ||
        !(is_ours || version > VERSION)) {
        return FBS_ERR_DAMAGED_IMAGE;
    }
    /* Only the CRC tells a later version from a spoilt version number. */
    status = read_image(from, image, NULL);
    return status == FBS_OK && !is_ours ? FBS_ERR_NEWER_IMAGE : status;
}

/* Leaves nothing of an image that could be applied only in part. */
static fbs_status abandon(fbs_machine *plc, const finding *image)
{
    for (unsigned index = FBSI_IMAGE_BITS; index < (image->size - CRC_SIZE) / 2; index++) {
        fbsi_image_put(plc, index, 0, image->hr_count);
    }
    fbsi_set_factory_registers(plc);
    fbsi_power_up(plc);
    return fbsi_halt(plc, FBS_ERR_HOST);
}

static fbs_status apply(fbs_machine *plc, const source *from, const finding *image)
{
    if (read_image(from, image, plc) != FBS_OK) {
        return abandon(plc, image);
    }
    fbsi_power_up(plc);
    return FBS_OK;
}

fbs_status fbs_retain_unpack(fbs_machine *plc, const void *image, size_t size)
{
    const source from = {.bytes = image, .room = size};
    finding found = {0};
    found.status = size == 0 ? FBS_ERR_NO_IMAGE : examine(&from, &found);
    return found.status == FBS_OK ? apply(plc, &from, &found) : found.status;
}

static source slot_of(const fbs_storage *storage, unsigned slot)
{
    uint32_t whole_chunks = storage->slot_size - storage->slot_size % CHUNK;
    return (source){.storage = storage, .slot = slot, .room = whole_chunks};
}

static finding examine_slot(const fbs_storage *storage, unsigned slot)
{
    const source from = slot_of(storage, slot);
    finding found = {0};
    found.status = examine(&from, &found);
    return found;
}

/* The latest whole image and its slot, or why there is none to be trusted. */
static finding find_latest(const fbs_storage *storage, unsigned *slot)
{
    const finding found[] = {examine_slot(storage, 0), examine_slot(storage, 1)};
    /* A slot that cannot be read, or is beyond this version, may be the later one. */
    for (*slot = 0; *slot < 2; ++*slot) {
        if (found[*slot].status == FBS_ERR_HOST || found[*slot].status == FBS_ERR_NEWER_IMAGE) {
            return found[*slot];
        }
    }
    if (found[0].status == FBS_OK && found[1].status == FBS_OK) {
        *slot = found[1].sequence - found[0].sequence <= INT32_MAX;
    } else {
        /* Slot 1 is blank only until the first save ends: it tells "none" from "damaged". */
        *slot = found[0].status != FBS_OK;
    }
    return found[*slot];
}

fbs_status fbs_retain_restore(fbs_machine *plc, const fbs_storage *storage)
{
    if (storage->read == NULL) {
        return FBS_ERR_ARGUMENT;
    }
    unsigned slot;
    const finding latest = find_latest(storage, &slot);
    const source from = slot_of(storage, slot);
    return latest.status == FBS_OK ? apply(plc, &from, &latest) : latest.status;
}

static bool write_image(const fbs_storage *storage, unsigned slot, encoder image)
{
    for (uint32_t offset = 0; offset < image.size; offset += CHUNK) {
        chunk out;
        memset(&out, 0xFF, sizeof out);
        encode(&image, offset, out.bytes);
        if (storage->write(storage->context, slot, offset, &out) != FBS_OK) {
            return false;
        }
    }
    return true;
}

static fbs_status save_in(const fbs_machine *plc, const fbs_storage *storage, unsigned slot,
                          uint32_t sequence)
{
    if ((storage->erase != NULL && storage->erase(storage->context, slot) != FBS_OK) ||
        !write_image(storage, slot, encoder_for(plc, sequence)) ||
        (storage->sync != NULL && storage->sync(storage->context, slot) != FBS_OK)) {
        return FBS_ERR_HOST;
    }
    const finding written = examine_slot(storage, slot);
    return written.status == FBS_OK && written.sequence == sequence ? FBS_OK : FBS_ERR_HOST;
}

fbs_status fbs_retain_save(const fbs_machine *plc, const fbs_storage *storage)
{
    if (storage->read == NULL || storage->write == NULL) {
        return FBS_ERR_ARGUMENT;
    }
    if (slot_of(storage, 0).room < fbs_retain_size(plc)) {
        return FBS_ERR_NO_SPACE;
    }
    unsigned slot;
    const finding latest = find_latest(storage, &slot);
    if (latest.status == FBS_OK) {
        return save_in(plc, storage, 1 - slot, latest.sequence + 1);
    }
    if (latest.status == FBS_ERR_HOST || latest.status == FBS_ERR_NEWER_IMAGE) {
        return latest.status;
    }
    fbs_status status = save_in(plc, storage, 0, 0);
    return status == FBS_OK ? save_in(plc, storage, 1, 1) : status;
}
