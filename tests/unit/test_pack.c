/* FUN 161 and 162, against a memory pack that takes its time and can fail. */
#include "support.h"

#include <string.h>

static struct {
    int16_t words[FBS_PACK_BLOCKS][FBS_PACK_WORDS];
    bool written[FBS_PACK_BLOCKS];
    bool absent;
    bool busy;
    bool broken;
    uint32_t writes;
    uint32_t bad_ticket;
} pack;

static bool is_fitted(void *context)
{
    (void)context;
    return !pack.absent;
}

static bool is_written(void *context, unsigned block)
{
    (void)context;
    return pack.written[block];
}

static fbs_status read_words(void *context, unsigned block, unsigned first, unsigned count,
                             int16_t *words)
{
    (void)context;
    ck_assert_uint_le(first + count, FBS_PACK_WORDS);
    memcpy(words, &pack.words[block][first], count * sizeof *words);
    return pack.broken ? FBS_ERR_RANGE : FBS_OK;
}

static fbs_status write_words(void *context, unsigned block, unsigned first, unsigned count,
                              const int16_t *words, uint32_t *ticket)
{
    (void)context;
    if (pack.broken) {
        return FBS_ERR_RANGE;
    }
    ck_assert_uint_le(first + count, FBS_PACK_WORDS);
    memcpy(&pack.words[block][first], words, count * sizeof *words);
    pack.written[block] = true;
    *ticket = ++pack.writes;
    return FBS_OK;
}

static fbs_status poll_write(void *context, uint32_t ticket, bool *busy)
{
    (void)context;
    *busy = pack.busy;
    return ticket == pack.bad_ticket ? FBS_ERR_RANGE : FBS_OK;
}

static const fbs_pack_ops full_ops = {.is_fitted = is_fitted,
                                      .is_written = is_written,
                                      .read = read_words,
                                      .write = write_words,
                                      .poll = poll_write};
static fbs_host host;
static fbs_pack_state state;

static void fit(const fbs_pack_ops *ops)
{
    memset(&pack, 0, sizeof pack);
    memset(pack.words, 0xFF, sizeof pack.words);
    memset(&state, 0, sizeof state);
    host.pack = ops;
    plc.host = &host;
}

/* Os, Pr and L are D0, D1 and D2 in every test. */
static void name_record(int32_t os, int32_t pr, int32_t l)
{
    set_word(fbs_d(0), os);
    set_word(fbs_d(1), pr);
    set_word(fbs_d(2), l);
}

static fbs_result write_from(fbs_pack_state *writer, fbs_operand s, bool en, bool inc)
{
    return fbs_fun161_wr_mp(&plc, writer, en, inc, s, fbs_k(1), fbs_d(0), fbs_d(1), fbs_d(2),
                            fbs_r(2900));
}

static fbs_result write_record(bool en, bool inc)
{
    return write_from(&state, fbs_r(0), en, inc);
}

static fbs_result read_record(bool inc, fbs_operand d)
{
    return fbs_fun162_rd_mp(&plc, inc, fbs_k(1), fbs_d(0), fbs_d(1), fbs_d(2), d);
}

/* ACT, ERR and DN as the digits of a number. */
static int outputs(fbs_result result)
{
    return 100 * result.active + 10 * result.error + result.done;
}

START_TEST(a_write_is_active_until_the_host_is_done)
{
    fit(&full_ops);
    name_record(10000, 449, 50);
    plc.r[0] = 11;
    plc.r[49] = 22;
    plc.r[50] = 33;
    pack.busy = true;
    ck_assert_int_eq(outputs(write_record(false, true)), 0);
    ck_assert_int_eq(outputs(write_record(true, true)), 100);
    ck_assert_int_eq(outputs(write_record(false, false)), 100);
    ck_assert_int_eq(outputs(write_record(true, false)), 100);
    ck_assert_int_eq(plc.d[1], 449);
    pack.busy = false;
    plc.d[2] = 0; /* L has done its work */
    ck_assert_int_eq(outputs(write_record(true, false)), 1);
    ck_assert_int_eq(outputs(write_record(false, true)), 1);
    ck_assert_int_eq(plc.d[1], 450);
    ck_assert_uint_eq(pack.writes, 1);
    const int16_t *record = &pack.words[1][32450];
    ck_assert(record[-1] == -1 && record[0] == 11 && record[49] == 22 && record[50] == -1);
}
END_TEST

START_TEST(records_are_read_back_in_turn)
{
    static const fbs_pack_ops least_ops = {.read = read_words, .write = write_words};
    fit(_i == 0 ? &full_ops : &least_ops);
    name_record(5, 0, 2);
    for (int16_t n = 0; n < 3; n++) {
        plc.r[1] = (int16_t)(70 + n);
        ck_assert_int_eq(outputs(write_record(true, n < 2)), 100);
        ck_assert_int_eq(outputs(write_record(false, true)), 1);
    }
    ck_assert_int_eq(plc.d[1], 2);
    plc.d[1] = 0;
    for (int16_t n = 0; n < 3; n++) {
        ck_assert(!read_record(true, fbs_r(100)).error);
        ck_assert(plc.r[101] == 70 + n && plc.r[102] == 0 && plc.d[1] == n + 1);
    }
    ck_assert(!read_record(false, fbs_r(100)).error);
    ck_assert(plc.r[100] == -1 && plc.d[1] == 3);
}
END_TEST

START_TEST(a_record_must_lie_in_its_block)
{
    static const struct {
        int32_t os, pr, l;
        bool fits;
    } records[] = {
        {32510, 0, 1, true}, {32510, 0, 2, false}, {127, 252, 128, true}, {128, 252, 128, false},
        {0, 0, 0, false},    {0, 0, 129, false},   {0, 0, -1, false},     {-1, 1, 1, false},
        {1, -1, 1, false},   {0, 512, 128, false}, {-1, -1, -1, false},
    };
    fit(&full_ops);
    pack.written[1] = true;
    for (size_t i = 0; i < COUNT_OF(records); i++) {
        bool fits = records[i].fits;
        name_record(records[i].os, records[i].pr, records[i].l);
        fbs_result read = read_record(true, fbs_r(200));
        ck_assert(read.status == FBS_OK && read.error == !fits);
        ck_assert_int_eq(plc.d[1], records[i].pr + fits);
        set_word(fbs_d(1), records[i].pr);
        ck_assert_int_eq(outputs(write_record(true, true)), fits ? 100 : 10);
        ck_assert_int_eq(outputs(write_record(false, true)), fits ? 1 : 10);
        ck_assert_int_eq(plc.d[1], records[i].pr + fits);
    }
    ck_assert_uint_eq(pack.writes, 2);
}
END_TEST

START_TEST(a_record_must_lie_in_its_registers)
{
    fit(&full_ops);
    pack.written[1] = true;
    name_record(0, 0, 3);
    ck_assert_int_eq(outputs(write_from(&state, fbs_r(3838), true, true)), 10);
    ck_assert_int_eq(outputs(write_from(&state, fbs_r(3838), false, true)), 10);
    ck_assert(read_record(true, fbs_d(3998)).error);
    ck_assert(pack.writes == 0 && plc.d[3998] == 0 && plc.d[1] == 0);
    ck_assert(!read_record(true, fbs_d(3997)).error);
}
END_TEST

START_TEST(no_pack_is_an_error_but_no_fault)
{
    static const fbs_pack_ops empty_ops = {0};
    const fbs_pack_ops *const sockets[] = {NULL, &empty_ops, &full_ops, NULL};
    fit(sockets[_i]);
    plc.host = _i == 3 ? NULL : &host;
    pack.absent = pack.written[1] = true;
    name_record(0, 0, 1);
    fbs_result written = write_record(true, true);
    fbs_result read = read_record(true, fbs_r(0));
    ck_assert(written.status == FBS_OK && outputs(written) == 10);
    ck_assert(read.status == FBS_OK && read.error && plc.r[0] == 0 && plc.d[1] == 0);
}
END_TEST

START_TEST(a_block_never_written_cannot_be_read)
{
    fit(&full_ops);
    pack.written[0] = true;
    name_record(0, 0, 1);
    ck_assert(read_record(true, fbs_r(0)).error && plc.r[0] == 0 && plc.d[1] == 0);
}
END_TEST

START_TEST(a_failing_host_is_reported_once_and_changes_nothing)
{
    fit(&full_ops);
    pack.broken = pack.written[1] = true;
    name_record(0, 0, 1);
    fbs_result result = read_record(true, fbs_r(0));
    ck_assert(result.status == FBS_ERR_HOST && result.error && plc.r[0] == 0);
    result = write_record(true, true);
    ck_assert(result.status == FBS_ERR_HOST && outputs(result) == 10);
    result = write_record(true, true);
    ck_assert(result.status == FBS_OK && outputs(result) == 10 && plc.d[1] == 0);
}
END_TEST

START_TEST(each_of_two_writes_has_its_own_outcome)
{
    fbs_pack_state other = {0};
    fit(&full_ops);
    name_record(0, 0, 1);
    pack.bad_ticket = 1;
    ck_assert(write_record(true, true).active && write_from(&other, fbs_r(0), true, true).active);
    fbs_result failed = write_record(true, true);
    ck_assert(failed.status == FBS_ERR_HOST && outputs(failed) == 10 && plc.d[1] == 0);
    ck_assert_int_eq(outputs(write_from(&other, fbs_r(0), true, true)), 1);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_write_is_active_until_the_host_is_done);
    tcase_add_loop_test(tests, records_are_read_back_in_turn, 0, 2);
    tcase_add_test(tests, a_record_must_lie_in_its_block);
    tcase_add_test(tests, a_record_must_lie_in_its_registers);
    tcase_add_loop_test(tests, no_pack_is_an_error_but_no_fault, 0, 4);
    tcase_add_test(tests, a_block_never_written_cannot_be_read);
    tcase_add_test(tests, a_failing_host_is_reported_once_and_changes_nothing);
    tcase_add_test(tests, each_of_two_writes_has_its_own_outcome);
}
