/* How a step of a positioning program lies in registers; see doc/positioning.md. */
#ifndef FBSI_STEP_CODING_H
#define FBSI_STEP_CODING_H

#include <fbs/positioning.h>

/* Where the fields are. */
enum {
    FBSI_STEP_SPEED_KIND,
    FBSI_STEP_SPEED,
    FBSI_STEP_MOVE = 3,
    FBSI_STEP_STROKE, /* FUN 147 has four */
    /* The last three registers of either kind of step. */
    FBSI_TAIL_CONDITION = 0,
    FBSI_TAIL_OPERAND,
    FBSI_TAIL_GOTO,
    FBSI_TAIL_SIZE
};

/* Where a speed, a stroke, a time or a step number comes from. */
enum {
    FBSI_KIND_CONSTANT,
    FBSI_KIND_R,
    FBSI_KIND_D,
    FBSI_KIND_BLANK,
    FBSI_KIND_MASK = 3
};

/* The move of FUN 140. The kind of its stroke is in b1~b2. */
enum {
    FBSI_DRV_MINUS = 0x01,
    FBSI_DRV_PULSES = 0x08,
    FBSI_DRV_ABS = 0x10,
    FBSI_DRV_CHAINED = 0x20,
    FBSI_DRV_HOME = 0x40, /* the high byte is then the mode */
    FBSI_DRV_SIGNED = 0x100
};

/* The move of FUN 147. The low byte has the kinds of the four strokes. */
enum {
    FBSI_LIN_ABS = 0x100,
    FBSI_LIN_PULSES = 0x200,
    FBSI_LIN_ENDLESS = 0x400
};

/* Conditions. Add the kind to one for a time, and 0~3 for X, Y, M or S to one for a bit. */
enum {
    FBSI_WAIT_TIME = 0,
    FBSI_WAIT_BIT = 3,
    FBSI_ACT_TIME = 7,
    FBSI_EXT_BIT = 10,
    FBSI_CONDITION_END = 14,
    FBSI_MEND = 0xFF
};

/* A GOTO is one of these, a step, or a register's number with its kind in the top two bits. */
enum {
    FBSI_GOTO_NEXT = 0,
    FBSI_GOTO_END = 0xFF,
    FBSI_GOTO_KIND_SHIFT = 14
};

enum {
    FBSI_MAX_STROKE = 99999999,
    FBSI_MAX_LINE_PULSES = 1999999,
    FBSI_MAX_PATH_HZ = 1840000
};

#endif
