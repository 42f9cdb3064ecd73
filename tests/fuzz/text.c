/* Mnemonic text and printouts. The input is the program. */
#include "support.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    exercise_program(data, size);
    return 0;
}
