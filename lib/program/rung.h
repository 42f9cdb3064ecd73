/* Following the rung stack through a network, for the readers and the checker. */
#ifndef FBSI_RUNG_H
#define FBSI_RUNG_H

#include <fbs/reader.h>

enum {
    FBSI_MAX_DEPTH = 32,
    FBSI_TR_COUNT = 40
};

/* All zeros before the first instruction. */
typedef struct fbsi_rung {
    uint32_t unfed; /* bit n: the value n below the top has fed nothing since it last changed */
    uint16_t depth; /* 0 outside a network */
    uint16_t previous_code;
    bool takes_sources; /* in a transition that has had no TO yet */
} fbsi_rung;

/* Sets an instruction's starts_network and input_count, and moves past it. */
void fbsi_follow_rung(fbsi_rung *rung, fbs_item *item);

#endif
