"""fbs list: canonical text, in UTF-8."""

import unittest

from support import LAMP, ROOT, CommandTest


class List(CommandTest):
    def listed(self, program, *words, status=0):
        return self.fbs("list", self.write("p.il", program), *words, status=status)

    def test_spelling_does_not_matter(self):
        self.assertEqual(self.listed("org  x 0\r\n\tout y0").stdout, self.listed(LAMP).stdout)
        self.assertEqual(self.listed(LAMP).stdout.split(), LAMP.split())

    def test_a_listing_lists_as_itself_and_passes_the_same_cases(self):
        programs = sorted((ROOT / "examples" / "programs").glob("*.il"))
        self.assertGreaterEqual(len(programs), 3)
        for program in programs:
            listing = self.fbs("list", str(program)).stdout
            self.assertEqual(self.fbs("list", self.write(program.name, listing)).stdout, listing)
            self.cases(program.with_suffix(".fbst").read_bytes())

    def test_a_faulty_program_is_not_listed(self):
        done = self.listed("ORG X0\nOUT X1\n", status=1)
        self.assertEqual(done.stdout, "")
        self.assertIn("p.il:2:", done.stderr)

    def test_unicode_needs_no_option(self):
        for encoding in ["utf-8", "utf-8-sig", "utf-16"]:
            done = self.listed(f"; żółw 馬達\n{LAMP}".encode(encoding))
            self.assertIn("; żółw 馬達\n", done.stdout)
            self.assertEqual(done.stderr, "")

    def test_a_code_page_is_converted(self):
        for comment, codec, name in [
            ("żółw", "cp1250", "CP1250"),
            ("żółw" * 200, "cp1250", "1250"),
            ("馬達功能", "big5", "big5"),
            ("Viêt", "cp1258", "windows-1258"),
        ]:
            done = self.listed(f"; {comment}\n{LAMP}".encode(codec), "--encoding", name)
            self.assertIn(f"; {comment}\n", done.stdout)
            self.assertEqual(done.stderr, "")

    def test_a_guess_is_announced_once(self):
        done = self.listed(f"; Tür\n{LAMP}; Öl\n{LAMP}".encode("cp1252"))
        self.assertRegex(done.stdout, "(?s)Tür.*Öl")
        self.assertRegex(done.stderr, "^fbs: note: .*CP1252.*--encoding.*\n$")

    def test_bytes_outside_the_encoding_are_announced(self):
        done = self.listed(b"; a\xffb\n" + LAMP.encode(), "--encoding=UTF-8")
        self.assertIn("; a\ufffdb\n", done.stdout)
        self.assertIn("not valid UTF-8", done.stderr)

    def test_a_code_page_cannot_smuggle_controls(self):
        done = self.listed(b"; a\x9bb\n" + LAMP.encode(), "--encoding=ISO-8859-1")
        self.assertIn("; a?b\n", done.stdout)

    def test_an_unknown_encoding(self):
        self.assertIn("unknown encoding", self.listed(LAMP, "--encoding=frob", status=2).stderr)


if __name__ == "__main__":
    unittest.main()
