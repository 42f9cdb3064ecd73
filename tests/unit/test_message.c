/* FUN 151 in modes 1~3. The table is at R1000, and the working registers at R0 unless moved. */
#include "line.h"

static fbs_master_state master;
static int mode;
static int port;
static int table;
static int work;

static void prepare(int wanted)
{
    attach_line();
    master = (fbs_master_state){0};
    mode = wanted;
    port = 2;
    table = 1000;
    work = 0;
}

static fbs_result scan(unsigned inputs)
{
    next_scan(10);
    return fbs_fun151_clink(&plc, &master, (inputs & EN) != 0, (inputs & PAU) != 0,
                            (inputs & ABT) != 0, fbs_k(port), fbs_k(mode), fbs_r(table),
                            fbs_r(work));
}

/* How many ms pass until DN, or 0 if it does not come. */
static int wait_for_done(void)
{
    for (int ms = 10; ms < 5000; ms += 10) {
        if (scan(0).done) {
            return ms;
        }
    }
    return 0;
}

static int result_after(wire arriving)
{
    (void)scan(EN);
    arrive(arriving);
    ck_assert_int_gt(wait_for_done(), 0);
    return plc.r[work];
}

static wire message(void)
{
    wire stored = {.size = (size_t)plc.r[work + 8]};
    for (size_t i = 0; i < stored.size; i++) {
        ck_assert_uint_lt((uint16_t)plc.r[work + 9 + (int)i], 256);
        stored.bytes[i] = (uint8_t)plc.r[work + 9 + (int)i];
    }
    return stored;
}

START_TEST(bytes_go_out_as_they_are)
{
    prepare(1);
    plc.r[4159] = 0x6432; /* the delay does not apply */
    SET_TABLE(1000, 0, 0x0203, 3, 0x7741, 0, 0xFF);
    for (int round = 0; round < 2; round++) {
        assert_outputs(scan(EN), "A");
        ck_assert(!plc.m[1963]);
        assert_wire(take_sent(), hex("41 00 FF"));
        ck_assert_int_eq(wait_for_done(), 20);
        assert_outputs(scan(0), "D");
        ck_assert(plc.m[1963] && plc.m[1962]);
    }
}
END_TEST

START_TEST(a_message_to_send_has_1_to_511_bytes_in_its_area)
{
    static const int rows[][3] = {{1000, 0, 0x0200}, {1000, 512, 0x0200}, {1000, -1, 0x0200},
                                  {1000, 511, 0},    {3830, 7, 0},        {3830, 8, 0x0800},
                                  {3838, 1, 0x0800}};
    prepare(1);
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        table = rows[i][0];
        plc.r[table + 2] = (int16_t)rows[i][1];
        ck_assert_int_eq(result_after(text("")), rows[i][2]);
        ck_assert_uint_eq(take_sent().size, rows[i][2] == 0 ? (size_t)rows[i][1] : 0);
    }
}
END_TEST

START_TEST(a_reply_lies_between_its_codes)
{
    prepare(1);
    SET_TABLE(1000, 1, '<' << 8 | '>', 1, '?');
    arrive(text("<old>"));
    ck_assert_int_eq(result_after(text("x><a<\xFF>y")), 0);
    assert_wire(message(), text("<a<\xFF>"));
    plc.r[1001] = '|' << 8 | '|';
    ck_assert_int_eq(result_after(text("|b|")), 0);
    assert_wire(message(), text("|b|"));
    plc.r[1001] = '\r';
    ck_assert_int_eq(result_after(hex("00 0D")), 0);
    assert_wire(message(), hex("00 0D"));
}
END_TEST

START_TEST(the_time_out_covers_each_byte_but_not_noise)
{
    prepare(1);
    SET_TABLE(1000, 1, '<' << 8 | '>', 1, '?');
    const char *const early[] = {"x", "<"};
    for (int i = 0; i < 2; i++) {
        (void)scan(EN);
        next_scan(290);
        (void)scan(0);
        arrive(text(early[i]));
        ck_assert_int_eq(wait_for_done(), i == 0 ? 200 : 510);
        ck_assert(plc.r[0] == 0x0A00 && plc.r[8] == 0);
    }
}
END_TEST

START_TEST(without_an_end_code_silence_ends_a_message)
{
    prepare(1);
    SET_TABLE(1000, 1, 0, 1, '?');
    plc.r[4148] = 0x1E00;
    (void)scan(EN);
    for (int i = 0; i < 40; i++) {
        arrive(text("a"));
        assert_outputs(scan(0), "A");
        assert_outputs(scan(0), "A");
    }
    ck_assert_int_eq(plc.r[8], 0);
    ck_assert_int_eq(wait_for_done(), 20);
    assert_wire(message(), text(repeated("", "a", 40)));
    ck_assert_int_eq(result_after(text("")), 0x0A00);
}
END_TEST

START_TEST(a_message_must_fit)
{
    prepare(1);
    SET_TABLE(1000, 1, 0, 1, '?');
    ck_assert_int_eq(result_after(text(repeated("", "a", 512))), 0x0200);
    ck_assert(plc.r[8] == 0 && plc.r[9] == 0);
    ck_assert_int_eq(result_after(text(repeated("", "a", 511))), 0);
    ck_assert_int_eq(plc.r[8], 511);
    work = 3829;
    ck_assert_int_eq(result_after(text("abc")), 0x0200);
    ck_assert_int_eq(result_after(text("ab")), 0);
    work = 3832;
    ck_assert_int_eq(result_after(text("a")), 0x0200);
    ck_assert_int_eq(plc.r[3840], 0);
    plc.r[1001] = '<' << 8;
    (void)scan(EN);
    line.babbling = true;
    ck_assert(wait_for_done() == 500 && plc.r[work] == 0x0A00);
}
END_TEST

START_TEST(a_damaged_message_is_kept_only_on_request)
{
    prepare(_i);
    line.damaged_at = 2;
    SET_TABLE(1000, _i == 1, '\r', 1, '?');
    ck_assert(result_after(text("ab\r")) == 0x0B00 && plc.r[8] == 0);
    plc.r[1000] |= 0x80;
    ck_assert_int_eq(result_after(text("ab\r")), 0x0B00);
    assert_wire(message(), text("ab\r"));
}
END_TEST

START_TEST(a_listener_reports_each_message_for_one_scan)
{
    prepare(2);
    SET_TABLE(1000, 0, '<' << 8 | '>');
    arrive(text("<old>"));
    (void)scan(EN);
    plc.r[1001] = 0; /* too late */
    arrive(text("<a"));
    ck_assert_int_eq(wait_for_done(), 0);
    arrive(text(">-<b><"));
    assert_outputs(scan(0), "AD");
    assert_wire(message(), text("<a>"));
    assert_outputs(scan(0), "A");
    assert_outputs(scan(0), "AD");
    assert_wire(message(), text("<b>"));
    assert_outputs(scan(0), "A");
    ck_assert(plc.m[1963] && !plc.m[1962]);
    assert_outputs(scan(0), "A");
    ck_assert(!plc.m[1963]);
    arrive(text(">"));
    assert_outputs(scan(0), "AD");
    assert_outputs(scan(_i == 0 ? PAU : ABT), "");
    ck_assert(plc.m[1962] && line.sent.size == 0);
}
END_TEST

START_TEST(a_listener_skips_the_rest_of_a_long_message)
{
    prepare(2);
    SET_TABLE(1000, 0, _i == 0 ? '\r' : 0);
    ck_assert_int_eq(result_after(join(text(repeated("", "a", 2000)), text("\r"))), 0x0200);
    ck_assert_int_eq(wait_for_done(), 0);
    ck_assert_int_eq(result_after(text("b\r")), 0);
    assert_wire(message(), text("b\r"));
}
END_TEST

START_TEST(a_listener_sends_the_programs_answer)
{
    prepare(2);
    SET_TABLE(1000, 1, '\r', 0, 'o', 'k');
    (void)scan(EN);
    arrive(text("a\r"));
    for (int i = 0; i < 10; i++) {
        assert_outputs(scan(0), "A");
    }
    assert_wire(message(), text("a\r"));
    plc.r[1002] = 2;
    assert_outputs(scan(0), "AD");
    assert_wire(take_sent(), text("ok"));
    ck_assert_int_eq(plc.r[1002], 2);
    plc.r[1002] = 0;
    ck_assert_int_eq(result_after(text("b\r")), 0x0A00);
    plc.r[1002] = 512;
    ck_assert_int_eq(result_after(text("c\r")), 0x0200);
    assert_outputs(scan(0), "A");
    line.failing = RECEIVE;
    assert_outputs(scan(0), "AED!");
}
END_TEST

static struct {
    uint8_t outcome; /* of the other stations' blocks */
    int calls;
    fbs_shared_block sent;
    bool repeated;
} ring;

static fbs_status share_block(void *context, unsigned on_port, fbs_shared_block *block)
{
    (void)context;
    ck_assert(on_port == 2 && block->outcome == FBS_SHARE_PENDING);
    ring.calls++;
    ring.repeated = block->repeated;
    if (block->outgoing) {
        ring.sent = *block;
        block->outcome = FBS_SHARE_DONE;
    } else {
        block->words[block->count - 1] = block->station;
        block->outcome = ring.outcome;
    }
    return line.failing == SHARE ? FBS_ERR_HOST : FBS_OK;
}

static void prepare_link(void)
{
    prepare(3);
    line_ops.share = share_block;
    memset(&ring, 0, sizeof ring);
    SET_TABLE(1000, 2, 1, 4, 2, 12, 500, 0, 0, 9, 4, 32, 13, 3968, 0, 0);
}

START_TEST(the_fast_link_passes_blocks_round)
{
    prepare_link();
    plc.r[501] = 77;
    plc.r[4161] = 0x5621;
    assert_outputs(scan(EN), "A");
    ck_assert(line.settings.baud == 38400 && line.settings.data_bits == 8);
    assert_outputs(scan(0), "A");
    assert_outputs(scan(0), "A");
    ck_assert(ring.calls == 4 && plc.d[3999] == 9 && plc.r[4059] == 0);
    ck_assert(ring.sent.station == 1 && ring.sent.area == FBS_AREA_R && ring.sent.first == 500 &&
              ring.sent.count == 2 && ring.sent.words[1] == 77);
    ck_assert(!plc.m[1962] && !plc.m[1963]);
    assert_outputs(scan(PAU), "");
    ck_assert(plc.m[1962]);
}
END_TEST

START_TEST(one_cycle_needs_an_abort_before_the_next)
{
    prepare_link();
    plc.m[1967] = true;
    (void)scan(EN);
    assert_outputs(scan(0), "");
    assert_outputs(scan(EN), "");
    ck_assert(plc.m[1962] && plc.m[1963] && ring.calls == 2 && line.settings.baud == 153600);
    (void)scan(ABT);
    assert_outputs(scan(EN), "A");
    ck_assert(!plc.m[1963]);
}
END_TEST

START_TEST(a_failing_station_is_logged_and_the_link_goes_on)
{
    prepare_link();
    ring.outcome = FBS_SHARE_CRC;
    plc.r[4059] = 0xFF;
    (void)scan(EN);
    assert_outputs(scan(0), "A");
    ck_assert(plc.r[4058] == 9 && plc.r[4059] == 0x0800 && plc.d[3999] == 0);
    ring.outcome = FBS_SHARE_PENDING;
    plc.r[4160] = 0x560F;
    (void)scan(0);
    (void)scan(0);
    ck_assert(ring.repeated && ring.calls == 5 && plc.r[4059] == 0x0800);
    (void)scan(0);
    ck_assert_int_eq(plc.r[4059], 0x0A01);
    line.failing = SHARE;
    assert_outputs(scan(0), "A!");
    ck_assert(plc.r[4058] == 1 && plc.r[4059] == 0x0B02);
    line_ops.share = NULL;
    assert_outputs(scan(0), "A");
    assert_outputs(scan(0), "A");
    ck_assert(plc.r[4058] == 9 && plc.r[4059] == 0x0A04);
    plc.r[1010] = 33;
    assert_outputs(scan(0), "E");
    ck_assert(plc.r[0] == 0x0201 && plc.m[1962]);
}
END_TEST

START_TEST(a_faulty_link_does_not_start)
{
    static const int rows[][3] = {
        {1000, 0, 0x0200},    {1010, 0, 0x0201},      {1002, 1, 0x0300},      {1011, 11, 0x0401},
        {1012, 3969, 0x0501}, {4054, 0x5502, 0x0700}, {4055, 0x5502, 0x0700}, {2000, 0, 0x0700},
    };
    prepare_link();
    plc.r[rows[_i][0]] = (int16_t)rows[_i][1];
    port = rows[_i][0] == 2000 ? 1 : 2;
    assert_outputs(scan(EN), "E");
    assert_outputs(scan(EN), "E");
    ck_assert_int_eq(plc.r[0], rows[_i][2]);
    ck_assert(plc.m[1960] && plc.m[1962] && ring.calls == 0);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, bytes_go_out_as_they_are);
    tcase_add_test(tests, a_message_to_send_has_1_to_511_bytes_in_its_area);
    tcase_add_test(tests, a_reply_lies_between_its_codes);
    tcase_add_test(tests, the_time_out_covers_each_byte_but_not_noise);
    tcase_add_test(tests, without_an_end_code_silence_ends_a_message);
    tcase_add_test(tests, a_message_must_fit);
    tcase_add_loop_test(tests, a_damaged_message_is_kept_only_on_request, 1, 3);
    tcase_add_loop_test(tests, a_listener_reports_each_message_for_one_scan, 0, 2);
    tcase_add_loop_test(tests, a_listener_skips_the_rest_of_a_long_message, 0, 2);
    tcase_add_test(tests, a_listener_sends_the_programs_answer);
    tcase_add_test(tests, the_fast_link_passes_blocks_round);
    tcase_add_test(tests, one_cycle_needs_an_abort_before_the_next);
    tcase_add_test(tests, a_failing_station_is_logged_and_the_link_goes_on);
    tcase_add_loop_test(tests, a_faulty_link_does_not_start, 0, 8);
}
