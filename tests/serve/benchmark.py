"""Requests per second and scan lateness under 8 busy clients, and with none."""

import os
import re
import selectors
import time
from pathlib import Path

from frames import fatek, modbus_tcp, read_registers, registers
from harness import PATIENCE, Server

CLIENTS = 8
SECONDS = 3
PROGRAMS = Path(__file__).resolve().parents[2] / "examples" / "programs"

# Each reads R1000~R1015.
EXCHANGES = {
    "FATEK": (fatek("46 10 R01000"), fatek("46 0" + "0000" * 16)),
    "Modbus": (modbus_tcp(read_registers(1000, 16)), modbus_tcp(registers(*[0] * 16))),
}


def keep_busy(server, protocol):
    """Each client checks its reply and asks again at once. Returns requests per second."""
    request, reply = EXCHANGES[protocol]
    count = 0
    with selectors.DefaultSelector() as selector:
        for _ in range(CLIENTS):
            channel = server.connect(protocol).channel
            channel.setblocking(False)
            selector.register(channel, selectors.EVENT_READ, channel)
            channel.send(request)
        start = time.monotonic()
        while time.monotonic() - start < SECONDS:
            for key, _ in selector.select(PATIENCE):
                assert key.data.recv(1024) == reply
                key.data.send(request)
                count += 1
        return count / (time.monotonic() - start)


def measure(protocol):
    server = Server(PROGRAMS, ["traffic-light.il", "--fatek=0", "--modbus=0", "--stats"])
    try:
        server.wait_until_ready()
        if protocol:
            clients, rate = f"{CLIENTS} {protocol}", keep_busy(server, protocol)
        else:
            clients, rate = "none", 0
            time.sleep(SECONDS)
        assert server.stop() == 0
        scans, skipped = re.findall(r"(\d+) run, (\d+) skipped", server.output())[0]
        lateness = " | ".join(re.findall(r"(\d+)us", server.output()))
        due = int(scans) + int(skipped)
        print(f"| {clients} | {rate:,.0f} | {lateness} | {skipped} of {due} |")
    finally:
        server.close()


if __name__ == "__main__":
    print("| Clients | Requests/s | Lateness, µs: median | 99% | Worst | Scans skipped |")
    print("| --- | ---: | ---: | ---: | ---: | ---: |")
    for each in None, *EXCHANGES:
        measure(each)
    print(f"\nLoad average {os.getloadavg()[0]:.1f} on {os.cpu_count()} processors")
