//! The proposal of a new place for one element.
//!
//! ```text
//! detach x;  the rank of an element is the size of its down-set in the rest
//! t = a threshold on a grid of random spacing and offset, a few spaces from that of the old place
//! D = the down-closure of a random subset of L, the elements of rank below t; refuse unless D needs t
//! U = the up-closure of a random subset of W, the elements above all of D that are not minimal
//! ```
//!
//! Each element is picked with probability q, so a place is proposed with probability
//! q^(|max D| + |min U|) (1 − q)^(|L \ D| + |W \ U|). It is used as it stands and dually, on a coin.
//! It can take an element to the next layer in one move, and can make or mend any defect.

use super::closure::Closing;
use super::order::View;
use super::picks::Picks;
use super::tape::Reader;
use crate::bits::prefix::Prefix;
use crate::bits::vector::Vector;

/// The rows that a proposal works in. It leaves D and U in the first two.
pub const SCRATCH_ROWS: usize = 9;

/// The thresholds that are tried at once, in the search for the old one.
const TRIED: isize = 4;

pub struct Place {
    pub comparable: usize,
    picks: Picks,
    /// The logarithm of the Hastings ratio, except for the chance of the old U.
    ln_rest: f64,
    /// The old |W \ U|.
    old_passed: u64,
}

impl Place {
    /// The logarithm of the Hastings ratio, given the old |min U|. It falls as that grows, so most
    /// places can be refused without [`Rest::covers_above`].
    #[inline(always)]
    pub fn ln_ratio(&self, covers_above: u64) -> f64 {
        self.ln_rest + self.picks.ln_chance(covers_above, self.old_passed)
    }
}

/// The thresholds are `offset` plus multiples of `spacing`, and the new one is `leap` from the old.
#[derive(Clone, Copy)]
pub struct Grid {
    spacing: isize,
    offset: isize,
    leap: isize,
}

impl Grid {
    /// From bits 1 to 26 of a random word. The spacing is from a fifth of `gap` to all of it.
    #[inline(always)]
    pub fn new(gap: u32, word: u64) -> Self {
        let spacing = (gap * (32 + (word >> 4 & 127) as u32)).div_ceil(160) as isize;
        let offset = (spacing * (word >> 11 & 0xffff) as isize) >> 16;
        let leap = const { &[-2, -1, -1, 0, 0, 1, 1, 2] }[(word >> 1 & 7) as usize];
        Self { spacing, offset, leap }
    }

    /// The least threshold that is at least `needed`; for the empty set, the last that is not positive.
    #[inline(always)]
    fn threshold(self, needed: usize) -> isize {
        let spaces =
            (needed as u32 + (self.spacing + self.offset) as u32 - 1) / self.spacing as u32;
        if needed == 0 { -self.offset } else { spaces as isize * self.spacing - self.offset }
    }
}

/// The order without `x`, in which side `low` plays the part of below.
pub struct Rest<'a, V, const W: usize> {
    pub order: &'a View<'a, V, W>,
    pub x: usize,
    pub low: usize,
}

impl<V: Vector, const W: usize> Rest<'_, V, W> {
    #[inline(always)]
    pub fn propose(
        &self,
        grid: Grid,
        picks: Picks,
        tape: &mut Reader,
        scratch: &mut [V],
    ) -> Option<Place> {
        let (&Self { order, x, low }, high) = (self, self.low ^ 1);
        let [down, up, others, closure, waiting, over, old_closure, old_waiting, old_over] =
            rows(scratch, order.len());
        let words = V::LANES * order.len();
        let (before, through) =
            (Prefix::new(x as isize, words), Prefix::new(x as isize + 1, words));
        for (v, others) in others.iter_mut().enumerate() {
            *others = before.vector::<V>(v) | !through.vector::<V>(v);
            (over[v], old_over[v]) = (*others, *others);
        }
        let (old_down, old_below) = (order.row(low, x), order.size(low, x));
        let threshold = self.threshold(grid);
        let moved = threshold + grid.leap * grid.spacing;

        let (mut needs_it, mut pools, mut sets) = (V::zero(), Counts::new(), Counts::new());
        for (v, &others) in others.iter().enumerate() {
            let pool = self.rank_below(moved, v) & others;
            down[v] = tape.pick(pool, picks);
            needs_it = needs_it | down[v] & !self.rank_below(moved - grid.spacing, v);
            pools.add(0, pool);
            pools.add(1, self.rank_below(threshold, v) & others);
        }
        if (needs_it.nonzero_lanes() == 0) & (moved != -grid.offset) {
            return None;
        }

        let mut new = Closing::new(order, low, down, [closure, waiting, over]);
        new.finish_with(&mut Closing::new(
            order,
            low,
            old_down,
            [old_closure, old_waiting, old_over],
        ));
        if moved <= 0 {
            self.keep_raised(over);
        }
        for (v, &others) in others.iter().enumerate() {
            up[v] = tape.pick(over[v], picks);
            pools.add(3, over[v]);
            sets.add(0, old_down[v] & !old_closure[v]);
            sets.add(1, down[v] & !closure[v]);
            down[v] = down[v] | closure[v] & others;
            sets.add(2, down[v]);
        }
        // If `x` alone is below an element, its old place cannot be proposed.
        if old_below == 0 {
            self.keep_raised(old_over);
            if !is_subset(order.row(high, x), old_over) {
                return None;
            }
        }
        for &old_over in &*old_over {
            pools.add(2, old_over);
        }
        let [low_pool, old_low_pool, old_high_pool, high_pool] = pools.totals();
        let [old_greatest, greatest, below, _] = sets.totals();

        Closing::new(order, high, up, [closure, waiting, &mut []]).finish();
        let mut sets = Counts::new();
        for (v, &others) in others.iter().enumerate() {
            sets.add(0, up[v] & !closure[v]);
            up[v] = up[v] | closure[v] & others;
            sets.add(1, up[v]);
        }
        let [least, above, ..] = sets.totals();
        let ln_rest = -picks.ln_chance(greatest, low_pool - below)
            - picks.ln_chance(least, high_pool - above)
            + picks.ln_chance(old_greatest, old_low_pool - old_below as u64);
        let old_passed = old_high_pool - order.size(high, x) as u64;
        Some(Place { comparable: (below + above) as usize, picks, ln_rest, old_passed })
    }

    /// The old |min U|.
    #[inline(always)]
    pub fn covers_above(&self, scratch: &mut [V]) -> u64 {
        let (order, high) = (self.order, self.low ^ 1);
        let [.., closure, waiting, _] = rows(scratch, order.len());
        let (old_up, mut covers) = (order.row(high, self.x), Counts::new());
        Closing::new(order, high, old_up, [closure, waiting, &mut []]).finish();
        for (&old_up, &closure) in old_up.iter().zip(&*closure) {
            covers.add(0, old_up & !closure);
        }
        covers.totals()[0]
    }

    /// That of the old place. No rank in a down-set reaches its size, and mostly one comes near.
    #[inline(always)]
    fn threshold(&self, grid: Grid) -> isize {
        let Self { order, x, low } = *self;
        let (set, size) = (order.row(low, x), order.size(low, x));
        let mut threshold = grid.threshold(size);
        loop {
            let mut spare = 0;
            for spaces in 1..=TRIED {
                let lower = threshold - spaces * grid.spacing;
                spare += isize::from(
                    (lower > 0) & is_subset(set, order.at_most(low, (lower - 1).max(0) as usize)),
                );
            }
            threshold -= spare * grid.spacing;
            if spare < TRIED {
                return threshold;
            }
        }
    }

    /// Vector `v` of the elements of rank below `threshold`, and perhaps `x`.
    #[inline(always)]
    fn rank_below(&self, threshold: isize, v: usize) -> V {
        let Self { order, x, low } = *self;
        if threshold <= 0 {
            return V::zero();
        }
        let top = (threshold as usize).min(order.n - 1);
        order.at_most(low, top - 1)[v] | order.at_most(low, top)[v] & order.row(low ^ 1, x)[v]
    }

    /// Keeps the elements that are not minimal.
    #[inline(always)]
    fn keep_raised(&self, set: &mut [V]) {
        let all = self.order.at_most(self.low, self.order.n - 1);
        for (v, part) in set.iter_mut().enumerate() {
            *part = *part & all[v] & !self.rank_below(1, v);
        }
    }
}

#[inline(always)]
fn is_subset<V: Vector>(set: &[V], of: &[V]) -> bool {
    let mut outside = V::zero();
    for (&set, &of) in set.iter().zip(of) {
        outside = outside | set & !of;
    }
    outside.nonzero_lanes() == 0
}

#[inline(always)]
fn rows<V>(mut scratch: &mut [V], len: usize) -> [&mut [V]; SCRATCH_ROWS] {
    let mut next = || scratch.split_off_mut(..len).expect("a scratch row");
    [next(), next(), next(), next(), next(), next(), next(), next(), next()]
}

/// The sizes of four sets, in 16 bits each, so that they share one sum across the lanes.
struct Counts<V>(V);

impl<V: Vector> Counts<V> {
    #[inline(always)]
    fn new() -> Self {
        Self(V::zero())
    }

    #[inline(always)]
    fn add(&mut self, set: u32, part: V) {
        self.0 = self.0.plus(part.count_ones().shift_left(16 * set));
    }

    #[inline(always)]
    fn totals(self) -> [u64; 4] {
        let all = self.0.sum_lanes();
        [all & 0xffff, all >> 16 & 0xffff, all >> 32 & 0xffff, all >> 48]
    }
}
