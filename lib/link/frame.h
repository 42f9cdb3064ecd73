/* The frames of the FATEK protocol and of serial Modbus, for masters and slaves alike. */
#ifndef FBSI_FRAME_H
#define FBSI_FRAME_H

#include <fbs/link.h>

enum {
    /* Holds any frame: the longest is a Modbus ASCII write whose byte count is 255. */
    FBSI_FRAME_SIZE = 529,

    FBSI_STX = 0x02,
    FBSI_ETX = 0x03,
    FBSI_FATEK_STATION = 1, /* where each field of a FATEK frame starts */
    FBSI_FATEK_COMMAND = 3,
    FBSI_FATEK_DATA = 5,
    FBSI_FATEK_TAIL = 3, /* the checksum and ETX */
    FBSI_FATEK_LONGEST = 508,

    FBSI_CRC_SIZE = 2
};

/* FATEK commands. */
enum {
    FBSI_FATEK_STATUS = 0x40,
    FBSI_FATEK_RUN_STOP,
    FBSI_FATEK_CONTROL_BIT,
    FBSI_FATEK_READ_DISABLED,
    FBSI_FATEK_READ_BITS,
    FBSI_FATEK_WRITE_BITS,
    FBSI_FATEK_READ_REGISTERS,
    FBSI_FATEK_WRITE_REGISTERS,
    FBSI_FATEK_READ_MIX,
    FBSI_FATEK_WRITE_MIX,
    FBSI_FATEK_LOOP_BACK = 0x4E,
    FBSI_FATEK_FULL_STATUS = 0x53
};

/* Modbus function codes. */
enum {
    FBSI_MODBUS_READ_COILS = 1,
    FBSI_MODBUS_READ_DISCRETES,
    FBSI_MODBUS_READ_HOLDINGS,
    FBSI_MODBUS_READ_INPUTS,
    FBSI_MODBUS_WRITE_COIL,
    FBSI_MODBUS_WRITE_HOLDING,
    FBSI_MODBUS_WRITE_COILS = 15,
    FBSI_MODBUS_WRITE_HOLDINGS,
    FBSI_MODBUS_EXCEPTION = 0x80, /* added to the code in an exception reply */
    FBSI_MODBUS_COIL_ON = 0xFF00
};

/* A frame as it is built or collected. */
typedef struct fbsi_frame {
    uint16_t size;
    uint8_t bytes[FBSI_FRAME_SIZE];
} fbsi_frame;

void fbsi_add_byte(fbsi_frame *frame, unsigned byte);

/* Two bytes, the high one first. */
void fbsi_add_pair(fbsi_frame *frame, unsigned value);

static inline unsigned fbsi_pair_at(const uint8_t *bytes)
{
    return (unsigned)bytes[0] << 8 | bytes[1];
}

/* Value `n` of a run of Modbus bits or registers. Add them in order, from 0. */
void fbsi_add_modbus_value(fbsi_frame *frame, bool bits, unsigned n, unsigned value);
unsigned fbsi_modbus_value(const uint8_t *values, bool bits, unsigned n);

static inline unsigned fbsi_digit_character(unsigned digit)
{
    return digit < 10 ? '0' + digit : 'A' + digit - 10;
}

/* The lowest `digits` digits of `value`. */
void fbsi_add_hex(fbsi_frame *frame, uint32_t value, unsigned digits);

/* Whether `text` starts with so many digits of `base`. It stops at the first that is not one. */
bool fbsi_read_digits(const uint8_t *text, unsigned digits, unsigned base, uint32_t *value);

/* Element names as the FATEK protocol writes them: letters, then a number of fixed width. */
void fbsi_add_name(fbsi_frame *frame, unsigned area, unsigned number);

static inline unsigned fbsi_name_digits(unsigned area)
{
    return area >= FBS_AREA_R ? 5 : 4;
}

/* Reads a name's letters into `at`'s area and width. Returns how many there are; 0 if unknown. */
size_t fbsi_read_letters(const uint8_t *text, size_t size, fbs_location *at);

/* Starts a FATEK frame. A serial Modbus frame starts as its station and PDU, in binary. */
void fbsi_begin_fatek(fbsi_frame *frame, unsigned station, unsigned command);

/* Gives a frame its checksum and its final form. */
void fbsi_seal(fbsi_frame *frame, fbs_protocol protocol);

/*
 * Adds a received byte to a FATEK or Modbus ASCII frame, dropping what lies outside one. On true
 * the frame has ended: open it, and set its size to 0 before the next byte.
 */
bool fbsi_collect(fbsi_frame *frame, fbs_protocol protocol, uint8_t byte);

/*
 * Whether a collected frame is well formed and has the right checksum. If so, it is now as it was
 * before it was sealed.
 */
bool fbsi_open(fbsi_frame *frame, fbs_protocol protocol);

/* Whether these bytes end in their own CRC. */
bool fbsi_crc_holds(const uint8_t *bytes, size_t size);

#endif
