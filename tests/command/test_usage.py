"""Help, options, exit statuses and limits, whatever the subcommand."""

import os
import re
import subprocess
import unittest

from support import LAMP, ROOT, TRAFFIC_LIGHT, CommandTest

LOADERS = ["check", "list", "run", "draw"]
LIMIT = 16 * 1024 * 1024


class Help(CommandTest):
    def subcommands(self):
        return re.findall(r"^  (\w+) [A-Z]", self.fbs("--help").stdout, re.MULTILINE)

    def test_version(self):
        self.assertRegex(self.fbs("--version").stdout, r"^fbs \d+\.\d+\.\d+\n$")

    def test_every_subcommand_has_help(self):
        self.assertLessEqual({*LOADERS, "test"}, set(self.subcommands()))
        for name in self.subcommands():
            text = self.fbs(name, "--help").stdout
            self.assertTrue(text.startswith(f"Usage: fbs {name} "))
            self.assertEqual(self.fbs("help", name).stdout, text)
            self.assertEqual(self.fbs(name, "missing.il", "-h").stdout, text)
            self.assertLessEqual(max(map(len, text.splitlines())), 80)

    def test_every_option_is_in_the_manual_and_the_man_page(self):
        manual = "".join(page.read_text("utf-8") for page in (ROOT / "doc").glob("*.md"))
        man_page = (ROOT / "doc" / "fbs.1").read_text("utf-8").replace("\\-", "-")
        for name in self.subcommands():
            for option in re.findall(r"^  (--\S+)", self.fbs(name, "-h").stdout, re.MULTILINE):
                self.assertTrue(option in manual, option)
                self.assertTrue(option in man_page, option)


class WrongUsage(CommandTest):
    def test_each_mistake_is_named(self):
        self.write("p.il", LAMP)
        for words, message in [
            ([], "Usage: fbs"),
            (["frob"], "unknown command 'frob'"),
            (["--frob"], "unknown option '--frob'"),
            (["help", "frob"], "unknown command 'frob'"),
            (["check"], "PROGRAM is missing"),
            (["test"], "FILE is missing"),
            (["check", "p.il", "q.il"], "'q.il' is a second"),
            (["check", "p.il", "--for=1s"], "unknown option '--for=1s'"),
            (["run", "p.il", "--for"], "--for needs a value"),
            (["run", "p.il", "--vcd", "--for", "1s"], "--vcd needs a value"),
            (["run", "p.il", "--for="], "--for needs a value"),
            (["run", "p.il", "--for=1s", "--for=2s"], "--for is given twice"),
            (["run", "p.il", "--unoptimized=1"], "takes no value"),
            (["\x1b[2J"], "unknown command '?[2J'"),
        ]:
            with self.subTest(words):
                done = self.fbs(*words, status=2)
                self.assertIn(message, done.stderr)
                self.assertEqual(done.stdout, "")

    def test_options_stand_anywhere_and_in_either_form(self):
        self.write("p.il", LAMP)
        self.write("-p.il", LAMP)
        expected = self.fbs("run", "p.il", "--set", "X0=1", "--scans", "1").stdout
        self.assertIn("Y0=1", expected)
        self.assertEqual(self.fbs("run", "--set=X0=1", "p.il", "--scans=1").stdout, expected)
        self.assertEqual(self.fbs("run", "--set=X0=1", "--", "-p.il").stdout, expected)


class Files(CommandTest):
    def test_unreadable_files(self):
        (self.directory / "folder").mkdir()
        for name in LOADERS + ["test"]:
            self.assertIn("missing: No such file", self.fbs(name, "missing", status=2).stderr)
            self.assertRegex(self.fbs(name, "folder", status=2).stderr, "folder: .*directory")

    def test_standard_input(self):
        for name in LOADERS:
            self.assertNotEqual(self.fbs(name, "-", input=LAMP.encode()).stdout, "")
        self.assertIn("<stdin>:1:", self.fbs("check", "-", input=b"ORG Q0\n", status=1).stderr)

    def test_an_empty_program_is_pointed_out(self):
        for name in LOADERS:
            self.assertIn("no instructions", self.fbs(name, self.write("p.il", "")).stderr)

    def test_the_size_limit(self):
        program = (LAMP + ";").encode()
        self.fbs("check", self.write("p.il", program.ljust(LIMIT, b"x")))
        self.write("p.il", program.ljust(LIMIT + 1, b"x"))
        for name in LOADERS + ["test"]:
            self.assertIn("limit of 16 MiB", self.fbs(name, "p.il", status=2).stderr)

    def test_endless_input(self):
        with open("/dev/zero", "rb") as zeros:
            self.assertIn("limit of 16 MiB", self.fbs("check", "-", stdin=zeros, status=2).stderr)

    @unittest.skipUnless(os.path.exists("/dev/full"), "needs /dev/full")
    def test_a_full_disk(self):
        cases = TRAFFIC_LIGHT.replace(".il", ".fbst")
        commands = [[name, TRAFFIC_LIGHT] for name in LOADERS] + [["test", cases], ["--help"]]
        for words in commands:
            with self.subTest(words), open("/dev/full", "wb") as full:
                self.assertIn("No space left", self.fbs(*words, stdout=full, status=2).stderr)
        for words in [
            ["run", TRAFFIC_LIGHT, "--vcd"],
            ["draw", TRAFFIC_LIGHT, "--svg"],
            ["test", cases, "--junit"],
        ]:
            self.assertIn("No space left", self.fbs(*words, "/dev/full", status=2).stderr)
            self.assertIn("cannot write no/such", self.fbs(*words, "no/such", status=2).stderr)

    def test_a_closed_pipe_ends_a_long_run_quietly(self):
        reader, writer = os.pipe()
        os.close(reader)
        self.addCleanup(os.close, writer)
        done = self.fbs("run", TRAFFIC_LIGHT, "--for=10000h", stdout=writer, status=2)
        self.assertEqual(done.stderr, "")

    def test_an_output_never_replaces_the_input(self):
        self.write("p.il", LAMP)
        self.fbs("run", "p.il", "--vcd", "./p.il", status=2)
        self.fbs("draw", "p.il", "--svg", "./p.il", status=2)
        self.fbs("test", "p.il", "--junit", "./p.il", status=2, stdout=subprocess.DEVNULL)
        self.assertEqual(self.read("p.il"), LAMP)
        self.fbs("test", "--junit", self.write("a.fbst", "kept"), "b.fbst", status=2)
        self.assertEqual(self.read("a.fbst"), "kept")


if __name__ == "__main__":
    unittest.main()
