/* Frames for the protocol suites, built without the library's help. */
#ifndef WIRE_H
#define WIRE_H

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "support.h"

typedef struct wire {
    size_t size;
    uint8_t bytes[4096];
} wire;

static inline void append(wire *to, const void *bytes, size_t size)
{
    if (size > sizeof to->bytes - to->size) {
        ck_abort_msg("too many bytes for a wire");
    }
    memcpy(to->bytes + to->size, bytes, size);
    to->size += size;
}

static inline wire join(wire first, wire second)
{
    append(&first, second.bytes, second.size);
    return first;
}

static inline wire text(const char *characters)
{
    wire made = {0};
    append(&made, characters, strlen(characters));
    return made;
}

/* Pairs of digits; spaces are skipped. */
static inline wire hex(const char *digits)
{
    wire made = {0};
    for (; *digits != '\0'; digits++) {
        if (*digits != ' ') {
            char pair[] = {digits[0], digits[1], '\0'};
            made.bytes[made.size++] = (uint8_t)strtoul(pair, NULL, 16);
            digits += digits[1] != '\0';
        }
    }
    return made;
}

/* `head`, then `part` so many times. The text outlasts three more calls. */
static inline const char *repeated(const char *head, const char *part, size_t times)
{
    static wire texts[4];
    static size_t turn;
    wire *made = &texts[turn++ % COUNT_OF(texts)];
    *made = text(head);
    while (times-- > 0) {
        append(made, part, strlen(part));
    }
    return (const char *)made->bytes;
}

static inline unsigned sum_of(const wire *frame)
{
    unsigned sum = 0;
    for (size_t i = 0; i < frame->size; i++) {
        sum += frame->bytes[i];
    }
    return sum % 256;
}

static inline void append_hex(wire *to, unsigned byte)
{
    char digits[] = {"0123456789ABCDEF"[byte / 16 % 16], "0123456789ABCDEF"[byte % 16]};
    append(to, digits, 2);
}

/* STX and the characters, without their spaces. */
static inline wire after_stx(const char *characters)
{
    wire made = text("\x02");
    for (; *characters != '\0'; characters++) {
        append(&made, characters, *characters != ' ');
    }
    return made;
}

static inline wire fatek(const char *characters)
{
    wire made = after_stx(characters);
    append_hex(&made, sum_of(&made));
    return join(made, text("\x03"));
}

static inline wire rtu(const char *digits)
{
    wire made = hex(digits);
    unsigned crc = 0xFFFF;
    for (size_t bit = 0; bit < 8 * made.size; bit++) {
        crc = crc >> 1 ^ (((crc ^ (unsigned)made.bytes[bit / 8] >> bit % 8) & 1) != 0 ? 0xA001 : 0);
    }
    uint8_t tail[] = {(uint8_t)crc, (uint8_t)(crc >> 8)};
    append(&made, tail, sizeof tail);
    return made;
}

static inline wire ascii(const char *digits)
{
    wire binary = hex(digits);
    wire made = text(":");
    for (size_t i = 0; i < binary.size; i++) {
        append_hex(&made, binary.bytes[i]);
    }
    append_hex(&made, 256 - sum_of(&binary));
    return join(made, text("\r\n"));
}

/* The unit and the PDU, behind a header. */
static inline wire tcp(const char *digits)
{
    wire body = hex(digits);
    uint8_t header[] = {0x12, 0x34, 0, 0, (uint8_t)(body.size >> 8), (uint8_t)body.size};
    wire made = {0};
    append(&made, header, sizeof header);
    return join(made, body);
}

/* The text lasts until the call after next. */
static inline const char *shown(wire frame)
{
    static wire texts[2];
    static size_t turn;
    wire *made = &texts[turn++ % COUNT_OF(texts)];
    *made = text("");
    for (size_t i = 0; i < frame.size; i++) {
        append_hex(made, frame.bytes[i]);
    }
    append(made, "", 1);
    return (const char *)made->bytes;
}

#define assert_wire(actual, expected)                                                              \
    do {                                                                                           \
        wire seen = (actual);                                                                      \
        ck_assert_str_eq(shown(seen), shown(expected));                                            \
    } while (0)
#define assert_silent(actual) assert_wire(actual, text(""))

/* All that a slave answers to `input`, or to silence if that is NULL. */
static inline wire replies_to(fbs_machine *machine, fbs_slave *slave, fbs_bytes *input)
{
    wire all = {0};
    fbs_bytes reply;
    while (fbs_slave_feed(machine, slave, input, &reply) == FBS_OK && reply.size > 0) {
        if (reply.size > FBS_MAX_REPLY) {
            ck_abort_msg("a reply of %zu bytes", reply.size);
        }
        append(&all, reply.data, reply.size);
    }
    return all;
}

static inline wire feed(fbs_slave *slave, wire bytes)
{
    fbs_bytes input = {bytes.bytes, bytes.size};
    return replies_to(&plc, slave, &input);
}

static inline wire feed_bytewise(fbs_slave *slave, wire bytes)
{
    wire all = {0};
    for (size_t i = 0; i < bytes.size; i++) {
        fbs_bytes input = {&bytes.bytes[i], 1};
        all = join(all, replies_to(&plc, slave, &input));
    }
    return all;
}

static inline wire fall_silent(fbs_slave *slave)
{
    return replies_to(&plc, slave, NULL);
}

static inline fbs_slave slave_with(fbs_slave_config config)
{
    fbs_slave slave;
    assert_ok(fbs_slave_init(&slave, &config));
    return slave;
}

/* A permit() that notes what it is asked, and protects one element. */
typedef struct gate {
    fbs_area area;
    unsigned number;
    size_t count;
    fbs_change asked[8];
} gate;

static inline bool pass_gate(void *context, const fbs_change *change)
{
    gate *guard = context;
    guard->asked[guard->count++ % COUNT_OF(guard->asked)] = *change;
    return change->area != guard->area || guard->number - change->first >= change->count;
}

#define assert_change(change, what, where, from, many)                                             \
    ck_assert((change).action == (what) && (change).area == (where) && (change).first == (from) && \
              (change).count == (many))

/* Whether the machine is as `before`, but for the "has answered" relay of port 0. */
static inline bool is_unchanged(fbs_machine *before)
{
    before->m[1970] = plc.m[1970];
    return memcmp((const uint8_t *)before, (const uint8_t *)&plc, sizeof plc) == 0;
}

#endif
