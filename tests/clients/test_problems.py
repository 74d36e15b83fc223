"""Modes, lags and MiniZinc's data, in the hands of real parsers and solvers."""

import csv
import subprocess
from pathlib import Path

import psplib
import pyjobshop
import pytest
from ortools.scheduling.python import rcpsp

NETWORKS = "instances -n 12 --natural --covers 16 --seed 1 --count 4 -o set"
MODES = "--modes 3 --resources 2 --nonrenewable 2 --nonrenewable-factor 1"
LAGS = "--minimal-lags 0..3 --maximal-lags 0.33"


def problems(folder):
    with open(folder / "set/manifest.csv", newline="") as file:
        for row in csv.DictReader(file):
            path = folder / "set" / row["file"]
            yield row, path, psplib.parse(path, "rcpsp_max" if path.suffix == ".sch" else "psplib")


def solved(problem):
    model = pyjobshop.Model()
    resources = [
        (model.add_renewable if each.renewable else model.add_consumable)(each.capacity)
        for each in problem.resources
    ]
    # If there is a schedule, one ends by then. With no horizon, the solver times out on the others.
    horizon = sum(
        max([mode.duration for mode in job.modes] + (job.delays or []))
        for job in problem.activities
    )
    tasks = [model.add_task(latest_end=horizon) for _ in problem.activities]
    for task, job in zip(tasks, problem.activities, strict=True):
        for mode in job.modes:
            model.add_mode(task, resources, mode.duration, mode.demands)
        for place, later in enumerate(job.successors):
            if job.delays is None:
                model.add_end_before_start(task, tasks[later])
            else:
                model.add_start_before_start(task, tasks[later], job.delays[place])
    return model.solve(time_limit=60, display=False, num_workers=2)


@pytest.mark.parametrize(
    "flags",
    [
        MODES,
        LAGS,
        "--modes 12 --nonrenewable 11 --durations 1..99999 --demands 1..100000",
        "--modes 2 --resources 1",
        "--nonrenewable 1",
        "--format mm",
        "--format sch",
    ],
)
def test_both_parsers_read_the_same(posetgen, tmp_path, flags):
    posetgen(f"{NETWORKS} {flags}")
    for row, path, ours in problems(tmp_path):
        parser = rcpsp.RcpspParser()
        assert parser.parse_file(str(path))
        theirs, kinds = parser.problem(), range(len(ours.resources))
        assert [(r.max_capacity, r.renewable) for r in theirs.resources] == [
            (r.capacity, r.renewable) for r in ours.resources
        ]
        assert len(ours.activities) == int(row["n"]) + 2
        for task, job in zip(theirs.tasks, ours.activities, strict=True):
            needs = [dict(zip(r.resources, r.demands, strict=True)) for r in task.recipes]
            assert [r.duration for r in task.recipes] == [mode.duration for mode in job.modes]
            assert [[n.get(k, 0) for k in kinds] for n in needs] == [m.demands for m in job.modes]
            assert list(task.successors) == job.successors
            lags = [delays.recipe_delays[0].min_delays[0] for delays in task.successor_delays]
            # OR-Tools leaves out the source's lags of zero, in real files too.
            if job is ours.activities[0]:
                assert not any(job.delays or [])
            else:
                assert lags == (job.delays or [])


@pytest.mark.parametrize(
    "flags",
    [f"{MODES} --nonrenewable-strength 0,0.5", f"{LAGS} --slack 0,1 --resource-strength 0,1"],
)
def test_pyjobshop_solves_them_within_our_bounds(posetgen, tmp_path, flags):
    posetgen(f"{NETWORKS} {flags}")
    for row, _, problem in problems(tmp_path):
        result = solved(problem)
        assert result.status == pyjobshop.SolveStatus.OPTIMAL
        assert int(row["critical_path"]) <= result.objective <= int(row["known_makespan"])


@pytest.mark.parametrize(
    "flags", [f"{MODES} --nonrenewable-strength 0", f"{LAGS} --slack 0 --resource-strength 0"]
)
def test_without_the_promise_some_are_infeasible(posetgen, tmp_path, flags):
    posetgen(f"{NETWORKS} {flags} --allow-infeasible")
    outcomes = [(row["known_makespan"], solved(each).status) for row, _, each in problems(tmp_path)]
    assert ("", pyjobshop.SolveStatus.INFEASIBLE) in outcomes


def test_minizinc_finds_the_optimum_of_the_same_problem(posetgen, tmp_path):
    posetgen(f"{NETWORKS} --resource-strength 0.3 --format sm")
    posetgen(f"{NETWORKS}-dzn --resource-strength 0.3 --format dzn")
    model = Path(__file__).with_name("project.mzn")
    for row, path, problem in problems(tmp_path):
        data = tmp_path / "set-dzn" / path.with_suffix(".dzn").name
        lines = subprocess.check_output(["minizinc", "--solver", "gecode", model, data]).split()
        assert lines[-1] == b"=========="
        assert int(lines[-3]) == solved(problem).objective <= int(row["known_makespan"])
