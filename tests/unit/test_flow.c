/* The flow functions, driven by a runtime of the test's own, with no loader and no engine. */
#include "support.h"

typedef struct step {
    unsigned code;
    uint32_t a;
    uint32_t b;
} step;

enum {
    MC,
    MCE,
    SKP,
    SKPE,
    INC = 15,
    BREAK = 22,
    LBL = 65,
    JMP,
    CALL,
    RTS,
    RTI,
    FOR,
    NEXT,
    INTERRUPT
};

static fbs_result run_step(fbs_flow *flow, step s)
{
    switch (s.code) {
    case MC:
        return fbs_fun0_mc(&plc, flow, s.b != 0, s.a);
    case MCE:
        return fbs_fun1_mce(&plc, flow, s.a);
    case SKP:
        return fbs_fun2_skp(&plc, flow, s.a);
    case SKPE:
        return fbs_fun3_skpe(&plc, flow);
    case BREAK:
        return fbs_fun22_break(&plc, flow, s.a, s.b);
    case LBL:
        return fbs_fun65_lbl(&plc, flow);
    case JMP:
        return fbs_fun66_jmp(&plc, flow, s.a);
    case CALL:
        return fbs_fun67_call(&plc, flow, s.a);
    case RTS:
        return fbs_fun68_rts(&plc, flow);
    case RTI:
        return fbs_fun69_rti(&plc, flow);
    case FOR:
        return fbs_fun70_for(&plc, flow, s.b != 0 ? fbs_r((int32_t)s.b) : fbs_k((int32_t)s.a));
    case NEXT:
        return fbs_fun71_next(&plc, flow, s.a);
    case INTERRUPT:
        return fbs_flow_interrupt(&plc, flow, s.a);
    default:
        return fbs_fun15_inc(&plc, FBS_WORD, fbs_r((int32_t)s.a));
    }
}

static fbs_status run(const step *steps)
{
    fbs_flow flow = {0};
    fbs_status status = FBS_OK;
    while (status == FBS_OK && steps[flow.next].code != FBS_CODE_END) {
        step s = steps[flow.next++];
        if (!flow.zone_off || s.code == MCE) {
            status = run_step(&flow, s).status;
        }
    }
    return status == FBS_OK ? fbs_flow_end(&plc, &flow).status : status;
}

#define END                                                                                        \
    {                                                                                              \
        FBS_CODE_END, 0, 0                                                                         \
    }

static const struct {
    step steps[12];
    fbs_status status;
    int16_t r0;
} programs[] = {
    /* A subroutine with a loop of its own, called from a loop. */
    {{{FOR, 3, 0},
      {CALL, 4, 0},
      {NEXT, 1, 0},
      END,
      {LBL, 0, 0},
      {FOR, 4, 0},
      {INC, 0, 0},
      {NEXT, 6, 0},
      {RTS, 0, 0}},
     FBS_OK,
     12},
    /* A register of 0 counts as 1, and a NEXT whose loop has ended does nothing. */
    {{{FOR, 0, 9}, {INC, 0, 0}, {NEXT, 1, 0}, {NEXT, 1, 0}, END}, FBS_OK, 1},
    /* BREAK leaves the inner loop only. */
    {{{FOR, 2, 0}, {FOR, 9, 0}, {INC, 0, 0}, {BREAK, 2, 5}, {NEXT, 2, 0}, {NEXT, 1, 0}, END},
     FBS_OK,
     2},
    /* Only a zone's own MCE ends it. */
    {{{MC, 1, 0}, {MCE, 2, 0}, {INC, 0, 0}, {MCE, 1, 0}, {MC, 2, 1}, {INC, 0, 0}, END}, FBS_OK, 1},
    {{{SKP, 2, 0}, {INC, 0, 0}, {SKPE, 0, 0}, {INTERRUPT, 5, 0}, END, {INC, 0, 0}, {RTI, 0, 0}},
     FBS_OK,
     1},
    {{{MC, 128, 0}, END}, FBS_ERR_RANGE, 0},
    {{{MCE, 128, 0}, END}, FBS_ERR_RANGE, 0},
    {{{FOR, 16384, 0}, END}, FBS_ERR_RANGE, 0},
    {{{INC, 0, 0}, {CALL, 0, 0}}, FBS_ERR_CALL_DEPTH, 6},
    {{{INC, 0, 0}, {FOR, 1, 0}, {JMP, 0, 0}}, FBS_ERR_LOOP, 6},
    {{{FOR, 2, 0}, END}, FBS_ERR_LOOP, 0},
    {{{FOR, 2, 0}, {FOR, 2, 0}, {NEXT, 1, 0}}, FBS_ERR_LOOP, 0},
    {{{FOR, 2, 0}, {FOR, 2, 0}, {BREAK, 1, 3}, END}, FBS_ERR_LOOP, 0},
    {{{CALL, 1, 0}, {FOR, 2, 0}, {RTS, 0, 0}}, FBS_ERR_LOOP, 0},
    {{{RTS, 0, 0}}, FBS_ERR_RETURN, 0},
    {{{CALL, 1, 0}, {RTI, 0, 0}}, FBS_ERR_RETURN, 0},
    {{{INTERRUPT, 1, 0}, {RTS, 0, 0}}, FBS_ERR_RETURN, 0},
    {{{CALL, 1, 0}, END}, FBS_ERR_RETURN, 0},
};

START_TEST(a_custom_runtime_follows_the_flow)
{
    fbs_status expected = programs[_i].status;
    bool stops = expected != FBS_OK && expected != FBS_ERR_RANGE;
    assert_status(run(programs[_i].steps), expected);
    ck_assert_int_eq(plc.r[0], programs[_i].r0);
    assert_status(fbs_run_status(&plc), stops ? expected : FBS_OK);
    ck_assert(plc.m[1933] == stops && plc.r[4139] == (stops ? 0x200 : 1));
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_custom_runtime_follows_the_flow, 0, COUNT_OF(programs));
}
