/* How WinProladder stores each function. Its opcodes have nothing to do with the FUN numbers. */
#include "fun/row.h"
#include "program/project.h"

#define M(digit) (1U << 0x##digit)
#define ANY_LEVEL (M(4) | M(5) | M(6) | M(7))

/* clang-format off */
static const fbsi_opcode functions[] = {
    {FBSI_OPCODE_TIMER_10MS, 0xC, FBS_CODE_TIMER, M(C) | M(D), "PV:0 Tn"},
    {FBSI_OPCODE_TIMER_100MS, 0xD, FBS_CODE_TIMER, M(D), "PV:0 Tn"},
    {0xBE, 0xD, FBS_CODE_TIMER, M(D), "PV:0 Tn"},
    {0x40, 0x9, FBS_CODE_COUNTER, 0, "PV:0 Cn"},
    {0x82, 0xC, FBS_CODE_SET, M(C), "D."},
    {0xC4, 0xC, FBS_CODE_RST, M(C), "D."},
    {0xC4, 0xD, FBS_CODE_RST, M(D), "D"},
    {0xAC, 0x4, 8, M(4) | M(5), "S:0 D"},
    {0x62, 0x6, 11, M(6), "Sa:0 Sb:1 D"},
    {0x96, 0x4, 15, M(4), "D"},
    {0x1A, 0x4, 140, M(4) | M(5), "SR WR Ps=m"},
    {0xD0, 0x0, 141, M(0) | M(1), "SR Ps=m"},
    {0x1B, 0x2, 150, M(2), "SR WR Pt=m"},
    {0x88, 0xC, 0, 0, "N#"},
    {0x89, 0xC, 1, 0, "N#"},
    {0xF6, 0x8, 4, 0, "D."},
    {0xF7, 0xC, 5, 0, "D."},
    {0x28, 0x4, 6, 0, "D"},
    {0x00, 0x1, 7, 0, "PV:0 CV"},
    {0xAE, 0x4, 9, 0, "S:0 D"},
    {0xE4, 0x8, 10, 0, "D."},
    {0x64, 0x6, 12, 0, "Sa:0 Sb:1 D"},
    {0x66, 0x6, 13, 0, "Sa:0 Sb:1 D"},
    {0x68, 0x6, 14, 0, "Sa:0 Sb:1 D"},
    {0x98, 0x4, 16, 0, "D"},
    {0x6A, 0x4, 17, 0, "Sa:0 Sb:1 0"},
    {0xC6, 0x4, 18, 0, "Sa:0 Sb:1 D"},
    {0xC8, 0x4, 19, 0, "Sa:0 Sb:1 D"},
    {0xA6, 0x5, 20, 0, "S:0 D"},
    {0xA4, 0x4, 21, 0, "S D"},
    {0x76, 0x4, 22, 0, "?"},
    {0x6C, 0x4, 23, 0, "Sa Sb D"},
    {FBSI_OPCODE_OLD_DIV48, 0x4, 23, 0, "Sa Sb D"},
    {0xC0, 0x5, 24, 0, "N:0 S D"},
    {0xE2, 0x4, 25, 0, "N:0 S D"},
    {0x9C, 0x4, 26, 0, "S:0 D"},
    {0x9A, 0x4, 27, 0, "D"},
    {0x9E, 0x4, 28, 0, "D"},
    {0xB9, 0x4, 29, 0, "D"},
    {0x17, 0x5, 30, 0, "Ts:0 SR OR PR WR"},
    {0x75, 0x7, 31, 0, "N# S D MD=1"},
    {0x5A, 0x5, 32, 0, "N# S D Pl=0"},
    {0x7C, 0x5, 33, 0, "Md# S Ts D L#"},
    {0x5E, 0x5, 34, 0, "Rs Sl# Tx Ty Tl D"},
    {0xCA, 0x4, 35, 0, "Sa:0 Sb:1 D"},
    {0xCC, 0x4, 36, 0, "Sa:0 Sb:1 D"},
    {0xDA, 0x7, 37, 0, "Su:0 SL:1 S"},
    {0xBA, 0x4, 40, 0, "S N~"},
    {0x44, 0x5, 41, 0, "N# D"},
    {0xB0, 0x4, 42, 0, "S D Ns~ Nd~"},
    {0xB2, 0x4, 43, 0, "S D Ns~ Nd~"},
    {0xB4, 0x4, 44, 0, "S D Ns~ Nd~"},
    {0xB6, 0x4, 45, 0, "Da Db"},
    {0xB8, 0x4, 46, 0, "D"},
    {0xBC, 0x5, 47, 0, "N:0 S D"},
    {0xBD, 0x6, 48, 0, "S:0 N:1 D"},
    {0x77, 0x4, 49, 0, "N:0 S D"},
    {0x78, 0x4, 50, 0, "N:0 S D"},
    {0x50, 0x5, 51, 0, "N:0 D"},
    {0x52, 0x4, 52, 0, "N:0 D"},
    {0xA2, 0x4, 53, 0, "N:0 D"},
    {0xAA, 0x5, 54, 0, "N:0 D"},
    {0x7A, 0x4, 55, 0, "S:0 D"},
    {0x79, 0x4, 56, 0, "S:0 D"},
    {0xA8, 0x4, 57, 0, "S D Ns~ NL~"},
    {0x4D, 0x4, 58, 0, "S D Ns~ NL-"},
    {0xE6, 0x4, 59, 0, "S D N~"},
    {0xF0, 0x4, 60, 0, "S\" D"},
    {0xDC, 0x4, 61, 0, "S D"},
    {0xDD, 0x4, 62, 0, "0 S D"},
    {0xBF, 0x5, 63, 0, "N:0 S D"},
    {0xA9, 0x5, 64, 0, "N:0 S D"},
    {0x8C, 0x7, 66, 0, "? LBL'"},
    {0x8D, 0x7, 67, 0, "? LBL'"},
    {0x90, 0x5, 70, 0, "N:0"},
    {0x91, 0x4, 71, 0, ""},
    {0xE8, 0x4, 74, 0, "D. N#"},
    {0xEA, 0x4, 76, 0, "IN. D KL."},
    {0xEC, 0x6, 77, 0, "IN. OT. D KL. WR"},
    {0xEE, 0x6, 78, 0, "IN. OT. D WR"},
    {0xFC, 0x6, 79, 0, "S OT. N# WR"},
    {0xFA, 0x6, 80, 0, "IN. OT. N# D WR"},
    {0x14, 0x4, 81, 0, "Fr PC UY. DY. HO MD=0"},
    {0xF3, 0x7, 82, 0, "To:0 Tp:1 OT."},
    {0xFB, 0x6, 83, 0, "S. TI:1 D"},
    {0x41, 0xC, 87, 0, "PV:0 CV"},
    {0x42, 0xC, 88, 0, "PV:0 CV"},
    {0x43, 0xC, 89, 0, "PV:0 CV"},
    {0xD1, 0x5, 90, 0, "N#"},
    {0xF2, 0x4, 91, 0, ""},
    {0xE5, 0x4, 92, 0, "0 CN=0"},
    {0x03, 0x1, 94, 0, "S Pt MD=1"},
    {0x16, 0x8, 95, 0, "0 PV Tn SL SU D"},
    {0x7E, 0x4, 98, 0, "0 Om Ta Td Rt Rc WR"},
    {0x06, 0x4, 100, 0, "Rs:0 Td L- Pr"},
    {0x08, 0x4, 101, 0, "Ts L- Pr Rd"},
    {0x0A, 0x4, 102, 0, "Ts Td L- Pr"},
    {0xCE, 0x4, 103, 0, "Ts Td L-"},
    {0xC2, 0x4, 104, 0, "Ta Tb L-"},
    {0x0C, 0x5, 105, 0, "Rs:0 Ts L- Pr"},
    {0x10, 0x4, 106, 0, "Ta Tb L- Pr"},
    {0xF8, 0x5, 107, 0, "Rs:0 Td L-"},
    {0x46, 0x4, 108, 0, "IW:0 Ts Td L- OW"},
    {0x58, 0x4, 109, 0, "Ts Td L-"},
    {0x48, 0x4, 110, 0, "IW:0 QU L- Pr OW"},
    {0x4A, 0x4, 111, 0, "IW:0 ST L- Pr OW"},
    {0xD8, 0x4, 112, 0, "Rs:0 Ts L- D."},
    {0x56, 0x4, 113, 0, "S D L-"},
    {0x5C, 0x7, 114, 0, "N# D"},
    {0xD2, 0x4, 120, 0, "Ma Mb Md L-"},
    {0xD3, 0x4, 121, 0, "Ma Mb Md L-"},
    {0xD4, 0x4, 122, 0, "Ma Mb Md L-"},
    {0xD5, 0x4, 123, 0, "Ma Mb Md L-"},
    {0xD6, 0x4, 124, 0, "Ms Md L-"},
    {0x12, 0x4, 125, 0, "Ma Mb L- Pr"},
    {0x0E, 0x4, 126, 0, "Ms L- Pr"},
    {0x2A, 0x4, 127, 0, "Md L- Pr"},
    {0x02, 0x4, 128, 0, "Ms Md L-"},
    {0x4E, 0x4, 129, 0, "Ms Md L-"},
    {0x4C, 0x4, 130, 0, "Ms L- D"},
    {0x1E, 0x5, 160, 0, "Sa Sb@ Pr L#"},
    {0x5B, 0x3, 161, 0, "S Os# Pr L# WR Bk=1"},
    {0x5D, 0x7, 162, 0, "D Os# Pr L# Bk=1"},
    {0x72, 0x4, 190, 0, "D Gp=0"},
};

/* By sub-code. FUN 200's constant has never been seen, so it is not accepted. */
static const fbsi_opcode floats[] = {
    {0x00, 0x4, 200, 0, "0 S D"},
    {0x01, 0x4, 201, 0, "S D"},
    {0x02, 0x4, 202, 0, "Sa%0 Sb%1 D"},
    {0x03, 0x4, 203, 0, "Sa%0 Sb%1 D"},
    {0x04, 0x4, 204, 0, "Sa%0 Sb%1 D"},
    {0x05, 0x4, 205, 0, "Sa%0 Sb%1 D"},
    {0x06, 0x5, 206, 0, "Sa%0 Sb%1"},
    {0x07, 0x5, 207, 0, "Su%0 SL%1 S"},
    {0x08, 0x4, 208, 0, "S%0 D"},
    {0x09, 0x4, 209, 0, "S:0 D"},
    {0x0A, 0x4, 210, 0, "S:0 D"},
    {0x0B, 0x4, 211, 0, "S:0 D"},
    {0x0C, 0x4, 212, 0, "D"},
    {0x0D, 0x4, 213, 0, "D"},
    {0x0E, 0x4, 214, 0, "S%0 D"},
    {0x0F, 0x4, 215, 0, "S%0 D"},
    {0x10, 0x4, 216, 0, "S%0 D"},
    {0x11, 0x6, 217, 0, "Sy%0 Sx%1 D"},
    {0x12, 0x4, 218, 0, "S%0 D"},
    {0x13, 0x4, 219, 0, "S%0 D"},
    {0x14, 0x4, 220, 0, "S%0 D"},
};
/* clang-format on */

/* It stands for FUN 170~175 alike; the sub-code says which. */
static const fbsi_opcode comparison = {FBSI_FIRST_COMPARISON, 0x4, 170, ANY_LEVEL, "Sa:0 Sb:1"};

/* The mode bits that say what the operands are. */
static unsigned operand_bits(const char *layout)
{
    unsigned bits = 0;
    for (; *layout != '\0'; layout++) {
        if (*layout == ':' || *layout == '%') {
            bits |= 1U << (layout[1] - '0');
        } else if (*layout == '=' && layout[1] == 'm') {
            bits |= 3U;
        }
    }
    return bits;
}

static bool has_mode(const fbsi_opcode *entry, unsigned mode)
{
    const fbsi_row *row = fbsi_find_row(entry->code);
    if (row == NULL) {
        return false;
    }
    unsigned varying = operand_bits(entry->layout);
    if ((row->traits & FBSI_P) != 0) {
        varying |= entry->mode & FBSI_MODE_LEVEL;
    }
    return (mode & ~varying) == (entry->mode & ~varying);
}

const fbsi_opcode *fbsi_find_opcode(unsigned word, unsigned sub_code)
{
    unsigned mode = word >> 8 & 0xFU;
    unsigned opcode = word & 0xFFU;
    if (opcode == FBSI_OPCODE_EXTENDED) {
        if (sub_code >= FBSI_FIRST_COMPARISON + 4 * FBSI_COMPARISON_COUNT) {
            return NULL;
        }
        const fbsi_opcode *entry =
            sub_code < FBSI_COUNT_OF(floats) ? &floats[sub_code] : &comparison;
        return has_mode(entry, mode) ? entry : NULL;
    }
    for (size_t i = 0; i < FBSI_COUNT_OF(functions); i++) {
        if (functions[i].opcode == opcode && has_mode(&functions[i], mode)) {
            return &functions[i];
        }
    }
    return NULL;
}

/* A function that acts on an edge by nature lacks the level bit too, but is shown without a P. */
bool fbsi_is_pulse_mode(const fbsi_opcode *entry, unsigned mode)
{
    bool is_shown_with_p = entry->code == 94 || entry->code == 150 || entry->code == 161;
    return (mode & FBSI_MODE_LEVEL) == 0 &&
           ((entry->mode & FBSI_MODE_LEVEL) != 0 || is_shown_with_p);
}
