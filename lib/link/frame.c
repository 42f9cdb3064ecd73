#include "link/frame.h"

#include "machine/crc.h"
#include "machine/resolve.h"
#include "machine/text.h"

void fbsi_add_byte(fbsi_frame *frame, unsigned byte)
{
    frame->bytes[frame->size++] = (uint8_t)byte;
}

void fbsi_add_pair(fbsi_frame *frame, unsigned value)
{
    fbsi_add_byte(frame, value >> 8);
    fbsi_add_byte(frame, value);
}

void fbsi_add_modbus_value(fbsi_frame *frame, bool bits, unsigned n, unsigned value)
{
    if (!bits) {
        fbsi_add_pair(frame, value);
    } else if (n % 8 == 0) {
        fbsi_add_byte(frame, value);
    } else {
        fbsi_mark_bit(&frame->bytes[frame->size - 1], n % 8, value != 0);
    }
}

unsigned fbsi_modbus_value(const uint8_t *values, bool bits, unsigned n)
{
    return bits ? fbsi_test_bit(values, n) : fbsi_pair_at(values + (size_t)2 * n);
}

static void write_digits(uint8_t *text, unsigned digits, unsigned base, uint32_t value)
{
    for (; digits > 0; value /= base) {
        text[--digits] = (uint8_t)fbsi_digit_character(value % base);
    }
}

static void add_digits(fbsi_frame *frame, unsigned digits, unsigned base, uint32_t value)
{
    write_digits(frame->bytes + frame->size, digits, base, value);
    frame->size = (uint16_t)(frame->size + digits);
}

void fbsi_add_hex(fbsi_frame *frame, uint32_t value, unsigned digits)
{
    add_digits(frame, digits, 16, value);
}

bool fbsi_read_digits(const uint8_t *text, unsigned digits, unsigned base, uint32_t *value)
{
    *value = 0;
    for (unsigned i = 0; i < digits; i++) {
        unsigned digit = (unsigned)fbsi_hex_value(text[i]);
        if (digit >= base) {
            return false;
        }
        *value = *value * base + digit;
    }
    return true;
}

/* From FBS_AREA_X on. */
static const char area_letters[][3] = {"X",  "Y",  "M",  "S",  "T",  "C", "WX", "WY", "WM",
                                       "WS", "WT", "WC", "RT", "RC", "R", "D",  "F"};

void fbsi_add_name(fbsi_frame *frame, unsigned area, unsigned number)
{
    for (const char *letter = area_letters[area - FBS_AREA_X]; *letter != '\0'; letter++) {
        fbsi_add_byte(frame, (uint8_t)*letter);
    }
    add_digits(frame, fbsi_name_digits(area), 10, number);
}

size_t fbsi_read_letters(const uint8_t *text, size_t size, fbs_location *at)
{
    size_t count = 0;
    while (count < size && text[count] >= 'A' && text[count] <= 'Z') {
        count++;
    }
    size_t first = count > 1 && text[0] == 'D';
    if (count == 0 || count - first > 2) {
        return 0;
    }
    uint8_t second = count - first == 2 ? text[first + 1] : 0;
    for (unsigned i = 0; i < FBSI_COUNT_OF(area_letters); i++) {
        if ((uint8_t)area_letters[i][0] == text[first] && (uint8_t)area_letters[i][1] == second) {
            at->area = (uint8_t)(FBS_AREA_X + i);
            at->opaque = first != 0 ? FBSI_AS_DWORD : 0;
            return count;
        }
    }
    return 0;
}

void fbsi_begin_fatek(fbsi_frame *frame, unsigned station, unsigned command)
{
    frame->size = 0;
    fbsi_add_byte(frame, FBSI_STX);
    fbsi_add_hex(frame, station << 8 | command, 4);
}

static uint8_t sum_of(const uint8_t *bytes, size_t size)
{
    uint8_t sum = 0;
    for (size_t i = 0; i < size; i++) {
        sum = (uint8_t)(sum + bytes[i]);
    }
    return sum;
}

static uint16_t crc_of(const uint8_t *bytes, size_t size)
{
    uint16_t crc = FBSI_CRC16_START;
    for (size_t i = 0; i < size; i++) {
        crc = fbsi_crc16(crc, bytes[i]);
    }
    return crc;
}

bool fbsi_crc_holds(const uint8_t *bytes, size_t size)
{
    return crc_of(bytes, size) == 0;
}

static void seal_ascii(fbsi_frame *frame)
{
    fbsi_add_byte(frame, 0U - sum_of(frame->bytes, frame->size));
    /* From the back, so that no byte is overwritten before it has been spelt out. */
    for (size_t i = frame->size; i-- > 0;) {
        write_digits(frame->bytes + 1 + 2 * i, 2, 16, frame->bytes[i]);
    }
    frame->bytes[0] = ':';
    frame->size = (uint16_t)(1 + 2 * frame->size);
    fbsi_add_pair(frame, '\r' << 8 | '\n');
}

void fbsi_seal(fbsi_frame *frame, fbs_protocol protocol)
{
    if (protocol == FBS_PROTOCOL_FATEK) {
        fbsi_add_hex(frame, sum_of(frame->bytes, frame->size), 2);
        fbsi_add_byte(frame, FBSI_ETX);
    } else if (protocol == FBS_PROTOCOL_MODBUS_ASCII) {
        seal_ascii(frame);
    } else {
        unsigned crc = crc_of(frame->bytes, frame->size);
        fbsi_add_byte(frame, crc);
        fbsi_add_byte(frame, crc >> 8);
    }
}

bool fbsi_collect(fbsi_frame *frame, fbs_protocol protocol, uint8_t byte)
{
    bool fatek = protocol == FBS_PROTOCOL_FATEK;
    if (byte == (fatek ? FBSI_STX : ':')) {
        frame->size = 0;
    } else if (frame->size == 0 || frame->size >= (fatek ? FBSI_FATEK_LONGEST : FBSI_FRAME_SIZE)) {
        frame->size = 0;
        return false;
    }
    fbsi_add_byte(frame, byte);
    return byte == (fatek ? FBSI_ETX : '\n');
}

static bool open_fatek(fbsi_frame *frame)
{
    uint32_t sum;
    if (frame->size < FBSI_FATEK_DATA + FBSI_FATEK_TAIL) {
        return false;
    }
    frame->size = (uint16_t)(frame->size - FBSI_FATEK_TAIL);
    return fbsi_read_digits(frame->bytes + frame->size, 2, 16, &sum) &&
           sum == sum_of(frame->bytes, frame->size);
}

static bool open_ascii(fbsi_frame *frame)
{
    enum {
        SHORTEST = 9 /* the colon; station, function and LRC; CR and LF */
    };
    if (frame->size < SHORTEST || frame->size % 2 == 0 || frame->bytes[frame->size - 2] != '\r') {
        return false;
    }
    size_t count = (frame->size - 3U) / 2;
    for (size_t i = 0; i < count; i++) {
        uint32_t byte;
        if (!fbsi_read_digits(frame->bytes + 1 + 2 * i, 2, 16, &byte)) {
            return false;
        }
        frame->bytes[i] = (uint8_t)byte;
    }
    frame->size = (uint16_t)(count - 1);
    return sum_of(frame->bytes, count) == 0;
}

bool fbsi_open(fbsi_frame *frame, fbs_protocol protocol)
{
    return protocol == FBS_PROTOCOL_FATEK ? open_fatek(frame) : open_ascii(frame);
}
