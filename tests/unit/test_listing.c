/* The directives of mnemonic text, and the listing. */
#include "reading_support.h"

#define ALL_SETTINGS                                                                               \
    "CONFIG model=fb\nCONFIG main_unit_points=24\nCONFIG timers_10ms=0\n"                          \
    "CONFIG timers_100ms=256\nCONFIG retentive_m=1400\nCONFIG retentive_s=0\n"                     \
    "CONFIG retentive_c16=1\nCONFIG retentive_c32=56\nCONFIG retentive_r=3840\n"                   \
    "CONFIG ror=R5000-R5099\nCONFIG temperatures=D100\nCONFIG hsc0=timer\nCONFIG hsc3=timer\n"     \
    "CONFIG hsc4=X1\nCONFIG hsc7=X15\nCONFIG instruction_limit=4294967295\n"

typedef struct pair {
    const char *source;
    const char *expected;
} pair;

static const pair directives[] = {
    {ALL_SETTINGS, ALL_SETTINGS},
    {"config Model = FBS, ror=none temperatures=none hsc1=counter retentive_m=600", ""},
    {"CONFIG ror=r5000~r5000 temperatures=R0 retentive_r=none",
     "CONFIG retentive_r=0\nCONFIG ror=R5000-R5000\nCONFIG temperatures=R0\n"},
    {"CONFIG timers_10ms=200", "CONFIG timers_10ms=200\nCONFIG timers_100ms=56\n"},
    {"DATA R1200 = 1, -2 A55AH,\ndata r 1203=65535", "DATA R1200 = 1, -2, -23206, -1\n"},
    {"DATA DD0 = 65536, 1.0\nDATA R4 = 1", "DATA D0 = 0, 1, 0, 16256\nDATA R4 = 1\n"},
    {"DATA R0 = 0 1 2 3 4 5 6 7 8 9 10\nORG X0",
     "ORG X0\n\nDATA R0 = 0, 1, 2, 3, 4, 5, 6, 7, 8, 9\nDATA R10 = 10\n"},
    {"SERVO R100\n ; the only step\n SPD 9000,   DRV ADR,-,25000,Ps, WAIT TIME,100, GOTO "
     "END\nENDSERVO\nTU",
     "TU\n\nDATA R100 = -23206, 1, 0, 9000, 0, 9, 25000, 0, 0, 100\nDATA R110 = 255\n"},
    {"ORG X0\nname x 0  Start button ; the green one ",
     "NAME X0 \"Start button\" ; the green one\n\nORG X0\n"},
    {"NAME DR4 \"a;b \"c\" d\"\nNAME T0\nNAME V ; i",
     "NAME R4 \"a;b \"c\" d\"\nNAME T0 \"\"\nNAME V \"\" ; i\n"},
    {"NAME X0 \xA1\x46\xB3\x5C;\xFF", "NAME X0 \"\xA1\x46\xB3\x5C\" ; \xFF\n"},
    {"; a title\n\n;one\n  ;   two \n;\nORG X0 ; aside\n; inside\nOUT Y0\n; next\nFUN 71",
     "; one\n;   two\n;\nORG X0\nOUT Y0\n\n; next\nFUN 71\n"},
    {"; here\nORGF 170 1\n; not here\n2\nORG X0",
     "; here\nORG SHORT\nFUN 170\n  Sa: 1\n  Sb: 2\n\nORG X0\n"},
    {"; a\1b\tc\nORG X0", "; a b\tc\nORG X0\n"},
};

START_TEST(a_listing_keeps_settings_data_and_comments)
{
    ck_assert_str_eq(list(directives[_i].source), directives[_i].expected);
    ck_assert_str_eq(list(directives[_i].expected), directives[_i].expected);
}
END_TEST

#define STEP "SPD 1, DRV ADR,+,1,Ps, MEND\n"

static const pair faults[] = {
    {"CONFIG", "1:1: CONFIG needs a setting, written as key=value\n"},
    {"CONFIG model fb", "1:8: model: a setting is written as key=value\n"},
    {"CONFIG speed=1 model=x", "1:8: there is no setting speed\n1:22: model is fbs or fb\n"},
    {"ORG X0\nCONFIG model=fb", "2:1: CONFIG must come before all instructions and data\n"},
    {"CONFIG timers_10ms=5\nT5 .01 1",
     "2:1: T5 cannot have a time base of 10 ms: the settings or the other timers make it 100 ms\n"},
    {"DATA", "1:5: something is missing: write it as in DATA R0 = 1, 2\n"},
    {"DATA R0 1", "1:9: DATA needs = and its values, as in DATA R0 = 1, 2\n"},
    {"DATA WM0 = 1", "1:6: WM0: data goes into R or D registers, with no index\n"},
    {"DATA R0V = 1", "1:6: R0V: data goes into R or D registers, with no index\n"},
    {"DATA R4167 = 1, 2, 3", "1:17: there is no register R4168 to hold this data\n"},
    {"CONFIG model=fb\nDATA D3072 = 1", "2:6: there is no register D3072 to hold this data\n"},
    {"DATA R0 = 65536",
     "1:11: 65536: a register holds -32768~65535; for more, write DATA DR0 or DD0\n"},
    {"DATA DR0 = 1,,2", "1:14: ,2: a double word holds a 32-bit number or a float\n"},
    {"NAME X256 a", "1:6: there is no bit or register X256 to be named\n"},
    {"NAME Start X0", "1:6: Start is not a bit, a register or a constant\n"},
    {"NAME X0 \"a", "1:9: this name lacks its closing quote\n"},
    {"SERVO R0\nENDSERVO", "1:7: a SERVO block has 1~250 steps\n"},
    {"SERVO R0\n" STEP "ORG X0", "1:7: this SERVO block lacks its ENDSERVO\n"},
    {"SERVO R8070\n" STEP "END SERVO", "1:7: there is no register R8080 to hold this data\n"},
    {"SERVO X0\n" STEP "ENDSERVO", "1:7: X0: data goes into R or D registers, with no index\n"},
    {"SERVO R0\n" STEP "SPD 1, LIN ADR,1,1,,,Ps, MEND\nENDSERVO",
     "3:1: one block cannot mix the DRV steps of FUN 140 and the LIN steps of FUN 147\n"},
};

START_TEST(a_faulty_directive_is_reported_and_nothing_is_listed)
{
    ck_assert_str_eq(list(faults[_i].source), faults[_i].expected);
}
END_TEST

START_TEST(a_servo_block_takes_its_mark_and_its_faults_from_its_steps)
{
    assert_contains(list("SERVO D0\nSPD 1, LIN ADR,1,1,,,Ps, MEND\nENDSERVO"),
                    "DATA D0 = -23204, 1,");
    assert_contains(list("SERVO R0\n  SPD 1,    JUMP\nENDSERVO"), "2:13: ");
    char *source = repeated("SERVO R0\n", "SPD 1 ", 50);
    assert_contains(list(source), "this step is too long");
    free(source);
}
END_TEST

START_TEST(declarations_are_limited)
{
    char *source = repeated("", "DATA R0=1\n", 100001);
    assert_ok(read_all(source, strlen(source) - 10));
    ck_assert_str_eq(list(source),
                     "100001:9: a program has at most 100000 settings, values and names\n");
    free(source);
}
END_TEST

static const char *const bad_values[] = {"model",
                                         "model=",
                                         "main_unit_points=0",
                                         "main_unit_points=12",
                                         "timers_10ms=257",
                                         "timers_100ms=207",
                                         "retentive_m=-1",
                                         "retentive_r=65535",
                                         "retentive_s=1.0",
                                         "ror=R5001-R5002",
                                         "ror=R5000-R4999",
                                         "ror=R5000-R8072",
                                         "temperatures=R3840",
                                         "temperatures=X0",
                                         "hsc0=X0",
                                         "hsc4=X16",
                                         "instruction_limit=0"};

START_TEST(a_refused_setting_changes_nothing)
{
    fbs_config config = {0};
    const fbs_config untouched = {0};
    assert_status(fbs_config_set(&config, bad_values[_i]), FBS_ERR_RANGE);
    assert_status(fbs_config_set(&config, "colour=red"), FBS_ERR_SYNTAX);
    ck_assert_mem_eq(&config, &untouched, sizeof config);
}
END_TEST

START_TEST(settings_change_the_configuration_that_they_are_given)
{
    fbs_config config = {0};
    assert_ok(fbs_config_set(&config, "ror=R5000-R5099"));
    assert_ok(fbs_config_set(&config, "retentive_m=0"));
    ck_assert(config.read_only_r == 100 && config.retentive_m == FBS_NONE);
    fbs_reader reader;
    fbs_item item;
    fbs_reader_open(&reader, "CONFIG model=fb", 15, &config, NULL);
    ck_assert(!fbs_reader_next(&reader, &item));
    const fbs_config *read = fbs_reader_config(&reader);
    ck_assert(read->model == FBS_MODEL_FB && read->read_only_r == 100 && read->timers_10ms == 50);
    config.main_unit_points = 11;
    fbs_reader_open(&reader, "TU", 2, &config, NULL);
    ck_assert(!fbs_reader_next(&reader, &item));
    assert_status(fbs_reader_status(&reader), FBS_ERR_PROGRAM);
}
END_TEST

static bool record_in_brackets(void *context, const char *text, size_t size)
{
    return record_text(context, "[", 1) && record_text(context, text, size) &&
           record_text(context, "]", 1);
}

START_TEST(the_host_converts_what_is_not_ascii)
{
    static transcript out;
    fbs_writer writer = {record_text, record_in_brackets, &out, {NULL, NULL}};
    const char source[] = "; plain\n; b\xB3\xB9\x64\nORG X0";
    assert_ok(fbs_list(source, strlen(source), &writer, NULL));
    assert_ok(fbs_write_comment(&writer, (fbs_bytes){(const uint8_t *)"\xB3\r\na", 4},
                                FBS_ENCODING_BYTES));
    assert_ok(fbs_write_comment(&writer, (fbs_bytes){(const uint8_t *)"\1\x42\0\n", 4},
                                FBS_ENCODING_UTF16_BE));
    ck_assert_str_eq(out.text, "; plain\n; [b\xB3\xB9\x64]\nORG X0\n[\xB3] a\xC5\x82 ");
}
END_TEST

START_TEST(a_long_utf16_comment_comes_out_whole)
{
    static transcript out;
    fbs_writer writer = {.write = record_text, .context = &out};
    char *comment = repeated("", "\x2D\x4E", 100);
    char *expected = repeated("", "\xE4\xB8\xAD", 100);
    assert_ok(fbs_write_comment(&writer, (fbs_bytes){(const uint8_t *)comment, 200},
                                FBS_ENCODING_UTF16_LE));
    ck_assert_str_eq(out.text, expected);
    free(comment);
    free(expected);
}
END_TEST

static bool refuse_text(void *context, const char *text, size_t size)
{
    (void)text;
    (void)size;
    ++*(int *)context;
    return false;
}

START_TEST(a_writer_that_stops_is_not_called_again)
{
    int calls = 0;
    fbs_writer writer = {refuse_text, refuse_text, &calls, {NULL, NULL}};
    assert_status(fbs_list("; \xB3\nORG X0", 10, &writer, NULL), FBS_ERR_HOST);
    assert_status(
        fbs_write_comment(&writer, (fbs_bytes){(const uint8_t *)"a", 1}, FBS_ENCODING_BYTES),
        FBS_ERR_HOST);
    assert_status(fbs_list("ORG X0\n?", 8, &writer, NULL), FBS_ERR_PROGRAM);
    ck_assert_int_eq(calls, 2);
    assert_ok(fbs_list("TU", 2, &(fbs_writer){0}, NULL));
}
END_TEST

START_TEST(one_instruction_prints_on_one_line)
{
    char text[FBS_INSTRUCTION_SIZE];
    fbs_instruction move = {.code = 8, .pulse = true, .operands = {fbs_k(5), fbs_rt(0)}};
    ck_assert_uint_eq(fbs_format_instruction(&move, text, sizeof text), 17);
    ck_assert_str_eq(text, "FUN 8P S: 5 D: T0");
    ck_assert_uint_eq(fbs_format_instruction(&move, text, 4), 17);
    ck_assert_str_eq(text, "FUN");
    ck_assert_uint_eq(fbs_format_instruction_operand(&move, 1, text, sizeof text), 2);
    ck_assert_str_eq(text, "T0");
    ck_assert_uint_eq(fbs_format_instruction_operand(&move, 2, text, sizeof text), 0);
    ck_assert_uint_eq(fbs_format_instruction_operand(&move, 99, text, sizeof text), 0);
    ck_assert_uint_eq(fbs_format_instruction(&(fbs_instruction){.code = 99}, text, sizeof text), 0);
}
END_TEST

static void fill_operand(fbs_instruction *instruction, unsigned n, unsigned type)
{
    if (type == FBS_TYPE_LABEL) {
        memcpy(instruction->text, "ORG", 4);
    } else if (type == FBS_TYPE_TEXT) {
        static const char awkward[] = " \";:,=Da0";
        for (uint32_t i = random_below(FBS_MAX_TEXT) + 1; i-- > 0;) {
            instruction->text[i] = awkward[random_below(sizeof awkward - 1)];
        }
    } else if (type > FBS_TYPE_TEXT) {
        instruction->operands[n] = fbs_k((int32_t)random_below(6));
    } else {
        const fbs_operand choices[] = {fbs_k(random_value()),
                                       fbs_kf((float)random_value() / 7),
                                       fbs_rt(3),
                                       fbs_rc(200),
                                       fbs_r(4164),
                                       fbs_d(4080),
                                       fbs_wm(8),
                                       fbs_y(2),
                                       fbs_f(1),
                                       fbs_indexed(fbs_r(1), FBS_Z),
                                       fbs_indexed(fbs_indexed(fbs_d(0), FBS_P1), FBS_P9)};
        instruction->operands[n] = choices[random_below(COUNT_OF(choices))];
    }
}

START_TEST(every_instruction_of_the_table_reads_back_as_itself)
{
    for (unsigned round = 0; round < 100 * (FBS_CODE_RST + 1); round++) {
        fbs_instruction written = {.code = (uint16_t)(round % (FBS_CODE_RST + 1))};
        fbs_operand_info operand;
        fbs_info info;
        if (fbs_describe(written.code, &info) != FBS_OK || written.code == FBS_CODE_END) {
            continue;
        }
        written.dword = info.has_dword && random_below(2) == 0;
        written.pulse = info.has_pulse && random_below(2) == 0;
        for (unsigned n = 0; fbs_describe_operand(written.code, false, n, &operand) == FBS_OK;
             n++) {
            fill_operand(&written, n, operand.type);
        }
        if (written.code == FBS_CODE_TIMER || written.code == FBS_CODE_COUNTER) {
            written.operands[0] = written.code == FBS_CODE_TIMER ? fbs_rt(9) : fbs_rc(9);
        }
        char line[FBS_INSTRUCTION_SIZE];
        const char *listed = list_bytes(line, fbs_format_instruction(&written, line, sizeof line));
        fbs_item from_line = last_instruction(line, strlen(line));
        fbs_item from_listing = last_instruction(listed, strlen(listed));
        if (memcmp(&from_line.instruction, &written, sizeof written) != 0 ||
            memcmp(&from_listing.instruction, &written, sizeof written) != 0) {
            ck_abort_msg("%s\nlists as\n%s", line, listed);
        }
    }
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_listing_keeps_settings_data_and_comments, 0, COUNT_OF(directives));
    tcase_add_loop_test(tests, a_faulty_directive_is_reported_and_nothing_is_listed, 0,
                        COUNT_OF(faults));
    tcase_add_test(tests, a_servo_block_takes_its_mark_and_its_faults_from_its_steps);
    tcase_add_test(tests, declarations_are_limited);
    tcase_add_loop_test(tests, a_refused_setting_changes_nothing, 0, COUNT_OF(bad_values));
    tcase_add_test(tests, settings_change_the_configuration_that_they_are_given);
    tcase_add_test(tests, the_host_converts_what_is_not_ascii);
    tcase_add_test(tests, a_long_utf16_comment_comes_out_whole);
    tcase_add_test(tests, a_writer_that_stops_is_not_called_again);
    tcase_add_test(tests, one_instruction_prints_on_one_line);
    tcase_add_test(tests, every_instruction_of_the_table_reads_back_as_itself);
}
