/* WinProladder's printouts, laid out as pdftotext -layout gives them. */
#include "reading_support.h"

#define PAGE(title) "\fPrinted Item: " title "\n\n"
#define MAIN PAGE("Mnemonic - Main_unit1")
#define SUB PAGE("Mnemonic - Sub_unit1")
#define SELECTION PAGE("Mnemonic - Select Ladder[Main_unit1]")
#define DIAGRAM PAGE("Ladder Diagram - Main_unit1") "      X0\nN0000     EN\n0000M   SET   Y7\n"
#define NOTES PAGE("Network Comment - [Main_unit1]")
#define MEMORY PAGE("Memory Allocation")
#define RULE "@@@@@@@@@@@@@@@@\n"
#define LAMP "00000M ORG      X0\n00001M OUT      Y0\n"
#define LAMP_LISTED "ORG X0\nOUT Y0\n"

static const struct {
    const char *source;
    const char *expected;
} printouts[] = {
    {"A cover page\n" DIAGRAM MAIN LAMP DIAGRAM PAGE("Contact[No]") "X0   0000M\n", LAMP_LISTED},
    {SELECTION LAMP DIAGRAM MAIN LAMP SUB, LAMP_LISTED},
    {SELECTION LAMP, LAMP_LISTED},
    {MAIN LAMP PAGE("Mnemonic - Submersible") LAMP, LAMP_LISTED "\n" LAMP_LISTED},
    {MAIN "00000M ORG X0\n00001M FUN 08 P.MOV\n" MAIN "    S : 0\n" MAIN "    D : R1\n",
     "ORG X0\nFUN 8P\n  S: 0\n  D: R1\n"},
    {MAIN LAMP "00002M END\n", LAMP_LISTED "END SCAN\n"},
    {SUB "00000M FUN 65 _.LBL\n   : GO\n00001M FUN 68 _.RTS\n" MAIN "00000M ORG OPEN\n",
     "ORG OPEN\n\nEND MAIN\n\nFUN 65\n  S: GO\n\nFUN 68\n"},
    {MAIN "00000M T10 .01 8000\n00001M T50 .1 R7\n00002M T200   5\n",
     "T10\n  PV: 8000\nT50\n  PV: R7\nT200\n  PV: 5\n"},
    {MAIN "00000M T150   5\n00001M T20 .1 5\n00002M T21\n PV: 5\n",
     "CONFIG timers_10ms=20\nCONFIG timers_100ms=130\nT150\n  PV: 5\nT20\n  PV: 5\nT21\n  PV: 5\n"},
    {MAIN LAMP MEMORY RULE "Internal Relay (Retent.)   M1300 - M1399   100\n"
                           "Internal Relay (Non-Retent.)   M0 - M1299   1300\n"
                           "Step Relay (Retent.)      0\n"
                           "0.01S Timer   T0 - T9   10\n0.1S Timer   T10 - T29   20\n"
                           "1S Timer   T30 - T255   226\n"
                           "16bit Counter (Retent.)   C0 - C47   48\n"
                           "32bit Counter (Retent.)   C200 - C215   16\n"
                           "Data Register (Retent.)   R0 - R999   1000\n"
                           "ROR Register   R5000 - R5001   2\n"
                           "Data Register (Retent.)   R5002 - R8071   3070\n" RULE,
     "CONFIG timers_10ms=10\nCONFIG timers_100ms=20\nCONFIG retentive_m=100\nCONFIG retentive_s=0\n"
     "CONFIG retentive_c16=48\nCONFIG retentive_c32=16\nCONFIG retentive_r=1000\n"
     "CONFIG ror=R5000-R5001\n\n" LAMP_LISTED},
    {MAIN LAMP MEMORY "Data Register (Retent.)  R5000 - R8071  3072\n"
                      "Data Register (Retent.)  D0 - D4095  4096\n",
     LAMP_LISTED},
    {PAGE("Servo Program Table - [Feed]") RULE
     " 1 SPD R9   MEND\nNo.   Data\n"
     "R100   [FFFFA55AH]   -23206\n" PAGE(
         "Servo Program Table - [Feed]") "R101   [0001H]   1\n" RULE MAIN LAMP
         PAGE("Status Page - [Table]") "R7 [0007H] 7\n",
     LAMP_LISTED "\nDATA R100 = -23206, 1\n"},
    {MAIN LAMP PAGE("Element Comment - [Input Contact]") RULE
     "X0   [ ON][Enable] START\n     The green\n  one\nX1   [ OFF][Enable] a\";b\nX999 [][] "
     "no\n" RULE,
     "NAME X0 \"START\" ; The green   one\nNAME X1 \"a';b\"\n\n" LAMP_LISTED},
    {MAIN LAMP "00002M ORG X1\n00003M ORG X2\n" NOTES RULE "=====\nN0000 Lamp\n   on\n" NOTES
               "N0002 Last\n" RULE PAGE("Network Comment - [Sub_unit1]") "N0003 Other\n",
     "; Lamp\n; on\n" LAMP_LISTED "\nORG X1\n\n; Last\nORG X2\n"},
    {MAIN LAMP PAGE("Element Comment - [Timer]") "T0  [  0][ OFF] DELAY\n" PAGE(
         "Element Comment - [Timer]") "    Overleaf\n",
     "NAME T0 \"DELAY\" ; Overleaf\n\n" LAMP_LISTED},
    {SELECTION "00007M ORG X0\n" NOTES "N0000 Of another network\n", "ORG X0\n"},
    {MAIN LAMP MAIN "00050M TU\n", "7:8: warning: running number 50 follows 1: a page may be "
                                   "missing, or printed twice\n" LAMP_LISTED "TU\n"},
    {DIAGRAM,
     "0:0: this printout has no mnemonic code of a main unit: print it again, with the item "
     "Mnemonic\n"},
    {MAIN "00000M ORG X0\n00001M COIL Y0\n", "4:8: COIL is not an instruction\n"},
    {MAIN "00000M T60 .01 5\n" MEMORY "0.01S Timer  T0 - T49  50\n0.1S Timer  T50 - T59  10\n",
     "3:8: T60 cannot have a time base of 10 ms: the settings or the other timers make it 1000 "
     "ms\n"},
    {MEMORY "0.01S Timer  T0 - T49  300\n" MAIN LAMP,
     "3:24: 300 is not a quantity that this row can have\n"},
    {PAGE("ROR Register") "R5000  [12]\nR4168  [0H]\n" MAIN LAMP,
     "3:9: the value of R5000 is not of the form [0000H]\n"
     "4:1: there is no register R4168 to hold this data\n"},
};

START_TEST(a_printout_lists_as_its_program)
{
    const char *source = printouts[_i].source;
    ck_assert_int_eq(fbs_detect_format(source, strlen(source)), FBS_FORMAT_PRINTOUT);
    ck_assert_str_eq(list(source), printouts[_i].expected);
}
END_TEST

START_TEST(a_printout_reads_the_same_in_utf16)
{
    const char *source = printouts[_i].source;
    uint8_t wide[4096] = {0};
    for (size_t i = 0; source[i] != '\0'; i++) {
        wide[2 * i] = (uint8_t)source[i];
    }
    ck_assert_str_eq(list_bytes(wide, 2 * strlen(source)), printouts[_i].expected);
}
END_TEST

START_TEST(what_is_read_of_a_cut_printout_reads_back)
{
    const char *source = printouts[_i].source;
    for (size_t size = 0; size < strlen(source); size++) {
        const char *listed = list_bytes(source, size);
        if (read_all(source, size) == FBS_OK && strstr(listed, "warning") == NULL) {
            ck_assert_str_eq(list(listed), listed);
        }
    }
}
END_TEST

START_TEST(a_comment_does_not_make_a_printout)
{
    const char source[] = "; Printed Item: Mnemonic\nORG X0";
    ck_assert_int_eq(fbs_detect_format(source, strlen(source)), FBS_FORMAT_TEXT);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_printout_lists_as_its_program, 0, COUNT_OF(printouts));
    tcase_add_loop_test(tests, a_printout_reads_the_same_in_utf16, 0, COUNT_OF(printouts));
    tcase_add_loop_test(tests, what_is_read_of_a_cut_printout_reads_back, 0, COUNT_OF(printouts));
    tcase_add_test(tests, a_comment_does_not_make_a_printout);
}
