"""What drawings look like. With UPDATE=1 in the environment it rewrites the stored ones."""

import os
import random
import re
import unicodedata
import unittest
from pathlib import Path
from xml.etree import ElementTree

from support import LAMP, ROOT, TRAFFIC_LIGHT, CommandTest

GOLDEN = Path(__file__).parent / "golden"
SVG = "{http://www.w3.org/2000/svg}"


def cells(line):
    return sum(0 if unicodedata.combining(c) else 1 + (unicodedata.east_asian_width(c) in "WF")
               for c in line)


def case_programs():
    """The programs of the case files that load."""
    for path in sorted((ROOT / "tests" / "cases").glob("*.fbst")):
        for case in re.split(r"^case ", path.read_text(encoding="utf-8"), flags=re.M):
            found = re.search(r"^program\n(.*?)^end$", case, re.M | re.S)
            if found and not re.search(r"^refused", case, re.M):
                yield found[1]


class Pictures(CommandTest):
    def text(self, program, *words):
        text = self.fbs("draw", self.write("p.il", program), *words).stdout
        self.assertEqual(len({cells(line) for line in text.splitlines()}), 1, "a ragged edge")
        return text

    def svg_texts(self, program, *words):
        svg = self.fbs("draw", self.write("p.il", program), "--svg=-", *words).stdout
        root = ElementTree.fromstring(svg)
        self.assertLessEqual({element.tag[len(SVG):] for element in root},
                             {"title", "style", "rect", "path", "text"})
        for element in root.iter(SVG + "text"):
            self.assertEqual(len(element), 0)
            self.assertLess(int(element.get("x")), int(root.get("width")))
            self.assertLess(int(element.get("y")), int(root.get("height")))
        return [element.text for element in root.iter(SVG + "text")]

    def assert_stored(self, path, drawn):
        if os.environ.get("UPDATE"):
            path.write_text(drawn, encoding="utf-8")
        self.assertEqual(drawn, path.read_text(encoding="utf-8"), "UPDATE=1 rewrites " + path.name)

    def test_golden_texts(self):
        programs = sorted(GOLDEN.glob("*.il"))
        self.assertTrue(programs)
        for path in programs:
            with self.subTest(path.name):
                words = ["--set=X0=1", "--set=X3=1"] if path.stem == "power" else []
                drawn = self.text(path.read_bytes(), "--width=80", *words)
                self.assert_stored(path.with_suffix(".txt"), drawn)

    def test_the_picture_in_the_manual_is_current(self):
        drawn = self.fbs("draw", TRAFFIC_LIGHT, "--for=6s", "--svg=-").stdout
        self.assert_stored(ROOT / "doc" / "images" / "traffic-light.svg", drawn)

    def test_the_diagram_in_the_manual_is_current(self):
        page = (ROOT / "doc" / "drawing.md").read_text(encoding="utf-8")
        self.assertIn((GOLDEN / "power.txt").read_text(encoding="utf-8"), page)

    def test_every_program_of_the_cases(self):
        programs = set(case_programs())
        self.assertGreater(len(programs), 200)
        for program in sorted(programs):
            with self.subTest(program):
                code = re.sub(r";.*", "", program)
                shown = set(re.findall(r"\w+", self.text(program)))
                wanted = re.findall(r"\b[XYMS]\d+\b", re.sub(r"(DATA|SERVO|Pw:).*", "", code))
                self.assertLessEqual(set(wanted), shown)

    def test_the_svg_has_every_word_of_the_text(self):
        for path in sorted(GOLDEN.glob("*.il")):
            with self.subTest(path.name):
                words = re.findall(r"\w+", " ".join(self.svg_texts(path.read_bytes())))
                self.assertCountEqual(words, re.findall(r"\w+", self.text(path.read_bytes())))

    def test_power_shows_in_the_svg(self):
        def marks(*words):
            svg = self.fbs("draw", self.write("p.il", LAMP), "--svg=-", *words).stdout
            return svg.count('class="on"'), svg.count('class="lit"')

        self.assertEqual(marks(), (0, 0))
        self.assertEqual(marks("--scans=1"), (2, 0))  # the rail, and the wire up to the contact
        self.assertEqual(marks("--set=X0=1")[1], 2)

    def test_code_that_is_not_reached_has_no_power(self):
        program = "ORG SHORT\nEND\nORG NOT X0\nOUT NOT Y0\n"
        last_rung = self.text(program, "--scans=1").splitlines()[-2]
        self.assertRegex(last_rung, r"^2 ┠─+┤/├─+\(/\)─+┤$")

    def test_markup_stays_text(self):
        markup = "<script>&amp;]]></text><!--\"'"
        self.assertIn(markup, self.svg_texts(f"; {markup}\n{LAMP}"))
        self.assertIn("<b>&", self.svg_texts(f'NAME X0 "<b>&"\n{LAMP}'))

    def test_any_bytes_in_comments(self):
        generator = random.Random(1)
        pieces = [bytes([n]) for n in range(1, 256) if n not in b'\n\r"\x1a\x0c']
        pieces += [c.encode() for c in "\u202e\uffff\u009b水e\u0301"] + [b"\xed\xa0\x80", b"\x1b[2J"]
        for _ in range(10):
            junk = [b"".join(generator.choices(pieces, k=60)) for _ in range(2)]
            # A file that begins with such bytes is refused as binary.
            program = LAMP.encode() * 100 + b'NAME X0 "%s"\n; %s\n' % tuple(junk) + LAMP.encode()
            self.assertIn("Y0", self.fbs("draw", self.write("p.il", program)).stdout)
            self.assertIn("Y0", self.svg_texts(program))

    def test_utf16(self):
        program = f"; żółw 水 \U0001F6A6\n{LAMP}"
        for encoding in "utf-16-le", "utf-16-be":
            self.assertEqual(self.text(("\ufeff" + program).encode(encoding)), self.text(program))

    def test_a_wide_network_does_not_make_the_others_wrap(self):
        program = "ORG X0\nOUT Y0\nRST P M0\nFUN 15 D: R0\nT0 PV: 1\nFO 0\nOUT Y1\n"
        for width in range(70, 80):
            text = self.text(program + "ORG X0\n" + "AND X1\n" * 20, f"--width={width}")
            self.assertNotIn("#", text[:text.index("X1")])

    def test_an_empty_program(self):
        self.assertEqual(self.fbs("draw", self.write("p.il", "")).stdout, "")
        self.assertEqual(self.svg_texts(""), [])

    def test_huge_networks_stay_within_the_width(self):
        for repeated in ["AND X1\n", "OR X1\n", "AND X1\nOUT Y1\n", "OR X2\nAND X1\n",
                         "OUT TR0\nOR X1\n", "LD X1\nOR X2\nANDLD\n", "LD X1\nNOT\nANDLD\n",
                         "AND X1\nFUN 15 D: R0\nFO 0\nORLD\n"]:
            with self.subTest(repeated):
                self.write("p.il", "ORG X0\n" + repeated * 5000 + "OUT Y0\n")
                text = self.fbs("draw", "p.il", "--width=80").stdout
                self.assertEqual(text.count("X1"), 5000)
                self.assertLess(max(map(len, text.splitlines())), 100)


if __name__ == "__main__":
    unittest.main()
