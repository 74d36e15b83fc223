//! Rotation, which moves an element between the top and the bottom.
//!
//! A maximal element that is neither isolated nor greatest becomes minimal, below exactly the
//! elements it was incomparable with; and dually. This is its own inverse, and is done on a fair coin.

use super::{Chains, Gate};
use crate::bits::vector::Vector;

impl<V: Vector> Chains<'_, V> {
    #[inline(always)]
    pub(super) fn rotate(&mut self, v: usize, gate: &mut impl Gate<V>) {
        self.read_links(v);
        let (mut has_above, mut has_below, mut has_beside) = (V::zero(), V::zero(), V::zero());
        for (x, &[above, below]) in self.old.iter().enumerate() {
            if x != v {
                has_above = has_above | above;
                has_below = has_below | below;
                has_beside = has_beside | !(above | below);
            }
        }
        for (new, &[above, below]) in self.new.iter_mut().zip(&*self.old) {
            let beside = !(above | below);
            *new = [beside & has_below, beside & has_above];
        }
        let wanted = (has_above ^ has_below) & has_beside & self.streams.word();
        self.commit(v, wanted, gate);
    }
}
