"""Opening files."""

import json
import os
import warnings
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._errors import DataError, warn
from ._poset import Poset
from ._posets import Posets
from ._values import Path, Progress, unpacked


class Opened:
    """A binary file, which pickles as its path."""

    def __init__(self, path: str, expected: dict[str, Any] | None = None) -> None:
        native = _native.File.open(path)
        if native is None:
            os.stat(path)
            raise DataError(f"{path} is not a binary posetgen file")
        self.path, self.native, self.info = path, native, json.loads(native.info())
        if expected and any(self.info.get(field) != expected[field] for field in expected):
            raise DataError(f"{path} has been replaced by other posets")

    def __reduce__(self) -> tuple[type, tuple[str, dict[str, Any]]]:
        return Opened, (self.path, self.info)


class File(Posets):
    """A binary file. Each poset is read, and its block is checked, when it is asked for."""

    def __init__(self, path: Path) -> None:
        self._file = Opened(os.path.abspath(path))
        first = self._file.info["first"]
        self._numbers = range(first, first + self._file.info["count"])

    @property
    def info(self) -> dict[str, Any]:
        """The header's fields, as `posetgen info --json` gives them."""
        return dict(self._file.info)

    def record(self, index: int) -> NDArray[np.bool_]:
        """The matrix as it is stored. For method "dag" that is the DAG, and not its closure."""
        n, record = self._file.info["n"], self._file.native.record(self._numbers[index])
        return unpacked(record.reshape(n, self._file.info["row_bytes"]), n)

    def verify(self, progress: Progress | None = None) -> None:
        """Checks the whole file, and raises DataError if it is damaged."""
        self._file.native.verify(progress)

    def _from(self, first: int, most: int) -> list[_native.Order]:
        return [self._file.native.poset(first)]

    def _origin(self) -> _native.File:
        return self._file.native


def reading(
    input_format: str | None = None,
    key_column: str | int | None = None,
    predecessor_column: str | int | None = None,
    successor_column: str | int | None = None,
    allow_missing: bool = False,
) -> tuple[str | None, list[str | None], bool]:
    """The keywords of `open`, as the library takes them."""
    given = (key_column, predecessor_column, successor_column)
    return (
        input_format,
        [None if each is None else str(each) for each in given],
        bool(allow_missing),
    )


def open(
    path: Path,
    input_format: str | None = None,
    *,
    key_column: str | int | None = None,
    predecessor_column: str | int | None = None,
    successor_column: str | int | None = None,
    allow_missing: bool = False,
) -> Sequence[Poset]:
    """The posets of a file in any known format, or of a folder of those.

    A binary file gives a `File`, which is read lazily. Text gives a list. Its format is told from
    its content and its name, unless `input_format` says.

    key_column, predecessor_column, successor_column: the columns of a table, by heading or by
        number from 1, where they cannot be told. The key 0 stands for the rows' own numbers.
    allow_missing: whether a name that has no row in a table of tasks is a task, and not an error.
    """
    path = os.fspath(path)
    if binary := _native.File.open(path):
        warn(binary.caveat)
        return File(path)
    how = reading(input_format, key_column, predecessor_column, successor_column, allow_missing)
    posets, skipped = _native.read(path, how)
    for reason in skipped:
        warnings.warn(f"left out: {reason}", stacklevel=2)
    return [
        Poset._of(order, None if names == list(map(str, range(order.n))) else tuple(names))
        for order, names in posets
    ]
