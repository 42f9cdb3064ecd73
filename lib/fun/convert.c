/* FUN 55~58, 61 and 62: Gray code, one-of-n, and hours, minutes and seconds. */
#include <fbs/fun/convert.h>

#include "fun/basic.h"
#include "fun/span.h"

static fbsi_flags to_gray(fbsi_run *run)
{
    uint32_t bits = fbsi_bits(run, 0);
    fbsi_put(run, 1, 0, bits ^ bits >> 1);
    return 0;
}

const fbsi_row fbsi_row_55 = {
    .code = 55,
    FBSI_NAMES("B->G", "EN", ""),
    FBSI_OPERANDS(fbsi_s_d),
    .input_count = 1,
    .traits = FBSI_DP,
    .kernel = to_gray,
};

fbs_result fbs_fun55_to_gray(fbs_machine *plc, fbs_width width, fbs_operand s, fbs_operand d)
{
    return fbsi_invoke(plc, &fbsi_row_55, fbsi_form(width), NULL, FBSI_LIST(s, d));
}

static fbsi_flags from_gray(fbsi_run *run)
{
    uint32_t bits = fbsi_bits(run, 0);
    for (unsigned places = 1; places < 32; places *= 2) {
        bits ^= bits >> places;
    }
    fbsi_put(run, 1, 0, bits);
    return 0;
}

const fbsi_row fbsi_row_56 = {
    .code = 56,
    FBSI_NAMES("G->B", "EN", ""),
    FBSI_OPERANDS(fbsi_s_d),
    .input_count = 1,
    .traits = FBSI_DP,
    .kernel = from_gray,
};

fbs_result fbs_fun56_from_gray(fbs_machine *plc, fbs_width width, fbs_operand s, fbs_operand d)
{
    return fbsi_invoke(plc, &fbsi_row_56, fbsi_form(width), NULL, FBSI_LIST(s, d));
}

enum {
    S,
    NS,
    NL,
    D
};

/* How many of the NL bits from bit Ns of S exist: the end of the area cuts them off. 0: refused. */
static uint32_t claim_string(fbsi_run *run)
{
    uint32_t words = 1;
    if (run->at[S].area != FBS_AREA_K) {
        if (!fbsi_claim(run, S, 0, 1)) {
            return 0;
        }
        words = fbsi_room(run, S);
    }
    uint32_t room = 16 * words - fbsi_count(run, NS);
    return fbsi_count(run, NL) < room ? fbsi_count(run, NL) : room;
}

static uint32_t string_bit(const fbsi_run *run, uint32_t i)
{
    return fbsi_get_field(run, S, 1, fbsi_count(run, NS) + i);
}

static fbsi_flags decode(fbsi_run *run)
{
    uint32_t length = claim_string(run);
    if (length != 0) {
        uint32_t number = 0;
        while (length-- > 0) {
            number = number << 1 | string_bit(run, length);
        }
        for (uint32_t i = 0; 16 * i < 1U << fbsi_count(run, NL); i++) {
            fbsi_put(run, D, i, i == number / 16 ? 1U << number % 16 : 0);
        }
    }
    return 0;
}

static const fbsi_spec decod_operands[] = {
    {FBSI_SOURCE("S"), .traits = FBSI_LAZY, .count = 2},
    {FBSI_COUNT("Ns", FBSI_INDEXED_SRC, 0, 15)},
    {FBSI_COUNT("NL", FBSI_INDEXED_SRC, 1, 8)},
    {FBSI_BLOCK("D", FBSI_INDEXED_DST, DECODED, NL), .traits = FBSI_WRITTEN},
};

const fbsi_row fbsi_row_57 = {
    .code = 57,
    FBSI_NAMES("DECOD", "EN", "ERR"),
    FBSI_OPERANDS(decod_operands),
    .input_count = 1,
    .outputs = {FBS_FLAG_ERROR},
    .traits = FBSI_P | FBSI_OVERRUN_IS_ERROR,
    .kernel = decode,
};

fbs_result fbs_fun57_decod(fbs_machine *plc, fbs_operand s, fbs_operand ns, fbs_operand nl,
                           fbs_operand d)
{
    return fbsi_invoke(plc, &fbsi_row_57, 0, NULL, FBSI_LIST(s, ns, nl, d));
}

static fbsi_flags encode(fbsi_run *run)
{
    uint32_t length = claim_string(run);
    for (uint32_t tried = 0; tried < length; tried++) {
        uint32_t i = fbsi_input(run, 1) ? length - 1 - tried : tried;
        if (string_bit(run, i) != 0) {
            fbsi_put(run, D, 0, i);
            return 0;
        }
    }
    return fbsi_when(length != 0, FBSI_ZERO);
}

static const fbsi_spec encod_operands[] = {
    {.name = "S", .accepts = FBSI_INDEXED_SRC, .traits = FBSI_LAZY, .count = 17},
    {FBSI_COUNT("Ns", FBSI_INDEXED_SRC, 0, 15)},
    {FBSI_COUNT("NL", FBSI_INDEXED_SRC, 2, 256)},
    {FBSI_DESTINATION("D")},
};

const fbsi_row fbsi_row_58 = {
    .code = 58,
    FBSI_NAMES("ENCOD", "EN H/L", "D=0 ERR"),
    FBSI_OPERANDS(encod_operands),
    .input_count = 2,
    .outputs = {FBS_FLAG_ZERO, FBS_FLAG_ERROR},
    .traits = FBSI_P,
    .kernel = encode,
};

fbs_result fbs_fun58_encod(fbs_machine *plc, bool highest, fbs_operand s, fbs_operand ns,
                           fbs_operand nl, fbs_operand d)
{
    return fbsi_invoke(plc, &fbsi_row_58, fbsi_inputs(true, highest, false, false), NULL,
                       FBSI_LIST(s, ns, nl, d));
}

enum {
    SECONDS,
    MINUTES,
    HOURS
};

static fbsi_flags to_seconds(fbsi_run *run)
{
    int32_t total = run->value[0];
    if (run->at[0].area != FBS_AREA_K) {
        total += 60 * (fbsi_get(run, 0, MINUTES) + 60 * fbsi_get(run, 0, HOURS));
    }
    fbsi_put(run, 1, 0, (uint32_t)total);
    return fbsi_when(total == 0, FBSI_ZERO);
}

static const fbsi_spec to_sec_operands[] = {
    {.name = "S", .accepts = FBSI_SRC | FBSI_K, .count = 3, .range = FBSI_RANGE_SECONDS},
    {.name = "D", .accepts = FBSI_DST, .type = FBS_TYPE_DWORD, .traits = FBSI_WRITTEN},
};

const fbsi_row fbsi_row_61 = {
    .code = 61,
    FBSI_NAMES("->SEC", "EN", "D=0"),
    FBSI_OPERANDS(to_sec_operands),
    .input_count = 1,
    .outputs = {FBS_FLAG_ZERO},
    .traits = FBSI_P,
    .kernel = to_seconds,
};

fbs_result fbs_fun61_to_sec(fbs_machine *plc, fbs_operand s, fbs_operand d)
{
    return fbsi_invoke(plc, &fbsi_row_61, 0, NULL, FBSI_LIST(s, d));
}

static fbsi_flags to_hours(fbsi_run *run)
{
    int32_t total = run->value[0];
    int32_t minutes = total / 60;
    int32_t hours = minutes / 60;
    if (hours < INT16_MIN || hours > INT16_MAX) {
        return FBSI_OVERFLOW;
    }
    fbsi_put(run, 1, SECONDS, (uint32_t)(total - 60 * minutes));
    fbsi_put(run, 1, MINUTES, (uint32_t)(minutes - 60 * hours));
    fbsi_put(run, 1, HOURS, (uint32_t)hours);
    return fbsi_when(total == 0, FBSI_ZERO);
}

static const fbsi_spec to_hms_operands[] = {
    {.name = "S",
     .accepts = FBSI_SRC | FBSI_K,
     .type = FBS_TYPE_DWORD,
     .range = FBSI_RANGE_SECONDS},
    {.name = "D", .accepts = FBSI_DST, .traits = FBSI_WRITTEN, .count = 3},
};

const fbsi_row fbsi_row_62 = {
    .code = 62,
    FBSI_NAMES("->HMS", "EN", "D=0 OVR"),
    FBSI_OPERANDS(to_hms_operands),
    .input_count = 1,
    .outputs = {FBS_FLAG_ZERO, FBS_FLAG_OVERFLOW},
    .traits = FBSI_P,
    .kernel = to_hours,
};

fbs_result fbs_fun62_to_hms(fbs_machine *plc, fbs_operand s, fbs_operand d)
{
    return fbsi_invoke(plc, &fbsi_row_62, 0, NULL, FBSI_LIST(s, d));
}
