#include "values.h"

#include <float.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

static bool is_in(element at, fbs_area first, fbs_area last)
{
    return at.operand.area >= first && at.operand.area <= last;
}

static bool is_wide_counter(element at)
{
    return at.operand.area == FBS_AREA_RC && at.operand.number >= FBS_C16_COUNT;
}

unsigned element_bits(element at)
{
    if (is_in(at, FBS_AREA_X, FBS_AREA_C)) {
        return 1;
    }
    return at.width == FBS_DWORD ? 32 : 16;
}

word element_name(element at)
{
    word name;
    (void)fbs_format_operand(at.operand, at.width, name.text, sizeof name.text);
    return name;
}

int32_t element_read(element at, const fbs_machine *plc)
{
    int32_t value = 0;
    (void)fbs_get(plc, at.operand, at.width, &value);
    return value;
}

static bool exists(element at, const fbs_machine *plc, problem *why)
{
    int32_t value;
    fbs_status status = fbs_get(plc, at.operand, at.width, &value);
    if (status != FBS_OK) {
        word name = element_name(at);
        return FAIL(why, "%s: %s", name.text, fbs_strerror(status));
    }
    return true;
}

bool element_parse(const char *name, const fbs_machine *plc, element *found, problem *why)
{
    if (fbs_parse_operand(name, &found->operand, &found->width) != FBS_OK ||
        !is_in(*found, FBS_AREA_X, FBS_AREA_F)) {
        return FAIL(why, "'%s' is not the name of a bit or register, such as X0, R100 or DR4",
                    name);
    }
    if (found->operand.index[0] != FBS_NO_INDEX) {
        return FAIL(why, "%s: name the register itself, without an index", name);
    }
    if (is_wide_counter(*found)) {
        found->width = FBS_DWORD;
    }
    return exists(*found, plc, why);
}

bool element_step(element *at, const fbs_machine *plc, problem *why)
{
    if (is_in(*at, FBS_AREA_X, FBS_AREA_WC)) {
        at->operand.number += (int32_t)element_bits(*at);
    } else {
        at->operand.number += at->width == FBS_DWORD && !is_wide_counter(*at) ? 2 : 1;
    }
    return exists(*at, plc, why);
}

float float_from_bits(int32_t bits)
{
    float value;
    memcpy(&value, &bits, sizeof value);
    return value;
}

static uint32_t unsigned_value(element at, int32_t value)
{
    return at.width == FBS_DWORD ? (uint32_t)value : (uint16_t)value;
}

static word float_text(float value)
{
    word digits;
    word text;
    for (int precision = FLT_DIG; precision <= FLT_DECIMAL_DIG; precision++) {
        (void)snprintf(digits.text, sizeof digits.text, "%.*g", precision, (double)value);
        if (strtof(digits.text, NULL) == value) {
            break;
        }
    }
    /* A decimal point is what marks a float. */
    size_t whole = strspn(digits.text, "-0123456789");
    bool lacks_point = digits.text[whole] == '\0' || digits.text[whole] == 'e';
    (void)snprintf(text.text, sizeof text.text, "%.*s%s%.20s", (int)whole, digits.text,
                   lacks_point ? ".0" : "", digits.text + whole);
    return text;
}

word value_text(element at, int32_t value, notation as)
{
    word text;
    if (as == NOTATION_FLOAT) {
        text = float_text(float_from_bits(value));
    } else if (as == NOTATION_HEX) {
        (void)snprintf(text.text, sizeof text.text, "%0*" PRIX32 "H", (int)element_bits(at) / 4,
                       unsigned_value(at, value));
    } else if (as == NOTATION_UNSIGNED) {
        (void)snprintf(text.text, sizeof text.text, "%" PRIu32, unsigned_value(at, value));
    } else {
        (void)snprintf(text.text, sizeof text.text, "%" PRId32, value);
    }
    return text;
}

/* Decimal only: strtof() alone would also take "inf", "nan" and hexadecimal. */
static bool parse_real(const char *text, float *value)
{
    char *end;
    *value = strtof(text, &end);
    return end != text && *end == '\0' && text[strspn(text, "+-.0123456789eE")] == '\0';
}

static bool parse_float(const char *text, assignment *item, problem *why)
{
    word name = element_name(item->target);
    float value;
    if (strchr(text, '.') == NULL || !parse_real(text, &value)) {
        return FAIL(why, "%s: '%s' is not a value such as -5, 3039H or 1.5", name.text, text);
    }
    if (element_bits(item->target) != 32) {
        return FAIL(why, "%s cannot hold %s: a float takes a double word", name.text, text);
    }
    if (value < -FLT_MAX || value > FLT_MAX) {
        return FAIL(why, "%s cannot hold %s: it is too large for a float", name.text, text);
    }
    item->value = fbs_kf(value).number;
    item->written = NOTATION_FLOAT;
    return true;
}

static bool parse_value(const char *text, assignment *item, problem *why)
{
    fbs_operand constant = fbs_k(0);
    fbs_width width = FBS_WORD;
    fbs_status status = fbs_parse_operand(text, &constant, &width);
    if (status == FBS_ERR_SYNTAX || constant.area != FBS_AREA_K || strchr(text, '.') != NULL) {
        return parse_float(text, item, why);
    }
    unsigned bits = element_bits(item->target);
    int64_t limit = (int64_t)1 << bits;
    int64_t least = bits == 1 ? 0 : -limit / 2;
    int64_t value = width == FBS_UDWORD ? (int64_t)(uint32_t)constant.number : constant.number;
    if (status != FBS_OK || value < least || value >= limit) {
        word name = element_name(item->target);
        return FAIL(why, "%s cannot hold %s: its values are from %" PRId64 " to %" PRId64,
                    name.text, text, least, limit - 1);
    }
    bool is_unsigned = bits > 1 && value >= limit / 2;
    item->value = (int32_t)(is_unsigned ? value - limit : value);
    item->written = is_unsigned ? NOTATION_UNSIGNED : NOTATION_SIGNED;
    if (strpbrk(text, "Hh") != NULL) {
        item->written = NOTATION_HEX;
    }
    return true;
}

static bool parse_tolerance(const char *text, assignment *item, problem *why)
{
    fbs_operand constant;
    float real;
    if (fbs_parse_operand(text, &constant, NULL) == FBS_OK && constant.area == FBS_AREA_K &&
        constant.number >= 0) {
        item->tolerance = constant.number;
        return true;
    }
    if (!parse_real(text, &real) || real < 0 || real > FLT_MAX) {
        return FAIL(why, "'%s' is not a tolerance", text);
    }
    item->tolerance = strtod(text, NULL);
    return item->written == NOTATION_FLOAT ||
           FAIL(why, "the tolerance %s is a float, so its value needs a decimal point too", text);
}

static bool starts_assignment(const char *text)
{
    (void)take_word(&text);
    return take_sign(&text, '=');
}

static bool take_value(const char **text, assignment *item, bool allow_tolerance, problem *why)
{
    word value = take_word(text);
    item->tolerance = 0;
    if (!parse_value(value.text, item, why)) {
        return false;
    }
    if (!take_sign(text, '~')) {
        return true;
    }
    word tolerance = take_word(text);
    return allow_tolerance ? parse_tolerance(tolerance.text, item, why)
                           : FAIL(why, "a value that is set has no tolerance");
}

static bool take_assignment(assignments *list, const char **text, const fbs_machine *plc,
                            bool allow_tolerance, problem *why)
{
    assignment item;
    if (!starts_assignment(*text)) {
        *text += strspn(*text, " ");
        return FAIL(why, "NAME=VALUE is needed%s%.30s", **text != '\0' ? " in place of " : "",
                    *text);
    }
    word name = take_word(text);
    (void)take_sign(text, '=');
    bool ok = element_parse(name.text, plc, &item.target, why);
    while (ok && take_value(text, &item, allow_tolerance, why)) {
        list->items = make_room(list->items, list->count, sizeof item);
        list->items[list->count++] = item;
        if (!take_sign(text, ',') || starts_assignment(*text)) {
            return true;
        }
        ok = element_step(&item.target, plc, why);
    }
    return false;
}

bool assignments_parse(assignments *list, const char *text, const fbs_machine *plc,
                       bool allow_tolerance, problem *why)
{
    do {
        if (!take_assignment(list, &text, plc, allow_tolerance, why)) {
            return false;
        }
    } while (!is_at_end(text));
    return true;
}

void assignments_free(assignments *list)
{
    free(list->items);
    *list = (assignments){0};
}

/* False if either is NaN. */
static bool is_within(double a, double b, double tolerance)
{
    return a - b <= tolerance && b - a <= tolerance;
}

bool assignment_matches(const assignment *expected, int32_t actual)
{
    if (expected->written == NOTATION_FLOAT) {
        return is_within((double)float_from_bits(expected->value), (double)float_from_bits(actual),
                         expected->tolerance);
    }
    /* A value written above the signed range has neighbours in both readings. */
    return is_within(expected->value, actual, expected->tolerance) ||
           (expected->written != NOTATION_SIGNED && expected->value < 0 &&
            is_within(unsigned_value(expected->target, expected->value),
                      unsigned_value(expected->target, actual), expected->tolerance));
}
