/** @file
 * The table instructions, FUN 100~114, and the file registers, FUN 160.
 *
 * A table is `l` elements, each as wide as the form; `l` and the pointer `pr` are always one word.
 * Left is towards the higher register. A table may cross from one part of R0~R4167 into the next.
 * A call is refused only if an element that it would touch does not exist, or one that it would
 * write is not writable.
 *
 * A constant length outside its range gives ::FBS_ERR_RANGE. One in a register gives `error`, or
 * ::FBS_ERR_RANGE where the instruction has no such flag. With `error`, the other flags are false.
 */
#ifndef FBS_FUN_TABLE_H
#define FBS_FUN_TABLE_H

#include <fbs/result.h>

FBS_BEGIN_DECLS

/**
 * FUN 100 R->T: stores @p rs in element @p pr of the table @p td, of 2~2048 elements. @p clr first
 * sets @p pr to 0. Afterwards @p inc adds 1 to @p pr, unless it is on the last element.
 * @return @c end if the last element was moved; @c error, with no move, if @p pr is outside the
 * table.
 */
FBS_API fbs_result fbs_fun100_r_to_t(fbs_machine *plc, fbs_width width, bool inc, bool clr,
                                     fbs_operand rs, fbs_operand td, fbs_operand l, fbs_operand pr);

/**
 * FUN 101 T->R: copies element @p pr of the table @p ts to @p rd. The pointer steps as in
 * fbs_fun100_r_to_t().
 * @return @c end and @c error, as fbs_fun100_r_to_t().
 */
FBS_API fbs_result fbs_fun101_t_to_r(fbs_machine *plc, fbs_width width, bool inc, bool clr,
                                     fbs_operand ts, fbs_operand l, fbs_operand pr, fbs_operand rd);

/**
 * FUN 102 T->T: copies element @p pr of @p ts to the same element of @p td. The pointer steps as in
 * fbs_fun100_r_to_t().
 * @return @c end and @c error, as fbs_fun100_r_to_t().
 */
FBS_API fbs_result fbs_fun102_t_to_t(fbs_machine *plc, fbs_width width, bool inc, bool clr,
                                     fbs_operand ts, fbs_operand td, fbs_operand l, fbs_operand pr);

/**
 * FUN 103 BT_M: copies the table @p ts, of 2~256 elements, to @p td. They may overlap, as in
 * memmove().
 * @return No flag.
 */
FBS_API fbs_result fbs_fun103_bt_m(fbs_machine *plc, fbs_width width, fbs_operand ts,
                                   fbs_operand td, fbs_operand l);

/**
 * FUN 104 T_SWP: exchanges the 2~256 elements of @p ta and @p tb, pair by pair from the first.
 * @return No flag.
 */
FBS_API fbs_result fbs_fun104_t_swp(fbs_machine *plc, fbs_width width, fbs_operand ta,
                                    fbs_operand tb, fbs_operand l);

/**
 * FUN 105 R-T_S: moves @p pr to the next element of @p ts, of 2~256, that equals @p rs, or that
 * differs from it if @p different. The search begins after @p pr, or at element 0 if @p from_head
 * or if @p pr is on the last element. Without a hit it stops on the last element.
 * @return @c found for a hit; @c end if it stopped on the last element; @c error, with no search,
 * if @p pr is outside the table.
 */
FBS_API fbs_result fbs_fun105_r_t_s(fbs_machine *plc, fbs_width width, bool from_head,
                                    bool different, fbs_operand rs, fbs_operand ts, fbs_operand l,
                                    fbs_operand pr);

/**
 * FUN 106 T-T_C: searches as fbs_fun105_r_t_s() does, for a place where @p ta and @p tb are equal,
 * or differ if @p different.
 * @return @c found, @c end and @c error, as fbs_fun105_r_t_s().
 */
FBS_API fbs_result fbs_fun106_t_t_c(fbs_machine *plc, fbs_width width, bool from_head,
                                    bool different, fbs_operand ta, fbs_operand tb, fbs_operand l,
                                    fbs_operand pr);

/**
 * FUN 107 T_FIL: stores @p rs in each of the 2~256 elements of @p td.
 * @return No flag.
 */
FBS_API fbs_result fbs_fun107_t_fil(fbs_machine *plc, fbs_width width, fbs_operand rs,
                                    fbs_operand td, fbs_operand l);

/**
 * FUN 108 T_SHF: @p td = the 2~256 elements of @p ts, shifted by one place. @p iw fills the gap,
 * and the element shifted out goes to @p ow. The tables may overlap.
 * @return No flag.
 */
FBS_API fbs_result fbs_fun108_t_shf(fbs_machine *plc, fbs_width width, bool left, fbs_operand iw,
                                    fbs_operand ts, fbs_operand td, fbs_operand l, fbs_operand ow);

/**
 * FUN 109 T_ROT: @p td = the 2~256 elements of @p ts, rotated by one place. The tables may overlap.
 * @return No flag.
 */
FBS_API fbs_result fbs_fun109_t_rot(fbs_machine *plc, fbs_width width, bool left, fbs_operand ts,
                                    fbs_operand td, fbs_operand l);

/**
 * FUN 110 QUEUE: @p qu has room for @p l entries, 2~256, and holds @p pr of them, the newest first.
 * With @p push they move up and @p iw goes in; otherwise the oldest goes to @p ow. A push on a full
 * queue and a pop from an empty one change nothing.
 * @return @c empty and @c full, as the queue is afterwards; @c error if @p pr is outside 0 to @p l.
 */
FBS_API fbs_result fbs_fun110_queue(fbs_machine *plc, fbs_width width, bool push, fbs_operand iw,
                                    fbs_operand qu, fbs_operand l, fbs_operand pr, fbs_operand ow);

/**
 * FUN 111 STACK: as fbs_fun110_queue(), but @p st holds the oldest entry first, and a pop takes the
 * newest.
 * @return @c empty, @c full and @c error, as fbs_fun110_queue().
 */
FBS_API fbs_result fbs_fun111_stack(fbs_machine *plc, fbs_width width, bool push, fbs_operand iw,
                                    fbs_operand st, fbs_operand l, fbs_operand pr, fbs_operand ow);

/**
 * FUN 112 BKCMP: @p ts holds @p l pairs, 1~256, of a lower and an upper limit. For each pair, one
 * bit from @p d on tells whether @p rs lies within the limits, ends included. While M1975 is 1, a
 * pair whose lower limit is the greater wraps round, as an angle does.
 * @return @c error if there is such a pair while M1975 is 0. Its bit is 0; the others are still
 * written.
 */
FBS_API fbs_result fbs_fun112_bkcmp(fbs_machine *plc, fbs_width width, fbs_operand rs,
                                    fbs_operand ts, fbs_operand l, fbs_operand d);

/**
 * FUN 113 SORT: @p d = the 2~127 signed elements of @p s in order. The tables may overlap.
 * @return @c error for a bad length.
 */
FBS_API fbs_result fbs_fun113_sort(fbs_machine *plc, fbs_width width, bool ascending, fbs_operand s,
                                   fbs_operand d, fbs_operand l);

/**
 * FUN 114 Z-WR: clears @p n bits or registers, 1~511, from @p d on; with @p set it sets every bit
 * of them instead.
 * @return @c error for a bad length, and with any refusal: ::FBS_ERR_OVERRUN if the zone passes the
 * end of its area.
 */
FBS_API fbs_result fbs_fun114_z_wr(fbs_machine *plc, fbs_width width, bool set, fbs_operand d,
                                   fbs_operand n);

/**
 * FUN 160 RWFR: the file registers from @p sb on are records of @p l elements, 1~511. It copies
 * record @p pr, from 0, to the table @p sa if @p read, and otherwise @p sa to the record. Then
 * @p inc adds 1 to @p pr.
 * @return @c error, with nothing written, if the record passes F8191. The status is
 * ::FBS_ERR_UNSUPPORTED if the machine has no file registers.
 */
FBS_API fbs_result fbs_fun160_rwfr(fbs_machine *plc, fbs_width width, bool read, bool inc,
                                   fbs_operand sa, fbs_operand sb, fbs_operand pr, fbs_operand l);

FBS_END_DECLS

#endif
