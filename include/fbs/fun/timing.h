/** @file
 * Cumulative timers, the watchdog and ramps: FUN 87~91, 95 and 98.
 */
#ifndef FBS_FUN_TIMING_H
#define FBS_FUN_TIMING_H

#include <fbs/fun/ladder.h>

FBS_BEGIN_DECLS

/** The memory of FUN 95 or 98. All zeros at each start. */
typedef struct fbs_ramp_state {
    FBS_OPAQUE(32) opaque; /**< The library's own. */
} fbs_ramp_state;

/**
 * FUN 87 T.01S: call it in every scan. While @p tim and @p en are true, @p cv counts 0.01 s up to
 * 32767, or up to @p pv if M1957 is 1. It is kept while @p tim is false, and 0 while @p en is.
 * @return @c done while @p en is true and @p cv is at least @p pv; @c pending otherwise.
 */
FBS_API fbs_result fbs_fun87_t10ms(fbs_machine *plc, fbs_timer_state *state, bool tim, bool en,
                                   fbs_operand cv, fbs_operand pv);

/** FUN 88 T.1S: counts 0.1 s. @return As fbs_fun87_t10ms(). */
FBS_API fbs_result fbs_fun88_t100ms(fbs_machine *plc, fbs_timer_state *state, bool tim, bool en,
                                    fbs_operand cv, fbs_operand pv);

/** FUN 89 T1S: counts seconds. @return As fbs_fun87_t10ms(). */
FBS_API fbs_result fbs_fun89_t1s(fbs_machine *plc, fbs_timer_state *state, bool tim, bool en,
                                 fbs_operand cv, fbs_operand pv);

/**
 * FUN 90 WDT: from now on a scan may last @p n times 10 ms, a constant 5~120.
 * @return No flag.
 */
FBS_API fbs_result fbs_fun90_wdt(fbs_machine *plc, fbs_operand n);

/**
 * FUN 91 RSWDT: the watchdog starts timing again.
 * @return No flag. If it had run out already, the PLC stops with ::FBS_ERR_WATCHDOG.
 */
FBS_API fbs_result fbs_fun91_rswdt(fbs_machine *plc);

/**
 * FUN 95 RAMP: call it in every scan. A rise of @p enu starts @p d on a ramp from @p sl to @p su if
 * @p up, else the other way; @p pau holds it. It takes @p pv ticks of 10 ms or, if M1974 is 1,
 * moves by @p pv in each. @p tn, the fbs_rt() of a 0.01 s timer, shows the ticks. The word after
 * @p d is reserved.
 * @return Until the next start: @c high or @c low once the ramp has reached @p su or @p sl, or
 * @c error if it ended because @p su was not above @p sl.
 */
FBS_API fbs_result fbs_fun95_ramp(fbs_machine *plc, fbs_ramp_state *state, bool enu, bool pau,
                                  bool up, fbs_operand tn, fbs_operand pv, fbs_operand sl,
                                  fbs_operand su, fbs_operand d);

/**
 * FUN 98 RAMP2: call it in every scan. While @p en is true, @p rc moves towards @p rt, but not past
 * @p om, at the rate of @p om in @p ta ms upwards and in @p td ms downwards. Otherwise it is 0.
 * All are unsigned. @p wr is four working registers.
 * @return @c rising or @c falling until @p rc has arrived.
 */
FBS_API fbs_result fbs_fun98_ramp2(fbs_machine *plc, fbs_ramp_state *state, bool en, fbs_operand om,
                                   fbs_operand ta, fbs_operand td, fbs_operand rt, fbs_operand rc,
                                   fbs_operand wr);

FBS_END_DECLS

#endif
