//! One vector of chains: the order of a sweep's visits, and the up-sets that each needs.
//!
//! It cuts every arc in a random order and draws its head again among exactly those that fit, then does the same for
//! the tails. Where the number of arcs is free it also toggles them, and under the natural distribution it swaps
//! incomparable neighbouring labels. Labelled sweeps share their closures by halving.

use std::ops::Range;

use super::heights::{Demand, Heights};
use super::relations::{self, Excess, Gains, Prices};
use super::rows::{Row, transpose};
use super::rules::{Flaw, Rules, Side};
use super::visit::{State, Tally, Visit};
use crate::bits::narrow::Narrow;
use crate::bits::narrow::random::Streams;

/// Without `GUIDED` the rules must keep neither a height nor relations.
pub struct Sweeper<'a, V, const W: usize, const NATURAL: bool, const GUIDED: bool> {
    pub rules: &'a Rules,
    /// `32 W` rows, of which `n` are in use.
    pub arcs: &'a mut [Row<V, W>],
    /// [`matrices`] of `n` rows each.
    pub paths: &'a mut [Row<V, W>],
    pub planes: &'a mut [Row<V, W>],
    /// The memory of [`Heights`].
    pub heights: &'a mut [V],
    pub stream: Streams<V>,
    /// The relations too many.
    pub excess: V,
}

/// The matrices of paths that a sweep needs.
pub fn matrices(rules: &Rules) -> usize {
    1 + usize::from(!rules.natural || rules.prices.is_some()) * relations::matrices(rules.n)
}

impl<V: Narrow, const W: usize, const NATURAL: bool, const GUIDED: bool>
    Sweeper<'_, V, W, NATURAL, GUIDED>
{
    /// Visits every element, and turns the diagram upside down. Natural labels are reversed with it.
    #[inline(always)]
    pub fn half_sweep(&mut self, side: &Side) {
        let (rules, n) = (self.rules, self.rules.n);
        let arcs = &mut self.arcs[..n];
        let (paths, detours) =
            self.paths.split_at_mut(if NATURAL { n } else { matrices(rules) * n });
        let mut state = State {
            tally: Tally::new(arcs, &mut self.planes[..side.planes], rules),
            stream: self.stream,
            excess: Excess::new(self.excess, rules.prices.unwrap_or(Prices([0; 2]))),
        };
        let (mut gains, mut heights) = (Gains::none(), None);
        if let (true, Some(range)) = (GUIDED, rules.heights) {
            heights = Some(Heights::new(arcs, self.heights, range));
        }
        if NATURAL && rules.reduced {
            // Visits go from the top down, so no arc below an element changes before its visit. Until
            // then its row holds the heads of all arcs from it and from its down-set.
            for a in 0..n {
                paths[a] = arcs[a] | Row::union_where(&paths[..a], &arcs[..a], a);
            }
        }
        for turn in 0..n {
            let a = if NATURAL { n - 1 - turn } else { turn };
            let (heads, forbidden_heads) = match NATURAL {
                true if rules.reduced => (a + 1..n, paths[a] ^ arcs[a]),
                true => (a + 1..n, Row::empty()),
                false => {
                    narrow_down(arcs, paths, a);
                    (0..n, Row::of(a..a + 1) | Row::union_where(arcs, paths, a))
                }
            };
            if GUIDED && rules.prices.is_some() {
                relations::narrow_down(arcs, paths, detours, a);
                gains.count(a, &detours[..a]);
            }
            let demand = match &heights {
                Some(heights) if rules.has_flaw(Flaw::Unavoided) => {
                    let demand = heights.demand(a);
                    Demand { is_needed: arcs[a].meets(&demand.completing), ..demand }
                }
                Some(heights) => heights.demand(a),
                None => Demand::none(),
            };
            let (reach, gains) = (&paths[..n], &gains);
            let visit = Visit::<V, W, NATURAL, GUIDED> {
                rules,
                side,
                heads,
                reach,
                forbidden_heads,
                demand,
                gains,
            };
            // The rows of the detours from `a` on are spare.
            let (heads, up_set) = visit.run(arcs[a], &mut state, detours);
            arcs[a] = heads;
            if let Some(heights) = &mut heights {
                heights.finish(a, arcs);
            }
            if NATURAL && rules.reduced {
                paths[a] = up_set;
            }
        }
        (self.stream, self.excess) = (state.stream, state.excess.relations);
        if NATURAL {
            for round in 0..rules.swaps.rounds {
                swap_labels(arcs, round % 2, rules.swaps.coins, &mut self.stream);
            }
            arcs.reverse();
        }
        transpose(self.arcs, n);
        if NATURAL {
            self.arcs[..n].reverse();
        }
    }

    /// Leaves the strict order in the first matrix of paths.
    #[inline(always)]
    pub fn close(&mut self) {
        let n = self.rules.n;
        let (arcs, order) = (&self.arcs[..n], &mut self.paths[..n]);
        if NATURAL {
            for a in (0..n).rev() {
                order[a] = arcs[a] | arcs[a].union_of::<true>(order, a + 1..n);
            }
        } else {
            order.copy_from_slice(arcs);
            warshall(order, 0..n);
        }
    }
}

/// Leaves in the first matrix the paths that do not pass through `a`, after the visit to `a − 1`.
///
/// Matrix k has the paths with no inner element in the aligned block of 2ᵏ numbers around `a`. It
/// follows from matrix k + 1 by Warshall's pivots on the other half of that one's block, so a sweep
/// takes log₂ n pivots an element.
#[inline(always)]
fn narrow_down<V: Narrow, const W: usize>(arcs: &[Row<V, W>], paths: &mut [Row<V, W>], a: usize) {
    let n = arcs.len();
    let top = paths.len() / n - 1;
    if a == 0 {
        paths[top * n..].copy_from_slice(arcs);
    }
    for k in (0..top.min(a.trailing_zeros() as usize + 1)).rev() {
        let (finer, coarser) = paths[k * n..][..2 * n].split_at_mut(n);
        let first = (a >> k ^ 1) << k;
        let half = first.min(n)..(first + (1 << k)).min(n);
        for x in half.clone() {
            finer[x] = coarser[x];
            // The earlier half has had its visits, so its rows are out of date.
            if first < a {
                let outside = arcs[x] & !Row::of(first..first + (2 << k));
                finer[x] = arcs[x] | outside.union_of::<false>(coarser, 0..n);
            }
        }
        warshall(finer, half.clone());
        for others in [0..half.start, half.end..n] {
            for x in others {
                finer[x] = coarser[x] | coarser[x].union_of::<false>(finer, half.clone());
            }
        }
    }
}

/// Lets the paths from each element of a block pass through all the others.
#[inline(always)]
fn warshall<V: Narrow, const W: usize>(paths: &mut [Row<V, W>], block: Range<usize>) {
    for pivot in block.clone() {
        let onward = paths[pivot];
        for row in &mut paths[block.clone()] {
            let reaches = row.0[pivot / 32].holds(1 << (pivot % 32));
            row.add_from(0, &onward, reaches);
        }
    }
}

/// For every second `x` from `first`, exchanges the labels `x` and `x + 1` if any of so many coins
/// says so, unless an arc joins them. Each exchange is its own inverse, and keeps the labelling natural.
#[inline(always)]
fn swap_labels<V: Narrow, const W: usize>(
    arcs: &mut [Row<V, W>],
    first: usize,
    tosses: u32,
    stream: &mut Streams<V>,
) {
    // A row has no member before its own word. Short rows are quicker in a loop of constant length.
    let first_word = |x: usize| if W > 4 { x / 32 } else { 0 };
    let (mut coins, mut lower) = (V::zero(), Row::<V, W>::empty());
    for x in (first..arcs.len() - 1).step_by(2) {
        if x % 32 < 2 {
            coins = V::zero();
            for _ in 0..tosses {
                coins = coins | stream.word();
            }
        }
        let (bit, y) = (1 << (x % 32), x + 1);
        let swaps = coins.holds(bit) & !arcs[x].0[y / 32].holds(1 << (y % 32));
        for w in first_word(x)..W {
            let unequal = (arcs[x].0[w] ^ arcs[y].0[w]).keep(swaps);
            (arcs[x].0[w], arcs[y].0[w]) = (arcs[x].0[w] ^ unequal, arcs[y].0[w] ^ unequal);
        }
        lower.0[x / 32] = lower.0[x / 32] | V::splat(bit).keep(swaps);
    }
    for (x, row) in arcs.iter_mut().enumerate() {
        let mut carry = V::zero();
        for w in first_word(x)..W {
            let next = if w + 1 < W { row.0[w + 1].shift_left(31) } else { V::zero() };
            let unequal = (row.0[w] ^ (row.0[w].shift_right(1) | next)) & lower.0[w];
            row.0[w] = row.0[w] ^ unequal ^ unequal.shift_left(1) ^ carry;
            carry = unequal.shift_right(31);
        }
    }
}
