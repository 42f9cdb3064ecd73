/** @file
 * The state of one PLC, and starting and stopping it.
 */
#ifndef FBS_MACHINE_H
#define FBS_MACHINE_H

#include <fbs/config.h>
#include <fbs/host.h>

FBS_BEGIN_DECLS

/** How many elements each area has. */
enum {
    FBS_X_COUNT = 256,     /**< Inputs. */
    FBS_Y_COUNT = 256,     /**< Outputs. */
    FBS_M_COUNT = 2002,    /**< Internal relays, and the special ones from M1912. */
    FBS_S_COUNT = 1000,    /**< Step relays. */
    FBS_T_COUNT = 256,     /**< Timers. */
    FBS_C_COUNT = 256,     /**< Counters of both widths. */
    FBS_C16_COUNT = 200,   /**< 16-bit counters; also the number of the first 32-bit one. */
    FBS_C32_COUNT = 56,    /**< 32-bit counters. */
    FBS_R_COUNT = 8072,    /**< R registers, the gap R4168~R4999 included. */
    FBS_D_COUNT = 4096,    /**< D registers. */
    FBS_F_COUNT = 8192,    /**< File registers. */
    FBS_CHANNEL_COUNT = 64 /**< Input channels from R3840, and output channels from R3904. */
};

/**
 * One PLC. It is plain data: read and write its memory directly between scans, and copy it with
 * `=`. (A copy shares #f and #host.) Machines are independent of one another; one machine is for
 * one thread at a time.
 */
typedef struct fbs_machine {
    bool x[FBS_X_COUNT];              /**< The input image. */
    bool y[FBS_Y_COUNT];              /**< The output image. */
    bool m[FBS_M_COUNT];              /**< Internal and special relays. */
    bool s[FBS_S_COUNT];              /**< Step relays. */
    bool t[FBS_T_COUNT];              /**< Timer contacts. */
    bool c[FBS_C_COUNT];              /**< Counter contacts. */
    int16_t r[FBS_R_COUNT];           /**< R registers. A double word has its low word first. */
    int16_t d[FBS_D_COUNT];           /**< D registers. */
    int16_t t_value[FBS_T_COUNT];     /**< Current values of the timers. */
    int16_t c_value[FBS_C16_COUNT];   /**< Current values of C0~C199. */
    int32_t c32_value[FBS_C32_COUNT]; /**< Current values of C200~C255; [0] is C200. */
    /** The caller's #FBS_F_COUNT file registers, or NULL. Set it after fbs_init(). */
    int16_t *f;
    /** The hardware, or NULL. Set it after fbs_init(); it must outlive its use. */
    const fbs_host *host;
    fbs_config config;       /**< The configuration in force, completed. Only read it. */
    fbs_fault fault;         /**< The latest fault since the last start. Only read it. */
    FBS_OPAQUE(3008) opaque; /**< The library's own. */
} fbs_machine;

/**
 * Makes @p plc a PLC as it leaves the factory, and starts it: user memory is 0, the special
 * registers have their factory values, and there is no host.
 * @param plc    Any memory; all of it is written.
 * @param config The configuration, which is copied; NULL for the factory's.
 * @return ::FBS_OK, or ::FBS_ERR_RANGE for a bad @p config, with @p plc unchanged.
 */
FBS_API fbs_status fbs_init(fbs_machine *plc, const fbs_config *config);

/**
 * Starts the PLC, as STOP to RUN does: clears what is not retentive, and any fault or emergency
 * stop. The next scan is a first scan, and starts its program afresh.
 */
FBS_API void fbs_start(fbs_machine *plc);

/**
 * A power cut and a power-up: as fbs_start(), but the high-speed counters pass through their
 * registers and R4057 goes up by 1.
 */
FBS_API void fbs_power_cycle(fbs_machine *plc);

/** Enters STOP mode. The output terminals and pulse outputs go off at once; memory is kept. */
FBS_API void fbs_stop(fbs_machine *plc);

/**
 * @return ::FBS_OK if a scan would run the program. If not, why: ::FBS_ERR_STOPPED,
 * ::FBS_ERR_EMERGENCY_STOP, or the fault that stopped the PLC.
 */
FBS_API fbs_status fbs_run_status(const fbs_machine *plc);

FBS_END_DECLS

#endif
