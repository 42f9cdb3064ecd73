/** @file
 * The PLC as a slave of the FATEK protocol or of Modbus: bytes in, bytes out.
 *
 * A slave needs a machine, but neither a program nor a host. Feed it between scans.
 */
#ifndef FBS_LINK_H
#define FBS_LINK_H

#include <fbs/operand.h>

FBS_BEGIN_DECLS

/** What a slave speaks. */
typedef enum fbs_protocol {
    FBS_PROTOCOL_FATEK,        /**< The FATEK protocol, the same on serial lines, TCP and UDP. */
    FBS_PROTOCOL_MODBUS_RTU,   /**< Modbus in binary frames with a CRC. */
    FBS_PROTOCOL_MODBUS_ASCII, /**< Modbus in lines of hexadecimal digits. */
    FBS_PROTOCOL_MODBUS_TCP,   /**< Modbus behind an MBAP header. */
    FBS_PROTOCOL_OF_PORT       /**< Whichever R4047 selects for the slave's port at the time. */
} fbs_protocol;

/** Limits of the protocols. */
enum {
    FBS_PORT_COUNT = 5, /**< Serial ports, numbered from 0. */
    FBS_MAX_REPLY = 513 /**< Bytes in the longest reply of any slave. */
};

/** What a request can do to a PLC. */
typedef enum fbs_action {
    FBS_ACTION_WRITE,   /**< Write bits or registers. */
    FBS_ACTION_DISABLE, /**< Disable (force) a bit. */
    FBS_ACTION_ENABLE,  /**< Enable a bit again. */
    FBS_ACTION_RUN,     /**< Start the PLC. */
    FBS_ACTION_STOP     /**< Stop the PLC. */
} fbs_action;

/**
 * A change that a request asks for. Memory has one name here, whatever the request called it: a
 * write to WM16 is 16 relays from M16, and one to DR4 is 2 registers from R4.
 */
typedef struct fbs_change {
    fbs_action action;    /**< What is to be done. */
    fbs_area area;        /**< X, Y, M, S, T, C, RT, RC, R, D or F; none for run and stop. */
    unsigned first;       /**< The number of the first element. */
    unsigned count;       /**< How many elements; 0 for run and stop. */
    uint32_t reserved[4]; /**< 0. */
} fbs_change;

/** How a slave behaves. All zeros is the FATEK protocol on port 0, with everything allowed. */
typedef struct fbs_slave_config {
    fbs_protocol protocol; /**< What it speaks. */
    /** The port, 0~4, whose station check and "has answered" relay it uses. */
    uint8_t port;
    bool read_only; /**< Refuse every change. */
    /**
     * If not NULL, is asked about each change of a valid request before any is made; false refuses
     * the whole request, with FATEK error 4 or Modbus exception 04. It may only read the machine.
     */
    bool (*permit)(void *context, const fbs_change *change);
    void *context;        /**< The first argument of permit(). */
    uint32_t reserved[4]; /**< Must be 0. */
} fbs_slave_config;

/** One serial line or network connection of a slave. Any number may serve one machine. */
typedef struct fbs_slave {
    FBS_OPAQUE(1184) opaque; /**< The library's own. */
} fbs_slave;

/**
 * Prepares @p slave for a new line or connection.
 * @param slave  Any memory.
 * @param config Is copied; NULL is the same as all zeros.
 * @return ::FBS_OK, or ::FBS_ERR_ARGUMENT for an unknown protocol or port.
 */
FBS_API fbs_status fbs_slave_init(fbs_slave *slave, const fbs_slave_config *config);

/**
 * Takes received bytes and carries out the requests in them, up to the first that has a reply.
 * Send the reply and call again, until there is none: all the input has then been taken. Frames
 * may arrive split, joined or among noise. A request is checked whole before anything is written.
 * @param plc   The machine, between scans.
 * @param slave The line or connection that the bytes came from.
 * @param input The bytes; it is advanced past those taken. NULL says that what has arrived is
 *              complete, and drops an unfinished frame: pass it after each datagram, and when a
 *              serial line has been silent for a nonzero fbs_port_info::gap_ms.
 * @param reply Receives the bytes to send, of size 0 if there are none. They lie in @p slave, and
 *              last until its next call.
 * @return ::FBS_OK, or ::FBS_ERR_SYNTAX if a Modbus TCP stream is not Modbus: close the connection.
 * The slave then takes nothing more until @p input is NULL.
 */
FBS_API fbs_status fbs_slave_feed(fbs_machine *plc, fbs_slave *slave, fbs_bytes *input,
                                  fbs_bytes *reply);

/** @return The station number, 1~254: R4055's low byte if its high byte is 55H, otherwise 1. */
FBS_API unsigned fbs_station(const fbs_machine *plc);

/** What the special registers ask of a serial port while it is a slave. */
typedef struct fbs_port_info {
    fbs_protocol protocol;   /**< FATEK, Modbus RTU or Modbus ASCII. */
    fbs_line line;           /**< Its line settings. */
    uint16_t reply_delay_ms; /**< How long to wait before sending a reply. */
    uint16_t gap_ms;         /**< The silence that ends a frame; 0 if none does. */
    uint32_t reserved[4];    /**< 0. */
} fbs_port_info;

/**
 * Reads the settings of serial port @p port, which a program or a client may change at any time.
 * A port in fbs_program::ports belongs to the program, and is a slave only in STOP mode.
 * @return ::FBS_OK, or ::FBS_ERR_ARGUMENT unless @p port is 0~4.
 */
FBS_API fbs_status fbs_describe_port(const fbs_machine *plc, unsigned port, fbs_port_info *info);

FBS_END_DECLS

#endif
