"""Slow, silent and flooding clients, beside a good one."""

import contextlib
import random
import resource
import select
import socket
import struct
import threading
import unittest

from frames import fatek, modbus_tcp, read_registers
from harness import ServeTest, needs_linux, wait_until

MAX_CLIENTS = 64
LONG_READ = fatek("46 40 R00000")


class Neighbours(ServeTest):
    def setUp(self):
        super().setUp()
        self.server = self.serve()
        self.good = self.server.connect()

    def check_service(self):
        """Old and new clients are answered, and the program runs."""
        for value in 1, 0:
            self.good.write("X0000", str(value))
            self.server.connect().wait_for("Y0000", value)
        self.good.wait_for_scans(10)

    def flood(self, link, data):
        """Sends `data` again and again until the test ends, and throws the replies away."""
        done, started = threading.Event(), threading.Event()

        def run():
            for _ in range(10_000_000):
                if done.is_set():
                    break
                if link.ready(select.POLLOUT, 0.01):
                    link.channel.send(data)
                    started.set()
                if link.ready(select.POLLIN, 0):
                    link.channel.recv(1 << 20)

        thread = threading.Thread(target=run)
        thread.start()
        self.addCleanup(thread.join)
        self.addCleanup(done.set)
        wait_until(started.is_set)

    def clog(self, link, request):
        """Sends requests and reads no reply, until the server has stopped taking them."""
        link.channel.setsockopt(socket.SOL_SOCKET, socket.SO_SNDBUF, 4096)
        wait_until(lambda: not (link.ready(select.POLLOUT, 0.3) and link.channel.send(request)))

    def test_silent_and_slow_clients(self):
        for protocol in "FATEK", "Modbus":
            self.server.connect(protocol)
        self.server.connect("Modbus").send(modbus_tcp(read_registers(0))[:9])
        slow = self.server.connect()
        for byte in fatek("4E SLOW"):
            self.good.wait_for_scans(1)
            slow.send(bytes([byte]))
        self.assertEqual(slow.receive_some(99), fatek("4E SLOW"))
        self.check_service()

    @needs_linux
    def test_clients_that_never_read(self):
        self.clog(self.server.connect(), LONG_READ * 200)
        link = self.server.connect("Modbus")
        self.clog(link, modbus_tcp(read_registers(0, 125)) * 200)
        link.channel.shutdown(socket.SHUT_WR)
        self.check_service()
        self.assertFalse(self.server.is_spinning())

    def test_endless_requests_broadcasts_and_noise(self):
        noise = random.Random(1).randbytes(8192)
        for data in LONG_READ * 500, fatek("47 01 R00000 0001", 0) * 500, noise, b"\x03" * 8192:
            self.flood(self.server.connect(), data)
        for data in LONG_READ * 50, noise:
            self.flood(self.server.connect(kind=socket.SOCK_DGRAM), data)
        self.check_service()

    @needs_linux
    def test_clients_that_leave_before_their_replies(self):
        for n in range(40):
            link = self.server.connect()
            resets = struct.pack("ii", n % 2, 0)
            link.channel.setsockopt(socket.SOL_SOCKET, socket.SO_LINGER, resets)
            link.send(LONG_READ * 500)
            link.close()
        self.check_service()
        self.assertFalse(self.server.is_spinning())

    def test_the_longest_idle_client_makes_room(self):
        others = []
        for _ in range(MAX_CLIENTS - 1):
            others.append(self.server.connect())
            others[-1].ask("40")
        self.good.ask("40")
        others[0].send(b"noise is not activity")
        newcomer = self.server.connect()
        newcomer.ask("40")
        self.assertTrue(others[0].is_closed())
        for link in [self.good, newcomer] + others[1:]:
            self.assertEqual(link.ask("40"), "0010000")

    def test_silent_connections_lock_nobody_out(self):
        for _ in range(3 * MAX_CLIENTS):
            self.server.connect()
        self.server.connect().wait_for_scans()


@needs_linux
class Descriptors(ServeTest):
    @contextlib.contextmanager
    def limit(self, server, count):
        soft, hard = resource.prlimit(server.process.pid, resource.RLIMIT_NOFILE)
        resource.prlimit(server.process.pid, resource.RLIMIT_NOFILE, (count, hard))
        yield
        resource.prlimit(server.process.pid, resource.RLIMIT_NOFILE, (soft, hard))

    def test_clients_do_not_use_up_what_a_save_needs(self):
        server = self.serve(
            "--retain=kept", preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_NOFILE, (20, 20))
        )
        server.wait_for_message("the limit on open files leaves room for")
        for _ in range(40):
            server.connect()
        before = (self.directory / "kept").read_bytes()
        server.connect().write("R00000", "0001")
        wait_until(lambda: (self.directory / "kept").read_bytes() != before, "a save")
        self.assertNotIn("cannot save", server.errors())

    def test_it_waits_while_no_descriptor_is_to_be_had(self):
        server = self.serve()
        with self.limit(server, 3):
            link = server.connect()
            self.assertFalse(server.is_spinning())
        link.wait_for_scans()

    def test_an_idle_client_gives_up_its_descriptor(self):
        server = self.serve()
        with self.limit(server, 12):
            for _ in range(12):
                self.assertEqual(server.connect().ask("40"), "0010000")


if __name__ == "__main__":
    unittest.main()
