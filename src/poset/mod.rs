//! Layer 2: the poset, a validated value, and its queries.

pub(crate) mod counts;
mod dag;
pub(crate) mod every;
mod levels;
pub(crate) mod order;
mod relation;
mod statistic;
pub(crate) mod symmetry;
#[cfg(unit_tests)]
pub(crate) mod tests;
pub(crate) mod width;

use std::cmp::Ordering;

pub use dag::Dag;
pub use relation::Relation;
pub use statistic::Statistic;

use crate::bits::matrix::Matrix;
use crate::bits::row;
use crate::error::{ensure, printable};
use crate::{Error, Result};

/// The most elements that any poset here has.
pub const MAX_ELEMENTS: usize = 16_384;

/// A partial order on the elements `0..n`.
///
/// Methods that take an element panic if it is not below [`Poset::n`], as indexing a slice does.
///
/// ```
/// use posetgen::Poset;
///
/// let diamond = Poset::from_edges(4, [(0, 1), (0, 2), (1, 3), (2, 3)])?;
/// assert!(diamond.less(0, 3));
/// assert_eq!(diamond.compare(1, 2), None);
/// assert_eq!((diamond.height(), diamond.width()), (3, 2));
/// assert_eq!(diamond.linear_extension(), [0, 1, 2, 3]);
/// # Ok::<(), posetgen::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Poset {
    order: Matrix,
}

impl Poset {
    /// The poset that the edges of a DAG generate; an edge `(i, j)` says `i < j`.
    ///
    /// Loops are ignored. A cycle, or an element that is not below `n`, is an error.
    pub fn from_edges(n: usize, edges: impl IntoIterator<Item = (usize, usize)>) -> Result<Self> {
        Self::from_graph(Self::graph_of_edges(n, edges)?)
    }

    fn graph_of_edges(n: usize, edges: impl IntoIterator<Item = (usize, usize)>) -> Result<Matrix> {
        let mut graph = Self::empty_graph(n)?;
        for (i, j) in edges {
            ensure!(
                i < n && j < n,
                Invalid,
                "edge ({i}, {j}) names an element that is not below n = {n}"
            );
            graph.set(i, j);
        }
        Ok(graph)
    }

    /// As [`Poset::from_edges`], from bit rows laid out as in [`Poset::rows`].
    pub fn from_rows(n: usize, rows: &[u64]) -> Result<Self> {
        Self::from_graph(Self::graph_of_rows(n, rows)?)
    }

    fn graph_of_rows(n: usize, rows: &[u64]) -> Result<Matrix> {
        let mut graph = Self::empty_graph(n)?;
        let (expected, given) = (graph.data().len(), rows.len());
        ensure!(given == expected, Invalid, "{n} elements take {expected} words, not {given}");
        graph.data_mut().copy_from_slice(rows);
        Ok(graph)
    }

    pub(crate) fn empty_graph(n: usize) -> Result<Matrix> {
        ensure!(n <= MAX_ELEMENTS, Invalid, "n = {n} is past the limit of {MAX_ELEMENTS} elements");
        Matrix::try_new(n)
    }

    pub(crate) fn from_graph(graph: Matrix) -> Result<Self> {
        Self::from_named_graph(graph, &[])
    }

    /// The names, if there are any, are for the report of a cycle.
    pub(crate) fn from_named_graph(mut graph: Matrix, names: &[String]) -> Result<Self> {
        const SHOWN: usize = 30;
        ensure!(!graph.has_stray_bits(), Data, "a row has a bit past column {}", graph.n());
        graph.clear_diagonal();
        order::close(&mut graph).map_err(|cycle| {
            let name = |&x: &usize| names.get(x).map_or(x.to_string(), |name| printable(name));
            let mut shown: Vec<_> = cycle.iter().take(SHOWN).map(name).collect();
            shown.extend((cycle.len() > SHOWN).then(|| format!("({} more)", cycle.len() - SHOWN)));
            let (first, path) = (&shown[0], shown.join(" -> "));
            Error::Data(format!("not a poset: element {first} lies on a cycle: {path} -> {first}"))
        })?;
        Ok(Self::from_order(graph))
    }

    /// The poset with no elements, which needs no memory.
    pub(crate) fn empty() -> Self {
        Self::from_order(Matrix::new(0))
    }

    /// Wraps rows that are known to be a strict order.
    pub(crate) fn from_order(order: Matrix) -> Self {
        Self { order }
    }

    pub(crate) fn order(&self) -> &Matrix {
        &self.order
    }

    pub(crate) fn into_order(self) -> Matrix {
        self.order
    }

    /// For reusing the memory: the caller leaves a strict order in it.
    pub(crate) fn order_mut(&mut self) -> &mut Matrix {
        &mut self.order
    }

    /// The number of elements.
    pub fn n(&self) -> usize {
        self.order.n()
    }

    /// The strict order as `n` rows of `n.div_ceil(64)` words: bit `j % 64` of word `j / 64` of row
    /// `i` says `i < j`.
    pub fn rows(&self) -> &[u64] {
        self.order.data()
    }

    /// Whether `i` is strictly below `j`.
    pub fn less(&self, i: usize, j: usize) -> bool {
        assert!(i < self.n() && j < self.n(), "no such element");
        self.order.get(i, j)
    }

    /// How `i` stands to `j`, or `None` if they are incomparable.
    pub fn compare(&self, i: usize, j: usize) -> Option<Ordering> {
        match (self.less(i, j), self.less(j, i)) {
            (true, _) => Some(Ordering::Less),
            (_, true) => Some(Ordering::Greater),
            _ => (i == j).then_some(Ordering::Equal),
        }
    }

    /// The number of pairs with `i < j`.
    pub fn relation_count(&self) -> usize {
        self.order.count()
    }

    /// The share of pairs that are comparable; zero for fewer than two elements.
    pub fn order_strength(&self) -> f64 {
        strength_of(self.n(), self.relation_count())
    }

    /// The edges of the Hasse diagram, sorted: `(i, j)` says that `j` covers `i`.
    pub fn covers(&self) -> Vec<(usize, usize)> {
        self.cover_matrix().pairs().collect()
    }

    /// The number of edges of the Hasse diagram.
    pub fn cover_count(&self) -> usize {
        self.cover_matrix().count()
    }

    pub(crate) fn cover_matrix(&self) -> Matrix {
        let mut covers = Matrix::new(self.n());
        order::covers_into(&self.order, &mut covers);
        covers
    }

    /// The base-2 logarithm of the paper's class size: the number of DAGs with this closure.
    pub fn log2_class_size(&self) -> usize {
        self.relation_count() - self.cover_count()
    }

    /// The number of elements in a longest chain.
    pub fn height(&self) -> usize {
        let mut height = 0;
        order::for_each_level(&self.order, |_| height += 1);
        height
    }

    /// The number of elements in a largest antichain.
    pub fn width(&self) -> usize {
        width::Matching::new(self.n()).width(&self.order)
    }

    /// The elements with nothing below them, in increasing order.
    pub fn minimal_elements(&self) -> Vec<usize> {
        row::members(&self.minimal_set()).collect()
    }

    pub(crate) fn minimal_set(&self) -> Vec<u64> {
        let mut minimal = row::full(self.n());
        for x in 0..self.n() {
            row::difference_with(&mut minimal, self.order.row(x));
        }
        minimal
    }

    /// The elements with nothing above them, in increasing order.
    pub fn maximal_elements(&self) -> Vec<usize> {
        (0..self.n()).filter(|&x| self.is_maximal(x)).collect()
    }

    pub(crate) fn is_maximal(&self, x: usize) -> bool {
        row::is_empty(self.order.row(x))
    }

    /// All elements, each after those below it: level by level, and by number within a level.
    pub fn linear_extension(&self) -> Vec<usize> {
        let mut sorted = Vec::with_capacity(self.n());
        order::for_each_level(&self.order, |level| sorted.extend(row::members(level)));
        sorted
    }

    /// The number of connected components of the comparability graph.
    pub fn component_count(&self) -> usize {
        let mut comparable = self.order.transposed();
        row::union_with(comparable.data_mut(), self.order.data());
        let (everything, words) = (row::full(self.n()), self.order.words());
        let (mut reached, mut visited, mut count) = (vec![0; words], vec![0; words], 0);
        while let Some(first) = row::first_outside(&everything, &visited) {
            count += 1;
            row::insert(&mut reached, first);
            while let Some(x) = row::first_outside(&reached, &visited) {
                row::insert(&mut visited, x);
                row::union_with(&mut reached, comparable.row(x));
            }
        }
        count
    }
}

/// The number of unordered pairs of `n` elements: the relations of a total order.
pub(crate) fn pair_count(n: usize) -> usize {
    n * n.saturating_sub(1) / 2
}

/// The order strength of so many relations.
pub(crate) fn strength_of(n: usize, relations: usize) -> f64 {
    relations as f64 / pair_count(n).max(1) as f64
}

/// The number of relations nearest to an order strength.
pub(crate) fn relations_at(n: usize, strength: f64) -> usize {
    (strength * pair_count(n) as f64).round() as usize
}
