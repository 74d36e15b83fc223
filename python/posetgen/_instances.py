"""Scheduling problems."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._errors import warn
from ._generator import Generator
from ._law import KEYWORDS, Law, law_of, text
from ._poset import Poset, order_of
from ._values import ends, levels, real, whole

Level = tuple[float, float]


def single(convert: Callable[[str, Any], float]) -> Callable[[str, Any], Level]:
    return lambda name, value: (convert(name, value),) * 2


def real_ends(name: str, value: Any) -> Level:
    low, high = value if isinstance(value, tuple) and len(value) == 2 else (value, value)
    return real(name, low), real(name, high)


KINDS: dict[str, Callable[[str, Any], Level]] = {
    "whole": single(partial(whole, bits=32)),
    "whole-range": partial(ends, least=1),
    "real": single(real),
    "real-range": real_ends,
    "switch": single(lambda _, value: bool(value)),
}
FACTORS = {name: KINDS[kind] for name, kind, _ in _native.instance_options()}


@dataclass(frozen=True)
class Plan:
    preset: str | None
    posets: list[_native.Order] | None
    first: int
    count: int | None
    factors: dict[str, list[Any]]
    dag: _native.Network | None = None


@dataclass(frozen=True, eq=False)
class Instance:
    """A scheduling problem, with a feasible schedule unless allow_infeasible waived that.

    Jobs count from 0 in a topological order. The first and the last are dummies, and jobs 1 to n
    are `poset.linear_extension()`. The arrays are read-only.

    seed, number: these give the same instance again.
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

    def render(self, format: str = "rcp") -> str:
        """The text of a file in the format "rcp", "sm", "stg", "alb", "dot" or "dzn".

        Modes need "mm", and lags "sch".
        With method "dag", "stg" and "dot" hold the edges that other paths imply too.
        """
        dag = None if self._edges is None else _native.Network(self.poset.n, self._edges)
        plan = Plan(None, [self.poset._order], self.number, 1, self._factors, dag)
        [(_, native, _)], _ = _native.instances(law_of(0, self.seed, {}), plan)
        return native.render(format)


def instances(
    n: int | None = None,
    seed: int | None = None,
    *,
    preset: str | None = None,
    posets: Iterable[Any] | None = None,
    first: int = 0,
    count: int | None = None,
    **options: Any,
) -> list[Instance]:
    """The problems that `posetgen instances` writes for the same flags, in memory.

    n, preset, posets: networks of that size; of the design "j30", "j60", "j90", "j120",
        "mmlib50-v2", "mmlib100", "rg300" or "mmlib50";
        or your own, of the kinds that `stats` takes.
    first, count: the number of the first instance, and how many in each cell.
    options: the constraints and methods of `Generator`, like, and the options below. A range is a
        tuple. A list gives several levels, and every combination of levels is a cell.

    >>> [each.cell for each in instances(10, seed=1, covers=[9, 12], durations=(2, 5))]
    [{'covers': 9}, {'covers': 12}]
    """
    if unknown := options.keys() - FACTORS.keys() - (KEYWORDS if posets is None else set()):
        raise TypeError(f"instances() got an unexpected keyword argument {min(unknown)!r}")
    is_sized = n is not None or options.get("like") is not None
    if is_sized + (preset is not None) + (posets is not None) != 1:
        raise TypeError("give one of n or like, preset, and posets")
    factors = {name: levels(name, options.get(name), FACTORS[name]) for name in FACTORS}
    if preset is not None:
        n = _native.preset_size(text("preset", preset))
    orders = None
    if posets is not None:
        if count is None and any(len(each) > 1 for each in factors.values()):
            raise TypeError("lists with posets need a count for each cell")
        given = posets.take() if isinstance(posets, Generator) else posets
        n, orders = 0, [order_of(each) for each in given]
        count = len(orders) if count is None else count
    law, count = law_of(n, seed, options), None if count is None else whole("count", count)
    made, caveats = _native.instances(
        law, Plan(preset, orders, whole("first", first), count, factors)
    )
    for caveat in dict.fromkeys(caveats):
        warn(caveat)
    return [assembled(law, first + place, *each) for place, each in enumerate(made)]


if instances.__doc__:
    instances.__doc__ += "".join(
        f"\n    {name}: {meaning}." for name, _, meaning in _native.instance_options()
    )


def assembled(
    law: Law,
    number: int,
    network: _native.Network,
    native: _native.Instance,
    cell: list[tuple[str, str]],
) -> Instance:
    durations, demands, capacities, successors = native.parts()
    arcs = [(i, j) for i, later in enumerate(successors) for j in later]
    varied = {name: level(written) for name, written in cell}
    starts, modes = map(fixed, known) if (known := native.schedule()) else (None, None)
    return Instance(
        seed=law.seed,
        number=number,
        cell=varied,
        poset=Poset._of(network.order()),
        durations=fixed(durations),
        demands=fixed(demands),
        capacities=fixed(capacities),
        arcs=fixed(arcs),
        critical_path=native.critical_path(),
        modes=tuple(fixed([[time, *needs] for time, needs in job]) for job in native.modes()),
        budgets=fixed(native.budgets()),
        lags=fixed(native.lags()).reshape(-1, 3),
        known_starts=starts,
        known_modes=modes,
        _factors=native.factors(),
        _edges=network.edges() if law.method == "dag" else None,
    )


def level(written: str) -> int | float | str:
    """A number, or a range as the manifest writes it."""
    return written if ".." in written else float(written) if "." in written else int(written)


def fixed(values: Any) -> NDArray[np.int64]:
    array = np.array(values, np.int64)
    array.flags.writeable = False
    return array
