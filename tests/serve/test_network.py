"""Well-behaved clients on TCP and UDP."""

import socket
import time
import unittest

from frames import fatek, modbus_rtu, modbus_tcp, read_registers, registers, write_register
from harness import ServeTest

# For R0=1234H: a protocol, a request and its reply.
READS = [
    ("FATEK", fatek("46 01 R00000"), fatek("46 0 1234")),
    ("Modbus", modbus_tcp(read_registers(0)), modbus_tcp(registers(0x1234))),
]


class Stream(ServeTest):
    def test_all_clients_share_one_machine(self):
        server = self.serve()
        tcp, udp = server.connect(), server.connect(kind=socket.SOCK_DGRAM)
        modbus = server.connect("Modbus")
        tcp.write("R00012", "10A5")
        udp.write("R00013", "7FC4")
        write = modbus_tcp(write_register(14, 1))
        self.exchange(modbus, write, write)
        for link in tcp, udp:
            self.exchange(link, b"\x02014603R0001275\x03", b"\x020146010A57FC4000189\x03")
        reply = registers(0x10A5, 0x7FC4, 1)
        self.exchange(modbus, modbus_tcp(read_registers(12, 3), 7), modbus_tcp(reply, 7))

    def test_frames_split_at_every_byte(self):
        server = self.serve("--set=R0=1234H")
        for protocol, request, reply in READS:
            link, other = server.connect(protocol), server.connect(protocol)
            for cut in range(1, len(request)):
                link.send(request[:cut])
                self.exchange(other, request, reply)
                self.exchange(link, request[cut:], reply)

    def test_joined_frames_are_answered_in_order(self):
        link = self.serve("--set=R0=1234H").connect("Modbus")
        self.exchange(
            link,
            b"".join(modbus_tcp(read_registers(0), n) for n in range(1000)),
            b"".join(modbus_tcp(registers(0x1234), n) for n in range(1000)),
        )

    def test_broadcasts_other_stations_and_noise_get_no_reply(self):
        link = self.serve().connect()
        link.send(fatek("47 01 R00000 0007", station=0) * 100 + b"\x03\xff" * 100)
        link.send(fatek("47 01 R00000 0008", station=2) + b"\x020140FF\x03")
        self.assertEqual(link.read("R00000"), 7)

    def test_a_client_that_half_closes_gets_all_its_replies(self):
        server = self.serve("--set=R0=1234H")
        for protocol, request, reply in READS:
            link = server.connect(protocol)
            link.send(request * 1000 + request[:5])
            link.channel.shutdown(socket.SHUT_WR)
            self.assertEqual(link.receive(len(reply) * 1001), reply * 1000)

    def test_replies_wait_for_a_client_that_reads_late(self):
        link = self.serve().connect("Modbus")
        link.send(modbus_tcp(read_registers(0, 125)) * 3000)
        link.channel.shutdown(socket.SHUT_WR)
        time.sleep(0.3)
        replies = modbus_tcp(registers(*[0] * 125)) * 3000
        self.assertTrue(link.receive(len(replies) + 1) == replies)

    def test_what_is_not_modbus_closes_the_connection(self):
        _, request, reply = READS[1]
        link = self.serve("--set=R0=1234H").connect("Modbus")
        self.exchange(link, request + modbus_rtu(read_registers(100)), reply)
        self.assertTrue(link.is_closed())

    def test_requests_do_not_wait_for_a_scan(self):
        link = self.serve("--period=1h").connect()
        link.write("R00000", "0005")
        self.assertEqual(link.read("R00000"), 5)
        self.assertEqual(link.read("DR03000"), 1)


class Datagrams(ServeTest):
    def test_a_frame_does_not_span_datagrams(self):
        link = self.serve().connect(kind=socket.SOCK_DGRAM)
        write = fatek("47 01 R00000 0007")
        for datagram in write[:8], write[8:], b"", bytes(range(256)) * 30:
            link.channel.send(datagram)
        self.assertEqual(link.read("R00000"), 0)

    def test_each_frame_of_a_datagram_gets_a_datagram(self):
        link = self.serve().connect(kind=socket.SOCK_DGRAM)
        link.send(fatek("4E A") + fatek("4E B"))
        self.assertEqual([link.receive_some(99) for _ in "AB"], [fatek("4E A"), fatek("4E B")])

    def test_replies_go_to_their_senders(self):
        server = self.serve()
        links = [server.connect(kind=socket.SOCK_DGRAM) for _ in range(10)]
        for n, link in enumerate(links):
            link.send(fatek(f"4E {n}"))
        for n, link in enumerate(links):
            self.assertEqual(link.receive_some(99), fatek(f"4E {n}"))


class ReadOnly(ServeTest):
    def test_nothing_changes_by_any_way_in(self):
        line, device = self.terminal()
        server = self.serve("--read-only", "--set=R0=1234H", "--serial", device)
        self.assertIn("read-only", server.output())
        for link in server.connect(), server.connect(kind=socket.SOCK_DGRAM), line:
            for request in [
                "41 0", "41 1", "42 1 M0000", "42 2 M0000", "42 3 M0000", "45 01 M0000 1",
                "47 01 R00000 0001", "49 01 R00000 0001",
            ]:
                self.assertEqual(link.ask(request), "4", request)
            link.send(fatek("47 01 R00000 0001", station=0))
            self.assertEqual(link.ask("48 02 R00000 M0000"), "012340")
        modbus = server.connect("Modbus")
        for text in "05 07D0 FF00", "06 0000 0001", "0F 07D0 0001 01 01", "10 0000 0001 02 0001":
            pdu = bytes.fromhex(text)
            self.exchange(modbus, modbus_tcp(pdu), modbus_tcp(bytes([pdu[0] | 0x80, 4])))
        self.assertEqual(line.ask("48 02 R00000 M0000"), "012340")
        self.assertEqual(line.ask("43 01 M0000"), "00")
        line.wait_for_scans()


if __name__ == "__main__":
    unittest.main()
