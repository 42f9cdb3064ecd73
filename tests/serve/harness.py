"""Starts `fbs serve`, which the environment variable FBS names, and talks to it on loopback."""

import os
import re
import select
import signal
import socket
import subprocess
import tempfile
import time
import unittest
from pathlib import Path

from frames import ETX, fatek

FBS = os.path.abspath(os.environ["FBS"])
LOOPBACK = "127.0.0.1"
PATIENCE = 60  # seconds; only a test that fails waits this long

# Y0 follows X0, and DR3000, which is not retentive, counts the scans.
LAMP = "ORG X0\nOUT Y0\nORG SHORT\nFUN 15D D: R3000\n"

# The CALL of line 8 stops the PLC while X1 is on. Until then Y0 and R3904 are on.
ENDLESS_CALL = (
    "ORG SHORT\nOUT Y0\nORG X1\nFUN 67 LBL: A\nEND\nFUN 65 S: A\nORG SHORT\nFUN 67 LBL: A\nFUN 68\n"
)


def wait_until(condition, what="the condition"):
    deadline = time.monotonic() + PATIENCE
    while time.monotonic() < deadline:
        if condition():
            return
        time.sleep(0.005)
    raise AssertionError(f"gave up waiting for {what}")


class Link:
    """A connection, or the far end of a pseudo-terminal."""

    def __init__(self, channel):
        self.channel = channel

    def close(self):
        self.channel.close()

    def ready(self, event, seconds):
        poller = select.poll()
        poller.register(self.channel, event)
        return bool(poller.poll(seconds * 1000))

    def send(self, data):
        while data:
            assert self.ready(select.POLLOUT, PATIENCE), "the server takes nothing"
            data = data[os.write(self.channel.fileno(), data):]

    def receive_some(self, most):
        assert self.ready(select.POLLIN, PATIENCE), "no reply"
        return os.read(self.channel.fileno(), most)

    def receive(self, size):
        """Returns fewer bytes only if the server has closed the connection."""
        data = bytearray()
        while len(data) < size and (more := self.receive_some(size - len(data))):
            data += more
        return bytes(data)

    def is_closed(self):
        try:
            return self.receive(1) == b""
        except ConnectionResetError:
            return True

    def ask(self, request):
        """Sends a FATEK request, and returns the error code and data of its reply."""
        self.send(fatek(request))
        frame = b""
        while not frame.endswith(ETX) and len(frame) < 600:
            more = self.receive_some(600)
            assert more, "the server has closed the connection"
            frame += more
        text = frame[5:-3].decode()
        assert frame == fatek(request[:2] + text), frame
        return text

    def read(self, name):
        reply = self.ask("48 01" + name)
        assert reply[0] == "0", reply
        return int(reply[1:], 16)

    def write(self, name, digits):
        assert self.ask("49 01" + name + digits) == "0"

    def wait_for(self, name, value):
        wait_until(lambda: self.read(name) == value, f"{name}={value}")

    def wait_for_scans(self, count=3):
        """The program must be LAMP."""
        goal = self.read("DR03000") + count
        wait_until(lambda: self.read("DR03000") >= goal, "scans")


class Server:
    """Its standard output and error go to files, unless `how` says otherwise."""

    def __init__(self, directory, words, **how):
        self.logs = [tempfile.NamedTemporaryFile("ab") for _ in range(2)]
        how = {"stdin": subprocess.DEVNULL, "stdout": self.logs[0], "stderr": self.logs[1], **how}
        self.process = subprocess.Popen([FBS, "serve", *map(str, words)], cwd=directory, **how)
        self.links = []

    def output(self):
        return Path(self.logs[0].name).read_text("utf-8")

    def errors(self):
        return Path(self.logs[1].name).read_text("utf-8")

    def wait_until_ready(self):
        wait_until(lambda: "ready: " in self.output() or self.process.poll() is not None, "a start")
        assert self.process.poll() is None, self.errors()

    def wait_for_message(self, text):
        wait_until(lambda: text in self.errors(), repr(text))

    def port(self, protocol="FATEK"):
        return int(re.findall(rf"^{protocol} on \S+:(\d+) ", self.output(), re.MULTILINE)[0])

    def connect(self, protocol="FATEK", kind=socket.SOCK_STREAM, host=LOOPBACK):
        channel = socket.socket(socket.AF_INET6 if ":" in host else socket.AF_INET, kind)
        self.links.append(Link(channel))
        channel.settimeout(PATIENCE)
        channel.connect((host, self.port(protocol)))
        if kind == socket.SOCK_STREAM:
            channel.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        return self.links[-1]

    def stop(self, number=signal.SIGTERM):
        self.process.send_signal(number)
        return self.process.wait(PATIENCE)

    def is_spinning(self):
        """Whether it takes most of a processor for a second. A busy machine can only hide that."""

        def seconds_used():
            fields = Path(f"/proc/{self.process.pid}/stat").read_text().rsplit(")")[-1].split()
            return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")

        start, used = time.monotonic(), seconds_used()
        time.sleep(1)
        return seconds_used() - used > 0.6 * (time.monotonic() - start)

    def close(self):
        """A server that still runs must end cleanly, with nothing for the sanitizers to say."""
        try:
            assert self.process.returncode is not None or self.stop() == 0, self.errors()
            assert not re.search("Sanitizer|runtime error", self.errors()), self.errors()
        finally:
            self.process.kill()
            self.process.wait()
            for each in self.links + self.logs:
                each.close()


class ServeTest(unittest.TestCase):
    """Each test has a directory of its own, where the program is p.il."""

    def setUp(self):
        directory = tempfile.TemporaryDirectory()
        self.addCleanup(directory.cleanup)
        self.directory = Path(directory.name)

    def launch(self, *words, program=LAMP, **how):
        (self.directory / "p.il").write_text(program)
        server = Server(self.directory, ["p.il", *words], **how)
        self.addCleanup(server.close)
        return server

    def serve(self, *words, **how):
        server = self.launch("--fatek=0", "--modbus=0", *words, **how)
        server.wait_until_ready()
        return server

    def refused(self, *words, status=2, **how):
        """Returns why the server does not start."""
        server = self.launch(*words, **how)
        self.assertEqual(server.process.wait(PATIENCE), status, server.errors())
        self.assertEqual(server.output(), "")
        return server.errors()

    def terminal(self):
        """Returns the far end of a new pseudo-terminal, and the name of its device."""
        far, near = os.openpty()
        link = Link(open(far, "r+b", buffering=0))
        self.addCleanup(link.close)
        self.addCleanup(os.close, near)
        return link, os.ttyname(near)

    def exchange(self, link, request, reply):
        link.send(request)
        self.assertEqual(link.receive(len(reply)), reply)


needs_linux = unittest.skipUnless(os.path.exists("/proc/self/stat"), "needs Linux")
