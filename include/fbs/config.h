/** @file
 * What the programming tool sets up in a PLC before it runs.
 */
#ifndef FBS_CONFIG_H
#define FBS_CONFIG_H

#include <fbs/status.h>

FBS_BEGIN_DECLS

/** The PLC series. */
typedef enum fbs_model {
    FBS_MODEL_FBS, /**< The FBs series. */
    FBS_MODEL_FB   /**< The older FB series: D0~D3071, no P0~P9, no floats. */
} fbs_model;

/** "None at all" for a count of ::fbs_config, where 0 means the factory value. */
#define FBS_NONE 0xFFFFU

/** A PLC's configuration. A field that is 0 has its factory value, given in brackets. */
typedef struct fbs_config {
    uint8_t model;             /**< An ::fbs_model. */
    uint8_t main_unit_points;  /**< 10, 14, 20, 24, 32, 40 or 60 [60]. */
    uint16_t timers_10ms;      /**< How many timers, from T0 up, count 0.01 s [50]. */
    uint16_t timers_100ms;     /**< How many after those count 0.1 s [150]; the rest count 1 s. */
    uint16_t retentive_m;      /**< How many relays, from M1399 down, are retentive [600]. */
    uint16_t retentive_s;      /**< How many steps, from S999 down to S20 at most [500]. */
    uint16_t retentive_c16;    /**< How many counters, from C0 up [140]. */
    uint16_t retentive_c32;    /**< How many counters, from C200 up [40]. */
    uint16_t retentive_r;      /**< How many registers, from R0 up to R3839 at most [3000]. */
    uint16_t read_only_r;      /**< How many registers, from R5000 up, are read-only [none]. */
    uint16_t temperatures;     /**< FUN 86's readings: 10000+n from Rn, 20000+n from Dn [none]. */
    uint8_t counter_inputs[4]; /**< HSC4I~HSC7I have the priority of these X, 0~15 [X0]. */
    uint8_t counter_timers;    /**< Bit n makes HSCn the 0.1 ms timer HSTn, n = 0~3 [none]. */
    uint8_t reserved_bytes[3]; /**< Must be 0. */
    /** A scan that runs more instructions than this is a watchdog time-out [2,000,000]. */
    uint32_t instruction_limit;
    uint32_t reserved[8]; /**< Must be 0. */
} fbs_config;

/**
 * Gives every field that is 0 its factory value, and checks the rest.
 * @return ::FBS_OK, or ::FBS_ERR_RANGE with @p config unchanged.
 */
FBS_API fbs_status fbs_config_complete(fbs_config *config);

/** @return The time base of timer @p timer in ms, 10, 100 or 1000, under a completed @p config. */
FBS_API unsigned fbs_timer_base(const fbs_config *config, unsigned timer);

FBS_END_DECLS

#endif
