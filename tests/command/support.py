"""Runs the fbs command as a user does. The environment variable FBS names it."""

import os
import subprocess
import tempfile
import textwrap
import unittest
from pathlib import Path

FBS = os.path.abspath(os.environ["FBS"])
ROOT = Path(__file__).resolve().parents[2]
TRAFFIC_LIGHT = str(ROOT / "examples" / "programs" / "traffic-light.il")
LAMP = "ORG X0\nOUT Y0\n"

# Line 2 is refused at run time while V is 3804, and the scan goes on.
INDEXED_WRITE = "ORG SHORT\nFUN 8 S: 1 D: R100V\n"

# The CALL of line 6 stops the PLC once X0 is on.
ENDLESS_CALL = "ORG X0\nFUN 67 LBL: A\nEND\nFUN 65 S: A\nORG SHORT\nFUN 67 LBL: A\nFUN 68\n"


class CommandTest(unittest.TestCase):
    """Each test has an empty directory of its own to work in."""

    maxDiff = None

    def setUp(self):
        directory = tempfile.TemporaryDirectory()
        self.addCleanup(directory.cleanup)
        self.directory = Path(directory.name)

    def write(self, name, contents):
        path = self.directory / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(contents if isinstance(contents, bytes) else contents.encode())
        return name

    def read(self, name):
        return (self.directory / name).read_text(encoding="utf-8")

    def fbs(self, *words, status=0, **streams):
        """Checks the exit status, and that all output is UTF-8 with no control character."""
        streams.setdefault("stdout", subprocess.PIPE)
        if "input" not in streams:
            streams.setdefault("stdin", subprocess.DEVNULL)
        done = subprocess.run(
            [FBS, *words], cwd=self.directory, stderr=subprocess.PIPE, check=False, **streams
        )
        done.stdout = (done.stdout or b"").decode()
        done.stderr = done.stderr.decode()
        self.assertEqual(done.returncode, status, done.stdout + done.stderr)
        self.assertNotRegex(done.stdout + done.stderr, "[\0-\x08\x0b-\x1f\x7f-\x9f\u202e]")
        self.assertNotRegex(done.stderr, "Sanitizer|runtime error")
        return done

    def cases(self, text, *words, status=0):
        """Runs `text` as the case file t.fbst, and returns what is printed."""
        self.write("t.fbst", textwrap.dedent(text) if isinstance(text, str) else text)
        return self.fbs("test", "t.fbst", *words, status=status).stdout

    def case(self, steps, program=LAMP, status=0, config=""):
        """Runs one case whose program is in p.il. Its steps start at line 4."""
        self.write("p.il", program)
        lines = ["case t", config, "program p.il", textwrap.dedent(steps).strip("\n")]
        return self.cases("\n".join(lines) + "\n", status=status)
