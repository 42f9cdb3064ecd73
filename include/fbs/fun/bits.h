/** @file
 * Moving bits, nibbles and bytes, and shifting and rotating a register: FUN 40~54.
 *
 * Bit, nibble and byte 0 are the least significant. A position or count is always one word. A
 * constant one outside its range gives ::FBS_ERR_RANGE. One in a register gives `error`, or
 * ::FBS_ERR_RANGE where the instruction has no such flag. A block that passes the end of its area
 * gives ::FBS_ERR_OVERRUN, with `error` where there is one. In all these cases nothing is written.
 */
#ifndef FBS_FUN_BITS_H
#define FBS_FUN_BITS_H

#include <fbs/result.h>

FBS_BEGIN_DECLS

/**
 * FUN 40 BITRD: reads bit @p n of @p s.
 * @return @c bit; @c error if there is no such bit.
 */
FBS_API fbs_result fbs_fun40_bitrd(fbs_machine *plc, fbs_width width, fbs_operand s, fbs_operand n);

/**
 * FUN 41 BITWR: stores @p inb in bit @p n of @p d.
 * @return @c error if there is no such bit.
 */
FBS_API fbs_result fbs_fun41_bitwr(fbs_machine *plc, fbs_width width, bool inb, fbs_operand d,
                                   fbs_operand n);

/**
 * FUN 42 BITMV: copies bit @p ns of @p s to bit @p nd of @p d.
 * @return @c error if there is no such bit.
 */
FBS_API fbs_result fbs_fun42_bitmv(fbs_machine *plc, fbs_width width, fbs_operand s, fbs_operand ns,
                                   fbs_operand d, fbs_operand nd);

/**
 * FUN 43 NBMV: copies nibble @p ns of @p s to nibble @p nd of @p d.
 * @return @c error if there is no such nibble.
 */
FBS_API fbs_result fbs_fun43_nbmv(fbs_machine *plc, fbs_width width, fbs_operand s, fbs_operand ns,
                                  fbs_operand d, fbs_operand nd);

/**
 * FUN 44 BYMV: copies byte @p ns of @p s to byte @p nd of @p d.
 * @return @c error if there is no such byte.
 */
FBS_API fbs_result fbs_fun44_bymv(fbs_machine *plc, fbs_width width, fbs_operand s, fbs_operand ns,
                                  fbs_operand d, fbs_operand nd);

/**
 * FUN 45 XCHG: @p da and @p db trade values.
 * @return No flag.
 */
FBS_API fbs_result fbs_fun45_xchg(fbs_machine *plc, fbs_width width, fbs_operand da,
                                  fbs_operand db);

/**
 * FUN 46 SWAP: exchanges the two bytes of the word @p d.
 * @return No flag.
 */
FBS_API fbs_result fbs_fun46_swap(fbs_machine *plc, fbs_operand d);

/**
 * FUN 47 UNIT: the lowest nibbles of @p n words, 1~4, from @p s on become nibbles 0, 1, ... of
 * @p d. Its other nibbles are cleared.
 * @return @c error for a bad count.
 */
FBS_API fbs_result fbs_fun47_unit(fbs_machine *plc, fbs_operand s, fbs_operand n, fbs_operand d);

/**
 * FUN 48 DIST: each of the @p n lowest nibbles of @p s, 1~4, becomes one word from @p d on.
 * @return @c error for a bad count.
 */
FBS_API fbs_result fbs_fun48_dist(fbs_machine *plc, fbs_operand s, fbs_operand n, fbs_operand d);

/**
 * FUN 49 BUNIT: packs the low bytes of @p n words, 1~256, from @p s on into @p d, two to a word,
 * the high byte first. An odd count leaves the last low byte as it was.
 * @return No flag.
 */
FBS_API fbs_result fbs_fun49_bunit(fbs_machine *plc, fbs_operand s, fbs_operand n, fbs_operand d);

/**
 * FUN 50 BDIST: each of @p n bytes, 1~256, from @p s on, the high byte of a word first, becomes one
 * word from @p d on.
 * @return No flag.
 */
FBS_API fbs_result fbs_fun50_bdist(fbs_machine *plc, fbs_operand s, fbs_operand n, fbs_operand d);

/**
 * FUN 51 SHFL: shifts @p d towards the top by @p n places, from 1 to its width. Each vacated bit
 * takes @p inb.
 * @return @c bit: the last bit shifted out; @c error for a bad count.
 */
FBS_API fbs_result fbs_fun51_shfl(fbs_machine *plc, fbs_width width, bool inb, fbs_operand d,
                                  fbs_operand n);

/**
 * FUN 52 SHFR: shifts @p d towards bit 0 by @p n places, from 1 to its width. Each vacated bit
 * takes @p inb.
 * @return @c bit: the last bit shifted out; @c error for a bad count.
 */
FBS_API fbs_result fbs_fun52_shfr(fbs_machine *plc, fbs_width width, bool inb, fbs_operand d,
                                  fbs_operand n);

/**
 * FUN 53 ROTL: rotates @p d towards the top by @p n places, from 1 to its width.
 * @return @c bit: the last bit that came round; @c error for a bad count.
 */
FBS_API fbs_result fbs_fun53_rotl(fbs_machine *plc, fbs_width width, fbs_operand d, fbs_operand n);

/**
 * FUN 54 ROTR: rotates @p d towards bit 0 by @p n places, from 1 to its width.
 * @return @c bit: the last bit that came round; @c error for a bad count.
 */
FBS_API fbs_result fbs_fun54_rotr(fbs_machine *plc, fbs_width width, fbs_operand d, fbs_operand n);

FBS_END_DECLS

#endif
