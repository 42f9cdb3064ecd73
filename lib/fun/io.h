/* What the instructions that reach the terminals share. */
#ifndef FBSI_IO_H
#define FBSI_IO_H

#include "machine/system.h"

/* Whether outputs may be on. M1912 counts from the moment it is set, not from the scan's end. */
static inline bool fbsi_terminals_are_live(const fbs_machine *plc)
{
    return fbs_run_status(plc) == FBS_OK && !plc->m[FBSI_M_OUTPUTS_OFF] &&
           !plc->m[FBSI_M_EMERGENCY_STOP];
}

#endif
