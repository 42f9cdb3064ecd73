/* Holding an operand to its description in the table. */
#include "fun/row.h"

static uint32_t class_of_r(int32_t number)
{
    if (number < FBSI_R_INPUTS) {
        return FBS_ACCEPTS_HR;
    }
    if (number < FBSI_R_OUTPUTS) {
        return FBS_ACCEPTS_IR;
    }
    if (number < FBSI_R_SPECIAL) {
        return FBS_ACCEPTS_OR;
    }
    return number < FBSI_R_ROR ? FBS_ACCEPTS_SR : FBS_ACCEPTS_ROR;
}

uint32_t fbsi_class_of(fbs_operand operand)
{
    static const uint32_t classes[] = {
        [FBS_AREA_NONE] = FBS_ACCEPTS_BLANK, [FBS_AREA_K] = FBS_ACCEPTS_K,
        [FBS_AREA_FLOAT] = FBS_ACCEPTS_K,    [FBS_AREA_X] = FBS_ACCEPTS_X,
        [FBS_AREA_Y] = FBS_ACCEPTS_Y,        [FBS_AREA_S] = FBS_ACCEPTS_S,
        [FBS_AREA_WX] = FBS_ACCEPTS_WX,      [FBS_AREA_WY] = FBS_ACCEPTS_WY,
        [FBS_AREA_WM] = FBS_ACCEPTS_WM,      [FBS_AREA_WS] = FBS_ACCEPTS_WS,
        [FBS_AREA_RT] = FBS_ACCEPTS_TMR,     [FBS_AREA_RC] = FBS_ACCEPTS_CTR,
        [FBS_AREA_F] = FBS_ACCEPTS_F,
    };
    switch (operand.area) {
    case FBS_AREA_M:
        return operand.number < FBSI_M_SPECIAL ? FBS_ACCEPTS_M : FBS_ACCEPTS_SM;
    case FBS_AREA_R:
        return class_of_r(operand.number);
    case FBS_AREA_D:
        return operand.number < FBSI_D_SPECIAL ? FBS_ACCEPTS_DR : FBS_ACCEPTS_SD;
    default:
        return operand.area < FBSI_COUNT_OF(classes) ? classes[operand.area] : 0;
    }
}

void fbsi_spec_range(const fbsi_spec *spec, bool dword, int32_t *min, int32_t *max)
{
    bool wide = (fbsi_spec_use(spec, FBS_AREA_K, dword) & FBSI_AS_DWORD) != 0;
    *min = spec->min;
    *max = spec->max;
    switch (spec->range) {
    case FBSI_RANGE_ANY:
        *min = wide ? INT32_MIN : INT16_MIN;
        *max = wide ? INT32_MAX : UINT16_MAX;
        break;
    case FBSI_RANGE_PER_WIDTH:
        *max += dword ? spec->max - spec->min + 1 : 0;
        break;
    case FBSI_RANGE_NONNEGATIVE:
        *max = wide ? INT32_MAX : INT16_MAX;
        break;
    case FBSI_RANGE_SECONDS:
        *min = INT16_MIN * 3600L - 3599;
        *max = INT16_MAX * 3600L + 3599;
        break;
    default:
        break;
    }
}

uint32_t fbsi_spec_extent(const fbsi_spec *spec, const int32_t *values)
{
    if (spec->extent == FBSI_EXTENT_FIXED) {
        return spec->count != 0 ? spec->count : 1;
    }
    uint32_t n = (uint32_t)values[spec->count];
    switch (spec->extent) {
    case FBSI_EXTENT_TWICE:
        return 2 * n;
    case FBSI_EXTENT_HALF:
        return (n + 1) / 2;
    case FBSI_EXTENT_QUARTER:
        return (n + 3) / 4;
    case FBSI_EXTENT_PAIRS:
        return n / 2 + 1;
    case FBSI_EXTENT_DECODED:
        return ((1U << n % 16) + 15) / 16;
    case FBSI_EXTENT_FILE:
        return FBS_F_COUNT;
    case FBSI_EXTENT_LCNV:
        return (values[0] < 2 ? 4U : 3U) * (values[0] % 2 != 0 ? n : 1);
    default:
        return n;
    }
}

static fbs_status vet_number(const fbsi_spec *spec, int32_t number, bool dword)
{
    int32_t min;
    int32_t max;
    fbsi_spec_range(spec, dword, &min, &max);
    return number >= min && number <= max ? FBS_OK : FBS_ERR_RANGE;
}

static fbs_status vet_element(const fbs_config *config, const fbsi_spec *spec, fbs_operand operand,
                              bool dword)
{
    fbs_location at = {operand.number, 0, operand.area,
                       (uint8_t)fbsi_spec_use(spec, operand.area, dword)};
    bool whole = spec->extent == FBSI_EXTENT_FIXED && (spec->traits & (FBSI_LAZY | FBSI_LATE)) == 0;
    if (fbsi_is_bit(operand.area)) {
        if ((spec->traits & FBSI_FITS_WORD) != 0 && fbsi_elements_left(config, at) < 16) {
            return FBS_ERR_OVERRUN;
        }
        bool listed = spec->range == FBSI_RANGE_LISTED && (spec->accepts & FBS_ACCEPTS_K) == 0;
        if (listed && vet_number(spec, operand.number, dword) != FBS_OK) {
            return FBS_ERR_RANGE;
        }
    }
    return fbsi_check_run(config, at, 0, whole ? fbsi_spec_extent(spec, NULL) : 1);
}

fbs_status fbsi_vet(const fbs_config *config, const fbsi_spec *spec, fbs_operand operand,
                    bool dword)
{
    if ((fbsi_class_of(operand) & spec->accepts) == 0 ||
        (operand.area == FBS_AREA_FLOAT && spec->type != FBS_TYPE_FLOAT)) {
        return FBS_ERR_OPERAND;
    }
    if (fbsi_is_indexed(operand)) {
        return (spec->accepts & FBS_ACCEPTS_INDEX) != 0 ? fbsi_check_index(config, operand)
                                                        : FBS_ERR_INDEX;
    }
    if (operand.area == FBS_AREA_K) {
        return vet_number(spec, operand.number, dword);
    }
    return operand.area < FBS_AREA_X ? FBS_OK : vet_element(config, spec, operand, dword);
}
