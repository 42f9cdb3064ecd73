#include "link/settings.h"

#include "machine/special.h"

enum {
    M_OWN_RTU_GAP = 1956,
    R_REPLY_DELAYS = 4040,
    R_PROTOCOLS = 4047,
    R_PORT0_STATION_CHECK = 4149,
    R_STATION_CHECKS = 4155,
    D_DIVISORS = 4000
};

/* The low byte of a line register. */
enum {
    RATE_MASK = 0x0F,
    USER_RATE = 0x0F,
    TWO_STOP_BITS = 0x10,
    HAS_PARITY = 0x20,
    EIGHT_BITS = 0x40,
    ODD_PARITY = 0x80,
    FACTORY_LINE = 0x21,
    FACTORY_FAST_LINE = 0x65
};

const fbsi_port_map fbsi_port_maps[FBS_PORT_COUNT] = {
    {4050, 0, 0, 1970},       {4146, 4147, 1960, 1971}, {4158, 4159, 1962, 1972},
    {4043, 4045, 1936, 1950}, {4044, 4048, 1938, 1951},
};

unsigned fbsi_keyed(int16_t word, unsigned key, unsigned otherwise)
{
    return fbsi_high_byte(word) == key ? fbsi_low_byte(word) : otherwise;
}

static uint32_t clamp(uint32_t value, uint32_t least, uint32_t most)
{
    if (value < least) {
        return least;
    }
    return value > most ? most : value;
}

static fbs_line decode_line(const fbs_machine *plc, unsigned port, unsigned code)
{
    static const uint16_t hundreds[] = {48, 96,  192, 384, 768,  1536, 3072, 6144,
                                        72, 144, 288, 576, 1152, 2304, 9216};
    fbs_line line = {
        .data_bits = (code & EIGHT_BITS) != 0 ? 8 : 7,
        .stop_bits = (code & TWO_STOP_BITS) != 0 ? 2 : 1,
    };
    if ((code & HAS_PARITY) != 0) {
        line.parity = (code & ODD_PARITY) != 0 ? FBS_PARITY_ODD : FBS_PARITY_EVEN;
    }
    if ((code & RATE_MASK) == USER_RATE) {
        line.baud = 18432000 / (clamp((uint16_t)plc->d[D_DIVISORS + port - 1], 15, 16383) + 1);
    } else {
        line.baud = hundreds[code & RATE_MASK] * UINT32_C(100);
    }
    return line;
}

static unsigned line_code(const fbs_machine *plc, unsigned port)
{
    return fbsi_keyed(plc->r[fbsi_port_maps[port].line], FBSI_KEY_56, FACTORY_LINE);
}

fbs_line fbsi_port_line(const fbs_machine *plc, unsigned port, fbs_protocol protocol)
{
    unsigned forced = protocol == FBS_PROTOCOL_MODBUS_RTU ? EIGHT_BITS : 0;
    return decode_line(plc, port, line_code(plc, port) | forced);
}

/* Port 0 can change nothing but its rate, and that within 9600~115200. */
static fbs_line programming_line(const fbs_machine *plc)
{
    fbs_line line = decode_line(plc, 0, FACTORY_LINE);
    unsigned rate = line_code(plc, 0) & RATE_MASK;
    uint32_t baud = rate == USER_RATE ? 0 : decode_line(plc, 0, rate).baud;
    if (baud >= 9600 && baud <= 115200) {
        line.baud = baud;
    }
    return line;
}

fbs_line fbsi_fast_line(const fbs_machine *plc)
{
    unsigned code = fbsi_keyed(plc->r[FBSI_R_FAST_LINE], FBSI_KEY_56, FACTORY_FAST_LINE);
    fbs_line line = decode_line(plc, 2, code | EIGHT_BITS);
    line.baud = clamp(line.baud, 38400, UINT32_MAX);
    return line;
}

unsigned fbsi_rtu_gap_ms(const fbs_machine *plc, uint32_t baud)
{
    unsigned own = fbsi_high_byte(plc->r[FBSI_R_MESSAGE_GAP]);
    if (plc->m[M_OWN_RTU_GAP] && own != 0) {
        return own;
    }
    /* The standard's 3.5 characters of 11 bits, and at least its 1.75 ms, rounded up. */
    return (unsigned)clamp((38500 + baud - 1) / baud, 2, UINT32_MAX);
}

fbs_protocol fbsi_port_protocol(const fbs_machine *plc, unsigned port)
{
    int16_t choice = plc->r[R_PROTOCOLS];
    if (port == 0) {
        return FBS_PROTOCOL_FATEK;
    }
    unsigned code = fbsi_keyed(choice, FBSI_KEY_56, 0) >> 2 * (port - 1) & 3U;
    if (code == 2 || (fbsi_keyed(choice, FBSI_KEY_55, 0) >> port & 1U) != 0) {
        return FBS_PROTOCOL_MODBUS_RTU;
    }
    return code == 3 ? FBS_PROTOCOL_MODBUS_ASCII : FBS_PROTOCOL_FATEK;
}

/* Byte `n` of the registers from `first` on, low byte first. */
static unsigned byte_in(const fbs_machine *plc, unsigned first, unsigned n)
{
    int16_t word = plc->r[first + n / 2];
    return n % 2 == 0 ? fbsi_low_byte(word) : fbsi_high_byte(word);
}

bool fbsi_port_skips_station(const fbs_machine *plc, unsigned port)
{
    return (port == 0 ? byte_in(plc, R_PORT0_STATION_CHECK, 0)
                      : byte_in(plc, R_STATION_CHECKS, port - 1)) == 1;
}

unsigned fbs_station(const fbs_machine *plc)
{
    unsigned station = fbsi_keyed(plc->r[FBSI_R_STATION], FBSI_KEY_55, 1);
    return station >= 1 && station <= 254 ? station : 1;
}

fbs_status fbs_describe_port(const fbs_machine *plc, unsigned port, fbs_port_info *info)
{
    if (port >= FBS_PORT_COUNT) {
        return FBS_ERR_ARGUMENT;
    }
    fbs_protocol protocol = fbsi_port_protocol(plc, port);
    *info = (fbs_port_info){
        .protocol = protocol,
        .line = port == 0 ? programming_line(plc) : fbsi_port_line(plc, port, protocol),
        .reply_delay_ms = (uint16_t)byte_in(plc, R_REPLY_DELAYS, port),
    };
    if (protocol == FBS_PROTOCOL_MODBUS_RTU) {
        info->gap_ms = (uint16_t)fbsi_rtu_gap_ms(plc, info->line.baud);
    }
    return FBS_OK;
}
