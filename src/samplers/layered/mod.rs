//! Uniform posets with exactly `r` relations, past the sizes at which [`fixed`](super::fixed) mixes.
//!
//! Large ones are layered (Prömel, Steger and Taraz): elements two or more layers apart are related,
//! and each pair in adjacent layers is free. Sizes s₁ … s_L with F forced and A free pairs admit
//! n! / ∏ sᵢ! × C(A, r − F) posets. No practical chain on posets moves thick layers, so each start
//! draws its sizes by that weight ([`layerings`]). A [`chain`] whose stationary distribution is exactly uniform
//! then does the local work: it makes the defects, and melts the layers that are thin.

mod attention;
mod chain;
pub(crate) mod closure;
mod layerings;
mod order;
mod picks;
mod redraw;
mod sizes;
mod summands;
pub(crate) mod tape;
#[cfg(unit_tests)]
pub(crate) mod tests;
mod trail;

use std::sync::Arc;

use super::{Batch, Cost, Sampler};
use crate::bits::matrix::Matrix;
use crate::bits::random::{Key, Stream};
use crate::bits::row;
use crate::poset::{pair_count, relations_at};
use crate::{Result, Simd};
use attention::Attention;
use chain::{Local, Run};
use layerings::Layerings;
use picks::Picks;
use sizes::Sizes;

/// The least `n` that is drawn this way.
pub const LEAST_ELEMENTS: usize = 61;

/// The sweeps come in so many legs, between shuffles.
const LEGS: u64 = 4;

/// The mean number of elements that one is incomparable with, and the percentage of such pairs.
fn looseness(n: usize, relations: usize) -> (usize, u64) {
    let (apart, pairs) = (pair_count(n) - relations, pair_count(n));
    (2 * apart / n, 100 * apart as u64 / pairs as u64)
}

/// Whether the order is a few thick layers between two long tails of thin ones.
fn has_tails(n: usize, relations: usize) -> bool {
    matches!(looseness(n, relations), (17.., ..18))
}

/// The slowest local work is melting thin layers. Those lie throughout the order where few elements
/// are incomparable with each, and otherwise in its tails, which have quicker moves.
pub fn default_sweeps(n: usize, relations: usize) -> u64 {
    match (has_tails(n, relations), looseness(n, relations)) {
        (true, (..=64, _)) => 96,
        (_, (4..=16, ..9)) if n > 128 => 768,
        (true, _) | (_, (..=16, _)) => 192,
        (_, (..=24, _) | (_, ..25)) => 128,
        _ => 64,
    }
}

/// Whether the default was calibrated near here: see `docs/evidence.md`.
pub fn is_verified(n: usize, relations: usize) -> bool {
    let (low, high) =
        super::band(&[(128, (0.0, 1.0)), (1024, (0.03, 0.9))], n).unwrap_or((1.0, 0.0));
    let has_one_class = relations <= 1 || relations == pair_count(n);
    has_one_class || (relations_at(n, low)..=relations_at(n, high)).contains(&relations)
}

pub fn cost(n: usize, sweeps: u64) -> Cost {
    let nanos = 2e5 + (n * n) as f64 / 2.0 + (sweeps * 400 * n.min(200) as u64) as f64;
    Cost::new(1, nanos, n * n)
}

/// What all posets of one size and count share. It depends on those alone.
pub struct Model {
    layerings: Layerings,
    attention: Attention,
    /// Whether the order is thin enough for a shuffle of its [`summands`] to matter.
    has_cuts: bool,
    /// Thin layers gain relations more or less readily than the layered count says.
    tilt: f64,
}

impl Model {
    pub fn new(n: usize, relations: usize, simd: Simd) -> Result<Self> {
        let attention = Attention::new(n, has_tails(n, relations));
        let has_cuts = looseness(n, relations).1 < 25;
        let mut model =
            Self { layerings: Layerings::new(n, relations), attention, has_cuts, tilt: 0.0 };
        let (mut chain, spread) = (chain::local(n, simd)?, chain::spread(n));
        let mut stream = Key::new(0, u64::MAX - 5, n).stream(1);
        for round in 0..if n > 2048 { 4 } else { 16 } {
            let sizes = model.layerings.draw(model.layerings.steps(), &mut stream);
            let run = Run { sweeps: 32, tilt: model.tilt, attention: &model.attention };
            let excess = chain.run(fill_layers(&sizes, &mut stream), &sizes, run, &mut stream);
            model.tilt -= excess / (spread * spread) / (1.0 + f64::from(round) / 4.0);
        }
        Ok(model)
    }
}

/// Starts for the sliced chain of smaller `n`. Drawing sizes for each would cost more than its sweeps,
/// so a few thousand are drawn once, by short walks.
#[derive(Clone)]
pub struct DrawnLayers(Arc<[Sizes]>);

impl DrawnLayers {
    pub fn new(n: usize, relations: usize) -> Self {
        let (layerings, key) = (Layerings::new(n, relations), Key::new(0, u64::MAX - 7, n));
        Self((0..4096).map(|index| layerings.draw(128, &mut key.stream(index))).collect())
    }
}

impl super::fixed::Start for DrawnLayers {
    fn draw(&self, stream: &mut Stream) -> Matrix {
        fill_layers(&self.0[stream.below(self.0.len())], stream)
    }
}

pub struct Layered {
    model: Arc<Model>,
    chain: Box<dyn Local>,
    sweeps: u64,
}

impl Layered {
    pub fn new(n: usize, model: Arc<Model>, sweeps: u64, simd: Simd) -> Result<Self> {
        Ok(Self { model, chain: chain::local(n, simd)?, sweeps })
    }

    /// The poset that the chain makes of a start.
    fn settle(&mut self, mut order: Matrix, sizes: &Sizes, stream: &mut Stream) -> Matrix {
        let Model { tilt, ref attention, has_cuts, .. } = *self.model;
        let mut run = |order: Matrix, sweeps: u64, stream: &mut Stream| {
            self.chain.run(order, sizes, Run { sweeps, tilt, attention }, stream);
            self.chain.order()
        };
        if !has_cuts {
            return run(order, self.sweeps, stream);
        }
        for leg in 0..LEGS {
            order = run(summands::shuffled(&order, stream), (self.sweeps + leg) / LEGS, stream);
        }
        summands::shuffled(&order, stream)
    }
}

impl Sampler for Layered {
    fn fill(&mut self, batch: Batch) {
        let (key, layout) = (batch.key, batch.layout);
        for (k, record) in batch.records() {
            let (mut stream, layerings) = (key.child(4).stream(k), &self.model.layerings);
            let sizes = layerings.draw(layerings.steps(), &mut stream);
            let order = self.settle(fill_layers(&sizes, &mut stream), &sizes, &mut stream);
            layout.store(super::disguised(&order, true, &mut stream).data(), record);
        }
    }
}

/// A uniform layered poset with these sizes, labelled from the bottom. About the right share of the
/// free pairs is picked, and the count is then mended at random, which is uniform by symmetry.
fn fill_layers(sizes: &Sizes, stream: &mut Stream) -> Matrix {
    let (layers, chosen) = (sizes.layers(), sizes.chosen() as usize);
    let n = layers.iter().sum();
    let picks = Picks::new(((256 * chosen + sizes.free() / 2) / sizes.free().max(1)) as u32);
    let (mut order, mut first, mut picked) = (Matrix::new(n), 0, 0);
    // For each two adjacent layers: the free pairs before theirs, their first element and their sizes.
    let (mut blocks, mut free) = (Vec::new(), 0);
    for pair in layers.windows(2) {
        let (next, after) = (first + pair[0], first + pair[0] + pair[1]);
        for x in first..next {
            for (w, word) in order.row_mut(x).iter_mut().enumerate().skip(next / 64) {
                let drawn =
                    picks.among(row::full_word(after, w) & !row::full_word(next, w), stream);
                *word = drawn | row::full_word(n, w) & !row::full_word(after, w);
                picked += drawn.count_ones() as usize;
            }
        }
        blocks.push((free, first, pair[0]));
        (first, free) = (next, free + pair[0] * pair[1]);
    }
    while picked != chosen {
        let pair = stream.below(free);
        let (before, first, size) = blocks[blocks.partition_point(|block| block.0 <= pair) - 1];
        let (i, j) = (first + (pair - before) % size, first + size + (pair - before) / size);
        if order.get(i, j) == (picked > chosen) {
            order.toggle(i, j);
            picked = if picked > chosen { picked - 1 } else { picked + 1 };
        }
    }
    order
}
