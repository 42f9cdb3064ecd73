/* The instruction table agrees with itself. */
#include <string.h>

#include "fun/run.h"
#include "support.h"

static const fbsi_row *const listed[] = {
#define FBSI_ROW(name) &fbsi_row_##name,
#include "fun/rows.def"
#undef FBSI_ROW
};

#define REQUIRE(condition) ck_assert_msg(condition, "%u %s: %s", row->code, row->names, #condition)

static unsigned count_words(const char *text)
{
    unsigned count = text[0] != '\0';
    for (; *text != '\0'; text++) {
        count += *text == ' ';
    }
    return count;
}

START_TEST(codes_ascend_and_are_found)
{
    for (size_t i = 0; i < COUNT_OF(listed); i++) {
        const fbsi_row *row = listed[i];
        REQUIRE(i == 0 || listed[i - 1]->code < row->code);
        REQUIRE(row->code < FBS_CODE_ORG || row->code >= FBS_CODE_END);
        REQUIRE(fbsi_find_row(row->code) == row);
    }
}
END_TEST

START_TEST(counts_match_names)
{
    for (size_t i = 0; i < COUNT_OF(listed); i++) {
        const fbsi_row *row = listed[i];
        fbs_info info;
        assert_ok(fbs_describe(row->code, &info));
        REQUIRE(info.name[0] != '\0');
        REQUIRE(info.input_count == count_words(info.input_names));
        REQUIRE(info.output_count == count_words(info.output_names));
        REQUIRE(info.input_count <= FBS_MAX_INPUTS && info.operand_count <= FBS_MAX_OPERANDS);
        REQUIRE(info.state_size >= sizeof(fbsi_memory) && info.state_size <= FBS_MAX_STATE);
        REQUIRE(info.is_flow == (row->kernel == NULL));
        REQUIRE(info.has_unsigned == (strcmp(info.input_names, "EN U/S") == 0));
        for (unsigned n = 1; n < FBS_MAX_OUTPUTS; n++) {
            REQUIRE(info.outputs[n] == FBS_NO_FLAG ||
                    memchr(info.outputs, info.outputs[n], n) == NULL);
            REQUIRE(info.outputs[n] == FBS_NO_FLAG || info.outputs[n - 1] != FBS_NO_FLAG);
        }
    }
}
END_TEST

static void check_length(const fbsi_row *row, const fbsi_spec *block)
{
    REQUIRE(block->count < row->operand_count);
    const fbsi_spec *length = &row->operands[block->count];
    REQUIRE(length != block && length->extent == FBSI_EXTENT_FIXED);
    if (length->type != FBS_TYPE_TEXT && (block->traits & FBSI_LAZY) == 0) {
        REQUIRE(length->range == FBSI_RANGE_LISTED || length->range == FBSI_RANGE_PER_WIDTH);
        REQUIRE((length->traits & FBSI_BOUNDED) != 0 || length->accepts == FBSI_K);
    }
}

START_TEST(operands_are_named_and_lengths_bounded)
{
    for (size_t i = 0; i < COUNT_OF(listed); i++) {
        const fbsi_row *row = listed[i];
        for (unsigned n = 0; n < row->operand_count; n++) {
            const fbsi_spec *spec = &row->operands[n];
            REQUIRE(spec->name[0] != '\0' && memchr(spec->name, 0, sizeof spec->name) != NULL);
            REQUIRE(spec->accepts != 0 && spec->min <= spec->max);
            REQUIRE((spec->traits & FBSI_WRITTEN) == 0 || (spec->accepts & FBSI_K) == 0);
            REQUIRE((spec->traits & FBSI_CLEARED) == 0 || (spec->accepts & FBSI_INDEX) == 0);
            for (unsigned other = 0; other < n; other++) {
                REQUIRE(strcmp(spec->name, row->operands[other].name) != 0);
            }
            if (spec->extent != FBSI_EXTENT_FIXED) {
                check_length(row, spec);
            }
        }
    }
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, codes_ascend_and_are_found);
    tcase_add_test(tests, counts_match_names);
    tcase_add_test(tests, operands_are_named_and_lengths_bounded);
}
