"""One poset, and its conversions."""

from __future__ import annotations

import importlib
import operator
from collections.abc import Callable, Hashable, Iterable
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native
from ._errors import DataError
from ._values import unpacked, whole, words_for

if TYPE_CHECKING:
    import networkx

LARGEST_SHOWN = 200


class Poset:
    """A partial order on the elements 0 to n - 1. It never changes.

    `Poset(n, edges)` is the closure of any DAG, in which an edge (i, j) says i < j. Loops are
    ignored, and a cycle is a DataError. Posets are equal if they have the same relations.

    >>> diamond = Poset(4, [(0, 1), (0, 2), (1, 3), (2, 3)])
    >>> diamond.less(0, 3), diamond.height(), diamond.width()
    (True, 3, 2)
    """

    __slots__ = ("_names", "_order")
    _order: _native.Order
    _names: tuple[Hashable, ...] | None

    def __init__(self, n: int, edges: Iterable[tuple[int, int]] = ()) -> None:
        pairs = [(whole("an element", i), whole("an element", j)) for i, j in edges]
        self._order, self._names = _native.Order.from_edges(whole("n", n), pairs), None

    @classmethod
    def _of(cls, order: _native.Order, names: tuple[Hashable, ...] | None = None) -> Poset:
        poset = object.__new__(cls)
        poset._order, poset._names = order, names
        return poset

    @classmethod
    def from_matrix(cls, matrix: ArrayLike) -> Poset:
        """The closure of a square matrix in which a true or non-zero [i, j] says i < j."""
        cells = np.asarray(matrix)
        if cells.ndim != 2 or cells.shape[0] != cells.shape[1]:
            raise ValueError(f"a square matrix is needed, and the shape is {cells.shape}")
        if cells.dtype.kind not in "biuf" or np.isnan(cells).any():
            raise TypeError("a matrix must hold only Booleans or numbers")
        n = len(cells)
        rows = np.zeros((n, 8 * words_for(n)), np.uint8)
        rows[:, : (n + 7) // 8] = np.packbits(cells != 0, axis=1, bitorder="little")
        return cls._of(_native.Order.from_rows(n, rows.reshape(-1).view(np.uint64)))

    @classmethod
    def from_rows(cls, rows: NDArray[np.uint64]) -> Poset:
        """As `from_matrix`, from packed rows like those of `rows`."""
        if not isinstance(rows, np.ndarray) or rows.dtype != np.uint64 or rows.ndim != 2:
            raise TypeError("rows must be a two-dimensional array of uint64")
        return cls._of(_native.Order.from_rows(len(rows), rows.flatten()))

    @classmethod
    def from_networkx(cls, graph: networkx.DiGraph) -> Poset:
        """The closure of a directed graph. Nodes other than 0 to n - 1 become `names`, in order."""
        if not graph.is_directed():
            raise DataError("the graph is undirected, and so gives no order")
        n = len(graph)
        names = None if set(graph) == set(range(n)) else tuple(graph)
        element = {node: x for x, node in enumerate(names or range(n))}
        edges = [(element[i], element[j]) for i, j in graph.edges()]
        return cls._of(_native.Order.from_edges(n, edges), names)

    @property
    def n(self) -> int:
        """The number of elements, which is also `len`."""
        return self._order.n

    @property
    def names(self) -> tuple[Hashable, ...] | None:
        """What its file or graph calls each element, unless that is the element's number."""
        return self._names

    def less(self, i: int, j: int) -> bool:
        """Whether i is strictly below j."""
        for element in map(operator.index, (i, j)):
            if not 0 <= element < self.n:
                raise IndexError(f"there is no element {element} among {self.n}")
        return self._order.less(i, j)

    def compare(self, i: int, j: int) -> int | None:
        """-1 if i is below j, 1 if it is above, 0 if they are the same, and else None."""
        return self.less(j, i) - self.less(i, j) or (0 if i == j else None)

    def covers(self) -> list[tuple[int, int]]:
        """The edges of the Hasse diagram, sorted: (i, j) says that j covers i."""
        return self._order.covers()

    def cover_count(self) -> int:
        """The number of edges of the Hasse diagram."""
        return self._order.statistic("covers")

    def relation_count(self) -> int:
        """The number of pairs with i < j."""
        return self._order.statistic("relations")

    def component_count(self) -> int:
        """The number of connected components."""
        return self._order.statistic("components")

    def height(self) -> int:
        """The number of elements in a longest chain."""
        return self._order.statistic("height")

    def width(self) -> int:
        """The number of elements in a largest antichain."""
        return self._order.statistic("width")

    def order_strength(self) -> float:
        """The share of pairs that are comparable."""
        return self._order.order_strength()

    def log2_class_size(self) -> int:
        """The base-2 logarithm of the number of DAGs with this closure."""
        return self._order.log2_class_size()

    def minimal_elements(self) -> list[int]:
        """The elements with nothing below them."""
        return self._order.minimal_elements()

    def maximal_elements(self) -> list[int]:
        """The elements with nothing above them."""
        return self._order.maximal_elements()

    def linear_extension(self) -> list[int]:
        """All elements, each after those below it: level by level, and by number within a level."""
        return self._order.linear_extension()

    def rows(self) -> NDArray[np.uint64]:
        """The strict order as n rows of words: bit j % 64 of [i, j // 64] says i < j."""
        return self._order.rows().reshape(self.n, words_for(self.n))

    def matrix(self) -> NDArray[np.bool_]:
        """The strict order as an n by n matrix: [i, j] says i < j."""
        return unpacked(self.rows(), self.n)

    def to_networkx(self, *, names: bool = False) -> networkx.DiGraph:
        """The Hasse diagram, isolated elements kept. Its nodes are numbers, or else the `names`."""
        import networkx

        nodes, graph = (names and self._names) or range(self.n), networkx.DiGraph()
        graph.add_nodes_from(nodes)
        if len(graph) < self.n:
            raise ValueError("some elements share a name, and would become one node")
        graph.add_edges_from((nodes[i], nodes[j]) for i, j in self.covers())
        return graph

    def to_sage(self) -> Any:
        """A Sage poset on 0 to n - 1. It needs Sage, or `pip install passagemath-graphs`."""
        try:
            sage = importlib.import_module("sage.all__sagemath_graphs")
        except ImportError:
            sage = importlib.import_module("sage.all")
        return sage.Poset((list(range(self.n)), self.covers()), cover_relations=True)

    def to_svg(self) -> str:
        """The Hasse diagram as SVG, with the `names`, for n up to 1,024."""
        return self._order.svg([str(name) for name in self._names or range(self.n)])

    def _repr_svg_(self) -> str | None:
        return self.to_svg() if self.n <= LARGEST_SHOWN else None

    def __len__(self) -> int:
        return self.n

    def __eq__(self, other: object) -> bool:
        return self._order == other._order if isinstance(other, Poset) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._order)

    def __repr__(self) -> str:
        if (count := self.cover_count()) > 20:
            return f"<Poset of {self.n} elements and {count} covers>"
        return f"Poset({self.n}, {self.covers()})"

    def __reduce__(self) -> tuple[Callable[..., Poset], tuple[int], tuple[int, bytes, Any]]:
        return type(self), (0,), (self.n, self.rows().tobytes(), self._names)

    def __setstate__(self, state: tuple[int, bytes, Any]) -> None:
        n, words, self._names = state
        self._order = _native.Order.from_rows(n, np.frombuffer(words, np.uint64).copy())


def order_of(item: Any) -> _native.Order:
    """Of a poset, a networkx graph or a matrix."""
    if not isinstance(item, Poset):
        item = Poset.from_networkx(item) if hasattr(item, "nodes") else Poset.from_matrix(item)
    poset: Poset = item
    return poset._order
