/* Ports 1~4 as instructions use them: who holds each, and the host's callbacks. */
#ifndef FBSI_PORT_H
#define FBSI_PORT_H

#include "link/settings.h"
#include "machine/system.h"

/* How a step of a transaction came out. Up to FBSI_BAD_REPLY these are the result codes of WR+0. */
typedef enum fbsi_outcome {
    FBSI_SUCCESS = 0,
    FBSI_BAD_LENGTH = 2,
    FBSI_BAD_COMMAND,
    FBSI_BAD_TYPE,
    FBSI_BAD_REFERENCE,
    FBSI_MIXED_TYPES,
    FBSI_BAD_PORT,
    FBSI_BAD_TABLE,
    FBSI_NO_REPLY = 0x0A,
    FBSI_BAD_REPLY,
    FBSI_HOST_FAILED,
    FBSI_NOT_YET
} fbsi_outcome;

typedef enum fbsi_holder {
    FBSI_NO_HOLDER,
    FBSI_PRINTER,
    FBSI_MASTER
} fbsi_holder;

typedef struct fbsi_port {
    fbs_line line; /* as the host last took it */
    /* No request goes out for quiet_ms from quiet_from_ms. */
    uint32_t quiet_from_ms;
    uint16_t quiet_ms;
    uint8_t holder;
    bool stays_finished; /* its "finished" relay waits for the next transaction */
    bool is_live;        /* something has answered on it since the start */
} fbsi_port;

_Static_assert((FBS_PORT_COUNT - 1) * sizeof(fbsi_port) <= sizeof(((fbsi_run_state *)0)->ports),
               "room for the ports");

fbsi_port *fbsi_port_of(fbs_machine *plc, unsigned port);

/* False if the port is not free. */
bool fbsi_take_port(fbs_machine *plc, unsigned port, fbsi_holder holder);
void fbsi_release_port(fbs_machine *plc, unsigned port);

/* Sets the port's "finished" relay. If it `stays`, the next transaction is to clear it. */
void fbsi_show_finished(fbs_machine *plc, unsigned port, bool on, bool stays);

/* These two return false if the host fails. */
bool fbsi_set_line(fbs_machine *plc, unsigned port, const fbs_line *line);

/* Offers bytes[*sent] up to bytes[size], and advances `*sent`. */
bool fbsi_send(const fbs_machine *plc, unsigned port, const uint8_t *bytes, uint16_t size,
               uint16_t *sent);

typedef struct fbsi_arrival {
    uint8_t byte;
    bool damaged;
} fbsi_arrival;

/* Takes one byte, so that the next message stays with the host. FBSI_NOT_YET if there is none. */
fbsi_outcome fbsi_receive(const fbs_machine *plc, unsigned port, fbsi_arrival *arrival);

bool fbsi_is_sending(const fbs_machine *plc, unsigned port);

#endif
