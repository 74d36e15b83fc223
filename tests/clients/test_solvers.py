import csv
import json
import subprocess
import sys
from collections import Counter
from pathlib import Path

import psplib
import pytest
from ortools.scheduling.python import rcpsp

SOLVE = Path(__file__).parents[2] / "scripts/solve.py"


def arcs_between_jobs(n, covers):
    """Jobs are the elements level by level, and by label within a level, between two dummies."""
    level = [0] * n
    for _ in range(n):
        for i, j in covers:
            level[j] = max(level[j], level[i] + 1)
    job = {x: k for k, x in enumerate(sorted(range(n), key=level.__getitem__), 1)}
    arcs = {(job[i], job[j]) for i, j in covers}
    arcs |= {(0, job[x]) for x in set(range(n)) - {j for _, j in covers}}
    return arcs | {(job[x], n + 1) for x in set(range(n)) - {i for i, _ in covers}}


def by_psplib(path):
    instance = psplib.parse(path, "psplib" if path.suffix == ".sm" else "patterson")
    jobs = instance.activities
    return (
        {(i, j) for i, job in enumerate(jobs) for j in job.successors},
        [(job.modes[0].duration, job.modes[0].demands) for job in jobs],
        [resource.capacity for resource in instance.resources],
    )


def by_ortools(path):
    parser = rcpsp.RcpspParser()
    assert parser.parse_file(str(path))
    problem = parser.problem()

    def work(recipe):
        demands = dict(zip(recipe.resources, recipe.demands, strict=True))
        return recipe.duration, [demands.get(r, 0) for r in range(len(problem.resources))]

    return (
        {(i, j) for i, task in enumerate(problem.tasks) for j in task.successors},
        [work(task.recipes[0]) for task in problem.tasks],
        [resource.max_capacity for resource in problem.resources],
    )


def manifest(folder):
    with open(folder / "manifest.csv", newline="") as file:
        return list(csv.DictReader(file))


@pytest.mark.parametrize("seed", [1, 2**64 - 1])
@pytest.mark.parametrize(
    ("n", "law", "options"),
    [
        (1, "", "--resources 1"),
        (30, "--order-strength 0.25", ""),
        (30, "--order-strength 1", "--resource-factor 0"),
        (120, "", "--resources 12 --durations 99999..100000 --demands 1..100000"),
        (300, "--order-strength 0.75", "--resource-factor 1 --resource-strength 0"),
    ],
)
def test_both_parsers_read_the_poset(posetgen, tmp_path, seed, n, law, options):
    flags = f"-n {n} --count 2 --seed {seed} {law}"
    posets = [json.loads(line) for line in posetgen(f"generate {flags} --format jsonl").split()]
    for suffix in ("rcp", "sm"):
        posetgen(f"instances {flags} {options} --format {suffix} -o {suffix}")
    rows = zip(manifest(tmp_path / "rcp"), manifest(tmp_path / "sm"), posets, strict=True)
    for rcp, sm, poset in rows:
        paths = [tmp_path / "rcp" / rcp["file"], tmp_path / "sm" / sm["file"]]
        readings = [read(path) for path in paths for read in (by_psplib, by_ortools)]
        arcs, jobs, _ = readings[0]
        assert all(reading == readings[0] for reading in readings)
        assert arcs == arcs_between_jobs(n, poset["edges"])
        assert (int(sm["seed"]), int(sm["covers"])) == (seed, len(poset["edges"]))
        assert int(sm["total_duration"]) == sum(duration for duration, _ in jobs)


@pytest.mark.parametrize("strength", [0, 1])
def test_cp_sat_solves_a_set(posetgen, tmp_path, strength):
    flags = f"--order-strength 0.3 --resource-strength {strength}"
    posetgen(f"instances -n 12 --count 5 --seed 1 {flags} --format sm -o set")
    output = subprocess.check_output([sys.executable, SOLVE, tmp_path / "set"], text=True)
    results = list(csv.DictReader(output.splitlines()))
    assert [result["status"] for result in results] == ["OPTIMAL"] * 5
    pairs = zip(results, manifest(tmp_path / "set"), strict=True)
    delays = [int(result["makespan"]) - int(row["critical_path"]) for result, row in pairs]
    # At strength 1 no resource is ever short, so the critical path is the optimum.
    assert min(delays) >= 0 and (max(delays) == 0) == (strength == 1)


def test_cp_sat_solves_some_of_a_preset(posetgen, tmp_path):
    posetgen("instances --preset j30 --seed 1 --count 1 --resource-factor 0.25 --format sm -o j30")
    output = subprocess.check_output([sys.executable, SOLVE, tmp_path / "j30"], text=True)
    results = list(csv.DictReader(output.splitlines()))
    assert [result["status"] for result in results] == ["OPTIMAL"] * 12
    for result, row in zip(results, manifest(tmp_path / "j30"), strict=True):
        arcs, _, _ = by_psplib(tmp_path / "j30" / row["file"])
        assert len(arcs) == int(row["cell_covers"]) + 6
        assert max(Counter(i for i, _ in arcs).values()) == 3
        assert max(Counter(j for _, j in arcs).values()) == 3
        delay = int(result["makespan"]) - int(row["critical_path"])
        assert delay == 0 if row["cell_resource_strength"] == "1" else delay >= 0
