"""Writes a workload as the plain C that a programmer might: plain.py WORKLOAD.il OUTPUT.c.

It knows only the instructions that the workloads use, and a scan of 10 ms.
"""

import re
import sys
from pathlib import Path

NETWORKS_IN_A_FUNCTION = 200  # more would only slow the compiler down
RELATIONS = {"170": "==", "171": ">", "172": "<", "173": "!=", "174": ">=", "175": "<="}


def read(path: Path) -> list[list[str]]:
    """Each instruction as its words, with its operands after them."""
    instructions: list[list[str]] = []
    for line in path.read_text(encoding="ascii").splitlines():
        if ":" in line:
            instructions[-1].append(line.split(":")[1].strip())
        elif line.strip():
            instructions.append(line.split())
    return instructions


def place(name: str) -> str:
    match = re.fullmatch(r"([A-Z]+)(\d+)", name)
    if match is None:
        return name
    area, number = match.groups()
    return f"pack(&plain.x[{number}])" if area == "WX" else f"plain.{area.lower()}[{number}]"


class Translator:
    """Keeps the rung stack as C expressions."""

    def __init__(self, instructions: list[list[str]]) -> None:
        self.watched = sorted({i[2] for i in instructions if i[1:2] in (["TU"], ["TD"])})
        self.networks: list[list[str]] = []
        self.stack: list[str] = []
        self.nodes: dict[str, str] = {}
        self.outputs: list[str] = []
        self.names = 0
        self.source = ""
        self.closing = ""

    def emit(self, statement: str) -> None:
        self.networks[-1].append(statement)

    def name(self, prefix: str) -> str:
        self.names += 1
        return f"{prefix}{self.names}"

    def value(self) -> str:
        """The rung value, fixed in a variable."""
        variable = self.name("v")
        self.emit(f"bool {variable} = {self.stack[-1]};")
        self.stack[-1] = variable
        return variable

    def memory(self) -> str:
        variable = self.name("kept")
        self.emit(f"static bool {variable};")
        return variable

    def edge(self, rising: bool) -> str:
        now, before, result = self.value(), self.memory(), self.name("v")
        test = f"{now} & !{before}" if rising else f"!{now} & {before}"
        self.emit(f"bool {result} = {test}; {before} = {now};")
        return result

    def contact(self, words: list[str]) -> str:
        if words[0] in ("TU", "TD"):
            return f"(changed_{words[1]} & {'' if words[0] == 'TU' else '!'}{place(words[1])})"
        if words[0] == "NOT":
            return f"!{place(words[1])}"
        return self.nodes.get(words[0]) or place(words[0])

    def start(self, value: str) -> None:
        if self.closing:
            self.emit(self.closing)
        self.closing = ""
        self.networks.append([])
        self.stack = [value]

    def coil(self, bit: str, value: str) -> None:
        if bit.startswith("TR"):
            self.nodes[bit] = value
            return
        if bit in self.watched:
            self.emit(f"changed_{bit} = {place(bit)} != ({value});")
        self.emit(f"{place(bit)} = {value};")

    def function(self, number: str, operands: list[str]) -> None:
        a, b, d = (place(operand) for operand in (operands + ["", ""])[:3])
        if number in RELATIONS:
            self.stack[-1] = f"({self.stack[-1]} & ({a} {RELATIONS[number]} {b}))"
            return
        runs = self.edge(True) if number.endswith("P") else self.value()
        flag = self.memory()
        self.outputs = ["", flag]
        body = {
            "8": f"{b} = {a};",
            "8D": f"memmove(&{b}, &{a}, 4);",
            "11": f"{flag} = store_sum(&{d}, {a} + {b});",
            "12": f"store_sum(&{d}, {a} - {b});",
            "13": f"store_product(&{d}, {a} * {b});",
            "15P": f"{a}++;",
            "17": f"{flag} = {a} > {b};",
            "35": f"{d} = {a} ^ {b};",
            "103": f"memmove(&{b}, &{a}, 2 * {d});",
        }[number]
        self.emit(f"if ({runs}) {{ {body} }}")

    def count(self, name: str, preset: str) -> None:
        value = f"plain.{name[0].lower()}_value[{name[1:]}]"
        if name[0] == "T":
            counts, before = self.value(), self.memory()
            step = f"({before} & ({value} < 32767))"
            self.emit(f"{value} = {counts} ? {value} + {step} : 0; {before} = {counts};")
        else:
            counts = f"!{self.value()}"
            self.stack.pop()
            step = f"({self.edge(True)} & ({value} < 32767))"
            self.emit(f"{value} = {counts} ? {value} + {step} : 0;")
        self.emit(f"{place(name)} = {counts} & ({value} >= {preset});")

    def step(self, word: str, name: str) -> None:
        if word == "TO":
            leaves = f"{place(self.source)} = 0; " if self.source else ""
            self.emit(f"if ({self.stack[-1]}) {{ {leaves}{place(name)} = 1; }}")
            return
        self.start(place(name))
        self.source = name
        if word == "STP":
            active, before = self.value(), self.memory()
            self.emit(f"if ({active} | {before}) {{ {before} = {active};")
            self.closing = "}"

    def translate(self, word: str, rest: list[str]) -> None:
        if word in ("ORG", "STPEND"):
            self.start(self.contact(rest) if rest else "0")
            self.source = ""
        elif word == "LD":
            self.stack.append(self.contact(rest))
        elif word in ("AND", "OR", "ANDLD", "ORLD"):
            other = self.contact(rest) if rest else self.stack.pop()
            self.stack[-1] = f"({self.stack[-1]} {'&' if word[0] == 'A' else '|'} {other})"
        elif word == "NOT":
            self.stack[-1] = f"!{self.stack[-1]}"
        elif word in ("TU", "TD"):
            self.stack[-1] = self.edge(word == "TU")
        elif word == "FO":
            self.stack.append(self.outputs[int(rest[0])])
        elif word == "OUT":
            self.coil(rest[-1], ("!" if rest[0] == "NOT" else "") + self.value())
        elif word in ("SET", "RST"):
            self.emit(f"{place(rest[0])} {'|= ' if word == 'SET' else '&= !'}{self.value()};")
        elif word == "FUN":
            self.function(rest[0], rest[1:])
        elif word in ("STP", "FROM", "TO"):
            self.step(word, rest[0])
        else:
            self.count(word, rest[0])

    def text(self) -> str:
        lines = ['#include "plain.h"', "fbs_machine plain;"]
        lines += [f"static bool changed_{bit}, seen_{bit};" for bit in self.watched]
        starts = range(0, len(self.networks), NETWORKS_IN_A_FUNCTION)
        for start in starts:
            lines.append(f"void part{start}(void) {{")
            for network in self.networks[start:start + NETWORKS_IN_A_FUNCTION]:
                lines += network
            lines.append("}")
        lines.append("void plain_scan(void) {")
        for bit in (bit for bit in self.watched if bit[0] == "X"):
            lines.append(f"changed_{bit} = seen_{bit} != {place(bit)}; seen_{bit} = {place(bit)};")
        lines += [f"part{start}();" for start in starts]
        return "\n".join(lines + ["plain.m[1924] = false;", "}", ""])


def main() -> None:
    instructions = read(Path(sys.argv[1]))
    translator = Translator(instructions)
    for word, *rest in instructions:
        translator.translate(word, rest)
    Path(sys.argv[2]).write_text(translator.text(), encoding="ascii")


if __name__ == "__main__":
    main()
