"""Runs the benchmark: report.py [--enforce] EXECUTABLE WORKLOAD.il ...

With --enforce it fails if a count of instructions or bytes passes its budget. Times never fail it.
"""

import re
import shutil
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

SCANS = 200
SCAN_BUDGETS = {"logic": 6500, "mixed": 11400}


@dataclass
class Workload:
    executable: str
    program: str

    def run(self, mode: str, count: int, *wrapper: str) -> subprocess.CompletedProcess[str]:
        command = [*wrapper, self.executable, self.program, mode, str(count)]
        result = subprocess.run(command, capture_output=True, text=True, check=False)
        if result.returncode != 0:
            sys.exit(f"{self.program}: {result.stderr}")
        return result

    def figures(self, mode: str, count: int) -> list[int]:
        return [int(word) for word in self.run(mode, count).stdout.split()]

    def instructions(self, function: str, mode: str, count: int) -> float:
        """What callgrind counts inside `function`, divided by `count`."""
        with tempfile.NamedTemporaryFile() as profile:
            options = [f"--toggle-collect={function}", f"--callgrind-out-file={profile.name}"]
            result = self.run(mode, count, "valgrind", "--tool=callgrind", *options)
        collected = re.findall(r"Collected : (\d+)", result.stderr)
        return int(collected[0]) / count


def measure(name: str, workload: Workload) -> list[tuple[str, float, float]]:
    """Prints a row of the table. Returns its figures that have budgets, with those."""
    count, size = workload.figures("load", 1)
    workload.run("compare", 5000)
    ours = workload.instructions("fbs_scan", "compare", SCANS)
    plain = workload.instructions("plain_scan", "compare", SCANS)
    our_ns, plain_ns = workload.figures("time", 20_000_000 // count)
    print(f"{name:10}{count:13,}{ours:10,.0f}{plain:9,.0f}{ours / plain:7.1f}"
          f"{our_ns:11,}{plain_ns:9,}{size / count:13.1f}")
    if name in SCAN_BUDGETS:
        return [(f"{name}: instructions a scan", ours, SCAN_BUDGETS[name]),
                (f"{name}: bytes an instruction", size / count, 12)]
    return [("irregular: times plain C", ours / plain, 6)] if name == "irregular" else []


def main() -> int:
    if shutil.which("valgrind") is None:
        sys.exit("the benchmark needs valgrind")
    arguments = [argument for argument in sys.argv[1:] if argument != "--enforce"]
    workloads = {
        Path(program).stem: Workload(str(Path(executable).resolve()), program)
        for executable, program in zip(arguments[::2], arguments[1::2])
    }
    print("                        instructions a scan       nanoseconds a scan   bytes an")
    print("workload   instructions    libfbs  plain C  ratio     libfbs  plain C  instruction")
    budgets = [row for name, workload in workloads.items() for row in measure(name, workload)]
    once, tenfold = (workloads["irregular"].instructions("fbs_load", "load", n) for n in (1, 10))
    budgets += [
        ("loading ten times the program: times the cost", 10 * tenfold / once, 12),
        ("a direct call of FUN 11: instructions",
         workloads["logic"].instructions("fbs_fun11_add", "add", 1000), 80),
    ]
    print()
    for label, figure, budget in budgets:
        print(f"{label:48}{figure:9,.1f}  of {budget:,}{'  OVER' if figure > budget else ''}")
    over = any(figure > budget for _, figure, budget in budgets)
    return 1 if over and "--enforce" in sys.argv else 0


if __name__ == "__main__":
    sys.exit(main())
