/* T, C, SET and RST. */
#include <fbs/fun/ladder.h>

#include "fun/ladder.h"

_Static_assert(sizeof(fbsi_memory) <= sizeof(fbs_edge), "room for an edge");
_Static_assert(sizeof(fbsi_timer) <= sizeof(fbs_timer_state), "room for a timer");

/* Returns the value that it replaces. */
static bool remember(fbs_edge *edge, bool value)
{
    fbsi_memory *memory = (fbsi_memory *)(void *)edge;
    bool previous = memory->previous;
    memory->previous = value;
    return previous;
}

bool fbs_rose(fbs_edge *edge, bool value)
{
    return !remember(edge, value) && value;
}

bool fbs_fell(fbs_edge *edge, bool value)
{
    return remember(edge, value) && !value;
}

enum {
    CV,
    PV
};

#define PRESET .name = "PV", .accepts = FBSI_SRC | FBSI_K, .range = FBSI_RANGE_NONNEGATIVE

static fbsi_flags timer(fbsi_run *run)
{
    unsigned number = (unsigned)run->at[CV].number;
    unsigned tick_ms = fbs_timer_base(&run->plc->config, number);
    bool up = fbsi_run_timer(run->plc, run->state, number, tick_ms, fbsi_input(run, 0), run->rose,
                             run->value[PV]);
    return fbsi_when(up, FBSI_DONE);
}

static const fbsi_spec timer_operands[] = {
    {.name = "Tn", .accepts = FBS_ACCEPTS_TMR, .traits = FBSI_WRITTEN},
    {PRESET},
};

const fbsi_row fbsi_row_timer = {
    .code = FBS_CODE_TIMER,
    FBSI_NAMES("T", "EN", "TUP"),
    FBSI_OPERANDS(timer_operands),
    .input_count = 1,
    .outputs = {FBS_FLAG_DONE},
    .traits = FBSI_EVERY_SCAN,
    .needs = FBS_NEEDS_CLOCK,
    .state_size = sizeof(fbsi_timer),
    .kernel = timer,
};

fbs_result fbs_timer(fbs_machine *plc, fbs_timer_state *state, bool en, fbs_operand timer,
                     fbs_operand pv)
{
    return fbsi_invoke(plc, &fbsi_row_timer, en, state, FBSI_LIST(timer, pv));
}

static fbsi_flags counter(fbsi_run *run)
{
    bool up = fbsi_run_counter(run->plc, (unsigned)run->at[CV].number, run->rose,
                               fbsi_input(run, 1), &run->value[CV], run->value[PV]);
    fbsi_put(run, CV, 0, (uint32_t)run->value[CV]);
    return fbsi_when(up, FBSI_DONE);
}

static const fbsi_spec counter_operands[] = {
    {.name = "Cn", .accepts = FBS_ACCEPTS_CTR, .type = FBS_TYPE_BY_FORM, .traits = FBSI_WRITTEN},
    {PRESET, .type = FBS_TYPE_BY_FORM},
};

const fbsi_row fbsi_row_counter = {
    .code = FBS_CODE_COUNTER,
    FBSI_NAMES("C", "PLS CLR", "CUP"),
    FBSI_OPERANDS(counter_operands),
    .input_count = 2,
    .outputs = {FBS_FLAG_DONE},
    .traits = FBSI_EVERY_SCAN | FBSI_PULSED | FBSI_WIDENS,
    .kernel = counter,
};

fbs_result fbs_counter(fbs_machine *plc, fbs_edge *state, bool pls, bool clr, fbs_operand counter,
                       fbs_operand pv)
{
    return fbsi_invoke(plc, &fbsi_row_counter, fbsi_inputs(pls, clr, false, false), state,
                       FBSI_LIST(counter, pv));
}

static fbsi_flags set(fbsi_run *run)
{
    fbsi_put(run, 0, 0, UINT32_MAX);
    return 0;
}

static fbsi_flags reset(fbsi_run *run)
{
    fbs_location at = run->at[0];
    fbsi_put(run, 0, 0, 0);
    if (at.area == FBS_AREA_RT || at.area == FBS_AREA_RC) {
        unsigned contact =
            fbsi_address_of(at.area == FBS_AREA_RT ? FBS_AREA_T : FBS_AREA_C, at.number);
        fbsi_drive_bit(run->plc, contact, false);
        if (run->dword && !fbsi_is_wide_counter(at.area, at.number)) {
            fbsi_drive_bit(run->plc, contact + 1, false);
        }
    }
    return 0;
}

static const fbsi_spec bit_or_register[] = {
    {.name = "D",
     .accepts = FBSI_COIL | FBS_ACCEPTS_SM | FBSI_DST,
     .type = FBS_TYPE_BY_FORM,
     .traits = FBSI_WRITTEN},
};

const fbsi_row fbsi_row_set = {
    .code = FBS_CODE_SET,
    FBSI_NAMES("SET", "EN", ""),
    FBSI_OPERANDS(bit_or_register),
    .input_count = 1,
    .traits = FBSI_DP | FBSI_WIDENS,
    .kernel = set,
};

const fbsi_row fbsi_row_rst = {
    .code = FBS_CODE_RST,
    FBSI_NAMES("RST", "EN", ""),
    FBSI_OPERANDS(bit_or_register),
    .input_count = 1,
    .traits = FBSI_DP | FBSI_WIDENS,
    .kernel = reset,
};

fbs_result fbs_set_coil(fbs_machine *plc, fbs_width width, fbs_operand d)
{
    return fbsi_invoke(plc, &fbsi_row_set, fbsi_form(width), NULL, &d);
}

fbs_result fbs_reset_coil(fbs_machine *plc, fbs_width width, fbs_operand d)
{
    return fbsi_invoke(plc, &fbsi_row_rst, fbsi_form(width), NULL, &d);
}
