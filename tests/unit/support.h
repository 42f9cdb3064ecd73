/* What every unit suite shares. A suite defines add_tests(); main() is in support.c. */
#ifndef SUPPORT_H
#define SUPPORT_H

#include <check.h>
#include <fbs/fbs.h>

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

/* A factory-fresh machine with no host, before each test. */
extern fbs_machine plc;

void add_tests(TCase *tests);

/* Seeded alike before each test, so that a failure repeats. */
void seed_random(uint64_t seed);
uint32_t random_bits(void);
uint32_t random_below(uint32_t limit);

/* Often a value at the edge of 16 or 32 bits. */
int32_t random_value(void);

/* The host's view of memory; these fail the test if the operand does not exist. */
int32_t get_word(fbs_operand operand);
int32_t get_dword(fbs_operand operand);
void set_word(fbs_operand operand, int32_t value);
void set_dword(fbs_operand operand, int32_t value);

/* Ends the scan in progress, and begins another `ms` later. For a machine with no clock. */
void next_scan(uint32_t ms);

#define assert_ok(status) ck_assert_str_eq(fbs_strerror(status), fbs_strerror(FBS_OK))
#define assert_status(status, expected)                                                            \
    ck_assert_str_eq(fbs_strerror(status), fbs_strerror(expected))

#endif
