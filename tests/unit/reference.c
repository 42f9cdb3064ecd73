#include "reference.h"

#include <string.h>

#include "support.h"

enum {
    MOST_INSTRUCTIONS = 1024,
    HOST = -1,
    NOBODY = -2
};
enum {
    MC,
    MCE,
    SKP,
    SKPE,
    DIFU,
    DIFD,
    TOGG = 10,
    BREAK = 22,
    LBL = 65,
    JMP,
    CALL,
    RTS,
    RTI,
    FOR,
    NEXT
};

typedef struct rung {
    bool stack[40];
    unsigned depth;
    bool nodes[40];
    unsigned outputs;
} rung;

static struct {
    fbs_machine *plc;
    uint32_t needs;
    uint32_t count;
    fbs_item items[MOST_INSTRUCTIONS];
    bool previous[MOST_INSTRUCTIONS];
    bool changed[FBS_AREA_C + 1][FBS_M_COUNT];
    int owner[FBS_AREA_C + 1][FBS_M_COUNT];
} model;

static uint64_t states[MOST_INSTRUCTIONS][FBS_MAX_STATE / 8];

/* One scan. */
static struct {
    fbs_flow flow;
    uint32_t at;
    rung now;
    rung callers[6];
    unsigned level;
    bool step_off;
    bool taken;
    unsigned source_count;
    uint32_t sources[8];
} run;

static const fbs_instruction *instruction_at(uint32_t at)
{
    return &model.items[at].instruction;
}

static bool read_bit(fbs_operand bit)
{
    int32_t value = 0;
    (void)fbs_get(model.plc, bit, FBS_WORD, &value);
    return value != 0;
}

static void drive_bit(fbs_operand bit, bool value)
{
    (void)(value ? fbs_set_coil : fbs_reset_coil)(model.plc, FBS_WORD, bit);
}

static void note_change(fbs_operand bit, bool before, int writer, bool as_coil)
{
    bool changed = read_bit(bit) != before;
    if (changed || as_coil || model.owner[bit.area][bit.number] == writer) {
        model.changed[bit.area][bit.number] = changed;
        model.owner[bit.area][bit.number] = writer;
    }
}

void reference_write_bit(fbs_operand bit, bool value)
{
    bool before = read_bit(bit);
    (void)fbs_set(model.plc, bit, FBS_WORD, value);
    if (value != before) {
        note_change(bit, before, HOST, false);
    }
}

static bool *top(void)
{
    return &run.now.stack[run.now.depth > 0 ? run.now.depth - 1 : 0];
}

static void push(bool value)
{
    run.now.stack[run.now.depth++] = value;
}

static bool pop(void)
{
    return run.now.stack[--run.now.depth];
}

static unsigned off(void)
{
    return run.flow.zone_off ? FBS_ZONE_OFF : (run.step_off ? FBS_STEP_OFF : 0);
}

static bool contact(const fbs_instruction *instruction)
{
    fbs_operand bit = instruction->operands[0];
    switch (instruction->contact) {
    case FBS_CONTACT_PLAIN:
        return bit.area == FBS_AREA_TR ? run.now.nodes[bit.number] : read_bit(bit);
    case FBS_CONTACT_NOT:
        return !read_bit(bit);
    case FBS_CONTACT_TU:
    case FBS_CONTACT_TD:
        return model.changed[bit.area][bit.number] &&
               read_bit(bit) == (instruction->contact == FBS_CONTACT_TU);
    default:
        return instruction->contact == FBS_CONTACT_SHORT;
    }
}

static bool edge(bool value, bool rising)
{
    bool *previous = &model.previous[run.at];
    if (off() != 0) {
        *previous = *previous && !model.plc->m[1918];
        return false;
    }
    bool moved = value != *previous && value == rising;
    *previous = value;
    return moved;
}

static void coil(const fbs_instruction *instruction)
{
    fbs_operand bit = instruction->operands[0];
    if (bit.area == FBS_AREA_TR) {
        run.now.nodes[bit.number] = *top();
        return;
    }
    bool before = read_bit(bit);
    drive_bit(bit, off() == 0 && *top() != (instruction->code == FBS_CODE_OUT_NOT));
    note_change(bit, before, NOBODY, true);
}

static void function(const fbs_instruction *instruction, const fbs_info *info)
{
    unsigned code = instruction->code;
    unsigned count = model.items[run.at].input_count;
    unsigned inputs = off();
    for (unsigned n = 0; n < count; n++) {
        inputs |= (unsigned)run.now.stack[run.now.depth - count + n] << n;
    }
    run.now.depth -= count - 1;

    fbs_operand bit = instruction->operands[0];
    bool counts = code == FBS_CODE_TIMER || (code == FBS_CODE_COUNTER && !run.flow.zone_off);
    bool latches = (code >= FBS_CODE_SET || code == DIFU || code == DIFD || code == TOGG) &&
                   bit.area <= FBS_AREA_S;
    if (counts) {
        bit.area = code == FBS_CODE_TIMER ? FBS_AREA_T : FBS_AREA_C;
    }
    bool before = read_bit(bit);
    unsigned outputs;
    (void)fbs_call(model.plc, instruction, inputs, states[run.at], sizeof states[0], &outputs);
    if (counts || latches) {
        note_change(bit, before, (int)run.at, counts);
    }
    if (info->is_contact) {
        *top() = outputs != 0;
    } else if (code < FBS_CODE_SET) {
        run.now.outputs = outputs;
    }
}

static void move_step(uint32_t at, uint32_t first_to, bool fires, bool value)
{
    fbs_operand step = instruction_at(at)->operands[0];
    bool before = read_bit(step);
    if (fires) {
        drive_bit(step, value);
    }
    note_change(step, before, (int)(MOST_INSTRUCTIONS * (first_to + 1) + at), false);
}

static void transition(void)
{
    bool fires = off() == 0 && *top() && !run.taken;
    run.taken |= fires;
    for (unsigned i = 0; i < run.source_count; i++) {
        move_step(run.sources[i], run.at, fires, false);
    }
    for (run.flow.next = run.at; instruction_at(run.flow.next)->code == FBS_CODE_TO;
         run.flow.next++) {
        move_step(run.flow.next, run.at, fires, true);
    }
}

static void step(const fbs_instruction *instruction)
{
    bool active = read_bit(instruction->operands[0]);
    run.sources[run.source_count++] = run.at;
    if (instruction->code == FBS_CODE_FROM) {
        push(instruction_at(run.at - 1)->code == FBS_CODE_FROM ? pop() && active : active);
        return;
    }
    push(true);
    if (!run.flow.zone_off) {
        run.step_off = !active;
        while (!active && !model.previous[run.at] && !model.items[run.flow.next].starts_network) {
            run.flow.next++;
        }
        model.previous[run.at] = active;
    }
}

/* The SKPE or LBL that an instruction names. */
static uint32_t find(unsigned code, const fbs_instruction *naming)
{
    uint32_t at = 0;
    while (instruction_at(at)->code != code ||
           strcmp(instruction_at(at)->text, naming->text) != 0 ||
           instruction_at(at)->operands[0].number != naming->operands[0].number) {
        at++;
    }
    return at;
}

/* The place after the FOR (direction -1) or the NEXT (1) of the loop around this instruction. */
static uint32_t loop_end(int direction)
{
    uint32_t at = run.at;
    for (int depth = 1; depth > 0;) {
        at += (uint32_t)direction;
        depth +=
            direction * ((instruction_at(at)->code == FOR) - (instruction_at(at)->code == NEXT));
    }
    return at + 1;
}

static void steer(const fbs_instruction *instruction)
{
    fbs_machine *machine = model.plc;
    fbs_flow *flow = &run.flow;
    switch (instruction->code) {
    case SKP:
        (void)fbs_fun2_skp(machine, flow, find(SKPE, instruction));
        break;
    case JMP:
        (void)fbs_fun66_jmp(machine, flow, find(LBL, instruction));
        break;
    case CALL:
        run.callers[run.level++] = run.now;
        (void)fbs_fun67_call(machine, flow, find(LBL, instruction));
        break;
    case RTS:
        run.now = run.callers[--run.level];
        (void)fbs_fun68_rts(machine, flow);
        break;
    case FOR:
        (void)fbs_fun70_for(machine, flow, instruction->operands[0]);
        break;
    case NEXT:
        (void)fbs_fun71_next(machine, flow, loop_end(-1));
        break;
    case BREAK:
        (void)fbs_fun22_break(machine, flow, loop_end(-1), loop_end(1));
        break;
    case FBS_CODE_END:
        flow->next = model.count;
        break;
    default:
        break;
    }
}

static void flow_instruction(const fbs_instruction *instruction, const fbs_info *info)
{
    unsigned zone = (unsigned)instruction->operands[0].number;
    bool input = info->input_count == 0 || (instruction->pulse ? edge(*top(), true) : *top());
    if (instruction->code == MCE) {
        (void)fbs_fun1_mce(model.plc, &run.flow, zone);
    } else if (instruction->code == MC) {
        (void)fbs_fun0_mc(model.plc, &run.flow, input, zone);
    } else if (input && off() == 0) {
        steer(instruction);
    }
}

static void execute(const fbs_instruction *instruction)
{
    fbs_info info;
    bool other;
    switch (instruction->code) {
    case FBS_CODE_ORG:
    case FBS_CODE_LD:
        push(contact(instruction));
        break;
    case FBS_CODE_AND:
    case FBS_CODE_ANDLD:
        other = instruction->code == FBS_CODE_AND ? contact(instruction) : pop();
        *top() &= other;
        break;
    case FBS_CODE_OR:
    case FBS_CODE_ORLD:
        other = instruction->code == FBS_CODE_OR ? contact(instruction) : pop();
        *top() |= other;
        break;
    case FBS_CODE_NOT:
        *top() = !*top();
        break;
    case FBS_CODE_TU:
    case FBS_CODE_TD:
        *top() = edge(*top(), instruction->code == FBS_CODE_TU);
        break;
    case FBS_CODE_FO:
        push((run.now.outputs >> instruction->operands[0].number & 1U) != 0);
        break;
    case FBS_CODE_OUT:
    case FBS_CODE_OUT_NOT:
    case FBS_CODE_OUT_L:
        coil(instruction);
        break;
    case FBS_CODE_STP:
    case FBS_CODE_FROM:
        step(instruction);
        break;
    case FBS_CODE_TO:
        transition();
        break;
    case FBS_CODE_MAIN_END:
        run.flow.next = model.count;
        break;
    default:
        if (fbs_describe(instruction->code, &info) == FBS_OK) {
            (info.is_flow ? flow_instruction : function)(instruction, &info);
        }
    }
}

static void run_program(void)
{
    memset(&run, 0, sizeof run);
    while (fbs_run_status(model.plc) == FBS_OK && run.flow.next < model.count) {
        run.at = run.flow.next++;
        if (model.items[run.at].starts_network) {
            run.now.depth = run.source_count = 0;
            run.taken = run.step_off = false;
        }
        execute(instruction_at(run.at));
    }
    if (fbs_run_status(model.plc) == FBS_OK) {
        (void)fbs_flow_end(model.plc, &run.flow);
    }
    unsigned steps = 0;
    unsigned active = 0;
    for (uint32_t at = 0; at < model.count; at++) {
        if (instruction_at(at)->code == FBS_CODE_STP) {
            steps++;
            active += read_bit(instruction_at(at)->operands[0]);
        }
    }
    model.plc->m[1968] = steps > 0 ? active > 16 : model.plc->m[1968];
}

void reference_scan(void)
{
    fbs_machine *machine = model.plc;
    uint32_t due[5];
    if (fbs_begin_scan(machine, fbs_now(machine)) == FBS_OK) {
        if ((model.needs & FBS_NEEDS_AXES) != 0) {
            fbs_axes_begin_scan(machine);
        }
        if ((model.needs & FBS_NEEDS_COUNTERS) != 0) {
            fbs_counters_begin_scan(machine, due);
        }
        run_program();
        if (fbs_run_status(machine) == FBS_OK && (model.needs & FBS_NEEDS_COUNTERS) != 0) {
            fbs_counters_end_scan(machine);
        }
        if (fbs_run_status(machine) == FBS_OK && (model.needs & FBS_NEEDS_AXES) != 0) {
            fbs_axes_end_scan(machine);
        }
    }
    if (fbs_end_scan(machine) != FBS_OK && (model.needs & FBS_NEEDS_AXES) != 0) {
        fbs_axes_end_scan(machine);
    }
    for (uint32_t at = 0; at < model.count; at++) {
        fbs_operand bit = instruction_at(at)->operands[0];
        if (bit.area >= FBS_AREA_X && bit.area <= FBS_AREA_C &&
            model.owner[bit.area][bit.number] == HOST) {
            model.changed[bit.area][bit.number] = false;
        }
    }
}

void reference_load(fbs_machine *machine, const fbs_program *program, const char *text, size_t size)
{
    fbs_reader reader;
    memset(&model, 0, sizeof model);
    model.plc = machine;
    model.needs = program->needs;
    ck_assert_uint_lt(program->instruction_count, MOST_INSTRUCTIONS);
    fbs_reader_open(&reader, text, size, NULL, NULL);
    while (fbs_reader_next(&reader, &model.items[model.count])) {
        unsigned code = instruction_at(model.count)->code;
        model.needs |= code == 145 || code == 146 ? FBS_NEEDS_COUNTERS : 0U;
        model.count += model.items[model.count].kind == FBS_ITEM_INSTRUCTION;
    }
    memset(&model.items[model.count], 0, sizeof(fbs_item));
    memset(states, 0, model.count * sizeof states[0]);
}
