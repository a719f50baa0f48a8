"""Times our server beside `ty`, and prints the tables of docs/performance.md in Markdown.

Build with `cargo build --release`, and run `python3 benches/against_ty`. It needs Python 3.11, on
Linux or macOS. Each figure is the median of several runs, in which the servers take turns.
"""

import argparse
import gc
import os
import shutil
import signal
import sys
from dataclasses import astuple, dataclass
from pathlib import Path
from statistics import median

import session
from programs import LAM, NOM, PYTHON, Project, many_files, one_file
from server import Failure
from session import Figures

REPOSITORY = Path(__file__).resolve().parents[2]

# The field of `Figures` that each row shows, and the row's heading.
ONE_FILE_ROWS = {
    "start": "start to diagnostics",
    "edit": "edit to diagnostics",
    "definition": "go to definition",
    "rename": "first rename",
    "memory": "peak memory",
}
MANY_FILES_ROWS = {
    "start": "start to diagnostics",
    "edit": "edit to diagnostics",
    "rename": "first rename, with the wait for the index",
    "memory": "peak memory",
}

# A row of headings, and then the rows of figures.
Table = list[list[str]]


@dataclass(frozen=True)
class Bench:
    """The servers, and how to run them."""

    nominal: str
    ty: str
    timeout: float

    def command(self, project: Project) -> list[str]:
        if project.language is PYTHON:
            return [self.ty, "server"]
        return [self.nominal, "lsp"]

    def measure(self, projects: list[Project], runs: int) -> list[Figures]:
        """The medians for each project. Taking turns shares out the machine's slow spells."""
        results: list[list[Figures]] = [[] for _ in projects]
        for number in range(1, runs + 1):
            print(f"run {number} of {runs}", file=sys.stderr)
            for project, figures in zip(projects, results):
                figures.append(self.run(project))
        return [medians(figures) for figures in results]

    def run(self, project: Project) -> Figures:
        command = self.command(project)
        try:
            return session.run(command, project, self.timeout)
        except Failure as failure:
            raise Failure(f"`{' '.join(command)}` on {project.opened}: {failure}") from failure


def medians(runs: list[Figures]) -> Figures:
    fields = zip(*map(astuple, runs))
    return Figures(*map(median, fields))


def one_file_table(bench: Bench, runs: int) -> Table:
    projects = [one_file(language, 2_000) for language in (NOM, LAM, PYTHON)]
    results = bench.measure(projects, runs)

    title = f"one file, 2,000 definitions; {count_runs(runs)}"
    table = [[title, "`.nom`", "`.lam`", "`ty`", "`.nom` ÷ `ty`", "`.lam` ÷ `ty`"]]
    for field, heading in ONE_FILE_ROWS.items():
        nom, lam, ty = (getattr(figures, field) for figures in results)
        amounts = [amount(field, value) for value in (nom, lam, ty)]
        table.append([heading, *amounts, ratio(nom, ty), ratio(lam, ty)])
    return table


def many_files_table(bench: Bench, runs: int) -> Table:
    # A `.lam` file imports nothing, so that language has no column.
    projects = [many_files(language, 500, 200) for language in (NOM, PYTHON)]
    results = bench.measure(projects, runs)

    table = [[f"500 files of 200 definitions; {count_runs(runs)}", "`.nom`", "`ty`", "ratio"]]
    for field, heading in MANY_FILES_ROWS.items():
        nom, ty = (getattr(figures, field) for figures in results)
        table.append([heading, amount(field, nom), amount(field, ty), ratio(nom, ty)])
    return table


def growth_table(bench: Bench, runs: int) -> Table:
    projects = [one_file(language, count) for language in (NOM, LAM) for count in (2_000, 20_000)]
    results = bench.measure(projects, runs)

    title = f"one file, 20,000 definitions; {count_runs(runs)}"
    table = [[title, "`.nom`", "growth from 2,000", "`.lam`", "growth from 2,000"]]
    for field, heading in ONE_FILE_ROWS.items():
        small_nom, nom, small_lam, lam = (getattr(figures, field) for figures in results)
        nom_cells = [amount(field, nom), f"{nom / small_nom:.1f}"]
        lam_cells = [amount(field, lam), f"{lam / small_lam:.1f}"]
        table.append([heading, *nom_cells, *lam_cells])
    return table


# What makes each table, and its usual number of runs.
TABLES = {
    "one-file": (one_file_table, 9),
    "many-files": (many_files_table, 5),
    "growth": (growth_table, 11),
}


def count_runs(runs: int) -> str:
    return "1 run" if runs == 1 else f"{runs} runs"


def amount(field: str, value: float) -> str:
    if field == "memory":
        return f"{value / 2**20:,.0f} MB"
    if value >= 1:
        return f"{rounded(value)} s"
    return f"{rounded(value * 1000)} ms"


def ratio(ours: float, theirs: float) -> str:
    """A ratio of a half or less is easier to read as a fraction."""
    if ours > theirs / 2:
        return f"{ours / theirs:.1f}"
    return f"1/{rounded(theirs / ours)}"


def rounded(value: float) -> str:
    """With two significant digits, or else as a whole number."""
    if value < 0.995:
        return f"{value:#.2g}"
    if value < 9.95:
        return f"{value:.1f}"
    return f"{value:,.0f}"


def markdown(table: Table) -> str:
    heading, *rows = (f"| {' | '.join(row)} |" for row in table)
    rule = "|---" * len(table[0]) + "|"
    return "\n".join([heading, rule, *rows])


def find_program(name: str, advice: str) -> str:
    """An absolute path, as the servers run in another folder."""
    path = shutil.which(name)
    if path is None:
        raise Failure(f"cannot find a program at `{name}`: {advice}")
    return os.path.abspath(path)


def parse_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="python3 benches/against_ty", description=__doc__)
    parser.add_argument(
        "--nominal",
        metavar="PATH",
        default=str(REPOSITORY / "target/release/nominal"),
        help="our program (default: target/release/nominal)",
    )
    parser.add_argument(
        "--ty",
        metavar="PATH",
        default="ty",
        help="the other program (default: `ty` on the PATH)",
    )
    parser.add_argument(
        "--table",
        choices=TABLES,
        action="append",
        help="print only this table; may be repeated",
    )
    parser.add_argument(
        "--runs",
        metavar="N",
        type=int,
        help="the runs for each table (default: 9, 5 and 11)",
    )
    parser.add_argument(
        "--timeout",
        metavar="SECONDS",
        type=float,
        default=120,
        help="how long to wait for any one answer (default: 120)",
    )

    options = parser.parse_args()
    if options.runs is not None and options.runs < 1:
        parser.error("--runs must be at least 1")
    if not 0 < options.timeout <= 86_400:
        parser.error("--timeout must be above 0, and at most a day")
    return options


def main() -> None:
    options = parse_options()
    names = options.table or list(TABLES)

    nominal = find_program(options.nominal, "run `cargo build --release`, or give --nominal")
    ty = options.ty
    if set(names) != {"growth"}:
        ty = find_program(ty, "run `pip install ty`, or give --ty")
    bench = Bench(nominal, ty, options.timeout)

    for name in names:
        make_table, usual_runs = TABLES[name]
        table = make_table(bench, options.runs or usual_runs)
        print(markdown(table), end="\n\n", flush=True)


if __name__ == "__main__":
    # A collection would be charged to whichever server is being timed.
    gc.disable()
    # These unwind like Ctrl-C, so that the server and the folder go too.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    signal.signal(signal.SIGHUP, signal.default_int_handler)
    try:
        main()
    except Failure as failure:
        sys.exit(f"error: {failure}")
    except KeyboardInterrupt:
        sys.exit("interrupted")
