/* One packet of a master's table: its request, and the check of its reply. */
#ifndef FBSI_PACKET_H
#define FBSI_PACKET_H

#include "link/frame.h"
#include "link/port.h"

enum {
    FBSI_PACKET_SIZE = 7 /* registers */
};

typedef struct fbsi_packet {
    fbs_location own;
    uint8_t protocol; /* an fbs_protocol */
    uint8_t station;
    uint8_t function; /* on the wire; 0 if the packet is too faulty to have one */
    bool reads;
    bool bits;
    uint8_t digits;     /* of a value in the FATEK protocol */
    bool spoilt;        /* an RTU reply has come with a wrong CRC */
    uint8_t byte_count; /* of the values in Modbus */
    uint8_t echo[6];    /* the start of a Modbus request, which is the reply to a write */
} fbsi_packet;

/*
 * Checks a packet's registers and, if they have no fault, builds its request. `packet` has its
 * protocol, and is otherwise zeros.
 */
fbsi_outcome fbsi_build_request(const fbs_machine *plc, const int16_t *fields, fbsi_packet *packet,
                                fbsi_frame *frame);

/* Adds a byte to the reply, which starts empty. Stores what was read once all of it is right. */
fbsi_outcome fbsi_take_reply(fbs_machine *plc, fbsi_packet *packet, fbsi_frame *frame,
                             uint8_t byte);

/* Checks a packet of the high-speed link, and finds its registers. */
fbsi_outcome fbsi_check_shared(const fbs_machine *plc, const int16_t *fields, fbs_location *at);

#endif
