"""Makes random .frusta files, and judges each statement that frusta makes about them.

The judge has its own parser and expression graphs, and evaluates them with exact fractions and
mpmath. It shares no algebra with frusta. It exits 1 if a statement is untrue, if frusta crashes, if
some kind of statement never came up, or if the judge believes a doctored answer.
"""

import argparse
import itertools
import sys
import time
import traceback
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from random import Random
from textwrap import indent

import doctored
from generate import Generator
from judge import judge
from trial import binary

KINDS = [
    "proved",
    "false",
    "solution",
    "solution with a var",
    "no solution",
    "no solution in general",
    "no unique solution",
    "singular",
    "division by zero",
    "undefined",
    "no finite limit",
    "no values",
    "assumptions",
    "preconditions",
    "rows",
    "code",
    "eval",
]


def files(options: argparse.Namespace) -> Iterator[tuple[str, str]]:
    if options.files:
        yield from ((str(path), path.read_text()) for path in options.files)
        return
    start = time.monotonic()
    for number in range(options.count) if options.count else itertools.count():
        if options.seconds and time.monotonic() - start > options.seconds:
            return
        name = f"seed {options.seed}, file {number}"
        yield name, Generator(Random(name)).file()


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("frusta", help="the binary")
    parser.add_argument("--seed", type=int, default=1)
    amount = parser.add_mutually_exclusive_group(required=True)
    amount.add_argument("--count", type=int, help="judge this many random files")
    amount.add_argument("--seconds", type=float, help="judge random files for this long")
    amount.add_argument("--files", type=Path, nargs="+", help="judge these files instead")
    options = parser.parse_args()
    frusta = binary(options.frusta)

    judged: Counter[str] = Counter()
    failed: Counter[str] = Counter()
    for name, text in files(options):
        judged["(files)"] += 1
        try:
            trial = judge(frusta, text)
            judged += trial.judged
            faults = trial.faults
        except Exception:
            faults = [("the judge itself", traceback.format_exc())]
        if faults:
            print(f"FAILED: {name}\n\n{indent(text, '    ')}")
        for kind, account in faults:
            failed[kind] += 1
            print(f"[{kind}] {account}\n", flush=True)

    print(f"{'judged':>7} {'failed':>7}")
    for kind in dict.fromkeys([*KINDS, *sorted(judged | failed)]):
        print(f"{judged[kind]:7} {failed[kind]:7}  {kind}")

    gaps = []
    if not options.files:
        gaps += [f"Nothing of the kind `{kind}` was judged." for kind in KINDS if not judged[kind]]
        gaps += [f"The judge believes {lie}." for lie in doctored.unnoticed(frusta)]
    print("\n".join(gaps), end="\n" if gaps else "")
    return int(bool(failed or gaps))


if __name__ == "__main__":
    sys.exit(main())
