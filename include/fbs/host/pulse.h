/** @file
 * The host's pulse and PWM outputs.
 */
#ifndef FBS_HOST_PULSE_H
#define FBS_HOST_PULSE_H

#include <fbs/status.h>

FBS_BEGIN_DECLS

/** What FUN 81 wants of the pulse generator. Each period is off for one half, then on. */
typedef struct fbs_train {
    uint32_t total;      /**< Stop once this many have been sent in all; 0 for never. */
    uint16_t hz;         /**< 8~2000; or 0 to hold still, after finishing a pulse that is on. */
    uint8_t output;      /**< The Y that carries the pulses. */
    uint8_t direction;   /**< With #has_direction, a Y to give the level #up before any pulse. */
    bool has_direction;  /**< The train is clock and direction (MD=1). */
    bool up;             /**< U/D, as sampled when the train began. */
    bool fresh;          /**< This is a new train: count from 0. */
    uint8_t reserved[5]; /**< 0. */
} fbs_train;

/** What FUN 139 wants of a channel. Its frequency is 18432000 / (steps * (divider + 1)) Hz. */
typedef struct fbs_fast_pwm {
    uint16_t steps;      /**< The resolution: 100 or 1000. */
    uint16_t width;      /**< For how many of those steps the output is on. */
    uint8_t divider;     /**< Pn. */
    bool inverted;       /**< On and off change places. */
    uint8_t reserved[6]; /**< 0. */
} fbs_fast_pwm;

/**
 * Pulse generators, for FUN 81, 82 and 139. A setting is sent only when it changes; one that fails
 * is sent again in the next scan. A running generator overrides its Y in the output image.
 */
typedef struct fbs_pulse_ops {
    /** Stops every generator at once: the PLC has stopped, or is starting afresh. */
    void (*stop_all)(void *context);
    /** FUN 81: starts, changes or holds the pulse train. */
    fbs_status (*set_train)(void *context, const fbs_train *train);
    /** FUN 81: the pulses completed since the train was fresh. If NULL, the clock tells. */
    fbs_status (*count_train)(void *context, uint32_t *sent);
    /** FUN 82: Y @p output is on for the first @p on_ms of each period. A period of 0 stops it. */
    fbs_status (*set_pwm)(void *context, unsigned output, unsigned on_ms, unsigned period_ms);
    /** FUN 139: runs @p channel 0~3, which is Y0, Y2, Y4 or Y6; stops it if @p pwm is NULL. */
    fbs_status (*set_fast_pwm)(void *context, unsigned channel, const fbs_fast_pwm *pwm);
    void (*reserved[4])(void); /**< Must be NULL. */
} fbs_pulse_ops;

FBS_END_DECLS

#endif
