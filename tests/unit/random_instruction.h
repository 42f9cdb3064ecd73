/* Random instructions, made from the public instruction table and the seed of support.h. */
#ifndef RANDOM_INSTRUCTION_H
#define RANDOM_INSTRUCTION_H

#include <fbs/fbs.h>

/*
 * Instruction `code` of the table in a random form, with operands that a factory-fresh FBs accepts.
 * Blocks of constant length fit their areas. Most operands lie near the start of an area, so that
 * instructions meet. Rules that span a program, such as the pairing of labels, are the caller's.
 */
fbs_instruction random_instruction(unsigned code);

/* Whether an operand is a double word in this instruction. */
bool operand_is_wide(const fbs_instruction *instruction, unsigned operand);

/* A constant that the operand's range allows: most often a small one, or one at an end. */
int32_t random_in_range(const fbs_operand_info *info);

#endif
