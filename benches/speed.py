#!/usr/bin/env python3
"""Times `ys` beside the fastest peer for each workload, and prints a Markdown table.

Times are the median wall time of whole processes, in interleaved runs. Every output is checked
against a reference, and a wrong one ends the benchmark. Peak memory needs GNU time. A peer that is
not installed is skipped.
"""

import argparse
import csv
import io
import random
import re
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from pathlib import Path

import dialects
from rulebase import RuleBase, generate

ROOT = Path(__file__).resolve().parent.parent
BATCH_RULES = 300
BATCH_INPUTS = 40
DISTINCT_CASES = 4_000
START_UP_RUNS = 300
INPUT_ENDED = 3
QUESTION = re.compile(r"^(?:\d+\) )?((?:Is requirement|What is the value) .*\?)$", re.MULTILINE)
VERDICT = re.compile(r"^The claim (succeeds|does not succeed)", re.MULTILINE)


@dataclass
class Job:
    engine: str
    command: list[str]
    is_right: Callable[[str], bool]
    stdin: str = "empty"
    status: int = 0
    seconds: list[float] = field(default_factory=list)
    peak: str = "?"

    def run(self, folder: Path, wrapper: tuple[str, ...] = ()) -> float:
        output = folder / "output"
        with (folder / self.stdin).open("rb") as stdin, output.open("wb") as stdout:
            start = time.perf_counter()
            # With a timeout, Python would poll for the exit and blur short times.
            status = subprocess.call(
                [*wrapper, *self.command], stdin=stdin, stdout=stdout, cwd=folder
            )
            seconds = time.perf_counter() - start
        if status != self.status or not self.is_right(output.read_text()):
            sys.exit(f"wrong output (status {status}) from: {' '.join(self.command)}")
        return seconds

    def warm_up(self, folder: Path) -> None:
        """Also measures memory. A direct child would be charged with this process's own."""
        gnu_time = shutil.which("time") if sys.platform == "linux" else None
        self.run(folder, (gnu_time, "-q", "-f", "%M", "-o", "peak") if gnu_time else ())
        if gnu_time:
            self.peak = f"{int((folder / 'peak').read_text()) / 1024:.0f} MiB"


@dataclass
class Bench:
    ys: str
    folder: Path
    seed: int
    runs: int
    swipl: str | None

    def row(self, workload: str, jobs: list[Job], runs: int) -> str:
        for job in jobs:
            job.warm_up(self.folder)
        for _ in range(runs):
            for job in jobs:
                job.seconds.append(job.run(self.folder))
        medians = [statistics.median(job.seconds) for job in jobs]
        cells = [workload, f"{medians[0] * 1000:,.2f} ms", jobs[0].peak]
        if len(jobs) == 1:
            cells += ["none", "", "", ""]
        else:
            cells += [jobs[1].engine, f"{medians[1] * 1000:,.2f} ms", jobs[1].peak]
            cells.append(f"{medians[1] / medians[0]:.2f}")
        return f"| {' | '.join(cells)} |"

    def write(self, name: str, text: str) -> None:
        (self.folder / name).write_text(text)

    def prolog(self, goal: str) -> list[str]:
        return [str(self.swipl), "-q", "-f", "none", "-g", goal, "-t", "halt", "driver.pl"]

    def consultations(self, size: int) -> tuple[list[Job], int]:
        """Writes a rule base, and gives the jobs that consult it and the number of questions."""
        base = generate(size, random.Random(self.seed))
        succeeds, asked = base.decide(base.longest_case)
        questions = [dialects.question(base, number) for number in asked]
        answers = [dialects.answer(base, base.longest_case, number) for number in asked]
        self.write("rules.ys", dialects.yscript(base))
        self.write("rules.pl", dialects.prolog(base))
        self.write("driver.pl", dialects.PROLOG_DRIVER)
        self.write("answers", "\n".join(answers) + "\n")

        def is_right(output: str) -> bool:
            verdicts = set(VERDICT.findall(output))
            wanted = "succeeds" if succeeds else "does not succeed"
            return QUESTION.findall(output) == questions and verdicts == {wanted}

        jobs = [Job("ys", [self.ys, "rules.ys"], is_right, "answers")]
        if self.swipl:
            jobs.append(Job("SWI-Prolog", self.prolog("interview"), is_right, "answers"))
        return jobs, len(asked)

    def load(self, size: int) -> str:
        # Loading prints nothing, so an untimed consultation shows that the files mean the same.
        for job in self.consultations(size)[0]:
            job.run(self.folder)
        jobs = [Job("ys", [self.ys, "-c", "rules.ys"], lambda output: not output)]
        if self.swipl:
            jobs.append(Job("SWI-Prolog", self.prolog("load"), lambda output: not output))
        return self.row(f"load {size:,} rules", jobs, self.runs)

    def consult(self, size: int) -> str:
        jobs, questions = self.consultations(size)
        return self.row(f"consult {size:,} rules, {questions:,} questions", jobs, self.runs)

    def caseload(self) -> tuple[RuleBase, list[tuple[str, str]]]:
        """A rule base under which both outcomes are common, and rows with their outcomes."""
        rng = random.Random(self.seed)
        while True:
            base = generate(BATCH_RULES, rng, BATCH_INPUTS)
            if 20 <= sum(base.decide(base.random_case(rng))[0] for _ in range(100)) <= 80:
                break
        rows = []
        for _ in range(DISTINCT_CASES):
            case = base.random_case(rng)
            cells = (dialects.answer(base, case, number) for number in range(len(case)))
            rows.append((",".join(cells) + "\n", "yes" if base.decide(case)[0] else "no"))
        return base, rows

    def batch(self, count: int, python: str) -> str:
        base, distinct = self.caseload()
        rows = random.Random(self.seed).choices(distinct, k=count)
        names = (dialects.input_name(base, number) for number in range(len(base.inputs)))
        self.write("cases.csv", ",".join(names) + "\n" + "".join(line for line, _ in rows))
        self.write("rules.ys", dialects.yscript(base))
        self.write("simulate.py", dialects.openfisca(base))
        outcomes = [outcome for _, outcome in rows]

        def is_right(output: str) -> bool:
            records = csv.reader(io.StringIO(output))
            column = next(records).index(dialects.GOAL)
            return [record[column] for record in records] == outcomes

        jobs = [Job("ys", [self.ys, "rules.ys", "--batch", "cases.csv"], is_right)]
        probe = [python, "-c", "import openfisca_core, pyarrow"]
        if subprocess.call(probe, stderr=subprocess.DEVNULL) == 0:
            jobs.append(Job("OpenFisca", [python, "simulate.py"], is_right))
        else:
            skip("OpenFisca", "pip install OpenFisca-Core pyarrow, and see --python")
        return self.row(f"batch {count:,} rows", jobs, self.runs)

    def start_up(self, program: Path) -> str:
        def has_asked(output: str) -> bool:
            return "\n1) " in output

        jobs = [Job("ys", [self.ys, str(program.resolve())], has_asked, status=INPUT_ENDED)]
        if rustc := shutil.which("rustc"):
            self.write("line.rs", 'fn main() { println!("1) Ready?"); }\n')
            subprocess.check_call([rustc, "-O", "line.rs"], cwd=self.folder)
            line = str(self.folder / "line")
            jobs.append(Job("one line of Rust", [line], lambda output: output == "1) Ready?\n"))
        else:
            skip("the one-line Rust program", "install rustc")
        return self.row(f"start {program.name}", jobs, START_UP_RUNS)


def skip(peer: str, remedy: str) -> None:
    print(f"Skipping {peer}: {remedy}.", file=sys.stderr)


def arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.ArgumentDefaultsHelpFormatter
    )
    add = parser.add_argument
    add("--ys", type=Path, default=ROOT / "target/release/ys", help="the binary to time")
    add("--python", default=sys.executable, help="a Python that has OpenFisca and pyarrow")
    add("--seed", type=int, default=1, help="for the rule bases and cases")
    add("--runs", type=int, default=9, help="timed runs of each load, consultation and batch")
    add("--load", type=int, nargs="*", default=[1_000, 10_000, 100_000], help="numbers of rules")
    add("--consult", type=int, nargs="*", default=[1_000, 10_000], help="numbers of rules")
    add("--batch", type=int, nargs="*", default=[1_000_000], help="numbers of rows")
    add(
        "--start",
        type=Path,
        nargs="*",
        default=[ROOT / "examples/fmla.ys"],
        help="programs to take to their first question",
    )
    options = parser.parse_args()
    if not options.ys.is_file():
        parser.error(f"{options.ys} is missing; run cargo build --release, or give --ys")
    return options


def table(bench: Bench, options: argparse.Namespace) -> Iterator[str]:
    yield "| Workload | ys | Peak | Peer | Time | Peak | Peer's time ÷ ys's |"
    yield "|---|--:|--:|---|--:|--:|--:|"
    yield from map(bench.start_up, options.start)
    yield from map(bench.load, options.load)
    yield from map(bench.consult, options.consult)
    yield from (bench.batch(count, options.python) for count in options.batch)


def main() -> None:
    options = arguments()
    swipl = shutil.which("swipl")
    if not swipl:
        skip("SWI-Prolog", "install swipl")
    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(str(options.ys.resolve()), Path(folder), options.seed, options.runs, swipl)
        bench.write("empty", "")
        for line in table(bench, options):
            print(line, flush=True)


if __name__ == "__main__":
    main()
