"""mbpoll, a Modbus master on libmodbus, reads and writes every mapped area."""

import re
import select
import shutil
import subprocess
import threading
import tty
import unittest

from harness import LOOPBACK, PATIENCE, ServeTest

COIL, INPUT, INPUT_REGISTER, REGISTER = "0", "1", "3", "4"

# The first and the last two elements of each area: their address, and their FATEK names.
COILS = [
    (0, "Y0000", "Y0001"), (254, "Y0254", "Y0255"),
    (1000, "X0000", "X0001"), (1254, "X0254", "X0255"),
    (2000, "M0000", "M0001"), (4000, "M2000", "M2001"),
    (6000, "S0000", "S0001"), (6998, "S0998", "S0999"),
    (9000, "T0000", "T0001"), (9254, "T0254", "T0255"),
    (9500, "C0000", "C0001"), (9754, "C0254", "C0255"),
]
REGISTERS = [
    (0, "R00000", "R00001"), (3840, "R03840", "R03841"), (4166, "R04166", "R04167"),
    (5000, "R05000", "R05001"), (5997, "R05997", "R05998"),
    (6000, "D00000", "D00001"), (8997, "D02997", "D02998"),
    (9000, "RT0000", "RT0001"), (9254, "RT0254", "RT0255"),
    (9500, "RC0000", "RC0001"), (9698, "RC0198", "RC0199"),
]


@unittest.skipUnless(shutil.which("mbpoll"), "needs mbpoll")
class OverTcp(ServeTest):
    def start(self):
        """Returns the server, and how mbpoll reaches it."""
        server = self.serve(program="END\n")
        return server, ["-m", "tcp", "-p", str(server.port("Modbus")), LOOPBACK]

    def setUp(self):
        super().setUp()
        server, self.target = self.start()
        self.link = server.connect()

    def mbpoll(self, kind, address, *words, values=()):
        command = ["mbpoll", "-1", "-0", "-o", "10", "-t", kind, "-r", str(address), *words]
        return subprocess.run(
            command + self.target + [str(value) for value in values],
            capture_output=True, text=True, timeout=PATIENCE, check=False,
        )

    def read(self, kind, address, count):
        done = self.mbpoll(kind, address, "-c", str(count))
        self.assertEqual(done.returncode, 0, done.stderr)
        return [int(value) for value in re.findall(r"^\[\d+\]:\s+(\d+)", done.stdout, re.MULTILINE)]

    def write(self, kind, address, *values):
        done = self.mbpoll(kind, address, values=values)
        self.assertEqual(done.returncode, 0, done.stderr)

    def test_coils(self):
        for address, *names in COILS:
            with self.subTest(names):
                self.write(COIL, address, 1, 1)
                self.write(COIL, address, 0)
                self.assertEqual([self.link.read(name) for name in names], [0, 1])
                self.assertEqual(self.read(COIL, address, 2), [0, 1])

    def test_registers(self):
        for address, *names in REGISTERS:
            with self.subTest(names):
                self.write(REGISTER, address, 1, address + 2)
                self.write(REGISTER, address, 40000)
                self.assertEqual([self.link.read(name) for name in names], [40000, address + 2])
                self.assertEqual(self.read(REGISTER, address, 2), [40000, address + 2])

    def test_32_bit_counters(self):
        for address, name in (9700, "DRC0200"), (9810, "DRC0255"):
            self.write(REGISTER, address, 0x5678, 0x1234)
            self.assertEqual(self.link.read(name), 0x12345678)
            self.assertEqual(self.read(REGISTER, address, 2), [0x5678, 0x1234])

    def test_windows(self):
        self.write(REGISTER, 3968, 0xA55A, 100, 10, 2, 200, 10, 2, 300, 20, 2, 400, 20, 2)
        self.write(COIL, 100, 0, 1)
        self.write(REGISTER, 400, 7, 8)
        self.assertEqual(self.link.ask("48 03 M0011 R00020 R00021"), "0100070008")
        self.assertEqual(self.read(INPUT, 200, 2), [0, 1])
        self.assertEqual(self.read(INPUT_REGISTER, 300, 2), [7, 8])

    def test_gaps_in_the_map(self):
        for kind, address in (COIL, 256), (REGISTER, 4168), (REGISTER, 9812):
            self.assertIn("Illegal data address", self.mbpoll(kind, address).stderr)


class OverRtu(OverTcp):
    def start(self):
        (one, device), (other, master_device) = self.terminal(), self.terminal()
        tty.setraw(other.channel)
        done = threading.Event()

        def cable():
            while not done.is_set():
                for end in select.select([one.channel, other.channel], [], [], 0.05)[0]:
                    (other if end is one.channel else one).send(end.read(512))

        thread = threading.Thread(target=cable)
        thread.start()
        self.addCleanup(thread.join)
        self.addCleanup(done.set)
        server = self.serve("--serial", device, "--set=R4047=5502H", program="END\n")
        return server, ["-m", "rtu", "-b", "9600", "-P", "none", master_device]


if __name__ == "__main__":
    unittest.main()
