/* What lies in fbs_machine.opaque, and the services of the running PLC. */
#ifndef FBSI_SYSTEM_H
#define FBSI_SYSTEM_H

#include <fbs/interrupt.h>
#include <fbs/machine.h>

#include "machine/integer.h"
#include "machine/special.h"

enum {
    /* A bit's address is its byte offset in the machine. The relays come first. */
    FBSI_BIT_COUNT = offsetof(fbs_machine, c) + FBS_C_COUNT,
    FBSI_BITMAP_SIZE = (FBSI_BIT_COUNT + 7) / 8,
    FBSI_SLOT_COUNT = 96,
    FBSI_CHIP_COUNT = 5, /* HSC0~HSC3, then HSTA */
    FBSI_DEFAULT_WATCHDOG_MS = 250
};

/* All of this is 0 after a start, but for what fbs_start() sets. */
typedef struct fbsi_run_state {
    uint32_t scan_number; /* 1 in the first scan; never 0 again */
    uint32_t now_ms;      /* when this scan began */
    uint32_t elapsed_ms;  /* since the previous scan began; 0 in the first */
    uint32_t ticked_ms;   /* the same, but in the first scan since the start */
    uint32_t watchdog_from_ms;
    uint16_t minute_ms; /* the time since the first scan, modulo a minute */
    bool scans_timed;   /* R4136~R4138 have had a value */
    bool setting_calendar;
    bool rounding_calendar;
    bool blocked[FBS_INTERRUPT_COUNT]; /* by FUN 146 */
    /* Bytes, not bits, so that a handler needs no read-modify-write. */
    volatile bool pending[FBS_INTERRUPT_COUNT];
    volatile bool any_pending;
    /* Hardware that instructions share. Each family keeps its own struct here. */
    FBS_OPAQUE(128) counters;
    FBS_OPAQUE(128) pulses;
    FBS_OPAQUE(128) ports;
    FBS_OPAQUE(1152) axes;
} fbsi_run_state;

typedef struct fbsi_system {
    /* The engine's rung stack and TR bits: here, so that they have addresses like relays. */
    uint8_t slots[FBSI_SLOT_COUNT];
    uint8_t run_status;  /* an fbs_status */
    bool chips_restored; /* by a power-up, and not yet passed on to the host */
    uint16_t watchdog_ms;
    uint16_t disabled_count;
    uint32_t start_count; /* tells a program that its state is stale */
    int32_t chip_cv[FBSI_CHIP_COUNT];
    int32_t chip_pv[FBSI_CHIP_COUNT];
    uint8_t latched_y[FBS_Y_COUNT / 8]; /* the coils written with OUT L */
    uint8_t disabled[FBSI_BITMAP_SIZE];
    uint8_t at_start[FBSI_BITMAP_SIZE]; /* the bits as the latest start left them */
    fbs_config host_config;             /* as fbs_init() had it, before any program's settings */
    fbsi_run_state run;
} fbsi_system;

_Static_assert(sizeof(bool) == 1, "a relay is one byte");
_Static_assert(sizeof(fbsi_system) <= sizeof(((fbs_machine *)0)->opaque), "room for the system");
_Static_assert(sizeof(fbs_machine) <= 32768, "the machine's budget");

static inline fbsi_system *fbsi_system_of(fbs_machine *plc)
{
    return (fbsi_system *)(void *)plc->opaque.bytes;
}

static inline const fbsi_system *fbsi_const_system_of(const fbs_machine *plc)
{
    return (const fbsi_system *)(const void *)plc->opaque.bytes;
}

static inline fbsi_run_state *fbsi_run_state_of(fbs_machine *plc)
{
    return &fbsi_system_of(plc)->run;
}

/* A callback of one of the host's vtables, or NULL if the host, the vtable or it is missing. */
#define FBSI_CALLBACK(plc, ops, name)                                                              \
    ((plc)->host != NULL && (plc)->host->ops != NULL ? (plc)->host->ops->name : NULL)

static inline uint8_t *fbsi_bytes(fbs_machine *plc)
{
    return (uint8_t *)plc;
}

static inline bool fbsi_bit_is_disabled(const fbs_machine *plc, unsigned address)
{
    const fbsi_system *system = fbsi_const_system_of(plc);
    return system->disabled_count != 0 && address < FBSI_BIT_COUNT &&
           fbsi_test_bit(system->disabled, address);
}

/* Writes a bit as a program does. */
static inline void fbsi_drive_bit(fbs_machine *plc, unsigned address, bool value)
{
    if (!fbsi_bit_is_disabled(plc, address)) {
        fbsi_bytes(plc)[address] = value;
    }
}

/* A count of a completed configuration. */
static inline unsigned fbsi_config_count(uint16_t count)
{
    return count == FBS_NONE ? 0 : count;
}

/* Whether R4004 or fbs_config.temperatures names a register: 10000+n is Rn, and 20000+n is Dn. */
static inline bool fbsi_names_temperatures(unsigned source)
{
    return source - 10000 < FBSI_R_INPUTS || source - 20000 < FBSI_D_SPECIAL;
}

/* fbs_config_complete(), but a failure may leave `config` changed. */
bool fbsi_complete_config(fbs_config *config);

/* The main unit's model as R4167 codes it, or -1 if no unit has so many points. */
int fbsi_main_unit_code(unsigned points);

/* Whether a bit keeps its value over a start. */
bool fbsi_bit_is_retentive(const fbs_machine *plc, unsigned address);

/* Sets the special registers whose factory value is not 0. */
void fbsi_set_factory_registers(fbs_machine *plc);

/* Sets the special relays and registers that a start does. */
void fbsi_show_running(fbs_machine *plc);

/* The two halves of fbs_power_cycle(): retentive memory is whole between them. */
void fbsi_power_down(fbs_machine *plc);
void fbsi_power_up(fbs_machine *plc);

/* Stops the PLC for `reason`, unless it has stopped already. Returns the reason in force. */
fbs_status fbsi_halt(fbs_machine *plc, fbs_status reason);

/* Records a fault, and tells the host. */
void fbsi_report_fault(fbs_machine *plc, fbs_status status, unsigned code, uint32_t line);

/* Halts the PLC if this scan has outlasted the watchdog. Returns fbs_run_status(). */
fbs_status fbsi_check_watchdog(fbs_machine *plc);
void fbsi_feed_watchdog(fbs_machine *plc, uint32_t now_ms);

/* Sends the output image to the host, or all zeros if the outputs are off. */
fbs_status fbsi_write_outputs(fbs_machine *plc);

void fbsi_update_calendar(fbs_machine *plc);

#endif
