"""Solves a folder of .sm or .rcp instances with OR-Tools' CP-SAT, and prints a CSV of makespans.

Usage: solve.py FOLDER [SECONDS_EACH]
"""

import csv
import sys
from pathlib import Path

import psplib  # type: ignore[import-untyped]
from ortools.sat.python import cp_model


def solve(path: Path, seconds: float) -> tuple[str, int | None]:
    instance = psplib.parse(path, "psplib" if path.suffix == ".sm" else "patterson")
    modes = [job.modes[0] for job in instance.activities]
    horizon = sum(mode.duration for mode in modes)

    model = cp_model.CpModel()
    starts = [model.new_int_var(0, horizon, "") for _ in modes]
    runs = [
        model.new_fixed_size_interval_var(start, mode.duration, "")
        for start, mode in zip(starts, modes, strict=True)
    ]
    for i, job in enumerate(instance.activities):
        for j in job.successors:
            model.add(starts[j] >= starts[i] + modes[i].duration)
    for r, resource in enumerate(instance.resources):
        model.add_cumulative(runs, [mode.demands[r] for mode in modes], resource.capacity)
    model.minimize(starts[-1])

    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = seconds
    status = solver.solve(model)
    found = status in (cp_model.OPTIMAL, cp_model.FEASIBLE)
    return solver.status_name(status), solver.value(starts[-1]) if found else None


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
