"""Testing a solver in one call."""

from __future__ import annotations

import traceback
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, TypeAlias

from numpy.typing import ArrayLike

from . import _native
from ._arrays import schedule_of
from ._instances import Instance, own
from ._judgement import Chart, Solution, solution_of
from ._problems import Problems, problems


@dataclass(frozen=True, eq=False)
class Answer:
    """A schedule as `Instance.judge` takes it, perhaps with the claim that none is shorter."""

    starts: ArrayLike
    modes: ArrayLike | None = None
    optimal: bool = False


Reply: TypeAlias = Answer | Solution | ArrayLike | None


@dataclass(frozen=True, eq=False)
class Failure:
    """A solver's failure, on as small a problem as could be found.

    kind: "infeasible-schedule", "not-optimal", "not-infeasible", "malformed-answer" or "crash".
    fault: what was wrong, in words. Jobs count as in the small problem, with its dummies.
    problem, solution, traits: the small problem, its right answer, and the traits it still has.
    original: the problem that the solver first failed on.
    chart: a Gantt chart of the solver's schedule, or of the right one if it gave none.
    """

    kind: str
    fault: str
    problem: Instance
    solution: Solution
    traits: list[str]
    original: Instance
    chart: Chart = field(repr=False)


@dataclass(frozen=True, eq=False, repr=False)
class TestReport:
    """What `test_solver` found. It is true if the solver passed, and prints as a report.

    problems: how many the solver got, with the one that it failed on.
    unknown: on how many it answered that it does not know.
    unchecked: how many of its claims could be neither proved nor refuted.
    """

    text: str
    problems: int
    unknown: int
    unchecked: int
    failure: Failure | None

    @property
    def passed(self) -> bool:
        """Whether no answer was wrong."""
        return self.failure is None

    def __bool__(self) -> bool:
        return self.passed

    def __repr__(self) -> str:
        return self.text


def test_solver(
    solver: Callable[[Instance], Reply], design: Problems | None = None, **keywords: Any
) -> TestReport:
    """Gives a solver problems until it fails, and shrinks that problem.

    The solver returns a start for each job; an `Answer`, which may have modes and claim to be
    optimal; "infeasible"; or "unknown", for which None also stands. It fails by an infeasible
    schedule, by a false claim, or by an exception.

    The problems are those of `design`, or those that `problems` gives for the keywords. By default
    they are the 2,000 corner cases of seed 1.

    >>> test_solver(lambda problem: problem.solve(), preset="corner-cases-lags", count=100)
    The solver passed 100 problems.
    """
    if design is None:
        if not keywords.keys() & {"n", "preset", "posets", "like", "like_problem"}:
            keywords["preset"] = "corner-cases"
        design = problems(**{"seed": 1, **keywords})
    elif keywords:
        raise TypeError("give a design or its keywords, not both")
    if not callable(solver):
        raise TypeError(f"the solver must be a function, not {solver!r}")

    def answer(native: _native.Instance) -> tuple[str, list[int], list[int], str]:
        problem = own(native)
        try:
            return *understood(solver(problem)), ""
        except Exception as error:
            place = traceback.extract_tb(error.__traceback__)[-1]
            where = f"in {place.name}, line {place.lineno}"
            return "failed", [], [], f"{type(error).__name__}: {error} ({where})"

    text, count, unknown, unchecked, failed = design._native.test(answer)
    if failed is None:
        return TestReport(text, count, unknown, unchecked, None)
    kind, fault, small, solution, traits, first, chart = failed
    original = design.at(first.number())
    failure = Failure(
        kind, fault, own(small), solution_of(*solution), traits, original, Chart(chart)
    )
    return TestReport(text, count, unknown, unchecked, failure)


def understood(reply: Reply) -> tuple[str, list[int], list[int]]:
    """The kind of an answer, its starts and its modes."""
    if isinstance(reply, Solution):
        is_optimal = reply.status == "optimal"
        reply = (
            reply.status if reply.starts is None else Answer(reply.starts, reply.modes, is_optimal)
        )
    if reply is None:
        return "unknown", [], []
    if isinstance(reply, str):
        if reply not in ("infeasible", "unknown"):
            raise ValueError(f'the answer {reply!r} is neither "infeasible" nor "unknown"')
        return reply, [], []
    whole = reply if isinstance(reply, Answer) else Answer(reply)
    return "optimal" if whole.optimal else "feasible", *schedule_of(whole.starts, whole.modes)


# Their names would make pytest collect them from any test file that imports them.
for _named_like_a_test in (test_solver, TestReport):
    setattr(_named_like_a_test, "__test__", False)  # noqa: B010
