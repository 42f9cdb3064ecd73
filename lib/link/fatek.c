/*
 * The commands of the FATEK protocol.
 *
 * A command's function reads its request from left to right, and runs three times: to check all of
 * it, to ask the host about its changes, and only then to act. The first error sticks, and makes
 * every later step do nothing.
 */
#include "link/slave.h"

#include "machine/resolve.h"

typedef enum error {
    NO_ERROR = '0',
    BAD_VALUE = '2',
    BAD_FORMAT = '4', /* also "cannot be carried out" */
    BAD_ADDRESS = 'A'
} error;

typedef enum pass {
    CHECK,
    ASK,
    ACT
} pass;

typedef enum kind {
    BIT = 1,
    REGISTER = 2
} kind;

enum {
    MAX_BITS = 256,
    MAX_WORDS = 64,
    MAX_MIXED_WRITE = 32,
    MAX_LOOP_BACK = 256
};

typedef struct exchange {
    fbs_machine *plc;
    const fbs_slave_config *config;
    fbs_bytes data; /* what has not been read yet */
    fbsi_frame *reply;
    pass pass;
    error error;
} exchange;

static bool is_fine(const exchange *x)
{
    return x->error == NO_ERROR;
}

static bool is_acting(const exchange *x)
{
    return is_fine(x) && x->pass == ACT;
}

static void require(exchange *x, bool condition, error otherwise)
{
    if (is_fine(x) && !condition) {
        x->error = otherwise;
    }
}

static void skip(exchange *x, size_t count)
{
    x->data.data += count;
    x->data.size -= count;
}

static uint32_t take_number(exchange *x, unsigned digits, unsigned base, error if_no_digit)
{
    uint32_t value = 0;
    require(x, x->data.size >= digits, BAD_FORMAT);
    if (is_fine(x)) {
        require(x, fbsi_read_digits(x->data.data, digits, base, &value), if_no_digit);
        skip(x, digits);
    }
    return value;
}

static unsigned take_count(exchange *x, unsigned limit)
{
    unsigned count = take_number(x, 2, 16, BAD_VALUE);
    if (count == 0) {
        count = MAX_BITS;
    }
    require(x, count <= limit, BAD_VALUE);
    return count;
}

/* The element as it is named; resolve() has yet to check it. */
static fbs_location take_name(exchange *x, unsigned kinds)
{
    fbs_location at = {0};
    size_t letters = fbsi_read_letters(x->data.data, x->data.size, &at);
    bool allowed = fbsi_is_bit(at.area) ? (kinds & BIT) != 0 && (at.opaque & FBSI_AS_DWORD) == 0
                                        : (kinds & REGISTER) != 0;
    require(x, letters > 0 && allowed, BAD_FORMAT);
    skip(x, letters);
    at.number = (int32_t)take_number(x, fbsi_name_digits(at.area), 10, BAD_FORMAT);
    return at;
}

static unsigned weight_of(fbs_location at)
{
    return (at.opaque & FBSI_AS_DWORD) != 0 ? 2 : 1;
}

static fbs_operand element_of(fbs_location at, unsigned n)
{
    return fbs_element((fbs_area)at.area, at.number + (int32_t)n);
}

static fbs_location resolve(exchange *x, fbs_location named, unsigned count)
{
    fbs_location at = {0};
    if (is_fine(x)) {
        fbs_width width = weight_of(named) == 2 ? FBS_DWORD : FBS_WORD;
        fbs_status status =
            fbs_resolve(x->plc, element_of(named, 0), width, FBS_ACCESS_HOST, count, &at);
        require(x, status == FBS_OK, BAD_ADDRESS);
    }
    return at;
}

/* A count and a first name. */
static fbs_location take_run(exchange *x, kind wanted)
{
    unsigned limit = wanted == BIT ? MAX_BITS : MAX_WORDS;
    unsigned count = take_count(x, limit);
    fbs_location named = take_name(x, wanted);
    require(x, count * weight_of(named) <= limit, BAD_VALUE);
    return resolve(x, named, count);
}

/* Whether the change is to be made now. */
static bool may(exchange *x, fbs_action action, fbs_location at)
{
    if (is_fine(x) && x->pass == ASK) {
        require(x, fbsi_permits(x->config, action, at), BAD_FORMAT);
    }
    return is_acting(x);
}

static unsigned digits_of(fbs_location at)
{
    return fbsi_is_bit(at.area) ? 1 : 4 * weight_of(at);
}

static void read_values(exchange *x, fbs_location at)
{
    for (unsigned n = 0; is_acting(x) && n < at.count; n++) {
        fbsi_add_hex(x->reply, (uint32_t)fbs_read(x->plc, at, n), digits_of(at));
    }
}

static void write_values(exchange *x, fbs_location at)
{
    bool writes = may(x, FBS_ACTION_WRITE, at);
    for (unsigned n = 0; n < at.count; n++) {
        uint32_t value = take_number(x, digits_of(at), fbsi_is_bit(at.area) ? 2 : 16, BAD_VALUE);
        if (writes) {
            fbsi_store(x->plc, at, n, value);
        }
    }
}

static void read_disabled(exchange *x)
{
    fbs_location at = take_run(x, BIT);
    for (unsigned n = 0; is_acting(x) && n < at.count; n++) {
        fbsi_add_hex(x->reply, fbs_is_disabled(x->plc, element_of(at, n)), 1);
    }
}

static void access_mix(exchange *x, bool writes)
{
    unsigned limit = writes ? MAX_MIXED_WRITE : MAX_WORDS;
    unsigned weight = 0;
    for (unsigned left = take_count(x, limit); left > 0 && is_fine(x); left--) {
        fbs_location named = take_name(x, BIT | REGISTER);
        weight += weight_of(named);
        require(x, weight <= limit, BAD_VALUE);
        fbs_location at = resolve(x, named, 1);
        if (writes) {
            write_values(x, at);
        } else {
            read_values(x, at);
        }
    }
}

static void control_bit(exchange *x)
{
    enum {
        DISABLE = 1,
        ENABLE,
        SET,
        RESET
    };
    unsigned code = take_number(x, 1, RESET + 1, BAD_VALUE);
    require(x, code >= DISABLE, BAD_VALUE);
    fbs_location at = resolve(x, take_name(x, BIT), 1);
    if (code >= SET) {
        if (may(x, FBS_ACTION_WRITE, at)) {
            fbsi_store(x->plc, at, 0, code == SET);
        }
    } else if (may(x, code == DISABLE ? FBS_ACTION_DISABLE : FBS_ACTION_ENABLE, at)) {
        (void)fbs_set_disabled(x->plc, element_of(at, 0), code == DISABLE); /* it is resolved */
    }
}

/* An emergency stop does not leave RUN mode, so "run" alone does not lift it. */
static bool is_in_run_mode(const fbs_machine *plc)
{
    return fbs_run_status(plc) == FBS_OK || fbs_run_status(plc) == FBS_ERR_EMERGENCY_STOP;
}

static void run_or_stop(exchange *x)
{
    bool run = take_number(x, 1, 2, BAD_VALUE) == 1;
    if (may(x, run ? FBS_ACTION_RUN : FBS_ACTION_STOP, (fbs_location){0}) &&
        run != is_in_run_mode(x->plc)) {
        if (run) {
            fbs_start(x->plc);
        } else {
            fbs_stop(x->plc);
        }
    }
}

static unsigned first_status(const fbs_machine *plc)
{
    enum {
        /* Ladder checksum, memory pack and watchdog have the same bits in R4139. */
        AS_IN_R4139 = 0x1C,
        CPU_HAS_ID = 0x40,
        RUNNING = 0x01,
        HAS_ID = 0x20,
        EMERGENCY_STOP = 0x40
    };
    unsigned cpu = (uint16_t)plc->r[FBSI_R_CPU_STATUS];
    bool halted = plc->m[FBSI_M_EMERGENCY_STOP] || fbs_run_status(plc) == FBS_ERR_EMERGENCY_STOP;
    return (cpu & AS_IN_R4139) | (is_in_run_mode(plc) ? RUNNING : 0U) |
           ((cpu & CPU_HAS_ID) != 0 ? HAS_ID : 0U) | (halted ? EMERGENCY_STOP : 0U);
}

static void describe_plc(const fbs_machine *plc, fbsi_frame *reply)
{
    enum {
        OS_VERSION = 0x40,
        LADDER_WORDS = 0x8000,
        LINK_RELAYS = 0
    };
    const uint16_t sizes[] = {
        LADDER_WORDS,      FBS_X_COUNT,
        FBS_Y_COUNT,       FBS_CHANNEL_COUNT,
        FBS_CHANNEL_COUNT, FBS_M_COUNT,
        FBS_S_COUNT,       LINK_RELAYS,
        FBS_R_COUNT,       plc->config.model == FBS_MODEL_FB ? FBSI_D_FB_END : FBS_D_COUNT,
        FBS_T_COUNT,       FBS_C_COUNT,
    };
    fbsi_add_hex(reply, (uint16_t)plc->r[FBSI_R_MAIN_UNIT], 4);
    fbsi_add_hex(reply, OS_VERSION, 2);
    for (size_t i = 0; i < FBSI_COUNT_OF(sizes); i++) {
        fbsi_add_hex(reply, sizes[i], 4);
    }
}

static void report_status(exchange *x, bool full)
{
    if (!is_acting(x)) {
        return;
    }
    unsigned end = x->reply->size + 2U * (full ? 64U : 3U);
    fbsi_add_hex(x->reply, first_status(x->plc), 2);
    if (full) {
        describe_plc(x->plc, x->reply);
    }
    while (x->reply->size < end) {
        fbsi_add_byte(x->reply, '0');
    }
}

static void carry_out(exchange *x, unsigned command)
{
    switch (command) {
    case FBSI_FATEK_STATUS:
    case FBSI_FATEK_FULL_STATUS:
        report_status(x, command == FBSI_FATEK_FULL_STATUS);
        break;
    case FBSI_FATEK_RUN_STOP:
        run_or_stop(x);
        break;
    case FBSI_FATEK_CONTROL_BIT:
        control_bit(x);
        break;
    case FBSI_FATEK_READ_DISABLED:
        read_disabled(x);
        break;
    case FBSI_FATEK_READ_BITS:
    case FBSI_FATEK_READ_REGISTERS:
        read_values(x, take_run(x, command == FBSI_FATEK_READ_BITS ? BIT : REGISTER));
        break;
    case FBSI_FATEK_WRITE_BITS:
    case FBSI_FATEK_WRITE_REGISTERS:
        write_values(x, take_run(x, command == FBSI_FATEK_WRITE_BITS ? BIT : REGISTER));
        break;
    case FBSI_FATEK_READ_MIX:
    case FBSI_FATEK_WRITE_MIX:
        access_mix(x, command == FBSI_FATEK_WRITE_MIX);
        break;
    default:
        x->error = BAD_FORMAT;
        break;
    }
    require(x, x->data.size == 0, BAD_FORMAT);
}

void fbsi_serve_fatek(fbs_machine *plc, const fbs_slave_config *config, unsigned station,
                      const fbsi_frame *request, fbsi_frame *reply)
{
    const uint8_t *code = request->bytes + FBSI_FATEK_COMMAND;
    fbs_bytes data = {request->bytes + FBSI_FATEK_DATA, request->size - (size_t)FBSI_FATEK_DATA};
    uint32_t command;
    bool is_number = fbsi_read_digits(code, 2, 16, &command);
    if (is_number && command == FBSI_FATEK_LOOP_BACK && data.size <= MAX_LOOP_BACK) {
        *reply = *request; /* opening it has only shortened it */
        reply->size = (uint16_t)(reply->size + FBSI_FATEK_TAIL);
        return;
    }
    fbsi_begin_fatek(reply, station, command);
    if (!is_number) {
        reply->bytes[FBSI_FATEK_COMMAND] = code[0];
        reply->bytes[FBSI_FATEK_COMMAND + 1] = code[1];
    }
    fbsi_add_byte(reply, NO_ERROR);
    exchange x = {plc, config, data, reply, CHECK, is_number ? NO_ERROR : BAD_FORMAT};
    for (unsigned step = CHECK; step <= ACT && is_fine(&x); step++) {
        x.pass = (pass)step;
        x.data = data;
        carry_out(&x, command);
    }
    reply->bytes[FBSI_FATEK_DATA] = (uint8_t)x.error;
    fbsi_seal(reply, FBS_PROTOCOL_FATEK);
}
