/*
 * A second, literal interpreter to hold the engine to: a stack of bits, one instruction at a time,
 * and the public API alone. It serves no interrupts.
 */
#ifndef REFERENCE_H
#define REFERENCE_H

#include <fbs/fbs.h>

/* Takes a program that `machine` has just loaded. There is one reference at a time. */
void reference_load(fbs_machine *machine, const fbs_program *program, const char *text,
                    size_t size);

void reference_scan(void);

/* The host writes a bit, between scans. */
void reference_write_bit(fbs_operand bit, bool value);

#endif
