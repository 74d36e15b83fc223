"""Designs of scheduling problems."""

from __future__ import annotations

import warnings
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, SupportsIndex, overload

from . import _native
from ._errors import UniformityWarning
from ._generator import Generator
from ._instances import Instance, assembled
from ._law import KEYWORDS, Law, law_of, text
from ._poset import Poset, order_of
from ._values import Path, ends, levels, real, whole

# No instance in a list takes less.
LEAST_BYTES_A_JOB = 200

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
    like: _native.Instance | None
    posets: list[_native.Order] | None
    only: list[int] | None
    shard: tuple[int, int] | None
    first: int
    count: int | None
    factors: dict[str, list[Any]]
    sizes: list[int]
    without: list[str]


class Problems:
    """The problems of a design, each drawn when it is asked for. `problems` makes one.

    It has a length, can be indexed and sliced by place, and can be iterated any number of times, in
    memory that does not grow. An unpickled one runs its pilots again.
    """

    def __init__(
        self,
        n: int | list[int] | None,
        seed: int | None,
        preset: str | None,
        posets: Iterable[Any] | None,
        like_problem: Instance | Path | None,
        first: int,
        count: int | None,
        only: int | Iterable[int] | None,
        shard: tuple[int, int] | None,
        options: dict[str, Any],
        without: str | Iterable[str] = (),
    ) -> None:
        if unknown := options.keys() - FACTORS.keys() - (KEYWORDS if posets is None else set()):
            raise TypeError(f"instances() got an unexpected keyword argument {min(unknown)!r}")
        if seed is None and (only is not None or shard is not None):
            raise TypeError("only and shard need the seed of the whole design")
        model = like_problem
        if model is not None:
            if options.get("like") is not None:
                raise TypeError("give like or like_problem, not both")
            model = model if isinstance(model, Instance) else Instance.read(model)
            own = model.poset if isinstance(like_problem, Instance) else like_problem
            options = {**options, "like": own}
        is_sized = n is not None or options.get("like") is not None
        if is_sized + (preset is not None) + (posets is not None) != 1:
            raise TypeError("give one of n or like, preset, and posets")
        factors = {name: levels(name, options.get(name), FACTORS[name]) for name in FACTORS}
        sizes = levels("n", n, whole)
        size = sizes[0] if sizes else None
        if preset is not None:
            size = _native.preset_size(text("preset", preset))
        orders = None
        if posets is not None:
            if count is None and any(len(each) > 1 for each in factors.values()):
                raise TypeError("lists with posets need a count for each cell")
            given = posets.take() if isinstance(posets, Generator) else posets
            size, orders = 0, [order_of(each) for each in given]
            count = len(orders) if count is None else count
        numbers = only if only is None or isinstance(only, Iterable) else [only]
        if shard is not None:
            index, shards = shard
            shard = whole("shard", index), whole("shard", shards)
        self._law = law_of(size, seed, options)
        self._model = model
        traits = without.replace(",", " ").split() if isinstance(without, str) else without
        plan = Plan(
            preset=preset,
            like=None if model is None else model._handle,
            posets=orders,
            only=None if numbers is None else [whole("only", number) for number in numbers],
            shard=shard,
            first=whole("first", first),
            count=None if count is None else whole("count", count),
            factors=factors,
            sizes=sizes,
            without=[text("a trait", name) for name in traits],
        )
        self._begin(plan)
        for warning in self._native.warnings:
            warnings.warn(warning.replace("-", "_", warning.split()[0].count("-")), stacklevel=3)
        for caveat in dict.fromkeys(self._native.caveats):
            warnings.warn(caveat, UniformityWarning, stacklevel=3)

    def _begin(self, plan: Plan) -> None:
        self._plan, self._native = plan, _native.Problems(self._law, plan)
        self._runs = [range(*run) for run in self._native.runs]
        self._last_cell: tuple[int, dict[str, int | float | str], dict[str, Any]] = (-1, {}, {})

    def __getstate__(self) -> tuple[Law, Plan, Instance | None, list[Poset] | None]:
        orders = self._plan.posets
        posets = None if orders is None else [Poset._of(order) for order in orders]
        return self._law, replace(self._plan, like=None, posets=None), self._model, posets

    def __setstate__(self, state: tuple[Law, Plan, Instance | None, list[Poset] | None]) -> None:
        self._law, plan, self._model, posets = state
        like = None if self._model is None else self._model._handle
        orders = None if posets is None else [poset._order for poset in posets]
        self._begin(replace(plan, like=like, posets=orders))

    @property
    def seed(self) -> int:
        """The one that was given, or drawn."""
        return self._law.seed

    def __len__(self) -> int:
        return sum(run.stop - run.start for run in self._runs)

    def __iter__(self) -> Iterator[Instance]:
        return (self._drawn(number) for run in self._runs for number in run)

    @overload
    def __getitem__(self, place: SupportsIndex) -> Instance: ...
    @overload
    def __getitem__(self, place: slice) -> list[Instance]: ...
    def __getitem__(self, place: SupportsIndex | slice) -> Instance | list[Instance]:
        """By its place among these, from 0. `at` takes its number instead."""
        places = range(self.__len__())
        if isinstance(place, slice):
            return [self[each] for each in places[place]]
        left, runs = places[place], iter(self._runs)
        while left >= (run := next(runs)).stop - run.start:
            left -= run.stop - run.start
        return self._drawn(run.start + left)

    def at(self, number: int) -> Instance:
        """The problem with this number, at the cost of one group of networks."""
        number = whole("number", number)
        if not any(number in run for run in self._runs):
            raise IndexError(f"there is no problem {number} among these")
        return self._drawn(number)

    def _drawn(self, number: int) -> Instance:
        network, native = self._native.at(number)
        index = (number - self._plan.first) // self._native.in_each_cell
        known, cell, factors = self._last_cell
        if known != index:
            written, factors = self._native.cell(index)
            cell = {name: level(text) for name, text in written}
            self._last_cell = index, cell, factors
        return assembled(
            native,
            seed=self.seed,
            number=number,
            cell=dict(cell),
            poset=Poset._of(network.order()),
            _factors=factors,
            _corner=(self._plan.preset or "", self._plan.without)
            if self._native.has_corner_cases()
            else None,
            _edges=network.edges() if self._law.method == "dag" else None,
        )


def problems(
    n: int | list[int] | None = None,
    seed: int | None = None,
    *,
    preset: str | None = None,
    posets: Iterable[Any] | None = None,
    like_problem: Instance | Path | None = None,
    first: int = 0,
    count: int | None = None,
    only: int | Iterable[int] | None = None,
    shard: tuple[int, int] | None = None,
    without: str | Iterable[str] = (),
    **options: Any,
) -> Problems:
    """As `instances`, but each problem is drawn when it is asked for.

    >>> problems(preset="j30", seed=1, natural=True).at(437).cell["resource_factor"]
    0.75
    """
    return Problems(
        n, seed, preset, posets, like_problem, first, count, only, shard, options, without
    )


def instances(
    n: int | list[int] | None = None,
    seed: int | None = None,
    *,
    preset: str | None = None,
    posets: Iterable[Any] | None = None,
    like_problem: Instance | Path | None = None,
    first: int = 0,
    count: int | None = None,
    only: int | Iterable[int] | None = None,
    shard: tuple[int, int] | None = None,
    without: str | Iterable[str] = (),
    **options: Any,
) -> list[Instance]:
    """The problems that `posetgen instances` writes for the same flags, in a list.

    It raises MemoryError if they do not fit; `problems` holds one at a time.

    n, preset, posets: networks of that size, or of a list of sizes; of the design "j30", "j60",
        "j90", "j120", "mmlib50-v2", "mmlib100", "rg300", "mmlib50", "corner-cases",
        "corner-cases-modes" or "corner-cases-lags"; or your own, of the kinds that `stats` takes.
    without: traits that no corner case may have, such as "huge-durations".
    like_problem: as like, with a problem's ranges, factors, strengths, modes and lags as well.
    first, count: the number at which the whole design begins, and how many are in each cell.
    only, shard: just the problems with these numbers, or part (i, n) of the design.
    options: the constraints and methods of `Generator`, like, and the options below. A range is a
        tuple. A list gives several levels, and every combination of levels is a cell.

    >>> [each.cell for each in instances(10, seed=1, covers=[9, 12], durations=(2, 5))]
    [{'covers': 9}, {'covers': 12}]
    """
    design = Problems(
        n, seed, preset, posets, like_problem, first, count, only, shard, options, without
    )
    _native.probe(design.__len__() * (design._law.n + 2) * LEAST_BYTES_A_JOB)
    return list(design)


if instances.__doc__:
    instances.__doc__ += "".join(
        f"\n    {name}: {meaning}." for name, _, meaning in _native.instance_options()
    )


def level(written: str) -> int | float | str:
    """A number, or a range as the manifest writes it."""
    return written if ".." in written else float(written) if "." in written else int(written)
