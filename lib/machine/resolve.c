/* Which operands exist, and which may be written. */
#include "machine/resolve.h"

static bool is_pointer_index(unsigned index)
{
    return index >= FBS_P0 && index <= FBS_P9;
}

fbs_status fbsi_check_index(const fbs_config *config, fbs_operand operand)
{
    unsigned first = operand.index[0];
    unsigned second = operand.index[1];
    bool valid;
    if (is_pointer_index(first)) {
        valid = (operand.area == FBS_AREA_R || operand.area == FBS_AREA_D) && operand.number == 0 &&
                config->model != FBS_MODEL_FB &&
                (second == FBS_NO_INDEX || is_pointer_index(second));
    } else if (first == FBS_V || first == FBS_Z) {
        valid = operand.area == FBS_AREA_R && second == FBS_NO_INDEX;
        fbs_location base = {operand.number, 0, FBS_AREA_R, 0};
        if (valid && fbsi_area_end(config, base) == 0) {
            return FBS_ERR_ADDRESS;
        }
    } else {
        valid = !fbsi_is_indexed(operand);
    }
    return valid ? FBS_OK : FBS_ERR_INDEX;
}

static int32_t index_value(const fbs_machine *plc, unsigned index)
{
    if (index >= FBS_P0) {
        return plc->d[FBSI_D_P0 + index - FBS_P0];
    }
    return index == FBS_NO_INDEX ? 0 : plc->r[FBSI_R_V + index - FBS_V];
}

fbs_location fbsi_locate(const fbs_machine *plc, fbs_operand operand, unsigned use)
{
    fbs_location at = {operand.number, 0, operand.area, (uint8_t)use};
    if (fbsi_is_indexed(operand)) {
        at.number += index_value(plc, operand.index[0]) + index_value(plc, operand.index[1]);
        at.opaque |= FBSI_AS_INDEXED;
    }
    return at;
}

static int32_t end_of_r(fbs_location at)
{
    static const int16_t part_ends[] = {FBSI_R_INPUTS, FBSI_R_OUTPUTS, FBSI_R_SPECIAL};
    if ((at.opaque & (FBSI_AS_ONE_PART | FBSI_AS_INDEXED)) == FBSI_AS_ONE_PART) {
        for (size_t i = 0; i < FBSI_COUNT_OF(part_ends); i++) {
            if (at.number < part_ends[i]) {
                return part_ends[i];
            }
        }
    }
    return at.number < FBSI_R_ROR ? FBSI_R_SPECIAL_END : FBS_R_COUNT;
}

static int32_t end_of(const fbs_config *config, fbs_location at)
{
    bool host = (at.opaque & FBSI_AS_HOST) != 0;
    bool ordinary = (at.opaque & FBSI_AS_ORDINARY) != 0;
    switch (at.area) {
    case FBS_AREA_X:
    case FBS_AREA_Y:
    case FBS_AREA_T:
    case FBS_AREA_C:
    case FBS_AREA_WX:
    case FBS_AREA_WY:
    case FBS_AREA_RT:
        return FBS_X_COUNT; /* these areas are all of one size */
    case FBS_AREA_WT:
    case FBS_AREA_WC:
        return host ? FBS_T_COUNT : 0;
    case FBS_AREA_M:
        return ordinary ? FBSI_M_SPECIAL : FBS_M_COUNT;
    case FBS_AREA_WM:
        return host ? FBS_M_COUNT : FBSI_M_SPECIAL;
    case FBS_AREA_S:
    case FBS_AREA_WS:
        return FBS_S_COUNT;
    case FBS_AREA_RC:
        return at.number >= FBS_C16_COUNT && (at.opaque & FBSI_AS_DWORD) != 0 ? FBS_C_COUNT
                                                                              : FBS_C16_COUNT;
    case FBS_AREA_R:
        return end_of_r(at);
    case FBS_AREA_D:
        if (config->model == FBS_MODEL_FB) {
            return FBSI_D_FB_END;
        }
        return ordinary ? FBSI_D_SPECIAL : FBS_D_COUNT;
    case FBS_AREA_F:
        return FBS_F_COUNT;
    default:
        return 0;
    }
}

int32_t fbsi_area_end(const fbs_config *config, fbs_location at)
{
    int32_t end = end_of(config, at);
    return at.number >= 0 && at.number < end ? end : 0;
}

static bool is_packed(unsigned area)
{
    return area >= FBS_AREA_WX && area <= FBS_AREA_WC;
}

/* How far apart the numbers of two neighbouring elements are. */
static uint32_t stride(fbs_location at)
{
    if (fbsi_is_bit(at.area) || fbsi_is_wide_counter(at.area, at.number)) {
        return 1;
    }
    uint32_t words = (at.opaque & FBSI_AS_DWORD) != 0 ? 2 : 1;
    return is_packed(at.area) ? 16 * words : words;
}

uint32_t fbsi_elements_left(const fbs_config *config, fbs_location at)
{
    int32_t end = fbsi_area_end(config, at);
    return end == 0 ? 0 : (uint32_t)(end - at.number) / stride(at);
}

/* Whether the numbers from `begin` up to `end` include one from `first` up to `limit`. */
static bool meets(uint32_t begin, uint32_t end, uint32_t first, uint32_t limit)
{
    return begin < limit && first < end && first < limit;
}

static fbs_status check_write(const fbs_config *config, fbs_location at, uint32_t begin,
                              uint32_t end)
{
    bool forbidden = false;
    switch (at.area) {
    case FBS_AREA_X:
    case FBS_AREA_WX:
    case FBS_AREA_T:
    case FBS_AREA_C:
        forbidden = true;
        break;
    case FBS_AREA_M:
        for (uint32_t n = begin > FBSI_M_SPECIAL ? begin : FBSI_M_SPECIAL; n < end; n++) {
            forbidden = forbidden || fbsi_relay_is_protected((int32_t)n);
        }
        break;
    case FBS_AREA_R:
        if ((at.opaque & FBSI_AS_INDEXED) != 0 &&
            meets(begin, end, FBSI_R_INPUTS, FBSI_R_GUARD_END)) {
            return FBS_ERR_GUARDED;
        }
        forbidden =
            meets(begin, end, FBSI_R_INPUTS, FBSI_R_OUTPUTS) ||
            meets(begin, end, FBSI_R_SCAN_TIME, FBSI_R_CPU_STATUS) ||
            meets(begin, end, FBSI_R_ROR, FBSI_R_ROR + fbsi_config_count(config->read_only_r));
        break;
    default:
        break;
    }
    return forbidden ? FBS_ERR_PROTECTED : FBS_OK;
}

/* A double word may not straddle two parts of R0~R4167, unless an index or the host puts it so. */
static bool straddles(const fbs_config *config, fbs_location at)
{
    at.opaque |= FBSI_AS_ONE_PART;
    return at.area == FBS_AREA_R && (at.opaque & (FBSI_AS_DWORD | FBSI_AS_HOST)) == FBSI_AS_DWORD &&
           fbsi_elements_left(config, at) == 0;
}

fbs_status fbsi_check_run(const fbs_config *config, fbs_location at, uint32_t first, uint32_t count)
{
    if (fbsi_area_end(config, at) == 0) {
        return FBS_ERR_ADDRESS;
    }
    if (is_packed(at.area) && at.number % 8 != 0) {
        return FBS_ERR_ALIGNMENT;
    }
    uint32_t left = fbsi_elements_left(config, at);
    if (first > left || count > left - first || straddles(config, at)) {
        return FBS_ERR_OVERRUN;
    }
    if ((at.opaque & (FBSI_AS_WRITTEN | FBSI_AS_HOST)) != FBSI_AS_WRITTEN || count == 0) {
        return FBS_OK;
    }
    uint32_t begin = (uint32_t)at.number + first * stride(at);
    return check_write(config, at, begin, begin + count * stride(at));
}

static fbs_status check_in_machine(const fbs_machine *plc, fbs_location at, uint32_t first,
                                   uint32_t count)
{
    if (at.area == FBS_AREA_F && plc->f == NULL) {
        return FBS_ERR_UNSUPPORTED;
    }
    return fbsi_check_run(&plc->config, at, first, count);
}

fbs_status fbsi_claim_run(fbs_machine *plc, fbs_location at, uint32_t first, uint32_t count)
{
    enum {
        INDEXED_WRITE = FBSI_AS_INDEXED | FBSI_AS_WRITTEN
    };
    fbs_status status = check_in_machine(plc, at, first, count);
    if (status != FBS_OK && (at.opaque & (INDEXED_WRITE | FBSI_AS_HOST)) == INDEXED_WRITE) {
        plc->m[FBSI_M_ILLEGAL_WRITE] = true;
    }
    return status;
}

/* All that resolving does before it looks at the range. */
static fbs_status locate(const fbs_machine *plc, fbs_operand operand, fbs_width width,
                         fbs_access access, fbs_location *at)
{
    static const uint8_t uses[] = {0, FBSI_AS_WRITTEN, FBSI_AS_WRITTEN | FBSI_AS_HOST};
    if ((unsigned)width > FBS_UDWORD || (unsigned)access > FBS_ACCESS_HOST) {
        return FBS_ERR_ARGUMENT;
    }
    bool is_memory = operand.area >= FBS_AREA_X && operand.area <= FBS_AREA_F;
    if (!is_memory && !(fbsi_is_constant(operand.area) && access == FBS_ACCESS_READ)) {
        return FBS_ERR_OPERAND;
    }
    fbs_status status = fbsi_check_index(&plc->config, operand);
    if (status == FBS_OK) {
        *at = fbsi_locate(plc, operand, (unsigned)width | uses[access]);
    }
    return status;
}

static fbs_status check_constant(fbs_location at, size_t count)
{
    if (count > 1) {
        return FBS_ERR_OVERRUN;
    }
    if ((at.opaque & FBSI_AS_DWORD) != 0) {
        return FBS_OK;
    }
    if (at.area == FBS_AREA_FLOAT) {
        return FBS_ERR_OPERAND;
    }
    return at.number >= INT16_MIN && at.number <= UINT16_MAX ? FBS_OK : FBS_ERR_RANGE;
}

fbs_status fbs_resolve(fbs_machine *plc, fbs_operand operand, fbs_width width, fbs_access access,
                       size_t count, fbs_location *location)
{
    const fbs_location nowhere = {0};
    fbs_location at = nowhere;
    /* No area is as long as this, so a greater count fails in the same way. */
    uint16_t elements = (uint16_t)(count < UINT16_MAX ? count : UINT16_MAX);
    fbs_status status = count == 0 ? FBS_ERR_ARGUMENT : locate(plc, operand, width, access, &at);
    if (status == FBS_OK) {
        status = fbsi_is_constant(at.area) ? check_constant(at, count)
                                           : fbsi_claim_run(plc, at, 0, elements);
    }
    at.count = elements;
    *location = status == FBS_OK ? at : nowhere;
    return status;
}

fbs_status fbsi_resolve_for_host(const fbs_machine *plc, fbs_operand operand, fbs_width width,
                                 fbs_location *at)
{
    fbs_status status = locate(plc, operand, width, FBS_ACCESS_HOST, at);
    return status == FBS_OK ? check_in_machine(plc, *at, 0, 1) : status;
}
