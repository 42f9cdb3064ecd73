#include "lint_calls.h"

#include <string.h>

#include <fbs/interrupt.h>

#include "draw/array.h"

enum {
    FUN_MC = 0,
    FUN_MCE = 1,
    FUN_SKP = 2,
    FUN_SKPE = 3,
    FUN_LBL = 65,
    FUN_JMP = 66,
    FUN_CALL = 67,
    FUN_RTS = 68,
    FUN_RTI = 69
};

typedef enum mark_kind {
    MARK_NONE,
    MARK_LABEL,
    MARK_BRANCH,
    MARK_STOP /* execution does not run on past it */
} mark_kind;

typedef struct lint_mark {
    char label[16];
    size_t number;
    mark_kind kind;
    bool is_passed; /* the code after it can be reached */
} lint_mark;

static mark_kind kind_of(lint_calls *self, unsigned code, bool is_off)
{
    switch (code) {
    case FUN_MC:
    case FUN_SKP:
        self->open_zones++;
        return MARK_NONE;
    case FUN_MCE:
    case FUN_SKPE:
        self->open_zones -= self->open_zones > 0;
        return MARK_NONE;
    case FUN_LBL:
        return MARK_LABEL;
    case FUN_JMP:
    case FUN_CALL:
        return is_off ? MARK_NONE : MARK_BRANCH;
    case FUN_RTS:
    case FUN_RTI: /* a zone can switch a return off */
        return self->open_zones == 0 ? MARK_STOP : MARK_NONE;
    case FBS_CODE_MAIN_END:
        self->open_zones = 0;
        return MARK_STOP;
    default:
        return MARK_NONE;
    }
}

bool lint_calls_add(lint_calls *self, const fbs_instruction *instruction, size_t number,
                    bool is_off)
{
    mark_kind kind = kind_of(self, instruction->code, is_off);
    if (kind == MARK_NONE) {
        return true;
    }
    lint_mark *marks = array_reserve(self->marks, &self->capacity, self->count + 1, sizeof *marks);
    if (marks == NULL) {
        return false;
    }
    self->marks = marks;
    marks[self->count] = (lint_mark){.number = number, .kind = kind};
    memcpy(marks[self->count++].label, instruction->text, sizeof marks->label - 1);
    return true;
}

/* A label, and which mark it is. */
typedef struct target {
    const char *label;
    size_t mark;
} target;

static int by_label(const void *a, const void *b)
{
    return strcmp(((const target *)a)->label, ((const target *)b)->label);
}

/* `waiting` holds the marks that are still to be run from. A mark adds to it once at most. */
static void trace(lint_calls *self, target *targets, size_t *waiting)
{
    size_t target_count = 0;
    size_t waiting_count = 0;
    waiting[waiting_count++] = 0;
    for (size_t i = 0; i < self->count; i++) {
        fbs_interrupt source;
        if (self->marks[i].kind == MARK_LABEL) {
            targets[target_count++] = (target){self->marks[i].label, i};
            if (fbs_parse_interrupt(self->marks[i].label, &source) == FBS_OK) {
                waiting[waiting_count++] = i;
            }
        }
    }
    qsort(targets, target_count, sizeof *targets, by_label);
    while (waiting_count > 0) {
        for (size_t i = waiting[--waiting_count];
             i < self->count && self->marks[i].kind != MARK_STOP && !self->marks[i].is_passed;
             i++) {
            self->marks[i].is_passed = true;
            target key = {self->marks[i].label, 0};
            const target *found = self->marks[i].kind == MARK_BRANCH
                                      ? bsearch(&key, targets, target_count, sizeof key, by_label)
                                      : NULL;
            if (found != NULL) {
                waiting[waiting_count++] = found->mark;
            }
        }
    }
}

bool lint_calls_trace(lint_calls *self)
{
    target *targets = calloc(self->count + 1, sizeof *targets);
    size_t *waiting = calloc(self->count + 1, sizeof *waiting);
    bool has_memory = targets != NULL && waiting != NULL;
    if (has_memory) {
        trace(self, targets, waiting);
    }
    free(targets);
    free(waiting);
    return has_memory;
}

bool lint_calls_reach(lint_calls *self, size_t number)
{
    while (self->cursor < self->count && self->marks[self->cursor].number <= number) {
        self->cursor++;
    }
    return self->cursor == 0 || self->marks[self->cursor - 1].is_passed;
}

void lint_calls_free(lint_calls *self)
{
    free(self->marks);
}
