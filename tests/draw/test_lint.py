"""The warnings of fbs check."""

import re
import unittest

from support import ROOT, CommandTest

ADD = "FUN 11 Sa: R0 Sb: 1 D: R1"
STEPS = "ORG M1924; TO S0; STP S0; {}; FROM S0; AND X0; TO S20; STP S20; {}; STPEND"
OUTPUT = "ORG X0; " + ADD + "; FO 0; OUT Y0"


class Lint(CommandTest):
    def warnings(self, code):
        """Takes instructions with '; ' between them, and returns (line, message) pairs."""
        done = self.fbs("check", self.write("p.il", code.replace("; ", "\n") + "\n"))
        found = re.findall(r"^p\.il:(?:(\d+):\d+:)? warning: (.*)", done.stdout + done.stderr, re.M)
        return [(int(line or 0), message) for line, message in found]

    def assert_warns(self, code, *expected):
        """Each expectation is a line and a part of its message."""
        found = self.warnings(code)
        self.assertEqual([line for line, _ in found], [line for line, _ in expected], found)
        for (_, message), (_, part) in zip(found, expected):
            self.assertIn(part, message)

    def test_the_examples_are_clean(self):
        programs = sorted((ROOT / "examples" / "programs").glob("*.il"))
        self.assertTrue(programs)
        for path in programs:
            done = self.fbs("check", str(path))
            self.assertNotIn("warning", done.stdout + done.stderr)

    def test_a_warning_points_at_its_operand(self):
        done = self.fbs("check", self.write("p.il", "ORG NOT M5\nOUT Y0\n"))
        self.assertIn("p.il:1:9: warning: M5: read but never written, unless an HMI", done.stderr)

    def test_double_coils(self):
        self.assert_warns("ORG X0; OUT Y0; ORG X1; OUT NOT Y0; OUT L Y0; OUT Y1",
                          (4, "Y0: double coil; this one overrides the coil in line 2"),
                          (5, "in line 4"))
        self.assert_warns("ORG X0; FUN 4 D: M0; OUT M0", (3, "M0: double coil"))

    def test_what_is_no_double_coil(self):
        self.assert_warns("ORG X0; SET Y0; ORG X1; RST Y0; ORG X2; SET Y0; OUT M0; OUT S0")
        self.assert_warns("ORG X0; OUT TR0; OUT Y0; ORG X1; OUT TR0; OUT Y1")
        self.assert_warns("ORG SHORT; OUT M1957; T0 PV: 1; ORG OPEN; OUT M1957")

    def test_coils_in_steps(self):
        self.assert_warns(STEPS.format("OUT Y0", "OUT Y0"))
        self.assert_warns(STEPS.format("OUT Y0", "OUT Y0; OUT Y0"), (10, "in line 9"))
        self.assert_warns(STEPS.format("OUT Y0", "OUT Y1") + "; ORG X0; OUT Y0", (12, "line 4"))
        self.assert_warns("ORG X0; OUT Y0; " + STEPS.format("OUT Y0", "OUT Y0"),
                          (6, "in line 2"), (11, "in line 2"))
        self.assert_warns(STEPS.format("OUT Y0", "OUT Y1; ORG X0; OUT Y0"), (11, "in line 4"))

    def test_bits_never_written_are_named_once(self):
        self.assert_warns("ORG M0; AND M0; OR Y1; AND TU S30; AND T0; AND C0; AND X0; AND M1924; "
                          "OUT Y0", (1, "M0: "), (3, "Y1: "), (4, "S30: "), (5, "no such timer"),
                          (6, "no such counter"))

    def test_every_way_to_write_a_bit(self):
        for writer, last, beyond in [
            ("OUT M8", "M8", "M9"),
            ("SET M8", "M8", "M9"),
            ("FUN 10 D: M8", "M8", "M9"),
            ("TO S0", "S0", "S1"),
            ("T5 PV: 1", "T5", "T6"),
            ("LD X1; C5 PV: 1", "C5", "C6"),
            ("FUN 8 S: 1 D: WM8", "M23", "M24"),
            ("FUN 8D S: 1 D: WY8", "Y39", "Y40"),
            ("FUN 103 Ts: R0 Td: WS16 L: 3", "S63", "S64"),
            ("FUN 13 Sa: R0 Sb: R1 D: WM0", "M31", "M32"),
            ("FUN 76 IN: X0 D: R0 KL: M16", "M25", "M26"),
        ]:
            with self.subTest(writer):
                self.assert_warns(f"ORG {last}; AND {beyond}; {writer}", (2, beyond + ": "))

    def test_a_timer_s_value_is_not_its_contact(self):
        self.assert_warns("ORG T5; FUN 8 S: 0 D: T5", (1, "no such timer"))

    def test_an_input_that_is_always_0(self):
        for rung in ["ORG OPEN", "ORG X0; AND OPEN", "ORG SHORT; NOT", "ORG OPEN; TU",
                     "ORG OPEN; OR OPEN", "ORG X0; LD OPEN; ANDLD", "ORG X0; OR SHORT; NOT",
                     "ORG OPEN; FUN 170 Sa: R0 Sb: 1", "ORG OPEN; LD X0",
                     "ORG OPEN; OUT TR0; OR X0; OUT Y1; LD TR0"]:
            with self.subTest(rung):
                self.assert_warns(f"{rung}; {ADD}; FO 1; OUT Y0",
                                  (rung.count(";") + 3, "FO 1 never comes on: FUN 11 can never"))
        self.assert_warns("ORG OPEN; T0 PV: 1; SET Y1; FO 0; FUN 15 D: R0; FO 0; OUT Y0",
                          (4, "the timer"), (6, "FUN 15"))

    def test_an_input_that_can_be_1(self):
        for rung in ["ORG OPEN; OR X0", "ORG OPEN; NOT", "ORG X0; LD OPEN", "ORG SHORT; TU",
                     "ORG OPEN; LD X0; ORLD", "ORG X0; OUT TR0; AND OPEN; OUT Y1; LD TR0"]:
            with self.subTest(rung):
                self.assert_warns(f"{rung}; {ADD}; FO 1; OUT Y0")

    def test_functions_that_run_whatever_their_input(self):
        self.assert_warns("ORG OPEN; FUN 141 Ps: 0 SR: R0; FO 0; OUT Y0")
        self.assert_warns("ORG OPEN; LD X0; LD X1; FUN 30 Ts: 1 SR: R0 OR: R10 PR: R20 WR: R30; "
                          "FO 0; OUT Y0")
        timer = "FUN 88 CV: R0 PV: 5; FO 0; OUT Y0; FO 1; OUT Y1"
        self.assert_warns("ORG X0; LD OPEN; " + timer, (4, "FO 0"))
        self.assert_warns("ORG OPEN; LD X0; " + timer)

    def test_subroutines_that_nothing_calls(self):
        routine = "END; FUN 65 S: A; " + OUTPUT + "; FUN 68"
        self.assert_warns("ORG X0; OUT Y1; " + routine, (7, "nothing calls"))
        self.assert_warns("ORG OPEN; FUN 67 LBL: A; " + routine, (7, "nothing calls"))
        self.assert_warns("ORG X0; FUN 67 LBL: A; " + routine)
        self.assert_warns("ORG X0; OUT Y1; " + routine + "; FUN 65 S: B; ORG X0; FUN 67 LBL: A; "
                          "FUN 67 LBL: B; FUN 68", (7, "nothing calls"))

    def test_every_way_into_a_subroutine(self):
        start = "ORG X0; FUN 67 LBL: A; END; FUN 65 S: A; "
        end = "FUN 65 S: B; " + OUTPUT + "; FUN 68"
        self.assert_warns(start + end)
        self.assert_warns(start + "FUN 68; " + end, (9, "nothing calls"))
        self.assert_warns(start + "ORG X0; FUN 66 LBL: B; FUN 68; " + end)
        self.assert_warns(start + "ORG X0; FUN 2 N: 0; FUN 68; FUN 3 N: 0; " + end)
        self.assert_warns("ORG X0; OUT Y1; END; FUN 65 S: 10MSI; " + OUTPUT + "; FUN 69")

    def test_warnings_are_capped(self):
        done = self.fbs("check", self.write("p.il", "ORG X0\n" + "OUT Y0\n" * 100_000))
        self.assertEqual(done.stderr.count("double coil"), 50)
        self.assertIn("warnings are not shown", done.stderr)


if __name__ == "__main__":
    unittest.main()
