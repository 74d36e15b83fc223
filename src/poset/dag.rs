//! A DAG that keeps its own edges beside the order that they generate.

use super::Poset;
use crate::Result;
use crate::bits::matrix::Matrix;

/// A directed acyclic graph, with the edges that other paths imply.
///
/// ```
/// let dag = posetgen::Dag::from_edges(3, [(0, 1), (1, 2), (0, 2)])?;
/// assert_eq!((dag.edges().len(), dag.poset().covers().len()), (3, 2));
/// # Ok::<(), posetgen::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Dag {
    pub(crate) poset: Poset,
    pub(crate) edges: Matrix,
}

impl Dag {
    /// As [`Poset::from_edges`].
    pub fn from_edges(n: usize, edges: impl IntoIterator<Item = (usize, usize)>) -> Result<Self> {
        Self::from_graph(Poset::graph_of_edges(n, edges)?)
    }

    /// As [`Poset::from_rows`].
    pub fn from_rows(n: usize, rows: &[u64]) -> Result<Self> {
        Self::from_graph(Poset::graph_of_rows(n, rows)?)
    }

    pub(crate) fn from_graph(mut edges: Matrix) -> Result<Self> {
        edges.clear_diagonal();
        Ok(Self { poset: Poset::from_graph(edges.clone())?, edges })
    }

    /// Its closure.
    pub fn poset(&self) -> &Poset {
        &self.poset
    }

    /// Its edges, sorted.
    pub fn edges(&self) -> Vec<(usize, usize)> {
        self.edges.pairs().collect()
    }
}

/// The Hasse diagram.
impl From<Poset> for Dag {
    fn from(poset: Poset) -> Self {
        Self { edges: poset.cover_matrix(), poset }
    }
}
