/* The code words of `.pdw` and `.ldr` files. */
#include "project_builder.h"

typedef struct pair {
    const char *words;
    const char *text;
} pair;

/* Forms that have been checked against the editor's own printouts. */
static const pair checked[] = {
    {"4000 7101 8202 B303 6400", "ORG X0\nLD NOT Y1\nAND T2\nOR NOT C3\nLD TR0"},
    {"4428 880F 8810 8F94 8FE1", "ORG S0\nAND S999\nAND M0\nAND M1924\nAND M2001"},
    {"E000 4000 E000 B810", "ORG TU X0\nOR TD M0"},
    {"5FEB 4FE2 8FEC 7FE5", "ORG OPEN\nORG SHORT\nAND SHORT\nLD OPEN"},
    {"6FFC 6FFD 6FFE E200 E412 E5FF", "FO 0\nFO 1\nFO 2\nANDLD\nORLD\nORLD"},
    {"C100 C427 1811 0811 0205", "OUT Y0\nOUT TR39\nSET M1\nRST M1\nRST T5"},
    {"FC82 042B FCC4 0429 FDC4 0590", "SET S3\nRST S1\nRST C0"},
    {"FC80 0A10 03CC FD81 0005 03F4 FDBE 7FFF 0520", "T30 R8\nT50 5\nT200 32767"},
    {"FD80 0005 0408", "CONFIG timers_10ms=61 timers_100ms=139\nT60 5"},
    {"F5AC FFFF 27FE F4AC 058E 5FFE", "FUN 8 -1 R3839\nFUN 8 T255 D4095"},
    {"F662 0A00 0002 4000 F496 071E", "FUN 11 R0 2 D0\nFUN 15 C199"},
    {"F51A 0A00 0AC8 F1D0 0A00 F21B 0A00 0AC8",
     "FUN 140 1 R0 R100\nFUN 141 1 R0\nFUN 150P 2 R0 R100"},
    {"F47F 0019 0592 0A00 F67F 0022 0A00 0005", "ORGF 174 C1 R0\nANDF 171 R0 5"},
};

/* Forms that rest on weaker evidence. */
static const pair inferred[] = {
    {"D100", "OUT NOT Y0"},
    {"EA00", "TU"},
    {"E800", "TD"},
    {"6FFF", "FO 3"},
    {"8FFB", "AND SHORT"},
    {"EE81 6000", "LD X0"},
    {"EF73 2AC2 1880 0000", "FUN 65 SUB1"},
    {"F78C A7FE 1880 0000 0000", "FUN 66 1"},
    {"F38D 672E 20C2 21C4 22C6", "FUN 67P ABCDEF"},
    {"F882 0100", "SET P Y0"},
    {"F8C4 0100", "RST P Y0"},
    {"F9C4 0A00", "RST P R0"},
    {"F940 0005 0590", "C0 5"},
    {"F840 0A00 0724", "C201 R0"},
    {"F0AC 0A00 0A02", "FUN 8P R0 R1"},
    {"F4AC 0100 0388", "FUN 8 R3840 V"},
    {"F4AC 0800 0821", "FUN 8 WX0 WY8"},
    {"F4AC 0885 0902", "FUN 8 WS0 WM0"},
    {"F4AC 2800 3FFE", "FUN 8 R5000 R8071"},
    {"F462 0A00 0A02 0A04", "FUN 11 R0 R1 R2"},
    {"F71A 0A00 0AC8", "FUN 140 3 R0 R100"},
    {"F47F 001B 0A00 0A02", "LDF 170 R0 R1"},
    {"F47F 002C 0A00 0A02", "ORF 175 R0 R1"},
    {"F4D6 0A00 0A14 0A02", "FUN 124 R0 R10 R1"},
    {"F4BA 0A00 0A02", "FUN 40 R0 R1"},
    {"F4F0 0007 2042 2144 2200 0000 0000 0000 0A00", "FUN 60 ABCDE R0"},
    {"F4E5 0000", "FUN 92 HSC0"},
    {"F51E 0A00 00C8 0A02 0004", "FUN 160 Sa: R0 Sb: F200 Pr: R1 L: 4"},
    {"F57F 0006 3F80 0000 0000 0A00", "FUN 206 1.0 R0"},
    {"F57F 0007 3F80 0000 0000 0A00 0A04", "FUN 207 Su: 1.0 SL: R0 S: R2"},
    {"F47F 000C 0A00", "FUN 212 R0"},
    {"F07F 000D 0A00", "FUN 213P R0"},
    {"F67F 0011 0000 0A00 4000 0000 0A04", "FUN 217 Sy: R0 Sx: 2.0 D: R2"},
    {"FC88 0001", "FUN 0 N: 1"},
    {"FC89 0001", "FUN 1 N: 1"},
    {"F8F6 0100", "FUN 4 D: Y0"},
    {"FCF7 0100", "FUN 5 D: Y0"},
    {"F428 0A00", "FUN 6 D: R0"},
    {"F100 0001 0A14", "FUN 7 PV: 1 CV: R10"},
    {"F4AE 0A00 0A14", "FUN 9 S: R0 D: R10"},
    {"F8E4 0100", "FUN 10 D: Y0"},
    {"F664 0A00 0002 0A28", "FUN 12 Sa: R0 Sb: 2 D: R20"},
    {"F666 0A00 0002 0A28", "FUN 13 Sa: R0 Sb: 2 D: R20"},
    {"F668 0A00 0002 0A28", "FUN 14 Sa: R0 Sb: 2 D: R20"},
    {"F498 0A00", "FUN 16 D: R0"},
    {"F46A 0A00 0A14 0000", "FUN 17 Sa: R0 Sb: R10"},
    {"F4C6 0A00 0A14 0A28", "FUN 18 Sa: R0 Sb: R10 D: R20"},
    {"F4C8 0A00 0A14 0A28", "FUN 19 Sa: R0 Sb: R10 D: R20"},
    {"F5A6 0001 0A14", "FUN 20 S: 1 D: R10"},
    {"F4A4 0A00 0A14", "FUN 21 S: R0 D: R10"},
    {"F476 A7FE", "FUN 22"},
    {"F46C 0A00 0A14 0A28", "FUN 23 Sa: R0 Sb: R10 D: R20"},
    {"F474 0A00 0A14 0A28", "FUN 23 Sa: R0 Sb: R10 D: R20"},
    {"F5C0 0001 0A14 0A28", "FUN 24 N: 1 S: R10 D: R20"},
    {"F4E2 0A00 0A14 0A28", "FUN 25 N: R0 S: R10 D: R20"},
    {"F49C 0A00 0A14", "FUN 26 S: R0 D: R10"},
    {"F49A 0A00", "FUN 27 D: R0"},
    {"F49E 0A00", "FUN 28 D: R0"},
    {"F4B9 0A00", "FUN 29 D: R0"},
    {"F517 0001 0A14 0A28 0A3C 0A50", "FUN 30 Ts: 1 SR: R10 OR: R20 PR: R30 WR: R40"},
    {"F775 0001 0A14 0A28", "FUN 31 N: 1 S: R10 D: R20 MD: 1"},
    {"F55A 0001 0A14 0A28", "FUN 32 N: 1 S: R10 D: R20 Pl: 0"},
    {"F57C 0001 0A14 0A28 0A3C 0005", "FUN 33 Md: 1 S: R10 Ts: R20 D: R30 L: 5"},
    {"F55E 0A00 0002 0A28 0A3C 0A50 0A64", "FUN 34 Rs: R0 Sl: 2 Tx: R20 Ty: R30 Tl: R40 D: R50"},
    {"F4CA 0A00 0A14 0A28", "FUN 35 Sa: R0 Sb: R10 D: R20"},
    {"F4CC 0A00 0A14 0A28", "FUN 36 Sa: R0 Sb: R10 D: R20"},
    {"F7DA 0001 0002 0A28", "FUN 37 Su: 1 SL: 2 S: R20"},
    {"F4BA 0A00 0002", "FUN 40 S: R0 N: 2"},
    {"F544 0001 0A14", "FUN 41 N: 1 D: R10"},
    {"F4B0 0A00 0A14 0003 0004", "FUN 42 S: R0 D: R10 Ns: 3 Nd: 4"},
    {"F4B2 0A00 0A14 0003 0004", "FUN 43 S: R0 D: R10 Ns: 3 Nd: 4"},
    {"F4B4 0A00 0A14 0003 0004", "FUN 44 S: R0 D: R10 Ns: 3 Nd: 4"},
    {"F4B6 0A00 0A14", "FUN 45 Da: R0 Db: R10"},
    {"F4B8 0A00", "FUN 46 D: R0"},
    {"F5BC 0001 0A14 0A28", "FUN 47 N: 1 S: R10 D: R20"},
    {"F6BD 0A00 0002 0A28", "FUN 48 S: R0 N: 2 D: R20"},
    {"F477 0A00 0A14 0A28", "FUN 49 N: R0 S: R10 D: R20"},
    {"F478 0A00 0A14 0A28", "FUN 50 N: R0 S: R10 D: R20"},
    {"F550 0001 0A14", "FUN 51 N: 1 D: R10"},
    {"F452 0A00 0A14", "FUN 52 N: R0 D: R10"},
    {"F4A2 0A00 0A14", "FUN 53 N: R0 D: R10"},
    {"F5AA 0001 0A14", "FUN 54 N: 1 D: R10"},
    {"F47A 0A00 0A14", "FUN 55 S: R0 D: R10"},
    {"F479 0A00 0A14", "FUN 56 S: R0 D: R10"},
    {"F4A8 0A00 0A14 0003 0004", "FUN 57 S: R0 D: R10 Ns: 3 NL: 4"},
    {"F44D 0A00 0A14 0003 0007", "FUN 58 S: R0 D: R10 Ns: 3 NL: 8"},
    {"F4E6 0A00 0A14 0003", "FUN 59 S: R0 D: R10 N: 3"},
    {"F4DC 0A00 0A14", "FUN 61 S: R0 D: R10"},
    {"F4DD 0000 0A14 0A28", "FUN 62 S: R10 D: R20"},
    {"F5BF 0001 0A14 0A28", "FUN 63 N: 1 S: R10 D: R20"},
    {"F5A9 0001 0A14 0A28", "FUN 64 N: 1 S: R10 D: R20"},
    {"F590 0001", "FUN 70 N: 1"},
    {"F491", "FUN 71"},
    {"F4E8 0100 0002", "FUN 74 D: Y0 N: 2"},
    {"F4EA 0000 0A14 0110", "FUN 76 IN: X0 D: R10 KL: Y16"},
    {"F6EC 0000 0108 0A28 0118 0A50", "FUN 77 IN: X0 OT: Y8 D: R20 KL: Y24 WR: R40"},
    {"F6EE 0000 0108 0A28 0A3C", "FUN 78 IN: X0 OT: Y8 D: R20 WR: R30"},
    {"F6FC 0A00 0108 0003 0A3C", "FUN 79 S: R0 OT: Y8 N: 3 WR: R30"},
    {"F6FA 0000 0108 0003 0A3C 0A50", "FUN 80 IN: X0 OT: Y8 N: 3 D: R30 WR: R40"},
    {"F414 0A00 0A14 0110 0118 0A50", "FUN 81 Fr: R0 PC: R10 UY: Y16 DY: Y24 HO: R40 MD: 0"},
    {"F7F3 0001 0002 0110", "FUN 82 To: 1 Tp: 2 OT: Y16"},
    {"F6FB 0000 0002 0A28", "FUN 83 S: X0 TI: 2 D: R20"},
    {"FC41 0A00 0A14", "FUN 87 PV: R0 CV: R10"},
    {"FC42 0A00 0A14", "FUN 88 PV: R0 CV: R10"},
    {"FC43 0A00 0A14", "FUN 89 PV: R0 CV: R10"},
    {"F5D1 0001", "FUN 90 N: 1"},
    {"F4F2", "FUN 91"},
    {"F103 0A00 0A14", "FUN 94P S: R0 Pt: R10 MD: 1"},
    {"F816 0000 0A14 0390 0A3C 0A50 0A64", "FUN 95 PV: R10 Tn: T0 SL: R30 SU: R40 D: R50"},
    {"F47E 0000 0A14 0A28 0A3C 0A50 0A64 0A78",
     "FUN 98 Om: R10 Ta: R20 Td: R30 Rt: R40 Rc: R50 WR: R60"},
    {"F406 0A00 0A14 0007 0A3C", "FUN 100 Rs: R0 Td: R10 L: 8 Pr: R30"},
    {"F408 0A00 0007 0A28 0A3C", "FUN 101 Ts: R0 L: 8 Pr: R20 Rd: R30"},
    {"F40A 0A00 0A14 0007 0A3C", "FUN 102 Ts: R0 Td: R10 L: 8 Pr: R30"},
    {"F4CE 0A00 0A14 0007", "FUN 103 Ts: R0 Td: R10 L: 8"},
    {"F4C2 0A00 0A14 0007", "FUN 104 Ta: R0 Tb: R10 L: 8"},
    {"F50C 0001 0A14 0007 0A3C", "FUN 105 Rs: 1 Ts: R10 L: 8 Pr: R30"},
    {"F410 0A00 0A14 0007 0A3C", "FUN 106 Ta: R0 Tb: R10 L: 8 Pr: R30"},
    {"F5F8 0001 0A14 0007", "FUN 107 Rs: 1 Td: R10 L: 8"},
    {"F446 0A00 0A14 0A28 0007 0A50", "FUN 108 IW: R0 Ts: R10 Td: R20 L: 8 OW: R40"},
    {"F458 0A00 0A14 0007", "FUN 109 Ts: R0 Td: R10 L: 8"},
    {"F448 0A00 0A14 0007 0A3C 0A50", "FUN 110 IW: R0 QU: R10 L: 8 Pr: R30 OW: R40"},
    {"F44A 0A00 0A14 0007 0A3C 0A50", "FUN 111 IW: R0 ST: R10 L: 8 Pr: R30 OW: R40"},
    {"F4D8 0A00 0A14 0007 0118", "FUN 112 Rs: R0 Ts: R10 L: 8 D: Y24"},
    {"F456 0A00 0A14 0007", "FUN 113 S: R0 D: R10 L: 8"},
    {"F75C 0001 0A14", "FUN 114 N: 1 D: R10"},
    {"F4D2 0A00 0A14 0A28 0007", "FUN 120 Ma: R0 Mb: R10 Md: R20 L: 8"},
    {"F4D3 0A00 0A14 0A28 0007", "FUN 121 Ma: R0 Mb: R10 Md: R20 L: 8"},
    {"F4D4 0A00 0A14 0A28 0007", "FUN 122 Ma: R0 Mb: R10 Md: R20 L: 8"},
    {"F4D5 0A00 0A14 0A28 0007", "FUN 123 Ma: R0 Mb: R10 Md: R20 L: 8"},
    {"F4D6 0A00 0A14 0007", "FUN 124 Ms: R0 Md: R10 L: 8"},
    {"F412 0A00 0A14 0007 0A3C", "FUN 125 Ma: R0 Mb: R10 L: 8 Pr: R30"},
    {"F40E 0A00 0007 0A28", "FUN 126 Ms: R0 L: 8 Pr: R20"},
    {"F42A 0A00 0007 0A28", "FUN 127 Md: R0 L: 8 Pr: R20"},
    {"F402 0A00 0A14 0007", "FUN 128 Ms: R0 Md: R10 L: 8"},
    {"F44E 0A00 0A14 0007", "FUN 129 Ms: R0 Md: R10 L: 8"},
    {"F44C 0A00 0007 0A28", "FUN 130 Ms: R0 L: 8 D: R20"},
    {"F35B 0A00 0002 0A28 0004 0A50", "FUN 161P S: R0 Os: 2 Pr: R20 L: 4 WR: R40 Bk: 1"},
    {"F75D 0A00 0002 0A28 0004", "FUN 162 D: R0 Os: 2 Pr: R20 L: 4 Bk: 1"},
    {"F472 0A00", "FUN 190 D: R0 Gp: 0"},
    {"F47F 0000 0000 0A00 0A04", "FUN 200 R0 R2"},
    {"F47F 0001 0A00 0A04", "FUN 201 R0 R2"},
    {"F47F 0008 0000 0A00 0A04", "FUN 208 R0 R2"},
    {"F47F 000E 0000 0A00 0A04", "FUN 214 R0 R2"},
    {"F47F 000F 0000 0A00 0A04", "FUN 215 R0 R2"},
    {"F47F 0010 0000 0A00 0A04", "FUN 216 R0 R2"},
    {"F47F 0012 0000 0A00 0A04", "FUN 218 R0 R2"},
    {"F47F 0013 0000 0A00 0A04", "FUN 219 R0 R2"},
    {"F47F 0014 0000 0A00 0A04", "FUN 220 R0 R2"},
    {"F57F 0002 C3FA 1000 0000 0A00 0A04", "FUN 202 -500.125 R0 R2"},
    {"F57F 0003 C3FA 1000 0000 0A00 0A04", "FUN 203 -500.125 R0 R2"},
    {"F57F 0004 C3FA 1000 0000 0A00 0A04", "FUN 204 -500.125 R0 R2"},
    {"F57F 0005 C3FA 1000 0000 0A00 0A04", "FUN 205 -500.125 R0 R2"},
    {"F57F 0009 0BB8 0A04", "FUN 209 3000 R2"},
    {"F57F 000A 0BB8 0A04", "FUN 210 3000 R2"},
    {"F57F 000B 0BB8 0A04", "FUN 211 3000 R2"},
};

static void build(const char *words)
{
    begin_ldr();
    put_network(words, "");
    end_file();
}

static unsigned count_inferred(void)
{
    fbs_reader reader;
    fbs_item item;
    unsigned count = 0;
    fbs_reader_open(&reader, file.bytes, file.size, NULL, NULL);
    while (fbs_reader_next(&reader, &item)) {
        count += item.is_inferred;
    }
    assert_ok(fbs_reader_status(&reader));
    return count;
}

START_TEST(checked_forms_decode_as_they_are)
{
    build(checked[_i].words);
    ck_assert_str_eq(list_file(), list(checked[_i].text));
    ck_assert_uint_eq(count_inferred(), 0);
}
END_TEST

START_TEST(inferred_forms_decode_and_say_so)
{
    build(inferred[_i].words);
    ck_assert_str_eq(list_file(), list(inferred[_i].text));
    ck_assert_uint_eq(count_inferred(), 1);
}
END_TEST

/* The words, and the one that is named as unknown. */
static const pair unknown[] = {
    {"2000", "2000"},
    {"3FFF", "3FFF"},
    {"8FFC", "8FFC"},
    {"CFE2", "CFE2"},
    {"E000 C100", "C100"},
    {"E000 8FE2", "8FE2"},
    {"E600", "E600"},
    {"F463 0A00 0A02 0A04", "F463"},
    {"F7E7 0100 0000 0000", "F7E7"},
    {"F47B 0000 0A00 0A02 0A04", "F47B"},
    {"F596 0A00", "F596"},
    {"FCAC 0A00 0A02", "FCAC"},
    {"F11A 0A00 0A02", "F11A"},
    {"F01B 0A00 0A02", "0A02"},
    {"F47F 002D 0A00 0A02", "F47F"},
    {"F57F 0000 0000 0005 0A00", "F57F"},
    {"F47F 0008 0001 0A00 0A02", "0001"},
    {"F57F 0008 7F80 0000 0A02", "7F80"},
    {"F496 0A01", "0A01"},
    {"F496 0840", "0840"},
    {"F496 6000", "6000"},
    {"F496 00FE", "00FE"},
    {"F46A 0A00 0A02 0001", "0001"},
    {"FD81 0005 0A00", "0A00"},
    {"EF58 182B 2480 0000", "0000"},
    {"EF41 20C2 21C4 22C6", "22C6"},
    {"EF41 8000 0000 0000", "8000"},
    {"F4F0 0000 2080 0000 0000 0000 0000 0000 0A00", "2080"},
    {"6001 F474 0A00 0A06 0A0C", "F474"},
};

START_TEST(an_unknown_word_is_refused_by_network_and_word)
{
    char words[128];
    char expected[128];
    (void)snprintf(words, sizeof words, "5FEB 4000 %s C100", unknown[_i].words);
    (void)snprintf(expected, sizeof expected,
                   "does not know the code word %s; print the mnemonic code", unknown[_i].text);
    build(words);
    assert_contains(list_file(), expected);
    ck_assert_int_eq(strtol(list_file(), NULL, 10),
                     strncmp(unknown[_i].words, "EF", 2) == 0 ? 3 : 2);
}
END_TEST

START_TEST(an_instruction_must_end_inside_its_network)
{
    build("4000 F4AC 0A00");
    assert_contains(list_file(), "1:2: the code ends inside an instruction, after 0A00");
}
END_TEST

START_TEST(timers_must_agree_on_the_time_bases)
{
    build("4000 FD81 0005 0390 FD80 0005 0392");
    assert_contains(list_file(), "1:5: T1 cannot have a time base of 10 ms");
}
END_TEST

START_TEST(whatever_decodes_can_be_listed_and_read_back)
{
    char words[128];
    for (unsigned word = 0xE000; word <= 0xFFFF; word++) {
        for (unsigned count = 0; count < 7; count++) {
            int length = snprintf(words, sizeof words, "4000 %X", word);
            for (unsigned i = 0; i < count; i++) {
                unsigned operand =
                    (unsigned)random_below(3) * 0x500 + 2 * (unsigned)random_below(9);
                length += snprintf(words + length, 8, " %X", operand);
            }
            build(words);
            const char *listed = list_file();
            if (listed[0] > '9' && strcmp(list(listed), listed) != 0) {
                ck_abort_msg("%s lists as\n%s", words, listed);
            }
        }
    }
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, checked_forms_decode_as_they_are, 0, COUNT_OF(checked));
    tcase_add_loop_test(tests, inferred_forms_decode_and_say_so, 0, COUNT_OF(inferred));
    tcase_add_loop_test(tests, an_unknown_word_is_refused_by_network_and_word, 0,
                        COUNT_OF(unknown));
    tcase_add_test(tests, an_instruction_must_end_inside_its_network);
    tcase_add_test(tests, timers_must_agree_on_the_time_bases);
    tcase_add_test(tests, whatever_decodes_can_be_listed_and_read_back);
}
