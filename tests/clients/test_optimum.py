"""CP-SAT against planted optima, and its schedules before the judge."""

import csv
import sys
from pathlib import Path

import pytest
from ortools.sat.python import cp_model

sys.path.insert(0, str(Path(__file__).parents[2] / "scripts"))
from solve import model_of, read  # noqa: E402

NETWORKS = "--natural --stream 3 --max-in-degree 3 --max-out-degree 3 --minimal 3 --maximal 3"
LEVELS = "--resource-factor 0.25,1 --resource-strength 0.2,1 --count 3"


def solved(posetgen, folder, flags, time):
    """The status, the makespan and the planted optimum of each problem."""
    posetgen(f"instances {flags} {NETWORKS} {LEVELS} --known-optimum --seed 1 -o set")
    with open(folder / "set/manifest.csv", newline="") as file:
        rows = list(csv.DictReader(file))
    for row in rows:
        problem, solver = read(folder / "set" / row["file"]), cp_model.CpSolver()
        solver.parameters.num_workers = 1
        solver.parameters.max_deterministic_time = time
        status = solver.solve(model_of(problem))
        starts = list(solver.response_proto.solution)[: len(problem.activities)]
        table = "".join(f"{job} {start}\n" for job, start in enumerate(starts, 1))
        said = posetgen(f"validate set/{row['file']} -", stdin=table.encode()).decode()
        assert said.startswith(f"feasible, with makespan {starts[-1]};")
        assert int(row["critical_path"]) <= int(row["optimum"]) <= starts[-1]
        yield status, starts[-1], int(row["optimum"])


def test_small_optima_are_proved(posetgen, tmp_path):
    results = list(solved(posetgen, tmp_path, "-n 14 --covers 18", 30))
    assert len(results) == 12
    assert all(status == cp_model.OPTIMAL and found == least for status, found, least in results)


@pytest.mark.parametrize("flags", ["-n 60 --covers 106", "-n 120 --covers 214"])
def test_large_optima_are_never_beaten_and_seldom_found(posetgen, tmp_path, flags):
    results = list(solved(posetgen, tmp_path, flags, 0.1))
    assert len(results) == 12 and sum(found == least for _, found, least in results) <= 3
