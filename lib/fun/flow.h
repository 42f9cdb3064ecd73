/* What lies in fbs_flow.opaque. */
#ifndef FBSI_FLOW_H
#define FBSI_FLOW_H

#include <fbs/fun/flow.h>

enum {
    FBSI_MAX_LEVELS = 5, /* of calls and interrupts, the main program not counted */
    FBSI_MAX_LOOPS = 5,  /* at each level */
    FBSI_ZONE_COUNT = 128
};

typedef struct fbsi_level {
    uint32_t return_to;
    uint32_t bodies[FBSI_MAX_LOOPS];
    uint16_t passes[FBSI_MAX_LOOPS];
    uint8_t loop_count;
    bool is_interrupt;
} fbsi_level;

typedef struct fbsi_flow {
    uint8_t depth;
    uint8_t zone;
    fbsi_level levels[FBSI_MAX_LEVELS + 1];
} fbsi_flow;

_Static_assert(sizeof(fbsi_flow) <= sizeof(((fbs_flow *)0)->opaque), "room for the flow state");

static inline fbsi_flow *fbsi_flow_of(fbs_flow *flow)
{
    return (fbsi_flow *)(void *)flow->opaque.bytes;
}

#endif
