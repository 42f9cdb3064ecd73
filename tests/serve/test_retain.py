"""--retain: what is saved survives, and what cannot be read is never overwritten."""

import os
import random
import resource
import signal
import struct
import time
import unittest
import zlib

from harness import ServeTest, needs_linux, wait_until

R0_OFFSET = 1648  # in the image; see doc/retentive-memory.md

# DR0 and DD0 count the scans, so a whole image has them equal.
COUNTER = "ORG SHORT\nFUN 15D D: R0\nORG SHORT\nFUN 15D D: D0\n"


def with_checksum(body):
    return body + struct.pack("<I", zlib.crc32(body))


class RetainTest(ServeTest):
    def setUp(self):
        super().setUp()
        self.file = self.directory / "kept"

    def keep(self, *words, **how):
        return self.serve("--retain=kept", *words, **how)

    def saved(self):
        """DR0 in the file, which must be whole."""
        image = self.file.read_bytes()
        self.assertTrue(image == with_checksum(image[:-4]))
        return struct.unpack_from("<I", image, R0_OFFSET)[0]


class Saving(RetainTest):
    def test_a_signal_saves_what_is_retentive(self):
        for n, number in enumerate([signal.SIGTERM, signal.SIGINT, signal.SIGTERM]):
            server = self.keep()
            self.assertIn("restored kept" if n else "created kept", server.output())
            link = server.connect()
            for name in "R00000", "D00007", "F08191", "RC0000":
                self.assertEqual(link.read(name), n, name)
                link.write(name, f"{n + 1:04X}")
            self.assertEqual(link.ask("48 03 M0000 R03500 M0800"), f"000000{min(n, 1)}")
            link.ask("49 03 M0000 1 R03500 0001 M0800 1")
            self.assertEqual(server.stop(number), 0)

    def test_a_change_is_saved_whatever_the_period_and_in_stop(self):
        link = self.keep("--period=1h").connect()
        for value in 1, 2:
            link.write("R00000", f"{value:04X}")
            wait_until(lambda: self.saved() == value, "a save")
            link.ask("41 0")

    def test_nothing_is_written_while_nothing_changes(self):
        link = self.keep().connect()
        link.write("R00000", "0001")
        wait_until(lambda: self.saved() == 1, "a save")
        before = self.file.stat().st_mtime_ns
        link.wait_for_scans(150)
        self.assertEqual(self.file.stat().st_mtime_ns, before)

    def test_the_file_outweighs_program_data_and_set_outweighs_the_file(self):
        program = "DATA R0 = 1, 2\nORG X0\nOUT Y0\n"
        server = self.keep(program=program)
        self.assertEqual(self.saved(), 0x20001)
        server.connect().write("DR00000", "00040003")
        server.stop()
        link = self.keep("--set=R1=5", program=program).connect()
        self.assertEqual(link.read("DR00000"), 0x50003)

    def test_kills_lose_nothing_that_was_saved(self):
        chance = random.Random(1)
        saved = 0
        for _ in range(20):
            server = self.keep("--period=1ms", program=COUNTER)
            link = server.connect()
            counts = link.ask("48 02 DR00000 DD00000")
            self.assertEqual(counts[1:9], counts[9:])
            self.assertGreater(int(counts[1:9], 16), saved)
            time.sleep(chance.choice([0, 0.5]) + chance.uniform(0, 0.01))
            seen = self.saved()
            server.stop(signal.SIGKILL)
            early = self.launch("--retain=kept", program=COUNTER)  # killed near its first save
            time.sleep(chance.uniform(0, 0.03))
            early.stop(signal.SIGKILL)
            self.assertTrue(saved <= seen <= self.saved())
            saved = self.saved()
        self.assertGreater(saved, 0)
        self.assertLessEqual(
            set(os.listdir(self.directory)), {"p.il", "kept", "kept.lock", "kept.saving"}
        )

    def test_an_unfinished_save_is_cleared_away(self):
        self.keep("--set=R0=9").stop()
        (self.directory / "kept.saving").write_bytes(b"FBSR")
        server = self.keep()
        self.assertEqual(server.connect().read("R00000"), 9)
        server.stop()
        self.assertEqual(sorted(os.listdir(self.directory)), ["kept", "kept.lock", "p.il"])

    def test_a_link_and_permissions_are_kept(self):
        self.keep().stop()
        self.file.chmod(0o660)
        (self.directory / "link").symlink_to("kept")
        self.serve("--retain=link", "--set=R0=4").stop()
        self.assertTrue((self.directory / "link").is_symlink())
        self.assertEqual((self.saved(), self.file.stat().st_mode & 0o777), (4, 0o660))


class Trouble(RetainTest):
    def test_a_file_that_cannot_be_restored_is_left_alone(self):
        self.keep().stop()
        good = self.file.read_bytes()
        for contents, message in [
            (b"", "is empty"),
            (b"ORG X0\nOUT Y0\n", "damaged"),
            (good[:-1], "damaged"),
            (good[:2000] + b"\x01" + good[2001:], "damaged"),
            (bytes(len(good)), "damaged"),
            (with_checksum(good[:12] + b"\x02\x00" + good[14:-4]), "newer|later"),
        ]:
            with self.subTest(message):
                self.file.write_bytes(contents)
                errors = self.refused("--retain=kept", "--fatek=0")
                self.assertRegex(errors, f"cannot restore kept: .*({message})")
                self.assertTrue(self.file.read_bytes() == contents)

    def test_what_is_not_a_file(self):
        (self.directory / "folder").mkdir()
        os.mkfifo(self.directory / "pipe")
        (self.directory / "link").symlink_to("nowhere")
        for name in "folder", "pipe", "link":
            self.assertIn(f"cannot restore {name}: ", self.refused("--retain", name))
        self.assertEqual(sorted(os.listdir(self.directory)), ["folder", "link", "p.il", "pipe"])

    @unittest.skipIf(os.geteuid() == 0, "root may read and write anything")
    def test_a_file_that_may_not_be_read_or_written(self):
        self.keep("--set=R0=3").stop()
        for mode, verb in (0o200, "restore"), (0o400, "save"):
            self.file.chmod(mode)
            self.assertIn(f"cannot {verb} kept: Permission denied", self.refused("--retain=kept"))
        self.assertEqual(self.saved(), 3)

    def test_a_place_that_cannot_be_written(self):
        (self.directory / "kept.saving").mkdir()
        for name in "missing/kept", "p.il/kept", "kept":
            self.assertIn(f"cannot save {name}: ", self.refused("--retain", name, "--fatek=0"))

    def test_a_second_server_is_refused(self):
        link = self.keep().connect()
        link.write("R00000", "0001")
        wait_until(lambda: self.saved() == 1, "a save")
        (self.directory / "link").symlink_to("kept")
        for name in "kept", "link", self.file:
            self.assertIn("in use by another", self.refused("--retain", name, "--set=R0=2"))
        self.assertEqual(self.saved(), 1)

    def test_a_start_that_fails_leaves_the_file(self):
        self.keep("--set=R0=1").stop()
        self.refused("--retain=kept", "--set=R0=2", "--serial=missing")
        self.assertEqual(self.saved(), 1)

    @needs_linux
    def test_a_failing_save_is_reported_and_tried_again(self):
        server = self.keep("--set=R0=1")
        link = server.connect()
        soft, hard = resource.prlimit(server.process.pid, resource.RLIMIT_FSIZE)
        resource.prlimit(server.process.pid, resource.RLIMIT_FSIZE, (10_000, hard))
        link.write("R00000", "0002")
        server.wait_for_message("cannot save kept: File too large; trying again")
        link.wait_for_scans(120)
        self.assertEqual(self.saved(), 1)
        resource.prlimit(server.process.pid, resource.RLIMIT_FSIZE, (soft, hard))
        server.wait_for_message("kept has been saved again")
        self.assertEqual(self.saved(), 2)
        self.assertEqual(len(server.errors().splitlines()), 2)

    def test_a_last_save_that_fails_shows_in_the_exit_status(self):
        server = self.keep()
        wait_until(self.block_saves)
        self.assertEqual(server.stop(), 2)
        self.assertIn("cannot save kept", server.errors())

    def block_saves(self):
        try:
            (self.directory / "kept.saving").mkdir()
        except FileExistsError:
            return False
        return True


if __name__ == "__main__":
    unittest.main()
