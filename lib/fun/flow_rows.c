/* The rows of the flow instructions. They have no kernels: a runtime calls flow.c itself. */
#include "fun/row.h"

static const fbsi_spec zone[] = {{.name = "N", .accepts = FBSI_K, FBSI_BETWEEN(0, 127)}};
static const fbsi_spec name[] = {
    {.name = "S", .accepts = FBS_ACCEPTS_BLANK, .type = FBS_TYPE_LABEL}};
static const fbsi_spec label[] = {
    {.name = "LBL", .accepts = FBS_ACCEPTS_BLANK, .type = FBS_TYPE_LABEL}};
static const fbsi_spec passes[] = {
    {.name = "N", .accepts = FBSI_SRC | FBSI_K, FBSI_BETWEEN(1, 16383)}};

const fbsi_row fbsi_row_0 = {
    .code = 0,
    FBSI_NAMES("MC", "EN/", ""),
    FBSI_OPERANDS(zone),
    .input_count = 1,
    .traits = FBSI_FLOW,
};

const fbsi_row fbsi_row_1 = {
    .code = 1,
    FBSI_NAMES("MCE", "", ""),
    FBSI_OPERANDS(zone),
    .traits = FBSI_FLOW,
};

const fbsi_row fbsi_row_2 = {
    .code = 2,
    FBSI_NAMES("SKP", "EN", ""),
    FBSI_OPERANDS(zone),
    .input_count = 1,
    .traits = FBSI_FLOW,
};

const fbsi_row fbsi_row_3 = {
    .code = 3,
    FBSI_NAMES("SKPE", "", ""),
    FBSI_OPERANDS(zone),
    .traits = FBSI_FLOW,
};

const fbsi_row fbsi_row_22 = {
    .code = 22,
    FBSI_NAMES("BREAK", "EN", ""),
    .input_count = 1,
    .traits = FBSI_FLOW | FBSI_P,
};

const fbsi_row fbsi_row_65 = {
    .code = 65,
    FBSI_NAMES("LBL", "", ""),
    FBSI_OPERANDS(name),
    .traits = FBSI_FLOW,
};

const fbsi_row fbsi_row_66 = {
    .code = 66,
    FBSI_NAMES("JMP", "EN", ""),
    FBSI_OPERANDS(label),
    .input_count = 1,
    .traits = FBSI_FLOW | FBSI_P,
};

const fbsi_row fbsi_row_67 = {
    .code = 67,
    FBSI_NAMES("CALL", "EN", ""),
    FBSI_OPERANDS(label),
    .input_count = 1,
    .traits = FBSI_FLOW | FBSI_P,
};

const fbsi_row fbsi_row_68 = {
    .code = 68,
    FBSI_NAMES("RTS", "", ""),
    .traits = FBSI_FLOW,
};

const fbsi_row fbsi_row_69 = {
    .code = 69,
    FBSI_NAMES("RTI", "", ""),
    .traits = FBSI_FLOW,
};

const fbsi_row fbsi_row_70 = {
    .code = 70,
    FBSI_NAMES("FOR", "", ""),
    FBSI_OPERANDS(passes),
    .traits = FBSI_FLOW,
};

const fbsi_row fbsi_row_71 = {
    .code = 71,
    FBSI_NAMES("NEXT", "", ""),
    .traits = FBSI_FLOW,
};

const fbsi_row fbsi_row_end = {
    .code = FBS_CODE_END,
    FBSI_NAMES("END", "EN", ""),
    .input_count = 1,
    .traits = FBSI_FLOW,
};
