"""The one-call test of a solver, and designs as values."""

import multiprocessing
import pickle
import sys
import threading

import numpy as np
import pytest

import posetgen
from posetgen import Answer, test_solver


def one_at_a_time(problem):
    """It takes the jobs' numbers for a topological order."""
    return "infeasible" if problem.infeasible else np.cumsum(problem.durations) - problem.durations


@pytest.mark.parametrize("preset", ["corner-cases", "corner-cases-modes", "corner-cases-lags"])
def test_a_correct_solver_passes_and_corner_cases_survive_pickling(preset):
    report = test_solver(lambda problem: problem.solve(10**5), preset=preset, count=200)
    assert report and report.problems == 200 and report.failure is None
    for problem in posetgen.problems(preset=preset, seed=2, count=60, without="word-sized"):
        copy, format = pickle.loads(pickle.dumps(problem)), "sch" if len(problem.lags) else "mm"
        assert copy == problem and copy.render(format) == problem.render(format)
        assert (copy.optimum is None) == copy.infeasible == ("infeasible" in problem.traits)


@pytest.mark.parametrize(
    ("solver", "kind", "jobs", "said"),
    [
        (one_at_a_time, "infeasible-schedule", 2, "shuffled"),
        (lambda _: "infeasible", "not-infeasible", 1, "the optimum is 1"),
        (lambda p: p.optimum and Answer(p.known_starts + 1, optimal=True), "not-optimal", 1, "2"),
        (lambda problem: [0] * (len(problem.durations) + 1), "malformed-answer", 1, "4 starts"),
        (lambda problem: problem.durations[99], "crash", 1, "IndexError"),
    ],
)
def test_a_failure_is_shrunk_and_reported(solver, kind, jobs, said):
    report = test_solver(solver)
    failure = report.failure
    assert not report and (failure.kind, len(failure.problem.durations) - 2) == (kind, jobs)
    assert said in repr(report) and failure.chart._repr_svg_().startswith("<svg")
    assert failure.original == posetgen.problems(preset="corner-cases", seed=1)[report.problems - 1]


def test_traits_can_be_left_out_and_ctrl_c_is_no_finding():
    assert test_solver(one_at_a_time, without=["shuffled"], count=300)
    assert test_solver(one_at_a_time, posetgen.problems([5, 9], 1, count=3)).problems == 6
    with pytest.raises(ValueError, match="unknown trait"):
        test_solver(one_at_a_time, without="tidy")
    with pytest.raises(SystemExit):
        test_solver(sys.exit)


def test_a_design_is_pickled_and_indexed():
    model = posetgen.instances(8, 1, natural=True, covers=9)[0]
    for design in [
        posetgen.problems([6, 8], 1, resources=[1, 2], count=2, first=10, only=[11, 12, 16]),
        posetgen.problems(posets=posetgen.Generator(5, 1).take(3), seed=1),
        posetgen.problems(like_problem=model, natural=True, seed=1, count=3),
    ]:
        copy, whole = pickle.loads(pickle.dumps(design)), list(design)
        assert list(copy) == whole == design[:] and len({*whole, *copy}) == 3
        assert design[-1] == whole[2] != design[0]
        with pytest.raises(IndexError):
            design[3]
    assert [each.cell for each in posetgen.problems([6, 8], 1)] == [{"n": 6}, {"n": 8}]


@pytest.mark.skipif(sys.platform != "linux", reason="it forks")
@pytest.mark.filterwarnings("ignore:.*fork.*:DeprecationWarning")
def test_a_fork_while_another_thread_draws_does_not_hang_the_child():
    design = posetgen.problems(600, 1, method="rangen", order_strength=0.5, count=1000)
    is_done = threading.Event()
    busy = threading.Thread(target=lambda: any(is_done.is_set() for _ in design))
    busy.start()
    try:
        for _ in range(5):
            child = multiprocessing.get_context("fork").Process(target=design.at, args=[7])
            child.start()
            child.join(60)
            child.kill()
            assert child.exitcode == 0
    finally:
        is_done.set()
        busy.join()
