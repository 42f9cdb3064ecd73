"""Writes DIRECTORY/TARGET/*, the seeds of each fuzz target, and DIRECTORY/TARGET.dict.

Programs, cases, code words and keywords come from the rest of the project, so they keep in step.
"""
import pathlib
import re
import struct
import sys
from collections.abc import Iterable, Iterator

TOP = pathlib.Path(__file__).resolve().parents[2]
SEPARATOR = b"\xfe\xfd"
MAX_SEED = 4096


def read(*patterns: str) -> Iterator[bytes]:
    for pattern in patterns:
        paths = sorted(TOP.glob(pattern))
        if not paths:
            sys.exit(f"seeds.py: nothing matches {pattern}")
        yield from (path.read_bytes() for path in paths)


def find(expression: bytes, *patterns: str) -> list[bytes]:
    return [found for text in read(*patterns) for found in re.findall(expression, text)]


def keywords(*patterns: str) -> list[bytes]:
    """The short string literals of some C files."""
    literals = find(rb'"((?:[^"\\\n]|\\.)*)"', *patterns)
    return [text for text in literals if 1 < len(text) < 28 and not re.search(rb"[%\\]|\.h", text)]


def pieces(*kinds_and_bytes: tuple[int, bytes]) -> bytes:
    return SEPARATOR.join(bytes([kind]) + data for kind, data in kinds_and_bytes)


def words(*values: int) -> bytes:
    return struct.pack(f"<{len(values)}H", *values)


def cases() -> list[bytes]:
    return find(rb"(?ms)^case .*?(?=^case |\Z)", "tests/cases/*.fbst")


def texts() -> Iterator[bytes]:
    yield from find(rb"(?ms)^program\n(.*?)^end$", "tests/cases/*.fbst")
    yield from read("examples/programs/*.il", "tests/draw/golden/*.il", "tests/fuzz/seeds/*")
    for text in read("tests/fuzz/seeds/*"):
        for encoding in "utf-8", "utf-16-le", "utf-16-be":
            yield ("\ufeff" + text.decode().replace("\n", "\r\n")).encode(encoding)


def projects() -> Iterator[bytes]:
    code, comment, name, table, record, setting = range(6)
    rail, coil = bytes.fromhex("4000"), bytes.fromhex("C100")
    for text in find(rb'"([0-9A-F]{4}(?: [0-9A-F]{4})*)"', "tests/unit/test_code_words.c"):
        found = bytes.fromhex(text.decode())
        for inputs in range(3):
            yield b"L" + pieces((code, rail + bytes.fromhex("6001") * inputs + found))
    for start in b"L", b"P", b"H":
        yield start + pieces(
            (comment, b"\0Lamp\r\non"), (code, rail + coil), (comment, b"\0Op\xf3\x9fnienie"),
            (code, rail + bytes.fromhex("FD81 0005 03F4")), (name, b"X0\0START\0The green one"),
            (table, b"R100\0" + words(1, 2, 3)), (setting, words(0x1DA, 50)),
            (record, words(0x1001, 0x200, 4, 0) + b"Main"))


FRAME, NOISE, SILENCE, REGISTER = range(4)


def fatek_requests() -> Iterator[bytes]:
    for request in (b"40", b"410", b"411", b"421X0016", b"4307Y0010", b"4406M0001", b"4502Y000010",
                    b"4603R00012", b"4602DWM0016", b"4702WY0008AAAA5555", b"4701DF0000012345678",
                    b"4803R00001Y0009DWM0000", b"4902Y00001DRC020000000001", b"4EABCDEFG", b"53",
                    b"4E" + b"A" * 256, b"4400M0000", b"4500M0000" + b"1" * 256, b"4640D00000",
                    b"4740R00000" + b"1234" * 64, b"4840" + b"DWM0000" * 32 + b"R00000" * 32,
                    b"4840" + b"R00000" * 64, b"4920" + b"D00000ABCD" * 32):
        yield b"\x01" + pieces((FRAME, b"01" + request), (SILENCE, b""), (FRAME, b"0140"))
    yield b"\x41" + pieces((REGISTER, b"\x57" + words(0x5502)), (NOISE, b"\x020240C8\x03"))


def modbus_requests() -> Iterator[bytes]:
    windows = b"\0" + words(0xA55A, *[0, 0, 100] * 4)
    for framing in range(3):
        for request in ("01 07D0 000A", "02 0000 0008", "03 25E4 0004", "04 0000 0002",
                        "05 0001 FF00", "06 1770 1234", "0F 0000 000A 02 C901",
                        "10 0000 0002 04 8001 0002", "2B 0E 01 00", "01 07D0 07D0", "03 0000 007D",
                        "0F 07D0 07B0 F6" + "A5" * 246, "10 0000 007B F6" + "A5" * 246):
            frame = (FRAME, bytes.fromhex("01" + request))
            yield bytes([framing, 1]) + pieces(frame, (SILENCE, b""), (REGISTER, windows), frame)
        yield bytes([framing, 0x41]) + pieces((REGISTER, b"\x4f" + words(0x5603)), frame)


def master_transactions() -> Iterator[bytes]:
    reply, noise, scans, table = range(4)

    def transaction(mode: int, registers: bytes, answer: tuple[int, bytes]) -> bytes:
        wait = (scans, b"\x30\x31\x31\x31\x31")
        return bytes([mode, 0, 0]) + pieces((table, registers), wait, answer, wait, answer, wait)

    for mode in 0, 1:
        for packet, answer in (((1, 10, 2, 16, 0, 20), "01 02 CD01"),
                               ((1, 2, 12, 200, 4, 500), "03 04 8001 0002"),
                               ((1, 125, 13, 3875, 4, 1), "03 FA" + "A5" * 250),
                               ((1, 255, 1, 1, 0, 1), "01 20" + "A5" * 32),
                               ((1, 1, 13, 0, 3, 1), "84 02"),
                               ((3, 1, 1, 0, 0, 2), "05 0001 0000"),
                               ((2, 2, 12, 200, 4, 1), "10 0000 0002")):
            yield transaction(mode, words(0xA550, 0x0702, 1, *packet, 1, *packet),
                              (reply, bytes.fromhex("01" + answer)))
    for packet, text in (((1, 2, 12, 200, 12, 0), b"46012345678"), ((1, 3, 2, 0, 1, 0), b"440101"),
                         ((2, 1, 11, 200, 11, 200), b"470"), ((0, 1, 0, 0, 0, 0), b"4E"),
                         ((1, 64, 13, 0, 12, 0), b"460" + b"1234" * 64)):
        yield transaction(2, words(2, 1, *packet, 1, *packet), (reply, b"01" + text))
    for mode in 3, 4:
        for codes in 0, 0x0203:
            yield transaction(mode, words(1, codes, 2, 0x4F, 0x4B), (noise, b"\x02reply\x03"))
            yield transaction(mode, words(1, codes, 511), (noise, b"\x02" + b"A" * 509 + b"\x03"))
    yield (b"\x05\x01\0" + pieces((4, b"\x57" + words(0x5501)), (4, b"\xc1" + words(0x5500)),
                                  (table, words(2, 1, 4, 12, 0, 2, 4, 13, 0)), (noise, b"\0\0\x0a"),
                                  (scans, b"\x30\x31\x31\x31\x31")))


def images() -> Iterator[bytes]:
    for settings in 0, 1, 2, 3, 4, 0x0B, 0x19, 0x2B, 0x3A:
        yield bytes([settings, 0, 0]) + SEPARATOR.join(
            [words(8, 1), words(16, 0xFFFF), words(520, 0xFFFF), words(9400, 0x55AA, 0x8000)])
    yield bytes(3) + words(12, 2)


def write(directory: pathlib.Path, seeds: Iterable[bytes], dictionary: Iterable[bytes]) -> None:
    directory.mkdir(parents=True, exist_ok=True)
    for number, seed in enumerate(sorted({seed for seed in seeds if len(seed) <= MAX_SEED})):
        (directory / f"{number:04}").write_bytes(seed)
    entries = ("".join(f"\\x{byte:02x}" for byte in word) for word in sorted(set(dictionary)))
    directory.with_suffix(".dict").write_text("".join(f'"{entry}"\n' for entry in entries))


def main(directory: pathlib.Path) -> None:
    language = keywords("lib/program/*.c", "lib/machine/name.c") + (
        b"32767 -32768 65535 2147483647 -2147483648 4294967296 FFFFFFFFH 1.5e38 R3839 R4167 R8071 "
        b"D4095 F8191 C200 T255 S999 M2001 WM1896 R0V R0Z RP0P1 TR39 X0+I 1MSI").split()
    kinds = [SEPARATOR + bytes([kind]) for kind in range(8)]
    limits = [struct.pack(order + "H", value) for order in "<>" for value in (
        64, 123, 125, 255, 511, 1968, 2000, 2001, 3839, 3999, 4167, 5998, 8071, 8998, 9700, 9811)]
    names = b"X Y M S T C WX WY WM WS RT RC R D F DR DD DF DWM DRC 0255 2001 03839 08071".split()
    write(directory / "text", texts(), language)
    write(directory / "cases", cases(),
          language + keywords("examples/fbs/case*.c", "examples/fbs/values.c"))
    write(directory / "project", projects(), kinds)
    write(directory / "fatek", fatek_requests(), kinds + names)
    write(directory / "modbus", modbus_requests(), kinds + limits)
    write(directory / "master", master_transactions(), kinds + limits)
    write(directory / "retain", images(), [SEPARATOR, words(4, 24068), words(4, 40452)])


if __name__ == "__main__":
    main(pathlib.Path(sys.argv[1]))
