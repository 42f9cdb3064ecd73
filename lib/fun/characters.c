/* FUN 59, 60, 63 and 64: 7-segment patterns and ASCII characters. */
#include <fbs/fun/convert.h>

#include "fun/characters.h"
#include "fun/span.h"

enum {
    S,
    N,
    D
};
enum {
    MAX_DIGITS = 511,
    MAX_DIGIT_WORDS = (MAX_DIGITS + 3) / 4
};

const uint8_t fbsi_seven_segments[16] = {0x7E, 0x30, 0x6D, 0x79, 0x33, 0x5B, 0x5F, 0x72,
                                         0x7F, 0x7B, 0x77, 0x1F, 0x4E, 0x3D, 0x4F, 0x47};

static fbsi_flags to_segments(fbsi_run *run)
{
    for (uint32_t i = 0; i <= fbsi_count(run, N); i++) {
        fbsi_put_field(run, D, 8, i, fbsi_seven_segments[(uint32_t)run->value[S] >> 4 * i & 0x0FU]);
    }
    return 0;
}

static const fbsi_spec segment_operands[] = {
    {FBSI_SOURCE("S")},
    {FBSI_COUNT("N", FBSI_INDEXED_SRC, 0, 3)},
    {FBSI_BLOCK("D", FBSI_INDEXED_DST, PAIRS, N), .traits = FBSI_WRITTEN},
};

const fbsi_row fbsi_row_59 = {
    .code = 59,
    FBSI_NAMES("->7SG", "EN", "ERR"),
    FBSI_OPERANDS(segment_operands),
    .input_count = 1,
    .outputs = {FBS_FLAG_ERROR},
    .traits = FBSI_P | FBSI_OVERRUN_IS_ERROR,
    .kernel = to_segments,
};

fbs_result fbs_fun59_to_7sg(fbs_machine *plc, fbs_operand s, fbs_operand n, fbs_operand d)
{
    return fbsi_invoke(plc, &fbsi_row_59, 0, NULL, FBSI_LIST(s, n, d));
}

static fbsi_flags store_text(fbsi_run *run)
{
    uint32_t length = fbsi_count(run, 0);
    uint32_t printable = 0;
    while (printable < FBS_MAX_TEXT && run->text[printable] >= ' ' && run->text[printable] <= '~') {
        printable++;
    }
    if (length == 0 || printable != length) {
        return fbsi_reject(run);
    }
    for (uint32_t i = 0; i < length; i++) {
        fbsi_put_field(run, 1, 8, i, (uint8_t)run->text[i]);
    }
    return 0;
}

static const fbsi_spec text_operands[] = {
    {.name = "S", .accepts = FBS_ACCEPTS_BLANK, .type = FBS_TYPE_TEXT},
    {FBSI_BLOCK("D", FBSI_DST, HALF, 0), .traits = FBSI_WRITTEN},
};

const fbsi_row fbsi_row_60 = {
    .code = 60,
    FBSI_NAMES("->ASC", "EN", ""),
    FBSI_OPERANDS(text_operands),
    .input_count = 1,
    .traits = FBSI_P,
    .kernel = store_text,
};

fbs_result fbs_fun60_to_asc(fbs_machine *plc, const char *text, fbs_operand d)
{
    if (text == NULL) {
        return fbsi_result(FBS_ERR_ARGUMENT, 0);
    }
    const fbs_operand operands[] = {fbs_element(FBS_AREA_NONE, 0), d};
    fbsi_run run = {.plc = plc, .row = &fbsi_row_60, .operands = operands, .text = text};
    (void)fbsi_execute(&run);
    return fbsi_result(run.status, 0);
}

/* The number is put together first: a bad character writes nothing, and the blocks may overlap. */
static fbsi_flags to_digits(fbsi_run *run)
{
    uint16_t number[MAX_DIGIT_WORDS];
    uint32_t count = fbsi_count(run, N);
    uint32_t latest = 0; /* digits */
    for (uint32_t i = 0; i < count; i++) {
        uint32_t character = (uint8_t)fbsi_get(run, S, i);
        bool is_letter = character >= 'A' && character <= 'F';
        if (!is_letter && (character < '0' || character > '9')) {
            return FBSI_ERROR;
        }
        latest = latest << 4 | (is_letter ? character - 'A' + 10 : character - '0');
        number[(count - 1 - i) / 4] = (uint16_t)latest;
    }
    for (uint32_t k = 0; k < count; k++) {
        fbsi_put_field(run, D, 4, k, (uint32_t)number[k / 4] >> k % 4 * 4);
    }
    return 0;
}

static const fbsi_spec to_hex_operands[] = {
    {FBSI_BLOCK("S", FBSI_INDEXED_SRC, N, N)},
    {FBSI_COUNT("N", FBSI_INDEXED_SRC, 1, MAX_DIGITS)},
    {FBSI_BLOCK("D", FBSI_INDEXED_DST, QUARTER, N), .traits = FBSI_WRITTEN},
};

const fbsi_row fbsi_row_63 = {
    .code = 63,
    FBSI_NAMES("->HEX", "EN", "ERR"),
    FBSI_OPERANDS(to_hex_operands),
    .input_count = 1,
    .outputs = {FBS_FLAG_ERROR},
    .traits = FBSI_P | FBSI_QUIET_BOUNDS | FBSI_OVERRUN_IS_ERROR,
    .kernel = to_digits,
};

fbs_result fbs_fun63_to_hex(fbs_machine *plc, fbs_operand s, fbs_operand n, fbs_operand d)
{
    return fbsi_invoke(plc, &fbsi_row_63, 0, NULL, FBSI_LIST(s, n, d));
}

static fbsi_flags to_characters(fbsi_run *run)
{
    uint16_t number[MAX_DIGIT_WORDS]; /* a copy, as the blocks may overlap */
    uint32_t count = fbsi_count(run, N);
    for (uint32_t k = 0; k < count; k += 4) {
        number[k / 4] = (uint16_t)fbsi_get(run, S, k / 4);
    }
    for (uint32_t k = 0; k < count; k++) {
        uint32_t digit = (uint32_t)number[k / 4] >> k % 4 * 4 & 0x0FU;
        fbsi_put_field(run, D, 8, 2 * (count - 1 - k), digit < 10 ? '0' + digit : 'A' + digit - 10);
    }
    return 0;
}

static const fbsi_spec to_ascii_operands[] = {
    {FBSI_BLOCK("S", FBSI_INDEXED_SRC, QUARTER, N)},
    {FBSI_COUNT("N", FBSI_INDEXED_SRC, 1, MAX_DIGITS)},
    {FBSI_BLOCK("D", FBSI_INDEXED_DST, N, N), .traits = FBSI_WRITTEN},
};

const fbsi_row fbsi_row_64 = {
    .code = 64,
    FBSI_NAMES("->ASCII", "EN", ""),
    FBSI_OPERANDS(to_ascii_operands),
    .input_count = 1,
    .traits = FBSI_P,
    .kernel = to_characters,
};

fbs_result fbs_fun64_to_ascii(fbs_machine *plc, fbs_operand s, fbs_operand n, fbs_operand d)
{
    return fbsi_invoke(plc, &fbsi_row_64, 0, NULL, FBSI_LIST(s, n, d));
}
