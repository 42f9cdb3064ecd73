"""Writes a generated workload as mnemonic text: workloads.py NAME OUTPUT."""

import random
import sys
from collections.abc import Callable
from pathlib import Path

INPUTS = 64


class Writer:
    """A seeded program, written network by network."""

    def __init__(self, relays: int) -> None:
        self.source = random.Random(1)
        self.relays = relays
        self.coils = 0
        self.lines: list[str] = []

    def below(self, limit: int) -> int:
        """Uses random() alone, whose sequence Python keeps the same in every version."""
        return int(self.source.random() * limit)

    def pick(self, *choices: str) -> str:
        return choices[self.below(len(choices))]

    def add(self, *lines: str) -> None:
        self.lines.extend(lines)

    def contact(self) -> str:
        bit = self.pick(f"X{self.below(INPUTS)}", f"M{self.below(self.relays)}")
        if self.below(10) == 0:
            return f"{self.pick('TU', 'TD')} {bit}"
        return self.pick(bit, bit, f"NOT {bit}")

    def block(self, opening: str, depth: int) -> None:
        self.add(f"{opening} {self.contact()}")
        for _ in range(self.below(5)):
            if depth > 0 and self.below(4) == 0:
                self.block("LD", depth - 1)
                self.add(self.pick("ANDLD", "ORLD"))
            else:
                self.add(f"{self.pick('AND', 'AND', 'OR')} {self.contact()}")

    def coil(self) -> None:
        if self.below(12) == 0:
            self.add(self.pick("TU", "TD", "NOT"))
        if self.below(5) == 0:
            self.add(f"{self.pick('SET', 'RST')} Y{self.below(64)}")
        else:
            self.add(f"{self.pick('OUT', 'OUT', 'OUT NOT')} M{self.coils % self.relays}")
            self.coils += 1

    def irregular_network(self) -> None:
        self.block("ORG", 2)
        if self.below(4) != 0:
            self.coil()
            return
        self.add("OUT TR0")
        for row in range(2 + self.below(2)):
            self.add(*(["LD TR0"] if row > 0 else []), f"AND {self.contact()}")
            self.coil()

    def function_network(self) -> None:
        a, b, d = (f"R{2 * self.below(100)}" for _ in range(3))
        flag = f"OUT Y{64 + self.below(64)}"
        bodies = [
            [f"FUN 8 {self.below(1000)} {d}"],
            [f"FUN 8 WX{16 * self.below(4)} {d}"],
            [f"FUN 8D {a} {d}"],
            [f"FUN 11 {a} {b} {d}", "FO 1", flag],
            [f"FUN 12 {a} {b} {d}"],
            [f"FUN 13 {a} {b} {d}"],
            [f"FUN 15P {d}"],
            [f"FUN 17 {a} {b}", "FO 1", flag],
            [f"FUN 35 {a} {b} {d}"],
            [f"FUN 103 {a} {d} 16"],
            [f"FUN 172 {a} {b}", flag],
        ]
        self.add(f"ORG X{self.below(INPUTS)}", *bodies[self.below(len(bodies))])

    def process(self, number: int, length: int) -> None:
        steps = [number] + [20 + number * length + n for n in range(1, length)]
        self.add("ORG M1924", f"TO S{number}")
        for n, step in enumerate(steps):
            self.add(f"STP S{step}", f"OUT Y{self.below(128)}")
            timer = number * 5 + n // 5
            if n % 5 == 0:
                self.add(f"T{timer} {1 + self.below(5)}")
            waits_for = f"T{timer}" if n % 5 == 0 else f"X{self.below(INPUTS)}"
            self.add(f"FROM S{step}", f"AND {waits_for}", f"TO S{steps[(n + 1) % length]}")
        self.add("STPEND")


def irregular(writer: Writer) -> None:
    for _ in range(150):
        writer.irregular_network()


def functions(writer: Writer) -> None:
    for _ in range(300):
        writer.function_network()


def steps(writer: Writer) -> None:
    for number in range(8):
        writer.process(number, 25)


def large(writer: Writer) -> None:
    writer.relays = 1900
    while len(writer.lines) < 20000:
        writer.irregular_network()
        if writer.below(3) == 0:
            writer.function_network()


WORKLOADS: dict[str, Callable[[Writer], None]] = {
    workload.__name__: workload for workload in (irregular, functions, steps, large)
}


def main() -> None:
    writer = Writer(relays=150)
    WORKLOADS[sys.argv[1]](writer)
    Path(sys.argv[2]).write_text("\n".join(writer.lines) + "\n", encoding="ascii")


if __name__ == "__main__":
    main()
