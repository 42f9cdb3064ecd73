/** @file
 * T, C, SET and RST, and the edges that the P forms act on.
 */
#ifndef FBS_FUN_LADDER_H
#define FBS_FUN_LADDER_H

#include <fbs/result.h>

FBS_BEGIN_DECLS

/** The memory of an instruction that acts on an edge. All zeros at each start. */
typedef struct fbs_edge {
    FBS_OPAQUE(8) opaque; /**< The library's own. */
} fbs_edge;

/** The memory of a timer: T, or FUN 87~89. All zeros at each start. */
typedef struct fbs_timer_state {
    FBS_OPAQUE(16) opaque; /**< The library's own. */
} fbs_timer_state;

/**
 * The node TU, and the test of a P form: `if (fbs_rose(&edge, en)) fbs_fun15_inc(...)`.
 * @return Whether @p value is true and was false in the previous call with @p edge.
 */
FBS_API bool fbs_rose(fbs_edge *edge, bool value);

/** The node TD. @return Whether @p value is false and was true in the previous call. */
FBS_API bool fbs_fell(fbs_edge *edge, bool value);

/**
 * T: an on-delay timer. Call it in every scan. While @p en is true, the value of @p timer, an
 * fbs_rt(), counts its time base up to 32767, or up to @p pv if M1957 is 1. Otherwise it is 0.
 * @return @c done, like the timer's contact, while @p en is true and the value is at least @p pv.
 */
FBS_API fbs_result fbs_timer(fbs_machine *plc, fbs_timer_state *state, bool en, fbs_operand timer,
                             fbs_operand pv);

/**
 * C: an up counter. Call it in every scan. Each rise of @p pls adds 1 to @p counter, an fbs_rc(),
 * up to its limit, or up to @p pv if M1973 is 1. @p clr holds it at 0. C200~C255 are 32-bit.
 * @return @c done, like the counter's contact, while not cleared and the value is at least @p pv.
 */
FBS_API fbs_result fbs_counter(fbs_machine *plc, fbs_edge *state, bool pls, bool clr,
                               fbs_operand counter, fbs_operand pv);

/** SET: makes the bit @p d, or every bit of the register @p d, 1. @return No flag. */
FBS_API fbs_result fbs_set_coil(fbs_machine *plc, fbs_width width, fbs_operand d);

/** RST: makes @p d 0; of a timer or counter, the contact too. @return No flag. */
FBS_API fbs_result fbs_reset_coil(fbs_machine *plc, fbs_width width, fbs_operand d);

FBS_END_DECLS

#endif
