/* What the instructions that reach the terminals share. */
#ifndef FBSI_IO_H
#define FBSI_IO_H

#include "machine/system.h"

/* Whether outputs may be on. M1912 counts from the moment it is set, not from the scan's end. */
bool fbsi_terminals_are_live(const fbs_machine *plc);

#endif
