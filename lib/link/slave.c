/* A slave's connection: from bytes to requests that are meant for this PLC, and back. */
#include "link/slave.h"

#include <string.h>

#include "link/settings.h"
#include "machine/resolve.h"

enum {
    BROADCAST = 0,
    MBAP_PROTOCOL = 2, /* where each field of a Modbus TCP header starts */
    MBAP_LENGTH = 4,
    MBAP_UNIT = 6,
    MBAP_PDU = 7,
    /* Above the standard's 254, so that a write of too many registers gets its exception. */
    MBAP_LONGEST = 262,
    THIS_UNIT = 0xFF
};

typedef struct connection {
    fbs_slave_config config;
    fbs_protocol protocol; /* of the bytes in `request` */
    uint16_t start;        /* Modbus RTU: where in `request` a frame may begin */
    fbsi_frame request;
    fbsi_frame reply;
} connection;

_Static_assert(sizeof(connection) <= sizeof(fbs_slave), "room for a slave");

static connection *connection_of(fbs_slave *slave)
{
    return (connection *)(void *)slave->opaque.bytes;
}

fbs_status fbs_slave_init(fbs_slave *slave, const fbs_slave_config *config)
{
    fbs_slave_config chosen = {0};
    if (config != NULL) {
        chosen = *config;
    }
    if ((unsigned)chosen.protocol > FBS_PROTOCOL_OF_PORT || chosen.port >= FBS_PORT_COUNT) {
        return FBS_ERR_ARGUMENT;
    }
    memset(slave, 0, sizeof *slave);
    connection_of(slave)->config = chosen;
    return FBS_OK;
}

bool fbsi_permits(const fbs_slave_config *config, fbs_action action, fbs_location at)
{
    if (config->read_only || config->permit == NULL) {
        return !config->read_only;
    }
    fbs_change change = {action, (fbs_area)at.area, (unsigned)at.number, at.count, {0}};
    if ((at.opaque & FBSI_AS_DWORD) != 0 && !fbsi_is_wide_counter(at.area, at.number)) {
        change.count *= 2;
    }
    if (at.area >= FBS_AREA_WX && at.area <= FBS_AREA_WC) {
        change.area = (fbs_area)(at.area - FBS_AREA_WX + FBS_AREA_X);
        change.count *= 16;
    }
    return config->permit(config->context, &change);
}

static bool is_waiting(const connection *link, const fbs_bytes *input)
{
    return link->reply.size == 0 && input != NULL && input->size > 0;
}

static uint8_t take_byte(fbs_bytes *input)
{
    input->size--;
    return *input->data++;
}

static void answer_fatek(fbs_machine *plc, connection *link)
{
    uint32_t station;
    if (!fbsi_read_digits(link->request.bytes + FBSI_FATEK_STATION, 2, 16, &station)) {
        return;
    }
    bool answers = station == fbs_station(plc) || fbsi_port_skips_station(plc, link->config.port);
    if (answers || station == BROADCAST) {
        fbsi_serve_fatek(plc, &link->config, station, &link->request, &link->reply);
    }
    if (!answers) {
        link->reply.size = 0;
    }
}

/* `frame` is a station and a PDU. */
static void answer_serial_modbus(fbs_machine *plc, connection *link, const uint8_t *frame,
                                 size_t size)
{
    unsigned station = frame[0];
    if (station == fbs_station(plc) || station == BROADCAST) {
        fbsi_add_byte(&link->reply, station);
        fbsi_serve_modbus(plc, &link->config, (fbs_bytes){frame + 1, size - 1}, &link->reply);
    }
    if (station == BROADCAST) {
        link->reply.size = 0;
    } else if (link->reply.size > 0) {
        fbsi_seal(&link->reply, link->protocol);
    }
}

static void feed_text(fbs_machine *plc, connection *link, fbs_bytes *input)
{
    fbsi_frame *request = &link->request;
    while (is_waiting(link, input)) {
        if (!fbsi_collect(request, link->protocol, take_byte(input))) {
            continue;
        }
        bool valid = fbsi_open(request, link->protocol);
        if (valid && link->protocol == FBS_PROTOCOL_FATEK) {
            answer_fatek(plc, link);
        } else if (valid) {
            answer_serial_modbus(plc, link, request->bytes, request->size);
        }
        request->size = 0;
    }
}

static void drop_front(connection *link, size_t count)
{
    link->request.size = (uint16_t)(link->request.size - count);
    memmove(link->request.bytes, link->request.bytes + count, link->request.size);
    link->start = 0;
}

static void feed_rtu(fbs_machine *plc, connection *link, fbs_bytes *input)
{
    fbsi_frame *request = &link->request;
    while (link->reply.size == 0) {
        size_t size = fbsi_find_rtu_frame(request, &link->start, fbs_station(plc), input == NULL);
        if (size > 0) {
            answer_serial_modbus(plc, link, request->bytes + link->start, size - FBSI_CRC_SIZE);
            drop_front(link, link->start + size);
        } else if (!is_waiting(link, input)) {
            return;
        } else if (request->size == FBSI_FRAME_SIZE) {
            drop_front(link, link->start); /* no frame is this long, so start is not 0 */
        } else {
            fbsi_add_byte(request, take_byte(input));
        }
    }
}

static void answer_tcp(fbs_machine *plc, connection *link)
{
    const fbsi_frame *request = &link->request;
    fbsi_frame *reply = &link->reply;
    unsigned unit = request->bytes[MBAP_UNIT];
    /* TCP has no broadcast: 0, like FFH, means whoever is at this address. */
    if (unit != fbs_station(plc) && unit != 0 && unit != THIS_UNIT) {
        return;
    }
    memcpy(reply->bytes, request->bytes, MBAP_PDU);
    reply->size = MBAP_PDU;
    fbs_bytes pdu = {request->bytes + MBAP_PDU, request->size - (size_t)MBAP_PDU};
    fbsi_serve_modbus(plc, &link->config, pdu, reply);
    reply->bytes[MBAP_LENGTH] = 0;
    reply->bytes[MBAP_LENGTH + 1] = (uint8_t)(reply->size - MBAP_UNIT);
}

static bool can_be_mbap(const fbsi_frame *request)
{
    unsigned length = fbsi_pair_at(request->bytes + MBAP_LENGTH);
    return (request->size < MBAP_LENGTH || fbsi_pair_at(request->bytes + MBAP_PROTOCOL) == 0) &&
           (request->size < MBAP_UNIT || (length >= 2 && length <= MBAP_LONGEST));
}

static fbs_status feed_tcp(fbs_machine *plc, connection *link, fbs_bytes *input)
{
    fbsi_frame *request = &link->request;
    while (can_be_mbap(request) && is_waiting(link, input)) {
        fbsi_add_byte(request, take_byte(input));
        if (request->size > MBAP_PDU &&
            request->size == MBAP_UNIT + fbsi_pair_at(request->bytes + MBAP_LENGTH)) {
            answer_tcp(plc, link);
            request->size = 0;
        }
    }
    return input == NULL || can_be_mbap(request) ? FBS_OK : FBS_ERR_SYNTAX;
}

fbs_status fbs_slave_feed(fbs_machine *plc, fbs_slave *slave, fbs_bytes *input, fbs_bytes *reply)
{
    connection *link = connection_of(slave);
    fbs_protocol protocol = link->config.protocol;
    fbs_status status = FBS_OK;
    if (protocol == FBS_PROTOCOL_OF_PORT) {
        protocol = fbsi_port_protocol(plc, link->config.port);
    }
    if (protocol != link->protocol) {
        link->protocol = protocol;
        drop_front(link, link->request.size);
    }
    link->reply.size = 0;
    if (protocol == FBS_PROTOCOL_MODBUS_TCP) {
        status = feed_tcp(plc, link, input);
    } else if (protocol == FBS_PROTOCOL_MODBUS_RTU) {
        feed_rtu(plc, link, input);
    } else {
        feed_text(plc, link, input);
    }
    if (link->reply.size > 0) {
        plc->m[fbsi_port_maps[link->config.port].answered] = true;
    } else if (input == NULL) {
        drop_front(link, link->request.size);
    }
    *reply = (fbs_bytes){link->reply.bytes, link->reply.size};
    return status;
}
