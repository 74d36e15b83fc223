"""Measuring and testing samples."""

from __future__ import annotations

import json
import os
from collections.abc import Iterable
from itertools import islice
from typing import Any

from numpy.typing import NDArray

from . import _files, _native
from ._generator import Generator
from ._poset import order_of
from ._posets import Posets
from ._values import Path

LOT = 256


def source_of(posets: Iterable[Any] | Path) -> _native._Source:
    if isinstance(posets, str | os.PathLike):
        posets = _files.open(posets)
    elif isinstance(posets, Generator):
        posets = posets.take()
    if isinstance(posets, Posets) and posets.numbers and posets.numbers.step == 1:
        return posets._origin(), posets.numbers.start, len(posets)
    orders = map(order_of, posets)
    return (lot for lot in iter(lambda: list(islice(orders, LOT)), []))


def stats(posets: Iterable[Any] | Path) -> dict[str, NDArray[Any]]:
    """A column for each statistic, with a row for each poset, as `pandas.DataFrame` takes them.

    It measures a file, or any iterable of posets, square matrices or networkx graphs. The columns
    are n, relations, covers, height, width, minimal, maximal, inner, components and order_strength.

    >>> stats([[[0, 1], [0, 0]], [[0, 0], [0, 0]]])["height"].tolist()
    [2, 1]
    """
    return dict(_native.stats(source_of(posets)))


class Report(list[dict[str, Any]]):
    """What `check` found: a list with a dict for each test, as `pandas.DataFrame` takes them.

    It is true only if the sample is consistent with the law, and it prints as the command does.

    verdict: "consistent", "rejected", or "too-small" for fewer than 500 posets.
    summary: the other fields of `posetgen check --json`.
    """

    verdict: str
    summary: dict[str, Any]
    _text: str

    def __bool__(self) -> bool:
        return self.verdict == "consistent"

    def __repr__(self) -> str:
        return self._text.rstrip()


def check(posets: Iterable[Any] | Path, law: str | None = None) -> Report:
    """Tests whether a sample could have come from a uniform distribution.

    `law` is "labelled", "unlabelled" or "natural". By default it is the sample's own, constraints
    included, for a binary file or `Generator.take`, and "labelled" for anything else. A sample of
    the right law is rejected about once in 1,000 checks.

    >>> check(Generator(6, seed=1).matrices(2000)).verdict
    'consistent'
    """
    fields, text = _native.check(source_of(posets), law)
    summary = json.loads(fields)
    report = Report(summary.pop("tests"))
    report.verdict, report.summary, report._text = summary.pop("verdict"), summary, text
    return report
