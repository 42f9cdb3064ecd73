#include "symbol.h"

#include <string.h>

#include <fbs/listing.h>

enum {
    NAME_LINES = 3,
    WIDEST_WORD = 19, /* that a symbol widens for */
    STEP_WIDTH = 14,  /* [FROM S999] and its wires */
    BOX_NAME_WIDTH = 20,
    NARROWEST_BOX = 28,
    PIN_GAP = 2
};

static const char *form_of(const fbs_instruction *instruction)
{
    static const char *const forms[] = {"", "D", "P", "DP"};
    return forms[instruction->dword + 2 * instruction->pulse];
}

static void format_operand(const fbs_instruction *instruction, unsigned i, char *text)
{
    fbs_format_instruction_operand(instruction, i, text, FBS_NAME_SIZE);
}

static void set_text(symbol *look, shape_kind kind, const char *first, const char *second)
{
    look->kind = kind;
    snprintf(look->text, sizeof look->text, "%s%s%s", first, *second != '\0' ? " " : "", second);
}

static void as_contact(symbol *look, fbs_contact contact)
{
    static const char *const marks[] = {" ", "/", "↑", "↓"};
    if (contact == FBS_CONTACT_OPEN) {
        look->kind = SHAPE_OPERAND;
        memcpy(look->label, "OPEN", sizeof "OPEN");
    } else if (contact < FBS_CONTACT_OPEN) {
        set_text(look, SHAPE_CONTACT, marks[contact], "");
    }
}

static void as_step(symbol *look, const char *name)
{
    set_text(look, SHAPE_BLOCK, name, look->label);
    look->label[0] = '\0';
}

/* A comparison, or a function with no inputs. */
static void as_function(symbol *look, const fbs_instruction *instruction)
{
    fbs_info info;
    char operands[2][FBS_NAME_SIZE] = {"", ""};
    if (fbs_describe(instruction->code, &info) != FBS_OK) {
        return;
    }
    format_operand(instruction, 0, operands[0]);
    format_operand(instruction, 1, operands[1]);
    look->elements[1] = instruction->operands[1];
    snprintf(look->label, sizeof look->label, "FUN %u%s", info.code, form_of(instruction));
    if (info.is_contact) {
        look->kind = SHAPE_CONTACT;
        snprintf(look->text, sizeof look->text, " %s %s %s ", operands[0], info.name, operands[1]);
    } else {
        set_text(look, SHAPE_BLOCK, info.name, operands[0]);
    }
}

static void choose_look(symbol *look, const fbs_instruction *instruction)
{
    static const char *const texts[] = {
        [FBS_CODE_NOT - FBS_CODE_ORG] = "NOT",   [FBS_CODE_TU - FBS_CODE_ORG] = "TU",
        [FBS_CODE_TD - FBS_CODE_ORG] = "TD",     [FBS_CODE_OUT - FBS_CODE_ORG] = " ",
        [FBS_CODE_OUT_NOT - FBS_CODE_ORG] = "/", [FBS_CODE_OUT_L - FBS_CODE_ORG] = "L",
        [FBS_CODE_STP - FBS_CODE_ORG] = "STP",   [FBS_CODE_FROM - FBS_CODE_ORG] = "FROM",
        [FBS_CODE_TO - FBS_CODE_ORG] = "TO",     [FBS_CODE_STPEND - FBS_CODE_ORG] = "STPEND",
    };
    unsigned code = instruction->code;
    if (code >= FBS_CODE_ORG && code <= FBS_CODE_OR) {
        as_contact(look, instruction->contact);
    } else if (code >= FBS_CODE_OUT && code <= FBS_CODE_OUT_L) {
        set_text(look, SHAPE_COIL, texts[code - FBS_CODE_ORG], "");
    } else if (code == FBS_CODE_SET || code == FBS_CODE_RST) {
        set_text(look, SHAPE_COIL, code == FBS_CODE_SET ? "SET" : "RST", form_of(instruction));
    } else if ((code >= FBS_CODE_NOT && code <= FBS_CODE_TD) ||
               (code >= FBS_CODE_STP && code <= FBS_CODE_STPEND)) {
        as_step(look, texts[code - FBS_CODE_ORG]);
    } else {
        as_function(look, instruction);
    }
}

symbol symbol_of(const ladder *program, const fbs_instruction *instruction)
{
    symbol look = {.kind = SHAPE_WIRE, .elements = {instruction->operands[0]}};
    format_operand(instruction, 0, look.label);
    choose_look(&look, instruction);
    if (look.kind != SHAPE_WIRE) {
        int width = larger(prose_whole(look.text).width + 5, (int)strlen(look.label) + 1);
        for (size_t i = 0; i < 2; i++) {
            int word = prose_widest_word(ladder_name(program, look.elements[i]));
            width = larger(width, smaller(word, WIDEST_WORD) + 1);
        }
        bool is_step = instruction->code >= FBS_CODE_STP && instruction->code <= FBS_CODE_TO;
        look.width = larger(is_step ? STEP_WIDTH : program->cell, (width + 1) & ~1);
    }
    return look;
}

/* Writes what fits of a name in some lines of `width`, and returns how many it took. */
static int draw_name(picture *pic, const char *name, shape_align align, int x, int y, int width,
                     int lines)
{
    int taken = 0;
    for (; *name != '\0' && taken < lines; taken++) {
        const char *rest = name;
        prose_span line = prose_take_line(&name, width);
        char cut[256];
        if (*name != '\0' && taken == lines - 1) {
            line = prose_take_line(&rest, width - 1);
            snprintf(cut, sizeof cut, "%.*s…", (int)line.size, line.bytes);
            line = prose_whole(cut);
        }
        picture_add_text(pic, SHAPE_NAME, align, x, y + taken, line);
    }
    return taken;
}

int symbol_draw(picture *pic, const ladder *program, const symbol *look, int x, int y,
                symbol_power power)
{
    if (look->kind == SHAPE_WIRE) {
        return y;
    }
    int middle = x + look->width / 2;
    prose_span text = prose_whole(look->text);
    int left = middle - 1 - larger(text.width - 1, 0) / 2;
    picture_add(pic, SHAPE_WIRE, x, y, left, y, power.before);
    picture_add(pic, SHAPE_WIRE, left + larger(text.width, 1) + 1, y, x + look->width, y,
                power.after);
    if (look->kind != SHAPE_OPERAND) {
        picture_add_symbol(pic, look->kind, left, y, text, power.within);
    }
    picture_add_text(pic, SHAPE_OPERAND, ALIGN_CENTRE, middle, y - 1, prose_whole(look->label));
    for (size_t i = 0; i < 2; i++) {
        y += draw_name(pic, ladder_name(program, look->elements[i]), ALIGN_CENTRE, middle, y + 1,
                       look->width - 1, NAME_LINES);
    }
    return y;
}

prose_span box_pin_name(const op *function, bool is_output, unsigned pin)
{
    fbs_info info;
    const char *name = "";
    if (fbs_describe(function->instruction.code, &info) == FBS_OK) {
        name = is_output ? info.output_names : info.input_names;
    }
    for (; pin > 0 && *name != '\0'; pin--) {
        name += strcspn(name, " ");
        name += *name == ' ';
    }
    size_t size = strcspn(name, " ");
    return (prose_span){name, size, (int)size};
}

/* The inside of a box, in columns: inputs, operands' roles, operands, their names, outputs. */
typedef struct box_text {
    char title[2 * FBS_NAME_SIZE];
    const char *roles[FBS_MAX_OPERANDS];
    char operands[FBS_MAX_OPERANDS][FBS_NAME_SIZE];
    unsigned count;
    int pin_width[2];
    int role_width;
    int operand_width;
    int name_width;
} box_text;

static void format_title(const ladder *program, const fbs_instruction *instruction, box_text *box)
{
    fbs_info info = {.name = ""};
    fbs_describe(instruction->code, &info);
    if (instruction->code == FBS_CODE_TIMER) {
        unsigned base = fbs_timer_base(&program->config, (unsigned)instruction->operands[0].number);
        snprintf(box->title, sizeof box->title, "Timer %s s",
                 base == 10 ? "0.01" : (base == 100 ? "0.1" : "1"));
    } else if (instruction->code >= FBS_CODE_END) {
        snprintf(box->title, sizeof box->title, "%s",
                 instruction->code == FBS_CODE_COUNTER ? "Counter" : info.name);
    } else {
        snprintf(box->title, sizeof box->title, "%u%s %s", info.code, form_of(instruction),
                 info.name);
    }
}

static void compose(const ladder *program, const op *function, box_text *box)
{
    const fbs_instruction *instruction = &function->instruction;
    *box = (box_text){.pin_width = {3, 3}};
    format_title(program, instruction, box);
    for (unsigned pin = 0; pin < FBS_MAX_INPUTS; pin++) {
        box->pin_width[0] = larger(box->pin_width[0], box_pin_name(function, false, pin).width);
        box->pin_width[1] = larger(box->pin_width[1], box_pin_name(function, true, pin).width);
    }
    for (unsigned i = 0; i < FBS_MAX_OPERANDS; i++, box->count++) {
        fbs_operand_info info;
        if (fbs_describe_operand(instruction->code, instruction->dword, i, &info) != FBS_OK) {
            break;
        }
        box->roles[i] = info.name;
        format_operand(instruction, i, box->operands[i]);
        int name = prose_whole(ladder_name(program, instruction->operands[i])).width;
        box->role_width = larger(box->role_width, (int)strlen(box->roles[i]));
        box->operand_width = larger(box->operand_width, (int)strlen(box->operands[i]));
        box->name_width = larger(box->name_width, smaller(name, BOX_NAME_WIDTH));
    }
}

int box_width(const ladder *program, const op *function)
{
    box_text box;
    compose(program, function, &box);
    int rows = box.role_width + 2 + box.operand_width + (box.name_width > 0) + box.name_width;
    int body = larger(rows, (int)strlen(box.title));
    return larger(NARROWEST_BOX, body + box.pin_width[0] + box.pin_width[1] + 2 * PIN_GAP + 5);
}

int box_draw_body(picture *pic, const ladder *program, const op *function, int x, int y)
{
    box_text box;
    compose(program, function, &box);
    x += 2 + box.pin_width[0] + PIN_GAP;
    picture_add_text(pic, SHAPE_TITLE, ALIGN_LEFT, x, y, prose_whole(box.title));
    for (unsigned i = 0; i < box.count; i++) {
        char row[2 * FBS_NAME_SIZE];
        int padding = box.role_width - (int)strlen(box.roles[i]) + 1;
        snprintf(row, sizeof row, "%s:%*s%s", box.roles[i], box.operands[i][0] ? padding : 0, "",
                 box.operands[i]);
        picture_add_text(pic, SHAPE_OPERAND, ALIGN_LEFT, x, ++y, prose_whole(row));
        draw_name(pic, ladder_name(program, function->instruction.operands[i]), ALIGN_LEFT,
                  x + box.role_width + box.operand_width + 3, y, BOX_NAME_WIDTH, 1);
    }
    return y;
}
