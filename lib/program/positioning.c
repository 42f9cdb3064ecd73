/* Reading one step of a positioning program. */
#include <fbs/positioning.h>

#include <string.h>

#include "fun/step_coding.h"
#include "machine/resolve.h"
#include "machine/text.h"

/* After the first fault the parser runs on to the end, and nothing that it finds is used. */
typedef struct parser {
    const char *at;    /* never on a space */
    const char *fault; /* where `message` applies */
    const char *message;
    size_t count;
    int16_t words[FBS_MHSPO_STEP_SIZE];
} parser;

/* A constant, or the number of a register. */
typedef struct quantity {
    const char *at;
    unsigned kind;
    int32_t number;
} quantity;

static void require(parser *p, bool condition, const char *at, const char *message)
{
    if (!condition && p->message == NULL) {
        p->fault = at;
        p->message = message;
    }
}

static void move_to(parser *p, const char *at)
{
    while (*at == ' ' || (*at >= '\t' && *at <= '\r')) {
        at++;
    }
    p->at = at;
}

static bool take_mark(parser *p, char mark)
{
    bool found = *p->at == mark;
    move_to(p, p->at + found);
    return found;
}

static void skip_commas(parser *p)
{
    while (take_mark(p, ',')) {
    }
}

static bool continues_word(char character)
{
    char upper = fbsi_upper(character);
    return fbsi_is_digit(upper) || (upper >= 'A' && upper <= 'Z') || upper == '.';
}

static bool sees_word(const parser *p, const char *word)
{
    const char *rest = fbsi_after(p->at, word);
    return rest != NULL && !continues_word(*rest);
}

/* Takes a keyword, and the commas before it whether it is there or not. */
static bool take_word(parser *p, const char *word)
{
    skip_commas(p);
    bool found = sees_word(p, word);
    if (found) {
        move_to(p, fbsi_after(p->at, word));
    }
    return found;
}

/* Takes the digits at `digits`. A number too great for any field is cut to one that still is. */
static int32_t take_number(parser *p, const char *digits, const char *expected)
{
    const char *end = digits;
    int32_t number = 0;
    for (; fbsi_is_digit(*end); end++) {
        number = number > FBSI_MAX_STROKE ? number : number * 10 + (*end - '0');
    }
    require(p, end != digits && !continues_word(*end), p->at, expected);
    move_to(p, end);
    return number;
}

static bool exists(unsigned area, int32_t number, unsigned use)
{
    const fbs_config config = {0};
    fbs_location at = {number, 0, (uint8_t)area, (uint8_t)use};
    return fbsi_check_run(&config, at, 0, 1) == FBS_OK;
}

static quantity take_quantity(parser *p, fbs_width width, const char *expected)
{
    skip_commas(p);
    char first = fbsi_upper(*p->at);
    quantity q = {p->at, FBSI_KIND_CONSTANT, 0};
    if (first == 'R' || first == 'D') {
        unsigned area = first == 'R' ? FBS_AREA_R : FBS_AREA_D;
        q.kind = first == 'R' ? FBSI_KIND_R : FBSI_KIND_D;
        q.number = take_number(p, p->at + 1, expected);
        require(p, exists(area, q.number, FBS_WORD), q.at, "there is no such register");
        require(p, exists(area, q.number, width), q.at,
                "a speed or a stroke takes two registers, and this is the last of its area");
    } else {
        q.number = take_number(p, p->at + (first == '-' || first == '+'), expected);
        q.number = first == '-' ? -q.number : q.number;
    }
    return q;
}

static void require_range(parser *p, quantity q, int32_t min, int32_t max, const char *message)
{
    require(p, q.kind != FBSI_KIND_CONSTANT || (q.number >= min && q.number <= max), q.at, message);
}

static quantity take_stroke(parser *p, size_t axis)
{
    quantity stroke = take_quantity(p, FBS_DWORD, "expected a stroke: a whole number, R or D");
    require_range(p, stroke, -FBSI_MAX_STROKE, FBSI_MAX_STROKE,
                  "a stroke is -99999999 to 99999999");
    fbsi_put_pair(&p->words[FBSI_STEP_STROKE + 2 * axis], (uint32_t)stroke.number);
    return stroke;
}

static bool take_is_absolute(parser *p)
{
    bool absolute = take_word(p, "ABS");
    if (!absolute) {
        bool relative = take_word(p, "ADR");
        require(p, relative, p->at, "expected ADR for a relative move, or ABS for an absolute one");
    }
    return absolute;
}

static bool take_is_in_pulses(parser *p)
{
    bool pulses = take_word(p, "PS");
    if (!pulses) {
        bool units = take_word(p, "UT");
        require(p, units, p->at, "expected the unit of the stroke: Ut, or Ps for pulses");
    }
    return pulses;
}

/* A sign that touches a number belongs to the number. */
static unsigned take_direction(parser *p)
{
    skip_commas(p);
    if (*p->at == '\0' || fbsi_is_digit(p->at[1])) {
        return FBSI_DRV_SIGNED;
    }
    if (take_mark(p, '-')) {
        return FBSI_DRV_MINUS;
    }
    return take_mark(p, '+') ? 0 : FBSI_DRV_SIGNED;
}

static unsigned take_drv(parser *p)
{
    unsigned move = take_is_absolute(p) ? FBSI_DRV_ABS : 0;
    move |= take_direction(p);
    quantity stroke = take_stroke(p, 0);
    if ((move & (FBSI_DRV_ABS | FBSI_DRV_SIGNED)) == 0) {
        require_range(p, stroke, 0, FBSI_MAX_STROKE, "after + or - the stroke has no sign");
    }
    return move | stroke.kind << 1 | (take_is_in_pulses(p) ? FBSI_DRV_PULSES : 0U);
}

static unsigned take_drvz(parser *p)
{
    static const char modes[][4] = {"MD0", "MD1", "MD2"};
    unsigned mode = 0;
    while (mode < FBSI_COUNT_OF(modes) && !take_word(p, modes[mode])) {
        mode++;
    }
    require(p, mode < FBSI_COUNT_OF(modes), p->at, "expected the homing mode: MD0, MD1 or MD2");
    return FBSI_DRV_HOME | mode << 8;
}

/* Here each comma counts, since a stroke may be blank. Those at the end may be left out. */
static unsigned take_lin(parser *p)
{
    quantity strokes[FBS_AXIS_COUNT];
    unsigned move = take_is_absolute(p) ? FBSI_LIN_ABS : 0;
    const char *first = p->at;
    for (unsigned axis = 0; axis < FBS_AXIS_COUNT; axis++) {
        (void)take_mark(p, ',');
        bool blank = *p->at == ',' || sees_word(p, "PS") || sees_word(p, "UT");
        strokes[axis] = blank ? (quantity){p->at, FBSI_KIND_BLANK, 0} : take_stroke(p, axis);
        move |= strokes[axis].kind << 2 * axis;
    }
    require(p, (move & 0xFFU) != 0xFFU, first, "expected a stroke for at least one axis");
    move |= take_is_in_pulses(p) ? FBSI_LIN_PULSES : 0U;
    if ((move & (FBSI_LIN_ABS | FBSI_LIN_PULSES)) == FBSI_LIN_PULSES) {
        for (unsigned axis = 0; axis < FBS_AXIS_COUNT; axis++) {
            require_range(p, strokes[axis], -FBSI_MAX_LINE_PULSES, FBSI_MAX_LINE_PULSES,
                          "an interpolated stroke is -1999999 to 1999999 pulses");
        }
    }
    p->count = FBS_MHSPO_STEP_SIZE;
    return move;
}

static unsigned take_move(parser *p)
{
    if (take_word(p, "DRV")) {
        return take_drv(p);
    }
    if (take_word(p, "DRVC")) {
        return take_drv(p) | FBSI_DRV_CHAINED;
    }
    if (take_word(p, "DRVZ")) {
        return take_drvz(p);
    }
    if (take_word(p, "LIN")) {
        return take_lin(p);
    }
    if (take_word(p, "LINE")) {
        return take_lin(p) | FBSI_LIN_ENDLESS;
    }
    require(p, false, p->at, "expected a move: DRV, DRVC, DRVZ, LIN or LINE");
    return 0;
}

static void take_time(parser *p, int16_t *tail, unsigned condition)
{
    quantity time = take_quantity(p, FBS_WORD, "expected a time: a whole number, R or D");
    require_range(p, time, 0, UINT16_MAX, "a time is 0 to 65535, in units of 10 ms");
    tail[FBSI_TAIL_CONDITION] = fbsi_word(condition + time.kind);
    tail[FBSI_TAIL_OPERAND] = fbsi_word((uint32_t)time.number);
}

static void take_bit(parser *p, int16_t *tail, unsigned condition, const char *expected)
{
    static const char letters[] = "XYMS";
    skip_commas(p);
    const char *at = p->at;
    unsigned area = 0;
    while (letters[area] != '\0' && letters[area] != fbsi_upper(*at)) {
        area++;
    }
    int32_t number = take_number(p, at + (letters[area] != '\0'), expected);
    require(p, letters[area] != '\0', at, expected);
    require(p, exists(FBS_AREA_X + area, number, FBSI_AS_ORDINARY), at,
            "the bit is one of X0~X255, Y0~Y255, M0~M1911 and S0~S999");
    tail[FBSI_TAIL_CONDITION] = fbsi_word(condition + area);
    tail[FBSI_TAIL_OPERAND] = fbsi_word((uint32_t)number);
}

/* Returns whether there is one. */
static bool take_condition(parser *p, int16_t *tail)
{
    const char *at = p->at;
    if (take_word(p, "WAIT")) {
        if (take_word(p, "TIME")) {
            take_time(p, tail, FBSI_WAIT_TIME);
        } else {
            take_bit(p, tail, FBSI_WAIT_BIT, "expected TIME, or a bit: X, Y, M or S");
        }
    } else if (take_word(p, "ACT")) {
        bool timed = take_word(p, "TIME");
        require(p, p->count == FBS_HSPSO_STEP_SIZE, at, "LIN and LINE cannot have ACT");
        require(p, timed, p->at, "expected TIME");
        take_time(p, tail, FBSI_ACT_TIME);
    } else if (take_word(p, "EXT")) {
        take_bit(p, tail, FBSI_EXT_BIT, "expected a bit: X, Y, M or S");
    } else {
        return false;
    }
    return true;
}

static unsigned take_target(parser *p)
{
    if (take_word(p, "NEXT")) {
        return FBSI_GOTO_NEXT;
    }
    if (take_word(p, "END")) {
        return FBSI_GOTO_END;
    }
    quantity step = take_quantity(p, FBS_WORD, "expected NEXT, END, a step number, R or D");
    require_range(p, step, 1, FBS_MAX_POSITIONING_STEPS, "a step number is 1 to 250");
    return step.kind << FBSI_GOTO_KIND_SHIFT | (unsigned)step.number;
}

static void take_tail(parser *p, bool chained)
{
    int16_t *tail = &p->words[p->count - FBSI_TAIL_SIZE];
    skip_commas(p);
    const char *at = p->at;
    bool conditional = take_condition(p, tail);
    unsigned target = FBSI_GOTO_END;
    if (take_word(p, "GOTO")) {
        target = take_target(p);
    } else {
        bool ends = take_word(p, "MEND");
        require(p, ends, p->at,
                conditional ? "expected GOTO or MEND" : "expected WAIT, ACT, EXT, GOTO or MEND");
        if (!conditional) {
            tail[FBSI_TAIL_CONDITION] = FBSI_MEND;
        }
    }
    require(p, !chained || (!conditional && target != FBSI_GOTO_END), at,
            "DRVC runs into another step: only a GOTO to that step can follow it");
    tail[FBSI_TAIL_GOTO] = fbsi_word(tail[FBSI_TAIL_CONDITION] == FBSI_MEND ? 0 : target);
}

static void take_step(parser *p)
{
    bool has_speed = take_word(p, "SPD");
    require(p, has_speed, p->at, "a step starts with SPD");
    quantity speed = take_quantity(p, FBS_DWORD, "expected a speed: a whole number, R or D");
    unsigned move = take_move(p);
    bool single = p->count == FBS_HSPSO_STEP_SIZE;
    require_range(p, speed, 0, single ? FBS_AXIS_MAX_HZ : FBSI_MAX_PATH_HZ,
                  single ? "a speed is 0 to 921600" : "a speed along a path is 0 to 1840000");
    p->words[FBSI_STEP_SPEED_KIND] = fbsi_word(speed.kind);
    fbsi_put_pair(&p->words[FBSI_STEP_SPEED], (uint32_t)speed.number);
    p->words[FBSI_STEP_MOVE] = fbsi_word(move);
    take_tail(p, single && (move & FBSI_DRV_CHAINED) != 0);
    skip_commas(p);
    require(p, *p->at == '\0', p->at, "a step ends with its GOTO or MEND");
}

fbs_status fbs_parse_step(const char *text, int16_t *registers, size_t *count, size_t *offset,
                          const char **message)
{
    parser p = {.at = text, .count = FBS_HSPSO_STEP_SIZE};
    take_step(&p);
    if (p.message != NULL) {
        if (offset != NULL) {
            *offset = (size_t)(p.fault - text);
        }
        if (message != NULL) {
            *message = p.message;
        }
        return FBS_ERR_SYNTAX;
    }
    memcpy(registers, p.words, p.count * sizeof *registers);
    *count = p.count;
    return FBS_OK;
}
