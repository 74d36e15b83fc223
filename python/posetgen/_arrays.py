"""A problem's arrays on their way into the library, and out of it."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native

# The cycle time, the data on the arcs, whether repeated arcs are kept, whether positive cycles are
# allowed, and how a problem that was read is written.
Extras: TypeAlias = tuple[int | None, Sequence[float], bool, bool, Any]
NO_EXTRAS: Extras = (None, (), False, False, None)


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


def check_size(jobs: int) -> None:
    """Refuses at once what the library would refuse after a slow conversion."""
    if jobs > _native.MAX_JOBS + 2:
        raise ValueError(f"{jobs} jobs are past the limit of {_native.MAX_JOBS}")


def stacked(modes: Sequence[ArrayLike], resources: int) -> tuple[NDArray[np.int64], list[int]]:
    """The rows of all jobs' modes, and how many each job has."""
    check_size(len(modes))
    jobs = [integers("a job's modes", rows, 1 + resources) for rows in modes]
    rows = np.concatenate([np.zeros((0, 1 + resources), np.int64), *jobs])
    return rows, [len(job) for job in jobs]


def built(
    modes: tuple[NDArray[np.int64], list[int]],
    capacities: NDArray[np.int64],
    arcs: ArrayLike,
    budgets: NDArray[np.int64],
    lags: ArrayLike,
    extras: Extras,
) -> _native.Instance:
    (rows, counts), timed = modes, integers("lags", lags, 3, signed=32)
    integers("the jobs of lags", timed[:, :2], 2)
    return _native.Instance(
        (
            rows[:, 0].tolist(),
            rows[:, 1:].ravel().tolist(),
            capacities.tolist(),
            [(i, j) for i, j in integers("arcs", arcs, 2).tolist()],
            counts,
            budgets.tolist(),
            [(i, j, lag) for i, j, lag in timed.tolist()],
            extras,
        )
    )


def fields_of(native: _native.Instance) -> dict[str, Any]:
    durations, demands, capacities, arcs, counts, budgets, lags, extras = native.arrays()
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
        "_extras": extras,
    }


def unpacked(numbers: bytes) -> NDArray[np.int64]:
    return fixed(np.frombuffer(numbers, np.int32))


def fixed(values: Any) -> NDArray[np.int64]:
    array = np.array(values, np.int64, order="C")
    array.flags.writeable = False
    return array


def schedule_of(starts: ArrayLike, modes: ArrayLike | None) -> tuple[list[int], list[int]]:
    chosen = integers("modes", () if modes is None else modes, signed=64)
    return integers("starts", starts, signed=64).tolist(), chosen.tolist()
