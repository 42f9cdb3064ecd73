/* The edge flags of bits that change outside the program: at the input refresh, or by the host. */
#ifndef FBSI_EDGES_H
#define FBSI_EDGES_H

#include "program/code.h"

static inline fbsi_watch *fbsi_watches_of(const fbsi_program *program)
{
    return (fbsi_watch *)(void *)program->state;
}

static inline void fbsi_notice_inputs(fbs_machine *plc, const fbsi_program *program)
{
    const uint16_t *watched = fbsi_in_code(program->code, program->code->watched);
    fbsi_watch *watches = fbsi_watches_of(program);
    for (size_t i = 0, end = program->code->watched_input_count; i < end; i++) {
        uint8_t value = fbsi_bytes(plc)[watched[i]];
        watches[i].raised_by = value ^ watches[i].seen;
        watches[i].seen = value;
    }
}

/* Before ops run: a bit that is not as they left it has been written by the host. */
static inline void fbsi_notice_host_writes(fbs_machine *plc, fbsi_program *program)
{
    const uint16_t *watched = fbsi_in_code(program->code, program->code->watched);
    fbsi_watch *watches = fbsi_watches_of(program);
    for (size_t i = program->code->watched_input_count, end = program->code->watch_count; i < end;
         i++) {
        if (fbsi_bytes(plc)[watched[i]] != watches[i].seen) {
            watches[i].raised_by = FBSI_BY_HOST;
            program->host_has_raised = true;
        }
    }
}

/* After ops have run. */
static inline void fbsi_remember_bits(fbs_machine *plc, const fbsi_program *program)
{
    const uint16_t *watched = fbsi_in_code(program->code, program->code->watched);
    fbsi_watch *watches = fbsi_watches_of(program);
    for (size_t i = program->code->watched_input_count, end = program->code->watch_count; i < end;
         i++) {
        watches[i].seen = fbsi_bytes(plc)[watched[i]];
    }
}

/* After a scan. */
static inline void fbsi_lower_host_flags(fbsi_program *program)
{
    fbsi_watch *watches = fbsi_watches_of(program);
    for (size_t i = 0; program->host_has_raised && i < program->code->watch_count; i++) {
        if (watches[i].raised_by == FBSI_BY_HOST) {
            watches[i].raised_by = 0;
        }
    }
    program->host_has_raised = false;
}

#endif
