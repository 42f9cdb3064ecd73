#include "link/transfer.h"

#include <string.h>

#include "machine/resolve.h"

enum {
    R_LINK_MASTER = 4054,
    R_FAILED_STATION = 4058,
    R_LINK_FAULTS = 4059,
    R_LINK_TIME_OUT = 4160,
    D_TIME_OUT_UNITS = 4043,
    FACTORY_TIME_OUT = 50,
    /* No line may hold up a scan, or a reply's time-out, for more bytes than this. */
    BYTE_LIMIT = 2 * FBSI_FRAME_SIZE
};

static uint32_t now_of(fbs_machine *plc)
{
    return fbsi_run_state_of(plc)->now_ms;
}

static int16_t timing_of(const fbs_machine *plc, const fbsi_transfer *transfer)
{
    return plc->r[fbsi_port_maps[transfer->port].timing];
}

static uint32_t delay_ms(const fbs_machine *plc, const fbsi_transfer *transfer)
{
    return 10 * fbsi_high_byte(timing_of(plc, transfer));
}

static uint32_t time_out_ms(const fbs_machine *plc, const fbsi_transfer *transfer)
{
    uint32_t units = fbsi_low_byte(timing_of(plc, transfer));
    bool slow = (fbsi_keyed(plc->d[D_TIME_OUT_UNITS], FBSI_KEY_56, 0) >> transfer->port & 1U) != 0;
    return (units != 0 ? units : FACTORY_TIME_OUT) * (slow ? 100 : 10);
}

/* Whether the port's time-out, and `extra_ms` more, have passed. */
static bool is_overdue(fbs_machine *plc, const fbsi_transfer *transfer, uint32_t extra_ms)
{
    return now_of(plc) - transfer->since_ms >= time_out_ms(plc, transfer) + extra_ms;
}

bool fbsi_has_timed_out(fbs_machine *plc, const fbsi_transfer *transfer)
{
    return is_overdue(plc, transfer, 0);
}

void fbsi_begin_wait(fbs_machine *plc, fbsi_transfer *transfer)
{
    transfer->since_ms = now_of(plc);
}

fbsi_outcome fbsi_begin_transfer(fbs_machine *plc, fbsi_transfer *transfer, fbs_line line)
{
    enum {
        LONGEST_CHARACTER = 12 /* bits */
    };
    unsigned port = transfer->port;
    memset(transfer, 0, sizeof *transfer);
    transfer->port = (uint8_t)port;
    transfer->character_ms = (uint8_t)(LONGEST_CHARACTER * 1000 / line.baud + 1);
    transfer->gap_ms = (uint8_t)fbsi_rtu_gap_ms(plc, line.baud);
    fbsi_begin_wait(plc, transfer);
    return fbsi_set_line(plc, port, line) ? FBSI_SUCCESS : FBSI_HOST_FAILED;
}

/* Counts in `dropped` the bytes that it throws away. */
static fbsi_outcome drop_counted(const fbs_machine *plc, unsigned port, size_t *dropped)
{
    fbsi_arrival arrival;
    for (*dropped = 0; *dropped < BYTE_LIMIT; *dropped += arrival.count) {
        if (!fbsi_receive(plc, port, sizeof arrival.bytes, &arrival)) {
            return FBSI_HOST_FAILED;
        }
        if (arrival.count == 0) {
            return FBSI_SUCCESS;
        }
    }
    return FBSI_NOT_YET;
}

fbsi_outcome fbsi_drop_input(const fbs_machine *plc, const fbsi_transfer *transfer)
{
    size_t dropped;
    return drop_counted(plc, transfer->port, &dropped);
}

fbsi_outcome fbsi_send_message(fbs_machine *plc, fbsi_transfer *transfer)
{
    fbsi_frame *frame = &transfer->frame;
    unsigned before = transfer->sent;
    if (!fbsi_send(plc, transfer->port, frame->bytes, frame->size, &transfer->sent)) {
        return FBSI_HOST_FAILED;
    }
    bool gone = transfer->sent == frame->size && !fbsi_is_sending(plc, transfer->port);
    if (gone || transfer->sent != before) {
        fbsi_begin_wait(plc, transfer);
    }
    if (gone) {
        frame->size = 0;
        transfer->sent = 0;
        return FBSI_SUCCESS;
    }
    return is_overdue(plc, transfer, (uint32_t)frame->size * transfer->character_ms) ? FBSI_NO_REPLY
                                                                                     : FBSI_NOT_YET;
}

static uint32_t quiet_left_ms(fbs_machine *plc, const fbsi_port *port)
{
    uint32_t passed = now_of(plc) - port->quiet_from_ms;
    return passed < port->quiet_ms ? port->quiet_ms - passed : 0;
}

static void keep_quiet(fbs_machine *plc, const fbsi_transfer *transfer, uint32_t ms)
{
    fbsi_port *port = fbsi_port_of(plc, transfer->port);
    if (ms > quiet_left_ms(plc, port)) {
        port->quiet_from_ms = now_of(plc);
        port->quiet_ms = (uint16_t)ms;
    }
}

void fbsi_rest_port(fbs_machine *plc, const fbsi_transfer *transfer, bool cut_short)
{
    /* The abandoned request's reply may yet come, and must not pass for the next one's. */
    if (cut_short && transfer->cleared && fbsi_port_of(plc, transfer->port)->is_live) {
        keep_quiet(plc, transfer, time_out_ms(plc, transfer));
    }
    keep_quiet(plc, transfer, delay_ms(plc, transfer));
    if (transfer->packet.protocol == FBS_PROTOCOL_MODBUS_RTU) {
        keep_quiet(plc, transfer, transfer->gap_ms);
    }
}

/* Holds a request back while an earlier frame is still going out or coming in. */
static fbsi_outcome await_quiet(fbs_machine *plc, fbsi_transfer *transfer, bool heard)
{
    if (heard || fbsi_is_sending(plc, transfer->port)) {
        keep_quiet(plc, transfer, transfer->gap_ms);
    }
    if (quiet_left_ms(plc, fbsi_port_of(plc, transfer->port)) == 0) {
        fbsi_begin_wait(plc, transfer);
        transfer->cleared = true;
        return FBSI_SUCCESS;
    }
    return is_overdue(plc, transfer, delay_ms(plc, transfer) + transfer->gap_ms) ? FBSI_BAD_REPLY
                                                                                 : FBSI_NOT_YET;
}

fbsi_outcome fbsi_send_request(fbs_machine *plc, fbsi_transfer *transfer)
{
    size_t dropped = 0;
    /* Once the host has the whole request, what arrives may be its reply. */
    if (transfer->sent < transfer->frame.size &&
        drop_counted(plc, transfer->port, &dropped) == FBSI_HOST_FAILED) {
        return FBSI_HOST_FAILED;
    }
    fbsi_outcome outcome =
        transfer->cleared ? FBSI_SUCCESS : await_quiet(plc, transfer, dropped > 0);
    return outcome == FBSI_SUCCESS ? fbsi_send_message(plc, transfer) : outcome;
}

fbsi_outcome fbsi_await_reply(fbs_machine *plc, fbsi_transfer *transfer)
{
    fbsi_arrival arrival;
    for (; transfer->heard < BYTE_LIMIT; transfer->heard++) {
        if (!fbsi_receive(plc, transfer->port, 1, &arrival)) {
            return FBSI_HOST_FAILED;
        }
        if (arrival.count == 0) {
            break;
        }
        transfer->heard_ms = now_of(plc);
        fbsi_port_of(plc, transfer->port)->is_live = true;
        if (arrival.damaged) {
            transfer->frame.size = 0;
            continue;
        }
        fbsi_outcome outcome =
            fbsi_take_reply(plc, &transfer->packet, &transfer->frame, arrival.bytes[0]);
        if (outcome != FBSI_NOT_YET) {
            return outcome;
        }
    }
    bool spoilt = transfer->packet.spoilt && transfer->frame.size < 3 &&
                  now_of(plc) - transfer->heard_ms >= transfer->gap_ms;
    /* The time that a reply takes on the wire does not count: a long one outlasts the time-out. */
    if (spoilt || transfer->heard == BYTE_LIMIT ||
        is_overdue(plc, transfer, (uint32_t)transfer->heard * transfer->character_ms)) {
        return transfer->heard > 0 ? FBSI_BAD_REPLY : FBSI_NO_REPLY;
    }
    return FBSI_NOT_YET;
}

void fbsi_forget_message(fbsi_transfer *transfer)
{
    transfer->frame.size = 0;
    transfer->sent = 0;
    transfer->damaged = false;
}

static fbsi_outcome take_message_byte(fbs_machine *plc, fbsi_transfer *transfer, size_t room,
                                      const fbsi_arrival *arrival)
{
    fbsi_frame *frame = &transfer->frame;
    uint8_t byte = arrival->bytes[0];
    bool starts = transfer->start_code != 0 && frame->size == 0 && !transfer->skipping;
    bool ends = transfer->end_code != 0 && byte == transfer->end_code && !starts;
    if (starts && byte != transfer->start_code) {
        return FBSI_NOT_YET;
    }
    fbsi_begin_wait(plc, transfer);
    if (transfer->skipping || frame->size >= room) {
        bool reported = transfer->skipping;
        transfer->skipping = !ends;
        return reported ? FBSI_NOT_YET : FBSI_BAD_LENGTH;
    }
    fbsi_add_byte(frame, byte);
    transfer->damaged = transfer->damaged || arrival->damaged;
    return ends ? FBSI_SUCCESS : FBSI_NOT_YET;
}

fbsi_outcome fbsi_await_message(fbs_machine *plc, fbsi_transfer *transfer, size_t room,
                                bool patient)
{
    fbsi_arrival arrival;
    unsigned count = 0;
    /* Byte by byte, so that the next message stays with the host. */
    for (; count < BYTE_LIMIT; count++) {
        if (!fbsi_receive(plc, transfer->port, 1, &arrival)) {
            return FBSI_HOST_FAILED;
        }
        if (arrival.count == 0) {
            break;
        }
        fbsi_outcome outcome = take_message_byte(plc, transfer, room, &arrival);
        if (outcome != FBSI_NOT_YET) {
            return outcome;
        }
    }
    if (transfer->end_code != 0 || (transfer->frame.size == 0 && !transfer->skipping)) {
        return !patient && fbsi_has_timed_out(plc, transfer) ? FBSI_NO_REPLY : FBSI_NOT_YET;
    }
    if (count > 0 ||
        now_of(plc) - transfer->since_ms < fbsi_high_byte(plc->r[FBSI_R_MESSAGE_GAP])) {
        return FBSI_NOT_YET;
    }
    transfer->skipping = false;
    return transfer->frame.size > 0 ? FBSI_SUCCESS : FBSI_NOT_YET;
}

bool fbsi_leads_link(const fbs_machine *plc, const fbsi_transfer *transfer)
{
    return transfer->port == 2 &&
           fbs_station(plc) == fbsi_keyed(plc->r[R_LINK_MASTER], FBSI_KEY_55, 1);
}

static void offer_block(fbs_machine *plc, fbsi_transfer *transfer, unsigned station,
                        fbs_location at)
{
    transfer->packet.own = at;
    transfer->block = (fbs_shared_block){
        .first = (uint16_t)at.number,
        .area = at.area,
        .count = (uint8_t)at.count,
        .station = (uint8_t)station,
        .outgoing = station == fbs_station(plc),
    };
    memcpy(transfer->block.words, fbsi_words_at(plc, at), at.count * sizeof(int16_t));
    fbsi_begin_wait(plc, transfer);
}

/* Asks the host, and returns an fbs_share_outcome. */
static unsigned pass_block(fbs_machine *plc, fbsi_transfer *transfer, bool *failed)
{
    enum {
        PATIENCE_MS = 50
    };
    fbs_shared_block *block = &transfer->block;
    if (FBSI_CALLBACK(plc, serial, share) == NULL) {
        return block->outgoing ? FBS_SHARE_DONE : FBS_SHARE_NO_REPLY;
    }
    block->outcome = FBS_SHARE_PENDING;
    *failed = plc->host->serial->share(plc->host->context, transfer->port, block) != FBS_OK;
    if (*failed) {
        return FBS_SHARE_BAD_DATA;
    }
    bool late = now_of(plc) - transfer->since_ms >
                fbsi_keyed(plc->r[R_LINK_TIME_OUT], FBSI_KEY_56, PATIENCE_MS);
    return block->outcome == FBS_SHARE_PENDING && late ? FBS_SHARE_NO_REPLY : block->outcome;
}

fbsi_outcome fbsi_share(fbs_machine *plc, fbsi_transfer *transfer, const int16_t *fields)
{
    fbs_shared_block *block = &transfer->block;
    if (!block->repeated) {
        fbs_location at;
        fbsi_outcome fault = fbsi_check_shared(plc, fields, &at);
        if (fault != FBSI_SUCCESS) {
            return fault;
        }
        offer_block(plc, transfer, fbsi_low_byte(fields[0]), at);
    }
    bool failed = false;
    unsigned outcome = pass_block(plc, transfer, &failed);
    block->repeated = outcome == FBS_SHARE_PENDING;
    if (block->repeated) {
        return FBSI_NOT_YET;
    }
    if (outcome != FBS_SHARE_DONE) {
        plc->r[R_FAILED_STATION] = block->station;
        plc->r[R_LINK_FAULTS] =
            fbsi_word(outcome << 8 | ((fbsi_low_byte(plc->r[R_LINK_FAULTS]) + 1) & 0xFFU));
    } else if (!block->outgoing) {
        fbs_location at = transfer->packet.own;
        memcpy(fbsi_words_at(plc, at), block->words, at.count * sizeof(int16_t));
    }
    return failed ? FBSI_HOST_FAILED : FBSI_SUCCESS;
}
