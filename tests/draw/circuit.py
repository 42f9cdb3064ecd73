"""Reads a text diagram as an electrician would. It knows nothing of the code behind it."""

import re
import unicodedata
from collections import defaultdict

SIDES = {"HORIZONTAL": ["LEFT", "RIGHT"], "VERTICAL": ["UP", "DOWN"]}


def arms_by_name(character):
    """Maps each arm of a line-drawing character to whether it is heavy."""
    arms = {}
    heavy = False
    for part in unicodedata.name(character).split(" AND "):
        words = part.split()
        heavy = "HEAVY" in words or (heavy and "LIGHT" not in words)
        for word in words:
            for side in SIDES.get(word, [word]):
                if side in ("LEFT", "RIGHT", "UP", "DOWN"):
                    arms[side] = heavy
    return arms


ARMS: dict[str, dict[str, bool]] = defaultdict(dict)
ARMS.update((chr(c), arms_by_name(chr(c))) for c in range(0x2500, 0x2580))
SYMBOL = re.compile(
    r"(?<=[─━╼╾])(?:[┤┥┨┫](?P<contact>[ ■/]| R\d+ \S+ -?\d+ )[├┝┠┣](?=[─━╼╾])"
    r"|\((?P<coil>[ ■/L])\)|\[(?P<node>NOT)\])|(?P<arrow>►)"
)
RELATIONS = {"=": int.__eq__, ">": int.__gt__, "<": int.__lt__}


def networks(text):
    """Splits a diagram with no comments at its network numbers."""
    rows = text.splitlines()
    starts = [y - 1 for y, row in enumerate(rows) if re.match(r" *\d+ ", row)]
    return [rows[start:end] for start, end in zip(starts, starts[1:] + [len(rows)])]


class Circuit:
    """One network. Wires conduct both ways, and everything else from left to right.

    The only function is FUN 17, which compares a register with a constant. With M1919 on, its
    outputs are 0 unless it is enabled.
    """

    def __init__(self, rows):
        self.rows = rows
        self.parents = {}
        self.solid = set()  # the cells that are not wire
        self.parts = []  # (kind, text, label, the wire before, the wire after)
        self.pins = []  # (the wire into a box, a relation, its operands, the wire out)
        self.find_boxes()
        self.find_symbols()
        self.join_wires()
        self.rail = self.wire((re.search("[│┃]", rows[0]).start(), 0))

    def find_boxes(self):
        for top, row in enumerate(self.rows[:-1]):
            for frame in re.finditer("┌─+┐", row):
                left, right = frame.start(), frame.end() - 1
                bottom = next(y for y in range(top, len(self.rows)) if self.rows[y][left] == "└")
                assert self.rows[bottom][left:right + 1] == "└" + frame[0][1:-1] + "┘"
                inside = {y: self.rows[y][left + 1:right] for y in range(top + 1, bottom)}
                assert not any(ARMS[c] for line in inside.values() for c in line)
                self.solid |= {(x, y) for x in range(left, right + 1)
                               for y in range(top, bottom + 1)}
                operands = re.findall(r"S[ab]: (\S+)", " ".join(inside.values()))
                enable = next(y for y, line in inside.items() if line.startswith(" EN"))
                for y, line in inside.items():
                    if "RIGHT" in ARMS[self.rows[y][right]]:
                        self.pins.append(((left - 1, enable), line[-3], operands, (right + 1, y)))

    def find_symbols(self):
        for y, row in enumerate(self.rows):
            for found in SYMBOL.finditer(row):
                left, right = found.span()
                middle = (left + right - 1) // 2
                words = re.finditer(r"[\w#]+", self.rows[y - 1])
                label = next((w[0] for w in words if w.start() <= middle < w.end()), None)
                self.solid |= {(x, y) for x in range(left, right)}
                kind = found.lastgroup
                self.parts.append((kind, found[kind], label, (left - 1, y), (right, y)))

    def arms(self, cell):
        return ARMS[self.rows[cell[1]][cell[0]]]

    def wire(self, cell):
        root = cell
        while root in self.parents:
            root = self.parents[root]
        while cell != root:
            self.parents[cell], cell = root, self.parents[cell]
        return root

    def join_wires(self):
        for y, row in enumerate(self.rows):
            for x in range(len(row) - 1):  # the right rail is left out
                arms = ARMS[row[x]]
                if not arms or (x, y) in self.solid:
                    continue
                for side, back, other in ("RIGHT", "LEFT", (x + 1, y)), ("DOWN", "UP", (x, y + 1)):
                    inside = other[1] < len(self.rows) and other[0] < len(row) - 1
                    if side in arms and inside and other not in self.solid:
                        assert back in self.arms(other), "a wire runs into something"
                        if self.wire(other) != self.wire((x, y)):
                            self.parents[self.wire(other)] = self.wire((x, y))

    def coils(self, memory):
        """Maps the label of each coil to its value, and to whether its wire is drawn heavy."""
        named = {label: before for kind, _, label, before, _ in self.parts
                 if kind == "arrow" and label and "RIGHT" in self.arms(before)}
        known = {}
        feeds = defaultdict(list)

        def live(cell):
            wire = self.wire(cell)
            if wire not in known:
                known[wire] = wire == self.rail or any(feed() for feed in feeds[wire])
            return known[wire]

        def holds(register, relation, constant):
            return RELATIONS[relation](memory[register], int(constant))

        def passes(kind, text, label, before):
            if kind == "arrow":
                return live(named[label] if label else before)
            if kind == "node":
                return not live(before)
            if len(text) > 1:
                return live(before) and holds(*text.split())
            bit = live(named[label]) if label.startswith("#") else bool(memory[label])
            return live(before) and bit != (text == "/")

        for kind, text, label, before, after in self.parts:
            if kind != "coil":
                feeds[self.wire(after)].append(lambda p=(kind, text, label, before): passes(*p))
        for enable, relation, (a, b), after in self.pins:
            feeds[self.wire(after)].append(
                lambda e=enable, p=(a, relation, b): live(e) and holds(*p))
        return {label: (live(before) != (text == "/"), self.arms(before)["RIGHT"] != (text == "/"))
                for kind, text, label, before, _ in self.parts if kind == "coil"}
