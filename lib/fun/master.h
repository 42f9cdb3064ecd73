/* The kernel that FUN 150 and 151 share. */
#ifndef FBSI_MASTER_H
#define FBSI_MASTER_H

#include <fbs/fun/comms.h>

#include "fun/run.h"

enum {
    FBSI_WORK_SIZE = 8 /* registers from WR on */
};

/* Pt is the first operand, and SR and WR are the last two. The state is an fbs_master_state. */
fbsi_flags fbsi_drive_port(fbsi_run *run);

#endif
