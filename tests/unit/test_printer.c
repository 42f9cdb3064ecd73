/* FUN 94. The file is at R5000. */
#include "line.h"

static fbs_printer_state printer;

static void store(const char *file)
{
    size_t size = strlen(file);
    memset(&plc.r[5000], 0, 3072 * sizeof plc.r[0]);
    for (size_t i = 0; i < size; i += 2) {
        set_word(fbs_r(5000 + (int)i / 2), (uint8_t)file[i] | (uint8_t)file[i + 1] << 8);
    }
}

static void prepare(const char *file)
{
    attach_line();
    printer = (fbs_printer_state){0};
    store(file);
}

static fbs_result execute(fbs_printer_state *state, unsigned inputs)
{
    return fbs_fun94_ascwr(&plc, state, (inputs & EN) != 0, (inputs & PAU) != 0,
                           (inputs & ABT) != 0, fbs_k(0), fbs_r(5000), fbs_r(500));
}

static fbs_result scan(unsigned inputs)
{
    next_scan(10);
    return execute(&printer, inputs);
}

static void assert_prints(const char *file, const char *expected, const char *ending)
{
    store(file);
    line.room = 7;
    fbs_result result = scan(EN);
    for (int i = 0; i < 1000 && result.active; i++) {
        line.room = 7;
        result = scan(0);
    }
    wire sent = take_sent();
    append(&sent, "", 1);
    ck_assert_str_eq((const char *)sent.bytes, expected);
    ck_assert_msg(strcmp(outputs(result), ending) == 0, "%s", file);
    assert_outputs(scan(0), ending);
    ck_assert(plc.m[1960]);
}

START_TEST(each_statement_sends_its_bytes)
{
    static const char *const rows[][2] = {
        {"END", ""},
        {"' WELCOME ',END", " WELCOME "},
        {"///,\\\\,END", "\r\n\r\n\r\n\f\f"},
        {"'I''M a, /BOY',END", "I'M a, /BOY"},
        {"'','''',END", "'"},
        {"1B40,E9,3d,END", "\x1B@\xE9="},
        {"3X'AB',2X1B40,4X,1X'''',END", "ABABAB\x1B@\x1B@    '"},
        {" 2 x 'a' ,\r\n / , end", "aa\r\n"},
        {"'\xC5\x81',END,whatever", "\xC5\x81"},
    };
    prepare("");
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        assert_prints(rows[i][0], rows[i][1], "D");
    }
    assert_prints("999X3D,END", repeated("", "=", 999), "D");
    assert_prints(repeated(repeated("'a',", "/", 100), ",END", 1), repeated("a", "\r\n", 100), "D");
}
END_TEST

START_TEST(a_variable_fills_its_columns)
{
    static const char *const rows[][2] = {
        {"8.2R0D", " -327.68"},
        {"5.1R0", "276.8"},
        {" 5.1 r1", "  8.5"},
        {"6.3R1", " 0.085"},
        {"6.2R2", " -0.05"},
        {"3R3", "  0"},
        {"3.0R1", " 85"},
        {"2R2", "-5"},
        {"5R2H", " FFFB"},
        {"8R1B", " 1010101"},
        {"12DD0D", " -2147483648"},
        {"9DD0H", " 80000000"},
        {"2WY8", " 2"},
        {"2DWY0H", "00"},
        {"2T5", " 6"},
        {"7C200", " 100000"},
        {"6D1", "-32768"},
    };
    prepare("");
    SET_TABLE(0, -32768, 85, -5);
    set_dword(fbs_d(0), INT32_MIN);
    plc.y[9] = true;
    plc.t_value[5] = 6;
    plc.c32_value[0] = 100000;
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        assert_prints(repeated(repeated("\"", rows[i][0], 1), "\",END", 1), rows[i][1], "D");
    }
    assert_prints("\"132R3\",END", repeated(repeated("", " ", 131), "0", 1), "D");
}
END_TEST

START_TEST(a_faulty_statement_stops_the_file_and_is_not_sent)
{
    static const char *const faults[] = {
        "",
        ",END",
        "'b'",
        "'b",
        "'b''c'd,END",
        "414,END",
        "4G,END",
        "0X41,END",
        "1000X41,END",
        "99999999999X,END",
        "X41,END",
        "2X/,END",
        "/41,END",
        "EN",
        "\"R0\",END",
        "\"0R0\",END",
        "\"133R0\",END",
        "\"8.R0\",END",
        "\"8R\",END",
        "\"8R4168\",END",
        "\"8WX4\",END",
        "\"8M0\",END",
        "\"8QQQQQ0\",END",
        "\"8R0Q\",END",
        "\"8R0\"END",
        "\"8F0\",END",
        "2X\"8R0\",END",
    };
    prepare("");
    for (size_t i = 0; i < COUNT_OF(faults); i++) {
        assert_prints(repeated("'a',", faults[i], 1), "a", "E");
    }
}
END_TEST

START_TEST(a_variable_is_read_when_sending_reaches_it)
{
    prepare("\"1R0\",'-',\"1R0\",END");
    line.room = 1;
    assert_outputs(scan(EN), "A");
    plc.r[0] = 7;
    line.room = 2;
    line.sending = true;
    assert_outputs(scan(0), "A");
    assert_wire(take_sent(), text("0-7"));
    line.sending = false;
    assert_outputs(scan(0), "D");
    ck_assert(line.port == 1 && line.configured == 1);
}
END_TEST

START_TEST(pause_holds_a_file_and_abort_drops_it)
{
    fbs_printer_state other = {0};
    prepare("'abcdef',END");
    line.room = 2;
    assert_outputs(scan(EN), "A");
    line.room = 2;
    assert_outputs(scan(PAU), "");
    assert_outputs(execute(&other, EN), "");
    ck_assert(!plc.m[1960] && line.sent.size == 2);
    assert_outputs(scan(EN), "A");
    assert_outputs(scan(PAU | ABT), "");
    line.room = SIZE_MAX;
    assert_outputs(execute(&other, EN), "");
    assert_outputs(scan(0), "");
    assert_outputs(scan(EN), "D");
    assert_wire(take_sent(), text("abcdabcdef"));
}
END_TEST

START_TEST(done_holds_until_the_next_start_unless_en_is_held)
{
    prepare("'ab',END");
    assert_outputs(scan(EN), "D");
    assert_outputs(scan(0), "D");
    assert_outputs(scan(PAU | ABT), "D");
    line.room = 1;
    assert_outputs(scan(EN | PAU), "");
    assert_outputs(scan(EN), "A");
    line.room = 1;
    assert_outputs(scan(EN), "D");
    assert_outputs(scan(EN), "");
    assert_outputs(scan(0), "");
    assert_wire(take_sent(), text("abab"));
}
END_TEST

START_TEST(a_file_waits_for_a_master)
{
    fbs_master_state master = {0};
    prepare("'a',END");
    for (int abt = 0; abt <= 1; abt++) {
        assert_ok(fbs_fun151_clink(&plc, &master, true, false, abt, fbs_k(1), fbs_k(2), fbs_r(100),
                                   fbs_r(0))
                      .status);
        assert_outputs(scan(EN), abt ? "D" : "");
    }
}
END_TEST

START_TEST(a_scan_does_a_bounded_part_of_a_long_file)
{
    prepare(repeated(repeated("", "999X'',", 500), "END", 1));
    int scans = 1;
    for (; scan(EN).active; scans++) {
    }
    ck_assert_int_gt(scans, 100);
    (void)scan(0);
    plc.host = NULL;
    assert_outputs(scan(EN), "D");
}
END_TEST

START_TEST(a_file_spoilt_while_it_is_sent_is_a_fault)
{
    prepare("200X41,END");
    line.room = 1;
    assert_outputs(scan(EN), "A");
    store("200X4?");
    line.room = SIZE_MAX;
    assert_outputs(scan(EN), "E");
}
END_TEST

START_TEST(a_failing_host_and_the_reserved_mode_are_errors)
{
    prepare("'a',END");
    assert_outputs(
        fbs_fun94_ascwr(&plc, &printer, true, false, false, fbs_k(1), fbs_r(5000), fbs_r(500)),
        "E");
    for (line.failing = CONFIGURE; line.failing <= SEND; line.failing++) {
        assert_outputs(scan(0), "E");
        assert_outputs(scan(EN), "E!");
        ck_assert(plc.m[1960]);
    }
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, each_statement_sends_its_bytes);
    tcase_add_test(tests, a_variable_fills_its_columns);
    tcase_add_test(tests, a_faulty_statement_stops_the_file_and_is_not_sent);
    tcase_add_test(tests, a_variable_is_read_when_sending_reaches_it);
    tcase_add_test(tests, pause_holds_a_file_and_abort_drops_it);
    tcase_add_test(tests, done_holds_until_the_next_start_unless_en_is_held);
    tcase_add_test(tests, a_file_waits_for_a_master);
    tcase_add_test(tests, a_scan_does_a_bounded_part_of_a_long_file);
    tcase_add_test(tests, a_file_spoilt_while_it_is_sent_is_a_fault);
    tcase_add_test(tests, a_failing_host_and_the_reserved_mode_are_errors);
}
