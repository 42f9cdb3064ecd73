#include "lint_rung.h"

enum {
    FUN_UDCTR = 7,
    FUN_PID = 30,
    FUN_FIRST_CUMULATIVE_TIMER = 87,
    FUN_LAST_CUMULATIVE_TIMER = 89,
    FUN_MPARA = 141,
    ALL_OUTPUTS = (1 << FBS_MAX_OUTPUTS) - 1,
    TUP = 1
};

static void push(lint_rung *self, unsigned value)
{
    self->stack = self->stack << 2 | value;
}

static unsigned pop(lint_rung *self)
{
    unsigned value = self->stack & LINT_EITHER;
    self->stack >>= 2;
    return value;
}

static unsigned both(unsigned a, unsigned b)
{
    return ((a | b) & LINT_ZERO) | (a & b & LINT_ONE);
}

static unsigned either(unsigned a, unsigned b)
{
    return (a & b & LINT_ZERO) | ((a | b) & LINT_ONE);
}

static unsigned inverse(unsigned value)
{
    return value == LINT_EITHER ? value : value ^ LINT_EITHER;
}

static uint8_t *tr_of(lint_rung *self, const fbs_instruction *instruction)
{
    fbs_operand operand = instruction->operands[0];
    bool is_tr = operand.area == FBS_AREA_TR && (size_t)operand.number < sizeof self->tr;
    return is_tr ? &self->tr[operand.number] : NULL;
}

static unsigned contact(lint_rung *self, const fbs_instruction *instruction)
{
    const uint8_t *tr = tr_of(self, instruction);
    if (tr != NULL) {
        return *tr;
    }
    return instruction->contact == FBS_CONTACT_OPEN    ? LINT_ZERO
           : instruction->contact == FBS_CONTACT_SHORT ? LINT_ONE
                                                       : LINT_EITHER;
}

static uint8_t dead_outputs(unsigned code, const unsigned *inputs)
{
    /* These work out their outputs in every scan, whatever their first input is. */
    if (code == FBS_CODE_COUNTER || code == FUN_UDCTR || code == FUN_PID || code == FUN_MPARA) {
        return 0;
    }
    /* EN is their second input, and NUP is on while it is off. */
    if (code >= FUN_FIRST_CUMULATIVE_TIMER && code <= FUN_LAST_CUMULATIVE_TIMER) {
        return inputs[1] == LINT_ZERO ? TUP : 0;
    }
    return inputs[0] == LINT_ZERO ? ALL_OUTPUTS : 0;
}

static void follow_function(lint_rung *self, const fbs_item *item)
{
    unsigned code = item->instruction.code;
    fbs_info info;
    if (fbs_describe(code, &info) != FBS_OK || code == FBS_CODE_SET || code == FBS_CODE_RST) {
        return;
    }
    if (info.is_contact) {
        push(self, both(pop(self), LINT_EITHER));
        return;
    }
    unsigned inputs[FBS_MAX_INPUTS] = {0};
    for (unsigned i = item->input_count; i-- > 0;) {
        inputs[i % FBS_MAX_INPUTS] = pop(self);
    }
    push(self, inputs[0]);
    self->function = code;
    self->dead_outputs = dead_outputs(code, inputs);
}

void lint_follow_rung(lint_rung *self, const fbs_item *item)
{
    const fbs_instruction *instruction = &item->instruction;
    uint8_t *tr = tr_of(self, instruction);
    unsigned top = self->stack & LINT_EITHER;
    switch (instruction->code) {
    case FBS_CODE_ORG:
    case FBS_CODE_LD:
    case FBS_CODE_STP:
        push(self, contact(self, instruction));
        break;
    case FBS_CODE_FROM:
        if (self->previous_code != FBS_CODE_FROM) {
            push(self, LINT_EITHER);
        }
        break;
    case FBS_CODE_FO:
        push(self, lint_output_is_dead(self, (unsigned)instruction->operands[0].number)
                       ? LINT_ZERO
                       : LINT_EITHER);
        break;
    case FBS_CODE_AND:
        push(self, both(pop(self), contact(self, instruction)));
        break;
    case FBS_CODE_OR:
        push(self, either(pop(self), contact(self, instruction)));
        break;
    case FBS_CODE_ANDLD:
        pop(self);
        push(self, both(pop(self), top));
        break;
    case FBS_CODE_ORLD:
        pop(self);
        push(self, either(pop(self), top));
        break;
    case FBS_CODE_NOT:
        push(self, inverse(pop(self)));
        break;
    case FBS_CODE_TU:
    case FBS_CODE_TD:
        push(self, pop(self) == LINT_ZERO ? LINT_ZERO : LINT_EITHER);
        break;
    case FBS_CODE_OUT:
        if (tr != NULL) {
            *tr = (uint8_t)top;
        }
        break;
    default:
        follow_function(self, item);
    }
    self->previous_code = instruction->code;
}
