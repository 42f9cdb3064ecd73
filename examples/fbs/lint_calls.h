/* Which parts of the subroutine area can be reached. */
#ifndef LINT_CALLS_H
#define LINT_CALLS_H

#include <fbs/instruction.h>

/* All zeros at first. */
typedef struct lint_calls {
    struct lint_mark *marks; /* the instructions that matter, in order */
    size_t count;
    size_t capacity;
    size_t cursor; /* of lint_calls_reach() */
    unsigned open_zones;
} lint_calls;

/* Takes each instruction in turn; `is_off` if its input is always 0. False if memory runs out. */
bool lint_calls_add(lint_calls *self, const fbs_instruction *instruction, size_t number,
                    bool is_off);

/* Follows the calls and jumps, once all are added. False if memory runs out. */
bool lint_calls_trace(lint_calls *self);

/* Whether instruction `number` can be reached. Ask in rising order. */
bool lint_calls_reach(lint_calls *self, size_t number);

void lint_calls_free(lint_calls *self);

#endif
