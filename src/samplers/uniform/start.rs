//! A three-layered poset in every chain, drawn directly in sliced form.

use super::layers::MiddleSizes;
use crate::bits::counter::Counter;
use crate::bits::random::Streams;
use crate::bits::vector::Vector;
use crate::samplers::sliced::{Chains, Tally};

/// The random bits behind the middle layer's size, and behind each element's membership of it.
/// Rounding moves the start a little; the distribution that the sweeps keep is exact.
const SIZE_BITS: usize = 24;
const MEMBER_BITS: usize = 16;

#[inline(always)]
pub fn draw_layers<V: Vector>(chains: &mut Chains<V>, sizes: &MiddleSizes) {
    let n = chains.cells.n;
    let streams = &mut chains.streams;
    let mut places = draw_size(sizes, streams);
    for (x, layers) in chains.spare[..n].iter_mut().enumerate() {
        let middle = uniform_below(n - x, streams).less(&places);
        places.step(middle, !V::zero());
        let side = streams.word();
        *layers = [!middle & !side, !middle & side];
    }
    for i in 0..n {
        let [bottom_i, top_i] = chains.spare[i];
        for j in 0..i {
            let [bottom_j, top_j] = chains.spare[j];
            let related = streams.word() | ((bottom_i | top_i) & (bottom_j | top_j));
            *chains.cells.at(i, j) = related & ((bottom_i & !bottom_j) | (top_j & !top_i));
            *chains.cells.at(j, i) = related & ((bottom_j & !bottom_i) | (top_i & !top_j));
        }
    }
}

#[inline(always)]
fn draw_size<V: Vector>(sizes: &MiddleSizes, streams: &mut Streams<V>) -> Tally<V> {
    let mut point = Counter::<V, { SIZE_BITS + 1 }>::splat(0);
    for plane in &mut point.0[..SIZE_BITS] {
        *plane = streams.word();
    }
    let scale = f64::from(1 << SIZE_BITS) / sizes.totals[sizes.totals.len() - 1];
    let mut size = Tally::splat(sizes.least as i64);
    for &total in &sizes.totals {
        size.step(!point.less(&Counter::splat((total * scale + 0.5) as i64)), V::zero());
    }
    size
}

/// `floor(bound × u)` for a random binary fraction `u`, by Horner's rule from its last bit.
#[inline(always)]
fn uniform_below<V: Vector>(bound: usize, streams: &mut Streams<V>) -> Tally<V> {
    let bound = Tally::splat(bound as i64);
    let mut value = Tally::splat(0);
    for _ in 0..MEMBER_BITS {
        value.add(&bound, streams.word());
        value.halve();
    }
    value
}
