/* Mnemonic text: its spellings, its encodings and its faults. */
#include "reading_support.h"

#define MOVE "FUN 8\n  S: R100V\n  D: R0\n"
#define ADD "FUN 11DP\n  Sa: R0\n  Sb: -5\n  D: D2\n"
#define TEXT(text) "FUN 60\n  S: " text "\n  D: R0\n"
#define TRAIN(up, down) "FUN 81\n  MD: 0\n  Fr: R0\n  PC: 5\n  UY:" up "\n  DY:" down "\n  HO: R5\n"
#define ROOT(constant) "FUN 208\n  S: " constant "\n  D: R0\n"

typedef struct pair {
    const char *source;
    const char *expected;
} pair;

static const pair spellings[] = {
    {"", ""},
    {"; only a comment", ""},
    {"org x 0\n\tand not\tm 5 ; why\nout y0", "ORG X0\nAND NOT M5\nOUT Y0\n"},
    {"ORG TU T0\nOR TD C1\nLD OPEN\nAND SHORT", "ORG TU T0\nOR TD C1\nLD OPEN\nAND SHORT\n"},
    {"OUT TR 0\nLD  TR 0\nAND LD\nOR LD\nNOT\nTU\nTD",
     "OUT TR0\nLD TR0\nANDLD\nORLD\nNOT\nTU\nTD\n"},
    {"OUT NOT Y0\nOUT L Y1\nOUTL Y2\nFO0\nFO 1", "OUT NOT Y0\nOUT L Y1\nOUT L Y2\nFO 0\nFO 1\n"},
    {"STP S 0\nTO S20\nSTPEND", "STP S0\nTO S20\n\nSTPEND\n"},
    {"OUTS M1\nOUTR M1\nSET( ) S3\nRST(P) C0", "SET M1\nRST M1\nSET S3\nRST P C0\n"},
    {"SETP Y0\nRSTDP R0\nSETD R0\nRST D P R0", "SET P Y0\nRST DP R0\nSET D R0\nRST DP R0\n"},
    {"RST D 0\nRST D D 0\nRST P 5\nRST D: R0\nRST D DR0",
     "RST D0\nRST D D0\nRST P5\nRST R0\nRST D R0\n"},
    {"T0 PV: 10\nt 50\n5\nC0,R7", "T0\n  PV: 10\nT50\n  PV: 5\nC0\n  PV: R7\n"},
    {"C200 DR0\nT0\nT1", "C200\n  PV: R0\nT0\n  PV: T1\n"},
    {"T60 .01 5\nT61 0.1s 5\nT62 1s 5",
     "CONFIG timers_10ms=61\nCONFIG timers_100ms=1\nT60\n  PV: 5\nT61\n  PV: 5\nT62\n  PV: 5\n"},
    {"FUN 8 S : R100 V D : R 0", MOVE},
    {"FUN 8 R 100 V R0", MOVE},
    {"FUN 8, r100v, r0", MOVE},
    {"FUN 08 _.MOV\nD:R0\n\n; between\nS:R100V", MOVE},
    {"FUN 8\n R100 V\n R0", MOVE},
    {"FUN 8 R100 V", "FUN 8\n  S: R100\n  D: V\n"},
    {"FUN 8 R100, V", "FUN 8\n  S: R100\n  D: V\n"},
    {"FUN 8 R100 V\nT0\nPV: 1", "FUN 8\n  S: R100\n  D: V\nT0\n  PV: 1\n"},
    {"FUN 8 S: R P0 P 1 D: DP 3", "FUN 8\n  S: RP0P1\n  D: DP3\n"},
    {"FUN 8 R100 V\nT0 1", "FUN 8\n  S: R100\n  D: V\nT0\n  PV: 1\n"},
    {"FUN 60 S: AB D: R0\nT0 1", TEXT("AB") "T0\n  PV: 1\n"},
    {"00001M T150 5", "CONFIG timers_100ms=100\nT150\n  PV: 5\n"},
    {"00001M FUN 08 _.A MOVE S: R100V D: R0", MOVE},
    {"FUN 8 V 5", "FUN 8\n  S: V\n  D: 5\n"},
    {"FUN 8\n5 T0", "FUN 8\n  S: 5\n  D: T0\n"},
    {"FUN 8 P 5 R0", "FUN 8P\n  S: 5\n  D: R0\n"},
    {"FUN 8 D 70000 R0", "FUN 8D\n  S: 70000\n  D: R0\n"},
    {"FUN 8D 0FFFFFFFFH DR0", "FUN 8D\n  S: -1\n  D: R0\n"},
    {"FUN 8 FFH R0", "FUN 8\n  S: 255\n  D: R0\n"},
    {"FUN11DP R0 -5 D2", ADD},
    {"fun 11 d p sb: - 5 d: d 2 sa: r0", ADD},
    {"FUN 11 PD.(+) R0,-5,D2", ADD},
    {"FUN 15 _.(+1)\n : C1", "FUN 15\n  D: C1\n"},
    {"FUN 15 D: D 0", "FUN 15\n  D: D0\n"},
    {"FUN 7\nC0\nPV: 5", "FUN 7\n  CV: C0\n  PV: 5\n"},
    {"00012M ORG X0\n13 AND X1\nN014 OR X2\n15: T0\n16 PV: 5\n17. C0 1",
     "ORG X0\nAND X1\nOR X2\nT0\n  PV: 5\nC0\n  PV: 1\n"},
    {"ORGF 174_.>=\nSa: C1\nSb: 2", "ORG SHORT\nFUN 174\n  Sa: C1\n  Sb: 2\n"},
    {"ANDF 170D.= 1 2", "FUN 170D\n  Sa: 1\n  Sb: 2\n"},
    {"LDF 171 1 2", "LD SHORT\nFUN 171\n  Sa: 1\n  Sb: 2\n"},
    {"ORF 172 1 2", "LD SHORT\nFUN 172\n  Sa: 1\n  Sb: 2\nORLD\n"},
    {"FUN 65 r0\nFUN 66 S: int0-\nFUN 67P\n01",
     "FUN 65\n  S: R0\nFUN 66\n  LBL: INT0-\nFUN 67P\n  LBL: 01\n"},
    {"FUN 65 S: END\nFUN 66 P 110", "FUN 65\n  S: END\nFUN 66P\n  LBL: 110\n"},
    {"FUN 145 int3", "FUN 145\n  LBL: X3+I\n"},
    {"FUN 92 hst 2\nFUN 92 4", "FUN 92\n  CN: HSC2\nFUN 92\n  CN: HSTA\n"},
    {"FUN 93D R0 HSTA PV", "FUN 93D\n  S: R0\n  CN: HSTA\n  D: PV\n"},
    {"FUN 139 Y4 0 0 1\nOR: R0\nWR: R1",
     "FUN 139\n  Pw: 2\n  Op: 0\n  Rs: 0\n  Pn: 1\n  OR: R0\n  WR: R1\n"},
    {"FUN 81 0 R0 5 CK: Y0 DR: Y1 R5", TRAIN(" Y0", " Y1")},
    {"FUN 81 0 R0 5 UY: DY: Y1 HO: R5", TRAIN("", " Y1")},
    {"FUN 81 0 R0 5 UY: Y0\nDY: ; none\nHO: R5", TRAIN(" Y0", "")},
    {"FUN 60\nS: R0 ; no register\nD: R0", TEXT("R0")},
    {"FUN 60\nS:  a b, D: c \nD: R0", TEXT("\"a b, D: c\"")},
    {"FUN 60\nS: \" a;b \" ; \"c\"\nD: R0", TEXT("\" a;b \"")},
    {"FUN 60\nS: \"a\"b\"\nD: R0", TEXT("\"a\"\"b\"")},
    {"FUN 60\nS: \"a\"\"\nD: R0", TEXT("\"a\"\"\"")},
    {"FUN 60 S: two words D: R0", TEXT("\"two words\"")},
    {"FUN 60 \"two words\", R0", TEXT("\"two words\"")},
    {"FUN 60 abcdefghijkl R0", TEXT("abcdefghijkl")},
    {"FUN 60 D: R0 S: two words", TEXT("\"two words\"")},
    {"FUN 208 2 R0", ROOT("2")},
    {"FUN 208 .50 DR0", ROOT("0.5")},
    {"FUN 208 2147483647 R0", ROOT("2147483647")},
    {"FUN 208 3000000000 R0", ROOT("3.0e9")},
    {"FUN 208 -100000000000 R0", ROOT("-1.0e11")},
    {"\xEF\xBB\xBFORG\xC2\xA0X0\r\nAND\xA0X1\rOUT\xE3\x80\x80Y0\r\n\x1A",
     "ORG X0\nAND X1\nOUT Y0\n"},
    {"FUN 8 S\xEF\xBC\x9AR100V\xEF\xBC\x8C"
     "D\xA1\x47R0 \xA3\xBB \xB3\x5C",
     MOVE},
    {"FUN 11DP \xEF\xBC\xB2\xEF\xBC\x90 \xE2\x88\x92"
     "5 D2",
     ADD},
};

START_TEST(every_spelling_reads_as_the_clean_text)
{
    ck_assert_str_eq(list(spellings[_i].source), spellings[_i].expected);
    ck_assert_str_eq(list(spellings[_i].expected), spellings[_i].expected);
}
END_TEST

static const pair faults[] = {
    {"ORG X0\n  OUTT Y0", "2:3: OUTT is not an instruction\n"},
    {"ORGX0", "1:1: ORGX0 is not an instruction\n"},
    {"ORG", "1:1: ORG needs a bit\n"},
    {"FO ; which?", "1:1: FO needs the number of an output\n"},
    {"ORG Q5", "1:5: Q5 is not a bit, a register or a constant\n"},
    {"ORG DR0", "1:5: DR0: ORG needs a bit\n"},
    {"ORG X99999999999", "1:5: X99999999999: the number is too large\n"},
    {"ORG X0 X1", "1:8: X1: nothing more belongs on this line; a comment starts with ;\n"},
    {"ORG X0 OUT Y0", "1:8: OUT: each instruction needs a line of its own\n"},
    {"ORG\xC2\xA0\xC2\xA0X\xC3\xB3", "1:6: X? is not a bit, a register or a constant\n"},
    {"FUN 99\nS: R0\nR1\nFUN 256", "1:5: there is no FUN 99\n4:5: there is no FUN 256\n"},
    {"FUN", "1:1: FUN : a function is written as in FUN 11 or FUN 11DP\n"},
    {"FUN 11X", "1:5: FUN 11X: a function is written as in FUN 11 or FUN 11DP\n"},
    {"ORGF 8 1 R0", "1:6: ORGF 8: the comparisons are 170~175\n"},
    {"FUN 8 S: R0\nOUT Y0", "1:1: FUN 8 lacks its operand D\n"},
    {"FUN 8 S: R0\nT0\nPV: 5", "1:1: FUN 8 lacks its operand D\n"},
    {"T0\nT1 PV: 5", "1:1: a timer lacks its operand PV\n"},
    {"FUN 8\n S:\n D: R0", "2:2: S of FUN 8 cannot be left blank\n"},
    {"FUN 8\n Sa: R0\n D: R1", "2:2: FUN 8 has no operand SA; it takes S, D\n"},
    {"FUN 8 S: R0 S: R1", "1:13: FUN 8 has its operand S already; it takes S, D\n"},
    {"T0 CV: 5", "1:4: a timer has no operand CV; it takes PV\n"},
    {"FUN 15 R0\n N: 1\n L: 2", "2:2: N: no instruction above takes this operand\n"},
    {"FUN 8 D 5 R0",
     "1:7: this D could be the form or a register: write FUN 8D, or the register as in D0\n"},
    {"FUN 11 R0 V R2 V", "1:16: V: nothing more belongs on this line; a comment starts with ;\n"},
    {"FUN 8 DR0 R2", "1:7: DR0 is a double word, but S of FUN 8 is not\n"},
    {"FUN 8 4294967295 R2", "1:7: the number is too large for S of FUN 8\n"},
    {"C200 4294967295", "1:6: the number is too large for PV of a counter\n"},
    {"FUN 8D 4294967296 R2", "1:8: 4294967296: the number is too large\n"},
    {"FUN 208 1.0000000e39 R2", "1:9: 1.0000000e39: the number is too large\n"},
    {"FUN 65 S: TOOLONG", "1:11: TOOLONG: a label is 1~6 letters and digits\n"},
    {"FUN 66 A_B", "1:8: A_B: a label is 1~6 letters and digits\n"},
    {"FUN 67 LBL:", "1:8: LBL of FUN 67 cannot be left blank\n"},
    {"FUN 146 SUB1", "1:9: SUB1 is not the label of an interrupt, such as X0+I or HSC0I\n"},
    {"FUN 92 HSC4", "1:8: HSC4: CN of FUN 92 is HSC0~HSC3, HST0~HST3, HSTA or 0~4\n"},
    {"FUN 93D R0 0 R1", "1:14: R1: D of FUN 93D is CV, PV, 0 or 1\n"},
    {"FUN 139 Y1 0 0 1 R0 R1", "1:9: Y1: Pw of FUN 139 is Y0, Y2, Y4, Y6 or 0~3\n"},
    {"FUN 60\nS:\nD: R0", "2:3: the text of FUN 60 is 1~12 characters long\n"},
    {"FUN 60 S: \"abcdefghijklm\" D: R0", "1:11: the text of FUN 60 is 1~12 characters long\n"},
    {"FUN 60\nS: \xC3\xB3\nD: R0", "2:4: the text of FUN 60 must be printable ASCII\n"},
    {"SET(X) Y0", "1:5: the brackets of SET hold only D or P\n"},
    {"T\nPV: 5", "1:1: a timer needs its number, as in T0\n"},
    {"T60 5\nT61 .01 5", "2:1: T61 cannot have a time base of 10 ms: the settings or the other "
                         "timers make it 100 ms\n"},
    {"=\r\r\n: 5", "1:1: = is not an instruction\n"},
    {"%PDF-1.4\n", "0:0: this is a PDF: turn it into text first, with pdftotext -layout\n"},
    {"\1\2\3\4\5\6\7\1\2", "0:0: this is neither mnemonic text nor a file of WinProladder's\n"},
};

START_TEST(one_fault_makes_one_message_at_its_place)
{
    ck_assert_str_eq(list(faults[_i].source), faults[_i].expected);
}
END_TEST

static const struct {
    const char *source;
    fbs_code code;
} ends[] = {
    {"END", FBS_CODE_MAIN_END},
    {"ORG X0\nEND", FBS_CODE_END},
    {"FO 0\nEND", FBS_CODE_END},
    {"FUN 170 1 2\nEND", FBS_CODE_END},
    {"OUT Y0\nEND", FBS_CODE_MAIN_END},
    {"STP S0\nEND", FBS_CODE_MAIN_END},
    {"ORG X0\nEND\nEND", FBS_CODE_MAIN_END},
    {"ORG OPEN\nEND MAIN", FBS_CODE_MAIN_END},
    {"OUT Y0\nEND SCAN", FBS_CODE_END},
};

START_TEST(end_is_conditional_where_a_condition_waits)
{
    const char *source = ends[_i].source;
    ck_assert_int_eq(last_instruction(source, strlen(source)).instruction.code, ends[_i].code);
    const char *listed = list(source);
    ck_assert_int_eq(last_instruction(listed, strlen(listed)).instruction.code, ends[_i].code);
}
END_TEST

START_TEST(an_item_says_where_it_and_its_operands_stand)
{
    const char source[] = "ORG T0\nLD X1\n 5M FUN 11\n\tSb: C1  Sa: 7\r\n\r\n  D : R0";
    fbs_item item = last_instruction(source, strlen(source));
    const fbs_position expected[] = {{4, 14}, {4, 6}, {6, 7}};
    ck_assert(item.position.line == 3 && item.position.column == 5);
    ck_assert_mem_eq(item.operand_positions, expected, sizeof expected);
    ck_assert_int_eq(item.instruction.operands[1].area, FBS_AREA_RC);
    ck_assert(item.input_count == 2 && !item.starts_network && !item.is_faulty);
    item = last_instruction(source, strlen("ORG T0"));
    ck_assert(item.starts_network && item.instruction.operands[0].area == FBS_AREA_T);
}
END_TEST

START_TEST(a_misspelt_instruction_is_yielded_if_its_code_is_known)
{
    const char source[] = "FUN 8 Q0 R0\nFUN 99";
    fbs_item item = last_instruction(source, strlen(source));
    ck_assert(item.is_faulty && item.instruction.code == 8);
    assert_status(read_all(source, strlen(source)), FBS_ERR_PROGRAM);
}
END_TEST

START_TEST(utf16_reads_in_both_orders_with_or_without_its_mark)
{
    static const uint16_t units[] = {0xFEFF, 0x3000, ';', ' ', 0x4E2D, 0xD83D, 0xDE00, 0xDC00, 0xF3,
                                     '\r',   '\n',   'O', 'R', 'G',    0xA0,   'X',    '0',    '\r',
                                     '\n',   'T',    '0', ' ', 'P',    'V',    0xFF1A, '5'};
    uint8_t bytes[sizeof units + 1] = {0};
    size_t high = (size_t)_i % 2;
    size_t start = (size_t)_i / 2 * 2;
    for (size_t i = 0; i < COUNT_OF(units); i++) {
        bytes[2 * i + high] = (uint8_t)(units[i] >> 8);
        bytes[2 * i + 1 - high] = (uint8_t)units[i];
    }
    ck_assert_str_eq(list_bytes(bytes + start, sizeof units - start),
                     "; \xE4\xB8\xAD\xF0\x9F\x98\x80\xEF\xBF\xBD\xC3\xB3\nORG X0\nT0\n  PV: 5\n");
    assert_contains(list_bytes(bytes + start, sizeof bytes - start), "3:7: 5? is not");
}
END_TEST

START_TEST(lines_may_be_of_any_length)
{
    char *source = repeated("ORG", " ", 100000);
    memcpy(source + 99990, "X0 ; and so", sizeof "X0 ; and so");
    ck_assert_str_eq(list(source), "ORG X0\n");
    free(source);
    source = repeated("ORG X", "0", 100000);
    assert_contains(list(source), "000... is not a bit");
    free(source);
}
END_TEST

START_TEST(a_reader_stops_at_its_limits)
{
    char *source = repeated("", "TU\n", FBS_MAX_INSTRUCTIONS + 1);
    assert_ok(read_all(source, strlen(source) - 3));
    ck_assert_str_eq(list(source), "250001:1: a program has at most 250000 instructions\n");
    free(source);
    source = repeated("", "?\n", 2000);
    const char *messages = list(source);
    ck_assert(strstr(messages, "\n1000:1: ") != NULL && strstr(messages, "\n1001:1: ") == NULL);
    free(source);
}
END_TEST

START_TEST(a_copy_of_a_reader_goes_on_by_itself)
{
    const char source[] = "ORF 170 1 2";
    fbs_reader reader;
    fbs_item item;
    fbs_reader_open(&reader, source, strlen(source), NULL, NULL);
    ck_assert(fbs_reader_next(&reader, &item));
    fbs_reader copy = reader;
    while (fbs_reader_next(&reader, &item)) {
    }
    ck_assert(fbs_reader_next(&copy, &item) && item.instruction.code == 170);
    fbs_reader_open(&reader, NULL, 0, NULL, NULL);
    ck_assert(!fbs_reader_next(&reader, &item));
    assert_ok(fbs_reader_status(&reader));
}
END_TEST

/* Whatever a damaged text is read as, its listing must be a fixed point. */
START_TEST(random_damage_never_breaks_the_round_trip)
{
    static const char alphabet[] = " \n\r:,;=\"DPVRT0159.-_()\xA0\xC2";
    char source[512];
    for (int i = 0; i < 20000; i++) {
        size_t size = (size_t)snprintf(source, sizeof source, "%s\n%s",
                                       spellings[random_below(COUNT_OF(spellings))].source,
                                       spellings[random_below(COUNT_OF(spellings))].source);
        source[random_below((uint32_t)size)] = alphabet[random_below(sizeof alphabet)];
        size -= random_below(2) == 0 ? 0 : random_below((uint32_t)size);
        const char *listed = list_bytes(source, size);
        if (read_all(source, size) == FBS_OK && strcmp(list(listed), listed) != 0) {
            ck_abort_msg("%s\nlists as\n%s", source, listed);
        }
    }
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, every_spelling_reads_as_the_clean_text, 0, COUNT_OF(spellings));
    tcase_add_loop_test(tests, one_fault_makes_one_message_at_its_place, 0, COUNT_OF(faults));
    tcase_add_loop_test(tests, end_is_conditional_where_a_condition_waits, 0, COUNT_OF(ends));
    tcase_add_test(tests, an_item_says_where_it_and_its_operands_stand);
    tcase_add_test(tests, a_misspelt_instruction_is_yielded_if_its_code_is_known);
    tcase_add_loop_test(tests, utf16_reads_in_both_orders_with_or_without_its_mark, 0, 4);
    tcase_add_test(tests, lines_may_be_of_any_length);
    tcase_add_test(tests, a_reader_stops_at_its_limits);
    tcase_add_test(tests, a_copy_of_a_reader_goes_on_by_itself);
    tcase_add_test(tests, random_damage_never_breaks_the_round_trip);
}
