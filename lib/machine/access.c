/* Reading and writing elements that the resolver has checked. */
#include <string.h>

#include "machine/resolve.h"

_Static_assert(sizeof(float) == sizeof(int32_t), "a float is an IEEE 754 single");

#define OFFSET(field) offsetof(fbs_machine, field)

static const uint16_t area_offsets[] = {
    [FBS_AREA_X] = OFFSET(x),        [FBS_AREA_WX] = OFFSET(x),       [FBS_AREA_Y] = OFFSET(y),
    [FBS_AREA_WY] = OFFSET(y),       [FBS_AREA_M] = OFFSET(m),        [FBS_AREA_WM] = OFFSET(m),
    [FBS_AREA_S] = OFFSET(s),        [FBS_AREA_WS] = OFFSET(s),       [FBS_AREA_T] = OFFSET(t),
    [FBS_AREA_WT] = OFFSET(t),       [FBS_AREA_C] = OFFSET(c),        [FBS_AREA_WC] = OFFSET(c),
    [FBS_AREA_RT] = OFFSET(t_value), [FBS_AREA_RC] = OFFSET(c_value), [FBS_AREA_R] = OFFSET(r),
    [FBS_AREA_D] = OFFSET(d),
};

unsigned fbsi_address_of(unsigned area, int32_t number)
{
    return area_offsets[area] + (unsigned)number * (area >= FBS_AREA_RT ? 2U : 1U);
}

static bool is_word_array(fbs_location at)
{
    return at.area >= FBS_AREA_RT && !fbsi_is_wide_counter(at.area, at.number);
}

static const int16_t *const_words_at(const fbs_machine *plc, fbs_location at)
{
    if (at.area == FBS_AREA_F) {
        return plc->f + at.number;
    }
    return (const int16_t *)(const void *)((const uint8_t *)plc +
                                           fbsi_address_of(at.area, at.number));
}

int16_t *fbsi_words_at(fbs_machine *plc, fbs_location at)
{
    if (!is_word_array(at)) {
        return NULL;
    }
    if (at.area == FBS_AREA_F) {
        return plc->f + at.number;
    }
    return (int16_t *)(void *)(fbsi_bytes(plc) + fbsi_address_of(at.area, at.number));
}

/* How many relays make one element of a bit area or a W area. */
static unsigned relays_in(fbs_location at)
{
    if (fbsi_is_bit(at.area)) {
        return 1;
    }
    return (at.opaque & FBSI_AS_DWORD) != 0 ? 32 : 16;
}

static uint32_t load_relays(const fbs_machine *plc, fbs_location at, uint32_t element)
{
    unsigned count = relays_in(at);
    const uint8_t *relays = (const uint8_t *)plc + fbsi_address_of(at.area, at.number);
    uint32_t bits = 0;
    for (unsigned i = count; i-- > 0;) {
        bits = bits << 1 | relays[element * count + i];
    }
    return bits;
}

static void store_relays(fbs_machine *plc, fbs_location at, uint32_t element, uint32_t bits)
{
    unsigned count = relays_in(at);
    unsigned address = fbsi_address_of(at.area, at.number) + element * count;
    if (count == 1) {
        bits = bits != 0;
    }
    for (unsigned i = 0; i < count; i++, bits >>= 1) {
        if ((at.opaque & FBSI_AS_HOST) != 0 || !fbsi_bit_is_disabled(plc, address + i)) {
            fbsi_bytes(plc)[address + i] = bits & 1U;
        }
    }
}

int32_t fbsi_load(const fbs_machine *plc, fbs_location at, uint32_t element)
{
    bool dword = (at.opaque & FBSI_AS_DWORD) != 0;
    uint32_t bits;
    if (is_word_array(at)) {
        const int16_t *words = const_words_at(plc, at);
        if (dword) {
            return fbsi_get_pair(words + (size_t)element * 2);
        }
        bits = (uint16_t)words[element];
    } else if (at.area < FBS_AREA_X) {
        bits = (uint32_t)at.number;
    } else if (at.area == FBS_AREA_RC) {
        return plc->c32_value[(uint32_t)at.number - FBS_C16_COUNT + element];
    } else {
        bits = load_relays(plc, at, element);
    }
    if (dword) {
        return fbsi_dword(bits);
    }
    return (at.opaque & FBSI_AS_UNSIGNED) != 0 ? (int32_t)(bits & 0xFFFFU) : fbsi_word(bits);
}

void fbsi_store(fbs_machine *plc, fbs_location at, uint32_t element, uint32_t bits)
{
    int16_t *words = fbsi_words_at(plc, at);
    if (words != NULL && (at.opaque & FBSI_AS_DWORD) != 0) {
        fbsi_put_pair(words + (size_t)element * 2, bits);
    } else if (words != NULL) {
        words[element] = fbsi_word(bits);
    } else if (at.area == FBS_AREA_RC) {
        plc->c32_value[(uint32_t)at.number - FBS_C16_COUNT + element] = fbsi_dword(bits);
    } else if (at.area >= FBS_AREA_X && at.area < FBS_AREA_RT) {
        store_relays(plc, at, element, bits);
    }
}

int32_t fbs_read(const fbs_machine *plc, fbs_location location, size_t element)
{
    return element < location.count ? fbsi_load(plc, location, (uint32_t)element) : 0;
}

fbs_status fbs_write(fbs_machine *plc, fbs_location location, size_t element, int32_t value)
{
    if (element >= location.count) {
        return FBS_ERR_OVERRUN;
    }
    if ((location.opaque & FBSI_AS_WRITTEN) == 0) {
        return FBS_ERR_PROTECTED;
    }
    fbsi_store(plc, location, (uint32_t)element, (uint32_t)value);
    return FBS_OK;
}

fbs_status fbs_get(const fbs_machine *plc, fbs_operand operand, fbs_width width, int32_t *value)
{
    fbs_location at;
    fbs_status status = fbsi_resolve_for_host(plc, operand, width, &at);
    if (status == FBS_OK) {
        *value = fbsi_load(plc, at, 0);
    }
    return status;
}

fbs_status fbs_set(fbs_machine *plc, fbs_operand operand, fbs_width width, int32_t value)
{
    fbs_location at;
    fbs_status status = fbsi_resolve_for_host(plc, operand, width, &at);
    if (status == FBS_OK) {
        fbsi_store(plc, at, 0, (uint32_t)value);
    }
    return status;
}

fbs_operand fbs_kf(float value)
{
    int32_t bits;
    memcpy(&bits, &value, sizeof bits);
    return fbs_element(FBS_AREA_FLOAT, bits);
}

fbs_status fbs_get_float(const fbs_machine *plc, fbs_operand operand, float *value)
{
    int32_t bits = 0;
    fbs_status status =
        fbsi_is_bit(operand.area) ? FBS_ERR_OPERAND : fbs_get(plc, operand, FBS_DWORD, &bits);
    if (status == FBS_OK) {
        memcpy(value, &bits, sizeof bits);
    }
    return status;
}

fbs_status fbs_set_float(fbs_machine *plc, fbs_operand operand, float value)
{
    return fbsi_is_bit(operand.area) ? FBS_ERR_OPERAND
                                     : fbs_set(plc, operand, FBS_DWORD, fbs_kf(value).number);
}

static fbs_status find_bit(const fbs_machine *plc, fbs_operand bit, unsigned *address)
{
    fbs_location at;
    fbs_status status =
        fbsi_is_bit(bit.area) ? fbsi_resolve_for_host(plc, bit, FBS_WORD, &at) : FBS_ERR_OPERAND;
    *address = status == FBS_OK ? fbsi_address_of(bit.area, bit.number) : 0;
    return status;
}

fbs_status fbs_set_disabled(fbs_machine *plc, fbs_operand bit, bool disabled)
{
    fbsi_system *system = fbsi_system_of(plc);
    unsigned address;
    fbs_status status = find_bit(plc, bit, &address);
    if (status == FBS_OK && fbsi_test_bit(system->disabled, address) != disabled) {
        fbsi_mark_bit(system->disabled, address, disabled);
        system->disabled_count = (uint16_t)(system->disabled_count + (disabled ? 1 : -1));
    }
    return status;
}

bool fbs_is_disabled(const fbs_machine *plc, fbs_operand bit)
{
    unsigned address;
    return find_bit(plc, bit, &address) == FBS_OK && fbsi_bit_is_disabled(plc, address);
}
