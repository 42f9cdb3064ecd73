/** @file
 * Immediate I/O, keys, switches and displays: FUN 74, 76~80, 84 and 190.
 *
 * FUN 77~80 turn on one select line in each scan, and read what it selects in the next. When their
 * EN falls they turn those outputs off. Their @p wr is for their use alone.
 */
#ifndef FBS_FUN_IO_H
#define FBS_FUN_IO_H

#include <fbs/result.h>

FBS_BEGIN_DECLS

/** The memory of one of FUN 76~80. All zeros at each start. */
typedef struct fbs_panel_state {
    FBS_OPAQUE(16) opaque; /**< The library's own. */
} fbs_panel_state;

/**
 * FUN 74 IMDIO: reads @p n inputs from @p d into the image now, or sends @p n outputs now.
 * @return No flag. Points outside the main unit stop the PLC with ::FBS_ERR_IMMEDIATE_IO.
 */
FBS_API fbs_result fbs_fun74_imdio(fbs_machine *plc, fbs_operand d, fbs_operand n);

/**
 * FUN 76 TKEY: call it in every scan. The ten inputs from @p in are the keys 0~9. A press appends
 * its digit to @p d, which keeps the last 4 (8 in a double word), and leaves its relay on among the
 * ten from @p kl. While @p en is false those relays are off.
 * @return @c key while any key is down.
 */
FBS_API fbs_result fbs_fun76_tkey(fbs_machine *plc, fbs_panel_state *state, fbs_width width,
                                  bool en, fbs_operand in, fbs_operand d, fbs_operand kl);

/**
 * FUN 77 HKEY: call it in every scan. Key 4r + c of a keypad joins output @p ot + r to input
 * @p in + c. Keys 0~9 act as in fbs_fun76_tkey(); the six relays after theirs follow keys A~F.
 * @return @c key while a digit is down, @c function_key while one of A~F is.
 */
FBS_API fbs_result fbs_fun77_hkey(fbs_machine *plc, fbs_panel_state *state, fbs_width width,
                                  bool en, fbs_operand in, fbs_operand ot, fbs_operand d,
                                  fbs_operand kl, fbs_operand wr);

/**
 * FUN 78 DSW: call it in every scan. The four outputs from @p ot select the digits of a thumbwheel
 * switch, units first, on the four inputs from @p in. @p d receives them as BCD. The high word of a
 * double word is a second switch, on the next four inputs.
 * @return @c done in the scan that writes @p d; @c error if the latest round had a digit above 9,
 * in which case that switch reads 0.
 */
FBS_API fbs_result fbs_fun78_dsw(fbs_machine *plc, fbs_panel_state *state, fbs_width width, bool en,
                                 fbs_operand in, fbs_operand ot, fbs_operand d, fbs_operand wr);

/**
 * FUN 79 7SGDL: call it in every scan. It sends the nibbles of @p s in turn to four data outputs
 * from @p ot, each with its one of the next four, the latch lines. The high word of a double word
 * goes to four more. Bit 0 of @p n inverts the latch lines, and bit 1 the data.
 * @return @c done in the scan that sends the last digit.
 */
FBS_API fbs_result fbs_fun79_7sgdl(fbs_machine *plc, fbs_panel_state *state, fbs_width width,
                                   bool en, fbs_operand s, fbs_operand ot, fbs_operand n,
                                   fbs_operand wr);

/**
 * FUN 80 MUXI: call it in every scan. The @p n outputs from @p ot select rows of the eight inputs
 * from @p in. Row r becomes byte r of the block at @p d.
 * @return @c done in the scan that reads the last row.
 */
FBS_API fbs_result fbs_fun80_muxi(fbs_machine *plc, fbs_panel_state *state, bool en, fbs_operand in,
                                  fbs_operand ot, fbs_operand n, fbs_operand d, fbs_operand wr);

/**
 * FUN 84 TDSP: makes patterns for an FBs-7SG display, from place @p nd of the block @p d, for @p nl
 * characters from place @p ns of the block @p s. With @p on it lights every segment instead, else
 * with @p off none; otherwise it needs @p en.
 *
 * | @p md | Character | Pattern | Leading zeros |
 * | --- | --- | --- | --- |
 * | 0 | byte | 16 segments in a word; M1990 reverses the order | shown |
 * | 1 | byte | 16 segments in a word | blank |
 * | 2 | nibble | 7 segments in a byte | shown |
 * | 3 | nibble | the nibble | blank |
 * @return No flag.
 */
FBS_API fbs_result fbs_fun84_tdsp(fbs_machine *plc, bool en, bool off, bool on, fbs_operand md,
                                  fbs_operand s, fbs_operand ns, fbs_operand nl, fbs_operand d,
                                  fbs_operand nd);

/**
 * FUN 190 STAT: with @p gp 0, @p d receives the number of expansion modules, and the words after it
 * as many of their codes as its area holds. The other groups write nothing.
 * @return No flag.
 */
FBS_API fbs_result fbs_fun190_stat(fbs_machine *plc, fbs_operand gp, fbs_operand d);

FBS_END_DECLS

#endif
