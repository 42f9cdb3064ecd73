/* FUN 150, and FUN 151 in mode 0. The table is at R100 and the working registers at R0. */
#include "line.h"

static fbs_master_state master;
static fbs_protocol protocol;
static int port;

static void prepare(fbs_protocol spoken)
{
    attach_line();
    master = (fbs_master_state){0};
    protocol = spoken;
    port = 1;
}

static fbs_result execute(fbs_master_state *state, unsigned inputs, int wr)
{
    bool en = (inputs & EN) != 0;
    bool abt = (inputs & ABT) != 0;
    if (protocol == FBS_PROTOCOL_FATEK) {
        return fbs_fun151_clink(&plc, state, en, (inputs & PAU) != 0, abt, fbs_k(port), fbs_k(0),
                                fbs_r(100), fbs_r(wr));
    }
    return fbs_fun150_mbus(&plc, state, en, protocol == FBS_PROTOCOL_MODBUS_ASCII, abt, fbs_k(port),
                           fbs_r(100), fbs_r(wr));
}

static fbs_result scan(unsigned inputs)
{
    next_scan(10);
    return execute(&master, inputs, 0);
}

/* How many ms pass until the transaction ends. */
static int wait_for_end(void)
{
    int ms = 10;
    for (; scan(0).active && ms < 100000; ms += 10) {
    }
    return ms;
}

static unsigned result_code(void)
{
    return (uint16_t)plc.r[0] >> 8;
}

static void set_packets(const int32_t *fields, int count)
{
    bool fatek_table = protocol == FBS_PROTOCOL_FATEK;
    SET_TABLE(100, fatek_table ? count : 0xA550, 0x0700 + count);
    set_table(fatek_table ? 101 : 102, fields, 7 * (size_t)count);
}

#define SET_PACKETS(count, ...) set_packets((const int32_t[]){__VA_ARGS__}, count)

static wire framed(const char *content)
{
    if (protocol == FBS_PROTOCOL_FATEK) {
        return fatek(content);
    }
    return protocol == FBS_PROTOCOL_MODBUS_RTU ? rtu(content) : ascii(content);
}

/* Runs the next packet, gives it this reply, and returns its result. */
static unsigned transact(wire reply)
{
    line.sent.size = 0;
    assert_outputs(scan(EN), "A");
    arrive(reply);
    (void)wait_for_end();
    assert_outputs(scan(0), result_code() == 0 ? "D" : "ED");
    return result_code();
}

typedef struct example {
    int32_t fields[7];
    const char *request;
    const char *reply;
} example;

static void run_examples(const example *examples, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        set_packets(examples[i].fields, 1);
        ck_assert_uint_eq(transact(framed(examples[i].reply)), 0);
        assert_wire(take_sent(), framed(examples[i].request));
        wire head = hex(examples[i].reply);
        ck_assert_int_eq((uint16_t)plc.r[1], head.bytes[0] << 8 | head.bytes[1]);
    }
}

START_TEST(every_modbus_function_goes_out_and_comes_back)
{
    static const example examples[] = {
        {{17, 1, 10, 2, 16, 0, 20}, "11 01 0013 000A", "11 01 02 CD01"},
        {{17, 1, 2, 3, 998, 1, 65534}, "11 02 FFFD 0002", "11 02 01 02"},
        {{17, 1, 2, 12, 200, 4, 500}, "11 03 01F3 0002", "11 03 04 8001 0002"},
        {{0x7711, 0x7701, 0x7701, 0x770D, 3999, 0x7703, 1}, "11 04 0000 0001", "11 04 02 0007"},
        {{1, 3, 1, 2, 16, 0, 2}, "01 05 0001 FF00", "01 05 0001 FF00"},
        {{1, 3, 1, 1, 255, 0, 2}, "01 05 0001 0000", "01 05 0001 0000"},
        {{1, 3, 1, 12, 200, 4, 1}, "01 06 0000 8001", "01 06 0000 8001"},
        {{1, 2, 10, 2, 16, 0, 1}, "01 0F 0000 000A 02 C901", "01 0F 0000 000A"},
        {{247, 2, 2, 12, 200, 4, 1}, "F7 10 0000 0002 04 8001 0002", "F7 10 0000 0002"},
    };
    prepare((fbs_protocol)_i);
    assert_ok(fbs_set_disabled(&plc, fbs_m(18), true));
    run_examples(examples, COUNT_OF(examples));
    ck_assert(plc.s[999] && !plc.s[998] && plc.d[3999] == 7);
    ck_assert(line.configured == 1 && line.settings.baud == 9600 &&
              line.settings.data_bits == (protocol == FBS_PROTOCOL_MODBUS_RTU ? 8 : 7));
}
END_TEST

START_TEST(every_fatek_command_goes_out_and_comes_back)
{
    static const example examples[] = {
        {{7, 1, 3, 0, 253, 5, 0}, "07 44 03 C0000", "07 44 0 101"},
        {{7, 2, 3, 0, 253, 2, 1909}, "07 45 03 M1909 101", "07 45 0"},
        {{254, 1, 2, 13, 4094, 8, 1880}, "FE 46 02 WM1880", "FE 46 0 ABCD 0001"},
        {{7, 2, 2, 13, 4094, 12, 3838}, "07 47 02 R03838 ABCD 0001", "07 47 0"},
        {{7, 1, 1, 9, 984, 11, 199}, "07 46 01 RC0199", "07 46 0 8000"},
        {{7, 2, 1, 9, 984, 10, 255}, "07 47 01 RT0255 8000", "07 47 0"},
        {{7, 0, 0, 0, 0, 0, 0}, "07 40", "07 40 0 010000"},
    };
    prepare(FBS_PROTOCOL_FATEK);
    run_examples(examples, COUNT_OF(examples));
    ck_assert(plc.x[255] && plc.s[999] && plc.d[4095] == 1);
}
END_TEST

START_TEST(the_longest_frames_fit)
{
    prepare((fbs_protocol)_i);
    SET_PACKETS(2, 1, 1, 125, 13, 0, 4, 1, 1, 2, 125, 13, 0, 4, 1);
    ck_assert_uint_eq(transact(framed(repeated("01 03 FA", "1234", 125))), 0);
    ck_assert_uint_eq(transact(framed("01 10 0000 007D")), 0);
    assert_wire(take_sent(), framed(repeated("01 10 0000 007D FA", "1234", 125)));
}
END_TEST

START_TEST(a_bad_packet_sends_nothing_and_ends_at_the_next_execution)
{
    static const int32_t modbus[][8] = {
        {1, 9, 0, 9, 0, 9, 0, 2},     {1, 1, 126, 12, 0, 4, 1, 2},  {1, 3, 2, 12, 0, 4, 1, 2},
        {1, 0, 1, 9, 0, 9, 0, 3},     {1, 4, 1, 12, 0, 4, 1, 3},    {0, 1, 1, 12, 0, 4, 1, 3},
        {1, 1, 1, 0, 0, 0, 0, 4},     {1, 1, 1, 12, 0, 2, 1, 4},    {1, 1, 1, 12, 0, 5, 1, 4},
        {1, 2, 1, 2, 0, 1, 1, 4},     {1, 3, 1, 12, 0, 3, 1, 4},    {1, 1, 1, 2, 0, 4, 0, 5},
        {1, 1, 2, 2, 1911, 0, 1, 5},  {1, 1, 1, 12, 3840, 4, 1, 5}, {1, 1, 1, 12, 5000, 4, 1, 5},
        {1, 1, 2, 13, 3999, 4, 1, 5}, {1, 1, 1, 12, -1, 4, 1, 5},   {1, 1, 2, 12, 0, 4, 65535, 5},
        {1, 1, 255, 12, 0, 0, 1, 6},  {1, 1, 1, 1, 0, 3, 1, 6},     {0},
    };
    static const int32_t link[][8] = {
        {1, 9, 0, 0, 0, 0, 0, 2},
        {1, 1, 65, 0, 0, 0, 0, 2},
        {1, 3, 1, 14, 0, 0, 0, 3},
        {0, 1, 1, 0, 0, 0, 0, 3},
        {1, 1, 1, 14, 0, 0, 999, 4},
        {1, 1, 1, 0, 0, 200, 0, 4},
        {1, 1, 1, 6, 4, 0, 0, 5},
        {1, 1, 1, 12, 0, 8, 1904, 5},
        {1, 1, 2, 11, 199, 12, 0, 5},
        {1, 1, 2, 12, 0, 12, 3839, 5},
        {1, 1, 1, 12, 0, 11, 200, 5},
        {1, 2, 1, 5, 0, 6, 0, 6},
        {0},
    };
    prepare((fbs_protocol)_i);
    for (const int32_t(*row)[8] = _i == FBS_PROTOCOL_FATEK ? link : modbus; (*row)[7] != 0; row++) {
        set_packets(*row, 1);
        assert_outputs(scan(EN), "A");
        assert_outputs(scan(0), "ED");
        ck_assert_int_eq(plc.r[0], (*row)[7] << 8);
    }
    assert_silent(take_sent());
}
END_TEST

static int result_with(bool modbus, int sr, int wr)
{
    for (int en = 1; en >= 0; en--) {
        assert_ok((modbus ? fbs_fun150_mbus(&plc, &master, en, false, false, fbs_k(1), fbs_r(sr),
                                            fbs_r(wr))
                          : fbs_fun151_clink(&plc, &master, en, false, false, fbs_k(1), fbs_k(0),
                                             fbs_r(sr), fbs_r(wr)))
                      .status);
    }
    return plc.r[wr];
}

START_TEST(a_table_must_be_marked_and_lie_in_its_area)
{
    prepare(FBS_PROTOCOL_MODBUS_RTU);
    SET_TABLE(100, 0xA550, 0x0700, 0xA550, 0x0601);
    ck_assert_int_eq(result_with(true, 100, 0), 0x0800);
    ck_assert_int_eq(result_with(true, 102, 0), 0x0800);
    ck_assert_int_eq(result_with(false, 101, 0), 0x0200);
    SET_TABLE(3831, 0xA550, 0x0701, 1);
    set_word(fbs_r(8071), 0xA550);
    ck_assert_int_eq(result_with(true, 3831, 0), 0x0800);
    ck_assert_int_eq(result_with(true, 8071, 0), 0x0800);
    ck_assert_int_eq(result_with(false, 3833, 0), 0x0800);
    SET_PACKETS(1, 1, 1, 1, 12, 200, 4, 1);
    ck_assert_int_eq(result_with(true, 100, 3839), 0x0800);
    ck_assert(plc.r[3840] == 0 && plc.r[3843] == 0 && line.sent.size == 0);
    assert_status(
        fbs_fun150_mbus(&plc, &master, true, false, false, fbs_k(5), fbs_r(100), fbs_r(0)).status,
        FBS_ERR_RANGE);
}
END_TEST

START_TEST(a_wrong_reply_stores_nothing)
{
    static const char *const modbus[] = {
        "02 03 04 1111 2222",    "01 04 04 1111 2222",      "01 83 02",
        "01 03 02 1111",         "01 03 06 1111 2222 3333", "01 03 05 1111 2222",
        "01 03 04 1111 2222 33",
    };
    static const char *const link[] = {
        "02 46 0 1111 2222", "01 47 0 1111 2222", "01 46 A",           "01 46 0 1111",
        "01 46 0 1111 222G", "01 46 2 1111 2222", "0G 46 0 1111 2222",
    };
    bool is_fatek = _i == FBS_PROTOCOL_FATEK;
    prepare((fbs_protocol)_i);
    SET_PACKETS(1, 1, 1, 2, 12, 200, is_fatek ? 12 : 4, 1);
    for (size_t i = 0; i < COUNT_OF(modbus); i++) {
        ck_assert_uint_eq(transact(framed(is_fatek ? link[i] : modbus[i])), 0x0B);
    }
    wire good = framed(is_fatek ? "01 46 0 1111 2222" : "01 03 04 1111 2222");
    for (size_t i = 0; i < good.size; i++) {
        wire bad = good;
        bad.bytes[i] ^= 1;
        ck_assert_uint_eq(transact(bad), 0x0B);
        line.damaged_at = i + 1;
        ck_assert_uint_eq(transact(good), 0x0B);
        line.damaged_at = 0;
    }
    ck_assert(plc.r[200] == 0 && plc.r[201] == 0);
    line.damaged_at = 1;
    wire foreign = framed(is_fatek ? link[0] : modbus[0]);
    ck_assert_uint_eq(transact(join(join(hex("00 FF 01"), foreign), good)), 0);
    ck_assert(plc.r[200] == 0x1111 && plc.r[201] == 0x2222);
}
END_TEST

START_TEST(a_write_must_be_echoed)
{
    prepare((fbs_protocol)_i);
    SET_PACKETS(1, 1, 2, 2, 12, 200, 4, 6);
    ck_assert_uint_eq(transact(framed("01 10 0004 0002")), 0x0B);
    ck_assert_uint_eq(transact(framed("01 10 0005 0001")), 0x0B);
    ck_assert_uint_eq(transact(framed("01 10 0005")), 0x0B);
    ck_assert_uint_eq(transact(framed("01 10 0005 0002")), 0);
}
END_TEST

static void prepare_read(void)
{
    prepare(FBS_PROTOCOL_MODBUS_RTU);
    SET_PACKETS(1, 1, 1, 1, 12, 200, 4, 1);
}

START_TEST(what_arrives_before_the_request_has_gone_is_no_reply)
{
    prepare_read();
    arrive(rtu("01 03 02 0BAD"));
    line.room = 3;
    (void)scan(EN);
    ck_assert_uint_eq(line.sent.size, 0); /* the line is busy */
    (void)scan(0);
    ck_assert_uint_eq(line.sent.size, 3);
    arrive(rtu("01 03 02 0BAD"));
    line.room = 5;
    (void)wait_for_end();
    assert_wire(take_sent(), rtu("01 03 0000 0001"));
    ck_assert(result_code() == 0x0A && plc.r[200] == 0);
}
END_TEST

START_TEST(the_reply_to_an_aborted_request_is_waited_out)
{
    prepare_read();
    (void)scan(EN);
    (void)scan(ABT);
    ck_assert_uint_eq(transact(rtu("01 03 02 0000")), 0); /* a silent line is not waited for */
    line.sent.size = 0;
    (void)scan(EN);
    (void)scan(ABT);
    (void)scan(EN);
    next_scan(300);
    ck_assert(scan(0).active && line.sent.size == 8);
    arrive(rtu("01 03 02 0BAD"));
    ck_assert_int_eq(wait_for_end(), 180 + 500);
    ck_assert(line.sent.size == 16 && result_code() == 0x0A && plc.r[200] == 0);
}
END_TEST

START_TEST(the_time_out_runs_from_the_end_of_sending)
{
    static const int registers[][3] = {{4147, 1960}, {4159, 1962}, {4045, 1936}, {4048, 1938}};
    prepare_read();
    port = _i;
    (void)scan(EN);
    ck_assert(!plc.m[registers[port - 1][1]] && line.port == (unsigned)port && plc.r[4] == 0x1010);
    ck_assert_int_eq(wait_for_end(), 500);
    ck_assert(plc.m[registers[port - 1][1]] && plc.m[registers[port - 1][1] + 1]);
    ck_assert_int_eq(plc.r[4], 0x6010);
    plc.r[registers[port - 1][0]] = 7;
    plc.d[4043] = (int16_t)(0x5600 | 1 << port);
    line.room = 7;
    (void)scan(EN);
    line.room = 1;
    line.sending = true;
    for (int i = 0; i < 60; i++) {
        assert_outputs(scan(0), "A");
    }
    line.sending = false;
    ck_assert_int_eq(wait_for_end(), 10 + 700);
    plc.r[registers[port - 1][0]] = 0;
    plc.d[4043] = 0x001E;
    line.room = 8;
    (void)scan(EN);
    ck_assert_int_eq(wait_for_end(), 500);
}
END_TEST

START_TEST(a_slow_reply_may_outlast_the_time_out)
{
    prepare(FBS_PROTOCOL_MODBUS_ASCII);
    SET_PACKETS(1, 1, 1, 125, 13, 0, 4, 1);
    wire reply = ascii(repeated("01 03 FA", "0001", 125));
    (void)scan(EN);
    for (size_t i = 0; i < reply.size; i++) {
        append(&line.arriving, &reply.bytes[i], 1);
        if (i % 8 == 0) {
            assert_outputs(scan(0), "A");
        }
    }
    assert_outputs(scan(0), "D");
    ck_assert_int_eq(plc.d[124], 1);
}
END_TEST

START_TEST(no_line_holds_the_port_for_ever)
{
    prepare_read();
    line.room = 0;
    (void)scan(EN);
    ck_assert(wait_for_end() < 600 && result_code() == 0x0A);
    line.room = SIZE_MAX;
    (void)scan(EN);
    line.babbling = true;
    ck_assert(wait_for_end() == 20 && result_code() == 0x0B);
    line.sent.size = 0;
    (void)scan(EN);
    ck_assert(wait_for_end() < 600 && result_code() == 0x0B && line.sent.size == 0);
    line.babbling = false;
    (void)scan(EN);
    arrive(hex("01 03 02 1234 0000"));
    ck_assert(wait_for_end() == 30 && result_code() == 0x0B);
}
END_TEST

START_TEST(a_failing_host_ends_the_transaction)
{
    prepare_read();
    line.failing = (callback)_i;
    assert_outputs(scan(EN), "A!");
    (void)wait_for_end();
    ck_assert(result_code() == 0x0B && plc.m[1960]);
    line.failing = NO_CALLBACK;
    ck_assert_uint_eq(transact(rtu("01 03 02 0001")), 0);
    (void)scan(EN);
    (void)scan(0);
    line.failing = RECEIVE;
    assert_outputs(scan(0), "ED!");
}
END_TEST

static void prepare_broadcasts(void)
{
    prepare(FBS_PROTOCOL_FATEK);
    SET_PACKETS(3, 0, 2, 1, 2, 0, 2, 0, 0, 2, 1, 2, 0, 2, 1, 0, 2, 1, 2, 0, 2, 2);
}

/* The packets sent since the last call, by their numbers. */
static const char *packets_sent(void)
{
    static char numbers[64];
    wire sent = take_sent();
    size_t count = 0;
    for (size_t at = 11; at < sent.size; at += 16) {
        numbers[count++] = (char)sent.bytes[at];
    }
    numbers[count] = '\0';
    return numbers;
}

START_TEST(the_ready_relay_steps_through_the_table)
{
    int period = _i == 0 ? 3 : 2;
    prepare_broadcasts();
    plc.d[4044] = _i == 0 ? 0x0102 : 0x0002;
    for (int i = 1; i <= 5 * period; i++) {
        assert_outputs(scan(plc.m[1960] ? EN : 0), i % period == 0 ? "D" : "A");
        ck_assert(plc.m[1961] == (i == 3 * period));
        ck_assert_int_eq(plc.r[0], (i - 1) / period % 3);
    }
    ck_assert_str_eq(packets_sent(), "01201");
}
END_TEST

START_TEST(the_delay_and_the_rtu_gap_part_two_requests)
{
    prepare_broadcasts();
    plc.r[4147] = 0x6405; /* a second, which is longer than the time-out */
    (void)transact(text(""));
    (void)scan(EN);
    ck_assert(wait_for_end() == 980 && result_code() == 0);
    protocol = FBS_PROTOCOL_MODBUS_RTU;
    SET_PACKETS(1, 0, 3, 1, 12, 200, 4, 1);
    plc.r[4147] = 50;
    plc.r[4148] = 0x6400;
    plc.m[1956] = true;
    next_scan(2000);
    (void)transact(text(""));
    (void)scan(EN);
    ck_assert(wait_for_end() == 80 && result_code() == 0);
}
END_TEST

START_TEST(abort_rewinds_and_pause_does_not)
{
    prepare_broadcasts();
    assert_outputs(scan(EN | PAU), "");
    assert_outputs(scan(EN), "");
    (void)scan(0);
    assert_outputs(scan(EN), "A");
    assert_outputs(scan(PAU), "A");
    assert_outputs(scan(EN), "D"); /* this edge is lost */
    assert_outputs(scan(0), "D");
    assert_outputs(scan(EN), "A");
    assert_outputs(scan(ABT), "");
    ck_assert(plc.m[1960]);
    (void)scan(EN);
    (void)wait_for_end();
    assert_outputs(scan(EN | ABT), "D");
    (void)scan(0);
    (void)scan(EN);
    ck_assert_str_eq(packets_sent(), "0100");
}
END_TEST

START_TEST(a_second_master_waits_for_the_port)
{
    fbs_master_state second = {0};
    prepare_read();
    (void)scan(EN);
    plc.m[1960] = true; /* a program cannot free the port so */
    assert_outputs(execute(&second, EN, 20), "");
    ck_assert_int_eq(plc.r[24], 1);
    (void)wait_for_end();
    ck_assert(plc.m[1961]);
    assert_outputs(execute(&second, 0, 20), "A");
    ck_assert(!plc.m[1961] && plc.r[24] == 0x1010);
    assert_outputs(scan(EN), "ED");
    assert_outputs(scan(ABT), "ED");
    assert_outputs(execute(&second, ABT, 20), "");
    assert_outputs(scan(0), "ED");
    plc.m[1960] = false;
    assert_outputs(scan(EN), "ED");
    ck_assert_int_eq(plc.r[4], 0x6011);
}
END_TEST

START_TEST(continuous_mode_goes_round_until_it_is_stopped)
{
    prepare_broadcasts();
    port = 3;
    plc.d[4044] = 0x5608;
    for (int i = 0; i < 15; i++) {
        assert_outputs(scan(EN), i % 3 == 2 ? "AD" : "A");
        ck_assert(!plc.m[1936] && plc.m[1937] == (i == 8));
    }
    ck_assert(plc.d[4049] == 1 && plc.d[4050] == 0x45);
    assert_outputs(scan(PAU), "D");
    (void)scan(EN);
    (void)scan(PAU);
    assert_outputs(scan(PAU), "D");
    ck_assert(plc.m[1936]);
    (void)scan(EN);
    assert_outputs(scan(ABT), "");
    ck_assert_str_eq(packets_sent(), "0120120");
}
END_TEST

START_TEST(without_callbacks_the_line_is_silent)
{
    prepare_read();
    static const fbs_host no_ports = {0};
    const fbs_host *const hosts[] = {plc.host, &no_ports, NULL};
    line_ops = (fbs_serial_ops){0};
    plc.host = hosts[_i];
    (void)scan(EN);
    ck_assert(wait_for_end() == 500 && result_code() == 0x0A);
}
END_TEST

void add_tests(TCase *tests)
{
    enum {
        FATEK = FBS_PROTOCOL_FATEK,
        RTU = FBS_PROTOCOL_MODBUS_RTU,
        END = FBS_PROTOCOL_MODBUS_ASCII + 1
    };
    tcase_add_loop_test(tests, every_modbus_function_goes_out_and_comes_back, RTU, END);
    tcase_add_test(tests, every_fatek_command_goes_out_and_comes_back);
    tcase_add_loop_test(tests, the_longest_frames_fit, RTU, END);
    tcase_add_loop_test(tests, a_bad_packet_sends_nothing_and_ends_at_the_next_execution, FATEK,
                        END);
    tcase_add_test(tests, a_table_must_be_marked_and_lie_in_its_area);
    tcase_add_loop_test(tests, a_wrong_reply_stores_nothing, FATEK, END);
    tcase_add_loop_test(tests, a_write_must_be_echoed, RTU, END);
    tcase_add_test(tests, what_arrives_before_the_request_has_gone_is_no_reply);
    tcase_add_test(tests, the_reply_to_an_aborted_request_is_waited_out);
    tcase_add_loop_test(tests, the_time_out_runs_from_the_end_of_sending, 1, FBS_PORT_COUNT);
    tcase_add_test(tests, a_slow_reply_may_outlast_the_time_out);
    tcase_add_test(tests, no_line_holds_the_port_for_ever);
    tcase_add_loop_test(tests, a_failing_host_ends_the_transaction, CONFIGURE, RECEIVE + 1);
    tcase_add_loop_test(tests, the_ready_relay_steps_through_the_table, 0, 2);
    tcase_add_test(tests, the_delay_and_the_rtu_gap_part_two_requests);
    tcase_add_test(tests, abort_rewinds_and_pause_does_not);
    tcase_add_test(tests, a_second_master_waits_for_the_port);
    tcase_add_test(tests, continuous_mode_goes_round_until_it_is_stopped);
    tcase_add_loop_test(tests, without_callbacks_the_line_is_silent, 0, 3);
}
