"""Arguments as the library takes them."""

import operator
import os
from collections.abc import Callable
from typing import Any, TypeAlias, TypeVar

import numpy as np
from numpy.typing import NDArray

T = TypeVar("T")

Path: TypeAlias = str | os.PathLike[str]
Progress: TypeAlias = Callable[[int, int], object]
Range: TypeAlias = int | range | tuple[int | None, int | None]

OPEN_END = 2**32 - 1


def whole(name: str, value: Any, bits: int = 64) -> int:
    try:
        number = operator.index(value)
    except TypeError:
        raise TypeError(f"{name} must be a whole number, not {value!r}") from None
    if not 0 <= number < 2**bits:
        raise ValueError(f"{name} = {number} is not from 0 to 2**{bits} - 1")
    return number


def real(name: str, value: Any) -> float:
    if isinstance(value, str) or not hasattr(value, "__float__"):
        raise TypeError(f"{name} must be a number, not {value!r}")
    return float(value)


def ends(name: str, value: Any, least: int = 0) -> tuple[int, int]:
    """Both ends, included."""
    if isinstance(value, range) and value.step == 1:
        value = (value.start, value.stop - 1)
    elif not isinstance(value, tuple) and hasattr(value, "__index__"):
        value = (value, value)
    if not isinstance(value, tuple) or len(value) != 2:
        raise TypeError(f"{name} must be a whole number, a tuple (low, high) or a range: {value!r}")
    low, high = value
    return (
        least if low is None else whole(name, low, 32),
        OPEN_END if high is None else whole(name, high, 32),
    )


def levels(name: str, value: Any, convert: Callable[[str, Any], T]) -> list[T]:
    """None is no level, a list is several, and anything else is one."""
    if not isinstance(value, list):
        return [] if value is None else [convert(name, value)]
    if not value:
        raise ValueError(f"{name} has no level")
    return [convert(name, each) for each in value]


def words_for(n: int) -> int:
    return (n + 63) // 64


def unpacked(rows: NDArray[Any], n: int) -> NDArray[np.bool_]:
    return np.unpackbits(rows.view(np.uint8), axis=-1, count=n, bitorder="little").view(np.bool_)
