/** @file
 * The host's serial ports.
 */
#ifndef FBS_HOST_SERIAL_H
#define FBS_HOST_SERIAL_H

#include <fbs/status.h>

FBS_BEGIN_DECLS

/** The parity bit of a serial line. */
typedef enum fbs_parity {
    FBS_PARITY_NONE, /**< No parity bit. */
    FBS_PARITY_EVEN, /**< Even parity. */
    FBS_PARITY_ODD   /**< Odd parity. */
} fbs_parity;

/** The settings of a serial line. It has no padding, so memcmp() tells whether two differ. */
typedef struct fbs_line {
    uint32_t baud;     /**< Bits a second, 1125~1152000. */
    uint8_t data_bits; /**< 7 or 8. */
    uint8_t parity;    /**< An ::fbs_parity. */
    uint8_t stop_bits; /**< 1 or 2. */
    uint8_t reserved;  /**< 0. */
} fbs_line;

/** How a block of the high-speed link has fared. A fault's value is its code in R4059. */
typedef enum fbs_share_outcome {
    FBS_SHARE_DONE = 0x00,     /**< The block has been passed on. */
    FBS_SHARE_FRAMING = 0x01,  /**< A framing error. */
    FBS_SHARE_OVERRUN = 0x02,  /**< A receiver overrun. */
    FBS_SHARE_PARITY = 0x04,   /**< A parity error. */
    FBS_SHARE_CRC = 0x08,      /**< A wrong checksum. */
    FBS_SHARE_NO_REPLY = 0x0A, /**< The station does not answer. */
    FBS_SHARE_BAD_DATA = 0x0B, /**< The station sent something else. */
    FBS_SHARE_PENDING = 0xFF   /**< Not yet known: ask again in the next scan. */
} fbs_share_outcome;

/**
 * One packet of the high-speed link, FUN 151 mode 3: registers that one station sends and all the
 * others store. FATEK has not published the link's frames, so this interface is libfbs's own, the
 * transport is the host's, and no real PLC can join.
 */
typedef struct fbs_shared_block {
    uint16_t first;      /**< The number of the first register. */
    uint8_t area;        /**< ::FBS_AREA_R or ::FBS_AREA_D. */
    uint8_t count;       /**< How many registers, 1~32. */
    uint8_t station;     /**< The station that sends them. */
    bool outgoing;       /**< Whether that is this PLC. */
    bool repeated;       /**< Whether the previous call left this same block pending. */
    uint8_t outcome;     /**< ::FBS_SHARE_PENDING, until the host sets an ::fbs_share_outcome. */
    int16_t words[32];   /**< The registers. The host fills them in, unless #outgoing. */
    uint8_t reserved[8]; /**< 0. */
} fbs_shared_block;

/**
 * Ports 1~4, for FUN 94, 150 and 151. The instructions call these only during a scan, and take
 * bytes one by one, so the host buffers what arrives. With no callbacks every port is a silent
 * line: sending succeeds at once and nothing arrives.
 *
 * If a callback fails, the instruction gives ::FBS_ERR_HOST and its transaction ends with ERR.
 */
typedef struct fbs_serial_ops {
    /** Sets the line up: before a port's first use after a start, and when its settings change. */
    fbs_status (*configure)(void *context, unsigned port, const fbs_line *line);
    /**
     * Queues up to @p size bytes and sets @p taken, which may be 0. The rest is offered again. A
     * Modbus RTU frame may not pause, so have room for 259 bytes.
     */
    fbs_status (*send)(void *context, unsigned port, const uint8_t *bytes, size_t size,
                       size_t *taken);
    /** Whether bytes that send() took are still going out. If NULL, taken counts as sent. */
    bool (*is_sending)(void *context, unsigned port);
    /**
     * Takes up to @p capacity of the bytes that have arrived and sets @p count, which may be 0.
     * Sets @p damaged, which starts false, if they came with a parity, framing or overrun error.
     */
    fbs_status (*receive)(void *context, unsigned port, uint8_t *bytes, size_t capacity,
                          size_t *count, bool *damaged);
    /** Whether CTS is on. M1927 shows the opposite for port 1. */
    bool (*clear_to_send)(void *context, unsigned port);
    /** FUN 151 mode 3: passes @p block between the stations, and sets its outcome. */
    fbs_status (*share)(void *context, unsigned port, fbs_shared_block *block);
    void (*reserved[4])(void); /**< Must be NULL. */
} fbs_serial_ops;

FBS_END_DECLS

#endif
