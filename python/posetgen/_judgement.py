"""What the judge finds in a schedule, its chart, and what the exact solver finds."""

from __future__ import annotations

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from ._arrays import fixed


@dataclass(frozen=True)
class Violation:
    """One way in which a schedule breaks the rules. Jobs count as in the schedule.

    kind: one of the following, which says what the other fields mean.
        "start": the job starts at `time`, on the wrong side of `limit`.
        "mode": the job has no mode `amount`. Its last one is `limit`.
        "arc": the second job starts at `time`, before the first one ends at `limit`.
        "lag": the second job starts at `time`, but the lag `amount` from the first one lets it
            start only at `limit`.
        "budget": the modes need `amount` of a non-renewable `resource`, whose budget is `limit`.
        "capacity": a renewable `resource` of capacity `limit` is overloaded from `time` to
            `until`. At first the jobs need `amount` of it.
    jobs: at most 256. If the schedule has no dummies, the source is -1, and the sink follows the
        last job.
    """

    kind: str
    jobs: tuple[int, ...]
    resource: int | None
    time: int | None
    until: int | None
    amount: int
    limit: int


@dataclass(frozen=True)
class Judgement:
    """What `Instance.judge` found. It is true if the schedule is feasible.

    violations: each in words.
    makespan: when the last job ends, whether or not the schedule is feasible.
    details: the first 10,000 violations as values, in the same order.
    """

    violations: tuple[str, ...]
    makespan: int
    details: tuple[Violation, ...] = field(default=(), repr=False, compare=False)

    @property
    def feasible(self) -> bool:
        """Whether the schedule breaks no rule."""
        return not self.violations

    def __bool__(self) -> bool:
        return self.feasible

    def __str__(self) -> str:
        return "\n".join(self.violations) or f"feasible, with makespan {self.makespan}"


class Chart(str):
    """A picture as the text of an SVG file. A notebook shows it."""

    def _repr_svg_(self) -> str:
        return str(self)


@dataclass(frozen=True, eq=False)
class Solution:
    """What `Instance.solve` found.

    status: "optimal", "infeasible", or "unknown" if the steps ran out.
    starts, modes: the best schedule that it found, with the dummies; or None.
    lower_bound: no schedule is shorter.
    steps: how many it took.
    """

    status: str
    starts: NDArray[np.int64] | None
    modes: NDArray[np.int64] | None
    lower_bound: int
    steps: int

    @property
    def optimum(self) -> int | None:
        """The least makespan, if that was proved."""
        return self.lower_bound if self.status == "optimal" else None


def solution_of(
    status: str, best: tuple[list[int], list[int]] | None, lower_bound: int, steps: int
) -> Solution:
    starts, modes = map(fixed, best) if best else (None, None)
    return Solution(status, starts, modes, lower_bound, steps)
