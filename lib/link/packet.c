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

/* Finds and checks the `at->count` elements that a type, one of `types`, and a reference name. */
static fbsi_outcome locate(const fbs_config *config, const int16_t *type_and_first, unsigned types,
                           fbs_location *at)
{
    enum {
        TYPE_RT = 10,
        TYPE_COUNT = 14
    };
    unsigned type = fbsi_low_byte(type_and_first[0]);
    if (type >= TYPE_COUNT || (types >> type & 1U) == 0) {
        return FBSI_BAD_TYPE;
    }
    at->number = type_and_first[1];
    at->area = (uint8_t)(type < TYPE_RT ? FBS_AREA_X + type : FBS_AREA_RT + type - TYPE_RT);
    at->opaque = FBSI_AS_UNSIGNED | FBSI_AS_ONE_PART | FBSI_AS_ORDINARY;
    if (types == ALL_TYPES && at->area == FBS_AREA_D) {
        at->opaque = FBSI_AS_UNSIGNED; /* the FATEK link alone reaches D4000~D4095 */
    }
    if ((at->area == FBS_AREA_R && at->number >= FBSI_R_INPUTS) ||
        fbsi_check_run(config, *at, 0, at->count) != FBS_OK) {
        return FBSI_BAD_REFERENCE;
    }
    return FBSI_SUCCESS;
}

/* `own` is what locate() said of the packet's own side. */
static fbsi_outcome begin_fatek(const int16_t *fields, fbsi_outcome own, fbsi_packet *packet,
                                fbsi_frame *frame)
{
    enum {
        LONGEST = 64
    };
    unsigned command = fbsi_low_byte(fields[COMMAND]);
    fbs_location remote = packet->own;
    if (command != TEST && remote.count - 1U >= LONGEST) {
        return FBSI_BAD_LENGTH;
    }
    if (command > WRITE || (command != WRITE && packet->station == BROADCAST)) {
        return FBSI_BAD_COMMAND;
    }
    if (command == TEST) {
        packet->function = FBSI_FATEK_STATUS;
        fbsi_begin_fatek(frame, packet->station, packet->function);
        return FBSI_SUCCESS;
    }
    const fbs_config any_fbs = {0};
    fbsi_outcome other = locate(&any_fbs, &fields[SLAVE_TYPE], ALL_TYPES, &remote);
    if (other == FBSI_BAD_TYPE || own == FBSI_SUCCESS) {
        own = other;
    }
    if (own != FBSI_SUCCESS) {
        return own;
    }
    if (fbsi_is_bit(remote.area) != packet->bits) {
        return FBSI_MIXED_TYPES;
    }
    unsigned read = packet->bits ? FBSI_FATEK_READ_BITS : FBSI_FATEK_READ_REGISTERS;
    packet->function = (uint8_t)(read + command - READ);
    fbsi_begin_fatek(frame, packet->station, packet->function);
    fbsi_add_hex(frame, remote.count, 2);
    fbsi_add_name(frame, remote.area, (unsigned)remote.number);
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

static fbsi_outcome check_modbus(const int16_t *fields, fbsi_outcome own, fbsi_packet *packet)
{
    enum {
        MAX_REGISTERS = 125
    };
    unsigned command = fbsi_low_byte(fields[COMMAND]);
    unsigned type = fbsi_low_byte(fields[SLAVE_TYPE]);
    unsigned address = (uint16_t)(fields[SLAVE_FIRST] - 1);
    unsigned length = packet->own.count;
    bool words = type == INPUT_REGISTER || type == HOLDING_REGISTER;
    if (length == 0 || (words && length > MAX_REGISTERS) || (command == WRITE_ONE && length > 1)) {
        return FBSI_BAD_LENGTH;
    }
    if (command < READ || command > WRITE_ONE || (packet->reads && packet->station == BROADCAST)) {
        return FBSI_BAD_COMMAND;
    }
    uint8_t function = modbus_function(type, command);
    if (function == 0) {
        return FBSI_BAD_TYPE;
    }
    if (own != FBSI_SUCCESS) {
        return own;
    }
    if (address + length > UINT16_MAX) {
        return FBSI_BAD_REFERENCE; /* references are 1~65535 */
    }
    if (packet->bits == words) {
        return FBSI_MIXED_TYPES;
    }
    packet->function = function;
    packet->byte_count = (uint8_t)(words ? 2 * length : (length + 7) / 8);
    return FBSI_SUCCESS;
}

static void begin_modbus(const fbs_machine *plc, const int16_t *fields, fbsi_packet *packet,
                         fbsi_frame *frame)
{
    unsigned command = fbsi_low_byte(fields[COMMAND]);
    unsigned quantity = packet->own.count;
    if (command == WRITE_ONE) {
        quantity = (unsigned)fbsi_load(plc, packet->own, 0);
        quantity *= packet->bits ? FBSI_MODBUS_COIL_ON : 1U;
    }
    frame->size = 0;
    fbsi_add_pair(frame, (unsigned)packet->station << 8 | packet->function);
    fbsi_add_pair(frame, (unsigned)fields[SLAVE_FIRST] - 1);
    fbsi_add_pair(frame, quantity);
    memcpy(packet->echo, frame->bytes, sizeof packet->echo);
    if (command == WRITE) {
        fbsi_add_byte(frame, packet->byte_count);
    }
}

static void add_values(const fbs_machine *plc, const fbsi_packet *packet, fbsi_frame *frame)
{
    for (unsigned n = 0; n < packet->own.count; n++) {
        uint32_t value = (uint32_t)fbsi_load(plc, packet->own, n);
        if (packet->protocol == FBS_PROTOCOL_FATEK) {
            fbsi_add_hex(frame, value, packet->digits);
        } else {
            fbsi_add_modbus_value(frame, packet->bits, n, value);
        }
    }
}

fbsi_outcome fbsi_build_request(const fbs_machine *plc, const int16_t *fields, fbsi_packet *packet,
                                fbsi_frame *frame)
{
    bool fatek = packet->protocol == FBS_PROTOCOL_FATEK;
    packet->station = (uint8_t)fbsi_low_byte(fields[STATION]);
    packet->reads = fbsi_low_byte(fields[COMMAND]) == READ;
    packet->own.count = (uint16_t)fbsi_low_byte(fields[LENGTH]);
    fbsi_outcome own =
        locate(&plc->config, &fields[OWN_TYPE], fatek ? ALL_TYPES : MODBUS_TYPES, &packet->own);
    packet->bits = fbsi_is_bit(packet->own.area);
    packet->digits = packet->bits ? 1 : 4;
    fbsi_outcome outcome =
        fatek ? begin_fatek(fields, own, packet, frame) : check_modbus(fields, own, packet);
    if (outcome != FBSI_SUCCESS) {
        return outcome;
    }
    if (!fatek) {
        begin_modbus(plc, fields, packet, frame);
    }
    if (fbsi_low_byte(fields[COMMAND]) == WRITE) {
        add_values(plc, packet, frame);
    }
    fbsi_seal(frame, (fbs_protocol)packet->protocol);
    return FBSI_SUCCESS;
}

/* Goes through the values of a reply twice, so that a faulty one stores nothing. */
static fbsi_outcome store_values(fbs_machine *plc, const fbsi_packet *packet, const uint8_t *values)
{
    unsigned count = packet->own.count;
    for (unsigned i = 0; i < 2 * count; i++) {
        unsigned n = i < count ? i : i - count;
        uint32_t value;
        if (packet->protocol != FBS_PROTOCOL_FATEK) {
            value = fbsi_modbus_value(values, packet->bits, n);
        } else if (!fbsi_read_digits(values + (size_t)n * packet->digits, packet->digits,
                                     1U << packet->digits, &value)) { /* base 2 or 16 */
            return FBSI_BAD_REPLY;
        }
        if (i >= count) {
            fbsi_store(plc, packet->own, n, value);
        }
    }
    return FBSI_SUCCESS;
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
    unsigned digits = packet->reads ? (unsigned)packet->own.count * packet->digits : 0;
    if (packet->function == FBSI_FATEK_STATUS) {
        digits = STATUS_DIGITS;
    }
    if ((head & 0xFFU) != packet->function || frame->size != VALUES + digits ||
        frame->bytes[FBSI_FATEK_DATA] != '0') {
        return FBSI_BAD_REPLY;
    }
    return packet->reads ? store_values(plc, packet, frame->bytes + VALUES) : FBSI_SUCCESS;
}

/* `reply` is a station and a PDU. */
static fbsi_outcome accept_modbus(fbs_machine *plc, const fbsi_packet *packet, const uint8_t *reply,
                                  size_t size)
{
    if (reply[0] != packet->station) {
        return FBSI_NOT_YET;
    }
    if (!packet->reads) {
        bool echoed = size == sizeof packet->echo && memcmp(reply, packet->echo, size) == 0;
        return echoed ? FBSI_SUCCESS : FBSI_BAD_REPLY;
    }
    if (reply[1] != packet->function || size != 3U + packet->byte_count ||
        reply[2] != packet->byte_count) {
        return FBSI_BAD_REPLY;
    }
    return store_values(plc, packet, reply + 3);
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
        if (size > 0) {
            packet->spoilt = true;
        }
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
    at->count = (uint16_t)fbsi_low_byte(fields[LENGTH]);
    if (at->count == 0 || at->count > FBSI_COUNT_OF(((fbs_shared_block *)0)->words)) {
        return FBSI_BAD_LENGTH;
    }
    if (fbsi_low_byte(fields[COMMAND]) != SHARE) {
        return FBSI_BAD_COMMAND;
    }
    return locate(&plc->config, &fields[OWN_TYPE], REGISTER_TYPES, at);
}
