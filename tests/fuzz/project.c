/*
 * `.pdw` and `.ldr` files. The input is a plan: a byte that picks the format, then pieces, each of
 * which starts with its kind. The file is built from it with the right checksums and scrambling.
 */
#include <stdlib.h>
#include <string.h>

#include "support.h"

enum {
    CODE,      /* code words; in an export, one network */
    COMMENT,   /* on the network that comes next */
    NAME,      /* an element, its name and its description, parted by NULs */
    TABLE,     /* the first register, a NUL, and the values */
    RECORD,    /* a tag, and any payload */
    SETTING,   /* an offset, and bytes for the image before it is sealed */
    OVERWRITE, /* an offset, and bytes for the finished file */
    CUT,       /* how many bytes the finished file loses */
    KIND_COUNT
};

enum {
    HEADER_SIZE = 256,
    IMAGE_SIZE = 0xA000,
    SECOND_IMAGE_SIZE = 0x6100,
    CODE_START = 0x200,
    CAPACITY = 0x4F00,
    TAG_FBS_IMAGE = 0x180A,
    TAG_HB1_IMAGE = 0x182A,
    TAG_NETWORK = 0x1012
};

static buffer file;
static buffer payload;
static unsigned text_bias; /* a checksum takes the bytes of a text as signed */
static uint8_t image[IMAGE_SIZE];
static size_t code_size;

static unsigned sum_of(const buffer *bytes)
{
    unsigned sum = 0;
    for (size_t i = 0; i < bytes->size; i++) {
        sum += (uint8_t)bytes->bytes[i];
    }
    return sum;
}

static void put_record(unsigned tag, unsigned check)
{
    append_u16(&file, tag);
    append_u16(&file, payload.size);
    buffer_append(&file, buffer_string(&payload), payload.size);
    if (tag != TAG_FBS_IMAGE) {
        append_u16(&file, check);
    }
    buffer_clear(&payload);
    text_bias = 0;
}

static void seal_record(unsigned tag)
{
    put_record(tag, tag == TAG_NETWORK ? crc16((const uint8_t *)payload.bytes, payload.size)
                                       : sum_of(&payload) - text_bias);
}

static void put_field(fbs_bytes text)
{
    append_u16(&payload, text.size);
    buffer_append(&payload, text.data, text.size);
    while (text.size > 0) {
        text_bias += take_byte(&text) >= 0x80 ? 0x100 : 0;
    }
}

static fbs_bytes take_text(fbs_bytes *rest)
{
    fbs_bytes text = {rest->data, 0};
    while (take_byte(rest) != 0) {
        text.size++;
    }
    return text;
}

static void put_table(fbs_bytes piece)
{
    static const uint8_t zeros[10]; /* two empty fields, or the flags */
    buffer_append(&payload, zeros, 4);
    put_field(take_text(&piece));
    buffer_append(&payload, zeros, 10);
    for (int copy = 0; copy < 2; copy++) {
        const size_t lengths[] = {piece.size + 4, 0, piece.size, 0};
        for (size_t i = 0; i < COUNT_OF(lengths); i++) {
            append_u16(&payload, lengths[i]);
        }
        buffer_append(&payload, piece.data, piece.size);
    }
    put_record(0x1015, 0);
}

static void add_to_project(unsigned kind, fbs_bytes piece)
{
    if (kind == CODE && piece.size < IMAGE_SIZE - CODE_START - 2 - code_size) {
        memcpy(image + CODE_START + code_size, piece.data, piece.size & ~1U);
        code_size += piece.size & ~1U;
    } else if (kind == COMMENT) {
        append_u16(&payload, (CODE_START + code_size) ^ take_byte(&piece));
        put_field(piece);
        seal_record(0x1002);
    } else if (kind == NAME) {
        put_field(take_text(&piece));
        put_field(take_text(&piece));
        put_field(piece);
        seal_record(0x1003);
    } else if (kind == TABLE) {
        put_table(piece);
    }
}

static void add_to_export(unsigned kind, fbs_bytes piece, fbs_bytes *comment)
{
    if (kind == CODE) {
        put_field(piece);
        put_field(*comment);
        seal_record(TAG_NETWORK);
        comment->size = 0;
    } else if (kind == COMMENT) {
        *comment = piece;
    }
}

/* Writes the pieces of one kind over `bytes`. Offsets from 8000H count back from the end. */
static void overwrite(uint8_t *bytes, size_t size, fbs_bytes plan, unsigned kind)
{
    while (plan.size > 0) {
        fbs_bytes piece = take_piece(&plan);
        if (take_byte(&piece) % KIND_COUNT == kind) {
            size_t offset = take_u16(&piece);
            offset = offset < 0x8000 ? offset % size : size - 1 - (offset - 0x8000) % size;
            memcpy(bytes + offset, piece.data,
                   piece.size < size - offset ? piece.size : size - offset);
        }
    }
}

static size_t sum_of_words(size_t from, size_t count)
{
    size_t sum = 0;
    for (size_t at = from; at < from + 2 * count && at < IMAGE_SIZE; at += 2) {
        sum += (size_t)image[at + 1] << 8 | image[at];
    }
    return sum;
}

static void seal_image(fbs_bytes plan)
{
    const size_t end = CODE_START + code_size + 2;
    const size_t words[][2] = {
        {0x104, CAPACITY}, {0x106, code_size / 2}, {0x108, CAPACITY - 1 - code_size / 2},
        {0x10C, end},      {0x10E, end},           {0x1DA, 50},
        {0x1DC, 150},      {0x1E0, 3000},          {0x1E2, 600},
        {0x1E4, 500},      {0x1E8, 40 << 8 | 140}};
    memcpy(image, "FBS40003", sizeof "FBS40003");
    for (size_t i = 0; i < COUNT_OF(words); i++) {
        store_u16(image + words[i][0], words[i][1]);
    }
    overwrite(image, CODE_START, plan, SETTING);
    store_u16(image + 0xC8, sum_of_words(0x100, 0x80) - 24);
    store_u16(image + 0xCA, sum_of_words(CODE_START, sum_of_words(0x106, 1) + 1));
}

static void put_images(unsigned tag)
{
    static uint8_t keys[SECOND_IMAGE_SIZE];
    unsigned sum = 0;
    for (size_t i = 0; i < SECOND_IMAGE_SIZE; i++) {
        sum += keys[i] = (uint8_t)(i * 37 + 11);
    }
    for (size_t i = 0; i < IMAGE_SIZE; i++) {
        sum += image[i] ^= (uint8_t)(keys[i % 256] ^ "FATEK"[i % 5]);
    }
    buffer_append(&payload, image, sizeof image);
    put_record(tag, sum);
    buffer_append(&payload, keys, sizeof keys);
    put_record(tag + 1, sum);
}

static void put_header(bool is_project)
{
    char header[HEADER_SIZE] = "";
    (void)snprintf(header, 0x80, "Fatek %s File Format 1\x16",
                   is_project ? "WinProladder," : "Resource");
    memcpy(header + 0x80, is_project ? "FB-PLC" : "FB-RES", sizeof "FB-PLC");
    memcpy(header + 0x90, "WinProladder", sizeof "WinProladder");
    buffer_append(&file, header, sizeof header);
}

/* Returns how many bytes are to be cut off. */
static size_t put_pieces(bool is_project, fbs_bytes plan)
{
    fbs_bytes comment = {plan.data, 0};
    size_t cut = 0;
    while (plan.size > 0) {
        fbs_bytes piece = take_piece(&plan);
        unsigned kind = take_byte(&piece) % KIND_COUNT;
        if (kind == RECORD) {
            unsigned tag = take_u16(&piece);
            buffer_append(&payload, piece.data, piece.size);
            seal_record(tag);
        } else if (kind == CUT) {
            cut = take_u16(&piece);
        } else if (is_project) {
            add_to_project(kind, piece);
        } else {
            add_to_export(kind, piece, &comment);
        }
    }
    return cut;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    fbs_bytes plan = {data, size};
    unsigned format = take_byte(&plan);
    bool is_project = format == 'P' || format == 'H'; /* seldom, since an image is slow to read */
    buffer_clear(&file);
    memset(image, 0xFF, sizeof image);
    code_size = 0;

    put_header(is_project);
    size_t cut = put_pieces(is_project, plan);
    if (is_project) {
        seal_image(plan);
        put_images(format == 'P' ? TAG_FBS_IMAGE : TAG_HB1_IMAGE);
    }
    put_record(0xFFFF, 0);
    overwrite((uint8_t *)file.bytes, file.size, plan, OVERWRITE);

    size_t kept = file.size - cut % (file.size + 1);
    uint8_t *source = exact_copy(file.bytes, kept);
    exercise_program(source, kept);
    free(source);
    return 0;
}
