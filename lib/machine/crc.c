#include "machine/crc.h"

/* Eight shifts by the polynomial A001H come down to two shifts and a parity, with no table. */
uint16_t fbsi_crc16(uint16_t crc, uint8_t byte)
{
    unsigned low = ((unsigned)crc ^ byte) & 0xFFU;
    unsigned parity = 0x6996U >> ((low ^ low >> 4) & 0x0FU) & 1U;
    return (uint16_t)((unsigned)crc >> 8 ^ low << 6 ^ low << 7 ^ parity * 0xC001U);
}
