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

use std::hint::select_unpredictable;

use super::order::{Order, Side};
use super::picks::Picks;
use crate::bits::random::Stream;
use crate::bits::row::Bits;
use crate::bits::vector::Vector;

/// A new place for an element, which [`Order::toggles`] can list.
pub struct Place {
    /// The logarithm of the Hastings ratio.
    pub ln_ratio: f64,
    pub comparable: usize,
}

impl<const W: usize> Order<W> {
    /// Proposes a place for `x`, with side `low` playing the part of below. A row must be whole vectors.
    #[inline(always)]
    pub fn propose<V: Vector>(
        &mut self,
        x: usize,
        low: usize,
        grid: Grid,
        picks: Picks,
        stream: &mut Stream,
    ) -> Option<Place> {
        let len = self.words() / V::LANES;
        let (new, work) = self.scratch.view::<V>()[..4 * len].split_at_mut(2 * len);
        let ((down, up), (pool, closure)) = (new.split_at_mut(len), work.split_at_mut(len));
        let others = &vectors(self.others.words())[x * len..][..len];
        let rest = Rest { x, others, sides: &self.sides, low };
        let (old_down, old_up) = (rest.row(low, x), rest.row(low ^ 1, x));

        let threshold = grid.threshold(rest.rank_needed());
        let moved = threshold + grid.leap * grid.spacing;
        rest.rank_below(moved, pool);
        rest.draw(low, pool, picks, stream, down, closure);
        let mut ln_ratio = -ln_chance(pool, down, closure, picks);
        rest.rank_below(moved - grid.spacing, pool);
        let needs_it = if moved > 0 { !is_subset(down, pool) } else { moved == -grid.offset };
        if !needs_it {
            return None;
        }
        rest.over_all(down, closure, pool);
        rest.draw(low ^ 1, pool, picks, stream, up, closure);
        ln_ratio -= ln_chance(pool, up, closure, picks);

        rest.rank_below(threshold, pool);
        rest.close(low, old_down, closure);
        ln_ratio += ln_chance(pool, old_down, closure, picks);
        rest.over_all(old_down, closure, pool);
        rest.close(low ^ 1, old_up, closure);
        ln_ratio += ln_chance(pool, old_up, closure, picks);
        let mut counts = V::zero();
        for (&down, &up) in down.iter().zip(&*up) {
            counts = counts.plus((down | up).count_ones());
        }
        is_subset(old_up, pool)
            .then_some(Place { ln_ratio, comparable: counts.sum_lanes() as usize })
    }
}

/// The thresholds are `offset` plus multiples of `spacing`, and the new one is `leap` from the old.
#[derive(Clone, Copy)]
pub struct Grid {
    pub spacing: isize,
    pub offset: isize,
    pub leap: isize,
}

impl Grid {
    /// The least threshold that is at least `needed`; for the empty set, the last that is not positive.
    #[inline(always)]
    fn threshold(self, needed: usize) -> isize {
        let spaces =
            (needed as u32 + (self.spacing + self.offset) as u32 - 1) / self.spacing as u32;
        if needed == 0 { -self.offset } else { spaces as isize * self.spacing - self.offset }
    }
}

/// The order without `x`.
struct Rest<'a, V> {
    x: usize,
    others: &'a [V],
    sides: &'a [Side; 2],
    low: usize,
}

impl<'a, V: Vector> Rest<'a, V> {
    /// It may still hold `x`.
    #[inline(always)]
    fn row(&self, side: usize, y: usize) -> &'a [V] {
        let len = self.others.len();
        &vectors(self.sides[side].beyond.words())[y * len..][..len]
    }

    /// The elements with at most `size` below them, `x` counted.
    #[inline(always)]
    fn at_most(&self, size: usize) -> &'a [V] {
        let len = self.others.len();
        &vectors(self.sides[self.low].at_most.words())[size * len..][..len]
    }

    /// Writes the elements of rank below `threshold`.
    #[inline(always)]
    fn rank_below(&self, threshold: isize, out: &mut [V]) {
        if threshold <= 0 {
            return out.fill(V::zero());
        }
        let top = (threshold as usize).min(self.sides[0].sizes.len() - 1);
        let (under, at, over_x) =
            (self.at_most(top - 1), self.at_most(top), self.row(self.low ^ 1, self.x));
        for (v, out) in out.iter_mut().enumerate() {
            *out = (under[v] | at[v] & over_x[v]) & self.others[v];
        }
    }

    /// One more than the greatest rank in the down-set of `x`, by bisection. No rank reaches its size.
    #[inline(always)]
    fn rank_needed(&self) -> usize {
        let (set, size) = (self.row(self.low, self.x), self.sides[self.low].sizes[self.x]);
        let (mut enough, mut short) = (usize::from(size), 0);
        while short + 1 < enough {
            let tried = (short + enough) / 2;
            let is_enough = is_subset(set, self.at_most(tried - 1));
            (short, enough) = select_unpredictable(is_enough, (short, tried), (tried, enough));
        }
        enough
    }

    /// Writes all that lies strictly beyond a member of `set`. Labels begin in the order of the layers,
    /// so taking the nearest end first skips most members.
    #[inline(always)]
    fn close(&self, side: usize, set: &[V], out: &mut [V]) {
        let nearest = |bits: u64| if side == 0 { bits.trailing_zeros() } else { bits.ilog2() };
        out.fill(V::zero());
        for turn in 0..set.len() {
            let v = if side == 0 { turn } else { set.len() - 1 - turn };
            let mut lanes = (set[v] & !out[v]).nonzero_lanes();
            while lanes != 0 {
                let lane = nearest(lanes) as usize;
                let (w, mut todo) = (V::LANES * v + lane, (set[v] & !out[v]).lanes()[lane]);
                while todo != 0 {
                    let bit = nearest(todo) as usize;
                    let beyond = self.row(side, 64 * w + bit);
                    for (out, &beyond) in out.iter_mut().zip(beyond) {
                        *out = *out | beyond;
                    }
                    todo &= !(1 << bit | words(beyond)[w]);
                }
                lanes &= !(1 << lane) & (set[v] & !out[v]).nonzero_lanes();
            }
        }
        for (out, &others) in out.iter_mut().zip(self.others) {
            *out = *out & others;
        }
    }

    /// Writes the closure of a random subset of `pool`, and its strict closure.
    #[inline(always)]
    fn draw(
        &self,
        side: usize,
        pool: &[V],
        picks: Picks,
        stream: &mut Stream,
        out: &mut [V],
        closure: &mut [V],
    ) {
        for (word, &pool) in bytemuck::cast_slice_mut(out).iter_mut().zip(words(pool)) {
            *word = picks.among(pool, stream);
        }
        self.close(side, out, closure);
        for (out, &closure) in out.iter_mut().zip(&*closure) {
            *out = *out | closure;
        }
    }

    /// Writes the elements above all of a down-set that are not minimal. `closure` is its strict one.
    #[inline(always)]
    fn over_all(&self, set: &[V], closure: &[V], out: &mut [V]) {
        self.rank_below(1, out);
        for (out, &others) in out.iter_mut().zip(self.others) {
            *out = *out ^ others;
        }
        for (v, (&set, &closure)) in set.iter().zip(closure).enumerate() {
            let greatest = set & !closure;
            for lane in Bits(greatest.nonzero_lanes()) {
                for bit in Bits(greatest.lanes()[lane]) {
                    let above = self.row(self.low ^ 1, 64 * (V::LANES * v + lane) + bit);
                    for (out, &above) in out.iter_mut().zip(above) {
                        *out = *out & above;
                    }
                }
            }
        }
    }
}

/// The logarithm of the chance that a subset of `pool` closes to `set`, whose strict closure is given.
#[inline(always)]
fn ln_chance<V: Vector>(pool: &[V], set: &[V], closure: &[V], picks: Picks) -> f64 {
    let (mut picked, mut passed) = (V::zero(), V::zero());
    for ((&pool, &set), &closure) in pool.iter().zip(set).zip(closure) {
        picked = picked.plus((set & !closure).count_ones());
        passed = passed.plus((pool & !set).count_ones());
    }
    picks.ln_chance(picked.sum_lanes(), passed.sum_lanes())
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
fn vectors<V: Vector>(words: &[u64]) -> &[V] {
    bytemuck::cast_slice(words)
}

#[inline(always)]
fn words<V: Vector>(vectors: &[V]) -> &[u64] {
    bytemuck::cast_slice(vectors)
}
