/* FUN 51~54: shifting and rotating one register. */
#include <fbs/fun/bits.h>

#include "fun/run.h"

/* A rotation is a shift that takes its new bits from the register itself. */
static fbsi_flags shift(fbsi_run *run)
{
    bool left = run->row->code % 2 != 0;
    bool rotates = run->row->code >= 53;
    uint32_t bits = fbsi_bits(run, 0);
    uint32_t in = fbsi_input(run, 1) ? UINT32_MAX >> (32 - fbsi_width(run)) : 0;
    uint32_t source = rotates ? bits : in;
    /* All places but one, then the last: C cannot shift by the whole width. */
    uint32_t most = (uint32_t)run->value[1] - 1;
    uint32_t top = fbsi_width(run) - 1;
    fbsi_put(run, 0, 0,
             left ? bits << most << 1 | source >> (top - most)
                  : bits >> most >> 1 | source << (top - most));
    return fbsi_when((bits >> (left ? top - most : most) & 1U) != 0, FBSI_BIT);
}

static const fbsi_spec d_n[] = {
    {FBSI_DESTINATION("D")},
    {.name = "N",
     .accepts = FBSI_SRC | FBSI_K | FBSI_INDEX,
     .traits = FBSI_BOUNDED,
     .range = FBSI_RANGE_PER_WIDTH,
     .min = 1,
     .max = 16},
};

const fbsi_row fbsi_row_51 = {
    .code = 51,
    FBSI_NAMES("SHFL", "EN INB", "OTB ERR"),
    FBSI_OPERANDS(d_n),
    .input_count = 2,
    .outputs = {FBS_FLAG_BIT, FBS_FLAG_ERROR},
    .traits = FBSI_DP,
    .kernel = shift,
};

fbs_result fbs_fun51_shfl(fbs_machine *plc, fbs_width width, bool inb, fbs_operand d, fbs_operand n)
{
    return fbsi_invoke(plc, &fbsi_row_51, fbsi_form(width) | fbsi_inputs(true, inb, false, false),
                       NULL, FBSI_LIST(d, n));
}

const fbsi_row fbsi_row_52 = {
    .code = 52,
    FBSI_NAMES("SHFR", "EN INB", "OTB ERR"),
    FBSI_OPERANDS(d_n),
    .input_count = 2,
    .outputs = {FBS_FLAG_BIT, FBS_FLAG_ERROR},
    .traits = FBSI_DP,
    .kernel = shift,
};

fbs_result fbs_fun52_shfr(fbs_machine *plc, fbs_width width, bool inb, fbs_operand d, fbs_operand n)
{
    return fbsi_invoke(plc, &fbsi_row_52, fbsi_form(width) | fbsi_inputs(true, inb, false, false),
                       NULL, FBSI_LIST(d, n));
}

const fbsi_row fbsi_row_53 = {
    .code = 53,
    FBSI_NAMES("ROTL", "EN", "OTB ERR"),
    FBSI_OPERANDS(d_n),
    .input_count = 1,
    .outputs = {FBS_FLAG_BIT, FBS_FLAG_ERROR},
    .traits = FBSI_DP,
    .kernel = shift,
};

fbs_result fbs_fun53_rotl(fbs_machine *plc, fbs_width width, fbs_operand d, fbs_operand n)
{
    return fbsi_invoke(plc, &fbsi_row_53, fbsi_form(width), NULL, FBSI_LIST(d, n));
}

const fbsi_row fbsi_row_54 = {
    .code = 54,
    FBSI_NAMES("ROTR", "EN", "OTB ERR"),
    FBSI_OPERANDS(d_n),
    .input_count = 1,
    .outputs = {FBS_FLAG_BIT, FBS_FLAG_ERROR},
    .traits = FBSI_DP,
    .kernel = shift,
};

fbs_result fbs_fun54_rotr(fbs_machine *plc, fbs_width width, fbs_operand d, fbs_operand n)
{
    return fbsi_invoke(plc, &fbsi_row_54, fbsi_form(width), NULL, FBSI_LIST(d, n));
}
