/* FUN 170~175. */
#include <fbs/fun/compare.h>

#include "fun/basic.h"

static fbsi_flags relate(fbsi_run *run)
{
    fbsi_flags order = fbsi_compare(run->value[0], run->value[1]);
    return fbsi_when((order & fbsi_relation(run->row->code)) != 0, FBSI_CONDUCTS);
}

#define CONTACT_ROW(number, name)                                                                  \
    {                                                                                              \
        .code = (number), FBSI_NAMES(name, "EN", ""), FBSI_SA_SB, .input_count = 1,                \
        .outputs = {FBS_FLAG_CONDUCTS}, .traits = FBSI_D | FBSI_CONTACT, .kernel = relate          \
    }

const fbsi_row fbsi_row_170 = CONTACT_ROW(170, "=");
const fbsi_row fbsi_row_171 = CONTACT_ROW(171, ">");
const fbsi_row fbsi_row_172 = CONTACT_ROW(172, "<");
const fbsi_row fbsi_row_173 = CONTACT_ROW(173, "<>");
const fbsi_row fbsi_row_174 = CONTACT_ROW(174, ">=");
const fbsi_row fbsi_row_175 = CONTACT_ROW(175, "=<");

fbs_result fbs_fun170_equal(fbs_machine *plc, fbs_width width, fbs_operand sa, fbs_operand sb)
{
    return fbsi_invoke(plc, &fbsi_row_170, fbsi_form(width), NULL, FBSI_LIST(sa, sb));
}

fbs_result fbs_fun171_greater(fbs_machine *plc, fbs_width width, fbs_operand sa, fbs_operand sb)
{
    return fbsi_invoke(plc, &fbsi_row_171, fbsi_form(width), NULL, FBSI_LIST(sa, sb));
}

fbs_result fbs_fun172_less(fbs_machine *plc, fbs_width width, fbs_operand sa, fbs_operand sb)
{
    return fbsi_invoke(plc, &fbsi_row_172, fbsi_form(width), NULL, FBSI_LIST(sa, sb));
}

fbs_result fbs_fun173_not_equal(fbs_machine *plc, fbs_width width, fbs_operand sa, fbs_operand sb)
{
    return fbsi_invoke(plc, &fbsi_row_173, fbsi_form(width), NULL, FBSI_LIST(sa, sb));
}

fbs_result fbs_fun174_at_least(fbs_machine *plc, fbs_width width, fbs_operand sa, fbs_operand sb)
{
    return fbsi_invoke(plc, &fbsi_row_174, fbsi_form(width), NULL, FBSI_LIST(sa, sb));
}

fbs_result fbs_fun175_at_most(fbs_machine *plc, fbs_width width, fbs_operand sa, fbs_operand sb)
{
    return fbsi_invoke(plc, &fbsi_row_175, fbsi_form(width), NULL, FBSI_LIST(sa, sb));
}
