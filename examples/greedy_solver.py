"""A small scheduling heuristic with one bug, for the guide on testing a solver.

Usage: greedy_solver.py PROBLEM.rcp

It starts each job as early as it can. The bug is that it takes the jobs in the order of their
numbers, as if every arc led to a higher number.
"""

import sys
from pathlib import Path
from typing import NamedTuple


class Job(NamedTuple):
    duration: int
    demands: list[int]
    successors: list[int]


def read(path: str) -> tuple[list[Job], list[int]]:
    """The jobs and the capacities of a file in Patterson's format."""
    numbers = map(int, Path(path).read_text().split())

    def take(count: int) -> list[int]:
        return [next(numbers) for _ in range(count)]

    count, resources = take(2)
    capacities = take(resources)
    jobs = [Job(next(numbers), take(resources), take(next(numbers))) for _ in range(count)]
    return jobs, capacities


def fits(job: Job, start: int, placed: list[tuple[int, Job]], capacities: list[int]) -> bool:
    # The use of a resource rises only when a job starts.
    times = [start, *(time for time, _ in placed)]
    for time in (time for time in times if start <= time < start + job.duration):
        running = [job, *(other for at, other in placed if at <= time < at + other.duration)]
        for resource, capacity in enumerate(capacities):
            if sum(each.demands[resource] for each in running) > capacity:
                return False
    return True


def solve(jobs: list[Job], capacities: list[int]) -> list[int] | None:
    """A start for each job, or None if some job needs more than there is."""
    placed: list[tuple[int, Job]] = []
    for number, job in enumerate(jobs, start=1):
        ends = [at + other.duration for at, other in placed]
        after = [at + other.duration for at, other in placed if number in other.successors]
        ready = max(after, default=0)
        times = sorted({ready, *(end for end in ends if end > ready)})
        start = next((time for time in times if fits(job, time, placed, capacities)), None)
        if start is None:
            return None
        placed.append((start, job))
    return [start for start, _ in placed]


if __name__ == "__main__":
    starts = solve(*read(sys.argv[1]))
    if starts is None:
        print("infeasible")
    else:
        print("job start")
        for number, start in enumerate(starts, start=1):
            print(number, start)
