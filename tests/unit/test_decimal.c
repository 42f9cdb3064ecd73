/* Float constants, against the C library's strtof and printf. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "support.h"

static uint32_t bits_of(float value)
{
    uint32_t bits;
    memcpy(&bits, &value, sizeof bits);
    return bits;
}

static float float_of(uint32_t bits)
{
    float value;
    memcpy(&value, &bits, sizeof value);
    return value;
}

static void check_parse(const char *text)
{
    fbs_operand operand = fbs_k(0);
    float expected = strtof(text, NULL);
    fbs_status status = fbs_parse_operand(text, &operand, NULL);
    if (isinf(expected)
            ? status != FBS_ERR_RANGE
            : operand.area != FBS_AREA_FLOAT || (uint32_t)operand.number != bits_of(expected)) {
        ck_abort_msg("%s gives %08X", text, (unsigned)operand.number);
    }
}

static int significant_digits(const char *text)
{
    int count = 0;
    int kept = 0;
    for (; *text != '\0' && *text != 'e'; text++) {
        count += (*text >= '1' && *text <= '9') || (*text == '0' && count > 0);
        kept = *text >= '1' && *text <= '9' ? count : kept;
    }
    return kept;
}

static void check_format(uint32_t bits)
{
    char text[FBS_NAME_SIZE];
    char shorter[64];
    (void)fbs_format_operand(fbs_kf(float_of(bits)), FBS_DWORD, text, sizeof text);
    check_parse(text);
    int digits = significant_digits(text);
    (void)snprintf(shorter, sizeof shorter, "%.*e", digits - 2, (double)float_of(bits));
    if (bits_of(strtof(text, NULL)) != bits ||
        (digits > 1 && bits_of(strtof(shorter, NULL)) == bits)) {
        ck_abort_msg("%08X prints as %s", (unsigned)bits, text);
    }
}

static const struct {
    uint32_t bits;
    const char *text;
} printed[] = {
    {0x00000000, "0.0"},          {0x80000000, "-0.0"},          {0x3F800000, "1.0"},
    {0x3F000000, "0.5"},          {0xC3FA1000, "-500.125"},      {0x3DCCCCCD, "0.1"},
    {0x42C80000, "100.0"},        {0x505F8476, "1.5e10"},        {0x3727C5AC, "0.00001"},
    {0x358637BD, "1.0e-6"},       {0x00000001, "1.0e-45"},       {0x4CEB79A3, "123456790.0"},
    {0x7F7FFFFF, "3.4028235e38"}, {0x00800000, "1.1754944e-38"}, {0x7F800000, "inf"},
    {0xFF800000, "-inf"},         {0xFFC00000, "nan"},           {0x6B000000, "1.5474251e26"},
};

START_TEST(a_float_prints_with_its_fewest_digits)
{
    char text[FBS_NAME_SIZE];
    fbs_operand operand = fbs_element(FBS_AREA_FLOAT, (int32_t)printed[_i].bits);
    ck_assert_uint_eq(fbs_format_operand(operand, FBS_WORD, text, sizeof text),
                      strlen(printed[_i].text));
    ck_assert_str_eq(text, printed[_i].text);
}
END_TEST

START_TEST(every_kind_of_single_survives_the_round_trip)
{
    for (uint32_t exponent = 0; exponent < 255; exponent++) {
        check_format(exponent << 23);
        check_format(exponent << 23 | 1);
        check_format(exponent << 23 | 0x7FFFFF);
        for (int i = 0; i < 100; i++) {
            check_format(exponent << 23 | (random_bits() & 0x807FFFFF));
        }
    }
}
END_TEST

START_TEST(half_way_cases_round_to_even)
{
    char text[256];
    for (int i = 0; i < 5000; i++) {
        uint32_t bits = i < 20 ? (uint32_t)i : random_below(0x7F7FFFFF);
        double middle = ((double)float_of(bits) + (double)float_of(bits + 1)) / 2;
        (void)snprintf(text, sizeof text, "%.150e", middle);
        check_parse(text);
        text[151] = '1';
        check_parse(text);
        (void)snprintf(text, sizeof text, "%.150e", nextafter(middle, 0));
        check_parse(text);
    }
}
END_TEST

START_TEST(random_decimals_read_as_the_nearest_single)
{
    char text[64];
    for (int i = 0; i < 30000; i++) {
        (void)snprintf(text, sizeof text, "%u.%ue%d", (unsigned)(random_bits() >> random_below(32)),
                       (unsigned)(random_bits() >> random_below(32)), (int)random_below(110) - 65);
        check_parse(text);
    }
}
END_TEST

static const char *const edges[] = {
    ".5",
    "+5.",
    "-.5E+1",
    "1e5",
    "3.4028235e38",
    "1e39",
    "3.4028236e38",
    "-1e99999999999999999999",
    "1e-99999999999999999999",
    "0e999",
    "7e-46",
    "7.1e-46",
    "1e-46",
    "9.9e38",
    "0.000000000000000000000000000000000000000000000000001e51",
    ("100000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000"
     "000000000000000000000000000000000000001.0e-120")};

START_TEST(the_edges_read_as_strtof_reads_them)
{
    check_parse(edges[_i]);
}
END_TEST

static const char *const malformed[] = {".",    "-.",  "1.2.3", "1e",   "1e+",   "e5",
                                        "1.5H", "inf", "nan",   "1.0 ", "--1.0", ""};

START_TEST(what_is_no_number_is_refused)
{
    fbs_operand operand;
    assert_status(fbs_parse_operand(malformed[_i], &operand, NULL), FBS_ERR_SYNTAX);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_float_prints_with_its_fewest_digits, 0, COUNT_OF(printed));
    tcase_add_test(tests, every_kind_of_single_survives_the_round_trip);
    tcase_add_test(tests, half_way_cases_round_to_even);
    tcase_add_test(tests, random_decimals_read_as_the_nearest_single);
    tcase_add_loop_test(tests, the_edges_read_as_strtof_reads_them, 0, COUNT_OF(edges));
    tcase_add_loop_test(tests, what_is_no_number_is_refused, 0, COUNT_OF(malformed));
}
