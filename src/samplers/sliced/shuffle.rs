//! Relabelling and passing to the dual, on each chain's own coins.
//!
//! Both are their own inverse and keep the number of relations. They matter where that number is
//! fixed and small: a relation that one flip frees is taken up by the next pair in the sweep, so
//! without them relations would creep along the matrix in step and never mix.

use super::Chains;
use crate::bits::vector::Vector;

impl<V: Vector> Chains<'_, V> {
    /// Offers the chains in `allowed` the dual, and an exchange of each label `a` with `pivot − a`.
    #[inline(always)]
    pub fn shuffle(&mut self, pivot: usize, allowed: V) {
        let n = self.cells.n;
        let dual = allowed & self.streams.word();
        for a in 0..n {
            for k in 0..a {
                self.exchange((a, k), (k, a), dual);
            }
        }
        for a in 0..n {
            let b = (pivot + n - a) % n;
            if a < b {
                let relabel = allowed & self.streams.word();
                for k in 0..n {
                    self.exchange((a, k), (b, k), relabel);
                }
                for k in 0..n {
                    self.exchange((k, a), (k, b), relabel);
                }
            }
        }
    }

    #[inline(always)]
    fn exchange(&mut self, first: (usize, usize), second: (usize, usize), chains: V) {
        let (x, y) = (self.cells.get(first.0, first.1), self.cells.get(second.0, second.1));
        *self.cells.at(first.0, first.1) = chains.select(y, x);
        *self.cells.at(second.0, second.1) = chains.select(x, y);
    }
}
