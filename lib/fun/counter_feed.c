/* For hosts that count in software. Nothing else in the library calls these. */
#include <fbs/fun/counter.h>

#include "fun/counter.h"

/* Moves `*value`, and tells whether it became equal to `preset` on the way. */
static bool count_past(uint32_t *value, uint32_t preset, uint32_t distance, bool down)
{
    uint32_t to_preset = down ? *value - preset : preset - *value;
    *value = down ? *value - distance : *value + distance;
    return to_preset - 1 < distance;
}

fbs_status fbs_feed_counter(fbs_machine *plc, unsigned counter, int32_t counts, unsigned controls)
{
    if (counter >= FBSI_COUNTER_COUNT || fbsi_counter_is_timer(plc, counter)) {
        return FBS_ERR_ARGUMENT;
    }
    fbsi_system *system = fbsi_system_of(plc);
    int16_t *registers = fbsi_counter_registers(plc, counter);
    bool in_chip = counter < FBSI_HARDWARE_COUNTERS;
    unsigned source = (in_chip ? FBS_INTERRUPT_HSC0 : FBS_INTERRUPT_HSC4) + counter % 4;
    uint32_t value = (uint32_t)(in_chip ? system->chip_cv[counter] : fbsi_get_pair(registers));
    uint32_t preset = (uint32_t)(in_chip ? system->chip_pv[counter] : fbsi_get_pair(registers + 2));

    controls |= fbsi_counter_controls(plc, counter);
    if (!in_chip && system->run.blocked[source]) {
        controls |= FBS_COUNTER_MASK;
    }
    bool reversed = (controls & (FBS_COUNTER_DOWN | FBS_COUNTER_SIGNED)) == FBS_COUNTER_DOWN;
    uint32_t distance = counts < 0 ? 0 - (uint32_t)counts : (uint32_t)counts;
    if ((controls & FBS_COUNTER_CLEAR) != 0) {
        value = 0;
    } else if ((controls & FBS_COUNTER_MASK) == 0 &&
               count_past(&value, preset, distance, (counts < 0) != reversed)) {
        (void)fbs_raise(plc, (fbs_interrupt)source);
    }

    if (in_chip) {
        system->chip_cv[counter] = fbsi_dword(value);
    } else {
        fbsi_put_pair(registers, value);
    }
    return FBS_OK;
}

/* Going up, A and B pass through 00, A, AB, B. Each mode counts one more of those four steps. */
static int decode_quadrature(unsigned multiple, unsigned before, unsigned after)
{
    static const uint8_t phases[] = {0, 1, 3, 2};
    static const uint8_t least_multiple[] = {1, 3, 2, 4}; /* for the step up from each phase */
    unsigned from = phases[before];
    unsigned to = phases[after];
    if (to == (from + 1) % 4) {
        return multiple >= least_multiple[from];
    }
    return from == (to + 1) % 4 && multiple >= least_multiple[to] ? -1 : 0;
}

int fbs_decode_count(fbs_count_mode mode, unsigned before, unsigned after)
{
    unsigned number = (unsigned)mode;
    if (number > FBS_COUNT_AB_X4) {
        return 0;
    }
    if (number >= FBS_COUNT_AB) {
        return decode_quadrature(number - FBS_COUNT_AB + 1, before & 3U, after & 3U);
    }
    unsigned edges = (before ^ after) & (number % 2 != 0 ? 3U : after);
    int first = (edges & 1U) != 0;
    if (number >= FBS_COUNT_PR) {
        return (after & 2U) != 0 ? -first : first;
    }
    return first - ((edges & 2U) != 0);
}
