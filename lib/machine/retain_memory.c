/* Which word of the retentive image is which part of the machine. */
#include "machine/retain.h"

static bool survives(const fbs_machine *plc, unsigned address, bool as_disabled)
{
    if (fbsi_bit_is_disabled(plc, address) &&
        fbsi_bit_is_disabled(plc, offsetof(fbs_machine, m) + FBSI_M_KEEP_DISABLED)) {
        return true;
    }
    return !as_disabled && fbsi_bit_is_retentive(plc, address);
}

/* Sixteen relays, or their disabled marks, as they would be after a power cut. */
static uint16_t get_bits(const fbs_machine *plc, unsigned word, bool marks)
{
    unsigned bits = 0;
    for (unsigned n = 0, address = 16 * word; n < 16 && address < FBSI_BIT_COUNT; n++, address++) {
        bool set =
            marks ? fbsi_bit_is_disabled(plc, address) : ((const uint8_t *)plc)[address] != 0;
        if (set && survives(plc, address, marks)) {
            bits |= 1U << n;
        }
    }
    return (uint16_t)bits;
}

static void put_bits(fbs_machine *plc, unsigned word, unsigned bits, bool marks)
{
    fbsi_system *system = fbsi_system_of(plc);
    for (unsigned n = 0, address = 16 * word; n < 16 && address < FBSI_BIT_COUNT; n++, address++) {
        bool set = (bits >> n & 1U) != 0;
        if (!marks) {
            fbsi_bytes(plc)[address] = set;
        } else if (fbsi_test_bit(system->disabled, address) != set) {
            fbsi_mark_bit(system->disabled, address, set);
            system->disabled_count = (uint16_t)(system->disabled_count + (set ? 1 : -1));
        }
    }
}

static uint16_t half_of(int32_t dword, unsigned half)
{
    return (uint16_t)((uint32_t)dword >> half % 2 * 16);
}

/* Which of HSC0~HSC3 has its CV in this register; FBSI_CHIP_COUNT if none has. */
static unsigned chip_at(unsigned r)
{
    unsigned offset = r - FBSI_R_COUNTERS;
    return offset < 4 * (FBSI_CHIP_COUNT - 1) && offset % 4 < 2 ? offset / 4 : FBSI_CHIP_COUNT;
}

static uint16_t get_special(const fbs_machine *plc, unsigned r)
{
    if (chip_at(r) < FBSI_CHIP_COUNT) {
        return half_of(fbsi_const_system_of(plc)->chip_cv[chip_at(r)], r);
    }
    bool set_at_start = (r >= FBSI_R_SCAN_TIME && r <= FBSI_R_CPU_STATUS) ||
                        r == FBSI_R_STOP_REASON || r == FBSI_R_MAIN_UNIT;
    return set_at_start ? 0 : (uint16_t)plc->r[r];
}

static uint16_t get_if_kept(const int16_t *area, unsigned n, uint16_t retentive)
{
    return n < fbsi_config_count(retentive) ? (uint16_t)area[n] : 0;
}

uint16_t fbsi_image_word(const fbs_machine *plc, unsigned index)
{
    const fbs_config *config = &plc->config;
    if (index >= FBSI_IMAGE_F) {
        return (uint16_t)plc->f[index - FBSI_IMAGE_F];
    }
    if (index >= FBSI_IMAGE_D) {
        return (uint16_t)plc->d[index - FBSI_IMAGE_D];
    }
    if (index >= FBSI_IMAGE_ROR) {
        return (uint16_t)plc->r[FBSI_R_ROR + index - FBSI_IMAGE_ROR];
    }
    if (index >= FBSI_IMAGE_SR) {
        return get_special(plc, FBSI_R_SPECIAL + index - FBSI_IMAGE_SR);
    }
    if (index >= FBSI_IMAGE_HR) {
        return get_if_kept(plc->r, index - FBSI_IMAGE_HR, config->retentive_r);
    }
    if (index >= FBSI_IMAGE_C32) {
        unsigned n = index - FBSI_IMAGE_C32;
        bool kept = n / 2 < fbsi_config_count(config->retentive_c32);
        return kept ? half_of(plc->c32_value[n / 2], n) : 0;
    }
    if (index >= FBSI_IMAGE_C16) {
        return get_if_kept(plc->c_value, index - FBSI_IMAGE_C16, config->retentive_c16);
    }
    if (index >= FBSI_IMAGE_DISABLED) {
        return get_bits(plc, index - FBSI_IMAGE_DISABLED, true);
    }
    if (index >= FBSI_IMAGE_BITS) {
        return get_bits(plc, index - FBSI_IMAGE_BITS, false);
    }
    return (uint16_t)fbsi_config_count(config->retentive_r);
}

/* The register that takes a word from FBSI_IMAGE_HR on; NULL if the word is to be passed over. */
static int16_t *register_for(fbs_machine *plc, unsigned index, unsigned hr_count)
{
    if (index >= FBSI_IMAGE_F) {
        return plc->f != NULL ? &plc->f[index - FBSI_IMAGE_F] : NULL;
    }
    if (index >= FBSI_IMAGE_D) {
        return &plc->d[index - FBSI_IMAGE_D];
    }
    if (index >= FBSI_IMAGE_ROR) {
        unsigned n = index - FBSI_IMAGE_ROR;
        return n >= fbsi_config_count(plc->config.read_only_r) ? &plc->r[FBSI_R_ROR + n] : NULL;
    }
    if (index >= FBSI_IMAGE_SR) {
        return &plc->r[FBSI_R_SPECIAL + index - FBSI_IMAGE_SR];
    }
    return index - FBSI_IMAGE_HR < hr_count ? &plc->r[index - FBSI_IMAGE_HR] : NULL;
}

void fbsi_image_put(fbs_machine *plc, unsigned index, uint16_t word, unsigned hr_count)
{
    if (index >= FBSI_IMAGE_HR) {
        int16_t *target = register_for(plc, index, hr_count);
        if (target != NULL) {
            *target = fbsi_word(word);
        }
    } else if (index >= FBSI_IMAGE_C32) {
        unsigned n = index - FBSI_IMAGE_C32;
        int32_t *value = &plc->c32_value[n / 2];
        *value = n % 2 == 0 ? word : fbsi_dword((uint32_t)word << 16 | half_of(*value, 0));
    } else if (index >= FBSI_IMAGE_C16) {
        plc->c_value[index - FBSI_IMAGE_C16] = fbsi_word(word);
    } else if (index >= FBSI_IMAGE_DISABLED) {
        put_bits(plc, index - FBSI_IMAGE_DISABLED, word, true);
    } else {
        put_bits(plc, index - FBSI_IMAGE_BITS, word, false);
    }
}

size_t fbs_retain_size(const fbs_machine *plc)
{
    return plc->f != NULL ? FBS_RETAIN_MAX_SIZE : FBS_RETAIN_SIZE;
}

static bool ticks_by_itself(const fbs_machine *plc, unsigned r)
{
    bool is_calendar = r >= FBSI_R_CALENDAR && r < FBSI_R_SCAN_TIME && plc->m[FBSI_M_HAS_CALENDAR];
    bool is_timer = ((unsigned)plc->config.counter_timers >> chip_at(r) & 1U) != 0;
    return is_calendar || is_timer || (r >= FBSI_R_MILLISECONDS && r < FBSI_R_HSTA_PV);
}

/* Each step can be undone, so a change of one word always shows. */
static uint64_t mix(uint64_t digest, uint16_t word)
{
    digest = (digest ^ word) * UINT64_C(0x9E3779B97F4A7C15);
    return digest ^ digest >> 32;
}

static uint64_t mix_words(uint64_t digest, const int16_t *words, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        digest = mix(digest, (uint16_t)words[i]);
    }
    return digest;
}

uint64_t fbs_retain_digest(const fbs_machine *plc)
{
    uint64_t digest = 1; /* from 0, leading zeros would not count */
    for (unsigned index = FBSI_IMAGE_HR_COUNT; index < FBSI_IMAGE_HR; index++) {
        digest = mix(digest, fbsi_image_word(plc, index));
    }
    for (unsigned r = FBSI_R_SPECIAL; r < FBSI_R_SPECIAL_END; r++) {
        digest = mix(digest, ticks_by_itself(plc, r) ? 0 : get_special(plc, r));
    }
    digest = mix_words(digest, plc->r, fbsi_config_count(plc->config.retentive_r));
    digest = mix_words(digest, plc->r + FBSI_R_ROR, FBS_R_COUNT - FBSI_R_ROR);
    digest = mix_words(digest, plc->d, FBS_D_COUNT);
    return plc->f != NULL ? mix_words(digest, plc->f, FBS_F_COUNT) : digest;
}
