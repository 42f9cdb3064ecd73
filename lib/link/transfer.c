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

void fbsi_update_transfer(fbs_machine *plc, fbsi_transfer *transfer)
{
    unsigned slow_ports = fbsi_keyed(plc->d[D_TIME_OUT_UNITS], FBSI_KEY_56, 0);
    unsigned unit_ms = (slow_ports >> transfer->port & 1U) != 0 ? 100 : 10;
    int16_t timing = plc->r[fbsi_port_maps[transfer->port].timing];
    unsigned units = fbsi_low_byte(timing);
    transfer->time_out_ms = (uint16_t)((units != 0 ? units : FACTORY_TIME_OUT) * unit_ms);
    transfer->delay_ms = (uint16_t)(10 * fbsi_high_byte(timing));
    transfer->now_ms = fbsi_run_state_of(plc)->now_ms;
}

fbsi_outcome fbsi_begin_transfer(fbs_machine *plc, fbsi_transfer *transfer, fbs_protocol protocol,
                                 bool fast)
{
    enum {
        LONGEST_CHARACTER = 12 /* bits */
    };
    unsigned port = transfer->port;
    fbs_line line = fast ? fbsi_fast_line(plc) : fbsi_port_line(plc, port, protocol);
    memset(transfer, 0, sizeof *transfer);
    transfer->port = (uint8_t)port;
    transfer->packet.protocol = (uint8_t)protocol;
    transfer->character_ms = (uint8_t)(LONGEST_CHARACTER * 1000 / line.baud + 1);
    transfer->gap_ms = (uint8_t)fbsi_rtu_gap_ms(plc, line.baud);
    fbsi_update_transfer(plc, transfer);
    fbsi_begin_wait(transfer);
    return fbsi_set_line(plc, port, &line) ? FBSI_SUCCESS : FBSI_HOST_FAILED;
}

int fbsi_drop_input(const fbs_machine *plc, const fbsi_transfer *transfer)
{
    fbsi_arrival arrival;
    int count = 0;
    for (; count < BYTE_LIMIT; count++) {
        fbsi_outcome outcome = fbsi_receive(plc, transfer->port, &arrival);
        if (outcome != FBSI_SUCCESS) {
            return outcome == FBSI_HOST_FAILED ? -1 : count;
        }
    }
    return count;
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
        fbsi_begin_wait(transfer);
    }
    if (gone) {
        frame->size = 0;
        transfer->sent = 0;
        return FBSI_SUCCESS;
    }
    return fbsi_is_overdue(transfer, (uint32_t)frame->size * transfer->character_ms) ? FBSI_NO_REPLY
                                                                                     : FBSI_NOT_YET;
}

/* Keeps requests off the port for `ms` at least. Returns whether any time of quiet is left. */
static bool keep_quiet(fbs_machine *plc, const fbsi_transfer *transfer, uint32_t ms)
{
    fbsi_port *port = fbsi_port_of(plc, transfer->port);
    uint32_t passed = transfer->now_ms - port->quiet_from_ms;
    if (passed < port->quiet_ms && port->quiet_ms - passed > ms) {
        ms = port->quiet_ms - passed;
    }
    port->quiet_from_ms = transfer->now_ms;
    port->quiet_ms = (uint16_t)ms;
    return ms != 0;
}

void fbsi_rest_port(fbs_machine *plc, const fbsi_transfer *transfer, bool cut_short)
{
    uint32_t ms = transfer->delay_ms;
    if (transfer->packet.protocol == FBS_PROTOCOL_MODBUS_RTU && ms < transfer->gap_ms) {
        ms = transfer->gap_ms;
    }
    /* The abandoned request's reply may yet come, and must not pass for the next one's. */
    if (fbsi_port_of(plc, transfer->port)->is_live && cut_short && transfer->cleared &&
        ms < transfer->time_out_ms) {
        ms = transfer->time_out_ms;
    }
    (void)keep_quiet(plc, transfer, ms);
}

fbsi_outcome fbsi_send_request(fbs_machine *plc, fbsi_transfer *transfer)
{
    /* Once the host has the whole request, what arrives may be its reply. */
    int dropped = transfer->sent < transfer->frame.size ? fbsi_drop_input(plc, transfer) : 0;
    if (dropped < 0) {
        return FBSI_HOST_FAILED;
    }
    if (!transfer->cleared) {
        /* The request waits while an earlier frame is still going out or coming in. */
        bool busy = dropped > 0 || fbsi_is_sending(plc, transfer->port);
        if (keep_quiet(plc, transfer, busy ? transfer->gap_ms : 0)) {
            uint32_t allowed_ms = (uint32_t)transfer->delay_ms + transfer->gap_ms;
            return fbsi_is_overdue(transfer, allowed_ms) ? FBSI_BAD_REPLY : FBSI_NOT_YET;
        }
        fbsi_begin_wait(transfer);
        transfer->cleared = true;
    }
    return fbsi_send_message(plc, transfer);
}

fbsi_outcome fbsi_await_reply(fbs_machine *plc, fbsi_transfer *transfer)
{
    fbsi_arrival arrival;
    for (; transfer->heard < BYTE_LIMIT; transfer->heard++) {
        fbsi_outcome outcome = fbsi_receive(plc, transfer->port, &arrival);
        if (outcome == FBSI_HOST_FAILED) {
            return outcome;
        }
        if (outcome == FBSI_NOT_YET) {
            break;
        }
        transfer->heard_ms = transfer->now_ms;
        fbsi_port_of(plc, transfer->port)->is_live = true;
        if (arrival.damaged) {
            transfer->frame.size = 0;
            continue;
        }
        outcome = fbsi_take_reply(plc, &transfer->packet, &transfer->frame, arrival.byte);
        if (outcome != FBSI_NOT_YET) {
            return outcome;
        }
    }
    bool spoilt = transfer->packet.spoilt && transfer->frame.size < 3 &&
                  transfer->now_ms - transfer->heard_ms >= transfer->gap_ms;
    /* The time that a reply takes on the wire does not count: a long one outlasts the time-out. */
    if (spoilt || transfer->heard == BYTE_LIMIT ||
        fbsi_is_overdue(transfer, (uint32_t)transfer->heard * transfer->character_ms)) {
        return transfer->heard > 0 ? FBSI_BAD_REPLY : FBSI_NO_REPLY;
    }
    return FBSI_NOT_YET;
}

static fbsi_outcome take_message_byte(fbsi_transfer *transfer, size_t room,
                                      const fbsi_arrival *arrival)
{
    fbsi_frame *frame = &transfer->frame;
    uint8_t byte = arrival->byte;
    bool starts = transfer->start_code != 0 && frame->size == 0 && !transfer->skipping;
    bool ends = transfer->end_code != 0 && byte == transfer->end_code && !starts;
    if (starts && byte != transfer->start_code) {
        return FBSI_NOT_YET;
    }
    fbsi_begin_wait(transfer);
    if (transfer->skipping || frame->size >= room) {
        bool reported = transfer->skipping;
        transfer->skipping = !ends;
        return reported ? FBSI_NOT_YET : FBSI_BAD_LENGTH;
    }
    fbsi_add_byte(frame, byte);
    transfer->damaged |= arrival->damaged;
    return ends ? FBSI_SUCCESS : FBSI_NOT_YET;
}

fbsi_outcome fbsi_await_message(fbs_machine *plc, fbsi_transfer *transfer, size_t room,
                                bool patient)
{
    fbsi_arrival arrival;
    unsigned count = 0;
    for (; count < BYTE_LIMIT; count++) {
        fbsi_outcome outcome = fbsi_receive(plc, transfer->port, &arrival);
        if (outcome == FBSI_HOST_FAILED) {
            return outcome;
        }
        if (outcome == FBSI_NOT_YET) {
            break;
        }
        outcome = take_message_byte(transfer, room, &arrival);
        if (outcome != FBSI_NOT_YET) {
            return outcome;
        }
    }
    if (transfer->end_code != 0 || (transfer->frame.size == 0 && !transfer->skipping)) {
        return !patient && fbsi_is_overdue(transfer, 0) ? FBSI_NO_REPLY : FBSI_NOT_YET;
    }
    if (count > 0 ||
        transfer->now_ms - transfer->since_ms < fbsi_high_byte(plc->r[FBSI_R_MESSAGE_GAP])) {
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

static void offer_block(fbs_machine *plc, fbsi_transfer *transfer, unsigned station)
{
    const fbs_location *at = &transfer->packet.own;
    fbs_shared_block *block = &transfer->block;
    memset(block, 0, sizeof *block);
    block->first = (uint16_t)at->number;
    block->area = at->area;
    block->count = (uint8_t)at->count;
    block->station = (uint8_t)station;
    block->outgoing = station == fbs_station(plc);
    memcpy(block->words, fbsi_words_at(plc, *at), at->count * sizeof(int16_t));
    fbsi_begin_wait(transfer);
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
    bool late = transfer->now_ms - transfer->since_ms >
                fbsi_keyed(plc->r[R_LINK_TIME_OUT], FBSI_KEY_56, PATIENCE_MS);
    return block->outcome == FBS_SHARE_PENDING && late ? FBS_SHARE_NO_REPLY : block->outcome;
}

fbsi_outcome fbsi_share(fbs_machine *plc, fbsi_transfer *transfer, const int16_t *fields)
{
    fbs_shared_block *block = &transfer->block;
    if (!block->repeated) {
        fbsi_outcome fault = fbsi_check_shared(plc, fields, &transfer->packet.own);
        if (fault != FBSI_SUCCESS) {
            return fault;
        }
        offer_block(plc, transfer, fbsi_low_byte(fields[0]));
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
        const fbs_location *at = &transfer->packet.own;
        memcpy(fbsi_words_at(plc, *at), block->words, at->count * sizeof(int16_t));
    }
    return failed ? FBSI_HOST_FAILED : FBSI_SUCCESS;
}
