/* The memory map: which elements exist, and which a program may write. */
#include "machine/resolve.h"

/* What sets a region apart. */
enum {
    ABSENT = 0x01,
    HOST_ONLY = 0x02,
    WIDE_ONLY = 0x04,
    NOT_ON_FB = 0x08,
    SPECIAL = 0x10,
    NEW_PART = 0x20,
    PROTECTED = 0x40,
    GUARDED = 0x80
};

/* The positions of the bits of fbs_accepts. */
enum {
    X,
    Y,
    M,
    SM,
    S,
    WX,
    WY,
    WM,
    WS,
    TMR,
    CTR,
    HR,
    IR,
    OR,
    SR,
    ROR,
    DR,
    SD,
    F,
    K,
    BLANK = 21,
    NO_CLASS
};
_Static_assert(1 << K == FBS_ACCEPTS_K && 1 << BLANK == FBS_ACCEPTS_BLANK, "in the public order");

/* It starts where the previous region of its area ends. */
typedef struct region {
    unsigned area : 5;
    unsigned class : 5;
    unsigned traits : 8;
    unsigned end : 14;
} region;

/* The busiest areas come first, since the search is linear. */
static const region regions[] = {
    {FBS_AREA_R, HR, 0, FBSI_R_INPUTS},
    {FBS_AREA_R, IR, NEW_PART | GUARDED | PROTECTED, FBSI_R_OUTPUTS},
    {FBS_AREA_R, OR, NEW_PART | GUARDED, FBSI_R_SPECIAL},
    {FBS_AREA_R, SR, NEW_PART | GUARDED, FBSI_R_GUARD_END},
    {FBS_AREA_R, SR, 0, FBSI_R_SCAN_TIME},
    {FBS_AREA_R, SR, PROTECTED, FBSI_R_CPU_STATUS},
    {FBS_AREA_R, SR, 0, FBSI_R_SPECIAL_END},
    {FBS_AREA_R, SR, ABSENT, FBSI_R_ROR},
    {FBS_AREA_R, ROR, 0, FBS_R_COUNT},
    {FBS_AREA_D, DR, 0, FBSI_D_FB_END},
    {FBS_AREA_D, DR, NOT_ON_FB, FBSI_D_SPECIAL},
    {FBS_AREA_D, SD, NOT_ON_FB | SPECIAL, FBS_D_COUNT},
    {FBS_AREA_K, K, ABSENT, 0},
    {FBS_AREA_M, M, 0, FBSI_M_SPECIAL},
    {FBS_AREA_M, SM, SPECIAL, FBSI_M_CLOCKS},
    {FBS_AREA_M, SM, PROTECTED, 1936},
    {FBS_AREA_M, SM, 0, FBSI_M_HAS_CALENDAR},
    {FBS_AREA_M, SM, PROTECTED, FBSI_M_BAD_DATE + 1},
    {FBS_AREA_M, SM, 0, FBS_M_COUNT},
    {FBS_AREA_X, X, PROTECTED, FBS_X_COUNT},
    {FBS_AREA_Y, Y, 0, FBS_Y_COUNT},
    {FBS_AREA_S, S, 0, FBS_S_COUNT},
    {FBS_AREA_RT, TMR, 0, FBS_T_COUNT},
    {FBS_AREA_RC, CTR, 0, FBS_C16_COUNT},
    {FBS_AREA_RC, CTR, WIDE_ONLY, FBS_C_COUNT},
    {FBS_AREA_T, NO_CLASS, PROTECTED, FBS_T_COUNT},
    {FBS_AREA_C, NO_CLASS, PROTECTED, FBS_C_COUNT},
    {FBS_AREA_WX, WX, PROTECTED, FBS_X_COUNT},
    {FBS_AREA_WY, WY, 0, FBS_Y_COUNT},
    {FBS_AREA_WM, WM, 0, FBSI_M_SPECIAL},
    {FBS_AREA_WM, WM, HOST_ONLY, FBS_M_COUNT},
    {FBS_AREA_WS, WS, 0, FBS_S_COUNT},
    {FBS_AREA_WT, NO_CLASS, HOST_ONLY, FBS_T_COUNT},
    {FBS_AREA_WC, NO_CLASS, HOST_ONLY, FBS_C_COUNT},
    {FBS_AREA_F, F, 0, FBS_F_COUNT},
    {FBS_AREA_FLOAT, K, ABSENT, 0},
    {FBS_AREA_NONE, BLANK, ABSENT, 0},
    {FBS_AREA_TR, NO_CLASS, ABSENT, 0}, /* and any other area */
};

/* The region that holds an element; past the end of its area, the last one. */
static const region *region_of(unsigned area, int32_t number)
{
    const region *r = regions;
    while (r->area != FBS_AREA_TR && (r->area != area || (number >= r->end && r[1].area == area))) {
        r++;
    }
    return r;
}

uint32_t fbsi_class_of(fbs_operand operand)
{
    return (uint32_t)1 << region_of(operand.area, operand.number)->class;
}

int32_t fbsi_area_end(const fbs_config *config, fbs_location at)
{
    const region *r = region_of(at.area, at.number);
    unsigned use = at.opaque;
    unsigned closed = ABSENT | ((use & FBSI_AS_HOST) != 0 ? 0U : HOST_ONLY) |
                      ((use & FBSI_AS_DWORD) != 0 ? 0U : WIDE_ONLY) |
                      ((use & FBSI_AS_ORDINARY) != 0 ? SPECIAL : 0U) |
                      (config->model == FBS_MODEL_FB ? NOT_ON_FB : 0U);
    if ((uint32_t)at.number >= r->end || (r->traits & closed) != 0) {
        return 0;
    }
    closed |= WIDE_ONLY |
              ((use & (FBSI_AS_ONE_PART | FBSI_AS_INDEXED)) == FBSI_AS_ONE_PART ? NEW_PART : 0U);
    while (r[1].area == at.area && (r[1].traits & closed) == 0) {
        r++;
    }
    return (int32_t)r->end;
}

static bool is_packed(unsigned area)
{
    return area >= FBS_AREA_WX && area <= FBS_AREA_WC;
}

/* The numbers of two neighbouring elements are 2 to this power apart. */
static unsigned stride_bits(fbs_location at)
{
    if (fbsi_is_bit(at.area) || fbsi_is_wide_counter(at.area, at.number)) {
        return 0;
    }
    return (is_packed(at.area) ? 4U : 0U) + (at.opaque & FBSI_AS_DWORD);
}

uint32_t fbsi_elements_left(const fbs_config *config, fbs_location at)
{
    int32_t end = fbsi_area_end(config, at);
    return end == 0 ? 0 : (uint32_t)(end - at.number) >> stride_bits(at);
}

/* Checks a write to the numbers from `begin` up to `end`, which exist. */
static fbs_status check_write(const fbs_config *config, fbs_location at, int32_t begin, int32_t end)
{
    const region *r = region_of(at.area, begin);
    unsigned traits = r->traits;
    if (r->class == ROR && (uint32_t)begin - FBSI_R_ROR < fbsi_config_count(config->read_only_r)) {
        traits = PROTECTED;
    }
    while (r->end < end) {
        traits |= (++r)->traits;
    }
    if ((traits & GUARDED) != 0 && (at.opaque & FBSI_AS_INDEXED) != 0) {
        return FBS_ERR_GUARDED;
    }
    return (traits & PROTECTED) != 0 ? FBS_ERR_PROTECTED : FBS_OK;
}

fbs_status fbsi_check_run(const fbs_config *config, fbs_location at, uint32_t first, uint32_t count)
{
    int32_t end = fbsi_area_end(config, at);
    if (end == 0) {
        return FBS_ERR_ADDRESS;
    }
    if (is_packed(at.area) && at.number % 8 != 0) {
        return FBS_ERR_ALIGNMENT;
    }
    unsigned stride = stride_bits(at);
    uint32_t left = (uint32_t)(end - at.number) >> stride;
    /* A double word may not straddle two parts of R0~R4167, unless an index or the host puts it so.
     */
    bool straddles =
        (at.opaque & (FBSI_AS_DWORD | FBSI_AS_HOST | FBSI_AS_INDEXED)) == FBSI_AS_DWORD &&
        at.area == FBS_AREA_R &&
        region_of(FBS_AREA_R, at.number)->class != region_of(FBS_AREA_R, at.number + 1)->class;
    if (first > left || count > left - first || straddles) {
        return FBS_ERR_OVERRUN;
    }
    if ((at.opaque & (FBSI_AS_WRITTEN | FBSI_AS_HOST)) != FBSI_AS_WRITTEN || count == 0) {
        return FBS_OK;
    }
    int32_t begin = at.number + (int32_t)(first << stride);
    return check_write(config, at, begin, begin + (int32_t)(count << stride));
}
