/* Reading a positioning program out of its registers, which may hold anything. */
#ifndef FBSI_SERVO_H
#define FBSI_SERVO_H

#include "fun/axis.h"
#include "fun/step_coding.h"

/* fbsi_sequence.target when the program is to end, and when the GOTO leads nowhere. */
enum {
    FBSI_TARGET_NOWHERE = 0,
    FBSI_TARGET_END = 0xFFFF
};

/* A program whose head has been checked. It is good for one execution of its instruction. */
typedef struct fbsi_servo {
    fbs_machine *plc;
    const int16_t *steps;
    unsigned step_count;
    bool interpolated;
} fbsi_servo;

/* Checks the head of the program in `room` registers. Set `plc` and `interpolated` before. */
fbsi_axis_error fbsi_open_servo(fbsi_servo *servo, const int16_t *registers, uint32_t room);

/* The axes, as bits, that a program of FUN 147 has a stroke for. */
unsigned fbsi_named_axes(const fbsi_servo *servo);

/* The speed of step `number`; 0 means that the step is to wait. */
fbsi_axis_error fbsi_read_step_speed(const fbsi_servo *servo, const fbsi_drive *drive,
                                     unsigned number, uint32_t *hz);

/*
 * Reads the move that starts at the drive's upcoming step into `motion`, which is all zeros, and
 * its steps and condition into the drive's sequence. It stops at a leg whose speed is 0.
 */
fbsi_axis_error fbsi_read_motion(const fbsi_servo *servo, fbsi_drive *drive, fbsi_motion *motion);

#endif
