/* The slave of the FATEK protocol. */
#include "wire.h"

static fbs_machine before;

static wire ask(const char *request)
{
    fbs_slave slave;
    assert_ok(fbs_slave_init(&slave, NULL));
    return feed(&slave, fatek(request));
}

#define assert_answer(request, reply) assert_wire(ask(request), fatek(reply))

/* Both frames with the checksums that the manual prints. */
static void assert_printed(const char *request, const char *reply)
{
    fbs_slave slave = slave_with((fbs_slave_config){0});
    assert_wire(feed(&slave, join(after_stx(request), text("\x03"))),
                join(after_stx(reply), text("\x03")));
}

START_TEST(the_printed_exchanges)
{
    fbs_stop(&plc);
    assert_printed("01 41 1 F9", "01 41 0 F8");
    assert_ok(fbs_run_status(&plc));
    plc.r[4139] |= 0x48; /* a memory pack and an ID */
    assert_printed("01 40 C7", "01 40 0 29 00 00 22");
    assert_printed("01 42 1 X0016 19", "01 42 0 F9");
    ck_assert(fbs_is_disabled(&plc, fbs_x(16)));
    plc.y[1] = true;
    assert_printed("01 45 04 Y0000 1001 0B", "01 45 0 FC");
    ck_assert_int_eq(get_word(fbs_wy(0)), 9);
    set_dword(fbs_r(12), 0x7FC410A5);
    plc.r[14] = 1;
    assert_printed("01 46 03 R00012 75", "01 46 0 10A5 7FC4 0001 89");
    plc.r[1] = 0x5C34;
    plc.y[9] = true;
    set_dword(fbs_wm(0), 0x003547BA);
    assert_printed("01 48 03 R00001 Y0009 DWM0000 3F", "01 48 0 5C34 1 003547BA C5");
    assert_printed("01 4E ABCDEFG B8", "01 4E ABCDEFG B8");
}
END_TEST

START_TEST(the_full_status_describes_the_plc)
{
    assert_ok(fbs_init(&plc, &(fbs_config){.main_unit_points = 20}));
    plc.r[4139] |= 0x40;
    assert_wire(fatek("01 53"), join(after_stx("01 53 CB"), text("\x03")));
    assert_answer("01 53", repeated("01 53 0 21 01 02 40 8000 0100 0100 0040 0040 07D2 03E8 0000"
                                    "1F88 1000 0100 0100",
                                    "00", 36));
    assert_ok(fbs_init(&plc, &(fbs_config){.model = FBS_MODEL_FB}));
    ck_assert_mem_eq(ask("01 53").bytes + 50, "0C00", 4);
    assert_answer("01 46 01 D03072", "01 46 A");
}
END_TEST

START_TEST(run_and_stop_change_only_another_state)
{
    plc.m[0] = true;
    assert_answer("01 41 1", "01 41 0");
    ck_assert(plc.m[0]);
    assert_answer("01 41 0", "01 41 0");
    assert_status(fbs_run_status(&plc), FBS_ERR_STOPPED);
    assert_answer("01 41 0", "01 41 0");
    assert_answer("01 40", "01 40 0 00 00 00");
    assert_answer("01 44 01 M0000", "01 44 0 1");
    assert_answer("01 41 1", "01 41 0");
    ck_assert(!plc.m[0]);
}
END_TEST

static uint32_t read_clock(void *context)
{
    return *(uint32_t *)context;
}

START_TEST(a_fault_shows_in_the_status)
{
    uint32_t now = 0;
    const fbs_clock_ops clock = {.now_ms = read_clock};
    const fbs_host host = {.context = &now, .clock = &clock};
    plc.host = &host;
    assert_ok(fbs_begin_scan(&plc, now));
    now = 10000;
    assert_status(fbs_end_scan(&plc), FBS_ERR_WATCHDOG);
    assert_answer("01 40", "01 40 0 10 00 00");
    assert_answer("01 41 1", "01 41 0");
    assert_answer("01 40", "01 40 0 01 00 00");
    plc.host = NULL;
}
END_TEST

START_TEST(only_stop_and_run_lift_an_emergency_stop)
{
    assert_answer("01 42 3 M1912", "01 42 0");
    assert_answer("01 40", "01 40 0 41 00 00");
    next_scan(1);
    assert_answer("01 42 4 M1912", "01 42 0");
    assert_answer("01 41 1", "01 41 0");
    assert_answer("01 40", "01 40 0 41 00 00");
    assert_answer("01 41 0", "01 41 0");
    assert_answer("01 41 1", "01 41 0");
    assert_answer("01 40", "01 40 0 01 00 00");
}
END_TEST

START_TEST(a_disabled_bit_obeys_only_the_protocol)
{
    assert_answer("01 42 1 Y0001", "01 42 0");
    assert_answer("01 43 03 Y0000", "01 43 0 010");
    assert_answer("01 42 3 Y0001", "01 42 0");
    assert_ok(fbs_fun8_mov(&plc, FBS_WORD, fbs_k(1), fbs_wy(0)).status);
    assert_answer("01 44 03 Y0000", "01 44 0 110");
    assert_answer("01 42 4 Y0001", "01 42 0");
    ck_assert(!plc.y[1]);
    assert_answer("01 42 2 Y0001", "01 42 0");
    assert_answer("01 43 03 Y0000", "01 43 0 000");
}
END_TEST

START_TEST(every_name_reaches_its_element)
{
    static int16_t files[FBS_F_COUNT];
    static const char *const rows[][3] = {
        {"X0255", "X255", "1"},       {"Y0255", "Y255", "1"},
        {"M2001", "M2001", "1"},      {"S0999", "S999", "1"},
        {"T0255", "T255", "1"},       {"C0255", "C255", "1"},
        {"WX0240", "WX240", "8001"},  {"DWY0224", "DWY224", "80000001"},
        {"WM1984", "WM1984", "1234"}, {"WS0984", "WS984", "4321"},
        {"WT0008", "WT8", "00FF"},    {"DWC0008", "DWC8", "12345678"},
        {"RT0255", "RT255", "7FFF"},  {"DRT0254", "DRT254", "00010002"},
        {"RC0199", "RC199", "FFFF"},  {"DRC0255", "DRC255", "FEDCBA98"},
        {"R04167", "R4167", "0102"},  {"DR03839", "DR3839", "AAAA5555"},
        {"R04136", "R4136", "0007"},  {"R08071", "R8071", "0001"},
        {"D04095", "D4095", "0BAD"},  {"DD00000", "DD0", "00C0FFEE"},
        {"F08191", "F8191", "F11E"},  {"DF00000", "DF0", "01020304"},
    };
    plc.f = files;
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        fbs_operand operand;
        fbs_width width;
        int32_t value;
        assert_answer(repeated(repeated("01 49 01", rows[i][0], 1), rows[i][2], 1), "01 49 0");
        assert_ok(fbs_parse_operand(rows[i][1], &operand, &width));
        assert_ok(fbs_get(&plc, operand, width == FBS_WORD ? FBS_UWORD : width, &value));
        ck_assert_uint_eq((uint32_t)value, strtoul(rows[i][2], NULL, 16));
        assert_answer(repeated("01 48 01", rows[i][0], 1), repeated("01 48 0", rows[i][2], 1));
    }
}
END_TEST

START_TEST(elements_of_a_run_do_not_overlap)
{
    assert_answer("01 47 02 DR00002 11112222 33334444", "01 47 0");
    assert_answer("01 46 04 R00002", "01 46 0 2222 1111 4444 3333");
    assert_answer("01 47 02 WM0008 0001 0002", "01 47 0");
    ck_assert(plc.m[8] && plc.m[25]);
    assert_answer("01 47 02 DRC0200 00000005 ffffffff", "01 47 0");
    ck_assert(plc.c32_value[0] == 5 && plc.c32_value[1] == -1);
}
END_TEST

START_TEST(each_command_has_its_limit)
{
    assert_answer(repeated("01 45 00 M0000", "1", 256), "01 45 0");
    assert_answer("01 44 00 M0000", repeated("01 44 0", "1", 256));
    assert_answer("01 43 00 X0000", repeated("01 43 0", "0", 256));
    assert_answer(repeated("01 47 40 R00000", "ABCD", 64), "01 47 0");
    assert_answer("01 46 20 DR00000", repeated("01 46 0", "ABCD", 64));
    assert_answer(repeated("01 48 40", "R00001", 64), repeated("01 48 0", "ABCD", 64));
    assert_answer(repeated(repeated("01 48 2C", "DR00000", 20), "R00000", 24),
                  repeated("01 48 0", "ABCD", 64));
    assert_answer(repeated(repeated("01 48 2D", "DR00000", 20), "M0000", 25), "01 48 2");
    assert_answer(repeated("01 49 20", "R000001234", 32), "01 49 0");
    assert_answer(repeated("01 49 11", "DR0000012345678", 17), "01 49 2");
    assert_answer(repeated("01 4E", "0", 256), repeated("01 4E", "0", 256));
    assert_answer(repeated("01 4E", "0", 257), "01 4E 4");
    assert_answer("01 4E", "01 4E");
}
END_TEST

START_TEST(a_faulty_request_gets_its_code_and_changes_nothing)
{
    static const char *const rows[][2] = {
        {"4F", "4"},
        {"4G", "4"},
        {"40 0", "4"},
        {"41", "4"},
        {"41 2", "2"},
        {"41 00", "4"},
        {"42 0 X0000", "2"},
        {"42 5 X0000", "2"},
        {"42 3 R00000", "4"},
        {"42 3 X0256", "A"},
        {"42 1 X00000", "4"},
        {"42 3 DX0000", "4"},
        {"43 02 S0999", "A"},
        {"44 0G X0000", "2"},
        {"44 01 x0000", "4"},
        {"44 01 X00A0", "4"},
        {"44 01 X000", "4"},
        {"44 01", "4"},
        {"44 01 WX0000", "4"},
        {"45 03 Y0000 112", "2"},
        {"45 03 Y0000 11", "4"},
        {"45 03 Y0000 1111", "4"},
        {"45 02 M2001 11", "A"},
        {"46 00 R00000", "2"},
        {"46 41 R00000", "2"},
        {"46 21 DR00000", "2"},
        {"46 41 Q00000", "2"},
        {"46 01 Q00000", "4"},
        {"46 01 DWXY0000", "4"},
        {"46 01 WXY0000", "4"},
        {"46 01 M0000", "4"},
        {"46 01 R04168", "A"},
        {"46 02 R04167", "A"},
        {"46 01 R99999", "A"},
        {"46 01 WM0004", "A"},
        {"46 01 WM1992", "A"},
        {"46 01 WT0001", "A"},
        {"46 01 RC0200", "A"},
        {"46 01 DRC0199", "A"},
        {"46 01 F00000", "A"},
        {"46 01 R04168 0", "A"},
        {"47 02 R00000 1111 222G", "2"},
        {"47 02 D04095 1111 222G", "A"},
        {"48 41", "2"},
        {"48 02 R00000", "4"},
        {"49 21", "2"},
        {"49 02 R00000 1111 R04168 2222", "A"},
        {"49 02 Y0000 1 Y0001 2", "2"},
    };
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        char reply[] = {'0', '1', rows[i][0][0], rows[i][0][1], rows[i][1][0], '\0'};
        before = plc;
        assert_answer(repeated("01", rows[i][0], 1), reply);
        ck_assert_msg(is_unchanged(&before), "%s", rows[i][0]);
    }
}
END_TEST

START_TEST(stations_and_broadcast)
{
    assert_silent(ask("02 42 3 M0000"));
    assert_silent(ask("FF 42 3 M0000"));
    assert_silent(ask("0G 42 3 M0000"));
    ck_assert(!plc.m[0]);
    assert_silent(ask("00 42 3 M0000"));
    ck_assert(plc.m[0] && !plc.m[1970]);
    assert_answer("01 47 01 R04055 55FE", "01 47 0");
    ck_assert(plc.m[1970] && fbs_station(&plc) == 254);
    assert_silent(ask("01 40"));
    assert_answer("fe 4e", "fe 4e");
    assert_answer("fe 41 1", "FE 41 0");
    const int32_t no_station[] = {0x0007, 0x5500, 0x55FF};
    for (size_t i = 0; i < COUNT_OF(no_station); i++) {
        set_word(fbs_r(4055), no_station[i]);
        ck_assert_uint_eq(fbs_station(&plc), 1);
    }
}
END_TEST

START_TEST(a_port_can_skip_the_station_check)
{
    static const int rows[FBS_PORT_COUNT][3] = {
        {4149, 1, 1970}, {4155, 1, 1971}, {4155, 256, 1972}, {4156, 1, 1950}, {4156, 256, 1951}};
    plc.r[rows[_i][0]] = (int16_t)rows[_i][1];
    for (int port = 0; port < FBS_PORT_COUNT; port++) {
        fbs_slave slave = slave_with((fbs_slave_config){.port = (uint8_t)port});
        assert_wire(feed(&slave, join(fatek("00 41 1"), fatek("FF 41 1"))),
                    port == _i ? join(fatek("00 41 0"), fatek("FF 41 0")) : text(""));
        ck_assert(plc.m[rows[port][2]] == (port == _i));
    }
}
END_TEST

START_TEST(frames_come_split_joined_and_among_noise)
{
    fbs_slave slave = slave_with((fbs_slave_config){0});
    wire bad_sum = fatek("01 40");
    bad_sum.bytes[6]++;
    wire stream = join(text("noise\x03\x02"
                            "01\x03\x02"
                            "0140ZZ\x03\x02"
                            "0146"),
                       fatek("01 4E A"));
    stream = join(join(stream, bad_sum), fatek(repeated("01 4E", "0", 501)));
    stream = join(join(stream, fatek(repeated("01 4E", "0", 500))), fatek("01 4E B"));
    wire expected = join(join(fatek("01 4E A"), fatek("01 4E 4")), fatek("01 4E B"));
    assert_wire(feed(&slave, stream), expected);
    assert_wire(feed_bytewise(&slave, stream), expected);
    assert_silent(feed(&slave, after_stx("01 40")));
    assert_silent(fall_silent(&slave));
    assert_silent(feed(&slave, text("C7\x03")));
}
END_TEST

START_TEST(feeding_pauses_at_each_reply)
{
    fbs_slave slave = slave_with((fbs_slave_config){0});
    wire second = fatek("01 42 3 M0001");
    wire both = join(fatek("01 42 3 M0000"), second);
    fbs_bytes input = {both.bytes, both.size};
    fbs_bytes reply;
    assert_ok(fbs_slave_feed(&plc, &slave, &input, &reply));
    ck_assert(reply.size == 9 && input.size == second.size && plc.m[0] && !plc.m[1]);
}
END_TEST

START_TEST(the_host_hears_of_changes_under_one_name)
{
    gate guard = {.area = FBS_AREA_M, .number = 47};
    fbs_slave slave = slave_with((fbs_slave_config){.permit = pass_gate, .context = &guard});
    before = plc;
    assert_wire(feed(&slave, fatek("01 49 03 DR00004 11111111 DRC0200 22222222 DWM0016 33333333")),
                fatek("01 49 4"));
    ck_assert(is_unchanged(&before) && guard.count == 3);
    assert_change(guard.asked[0], FBS_ACTION_WRITE, FBS_AREA_R, 4, 2);
    assert_change(guard.asked[1], FBS_ACTION_WRITE, FBS_AREA_RC, 200, 1);
    assert_change(guard.asked[2], FBS_ACTION_WRITE, FBS_AREA_M, 16, 32);
    assert_wire(feed(&slave, fatek("01 49 02 Y0000 1 Y0256 1")), fatek("01 49 A"));
    assert_wire(feed(&slave, fatek("01 44 01 M0047")), fatek("01 44 0 0"));
    ck_assert_uint_eq(guard.count, 3);
    assert_wire(feed(&slave, fatek("01 42 1 M0047")), fatek("01 42 4"));
    assert_wire(feed(&slave, fatek("01 42 2 M0048")), fatek("01 42 0"));
    assert_wire(feed(&slave, join(fatek("01 41 0"), fatek("01 41 1"))),
                join(fatek("01 41 0"), fatek("01 41 0")));
    assert_change(guard.asked[3], FBS_ACTION_DISABLE, FBS_AREA_M, 47, 1);
    assert_change(guard.asked[4], FBS_ACTION_ENABLE, FBS_AREA_M, 48, 1);
    assert_change(guard.asked[5], FBS_ACTION_STOP, FBS_AREA_NONE, 0, 0);
    assert_change(guard.asked[6], FBS_ACTION_RUN, FBS_AREA_NONE, 0, 0);
}
END_TEST

START_TEST(a_read_only_slave_refuses_every_change)
{
    static const char *const requests[] = {"41 0",          "42 1 X0000",        "42 3 Y0000",
                                           "45 01 Y0000 1", "47 01 R00000 0001", "49 01 Y0000 1"};
    fbs_slave slave = slave_with((fbs_slave_config){.read_only = true});
    before = plc;
    for (size_t i = 0; i < COUNT_OF(requests); i++) {
        ck_assert_int_eq(feed(&slave, fatek(repeated("01", requests[i], 1))).bytes[5], '4');
        assert_silent(feed(&slave, fatek(repeated("00", requests[i], 1))));
    }
    assert_wire(feed(&slave, fatek("01 46 01 R00000")), fatek("01 46 0 0000"));
    ck_assert(is_unchanged(&before));
}
END_TEST

START_TEST(mutated_requests_change_memory_only_when_they_succeed)
{
    static const char *const seeds[] = {
        "01421X0016", "014504Y00001001", "014702DR000021111222233334444",
        "014903R000011234Y00091DWM000812345678", "014802RT0001S0001"};
    static const char alphabet[] = "0123456789ACDFMRSTWXY";
    for (int round = 0; round < 3000; round++) {
        wire request = text(seeds[random_below(COUNT_OF(seeds))]);
        for (int change = 0; change < 2; change++) {
            request.bytes[4 + random_below((uint32_t)request.size - 3)] =
                (uint8_t)alphabet[random_below(sizeof alphabet)];
        }
        plc.r[4055] = 1;
        before = plc;
        wire reply = ask((const char *)request.bytes);
        ck_assert(reply.size >= 9 && (reply.bytes[5] == '0' || is_unchanged(&before)));
    }
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, the_printed_exchanges);
    tcase_add_test(tests, the_full_status_describes_the_plc);
    tcase_add_test(tests, run_and_stop_change_only_another_state);
    tcase_add_test(tests, a_fault_shows_in_the_status);
    tcase_add_test(tests, only_stop_and_run_lift_an_emergency_stop);
    tcase_add_test(tests, a_disabled_bit_obeys_only_the_protocol);
    tcase_add_test(tests, every_name_reaches_its_element);
    tcase_add_test(tests, elements_of_a_run_do_not_overlap);
    tcase_add_test(tests, each_command_has_its_limit);
    tcase_add_test(tests, a_faulty_request_gets_its_code_and_changes_nothing);
    tcase_add_test(tests, stations_and_broadcast);
    tcase_add_loop_test(tests, a_port_can_skip_the_station_check, 0, FBS_PORT_COUNT);
    tcase_add_test(tests, frames_come_split_joined_and_among_noise);
    tcase_add_test(tests, feeding_pauses_at_each_reply);
    tcase_add_test(tests, the_host_hears_of_changes_under_one_name);
    tcase_add_test(tests, a_read_only_slave_refuses_every_change);
    tcase_add_test(tests, mutated_requests_change_memory_only_when_they_succeed);
}
