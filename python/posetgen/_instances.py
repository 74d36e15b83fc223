"""One scheduling problem."""

from __future__ import annotations

import os
import warnings
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native
from ._arrays import (
    NO_EXTRAS,
    Extras,
    built,
    check_size,
    fields_of,
    fixed,
    integers,
    schedule_of,
    stacked,
    unpacked,
)
from ._judgement import Chart, Judgement, Solution, Violation, solution_of
from ._poset import Poset
from ._values import Path, whole

# The fields that make the problem, and those that follow from them.
PLAIN = ["durations", "demands", "capacities", "arcs", "budgets", "lags"]
SOURCES = [*PLAIN, "modes"]
SOLVED = ["known_starts", "known_modes", "optimum"]


@dataclass(frozen=True, eq=False)
class Instance:
    """A scheduling problem, which is drawn, `read`, or built `from_arrays`.

    Jobs count from 0, and the first and the last are dummies. If it was drawn on a poset, jobs 1 to
    n are `poset.linear_extension()`; any other may be numbered in any way. The arrays are
    read-only. Two problems are equal if their arrays, seeds and numbers are.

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
    optimum: the least makespan, which the known schedule reaches. It is known with known_optimum,
        of most corner cases, and of small problems shrunk from those; else it is None.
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
    _extras: Extras = field(default=NO_EXTRAS, repr=False, kw_only=True)
    _corner: tuple[str, list[str]] | None = field(default=None, repr=False, kw_only=True)
    _sources: dict[str, Any] | None = field(default=None, repr=False, kw_only=True)

    def __post_init__(self) -> None:
        """After `dataclasses.replace`, works out again what follows from the arrays."""
        own, old = vars(self), self._sources
        own["_sources"] = {name: own[name] for name in SOURCES}
        changed = {name for name in SOURCES if old is not None and own[name] is not old[name]}
        if not changed:
            return
        own.update(dict.fromkeys(SOLVED))
        try:
            if "modes" in changed:
                first = fixed([np.asarray(rows)[0] for rows in self.modes])
                columns = {
                    "durations": first[:, 0],
                    "demands": first[:, 1 : 1 + len(self.capacities)],
                }
                own.update({name: columns[name] for name in columns.keys() - changed})
            again = fields_of(self._handle)
        except (ValueError, TypeError, IndexError):
            # A later replacement may mend it. If none does, its first use raises the error.
            return
        own["critical_path"] = again["critical_path"]
        # The library adds dummies of its own if these no longer enclose the other jobs.
        jobs = slice(None) if len(again["modes"]) == len(self.modes) else slice(1, -1)
        own.update(optimum=again["optimum"], modes=again["modes"][jobs])
        if again["known_starts"] is not None:
            own.update({name: again[name][jobs] for name in ["known_starts", "known_modes"]})
        if changed & {"arcs", "lags"}:
            pairs, n = again["arcs"] - 1 - (jobs.start or 0), max(len(self.modes) - 2, 0)
            real = pairs[((pairs >= 0) & (pairs < n)).all(axis=1)]
            own.update(poset=Poset(n, real.tolist()), _factors={})
        own["_sources"] = {name: own[name] for name in SOURCES}

    @staticmethod
    def read(path: Path) -> Instance:
        """The whole problem in a file of any format that `render` writes.

        It warns of anything else that the file holds.
        """
        native = _native.Instance.read(os.fspath(path))
        for warning in native.read_warnings():
            warnings.warn(f"{os.fspath(path)}: {warning}", stacklevel=2)
        return own(native)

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
        keep_repeated_arcs: bool = False,
        allow_positive_cycles: bool = False,
    ) -> Instance:
        """A problem of your own, from arrays shaped as the attributes of these names.

        `modes` stands in place of durations and demands. Zero durations are allowed, and a cycle
        is a DataError. A lag replaces an arc between the same jobs. Dummies are added unless the
        first and the last job are such; job j of the arrays is then job j + 1.

        Repeated arcs and lags are merged, unless they are to be kept. Lags that add up to more
        than zero around a cycle are a DataError, unless they are allowed.

        >>> problem = Instance.from_arrays([3, 2], [[1], [1]], [1])
        >>> print(problem.judge([0, 3]))
        feasible, with makespan 5
        """
        limits, others = integers("capacities", capacities), integers("budgets", budgets)
        width = len(limits) + len(others)
        if modes is None:
            times = integers("durations", () if durations is None else durations)
            check_size(len(times))
            needs = integers("demands", demands, width)
            if width and len(needs) != len(times):
                raise ValueError(
                    f"there are {len(times)} durations, and {len(needs)} rows of demands"
                )
            rows = np.column_stack([times, needs.reshape(len(times), width)]), [1] * len(times)
        elif durations is not None or np.size(demands):
            raise TypeError("give modes, or durations and demands, not both")
        else:
            rows = stacked(modes, width)
        extras = (None, (), bool(keep_repeated_arcs), bool(allow_positive_cycles), None)
        return own(built(rows, limits, arcs, others, lags, extras))

    @property
    def implied_arcs(self) -> NDArray[np.int64]:
        """With method "dag", the edges that `arcs` leaves out, since other paths imply them."""
        return unpacked(self._handle.implied_arcs()).reshape(-1, 2)

    @property
    def lower_bound(self) -> int:
        """The greatest of the critical path and each resource's work over its capacity."""
        return self._handle.bounds()[1]

    def judge(self, starts: ArrayLike, modes: ArrayLike | None = None) -> Judgement:
        """Checks a schedule against every arc, lag, mode, budget and capacity.

        It has a start for each job, with both dummies or with neither, and a mode from 0 if some
        job has several. Violations count jobs as `starts` does.
        """
        violations, makespan, details = self._handle.judge(*schedule_of(starts, modes))
        values = (Violation(each[0], tuple(each[1]), *each[2:]) for each in details)
        return Judgement(tuple(violations), makespan, tuple(values))

    def gantt(self, starts: ArrayLike, modes: ArrayLike | None = None) -> Chart:
        """A Gantt chart of a schedule as `judge` takes it, with every violation marked."""
        return Chart(self._handle.gantt(*schedule_of(starts, modes)))

    def solve(self, steps: int = _native.DEFAULT_STEPS) -> Solution:
        """Finds an optimal schedule of a small problem, or proves that there is none.

        The effort is counted in steps, so the answer is the same on every machine. The default
        takes a second or two at most, and settles a dozen jobs, and often thirty.

        >>> Instance.from_arrays([3, 2, 2], [2, 2, 1], [3]).solve().optimum
        5
        """
        return solution_of(*self._handle.solve(whole("steps", steps)))

    @property
    def infeasible(self) -> bool:
        """Whether it is known, without `solve`, to have no schedule."""
        return self._handle.is_infeasible()

    @property
    def traits(self) -> list[str]:
        """The oddities that it has, such as "zero-durations" and "shuffled"."""
        return self._handle.traits()

    def shrink(self, fails: Callable[[Instance], object]) -> Instance:
        """A small problem on which `fails` still returns true, as it must on this one.

        Every candidate is feasible if this one is. If this one has an optimum, so has each
        candidate that is small enough to solve. An exception from `fails` ends the search.
        """
        return own(self._handle.shrink(lambda candidate: fails(own(candidate))))

    def render(self, format: str = "rcp") -> str:
        """The text of a file in the format "rcp", "sm", "stg", "alb", "dot" or "dzn".

        Modes need "mm", and lags "sch".
        With method "dag", "stg" and "dot" hold the edges that other paths imply too.
        """
        return self._handle.render(format)

    def save(self, path: Path, *, force: bool = False) -> None:
        """Writes a file whole or not at all, in the format that its extension names.

        It warns of what the file leaves out, adds or renames.
        """
        self._handle.save(os.fspath(path), force)
        for warning in self.write_warnings(os.fspath(path)):
            warnings.warn(warning, stacklevel=2)

    def write_warnings(self, format: str) -> list[str]:
        """A sentence for each thing that a file of this format would leave out, add or rename."""
        return self._handle.write_warnings(format)

    @cached_property
    def _handle(self) -> _native.Instance:
        """An instance that was unpickled or replaced makes it again."""
        drawn = None
        if self._corner:
            drawn = _native.Instance.corner_case(*self._corner, self.seed, self.number)
        elif self._factors:
            edges = self.poset._order.covers() if self._edges is None else self._edges
            network = _native.Network(self.poset.n, edges)
            drawn = _native.Instance.draw(network, self._factors, self.seed, self.number)
        if drawn is not None:
            if have_same_arrays(fields_of(drawn), vars(self)):
                return drawn
        jobs = zip(self.modes, self.durations, self.demands, strict=True)
        modes = [
            np.vstack([np.r_[time, needs, rows[0, 1 + len(needs) :]], rows[1:]])
            for rows, time, needs in jobs
        ]
        limits, others = integers("capacities", self.capacities), integers("budgets", self.budgets)
        table = stacked(modes, len(limits) + len(others))
        return built(table, limits, self.arcs, others, self.lags, self._extras)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Instance):
            return NotImplemented
        is_alike = (self.seed, self.number) == (other.seed, other.number)
        return is_alike and have_same_arrays(vars(self), vars(other))

    def __hash__(self) -> int:
        return hash((self.seed, self.number, tuple(np.ravel(self.durations).tolist())))

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "_handle"}

    def __setstate__(self, state: dict[str, Any]) -> None:
        """A pickle of an earlier release has fewer private fields."""
        extras = state.get("_extras", ())
        vars(self).update(state, _extras=(*extras, *NO_EXTRAS[len(extras) :]))
        vars(self).setdefault("_sources", {name: state.get(name) for name in SOURCES})


def have_same_arrays(first: dict[str, Any], second: dict[str, Any]) -> bool:
    return (
        all(np.array_equal(first[name], second[name]) for name in PLAIN)
        and len(first["modes"]) == len(second["modes"])
        and all(map(np.array_equal, first["modes"], second["modes"]))
    )


def assembled(native: _native.Instance, **origin: Any) -> Instance:
    instance = Instance(**fields_of(native), **origin)
    vars(instance)["_handle"] = native
    return instance


def own(native: _native.Instance) -> Instance:
    poset = Poset._of(native.order())
    return assembled(native, seed=0, number=native.number(), cell={}, poset=poset, _factors={})
