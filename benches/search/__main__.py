"""Measures the search for counterexamples: the bugs that it finds, its time beside Redex's, its cores and its memory.

Needs a release build, Linux, and for the first table Debian's `racket`.
`python3 benches/search [redex] [models] [held_out] [cores] [memory]` prints some of the tables.
"""

import json
import math
import re
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

from planted import mutants

HERE = Path(__file__).parent
NOMINAL = HERE.parent.parent / "target" / "release" / "nominal"

# Beside Redex, a figure is the median for these seeds, and a search is given up after this many seconds.
SEEDS = (1, 2, 3)
LIMIT = 10

# Our model for each of Redex's.
REDEX_MODELS = {"stlc": "stlc+lists/stlc", "poly_stlc": "poly-stlc/poly-stlc", "stlc_subst": "stlc-subst/stlc-sub"}


def nominal(text: str, *arguments: str) -> list[dict[str, Any]]:
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder) / "model.nom"
        file.write_text(text)
        done = subprocess.run([NOMINAL, *arguments, "--format", "json", file], capture_output=True, text=True)
    assert done.returncode in (0, 1), done.stderr
    return [json.loads(line) for line in done.stdout.splitlines()]


def check_refutes(text: str) -> bool:
    return any(found["code"] == "counterexample" for found in nominal(text, "check"))


def test_refutes(text: str) -> bool:
    return any(result["status"] == "failed" for result in nominal(text, "test", "--seconds", "5"))


def our_seconds(text: str, seed: int) -> float:
    """The whole process, on one core."""
    start = time.perf_counter()
    results = nominal(text, "test", "--jobs", "1", "--seed", str(seed), "--seconds", str(LIMIT))
    return time.perf_counter() - start if any(result["status"] == "failed" for result in results) else math.inf


def redex_seconds(mutant: str, generator: str, seed: int) -> float:
    command = ["racket", HERE / "redex.rkt", mutant, generator, str(seed), str(LIMIT)]
    done = subprocess.run(command, check=True, capture_output=True, text=True)
    assert not done.stderr, done.stderr
    return float(done.stdout)


def median_cell(seconds_for: Callable[[int], float]) -> str:
    median = statistics.median(seconds_for(seed) for seed in SEEDS)
    return f"{median * 1000:,.0f} ms" if math.isfinite(median) else "missed"


def beside_redex() -> None:
    for ours, theirs in REDEX_MODELS.items():
        for number, mutant in enumerate(mutants(HERE / "models" / f"{ours}.nom"), 1):
            cells = [
                median_cell(lambda seed: our_seconds(mutant.text, seed)),
                median_cell(lambda seed: redex_seconds(f"{theirs}-{number}", "typed-mod", seed)),
                median_cell(lambda seed: redex_seconds(f"{theirs}-{number}", "adhoc-mod", seed)),
            ]
            print(f"| `{ours}` {mutant.name} | {' | '.join(cells)} |", flush=True)


def bugs_found(folder: str) -> None:
    for model in sorted((HERE / folder).glob("*.nom")):
        text = model.read_text()
        assert not check_refutes(text), f"{model.name} is right, and is reported"

        planted = mutants(model)
        missed_by_check = [it for it in planted if not check_refutes(it.text)]
        missed_by_test = [it for it in missed_by_check if not test_refutes(it.text)]
        counts = " | ".join(str(len(planted) - len(missed)) for missed in ([], missed_by_check, missed_by_test))
        print(f"| `{model.stem}` | {counts} | {', '.join(it.name for it in missed_by_test)} |", flush=True)


def cores() -> None:
    def cases(model: str, jobs: int) -> int:
        text = (HERE / "models" / f"{model}.nom").read_text()
        return sum(result.get("cases", 0) for result in nominal(text, "test", "--seconds", "5", "--jobs", str(jobs)))

    for model in ("stlc", "cps", "system_f", "stlc_rules"):
        rounds = [(cases(model, 1), cases(model, 2)) for _ in range(3)]
        one, two = (statistics.median(counts) for counts in zip(*rounds))
        print(f"| `{model}` | {one:,} | {two:,} | {two / one:.2f} |", flush=True)


def memory() -> None:
    """The peak after each ten seconds of the first property's search."""
    for model in ("stlc", "cps", "stlc_rules"):
        command = [NOMINAL, "test", "--seconds", "70", HERE / "models" / f"{model}.nom"]
        search = subprocess.Popen(command, stdout=subprocess.DEVNULL)
        peaks = []
        for _ in range(6):
            time.sleep(10)
            [kilobytes] = re.findall(r"VmHWM:\s*(\d+)", Path(f"/proc/{search.pid}/status").read_text())
            peaks.append(f"{int(kilobytes) / 1024:.0f} MB")
        search.kill()
        search.wait()
        print(f"| `{model}` | {' | '.join(peaks)} |", flush=True)


TABLES: dict[str, Callable[[], None]] = {
    "redex": beside_redex,
    "models": lambda: bugs_found("models"),
    "held_out": lambda: bugs_found("held_out"),
    "cores": cores,
    "memory": memory,
}

for table in sys.argv[1:] or TABLES:
    TABLES[table]()
    print()
