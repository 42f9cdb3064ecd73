/* From an operand to a checked location. */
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

fbs_location fbsi_locate(const fbs_machine *plc, fbs_operand operand, unsigned use)
{
    int32_t number = operand.number;
    for (size_t i = 0; i < sizeof operand.index && operand.index[i] != FBS_NO_INDEX; i++) {
        unsigned index = operand.index[i];
        number +=
            index >= FBS_P0 ? plc->d[FBSI_D_P0 - FBS_P0 + index] : plc->r[FBSI_R_V - FBS_V + index];
        use |= FBSI_AS_INDEXED;
    }
    return (fbs_location){number, 0, operand.area, (uint8_t)use};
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
