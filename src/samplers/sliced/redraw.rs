//! Redrawing one element, which moves it between the top and the middle in one step.
//!
//! Flips alone change the size of the middle layer ever more slowly as `n` grows. Here `v` is
//! detached, and a fair coin picks one of two proposals for its down-set D and up-set U:
//!
//! - *Top.* L is the non-maximal elements. D is the down-closure of a random subset of L, and U is
//!   empty. The proposal has probability 2^−c, c = |L| − |elements strictly below a member of D|.
//! - *Middle.* D is a random subset of L, the minimal elements that are not maximal. U is a random
//!   subset of W, the maximal elements above all of D, and must not be empty. Here c = |L| + |W|.
//!
//! If the old place is one that could be proposed, the new one is accepted with probability
//! min(1, 2^(c_new − c_old)), which is Metropolis–Hastings for the uniform law. Moves whose c differ
//! by more than [`REACH`] are refused in both directions, so that few random bits decide.

use super::{Chains, Gate, Tally};
use crate::bits::vector::Vector;

/// One less than a power of two.
const REACH: i64 = 7;

impl<V: Vector> Chains<'_, V> {
    #[inline(always)]
    pub(super) fn redraw(&mut self, v: usize, gate: &mut impl Gate<V>) {
        let n = self.cells.n;
        self.read_links(v);
        for x in 0..n {
            *self.cells.at(v, x) = V::zero();
            *self.cells.at(x, v) = V::zero();
        }
        let mut was_middle = V::zero();
        for &[above, _] in &*self.old {
            was_middle = was_middle | above;
        }
        let to_middle = self.streams.word();

        // Find the extremes of the rest, and draw the subset that generates D.
        let mut stranded = V::zero();
        for x in 0..n {
            let (mut non_maximal, mut non_minimal) = (V::zero(), V::zero());
            for (y, &cell) in self.cells.row(x).iter().enumerate() {
                non_maximal = non_maximal | cell;
                non_minimal = non_minimal | self.cells.get(y, x);
            }
            let old_pool = non_maximal & !(was_middle & non_minimal);
            let new_pool = non_maximal & !(to_middle & non_minimal);
            let [above, below] = self.old[x];
            stranded = stranded | (below & !old_pool) | (above & non_maximal);
            self.spare[x] = [non_maximal, non_minimal];
            self.new[x] = [V::zero(), new_pool & self.streams.word()];
        }

        // Close D, draw U, and count c_new − c_old. Closing D in place changes no later sum.
        let mut gain = Tally::splat(0);
        let mut has_above = V::zero();
        for x in (0..n).filter(|&x| x != v) {
            let (mut under_old, mut under_new) = (V::zero(), V::zero());
            let (mut misses_old, mut misses_new) = (V::zero(), V::zero());
            let links = self.old.iter().zip(&*self.new);
            for (y, (&up, (old, new))) in self.cells.row(x).iter().zip(links).enumerate() {
                let not_down = !self.cells.get(y, x);
                under_old = under_old | (old[1] & up);
                under_new = under_new | (new[1] & up);
                misses_old = misses_old | (old[1] & not_down);
                misses_new = misses_new | (new[1] & not_down);
            }
            let [non_maximal, non_minimal] = self.spare[x];
            let old_bit = was_middle
                .select(!non_maximal.select(non_minimal, misses_old), non_maximal & !under_old);
            let new_bit = to_middle
                .select(!non_maximal.select(non_minimal, misses_new), non_maximal & !under_new);
            gain.step(old_bit ^ new_bit, old_bit);
            let above = to_middle & !non_maximal & !misses_new & self.streams.word();
            self.new[x] = [above, self.new[x][1] | under_new];
            has_above = has_above | above;
        }

        let accepted = self.accepts(gain) & !stranded & (has_above | !to_middle);
        self.commit(v, accepted, gate);
    }

    /// True with probability min(1, 2^gain), and never for a gain past `REACH`.
    #[inline(always)]
    fn accepts(&mut self, mut gain: Tally<V>) -> V {
        let bits = (REACH + 1).ilog2() as usize;
        let mut accepted = gain.fits(bits);
        let mut heads = !V::zero();
        for _ in 0..REACH {
            heads = heads & self.streams.word();
            gain.step(heads & !accepted, V::zero());
            accepted = accepted | gain.fits(bits);
        }
        accepted
    }
}
