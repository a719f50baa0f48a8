"""Times the search for derivations beside Redex and SWI-Prolog, and at growing sizes.

Needs `racket`, `swipl` and a release build. The peers time their goal alone, without their start or their input. Ours
is the time of a whole process, or that less the time of one with the same input and no goal.
`python3 benches/against_rules [redex] [prolog] [growth]` prints some of the tables.
"""

import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

from terms import Written, slow_identity, well_typed

HERE = Path(__file__).parent
NOMINAL = HERE.parent.parent / "target" / "release" / "nominal"
RUNS = 5
SHORT_RUNS = 21

HAS_TYPE = "exists (A: Type). of([], input, A)"
HAS_VALUE = "exists (V: Term). reduces(input, V)"


def peano(number: int, zero: str, successor: str) -> str:
    return f"{successor}(" * number + zero + ")" * number


# The name of each task, its assertion, and its goal in Prolog.
FIRST_ORDER = [
    (
        "naive reverse of 2,000",
        "exists (ys: List<Int>). naive_reverse(range(0, 2000), ys)",
        "numlist(0, 1999, Xs), naive_reverse(Xs, _)",
    ),
    (
        "Ackermann's function at 3 and 8",
        f"exists (r: Nat). ackermann({peano(3, 'Z', 'S')}, {peano(8, 'Z', 'S')}, r)",
        f"ackermann({peano(3, 'z', 's')}, {peano(8, 'z', 's')}, _)",
    ),
    (
        "a count down from 1,000,000",
        "exists (m: Nat). count(1000000, m)",
        "count(1000000, _)",
    ),
    (
        "the first way to place 18 queens",
        "exists (qs: List<Int>). queens(range(0, 18), [], qs)",
        "numlist(0, 17, Xs), queens(Xs, [], _)",
    ),
    (
        "no order of 9 numbers has the sum 1",
        "not exists (ys: List<Int>). permutation(range(0, 9), ys) and sums_to(ys, 1)",
        "numlist(0, 8, Xs), \\+ (permutation(Xs, Ys), sums_to(Ys, 1))",
    ),
]


def ours(folder: Path, rules: str, items: str) -> float:
    file = folder / "main.nom"
    file.write_text(f'import "{rules}"\n{items}\n')
    start = time.perf_counter()
    subprocess.run([NOMINAL, "check", "--deny-warnings", "--fuel", "0", file], check=True, capture_output=True)
    return time.perf_counter() - start


def seconds_printed_by(*command: str | Path) -> float:
    return float(subprocess.run(command, check=True, capture_output=True, text=True).stdout)


def medians(*measures: Callable[[], float], runs: int = RUNS) -> list[float]:
    """The measures take turns, so that a slow spell of the machine meets them all."""
    rounds = [[measure() for measure in measures] for _ in range(runs)]
    return [statistics.median(times) for times in zip(*rounds)]


def whole_and_goal(folder: Path, rules: str, items: str, baseline: str) -> tuple[float, float]:
    """The time of the whole process for `items`, and how much longer that is than for `baseline`."""
    whole, without = medians(
        lambda: ours(folder, rules, items), lambda: ours(folder, rules, baseline), runs=SHORT_RUNS
    )
    return whole, whole - without


def ours_on_term(folder: Path, term: Written, claim: str) -> tuple[float, float]:
    start = f"def input = {term.nom}\nassert"
    return whole_and_goal(folder, "stlc.nom", f"{start} {claim}", f"{start} input == input")


def beside_redex(folder: Path) -> None:
    subprocess.run(["raco", "make", folder / "stlc.rkt"], check=True)
    tasks = [
        ("typing 1,000 nodes", HAS_TYPE, "of", well_typed(1000), RUNS),
        ("1,000 reduction steps", HAS_VALUE, "reduces", slow_identity(1000), 1),
    ]
    for name, claim, judgment, term, runs in tasks:
        (folder / "term").write_text(term.redex)
        whole, goal = ours_on_term(folder, term, claim)
        [peer] = medians(
            lambda: seconds_printed_by("racket", folder / "stlc.rkt", judgment, folder / "term"), runs=runs
        )
        cells = " | ".join(f"{seconds * 1000:,.1f} ms" for seconds in (goal, whole, peer))
        print(f"| {name} | {cells} | 1/{peer / goal:,.0f} | 1/{peer / whole:,.0f} |")


def beside_prolog(folder: Path) -> None:
    for name, claim, goal in FIRST_ORDER:
        own, peer = medians(
            lambda: ours(folder, "first_order.nom", f"assert {claim}"),
            lambda: seconds_printed_by("swipl", "-g", f"timed(({goal}))", "-t", "halt", folder / "first_order.pl"),
        )
        print(f"| {name} | {own * 1000:.0f} ms | {peer * 1000:.0f} ms | {own / peer:.1f} |")


def growth(folder: Path) -> None:
    def count_down(size: int) -> float:
        claim = "assert exists (m: Nat). count({}, m)"
        return whole_and_goal(folder, "first_order.nom", claim.format(size), claim.format(0))[1]

    tasks: list[tuple[str, Callable[[int], float]]] = [
        ("a count down", count_down),
        ("typing", lambda size: ours_on_term(folder, well_typed(size), HAS_TYPE)[1]),
        ("reduction", lambda size: ours_on_term(folder, slow_identity(size), HAS_VALUE)[1]),
    ]
    for name, seconds_for in tasks:
        cells = " | ".join(f"{seconds_for(size) * 1000:,.1f} ms" for size in (1_000, 10_000, 100_000))
        print(f"| {name} | {cells} |")


TABLES = {"redex": beside_redex, "prolog": beside_prolog, "growth": growth}

with tempfile.TemporaryDirectory() as scratch:
    shutil.copytree(HERE, scratch, dirs_exist_ok=True)
    for table in sys.argv[1:] or TABLES:
        TABLES[table](Path(scratch))
        print()
