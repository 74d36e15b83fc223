"""Describes any folder of .sm, .mm or .rcp files as a solver sees it.

It prints the mean critical path, capacity and budget, and the share that CP-SAT proves optimal on
one worker in a deterministic time, so the result does not depend on the machine or its load.
"""

import argparse
import math
import re
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from functools import partial
from graphlib import TopologicalSorter
from pathlib import Path
from statistics import fmean
from typing import Any

from ortools.sat.python import cp_model
from solve import model_of, read


@dataclass(frozen=True)
class Measure:
    critical_path: int
    capacities: list[int]
    budgets: list[int]
    is_proved: bool


def critical_path(instance: Any) -> int:
    """In the shortest modes."""
    jobs = instance.activities
    tails: dict[int, int] = {}
    for k in TopologicalSorter({k: job.successors for k, job in enumerate(jobs)}).static_order():
        after = max((tails[later] for later in jobs[k].successors), default=0)
        tails[k] = after + min(mode.duration for mode in jobs[k].modes)
    return max(tails.values())


def measure(path: Path, time: float) -> Measure:
    instance, solver = read(path), cp_model.CpSolver()
    solver.parameters.num_workers = 1
    solver.parameters.max_deterministic_time = time
    return Measure(
        critical_path(instance),
        [resource.capacity for resource in instance.resources if resource.renewable],
        [resource.capacity for resource in instance.resources if not resource.renewable],
        solver.solve(model_of(instance)) == cp_model.OPTIMAL,
    )


def row(name: str, measures: list[Measure]) -> str:
    columns = (
        [each.critical_path for each in measures],
        [capacity for each in measures for capacity in each.capacities],
        [budget for each in measures for budget in each.budgets],
        [100 * each.is_proved for each in measures],
    )
    means = (f"{fmean(column):.1f}" if column else "" for column in columns)
    return ",".join([name, str(len(measures)), *means])


def problems(folder: Path) -> list[Path]:
    """In the order of the numbers in their names, which is that of a set's cells."""
    paths = (path for path in folder.rglob("*") if path.suffix.lower() in (".sm", ".mm", ".rcp"))
    return sorted(paths, key=lambda path: ([*map(int, re.findall(r"\d+", path.stem))], path))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--time", type=float, default=0.1, help="deterministic seconds for each")
    parser.add_argument(
        "--levels",
        type=lambda text: [int(count) for count in text.split(",")],
        default=[],
        help="the levels of each factor, slowest first, for a row each: 3,3,2,3,2 for MMLIB",
    )
    given = parser.parse_args()
    paths = problems(given.folder)
    if not paths:
        parser.error(f"{given.folder} has no .sm, .mm or .rcp file")
    if min(given.levels, default=1) < 1 or len(paths) % math.prod(given.levels):
        parser.error(f"{len(paths)} files do not fill the cells of {given.levels} equally")
    with ProcessPoolExecutor() as pool:
        measures = list(pool.map(partial(measure, time=given.time), paths))
    print("problems,count,critical_path,capacity,budget,proved_percent")
    print(row("all", measures))
    run = len(paths)
    for factor, count in enumerate(given.levels, 1):
        run //= count
        for level in range(count):
            own = [each for k, each in enumerate(measures) if k // run % count == level]
            print(row(f"factor {factor} level {level + 1}", own))


if __name__ == "__main__":
    main()
