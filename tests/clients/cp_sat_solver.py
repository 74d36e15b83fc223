"""A correct solver of .rcp, .mm and .sch files by CP-SAT. It shares no code with posetgen."""

import sys
from pathlib import Path

from ortools.sat.python import cp_model


def read_rcp(text):
    numbers = map(int, text.split())
    jobs, resources = next(numbers), next(numbers)
    capacities, modes, links = [next(numbers) for _ in range(resources)], [], []
    for job in range(jobs):
        modes.append([[next(numbers) for _ in range(1 + resources)]])
        links += [(job, next(numbers) - 1, None) for _ in range(next(numbers))]
    return modes, links, capacities, []


def read_sch(text):
    numbers = map(int, text.replace("[", "").replace("]", "").split())
    real, resources, _, _ = (next(numbers) for _ in range(4))
    links = []
    for _ in range(real + 2):
        job, _, count = (next(numbers) for _ in range(3))
        links += [(job, later, next(numbers)) for later in [next(numbers) for _ in range(count)]]
    modes = [[[next(numbers) for _ in range(3 + resources)][2:]] for _ in range(real + 2)]
    return modes, links, list(numbers), []


def read_mm(text):
    def rows(title):
        lines = text.split(title)[1].split("*")[0].splitlines()
        return [list(map(int, line.split())) for line in lines if line.strip()[:1].isdigit()]

    renewable = int(text.split("- renewable")[1].split()[1])
    limits, requests = sum(rows("RESOURCEAVAILABILITIES"), []), iter(rows("REQUESTS/DURATIONS"))
    jobs = rows("PRECEDENCE RELATIONS")
    modes = [[next(requests)[-1 - len(limits) :] for _ in range(job[1])] for job in jobs]
    links = [(job[0] - 1, later - 1, None) for job in jobs for later in job[3:]]
    return modes, links, limits[:renewable], limits[renewable:]


def answer(path):
    """A status, and rows of a job, its start and its mode. A link with no lag is a plain arc."""
    reader = {".rcp": read_rcp, ".mm": read_mm, ".sch": read_sch}[path.suffix]
    (modes, links, capacities, budgets), model = reader(path.read_text()), cp_model.CpModel()
    horizon = sum(row[0] for job in modes for row in job) + sum(abs(x[2] or 0) for x in links)
    starts = [model.new_int_var(0, horizon if job else 0, "") for job in range(len(modes))]
    chosen = [[model.new_bool_var("") for _ in job] for job in modes]
    choices = [
        (start, row, is_used)
        for start, job, own in zip(starts, modes, chosen, strict=True)
        for row, is_used in zip(job, own, strict=True)
    ]
    for own in chosen:
        model.add_exactly_one(own)
    for job, later, lag in links:
        time = sum(row[0] * is_used for row, is_used in zip(modes[job], chosen[job], strict=True))
        model.add(starts[later] >= starts[job] + (time if lag is None else lag))
    timed = [choice for choice in choices if choice[1][0] > 0]
    runs = [model.new_optional_fixed_size_interval_var(s, r[0], u, "") for s, r, u in timed]
    for column, capacity in enumerate(capacities, 1):
        model.add_cumulative(runs, [row[column] for _, row, _ in timed], capacity)
    for column, budget in enumerate(budgets, 1 + len(capacities)):
        model.add(sum(row[column] * is_used for _, row, is_used in choices) <= budget)
    model.minimize(starts[-1])
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1
    solver.parameters.max_deterministic_time = 5 if len(modes) <= 12 else 0.1
    solver.parameters.max_time_in_seconds = 20
    status = solver.status_name(solver.solve(model)).lower()
    if status not in ("optimal", "feasible"):
        return "infeasible" if status == "infeasible" else "unknown", []
    first = 0 if path.suffix == ".sch" else 1
    return status, [
        (first + job, solver.value(start), 1 + [solver.value(x) for x in chosen[job]].index(1))
        for job, start in enumerate(starts)
    ]


if __name__ == "__main__":
    status, rows = answer(Path(sys.argv[1]))
    print("\n".join(" ".join(map(str, row)) for row in rows))
    print("" if status == "feasible" else status)
