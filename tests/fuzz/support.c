#include "support.h"

#include <stdlib.h>
#include <string.h>

enum {
    GAP_START = 4168,
    GAP_END = 5000
};

void require(bool holds, const char *condition, const char *file, int line)
{
    if (!holds) {
        (void)fprintf(stderr, "%s:%d: ERROR: not true: %s\n", file, line, condition);
        abort();
    }
}

void bench_init(bench *fresh, const fbs_host *host)
{
    static fbs_machine factory;
    static bool has_factory;
    if (!has_factory) {
        REQUIRE(fbs_init(&factory, NULL) == FBS_OK);
        has_factory = true;
    }
    memcpy(&fresh->plc, &factory, sizeof factory);
    fresh->plc.f = memset(fresh->files, 0, sizeof fresh->files);
    fresh->plc.host = host;
}

bool same_memory(const bench *a, const bench *b)
{
    const size_t end = offsetof(fbs_machine, c32_value) + sizeof a->plc.c32_value;
    return memcmp((const uint8_t *)&a->plc, (const uint8_t *)&b->plc, end) == 0 &&
           memcmp(a->files, b->files, sizeof a->files) == 0;
}

void require_sound_memory(const fbs_machine *plc)
{
    static const int16_t zeros[GAP_END - GAP_START];
    const uint8_t *relays = (const uint8_t *)plc;
    unsigned all = 0;
    for (size_t i = 0; i < offsetof(fbs_machine, c) + sizeof plc->c; i++) {
        all |= relays[i];
    }
    REQUIRE(all <= 1);
    REQUIRE(memcmp(&plc->r[GAP_START], zeros, sizeof zeros) == 0);
}

uint8_t *exact_copy(const void *bytes, size_t size)
{
    uint8_t *copy = malloc(size > 0 ? size : 1);
    if (copy == NULL) {
        abort();
    }
    return size > 0 ? memcpy(copy, bytes, size) : copy;
}

unsigned take_byte(fbs_bytes *rest)
{
    if (rest->size == 0) {
        return 0;
    }
    rest->size--;
    return *rest->data++;
}

unsigned take_u16(fbs_bytes *rest)
{
    unsigned low = take_byte(rest);
    return low | take_byte(rest) << 8;
}

fbs_bytes take_piece(fbs_bytes *rest)
{
    fbs_bytes piece = {rest->data, 0};
    while (rest->size > 0) {
        if (take_byte(rest) == 0xFE && rest->size > 0 && rest->data[0] == 0xFD) {
            (void)take_byte(rest);
            break;
        }
        piece.size++;
    }
    return piece;
}

void append_byte(buffer *out, unsigned byte)
{
    buffer_append(out, &(uint8_t){(uint8_t)byte}, 1);
}

void append_u16(buffer *out, size_t value)
{
    uint8_t bytes[2];
    store_u16(bytes, value);
    buffer_append(out, bytes, sizeof bytes);
}

void store_u16(uint8_t *at, size_t value)
{
    at[0] = (uint8_t)value;
    at[1] = (uint8_t)(value >> 8);
}

unsigned crc16(const uint8_t *bytes, size_t size)
{
    unsigned crc = 0xFFFF;
    for (size_t bit = 0; bit < 8 * size; bit++) {
        bool carry = ((crc ^ (unsigned)bytes[bit / 8] >> bit % 8) & 1U) != 0;
        crc = crc >> 1 ^ (carry ? 0xA001U : 0);
    }
    return crc;
}

static void append_hex(buffer *out, unsigned byte)
{
    append_byte(out, (unsigned)"0123456789ABCDEF"[byte >> 4 & 15]);
    append_byte(out, (unsigned)"0123456789ABCDEF"[byte & 15]);
}

void append_frame(buffer *out, fbs_protocol protocol, fbs_bytes content)
{
    unsigned sum = 0;
    for (size_t i = 0; i < content.size; i++) {
        sum += content.data[i];
    }
    switch (protocol) {
    case FBS_PROTOCOL_MODBUS_RTU:
        buffer_append(out, content.data, content.size);
        append_u16(out, crc16(content.data, content.size));
        break;
    case FBS_PROTOCOL_MODBUS_ASCII:
        append_byte(out, ':');
        while (content.size > 0) {
            append_hex(out, take_byte(&content));
        }
        append_hex(out, 0U - sum);
        buffer_append(out, "\r\n", 2);
        break;
    case FBS_PROTOCOL_MODBUS_TCP:
        buffer_append(out, "\x12\x34\0\0", 4);
        append_byte(out, (unsigned)content.size >> 8);
        append_byte(out, (unsigned)content.size);
        buffer_append(out, content.data, content.size);
        break;
    default:
        append_byte(out, 0x02);
        buffer_append(out, content.data, content.size);
        append_hex(out, sum + 0x02);
        append_byte(out, 0x03);
    }
}
