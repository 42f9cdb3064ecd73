/*
 * FUN 150 and 151, with any table and any replies. The input is a byte for the mode, one for the
 * port and one for the place of WR; then pieces, each of which starts with its kind.
 */
#include <string.h>

#include "support.h"

enum {
    REPLY,    /* a reply, which is given its frame */
    NOISE,    /* bytes as they are */
    SCANS,    /* one byte a scan: the inputs, and above them the time that passes */
    TABLE,    /* the registers from SR on */
    SETTING,  /* the number of a register, from R3968 and then from D4000, and its value */
    TROUBLES, /* how the line behaves from now on */
    KIND_COUNT
};

enum {
    RTU,
    ASCII,
    FIRST_CLINK_MODE,
    MODE_COUNT = FIRST_CLINK_MODE + 4
};

enum {
    DAMAGES = 0x01,
    TRICKLES = 0x02,
    STAYS_BUSY = 0x04,
    FAILS_TO_SEND = 0x08,
    FAILS_TO_RECEIVE = 0x10
};

enum {
    TABLE_AT = 1000,
    TABLE_ROOM = 2000,
    SPECIAL_R_COUNT = 200
};

static bench machine;
static fbs_master_state master;
static buffer incoming;
static size_t delivered;
static unsigned troubles;

static bool has(unsigned trouble)
{
    return (troubles & trouble) != 0;
}

static fbs_status send_bytes(void *context, unsigned port, const uint8_t *bytes, size_t size,
                             size_t *taken)
{
    (void)context;
    REQUIRE(port >= 1 && port < FBS_PORT_COUNT);
    (void)crc16(bytes, size); /* so that ASan sees them read */
    *taken = has(TRICKLES) && size > 3 ? 3 : size;
    return has(FAILS_TO_SEND) ? FBS_ERR_HOST : FBS_OK;
}

static bool is_sending(void *context, unsigned port)
{
    (void)context;
    (void)port;
    return has(STAYS_BUSY);
}

static fbs_status receive_bytes(void *context, unsigned port, uint8_t *bytes, size_t capacity,
                                size_t *count, bool *damaged)
{
    (void)context;
    REQUIRE(port >= 1 && port < FBS_PORT_COUNT);
    size_t waiting = incoming.size - delivered;
    waiting = has(TRICKLES) && waiting > 3 ? 3 : waiting;
    *count = waiting < capacity ? waiting : capacity;
    *damaged = has(DAMAGES);
    memset(bytes, 0xA5, capacity);
    memcpy(bytes, buffer_string(&incoming) + delivered, *count);
    delivered += *count;
    return has(FAILS_TO_RECEIVE) ? FBS_ERR_HOST : FBS_OK;
}

static fbs_status share_block(void *context, unsigned port, fbs_shared_block *block)
{
    size_t count;
    REQUIRE(block->count >= 1 && block->count <= COUNT_OF(block->words));
    memset(block->words, 0x5A, sizeof block->words);
    return receive_bytes(context, port, &block->outcome, 1, &count, &(bool){false});
}

static void scan(unsigned mode, fbs_operand port, fbs_operand work, unsigned byte)
{
    static const unsigned steps_ms[] = {0, 1, 5, 10, 20, 50, 200, 3000};
    fbs_machine *plc = &machine.plc;
    bool en = (byte & 1U) != 0;
    bool pau = (byte & 2U) != 0;
    bool abt = (byte & 4U) != 0;
    REQUIRE(fbs_begin_scan(plc, fbs_now(plc) + steps_ms[(byte >> 4) % COUNT_OF(steps_ms)]) ==
            FBS_OK);
    fbs_result result =
        mode < FIRST_CLINK_MODE
            ? fbs_fun150_mbus(plc, &master, en, mode == ASCII, abt, port, fbs_r(TABLE_AT), work)
            : fbs_fun151_clink(plc, &master, en, pau, abt, port,
                               fbs_k((int32_t)(mode - FIRST_CLINK_MODE)), fbs_r(TABLE_AT), work);
    REQUIRE(result.status != FBS_ERR_HOST || has(FAILS_TO_SEND | FAILS_TO_RECEIVE));
}

static void apply(unsigned kind, fbs_protocol protocol, fbs_bytes piece)
{
    fbs_machine *plc = &machine.plc;
    if (kind == REPLY) {
        append_frame(&incoming, protocol, piece);
    } else if (kind == NOISE) {
        buffer_append(&incoming, piece.data, piece.size);
    } else if (kind == TABLE) {
        for (size_t n = 0; n < TABLE_ROOM && piece.size > 0; n++) {
            plc->r[TABLE_AT + n] = (int16_t)take_u16(&piece);
        }
    } else if (kind == SETTING) {
        unsigned n = take_byte(&piece);
        int16_t *at = n < SPECIAL_R_COUNT ? &plc->r[3968 + n] : &plc->d[4000 + n - SPECIAL_R_COUNT];
        *at = (int16_t)take_u16(&piece);
    } else {
        troubles = take_byte(&piece);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const fbs_serial_ops serial = {.send = send_bytes,
                                          .is_sending = is_sending,
                                          .receive = receive_bytes,
                                          .share = share_block};
    static const fbs_host host = {.serial = &serial};
    const fbs_operand works[] = {fbs_r(0),    fbs_r(TABLE_AT - 10), fbs_r(3828),
                                 fbs_r(8060), fbs_d(3980),          fbs_d(4088)};
    fbs_bytes input = {data, size};
    unsigned mode = take_byte(&input) % MODE_COUNT;
    fbs_operand port = fbs_k((int32_t)(1 + take_byte(&input) % 4));
    fbs_operand work = works[take_byte(&input) % COUNT_OF(works)];
    fbs_protocol protocol = mode == RTU     ? FBS_PROTOCOL_MODBUS_RTU
                            : mode == ASCII ? FBS_PROTOCOL_MODBUS_ASCII
                                            : FBS_PROTOCOL_FATEK;
    bench_init(&machine, &host);
    master = (fbs_master_state){0};
    buffer_clear(&incoming);
    delivered = 0;
    troubles = 0;
    while (input.size > 0) {
        fbs_bytes piece = take_piece(&input);
        unsigned kind = take_byte(&piece) % KIND_COUNT;
        if (kind != SCANS) {
            apply(kind, protocol, piece);
        }
        while (kind == SCANS && piece.size > 0) {
            scan(mode, port, work, take_byte(&piece));
        }
    }
    require_sound_memory(&machine.plc);
    return 0;
}
