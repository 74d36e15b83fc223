//! The paper's algorithm as written: Boolean matrices, with closure and reduction recomputed at
//! every step. It is the reference that the fast chain is held to, and the benchmarks' baseline.
//!
//! The paper bounds a step by O(n⁴) and so PG(n, n²) by O(n⁶). Warshall's algorithm needs only O(n³),
//! and the current class size is remembered, so this baseline is faster than that bound.

use super::draw::{Decoder, Draw};
use crate::bits::matrix::Matrix;
use crate::bits::random::Key;

type Graph = Vec<Vec<bool>>;

pub struct Naive {
    pub(super) edges: Graph,
    /// The base-2 logarithm of the class size.
    weight: usize,
}

impl Naive {
    pub(super) fn new(n: usize) -> Self {
        Self { edges: vec![vec![false; n]; n], weight: 0 }
    }

    /// Poset `k` of PG(n, steps).
    pub fn poset(n: usize, steps: u64, key: Key, k: u64) -> Matrix {
        let mut chain = Self::new(n);
        if n >= 2 {
            let (decoder, mut stream) = (Decoder::new(n), key.stream(k));
            for step in 0..steps {
                chain.step(decoder.decode(stream.word(), key, k, step));
            }
        }
        to_matrix(&closure(&chain.edges))
    }

    /// One step of MC*(n).
    pub(super) fn step(&mut self, Draw { i, j, heads }: Draw) {
        if reaches(&self.edges, j, i) {
            return;
        }
        self.edges[i][j] ^= true;
        let closure = closure(&self.edges);
        let weight = edge_count(&closure) - edge_count(&reduction(&closure));
        if weight <= self.weight + heads as usize {
            self.weight = weight;
        } else {
            self.edges[i][j] ^= true;
        }
    }
}

fn reaches(graph: &Graph, from: usize, to: usize) -> bool {
    let mut seen = vec![false; graph.len()];
    let mut stack = vec![from];
    while let Some(x) = stack.pop() {
        for (y, &edge) in graph[x].iter().enumerate() {
            if edge && !seen[y] {
                seen[y] = true;
                stack.push(y);
            }
        }
    }
    seen[to]
}

#[expect(clippy::needless_range_loop, reason = "the indices are the textbook's")]
fn closure(graph: &Graph) -> Graph {
    let n = graph.len();
    let mut closure = graph.clone();
    for k in 0..n {
        for i in 0..n {
            if closure[i][k] {
                for j in 0..n {
                    closure[i][j] |= closure[k][j];
                }
            }
        }
    }
    closure
}

fn reduction(closure: &Graph) -> Graph {
    let n = closure.len();
    let is_cover =
        |i: usize, j: usize| closure[i][j] && !(0..n).any(|k| closure[i][k] && closure[k][j]);
    (0..n).map(|i| (0..n).map(|j| is_cover(i, j)).collect()).collect()
}

fn edge_count(graph: &Graph) -> usize {
    graph.iter().flatten().filter(|&&edge| edge).count()
}

pub(super) fn to_matrix(graph: &Graph) -> Matrix {
    let mut matrix = Matrix::new(graph.len());
    for (i, row) in graph.iter().enumerate() {
        (0..row.len()).filter(|&j| row[j]).for_each(|j| matrix.set(i, j));
    }
    matrix
}
