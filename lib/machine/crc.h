/* The CRC-16 of Modbus RTU. */
#ifndef FBSI_CRC_H
#define FBSI_CRC_H

#include <stdint.h>

#define FBSI_CRC16_START 0xFFFFU

/* Adds a byte to a check value. Modbus sends the result's low byte first. */
uint16_t fbsi_crc16(uint16_t crc, uint8_t byte);

#endif
