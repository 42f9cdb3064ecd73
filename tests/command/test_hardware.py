"""fbs test: the simulated hardware, and the lines of a case that reach it."""

import datetime
import unittest

from support import ENDLESS_CALL, INDEXED_WRITE, LAMP, CommandTest

# Sends the text in R103 onwards to port 1, and puts the answer in R309 onwards.
FREE_PROTOCOL = "ORG X0\nLD OPEN\nLD OPEN\nFUN 151 Pt: 1 MD: 1 SR: R100 WR: R300\nFO 2\nOUT Y0\n"


def routine(label, body):
    return f"FUN 65 S: {label}\nORG SHORT\n{body}\nFUN 69\n"


class Calendar(CommandTest):
    def test_it_starts_in_2000_and_follows_the_clock(self):
        self.case("scan\nexpect R4128=0,0,0,1,1,0,6 M1954=1\nrun 61s\nexpect R4128=1,1,0")

    def test_it_agrees_with_the_gregorian_calendar(self):
        steps = ["period 1h"]
        for start in ["2000-02-28", "2023-02-28", "2024-02-28", "2024-12-30", "2099-11-29"]:
            end = datetime.datetime.fromisoformat(f"{start} 23:59:58") + datetime.timedelta(days=2)
            fields = f"58,59,23,{end.day},{end.month},{end.year % 100},{end.isoweekday() % 7}"
            steps += [f"date {start} 23:59:58", "run 48h", f"expect R4128={fields}"]
        self.case("\n".join(steps))

    def test_the_program_can_set_it(self):
        self.case("""
            set M1952=1
            scan
            set R4128=59,59,23,31,12,99,4 M1952=0
            scan
            restart
            run 1s
            expect R4128=0,0,0,1,1,0,5 M1955=0
        """)

    def test_bad_dates(self):
        for date in ["", "1999-01-01", "2023-02-29", "01/02/2024", "2024-1-1 24:00", "2024-1-1 x"]:
            self.assertIn("a date is", self.case(f"date {date}", status=1))


class Terminals(CommandTest):
    def test_they_differ_from_the_image_while_the_outputs_are_off(self):
        steps = "set X0=1 R3905=2\nscan\nexpect terminals Y0=1,0 WY0=1 DR3904=20000H\n"
        steps += "set M1913=1\nscan\nexpect Y0=1\nexpect terminals Y0="
        self.case(steps + "0 R3905=0")
        self.assertIn("terminal Y0: expected 1, actual 0", self.case(steps + "1", status=1))

    def test_only_outputs_have_them(self):
        for name in ["X0", "R3903", "DR3967"]:
            self.assertIn("are Y0~Y255", self.case(f"expect terminals {name}=0", status=1))


class Interrupts(CommandTest):
    def test_they_run_at_once_in_order_of_priority(self):
        program = LAMP + "END\n" + routine("X0+I", "FUN 8 S: 1 D: R0\nFUN 74 D: Y1 N: 1")
        program += routine("X1-I", "FUN 8 S: 2 D: R0")
        steps = "scan\nset Y1=1\ninterrupt X1-I x0+i\nexpect R0=2\nexpect terminals Y1=1"
        self.case(steps, program)
        self.assertIn("'X16+I' is not", self.case("interrupt X16+I", program, status=1))


class Pulses(CommandTest):
    def test_a_counter_counts_and_interrupts_at_its_preset(self):
        program = "ORG M1924\nFUN 93 S: 100 CN: HSC0 D: PV\nORG SHORT\nFUN 92 CN: HSC0\nEND\n"
        self.case(
            "scan\npulses HSC0 99\nexpect R0=0\npulses HSC0 1\nexpect R0=1\n"
            "pulses HSC0 -30\nscan\nexpect DR4096=70",
            program + routine("HSC0I", "FUN 15 D: R0"),
        )

    def test_speed_is_measured(self):
        program = "ORG SHORT\nFUN 83 S: X1 TI: 100 D: R0\n"
        self.case("scan\npulses X1 300\nscan\npulses X1 200\nrun 100ms\nexpect R0=500", program)

    def test_mistakes(self):
        self.assertIn("HSC0~HSC7", self.case("pulses HSC8 1", status=1))
        self.assertIn("whole number", self.case("pulses X0 -1", status=1))
        self.assertIn("a timer", self.case("pulses HSC1 1", config="config hsc1=timer", status=1))


class Serial(CommandTest):
    SEND = "set R100=1,000DH,3,41H,3BH,0DH\nscan\nexpect sent 1\nset X0=1\nscan 3\n"

    def test_a_question_and_its_answer(self):
        steps = 'expect sent 1 "A;" 0D # why\nexpect sent 1\nreceive 1 "OK" 0dh\nscan 3\n'
        self.case(self.SEND + steps + "expect Y0=1 R308=3 R309=4FH,4BH,0DH", FREE_PROTOCOL)

    def test_a_difference_shows_both_sides(self):
        text = self.case(self.SEND + "expect sent 1 41", FREE_PROTOCOL, status=1)
        self.assertIn("sent: expected 41, actual 41 3B 0D", text)

    def test_mistakes(self):
        for line, message in [
            ("receive 0 00", "from 1 to 4"),
            ("expect sent 2", "does not use port 2"),
            ("receive 1", "missing"),
            ("receive 1 123", "not a byte"),
            ("receive 1 =", "not a byte"),
            ('receive 1 "open', "closing quote"),
        ]:
            self.assertIn(message, self.case(line, FREE_PROTOCOL, status=1))


class MemoryPack(CommandTest):
    def test_it_survives_a_restart(self):
        program = (
            "ORG X0\nLD OPEN\nFUN 161P S: R3000 Bk: 1 Os: 0 Pr: R10 L: 2 WR: R20\n"
            "ORG X1\nLD OPEN\nFUN 162 Bk: 1 Os: 0 Pr: R10 L: 3 D: R3100\n"
        )
        steps = "set R3000=5,6 X0=1\nscan 3\nset X0=0 X1=1\nrestart\nscan\n"
        self.case(steps + "expect R3000=0,0 R3100=5,6,-1", program)


class Faults(CommandTest):
    def test_a_fault_is_expected_once(self):
        self.case(
            "scan\nexpect no fault\nset V=3804\nscan\nexpect fault indexed destination\n"
            "expect no fault\nscan\nexpect fault\nexpect running",
            INDEXED_WRITE,
        )

    def test_a_second_reason_on_one_line_is_kept(self):
        self.case("set V=3804\nscan\nset V=-200\nscan\nexpect fault no such element", INDEXED_WRITE)

    def test_a_stop(self):
        steps = "set X0=1\nscan 2\nexpect stopped\nexpect fault nest\nrestart\nexpect running"
        self.case(steps, ENDLESS_CALL)

    def test_each_check_can_fail(self):
        for steps, message in [
            ("expect fault", "expected a fault, actual none"),
            ("expect stopped", "actual running"),
            ("expect no faults", "followed by 'fault'"),
            ("set X0=1\nscan\nexpect fault watchdog", "says 'watchdog', actual 'calls and"),
            ("set X0=1\nscan\nexpect no fault", "expected no fault, actual 'calls and"),
            ("set X0=1\nscan\nexpect running", "actual stopped: calls and"),
        ]:
            self.assertIn(message, self.case(steps, ENDLESS_CALL, status=1))


if __name__ == "__main__":
    unittest.main()
