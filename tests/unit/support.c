#include "support.h"

#include <stdlib.h>

fbs_machine plc;

static uint64_t random_state;

void seed_random(uint64_t seed)
{
    random_state = seed;
}

uint32_t random_bits(void)
{
    random_state = random_state * 6364136223846793005U + 1442695040888963407U;
    return (uint32_t)(random_state >> 32);
}

uint32_t random_below(uint32_t limit)
{
    return (uint32_t)((uint64_t)random_bits() * limit >> 32);
}

int32_t random_value(void)
{
    static const uint32_t edges[] = {0, 0x8000, 0xFFFF8000, 0x10000, 0x80000000};
    if (random_below(2) == 0) {
        return (int32_t)random_bits();
    }
    uint32_t edge = edges[random_below(COUNT_OF(edges))];
    return (int32_t)(edge + random_below(5) - 2);
}

static int32_t get(fbs_operand operand, fbs_width width)
{
    int32_t value = 0;
    fbs_status status = fbs_get(&plc, operand, width, &value);
    if (status != FBS_OK) {
        ck_abort_msg("fbs_get: %s", fbs_strerror(status));
    }
    return value;
}

static void set(fbs_operand operand, fbs_width width, int32_t value)
{
    fbs_status status = fbs_set(&plc, operand, width, value);
    if (status != FBS_OK) {
        ck_abort_msg("fbs_set: %s", fbs_strerror(status));
    }
}

int32_t get_word(fbs_operand operand)
{
    return get(operand, FBS_WORD);
}

int32_t get_dword(fbs_operand operand)
{
    return get(operand, FBS_DWORD);
}

void set_word(fbs_operand operand, int32_t value)
{
    set(operand, FBS_WORD, value);
}

void set_dword(fbs_operand operand, int32_t value)
{
    set(operand, FBS_DWORD, value);
}

void next_scan(uint32_t ms)
{
    (void)fbs_end_scan(&plc);
    (void)fbs_begin_scan(&plc, fbs_now(&plc) + ms);
}

static void set_up(void)
{
    seed_random(1);
    assert_ok(fbs_init(&plc, NULL));
}

int main(int argc, char **argv)
{
    Suite *suite = suite_create(argc > 0 ? argv[0] : "unit");
    TCase *tests = tcase_create("all");
    tcase_add_checked_fixture(tests, set_up, NULL);
    tcase_set_timeout(tests, 300);
    add_tests(tests);
    suite_add_tcase(suite, tests);
    SRunner *runner = srunner_create(suite);
    srunner_run_all(runner, CK_ENV);
    int failed = srunner_ntests_failed(runner);
    srunner_free(runner);
    return failed == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
