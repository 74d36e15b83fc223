"""The keywords that say which posets to draw, shared by `Generator` and `instances`."""

import os
import secrets
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from . import _files, _native
from ._poset import Poset, order_of
from ._values import ends, levels, real, whole

Ends = tuple[int, int]


def exactly(name: str, value: Any) -> Ends:
    return whole(name, value, 32), whole(name, value, 32)


def at_most(name: str, value: Any) -> Ends:
    return 0, whole(name, value, 32)


CONSTRAINTS: dict[str, Callable[[str, Any], Ends]] = {
    **dict.fromkeys(["covers", "height", "width", "minimal", "maximal", "edges"], ends),
    "relations": exactly,
    "max_in_degree": at_most,
    "max_out_degree": at_most,
}
NUMBERS = ["sweeps", "steps", "dimension"]
READING = {"input_format", "key_column", "predecessor_column", "successor_column", "allow_missing"}
KEYWORDS = {*CONSTRAINTS, *NUMBERS, *READING, "order_strength", "connected", "like"}
KEYWORDS |= {"stream", "method", "unlabelled", "natural", "p", "threads", "simd"}


@dataclass(frozen=True)
class Law:
    n: int
    seed: int
    stream: int
    method: str
    unlabelled: bool
    natural: bool = field(default=False, kw_only=True)
    sweeps: int | None
    steps: int | None
    dimension: int | None
    p: float | None
    threads: int
    simd: str | None
    strengths: list[float]
    constraints: list[tuple[str, list[Ends]]]
    witness: list[tuple[int, int]] | None = None


def law_of(n: int | None, seed: int | None, given: Mapping[str, Any]) -> Law:
    """None stands for a keyword that was not given."""
    given = {name: value for name, value in given.items() if value is not None}
    if "relations" in given and "order_strength" in given:
        raise ValueError("give relations or order_strength, not both")
    constraints, witness = {}, None
    if "like" in given:
        model = network(given["like"], {name: given[name] for name in READING & given.keys()})
        n = model.order().n if n is None else n
        witness = model.edges() if n == model.order().n else None
        constraints = {name: [level] for name, level in model.shape(given.get("method") == "dag")}
        if "order_strength" in given:
            constraints.pop("relations", None)
    for name in CONSTRAINTS.keys() & given.keys():
        constraints[name.replace("_", "-")] = levels(name, given[name], CONSTRAINTS[name])
    if given.get("connected"):
        constraints["components"] = [(1, 1)]
    if n is None:
        raise TypeError("n is needed, unless a network is given as like")
    return Law(
        n=whole("n", n),
        # At most 15 digits, which JSON readers and spreadsheets keep whole.
        seed=secrets.randbits(49) if seed is None else whole("seed", seed),
        stream=whole("stream", given.get("stream", 1), 32),
        method=text("method", given.get("method", "uniform")),
        unlabelled=bool(given.get("unlabelled")),
        natural=bool(given.get("natural")),
        p=real("p", given["p"]) if "p" in given else None,
        threads=whole("threads", given.get("threads", 0)),
        simd=text("simd", given["simd"]) if "simd" in given else None,
        strengths=levels("order_strength", given.get("order_strength"), real),
        constraints=sorted(constraints.items()),
        witness=witness,
        **{name: whole(name, given[name]) if name in given else None for name in NUMBERS},
    )


def text(name: str, value: Any) -> str:
    if not isinstance(value, str):
        raise TypeError(f"{name} must be a string, not {value!r}")
    return value


def network(like: Any, reading: Mapping[str, Any]) -> _native.Network:
    """With the edges that a file, a graph or a matrix has; those of a poset are its covers."""
    if isinstance(like, str | os.PathLike):
        count = len(_files.open(like, **reading))
        how = _files.reading(**reading)
        first = _native.Network.read(os.fspath(like), how) if count == 1 else None
        if first is None:
            raise ValueError(f"like takes one network, and {like} has {count}")
        return first
    order = order_of(like)
    if isinstance(like, Poset):
        return _native.Network(order.n, order.covers())
    if hasattr(like, "nodes"):
        element = {
            node: x for x, node in enumerate(Poset.from_networkx(like).names or range(order.n))
        }
        return _native.Network(order.n, [(element[i], element[j]) for i, j in like.edges()])
    return _native.Network(order.n, [(i, j) for i, j in np.argwhere(like).tolist()])
