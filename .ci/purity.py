"""Fails if the library stops being pure, exports too much, or mixes up its layers.

Usage: purity.py DIRECTORY, where a build has put libfbs.a and libfbs.so.
"""

import re
import subprocess
import sys
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

LAYERS = ["machine", "link", "fun", "program", "engine"]  # each may use those before it
C_HEADERS = {"float.h", "limits.h", "stdarg.h", "stdbool.h", "stddef.h", "stdint.h", "string.h"}
# The last two are the toolchain's own doing.
ALWAYS_THERE = {"memchr", "memcmp", "memcpy", "memmove", "memset",
                "_GLOBAL_OFFSET_TABLE_", "__stack_chk_fail"}
LIBM = re.compile(r"(a?(sin|cos|tan)|atan2|sincos|exp|log|log10|pow|sqrt|fabs|fmod|trunc|floor)f?")
FLOAT_SOURCE = Path("lib/fun/float.c")
FLOAT_OBJECT = "fun_float.c.o"
FLOAT_FUNS = range(200, 221)


def output_of(*command: str | Path) -> str:
    return subprocess.run(command, check=True, text=True, stdout=subprocess.PIPE).stdout


def layer_of(member: str) -> int:
    return LAYERS.index(member.partition("_")[0])


class Archive:
    def __init__(self, path: Path) -> None:
        self.home: dict[str, str] = {}
        self.needs: defaultdict[str, set[str]] = defaultdict(set)
        symbols = output_of("nm", "--extern-only", "--portability", "--print-file-name", path)
        for member, name, kind in re.findall(r"\[(.*)\]: (\S+) (\w)", symbols):
            if kind == "U":
                self.needs[member].add(name)
            else:
                self.home[name] = member

    def pulled_in_by(self, name: str) -> set[str]:
        """The members that a linker takes for a symbol, even if it drops no section."""
        members: set[str] = set()
        wanted = [name]
        while wanted:
            member = self.home.get(wanted.pop())
            if member is not None and member not in members:
                members.add(member)
                wanted += self.needs[member]
        return members


def writable_data(path: Path) -> Iterator[str]:
    """.data.rel.ro is constant: tables of pointers, which only the dynamic loader writes."""
    for part in output_of("objdump", "--section-headers", "--wide", path).split("\n\n"):
        for name, size, flags in re.findall(r"^ +\d+ (\S+) +(\w+) .*2\*\*\d+ +(.*)", part, re.M):
            writable = "ALLOC" in flags and "READONLY" not in flags
            if writable and int(size, 16) > 0 and not name.startswith(".data.rel.ro"):
                yield f"{name} is writable data"


def foreign_symbols(archive: Archive) -> Iterator[str]:
    for name, member in archive.home.items():
        if not name.startswith(("fbs_", "fbsi_")):
            yield f"{member} defines {name}, which has no prefix"
    for member, names in archive.needs.items():
        for name in sorted(names - ALWAYS_THERE):
            if name in archive.home:
                if layer_of(archive.home[name]) > layer_of(member):
                    yield f"{member} uses {name}, from a layer above it"
            elif not (member == FLOAT_OBJECT and LIBM.fullmatch(name)):
                yield f"{member} uses {name}, from outside the library"


def heavy_functions(archive: Archive) -> Iterator[str]:
    for name in archive.home:
        if match := re.match(r"fbs_fun(\d+)_", name):
            members = archive.pulled_in_by(name)
            if archive.home["fbsi_rows"] in members:
                yield f"{name} pulls in the instruction table"
            if any(layer_of(member) > LAYERS.index("fun") for member in members):
                yield f"{name} pulls in the loader"
            if FLOAT_OBJECT in members and int(match[1]) not in FLOAT_FUNS:
                yield f"{name} pulls in libm"


def wrong_exports(path: Path) -> Iterator[str]:
    exported = set(output_of("nm", "--dynamic", "--defined-only", "--just-symbols", path).split())
    headers = "".join(header.read_text() for header in Path("include").rglob("*.h"))
    declared = set(re.findall(r"^FBS_API [^(;]*\b(fbs_\w+)\(", headers, re.M))
    yield from (f"{name} is exported, but is not public" for name in sorted(exported - declared))
    yield from (f"{name} is public, but is not exported" for name in sorted(declared - exported))


def wrong_includes() -> Iterator[str]:
    for path in sorted([*Path("lib").rglob("*.[ch]"), *Path("include").rglob("*.h")]):
        below = LAYERS[:LAYERS.index(path.parts[1]) + 1] if path.parts[0] == "lib" else []
        for name in re.findall(r'^#include [<"](.*)[>"]', path.read_text(), re.M):
            allowed = name in C_HEADERS or name.partition("/")[0] in ["fbs", *below]
            if not allowed and (path, name) != (FLOAT_SOURCE, "math.h"):
                yield f"{path} includes {name}"


def main(directory: Path) -> int:
    archive = Archive(directory / "libfbs.a")
    faults = [*writable_data(directory / "libfbs.a"), *foreign_symbols(archive),
              *heavy_functions(archive), *wrong_exports(directory / "libfbs.so"),
              *wrong_includes()]
    print("\n".join(faults) or f"{len(archive.home)} symbols, and nothing impure")
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1])))
