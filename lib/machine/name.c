/* Operands to and from text. */
#include <fbs/name.h>

#include "machine/decimal.h"
#include "machine/resolve.h"
#include "machine/text.h"

static const char area_names[][3] = {
    [FBS_AREA_X] = "X",   [FBS_AREA_Y] = "Y",   [FBS_AREA_M] = "M",   [FBS_AREA_S] = "S",
    [FBS_AREA_T] = "T",   [FBS_AREA_C] = "C",   [FBS_AREA_WX] = "WX", [FBS_AREA_WY] = "WY",
    [FBS_AREA_WM] = "WM", [FBS_AREA_WS] = "WS", [FBS_AREA_WT] = "WT", [FBS_AREA_WC] = "WC",
    [FBS_AREA_RT] = "RT", [FBS_AREA_RC] = "RC", [FBS_AREA_R] = "R",   [FBS_AREA_D] = "D",
    [FBS_AREA_F] = "F",   [FBS_AREA_TR] = "TR",
};

static const char index_names[][3] = {"",   "V",  "Z",  "P0", "P1", "P2", "P3",
                                      "P4", "P5", "P6", "P7", "P8", "P9"};

static fbs_operand index_register(unsigned index)
{
    return index >= FBS_P0 ? fbs_d((int32_t)(FBSI_D_P0 + index - FBS_P0))
                           : fbs_r((int32_t)(FBSI_R_V + index - FBS_V));
}

/* Reads digits, and stops counting once the value is past 32 bits. Returns what follows them. */
static const char *take_digits(const char *text, unsigned base, uint64_t *value)
{
    uint64_t sum = 0;
    for (; (unsigned)fbsi_hex_value(*text) < base; text++) {
        if (sum <= UINT32_MAX) {
            sum = sum * base + (unsigned)fbsi_hex_value(*text);
        }
    }
    *value = sum;
    return text;
}

static const char *take_index(const char *text, uint8_t *index)
{
    char letter = fbsi_upper(*text);
    if (letter == 'V' || letter == 'Z') {
        *index = letter == 'V' ? FBS_V : FBS_Z;
        return text + 1;
    }
    if (letter == 'P' && fbsi_is_digit(text[1])) {
        *index = (uint8_t)(FBS_P0 + text[1] - '0');
        return text + 2;
    }
    return text;
}

/* Reads the longest name of an area. Returns what follows it, or `text` if there is none. */
static const char *take_area(const char *text, uint8_t *area)
{
    const char *rest = text;
    char letter = fbsi_upper(*text);
    for (unsigned i = FBS_AREA_X; i <= FBS_AREA_TR; i++) {
        const char *name = area_names[i];
        if (name[0] == letter &&
            (name[1] == '\0' ? rest == text : name[1] == fbsi_upper(text[1]))) {
            *area = (uint8_t)i;
            rest = name[1] == '\0' ? text + 1 : text + 2;
        }
    }
    return rest;
}

static fbs_status parse_integer(const char *text, fbs_operand *operand, fbs_width *width)
{
    bool negative = *text == '-';
    const char *digits = negative || *text == '+' ? text + 1 : text;
    uint64_t value;
    const char *rest = take_digits(digits, 16, &value);
    if (rest == digits || fbsi_upper(rest[0]) != 'H' || rest[1] != '\0') {
        rest = take_digits(digits, 10, &value);
        if (rest == digits || *rest != '\0') {
            return FBS_ERR_SYNTAX;
        }
    }
    if (value > (negative ? (uint32_t)INT32_MAX + 1 : UINT32_MAX)) {
        return FBS_ERR_RANGE;
    }
    *operand = fbs_k(fbsi_dword(negative ? 0U - (uint32_t)value : (uint32_t)value));
    *width = !negative && value > INT32_MAX ? FBS_UDWORD : FBS_WORD;
    return FBS_OK;
}

/* A whole number that is too large for parse_integer() does not come here. */
static fbs_status parse_float(const char *text, fbs_operand *operand)
{
    uint32_t bits = 0;
    fbs_status status = fbsi_parse_single(text, &bits);
    *operand = fbs_element(FBS_AREA_FLOAT, fbsi_dword(bits));
    return status;
}

/* What follows an area's letters: a number, an index, or both. */
static fbs_status parse_address(const char *text, fbs_operand *operand)
{
    uint64_t number;
    const char *after_number = take_digits(text, 10, &number);
    const char *rest = take_index(take_index(after_number, &operand->index[0]), &operand->index[1]);
    if (*rest != '\0' || (after_number == text && operand->index[0] < FBS_P0)) {
        return FBS_ERR_SYNTAX;
    }
    operand->number = (int32_t)(number & INT32_MAX);
    return number <= INT32_MAX ? FBS_OK : FBS_ERR_RANGE;
}

static fbs_status parse_element(const char *text, fbs_operand *operand)
{
    *operand = fbs_element(FBS_AREA_NONE, 0);
    const char *rest = take_area(text, &operand->area);
    if (rest != text) {
        return parse_address(rest, operand);
    }
    uint8_t index = FBS_NO_INDEX;
    if (*take_index(text, &index) != '\0' || index == FBS_NO_INDEX) {
        return FBS_ERR_SYNTAX;
    }
    *operand = index_register(index);
    return FBS_OK;
}

static bool is_register(unsigned area)
{
    return area >= FBS_AREA_WX && area <= FBS_AREA_F;
}

static fbs_status parse_double_word(const char *text, fbs_operand *operand)
{
    const char *name = fbsi_after(text, "D");
    uint8_t index = FBS_NO_INDEX;
    if (name == NULL || take_index(name, &index) != name) {
        return FBS_ERR_SYNTAX;
    }
    fbs_status status = parse_element(name, operand);
    return status == FBS_OK && !is_register(operand->area) ? FBS_ERR_SYNTAX : status;
}

fbs_status fbs_parse_operand(const char *text, fbs_operand *operand, fbs_width *width)
{
    fbs_operand parsed;
    fbs_width parsed_width = FBS_WORD;
    fbs_status status = parse_integer(text, &parsed, &parsed_width);
    if (status == FBS_ERR_SYNTAX) {
        status = parse_element(text, &parsed);
    }
    if (status == FBS_ERR_SYNTAX) {
        status = parse_float(text, &parsed);
    }
    if (status == FBS_ERR_SYNTAX && width != NULL) {
        status = parse_double_word(text, &parsed);
        parsed_width = FBS_DWORD;
    }
    if (status == FBS_OK) {
        *operand = parsed;
        if (width != NULL) {
            *width = parsed_width;
        }
    }
    return status;
}

static void append_element(fbsi_text *text, fbs_operand operand)
{
    fbsi_append(text, operand.area <= FBS_AREA_TR ? area_names[operand.area] : "?");
    if (operand.index[0] < FBS_P0 || operand.number != 0) {
        fbsi_append_number(text, operand.number);
    }
    for (size_t i = 0; i < sizeof operand.index; i++) {
        fbsi_append(text, operand.index[i] <= FBS_P9 ? index_names[operand.index[i]] : "?");
    }
}

void fbsi_append_operand(fbsi_text *text, fbs_operand operand)
{
    if (operand.area == FBS_AREA_NONE) {
        return;
    }
    if (operand.area == FBS_AREA_FLOAT) {
        fbsi_append_single(text, (uint32_t)operand.number);
        return;
    }
    for (unsigned index = FBS_V; index <= FBS_P9 && !fbsi_is_indexed(operand); index++) {
        fbs_operand named = index_register(index);
        if (named.area == operand.area && named.number == operand.number) {
            fbsi_append(text, index_names[index]);
            return;
        }
    }
    append_element(text, operand);
}

size_t fbs_format_operand(fbs_operand operand, fbs_width width, char *text, size_t size)
{
    fbsi_text out = fbsi_text_in(text, size);
    if (is_register(operand.area) && ((unsigned)width & FBSI_AS_DWORD) != 0) {
        fbsi_append_char(&out, 'D');
        append_element(&out, operand);
    } else {
        fbsi_append_operand(&out, operand);
    }
    return out.length;
}
