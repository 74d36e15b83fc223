"""A solver author's loop."""

import dataclasses
import pickle
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import posetgen
from posetgen import Instance

KINDS = [
    ("sm", {"known_optimum": True}),
    ("mm", {"modes": 3, "nonrenewable": 2}),
    ("sch", {"minimal_lags": (0, 3), "maximal_lags": 0.3}),
]


def earliest(problem):
    """It forgets the resources."""
    starts = np.zeros(len(problem.durations), int)
    for i, j in problem.arcs:
        starts[j] = max(starts[j], starts[i] + problem.durations[i])
    return starts


@pytest.mark.parametrize(("format", "options"), KINDS)
def test_a_problem_is_the_same_saved_built_and_unpickled(format, options):
    [problem] = posetgen.instances(15, 1, natural=True, covers=20, **options)
    problem.save(f"a.{format}")
    arrays = {
        name: getattr(problem, name) for name in ["capacities", "arcs", "modes", "budgets", "lags"]
    }
    read, built = Instance.read(Path(f"a.{format}")), Instance.from_arrays(**arrays)
    assert (
        read.render(format)
        == built.render(format)
        == pickle.loads(pickle.dumps(read)).render(format)
    )
    assert pickle.loads(pickle.dumps(problem)).render(format) == Path(f"a.{format}").read_text()
    for each in (problem, read, built):
        verdict = each.judge(problem.known_starts, problem.known_modes)
        assert verdict and verdict.makespan == problem.known_starts[-1] >= each.lower_bound
        assert not each.judge(problem.known_starts // 2, problem.known_modes)
    assert problem.optimum == (problem.lower_bound if format == "sm" else None)
    with pytest.raises(FileExistsError):
        problem.save(f"a.{format}")


def test_own_arrays_are_judged_in_their_own_numbers():
    problem = Instance.from_arrays([3, 2, 0], [2, 2, 0], [3], [(1, 0)])
    assert problem.durations.tolist() == [0, 3, 2, 0, 0] and problem.poset.covers() == [(1, 0)]
    assert str(problem.judge([2.0, 0, 0])) == "feasible, with makespan 5"
    assert problem.judge([2, 0, -1]).violations == ("job 2 starts at -1, before time 0",)
    longer = dataclasses.replace(problem, durations=problem.durations + [0, 0, 1, 0, 0])
    assert "the arc from job 1 to job 0" in str(longer.judge([2, 0, 0]))
    assert Instance.from_arrays([1, 2], arcs=[(0, 1)]).critical_path == 3


@pytest.mark.parametrize(
    ("call", "error", "cause"),
    [
        (lambda: Instance.from_arrays([1, 1], arcs=[(0, 1), (1, 0)]), posetgen.DataError, "cycle"),
        (lambda: Instance.from_arrays([1, 1], [[1]], [1]), ValueError, "1 rows of demands"),
        (lambda: Instance.from_arrays([1, 1], [[1], [1, 2]], [1]), ValueError, "differ in length"),
        (lambda: Instance.from_arrays([1], [[1, 2]], [1]), ValueError, "rows of 1"),
        (lambda: Instance.from_arrays([-1]), ValueError, "from 0 to"),
        (lambda: Instance.from_arrays([1.5]), TypeError, "whole numbers"),
        (lambda: Instance.from_arrays(np.ones(10**7, int)), ValueError, "past the limit"),
        (lambda: Instance.from_arrays([1]).judge([0, 0]), ValueError, "has 2 starts"),
        (lambda: Instance.from_arrays([1]).shrink(lambda _: 1 / 0), ZeroDivisionError, "zero"),
        (lambda: Instance.read("none.sm"), FileNotFoundError, "none.sm"),
        (lambda: posetgen.problems(5, 1).at(1), IndexError, "no problem 1"),
        (lambda: posetgen.problems(5, only=0), TypeError, "need the seed"),
        (lambda: posetgen.instances(5, 1, modes=2, known_optimum=True), ValueError, "one mode"),
        (lambda: posetgen.instances(30, 1, count=10**13), MemoryError, "cannot allocate"),
    ],
)
def test_mistakes_are_named(call, error, cause):
    with pytest.raises(error, match=cause):
        call()


def test_replace_works_out_again_what_follows_from_the_arrays():
    [planted] = posetgen.instances(15, 1, natural=True, covers=20, known_optimum=True)
    assert dataclasses.replace(planted, seed=planted.seed).optimum == planted.optimum
    for problem in (planted, pickle.loads(pickle.dumps(planted))):
        longer = dataclasses.replace(problem, durations=problem.durations * 3)
        assert longer.optimum is None and longer.critical_path == 3 * problem.critical_path
        assert longer.judge(longer.known_starts) and longer.modes[1][0, 0] == longer.durations[1]
        slower = dataclasses.replace(problem, modes=longer.modes)
        assert slower.durations.tolist() == longer.durations.tolist()
        assert dataclasses.replace(problem, capacities=problem.capacities * 0).known_starts is None
        assert dataclasses.replace(problem, arcs=problem.arcs[:0]).poset.covers() == []


def test_a_violation_is_a_value():
    [overload] = Instance.from_arrays([3, 2], [2, 2], [3]).judge([0, 1]).details
    assert overload == posetgen.Violation("capacity", (0, 1), 0, 1, 3, amount=4, limit=3)


def test_odd_problems_are_held_and_survive_pickling():
    assert Instance.from_arrays([]).judge([]).makespan == 0
    twice = Instance.from_arrays([1, 1], arcs=[(0, 1)] * 2, keep_repeated_arcs=True)
    assert pickle.loads(pickle.dumps(twice)).render("stg") == twice.render("stg")
    assert len(twice.arcs) == len(Instance.from_arrays([1, 1], arcs=[(0, 1)] * 2).arcs) + 1


def test_losses_are_warned_of():
    Path("a.dzn").write_text("n_res=1; rc=[1]; n_tasks=1; d=[2]; rr=[|1|]; suc=[{}]; due=[2];")
    with pytest.warns(UserWarning, match="fields are left out: due"):
        problem = Instance.read("a.dzn")
    with pytest.warns(UserWarning, match="stg holds no resources"):
        problem.save("a.stg")
    with pytest.warns(UserWarning, match="other paths imply"):
        [dense] = posetgen.instances(10, 1, method="dag", edges=20)
    assert len(dense.poset.covers()) + len(dense.implied_arcs) == 20
    Path("a.sm").write_text(problem.render("sm").replace("2        0 ", "9        7 "))
    assert "9        7 " in pickle.loads(pickle.dumps(Instance.read("a.sm"))).render("sm")


def test_a_bug_is_shrunk_to_two_jobs():
    problem = posetgen.problems(preset="j30", seed=1, natural=True).at(0)
    small = problem.shrink(lambda each: not each.judge(earliest(each)))
    assert small.durations.tolist() == [0, 1, 1, 0] and small.capacities.tolist() == [1]


def test_problems_are_replayed_by_number():
    design = {"n": 9, "seed": 1, "covers": [9, 12], "resources": [1, 2], "count": 3, "first": 50}
    whole = [(each.number, each.cell, each.render("sm")) for each in posetgen.instances(**design)]
    lazy = posetgen.problems(**design)
    for some, expected in [
        (lazy, whole),
        (lazy, whole),
        ([lazy.at(58), lazy.at(51)], [whole[8], whole[1]]),
        (posetgen.problems(**design, only=[61, 53]), [whole[3], whole[11]]),
        (posetgen.instances(**design, shard=(1, 3)), whole[4:8]),
    ]:
        assert len(some) == len(expected)
        assert [(each.number, each.cell, each.render("sm")) for each in some] == expected


def test_like_problem_is_the_commands(command):
    command("instances -n 12 --natural --covers 15 --modes 2 --nonrenewable 1 --seed 1 -o model")
    command("instances --like-problem model/n12_000000.mm --natural --seed 2 -o like")
    for model in ["model/n12_000000.mm", Instance.read("model/n12_000000.mm")]:
        [like] = posetgen.instances(like_problem=model, natural=True, seed=2)
        assert like.render("mm") == Path("like/n12_000000.mm").read_text()


def test_an_option_with_no_effect_is_warned_of():
    with pytest.warns(UserWarning, match="nonrenewable_strength has no effect"):
        posetgen.instances(5, 1, nonrenewable_strength=[0.2, 0.7])


@pytest.mark.skipif(sys.platform != "linux", reason="it caps the address space")
def test_a_list_that_outgrows_the_memory_raises_and_the_lazy_form_goes_on():
    script = """if True:
        import resource, posetgen
        design = dict(n=400, seed=1, method="graph-order", p=0.01, resources=64, count=500)
        design["threads"] = 1
        used = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
        resource.setrlimit(resource.RLIMIT_AS, (used + (90 << 20),) * 2)
        try:
            posetgen.instances(**design)
        except MemoryError:
            print(sum(1 for _ in posetgen.problems(**design)))
    """
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "500\n"
