"""A drawing of a random network, read as a circuit, gives what the engine computes."""

import os
import random
import re
import unittest
from collections import Counter

from circuit import Circuit, networks
from support import CommandTest

ROUNDS = int(os.environ.get("DRAW_ROUNDS", "4"))
INPUTS = [f"X{n}" for n in range(6)]
COILS = 1500


class Coder:
    """Writes any code that loads, with no regard for whether it has a planar drawing."""

    def __init__(self, seed):
        self.random = random.Random(seed)
        self.lines = ["ORG SHORT", "OUT M1919"]
        self.coils = 0

    def contact(self):
        if self.random.random() < 0.1:
            return self.random.choice(["OPEN", "SHORT", "SHORT"])
        return self.random.choice(["", "NOT "]) + self.random.choice(INPUTS)

    def coil(self):
        self.coils += 1
        return self.random.choice(["OUT", "OUT", "OUT NOT"]) + f" M{self.coils}"

    def network(self):
        pick = self.random.choice
        weights = {"AND": 5, "OR": 3, "LD": 4, "ANDLD": 4, "ORLD": 4, "relation": 1}
        for rare in "coil", "NOT", "OUT TR", "LD TR", "box", "FO":
            weights[rare] = pick([0, 0, 1, 3])
        depth, saved, has_box = 1, [], False
        self.lines.append("ORG " + self.contact())
        for _ in range(pick([3, 6, 12, 25, 60])):
            kind = self.random.choices(list(weights), list(weights.values()))[0]
            if kind in ("AND", "OR") or (kind == "LD" and depth < 20):
                self.lines.append(f"{kind} {self.contact()}")
                depth += kind == "LD"
            elif kind == "NOT" or (kind in ("ANDLD", "ORLD") and depth > 1):
                self.lines.append(kind)
                depth -= kind != "NOT"
            elif kind == "relation":
                self.lines.append(f"FUN {pick([170, 171, 172])} Sa: R0 Sb: 1")
            elif kind == "coil":
                self.lines.append(self.coil())
            elif kind == "OUT TR":
                saved.append(pick(range(4)))
                self.lines.append(f"OUT TR{saved[-1]}")
            elif kind == "LD TR" and saved and depth < 20:
                self.lines.append(f"LD TR{pick(saved)}")
                depth += 1
            elif kind == "FO" and has_box and depth < 20:
                self.lines.append(f"FO {pick(range(3))}")
                depth += 1
            elif kind == "box" and depth < 20:
                # U/S is driven for certain, or has no row to take.
                if self.random.random() < 0.5:
                    self.lines += ["AND " + self.contact(), "LD " + self.contact()]
                    self.lines += pick([[], [], [self.coil()]])
                elif depth > 1:
                    continue
                self.lines.append("FUN 17 Sa: R0 Sb: 1")
                has_box = True
        self.lines += [pick(["ANDLD", "ORLD"]) for _ in range(pick([depth - 1, depth // 2]))]
        self.lines.append(self.coil())

    def program(self):
        while self.coils < COILS and len(self.lines) < 4000:
            self.network()
        return "\n".join(self.lines) + "\n"

    def memory(self):
        return {"R0": self.random.randrange(3), **{x: self.random.randrange(2) for x in INPUTS}}


def settings(memory):
    return [f"{name}={value}" for name, value in memory.items()]


class Truth(CommandTest):
    def read_drawing(self, columns, *options):
        text = self.fbs("draw", "p.il", "--width", str(columns), *options).stdout
        return text, [Circuit(rows) for rows in networks(text)]

    def check_round(self, seed):
        coder = Coder(seed)
        program = coder.program()
        columns = [110, 60, 300, 40][seed % 4]
        self.write("p.il", program)
        text, circuits = self.read_drawing(columns)
        self.assertEqual(len(set(map(len, text.splitlines()))), 1, "a ragged edge")
        operands = r"\b(?:[XM]\d+|OPEN|R0)\b"
        self.assertEqual(Counter(re.findall(operands, text)),
                         Counter(re.findall(operands, program)))
        steps = []
        for _ in range(12):
            memory = coder.memory()
            steps += ["set " + " ".join(settings(memory)), "scan"]
            for circuit in circuits:
                values = {name: int(on) for name, (on, _) in circuit.coils(memory).items()}
                steps.append("expect " + " ".join(settings(values)))
        self.case("\n".join(steps), program)

        options = [word for setting in settings(memory) for word in ("--set", setting)]
        for circuit in self.read_drawing(columns, "--scans", "1", *options)[1]:
            for name, (value, marked) in circuit.coils(memory).items():
                self.assertEqual(marked, value, name + "\n" + "\n".join(circuit.rows))

    def test_two_joints_do_not_look_like_a_contact(self):
        self.write("p.il", "ORG X0\nLD X1\nOR X2\nOR X3\nORLD\nLD X4\nOR X5\nOR X0\nOR X1\nANDLD\n")
        self.assertEqual(self.read_drawing(80)[0].count("┤ ├"), 8)

    def test_random_networks(self):
        for seed in range(ROUNDS):
            with self.subTest(seed=seed):
                self.check_round(seed)


if __name__ == "__main__":
    unittest.main()
