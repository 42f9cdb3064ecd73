"""Adds up the checks, cases and other tests in a log of `meson test`.

Meson counts a whole program as one test, so this reads each program's own total.
"""

import json
import re
import sys
from collections import Counter


def own_totals(output: str) -> Counter[str]:
    """What Check, `fbs test` or unittest reported; nothing if the program is none of these."""
    totals: Counter[str] = Counter()
    for run, failures, errors in re.findall(r"Checks: (\d+), Failures: (\d+), Errors: (\d+)",
                                            output):
        failed = int(failures) + int(errors)
        totals.update(passed=int(run) - failed, failed=failed)
    if match := re.search(r"^Ran (\d+) tests? in .*\n\n(?:OK|FAILED)(.*)", output, re.M):
        failed = sum(map(int, re.findall(r"(?:failures|errors)=(\d+)", match[2])))
        skipped = sum(map(int, re.findall(r"skipped=(\d+)", match[2])))
        totals.update(passed=max(int(match[1]) - failed - skipped, 0), failed=failed,
                      skipped=skipped)
    if not totals and (lines := re.findall(r"^(\d+) passed, (\d+) failed$", output, re.M)):
        totals.update(passed=int(lines[-1][0]), failed=int(lines[-1][1]))
    return totals


def count(result: str, output: str) -> Counter[str]:
    if result == "SKIP":
        return Counter(skipped=1)
    if result == "EXPECTEDFAIL":
        return Counter(passed=1)
    totals = own_totals(output)
    if result == "OK":
        return totals or Counter(passed=1)
    totals["failed"] = max(totals["failed"], 1)  # a crash reports no failure of its own
    return totals


def main(log: str) -> int:
    suites: dict[str, Counter[str]] = {}
    with open(log, encoding="utf-8") as lines:
        for test in map(json.loads, lines):
            suite = test["name"].partition(" / ")[0].removeprefix("libfbs:")
            output = test["stdout"] + test.get("stderr", "")
            suites.setdefault(suite, Counter()).update(count(test["result"], output))
    for suite, totals in sorted(suites.items()):
        print(f"{suite:<20}" + ", ".join(f"{n} {what}" for what, n in totals.items() if n > 0))
    total = sum(suites.values(), Counter[str]())
    print(f"{total['passed']} passed, {total['failed']} failed")
    return 1 if total["failed"] > 0 or total["passed"] == 0 else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1]))
