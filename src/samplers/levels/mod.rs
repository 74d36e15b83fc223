//! DAGs of a given height: first each element's level, with the edges summed out, and then the edges.
//!
//! An element lies on level l if it has a predecessor on level l − 1 and none higher. So once the levels
//! are known, the sets of predecessors are independent, and each is drawn exactly. No chain on the edges
//! would do: it cannot move an element between thick levels.
//!
//! [`labelled`] draws the levels exactly, and [`natural`] by a chain on them alone.

mod labelled;
mod natural;

pub use natural::SWEEPS;

use super::{Batch, Cost, Sampler};
use crate::Result;
use crate::bits::matrix::Matrix;
use crate::bits::random::Stream;
use crate::bits::row;
use crate::bits::sort::SortCold;

/// `sweeps` are those of the natural distribution, and 0 for the labelled one.
pub fn cost(n: usize, sweeps: u64) -> Cost {
    let chain = sweeps as f64 * (n * (40 + 3 * n)) as f64;
    Cost::new(1, chain + (1000 + 300 * n + n * n / 16) as f64, n * n / 4)
}

enum Law {
    Labelled(labelled::Sizes),
    Natural(natural::Chain),
}

pub struct Levels {
    law: Law,
    predecessors: Matrix,
}

impl Levels {
    pub fn labelled(n: usize, heights: (usize, usize)) -> Result<Self> {
        let law = Law::Labelled(labelled::Sizes::new(n, heights));
        Ok(Self { law, predecessors: Matrix::try_new(n)? })
    }

    pub fn natural(n: usize, heights: (usize, usize), sweeps: u64) -> Result<Self> {
        let law = Law::Natural(natural::Chain::new(n, heights, sweeps));
        Ok(Self { law, predecessors: Matrix::try_new(n)? })
    }

    fn draw(&mut self, stream: &mut Stream) {
        let (levels, is_natural) = match &mut self.law {
            Law::Labelled(sizes) => (sizes.draw_levels(stream), false),
            Law::Natural(chain) => (chain.draw_levels(stream), true),
        };
        let (n, words) = (levels.len(), self.predecessors.words());
        let mut elements: Vec<_> = (0..n).collect();
        elements.sort_cold_by_key(|&x| levels[x]);
        let (mut lower, mut next_lower) = (vec![0; words], vec![0; words]);
        for level in elements.chunk_by(|&x, &y| levels[x] == levels[y]) {
            for &x in level {
                let (own, labels) = (self.predecessors.row_mut(x), if is_natural { x } else { n });
                own.fill(0);
                while levels[x] > 0 && !row::intersects(own, &next_lower) {
                    for (w, word) in own.iter_mut().enumerate() {
                        *word = stream.word() & lower[w] & row::full_word(labels, w);
                    }
                }
            }
            next_lower.fill(0);
            level.iter().for_each(|&x| row::insert(&mut next_lower, x));
            row::union_with(&mut lower, &next_lower);
        }
    }
}

impl Sampler for Levels {
    fn fill(&mut self, batch: Batch) {
        let (key, layout) = (batch.key.child(5), batch.layout);
        for (k, record) in batch.records() {
            self.draw(&mut key.stream(k));
            layout.store(self.predecessors.transposed().data(), record);
        }
    }
}

/// The height in a range that is nearest to this share of `n`.
fn likeliest_height(n: usize, share: f64, (low, high): (usize, usize)) -> usize {
    ((share * n as f64).round() as usize).clamp(low, high)
}
