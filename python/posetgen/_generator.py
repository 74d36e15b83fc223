"""Drawing posets."""

from __future__ import annotations

import os
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._errors import warn
from ._law import KEYWORDS, Law, law_of
from ._poset import Poset
from ._posets import Posets
from ._values import Path, Progress, Range, unpacked, whole, words_for

NUMBERS_END = 2**64 - 1


@dataclass(frozen=True)
class Output:
    path: str
    is_folder: bool
    format: str | None
    relation: str | None
    existing: str
    sync: bool
    progress: Progress | None


class Built:
    """A request whose pilot has run. Only the request is pickled, so the pilot runs again."""

    def __init__(self, law: Law) -> None:
        self.law, self.native = law, _native.Sampler(law)

    def __reduce__(self) -> tuple[type, tuple[Law]]:
        return Built, (self.law,)


class Drawn(Posets):
    def __init__(self, built: Built, numbers: range) -> None:
        self._built, self._numbers = built, numbers

    def _from(self, first: int, most: int) -> list[_native.Order]:
        return self._built.native.posets(first, most)

    def _origin(self) -> _native.Sampler:
        return self._built.native


class Generator(Iterator[Poset]):
    """An iterator of random posets on n elements: uniform and labelled, unless told otherwise.

    The keywords are the flags of `posetgen generate`, and the same seed gives the same posets.
    Those about the output belong to `write`.

    seed: drawn if it is not given; see the attribute.
    stream: the version of the map from a seed to its posets. Choose 5 for new work, since it is the
        fastest. Every stream has the same distributions, and the default stays 1.
    first, count: the number of the first poset, and how many there are. By default there is no end.
    shard: (index, shards), for only that part of count.
    like: a file, a poset or a networkx graph whose n, counts, height and degrees to copy. Other
        keywords override.
    input_format, key_column, predecessor_column, successor_column, allow_missing: how to read that
        file, as in `open`.
    covers, height, width, minimal, maximal, edges: a number, a tuple (low, high) with both ends
        included and None for an open one, or a range.
    relations, order_strength, max_in_degree, max_out_degree, connected: the other constraints.
    method: "uniform", "metropolis", "dag", "graph-order", "linear-orders" or "rangen".
    unlabelled: whether isomorphism classes are equally likely.
    natural: whether naturally labelled posets are, whose relations all go up in number.
    sweeps, steps, p, dimension: the parameters of the methods.
    threads, simd: they never change the posets.

    >>> generator = Generator(20, seed=1, height=(8, None))
    >>> next(generator).height() >= 8, generator.matrices(5).shape, generator.position
    (True, (5, 20, 20), 6)
    """

    def __init__(
        self,
        n: int | None = None,
        seed: int | None = None,
        *,
        stream: int = 1,
        first: int = 0,
        count: int | None = None,
        shard: tuple[int, int] | None = None,
        like: Any = None,
        input_format: str | None = None,
        key_column: str | int | None = None,
        predecessor_column: str | int | None = None,
        successor_column: str | int | None = None,
        allow_missing: bool = False,
        covers: Range | None = None,
        height: Range | None = None,
        width: Range | None = None,
        minimal: Range | None = None,
        maximal: Range | None = None,
        edges: Range | None = None,
        relations: int | None = None,
        order_strength: float | None = None,
        max_in_degree: int | None = None,
        max_out_degree: int | None = None,
        connected: bool = False,
        method: str = "uniform",
        unlabelled: bool = False,
        natural: bool = False,
        sweeps: int | None = None,
        steps: int | None = None,
        p: float | None = None,
        dimension: int | None = None,
        threads: int | None = None,
        simd: str | None = None,
    ) -> None:
        given = {name: value for name, value in locals().items() if name in KEYWORDS}
        for name, value in given.items():
            if isinstance(value, list) and name != "like":
                raise TypeError(f"{name} is a list, which goes with instances; a range is a tuple")
        if shard is not None and (count is None or seed is None):
            raise ValueError("shards need a count and a common seed")
        first = whole("first", first)
        total = NUMBERS_END - first if count is None else whole("count", count)
        index, shards = (whole("shard", part) for part in shard or (0, 1))
        self._job = (first, total, (index, shards))
        self._position, self._end = _native.Sampler.shard(*self._job)
        self._built = Built(law_of(n, seed, given))
        self._ahead: list[Poset] = []
        warn(self.caveat)

    @property
    def n(self) -> int:
        """The number of elements."""
        return self._built.law.n

    @property
    def seed(self) -> int:
        """The seed, given or drawn."""
        return self._built.law.seed

    @property
    def position(self) -> int:
        """The number of the next poset."""
        return self._position

    @property
    def sweeps(self) -> int | None:
        """The sweeps, given or calibrated, if the sampler has any."""
        return self._built.native.sweeps

    @property
    def steps(self) -> int | None:
        """The steps, given or measured, if the sampler has any."""
        return self._built.native.steps

    @property
    def caveat(self) -> str | None:
        """Why the posets may not be distributed as you expect. It was also given as a warning."""
        return self._built.native.caveat

    def seek(self, k: int) -> None:
        """Makes poset number k the next one, in constant time."""
        self._position, self._ahead = whole("k", k), []

    def __next__(self) -> Poset:
        if not self._ahead:
            if self._position >= self._end:
                raise StopIteration
            lot = self._built.native.posets(self._position, self._end - self._position)
            self._ahead = [Poset._of(order) for order in reversed(lot)]
        self._position += 1
        return self._ahead.pop()

    def _next_numbers(self, count: int | None) -> range:
        if count is None and self._end == NUMBERS_END:
            raise TypeError("this generator has no end, so a count is needed")
        end = self._end if count is None else self._position + whole("count", count)
        return range(self._position, max(self._position, min(end, self._end)))

    def take(self, count: int | None = None) -> Posets:
        """Moves past the next count posets, or all that are left, and returns them, undrawn."""
        numbers = self._next_numbers(count)
        self.seek(numbers.stop)
        return Drawn(self._built, numbers)

    def fill(self, out: NDArray[np.uint64], relation: str = "closure") -> None:
        """Draws straight into a C-ordered uint64 array of shape (count, n, ceil(n / 64)).

        Each poset is laid out as by `Poset.rows`. The relation is "closure", "covers", or for
        method "dag" its own "edges".
        """
        if not isinstance(out, np.ndarray) or out.dtype != np.uint64:
            raise TypeError("out must be an array of uint64")
        if out.shape[1:] != (self.n, words_for(self.n)):
            raise ValueError(
                f"out has shape {out.shape}, not (count, {self.n}, {words_for(self.n)})"
            )
        if not (out.flags.c_contiguous and out.flags.aligned and out.flags.writeable):
            raise ValueError("out must be writeable, aligned and in C order")
        numbers = self._next_numbers(len(out))
        if len(numbers) < len(out):
            raise ValueError(f"out has room for {len(out)} posets, and {len(numbers)} are left")
        self._built.native.fill(numbers.start, len(out), relation, out)
        self.seek(numbers.stop)

    def rows(self, count: int | None = None, relation: str = "closure") -> NDArray[np.uint64]:
        """As `fill`, into a new array, for the next count posets or all that are left."""
        out = np.empty((len(self._next_numbers(count)), self.n, words_for(self.n)), np.uint64)
        self.fill(out, relation)
        return out

    def matrices(self, count: int | None = None, relation: str = "closure") -> NDArray[np.bool_]:
        """As `rows`, unpacked to the shape (count, n, n): [k, i, j] says i < j in poset k."""
        return unpacked(self.rows(count, relation), self.n)

    def write(
        self,
        path: Path,
        count: int | None = None,
        *,
        format: str | None = None,
        relation: str | None = None,
        force: bool = False,
        resume: bool = False,
        sync: bool = False,
        progress: Progress | None = None,
    ) -> None:
        """Writes the next count posets, or all that are left, as `posetgen generate -o` does.

        format: a text format, in place of the binary file. A folder gets a file for each poset.
        relation: the pairs to write. By default the closure, the covers in text, or a DAG's edges.
        force, resume: replace a file that exists, or finish a binary one that was interrupted.
        sync: wait until the file is on the disk.
        progress: called with the posets done and their total. An exception from it ends the call.
        """
        if force and resume:
            raise ValueError("give force or resume, not both")
        numbers, path = self._next_numbers(count), os.fspath(path)
        is_folder = os.path.isdir(path) or path.endswith(("/", os.sep))
        if is_folder and (format is None or resume):
            raise IsADirectoryError(f"{path} is a folder, which needs a format and cannot resume")
        existing = "resume" if resume else "replace" if force else "keep"
        # A whole shard records its job, so that a merge can tell which are missing.
        is_whole = _native.Sampler.shard(*self._job) == (numbers.start, numbers.stop)
        job = self._job if is_whole else (numbers.start, numbers.stop - numbers.start, (0, 1))
        output = Output(path, is_folder, format, relation, existing, bool(sync), progress)
        self._built.native.write(*job, output)
        self.seek(numbers.stop)

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {"_ahead": []}

    def __repr__(self) -> str:
        return f"<Generator of posets on {self.n} elements, seed {self.seed}, at {self.position}>"
