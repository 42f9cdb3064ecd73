"""fbs draw: its options. The pictures themselves are tested in tests/draw."""

import unittest
from xml.etree import ElementTree

from support import ENDLESS_CALL, LAMP, CommandTest


class Draw(CommandTest):
    def drawn(self, program, *words, status=0):
        return self.fbs("draw", self.write("p.il", program), *words, status=status)

    def test_text(self):
        self.assertRegex(self.drawn(LAMP).stdout, "X0.*Y0")

    def test_svg_goes_to_a_file_or_to_standard_output(self):
        self.assertEqual(self.drawn(LAMP, "--svg=p.svg").stdout, "")
        self.assertTrue(ElementTree.fromstring(self.read("p.svg")).tag.endswith("svg"))
        self.assertEqual(self.drawn(LAMP, "--svg=-").stdout, self.read("p.svg"))

    def test_a_simulation_marks_what_conducts(self):
        off = self.drawn(LAMP, "--scans=1").stdout
        on = self.drawn(LAMP, "--set=X0=1").stdout
        self.assertNotEqual(on, off)
        self.assertNotEqual(on, self.drawn(LAMP).stdout)
        self.assertEqual(self.drawn(LAMP, "--set=X0=1", "--at=1s:X0=0").stdout, off)

    def test_a_stopped_plc_is_still_drawn(self):
        done = self.drawn(ENDLESS_CALL, "--set=X0=1", status=1)
        self.assertIn("the PLC stopped", done.stderr)
        self.assertIn("X0", done.stdout)

    def test_a_faulty_program_leaves_the_file_alone(self):
        self.drawn("ORG Q0\n", "--svg", self.write("p.svg", "kept"), status=1)
        self.assertEqual(self.read("p.svg"), "kept")

    def test_comments_in_a_code_page(self):
        program = f"; żółw\n{LAMP}".encode("cp1250")
        self.assertIn("żółw", self.drawn(program, "--encoding=CP1250").stdout)
        self.assertIn("--encoding", self.drawn(program).stderr)

    def test_width(self):
        program = "ORG X0\n" + "AND X1\n" * 30 + "OUT Y0\n"
        narrow, wide = (self.drawn(program, "--width", n).stdout for n in ["60", "300"])
        self.assertLess(max(map(len, narrow.splitlines())), 70)
        self.assertGreater(max(map(len, wide.splitlines())), 150)
        self.assertIn("from 40 to 1000", self.drawn(program, "--width=5", status=2).stderr)


if __name__ == "__main__":
    unittest.main()
