/* Holding an operand to its description in the table. */
#include "fun/row.h"

unsigned fbsi_spec_use(const fbsi_spec *spec, unsigned area, bool dword)
{
    bool wide = spec->type == FBS_TYPE_BY_FORM
                    ? dword
                    : spec->type == FBS_TYPE_DWORD || spec->type == FBS_TYPE_FLOAT;
    bool special = (spec->accepts & (fbsi_is_bit(area) ? FBS_ACCEPTS_SM : FBS_ACCEPTS_SD)) != 0;
    bool written = (spec->traits & (FBSI_WRITTEN | FBSI_EITHER_WAY)) == FBSI_WRITTEN;
    return (wide ? FBSI_AS_DWORD : 0U) | (written ? FBSI_AS_WRITTEN : 0U) |
           ((spec->traits & FBSI_CROSSES) != 0 ? 0U : FBSI_AS_ONE_PART) |
           (special ? 0U : FBSI_AS_ORDINARY);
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

bool fbsi_in_range(const fbsi_spec *spec, int32_t value, bool dword)
{
    int32_t min;
    int32_t max;
    fbsi_spec_range(spec, dword, &min, &max);
    return value >= min && value <= max;
}

fbs_status fbsi_vet(const fbs_config *config, const fbsi_spec *spec, fbs_operand operand,
                    bool dword)
{
    unsigned area = operand.area;
    /* An index can lead anywhere in R or D, so the part in which its base lies says nothing. */
    fbs_operand classed = operand;
    classed.number = fbsi_is_indexed(operand) ? 0 : operand.number;
    if ((fbsi_class_of(classed) & spec->accepts) == 0 ||
        (area == FBS_AREA_FLOAT && spec->type != FBS_TYPE_FLOAT)) {
        return FBS_ERR_OPERAND;
    }
    if (fbsi_is_indexed(operand)) {
        return (spec->accepts & FBS_ACCEPTS_INDEX) != 0 ? fbsi_check_index(config, operand)
                                                        : FBS_ERR_INDEX;
    }
    bool has_range = area == FBS_AREA_K || (spec->range == FBSI_RANGE_LISTED && fbsi_is_bit(area));
    if (has_range && !fbsi_in_range(spec, operand.number, dword)) {
        return FBS_ERR_RANGE;
    }
    if (area < FBS_AREA_X) {
        return FBS_OK;
    }
    fbs_location at = {operand.number, 0, operand.area, (uint8_t)fbsi_spec_use(spec, area, dword)};
    return fbsi_check_run(config, at, 0, fbsi_vetted_count(spec, operand));
}
