/* What the rest of the library needs to know about the high-speed counters. */
#ifndef FBSI_COUNTER_H
#define FBSI_COUNTER_H

#include "machine/system.h"

enum {
    FBSI_HARDWARE_COUNTERS = 4, /* HSC0~HSC3; the others count in their registers */
    FBSI_COUNTER_COUNT = 8
};

/* The live value of HSC0~HSC7. False, with `value` unchanged, if the host failed. */
bool fbsi_counter_value(fbs_machine *plc, unsigned counter, int32_t *value);

/* The relays of HSC0~HSC7, as bits of fbs_counter_control. */
unsigned fbsi_counter_controls(const fbs_machine *plc, unsigned counter);

/* The CV register of HSC0~HSC7. PV is the next double word. */
static inline int16_t *fbsi_counter_registers(fbs_machine *plc, unsigned counter)
{
    return &plc->r[FBSI_R_COUNTERS + 4 * counter];
}

static inline bool fbsi_counter_is_timer(const fbs_machine *plc, unsigned counter)
{
    return ((unsigned)plc->config.counter_timers >> counter & 1U) != 0;
}

/* Whether FUN 145 and 146 take this fbs_interrupt: all but the time bases and the axes. */
bool fbsi_can_block(unsigned source);

#endif
