/** @file
 * High-speed counters and timers, and enabling interrupts: FUN 83, 92, 93, 145 and 146.
 */
#ifndef FBS_FUN_COUNTER_H
#define FBS_FUN_COUNTER_H

#include <fbs/interrupt.h>
#include <fbs/result.h>

FBS_BEGIN_DECLS

/** The memory of FUN 83. All zeros at each start. */
typedef struct fbs_speed_state {
    FBS_OPAQUE(32) opaque; /**< The library's own. */
} fbs_speed_state;

/**
 * FUN 83 SPD: call it in every scan. While @p en is true, it counts the pulses on the input @p s,
 * X0~X7, in windows of @p ti ms. The three words at @p d are the latest window's count, the count
 * so far, and the ms so far.
 * @return @c overflow from when a count passes 32767 until a window ends in which none did.
 */
FBS_API fbs_result fbs_fun83_spd(fbs_machine *plc, fbs_speed_state *state, bool en, fbs_operand s,
                                 fbs_operand ti, fbs_operand d);

/**
 * FUN 92 HSCTR: copies the current value of counter @p cn, the constant 0~3 or #FBS_HSTA, to its
 * CV register.
 * @return No flag.
 */
FBS_API fbs_result fbs_fun92_hsctr(fbs_machine *plc, fbs_operand cn);

/**
 * FUN 93 HSCTW: writes the double word @p s to counter @p cn and to its register: the current
 * value if the constant @p d is 0, the preset if it is 1. HSTA's preset takes the low word, and
 * one other than 0 restarts it.
 * @return No flag.
 */
FBS_API fbs_result fbs_fun93_hsctw(fbs_machine *plc, fbs_operand s, fbs_operand cn, fbs_operand d);

/**
 * FUN 145 EN: undoes fbs_fun146_dis().
 * @return No flag.
 */
FBS_API fbs_result fbs_fun145_en(fbs_machine *plc, fbs_operand lbl);

/**
 * FUN 146 DIS: drops the requests of an interrupt from now on. A timer, or one of HSC4~HSC7, also
 * stops. @p lbl is the ::fbs_interrupt of an input, a counter or HSTA, as a constant.
 * @return No flag. The status is ::FBS_ERR_RANGE for a time base or an axis.
 */
FBS_API fbs_result fbs_fun146_dis(fbs_machine *plc, fbs_operand lbl);

/**
 * Advances the 0.1 ms timers, after fbs_begin_scan(). fbs_scan() calls it when needed. In a first
 * scan it also loads the host's counters; if that fails, the PLC stops with ::FBS_ERR_HOST.
 * @param plc The machine.
 * @param due Receives how often each routine is to run: HST0I~HST3I in [0]~[3], HSTAI in [4].
 */
FBS_API void fbs_counters_begin_scan(fbs_machine *plc, uint32_t due[5]);

/** Passes the counters' relays on, before fbs_end_scan(). fbs_scan() calls it when needed. */
FBS_API void fbs_counters_end_scan(fbs_machine *plc);

/**
 * For a host that counts in software: adds counts to a high-speed counter, as its mask, clear and
 * direction relays and FUN 146 allow. It raises the counter's interrupt if the value reaches the
 * preset on the way. Call it between scans, never from a handler: let the handler add up the
 * counts.
 * @param plc      The machine.
 * @param counter  0~7 for HSC0~HSC7.
 * @param counts   How many, up or down; the value wraps.
 * @param controls ::fbs_counter_control bits: the counter's mask and clear inputs, if it has them,
 *                 and ::FBS_COUNTER_SIGNED unless the relay is to give the direction.
 * @return ::FBS_OK, or ::FBS_ERR_ARGUMENT if there is no such counter or it is set up as a timer.
 */
FBS_API fbs_status fbs_feed_counter(fbs_machine *plc, unsigned counter, int32_t counts,
                                    unsigned controls);

/** How a counter reads its two signals. The values are the manual's mode numbers. */
typedef enum fbs_count_mode {
    FBS_COUNT_UD,    /**< A rise of U counts up, and a rise of D down. */
    FBS_COUNT_UD_X2, /**< The same on both edges. */
    FBS_COUNT_PR,    /**< A rise of P counts up, or down while R is 1. */
    FBS_COUNT_PR_X2, /**< The same on both edges. */
    FBS_COUNT_AB,    /**< Quadrature, up when A leads B: one count a cycle. */
    FBS_COUNT_AB_X2, /**< Two counts a cycle. */
    FBS_COUNT_AB_X3, /**< Three. */
    FBS_COUNT_AB_X4  /**< Four. */
} fbs_count_mode;

/**
 * Decodes one change of a counter's signals. @p before and @p after each hold U, P or A in bit 0,
 * and D, R or B in bit 1.
 * @return 1, -1 or 0. It is 0 if A and B changed together, and for an unknown @p mode.
 */
FBS_API int fbs_decode_count(fbs_count_mode mode, unsigned before, unsigned after);

FBS_END_DECLS

#endif
