/* Testing with Check what single instructions do. One call is one execution. */
#include <check.h>
#include <fbs/fbs.h>

static fbs_machine plc;

static void power_up(void)
{
    ck_assert_int_eq(fbs_init(&plc, NULL), FBS_OK);
}

START_TEST(an_increment_wraps_and_says_so)
{
    plc.r[0] = 32767;
    fbs_result result = fbs_fun15_inc(&plc, FBS_WORD, fbs_r(0));
    ck_assert(result.overflow);
    ck_assert_int_eq(plc.r[0], -32768);
}
END_TEST

START_TEST(a_product_takes_a_double_word)
{
    int32_t product = 0;
    fbs_result result = fbs_fun13_mul(&plc, FBS_WORD, fbs_k(300), fbs_k(400), fbs_r(10));
    ck_assert_int_eq(result.status, FBS_OK);
    ck_assert_int_eq(fbs_get(&plc, fbs_r(10), FBS_DWORD, &product), FBS_OK);
    ck_assert_int_eq(product, 120000);
}
END_TEST

START_TEST(an_index_cannot_reach_the_output_registers)
{
    plc.r[4164] = 3804; /* V */
    fbs_result result = fbs_fun8_mov(&plc, FBS_WORD, fbs_k(1), fbs_indexed(fbs_r(100), FBS_V));
    ck_assert_int_eq(result.status, FBS_ERR_GUARDED);
    ck_assert_int_eq(plc.r[3904], 0);
    ck_assert(plc.m[1969]);
}
END_TEST

int main(void)
{
    Suite *suite = suite_create("example");
    TCase *tests = tcase_create("instructions");
    tcase_add_checked_fixture(tests, power_up, NULL);
    tcase_add_test(tests, an_increment_wraps_and_says_so);
    tcase_add_test(tests, a_product_takes_a_double_word);
    tcase_add_test(tests, an_index_cannot_reach_the_output_registers);
    suite_add_tcase(suite, tests);

    SRunner *runner = srunner_create(suite);
    srunner_run_all(runner, CK_NORMAL);
    int failed = srunner_ntests_failed(runner);
    srunner_free(runner);
    return failed != 0;
}
