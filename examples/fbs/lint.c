/* The program is read twice: to learn what it writes and calls, and then to warn. */
#include "lint.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <fbs/name.h>

#include "lint_calls.h"
#include "lint_rung.h"

enum {
    BIT_AREAS = FBS_AREA_C - FBS_AREA_X + 1,
    FIRST_SPECIAL_RELAY = 1912,
    FUN_DIFU = 4,
    FUN_DIFD = 5
};

/* The lines of the coils on one bit; 0 for none. */
typedef struct coils {
    uint32_t outside; /* the latest that is in no step */
    uint32_t in_step; /* the latest in a step */
    uint32_t step;    /* which one that was */
} coils;

typedef struct linter {
    const fbs_reporter *reporter;
    const char *unit; /* what a position's line counts */
    size_t warnings;
    lint_calls calls;
    uint32_t steps; /* how many STPs have passed */
    bool in_step;
    bool written[BIT_AREAS][FBS_M_COUNT]; /* or warned of already */
    coils coils[BIT_AREAS][FBS_M_COUNT];
} linter;

static bool is_bit(fbs_operand operand)
{
    return operand.area >= FBS_AREA_X && operand.area <= FBS_AREA_C && operand.number >= 0 &&
           operand.number < FBS_M_COUNT;
}

static bool is_special(fbs_operand bit)
{
    return bit.area == FBS_AREA_M && bit.number >= FIRST_SPECIAL_RELAY;
}

static bool is_coil(unsigned code)
{
    return code == FBS_CODE_OUT || code == FBS_CODE_OUT_NOT || code == FBS_CODE_OUT_L ||
           code == FUN_DIFU || code == FUN_DIFD;
}

static void mark_written(linter *self, fbs_operand first, size_t count)
{
    if (is_bit(first)) {
        size_t left = (size_t)(FBS_M_COUNT - first.number);
        memset(&self->written[first.area - FBS_AREA_X][first.number], true,
               count < left ? count : left);
    }
}

static void note_operand(linter *self, const fbs_instruction *instruction, unsigned i,
                         fbs_type type)
{
    fbs_operand first = instruction->operands[i];
    size_t count = fbs_operand_extent(instruction, i);
    if (first.area >= FBS_AREA_WX && first.area <= FBS_AREA_WS) {
        bool is_wide = type == FBS_TYPE_DWORD || type == FBS_TYPE_FLOAT ||
                       (type == FBS_TYPE_BY_FORM && instruction->dword);
        first.area = (uint8_t)(first.area - FBS_AREA_WX + FBS_AREA_X);
        count *= is_wide ? 32 : 16;
    }
    mark_written(self, first, count);
}

static void note_writes(linter *self, const fbs_instruction *instruction)
{
    fbs_operand first = instruction->operands[0];
    fbs_operand_info info;
    if (instruction->code == FBS_CODE_TIMER) {
        mark_written(self, fbs_t(first.number), 1);
    } else if (instruction->code == FBS_CODE_COUNTER) {
        mark_written(self, fbs_c(first.number), 1);
    } else if (is_coil(instruction->code) || instruction->code == FBS_CODE_TO) {
        mark_written(self, first, 1);
    }
    for (unsigned i = 0;
         fbs_describe_operand(instruction->code, instruction->dword, i, &info) == FBS_OK; i++) {
        if (info.written) {
            note_operand(self, instruction, i, info.type);
        }
    }
}

static void report(const linter *self, fbs_position position, const char *message)
{
    fbs_diagnostic diagnostic = {.position = position, .is_warning = true, .message = message};
    if (self->reporter != NULL && self->reporter->report != NULL) {
        self->reporter->report(self->reporter->context, &diagnostic);
    }
}

static void warn(linter *self, fbs_position position, const char *message)
{
    if (++self->warnings <= FBS_MAX_DIAGNOSTICS) {
        report(self, position, message);
    }
}

static void warn_of_bit(linter *self, const fbs_item *item, const char *fault)
{
    char message[160];
    size_t length =
        fbs_format_operand(item->instruction.operands[0], FBS_WORD, message, FBS_NAME_SIZE);
    snprintf(message + length, sizeof message - length, ": %s", fault);
    warn(self, item->operand_positions[0].line != 0 ? item->operand_positions[0] : item->position,
         message);
}

/* A special relay such as M1957 is meant to be written again before each instruction it steers. */
static void check_coil(linter *self, const fbs_item *item)
{
    fbs_operand bit = item->instruction.operands[0];
    if (!is_bit(bit) || is_special(bit)) {
        return;
    }
    coils *earlier = &self->coils[bit.area - FBS_AREA_X][bit.number];
    bool step_counts = !self->in_step || earlier->step == self->steps;
    uint32_t line =
        step_counts && earlier->in_step > earlier->outside ? earlier->in_step : earlier->outside;
    if (line != 0) {
        char fault[96];
        snprintf(fault, sizeof fault, "double coil; this one overrides the coil in %s %lu",
                 self->unit, (unsigned long)line);
        warn_of_bit(self, item, fault);
    }
    if (self->in_step) {
        earlier->in_step = item->position.line;
        earlier->step = self->steps;
    } else {
        earlier->outside = item->position.line;
    }
}

static void check_contact(linter *self, const fbs_item *item)
{
    fbs_operand bit = item->instruction.operands[0];
    if (!is_bit(bit) || bit.area == FBS_AREA_X || is_special(bit) ||
        self->written[bit.area - FBS_AREA_X][bit.number]) {
        return;
    }
    mark_written(self, bit, 1);
    warn_of_bit(self, item,
                bit.area == FBS_AREA_T   ? "read, but the program has no such timer"
                : bit.area == FBS_AREA_C ? "read, but the program has no such counter"
                                         : "read but never written, unless an HMI or a link does");
}

static void check_output(linter *self, const fbs_item *item, const lint_rung *rung, bool can_run)
{
    unsigned output = (unsigned)item->instruction.operands[0].number;
    if (can_run && !lint_output_is_dead(rung, output)) {
        return;
    }
    char function[16];
    char message[160];
    snprintf(function, sizeof function, "FUN %u", rung->function);
    snprintf(message, sizeof message, "FO %u never comes on: %s %s", output,
             rung->function == FBS_CODE_TIMER     ? "the timer"
             : rung->function == FBS_CODE_COUNTER ? "the counter"
                                                  : function,
             can_run ? "can never run, as its enabling input is always 0"
                     : "can never run, as nothing calls this subroutine");
    warn(self, item->position, message);
}

static void check(linter *self, const fbs_item *item, const lint_rung *rung, size_t number)
{
    unsigned code = item->instruction.code;
    if (item->starts_network && (code == FBS_CODE_STP || code == FBS_CODE_ORG ||
                                 code == FBS_CODE_FROM || code == FBS_CODE_STPEND)) {
        self->in_step = code == FBS_CODE_STP;
        self->steps += self->in_step;
    }
    if (is_coil(code)) {
        check_coil(self, item);
    } else if (code == FBS_CODE_FO) {
        check_output(self, item, rung, lint_calls_reach(&self->calls, number));
    } else if ((code >= FBS_CODE_ORG && code <= FBS_CODE_OR) || code == FBS_CODE_STP) {
        check_contact(self, item);
    }
}

static fbs_status read_through(linter *self, fbs_reader reader, bool warns)
{
    lint_rung rung = {0};
    fbs_item item;
    for (size_t number = 0; fbs_reader_next(&reader, &item);) {
        if (item.kind != FBS_ITEM_INSTRUCTION) {
            continue;
        }
        if (item.is_faulty) {
            return FBS_ERR_PROGRAM;
        }
        lint_follow_rung(&rung, &item);
        if (warns) {
            check(self, &item, &rung, number);
        } else {
            note_writes(self, &item.instruction);
            if (!lint_calls_add(&self->calls, &item.instruction, number, lint_is_off(&rung))) {
                return FBS_ERR_NO_SPACE;
            }
        }
        number++;
    }
    return fbs_reader_status(&reader);
}

fbs_status lint_program(const void *source, size_t size, const fbs_config *config,
                        const fbs_reporter *reporter)
{
    linter *self = calloc(1, sizeof *self);
    if (self == NULL) {
        return FBS_ERR_NO_SPACE;
    }
    self->reporter = reporter;
    self->unit = fbs_detect_format(source, size) >= FBS_FORMAT_PDW ? "network" : "line";
    fbs_reader reader;
    fbs_reader_open(&reader, source, size, config, NULL);
    fbs_status status = read_through(self, reader, false);
    if (status == FBS_OK) {
        status =
            lint_calls_trace(&self->calls) ? read_through(self, reader, true) : FBS_ERR_NO_SPACE;
    }
    if (self->warnings > FBS_MAX_DIAGNOSTICS) {
        char message[64];
        snprintf(message, sizeof message, "%zu more warnings are not shown",
                 self->warnings - FBS_MAX_DIAGNOSTICS);
        report(self, (fbs_position){0, 0}, message);
    }
    lint_calls_free(&self->calls);
    free(self);
    return status;
}
