/** @file
 * The matrix instructions, FUN 120~130.
 *
 * A matrix is `l` words, 2~256, taken as one string of bits from bit 0 of the first word. `l`
 * counts words, and the pointer `pr` counts bits. Left is towards the higher bit. A destination
 * may be one of the sources. Lengths and the ends of areas are treated as in fbs/fun/table.h.
 */
#ifndef FBS_FUN_MATRIX_H
#define FBS_FUN_MATRIX_H

#include <fbs/result.h>

FBS_BEGIN_DECLS

/**
 * FUN 120 MAND: @p md = the bits that are set in both @p ma and @p mb, word by word from the first.
 * @return No flag.
 */
FBS_API fbs_result fbs_fun120_mand(fbs_machine *plc, fbs_operand ma, fbs_operand mb, fbs_operand md,
                                   fbs_operand l);

/**
 * FUN 121 MOR: @p md = the bits that are set in @p ma or in @p mb, word by word from the first.
 * @return No flag.
 */
FBS_API fbs_result fbs_fun121_mor(fbs_machine *plc, fbs_operand ma, fbs_operand mb, fbs_operand md,
                                  fbs_operand l);

/**
 * FUN 122 MXOR: @p md = the bits in which @p ma and @p mb differ, word by word from the first.
 * @return No flag.
 */
FBS_API fbs_result fbs_fun122_mxor(fbs_machine *plc, fbs_operand ma, fbs_operand mb, fbs_operand md,
                                   fbs_operand l);

/**
 * FUN 123 MXNR: @p md = the bits in which @p ma and @p mb agree, word by word from the first.
 * @return No flag.
 */
FBS_API fbs_result fbs_fun123_mxnr(fbs_machine *plc, fbs_operand ma, fbs_operand mb, fbs_operand md,
                                   fbs_operand l);

/**
 * FUN 124 MINV: @p md = @p ms with every bit inverted, word by word from the first.
 * @return No flag.
 */
FBS_API fbs_result fbs_fun124_minv(fbs_machine *plc, fbs_operand ms, fbs_operand md, fbs_operand l);

/**
 * FUN 125 MCMP: moves @p pr to the next bit in which @p ma and @p mb agree, or differ if
 * @p different. The search begins after @p pr, or at bit 0 if @p from_head or if @p pr is on the
 * last bit. Without a hit it stops on the last bit.
 * @return @c found for a hit; @c end if it stopped on the last bit; @c error, with no search, if
 * @p pr is outside the matrix.
 */
FBS_API fbs_result fbs_fun125_mcmp(fbs_machine *plc, bool from_head, bool different, fbs_operand ma,
                                   fbs_operand mb, fbs_operand l, fbs_operand pr);

/**
 * FUN 126 MBRD: reads bit @p pr of @p ms. @p clr first sets @p pr to 0. Afterwards @p inc adds 1 to
 * @p pr, unless it is on the last bit.
 * @return @c bit; @c end if that was the last bit; @c error if @p pr is outside the matrix.
 */
FBS_API fbs_result fbs_fun126_mbrd(fbs_machine *plc, bool inc, bool clr, fbs_operand ms,
                                   fbs_operand l, fbs_operand pr);

/**
 * FUN 127 MBWR: stores @p inb in bit @p pr of @p md. The pointer steps as in fbs_fun126_mbrd().
 * @return @c end if that was the last bit; @c error, with nothing written, if @p pr is outside the
 * matrix.
 */
FBS_API fbs_result fbs_fun127_mbwr(fbs_machine *plc, bool inb, bool inc, bool clr, fbs_operand md,
                                   fbs_operand l, fbs_operand pr);

/**
 * FUN 128 MBSHF: @p md = @p ms shifted by one bit, with @p inb in the gap. The matrices may
 * overlap.
 * @return @c bit: the bit shifted out.
 */
FBS_API fbs_result fbs_fun128_mbshf(fbs_machine *plc, bool inb, bool left, fbs_operand ms,
                                    fbs_operand md, fbs_operand l);

/**
 * FUN 129 MBROT: @p md = @p ms rotated by one bit. The matrices may overlap.
 * @return @c bit: the bit that came round.
 */
FBS_API fbs_result fbs_fun129_mbrot(fbs_machine *plc, bool left, fbs_operand ms, fbs_operand md,
                                    fbs_operand l);

/**
 * FUN 130 MBCNT: @p d = how many bits of @p ms are 1, if @p ones, or else how many are 0.
 * @return @c zero.
 */
FBS_API fbs_result fbs_fun130_mbcnt(fbs_machine *plc, bool ones, fbs_operand ms, fbs_operand l,
                                    fbs_operand d);

FBS_END_DECLS

#endif
