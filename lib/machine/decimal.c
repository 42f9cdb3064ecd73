#include "machine/decimal.h"

#include <string.h>

#define SIGN_BIT 0x80000000U
#define INFINITE 0x7F800000U

enum {
    FRACTION_BITS = 23,
    LEAST_POWER = -149, /* of two, in the last place of the smallest singles */
    /* No single, and no point half-way between two, has more significant digits than this. */
    MAX_DIGITS = 117,
    FIVES_IN_LIMB = 13,
    LIMB_COUNT = 28 /* MAX_DIGITS digits, shifted left far enough to be divided by 5^163 */
};

typedef struct natural {
    uint32_t limbs[LIMB_COUNT]; /* the lowest first; the highest in use is not 0 */
    unsigned count;
} natural;

static void multiply_add(natural *n, uint32_t factor, uint32_t carry)
{
    for (unsigned i = 0; i < n->count; i++) {
        uint64_t product = (uint64_t)n->limbs[i] * factor + carry;
        n->limbs[i] = (uint32_t)product;
        carry = (uint32_t)(product >> 32);
    }
    if (carry != 0) {
        n->limbs[n->count++] = carry;
    }
}

/* Returns the remainder. */
static uint32_t divide(natural *n, uint32_t divisor)
{
    uint64_t rest = 0;
    for (unsigned i = n->count; i-- > 0;) {
        rest = rest << 32 | n->limbs[i];
        n->limbs[i] = (uint32_t)(rest / divisor);
        rest -= (uint64_t)n->limbs[i] * divisor;
    }
    if (n->count > 0 && n->limbs[n->count - 1] == 0) {
        n->count--;
    }
    return (uint32_t)rest;
}

static void shift_left(natural *n, unsigned bits)
{
    unsigned limbs = bits / 32;
    memmove(n->limbs + limbs, n->limbs, n->count * sizeof n->limbs[0]);
    memset(n->limbs, 0, limbs * sizeof n->limbs[0]);
    n->count += limbs;
    multiply_add(n, (uint32_t)1 << bits % 32, 0);
}

/* Multiplies by 5^power, rounding down. Returns whether anything was lost. */
static bool scale_by_fives(natural *n, int power)
{
    static const uint32_t fives[FIVES_IN_LIMB + 1] = {
        1,     5,      25,      125,     625,      3125,      15625,
        78125, 390625, 1953125, 9765625, 48828125, 244140625, 1220703125};
    bool inexact = false;
    for (int left = power < 0 ? -power : power; left > 0; left -= FIVES_IN_LIMB) {
        uint32_t factor = fives[left < FIVES_IN_LIMB ? left : FIVES_IN_LIMB];
        if (power > 0) {
            multiply_add(n, factor, 0);
        } else if (divide(n, factor) != 0) {
            inexact = true;
        }
    }
    return inexact;
}

/* The single nearest to n * 2^power, or to a little more if `inexact`. n has two limbs or more. */
static uint32_t round_to_single(const natural *n, int power, bool inexact)
{
    uint64_t top = (uint64_t)n->limbs[n->count - 1] << 32 | n->limbs[n->count - 2];
    for (unsigned i = 0; i + 2 < n->count; i++) {
        inexact = inexact || n->limbs[i] != 0;
        power += 32;
    }
    /* Keep the significand and one bit more. */
    int excess = 32 - FRACTION_BITS - 1;
    for (uint32_t high = n->limbs[n->count - 1], step = 16; step > 0; step /= 2) {
        if (high >> step != 0) {
            high >>= step;
            excess += (int)step;
        }
    }
    if (power + excess < LEAST_POWER - 1) {
        excess = LEAST_POWER - 1 - power;
    }
    if (excess >= 64) {
        return 0;
    }
    uint32_t kept = (uint32_t)(top >> excess);
    inexact = inexact || (uint64_t)kept << excess != top;
    uint32_t significand = (kept + (inexact || (kept & 2U) != 0 ? 1U : 0U)) >> 1;
    /* The hidden bit, and a carry out of the rounding, add themselves to the exponent. */
    uint32_t exponent = (uint32_t)(power + excess + 1 - LEAST_POWER);
    uint32_t bits = (exponent << FRACTION_BITS) + significand;
    return bits < INFINITE ? bits : INFINITE;
}

/* The single nearest to n * 10^power, which lies between 1e-47 and 1e40. It uses up n. */
static uint32_t nearest_single(natural *n, int power, bool inexact)
{
    int shift = 32 + (power < 0 ? -power * 7 / 3 + 1 : 0);
    shift_left(n, (unsigned)shift);
    inexact = scale_by_fives(n, power) || inexact;
    return round_to_single(n, power - shift, inexact);
}

typedef struct decimal {
    natural significand;
    int digit_count;
    int64_t power; /* of ten */
    bool inexact;  /* a digit other than 0 was dropped */
} decimal;

static const char *take_digits(const char *text, decimal *number, bool is_fraction)
{
    for (; fbsi_is_digit(*text); text++) {
        if (number->digit_count < MAX_DIGITS) {
            multiply_add(&number->significand, 10, (uint32_t)(*text - '0'));
            number->digit_count += number->significand.count != 0;
            number->power -= is_fraction;
        } else {
            number->inexact = number->inexact || *text != '0';
            number->power += !is_fraction;
        }
    }
    return text;
}

/* Returns what follows the exponent, or `text` if there is none. */
static const char *take_exponent(const char *text, decimal *number)
{
    if (fbsi_upper(*text) != 'E') {
        return text;
    }
    const char *digits = text[1] == '-' || text[1] == '+' ? text + 2 : text + 1;
    const char *rest = digits;
    int64_t exponent = 0;
    for (; fbsi_is_digit(*rest); rest++) {
        exponent = exponent < INT32_MAX ? exponent * 10 + (*rest - '0') : exponent;
    }
    number->power += text[1] == '-' ? -exponent : exponent;
    return rest != digits ? rest : text;
}

fbs_status fbsi_parse_single(const char *text, uint32_t *bits)
{
    const char *start = *text == '-' || *text == '+' ? text + 1 : text;
    if (!fbsi_is_digit(start[*start == '.' ? 1 : 0])) {
        return FBS_ERR_SYNTAX;
    }
    decimal number = {0};
    const char *rest = take_digits(start, &number, false);
    if (*rest == '.') {
        rest = take_digits(rest + 1, &number, true);
    }
    if (*take_exponent(rest, &number) != '\0') {
        return FBS_ERR_SYNTAX;
    }
    int64_t places = number.power + number.digit_count;
    uint32_t magnitude = 0;
    if (number.digit_count > 0 && places > -46) {
        magnitude = places > 39
                        ? INFINITE
                        : nearest_single(&number.significand, (int)number.power, number.inexact);
    }
    if (magnitude == INFINITE) {
        return FBS_ERR_RANGE;
    }
    *bits = *text == '-' ? magnitude | SIGN_BIT : magnitude;
    return FBS_OK;
}

/* A single's exact value: 0.ddd times 10^places. */
typedef struct expansion {
    uint8_t storage[MAX_DIGITS];
    const uint8_t *digits; /* the first and the last are not 0 */
    int count;
    int places;
} expansion;

static void expand(uint32_t magnitude, expansion *exact)
{
    uint32_t exponent = magnitude >> FRACTION_BITS;
    exponent -= exponent != 0;
    natural n = {{magnitude - (exponent << FRACTION_BITS)}, 1};
    int power = (int)exponent + LEAST_POWER;
    if (power < 0) {
        (void)scale_by_fives(&n, -power);
    } else {
        shift_left(&n, (unsigned)power);
    }
    int first = MAX_DIGITS;
    int end = MAX_DIGITS;
    while (n.count > 0) {
        uint32_t group = divide(&n, 1000000000);
        for (int i = 0; i < 9 && (group != 0 || n.count > 0); i++, group /= 10) {
            exact->storage[--first] = (uint8_t)(group % 10);
            end -= group % 10 == 0 && end == first + 1;
        }
    }
    exact->digits = exact->storage + first;
    exact->count = end - first;
    exact->places = MAX_DIGITS - first + (power < 0 ? power : 0);
}

static bool reads_as(uint32_t digits, int power, uint32_t magnitude)
{
    natural n = {{digits}, 1};
    return nearest_single(&n, power, false) == magnitude;
}

/* The shortest digits * 10^power that reads as `magnitude`; of two such, the nearer. */
static uint32_t shortest_digits(uint32_t magnitude, int *power)
{
    expansion exact = {0};
    expand(magnitude, &exact);
    uint32_t below = 0;
    for (int length = 1;; length++) {
        below = below * 10 + exact.digits[length - 1];
        *power = exact.places - length;
        if (length == exact.count) {
            return below;
        }
        bool is_tie = exact.digits[length] == 5 && length + 1 == exact.count;
        uint32_t up = is_tie ? below & 1U : exact.digits[length] >= 5;
        if (reads_as(below + up, *power, magnitude)) {
            return below + up;
        }
        if (reads_as(below + 1 - up, *power, magnitude)) {
            return below + 1 - up;
        }
    }
}

/* The digits with the point after `places` of them, and at least one on each side of it. */
static void append_with_point(fbsi_text *text, const fbsi_text *digits, int places)
{
    int count = (int)digits->length;
    for (int i = places > 0 ? 0 : places - 1; i < count || i <= places; i++) {
        if (i == places) {
            fbsi_append_char(text, '.');
        }
        fbsi_append_char(text, (char)(i >= 0 && i < count ? digits->characters[i] : '0'));
    }
}

void fbsi_append_single(fbsi_text *text, uint32_t bits)
{
    uint32_t magnitude = bits & ~SIGN_BIT;
    fbsi_append(text, bits != magnitude && magnitude <= INFINITE ? "-" : "");
    if (magnitude == 0 || magnitude >= INFINITE) {
        fbsi_append(text, magnitude == 0 ? "0.0" : magnitude == INFINITE ? "inf" : "nan");
        return;
    }
    int power;
    uint32_t number = shortest_digits(magnitude, &power);
    for (; number % 10 == 0; number /= 10) {
        power++;
    }
    char storage[12];
    fbsi_text digits = fbsi_text_in(storage, sizeof storage);
    fbsi_append_number(&digits, (int32_t)number);
    int places = power + (int)digits.length;
    if (places > -5 && places <= 9) {
        append_with_point(text, &digits, places);
    } else {
        append_with_point(text, &digits, 1);
        fbsi_append_char(text, 'e');
        fbsi_append_number(text, places - 1);
    }
}
