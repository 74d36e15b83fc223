//! The times at which pairs are removed, a diagonal at a time.
//!
//! Diagonal d holds T(i, i + d) of network m at place i × members + m. A term of the recurrence is then two loads
//! from earlier diagonals, whether a vector holds one pair of sixteen networks or sixteen pairs of one.

use std::ops::Range;

use crate::bits::memory::Aligned;
use crate::bits::narrow::Narrow;
use crate::bits::narrow::random::Streams;
use crate::{Result, interrupt};

pub const LANES: usize = 16;

/// Times are whole numbers, and the median of an exponential is this. None is above 32 times that. One part of a
/// pair is at most half as long, so a time is a sum of at most 14, which fits 31 bits.
pub const UNIT: u32 = 1 << 22;

/// From this size one network takes long enough to be interrupted.
const SLOW: usize = 512;

/// So many diagonals share the loads of their first parts.
const BLOCK: usize = 4;

/// From diagonal [`TILED`] on, the earlier ones no longer fit the cache. Then so many diagonals take their terms
/// together, and so many terms at a time.
const TILE: usize = 32;
const TILED: usize = 8 * TILE;

/// So many vectors are counted at a time.
const STRIP: usize = 4;

pub struct Times {
    n: usize,
    pub members: usize,
    /// The words from one diagonal to the next.
    pub stride: usize,
    /// The diagonals that are known. Past its last pair, each has a strip of zeros.
    known: usize,
    memory: Aligned,
}

/// For the network of each lane: the pairs that go after a time stay, and so many of those that go at it.
pub struct Threshold {
    pub times: [u32; LANES],
    ties: [u32; LANES],
}

impl Times {
    /// An odd number of cache lines, so that diagonals do not compete for the same sets.
    fn stride(n: usize, members: usize) -> usize {
        LANES * (((n * members).div_ceil(LANES) + STRIP) | 1)
    }

    pub fn words(n: usize, members: usize) -> usize {
        (n + BLOCK + 1) * Self::stride(n, members)
    }

    pub fn new(n: usize, members: usize) -> Result<Self> {
        let memory = Aligned::new(4 * Self::words(n, members))?;
        Ok(Self { n, members, stride: Self::stride(n, members), known: 0, memory })
    }

    pub fn clear(&mut self) {
        self.known = 0;
    }

    /// The places of a diagonal's pairs.
    #[inline(always)]
    fn length(&self, d: usize) -> usize {
        (self.n - d) * self.members
    }

    #[inline(always)]
    fn diagonal<V: Narrow>(&self, d: usize) -> &[V] {
        let vectors: &[V] = bytemuck::cast_slice(self.memory.words());
        &vectors[d * self.stride / LANES..][..self.length(d).div_ceil(STRIP * LANES) * STRIP]
    }

    /// Works out the diagonals up to `band`. Their exponentials are drawn in order, whatever the blocks are.
    #[inline(always)]
    pub fn extend<V: Narrow>(&mut self, band: usize, streams: &mut Streams<V>) {
        // The diagonals of the latest tile, which have the terms from `TILE` to before the first of them.
        let mut tile = 0..0;
        while self.known < band {
            let first = self.known + 1;
            if first >= TILED.max(tile.end) && first + TILE <= band + 1 {
                tile = first..first + TILE;
                self.begin_tile::<V>(first);
            }
            let is_block = first > 2 * BLOCK && first + BLOCK <= band + 1;
            if is_block {
                let done = if first < tile.end { TILE..tile.start } else { first..first };
                self.begin_block::<V>(first, done);
            }
            for d in first..first + if is_block { BLOCK } else { 1 } {
                self.finish(d, if is_block { BLOCK..first } else { d..d }, streams);
                self.known = d;
            }
            if self.n >= SLOW {
                interrupt::checkpoint();
            }
        }
    }

    /// For the diagonals of a tile, the terms whose first part has a length from [`TILE`] to before the tile.
    #[inline(always)]
    fn begin_tile<V: Narrow>(&mut self, first: usize) {
        let (steps, length) = ((self.stride, self.members), self.length(first));
        let words = self.memory.view::<u32>();
        words[first * steps.0..][..TILE * steps.0].fill(0);
        for shortest in (TILE..first).step_by(TILE) {
            let lengths = shortest..first.min(shortest + TILE);
            for at in (0..length).step_by(LANES) {
                for d in (first..first + TILE).step_by(BLOCK) {
                    let best = load_block::<V>(words, steps.0, (d, at));
                    let best = add_terms(best, words, steps, (d, at), lengths.clone());
                    store_block(best, words, steps.0, (d, at));
                }
            }
        }
    }

    /// For the diagonals of a block, the terms whose first part has a length from [`BLOCK`] to before the block,
    /// except those that are `done`.
    #[inline(always)]
    fn begin_block<V: Narrow>(&mut self, first: usize, done: Range<usize>) {
        let (steps, length) = ((self.stride, self.members), self.length(first));
        let words = self.memory.view::<u32>();
        for at in (0..length).step_by(LANES) {
            let mut best = [V::zero(); BLOCK];
            if !done.is_empty() {
                best = load_block(words, steps.0, (first, at));
                best = add_terms(best, words, steps, (first, at), done.end..first);
            }
            best = add_terms(best, words, steps, (first, at), BLOCK..done.start);
            store_block(best, words, steps.0, (first, at));
        }
    }

    /// Adds to a diagonal the terms that it does not have yet, and its exponentials.
    #[inline(always)]
    fn finish<V: Narrow>(&mut self, d: usize, done: Range<usize>, streams: &mut Streams<V>) {
        let (steps, length) = ((self.stride, self.members), self.length(d));
        let (words, own) = (self.memory.view::<u32>(), d * steps.0);
        for at in (0..length).step_by(LANES) {
            let mut best = [if done.is_empty() { V::zero() } else { V::load(&words[own + at..]) }];
            best = add_terms(best, words, steps, (d, at), 1..done.start);
            best = add_terms(best, words, steps, (d, at), done.end..d);
            best[0].plus(exponential(streams.word())).store(&mut words[own + at..]);
        }
        words[own + length..][..STRIP * LANES].fill(0);
    }

    /// For each lane, the known pairs of its network that go after its time.
    #[inline(always)]
    fn count_later<V: Narrow>(&self, times: &[u32; LANES]) -> [u32; LANES] {
        // A 1 that the compiler cannot see stays a masked addition.
        let (times, one) = (V::load(times), std::hint::black_box(V::splat(1)));
        let (mut sums, mut counts) = ([V::zero(); STRIP], [0; LANES]);
        for d in 1..=self.known {
            for strip in self.diagonal::<V>(d).as_chunks::<STRIP>().0 {
                for (sum, &time) in sums.iter_mut().zip(strip) {
                    *sum = V::select(times.less(time), sum.plus(one), *sum);
                }
            }
        }
        sums[0].plus(sums[1]).plus(sums[2].plus(sums[3])).store(&mut counts);
        let mut apart = self.members;
        while apart < LANES {
            counts = std::array::from_fn(|lane| counts[lane] + counts[lane ^ apart]);
            apart *= 2;
        }
        counts
    }

    /// Where so many of the known pairs stay. The search begins at `guess`, and interpolates; the pairs that stay
    /// do not depend on its path.
    #[inline(always)]
    pub fn threshold<V: Narrow>(&self, wanted: usize, guess: u32) -> Threshold {
        let (wanted, all) =
            (wanted as u32, (1..=self.known).map(|d| self.n - d).sum::<usize>() as u32);
        // More than are wanted go after the early time, and no more than that after the late one.
        let (mut early, mut more) = ([0; LANES], [all; LANES]);
        let (mut late, mut fewer) =
            if wanted == all { (early, more) } else { ([NEVER; LANES], [0; LANES]) };
        // At least about n covers go in a unit of time.
        let (mut probes, mut leap) =
            ([guess.clamp(1, NEVER - 1); LANES], UNIT as f32 / (3 * self.n) as f32);
        let mut is_open = wanted != all && wanted != 0;
        while is_open {
            let counts = self.count_later::<V>(&probes);
            is_open = false;
            for lane in 0..LANES {
                let (probe, count, is_early) = (probes[lane], counts[lane], counts[lane] > wanted);
                (early[lane], more[lane]) =
                    if is_early { (probe, count) } else { (early[lane], more[lane]) };
                (late[lane], fewer[lane]) =
                    if is_early { (late[lane], fewer[lane]) } else { (probe, count) };
                let (low, high) = (early[lane] as i32, late[lane] as i32);
                let between = (high - low) as f32 / (more[lane] - fewer[lane]) as i32 as f32;
                let pace = if (low == 0) | (high == NEVER as i32) { leap } else { between };
                let step = (count as i32 - wanted as i32) as f32 * pace;
                let next = (probe as i32).saturating_add(step as i32).max(low + 1).min(high - 1);
                let is_done = (fewer[lane] == wanted) | (low + 1 >= high);
                probes[lane] = if is_done { high } else { next } as u32;
                is_open |= !is_done;
            }
            leap *= 1.5;
        }
        Threshold { times: late, ties: fewer.map(|count| wanted - count) }
    }

    /// Sets bit (d − 1) % 32 in row (d − 1) / 32 of `staying`, which has the diagonals' stride, at the places of the
    /// pairs that go after the threshold. It clears the others, in an even number of rows.
    #[inline(always)]
    pub fn mark_later<V: Narrow>(&self, threshold: &Threshold, staying: &mut [u32]) {
        let times = V::load(&threshold.times);
        let rows = staying.chunks_exact_mut(self.stride).take(2 * self.known.div_ceil(64));
        for (w, row) in rows.enumerate() {
            row.fill(0);
            for d in 32 * w + 1..=self.known.min(32 * w + 32) {
                let bit = V::splat(1 << ((d - 1) % 32));
                for (bits, &time) in
                    row.as_chunks_mut::<LANES>().0.iter_mut().zip(self.diagonal::<V>(d))
                {
                    (V::load(bits) | bit.keep(times.less(time))).store(bits);
                }
            }
        }
    }

    /// The pairs of a network that go at the threshold and stay, the longest first.
    #[inline(always)]
    pub fn ties(
        &self,
        member: usize,
        threshold: &Threshold,
    ) -> impl Iterator<Item = (usize, usize)> {
        let (words, time): (&[u32], _) =
            (bytemuck::cast_slice(self.memory.words()), threshold.times[member]);
        let pairs = (1..=self.known).rev().flat_map(|d| (0..self.n - d).map(move |x| (x, x + d)));
        let is_tied = move |&(x, y): &(usize, usize)| {
            words[(y - x) * self.stride + x * self.members + member] == time
        };
        pairs.filter(is_tied).take(threshold.ties[member] as usize)
    }
}

/// The vectors at one place of the diagonals from `d` on.
#[inline(always)]
fn load_block<V: Narrow>(words: &[u32], stride: usize, (d, at): (usize, usize)) -> [V; BLOCK] {
    let mut block = [V::zero(); BLOCK];
    for (d, vector) in (d..).zip(&mut block) {
        *vector = V::load(&words[d * stride + at..]);
    }
    block
}

#[inline(always)]
fn store_block<V: Narrow>(
    block: [V; BLOCK],
    words: &mut [u32],
    stride: usize,
    (d, at): (usize, usize),
) {
    for (d, vector) in (d..).zip(block) {
        vector.store(&mut words[d * stride + at..]);
    }
}

/// Takes into `best`, for `K` diagonals from `d` on at the places from `at` on, the terms whose first part has one
/// of these lengths.
#[inline(always)]
fn add_terms<V: Narrow, const K: usize>(
    mut best: [V; K],
    words: &[u32],
    (stride, members): (usize, usize),
    (d, at): (usize, usize),
    lengths: Range<usize>,
) -> [V; K] {
    assert!(
        lengths.end <= d && members <= stride && (d + K) * stride + at + V::LANES <= words.len()
    );
    for k in lengths {
        // SAFETY: as k < d and members ≤ stride, no load ends past the bound above. A test for each would take
        // as long as the terms do.
        unsafe {
            let lower = words.as_ptr().add(k * stride + at).cast::<V>().read_unaligned();
            for (longer, best) in best.iter_mut().enumerate() {
                let upper = words.as_ptr().add((d + longer - k) * stride + k * members + at);
                *best = best.greater(lower.lesser(upper.cast::<V>().read_unaligned()));
            }
        }
    }
    best
}

/// Later than any time.
const NEVER: u32 = i32::MAX as u32;

/// −log₂ of a uniform fraction, in [`UNIT`]s, within 3 × 10⁻⁵ of one and at least 1.
///
/// The bits of a float are its logarithm, except for a bow in its mantissa x. A polynomial gives that bow, by basic
/// operations alone, so every platform has the same times.
#[inline(always)]
pub fn exponential<V: Narrow>(word: V) -> V {
    const BOW: [f32; 5] = [0.441_917_03, -0.709_096_43, 0.415_606, -0.193_575_62, 0.045_149_013];
    const ONE: u32 = 1f32.to_bits();
    let float = (word.shift_right(1) | V::splat(1)).to_float();
    let x =
        (float & V::splat((1 << 23) - 1) | V::splat(ONE)).float_plus(V::splat((-1f32).to_bits()));
    let mut bow = V::splat((BOW[4] * (1 << 23) as f32).to_bits()).float_times(x);
    for coefficient in BOW[..4].iter().rev() {
        bow = bow.float_plus(V::splat((coefficient * (1 << 23) as f32).to_bits())).float_times(x);
    }
    V::splat(ONE + (31 << 23) + 4).minus(float).minus(bow.to_whole()).shift_right(1)
}
