//! RanGen's networks: from the chain 0 < 1 < … < n − 1, uniform covers are removed, each as that one pair alone,
//! until R relations are left. The distribution is not uniform.
//!
//! Let each cover go at rate 1. A pair becomes a cover when nothing between its ends is still related to both,
//! so with independent exponentials E it goes at
//!
//! ```text
//! T(i, j) = E(i, j) + max over i < k < j of min(T(i, k), T(k, j))
//! ```
//!
//! and the network is the R pairs that go last. [`times`] works those out without a branch, and [`process`]
//! is the definition.
//!
//! Only the pairs in a *band* near the diagonal get a time. The others are taken to stay, which is right if each
//! then has something between its ends; if not, the band is widened. So no poset depends on the band.

pub mod process;
#[cfg(unit_tests)]
pub(crate) mod tests;
mod times;

use super::{Batch, Cost, Sampler};
use crate::Result;
use crate::bits::matrix::Matrix;
use crate::bits::memory;
use crate::bits::narrow::Narrow;
use crate::bits::narrow::random::Streams;
use crate::bits::random::Stream;
use crate::bits::row;
use crate::bits::simd::{Kernel, Simd};
use crate::bits::vector::Vector;
use crate::poset::pair_count;
use times::{LANES, Threshold, Times};

/// The times of one network then take 256 MiB.
pub const MAX_ELEMENTS: usize = 8192;

/// Up to this size a band would save less than its test costs.
const UNBANDED: usize = 64;

/// After so many groups that needed no wider band, a narrower one is tried.
const CALM_GROUPS: u32 = 16;

/// The networks of a group, whose times are interleaved: as many as stay in the cache. It is part of the stream format.
fn group(n: usize) -> usize {
    if n <= 128 { LANES } else { 1 }
}

pub fn cost(n: usize) -> Cost {
    let nanos = 100 + n * n / 4 + n * n * n / 512;
    Cost::new(group(n) as u64, nanos as f64, 4 * Times::words(n, group(n)) + n * n * group(n) / 4)
}

pub struct Rangen {
    simd: Simd,
    relations: usize,
    times: Times,
    /// The greatest distance j − i that gets a time.
    band: usize,
    calm: u32,
    /// Where the last search for a threshold ended, and the next begins.
    guess: u32,
    /// For each 32 distances and each element of each network, which of those pairs stay.
    staying: Vec<u32>,
    order: Matrix,
    implied: Vec<u64>,
}

impl Rangen {
    pub fn new(n: usize, relations: usize, simd: Simd) -> Result<Self> {
        let times = Times::new(n, group(n))?;
        let least = (1..n).find(|&band| far_pairs(n, band) <= relations).unwrap_or(0);
        Ok(Self {
            simd,
            relations,
            band: if n <= UNBANDED { n - 1 } else { (least + least / 4).min(n - 1) },
            calm: 0,
            guess: times::UNIT,
            staying: memory::zeroed(2 * row::words_for(n) * times.stride)?,
            times,
            order: Matrix::try_new(n)?,
            implied: vec![0; row::words_for(n)],
        })
    }

    /// Writes the members of a group that `part` asks for. It fails if the band is too narrow for one.
    #[inline(always)]
    fn try_write<V: Narrow>(&mut self, part: &mut Batch) -> bool {
        let (n, members, layout) = (self.order.n(), self.times.members, part.layout);
        let threshold =
            self.times.threshold::<V>(self.relations - far_pairs(n, self.band), self.guess);
        self.guess = (self.guess / 2) + threshold.times[0] / 2;
        self.times.mark_later::<V>(&threshold, &mut self.staying);
        let first = (part.first % members as u64) as usize;
        for (member, record) in (first..).zip(part.out.chunks_exact_mut(layout.record_bytes())) {
            self.assemble(member, &threshold);
            if !self.implies_far_pairs() {
                return false;
            }
            layout.store(self.order.data(), record);
        }
        true
    }

    /// One network's rows, from the distances that stay.
    #[inline(always)]
    fn assemble(&mut self, member: usize, threshold: &Threshold) {
        let (n, words) = (self.order.n(), self.order.words());
        let Times { members, stride, .. } = self.times;
        let distances = |x: usize, w: usize| {
            let at = 2 * w * stride + x * members + member;
            u64::from(self.staying[at]) | u64::from(self.staying[at + stride]) << 32
        };
        if words == 1 {
            let rows = self.order.data_mut()[..n - 1].iter_mut().enumerate();
            rows.for_each(|(x, row)| *row = distances(x, 0) << (x + 1));
        } else {
            for x in 0..n {
                let (row, first, shift) = (self.order.row_mut(x), (x + 1) / 64, (x + 1) % 64);
                let mut carry = 0;
                for (w, word) in row.iter_mut().enumerate().skip(first) {
                    let near =
                        if 64 * (w - first) < self.band { distances(x, w - first) } else { 0 };
                    *word = near << shift | carry | far_word(n, x, self.band, w);
                    carry = near >> 1 >> (63 - shift);
                }
            }
        }
        for (x, y) in self.times.ties(member, threshold) {
            self.order.set(x, y);
        }
    }

    #[inline(always)]
    fn implies_far_pairs(&mut self) -> bool {
        let (n, band) = (self.order.n(), self.band);
        for x in 0..n - 1 - band {
            let first = (x + band + 1) / 64;
            let left = &mut self.implied[first..];
            left.iter_mut().zip(first..).for_each(|(word, w)| *word = far_word(n, x, band, w));
            let mut between = row::members(self.order.row(x));
            while !row::is_empty(left) {
                let Some(k) = between.next() else { return false };
                row::difference_with(left, &self.order.row(k)[first..]);
            }
        }
        true
    }
}

/// The pairs outside a band.
fn far_pairs(n: usize, band: usize) -> usize {
    pair_count(n - band)
}

/// Word `w` of those in row `x`.
#[inline(always)]
fn far_word(n: usize, x: usize, band: usize, w: usize) -> u64 {
    row::full_word(n, w) & !row::full_word(x + band + 1, w)
}

impl Sampler for Rangen {
    fn fill(&mut self, batch: Batch) {
        self.simd.run((self, batch));
    }
}

impl Kernel for (&mut Rangen, Batch<'_>) {
    #[inline(always)]
    fn run<V: Vector>(self) {
        let (rangen, mut batch) = self;
        let (n, members) = (batch.layout.n, rangen.times.members as u64);
        while let Some(mut part) = batch.take_group(members) {
            let mut streams = streams::<V::Sixteen>(part.key.stream(part.first / members));
            rangen.times.clear();
            loop {
                rangen.times.extend(rangen.band, &mut streams);
                if rangen.try_write::<V::Sixteen>(&mut part) {
                    break;
                }
                (rangen.band, rangen.calm) = ((rangen.band + 2 + rangen.band / 32).min(n - 1), 0);
            }
            rangen.calm += 1;
            if rangen.calm >= CALM_GROUPS
                && n > UNBANDED
                && far_pairs(n, rangen.band - 1) <= rangen.relations
            {
                (rangen.band, rangen.calm) = ((rangen.band - 1).max(1), 0);
            }
        }
    }
}

/// A stream for each lane. No state is all zeros.
#[inline(always)]
fn streams<V: Narrow>(mut seeds: Stream) -> Streams<V> {
    let mut states = [V::zero(); 4];
    bytemuck::cast_slice_mut::<_, u64>(&mut states).fill_with(|| seeds.word());
    states[0] = states[0] | V::splat(1);
    Streams(states)
}
