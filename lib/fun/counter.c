/* The high-speed counters and 0.1 ms timers: FUN 92, 93, 145 and 146, and their housekeeping. */
#include <fbs/fun/counter.h>

#include "fun/counter.h"
#include "fun/run.h"

typedef struct counters {
    uint8_t controls[FBSI_HARDWARE_COUNTERS]; /* as the host last heard them, plus HEARD */
} counters;

enum {
    HEARD = 0x80,
    TICKS_PER_MS = 10
};

_Static_assert(sizeof(counters) <= sizeof(((fbsi_run_state *)0)->counters), "room for counters");

/* Brings chip_cv up to date. FBS_ERR_UNSUPPORTED: the host has no such chip, so it is already. */
static fbs_status read_chip(fbs_machine *plc, unsigned chip)
{
    if (FBSI_CALLBACK(plc, counters, read) == NULL) {
        return FBS_ERR_UNSUPPORTED;
    }
    int32_t value = 0;
    fbs_status status = plc->host->counters->read(plc->host->context, chip, &value);
    if (status == FBS_OK) {
        fbsi_system_of(plc)->chip_cv[chip] = value;
    }
    return status;
}

static bool succeeded(fbs_status status)
{
    return status == FBS_OK || status == FBS_ERR_UNSUPPORTED;
}

static bool write_chip(fbs_machine *plc, unsigned chip, bool preset, int32_t value)
{
    fbsi_system *system = fbsi_system_of(plc);
    if (FBSI_CALLBACK(plc, counters, write) != NULL &&
        !succeeded(plc->host->counters->write(plc->host->context, chip, preset, value))) {
        return false;
    }
    (preset ? system->chip_pv : system->chip_cv)[chip] = value;
    return true;
}

static int16_t *chip_registers(fbs_machine *plc, unsigned chip)
{
    return &plc->r[chip == FBS_HSTA ? FBSI_R_HSTA_CV : FBSI_R_COUNTERS + 4 * chip];
}

bool fbsi_counter_value(fbs_machine *plc, unsigned counter, int32_t *value)
{
    if (counter >= FBSI_HARDWARE_COUNTERS) {
        *value = fbsi_get_pair(fbsi_counter_registers(plc, counter));
        return true;
    }
    if (!succeeded(read_chip(plc, counter))) {
        return false;
    }
    *value = fbsi_system_of(plc)->chip_cv[counter];
    return true;
}

unsigned fbsi_counter_controls(const fbs_machine *plc, unsigned counter)
{
    static const uint16_t masks[FBSI_COUNTER_COUNT] = {1940, 1946, 1976, 1979,
                                                       1982, 1984, 1986, 1988};
    const bool *relays = &plc->m[masks[counter]];
    if (counter >= FBSI_HARDWARE_COUNTERS) {
        return fbsi_inputs(relays[0], false, relays[1], false);
    }
    return fbsi_inputs(relays[0], relays[1], relays[2], false);
}

bool fbsi_can_block(unsigned source)
{
    return source == FBS_INTERRUPT_HSTA ||
           (source >= FBS_INTERRUPT_HSC0 && source < FBS_INTERRUPT_PSO0) ||
           (source >= FBS_INTERRUPT_X0_RISE && source < FBS_INTERRUPT_COUNT);
}

static void set_blocked(fbs_machine *plc, unsigned source, bool blocked)
{
    fbsi_run_state_of(plc)->blocked[source] = blocked;
    if (FBSI_CALLBACK(plc, counters, block) != NULL) {
        plc->host->counters->block(plc->host->context, source, blocked);
    }
}

/* Gives the host's hardware what a start has given the machine. */
static bool load_chips(fbs_machine *plc)
{
    fbsi_system *system = fbsi_system_of(plc);
    for (unsigned source = 0; source < FBS_INTERRUPT_COUNT; source++) {
        if (fbsi_can_block(source)) {
            set_blocked(plc, source, system->run.blocked[source]);
        }
    }
    bool loaded = true;
    for (unsigned chip = 0; loaded && chip < FBSI_CHIP_COUNT; chip++) {
        /* Unless the power was off, a counter keeps what it counted while the PLC stood. */
        bool keeps_value = chip != FBS_HSTA && !system->chips_restored;
        loaded = write_chip(plc, chip, true, system->chip_pv[chip]) &&
                 (keeps_value || write_chip(plc, chip, false, system->chip_cv[chip]));
    }
    system->chips_restored &= !loaded;
    return loaded;
}

/* HSTA with a preset counts 16 bits and starts again there. Returns how often it did. */
static uint32_t advance_periodic(int32_t *value, uint32_t preset, uint32_t ticks)
{
    uint32_t period = preset < 2 ? 2 : preset;
    uint32_t to_go = ((period - (uint32_t)*value - 1) & 0xFFFFU) + 1;
    if (ticks < to_go) {
        *value = (int32_t)(((uint32_t)*value + ticks) & 0xFFFFU);
        return 0;
    }
    *value = (int32_t)((ticks - to_go) % period);
    return 1 + (ticks - to_go) / period;
}

/* Returns how often the timer reached its preset. */
static uint32_t advance_timer(fbsi_system *system, unsigned chip, uint32_t ticks)
{
    uint32_t value = (uint32_t)system->chip_cv[chip];
    uint32_t preset = (uint32_t)system->chip_pv[chip];
    if (chip == FBS_HSTA && preset != 0) {
        return advance_periodic(&system->chip_cv[chip], preset, ticks);
    }
    system->chip_cv[chip] = fbsi_dword(value + ticks);
    return chip != FBS_HSTA && preset - value - 1 < ticks;
}

void fbs_counters_begin_scan(fbs_machine *plc, uint32_t due[5])
{
    fbsi_system *system = fbsi_system_of(plc);
    if (system->run.scan_number == 1 && fbs_run_status(plc) == FBS_OK && !load_chips(plc)) {
        fbsi_report_fault(plc, fbsi_halt(plc, FBS_ERR_HOST), 0, 0);
    }
    for (unsigned chip = 0; chip < FBSI_CHIP_COUNT; chip++) {
        bool is_hsta = chip == FBS_HSTA;
        unsigned source = is_hsta ? FBS_INTERRUPT_HSTA : FBS_INTERRUPT_HSC0 + chip;
        bool runs = !system->run.blocked[source] && (is_hsta || fbsi_counter_is_timer(plc, chip));
        due[chip] = 0;
        if (runs && fbs_run_status(plc) == FBS_OK && read_chip(plc, chip) == FBS_ERR_UNSUPPORTED) {
            due[chip] = advance_timer(system, chip, system->run.ticked_ms * TICKS_PER_MS);
        }
    }
}

void fbs_counters_end_scan(fbs_machine *plc)
{
    fbsi_system *system = fbsi_system_of(plc);
    counters *known = (counters *)(void *)system->run.counters.bytes;
    if (system->chips_restored && FBSI_CALLBACK(plc, counters, write) != NULL) {
        return; /* the hardware has yet to be given the saved values, so its own are not wanted */
    }
    for (unsigned counter = 0; counter < FBSI_HARDWARE_COUNTERS; counter++) {
        unsigned controls =
            fbsi_counter_is_timer(plc, counter) ? 0 : fbsi_counter_controls(plc, counter);
        if (known->controls[counter] != (controls | HEARD) &&
            FBSI_CALLBACK(plc, counters, control) != NULL) {
            known->controls[counter] = (uint8_t)(controls | HEARD);
            plc->host->counters->control(plc->host->context, counter, controls);
        }
        (void)read_chip(plc, counter); /* for a power cut; if it fails, the last value stands */
        if ((controls & FBS_COUNTER_CLEAR) != 0) {
            system->chip_cv[counter] = 0;
        }
    }
}

static fbsi_flags read_counter(fbsi_run *run)
{
    unsigned chip = (unsigned)run->value[0];
    if (succeeded(read_chip(run->plc, chip))) {
        fbsi_put_pair(chip_registers(run->plc, chip),
                      (uint32_t)fbsi_system_of(run->plc)->chip_cv[chip]);
    } else {
        run->status = FBS_ERR_HOST;
    }
    return 0;
}

static fbsi_flags write_counter(fbsi_run *run)
{
    enum {
        S,
        CN,
        D
    };
    unsigned chip = (unsigned)run->value[CN];
    bool preset = run->value[D] != 0;
    bool one_word = preset && chip == FBS_HSTA;
    int32_t value = one_word ? (uint16_t)run->value[S] : run->value[S];
    int16_t *registers = chip_registers(run->plc, chip) + (preset ? 2 : 0);
    if ((one_word && value != 0 && !write_chip(run->plc, chip, false, 0)) ||
        !write_chip(run->plc, chip, preset, value)) {
        run->status = FBS_ERR_HOST;
    } else if (one_word) {
        *registers = fbsi_word((uint32_t)value);
    } else {
        fbsi_put_pair(registers, (uint32_t)value);
    }
    return 0;
}

static const fbsi_spec hsctw_operands[] = {
    {.name = "S", .accepts = FBSI_SRC | FBSI_K, .type = FBS_TYPE_DWORD},
    {.name = "CN", .accepts = FBSI_K, .type = FBS_TYPE_COUNTER, FBSI_BETWEEN(0, FBS_HSTA)},
    {.name = "D", .accepts = FBSI_K, .type = FBS_TYPE_CV_OR_PV, FBSI_BETWEEN(0, 1)},
};

const fbsi_row fbsi_row_92 = {
    .code = 92,
    FBSI_NAMES("HSCTR", "EN", ""),
    .operands = &hsctw_operands[1],
    .operand_count = 1,
    .input_count = 1,
    .traits = FBSI_DP | FBSI_SYSTEM,
    .needs = FBS_NEEDS_COUNTERS | FBS_NEEDS_CLOCK,
    .kernel = read_counter,
};

fbs_result fbs_fun92_hsctr(fbs_machine *plc, fbs_operand cn)
{
    return fbsi_invoke(plc, &fbsi_row_92, 0, NULL, &cn);
}

const fbsi_row fbsi_row_93 = {
    .code = 93,
    FBSI_NAMES("HSCTW", "EN", ""),
    FBSI_OPERANDS(hsctw_operands),
    .input_count = 1,
    .traits = FBSI_DP | FBSI_SYSTEM,
    .needs = FBS_NEEDS_COUNTERS | FBS_NEEDS_CLOCK,
    .kernel = write_counter,
};

fbs_result fbs_fun93_hsctw(fbs_machine *plc, fbs_operand s, fbs_operand cn, fbs_operand d)
{
    return fbsi_invoke(plc, &fbsi_row_93, 0, NULL, FBSI_LIST(s, cn, d));
}

static fbsi_flags switch_interrupt(fbsi_run *run)
{
    unsigned source = (unsigned)run->value[0];
    bool blocked = run->row->code == 146;
    if (!fbsi_can_block(source)) {
        return fbsi_reject(run);
    }
    if (fbsi_run_state_of(run->plc)->blocked[source] != blocked) {
        set_blocked(run->plc, source, blocked);
    }
    return 0;
}

static const fbsi_spec one_source[] = {
    {.name = "LBL",
     .accepts = FBSI_K,
     .type = FBS_TYPE_INTERRUPT,
     FBSI_BETWEEN(0, FBS_INTERRUPT_COUNT - 1)},
};

const fbsi_row fbsi_row_145 = {
    .code = 145,
    FBSI_NAMES("EN", "EN", ""),
    FBSI_OPERANDS(one_source),
    .input_count = 1,
    .traits = FBSI_P | FBSI_SYSTEM,
    .needs = FBS_NEEDS_CLOCK,
    .kernel = switch_interrupt,
};

fbs_result fbs_fun145_en(fbs_machine *plc, fbs_operand lbl)
{
    return fbsi_invoke(plc, &fbsi_row_145, 0, NULL, &lbl);
}

const fbsi_row fbsi_row_146 = {
    .code = 146,
    FBSI_NAMES("DIS", "EN", ""),
    FBSI_OPERANDS(one_source),
    .input_count = 1,
    .traits = FBSI_P | FBSI_SYSTEM,
    .needs = FBS_NEEDS_CLOCK,
    .kernel = switch_interrupt,
};

fbs_result fbs_fun146_dis(fbs_machine *plc, fbs_operand lbl)
{
    return fbsi_invoke(plc, &fbsi_row_146, 0, NULL, &lbl);
}
