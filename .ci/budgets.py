"""Prints what libfbs takes on a Cortex-M4, and fails if anything is over its budget.

Code is measured in the map of a real link that drops unused sections. It includes constant data.
"""

import argparse
import re
import sys
import tempfile
from collections import Counter
from pathlib import Path

from stack import CallGraph, tool

KIB = 1024
CC = ["gcc", "-mcpu=cortex-m4", "-mthumb"]
ONE_FUN = "fbs_fun11_add"
ENGINE = ["fbs_scan", "fbs_serve_interrupts", "fbs_raise", "fbsi_rows"]
INPUT_SECTION = re.compile(r"^ \.(?:text|rodata)\S*\s+0x\w+\s+(0x\w+) \S*?([^/\s]+)\.a\((.*)\)$",
                           re.M)


class Firmware:
    """A link of fbs_init() and `roots`, with all that they need."""

    def __init__(self, archive: Path, roots: list[str], elf: Path) -> None:
        link_map = tool(*CC, "--specs=nano.specs", "-nostartfiles", "-o", str(elf),
                        "-Wl,--gc-sections,--print-map,--entry=fbs_init",
                        *(f"-Wl,--require-defined={root}" for root in roots), str(archive), "-lm")
        self.objects: Counter[str] = Counter()
        self.others: Counter[str] = Counter()
        kept = link_map.partition("Linker script and memory map")[2]
        for size, library, member in INPUT_SECTION.findall(kept):
            if library == archive.stem:
                self.objects[member.removesuffix(".o").replace("_", "/", 1)] += int(size, 16)
            else:
                self.others[library] += int(size, 16)
        self.size = sum(self.objects.values())
        if self.size == 0:
            sys.exit("the link map names no section of libfbs")


def machine_size(work: Path) -> int:
    (work / "size.c").write_text("#include <fbs/machine.h>\nfbs_machine machine;\n")
    tool(*CC, "-Iinclude", "-c", str(work / "size.c"), "-o", str(work / "size.o"))
    return int(tool("nm", "--print-size", str(work / "size.o")).split()[1], 16)


class Report:
    def __init__(self, detailed: bool) -> None:
        self.detailed = detailed
        self.failed = False

    def figure(self, what: str, size: int, budget: int | None = None) -> None:
        over = budget is not None and size > budget
        self.failed |= over
        limit = "" if budget is None else f" of {budget:>6,}"
        print(f"{what:<58}{size:>7,}{limit}{'  OVER BUDGET' if over else ''}")

    def parts(self, parts: list[tuple[str, int]]) -> None:
        for name, size in parts if self.detailed else []:
            self.figure(f"        {name}", size)


def report_code(report: Report, archive: Path, work: Path) -> None:
    functions = re.findall(r" T (fbs_fun\d+_\w+)", tool("nm", str(archive)))
    elf = work / "firmware.elf"

    one = Firmware(archive, [ONE_FUN], elf)
    report.figure(f"fbs_init() and {ONE_FUN}()", one.size, 4 * KIB)
    report.parts(one.objects.most_common())
    if report.detailed:
        sizes = Counter({name: Firmware(archive, [name], elf).size for name in functions})
        report.parts([(f"with {name}() instead", size) for name, size in sizes.most_common(8)])

    engine = Firmware(archive, ENGINE, work / "engine.elf")
    report.figure(f"The engine and all {len(functions)} FUNs", engine.size, 56 * KIB)
    report.parts(engine.objects.most_common())
    report.figure("    the same with the public function of each",
                  Firmware(archive, ENGINE + functions, elf).size)
    for what, roots in [("the loader and its readers", ["fbs_load"]),
                        ("the FATEK and Modbus slaves", ["fbs_slave_init", "fbs_slave_feed"]),
                        ("retentive memory", ["fbs_retain_save", "fbs_retain_restore",
                                              "fbs_retain_digest"])]:
        report.figure(f"    added by {what}",
                      Firmware(archive, ENGINE + roots, elf).size - engine.size)
    for library, size in engine.others.most_common():
        report.figure(f"    added by {library}", size)


def report_stack(report: Report, objects: Path, engine: Path) -> None:
    graph = CallGraph(objects)
    chain = graph.deepest("fbs_scan")
    report.figure("Stack of fbs_scan(), without the host's callbacks", sum(n for _, n in chain),
                  3 * KIB // 2)
    report.parts(chain)
    graph.add_libraries(engine)
    chain = graph.deepest("fbs_scan")
    report.figure("    the same with the frames of libm, libgcc and libc", sum(n for _, n in chain))
    report.parts(chain)
    report.figure("Stack of fbs_load()", sum(n for _, n in graph.deepest("fbs_load")))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("directory", type=Path, help="where a Cortex-M4 build has put libfbs.a")
    parser.add_argument("--objects", action="store_true",
                        help="break code down by source file, and the stack by function")
    arguments = parser.parse_args()
    report = Report(arguments.objects)
    with tempfile.TemporaryDirectory() as name:
        work = Path(name)
        report_code(report, arguments.directory / "libfbs.a", work)
        report.figure("sizeof(fbs_machine)", machine_size(work), 32 * KIB)
        report_stack(report, arguments.directory / "libfbs.a.p", work / "engine.elf")
    return int(report.failed)


if __name__ == "__main__":
    sys.exit(main())
