//! Natural DAGs whose edges alone are counted: the Erdős–Rényi DAG, drawn exactly and without a chain.
//!
//! Any set of upward pairs is such a DAG. So the number m of edges is drawn with the weight C(pairs, m),
//! and then a set of that size: from none, all or a coin for each pair, whichever is nearest, uniform
//! pairs are added or removed. That treats all pairs alike, so all sets of the size are equally likely.

use super::{Batch, Cost, Sampler};
use crate::bits::matrix::Matrix;
use crate::bits::random::{Stream, running_totals};
use crate::bits::row;
use crate::poset::pair_count;
use crate::{Result, interrupt};

pub fn cost(n: usize, (fewest, most): (usize, usize)) -> Cost {
    let (pairs, edges) = (pair_count(n), likeliest(n, (fewest, most)));
    let changes = edges.min(pairs - edges).min(edges.abs_diff(pairs / 2) + n);
    Cost::new(1, (100 + n * n / 64 + 20 * changes) as f64, n * n / 8)
}

fn likeliest(n: usize, (fewest, most): (usize, usize)) -> usize {
    (pair_count(n) / 2).clamp(fewest, most)
}

pub struct Upward {
    /// The running totals of the weights of `fewest` edges and more. Weights that a draw of 53 bits
    /// could never meet are left out.
    totals: Vec<f64>,
    fewest: usize,
    edges: Matrix,
}

impl Upward {
    pub fn new(n: usize, (fewest, most): (usize, usize)) -> Result<Self> {
        let (pairs, mode) = (pair_count(n), likeliest(n, (fewest, most)));
        let times = |weight: &mut f64, (above, below): (usize, usize)| {
            *weight *= above as f64 / below as f64;
            (*weight > 1e-20).then_some(*weight)
        };
        let lower: Vec<_> =
            (fewest..mode).rev().map(|m| (m + 1, pairs - m)).scan(1.0, times).collect();
        let higher = (mode..most).map(|m| (pairs - m, m + 1)).scan(1.0, times);
        let totals = running_totals(lower.iter().rev().copied().chain([1.0]).chain(higher));
        Ok(Self { totals, fewest: mode - lower.len(), edges: Matrix::try_new(n)? })
    }

    fn draw(&mut self, stream: &mut Stream) {
        let (n, wanted) = (self.edges.n(), self.fewest + stream.weighted(&self.totals));
        let quarter = 4 * wanted / pair_count(n).max(1);
        for x in 0..n {
            for (w, word) in self.edges.row_mut(x).iter_mut().enumerate() {
                let upward = row::full_word(n, w) & !row::full_word(x + 1, w);
                *word = match quarter {
                    1 | 2 if upward != 0 => upward & stream.word(),
                    0 => 0,
                    _ => upward,
                };
            }
        }
        let mut count = self.edges.count();
        while count != wanted {
            let (a, b) = (stream.below(n), stream.below(n));
            if a != b && self.edges.get(a.min(b), a.max(b)) == (count > wanted) {
                self.edges.toggle(a.min(b), a.max(b));
                count = if count > wanted { count - 1 } else { count + 1 };
                interrupt::at_turn(count as u64);
            }
        }
    }
}

impl Sampler for Upward {
    fn fill(&mut self, batch: Batch) {
        let (key, layout) = (batch.key, batch.layout);
        for (k, record) in batch.records() {
            self.draw(&mut key.stream(k));
            layout.store(self.edges.data(), record);
        }
    }
}
