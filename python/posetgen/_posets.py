"""Sequences of numbered posets that are drawn or read when they are needed."""

from __future__ import annotations

import copy
from abc import abstractmethod
from collections.abc import Iterator, Sequence
from typing import TypeVar, overload

from . import _native
from ._poset import Poset

Self = TypeVar("Self", bound="Posets")


class Posets(Sequence[Poset]):
    """A lazy sequence, from `Generator.take` or `open`. Indices count from 0, as in a list.

    It knows its law, so `check` tests it against its own constraints.
    """

    _numbers: range

    @property
    def numbers(self) -> range:
        """The numbers that the posets were drawn with."""
        return self._numbers

    @abstractmethod
    def _from(self, first: int, most: int) -> list[_native.Order]:
        """The poset of that number, and perhaps some after it."""

    @abstractmethod
    def _origin(self) -> _native.Sampler | _native.File: ...

    def __len__(self) -> int:
        return len(self._numbers)

    def __iter__(self) -> Iterator[Poset]:
        numbers = self._numbers
        while numbers:
            lot = self._from(numbers[0], numbers.stop - numbers[0] if numbers.step == 1 else 1)
            numbers = numbers[len(lot) :]
            yield from map(Poset._of, lot)

    @overload
    def __getitem__(self, index: int) -> Poset: ...
    @overload
    def __getitem__(self: Self, index: slice) -> Self: ...
    def __getitem__(self, index: int | slice) -> Poset | Posets:
        if isinstance(index, slice):
            part = copy.copy(self)
            part._numbers = self._numbers[index]
            return part
        try:
            number = self._numbers[index]
        except IndexError:
            raise IndexError(f"there is no index {index} among {len(self)} posets") from None
        return Poset._of(self._from(number, 1)[0])

    def __repr__(self) -> str:
        return f"<posets {self._numbers}>"
