/* The Modbus slave in its three framings, and the settings of the ports. */
#include "wire.h"

static const struct {
    fbs_protocol protocol;
    wire (*frame)(const char *digits);
} framings[] = {
    {FBS_PROTOCOL_MODBUS_RTU, rtu},
    {FBS_PROTOCOL_MODBUS_ASCII, ascii},
    {FBS_PROTOCOL_MODBUS_TCP, tcp},
};

static fbs_machine before;

static fbs_slave slave_of(fbs_protocol protocol)
{
    return slave_with((fbs_slave_config){.protocol = protocol});
}

/* In every framing. */
static void assert_answer(const char *request, const char *reply)
{
    for (size_t i = 0; i < COUNT_OF(framings); i++) {
        fbs_slave slave = slave_of(framings[i].protocol);
        wire early = feed(&slave, framings[i].frame(request));
        assert_wire(join(early, fall_silent(&slave)), framings[i].frame(reply));
    }
}

static void set_registers(int first, const int32_t *values, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        set_word(fbs_r(first + (int)i), values[i]);
    }
}

START_TEST(the_checksums_are_the_standards)
{
    assert_wire(rtu("01 03 0000 000A"), hex("01 03 0000 000A C5CD"));
    assert_wire(ascii("F7 03 1389 000A"), text(":F7031389000A60\r\n"));
}
END_TEST

START_TEST(bits_and_registers_are_packed_as_the_standard_shows)
{
    assert_answer("01 0F 0013 000A 02 CD01", "01 0F 0013 000A");
    ck_assert(plc.y[19] && !plc.y[20] && plc.y[21] && plc.y[27] && !plc.y[28]);
    plc.y[29] = true;
    assert_answer("01 01 0013 000A", "01 01 02 CD01");
    assert_answer("01 05 0013 0000", "01 05 0013 0000");
    ck_assert(!plc.y[19]);
    assert_answer("01 10 0001 0002 04 000A 8102", "01 10 0001 0002");
    ck_assert(plc.r[1] == 10 && (uint16_t)plc.r[2] == 0x8102);
    assert_answer("01 03 0000 0003", "01 03 06 0000 000A 8102");
}
END_TEST

START_TEST(the_fixed_map_has_these_ends)
{
    static const struct {
        unsigned address;
        fbs_area area;
        int first;
        int last;
    } rows[] = {
        {0, FBS_AREA_Y, 0, 255},     {1000, FBS_AREA_X, 0, 255},     {2000, FBS_AREA_M, 0, 2001},
        {6000, FBS_AREA_S, 0, 999},  {9000, FBS_AREA_T, 0, 255},     {9500, FBS_AREA_C, 0, 255},
        {0, FBS_AREA_R, 0, 4167},    {5000, FBS_AREA_R, 5000, 5998}, {6000, FBS_AREA_D, 0, 2998},
        {9000, FBS_AREA_RT, 0, 255}, {9500, FBS_AREA_RC, 0, 199},
    };
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        bool bits = rows[i].area <= FBS_AREA_C;
        unsigned count = (unsigned)(rows[i].last - rows[i].first + 1);
        const unsigned offsets[] = {0, count - 1, count, 0xFFFF};
        for (size_t n = 0; n < (rows[i].area == FBS_AREA_RC ? 2 : 4); n++) {
            char request[32];
            (void)snprintf(request, sizeof request, "01 %s %04X FF00", bits ? "05" : "06",
                           (rows[i].address + offsets[n]) & 0xFFFFU);
            if (n >= 2) {
                assert_answer(request, bits ? "01 85 02" : "01 86 02");
                continue;
            }
            assert_answer(request, request);
            ck_assert_int_eq(get_word(fbs_element(rows[i].area, rows[i].first + (int)offsets[n])),
                             bits ? 1 : -256);
        }
    }
}
END_TEST

START_TEST(a_wide_counter_is_two_registers_low_word_first)
{
    plc.c32_value[1] = 0x7777AAAA;
    assert_answer("01 10 25E3 0004 08 0001 2222 1111 4444", "01 10 25E3 0004");
    ck_assert(plc.c_value[199] == 1 && plc.c32_value[0] == 0x11112222 &&
              plc.c32_value[1] == 0x77774444);
    assert_answer("01 03 25E5 0003", "01 03 06 1111 4444 7777");
    assert_answer("01 06 2653 8000", "01 06 2653 8000");
    ck_assert_int_eq(plc.c32_value[55], INT32_MIN);
    assert_answer("01 03 2653 0002", "01 83 02");
}
END_TEST

START_TEST(windows_map_onto_relays_and_registers)
{
    assert_answer("01 02 0000 0001", "01 82 02");
    set_registers(3969, (const int32_t[]){100, 10, 2, 200, 20, 3, 65534, 30, 5, 400, 40, 2}, 12);
    plc.m[21] = true;
    plc.r[31] = 7;
    assert_answer("01 02 00C8 0003", "01 02 01 02");
    assert_answer("01 02 00C8 0004", "01 82 02");
    assert_answer("01 02 00C7 0001", "01 82 02");
    assert_answer("01 04 FFFE 0002", "01 04 04 0000 0007");
    assert_answer("01 04 FFFE 0003", "01 84 02");
    assert_answer("01 04 0000 0001", "01 84 02");
    assert_answer("01 03 001F 0001", "01 03 02 0007");
    set_word(fbs_r(3968), 0xA55A);
    assert_answer("01 03 001F 0001", "01 83 02");
    assert_answer("01 06 0191 0009", "01 06 0191 0009");
    assert_answer("01 05 0065 FF00", "01 05 0065 FF00");
    ck_assert(plc.r[41] == 9 && plc.m[11] && !plc.y[101]);
    set_registers(3979, (const int32_t[]){3838, 2}, 2);
    assert_answer("01 03 0190 0001", "01 03 02 0000");
    plc.r[3980] = 3;
    plc.r[3970] = 2001;
    assert_answer("01 03 0190 0001", "01 83 02");
    assert_answer("01 01 0064 0001", "01 81 02");
}
END_TEST

START_TEST(the_standards_limits_are_reached)
{
    assert_answer(repeated("01 0F 07D0 07B0 F6", "00", 246), "01 0F 07D0 07B0");
    plc.m[1970] = false;
    fbs_slave slave = slave_of(FBS_PROTOCOL_MODBUS_RTU);
    ck_assert_uint_eq(feed(&slave, rtu("01 01 07D0 07D0")).size, 255);
    assert_answer(repeated("01 10 0000 007B F6", "0102", 123), "01 10 0000 007B");
    assert_answer("01 03 0000 007D", repeated(repeated("01 03 FA", "0102", 123), "0000", 2));
    assert_answer(repeated("01 0F 07D0 07B1 F7", "00", 247), "01 8F 03");
    assert_answer(repeated("01 10 0000 007C F8", "0000", 124), "01 90 03");
}
END_TEST

START_TEST(exceptions_come_in_the_standards_order_and_change_nothing)
{
    static const char *const rows[][2] = {
        {"01 07", "01 87 01"},
        {"01 00", "01 80 01"},
        {"01 41 0102", "01 C1 01"},
        {"01 17 0000 0001 0000 0001 02 0001", "01 97 01"},
        {"01 01 FFFF 0000", "01 81 03"},
        {"01 01 FFFF 07D1", "01 81 03"},
        {"01 02 FFFF 07D1", "01 82 03"},
        {"01 03 FFFF 007E", "01 83 03"},
        {"01 04 FFFF 007E", "01 84 03"},
        {"01 03 0000", "01 83 03"},
        {"01 03 0000 0001 55", "01 83 03"},
        {"01 05 FFFF 00FF", "01 85 03"},
        {"01 0F 0000 0009 01 FF", "01 8F 03"},
        {"01 10 0000 0001 03 1111", "01 90 03"},
        {"01 10 0000 0002 04 1111", "01 90 03"},
        {"01 10 0000 0000 00", "01 90 03"},
        {"01 10 176E 0003 06 1111 2222 3333", "01 90 02"},
        {"01 0F 00FF 0002 01 03", "01 8F 02"},
        {"01 03 FFFF 0002", "01 83 02"},
    };
    before = plc;
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        assert_answer(rows[i][0], rows[i][1]);
    }
    ck_assert(is_unchanged(&before));
}
END_TEST

START_TEST(a_veto_is_exception_4)
{
    gate guard = {.area = FBS_AREA_RC, .number = 200};
    fbs_slave slave = slave_with((fbs_slave_config){
        .protocol = FBS_PROTOCOL_MODBUS_TCP, .permit = pass_gate, .context = &guard});
    assert_wire(feed(&slave, tcp("01 10 25E3 0002 04 0001 0002")), tcp("01 90 04"));
    assert_wire(feed(&slave, tcp("01 03 25E3 0002")), tcp("01 03 04 0000 0000"));
    assert_wire(feed(&slave, tcp("01 05 07D5 FF00")), tcp("01 05 07D5 FF00"));
    ck_assert_uint_eq(guard.count, 3);
    assert_change(guard.asked[0], FBS_ACTION_WRITE, FBS_AREA_RC, 199, 1);
    assert_change(guard.asked[2], FBS_ACTION_WRITE, FBS_AREA_M, 5, 1);
}
END_TEST

START_TEST(serial_stations_and_broadcast)
{
    fbs_slave slave = slave_of(framings[_i].protocol);
    set_word(fbs_r(4055), 0x5511);
    plc.r[4149] = 1; /* skips the check in the FATEK protocol alone */
    assert_silent(feed(&slave, framings[_i].frame("01 06 0000 0001")));
    assert_silent(feed(&slave, framings[_i].frame("00 06 0001 0002")));
    assert_silent(feed(&slave, framings[_i].frame("00 03 0000 0001")));
    assert_wire(feed(&slave, framings[_i].frame("11 03 0000 0002")),
                framings[_i].frame("11 03 04 0000 0002"));
}
END_TEST

START_TEST(tcp_answers_its_station_and_the_units_for_any)
{
    fbs_slave slave = slave_of(FBS_PROTOCOL_MODBUS_TCP);
    wire stream = join(join(tcp("FF 07"), tcp("02 07")), tcp("00 07"));
    assert_wire(feed(&slave, stream), join(tcp("FF 87 01"), tcp("00 87 01")));
    assert_wire(feed_bytewise(&slave, stream), join(tcp("FF 87 01"), tcp("00 87 01")));
}
END_TEST

START_TEST(a_stream_that_is_not_modbus_is_reported)
{
    const wire streams[] = {text("GET / HTTP/1.1"), hex("0001 0000 0001 01"),
                            hex("0001 0000 0107 01"), hex("0001 0001")};
    fbs_slave slave = slave_of(FBS_PROTOCOL_MODBUS_TCP);
    fbs_bytes input = {streams[_i].bytes, streams[_i].size};
    fbs_bytes reply;
    assert_status(fbs_slave_feed(&plc, &slave, &input, &reply), FBS_ERR_SYNTAX);
    ck_assert_uint_eq(reply.size, 0);
    assert_silent(feed(&slave, tcp("01 07")));
    assert_ok(fbs_slave_feed(&plc, &slave, NULL, &reply));
    assert_wire(feed(&slave, tcp("01 07")), tcp("01 87 01"));
}
END_TEST

START_TEST(ascii_drops_all_but_whole_lines)
{
    fbs_slave slave = slave_of(FBS_PROTOCOL_MODBUS_ASCII);
    wire stream =
        text("noise\n:01FF\r\n:0107F9\r\n:0107F80\r\n:0107F8 \n:01G7F8\r\n:01:0107f8\r\n");
    stream = join(join(stream, ascii(repeated("01 07", "00", 300))), ascii("01 08"));
    assert_wire(feed_bytewise(&slave, stream), join(ascii("01 87 01"), ascii("01 88 01")));
}
END_TEST

START_TEST(rtu_frames_need_no_silence_between_them)
{
    fbs_slave slave = slave_of(FBS_PROTOCOL_MODBUS_RTU);
    wire damaged = rtu("01 06 0000 0009");
    damaged.bytes[5] ^= 0x40;
    wire stream = join(join(hex("FF 00 55 00"), rtu("01 10 0000 0001 02 0005")), damaged);
    stream = join(join(stream, hex("01 03 00")), rtu("01 03 0000 0001"));
    wire expected = join(rtu("01 10 0000 0001"), rtu("01 03 02 0005"));
    assert_wire(feed(&slave, stream), expected);
    assert_wire(feed_bytewise(&slave, stream), expected);
    assert_wire(feed(&slave, join(hex(repeated("", "00", 1500)), stream)), expected);
}
END_TEST

START_TEST(silence_frees_requests_behind_a_cut_frame)
{
    fbs_slave slave = slave_of(FBS_PROTOCOL_MODBUS_RTU);
    wire stream = join(hex("01 10 0000 0040 80"), join(rtu("01 07"), rtu("01 03 0000 0001")));
    assert_silent(feed(&slave, join(stream, hex("01 03"))));
    assert_wire(fall_silent(&slave), join(rtu("01 87 01"), rtu("01 03 02 0000")));
    assert_silent(feed(&slave, hex("0000 0001 840A")));
    assert_silent(fall_silent(&slave));
}
END_TEST

START_TEST(the_data_of_other_stations_is_not_a_request)
{
    fbs_slave slave = slave_of(FBS_PROTOCOL_MODBUS_RTU);
    wire inner = rtu("00 06 0000 0001");
    static const char *const carriers[] = {"02 03 08", "02 10 0000 0004 08",
                                           "02 17 0000 0001 0000 0004 08"};
    for (size_t i = 0; i < COUNT_OF(carriers); i++) {
        assert_silent(feed(&slave, rtu(repeated(carriers[i], shown(inner), 1))));
        assert_silent(feed(&slave, rtu("02 83 02")));
    }
    assert_wire(feed(&slave, rtu("01 03 0000 0001")), rtu("01 03 02 0000"));
}
END_TEST

START_TEST(every_framing_recovers_from_random_noise)
{
    fbs_slave slave =
        slave_with((fbs_slave_config){.protocol = framings[_i].protocol, .read_only = true});
    for (int round = 0; round < 300; round++) {
        wire noise = {.size = random_below(700)};
        for (size_t i = 0; i < noise.size; i++) {
            noise.bytes[i] = (uint8_t)random_below(round % 2 == 0 ? 256 : 24);
        }
        (void)feed(&slave, noise);
        (void)fall_silent(&slave);
        assert_wire(feed(&slave, framings[_i].frame("01 03 0000 0001")),
                    framings[_i].frame("01 03 02 0000"));
    }
}
END_TEST

static fbs_port_info port_info(unsigned port)
{
    fbs_port_info info;
    assert_ok(fbs_describe_port(&plc, port, &info));
    return info;
}

START_TEST(r4047_selects_each_ports_protocol)
{
    static const struct {
        int32_t value;
        const char *protocols;
    } rows[] = {{0, "FFFFF"},      {0x5506, "FRRFF"}, {0x55F9, "FFFRR"},
                {0x56E4, "FFFRA"}, {0x561B, "FARFF"}, {0x57FF, "FFFFF"}};
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        set_word(fbs_r(4047), rows[i].value);
        for (unsigned port = 0; port < FBS_PORT_COUNT; port++) {
            ck_assert_int_eq("FRA"[port_info(port).protocol], rows[i].protocols[port]);
        }
    }
    fbs_slave slave = slave_with((fbs_slave_config){.protocol = FBS_PROTOCOL_OF_PORT, .port = 1});
    assert_wire(feed(&slave, fatek("01 47 01 R04047 5502")), fatek("01 47 0"));
    assert_wire(feed(&slave, rtu("01 06 0FCF 5603")), rtu("01 06 0FCF 5603"));
    assert_wire(feed(&slave, ascii("01 07")), ascii("01 87 01"));
}
END_TEST

static void assert_line(unsigned port, uint32_t baud, const char *format)
{
    fbs_line line = port_info(port).line;
    char actual[] = {(char)('0' + line.data_bits), "NEO"[line.parity], (char)('0' + line.stop_bits),
                     '\0'};
    ck_assert_uint_eq(line.baud, baud);
    ck_assert_str_eq(actual, format);
}

START_TEST(line_settings_follow_their_registers)
{
    static const int registers[] = {4050, 4146, 4158, 4043, 4044};
    static const uint32_t rates[] = {4800, 9600,  19200, 38400, 76800,  153600, 307200, 614400,
                                     7200, 14400, 28800, 57600, 115200, 230400, 921600, 1152000};
    unsigned port = (unsigned)_i;
    assert_line(port, 9600, "7E1");
    for (unsigned code = 0; code < COUNT_OF(rates); code++) {
        set_word(fbs_r(registers[port]), (int32_t)(0x56F0 + code));
        bool fixed = port == 0 && (rates[code] < 9600 || rates[code] > 115200);
        assert_line(port, fixed ? 9600 : rates[code], port == 0 ? "7E1" : "8O2");
    }
    if (port > 0) {
        set_word(fbs_r(registers[port]), 0x568F);
        plc.d[3999 + port] = 7679;
        assert_line(port, 2400, "7N1");
        plc.d[3999 + port] = -1;
        assert_line(port, 1125, "7N1");
    }
    set_word(fbs_r(registers[port]), 0x00F3);
    assert_line(port, 9600, "7E1");
    set_registers(4040, (const int32_t[]){0x0201, 0x0403, 0x0605}, 3);
    ck_assert_uint_eq(port_info(port).reply_delay_ms, port + 1);
}
END_TEST

START_TEST(only_rtu_has_a_gap)
{
    ck_assert_uint_eq(port_info(1).gap_ms, 0);
    plc.r[4047] = 0x5502;
    assert_line(1, 9600, "8E1");
    ck_assert_uint_eq(port_info(1).gap_ms, 5);
    plc.r[4146] = 0x562C;
    ck_assert_uint_eq(port_info(1).gap_ms, 2);
    plc.m[1956] = true;
    ck_assert_uint_eq(port_info(1).gap_ms, 12);
    plc.r[4148] = 0;
    ck_assert_uint_eq(port_info(1).gap_ms, 2);
}
END_TEST

START_TEST(unknown_ports_and_protocols_are_refused)
{
    fbs_slave slave;
    fbs_port_info info;
    assert_status(fbs_describe_port(&plc, 5, &info), FBS_ERR_ARGUMENT);
    assert_status(fbs_slave_init(&slave, &(fbs_slave_config){.port = 5}), FBS_ERR_ARGUMENT);
    assert_status(fbs_slave_init(&slave, &(fbs_slave_config){.protocol = (fbs_protocol)5}),
                  FBS_ERR_ARGUMENT);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, the_checksums_are_the_standards);
    tcase_add_test(tests, bits_and_registers_are_packed_as_the_standard_shows);
    tcase_add_test(tests, the_fixed_map_has_these_ends);
    tcase_add_test(tests, a_wide_counter_is_two_registers_low_word_first);
    tcase_add_test(tests, windows_map_onto_relays_and_registers);
    tcase_add_test(tests, the_standards_limits_are_reached);
    tcase_add_test(tests, exceptions_come_in_the_standards_order_and_change_nothing);
    tcase_add_test(tests, a_veto_is_exception_4);
    tcase_add_loop_test(tests, serial_stations_and_broadcast, 0, 2);
    tcase_add_test(tests, tcp_answers_its_station_and_the_units_for_any);
    tcase_add_loop_test(tests, a_stream_that_is_not_modbus_is_reported, 0, 4);
    tcase_add_test(tests, ascii_drops_all_but_whole_lines);
    tcase_add_test(tests, rtu_frames_need_no_silence_between_them);
    tcase_add_test(tests, silence_frees_requests_behind_a_cut_frame);
    tcase_add_test(tests, the_data_of_other_stations_is_not_a_request);
    tcase_add_loop_test(tests, every_framing_recovers_from_random_noise, 0, 3);
    tcase_add_test(tests, r4047_selects_each_ports_protocol);
    tcase_add_loop_test(tests, line_settings_follow_their_registers, 0, FBS_PORT_COUNT);
    tcase_add_test(tests, only_rtu_has_a_gap);
    tcase_add_test(tests, unknown_ports_and_protocols_are_refused);
}
