/*
 * A master's traffic on its line, with all the timing. Each step is tried once a scan, for as long
 * as it gives FBSI_NOT_YET.
 */
#ifndef FBSI_TRANSFER_H
#define FBSI_TRANSFER_H

#include "link/packet.h"

enum {
    FBSI_MAX_MESSAGE = 511
};

typedef struct fbsi_transfer {
    uint8_t port;
    uint8_t character_ms; /* rounded up */
    uint8_t gap_ms;       /* the silence between two frames */
    bool cleared;         /* the line has been quiet for long enough to send a request */
    /* Messages of a free protocol */
    uint8_t start_code;
    uint8_t end_code;
    bool damaged;
    bool skipping; /* the rest of one that was too long */
    fbsi_packet packet;
    uint16_t sent;
    uint16_t heard;
    uint16_t time_out_ms; /* these three are from fbsi_update_transfer() */
    uint16_t delay_ms;
    uint32_t now_ms;
    uint32_t since_ms; /* when the present wait began */
    uint32_t heard_ms; /* when the latest byte arrived */
    union {
        fbsi_frame frame;
        fbs_shared_block block;
    };
} fbsi_transfer;

/* Takes the time, and the port's timing. Call it in each scan, before any step. */
void fbsi_update_transfer(fbs_machine *plc, fbsi_transfer *transfer);

/* Sets the line up for a transaction, or for the `fast` link. The transfer's port must be set. */
fbsi_outcome fbsi_begin_transfer(fbs_machine *plc, fbsi_transfer *transfer, fbs_protocol protocol,
                                 bool fast);

/* Starts the time-out afresh. */
static inline void fbsi_begin_wait(fbsi_transfer *transfer)
{
    transfer->since_ms = transfer->now_ms;
}

/* Whether the port's time-out, and `extra_ms` more, have passed. */
static inline bool fbsi_is_overdue(const fbsi_transfer *transfer, uint32_t extra_ms)
{
    return transfer->now_ms - transfer->since_ms >= transfer->time_out_ms + extra_ms;
}

/* Throws away what has arrived so far. Returns how many bytes, or -1 if the host fails. */
int fbsi_drop_input(const fbs_machine *plc, const fbsi_transfer *transfer);

/* Sends the frame. Afterwards it is empty, and the time-out runs. */
fbsi_outcome fbsi_send_message(fbs_machine *plc, fbsi_transfer *transfer);

/* The same for a packet, which waits for a quiet line and drops all that arrives meanwhile. */
fbsi_outcome fbsi_send_request(fbs_machine *plc, fbsi_transfer *transfer);

fbsi_outcome fbsi_await_reply(fbs_machine *plc, fbsi_transfer *transfer);

/* Starts the delay that follows a packet; `cut_short` if it was aborted with a reply due. */
void fbsi_rest_port(fbs_machine *plc, const fbsi_transfer *transfer, bool cut_short);

/*
 * Collects a message of at most `room` bytes in the frame. FBSI_SUCCESS says only that it is
 * complete: it may be `damaged`. A `patient` receiver has no time-out.
 */
fbsi_outcome fbsi_await_message(fbs_machine *plc, fbsi_transfer *transfer, size_t room,
                                bool patient);

/* Makes ready for the next message. */
static inline void fbsi_forget_message(fbsi_transfer *transfer)
{
    transfer->frame.size = 0;
    transfer->sent = 0;
    transfer->damaged = false;
}

/* Whether this PLC may lead the high-speed link on the transfer's port. */
bool fbsi_leads_link(const fbs_machine *plc, const fbsi_transfer *transfer);

/* Passes one packet of the high-speed link on. A station's fault is logged, and is no failure. */
fbsi_outcome fbsi_share(fbs_machine *plc, fbsi_transfer *transfer, const int16_t *fields);

#endif
