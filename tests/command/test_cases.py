"""fbs test: the case format, and that nothing wrong passes."""

import unittest
from xml.etree import ElementTree

from support import INDEXED_WRITE, LAMP, CommandTest

PASSED = "1 passed, 0 failed\n"
INLINE = "case żółw\nprogram\n  ORG X0\n  OUT Y0\nend\nset X0=1 R0=-1,2\nscan\nexpect Y0=1 R1=2\n"


class Verdicts(CommandTest):
    def test_a_failure_names_file_line_expected_and_actual(self):
        self.assertEqual(
            self.cases(INLINE + INLINE.replace("R1=2", "R0=-1,3"), status=1),
            "FAIL żółw\nt.fbst:16: error: R1: expected 3, actual 2\n\n1 passed, 1 failed\n",
        )

    def test_verbose_names_what_passes(self):
        self.assertEqual(self.cases(INLINE, "--verbose"), "PASS żółw\n" + PASSED)

    def test_each_case_has_a_fresh_machine(self):
        fresh = "case b\nprogram\nend\nexpect R0=0 X0=0 F0=0\nscan 2\nexpect X0=0 R4136=10\n"
        self.cases(INLINE + "set F0=1\nperiod 1s\n" + fresh)

    def test_a_load_fault_is_shown_at_its_line_in_the_case_file(self):
        text = self.cases("\ncase a\nprogram\n# note\n  ORG X999\nend\nexpect Y0=0\n", status=1)
        self.assertRegex(text, r"t\.fbst:5:7: error: .*\n  ORG X999\n      \^\nt\.fbst:3: ")

    def test_a_run_time_fault_only_explains_a_failure(self):
        self.assertEqual(self.case("set V=3804\nscan\nexpect M1969=1", INDEXED_WRITE), PASSED)
        text = self.case("set V=3804\nscan\nexpect R3904=1", INDEXED_WRITE, status=1)
        self.assertIn("p.il:2: note: an instruction was refused", text)

    def test_refused(self):
        wide = "ORG X0\nFUN 8 S: WX4 D: R0\n"
        self.case("refused", wide)
        self.case("refused Multiple of 8", wide)
        self.assertIn("says 'read-only'", self.case('refused "read-only"', wide, status=1))
        self.assertIn("actual loaded", self.case("refused", status=1))
        self.assertIn("nothing can run", self.case("refused\nscan", wide, status=1))
        self.assertIn("straight after", self.case("scan\nrefused", status=1))

    def test_a_missing_program_is_not_a_refusal(self):
        text = self.cases("case a\nprogram none.il\nrefused\n", status=2)
        self.assertIn("t.fbst:2: error: cannot read none.il", text)

    def test_malformed_files_fail(self):
        for text, message in [
            ("", "t.fbst: error: the file has no cases"),
            ("# only a comment\n", "no cases"),
            (LAMP, "no cases"),
            ("scan\n" + INLINE, "t.fbst:1: error: 'case TITLE' must come before 'scan'"),
            ("case a\n", "checks nothing"),
            ("case a\nprogram\nORG X0\nrefused\n" + INLINE, "t.fbst:2: error: the program has no"),
            ("case a\nprogram\nORG Q\nend\nrefuse\n", "expected the program to load"),
            ("case a\nprogram\nend\nexpct Y0=0\n", "t.fbst:4: error: unknown line 'expct Y0=0'"),
            ("case a\nexpect Y0=0\n", "the program must come before"),
            ("case a\nconfig speed=9\nprogram\nend\nrefused\n", "no setting 'speed'"),
            ("case a\nconfig model=s7\nprogram\nend\nrefused\n", "model=s7: "),
            ("case a\nconfig\n", "KEY=VALUE"),
            ("case\n" * 100001, "limit of 100000 cases"),
        ]:
            with self.subTest(text[:60]):
                self.assertIn(message, self.cases(text, status=1))

    def test_malformed_lines_fail(self):
        for line, message in [
            ("expect", "NAME=VALUE is needed"),
            ("expect Y0", "in place of Y0"),
            ("expect Y0=", "not a value"),
            ("expect Y0=0,", "not a value"),
            ("expect Y0=0 0", "NAME=VALUE"),
            ("expect Y0=0\0 Y0=1", "not a value"),
            ("expect Y0=2", "from 0 to 1"),
            ("expect R0=65536", "from -32768 to 65535"),
            ("expect R0=-32769", "from -32768 to 65535"),
            ("expect DR0=4294967296", "to 4294967295"),
            ("expect R0=R1", "not a value"),
            ("expect R0=0.0", "a float takes a double word"),
            ("expect DR0=1.0e39", "too large"),
            ("expect DR0=0x0.0p0", "not a value"),
            ("expect DR0=0~0.5", "needs a decimal point"),
            ("expect R0=0~-1", "not a tolerance"),
            ("expect DR0=0.0~inf", "not a tolerance"),
            ("expect 5=5", "not the name"),
            ("expect R100V=0", "without an index"),
            ("expect WX4=0", "multiple of 8"),
            ("expect Y255=0,0", "Y256: there is no such element"),
            ("expect R0=" + "0" * 100, "not a value"),
            ("expect Y0=0" + " " * 300000 + "Y0=1", "limit of 256 KiB"),
            ("set R0=1~1", "no tolerance"),
            ("scan -1", "not a whole number"),
            ("scan 1 2", "unexpected '2'"),
            ("run 5", "not a time"),
            ("period 0ms", "from 1ms"),
            ("restart now", "unexpected 'now'"),
            ("config model=fb", "before the program"),
            ("program p.il", "only one program"),
        ]:
            with self.subTest(line[:60]):
                text = self.case(line + "\nexpect Y0=0", status=1)
                self.assertRegex(text, f"t.fbst:4: error: .*{message}")

    def test_messages_are_capped(self):
        self.assertLess(len(self.case("expect Y0=1\n" * 1000, status=1).splitlines()), 20)
        lines = self.cases("case\n" * 1000, status=1).splitlines()
        self.assertLess(len(lines), 310)
        self.assertEqual(lines[-1], "0 passed, 1000 failed")


class Values(CommandTest):
    def test_spellings_and_lists(self):
        self.case("""
            set R0=65535,3039H,cfc7h DR10=-500.125,1.5e10,4294967295 WM0=1,2 DWS0=1,1
            set RC199=7 DRC200=70000,2 V=3 P1=4 F8191=5 RT0=6 T0=1 DD0=65536
            expect R0=-1,12345,-12345 DR10=C3FA1000H R14=-1,-1 DR12=15000000000.0 M0=1 M17=1
            expect S32=1 RC200=70000 DRC201=2 R4164=3 D4081=4 F8191=5 RT0=6 T0=1,0 D1=1
        """)

    def test_tolerances(self):
        setup = "set R0=50 R1=32767 R2=-32768 DR4=0.70715 DR6=7FC00000H DR8=2147483647\nexpect "
        self.case(setup + "R0=51~1 R0=49~1 R1=32768~1 R3=65535~1 DR4=0.7071~0.0001 DR4=1.0~1")
        for check, message in [
            ("R0=52~1", "R0: expected 52~1, actual 50"),
            ("R2=32767~1", "actual -32768"),
            ("R2=40000", "expected 40000, actual 32768"),
            ("R0=FFH", "expected 00FFH, actual 0032H"),
            ("DR4=0.7071", "expected 0.7071, actual 0.70715"),
            ("DR4=0.7071~0.00001", "expected 0.7071~1e-05, actual 0.70715"),
            ("DR6=0.0~1.0e38", "actual nan"),
            ("DR8=-2147483648~1", "actual 2147483647"),
        ]:
            self.assertIn(message, self.case(setup + check, status=1))

    def test_inputs_stay_until_set_again(self):
        self.case("""
            set X0=1 WX16=8001H DR3839=00050006H DR3903=00070008H
            expect X0=1 R3840=5
            restart
            set X1=1
            scan
            expect X0=1,1 X16=1,0 X31=1 R3839=0,5 R3903=8,0
        """)

    def test_time(self):
        self.case(
            "scan\nscan 0\nscan 2\nrun 1s\nperiod 100ms\nrun 250ms\nexpect R0=105 R4136=100",
            "ORG SHORT\nFUN 15 D: R0\n",
        )

    def test_config(self):
        self.case(
            "set R0=1,1\nrestart\nexpect R0=1,0",
            config="config retentive_r = 1 model=FB ror=R5000~R5099",
        )


class Spelling(CommandTest):
    def test_files_as_people_save_them(self):
        for name, saved in {
            "BOM and CRLF": INLINE.replace("\n", "\r\n").encode("utf-8-sig"),
            "CR": INLINE.replace("\n", "\r").encode(),
            "UTF-16": INLINE.encode("utf-16"),
            "UTF-16BE with no mark": INLINE.encode("utf-16-be"),
            "code page": INLINE.replace(" ", "\u00a0").encode("cp1250"),
            "no-break spaces": INLINE.replace(" ", "\u00a0").encode(),
            "tabs": INLINE.replace(" ", "\t").replace("\n", " \t\n\n").encode(),
            "capitals": INLINE.upper().encode(),
            "small letters": INLINE.lower().encode(),
            "loose": INLINE.replace("=", " = ").replace(",", ", ").rstrip().encode(),
            "look-alikes": INLINE.replace("=", "＝").replace("-", "\u2212").encode(),
            "comments": INLINE.replace("\n", " ; why\n# so\n").encode(),
            "end-of-file mark": INLINE.encode() + b"\x1a",
        }.items():
            with self.subTest(name):
                self.assertEqual(self.cases(saved), PASSED)

    def test_the_end_instruction_does_not_close_the_program(self):
        program = "org short\nfun 67 a\nend\nfun 65 a\norg short\nset y0\nfun 68\n"
        self.cases(f"case a\nprogram\n{program}end\nscan\nexpect Y0=1\n")

    def test_a_program_file_is_found_beside_its_case_file(self):
        self.write("a/b c/p.il", LAMP)
        for name in ["b c/p.il", '"b c/p.il"', "b c\\p.il  # why", self.directory / "a/b c/p.il"]:
            self.write("a/t.fbst", f"case a\nprogram {name}\nexpect Y0=0\n")
            self.fbs("test", "a/t.fbst")


class Reports(CommandTest):
    def test_files_directories_and_standard_input(self):
        for name in ["d/a.fbst", "d/B.FBST", "d/notes.txt", "d/.hidden.fbst"]:
            self.write(name, INLINE)
        done = self.fbs("test", "d", "d/a.fbst", "-", input=INLINE.encode())
        self.assertEqual(done.stdout, "4 passed, 0 failed\n")
        self.assertEqual(self.fbs("test", "none", "d", status=2).stdout, "2 passed, 1 failed\n")

    def test_junit_holds_any_title(self):
        title = "<a b=\"&amp;\">]]> 'ż' \x01\ufffe".encode() + b"\xff\xed\xb0\x80"
        failing = b"case " + title + b"\nprogram\nORG <&\nend\nscan\n"
        self.cases(INLINE.encode() + failing, "none", "--junit=r.xml", status=2)
        root = ElementTree.fromstring(self.read("r.xml"))
        self.assertEqual(root.attrib, {"tests": "3", "failures": "1", "errors": "1"})
        self.assertEqual([suite.get("name") for suite in root], ["t.fbst", "none"])
        passed, failed = root[0]
        self.assertEqual((passed.get("name"), passed.get("line"), len(passed)), ("żółw", "1", 0))
        self.assertEqual(failed.get("name"), "<a b=\"&amp;\">]]> 'ż' ??????")
        self.assertIn("\nORG <&\n", failed.find("failure").text)
        self.assertIn("No such file", root[1][0].find("error").get("message"))


if __name__ == "__main__":
    unittest.main()
