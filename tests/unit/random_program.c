#include "random_program.h"

#include <stdio.h>

#include "random_instruction.h"
#include "support.h"

static struct {
    char text[1 << 16];
    size_t length;
    unsigned depth;
    unsigned nodes;   /* how many this network has saved */
    unsigned outputs; /* of its latest function */
    unsigned places;  /* zones and labels used */
    bool has_process;
} out;

#define SAY(...)                                                                                   \
    (out.length +=                                                                                 \
     (size_t)snprintf(out.text + out.length, sizeof out.text - out.length, __VA_ARGS__))

static bool one_in(uint32_t n)
{
    return random_below(n) == 0;
}

static const char *pulse(void)
{
    return one_in(3) ? "P" : "";
}

fbs_operand random_busy_bit(void)
{
    static const fbs_area areas[] = {FBS_AREA_X, FBS_AREA_X, FBS_AREA_Y, FBS_AREA_M,
                                     FBS_AREA_M, FBS_AREA_S, FBS_AREA_T, FBS_AREA_C};
    fbs_area area = areas[random_below(COUNT_OF(areas))];
    int32_t number = (int32_t)random_below(6);
    return fbs_element(area, area == FBS_AREA_S ? 20 + number : number);
}

static void contact(const char *joint)
{
    static const char *const kinds[] = {"", "", "", "NOT", "NOT", "TU", "TD"};
    char name[FBS_NAME_SIZE];
    (void)fbs_format_operand(random_busy_bit(), FBS_WORD, name, sizeof name);
    if (one_in(12)) {
        SAY("%s %s\n", joint, one_in(2) ? "OPEN" : "SHORT");
    } else {
        SAY("%s %s %s\n", joint, kinds[random_below(COUNT_OF(kinds))], name);
    }
}

static void load_contact(void)
{
    contact("LD");
    out.depth++;
}

static void logic(void)
{
    static const char *const nodes[] = {"NOT", "TU", "TD"};
    unsigned choice = random_below(12);
    if (choice < 5) {
        contact(one_in(2) ? "AND" : "OR");
    } else if (choice < 8 && out.depth > 1) {
        SAY(one_in(2) ? "ANDLD\n" : "ORLD\n");
        out.depth--;
    } else if (choice < 10 && out.depth < 24) {
        load_contact();
    } else if (choice == 10) {
        SAY("%s\n", nodes[random_below(3)]);
    } else {
        unsigned relation = 170 + random_below(6);
        SAY("FUN %u R%u 2\n", relation, (unsigned)random_below(4));
    }
}

/* Half are of the few that have fast paths, and then often with plain operands. */
static void function(void)
{
    static const unsigned fast[] = {
        4, 5, 8, 10, 11, 12, 15, 16, FBS_CODE_TIMER, FBS_CODE_COUNTER, FBS_CODE_SET, FBS_CODE_RST};
    fbs_info info;
    unsigned code = fast[random_below(COUNT_OF(fast))];
    bool plain = one_in(2);
    while (!plain &&
           (fbs_describe(code = random_below(FBS_CODE_RST + 1), &info) != FBS_OK || info.is_flow)) {
    }
    (void)fbs_describe(code, &info);
    fbs_instruction instruction = random_instruction(code);
    for (unsigned i = 0; plain && i < info.operand_count; i++) {
        fbs_operand *operand = &instruction.operands[i];
        operand->number = operand->area == FBS_AREA_K || operand->area >= FBS_AREA_RT ||
                                  operand->area <= FBS_AREA_S
                              ? operand->number % 4 * (operand->number > 0)
                              : operand->number;
    }
    for (unsigned n = one_in(4) ? out.depth : 1; n < info.input_count; n++) {
        load_contact();
    }
    out.length +=
        fbs_format_instruction(&instruction, out.text + out.length, sizeof out.text - out.length);
    SAY("\n");
    out.depth -= out.depth >= info.input_count ? info.input_count - 1U : 0;
    out.outputs = info.is_contact || code >= FBS_CODE_SET ? out.outputs : info.output_count;
}

static void coil(void)
{
    static const char *const kinds[] = {"OUT", "OUT", "OUT NOT", "SET", "RST", "SET P", "RST P"};
    const char *kind = kinds[random_below(COUNT_OF(kinds))];
    unsigned number = random_below(6);
    if (one_in(20)) {
        SAY("%s M%u\n", kind, 1918 + number % 2);
    } else {
        SAY("%s %c%u\n", kind, one_in(2) ? 'M' : 'Y', number);
    }
}

static void branch(void)
{
    if (out.depth < 24 && out.outputs > 0 && !one_in(4)) {
        SAY("FO %u\n", (unsigned)random_below(out.outputs));
        out.depth++;
    } else if (out.depth < 24 && out.nodes > 0 && one_in(2)) {
        SAY("LD TR%u\n", (unsigned)random_below(out.nodes));
        out.depth++;
    } else {
        unsigned node = random_below(out.nodes + 1);
        SAY("OUT TR%u\n", node);
        out.nodes += node == out.nodes && node < 39;
    }
}

static void begin_rung(void)
{
    out.depth = 1;
    out.nodes = out.outputs = 0;
}

static void condition(void)
{
    begin_rung();
    contact("ORG");
}

static void rest_of_network(void)
{
    for (unsigned n = random_below(one_in(20) ? 60 : 10); n > 0; n--) {
        static void (*const parts[])(void) = {logic, logic, logic, logic, coil, function, branch};
        parts[random_below(COUNT_OF(parts))]();
    }
    (one_in(2) ? coil : function)();
}

static void networks(void)
{
    for (unsigned n = 1 + random_below(2); n > 0; n--) {
        condition();
        rest_of_network();
    }
}

static void transition(unsigned steps)
{
    begin_rung();
    for (unsigned n = 1 + random_below(3); n > 0; n--) {
        unsigned step = random_below(steps + 1);
        SAY("FROM S%u\n", step == 0 ? 0 : 19 + step);
        if (one_in(2)) {
            contact("OR");
        }
    }
    SAY("OUT TR0\n");
    for (unsigned n = random_below(3); n > 0; n--) {
        contact("AND");
        SAY("TO S%u\n%s", 20 + (unsigned)random_below(6), one_in(2) ? "LD TR0\n" : "");
    }
    SAY("TO S%u\n", 20 + steps);
}

static void process(void)
{
    out.has_process = true;
    condition();
    SAY("TO S0\nSTP S0\n");
    for (unsigned steps = 0; steps < 4; steps++) {
        begin_rung();
        rest_of_network();
        if (one_in(4)) {
            SAY("TO S%u\n", 20 + (unsigned)random_below(6));
        }
        transition(steps);
        SAY("STP S%u\n", 20 + steps);
    }
    SAY("STPEND\n");
}

/* What a zone, a jump or a loop encloses. */
static void enclosed(void)
{
    if (one_in(6)) {
        condition();
        SAY("FUN 67%s SUB\n", pulse());
        out.outputs = 0;
        rest_of_network();
    } else if (!out.has_process && one_in(4)) {
        process();
    } else {
        networks();
    }
}

static void structure(void)
{
    unsigned place = out.places++;
    unsigned choice = random_below(10);
    if (choice < 2) {
        condition();
        SAY("FUN %u %u\n", 2 * choice, place);
        enclosed();
        SAY("FUN %u %u\n", 2 * choice + 1, place);
    } else if (choice == 2) {
        condition();
        SAY("FUN 66%s L%u\n", pulse(), place);
        enclosed();
        SAY("FUN 65 L%u\n", place);
    } else if (choice == 3) {
        SAY("FUN 70 %u\n", 1 + (unsigned)random_below(3));
        enclosed();
        condition();
        SAY("FUN 22%s\nFUN 71\n", pulse());
    } else if (choice == 4 && one_in(4)) {
        condition();
        SAY("END\n");
    } else {
        enclosed();
    }
}

const char *random_program(bool with_interrupts)
{
    static const char *const routines[] = {"SUB", "X0+I", "10MSI"};
    out.length = out.places = 0;
    out.has_process = false;
    for (unsigned n = 1 + random_below(6); n > 0; n--) {
        structure();
    }
    SAY("END MAIN\n");
    for (unsigned n = 0; n < (with_interrupts ? 3U : 1U); n++) {
        SAY("FUN 65 %s\n", routines[n]);
        networks();
        SAY("FUN %d\n", n == 0 ? 68 : 69);
    }
    return out.text;
}
