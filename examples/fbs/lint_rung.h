/* Which rung values are the same in every scan. */
#ifndef LINT_RUNG_H
#define LINT_RUNG_H

#include <fbs/reader.h>

/* What a value can be, as bits. */
typedef enum lint_value {
    LINT_ZERO = 1,
    LINT_ONE = 2,
    LINT_EITHER = 3
} lint_value;

/* All zeros before the first instruction. */
typedef struct lint_rung {
    uint64_t stack; /* two bits a value, the top lowest */
    uint8_t tr[40];
    uint8_t dead_outputs; /* of the latest function: bit n if FO n is always 0 */
    unsigned function;    /* its code */
    unsigned previous_code;
} lint_rung;

void lint_follow_rung(lint_rung *self, const fbs_item *item);

/* Whether the rung value is always 0 here. */
static inline bool lint_is_off(const lint_rung *self)
{
    return (self->stack & LINT_EITHER) == LINT_ZERO;
}

static inline bool lint_output_is_dead(const lint_rung *self, unsigned output)
{
    return output < FBS_MAX_OUTPUTS && (self->dead_outputs >> output & 1) != 0;
}

#endif
