/* Builds `.pdw` and `.ldr` files, as doc/winproladder.md describes them. */
#ifndef PROJECT_BUILDER_H
#define PROJECT_BUILDER_H

#include "reading_support.h"

enum {
    IMAGE_SIZE = 0xA000,
    SECOND_IMAGE_SIZE = 0x6100
};

/* The file so far, and where the payload of its open record starts. */
static struct {
    uint8_t bytes[200000];
    size_t size;
    size_t payload;
    unsigned text_sum;
} file;

/* The image of a project before it is sealed and scrambled. */
static uint8_t image[IMAGE_SIZE];

static inline void store_u16(uint8_t *at, size_t value)
{
    at[0] = (uint8_t)value;
    at[1] = (uint8_t)(value >> 8);
}

static inline void put_u16(size_t value)
{
    store_u16(file.bytes + file.size, value);
    file.size += 2;
    file.text_sum += (unsigned)((value & 0xFF) + (value >> 8 & 0xFF));
}

static inline void put_text(const char *text, size_t size)
{
    for (size_t i = 0; i < size; i++) {
        uint8_t byte = (uint8_t)text[i];
        file.bytes[file.size++] = byte;
        file.text_sum += byte < 0x80 ? byte : byte - 0x100U;
    }
}

static inline void put_field(const char *text, size_t terminators)
{
    put_u16(strlen(text) + terminators);
    put_text(text, strlen(text) + terminators);
}

static inline void begin_record(unsigned tag)
{
    put_u16(tag);
    put_u16(0);
    file.payload = file.size;
    file.text_sum = 0;
}

static inline void end_record(unsigned check)
{
    store_u16(file.bytes + file.payload - 2, file.size - file.payload);
    put_u16(check);
}

static inline void begin_file(const char *magic, const char *kind)
{
    memset(file.bytes, 0, 256);
    memcpy(file.bytes, magic, strlen(magic) + 1);
    memcpy(file.bytes + 0x80, kind, strlen(kind) + 1);
    memcpy(file.bytes + 0x90, "WinProladder", 13);
    memcpy(file.bytes + 0xA0, "FBs-24MC", 9);
    file.size = 256;
}

static inline void end_file(void)
{
    begin_record(0xFFFF);
    end_record(0);
}

/* Stores words such as "4000 C100", high byte first. Returns their size in bytes. */
static inline size_t store_code(uint8_t *at, const char *words)
{
    size_t size = 0;
    for (char *rest; *words != '\0'; words = rest) {
        unsigned long word = strtoul(words, &rest, 16);
        at[size++] = (uint8_t)(word >> 8);
        at[size++] = (uint8_t)word;
    }
    return size;
}

static inline void begin_ldr(void)
{
    begin_file("Fatek Resource File Format 1\x16", "FB-RES");
}

static inline void end_network(void)
{
    unsigned crc = 0xFFFF;
    for (size_t bit = 8 * file.payload; bit < 8 * file.size; bit++) {
        crc = ((crc ^ (unsigned)file.bytes[bit / 8] >> bit % 8) & 1) != 0 ? crc >> 1 ^ 0xA001
                                                                          : crc >> 1;
    }
    end_record(crc);
}

static inline void put_network(const char *words, const char *comment)
{
    begin_record(0x1012);
    size_t size = store_code(file.bytes + file.size + 2, words);
    put_u16(size);
    file.size += size;
    put_field(comment, 1);
    end_network();
}

static inline void begin_image(const char *words)
{
    static const uint16_t factory[][2] = {{0x104, 0x4F00},       {0x1DA, 50},  {0x1DC, 150},
                                          {0x1E0, 3000},         {0x1E2, 600}, {0x1E4, 500},
                                          {0x1E8, 40 << 8 | 140}};
    memset(image, 0xFF, sizeof image);
    memcpy(image, "FBS40003", 9);
    for (size_t i = 0; i < COUNT_OF(factory); i++) {
        store_u16(image + factory[i][0], factory[i][1]);
    }
    size_t size = store_code(image + 0x200, words);
    store_u16(image + 0x106, size / 2);
    store_u16(image + 0x108, 0x4F00 - 1 - size / 2);
    store_u16(image + 0x10C, 0x202 + size);
    store_u16(image + 0x10E, 0x202 + size);
}

static inline size_t sum_of_words(size_t from, size_t count)
{
    size_t sum = 0;
    for (size_t at = from; at < from + 2 * count && at < IMAGE_SIZE; at += 2) {
        sum += (size_t)image[at + 1] << 8 | image[at];
    }
    return sum;
}

static inline void seal_image(void)
{
    store_u16(image + 0xC8, sum_of_words(0x100, 0x80) - 24);
    store_u16(image + 0xCA, sum_of_words(0x200, sum_of_words(0x106, 1) + 1));
}

static inline uint8_t key_byte(size_t i)
{
    return (uint8_t)(i * 37 + 11);
}

/* `tag` is 0x180A for an FBs and 0x182A for an HB1. */
static inline void begin_pdw(unsigned tag)
{
    begin_file("Fatek WinProladder, File Format 1\x16", "FB-PLC");
    begin_record(0x1006);
    put_u16(0);
    put_u16(6);
    put_u16(8);
    put_u16(0);
    put_text("SampleFBs-24MC", 14);
    end_record(file.text_sum);

    unsigned sum = 0;
    begin_record(tag);
    for (size_t i = 0; i < IMAGE_SIZE; i++) {
        sum += file.bytes[file.size++] = (uint8_t)(image[i] ^ key_byte(i) ^ "FATEK"[i % 5]);
    }
    for (size_t i = 0; i < SECOND_IMAGE_SIZE; i++) {
        sum += key_byte(i);
    }
    end_record(sum);
    file.size -= tag == 0x180A ? 2 : 0;
    begin_record(tag + 1);
    for (size_t i = 0; i < SECOND_IMAGE_SIZE; i++) {
        file.bytes[file.size++] = key_byte(i);
    }
    end_record(sum);
}

static inline void put_unit(size_t address, const char *name)
{
    begin_record(0x1001);
    put_u16(address);
    put_u16(strlen(name));
    put_u16(0);
    put_text(name, strlen(name));
    end_record(file.text_sum);
}

static inline void put_network_comment(size_t address, const char *text)
{
    begin_record(0x1002);
    put_u16(address);
    put_field(text, 0);
    end_record(file.text_sum);
}

static inline void put_element_comment(const char *element, const char *name,
                                       const char *description)
{
    begin_record(0x1003);
    put_field(element, 0);
    put_field(name, 0);
    put_field(description, 0);
    end_record(file.text_sum);
}

static inline void put_table(const char *first, const uint16_t *registers, size_t count)
{
    begin_record(0x1015);
    put_field("Table", 1);
    put_field("", 1);
    put_field(first, 1);
    put_text("\0\0\0\0\0\0\0\0\0", 10);
    for (int copy = 0; copy < 2; copy++) {
        const size_t lengths[] = {4 + 2 * count, 0, 2 * count, 0};
        for (size_t i = 0; i < 4 + count; i++) {
            put_u16(i < 4 ? lengths[i] : registers[i - 4]);
        }
    }
    end_record(0);
}

static inline const char *list_file(void)
{
    return list_bytes(file.bytes, file.size);
}

#endif
