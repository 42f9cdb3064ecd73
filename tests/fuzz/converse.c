/*
 * A slave's side of a line. The input is a byte of settings, then pieces, each of which starts
 * with its kind. One slave gets each piece whole and another gets it byte by byte: they must agree.
 */
#include <stdlib.h>
#include <string.h>

#include "support.h"

enum {
    FRAME,    /* a request, which is given its frame */
    NOISE,    /* bytes as they are */
    SILENCE,  /* the end of a datagram, or a gap on the line */
    REGISTER, /* the number of a special register, from R3968, and its values */
    KIND_COUNT
};

/* The settings are a port in the low bits, and these. */
enum {
    PORT_BITS = 0x07,
    READ_ONLY = 0x08,
    REFUSES = 0x10,
    NO_FILES = 0x20,
    FOLLOWS_PORT = 0x40
};

enum {
    FIRST_SPECIAL_R = 3968,
    SPECIAL_R_COUNT = 200
};

typedef struct listener {
    bench machine;
    fbs_slave slave;
    buffer replies;
} listener;

static listener whole;
static listener bytewise;
static bench untouched;

static bool permit(void *context, const fbs_change *change)
{
    bool is_control = change->action == FBS_ACTION_RUN || change->action == FBS_ACTION_STOP;
    REQUIRE(is_control == (change->count == 0));
    return (*(const unsigned *)context & REFUSES) == 0;
}

/* Until there is no reply. NULL is silence. */
static void feed(listener *to, fbs_bytes *input)
{
    fbs_bytes reply;
    fbs_status status;
    do {
        status = fbs_slave_feed(&to->machine.plc, &to->slave, input, &reply);
        REQUIRE(status == FBS_OK || status == FBS_ERR_SYNTAX);
        REQUIRE(reply.size <= FBS_MAX_REPLY);
        if (reply.size > 0) {
            buffer_append(&to->replies, reply.data, reply.size);
        }
    } while (reply.size > 0);
    REQUIRE(status != FBS_OK || input == NULL || input->size == 0);
}

static void feed_both(const void *bytes, size_t size)
{
    uint8_t *copy = exact_copy(bytes, size);
    feed(&whole, &(fbs_bytes){copy, size});
    feed(&bytewise, &(fbs_bytes){copy, 0}); /* even an empty call notices a change of protocol */
    for (size_t i = 0; i < size; i++) {
        feed(&bytewise, &(fbs_bytes){copy + i, 1});
    }
    free(copy);
}

static void set_registers(fbs_bytes piece)
{
    for (unsigned n = take_byte(&piece); n < SPECIAL_R_COUNT && piece.size > 0; n++) {
        int16_t value = (int16_t)take_u16(&piece);
        whole.machine.plc.r[FIRST_SPECIAL_R + n] = value;
        bytewise.machine.plc.r[FIRST_SPECIAL_R + n] = value;
        untouched.plc.r[FIRST_SPECIAL_R + n] = value;
    }
}

static void play(fbs_protocol protocol, fbs_bytes piece)
{
    buffer frame = {0};
    switch (take_byte(&piece) % KIND_COUNT) {
    case FRAME:
        append_frame(&frame, protocol, piece);
        feed_both(frame.bytes, frame.size);
        buffer_free(&frame);
        break;
    case NOISE:
        feed_both(piece.data, piece.size);
        break;
    case SILENCE:
        feed(&whole, NULL);
        feed(&bytewise, NULL);
        break;
    default:
        set_registers(piece);
    }
}

static void prepare(listener *fresh, const fbs_slave_config *config, unsigned settings)
{
    bench_init(&fresh->machine, NULL);
    if ((settings & NO_FILES) != 0) {
        fresh->machine.plc.f = NULL;
    }
    REQUIRE(fbs_slave_init(&fresh->slave, config) == FBS_OK);
    buffer_clear(&fresh->replies);
}

void converse(fbs_protocol protocol, fbs_bytes input)
{
    unsigned settings = take_byte(&input);
    const fbs_slave_config config = {
        .protocol = (settings & FOLLOWS_PORT) != 0 ? FBS_PROTOCOL_OF_PORT : protocol,
        .port = (settings & PORT_BITS) % FBS_PORT_COUNT,
        .read_only = (settings & READ_ONLY) != 0,
        .permit = permit,
        .context = &settings};
    prepare(&whole, &config, settings);
    prepare(&bytewise, &config, settings);
    bench_init(&untouched, NULL);
    while (input.size > 0) {
        play(protocol, take_piece(&input));
    }

    const fbs_machine *plc = &whole.machine.plc;
    REQUIRE(whole.replies.size == bytewise.replies.size);
    REQUIRE(memcmp(buffer_string(&whole.replies), buffer_string(&bytewise.replies),
                   whole.replies.size) == 0);
    REQUIRE(same_memory(&whole.machine, &bytewise.machine));
    require_sound_memory(plc);
    REQUIRE(fbs_describe_port(plc, config.port, &(fbs_port_info){0}) == FBS_OK);
    if ((settings & (READ_ONLY | REFUSES)) != 0) {
        static const unsigned has_answered[FBS_PORT_COUNT] = {1970, 1971, 1972, 1950, 1951};
        untouched.plc.m[has_answered[config.port]] = plc->m[has_answered[config.port]];
        REQUIRE(same_memory(&whole.machine, &untouched) && fbs_run_status(plc) == FBS_OK);
    }
}
