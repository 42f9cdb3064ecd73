/* Loading and scanning, as a host sees them. */
#include "support.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static fbs_program program;
static uint8_t buffer[1 << 15];

static struct {
    uint32_t now;
    uint32_t ms_per_look;
    bool x[FBS_X_COUNT];
    bool y[FBS_Y_COUNT];
    int16_t channel;
    fbs_status input_status;
    fbs_status output_status;
    unsigned fault_count;
    unsigned message_count;
    char messages[8192];
} field;

static fbs_status read_inputs(void *context, bool *x, int16_t *channels)
{
    (void)context;
    memcpy(x, field.x, sizeof field.x);
    channels[0] = field.channel;
    return field.input_status;
}

static fbs_status write_outputs(void *context, const bool *y, const int16_t *channels)
{
    (void)context;
    memcpy(field.y, y, sizeof field.y);
    field.channel = channels[0];
    return field.output_status;
}

/* FUN 74 on Yn stands in for hardware: it raises Xn+I in the middle of a scan. */
static fbs_status write_points(void *context, unsigned first, unsigned count, const bool *points)
{
    (void)context, (void)count, (void)points;
    return fbs_raise(&plc, (fbs_interrupt)(FBS_INTERRUPT_X0_RISE + 2 * first));
}

static uint32_t now_ms(void *context)
{
    (void)context;
    return field.now += field.ms_per_look;
}

static void on_fault(void *context, const fbs_fault *fault)
{
    (void)context;
    field.fault_count += fault->status != FBS_OK;
}

static void report(void *context, const fbs_diagnostic *diagnostic)
{
    (void)context;
    size_t used = strlen(field.messages);
    (void)snprintf(field.messages + used, sizeof field.messages - used, "%u:%u: %s\n",
                   (unsigned)diagnostic->position.line, (unsigned)diagnostic->position.column,
                   diagnostic->message);
    field.message_count++;
}

static const fbs_io_ops io = {
    .read_inputs = read_inputs, .write_outputs = write_outputs, .write_points = write_points};
static const fbs_clock_ops clock_ops = {.now_ms = now_ms};
static const fbs_host host = {.io = &io, .clock = &clock_ops, .on_fault = on_fault};
static fbs_load_options options;

static void connect_host(void)
{
    memset(&field, 0, sizeof field);
    memset(&program, 0, sizeof program);
    options = (fbs_load_options){.reporter = {report, NULL}};
    plc.host = &host;
}

/* A bar stands for a line end. */
static fbs_status try_load(const char *lines, size_t offset, size_t size)
{
    static char text[4096];
    size_t length = strlen(lines);
    for (size_t i = 0; i < length; i++) {
        text[i] = (char)(lines[i] == '|' ? '\n' : lines[i]);
    }
    size = size != 0 ? size : fbs_load_size(&plc, text, length, &options);
    return fbs_load(&plc, &program, text, length, buffer + offset, size, &options);
}

static void load(const char *lines)
{
    ck_assert_msg(try_load(lines, 0, sizeof buffer) == FBS_OK, "%s", field.messages);
}

static fbs_status scan(void)
{
    field.now += 10;
    return fbs_scan(&plc, &program);
}

static const char *const refusals[][2] = {
    {"ORG X0|FUN 8|  S: WX4|  D: R0", "3:6: WX4: a W register starts at a multiple of 8"},
    {"OUT Y0|AND X1", "1:1: OUT is outside any network: a network starts with ORG"},
    {"ORG X256", "1:5: X256 does not exist: the range is X0~X255"},
    {"ORG R0", "1:5: R0: ORG takes only X, Y, M, S, T, C"},
    {"ORG X0V", "1:5: X0V: this operand takes no index"},
    {"ORG X0|OUT X1", "2:5: X1: a program cannot write an input"},
    {"ORG X0|OUT T1", "2:5: T1: OUT takes only Y, M, S"},
    {"ORG X0|OUT L M0", "2:7: M0: OUT L takes only Y"},
    {"ORG X0|OUT NOT M1924", "2:9: M1924: the destination is write-prohibited"},
    {"ORG X0|ANDLD", "2:1: ANDLD joins two blocks"},
    {"ORG X0|OUT TR0|ORG X1|LD TR0", "4:4: LD TR0 has no OUT TR0 before it"},
    {"ORG X0|OUT TR40", "2:5: TR40: the branch nodes are TR0~TR39"},
    {"ORG X0|AND TR0", "2:5: TR0: only OUT TR and LD TR"},
    {"ORG X0|FO 0", "2:1: FO has no function before it"},
    {"ORG X0|FUN 15 R0|FO 1", "3:4: FUN 15 has no output FO1"},
    {"ORG X0|C0 5", "2:1: a counter has 2 inputs (PLS CLR), but only 1 driven"},
    {"ORG X0|SET D Y0", "2:1: SET has no D form for a bit"},
    {"ORG X0|FUN 170P R0 R1", "2:1: FUN 170 has no P form"},
    {"ORG X0|FUN 8 1 5", "2:9: 5: D of FUN 8 takes only WY, WM"},
    {"ORG X0|FUN 8 70000 R0", "2:7: 70000 is out of range: S of FUN 8 is -32768~65535"},
    {"ORG X0|FUN 8 R4500 R0", "2:7: R4500: the R registers are R0~R4167 and R5000~R8071"},
    {"ORG X0|FUN 8 C200 R0", "2:7: C200: C200~C255 are 32-bit"},
    {"ORG X0|FUN 8 C256 R0", "2:7: C256 does not exist: the range is C0~C255"},
    {"ORG X0|FUN 8 WM1920 R0", "2:7: WM1920 does not exist: the range is WM0~WM1896"},
    {"ORG X0|FUN 8 D0V R0", "2:7: D0V: an index is written R100V"},
    {"ORG X0|FUN 8D 1 R3839", "2:10: R3839: a double word here runs past the end of its area"},
    {"ORG X0|FUN 24 R3838 3 R0", "2:8: R3838: 3 words from here run past the end"},
    {"CONFIG ror=R5000-R5009|ORG X0|RST R5009",
     "3:5: R5009: the destination is configured read-only"},
    {"CONFIG model=fb|ORG X0|FUN 212 R0", "3:1: the FB series has no FUN 212"},
    {"CONFIG model=fb|ORG X0|FUN 15 RP0", "3:8: RP0: the FB series has no P registers"},
    {"ORG X0|FUN 78D X0 Y0 R0 R3838", "2:1: FUN 78D needs three working registers"},
    {"ORG X0|FUN 145 1MSI", "2:1: FUN 145 takes the label of an input"},
    {"ORG X0|LD X1|LD X2|FUN 95 T50 1 0 9 R0",
     "4:1: FUN 95 needs a timer with the 0.01 s time base"},
    {"ORG X0|FUN 142 0|FUN 142 1",
     "2:1: FUN 142 needs positioning axes (fbs_host.axes), which this host lacks"},
    {"ORG X0|FUN 0 1", "2:1: MC 1 has no MCE 1 after it in the main area"},
    {"FUN 3 4", "1:1: SKPE 4 has no SKP 4 before it"},
    {"ORG X0|FUN 2 4|FUN 3 4|FUN 3 4", "4:1: SKPE 4 is used twice"},
    {"ORG X0|FUN 0 1|END|FUN 1 1", "2:1: MC 1 has no MCE 1 after it in the main area"},
    {"ORG X0|FUN 65 A", "2:1: FUN 65 (LBL) is a network by itself"},
    {"END|FUN 65 INT0|FUN 65 X0+I", "3:8: label X0+I is already defined (line 2)"},
    {"FUN 65 1MSI", "1:8: 1MSI is an interrupt label"},
    {"ORG X0|FUN 66 A", "2:8: label A is not defined"},
    {"ORG X0|FUN 66 A|END|FUN 65 A", "2:8: label A is in the other program area"},
    {"FUN 65 A|ORG X0|FUN 67 A", "3:8: label A is in the main area"},
    {"ORG X0|FUN 67 X0+I|END|FUN 65 X0+I", "2:8: label X0+I is reserved for an interrupt"},
    {"FUN 68", "1:1: RTS is in the main area"},
    {"FUN 70 2|END", "1:1: FOR has no NEXT"},
    {"FUN 71", "1:1: NEXT has no FOR before it"},
    {"ORG X0|FUN 22", "2:1: BREAK has no FOR before it"},
    {"FUN 70 1|FUN 70 1|FUN 70 1|FUN 70 1|FUN 70 1|FUN 70 1|FUN 71|FUN 71|FUN 71|FUN 71|FUN 71|FUN "
     "71",
     "6:1: loops nest more than 5 deep"},
    {"END|END|ORG X0", "3:1: nothing may follow the END"},
    {"ORG X0|TO S8", "2:1: TO S8 names no step"},
    {"ORG X0|TO S20", "2:1: TO S20 is in an ORG network, which can enter only S0~S7 (E52)"},
    {"ORG X0|TO S0|STP S0|FROM S0|OUT Y0|STPEND", "5:1: OUT cannot follow FROM"},
    {"ORG X0|TO S0|STP S0|FROM S0|TO S0|TO S0|TO S0|TO S0|TO S0|TO S0|TO S0|TO S0|TO S0|STPEND",
     "13:1: TO S0 is one too many"},
    {"ORG X0|TO S0|STP S0|FROM S0|FROM S0|FROM S0|FROM S0|FROM S0|FROM S0|FROM S0|FROM S0|FROM "
     "S0|STPEND",
     "12:1: FROM S0 is one too many"},
    {"ORG X0|TO S0|STP S0|STPEND|STP S0|STPEND", "5:1: STP S0 appears twice (E73)"},
    {"ORG X0|TO S0|TO S1|STP S0|STP S1|STPEND", "4:1: this initial step has no STPEND (E76)"},
    {"STPEND", "1:1: STPEND has no initial step before it (E76)"},
    {"STP S20", "1:1: STP S20 is outside a process"},
    {"FROM S0", "1:1: FROM S0 is outside a process (E78)"},
    {"STP S0|STPEND", "1:1: STP S0 has no TO for it earlier in the program (E79)"},
    {"ORG X0|TO S0|STP S0|FROM S20|STPEND",
     "4:1: FROM S20 has no STP for it earlier in the program (E80)"},
    {"ORG X0|FUN 2 0|ORG X0|TO S0|STP S0|FUN 3 0|STPEND",
     "6:1: SKPE cannot stand in a step process (E91)"},
    {"END|ORG X0|TO S0", "3:1: TO cannot stand in the subroutine area"},
};

START_TEST(one_fault_gives_one_message_in_its_place)
{
    assert_status(try_load(refusals[_i][0], 0, 0), FBS_ERR_PROGRAM);
    ck_assert_msg(field.message_count == 1 &&
                      strncmp(field.messages, refusals[_i][1], strlen(refusals[_i][1])) == 0,
                  "expected %s, got %s", refusals[_i][1], field.messages);
}
END_TEST

static fbs_status load_repeated(const char *line, size_t times)
{
    size_t length = strlen(line);
    char *text = malloc(length * times);
    ck_assert_ptr_nonnull(text);
    for (size_t i = 0; i < length * times; i++) {
        text[i] = line[i % length];
    }
    fbs_status status =
        fbs_load(&plc, &program, text, length * times, buffer, sizeof buffer, &options);
    free(text);
    return status;
}

START_TEST(messages_and_programs_are_bounded)
{
    assert_status(load_repeated("ORG X999\n", 1000), FBS_ERR_PROGRAM);
    ck_assert_uint_eq(field.message_count, FBS_MAX_DIAGNOSTICS + 1);
    ck_assert_ptr_nonnull(strstr(field.messages, "too many faults"));
    connect_host();
    assert_ok(load_repeated("ORG X0\n", FBS_MAX_INSTRUCTIONS));
    assert_status(load_repeated("ORG X0\n", FBS_MAX_INSTRUCTIONS + 1), FBS_ERR_PROGRAM);
    ck_assert_str_eq(field.messages, "250001:1: a program has at most 250000 instructions\n");
}
END_TEST

START_TEST(a_failed_load_leaves_everything_running)
{
    static const char *const replacements[] = {
        "CONFIG model=fb|DATA R0 = 9|FUN 65 A|ORG X0|FUN 66 B",
        "FUN 65 A|FUN 65 B|FUN 65 C|ORG X0|FUN 66 A",
    };
    static fbs_machine before;
    load("ORG SHORT|FUN 15 R0");
    assert_ok(scan());
    memcpy(&before, &plc, sizeof plc);
    size_t in_use = program.code_size + program.state_size + 8;
    assert_status(try_load(replacements[0], 0, sizeof buffer), FBS_ERR_PROGRAM);
    assert_status(try_load(replacements[1], 0, in_use), FBS_ERR_NO_SPACE);
    assert_status(fbs_load(&plc, &program, "", 0, NULL, 0, NULL), FBS_ERR_NO_SPACE);
    ck_assert_mem_eq(&before, &plc, sizeof plc);
    assert_ok(scan());
    ck_assert_int_eq(plc.r[0], 2);
}
END_TEST

START_TEST(the_size_asked_for_is_enough_at_any_alignment)
{
    assert_ok(
        try_load("ORG SHORT|FUN 67 A|END|FUN 65 A|ORG SHORT|T0 1|FUN 15 R0|FUN 68", (size_t)_i, 0));
    assert_ok(scan());
    ck_assert_int_eq(plc.r[0], 1);
}
END_TEST

START_TEST(settings_and_data_come_with_the_program)
{
    load("CONFIG ror=R5000-R5000|DATA R5000 = 1, 2|DATA R3500 = 3");
    ck_assert(plc.r[5000] == 1 && plc.r[5001] == 2 && plc.r[3500] == 3);
    plc.r[5000] = plc.r[5001] = 9;
    fbs_start(&plc);
    assert_ok(scan());
    ck_assert(plc.r[5000] == 1 && plc.r[5001] == 9 && plc.r[3500] == 0);
    load("ORG X0|RST R5000");
}
END_TEST

START_TEST(a_refused_instruction_is_reported_and_the_scan_goes_on)
{
    load("ORG SHORT||FUN 8 1 R0V|OUT Y0");
    plc.r[4164] = -1;
    assert_ok(scan());
    ck_assert(field.y[0] && plc.m[1969] && field.fault_count == 1);
    ck_assert(plc.fault.status == FBS_ERR_ADDRESS && plc.fault.line == 3 && plc.fault.code == 8 &&
              !plc.fault.stopped);
}
END_TEST

START_TEST(an_endless_loop_ends_in_a_fault_with_the_outputs_off)
{
    field.ms_per_look = (uint32_t)_i; /* with a clock that stands still, and with one that runs */
    load("ORG SHORT|OUT Y0|FUN 65 A|ORG X0|FUN 15D R0|FUN 66 A");
    assert_ok(scan());
    field.x[0] = true;
    assert_status(scan(), FBS_ERR_WATCHDOG);
    assert_status(scan(), FBS_ERR_WATCHDOG);
    ck_assert(!field.y[0] && !plc.y[0] && plc.r[4049] == 5 && plc.r[4139] == 0x10 && !plc.m[1926]);
    ck_assert(plc.fault.line == 6 && plc.fault.stopped && field.fault_count == 1);
    ck_assert((get_dword(fbs_r(0)) * 3 > 1000000) == (_i == 0));
}
END_TEST

START_TEST(a_slow_scan_trips_the_watchdog_and_a_long_gap_does_not)
{
    load("ORG SHORT|OUT Y0");
    field.now += 100000;
    assert_ok(scan());
    field.ms_per_look = 251;
    assert_status(scan(), FBS_ERR_WATCHDOG);
}
END_TEST

START_TEST(the_terminals_go_off_when_the_plc_does)
{
    load("ORG SHORT|OUT Y0|FUN 8 5 R3904|FUN 15 R0|ORG X0|OUT M1913|ORG X1|OUT M1912");
    assert_ok(scan());
    ck_assert(field.y[0] && field.channel == 5);
    field.x[0] = true;
    assert_ok(scan());
    ck_assert(!field.y[0] && field.channel == 0 && plc.y[0]);
    field.x[0] = false;
    field.x[1] = true;
    assert_status(scan(), FBS_ERR_EMERGENCY_STOP);
    plc.m[1912] = field.x[1] = false;
    assert_status(scan(), FBS_ERR_EMERGENCY_STOP);
    ck_assert(!field.y[0] && plc.r[0] == 3 && plc.r[4139] == 0x81 && plc.m[1926]);
    fbs_start(&plc);
    assert_ok(scan());
    fbs_stop(&plc);
    ck_assert(!field.y[0] && !plc.m[1926]);
    assert_status(scan(), FBS_ERR_STOPPED);
}
END_TEST

START_TEST(failing_io_stops_the_plc)
{
    load("ORG SHORT|OUT Y0|FUN 15 R0");
    *(_i == 0 ? &field.input_status : &field.output_status) = FBS_ERR_HOST;
    assert_status(scan(), FBS_ERR_HOST);
    ck_assert(!field.y[0] && plc.r[0] == _i && plc.fault.stopped);
}
END_TEST

START_TEST(disabled_bits_ignore_the_refresh_and_the_program)
{
    load("ORG X0|OUT Y0|OUT Y1|SET M0|AND X1|OUT Y2");
    plc.x[0] = true;
    field.x[1] = true;
    assert_ok(fbs_set_disabled(&plc, fbs_x(0), true));
    assert_ok(fbs_set_disabled(&plc, fbs_y(0), true));
    assert_ok(fbs_set_disabled(&plc, fbs_m(0), true));
    assert_ok(scan());
    ck_assert(!field.y[0] && field.y[1] && field.y[2] && !plc.m[0]);
}
END_TEST

/* Each routine appends its number to DR0, as a decimal digit. */
#define LOG(digit) "ORG SHORT|FUN 13D R0 10 R0|FUN 11D R0 " #digit " R0|"
#define RAISE(input) "ORG SHORT|FUN 74 Y" #input " 1|"

START_TEST(interrupts_nest_by_priority_between_networks)
{
    load(RAISE(2) LOG(9) "END|"
                         "FUN 65 X2+I|" LOG(2) RAISE(3) RAISE(1)
                             LOG(2) "FUN 69|"
                                    "FUN 65 X1+I|" LOG(1) RAISE(4) "FUN 69|"
                                                                   "FUN 65 X3+I|" LOG(3) "FUN 69");
    assert_ok(scan());
    ck_assert_int_eq(get_dword(fbs_r(0)), 21239);
}
END_TEST

START_TEST(interrupts_are_served_between_scans_unless_disabled)
{
    plc.host = NULL;
    assert_ok(fbs_init(&plc, &(fbs_config){.counter_inputs = {1}}));
    plc.host = &host;
    load("ORG X0|FUN 146 X0+I|END|FUN 65 X0+I|" LOG(1) "FUN 69|FUN 65 X2+I|" LOG(
        3) "FUN 69|"
           "FUN 65 HSC4I|" LOG(2) "FUN 69");
    assert_ok(fbs_raise(&plc, FBS_INTERRUPT_X0_RISE + 4));
    assert_ok(fbs_raise(&plc, FBS_INTERRUPT_HSC4));
    assert_ok(fbs_raise(&plc, FBS_INTERRUPT_X0_RISE));
    assert_ok(fbs_serve_interrupts(&plc, &program));
    field.x[0] = true;
    assert_ok(scan());
    assert_ok(fbs_raise(&plc, FBS_INTERRUPT_X0_RISE));
    assert_ok(fbs_serve_interrupts(&plc, &program));
    ck_assert_int_eq(get_dword(fbs_r(0)), 123);
}
END_TEST

START_TEST(an_interrupt_waits_while_five_levels_are_open)
{
    load("ORG SHORT|FUN 67 A|END|FUN 65 A|ORG SHORT|FUN 15 R10|FUN 172 R10 5|FUN 67 A|"
         "ORG SHORT|FUN 170 R10 5|FUN 74 Y0 1|FUN 15 R10|" LOG(5) "FUN 68|FUN 65 X0+I|" LOG(
             1) "FUN 69");
    assert_ok(scan());
    ck_assert_int_eq(get_dword(fbs_r(0)), 515555);
}
END_TEST

START_TEST(a_time_base_keeps_its_pace_through_a_wrap)
{
    field.now = UINT32_MAX - 500;
    load("END|FUN 65 3MSI|ORG SHORT|FUN 15 R0|FUN 69|FUN 65 50MSI|ORG SHORT|FUN 15 R1|FUN 69");
    for (int i = 0; i < 100; i++) {
        assert_ok(scan());
    }
    ck_assert(plc.r[0] == 333 && plc.r[1] == 0);
}
END_TEST

START_TEST(probes_show_the_power_flow)
{
    enum {
        REACHED = FBS_PROBE_REACHED,
        POWERED = REACHED | FBS_PROBE_POWERED,
        CLOSED = FBS_PROBE_CLOSED
    };
    static const unsigned expected[] = {REACHED, POWERED | CLOSED, POWERED, POWERED,
                                        REACHED, REACHED | CLOSED, REACHED, 0};
    options.monitored = true;
    load("ORG X0|OR NOT X0|OR X1|OUT Y0|NOT|FUN 170 R0 0|OUT Y1");
    assert_ok(scan());
    for (size_t i = 0; i < COUNT_OF(expected); i++) {
        ck_assert_uint_eq(fbs_probe(&program, i), expected[i]);
    }
}
END_TEST

START_TEST(a_program_that_is_all_zeros_is_empty)
{
    field.x[3] = true;
    assert_ok(scan());
    assert_ok(fbs_serve_interrupts(&plc, &program));
    ck_assert(plc.x[3] && plc.m[1924] && fbs_probe(&program, 0) == 0);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, connect_host, NULL);
    tcase_add_loop_test(tests, one_fault_gives_one_message_in_its_place, 0, COUNT_OF(refusals));
    tcase_add_test(tests, messages_and_programs_are_bounded);
    tcase_add_test(tests, a_failed_load_leaves_everything_running);
    tcase_add_loop_test(tests, the_size_asked_for_is_enough_at_any_alignment, 0, 8);
    tcase_add_test(tests, settings_and_data_come_with_the_program);
    tcase_add_test(tests, a_refused_instruction_is_reported_and_the_scan_goes_on);
    tcase_add_loop_test(tests, an_endless_loop_ends_in_a_fault_with_the_outputs_off, 0, 2);
    tcase_add_test(tests, a_slow_scan_trips_the_watchdog_and_a_long_gap_does_not);
    tcase_add_test(tests, the_terminals_go_off_when_the_plc_does);
    tcase_add_loop_test(tests, failing_io_stops_the_plc, 0, 2);
    tcase_add_test(tests, disabled_bits_ignore_the_refresh_and_the_program);
    tcase_add_test(tests, interrupts_nest_by_priority_between_networks);
    tcase_add_test(tests, interrupts_are_served_between_scans_unless_disabled);
    tcase_add_test(tests, an_interrupt_waits_while_five_levels_are_open);
    tcase_add_test(tests, a_time_base_keeps_its_pace_through_a_wrap);
    tcase_add_test(tests, probes_show_the_power_flow);
    tcase_add_test(tests, a_program_that_is_all_zeros_is_empty);
}
