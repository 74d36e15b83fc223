"""Solves a folder of .sm, .mm or .rcp instances with OR-Tools' CP-SAT; prints a CSV of makespans.

Usage: solve.py FOLDER [SECONDS_EACH]
"""

import csv
import sys
from pathlib import Path
from typing import Any

import psplib  # type: ignore[import-untyped]
from ortools.sat.python import cp_model


def read(path: Path) -> Any:
    return psplib.parse(path, "patterson" if path.suffix.lower() == ".rcp" else "psplib")


def model_of(instance: Any) -> cp_model.CpModel:
    """A start for each job, and an optional interval for each of its modes."""
    jobs, model = instance.activities, cp_model.CpModel()
    horizon = sum(max(mode.duration for mode in job.modes) for job in jobs)
    starts = [model.new_int_var(0, horizon, "") for _ in jobs]
    choices = []
    for job, start in zip(jobs, starts, strict=True):
        end, chosen = model.new_int_var(0, horizon, ""), [model.new_bool_var("") for _ in job.modes]
        model.add_exactly_one(chosen)
        pairs = list(zip(job.modes, chosen, strict=True))
        model.add(end == start + sum(mode.duration * is_used for mode, is_used in pairs))
        for mode, is_used in pairs:
            run = model.new_optional_fixed_size_interval_var(start, mode.duration, is_used, "")
            choices.append((mode.demands, is_used, run))
        for later in job.successors:
            model.add(starts[later] >= end)
    for r, resource in enumerate(instance.resources):
        users = [(needs[r], is_used, run) for needs, is_used, run in choices if needs[r] > 0]
        if resource.renewable:
            demands = [demand for demand, _, _ in users]
            model.add_cumulative([run for _, _, run in users], demands, resource.capacity)
        else:
            model.add(sum(demand * is_used for demand, is_used, _ in users) <= resource.capacity)
    model.minimize(starts[-1])
    return model


def solve(path: Path, seconds: float) -> tuple[str, int | None]:
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = seconds
    status = solver.solve(model_of(read(path)))
    found = status in (cp_model.OPTIMAL, cp_model.FEASIBLE)
    return solver.status_name(status), round(solver.objective_value) if found else None


def main(folder: Path, seconds: float) -> None:
    out = csv.writer(sys.stdout, lineterminator="\n")
    with open(folder / "manifest.csv", newline="") as manifest:
        out.writerow(["file", "status", "makespan"])
        for row in csv.DictReader(manifest):
            out.writerow([row["file"], *solve(folder / row["file"], seconds)])


if __name__ == "__main__":
    if len(sys.argv) not in (2, 3):
        sys.exit(__doc__)
    main(Path(sys.argv[1]), float(sys.argv[2]) if len(sys.argv) == 3 else 60.0)
