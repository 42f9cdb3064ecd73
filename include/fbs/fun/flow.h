/** @file
 * The instructions that steer a scan: FUN 0~3, 22, 65~71 and END.
 */
#ifndef FBS_FUN_FLOW_H
#define FBS_FUN_FLOW_H

#include <fbs/result.h>

FBS_BEGIN_DECLS

/**
 * Where a scan is, with its open calls and loops. A place is any number by which a runtime finds
 * an instruction again, such as an index into its array.
 *
 * Make it all zeros before each scan. Before calling a flow function, set #next to the place of
 * the following instruction; afterwards, go on at #next. A flow error stops the PLC, sets M1933,
 * and is the result's status. No flow function sets a flag.
 */
typedef struct fbs_flow {
    uint32_t next; /**< The place of the instruction to run next. */
    /**
     * A master control zone is off: write 0 to coils, give fbs_call() ::FBS_ZONE_OFF, and call no
     * flow function but fbs_fun1_mce(). Only read it.
     */
    bool zone_off;
    FBS_OPAQUE(232) opaque; /**< The library's own. */
} fbs_flow;

/** FUN 0 MC: if @p en is false, switches zone @p n, 0~127, off. @return Its status. */
FBS_API fbs_result fbs_fun0_mc(fbs_machine *plc, fbs_flow *flow, bool en, unsigned n);

/** FUN 1 MCE: ends zone @p n, if that is the one that is off. @return Its status. */
FBS_API fbs_result fbs_fun1_mce(fbs_machine *plc, fbs_flow *flow, unsigned n);

/** FUN 2 SKP: skips to @p skpe, the place of its SKPE. @return Its status. */
FBS_API fbs_result fbs_fun2_skp(fbs_machine *plc, fbs_flow *flow, uint32_t skpe);

/** FUN 3 SKPE: marks where a skip ends, and does nothing. @return ::FBS_OK. */
FBS_API fbs_result fbs_fun3_skpe(fbs_machine *plc, fbs_flow *flow);

/**
 * FUN 22 BREAK: closes the loop whose first instruction after FOR is at @p body, and goes to
 * @p after, the place that follows its NEXT.
 * @return ::FBS_ERR_LOOP if a loop inside that one is open.
 */
FBS_API fbs_result fbs_fun22_break(fbs_machine *plc, fbs_flow *flow, uint32_t body, uint32_t after);

/** FUN 65 LBL: marks a place, and does nothing. @return ::FBS_OK. */
FBS_API fbs_result fbs_fun65_lbl(fbs_machine *plc, fbs_flow *flow);

/** FUN 66 JMP: goes to @p label, leaving calls and loops open. @return Its status. */
FBS_API fbs_result fbs_fun66_jmp(fbs_machine *plc, fbs_flow *flow, uint32_t label);

/** FUN 67 CALL: calls the subroutine at @p label. @return ::FBS_ERR_CALL_DEPTH at a sixth level. */
FBS_API fbs_result fbs_fun67_call(fbs_machine *plc, fbs_flow *flow, uint32_t label);

/**
 * FUN 68 RTS: returns from a subroutine.
 * @return ::FBS_ERR_RETURN unless the innermost level is a call; ::FBS_ERR_LOOP with a loop open.
 */
FBS_API fbs_result fbs_fun68_rts(fbs_machine *plc, fbs_flow *flow);

/** FUN 69 RTI: returns from an interrupt routine. @return As fbs_fun68_rts(), for an interrupt. */
FBS_API fbs_result fbs_fun69_rti(fbs_machine *plc, fbs_flow *flow);

/**
 * FUN 70 FOR: opens a loop of @p n passes whose body is at fbs_flow::next. A register outside
 * 1~16383 counts as 1.
 * @return ::FBS_ERR_LOOP for a sixth loop at this level, or what is wrong with @p n.
 */
FBS_API fbs_result fbs_fun70_for(fbs_machine *plc, fbs_flow *flow, fbs_operand n);

/**
 * FUN 71 NEXT: goes back to @p body if that loop has passes left, and otherwise closes it. It does
 * nothing if the loop is not open.
 * @return ::FBS_ERR_LOOP if a loop inside that one is open.
 */
FBS_API fbs_result fbs_fun71_next(fbs_machine *plc, fbs_flow *flow, uint32_t body);

/**
 * Enters the interrupt routine at @p label; its RTI comes back to fbs_flow::next.
 * @return As fbs_fun67_call().
 */
FBS_API fbs_result fbs_flow_interrupt(fbs_machine *plc, fbs_flow *flow, uint32_t label);

/**
 * END, and the bottom of either program area: checks that the program may end here.
 * @return ::FBS_ERR_RETURN with a call or an interrupt open; ::FBS_ERR_LOOP with a loop open.
 */
FBS_API fbs_result fbs_flow_end(fbs_machine *plc, fbs_flow *flow);

FBS_END_DECLS

#endif
