//! Many chains in step, each with its own stream and so its own pairs.
//!
//! ```text
//! for each step:
//!     across vector lanes: draw a pair for every chain, and sort the chains by what it asks of them
//!     for each kind of work, do it for the chains that need it
//! ```
//!
//! - *Most steps end in the lanes.* Row `i` and column `j` alone bound the rise in `w` from below,
//!   which rejects most additions before any matrix is scanned.
//! - *Sorting replaces branching.* One chain's next move is unpredictable; a list of chains that all
//!   need the same move is not, and their work overlaps in the CPU.

use super::Walk;
use super::chain::{Chain, DOWN, EDGES, FAR, MATRICES, UP};
use super::draw::Decoder;
use super::rows::Set;
use crate::Result;
use crate::bits::memory::Aligned;
use crate::bits::random::Streams;
use crate::bits::row::{Bits, full_word, words_for};
use crate::bits::simd::{Kernel, Simd};
use crate::bits::vector::{MAX_LANES, Vector};
use crate::interrupt;
use crate::samplers::{Batch, Sampler};

const MAX_CHAINS: usize = 64;

/// The chains run together: as many as stay in the caches.
pub const fn chains(words: usize) -> usize {
    if words <= 1 { MAX_CHAINS } else { MAX_LANES }
}

pub struct Lanes<const W: usize> {
    simd: Simd,
    walk: Walk,
    /// The rows of a matrix, padded to whole vectors.
    rows: usize,
    /// Every chain's matrices.
    memory: Aligned,
}

/// One step's draws, and as bit masks the chains that need each kind of work.
struct Sorted<const W: usize> {
    words: [u64; MAX_CHAINS],
    i: [u64; MAX_CHAINS],
    j: [u64; MAX_CHAINS],
    /// Word by word: the down-set and the far row of `i`, and the down-set and the up-set of `j`.
    rows: [[[u64; MAX_CHAINS]; 4]; W],
    toggle: u64,
    add: u64,
    remove: u64,
    rare: u64,
}

impl<const W: usize> Lanes<W> {
    pub fn new(n: usize, walk: Walk, simd: Simd) -> Result<Self> {
        let rows = n.next_multiple_of(16);
        let memory = Aligned::new(8 * MATRICES * rows * W * chains(W))?;
        Ok(Self { simd, walk, rows, memory })
    }

    #[inline(always)]
    fn walk<V: Vector>(&mut self, batch: &Batch, rows: usize) {
        let (count, Walk { steps, weighted, .. }) = (batch.len(), self.walk);
        let (decoder, live) = (Decoder::new(batch.layout.n), full_word(count, 0));
        let mut streams: Vec<Streams<V>> = Vec::with_capacity(count);
        for c in (0..count as u64).step_by(V::LANES) {
            streams.push(batch.key.streams(batch.first + c));
        }
        let zeros = [0; MAX_CHAINS];
        let mut sorted = Sorted {
            words: zeros,
            i: zeros,
            j: zeros,
            rows: [[zeros; 4]; W],
            toggle: 0,
            add: 0,
            remove: 0,
            rare: 0,
        };
        for step in 0..steps {
            interrupt::at_turn(step);
            self.sort(rows, decoder, &mut streams, &mut sorted);
            let memory: &mut [Set<W>] = self.memory.view();
            let (plain, stride) = (live & !sorted.rare, MATRICES * rows);
            for c in Bits(sorted.toggle & plain) {
                let mut chain = Chain::new(&mut memory[c * stride..], rows);
                chain.toggle_edge(sorted.i[c] as usize, sorted.j[c] as usize);
            }
            for c in Bits(sorted.add & plain) {
                let allowance =
                    weighted.then_some(Decoder::coins(sorted.words[c]).trailing_zeros());
                let mut chain = Chain::new(&mut memory[c * stride..], rows);
                chain.try_add::<V>(sorted.i[c] as usize, sorted.j[c] as usize, allowance);
            }
            for c in Bits(sorted.remove & plain) {
                let mut chain = Chain::new(&mut memory[c * stride..], rows);
                chain.remove_cover::<V>(sorted.i[c] as usize, sorted.j[c] as usize);
            }
            for c in Bits(sorted.rare & live) {
                let draw = decoder.decode(sorted.words[c], batch.key, batch.first + c as u64, step);
                Chain::new(&mut memory[c * stride..], rows).step::<u64>(draw, weighted);
            }
        }
    }

    #[inline(always)]
    fn sort<V: Vector>(
        &mut self,
        rows: usize,
        decoder: Decoder,
        streams: &mut [Streams<V>],
        sorted: &mut Sorted<W>,
    ) {
        let vectors = streams.len();
        let lanes = || (0..MAX_CHAINS).step_by(V::LANES).take(vectors);
        let (used, all) = (lanes(), (1 << V::LANES) - 1);
        let (mut toggle, mut add, mut remove, mut rare) = (0, 0, 0, 0);
        for (c, streams) in lanes().zip(streams) {
            let word = streams.word();
            let ([i, j, rejected], coins) = (decoder.pair(word), Decoder::coins(word));
            rare |= (rejected | coins.minus(V::splat(1)).shift_right(63)).nonzero_lanes() << c;
            word.store(&mut sorted.words[c..]);
            i.store(&mut sorted.i[c..]);
            j.store(&mut sorted.j[c..]);
        }
        // Plain loads beat the CPUs' gather instructions.
        let memory = self.memory.view::<Set<W>>().chunks_exact(MATRICES * rows);
        for (c, memory) in memory.take(chains(W).min(V::LANES * used.len())).enumerate() {
            let (i, j) =
                ((sorted.i[c] as usize).min(rows - 1), (sorted.j[c] as usize).min(rows - 1));
            // This keeps the compiler from making gathers of them again.
            std::hint::black_box(());
            let wanted = [(DOWN, i), (FAR, i), (DOWN, j), (UP, j)];
            for (slot, (matrix, x)) in wanted.into_iter().enumerate() {
                for w in 0..W {
                    sorted.rows[w][slot][c] = memory[matrix * rows + x].0[w];
                }
            }
        }
        for c in used {
            let (i, j) = (V::load(&sorted.i[c..]), V::load(&sorted.j[c..]));
            let coins = Decoder::coins(V::load(&sorted.words[c..]));
            let (mut less, mut greater, mut far, mut rise) =
                (V::zero(), V::zero(), V::zero(), V::zero());
            for (w, [down_i, far_i, down_j, up_j]) in sorted.rows.iter().enumerate() {
                let (down_i, far_i) = (V::load(&down_i[c..]), V::load(&far_i[c..]));
                let (down_j, up_j) = (V::load(&down_j[c..]), V::load(&up_j[c..]));
                let first = V::splat(64 * w as u64);
                let (bit_i, bit_j) = (i.minus(first).bit(), j.minus(first).bit());
                less = less | (down_j & bit_i);
                greater = greater | (down_i & bit_j);
                far = far | (far_i & bit_j);
                rise = rise.plus(((up_j & !far_i) | (down_i & !down_j)).count_ones());
            }
            let tails =
                if self.walk.weighted { coins & rise.bit().minus(V::splat(1)) } else { V::zero() };
            toggle |= far.nonzero_lanes() << c;
            remove |= less.nonzero_lanes() << c;
            add |= ((less | greater | tails).nonzero_lanes() ^ all) << c;
        }
        (sorted.toggle, sorted.add, sorted.remove, sorted.rare) =
            (toggle, add, remove & !toggle, rare);
    }
}

impl<const W: usize> Sampler for Lanes<W> {
    fn fill(&mut self, mut batch: Batch) {
        while let Some(group) = batch.take_group(chains(W) as u64) {
            self.simd.run((&mut *self, group));
        }
    }
}

impl<const W: usize> Kernel for (&mut Lanes<W>, Batch<'_>) {
    const HAS_SCALAR_FORM: bool = true;

    #[inline(always)]
    fn run<V: Vector>(self) {
        let (lanes, batch) = self;
        let layout = batch.layout;
        lanes.memory.view::<u64>().fill(0);
        // With the number of rows a constant, the masked loops over them unroll.
        match lanes.rows {
            _ if layout.n < 2 => {}
            16 if W == 1 && V::LANE_MASKS => lanes.walk::<V>(&batch, 16),
            32 if W == 1 && V::LANE_MASKS => lanes.walk::<V>(&batch, 32),
            rows => lanes.walk::<V>(&batch, rows),
        }
        let matrix = if lanes.walk.edges { EDGES } else { UP };
        for (c, (_, record)) in batch.records().enumerate() {
            let rows =
                &lanes.memory.words()[(c * MATRICES + matrix) * lanes.rows * W..][..layout.n * W];
            if W == words_for(layout.n) {
                layout.store(rows, record);
            } else {
                for (out, row) in
                    record.chunks_exact_mut(layout.row_bytes).zip(rows.chunks_exact(W))
                {
                    out.copy_from_slice(&bytemuck::cast_slice(row)[..layout.row_bytes]);
                }
            }
        }
    }
}
