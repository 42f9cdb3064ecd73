"""The PLC behind the server: its scans, inputs, calendar and faults."""

import contextlib
import datetime
import os
import re
import signal
import time
import unittest

from harness import ENDLESS_CALL, LAMP, ServeTest, wait_until

RUNNING, STOPPED = "0010000", "0000000"


class Scans(ServeTest):
    def test_inputs_stay_even_over_a_stop(self):
        link = self.serve("--set=X1=1", "--set=R3841=7").connect()
        link.write("X0000", "1")
        link.write("R03840", "0123")
        for _ in range(2):
            link.wait_for_scans()
            self.assertEqual(link.ask("48 04 Y0000 X0001 R03840 R03841"), "01101230007")
            self.assertEqual(list(map(link.ask, ["41 0", "40", "41 1"])), ["0", STOPPED, "0"])

    def test_a_timer_never_runs_ahead_of_real_time(self):
        link = self.serve(program="ORG X0\nT0 PV: 30\n").connect()
        start = time.monotonic()
        link.write("X0000", "1")
        link.wait_for("T0000", 1)
        longest_scan = link.read("R04137") / 1000
        self.assertGreater(time.monotonic() - start + longest_scan, 0.29)

    def test_missed_scans_are_skipped_and_not_made_up(self):
        start = time.monotonic()
        server = self.serve("--stats", "--period=20ms", program="ORG X0\nOUT Y0\n")
        link = server.connect()
        link.ask("40")
        server.process.send_signal(signal.SIGSTOP)
        os.waitpid(server.process.pid, os.WUNTRACED)
        time.sleep(0.5)
        server.process.send_signal(signal.SIGCONT)
        for _ in range(2):
            link.ask("40")
        server.stop()
        run, skipped = map(int, re.findall(r"(\d+) run, (\d+) skipped", server.output())[0])
        self.assertGreaterEqual(skipped, 23)
        self.assertLessEqual(run + skipped, (time.monotonic() - start) / 0.02 + 1)

    def test_the_memory_pack_is_simulated_with_a_warning(self):
        block = "Bk: 1 Os: 0 Pr: D1 L: 1"
        program = f"ORG X0\nLD OPEN\nFUN 161P S: R0 {block} WR: R10\n"
        program += f"ORG X1\nLD OPEN\nFUN 162P {block} D: R1\n"
        server = self.serve("--set=R0=77", "--set=X0=1", program=program + LAMP)
        server.wait_for_message("the memory pack is simulated")
        link = server.connect()
        link.wait_for_scans()
        link.write("X0001", "1")
        link.wait_for("R00001", 77)


class Calendar(ServeTest):
    def date(self, link):
        """The date, and the weekday from Sunday."""
        fields = [int(word, 16) for word in re.findall("....", link.ask("46 07 R04128")[1:])]
        second, minute, hour, day, month, year, weekday = fields
        return datetime.datetime(2000 + year, month, day, hour, minute, second), weekday

    def test_it_starts_at_local_time(self):
        zone = datetime.timezone(datetime.timedelta(hours=5, minutes=30))
        before = datetime.datetime.now(zone).replace(microsecond=0)
        date, weekday = self.date(self.serve(env={**os.environ, "TZ": "IST-5:30"}).connect())
        self.assertTrue(before <= date.replace(tzinfo=zone) <= datetime.datetime.now(zone), date)
        self.assertEqual(weekday, date.isoweekday() % 7)

    def test_it_runs_on_from_the_date_that_is_set(self):
        link = self.serve().connect()
        for (year, month, day), tomorrow in [
            ((24, 2, 28), (2024, 2, 29)),
            ((23, 2, 28), (2023, 3, 1)),
            ((4, 12, 30), (2004, 12, 31)),
            ((99, 12, 31), (2000, 1, 1)),
        ]:
            link.write("M1952", "1")
            link.wait_for_scans()
            fields = 59, 59, 23, day, month, year, 6
            link.ask("47 07 R04128" + "".join(f"{field:04X}" for field in fields))
            link.write("M1952", "0")
            wait_until(lambda: link.read("R04130") == 0, "midnight")
            date, weekday = self.date(link)
            self.assertEqual((date.date(), weekday), (datetime.date(*tomorrow), 0))


class Faults(ServeTest):
    def test_a_stop_turns_the_outputs_off_until_it_is_run_again(self):
        server = self.serve("--set=R3904=5", "--set=R3967=5", program=ENDLESS_CALL)
        link = server.connect()
        for count in 1, 2:
            link.wait_for("Y0000", 1)
            link.write("X0001", "1")
            wait_until(lambda: link.ask("40") == STOPPED)
            self.assertEqual(link.ask("48 04 Y0000 R03904 R03967 R04049"), "00000000000004")
            self.assertEqual(link.ask("53")[:3], "000")
            wait_until(lambda: server.errors().count("p.il:8: error: the PLC stopped") == count)
            link.write("X0001", "0")
            self.assertEqual([link.ask("41 1"), link.ask("40")], ["0", RUNNING])
        self.assertIn("\nFUN 67 LBL: A\n", server.errors())

    def test_an_emergency_stop(self):
        server = self.serve("--set=X0=1")
        link = server.connect()
        link.wait_for("Y0000", 1)
        link.write("M1912", "1")
        link.wait_for("Y0000", 0)
        self.assertEqual(link.ask("40"), "0410000")
        server.wait_for_message("M1912")
        self.assertEqual([link.ask("41 0"), link.ask("41 1")], ["0", "0"])
        link.wait_for("Y0000", 1)

    def test_a_stop_by_a_client_keeps_memory(self):
        link = self.serve("--set=X0=1").connect()
        link.wait_for("Y0000", 1)
        link.ask("41 0")
        time.sleep(0.1)
        self.assertEqual(link.ask("48 02 Y0000 M1926"), "010")

    def test_refusals_are_printed_once_a_line_up_to_a_limit(self):
        server = self.serve("--set=V=3804", program="ORG SHORT\nFUN 8 S: 1 D: R100V\n" * 30 + LAMP)
        server.connect().wait_for_scans(10)
        server.stop()
        lines = re.findall(r"p.il:(\d+): warning: an instruction was refused", server.errors())
        self.assertEqual(lines, [str(n) for n in range(2, 42, 2)])
        self.assertEqual(server.errors().count("further lines"), 1)

    def keep_failing(self, count, **how):
        server = self.serve("--set=X1=1", "--period=1ms", program=ENDLESS_CALL, **how)
        link = server.connect()
        for _ in range(count):
            link.wait_for("M1926", 0)
            link.ask("41 1")
        link.wait_for("M1926", 0)
        self.assertEqual(server.stop(), 0)
        return server.errors()

    def test_a_flood_of_faults_is_counted(self):
        errors = self.keep_failing(199)
        left_out = sum(map(int, re.findall(r"messages left out: (\d+)", errors)))
        self.assertGreater(left_out, 0)
        self.assertEqual(errors.count("the PLC stopped") + left_out, 200)

    def full_pipe(self):
        reader, writer = os.pipe()
        self.addCleanup(os.close, reader)
        self.addCleanup(os.close, writer)
        os.set_blocking(writer, False)
        with contextlib.suppress(BlockingIOError):
            for _ in range(100_000):
                os.write(writer, bytes(4096))
        os.set_blocking(writer, True)
        return writer

    def test_a_blocked_standard_error_stalls_nothing(self):
        self.keep_failing(10, stderr=self.full_pipe())

    def test_a_closed_standard_error_stalls_nothing(self):
        reader, writer = os.pipe()
        os.close(reader)
        self.addCleanup(os.close, writer)
        self.keep_failing(10, stderr=writer)

    def test_a_blocked_standard_output_stalls_nothing(self):
        line, device = self.terminal()
        self.launch("--serial", device, "--retain=kept", "--stats", stdout=self.full_pipe())
        wait_until((self.directory / "kept").exists)
        line.wait_for_scans()


if __name__ == "__main__":
    unittest.main()
