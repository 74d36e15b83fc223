"""The exact solver against CP-SAT, which also takes the one-call test as a program."""

import csv
import sys
from pathlib import Path

import pytest
from cp_sat_solver import answer

PRESETS = {"corner-cases": "rcp", "corner-cases-modes": "mm", "corner-cases-lags": "sch"}
LIKE_J10 = (
    "-n 10 --natural --covers 12 --modes 3 --resources 2 --nonrenewable 2 --switching-modes"
    " --allow-infeasible --resource-strength 0.2,0.7 --nonrenewable-strength 0.3,0.7 --count 15"
)
LIKE_UBO10 = (
    "-n 10 --natural --covers 12 --resources 5 --minimal-lags 0..3 --maximal-lags 0.3"
    " --allow-infeasible --slack 1,8 --resource-strength 0,0.5 --count 15"
)


def written(posetgen, folder, flags):
    posetgen(f"instances {flags} --seed 1 -o set")
    with open(folder / "set/manifest.csv", newline="") as file:
        return list(csv.DictReader(file))


def optimum_by_cp_sat(path):
    status, rows = answer(path)
    assert status != "unknown"
    return "infeasible" if status == "infeasible" else str(rows[-1][1])


@pytest.mark.parametrize("preset", PRESETS)
def test_the_optima_of_corner_cases_are_cp_sats(posetgen, tmp_path, preset):
    flags = f"--preset {preset} --count 600 --without word-sized,huge-durations"
    for row in written(posetgen, tmp_path, flags):
        assert row["optimum"] == optimum_by_cp_sat(tmp_path / "set" / row["file"]), row


@pytest.mark.parametrize("flags", [LIKE_J10, LIKE_UBO10])
def test_problems_of_ten_jobs_are_settled_as_cp_sat_does(posetgen, tmp_path, flags):
    found = set()
    for row in written(posetgen, tmp_path, flags):
        least = optimum_by_cp_sat(tmp_path / "set" / row["file"])
        status = 3 if least == "infeasible" else 0
        said = posetgen(f"solve set/{row['file']}", status=status).decode().split()
        assert said == [least] or said[-2].split(",")[1] == least
        found.add(status)
    assert 0 in found


@pytest.mark.parametrize(("preset", "extension"), PRESETS.items())
def test_cp_sat_passes_as_a_program(posetgen, preset, extension):
    solver = f"{sys.executable} {Path(__file__).parent / 'cp_sat_solver.py'}"
    said = posetgen(f"test --preset {preset} --count 16 --timeout 60 -o f.{extension} -- {solver}")
    assert said.startswith(b"The solver passed 16 problems.")
