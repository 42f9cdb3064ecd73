"""fbs run: time, events, watching, waveforms and faults."""

import shutil
import subprocess
import unittest

from support import ENDLESS_CALL, INDEXED_WRITE, LAMP, TRAFFIC_LIGHT, CommandTest

COUNT_SCANS = "ORG SHORT\nFUN 15 D: R0\n"


class RunTest(CommandTest):
    def run_program(self, program, *words, status=0):
        return self.fbs("run", self.write("p.il", program), *words, status=status)

    def changes(self, program, *words):
        lines = self.run_program(program, *words).stdout.splitlines()
        return [" ".join(line.split()) for line in lines]


class Time(RunTest):
    def test_the_traffic_light(self):
        self.assertEqual(
            self.fbs("run", TRAFFIC_LIGHT, "--for", "12s").stdout,
            "   0.000s  Y0=0 Y1=0 Y2=0\n"
            "   0.010s  Y0=1\n"
            "   5.010s  Y0=0 Y2=1\n"
            "   9.010s  Y1=1 Y2=0\n"
            "  10.020s  Y0=1 Y1=0\n",
        )

    def test_how_long_it_runs(self):
        for words, last in [
            ([], "10.000s R0=1000"),
            (["--scans", "3"], "0.030s R0=3"),
            (["--scans", "0"], "0.000s R0=0"),
            (["--for", "1.5s"], "1.500s R0=150"),
            (["--for", "25ms"], "0.020s R0=2"),
            (["--for", "2min", "--period", "1 s"], "120.000s R0=120"),
            (["--for", "2000h", "--period", "1h"], "7200000.000s R0=2000"),
            (["--at", "20s:X0=1"], "21.000s R0=2100"),
        ]:
            with self.subTest(words):
                self.assertEqual(self.changes(COUNT_SCANS, *words)[-1], last)

    def test_events_happen_in_order_of_time_before_their_scan(self):
        self.assertEqual(
            self.changes(LAMP, "--at=2005ms:X0=1", "--at=2s:X0=1", "--at=2s:X0=0", "--set=X0=1"),
            ["0.000s Y0=0", "0.010s Y0=1", "2.000s Y0=0", "2.010s Y0=1"],
        )

    def test_what_cannot_happen_is_pointed_out(self):
        self.assertIn("before its last", self.run_program(LAMP, "--for=1s", "--at=2s:X0=1").stderr)
        self.assertIn("no scan runs", self.run_program(LAMP, "--for=1ms").stderr)

    def test_the_date(self):
        lines = self.changes(LAMP, "--date=2024-12-31 23:59:59", "--for=1s", "--watch=R4133")
        self.assertEqual(lines[1:], ["0.010s R4133=24", "1.000s R4133=25"])

    def test_bad_values(self):
        for option, message in [
            ("--for=30", "not a time"),
            ("--for=-1s", "not a time"),
            ("--for=0.1ms", "whole milliseconds"),
            ("--for=999999999999h", "at most"),
            ("--for=1s2", "not a time"),
            ("--scans=4294967296", "not a whole number"),
            ("--scans=1.5", "not a whole number"),
            ("--period=0ms", "from 1ms to 1h"),
            ("--set=X0", "NAME=VALUE"),
            ("--set=X0=2", "from 0 to 1"),
            ("--set=X256=1", "no such element"),
            ("--at=2s", "2s:X0=0"),
            ("--at=X0=1", "not a time"),
            ("--date=2023-02-29", "a date is"),
            ("--watch=Q0", "not the name"),
            ("--watch=Y0,", "not the name"),
            ("--watch=Y7-Y0", "upwards"),
            ("--watch=R4160-R5001", "R4168: there is no such element"),
            ("--watch=F0-F8191", "at most 4096"),
            ("--watch=R0:float", "double word"),
            ("--watch=R0:octal", ":hex"),
        ]:
            with self.subTest(option):
                done = self.run_program(LAMP, option, status=2)
                self.assertIn(option.replace("=", " ", 1), done.stderr)
                self.assertIn(message, done.stderr)
        self.run_program(LAMP, "--for=1s", "--scans=1", status=2)


class Watching(RunTest):
    def test_names_ranges_and_notations(self):
        self.assertEqual(
            self.changes(
                LAMP,
                "--scans=0",
                "--set=R0=-1,2,DR4=0.1 DR6=1.0e20,3.0",
                "--watch=r0~r1,R0:hex,R0:unsigned,DR0",
                "--watch=DR4-DR8:float,Y254-Y255,R0",
            ),
            [
                "0.000s R0=-1 R1=2 R0=FFFFH R0=65535 DR0=196607 DR4=0.1 DR6=1.0e+20 DR8=3.0 "
                "Y254=0 Y255=0"
            ],
        )

    def test_by_default_the_outputs_that_are_driven(self):
        program = "ORG X0\nOUT M0\nSET Y9\nOUT Y2\nFUN 8D S: 1 D: R3904\n"
        self.assertEqual(self.changes(program), ["0.000s Y2=0 Y9=0 R3904=0 R3905=0"])

    def test_without_outputs_what_is_written(self):
        program = "ORG X0\nOUT TR0\nOUT M0\nFUN 15D D: R4\nFUN 200 S: R0 D: R8\n"
        self.assertEqual(self.changes(program), ["0.000s M0=0 DR4=0 DR8=0.0"])


class Waveforms(RunTest):
    WORDS = ["--for=1s", "--watch=Y0,R0,DR2:float", "--at=20ms:X0=1 R0=-2 DR2=1.5"]

    def test_the_dump(self):
        printed = self.run_program(LAMP, *self.WORDS, "--vcd=t.vcd").stdout
        self.assertIn("Y0=1", printed)
        dump = self.read("t.vcd")
        self.assertEqual(
            dump.partition("\n")[2],
            "$timescale 1ms $end\n$scope module plc $end\n"
            "$var wire 1 a Y0 $end\n$var wire 16 b R0 $end\n$var real 64 c DR2 $end\n"
            "$upscope $end\n$enddefinitions $end\n"
            "#0\n$dumpvars\n0a\nb0000000000000000 b\nr0 c\n$end\n"
            "#20\n1a\nb1111111111111110 b\nr1.5 c\n#1000\n",
        )
        self.assertEqual(self.run_program(LAMP, *self.WORDS, "--vcd=-").stdout, dump)

    @unittest.skipUnless(shutil.which("vcd2fst"), "needs GTKWave")
    def test_gtkwave_reads_it(self):
        self.run_program(LAMP, *self.WORDS, "--watch=M0-M799", "--vcd=t.vcd")
        subprocess.run(["vcd2fst", "t.vcd", "t.fst"], cwd=self.directory, check=True)
        back = subprocess.check_output(["fst2vcd", "t.fst"], cwd=self.directory, text=True)
        names = {line.split()[3] for line in back.splitlines() if line.startswith("$var")}
        self.assertEqual(len(names), 803)
        self.assertEqual(
            set(back.partition("#20\n")[2].splitlines()),
            {"1!", 'b1111111111111110 "', "r1.5 #", "#1000"},
        )


class Faults(RunTest):
    def test_a_stop_gives_reason_time_and_line(self):
        done = self.run_program(ENDLESS_CALL, "--at=1s:X0=1", "--vcd=t.vcd", status=1)
        self.assertEqual(
            done.stderr,
            "p.il:6: error: the PLC stopped at 1.000s: FUN 67: "
            "calls and interrupts nest more than 5 deep\nFUN 67 LBL: A\n",
        )
        self.assertTrue(self.read("t.vcd").endswith("#1000\n"))

    def test_an_endless_loop_ends(self):
        done = self.run_program("FUN 65 S: A\nORG SHORT\nFUN 66 LBL: A\n", status=1)
        self.assertIn("watchdog", done.stderr)

    def test_an_emergency_stop(self):
        self.assertIn("M1912", self.run_program("ORG SHORT\nOUT M1912\n", status=1).stderr)

    def test_a_refusal_is_printed_once_and_the_run_goes_on(self):
        done = self.run_program(INDEXED_WRITE, "--set=V=3804", "--at=1s:V=-200", "--unoptimized")
        self.assertRegex(done.stderr, r"^p\.il:2: warning: .*0\.010s: FUN 8: .*R3840.*\nFUN.*\n$")

    def test_refusals_are_capped_but_a_stop_is_always_shown(self):
        program = INDEXED_WRITE * 100 + ENDLESS_CALL
        done = self.run_program(program, "--set=V=3804", "--at=1s:X0=1", status=1)
        self.assertEqual(done.stderr.count("warning:"), 20)
        self.assertRegex(done.stderr, "(?s)the PLC stopped.*not shown")


if __name__ == "__main__":
    unittest.main()
