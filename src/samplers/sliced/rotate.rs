//! Rotation, which moves an element between the top and the bottom.
//!
//! A maximal element that is neither isolated nor greatest becomes minimal, below exactly the
//! elements it was incomparable with; and dually. This is its own inverse, and is done on a fair coin.

use super::{Chains, Gate};
use crate::bits::vector::Vector;

impl<V: Vector> Chains<'_, V> {
    #[inline(always)]
    pub(super) fn rotate<G: Gate<V>>(&mut self, v: usize, gate: &mut G) {
        let n = self.cells.n;
        let (mut has_above, mut has_below, mut has_beside) = (V::zero(), V::zero(), V::zero());
        for_elements!(x in self.cells, {
            if x != v && x < n {
                let [above, below] = self.cells.link(v, x);
                has_above = has_above | above;
                has_below = has_below | below;
                has_beside = has_beside | !(above | below);
            }
        });
        let mut change = (has_above ^ has_below) & has_beside & self.streams.word();
        if !G::IS_OPEN {
            self.read_links(v);
            for (new, &[above, below]) in self.new[..n].iter_mut().zip(&*self.old) {
                *new = [!below & has_below, !above & has_above];
            }
            self.new[v] = [V::zero(); 2];
            change = gate.admit_change(change, self.old, self.new);
        }
        let (sinks, rises) = (change & has_below, change & has_above);
        for_elements!(x in self.cells, {
            if x != v && x < n {
                let [above, below] = self.cells.link(v, x);
                let link = [sinks.select(!below, above & !rises), rises.select(!above, below & !sinks)];
                self.cells.set_link(v, x, link);
            }
        });
    }
}
