//! Sixteen chains, in as many vectors as the tier needs for them.

use super::rows::Row;
use super::rules::Rules;
use super::sweep::{Sweeper, matrices};
use crate::bits::matrix::Matrix;
use crate::bits::memory::Aligned;
use crate::bits::narrow::Narrow;
use crate::bits::narrow::random::Streams;
use crate::bits::random::Stream;
use crate::bits::simd::{Kernel, Simd};
use crate::bits::vector::Vector;
use crate::{Result, interrupt};

/// The lanes of the widest vector.
pub const CHAINS: usize = 16;

/// The kernel is compiled for rows of so many words. The labelled law, whose sweeps cost more, leaves
/// the longest to the general chain.
const WORDS: [usize; 5] = [1, 2, 4, 10, 32];

/// The bits of the largest in-degree.
const PLANES: usize = 10;

pub fn most_elements(natural: bool) -> usize {
    32 * WORDS[if natural { 4 } else { 3 }]
}

/// The words that a row of `n` elements takes.
pub fn words(n: usize) -> usize {
    WORDS.into_iter().find(|words| n <= 32 * words).unwrap_or(0)
}

/// The words of one chain: its stream, then the rows of its arcs, planes and paths.
pub fn chain_words(rules: &Rules) -> usize {
    4 + words(rules.n) * (32 * words(rules.n) + matrices(rules) * rules.n + PLANES)
}

pub struct Chains {
    pub rules: Rules,
    simd: Simd,
    /// The tier's lanes. A vector holds the same word of so many chains.
    lanes: usize,
    words: usize,
    chain_words: usize,
    memory: Aligned,
}

impl Chains {
    pub fn new(rules: Rules, simd: Simd) -> Result<Self> {
        let (mut lanes, words, chain_words) = (0, words(rules.n), chain_words(&rules));
        simd.run(LaneCount(&mut lanes));
        let memory = Aligned::new(4 * CHAINS * chain_words)?;
        Ok(Self { rules, simd, lanes, words, chain_words, memory })
    }

    /// Where a word of a chain lies.
    fn place(&self, chain: usize, word: usize) -> usize {
        let lane = chain & (self.lanes - 1);
        (chain - lane) * self.chain_words + word * self.lanes + lane
    }

    /// Starts a chain at a diagram that meets the rules, and seeds it from `stream`.
    pub fn restart(&mut self, chain: usize, arcs: &Matrix, stream: &mut Stream) {
        let (first, lanes, words) = (self.place(chain, 0), self.lanes, self.words);
        let memory = &mut self.memory.view::<u32>()[first..];
        // A state of zeros would never move.
        let state: [u32; 4] = bytemuck::cast([stream.word(), stream.word() | 1]);
        state.into_iter().enumerate().for_each(|(k, word)| memory[k * lanes] = word);
        for x in 0..arcs.n() {
            for (w, &word) in bytemuck::cast_slice(arcs.row(x)).iter().take(words).enumerate() {
                memory[(4 + x * words + w) * lanes] = word;
            }
        }
    }

    /// Takes so many sweeps, and closes the diagrams if asked to.
    pub fn run(&mut self, sweeps: u64, close: bool) {
        let (simd, natural) = (self.simd, self.rules.natural);
        macro_rules! by_words {
            ($natural:literal: $($size:literal)+) => {
                $(if self.words == WORDS[$size] && natural == $natural {
                    return simd.run(Run::<{ WORDS[$size] }, $natural>(self, sweeps, close));
                })+
            };
        }
        by_words!(true: 0 1 2 3 4);
        by_words!(false: 0 1 2 3);
    }

    pub fn arcs(&self, chain: usize, out: &mut Matrix) {
        self.read(chain, 0, out);
    }

    /// The last run must have closed the diagrams.
    pub fn order(&self, chain: usize, out: &mut Matrix) {
        self.read(chain, 32 * self.words + PLANES, out);
    }

    fn read(&self, chain: usize, first_row: usize, out: &mut Matrix) {
        let (first, length) = (self.place(chain, 4 + first_row * self.words), out.words());
        let memory: &[u32] = &bytemuck::cast_slice(self.memory.words())[first..];
        let (lanes, stride) = (self.lanes, self.lanes * self.words);
        if self.words == 1 {
            let rows = out.data_mut().iter_mut().enumerate();
            return rows.for_each(|(x, row)| *row = memory[x * lanes].into());
        }
        for (x, row) in out.data_mut().chunks_exact_mut(length).enumerate() {
            for (w, word) in row.iter_mut().enumerate() {
                let at = x * stride + 2 * w * lanes;
                *word = u64::from(memory[at]) | u64::from(memory[at + lanes]) << 32;
            }
        }
    }
}

struct LaneCount<'a>(&'a mut usize);

impl Kernel for LaneCount<'_> {
    #[inline(always)]
    fn run<V: Vector>(self) {
        *self.0 = V::Narrow::LANES;
    }
}

struct Run<'a, const W: usize, const NATURAL: bool>(&'a mut Chains, u64, bool);

impl<const W: usize, const NATURAL: bool> Kernel for Run<'_, W, NATURAL> {
    #[inline(always)]
    fn run<V: Vector>(self) {
        let Self(Chains { rules, memory, chain_words, .. }, sweeps, close) = self;
        for vector in memory.view::<V::Narrow>().chunks_exact_mut(*chain_words) {
            let (state, rows) = vector.split_at_mut(4);
            let rows: &mut [Row<V::Narrow, W>] = bytemuck::cast_slice_mut(rows);
            let (arcs, rest) = rows.split_at_mut(32 * W);
            let (planes, paths) = rest.split_at_mut(PLANES);
            let stream = Streams([state[0], state[1], state[2], state[3]]);
            let mut sweeper = Sweeper::<_, W, NATURAL> { rules, arcs, paths, planes, stream };
            for half in 0..2 * sweeps {
                interrupt::checkpoint();
                sweeper.half_sweep(&rules.sides[half as usize % 2]);
            }
            if close {
                sweeper.close();
            }
            state.copy_from_slice(&sweeper.stream.0);
        }
    }
}
