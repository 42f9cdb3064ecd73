/* The inside of the resolver: the one place that knows ranges, indexes and write protection. */
#ifndef FBSI_RESOLVE_H
#define FBSI_RESOLVE_H

#include <fbs/operand.h>

#include <string.h>

#include "machine/system.h"

/* Bits of fbs_location.opaque: how the location is used. */
enum {
    FBSI_AS_DWORD = FBS_DWORD,
    FBSI_AS_UNSIGNED = FBS_UWORD,
    FBSI_AS_WRITTEN = 0x04,
    FBSI_AS_HOST = 0x08,
    FBSI_AS_INDEXED = 0x10,
    /* A run stays in the part of R0~R4167 (HR, IR, OR or SR) in which it starts. */
    FBSI_AS_ONE_PART = 0x20,
    /* A run stops short of the special relays, or of the special D registers. */
    FBSI_AS_ORDINARY = 0x40
};

static inline bool fbsi_is_constant(unsigned area)
{
    return area == FBS_AREA_K || area == FBS_AREA_FLOAT;
}

static inline bool fbsi_is_bit(unsigned area)
{
    return area >= FBS_AREA_X && area <= FBS_AREA_C;
}

static inline bool fbsi_is_indexed(fbs_operand operand)
{
    return (operand.index[0] | operand.index[1]) != FBS_NO_INDEX;
}

static inline bool fbsi_is_wide_counter(unsigned area, int32_t number)
{
    return area == FBS_AREA_RC && number >= FBS_C16_COUNT;
}

/* Whether `operand` lies in `area` and has no index, in one comparison. */
static inline bool fbsi_is_direct(fbs_operand operand, fbs_area area)
{
    const fbs_operand same = fbs_element(area, operand.number);
    return memcmp(&operand, &same, sizeof same) == 0;
}

/* Whether `operand` is a word of R0~R3839 with no index, which any instruction may write. */
static inline bool fbsi_is_plain_r(fbs_operand operand)
{
    return fbsi_is_direct(operand, FBS_AREA_R) && (uint32_t)operand.number < FBSI_R_INPUTS;
}

/* The bit of fbs_accepts that an operand falls under; for some, a bit that nothing accepts. */
uint32_t fbsi_class_of(fbs_operand operand);

/* The offset in the machine of a checked bit, or of a checked word of R, D, RT or C0~C199. */
unsigned fbsi_address_of(unsigned area, int32_t number);

/* Whether the operand may have the index that it has. */
fbs_status fbsi_check_index(const fbs_config *config, fbs_operand operand);

/* Where an operand with a valid index points now. Nothing is checked. */
fbs_location fbsi_locate(const fbs_machine *plc, fbs_operand operand, unsigned use);

/* The number after the last that exists in the area of `at`; 0 if `at` itself does not exist. */
int32_t fbsi_area_end(const fbs_config *config, fbs_location at);

/* How many whole elements there are from `at` to the end of its area. */
uint32_t fbsi_elements_left(const fbs_config *config, fbs_location at);

/* Checks `count` elements from element `first` of `at`. */
fbs_status fbsi_check_run(const fbs_config *config, fbs_location at, uint32_t first,
                          uint32_t count);

/* The same in a running machine, where a refused indexed write sets M1969. */
fbs_status fbsi_claim_run(fbs_machine *plc, fbs_location at, uint32_t first, uint32_t count);

/* fbs_resolve() of one element for the host, which leaves the machine alone. */
fbs_status fbsi_resolve_for_host(const fbs_machine *plc, fbs_operand operand, fbs_width width,
                                 fbs_location *at);

/* Access to an element that has been checked. */
int32_t fbsi_load(const fbs_machine *plc, fbs_location at, uint32_t element);
void fbsi_store(fbs_machine *plc, fbs_location at, uint32_t element, uint32_t bits);

/* fbsi_load() of element 0 of a signed location, with the commonest case in line. */
static inline int32_t fbsi_load_first(const fbs_machine *plc, fbs_location at)
{
    if (at.area != FBS_AREA_R) {
        return fbsi_load(plc, at, 0);
    }
    return (at.opaque & FBSI_AS_DWORD) != 0 ? fbsi_get_pair(&plc->r[at.number]) : plc->r[at.number];
}

/* The storage of a checked location if it is an array of words, else NULL. */
int16_t *fbsi_words_at(fbs_machine *plc, fbs_location at);

#endif
