/* FUN 4~10 and 18~21: pulses, moves, logic and BCD. */
#include <fbs/fun/basic.h>

#include "fun/basic.h"
#include "fun/span.h"

const fbsi_spec fbsi_s_d[2] = {{FBSI_SOURCE("S")}, {FBSI_DESTINATION("D")}};
const fbsi_spec fbsi_sa_sb_d[3] = {
    {FBSI_SOURCE("Sa")}, {FBSI_SOURCE("Sb")}, {FBSI_DESTINATION("D")}};
const fbsi_spec fbsi_d_alone[1] = {{FBSI_DESTINATION("D")}};

static const fbsi_spec one_bit[] = {
    {.name = "D", .accepts = FBSI_COIL | FBS_ACCEPTS_SM, .traits = FBSI_WRITTEN},
};

fbsi_flags fbsi_put_result(fbsi_run *run, unsigned operand, uint32_t bits)
{
    fbsi_put(run, operand, 0, bits);
    return fbsi_when((run->dword ? bits : bits & 0xFFFFU) == 0, FBSI_ZERO);
}

static fbsi_flags difu(fbsi_run *run)
{
    fbsi_put(run, 0, 0, run->rose);
    return 0;
}

const fbsi_row fbsi_row_4 = {
    .code = 4,
    FBSI_NAMES("DIFU", "TGU", ""),
    FBSI_OPERANDS(one_bit),
    .input_count = 1,
    .traits = FBSI_P | FBSI_EVERY_SCAN | FBSI_PULSED,
    .kernel = difu,
};

fbs_result fbs_fun4_difu(fbs_machine *plc, fbs_edge *state, bool tgu, fbs_operand d)
{
    return fbsi_invoke(plc, &fbsi_row_4, tgu, state, &d);
}

static fbsi_flags difd(fbsi_run *run)
{
    fbsi_put(run, 0, 0, run->fell);
    return 0;
}

const fbsi_row fbsi_row_5 = {
    .code = 5,
    FBSI_NAMES("DIFD", "TGD", ""),
    FBSI_OPERANDS(one_bit),
    .input_count = 1,
    .traits = FBSI_P | FBSI_EVERY_SCAN | FBSI_PULSED,
    .kernel = difd,
};

fbs_result fbs_fun5_difd(fbs_machine *plc, fbs_edge *state, bool tgd, fbs_operand d)
{
    return fbsi_invoke(plc, &fbsi_row_5, tgd, state, &d);
}

static fbsi_flags shift_one_bit(fbsi_run *run)
{
    enum {
        INB = 1,
        LEFT,
        CLR
    };
    uint32_t bits = fbsi_bits(run, 0);
    uint32_t in = fbsi_input(run, INB);
    unsigned top = fbsi_width(run) - 1;
    if (fbsi_input(run, CLR)) {
        fbsi_put(run, 0, 0, 0);
        return 0;
    }
    bool left = fbsi_input(run, LEFT);
    fbsi_put(run, 0, 0, left ? bits << 1 | in : bits >> 1 | in << top);
    return fbsi_when((bits >> (left ? top : 0) & 1U) != 0, FBSI_BIT);
}

static const fbsi_spec bshf_operands[] = {{FBSI_DIRECT_OUT("D")}};

const fbsi_row fbsi_row_6 = {
    .code = 6,
    FBSI_NAMES("BSHF", "EN INB L/R CLR", "OTB"),
    FBSI_OPERANDS(bshf_operands),
    .input_count = 4,
    .outputs = {FBS_FLAG_BIT},
    .traits = FBSI_DP | FBSI_LAST_INPUT_RUNS,
    .kernel = shift_one_bit,
};

fbs_result fbs_fun6_bshf(fbs_machine *plc, fbs_width width, bool inb, bool left, bool clr,
                         fbs_operand d)
{
    return fbsi_invoke(plc, &fbsi_row_6, fbsi_form(width) | fbsi_inputs(true, inb, left, clr), NULL,
                       &d);
}

static fbsi_flags count_up_down(fbsi_run *run)
{
    enum {
        UP = 1,
        CLR
    };
    enum {
        CV,
        PV
    };
    if (fbsi_input(run, CLR)) {
        fbsi_put(run, CV, 0, 0);
    } else if (run->rose) {
        fbsi_put(run, CV, 0, fbsi_bits(run, CV) + (fbsi_input(run, UP) ? 1 : UINT32_MAX));
    }
    return fbsi_when(fbsi_get(run, CV, 0) == run->value[PV], FBSI_DONE);
}

static const fbsi_spec udctr_operands[] = {
    {FBSI_DIRECT_OUT("CV")},
    {FBSI_DIRECT_IN("PV")},
};

const fbsi_row fbsi_row_7 = {
    .code = 7,
    FBSI_NAMES("UDCTR", "PLS U/D CLR", "CUP"),
    FBSI_OPERANDS(udctr_operands),
    .input_count = 3,
    .outputs = {FBS_FLAG_DONE},
    .traits = FBSI_DP | FBSI_EVERY_SCAN | FBSI_PULSED,
    .kernel = count_up_down,
};

fbs_result fbs_fun7_udctr(fbs_machine *plc, fbs_edge *state, fbs_width width, bool pls, bool up,
                          bool clr, fbs_operand cv, fbs_operand pv)
{
    return fbsi_invoke(plc, &fbsi_row_7, fbsi_form(width) | fbsi_inputs(pls, up, clr, false), state,
                       FBSI_LIST(cv, pv));
}

static fbsi_flags move(fbsi_run *run)
{
    fbsi_put(run, 1, 0, fbsi_bits(run, 0));
    return 0;
}

const fbsi_row fbsi_row_8 = {
    .code = 8,
    FBSI_NAMES("MOV", "EN", ""),
    FBSI_OPERANDS(fbsi_s_d),
    .input_count = 1,
    .traits = FBSI_DP,
    .kernel = move,
};

fbs_result fbs_fun8_mov(fbs_machine *plc, fbs_width width, fbs_operand s, fbs_operand d)
{
    return fbsi_invoke(plc, &fbsi_row_8, fbsi_form(width), NULL, FBSI_LIST(s, d));
}

static fbsi_flags move_inverted(fbsi_run *run)
{
    fbsi_put(run, 1, 0, ~fbsi_bits(run, 0));
    return 0;
}

const fbsi_row fbsi_row_9 = {
    .code = 9,
    FBSI_NAMES("MOV/", "EN", ""),
    FBSI_OPERANDS(fbsi_s_d),
    .input_count = 1,
    .traits = FBSI_DP,
    .kernel = move_inverted,
};

fbs_result fbs_fun9_mov_not(fbs_machine *plc, fbs_width width, fbs_operand s, fbs_operand d)
{
    return fbsi_invoke(plc, &fbsi_row_9, fbsi_form(width), NULL, FBSI_LIST(s, d));
}

static fbsi_flags toggle(fbsi_run *run)
{
    if (run->rose) {
        fbsi_put(run, 0, 0, run->value[0] == 0);
    }
    return 0;
}

const fbsi_row fbsi_row_10 = {
    .code = 10,
    FBSI_NAMES("TOGG", "TGU", ""),
    FBSI_OPERANDS(one_bit),
    .input_count = 1,
    .traits = FBSI_P | FBSI_EVERY_SCAN | FBSI_PULSED,
    .kernel = toggle,
};

fbs_result fbs_fun10_togg(fbs_machine *plc, fbs_edge *state, bool tgu, fbs_operand d)
{
    return fbsi_invoke(plc, &fbsi_row_10, tgu, state, &d);
}

static fbsi_flags bitwise_and(fbsi_run *run)
{
    return fbsi_put_result(run, 2, fbsi_bits(run, 0) & fbsi_bits(run, 1));
}

const fbsi_row fbsi_row_18 = {
    .code = 18,
    FBSI_NAMES("AND", "EN", "D=0"),
    FBSI_OPERANDS(fbsi_sa_sb_d),
    .input_count = 1,
    .outputs = {FBS_FLAG_ZERO},
    .traits = FBSI_DP,
    .kernel = bitwise_and,
};

fbs_result fbs_fun18_and(fbs_machine *plc, fbs_width width, fbs_operand sa, fbs_operand sb,
                         fbs_operand d)
{
    return fbsi_invoke(plc, &fbsi_row_18, fbsi_form(width), NULL, FBSI_LIST(sa, sb, d));
}

static fbsi_flags bitwise_or(fbsi_run *run)
{
    return fbsi_put_result(run, 2, fbsi_bits(run, 0) | fbsi_bits(run, 1));
}

const fbsi_row fbsi_row_19 = {
    .code = 19,
    FBSI_NAMES("OR", "EN", "D=0"),
    FBSI_OPERANDS(fbsi_sa_sb_d),
    .input_count = 1,
    .outputs = {FBS_FLAG_ZERO},
    .traits = FBSI_DP,
    .kernel = bitwise_or,
};

fbs_result fbs_fun19_or(fbs_machine *plc, fbs_width width, fbs_operand sa, fbs_operand sb,
                        fbs_operand d)
{
    return fbsi_invoke(plc, &fbsi_row_19, fbsi_form(width), NULL, FBSI_LIST(sa, sb, d));
}

/* Reads S as digits of one base, and stores the same decimal digits in another. */
static fbsi_flags rebase(fbsi_run *run, uint32_t from, uint32_t to)
{
    uint32_t rest = fbsi_bits(run, 0);
    uint32_t result = 0;
    uint32_t weight = 1;
    for (unsigned digits = fbsi_width(run) / 4; digits > 0 && rest % from <= 9; digits--) {
        result += rest % from * weight;
        rest /= from;
        weight *= to;
    }
    if (rest != 0) {
        return FBSI_ERROR;
    }
    fbsi_put(run, 1, 0, result);
    return 0;
}

static fbsi_flags to_bcd(fbsi_run *run)
{
    return rebase(run, 10, 16);
}

const fbsi_row fbsi_row_20 = {
    .code = 20,
    FBSI_NAMES("->BCD", "EN", "ERR"),
    FBSI_OPERANDS(fbsi_s_d),
    .input_count = 1,
    .outputs = {FBS_FLAG_ERROR},
    .traits = FBSI_DP,
    .kernel = to_bcd,
};

fbs_result fbs_fun20_to_bcd(fbs_machine *plc, fbs_width width, fbs_operand s, fbs_operand d)
{
    return fbsi_invoke(plc, &fbsi_row_20, fbsi_form(width), NULL, FBSI_LIST(s, d));
}

static fbsi_flags to_binary(fbsi_run *run)
{
    return rebase(run, 16, 10);
}

static const fbsi_spec to_bin_operands[] = {
    {.name = "S", .accepts = FBSI_SRC | FBSI_INDEX, .type = FBS_TYPE_BY_FORM},
    {FBSI_DESTINATION("D")},
};

const fbsi_row fbsi_row_21 = {
    .code = 21,
    FBSI_NAMES("->BIN", "EN", "ERR"),
    FBSI_OPERANDS(to_bin_operands),
    .input_count = 1,
    .outputs = {FBS_FLAG_ERROR},
    .traits = FBSI_DP,
    .kernel = to_binary,
};

fbs_result fbs_fun21_to_bin(fbs_machine *plc, fbs_width width, fbs_operand s, fbs_operand d)
{
    return fbsi_invoke(plc, &fbsi_row_21, fbsi_form(width), NULL, FBSI_LIST(s, d));
}
