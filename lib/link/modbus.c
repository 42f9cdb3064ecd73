/* The Modbus functions of a slave, and the FBs address map. */
#include "link/slave.h"

#include <string.h>

#include "machine/resolve.h"

typedef enum exception {
    NO_EXCEPTION,
    ILLEGAL_FUNCTION,
    ILLEGAL_ADDRESS,
    ILLEGAL_VALUE,
    DEVICE_FAILURE
} exception;

/* In the order of their windows' registers. */
typedef enum table {
    COILS,
    DISCRETE_INPUTS,
    INPUT_REGISTERS,
    HOLDING_REGISTERS
} table;

enum {
    R_USE_WINDOWS = 3968,
    USE_WINDOWS = 0xA55A,
    R_WINDOWS = 3969,
    ADDRESS_COUNT = 0x10000,
    HEADER_SIZE = 5 /* the function, the address, and the quantity or the single value */
};

typedef struct function {
    uint8_t code;
    uint8_t table;
    uint16_t limit; /* of its quantity; 1 for a function that has none */
} function;

static const function functions[] = {
    {FBSI_MODBUS_READ_COILS, COILS, 2000},
    {FBSI_MODBUS_READ_DISCRETES, DISCRETE_INPUTS, 2000},
    {FBSI_MODBUS_READ_HOLDINGS, HOLDING_REGISTERS, 125},
    {FBSI_MODBUS_READ_INPUTS, INPUT_REGISTERS, 125},
    {FBSI_MODBUS_WRITE_COIL, COILS, 1},
    {FBSI_MODBUS_WRITE_HOLDING, HOLDING_REGISTERS, 1},
    {FBSI_MODBUS_WRITE_COILS, COILS, 1968},
    {FBSI_MODBUS_WRITE_HOLDINGS, HOLDING_REGISTERS, 123},
};

/* `count` wire addresses from `address` on, which stand for the elements from `number` on. */
typedef struct segment {
    uint16_t address;
    uint16_t count;
    uint16_t number;
    uint8_t area;
} segment;

static const segment fixed_map[] = {
    {0, FBS_Y_COUNT, 0, FBS_AREA_Y},
    {1000, FBS_X_COUNT, 0, FBS_AREA_X},
    {2000, FBS_M_COUNT, 0, FBS_AREA_M},
    {6000, FBS_S_COUNT, 0, FBS_AREA_S},
    {9000, FBS_T_COUNT, 0, FBS_AREA_T},
    {9500, FBS_C_COUNT, 0, FBS_AREA_C},
    {0, FBSI_R_SPECIAL_END, 0, FBS_AREA_R},
    {5000, 999, FBSI_R_ROR, FBS_AREA_R},
    {6000, 2999, 0, FBS_AREA_D},
    {9000, FBS_T_COUNT, 0, FBS_AREA_RT},
    {9500, FBS_C16_COUNT, 0, FBS_AREA_RC},
    {9700, 2 * FBS_C32_COUNT, FBS_C16_COUNT, FBS_AREA_RC},
};

/* The part of a request that lies in one segment. */
typedef struct span {
    fbs_location at;
    unsigned count; /* wire addresses */
    unsigned half;  /* 1 if it starts at the high word of a 32-bit counter */
} span;

typedef struct request {
    const function *function;
    unsigned address;
    unsigned quantity;
    const uint8_t *values; /* NULL for a read */
    span spans[2];         /* only the counters' two segments adjoin */
} request;

static bool holds_bits(const request *asked)
{
    return asked->function->table <= DISCRETE_INPUTS;
}

static unsigned byte_count(const request *asked)
{
    return holds_bits(asked) ? (asked->quantity + 7) / 8 : 2 * asked->quantity;
}

static const function *find_function(unsigned code)
{
    for (size_t i = 0; i < FBSI_COUNT_OF(functions); i++) {
        if (functions[i].code == code) {
            return &functions[i];
        }
    }
    return NULL;
}

/* Whether the PDU has the size, the quantity and the value that its function allows. */
static bool parse(fbs_bytes pdu, request *asked)
{
    unsigned code = asked->function->code;
    size_t size = HEADER_SIZE;
    if (pdu.size < size) {
        return false;
    }
    asked->address = fbsi_pair_at(pdu.data + 1);
    asked->quantity = fbsi_pair_at(pdu.data + 3);
    if (code >= FBSI_MODBUS_WRITE_COILS) {
        size += 1 + byte_count(asked);
        if (pdu.size != size || pdu.data[HEADER_SIZE] != byte_count(asked)) {
            return false;
        }
        asked->values = pdu.data + HEADER_SIZE + 1;
    } else if (code >= FBSI_MODBUS_WRITE_COIL) {
        unsigned value = asked->quantity;
        if (holds_bits(asked) && value != 0 && value != FBSI_MODBUS_COIL_ON) {
            return false;
        }
        asked->quantity = 1;
        asked->values = pdu.data + 3;
    }
    return pdu.size == size && asked->quantity >= 1 && asked->quantity <= asked->function->limit;
}

static bool covers(segment part, unsigned address)
{
    return address - part.address < part.count;
}

/* The segment that has `address`; if there is none, one that does not cover it. */
static segment find_segment(const fbs_machine *plc, const request *asked, unsigned address)
{
    unsigned wanted = asked->function->table;
    bool bits = holds_bits(asked);
    if (wanted == DISCRETE_INPUTS || wanted == INPUT_REGISTERS ||
        (uint16_t)plc->r[R_USE_WINDOWS] == USE_WINDOWS) {
        const int16_t *window = &plc->r[R_WINDOWS + 3 * wanted];
        segment part = {(uint16_t)window[0], (uint16_t)window[2], (uint16_t)window[1],
                        bits ? FBS_AREA_M : FBS_AREA_R};
        bool fits = part.number + part.count <= (bits ? FBS_M_COUNT : FBSI_R_INPUTS);
        return fits ? part : (segment){0};
    }
    for (size_t i = 0; i < FBSI_COUNT_OF(fixed_map); i++) {
        if (fbsi_is_bit(fixed_map[i].area) == bits && covers(fixed_map[i], address)) {
            return fixed_map[i];
        }
    }
    return (segment){0};
}

/* Resolves as many of `wanted` addresses as lie in one segment. */
static bool resolve_span(fbs_machine *plc, segment part, unsigned address, unsigned wanted,
                         span *found)
{
    unsigned offset = address - part.address;
    unsigned words = fbsi_is_wide_counter(part.area, part.number) ? 2 : 1;
    if (!covers(part, address)) {
        return false;
    }
    found->count = wanted < part.count - offset ? wanted : part.count - offset;
    found->half = offset % words;
    fbs_operand first = fbs_element((fbs_area)part.area, (int32_t)(part.number + offset / words));
    return fbs_resolve(plc, first, words == 2 ? FBS_DWORD : FBS_WORD, FBS_ACCESS_HOST,
                       (found->half + found->count + words - 1) / words, &found->at) == FBS_OK;
}

static bool resolve(fbs_machine *plc, request *asked)
{
    unsigned done = 0;
    for (size_t i = 0; i < FBSI_COUNT_OF(asked->spans) && done < asked->quantity; i++) {
        unsigned address = asked->address + done;
        if (!resolve_span(plc, find_segment(plc, asked, address), address, asked->quantity - done,
                          &asked->spans[i])) {
            return false;
        }
        done += asked->spans[i].count;
    }
    return done == asked->quantity && asked->address + done <= ADDRESS_COUNT;
}

/* The checks of the standard, in its order, and then the host's. */
static exception check(fbs_machine *plc, const fbs_slave_config *config, fbs_bytes pdu,
                       request *asked)
{
    asked->function = find_function(pdu.data[0]);
    if (asked->function == NULL) {
        return ILLEGAL_FUNCTION;
    }
    if (!parse(pdu, asked)) {
        return ILLEGAL_VALUE;
    }
    if (!resolve(plc, asked)) {
        return ILLEGAL_ADDRESS;
    }
    for (size_t i = 0; asked->values != NULL && i < FBSI_COUNT_OF(asked->spans); i++) {
        if (asked->spans[i].count > 0 &&
            !fbsi_permits(config, FBS_ACTION_WRITE, asked->spans[i].at)) {
            return DEVICE_FAILURE;
        }
    }
    return NO_EXCEPTION;
}

/* One wire address: a bit, or the word at `shift` in an element. */
typedef struct cell {
    fbs_location at;
    unsigned element;
    unsigned shift;
} cell;

static cell cell_of(const request *asked, unsigned n)
{
    const span *part = &asked->spans[0];
    if (n >= part->count) {
        n -= part->count;
        part++;
    }
    if ((part->at.opaque & FBSI_AS_DWORD) != 0) {
        n += part->half;
        return (cell){part->at, n / 2, n % 2 * 16};
    }
    return (cell){part->at, n, 0};
}

static void read_values(const fbs_machine *plc, const request *asked, fbsi_frame *reply)
{
    fbsi_add_byte(reply, byte_count(asked));
    for (unsigned n = 0; n < asked->quantity; n++) {
        cell from = cell_of(asked, n);
        unsigned value = (uint32_t)fbs_read(plc, from.at, from.element) >> from.shift & 0xFFFFU;
        fbsi_add_modbus_value(reply, holds_bits(asked), n, value);
    }
}

static void write_values(fbs_machine *plc, const request *asked)
{
    for (unsigned n = 0; n < asked->quantity; n++) {
        cell to = cell_of(asked, n);
        uint32_t value = fbsi_modbus_value(asked->values, holds_bits(asked), n);
        uint32_t other_word =
            (uint32_t)fbs_read(plc, to.at, to.element) & ~(UINT32_C(0xFFFF) << to.shift);
        fbsi_store(plc, to.at, to.element, other_word | value << to.shift);
    }
}

void fbsi_serve_modbus(fbs_machine *plc, const fbs_slave_config *config, fbs_bytes pdu,
                       fbsi_frame *reply)
{
    request asked = {0};
    exception refusal = check(plc, config, pdu, &asked);
    if (refusal != NO_EXCEPTION) {
        fbsi_add_byte(reply, pdu.data[0] | (unsigned)FBSI_MODBUS_EXCEPTION);
        fbsi_add_byte(reply, refusal);
    } else if (asked.values == NULL) {
        fbsi_add_byte(reply, pdu.data[0]);
        read_values(plc, &asked, reply);
    } else {
        write_values(plc, &asked);
        memcpy(reply->bytes + reply->size, pdu.data, HEADER_SIZE);
        reply->size = (uint16_t)(reply->size + HEADER_SIZE);
    }
}
