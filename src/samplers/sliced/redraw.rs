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
//! min(1, 2^(c_new − c_old)), which is Metropolis–Hastings for the uniform distribution. Moves whose c differ
//! by more than [`REACH`] are refused in both directions, so that few random bits decide.

use super::{Chains, Gate, TILE, Tally};
use crate::bits::vector::Vector;

/// One less than a power of two.
const REACH: i64 = 7;

impl<V: Vector> Chains<'_, V> {
    #[inline(always)]
    pub(super) fn redraw(&mut self, v: usize, gate: &mut impl Gate<V>) {
        let n = self.cells.n;
        self.read_links(v);
        for x in 0..n {
            self.cells.set_link(v, x, [V::zero(); 2]);
        }
        let mut was_middle = V::zero();
        for &[above, _] in &*self.old {
            was_middle = was_middle | above;
        }
        let to_middle = self.streams.word();

        // Find the extremes of the rest, and draw the subset that generates D.
        self.find_extremes();
        let mut stranded = V::zero();
        for x in 0..n {
            let [non_maximal, non_minimal] = self.spare[x];
            let old_pool = non_maximal & !(was_middle & non_minimal);
            let new_pool = non_maximal & !(to_middle & non_minimal);
            let [above, below] = self.old[x];
            stranded = stranded | (below & !old_pool) | (above & non_maximal);
            self.new[x] = [V::zero(), new_pool & self.streams.word()];
        }

        // Close D, draw U, and count c_new − c_old. Closing D in place changes no later sum.
        let mut gain = Tally::splat(0);
        let mut has_above = V::zero();
        for x in (0..n).filter(|&x| x != v) {
            let (mut under_old, mut under_new) = (V::zero(), V::zero());
            let (mut misses_old, mut misses_new) = (V::zero(), V::zero());
            for_elements!(y in self.cells, {
                let ([up, down], old, new) = (self.cells.link(x, y), self.old[y][1], self.new[y][1]);
                under_old = under_old | (old & up);
                under_new = under_new | (new & up);
                misses_old = misses_old | (old & !down);
                misses_new = misses_new | (new & !down);
            });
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
        self.new[v] = [V::zero(); 2];
        let change = gate.admit_change(accepted, self.old, self.new);
        for (x, (old, new)) in self.old[..n].iter().zip(&*self.new).enumerate() {
            let link = [change.select(new[0], old[0]), change.select(new[1], old[1])];
            self.cells.set_link(v, x, link);
        }
    }

    /// Leaves in `spare` whether each element has any above it, and any below. It reads each tile once.
    #[inline(always)]
    fn find_extremes(&mut self) {
        self.spare.fill([V::zero(); 2]);
        for ti in 0..self.cells.side() {
            let mut above = [V::zero(); TILE];
            for (tj, spare) in self.spare.as_chunks_mut::<TILE>().0.iter_mut().enumerate() {
                let tile = self.cells.tile(ti, tj);
                each_of_four!(x, {
                    above[x] = above[x] | tile[x][0] | tile[x][1] | tile[x][2] | tile[x][3];
                    spare[x][1] = spare[x][1] | tile[0][x] | tile[1][x] | tile[2][x] | tile[3][x];
                });
            }
            each_of_four!(x, { self.spare[TILE * ti + x][0] = above[x] });
        }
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
