/* The slave of the FATEK protocol. converse.c describes the input. */
#include "support.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    converse(FBS_PROTOCOL_FATEK, (fbs_bytes){data, size});
    return 0;
}
