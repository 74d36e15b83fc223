"""One scheduling problem, and the judge of its schedules."""

from __future__ import annotations

import os
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native
from ._poset import Poset
from ._values import Path

# The cycle time, and the data on the arcs.
Extras = tuple[int | None, Sequence[float]]


@dataclass(frozen=True)
class Judgement:
    """What `Instance.judge` found. It is true if the schedule is feasible.

    violations: each in words.
    makespan: when the last job ends, whether or not the schedule is feasible.
    """

    violations: tuple[str, ...]
    makespan: int

    @property
    def feasible(self) -> bool:
        """Whether the schedule breaks no rule."""
        return not self.violations

    def __bool__(self) -> bool:
        return self.feasible

    def __str__(self) -> str:
        return "\n".join(self.violations) or f"feasible, with makespan {self.makespan}"


@dataclass(frozen=True, eq=False)
class Instance:
    """A scheduling problem, which is drawn, `read`, or built `from_arrays`.

    Jobs count from 0, and the first and the last are dummies. If it was drawn, jobs 1 to n are
    `poset.linear_extension()`; if not, they keep their order. The arrays are read-only.

    seed, number: with its design's keywords and `only=number`, these give it again. They are 0
        if it was not drawn.
    cell: its level of each factor that the design varies.
    poset: its network, without the dummies.
    durations, demands, capacities: of shapes (jobs,), (jobs, resources) and (resources,), for the
        renewable resources and each job's first mode.
    modes: for each job an array with a row for each mode: its duration, its renewable demands and
        its non-renewable ones.
    budgets: what all jobs together may use of each non-renewable resource.
    arcs: of shape (arcs, 2). In a row (i, j), job j starts only when job i has ended.
    lags: of shape (lags, 3). If there are any, they hold in place of that: in a row (i, j, d), job
        j starts at least d after job i does.
    known_starts, known_modes: a feasible schedule, whose last start is its makespan; or None.
    critical_path: the makespan if resources were unlimited.
    optimum: the least makespan, which the known schedule reaches; None without known_optimum.
    """

    seed: int
    number: int
    cell: dict[str, int | float | str]
    poset: Poset = field(repr=False)
    durations: NDArray[np.int64] = field(repr=False)
    demands: NDArray[np.int64] = field(repr=False)
    capacities: NDArray[np.int64] = field(repr=False)
    arcs: NDArray[np.int64] = field(repr=False)
    critical_path: int
    _factors: dict[str, list[Any]] = field(repr=False)
    modes: tuple[NDArray[np.int64], ...] = field(repr=False, kw_only=True)
    budgets: NDArray[np.int64] = field(repr=False, kw_only=True)
    lags: NDArray[np.int64] = field(repr=False, kw_only=True)
    known_starts: NDArray[np.int64] | None = field(repr=False, kw_only=True)
    known_modes: NDArray[np.int64] | None = field(repr=False, kw_only=True)
    _edges: list[tuple[int, int]] | None = field(default=None, repr=False)
    optimum: int | None = field(default=None, repr=False, kw_only=True)
    _extras: Extras = field(default=(None, ()), repr=False, kw_only=True)

    @staticmethod
    def read(path: Path) -> Instance:
        """The whole problem in a file of any format that `render` writes."""
        return own(_native.Instance.read(os.fspath(path)))

    @staticmethod
    def from_arrays(
        durations: ArrayLike | None = None,
        demands: ArrayLike = (),
        capacities: ArrayLike = (),
        arcs: ArrayLike = (),
        *,
        modes: Sequence[ArrayLike] | None = None,
        budgets: ArrayLike = (),
        lags: ArrayLike = (),
    ) -> Instance:
        """A problem of your own, from arrays shaped as the attributes of these names.

        `modes` stands in place of durations and demands. Zero durations are allowed, and a cycle
        is a DataError. A lag replaces an arc between the same jobs. Dummies are added unless the
        first and the last job are such; job j of the arrays is then job j + 1.

        >>> problem = Instance.from_arrays([3, 2], [[1], [1]], [1])
        >>> print(problem.judge([0, 3]))
        feasible, with makespan 5
        """
        limits, others = integers("capacities", capacities), integers("budgets", budgets)
        width = len(limits) + len(others)
        if modes is None:
            times = integers("durations", () if durations is None else durations)
            needs = integers("demands", demands, width)
            if width and len(needs) != len(times):
                raise ValueError(
                    f"there are {len(times)} durations, and {len(needs)} rows of demands"
                )
            modes = list(np.column_stack([times, needs.reshape(len(times), width)])[:, None])
        elif durations is not None or np.size(demands):
            raise TypeError("give modes, or durations and demands, not both")
        return own(built(modes, limits, arcs, others, lags, (None, ())))

    @property
    def lower_bound(self) -> int:
        """The greatest of the critical path and each resource's work over its capacity."""
        return self._handle.bounds()[1]

    def judge(self, starts: ArrayLike, modes: ArrayLike | None = None) -> Judgement:
        """Checks a schedule against every arc, lag, mode, budget and capacity.

        It has a start for each job, with both dummies or with neither, and a mode from 0 if some
        job has several. Violations count jobs as `starts` does.
        """
        chosen = integers("modes", () if modes is None else modes, signed=64)
        times = integers("starts", starts, signed=64)
        violations, makespan = self._handle.judge(times.tolist(), chosen.tolist())
        return Judgement(tuple(violations), makespan)

    def shrink(self, fails: Callable[[Instance], object]) -> Instance:
        """A small problem on which `fails` still returns true, as it must on this one.

        Every candidate is feasible if this one is. An exception from `fails` ends the search.
        """
        return own(self._handle.shrink(lambda candidate: fails(own(candidate))))

    def render(self, format: str = "rcp") -> str:
        """The text of a file in the format "rcp", "sm", "stg", "alb", "dot" or "dzn".

        Modes need "mm", and lags "sch".
        With method "dag", "stg" and "dot" hold the edges that other paths imply too.
        """
        return self._handle.render(format)

    def save(self, path: Path, *, force: bool = False) -> None:
        """Writes a file whole or not at all, in the format that its extension names."""
        self._handle.save(os.fspath(path), force)

    @cached_property
    def _handle(self) -> _native.Instance:
        """An instance that was unpickled or replaced makes it again."""
        if self._factors:
            edges = self.poset._order.covers() if self._edges is None else self._edges
            network = _native.Network(self.poset.n, edges)
            drawn = _native.Instance.draw(network, self._factors, self.seed, self.number)
            again = fields_of(drawn)
            if all(np.array_equal(again[name], getattr(self, name)) for name in PLAIN) and all(
                map(np.array_equal, again["modes"], self.modes)
            ):
                return drawn
        jobs = zip(self.modes, self.durations, self.demands, strict=True)
        modes = [
            np.vstack([np.r_[time, needs, rows[0, 1 + len(needs) :]], rows[1:]])
            for rows, time, needs in jobs
        ]
        return built(modes, self.capacities, self.arcs, self.budgets, self.lags, self._extras)

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "_handle"}


PLAIN = ["durations", "demands", "capacities", "arcs", "budgets", "lags"]


def integers(
    name: str, values: Any, width: int | None = None, signed: int = 0
) -> NDArray[np.int64]:
    """A list, or rows of that width. `signed` gives the bits of numbers that may be negative."""
    shape = "a list" if width is None else f"rows of {width}"
    try:
        array = np.asarray(values)
    except ValueError:
        raise ValueError(f"{name} must be {shape}, and its rows differ in length") from None
    if array.size == 0:
        return np.zeros(0 if width is None else (0, width), np.int64)
    if array.ndim == 1 and width == 1:
        array = array[:, None]
    if array.ndim == 0 or array.shape[1:] != (() if width is None else (width,)):
        raise ValueError(f"{name} must be {shape}, and has the shape {array.shape}")
    if array.dtype.kind not in "iuf" or not np.array_equal(array, np.round(array)):
        raise TypeError(f"{name} must be whole numbers")
    low, high = (-(2 ** (signed - 1)), 2 ** (signed - 1) - 1) if signed else (0, 2**31 - 1)
    if array.min().item() < low or array.max().item() > high:
        raise ValueError(f"{name} must be from {low} to {high}")
    return array.astype(np.int64)


def built(
    modes: Sequence[ArrayLike],
    capacities: NDArray[np.int64],
    arcs: ArrayLike,
    budgets: NDArray[np.int64],
    lags: ArrayLike,
    extras: Extras,
) -> _native.Instance:
    width = 1 + len(capacities) + len(budgets)
    jobs = [integers("a job's modes", rows, width) for rows in modes]
    rows = np.concatenate([np.zeros((0, width), np.int64), *jobs])
    timed = integers("lags", lags, 3, signed=32)
    integers("the jobs of lags", timed[:, :2], 2)
    return _native.Instance(
        (
            rows[:, 0].tolist(),
            rows[:, 1:].ravel().tolist(),
            capacities.tolist(),
            [(i, j) for i, j in integers("arcs", arcs, 2).tolist()],
            [len(job) for job in jobs],
            budgets.tolist(),
            [(i, j, lag) for i, j, lag in timed.tolist()],
            *extras,
        )
    )


def fields_of(native: _native.Instance) -> dict[str, Any]:
    durations, demands, capacities, arcs, counts, budgets, lags, cycle_time, data = native.arrays()
    width = len(capacities) + len(budgets)
    rows = fixed(np.column_stack([durations, unpacked(demands).reshape(len(durations), width)]))
    bounds = np.cumsum([0, *(counts or [1] * len(durations))]).tolist()
    starts, modes = map(fixed, known) if (known := native.schedule()) else (None, None)
    critical_path, _, optimum = native.bounds()
    return {
        "durations": fixed(rows[bounds[:-1], 0]),
        "demands": fixed(rows[bounds[:-1], 1 : 1 + len(capacities)]),
        "capacities": fixed(capacities),
        "arcs": unpacked(arcs).reshape(-1, 2),
        "critical_path": critical_path,
        "modes": tuple(rows[first:end] for first, end in pairwise(bounds)),
        "budgets": fixed(budgets),
        "lags": unpacked(lags).reshape(-1, 3),
        "known_starts": starts,
        "known_modes": modes,
        "optimum": optimum,
        "_extras": (cycle_time, tuple(data)),
    }


def assembled(native: _native.Instance, **origin: Any) -> Instance:
    instance = Instance(**fields_of(native), **origin)
    vars(instance)["_handle"] = native
    return instance


def own(native: _native.Instance) -> Instance:
    poset = Poset._of(native.order())
    return assembled(native, seed=0, number=0, cell={}, poset=poset, _factors={})


def unpacked(numbers: bytes) -> NDArray[np.int64]:
    return fixed(np.frombuffer(numbers, np.int32))


def fixed(values: Any) -> NDArray[np.int64]:
    array = np.array(values, np.int64, order="C")
    array.flags.writeable = False
    return array
