/** @file
 * What a host gives a machine: hardware, one const vtable a concern.
 */
#ifndef FBS_HOST_H
#define FBS_HOST_H

#include <fbs/host/axis.h>
#include <fbs/host/clock.h>
#include <fbs/host/counter.h>
#include <fbs/host/io.h>
#include <fbs/host/pack.h>
#include <fbs/host/pulse.h>
#include <fbs/host/serial.h>

FBS_BEGIN_DECLS

/** A run-time fault: an instruction that was refused, or the reason why the PLC stopped. */
typedef struct fbs_fault {
    fbs_status status; /**< Why; ::FBS_OK if there has been no fault. */
    uint32_t line;     /**< The instruction's ::fbs_position line; 0 if none is to blame. */
    uint16_t code;     /**< Its FUN number or ::fbs_code, if @c line is not 0. */
    bool stopped;      /**< Whether the fault stopped the PLC. If not, the scan went on. */
    uint8_t reserved;  /**< 0. */
} fbs_fault;

/** What an instruction can need of its host, as bits. */
typedef enum fbs_capability {
    FBS_NEEDS_IO = 0x01,       /**< fbs_host::io. */
    FBS_NEEDS_CLOCK = 0x02,    /**< fbs_host::clock, with its now_ms(). */
    FBS_NEEDS_SERIAL = 0x04,   /**< fbs_host::serial. */
    FBS_NEEDS_COUNTERS = 0x08, /**< fbs_host::counters. */
    FBS_NEEDS_PULSES = 0x10,   /**< fbs_host::pulses. */
    FBS_NEEDS_AXES = 0x20,     /**< fbs_host::axes. */
    FBS_NEEDS_PACK = 0x40,     /**< fbs_host::pack. */
    FBS_NEEDS_FILES = 0x80     /**< The file registers, fbs_machine::f. */
} fbs_capability;

/**
 * A machine's hardware. No callback may block or call back into libfbs, except fbs_raise().
 *
 * Leave out a vtable that the hardware lacks: fbs_load() then refuses a program that needs it. In
 * a vtable that is present, any callback may be NULL; its instructions then do all that can be
 * seen in memory. So an empty vtable asks for a simulation.
 */
typedef struct fbs_host {
    void *context;                   /**< The first argument of every callback. */
    const fbs_io_ops *io;            /**< Without it the host reads and writes the images itself. */
    const fbs_clock_ops *clock;      /**< Without it time stands still. */
    const fbs_serial_ops *serial;    /**< Serial ports. */
    const fbs_counter_ops *counters; /**< High-speed counters and timers. */
    const fbs_pulse_ops *pulses;     /**< Pulse trains and PWM. */
    const fbs_axis_ops *axes;        /**< Positioning. */
    const fbs_pack_ops *pack;        /**< The memory pack. */
    /** Hears of each run-time fault as it happens; may be NULL. */
    void (*on_fault)(void *context, const fbs_fault *fault);
    const void *reserved[6]; /**< Must be NULL. */
} fbs_host;

FBS_END_DECLS

#endif
