"""The worst-case stack of a function, from the files that gcc's -fcallgraph-info=su writes."""

import re
import subprocess
import sys
from collections import defaultdict
from pathlib import Path

Chain = list[tuple[str, int]]

NODE = re.compile(r'node: \{ title: "([^"]+)" label: "[^"]*\\n(\d+) bytes \(([^)]*)\)')
EDGE = re.compile(r'edge: \{ sourcename: "([^"]+)" targetname: "([^"]+)"(?: label: "([^"]+)")?')


def tool(name: str, *arguments: str) -> str:
    return subprocess.run([f"arm-none-eabi-{name}", *arguments], check=True, text=True,
                          stdout=subprocess.PIPE).stdout


class CallGraph:
    """A static function is named `file:function`, as gcc does.

    A call through a row's `kernel` may reach every kernel. One through the `host` leaves the
    library. Any other call through a pointer may reach each function whose address is taken.
    """

    def __init__(self, objects: Path) -> None:
        self.frames: dict[str, int] = {}
        self.calls: defaultdict[str, set[str]] = defaultdict(set)
        self.known: dict[str, Chain] = {}
        self.build = objects.parent.parent
        graphs = {path.with_suffix(".o"): path.read_text() for path in objects.glob("*.ci")}
        for name, size, kind in NODE.findall("".join(graphs.values())):
            if kind == "dynamic":
                sys.exit(f"{name} has a frame of unbounded size")
            self.frames[name] = int(size)
        kernels: set[str] = set()
        pointed_to: set[str] = set()
        for path, graph in graphs.items():
            in_rows, elsewhere = self.addresses_taken(path, graph)
            kernels |= in_rows
            pointed_to |= elsewhere
        for caller, callee, place in EDGE.findall("".join(graphs.values())):
            self.calls[caller] |= (self.targets(place, pointed_to) - {caller}
                                   if callee == "__indirect_call" else {callee})
        self.calls["a kernel"] = kernels
        if not kernels or not any("a kernel" in callees for callees in self.calls.values()):
            sys.exit("the call graph does not lead to the kernels")

    def addresses_taken(self, path: Path, graph: str) -> tuple[set[str], set[str]]:
        """The functions that an object points to: from its rows, and from anywhere else."""
        own = {name.rpartition(":")[2]: name for name, _, _ in NODE.findall(graph)}
        in_rows: set[str] = set()
        elsewhere: set[str] = set()
        for records in tool("objdump", "-r", str(path)).split("RELOCATION RECORDS FOR [")[1:]:
            if records.startswith(".debug"):
                continue
            names = {own.get(name, name) for name in re.findall(r"R_ARM_ABS32 +(\S+)", records)}
            found = in_rows if records.startswith(".rodata.fbsi_row_") else elsewhere
            found |= names & self.frames.keys()
        return in_rows, elsewhere

    def targets(self, place: str, pointed_to: set[str]) -> set[str]:
        path, line, _ = place.rsplit(":", 2)
        lines = (self.build / path).read_text().splitlines()[int(line) - 1:]
        text = "".join(lines).partition(";")[0].partition("{")[0]  # to the end of the statement
        if "kernel(" in text:
            return {"a kernel"}
        return set() if "host->" in text else pointed_to

    def add_libraries(self, elf: Path) -> None:
        """Reads the frames of the functions that were not compiled here from their machine code."""
        ours = {name.rpartition(":")[2] for name in self.frames}
        listing = tool("objdump", "-d", "--no-show-raw-insn", str(elf))
        for name, code in re.findall(r"^\w+ <(\S+)>:\n((?:.+\n)*)", listing, re.M):
            if name in ours:
                continue
            pushes = re.findall(r"\t(?:push\S*\t|stmdb\tsp!, )\{(.*)\}", code)
            moves = re.findall(r"\tsub\S*\tsp, (?:sp, )?#(\d+)|\[sp, #-(\d+)\]!", code)
            self.frames[name] = (sum(4 * len(registers.split(",")) for registers in pushes) +
                                 sum(int(down or stored) for down, stored in moves))
            self.calls[name] = set(re.findall(r"\tb\S*\t\w+ <(\w+)>", code)) - {name}
        self.known.clear()

    def deepest(self, function: str, callers: tuple[str, ...] = ()) -> Chain:
        if not callers and function not in self.frames:
            sys.exit(f"{function} is not in the call graph")
        if function in callers:
            sys.exit("recursion: " + " -> ".join((*callers, function)))
        if function not in self.known:
            chains = [self.deepest(callee, (*callers, function))
                      for callee in sorted(self.calls[function])]
            rest: Chain = max(chains, key=lambda chain: sum(n for _, n in chain), default=[])
            frame = (function.rpartition("/")[2], self.frames.get(function, 0))
            self.known[function] = [frame, *rest]
        return self.known[function]
