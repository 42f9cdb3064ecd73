"""Options, addresses, signals and what is printed."""

import os
import signal
import socket
import unittest

from harness import LOOPBACK, ServeTest, wait_until


def has_ipv6():
    try:
        socket.create_server(("::1", 0), family=socket.AF_INET6).close()
    except OSError:
        return False
    return True


class Start(ServeTest):
    def test_it_says_where_it_listens_and_that_is_loopback(self):
        _, device = self.terminal()
        server = self.serve("--serial", device, "--retain=kept")
        self.assertEqual(
            server.output(),
            "created kept\n"
            f"FATEK on 127.0.0.1:{server.port()} (TCP and UDP)\n"
            f"Modbus on 127.0.0.1:{server.port('Modbus')} (TCP)\n"
            f"port 1 on {device} (slave)\n"
            "ready: scanning p.il every 10ms\n",
        )
        self.assertEqual(server.errors(), "")

    @unittest.skipUnless(has_ipv6(), "needs ::1")
    def test_ipv6(self):
        server = self.serve("--listen=::1")
        self.assertIn("FATEK on [::1]:", server.output())
        for kind in socket.SOCK_STREAM, socket.SOCK_DGRAM:
            self.assertEqual(server.connect(kind=kind, host="::1").ask("40"), "0010000")

    def test_wrong_options(self):
        devices = [self.terminal()[1] for _ in range(5)]
        for words, message in [
            (["--fatek=65536"], "from 0 to 65535"),
            (["--modbus=http"], "--modbus http: "),
            (["--fatek=0", "--listen=127.0.0.256"], "IPv4 or IPv6 address"),
            (["--period=0ms"], "from 1ms to 1h"),
            (["--set=Q0=1"], "--set Q0=1: "),
            (["--retain=-"], "must be a file"),
            (["--serial=missing"], "cannot open missing: No such file"),
            (["--serial=p.il"], "cannot open p.il: not a serial device"),
            ([f"--serial={devices[0]}"] * 2, "is port 1 already"),
            ([f"--serial={device}" for device in devices], "only ports 1 to 4"),
        ]:
            with self.subTest(words):
                self.assertIn(message, self.refused(*words))

    def test_a_faulty_program(self):
        self.assertIn("p.il:1:5: error", self.refused("--fatek=0", program="ORG Q0\n", status=1))

    def test_a_server_that_nobody_can_reach_is_pointed_out(self):
        self.launch().wait_for_message("no client can reach")

    def test_a_port_in_use(self):
        server = self.serve()
        for option in "--fatek", "--modbus":
            self.assertIn(
                f"cannot listen on 127.0.0.1:{server.port()} (TCP): Address already in use",
                self.refused(option, server.port()),
            )
        server.stop()
        with socket.socket(type=socket.SOCK_DGRAM) as holder:
            holder.bind((LOOPBACK, server.port()))
            self.assertIn("(UDP): Address already in use", self.refused("--fatek", server.port()))

    def test_it_restarts_on_the_same_port_at_once(self):
        port = 0
        for number in signal.SIGTERM, signal.SIGKILL, signal.SIGINT:
            server = self.launch("--fatek", port, "--listen=localhost")
            server.wait_until_ready()
            port = server.port()
            self.assertEqual(server.connect().ask("40"), "0010000")
            server.stop(number)

    def test_closed_streams_do_not_send_messages_into_its_files(self):
        def close_streams():
            for fd in range(3):
                os.close(fd)

        server = self.launch("--retain=kept", preexec_fn=close_streams)
        wait_until((self.directory / "kept").exists)
        self.assertEqual(server.stop(), 0)
        self.assertEqual((self.directory / "kept.lock").read_bytes(), b"")


class End(ServeTest):
    def test_each_signal_ends_it_cleanly_whatever_the_period(self):
        for number in signal.SIGINT, signal.SIGTERM:
            self.assertEqual(self.serve("--period=1h").stop(number), 0)

    def test_a_hangup_ends_it_unless_that_is_ignored(self):
        server = self.serve(preexec_fn=lambda: signal.signal(signal.SIGHUP, signal.SIG_DFL))
        self.assertEqual(server.stop(signal.SIGHUP), 0)
        server = self.serve(preexec_fn=lambda: signal.signal(signal.SIGHUP, signal.SIG_IGN))
        server.process.send_signal(signal.SIGHUP)
        server.connect().wait_for_scans(10)

    def test_statistics(self):
        server = self.serve("--stats", "--period=1h")
        for _ in range(3):
            server.connect().ask("40")
        server.stop()
        self.assertRegex(
            server.output(),
            r"\nscans: 1 run, 0 skipped\nlateness: median (\d+)us, 99% \1us, worst \1us\n"
            r"requests: 3 answered\n$",
        )


if __name__ == "__main__":
    unittest.main()
