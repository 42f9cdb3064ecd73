/* FUN 150 and 151: tables, working registers and relays. lib/link has the frames and the timing. */
#include "fun/master.h"

#include "link/transfer.h"

/* FUN 151's modes, and FUN 150. */
typedef enum mode {
    FATEK_LINK,
    SENDER,
    LISTENER,
    FAST_LINK,
    MODBUS
} mode;

typedef enum phase {
    IDLE,
    QUEUED, /* for the port */
    SPENT,  /* the fast link has run its one cycle, and wants ABT */
    /* From here on the instruction holds the port. */
    BETWEEN, /* two packets of continuous mode, or two messages */
    FLUSHING,
    SENDING,
    RECEIVING,
    ANSWERING, /* a listener waits for the program's reply */
    ENDING,
    SHARING
} phase;

enum {
    INPUT_PAU = 1,
    INPUT_ASCII = 1,
    INPUT_ABT = 2,
    M_ONE_CYCLE = 1967,
    D_PORT_MODES = 4044,
    D_PORT_RESULTS = 4045
};

/* The working registers, and the bits of WR_STATUS. */
enum {
    WR_RESULT = 0,
    WR_SLAVE = 1,
    WR_STATUS = 4,
    WR_LENGTH = 8,
    WR_MESSAGE = 9,
    WAITING = 1 << 0,
    HAS_RUN = 1 << 4,
    ACT = 1 << 12,
    ERR = 1 << 13,
    DN = 1 << 14
};

/* The table of modes 1 and 2, and the bits of its first register. */
enum {
    SR_OPTIONS,
    SR_CODES,
    SR_LENGTH,
    SR_MESSAGE,
    BOTH_WAYS = 0x01,
    KEEP_DAMAGED = 0x80
};

typedef struct master {
    fbsi_memory memory;
    uint8_t phase;
    uint8_t mode;
    uint8_t next;   /* packet */
    uint8_t result; /* of the transaction under way, so far */
    bool ripe;      /* it may end at the next execution */
    bool last;      /* it is the table's last */
    bool holds;     /* its "finished" relay is to stay on */
    bool pulsing;   /* the "finished" relay is on for this scan alone */
    bool has_packets;
    bool listens;
    bool has_shown;  /* WR+4 is no longer what a power cut left there */
    uint16_t status; /* HAS_RUN, ERR and DN */
    fbsi_transfer transfer;
} master;

_Static_assert(sizeof(master) <= sizeof(fbs_master_state), "room for a master");

/* One execution. */
typedef struct job {
    fbsi_run *run;
    fbs_machine *plc;
    master *self;
    const int16_t *table;
    int16_t *work;
    uint32_t table_room;
    uint32_t work_room;
    fbs_protocol protocol;
    bool paused;
} job;

static void clear_finished(const job *j)
{
    fbsi_show_finished(j->plc, j->self->transfer.port, false, false);
}

/* Whether D4044 has this high byte, and the port's bit set. */
static bool port_has_mode(const job *j, unsigned key)
{
    return (fbsi_keyed(j->plc->d[D_PORT_MODES], key, 0) >> j->self->transfer.port & 1U) != 0;
}

static void put_work(const job *j, unsigned n, unsigned value)
{
    if (n < j->work_room) {
        j->work[n] = fbsi_word(value);
    }
}

/* Goes on to `next` after a step that succeeded, and to the end after one that failed. */
static void proceed(const job *j, fbsi_outcome outcome, phase next)
{
    if (outcome == FBSI_HOST_FAILED) {
        j->run->status = FBS_ERR_HOST;
        outcome = FBSI_BAD_REPLY;
    }
    if (outcome == FBSI_SUCCESS) {
        j->self->phase = (uint8_t)next;
    } else if (outcome != FBSI_NOT_YET) {
        j->self->result = (uint8_t)outcome;
        j->self->phase = ENDING;
    }
}

static void release(const job *j)
{
    fbsi_release_port(j->plc, j->self->transfer.port);
    j->self->phase = IDLE;
}

/* How many packets the table has; 0, with the transaction failed, if it is not valid. */
static unsigned count_packets(const job *j)
{
    enum {
        MODBUS_TABLE = 0xA550,
        MODBUS_OVERHEAD = 3 /* two registers before the packets, and one after */
    };
    bool modbus = j->self->mode == MODBUS;
    unsigned count = fbsi_low_byte(j->table[0]);
    if (modbus) {
        bool marked = (uint16_t)j->table[0] == MODBUS_TABLE && j->table_room > 1;
        count = marked ? fbsi_keyed(j->table[1], FBSI_PACKET_SIZE, 0) : 0;
    }
    if (count == 0 || count * FBSI_PACKET_SIZE + (modbus ? MODBUS_OVERHEAD : 1) > j->table_room) {
        proceed(j, count == 0 && !modbus ? FBSI_BAD_LENGTH : FBSI_BAD_TABLE, ENDING);
        count = 0;
    }
    if (j->self->next >= count) {
        j->self->next = 0;
    }
    return count;
}

static const int16_t *next_packet(const job *j)
{
    return j->table + (j->self->mode == MODBUS ? 2 : 1) + (size_t)j->self->next * FBSI_PACKET_SIZE;
}

static void load_packet(const job *j)
{
    master *self = j->self;
    fbsi_transfer *transfer = &self->transfer;
    unsigned count = count_packets(j);
    if (count > 0) {
        self->last = self->next + 1U == count;
        self->holds = count == 1;
        proceed(j, fbsi_build_request(j->plc, next_packet(j), &transfer->packet, &transfer->frame),
                SENDING);
    }
}

static fbsi_outcome load_message(const job *j)
{
    fbsi_frame *frame = &j->self->transfer.frame;
    unsigned length = (uint16_t)j->table[SR_LENGTH];
    if (length == 0 || length > FBSI_MAX_MESSAGE) {
        return FBSI_BAD_LENGTH;
    }
    if (SR_MESSAGE + length > j->table_room) {
        return FBSI_BAD_TABLE;
    }
    frame->size = (uint16_t)length;
    for (unsigned n = 0; n < length; n++) {
        frame->bytes[n] = (uint8_t)fbsi_low_byte(j->table[SR_MESSAGE + n]);
    }
    return FBSI_SUCCESS;
}

static fbsi_outcome load_free_protocol(const job *j)
{
    master *self = j->self;
    if (j->table_room <= SR_LENGTH) {
        return FBSI_BAD_TABLE;
    }
    self->transfer.start_code = (uint8_t)fbsi_high_byte(j->table[SR_CODES]);
    self->transfer.end_code = (uint8_t)fbsi_low_byte(j->table[SR_CODES]);
    self->last = true;
    self->holds = true;
    return self->mode == SENDER ? load_message(j) : FBSI_SUCCESS;
}

/* Leaves the number of a faulty packet in `next`. */
static void load_fast_link(const job *j)
{
    master *self = j->self;
    fbs_location at;
    proceed(j, fbsi_leads_link(j->plc, &self->transfer) ? FBSI_SUCCESS : FBSI_BAD_PORT, SHARING);
    for (unsigned count = self->phase == SHARING ? count_packets(j) : 0; self->next < count;
         self->next++) {
        proceed(j, fbsi_check_shared(j->plc, next_packet(j), &at), SHARING);
        if (self->phase != SHARING) {
            return;
        }
    }
    self->next = 0;
}

static void load(const job *j)
{
    if (j->work_room < FBSI_WORK_SIZE) {
        proceed(j, FBSI_BAD_TABLE, ENDING);
    } else if (j->self->has_packets) {
        load_packet(j);
    } else if (j->self->mode == FAST_LINK) {
        load_fast_link(j);
    } else {
        proceed(j, load_free_protocol(j), FLUSHING);
    }
}

static void begin(const job *j)
{
    master *self = j->self;
    fbsi_transfer *transfer = &self->transfer;
    if (fbsi_port_of(j->plc, transfer->port)->stays_finished) {
        clear_finished(j);
    }
    self->last = false;
    fbsi_outcome opened =
        fbsi_begin_transfer(j->plc, transfer, j->protocol, self->mode == FAST_LINK);
    load(j);
    proceed(j, opened, (phase)self->phase);
    /* What fails here ends at the next execution, even a listener. */
    self->ripe = self->phase == ENDING || port_has_mode(j, 0);
    self->listens = self->mode == LISTENER && self->phase != ENDING;
    put_work(j, WR_RESULT, self->next);
    put_work(j, WR_SLAVE, (unsigned)transfer->packet.station << 8 | transfer->packet.function);
}

static void show_finished(const job *j)
{
    fbsi_show_finished(j->plc, j->self->transfer.port, true, j->self->holds);
    j->self->pulsing = !j->self->holds;
}

static void finish(const job *j)
{
    master *self = j->self;
    unsigned result = (unsigned)self->result << 8 | self->next;
    bool continuous = self->has_packets && port_has_mode(j, FBSI_KEY_56);
    put_work(j, WR_RESULT, result);
    self->status = (uint16_t)(HAS_RUN | fbsi_when(self->result != FBSI_SUCCESS, ERR) |
                              fbsi_when(self->mode != FAST_LINK, DN));
    if (continuous) {
        int16_t *pair = &j->plc->d[D_PORT_RESULTS + 2 * (self->transfer.port - 1)];
        pair[0] = fbsi_word(result);
        pair[1] = fbsi_word((unsigned)self->transfer.packet.station << 8 |
                            self->transfer.packet.function);
    }
    if (self->last) {
        show_finished(j);
    }
    bool more = self->has_packets && !self->last && self->result != FBSI_BAD_TABLE;
    self->next = more ? (uint8_t)(self->next + 1) : 0;
    if (self->has_packets) {
        fbsi_rest_port(j->plc, &self->transfer, false);
    }
    if (self->listens || (continuous && !j->paused)) {
        self->phase = BETWEEN;
    } else {
        release(j);
    }
}

static void receive_message(const job *j)
{
    master *self = j->self;
    fbsi_transfer *transfer = &self->transfer;
    uint32_t room = j->work_room > WR_MESSAGE ? j->work_room - WR_MESSAGE : 0;
    fbsi_outcome outcome = fbsi_await_message(
        j->plc, transfer, room < FBSI_MAX_MESSAGE ? room : FBSI_MAX_MESSAGE, self->listens);
    if (transfer->frame.size > 0) {
        clear_finished(j);
    }
    if (outcome == FBSI_SUCCESS && transfer->damaged) {
        self->result = FBSI_BAD_REPLY;
        outcome = (j->table[SR_OPTIONS] & KEEP_DAMAGED) != 0 ? FBSI_SUCCESS : FBSI_BAD_REPLY;
    }
    if (outcome == FBSI_SUCCESS) {
        for (unsigned n = 0; n < transfer->frame.size; n++) {
            put_work(j, WR_MESSAGE + n, transfer->frame.bytes[n]);
        }
        put_work(j, WR_LENGTH, transfer->frame.size);
        fbsi_begin_wait(transfer);
    }
    proceed(j, outcome,
            self->listens && (j->table[SR_OPTIONS] & BOTH_WAYS) != 0 ? ANSWERING : ENDING);
}

static void await_answer(const job *j)
{
    if (j->table_room > SR_LENGTH && j->table[SR_LENGTH] != 0) {
        fbsi_begin_wait(&j->self->transfer);
        proceed(j, load_message(j), SENDING);
    } else if (fbsi_is_overdue(&j->self->transfer, 0)) {
        proceed(j, FBSI_NO_REPLY, ENDING);
    }
}

/* Passes packets on, up to the table's end or one that is pending. */
static void share(const job *j)
{
    master *self = j->self;
    unsigned count = count_packets(j);
    while (self->phase == SHARING && j->run->status == FBS_OK) {
        fbsi_outcome outcome = fbsi_share(j->plc, &self->transfer, next_packet(j));
        if (outcome == FBSI_HOST_FAILED) {
            j->run->status = FBS_ERR_HOST;
        } else if (outcome != FBSI_SUCCESS) {
            proceed(j, outcome, SHARING);
            return;
        }
        if (++self->next == count) {
            self->next = 0;
            if (j->plc->m[M_ONE_CYCLE]) {
                self->holds = true;
                show_finished(j);
                release(j);
                self->phase = SPENT;
            }
            return;
        }
    }
}

static void transmit(const job *j)
{
    master *self = j->self;
    fbsi_transfer *transfer = &self->transfer;
    if (self->phase == FLUSHING) {
        /* A line too busy to be emptied is used as it is. */
        bool failed = fbsi_drop_input(j->plc, transfer) < 0;
        proceed(j, failed ? FBSI_HOST_FAILED : FBSI_SUCCESS, self->listens ? RECEIVING : SENDING);
    }
    if (self->phase == SENDING && self->has_packets) {
        proceed(j, fbsi_send_request(j->plc, transfer),
                transfer->packet.station != 0 ? RECEIVING : ENDING);
    } else if (self->phase == SENDING) {
        bool replied = self->mode == SENDER && (j->table[SR_OPTIONS] & BOTH_WAYS) != 0;
        proceed(j, fbsi_send_message(j->plc, transfer), replied ? RECEIVING : ENDING);
    }
}

/* Starts a transaction, or takes up listening again. */
static void start(const job *j)
{
    master *self = j->self;
    self->result = FBSI_SUCCESS;
    self->status = HAS_RUN;
    if (self->phase == BETWEEN && self->listens) {
        fbsi_forget_message(&self->transfer);
        self->phase = RECEIVING;
    } else {
        begin(j);
        transmit(j);
    }
    if (self->mode == FAST_LINK && self->phase == ENDING) {
        finish(j); /* a faulty link never shows as active */
    }
}

static void advance(const job *j)
{
    master *self = j->self;
    if (self->phase == ANSWERING) {
        await_answer(j);
    } else if (self->phase == SHARING) {
        share(j);
    }
    transmit(j);
    /* A transaction takes three scans at least, unless D4044 allows two. */
    if (!self->ripe) {
        self->ripe = true;
        return;
    }
    if (self->phase == RECEIVING && self->has_packets) {
        proceed(j, fbsi_await_reply(j->plc, &self->transfer), ENDING);
    } else if (self->phase == RECEIVING) {
        receive_message(j);
    }
    if (self->phase == ENDING) {
        finish(j);
    }
}

static void abandon(const job *j)
{
    master *self = j->self;
    if (self->phase >= BETWEEN) {
        self->status = HAS_RUN;
        if (self->has_packets) {
            bool due = self->phase == SENDING || self->phase == RECEIVING;
            fbsi_rest_port(j->plc, &self->transfer, due);
        }
        release(j);
    }
    self->phase = IDLE;
    self->next = 0;
}

static void control(const job *j)
{
    master *self = j->self;
    bool active = self->phase >= BETWEEN;
    bool endless = self->mode == LISTENER || self->mode == FAST_LINK;
    if (fbsi_input(j->run, INPUT_ABT) || (j->paused && active && endless)) {
        abandon(j);
    } else if (self->phase == BETWEEN && j->paused) {
        release(j);
    } else if (self->phase == BETWEEN) {
        start(j);
    } else if (active) {
        advance(j);
    } else if (self->phase == QUEUED || (self->phase == IDLE && j->run->rose && !j->paused)) {
        unsigned port = (unsigned)j->run->value[0];
        mode wanted = j->protocol == FBS_PROTOCOL_FATEK ? (mode)j->run->value[1] : MODBUS;
        self->phase = QUEUED;
        if (!j->paused && fbsi_take_port(j->plc, port, FBSI_MASTER)) {
            self->transfer.port = (uint8_t)port;
            self->mode = (uint8_t)wanted;
            self->has_packets = wanted == FATEK_LINK || wanted == MODBUS;
            start(j);
        }
    }
}

static fbsi_flags show_status(const job *j)
{
    master *self = j->self;
    bool active = self->phase >= BETWEEN;
    put_work(j, WR_STATUS,
             self->status | fbsi_when(self->phase == QUEUED, WAITING) | fbsi_when(active, ACT));
    self->has_shown = true;
    return fbsi_when(active, FBSI_ACTIVE) | fbsi_when((self->status & ERR) != 0, FBSI_ERROR) |
           fbsi_when((self->status & DN) != 0, FBSI_DONE);
}

fbsi_flags fbsi_drive_port(fbsi_run *run)
{
    unsigned wr = run->row->operand_count - 1U;
    master *self = run->state;
    job j = {
        .run = run,
        .plc = run->plc,
        .self = self,
        .table = fbsi_words(run, wr - 1),
        .work = fbsi_words(run, wr),
        .table_room = fbsi_room(run, wr - 1),
        .work_room = fbsi_room(run, wr),
        .protocol = FBS_PROTOCOL_FATEK,
        .paused = fbsi_input(run, INPUT_PAU),
    };
    if (run->row->code == 150) {
        j.protocol =
            fbsi_input(run, INPUT_ASCII) ? FBS_PROTOCOL_MODBUS_ASCII : FBS_PROTOCOL_MODBUS_RTU;
        j.paused = false;
    }
    if (self->pulsing) {
        self->pulsing = false;
        clear_finished(&j);
    }
    if (self->has_shown && j.work_room > WR_STATUS) {
        /* A program may clear these. */
        self->status = (uint16_t)(j.work[WR_STATUS] & (HAS_RUN | ERR | DN));
    }
    fbsi_update_transfer(j.plc, &self->transfer);
    control(&j);
    return show_status(&j);
}
