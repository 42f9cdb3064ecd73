/* The Modbus slave. The first byte picks the framing, and converse.c describes the rest. */
#include "support.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const fbs_protocol framings[] = {FBS_PROTOCOL_MODBUS_RTU, FBS_PROTOCOL_MODBUS_ASCII,
                                            FBS_PROTOCOL_MODBUS_TCP};
    fbs_bytes input = {data, size};
    fbs_protocol protocol = framings[take_byte(&input) % COUNT_OF(framings)];
    converse(protocol, input);
    return 0;
}
