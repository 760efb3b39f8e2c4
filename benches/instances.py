#!/usr/bin/env python3
"""Times one family benefit over lists of several lengths, and prints a Markdown table.

Each length is consulted, loaded from saved facts and decided as a batch case, in interleaved runs.
Every total is checked.
"""

import argparse
import json
import random
import statistics
import tempfile
from pathlib import Path

from speed import ROOT, Job

PROGRAM = """USING records
DECLARE INFORMAL GENDER-NEUTRAL PERSON the child
HAS INTEGER the age of the child
LIST the children OF the child
GOAL RULE PROVIDES the benefit IS SUM OF the allowance of the child OVER the children
RULE PROVIDES IF the child is a dependant THEN the allowance of the child IS $100
ELSE the allowance of the child IS $0
RULE PROVIDES the child is a dependant ONLY IF the age of the child IS LESS THAN 16
"""
WORKLOADS = ("Asked, two questions each", "Loaded with `-f`", "One batch case")


def jobs_for(ys: str, folder: Path, count: int, rng: random.Random) -> list[Job]:
    ages = [rng.randrange(25) for _ in range(count)]
    children = [{"name": f"Child {place}", "age": age} for place, age in enumerate(ages)]
    answers = "".join(f"{child['name']}\n{child['age']}\n" for child in children)
    (folder / f"{count}.txt").write_text(f"{count}\n{answers}")
    (folder / f"{count}.jsonl").write_text(json.dumps({"the children": children}) + "\n")
    benefit = 100 * sum(age < 16 for age in ages)

    def reports(output: str) -> bool:
        return f"The benefit is ${benefit:,} because" in output

    def decides(output: str) -> bool:
        return float(json.loads(output)["the benefit"]) == benefit

    return [
        Job("ys", [ys, "rules.ys"], reports, f"{count}.txt"),
        Job("ys", [ys, "rules.ys", "-f", f"{count}.jsonl"], reports),
        Job("ys", [ys, "rules.ys", "--batch", f"{count}.jsonl"], decides),
    ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--ys", type=Path, default=ROOT / "target/release/ys")
    parser.add_argument("--runs", type=int, default=15)
    parser.add_argument("--counts", type=int, nargs="+", default=[1_000, 10_000, 100_000])
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        folder, rng = Path(name), random.Random(1)
        (folder / "rules.ys").write_text(PROGRAM)
        (folder / "empty").write_text("")
        ys = str(options.ys.resolve())
        columns = [jobs_for(ys, folder, count, rng) for count in options.counts]
        for _ in range(options.runs):
            for job in (job for column in columns for job in column):
                job.seconds.append(job.run(folder))
    print("| Instances |", " | ".join(f"{count:,}" for count in options.counts), "|")
    print("|---|" + "--:|" * len(columns))
    for workload, jobs in zip(WORKLOADS, zip(*columns, strict=True), strict=True):
        times = (f"{statistics.median(job.seconds) * 1000:,.0f} ms" for job in jobs)
        print(f"| {workload} |", " | ".join(times), "|")


if __name__ == "__main__":
    main()
