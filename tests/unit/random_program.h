/* Random programs as text, from the seed of support.h. Nearly all of them load. */
#ifndef RANDOM_PROGRAM_H
#define RANDOM_PROGRAM_H

#include <fbs/fbs.h>

/* The text lasts until the next call. */
const char *random_program(bool with_interrupts);

/* One of the few bits that those programs keep coming back to. */
fbs_operand random_busy_bit(void);

#endif
