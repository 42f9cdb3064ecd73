/* Positioning programs as text. */
#include "support.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const struct {
    const char *text;
    size_t count;
    uint16_t words[FBS_MHSPO_STEP_SIZE];
} good[] = {
    /* What WinProladder printed and stored. */
    {"SPD 9000   DRV ADR,-, 25000,Ps   WAIT TIME, 100   GOTO END",
     9,
     {0, 0x2328, 0, 0x0009, 0x61A8, 0, 0, 0x64, 0xFF}},
    {"SPD R1402   DRV ADR,+, R1403,Ps   MEND", 9, {1, 0x057A, 0, 0x000A, 0x057B, 0, 0xFF, 0, 0}},
    {"SPD 5000   DRV ABS, , 0,Ps   MEND", 9, {0, 0x1388, 0, 0x0118, 0, 0, 0xFF, 0, 0}},
    {"SPD 5000   DRVZ ,MD1   WAIT S10   GOTO NEXT", 9, {0, 0x1388, 0, 0x0140, 0, 0, 6, 10, 0}},
    /* The library's own codings. */
    {" spd d4094,drv adr,,-2,ut,wait time,r8071,goto 250,\r\n",
     9,
     {2, 4094, 0, 0x0100, 0xFFFE, 0xFFFF, 1, 8071, 250}},
    {"SPD 921600\tDRV ADR - D7 Ps WAIT TIME D3 GOTO R9",
     9,
     {0, 0x1000, 14, 13, 7, 0, 2, 3, 0x4009}},
    {"SPD 0, DRV ADR,+5,Ps, WAIT X255, GOTO D9", 9, {0, 0, 0, 0x0108, 5, 0, 3, 255, 0x8009}},
    {"SPD 1, DRV ABS,R4072,Ut, WAIT Y1, MEND", 9, {0, 1, 0, 0x0112, 4072, 0, 4, 1, 0xFF}},
    {"SPD 1, DRVC ABS,-,-1,Ps, GOTO NEXT", 9, {0, 1, 0, 0x0039, 0xFFFF, 0xFFFF, 0, 0, 0}},
    {"SPD 1, DRVZ MD0, WAIT M1911, GOTO 1", 9, {0, 1, 0, 0x0040, 0, 0, 5, 1911, 1}},
    {"SPD 1, DRVZ MD2, ACT TIME,65535, GOTO 1", 9, {0, 1, 0, 0x0240, 0, 0, 7, 0xFFFF, 1}},
    {"SPD 1, DRV ADR,+,0,Ut, ACT TIME,D1, GOTO 1", 9, {0, 1, 0, 0, 0, 0, 9, 1, 1}},
    {"SPD 1, DRV ADR,+,0,Ut, EXT S999, GOTO 1", 9, {0, 1, 0, 0, 0, 0, 13, 999, 1}},
    {"SPD 1840000, LIN ADR,500,-1,R2,D4,Ps, EXT X3, GOTO NEXT",
     15,
     {0, 0x1380, 28, 0x0290, 500, 0, 0xFFFF, 0xFFFF, 2, 0, 4, 0, 10, 3, 0}},
    {"SPD 5, LIN ABS, ,D200, , ,Ut, MEND", 15, {0, 5, 0, 0x01FB, 0, 0, 200, 0, 0, 0, 0, 0, 0xFF}},
    {"SPD 5 LINE ADR 3 4 Ps GOTO END", 15, {0, 5, 0, 0x06F0, 3, 0, 4, 0, 0, 0, 0, 0, 0, 0, 0xFF}},
};

START_TEST(steps_get_their_coding)
{
    int16_t words[FBS_MHSPO_STEP_SIZE] = {0};
    size_t count = 0;
    size_t column = 0;
    const char *message = "";
    fbs_status status = fbs_parse_step(good[_i].text, words, &count, &column, &message);
    ck_assert_msg(status == FBS_OK, "column %zu: %s", column, message);
    ck_assert_uint_eq(count, good[_i].count);
    ck_assert_mem_eq(words, good[_i].words, sizeof words);
}
END_TEST

/* The step is `before` and `from` joined, and its fault lies between the two. */
static const struct {
    const char *before;
    const char *from;
    const char *message;
} bad[] = {
    {"", "", "starts with SPD"},
    {"  ", "SPD5", "starts with SPD"},
    {"SPD ", "DRV", "expected a speed"},
    {"SPD ", "1.5 DRVZ MD0 MEND", "expected a speed"},
    {"SPD ", "921601 DRVZ MD0 MEND", "0 to 921600"},
    {"SPD ", "-1 DRVZ MD0 MEND", "0 to 921600"},
    {"SPD ", "1840001 LIN ADR,1,Ps MEND", "0 to 1840000"},
    {"SPD ", "R4168 DRVZ MD0 MEND", "no such register"},
    {"SPD ", "D4095 DRVZ MD0 MEND", "two registers"},
    {"SPD 1 ", "MEND", "expected a move"},
    {"SPD 1 DRV ", "+,1,Ps MEND", "expected ADR"},
    {"SPD 1 DRV ADR,", "", "expected a stroke"},
    {"SPD 1 DRV ADR,+,", "Ps MEND", "expected a stroke"},
    {"SPD 1 DRV ADR,+,", "-1,Ps MEND", "no sign"},
    {"SPD 1 DRV ADR,,", "99999999999999999999,Ps MEND", "-99999999 to"},
    {"SPD 1 DRV ADR,+,1,", "MEND", "unit"},
    {"SPD 1 DRVZ ", "MD3 MEND", "homing mode"},
    {"SPD 1 DRVZ MD0", "", "WAIT, ACT, EXT, GOTO or MEND"},
    {"SPD 1 DRVZ MD0 WAIT X0", "", "expected GOTO or MEND"},
    {"SPD 1 DRVZ MD0 WAIT ", "100 GOTO 1", "expected TIME, or a bit"},
    {"SPD 1 DRVZ MD0 WAIT ", "M1912 GOTO 1", "M0~M1911"},
    {"SPD 1 DRVZ MD0 WAIT TIME,", "65536 GOTO 1", "0 to 65535"},
    {"SPD 1 DRVZ MD0 ACT ", "5 GOTO 1", "expected TIME"},
    {"SPD 1 DRVZ MD0 EXT ", "T0 GOTO 1", "expected a bit"},
    {"SPD 1 DRVZ MD0 GOTO ", "0", "1 to 250"},
    {"SPD 1 DRVZ MD0 GOTO ", "LAST", "expected NEXT"},
    {"SPD 1 DRVZ MD0 MEND ", "GOTO 1", "ends with"},
    {"SPD 1 DRVC ADR,+,1,Ps, ", "MEND", "DRVC"},
    {"SPD 1 DRVC ADR,+,1,Ps, ", "WAIT X0 GOTO NEXT", "DRVC"},
    {"SPD 1 LIN ADR", ",,,,,Ps MEND", "at least one axis"},
    {"SPD 1 LIN ADR,1,", "2000000,Ps MEND", "1999999 pulses"},
    {"SPD 1 LIN ADR,1,2,3,4,", "5,Ps MEND", "unit"},
    {"SPD 1 LIN ADR,1,Ps ", "ACT TIME,1 GOTO 1", "cannot have ACT"},
};

START_TEST(faults_are_placed_and_named)
{
    char text[80];
    int16_t words[FBS_MHSPO_STEP_SIZE] = {7};
    size_t count = 0;
    size_t column = 0;
    const char *message = "";
    (void)snprintf(text, sizeof text, "%s%s", bad[_i].before, bad[_i].from);
    assert_status(fbs_parse_step(text, words, &count, &column, &message), FBS_ERR_SYNTAX);
    ck_assert_msg(strstr(message, bad[_i].message) != NULL, "%s", message);
    ck_assert_uint_eq(column, strlen(bad[_i].before));
    assert_status(fbs_parse_step(text, words, &count, NULL, NULL), FBS_ERR_SYNTAX);
    ck_assert_int_eq(words[0], 7);
}
END_TEST

START_TEST(a_step_that_is_cut_or_garbled_is_never_read_past_its_end)
{
    for (int round = 0; round < 20000; round++) {
        const char *whole = good[random_below(COUNT_OF(good))].text;
        size_t length = 1 + random_below((uint32_t)strlen(whole));
        char *text = calloc(length + 1, 1);
        memcpy(text, whole, length);
        text[random_below((uint32_t)length)] = (char)random_below(128);
        int16_t words[FBS_MHSPO_STEP_SIZE];
        size_t count = 0;
        size_t column = 0;
        const char *message = NULL;
        bool read = fbs_parse_step(text, words, &count, &column, &message) == FBS_OK;
        bool sound = read ? count == 9 || count == 15 : message != NULL && column <= strlen(text);
        free(text);
        ck_assert(sound);
    }
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, steps_get_their_coding, 0, COUNT_OF(good));
    tcase_add_loop_test(tests, faults_are_placed_and_named, 0, COUNT_OF(bad));
    tcase_add_test(tests, a_step_that_is_cut_or_garbled_is_never_read_past_its_end);
}
