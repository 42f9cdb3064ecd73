/* FUN 76~80: keys, switches and displays on ordinary inputs and outputs. */
#include <fbs/fun/io.h>

#include "fun/span.h"

typedef struct panel {
    fbsi_memory memory;
    uint16_t latest;   /* of the last whole round: the keys that were down, or FUN 78's error */
    uint32_t gathered; /* of this round: each nibble has come in from the top of its word */
} panel;

_Static_assert(sizeof(panel) <= sizeof(fbs_panel_state), "room for a panel");

enum {
    DIGIT_KEYS = 0x3FF,
    ROWS = 4 /* of FUN 77~79 */
};

static uint32_t get_points(const fbsi_run *run, unsigned operand, unsigned count)
{
    uint32_t bits = 0;
    while (count-- > 0) {
        bits = bits << 1 | (uint32_t)fbsi_get(run, operand, count);
    }
    return bits;
}

static void put_points(fbsi_run *run, unsigned operand, unsigned first, unsigned end, uint32_t bits)
{
    for (unsigned i = first; i < end; i++) {
        fbsi_put(run, operand, i, bits >> i & 1U);
    }
}

/* The one operand that can be indexed is lazy, so that its index does not matter while EN is 0. */
static bool claim_if_enabled(fbsi_run *run, unsigned operand)
{
    return !fbsi_input(run, 0) || run->at[operand].area == FBS_AREA_K ||
           fbsi_claim(run, operand, 0, 1);
}

/*
 * Selects the next of the lines that start at element `first` of operand 1. The last operand, WR,
 * keeps the phase. Returns the line that was on, counted from 1; 0 if none was, or if EN is 0.
 */
static unsigned select_next(fbsi_run *run, unsigned first, unsigned lines, uint32_t inverted)
{
    enum {
        OT = 1
    };
    unsigned wr = run->row->operand_count - 1U;
    unsigned was = (uint16_t)run->value[wr];
    bool enabled = fbsi_input(run, 0);
    if (!enabled || run->rose || was > lines) { /* WR may have survived a start, which Y has not */
        was = 0;
    }
    unsigned next = was < lines ? was : 0;
    if (enabled || run->fell) {
        put_points(run, OT, first, first + lines, enabled * (1U << next ^ inverted) << first);
    }
    fbsi_put(run, wr, 0, next + enabled);
    return was;
}

/* Acts on the keys that are down. KL is the operand after D. */
static fbsi_flags take_keys(fbsi_run *run, unsigned d, uint32_t keys)
{
    panel *state = run->state;
    if (!fbsi_input(run, 0)) {
        put_points(run, d + 1, 0, 10, 0);
    } else if ((keys & DIGIT_KEYS) != 0 && (state->latest & DIGIT_KEYS) == 0) {
        unsigned digit = 0;
        while ((keys >> digit & 1U) == 0) {
            digit++;
        }
        uint32_t number = (uint32_t)fbsi_get(run, d, 0);
        uint32_t kept = run->dword ? number % 10000000 : (number & 0xFFFFU) % 1000;
        fbsi_put(run, d, 0, kept * 10 + digit);
        put_points(run, d + 1, 0, 10, 1U << digit);
    }
    state->latest = (uint16_t)keys;
    return fbsi_when((keys & DIGIT_KEYS) != 0, FBSI_KEY) |
           fbsi_when(keys > DIGIT_KEYS, FBSI_FUNCTION_KEY);
}

static fbsi_flags ten_keys(fbsi_run *run)
{
    enum {
        IN,
        D
    };
    if (!claim_if_enabled(run, D)) {
        return 0;
    }
    return take_keys(run, D, get_points(run, IN, fbsi_input(run, 0) ? 10 : 0));
}

#define INPUTS(points)                                                                             \
    .name = "IN", .accepts = FBS_ACCEPTS_X, .traits = FBSI_FITS_WORD, .count = (points)
#define OUTPUTS(points)                                                                            \
    .name = "OT", .accepts = FBS_ACCEPTS_Y, .traits = FBSI_WRITTEN | FBSI_FITS_WORD,               \
    .count = (points)
#define KEY_RELAYS(points)                                                                         \
    .name = "KL", .accepts = FBSI_COIL, .traits = FBSI_WRITTEN | FBSI_FITS_WORD, .count = (points)
#define NUMBER                                                                                     \
    .name = "D", .accepts = FBSI_DST | FBSI_INDEX, .type = FBS_TYPE_BY_FORM,                       \
    .traits = FBSI_WRITTEN | FBSI_LAZY
#define WORKING(words) .name = "WR", .accepts = FBSI_DST, .traits = FBSI_WRITTEN, .count = (words)

static const fbsi_spec tkey_operands[] = {{INPUTS(10)}, {NUMBER}, {KEY_RELAYS(10)}};

const fbsi_row fbsi_row_76 = {
    .code = 76,
    FBSI_NAMES("TKEY", "EN", "KPR"),
    FBSI_OPERANDS(tkey_operands),
    .input_count = 1,
    .outputs = {FBS_FLAG_KEY},
    .traits = FBSI_D | FBSI_EVERY_SCAN,
    .state_size = sizeof(panel),
    .kernel = ten_keys,
};

fbs_result fbs_fun76_tkey(fbs_machine *plc, fbs_panel_state *state, fbs_width width, bool en,
                          fbs_operand in, fbs_operand d, fbs_operand kl)
{
    return fbsi_invoke(plc, &fbsi_row_76, fbsi_form(width) | en, state, FBSI_LIST(in, d, kl));
}

/* One scan of FUN 77 or 78. Returns whether it has completed a round. */
static bool gather(fbsi_run *run, unsigned inputs)
{
    panel *state = run->state;
    uint32_t row = get_points(run, 0, inputs);
    state->gathered = (state->gathered >> 4 & 0x0FFF0FFFU) | (row & 0xFU) << 12 | row >> 4 << 28;
    return select_next(run, 0, ROWS, 0) == ROWS;
}

static fbsi_flags keypad(fbsi_run *run)
{
    enum {
        D = 2,
        KL
    };
    panel *state = run->state;
    if (!claim_if_enabled(run, D)) {
        return 0;
    }
    uint32_t keys = fbsi_input(run, 0) ? state->latest : 0;
    if (gather(run, 4)) {
        keys = state->gathered;
    }
    fbsi_flags flags = take_keys(run, D, keys);
    put_points(run, KL, 10, 16, keys);
    return flags;
}

static const fbsi_spec hkey_operands[] = {
    {INPUTS(4)}, {OUTPUTS(ROWS)}, {NUMBER}, {KEY_RELAYS(16)}, {WORKING(1)},
};

const fbsi_row fbsi_row_77 = {
    .code = 77,
    FBSI_NAMES("HKEY", "EN", "NKP FKP"),
    FBSI_OPERANDS(hkey_operands),
    .input_count = 1,
    .outputs = {FBS_FLAG_KEY, FBS_FLAG_FUNCTION_KEY},
    .traits = FBSI_D | FBSI_EVERY_SCAN,
    .state_size = sizeof(panel),
    .kernel = keypad,
};

fbs_result fbs_fun77_hkey(fbs_machine *plc, fbs_panel_state *state, fbs_width width, bool en,
                          fbs_operand in, fbs_operand ot, fbs_operand d, fbs_operand kl,
                          fbs_operand wr)
{
    return fbsi_invoke(plc, &fbsi_row_77, fbsi_form(width) | en, state,
                       FBSI_LIST(in, ot, d, kl, wr));
}

static fbsi_flags thumbwheels(fbsi_run *run)
{
    enum {
        D = 2
    };
    panel *state = run->state;
    if (!claim_if_enabled(run, D)) {
        return 0;
    }
    bool round_over = gather(run, run->dword ? 8 : 4);
    if (round_over) {
        uint32_t digits = state->gathered;
        /* A nibble is above 9 if it has the weight 8, and 4 or 2. */
        uint32_t bad = digits & (digits << 1 | digits << 2) & 0x88888888U;
        uint32_t good = ((bad & 0xFFFFU) == 0 ? 0xFFFFU : 0) | (bad >> 16 == 0 ? 0xFFFF0000U : 0);
        fbsi_put(run, D, 0, digits & good);
        state->latest = bad != 0;
    } else if (!fbsi_input(run, 0)) {
        state->latest = 0;
    }
    return fbsi_when(round_over, FBSI_DONE) | fbsi_when(state->latest != 0, FBSI_ERROR);
}

static const fbsi_spec dsw_operands[] = {{INPUTS(8)}, {OUTPUTS(ROWS)}, {NUMBER}, {WORKING(2)}};

const fbsi_row fbsi_row_78 = {
    .code = 78,
    FBSI_NAMES("DSW", "EN", "DN ERR"),
    FBSI_OPERANDS(dsw_operands),
    .input_count = 1,
    .outputs = {FBS_FLAG_DONE, FBS_FLAG_ERROR},
    .traits = FBSI_D | FBSI_EVERY_SCAN,
    .state_size = sizeof(panel),
    .kernel = thumbwheels,
};

fbs_result fbs_fun78_dsw(fbs_machine *plc, fbs_panel_state *state, fbs_width width, bool en,
                         fbs_operand in, fbs_operand ot, fbs_operand d, fbs_operand wr)
{
    return fbsi_invoke(plc, &fbsi_row_78, fbsi_form(width) | en, state, FBSI_LIST(in, ot, d, wr));
}

static fbsi_flags latched_display(fbsi_run *run)
{
    enum {
        S,
        OT,
        N
    };
    if (!claim_if_enabled(run, S)) {
        return 0;
    }
    uint32_t polarity = (uint32_t)run->value[N];
    uint32_t data = 0;
    if (fbsi_input(run, 0)) {
        data = (uint32_t)fbsi_get(run, S, 0) ^ (0 - (polarity >> 1));
    }
    unsigned digit = select_next(run, 4, ROWS, 0 - (polarity & 1U)) % ROWS;
    if (fbsi_input(run, 0) || run->fell) {
        put_points(run, OT, 0, 4, data >> 4 * digit);
        put_points(run, OT, 8, run->dword ? 12 : 0, data >> (4 * digit + 8));
    }
    return fbsi_when(digit == ROWS - 1, FBSI_DONE);
}

static const fbsi_spec display_operands[] = {
    {.name = "S",
     .accepts = FBSI_SRC | FBSI_K | FBSI_INDEX,
     .type = FBS_TYPE_BY_FORM,
     .traits = FBSI_LAZY},
    {OUTPUTS(12)},
    {.name = "N", .accepts = FBSI_K, FBSI_BETWEEN(0, 3)},
    {WORKING(1)},
};

const fbsi_row fbsi_row_79 = {
    .code = 79,
    FBSI_NAMES("7SGDL", "EN", "DN"),
    FBSI_OPERANDS(display_operands),
    .input_count = 1,
    .outputs = {FBS_FLAG_DONE},
    .traits = FBSI_D | FBSI_EVERY_SCAN,
    .state_size = sizeof(fbsi_memory),
    .kernel = latched_display,
};

fbs_result fbs_fun79_7sgdl(fbs_machine *plc, fbs_panel_state *state, fbs_width width, bool en,
                           fbs_operand s, fbs_operand ot, fbs_operand n, fbs_operand wr)
{
    return fbsi_invoke(plc, &fbsi_row_79, fbsi_form(width) | en, state, FBSI_LIST(s, ot, n, wr));
}

static fbsi_flags multiplexed_inputs(fbsi_run *run)
{
    enum {
        IN,
        N = 2,
        D
    };
    unsigned rows = (unsigned)run->value[N];
    unsigned read = select_next(run, 0, rows, 0);
    if (read != 0) {
        fbsi_put_field(run, D, 8, read - 1, get_points(run, IN, 8));
    }
    return fbsi_when(read == rows, FBSI_DONE);
}

static const fbsi_spec muxi_operands[] = {
    {INPUTS(8)},
    {FBSI_BLOCK("OT", FBS_ACCEPTS_Y, N, 2), .traits = FBSI_WRITTEN | FBSI_FITS_WORD},
    {.name = "N", .accepts = FBSI_K, FBSI_BETWEEN(2, 8)},
    {FBSI_BLOCK("D", FBSI_INDEXED_DST, HALF, 2), .traits = FBSI_WRITTEN},
    {WORKING(1)},
};

const fbsi_row fbsi_row_80 = {
    .code = 80,
    FBSI_NAMES("MUXI", "EN", "DN"),
    FBSI_OPERANDS(muxi_operands),
    .input_count = 1,
    .outputs = {FBS_FLAG_DONE},
    .traits = FBSI_EVERY_SCAN,
    .state_size = sizeof(fbsi_memory),
    .kernel = multiplexed_inputs,
};

fbs_result fbs_fun80_muxi(fbs_machine *plc, fbs_panel_state *state, bool en, fbs_operand in,
                          fbs_operand ot, fbs_operand n, fbs_operand d, fbs_operand wr)
{
    return fbsi_invoke(plc, &fbsi_row_80, en, state, FBSI_LIST(in, ot, n, d, wr));
}
