/* The rows and public functions of FUN 150 and 151. */
#include "fun/master.h"

#define PORT .name = "Pt", .accepts = FBSI_K, FBSI_BETWEEN(1, 4)
#define TABLE .name = "SR", .accepts = FBSI_DATA, .traits = FBSI_LAZY
#define WORK                                                                                       \
    .name = "WR", .accepts = FBSI_DATA, .traits = FBSI_WRITTEN | FBSI_LAZY, .count = FBSI_WORK_SIZE
#define MASTER_ROW                                                                                 \
    .input_count = 3, .outputs = {FBS_FLAG_ACTIVE, FBS_FLAG_ERROR, FBS_FLAG_DONE},                 \
    .traits = FBSI_P | FBSI_EVERY_SCAN | FBSI_PULSED | FBSI_SYSTEM,                                \
    .state_size = sizeof(fbs_master_state), .needs = FBS_NEEDS_SERIAL | FBS_NEEDS_CLOCK,           \
    .kernel = fbsi_drive_port

static const fbsi_spec mbus_operands[] = {{PORT}, {TABLE}, {WORK}};

const fbsi_row fbsi_row_150 = {
    .code = 150,
    FBSI_NAMES("M-BUS", "EN A/R ABT", "ACT ERR DN"),
    FBSI_OPERANDS(mbus_operands),
    MASTER_ROW,
};

fbs_result fbs_fun150_mbus(fbs_machine *plc, fbs_master_state *state, bool en, bool ascii, bool abt,
                           fbs_operand pt, fbs_operand sr, fbs_operand wr)
{
    return fbsi_invoke(plc, &fbsi_row_150, fbsi_inputs(en, ascii, abt, false), state,
                       FBSI_LIST(pt, sr, wr));
}

static const fbsi_spec clink_operands[] = {
    {PORT}, {.name = "MD", .accepts = FBSI_K, FBSI_BETWEEN(0, 3)}, {TABLE}, {WORK}};

const fbsi_row fbsi_row_151 = {
    .code = 151,
    FBSI_NAMES("CLINK", "EN PAU ABT", "ACT ERR DN"),
    FBSI_OPERANDS(clink_operands),
    MASTER_ROW,
};

fbs_result fbs_fun151_clink(fbs_machine *plc, fbs_master_state *state, bool en, bool pau, bool abt,
                            fbs_operand pt, fbs_operand md, fbs_operand sr, fbs_operand wr)
{
    return fbsi_invoke(plc, &fbsi_row_151, fbsi_inputs(en, pau, abt, false), state,
                       FBSI_LIST(pt, md, sr, wr));
}
