/* The special relays and registers that belong to each serial port. */
#ifndef FBSI_SETTINGS_H
#define FBSI_SETTINGS_H

#include <fbs/link.h>

enum {
    FBSI_R_MESSAGE_GAP = 4148,
    FBSI_R_FAST_LINE = 4161,
    /* The high bytes that put a register's low byte in force. */
    FBSI_KEY_55 = 0x55,
    FBSI_KEY_56 = 0x56
};

typedef struct fbsi_port_map {
    uint16_t line;     /* R: the line settings */
    uint16_t timing;   /* R: a master's delay and time-out */
    uint16_t ready;    /* M; the "finished" relay follows it */
    uint16_t answered; /* M */
} fbsi_port_map;

extern const fbsi_port_map fbsi_port_maps[FBS_PORT_COUNT];

static inline unsigned fbsi_low_byte(int16_t word)
{
    return (uint16_t)word & 0xFFU;
}

static inline unsigned fbsi_high_byte(int16_t word)
{
    return (unsigned)(uint16_t)word >> 8;
}

/* The low byte if the high byte is `key`, else `otherwise`. */
unsigned fbsi_keyed(int16_t word, unsigned key, unsigned otherwise);

/* The line of a port that speaks `protocol`. */
fbs_line fbsi_port_line(const fbs_machine *plc, unsigned port, fbs_protocol protocol);

/* The line of port 2 as the high-speed link. */
fbs_line fbsi_fast_line(const fbs_machine *plc);

/* The silence that ends a Modbus RTU frame. */
unsigned fbsi_rtu_gap_ms(const fbs_machine *plc, uint32_t baud);

fbs_protocol fbsi_port_protocol(const fbs_machine *plc, unsigned port);

/* Whether the port answers FATEK frames for any station. */
bool fbsi_port_skips_station(const fbs_machine *plc, unsigned port);

#endif
