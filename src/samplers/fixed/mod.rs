//! Uniform posets with exactly `r` relations, on up to 60 elements. Past that it cannot move thick
//! layers, and [`layered`](super::layered) takes over; it then serves only the specs of files that it wrote.
//!
//! The sliced chain runs inside a window of [`WINDOW`] relation counts that has `r` at one edge.
//! Refusing the moves that leave the window keeps the uniform distribution on what is inside it. Time is
//! counted only in sweeps that end on `r`: the chain seen at those moments tends to the uniform distribution
//! on the posets with `r` relations, if the window's posets are connected. That is a limit and not
//! invariance at each visit, since the pivot changes from sweep to sweep. (Stopping at the first hit after
//! a fixed time would favour the posets that follow long absences.)
//!
//! `r` is at the edge that faces the commonest count, where the chain is pushed anyway, so about one
//! sweep in [`WINDOW`] or more counts.

mod start;
#[cfg(unit_tests)]
pub(crate) mod tests;

pub use start::Likeliest;

use super::sliced::{self, Gate, Link, Span, Storage, Tally};
use super::{Batch, Cost, Sampler, Starts, band};
use crate::Result;
use crate::bits::counter::Counter;
use crate::bits::matrix::Matrix;
use crate::bits::random::Stream;
use crate::bits::simd::{Kernel, Simd};
use crate::bits::vector::Vector;
use crate::poset::pair_count;

const WINDOW_BITS: usize = 3;
const WINDOW: i64 = 1 << WINDOW_BITS;

/// Pairs of the largest `n` of a band, and its default sweeps that end on `r`.
const BANDS: [(usize, u64); 5] = [(12, 128), (20, 256), (32, 768), (44, 2048), (60, 4096)];

/// The bands for stream 2, whose starts draw their layers.
const BANDS_2: [(usize, u64); 5] = [(12, 128), (20, 128), (32, 192), (44, 256), (60, 384)];

pub fn default_sweeps(n: usize, starts: Starts) -> u64 {
    band(if starts == Starts::Cold { &BANDS } else { &BANDS_2 }, n).unwrap_or(0)
}

pub fn cost(n: usize, sweeps: u64) -> Cost {
    let start = 1000.0 + 4.0 * (n * n) as f64;
    if sweeps == 0 {
        return Cost::new(1, start, 5 * n * n / 8);
    }
    let chain = sliced::cost(n, (sweeps * WINDOW as u64) as f64);
    Cost::new(chain.frozen.group, chain.frozen.nanos + start, chain.scratch_bytes)
}

/// Where chains begin: it draws strict orders that have the wanted number of relations.
pub trait Start: Send {
    fn draw(&self, stream: &mut Stream) -> Matrix;
}

pub struct Fixed {
    simd: Simd,
    relations: usize,
    sweeps: u64,
    start: Box<dyn Start>,
    /// None if there are no sweeps.
    storage: Option<Storage>,
}

impl Fixed {
    pub fn new(
        n: usize,
        relations: usize,
        sweeps: u64,
        start: Box<dyn Start>,
        simd: Simd,
    ) -> Result<Self> {
        let storage = (sweeps > 0).then(|| Storage::new(n)).transpose()?;
        Ok(Self { simd, relations, sweeps, start, storage })
    }
}

impl Sampler for Fixed {
    fn fill(&mut self, mut batch: Batch) {
        let (key, layout) = (batch.key, batch.layout);
        let mut order = Matrix::new(layout.n);
        for (k, record) in batch.reborrow().records() {
            layout.store(self.start.draw(&mut key.child(0).stream(k)).data(), record);
        }
        self.simd.run((&mut *self, batch.reborrow()));
        for (k, record) in batch.records() {
            layout.load(record, &mut order);
            let shuffled = super::disguised(&order, true, &mut key.child(1).stream(k));
            layout.store(shuffled.data(), record);
        }
    }
}

/// Runs the chain from each record, and leaves the result in its place.
impl Kernel for (&mut Fixed, Batch<'_>) {
    #[inline(always)]
    fn run<V: Vector>(self) {
        let (fixed, mut batch) = self;
        let Some(storage) = &mut fixed.storage else { return };
        let (key, layout) = (batch.key, batch.layout);
        let labels: Vec<usize> = (0..layout.n).collect();
        // Posets are commonest at an order strength near 0.39.
        let target = if 100 * fixed.relations < 39 * pair_count(layout.n) { WINDOW - 1 } else { 0 };
        while !batch.out.is_empty() {
            let span = Span::new::<V>(batch.first, batch.len());
            let records = batch.take(span.len).out;
            let mut chains = storage.chains(key.streams::<V>(span.base / 64));
            chains.read_records(span, layout, records);
            let mut window = Window { place: Counter::splat(target), running: span.chains::<V>() };
            let mut visits_left = Counter::<V, 21>::splat(fixed.sweeps as i64);
            let on_lowest = if target == 0 { !V::zero() } else { V::zero() };
            let mut pivot = 0;
            while window.running.nonzero_lanes() != 0 {
                pivot = (pivot + 1) % layout.n;
                chains.shuffle(pivot, window.running);
                chains.sweep(&mut window);
                visits_left.step(window.running & window.at_edge(on_lowest), !V::zero());
                window.running = window.running & !visits_left.fits(0);
            }
            chains.write_records(&labels, span, layout, records);
        }
    }
}

/// The gate that keeps each chain inside the window, and still once it has finished.
struct Window<V> {
    /// The relations less the window's lowest count.
    place: Counter<V, WINDOW_BITS>,
    running: V,
}

impl<V: Vector> Window<V> {
    /// The chains on the lowest count where `lowest` is set, and on the highest elsewhere.
    #[inline(always)]
    fn at_edge(&self, lowest: V) -> V {
        let mut at_edge = !V::zero();
        for plane in self.place.0 {
            at_edge = at_edge & (plane ^ lowest);
        }
        at_edge
    }
}

impl<V: Vector> Gate<V> for Window<V> {
    #[inline(always)]
    fn admit_flip(&mut self, wanted: V, present: V) -> V {
        let admitted = wanted & self.running & !self.at_edge(present);
        self.place.step(admitted, present);
        admitted
    }

    #[inline(always)]
    fn admit_change(&mut self, wanted: V, old: &[Link<V>], new: &[Link<V>]) -> V {
        let mut place = Tally::splat(0);
        place.0[..WINDOW_BITS].copy_from_slice(&self.place.0);
        for (old, new) in old.iter().zip(new) {
            let related = old[0] | old[1];
            place.step(related ^ (new[0] | new[1]), related);
        }
        let admitted = wanted & self.running & place.fits(WINDOW_BITS);
        for (plane, moved) in self.place.0.iter_mut().zip(place.0) {
            *plane = admitted.select(moved, *plane);
        }
        admitted
    }
}
