/* FUN 84: patterns for the FBs-7SG display module. */
#include <fbs/fun/io.h>

#include "fun/characters.h"
#include "fun/span.h"

enum {
    EN,
    OFF,
    ON
};

enum {
    MD,
    S,
    NS,
    NL,
    D,
    ND
};

enum {
    TEXT,
    TEXT_BLANKED,
    SEGMENTS,
    DECODED
};

enum {
    LETTERS = 26,
    MOST_PLACES = 64,
    M_REVERSE = 1990
};

/*
 * By ASCII code, less the small letters, which show as capitals. 00H~0FH are narrow digits. The
 * bits lie thus:
 *
 *       12     11
 *     3  2  1  0  6
 *        8     15
 *     4 13  7 14  5
 *       10      9
 */
/* clang-format off */
static const uint16_t sixteen_segments[128 - LETTERS] = {
    0x0AE2, 0x0060, 0x8AC0, 0x8A60, 0x8062, 0x8A22, 0x8AA2, 0x0860,
    0x8AE2, 0x8A62, 0x88E2, 0x82A2, 0x0A82, 0x82E0, 0x8A82, 0x8882,
    0x0000, 0x0000, 0x0000, 0x0000, 0x0000, 0x0000, 0x0000, 0x0000,
    0x8F82, 0x8185, 0x9F9A, 0x8842, 0x001D, 0x8782, 0x6082, 0x0087,
    0x0000, 0x0060, 0x000A, 0xFFFF, 0x9FAA, 0xB3AB, 0x2EA3, 0x0001,
    0x4001, 0x2004, 0xE187, 0x8182, 0x2000, 0x8100, 0x0590, 0x2001,
    0x3E79, 0x0060, 0x9F50, 0x9E60, 0x8168, 0x5F08, 0x9F38, 0x1860,
    0x9F78, 0x9F68, 0x0082, 0x2002, 0x4001, 0x8700, 0x2004, 0x88C0,
    0x9E5A, 0x9978, 0x9EE2, 0x1E18, 0x1EE2, 0x9F18, 0x1918, 0x9E38,
    0x8178, 0x0082, 0x0670, 0x4119, 0x0618, 0x007D, 0x407C, 0x1E78,
    0x9958, 0x5E78, 0xD958, 0x9F28, 0x1882, 0x0678, 0x2019, 0x6078,
    0x6005, 0x0085, 0x3E01, 0x0A82, 0x4004, 0x1482, 0x2841, 0x0600,
    0x0004, 0x0B82, 0x0082, 0x9482, 0x8150, 0x1E78,
};
/* clang-format on */

/* Not FBSI_BOUNDED, since the registers may hold anything while no input is on. */
static bool places_are_valid(const fbsi_run *run)
{
    uint32_t all = (uint32_t)run->value[NS] | (uint32_t)(run->value[NL] - 1);
    return (all | (uint32_t)run->value[ND]) < MOST_PLACES;
}

/* Claims the words that hold Nl units of `bits` each, from the unit that operand `first` names. */
static bool claim_units(fbsi_run *run, unsigned block, unsigned first, unsigned bits)
{
    uint32_t begin = (uint32_t)run->value[first] * bits / 16;
    uint32_t end = ((uint32_t)(run->value[first] + run->value[NL]) * bits + 15) / 16;
    return fbsi_claim(run, block, begin, end - begin);
}

/* Returns how many of the characters are not blanked as leading zeros. */
static unsigned read_characters(const fbsi_run *run, unsigned bits, uint8_t *characters)
{
    bool blanks = run->value[MD] == TEXT_BLANKED || run->value[MD] == DECODED;
    unsigned shown = 1;
    for (unsigned i = 0; i < (unsigned)run->value[NL]; i++) {
        uint32_t code = fbsi_get_field(run, S, bits, fbsi_count(run, NS) + i) & 0x7FU;
        characters[i] = (uint8_t)code;
        if (!blanks || (code != 0 && code != 0x30)) {
            shown = i + 1;
        }
    }
    return shown;
}

static uint32_t pattern_of(int32_t mode, unsigned character)
{
    if (mode == DECODED) {
        return character;
    }
    if (mode == SEGMENTS) {
        return fbsi_seven_segments[character];
    }
    if (character >= 'a') {
        character -= character <= 'z' ? 'a' - 'A' : LETTERS;
    }
    return sixteen_segments[character];
}

static fbsi_flags display(fbsi_run *run)
{
    static const uint8_t pattern_bits[] = {16, 16, 8, 4};
    int32_t mode = run->value[MD];
    unsigned source_bits = mode < SEGMENTS ? 8 : 4;
    bool filling = fbsi_input(run, ON) || fbsi_input(run, OFF);
    if (!filling && !fbsi_input(run, EN)) {
        return 0;
    }
    if (!places_are_valid(run)) {
        return fbsi_reject(run);
    }
    if (!claim_units(run, D, ND, pattern_bits[mode]) ||
        (!filling && !claim_units(run, S, NS, source_bits))) {
        return 0;
    }
    uint8_t characters[MOST_PLACES];
    unsigned shown = filling ? 0 : read_characters(run, source_bits, characters);
    uint32_t filler = mode == DECODED ? 0xF : 0;
    if (fbsi_input(run, ON)) {
        filler = mode == DECODED ? 8 : 0xFFFF;
    }
    unsigned count = (unsigned)run->value[NL];
    bool reversed = mode == TEXT && run->plc->m[M_REVERSE];
    for (unsigned i = 0; i < count; i++) {
        fbsi_put_field(run, D, pattern_bits[mode],
                       fbsi_count(run, ND) + (reversed ? count - 1 - i : i),
                       i < shown ? pattern_of(mode, characters[i]) : filler);
    }
    return 0;
}

enum {
    REGISTER = FBSI_DATA | FBS_ACCEPTS_OR
};

static const fbsi_spec tdsp_operands[] = {
    {.name = "Md", .accepts = FBSI_K, FBSI_BETWEEN(TEXT, DECODED)},
    {.name = "S", .accepts = REGISTER | FBSI_INDEX, .traits = FBSI_LAZY, .count = MOST_PLACES},
    {.name = "Ns", .accepts = REGISTER | FBSI_K, FBSI_BETWEEN(0, MOST_PLACES - 1)},
    {.name = "Nl", .accepts = REGISTER | FBSI_K, FBSI_BETWEEN(1, MOST_PLACES)},
    {.name = "D",
     .accepts = REGISTER,
     .traits = FBSI_WRITTEN | FBSI_LAZY,
     .count = 2 * MOST_PLACES - 1},
    {.name = "Nd", .accepts = REGISTER | FBSI_K, FBSI_BETWEEN(0, MOST_PLACES - 1)},
};

const fbsi_row fbsi_row_84 = {
    .code = 84,
    FBSI_NAMES("TDSP", "EN OFF ON", ""),
    FBSI_OPERANDS(tdsp_operands),
    .input_count = 3,
    .traits = FBSI_EVERY_SCAN,
    .kernel = display,
};

fbs_result fbs_fun84_tdsp(fbs_machine *plc, bool en, bool off, bool on, fbs_operand md,
                          fbs_operand s, fbs_operand ns, fbs_operand nl, fbs_operand d,
                          fbs_operand nd)
{
    return fbsi_invoke(plc, &fbsi_row_84, fbsi_inputs(en, off, on, false), NULL,
                       FBSI_LIST(md, s, ns, nl, d, nd));
}
