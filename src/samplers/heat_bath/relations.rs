//! Keeping near a number of relations, while natural elements are visited from the top down.
//!
//! A diagram with e relations too many weighs 2^−level(e), and every change of an element's arcs is a Metropolis
//! proposal under that weight. All diagrams with e = 0 weigh the same whatever the [`Prices`] are, so the sweeps
//! that end there keep the uniform distribution.
//!
//! Let U\[x\] be the up-set of x without the arcs of `a`. Reaching y *gains* a relation for `a`, and one for each x
//! below it that has y outside U\[x\]. Those gains are held as bit planes, so a few population counts give the
//! relations of any up-set of `a`.

use super::rows::{BITS, Row, for_words};
use crate::bits::narrow::Narrow;

/// The bits of a gain, for the longest rows that keep relations.
const PLANES: usize = 9;

/// Levels are whole numbers, so that random bits decide a proposal exactly. One that would cross more levels than
/// this, either way, is refused.
pub const LUCK_BITS: u32 = 15;

/// A price of 1 is so many levels a relation.
pub const PRICE_BITS: u32 = 10;

/// What each relation too few, and each too many, costs. Either may be negative, against a drift the other way.
#[derive(Clone, Copy, Debug)]
pub struct Prices(pub [i32; 2]);

/// The excess of each chain, with its level.
pub struct Excess<V> {
    prices: Prices,
    pub relations: V,
    level: V,
}

impl<V: Narrow> Excess<V> {
    #[inline(always)]
    pub fn new(relations: V, prices: Prices) -> Self {
        let mut excess = Self { prices, relations, level: V::zero() };
        excess.level = excess.level_of(relations);
        excess
    }

    /// An offset keeps it above zero.
    #[inline(always)]
    fn level_of(&self, relations: V) -> V {
        let [below, above] = self.prices.0;
        let price =
            V::select(relations.less(V::zero()), V::splat(-below as u32), V::splat(above as u32));
        relations.times(price).plus(V::splat(1 << 30)).shift_right(PRICE_BITS)
    }

    /// Offers a change in some lanes, and returns those that take it. `luck` is [`LUCK_BITS`] random bits.
    #[inline(always)]
    pub fn offer(&mut self, change: V, lanes: V::Mask, luck: V) -> V::Mask {
        let relations = self.relations.plus(change);
        let level = self.level_of(relations);
        let climb = level.minus(self.level.minus(V::splat(LUCK_BITS)));
        let is_near = !climb.meets(V::splat(!31)) & climb.less(V::splat(2 * LUCK_BITS + 1));
        let odds = V::splat(1 << (2 * LUCK_BITS)).shift_right_each(climb & V::splat(31));
        let taken = lanes & is_near & luck.less(odds);
        self.relations = V::select(taken, relations, self.relations);
        self.level = V::select(taken, level, self.level);
        taken
    }
}

/// For each word of a row, the bit planes of its elements' gains.
pub struct Gains<V, const W: usize>([[V; PLANES]; W]);

impl<V: Narrow, const W: usize> Gains<V, W> {
    const USED: usize = (32 * W).next_power_of_two().ilog2() as usize;

    #[inline(always)]
    pub fn none() -> Self {
        Self([[V::zero(); PLANES]; W])
    }

    /// `lower` has U for the elements before `a`. Four rows at a time go through carry-save adders.
    #[inline(always)]
    pub fn count(&mut self, a: usize, lower: &[Row<V, W>]) {
        let (fours, rest) = lower.as_chunks::<4>();
        for w in a / 32..W {
            let mut planes = [V::zero(); PLANES];
            planes[0] = !V::zero();
            for rows in fours {
                let mut twos = [V::zero(); 2];
                for (pair, two) in rows.chunks(2).zip(&mut twos) {
                    *two =
                        full_adder(&mut planes[0], missed(&pair[0], a, w), missed(&pair[1], a, w));
                }
                let four = full_adder(&mut planes[1], twos[0], twos[1]);
                ripple(&mut planes[2..Self::USED], four);
            }
            for row in rest {
                ripple(&mut planes[..Self::USED], missed(row, a, w));
            }
            self.0[w] = planes;
        }
    }

    /// The gains of a set that has no member in the words before `first`.
    #[inline(always)]
    pub fn of(&self, first: usize, set: &Row<V, W>) -> V {
        let mut total = V::zero();
        for plane in 0..Self::USED {
            let mut count = V::zero();
            for w in first..W {
                count = count.plus((set.0[w] & self.0[w][plane]).count_ones());
            }
            total = total.plus(count.shift_left(plane as u32));
        }
        total
    }
}

/// Word `w` of what a row lacks, if it has `a`.
#[inline(always)]
fn missed<V: Narrow, const W: usize>(row: &Row<V, W>, a: usize, w: usize) -> V {
    (!row.0[w]).keep(row.has(a))
}

/// Adds two words to `sum`, and returns the carry.
#[inline(always)]
fn full_adder<V: Narrow>(sum: &mut V, x: V, y: V) -> V {
    let carry = (*sum & x) | (y & (*sum ^ x));
    *sum = *sum ^ x ^ y;
    carry
}

#[inline(always)]
fn ripple<V: Narrow>(planes: &mut [V], mut carry: V) {
    for plane in planes {
        (*plane, carry) = (*plane ^ carry, *plane & carry);
    }
}

/// The matrices of `n` rows that [`narrow_down`] needs, beside the arcs.
pub fn matrices(n: usize) -> usize {
    n.next_power_of_two().ilog2() as usize
}

/// Leaves U for the elements before `a` in the first of `paths`, after the visit to `a + 1`.
///
/// Matrix k has the paths with no inner element in the aligned block of 2ᵏ numbers around `a`. It follows from
/// matrix k + 1, or at the top from the arcs, by passing through the other half of that one's block. A later half
/// has had its visits, and `reach` has its up-sets.
#[inline(always)]
pub fn narrow_down<V: Narrow, const W: usize>(
    arcs: &[Row<V, W>],
    reach: &[Row<V, W>],
    paths: &mut [Row<V, W>],
    a: usize,
) {
    let (n, top) = (arcs.len(), matrices(arcs.len()));
    let changed = if a + 1 == n { top } else { (a + 1).trailing_zeros() as usize + 1 };
    for k in (0..changed).rev() {
        let (finer, coarser) = paths[k * n..].split_at_mut(n);
        let coarser = &if k + 1 == top { arcs } else { coarser }[..a];
        let first = (a >> k ^ 1) << k;
        let half = first.min(n)..(first + (1 << k)).min(n);
        // An earlier half's own rows pass through its later members, and all rows before it through all of them.
        let (before, within) = finer[..a].split_at_mut(half.start.min(a));
        for (x, &row) in coarser.iter().enumerate().skip(half.start).rev() {
            let (own, later) = within[x - half.start..].split_at_mut(1);
            own[0] = passing(row, x + 1, &later[..half.end.saturating_sub(x + 1)]);
        }
        let onward = if first < a { &within[..half.len()] } else { &reach[half.clone()] };
        pass_all(before, coarser, half.start, onward);
    }
}

/// A row, with the rows of its members among the elements from `first` on, which `onward` holds.
#[inline(always)]
fn passing<V: Narrow, const W: usize>(
    row: Row<V, W>,
    first: usize,
    onward: &[Row<V, W>],
) -> Row<V, W> {
    let mut passed = [row];
    pass_all(&mut passed, &[row], first, onward);
    passed[0]
}

/// Writes that for each of `rows`.
#[inline(always)]
fn pass_all<V: Narrow, const W: usize>(
    passed: &mut [Row<V, W>],
    rows: &[Row<V, W>],
    first: usize,
    onward: &[Row<V, W>],
) {
    if onward.is_empty() {
        return passed.copy_from_slice(&rows[..passed.len()]);
    }
    for_words!(w < W, true {
        let (from, to) = (first.max(32 * w), (first + onward.len()).min(32 * w + 32));
        if from < to {
            let (pivots, bits) = (&onward[from - first..to - first], &BITS[from % 32..]);
            for (passed, row) in passed.iter_mut().zip(rows) {
                let mut union = if from == first { *row } else { *passed };
                for (above, &bit) in pivots.iter().zip(bits) {
                    union.add_row::<true>(above, row, w, bit);
                }
                *passed = union;
            }
        }
    });
}
