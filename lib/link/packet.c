#include "link/packet.h"

#include <string.h>

#include "machine/resolve.h"

/* The registers of a packet. */
enum {
    STATION,
    COMMAND,
    LENGTH,
    OWN_TYPE,
    OWN_FIRST,
    SLAVE_TYPE,
    SLAVE_FIRST
};

/* Its commands. */
enum {
    TEST,
    READ,
    WRITE,
    WRITE_ONE,
    SHARE
};

/* Sets of its data types, as bits. */
enum {
    ALL_TYPES = 0x3FFF,
    REGISTER_TYPES = 0x3000,
    MODBUS_TYPES = REGISTER_TYPES | 0x000E
};

/* The slave's types in a Modbus packet. */
enum {
    COIL = 0,
    DISCRETE_INPUT = 1,
    INPUT_REGISTER = 3,
    HOLDING_REGISTER = 4
};

enum {
    BROADCAST = 0
};

/* The elements that a type and a reference name; in no area if the type is not one of `types`. */
static fbs_location locate(const int16_t *fields, unsigned type_field, unsigned types)
{
    enum {
        TYPE_RT = 10,
        TYPE_COUNT = 14
    };
    unsigned type = fbsi_low_byte(fields[type_field]);
    fbs_location at = {fields[type_field + 1], (uint16_t)fbsi_low_byte(fields[LENGTH]),
                       FBS_AREA_NONE, FBSI_AS_UNSIGNED | FBSI_AS_ONE_PART | FBSI_AS_ORDINARY};
    if (type < TYPE_COUNT && (types >> type & 1U) != 0) {
        at.area = (uint8_t)(type < TYPE_RT ? FBS_AREA_X + type : FBS_AREA_RT + type - TYPE_RT);
    }
    if (types == ALL_TYPES && at.area == FBS_AREA_D) {
        at.opaque = FBSI_AS_UNSIGNED; /* the FATEK link alone reaches D4000~D4095 */
    }
    return at;
}

static bool exists(const fbs_config *config, fbs_location at)
{
    return fbsi_check_run(config, at, 0, at.count) == FBS_OK &&
           (at.area != FBS_AREA_R || at.number < FBSI_R_INPUTS);
}

static uint32_t own_value(const fbs_machine *plc, const fbsi_packet *packet, unsigned n)
{
    return (uint32_t)fbsi_load(plc, packet->own, n);
}

static unsigned fatek_digits(const fbsi_packet *packet)
{
    return fbsi_is_bit(packet->own.area) ? 1 : 4;
}

static fbsi_outcome check_fatek(const fbs_machine *plc, const fbsi_packet *packet, unsigned command,
                                fbs_location remote)
{
    enum {
        LONGEST = 64
    };
    static const fbs_config any_fbs = {0};
    if (command != TEST && (remote.count == 0 || remote.count > LONGEST)) {
        return FBSI_BAD_LENGTH;
    }
    if (command > WRITE || (command != WRITE && packet->station == BROADCAST)) {
        return FBSI_BAD_COMMAND;
    }
    if (command == TEST) {
        return FBSI_SUCCESS;
    }
    if (packet->own.area == FBS_AREA_NONE || remote.area == FBS_AREA_NONE) {
        return FBSI_BAD_TYPE;
    }
    if (!exists(&plc->config, packet->own) || !exists(&any_fbs, remote)) {
        return FBSI_BAD_REFERENCE;
    }
    return fbsi_is_bit(packet->own.area) == fbsi_is_bit(remote.area) ? FBSI_SUCCESS
                                                                     : FBSI_MIXED_TYPES;
}

static fbsi_outcome build_fatek(const fbs_machine *plc, const int16_t *fields, fbsi_packet *packet,
                                fbsi_frame *frame)
{
    unsigned command = fbsi_low_byte(fields[COMMAND]);
    fbs_location remote = locate(fields, SLAVE_TYPE, ALL_TYPES);
    packet->own = locate(fields, OWN_TYPE, ALL_TYPES);
    fbsi_outcome outcome = check_fatek(plc, packet, command, remote);
    if (outcome != FBSI_SUCCESS) {
        return outcome;
    }
    unsigned read = fbsi_is_bit(remote.area) ? FBSI_FATEK_READ_BITS : FBSI_FATEK_READ_REGISTERS;
    packet->function = (uint8_t)(command == TEST ? FBSI_FATEK_STATUS : read + command - READ);
    fbsi_begin_fatek(frame, packet->station, packet->function);
    if (command != TEST) {
        fbsi_add_hex(frame, remote.count, 2);
        fbsi_add_name(frame, remote.area, (unsigned)remote.number);
    }
    for (unsigned n = 0; command == WRITE && n < remote.count; n++) {
        fbsi_add_hex(frame, own_value(plc, packet, n), fatek_digits(packet));
    }
    return FBSI_SUCCESS;
}

/* 0 if the slave's type has no such command. */
static uint8_t modbus_function(unsigned type, unsigned command)
{
    static const uint8_t functions[][3] = {
        [COIL] = {FBSI_MODBUS_READ_COILS, FBSI_MODBUS_WRITE_COILS, FBSI_MODBUS_WRITE_COIL},
        [DISCRETE_INPUT] = {FBSI_MODBUS_READ_DISCRETES},
        [INPUT_REGISTER] = {FBSI_MODBUS_READ_INPUTS},
        [HOLDING_REGISTER] = {FBSI_MODBUS_READ_HOLDINGS, FBSI_MODBUS_WRITE_HOLDINGS,
                              FBSI_MODBUS_WRITE_HOLDING},
    };
    return type < FBSI_COUNT_OF(functions) ? functions[type][command - READ] : 0;
}

static fbsi_outcome check_modbus(const fbs_machine *plc, const int16_t *fields,
                                 const fbsi_packet *packet)
{
    enum {
        MAX_REGISTERS = 125
    };
    unsigned command = fbsi_low_byte(fields[COMMAND]);
    unsigned type = fbsi_low_byte(fields[SLAVE_TYPE]);
    unsigned reference = (uint16_t)fields[SLAVE_FIRST];
    unsigned length = packet->own.count;
    bool words = type == INPUT_REGISTER || type == HOLDING_REGISTER;
    if (length == 0 || (words && length > MAX_REGISTERS) || (command == WRITE_ONE && length > 1)) {
        return FBSI_BAD_LENGTH;
    }
    if (command < READ || command > WRITE_ONE ||
        (command == READ && packet->station == BROADCAST)) {
        return FBSI_BAD_COMMAND;
    }
    if (packet->own.area == FBS_AREA_NONE || modbus_function(type, command) == 0) {
        return FBSI_BAD_TYPE;
    }
    if (!exists(&plc->config, packet->own) || reference == 0 ||
        length - 1 > UINT16_MAX - reference) {
        return FBSI_BAD_REFERENCE;
    }
    return fbsi_is_bit(packet->own.area) == words ? FBSI_MIXED_TYPES : FBSI_SUCCESS;
}

static unsigned modbus_byte_count(const fbsi_packet *packet)
{
    return fbsi_is_bit(packet->own.area) ? (packet->own.count + 7U) / 8 : 2U * packet->own.count;
}

static fbsi_outcome build_modbus(const fbs_machine *plc, const int16_t *fields, fbsi_packet *packet,
                                 fbsi_frame *frame)
{
    unsigned command = fbsi_low_byte(fields[COMMAND]);
    packet->own = locate(fields, OWN_TYPE, MODBUS_TYPES);
    fbsi_outcome outcome = check_modbus(plc, fields, packet);
    if (outcome != FBSI_SUCCESS) {
        return outcome;
    }
    bool bits = fbsi_is_bit(packet->own.area);
    packet->function = modbus_function(fbsi_low_byte(fields[SLAVE_TYPE]), command);
    packet->echo[0] = (uint16_t)(fields[SLAVE_FIRST] - 1);
    packet->echo[1] = packet->own.count;
    if (command == WRITE_ONE) {
        packet->echo[1] = (uint16_t)(own_value(plc, packet, 0) * (bits ? FBSI_MODBUS_COIL_ON : 1U));
    }
    frame->size = 0;
    fbsi_add_byte(frame, packet->station);
    fbsi_add_byte(frame, packet->function);
    fbsi_add_pair(frame, packet->echo[0]);
    fbsi_add_pair(frame, packet->echo[1]);
    if (command == WRITE) {
        fbsi_add_byte(frame, modbus_byte_count(packet));
        for (unsigned n = 0; n < packet->own.count; n++) {
            fbsi_add_modbus_value(frame, bits, n, own_value(plc, packet, n));
        }
    }
    return FBSI_SUCCESS;
}

fbsi_outcome fbsi_build_request(const fbs_machine *plc, fbs_protocol protocol,
                                const int16_t *fields, fbsi_packet *packet, fbsi_frame *frame)
{
    *packet = (fbsi_packet){
        .protocol = (uint8_t)protocol,
        .station = (uint8_t)fbsi_low_byte(fields[STATION]),
        .reads = fbsi_low_byte(fields[COMMAND]) == READ,
    };
    fbsi_outcome outcome = protocol == FBS_PROTOCOL_FATEK
                               ? build_fatek(plc, fields, packet, frame)
                               : build_modbus(plc, fields, packet, frame);
    if (outcome == FBSI_SUCCESS) {
        fbsi_seal(frame, protocol);
    }
    return outcome;
}

/* Whether the text is the packet's values; they are stored if `plc` is not NULL. */
static bool read_fatek_values(fbs_machine *plc, const fbsi_packet *packet, const uint8_t *text)
{
    unsigned digits = fatek_digits(packet);
    for (unsigned n = 0; n < packet->own.count; n++, text += digits) {
        uint32_t value;
        if (!fbsi_read_digits(text, digits, digits == 1 ? 2 : 16, &value)) {
            return false;
        }
        if (plc != NULL) {
            fbsi_store(plc, packet->own, n, value);
        }
    }
    return true;
}

static fbsi_outcome accept_fatek(fbs_machine *plc, const fbsi_packet *packet,
                                 const fbsi_frame *frame)
{
    enum {
        VALUES = FBSI_FATEK_DATA + 1,
        STATUS_DIGITS = 6
    };
    uint32_t head;
    if (!fbsi_read_digits(frame->bytes + FBSI_FATEK_STATION, 4, 16, &head) ||
        head >> 8 != packet->station) {
        return FBSI_NOT_YET;
    }
    unsigned digits = packet->reads ? packet->own.count * fatek_digits(packet) : 0;
    if (packet->function == FBSI_FATEK_STATUS) {
        digits = STATUS_DIGITS;
    }
    if ((head & 0xFFU) != packet->function || frame->size != VALUES + digits ||
        frame->bytes[FBSI_FATEK_DATA] != '0') {
        return FBSI_BAD_REPLY;
    }
    const uint8_t *values = frame->bytes + VALUES;
    bool valid = !packet->reads || (read_fatek_values(NULL, packet, values) &&
                                    read_fatek_values(plc, packet, values));
    return valid ? FBSI_SUCCESS : FBSI_BAD_REPLY;
}

/* `reply` is a station and a PDU. */
static fbsi_outcome accept_modbus(fbs_machine *plc, const fbsi_packet *packet, const uint8_t *reply,
                                  size_t size)
{
    if (reply[0] != packet->station) {
        return FBSI_NOT_YET;
    }
    if (reply[1] != packet->function) {
        return FBSI_BAD_REPLY;
    }
    if (!packet->reads) {
        bool echoed = size == 6 && fbsi_pair_at(reply + 2) == packet->echo[0] &&
                      fbsi_pair_at(reply + 4) == packet->echo[1];
        return echoed ? FBSI_SUCCESS : FBSI_BAD_REPLY;
    }
    if (size != 3 + modbus_byte_count(packet) || reply[2] != modbus_byte_count(packet)) {
        return FBSI_BAD_REPLY;
    }
    for (unsigned n = 0; n < packet->own.count; n++) {
        fbsi_store(plc, packet->own, n,
                   fbsi_modbus_value(reply + 3, fbsi_is_bit(packet->own.area), n));
    }
    return FBSI_SUCCESS;
}

/* The size of the RTU reply that starts with these three bytes; 0 if it is not the packet's. */
static size_t rtu_reply_size(const fbsi_packet *packet, const uint8_t *head)
{
    if (head[0] != packet->station ||
        (head[1] & ~(unsigned)FBSI_MODBUS_EXCEPTION) != packet->function) {
        return 0;
    }
    if (head[1] != packet->function) {
        return 3 + FBSI_CRC_SIZE;
    }
    return (packet->reads ? 3U + head[2] : 6U) + FBSI_CRC_SIZE;
}

static fbsi_outcome take_rtu_reply(fbs_machine *plc, fbsi_packet *packet, fbsi_frame *frame)
{
    while (frame->size >= 3) {
        size_t size = rtu_reply_size(packet, frame->bytes);
        if (size > frame->size) {
            break;
        }
        if (size > 0 && fbsi_crc_holds(frame->bytes, size)) {
            return accept_modbus(plc, packet, frame->bytes, size - FBSI_CRC_SIZE);
        }
        packet->spoilt = packet->spoilt || size > 0;
        memmove(frame->bytes, frame->bytes + 1, --frame->size);
    }
    return FBSI_NOT_YET;
}

fbsi_outcome fbsi_take_reply(fbs_machine *plc, fbsi_packet *packet, fbsi_frame *frame, uint8_t byte)
{
    fbs_protocol protocol = (fbs_protocol)packet->protocol;
    if (protocol == FBS_PROTOCOL_MODBUS_RTU) {
        fbsi_add_byte(frame, byte);
        return take_rtu_reply(plc, packet, frame);
    }
    if (!fbsi_collect(frame, protocol, byte)) {
        return FBSI_NOT_YET;
    }
    fbsi_outcome outcome = FBSI_BAD_REPLY;
    if (fbsi_open(frame, protocol)) {
        outcome = protocol == FBS_PROTOCOL_FATEK
                      ? accept_fatek(plc, packet, frame)
                      : accept_modbus(plc, packet, frame->bytes, frame->size);
    }
    frame->size = 0;
    return outcome;
}

fbsi_outcome fbsi_check_shared(const fbs_machine *plc, const int16_t *fields, fbs_location *at)
{
    *at = locate(fields, OWN_TYPE, REGISTER_TYPES);
    if (at->count == 0 || at->count > FBSI_COUNT_OF(((fbs_shared_block *)0)->words)) {
        return FBSI_BAD_LENGTH;
    }
    if (fbsi_low_byte(fields[COMMAND]) != SHARE) {
        return FBSI_BAD_COMMAND;
    }
    if (at->area == FBS_AREA_NONE) {
        return FBSI_BAD_TYPE;
    }
    return exists(&plc->config, *at) ? FBSI_SUCCESS : FBSI_BAD_REFERENCE;
}
