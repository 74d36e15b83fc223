//! A log of the moves since the chain last had the wanted number of relations, so that they can be undone.

use super::order::View;
use crate::bits::vector::Vector;

/// Each element that has moved, and the two rows that it had.
#[derive(Default)]
pub struct Trail(Vec<u64>);

impl Trail {
    /// Before `x` moves.
    #[inline(always)]
    pub fn note<V: Vector, const W: usize>(&mut self, order: &View<V, W>, x: usize) {
        self.0.push(x as u64);
        self.0.extend_from_slice(bytemuck::cast_slice(order.rows(x)));
    }

    #[cold]
    pub fn take_back<const W: usize>(&self, mut order: View<u64, W>) {
        for entry in self.0.chunks(1 + 2 * order.len()).rev() {
            for (side, row) in entry[1..].chunks(order.len()).enumerate() {
                order.replace(side, entry[0] as usize, row);
            }
        }
    }

    #[inline(always)]
    pub fn clear(&mut self) {
        self.0.clear();
    }
}
