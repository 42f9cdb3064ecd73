"""Frames of the FATEK protocol and of Modbus, made without libfbs."""

import struct

ETX = b"\x03"


def fatek(text, station=1):
    """Spaces in `text` are only for the reader."""
    body = b"\x02" + f"{station:02X}{text}".replace(" ", "").encode()
    return body + b"%02X" % (sum(body) % 256) + ETX


def modbus_tcp(pdu, transaction=1):
    return struct.pack(">HHHB", transaction, 0, len(pdu) + 1, 1) + pdu


def modbus_rtu(pdu, station=1):
    body = bytes([station]) + pdu
    crc = 0xFFFF
    for byte in body:
        crc ^= byte
        for _ in range(8):
            crc = crc >> 1 ^ (0xA001 if crc & 1 else 0)
    return body + struct.pack("<H", crc)


def modbus_ascii(pdu):
    body = b"\x01" + pdu
    return b":" + (body + bytes([-sum(body) % 256])).hex().upper().encode() + b"\r\n"


def read_registers(address, count=1):
    return struct.pack(">BHH", 3, address, count)


def registers(*values):
    """The reply to read_registers()."""
    return struct.pack(f">BB{len(values)}H", 3, 2 * len(values), *values)


def write_register(address, value):
    return struct.pack(">BHH", 6, address, value)
