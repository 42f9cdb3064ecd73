/** @file
 * Records in the memory pack, FUN 161 and 162.
 *
 * Record @c pr, of @c l words, starts at word `os + pr * l` of block @c bk; @c os and @c pr are
 * unsigned.
 */
#ifndef FBS_FUN_PACK_H
#define FBS_FUN_PACK_H

#include <fbs/result.h>

FBS_BEGIN_DECLS

/** The memory of FUN 161. All zeros at each start. */
typedef struct fbs_pack_state {
    FBS_OPAQUE(16) opaque; /**< The library's own. */
} fbs_pack_state;

/**
 * FUN 161 WR-MP: call it in every scan. A rise of @p en begins to write @p l words from @p s as
 * record @p pr, unless a write is under way. If @p inc is true at that moment, @p pr goes up by 1
 * when the write has succeeded. The two work registers @p wr are left alone.
 * @return @c active during the write; from then until the next one, @c done or @c error. It is an
 * error if there is no pack, if @p l is not 1~128, if the record leaves its block or @p s its area,
 * or if the host fails.
 */
FBS_API fbs_result fbs_fun161_wr_mp(fbs_machine *plc, fbs_pack_state *state, bool en, bool inc,
                                    fbs_operand s, fbs_operand bk, fbs_operand os, fbs_operand pr,
                                    fbs_operand l, fbs_operand wr);

/**
 * FUN 162 RD-MP: copies record @p pr to @p l words from @p d, then adds 1 to @p pr if @p inc.
 * @return @c error, with nothing written, if there is no pack, if the block has never been
 * written, if @p l is not 1~128, if the record leaves its block or @p d its area, or if the host
 * fails.
 */
FBS_API fbs_result fbs_fun162_rd_mp(fbs_machine *plc, bool inc, fbs_operand bk, fbs_operand os,
                                    fbs_operand pr, fbs_operand l, fbs_operand d);

FBS_END_DECLS

#endif
