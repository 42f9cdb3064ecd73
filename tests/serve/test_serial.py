"""Serial ports, on pseudo-terminals."""

import os
import random
import select
import termios
import time
import unittest

from frames import fatek, modbus_ascii, modbus_rtu, read_registers, registers, write_register
from harness import LAMP, ServeTest, needs_linux, wait_until

RTU_ON_PORT_1 = "--set=R4047=5502H"

# While X0 is on, reads registers 10 and 11 of station 5 into R200, and writes R0 to its register 3.
MASTER = "ORG X0\nAND M1960\nLD OPEN\nLD OPEN\nFUN 150P Pt: 1 SR: R100 WR: R20\n"
TABLE = "--set=R100=A550H,0702H,5,1,2,12,200,4,11,5,3,1,12,0,4,4"


def rate_of(line):
    return termios.tcgetattr(line.channel)[5]


class Slave(ServeTest):
    def test_fatek_split_joined_and_among_noise(self):
        line, device = self.terminal()
        link = self.serve("--serial", device).connect()
        line.write("R00000", "0A0D")
        self.assertEqual(link.read("R00000"), 0x0A0D)
        request, reply = fatek("46 01 R00000"), fatek("46 0 0A0D")
        line.send(request[:7])
        link.wait_for_scans(10)
        self.exchange(line, request[7:], reply)
        self.exchange(line, (b"\x11\x13\xff\r\n" + request) * 300, reply * 300)

    def test_each_port_speaks_what_r4047_selects(self):
        lines, devices = zip(*[self.terminal() for _ in range(4)])
        words = [f"--serial={device}" for device in devices]
        link = self.serve(*words, "--set=R4047=5638H", "--set=R0=5").connect()
        self.assertEqual([lines[0].read("R00000"), lines[3].read("R00000")], [5, 5])
        self.exchange(lines[1], modbus_rtu(read_registers(0)), modbus_rtu(registers(5)))
        self.exchange(lines[2], modbus_ascii(read_registers(0)), modbus_ascii(registers(5)))
        self.assertEqual(link.ask("48 04 M1971 M1972 M1950 M1951"), "01111")
        link.write("R04047", "5502")
        self.exchange(lines[0], modbus_rtu(read_registers(0)), modbus_rtu(registers(5)))
        self.assertEqual(lines[1].read("R00000"), 5)

    def test_every_byte_passes_unchanged(self):
        line, device = self.terminal()
        self.serve("--serial", device, RTU_ON_PORT_1)
        frames = b"".join(modbus_rtu(write_register(0, n * 0x101)) for n in range(256))
        self.exchange(line, frames, frames)

    def test_silence_ends_an_rtu_frame_of_unknown_length(self):
        line, device = self.terminal()
        self.serve("--serial", device, RTU_ON_PORT_1, "--period=1h")
        self.exchange(line, modbus_rtu(b"\x41\x01\x02\x03"), modbus_rtu(b"\xc1\x01"))

    def test_the_line_follows_its_register(self):
        line, device = self.terminal()
        server = self.serve("--serial", device)
        self.assertEqual(rate_of(line), termios.B9600)
        line.write("R04146", "564C")
        wait_until(lambda: rate_of(line) == termios.B115200, "115200 bit/s")
        line.write("R04146", "5644")  # 76800 bit/s, for which termios has no name
        wait_until(lambda: rate_of(line) != termios.B115200, "76800 bit/s")
        self.assertEqual(line.read("R04146"), 0x5644)
        self.assertEqual(server.errors(), "")

    def test_a_reply_is_never_earlier_than_its_delay(self):
        line, device = self.terminal()
        self.serve("--serial", device, "--set=R4040=C800H", "--period=1h")
        start = time.monotonic()
        line.ask("40")
        self.assertGreaterEqual(time.monotonic() - start, 0.2)

    @needs_linux
    def test_a_line_that_floods_and_never_reads(self):
        line, device = self.terminal()
        server = self.serve("--serial", device)
        os.set_blocking(line.channel.fileno(), False)
        data = random.Random(1).randbytes(200) + fatek("46 40 R00000") * 50
        wait_until(lambda: not (line.ready(select.POLLOUT, 0.3) and line.channel.write(data)))
        server.connect().wait_for_scans()
        self.assertFalse(server.is_spinning())

    @needs_linux
    def test_a_device_that_hangs_up_and_comes_back(self):
        line, device = self.terminal()
        name = self.directory / "line"
        name.symlink_to(device)
        server = self.serve("--serial=line")
        line.ask("40")
        line.close()
        server.wait_for_message("port 1: line has hung up")
        self.assertFalse(server.is_spinning())
        server.connect().wait_for_scans()
        line, device = self.terminal()
        name.unlink()
        name.symlink_to(device)
        server.wait_for_message("port 1: line is back")
        line.wait_for_scans()
        self.assertEqual(len(server.errors().splitlines()), 2)


class Master(ServeTest):
    def test_fun_150_polls_a_slave(self):
        line, device = self.terminal()
        server = self.serve(
            "--serial", device, TABLE, "--set=X0=1", "--set=R0=0D0AH", "--set=R4146=5642H",
            "--set=R4147=250", "--set=D4043=5602H", program=MASTER,
        )
        self.assertIn("(driven by the program)", server.output())
        link = server.connect()
        read, write = modbus_rtu(read_registers(10, 2), 5), modbus_rtu(write_register(3, 0xD0A), 5)
        for value in 0x1113, 0xFF03:
            self.assertEqual(line.receive(len(read)), read)
            self.exchange(line, modbus_rtu(registers(value, 7), 5), write)
            self.assertEqual(link.read("DR00200"), 7 << 16 | value)
            line.send(write)
        self.assertEqual(rate_of(line), termios.B19200)

    def test_the_port_is_a_slave_only_while_the_plc_is_stopped(self):
        line, device = self.terminal()
        link = self.serve("--serial", device, TABLE, program=MASTER + LAMP).connect()
        line.send(fatek("47 01 R00001 0001"))
        link.wait_for_scans(10)
        link.ask("41 0")
        self.assertEqual(line.read("R00001"), 0)
        line.write("X0000", "1")
        request = modbus_rtu(read_registers(10, 2), 5)
        self.exchange(line, fatek("41 1"), fatek("41 0") + request)

    def test_a_port_that_is_missing_or_has_hung_up_times_out(self):
        line, device = self.terminal()
        servers = [
            self.serve(*words, TABLE, "--set=R4147=5", program=MASTER)
            for words in ([], ["--serial", device])
        ]
        line.close()
        for server, message in zip(servers, ["port 1, which has no --serial", "has hung up"]):
            server.wait_for_message(message)
            link = server.connect()
            link.write("X0000", "1")
            wait_until(lambda: link.read("R00020") >> 8 == 0x0A, "a time-out")

    def test_fun_151_sends_and_receives(self):
        line, device = self.terminal()
        program = "ORG X0\nLD OPEN\nLD OPEN\nFUN 151P Pt: 1 MD: 1 SR: R100 WR: R20\n"
        link = self.serve(
            "--serial", device, "--set=R100=1,000DH,2,48H,69H", "--set=R4147=250",
            "--set=D4043=5602H", "--set=X0=1", program=program,
        ).connect()
        self.assertEqual(line.receive(2), b"Hi")
        line.send(b"OK\r")
        link.wait_for("R00028", 3)
        self.assertEqual(link.ask("46 03 R00029"), "0004F004B000D")

    def test_fun_94_prints(self):
        line, device = self.terminal()
        text = b"'HELLO',/,END,"
        words = ",".join(f"{text[n + 1]:02X}{text[n]:02X}H" for n in range(0, len(text), 2))
        program = "ORG X0\nLD OPEN\nLD OPEN\nFUN 94 MD: 0 S: R100 Pt: R20\n"
        self.serve("--serial", device, f"--set=R100={words}", "--set=X0=1", program=program)
        self.assertEqual(line.receive(7), b"HELLO\r\n")


if __name__ == "__main__":
    unittest.main()
