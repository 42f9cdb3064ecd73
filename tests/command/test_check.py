"""fbs check: where a fault is said to be, and how its line is shown."""

import struct
import unittest

from support import LAMP, CommandTest


def ladder_export(*networks):
    """An .ldr with these networks of code words."""
    header = b"Fatek Resource File Format 1\x16".ljust(0x80, b"\0") + b"FB-RES".ljust(16, b"\0")
    data = (header + b"WinProladder".ljust(16, b"\0") + b"FBs-24MA").ljust(256, b"\0")
    for words in reversed(networks):
        payload = struct.pack("<H", 2 * len(words)) + struct.pack(f">{len(words)}H", *words)
        payload += b"\1\0\0"
        crc = 0xFFFF
        for byte in payload:
            crc ^= byte
            for _ in range(8):
                crc = crc >> 1 ^ (0xA001 if crc & 1 else 0)
        data += struct.pack("<HH", 0x1012, len(payload)) + payload + struct.pack("<H", crc)
    return data + b"\xff\xff\0\0\0\0"


class Check(CommandTest):
    def faults(self, program):
        done = self.fbs("check", self.write("p.il", program), status=1)
        self.assertEqual(done.stdout, "")
        return done.stderr.splitlines()

    def test_a_sound_program(self):
        done = self.fbs("check", self.write("p.il", LAMP))
        self.assertEqual((done.stdout, done.stderr), ("p.il: ok, 2 instructions\n", ""))

    def test_a_fault_has_its_place_line_and_caret(self):
        head, line, caret = self.faults("ORG X0\nFUN 8 S: WX4 D: R0\n")
        self.assertRegex(head, r"^p\.il:2:10: error: .*WX4.*multiple of 8")
        self.assertEqual(line, "FUN 8 S: WX4 D: R0")
        self.assertEqual(caret, "         ^")

    def test_all_faults_come_in_the_order_of_the_text(self):
        lines = self.faults("ORG X0\nFUN 66 LBL: NONE\nORG Q1\nOUT X0\n")
        self.assertEqual([line.split(":")[1] for line in lines[::3]], ["2", "3", "4"])

    def test_the_caret_stands_under_the_fault_however_the_text_was_saved(self):
        text = "; żółw\nORG X0\n\tOUT\u00a0\tX999 ; gęś\n"
        for name, saved in {
            "UTF-8": text.encode(),
            "BOM and CRLF": text.replace("\n", "\r\n").encode("utf-8-sig"),
            "CR": text.replace("\n", "\r").encode(),
            "UTF-16": text.encode("utf-16"),
            "UTF-16BE with no mark": text.encode("utf-16-be"),
        }.items():
            with self.subTest(name):
                head, line, caret = self.faults(saved)
                self.assertTrue(head.startswith("p.il:3:7: error: "), head)
                self.assertEqual(line, "        OUT     X999 ; gęś")
                self.assertEqual(caret, " " * 16 + "^")

    def test_a_mark_takes_no_column_and_a_wide_character_two(self):
        self.assertEqual(self.faults("\ufeffORG X999\n")[1:], ["ORG X999", "    ^"])
        self.assertEqual(self.faults("ORG X0\nFUN 15 D：R9999\n")[2], " " * 10 + "^")

    def test_a_long_line_is_cut_around_the_fault(self):
        _, line, caret = self.faults("ORG" + " " * 5000 + "X999 ;" + "x" * 5000)
        self.assertLess(len(line), 110)
        self.assertTrue(line.startswith("...") and line.endswith("..."))
        self.assertEqual(line.index("X999"), caret.index("^"))

    def test_controls_and_stray_bytes_are_not_echoed(self):
        lines = self.faults(b"ORG X999 ; \x1b[2J \x07 \xb3 \xc2\x9b \xe2\x80\xae \0\n")
        self.assertEqual(lines[1], "ORG X999 ; ?[2J ? ? ? ? ?")

    def test_the_number_of_messages_is_capped(self):
        self.assertLess(len(self.faults("ORG X999\n" * 10000)), 160)

    def test_labels_in_any_order_are_found_and_the_first_one_counts(self):
        names = [f"L{n * 7919 % 5000}" for n in range(5000)]
        text = "".join(f"FUN 65 {name}\nORG X0\nFUN 66 L{n}\n" for n, name in enumerate(names))
        self.fbs("check", self.write("p.il", text))
        self.assertRegex(self.faults(text + "FUN 65 L2919\n")[0], r":15001:.*\(line 4\)")

    def test_too_many_instructions(self):
        lines = self.faults(LAMP * 125001)
        self.assertRegex(lines[0], "250,?000")
        self.assertLess(len(lines), 7)

    def test_a_binary_program_names_network_and_word(self):
        (line,) = self.faults(ladder_export([0xFEFE]))
        self.assertRegex(line, r"^p\.il:1:1: error: network 1, word 1: ")

    def test_warnings_leave_the_status_alone(self):
        done = self.fbs("check", self.write("p.il", LAMP + "ORG X1\nOUT Y0\n"))
        self.assertRegex(done.stderr, r"^p\.il:4:\d+: warning: .*Y0.*\nOUT Y0\n *\^\n$")


if __name__ == "__main__":
    unittest.main()
