//! One or two sets of sixteen chains, in as many vectors as the tier needs for them.

use std::ops::Range;

use super::rows::Row;
use super::rules::{Flaw, Rules};
use super::sweep::{Sweeper, matrices};
use super::{Moves, heights};
use crate::bits::matrix::Matrix;
use crate::bits::memory::Aligned;
use crate::bits::narrow::Narrow;
use crate::bits::narrow::random::Streams;
use crate::bits::random::Stream;
use crate::bits::row::Bits;
use crate::bits::simd::{Kernel, Simd};
use crate::bits::vector::Vector;
use crate::{Result, crew, interrupt};

/// The chains of a set: the lanes of the widest vector.
pub const CHAINS: usize = 16;

/// The kernel is compiled for rows of so many words. Labelled and guided sweeps cost more, and leave the
/// longest to other samplers.
const WORDS: [usize; 5] = [1, 2, 4, 10, 32];

/// The fallback tier has the kernel for fewer lengths, and pads the other rows.
const FALLBACK_WORDS: [usize; 3] = [1, 10, 32];

/// With rows of at most so many words, two natural sets share a paired vector. Longer ones would leave the cache.
const PAIRED_WORDS: usize = 2;

/// From so many words a row, two vectors in step only crowd the cache.
const LONG_WORDS: usize = 10;

/// The words before a chain's rows: its stream, and its excess of relations.
const STATE: usize = 5;

/// A chain that has been off its relations for so many half sweeps goes back to its start, so that nothing hangs. A
/// pilot accepts no request in which that has a chance to speak of.
const PATIENCE: u64 = 1 << 12;

/// A run is worth handing to another thread of a pilot from so many operations on words, roughly.
const WORTH_A_THREAD: usize = 10_000;

/// The bits of the largest in-degree.
const PLANES: usize = 10;

pub fn most_elements(natural: bool, moves: Moves) -> usize {
    32 * WORDS[if natural && moves != Moves::Guided { 4 } else { 3 }]
}

/// The words that a row of `n` elements takes.
pub fn words(n: usize) -> usize {
    WORDS.into_iter().find(|words| n <= 32 * words).unwrap_or(0)
}

fn row_count(rules: &Rules, words: usize) -> usize {
    32 * words + PLANES + matrices(rules) * rules.n
}

/// The words of one chain with rows of so many: its state, the rows of its arcs, planes and paths, and its heights.
pub fn chain_words(rules: &Rules, words: usize) -> usize {
    STATE
        + words * row_count(rules, words)
        + rules.heights.map_or(0, |_| heights::VECTORS * rules.n)
}

/// The sets that are best run together.
pub fn sets(rules: &Rules) -> usize {
    1 + usize::from(rules.moves == Moves::Guided || rules.natural && words(rules.n) <= PAIRED_WORDS)
}

/// How a chain that is held near a number of relations counts time: in *hits*, the half sweeps that end on it.
#[derive(Clone)]
struct Clock {
    hits: i64,
    last_hit: u64,
    start: Matrix,
}

pub struct Chains {
    pub rules: Rules,
    simd: Simd,
    /// The chains that run, and the lanes of their vectors. A vector holds the same word of so many chains.
    count: usize,
    lanes: usize,
    words: usize,
    chain_words: usize,
    memory: Aligned,
    /// The half sweeps so far, after an odd number of which the diagrams are upside down.
    halves: u64,
    /// One for each chain, where relations are kept.
    clocks: Vec<Clock>,
}

impl Chains {
    /// With room for so many sets, which all run.
    pub fn new(rules: Rules, sets: usize, simd: Simd) -> Result<Self> {
        let padded = FALLBACK_WORDS.into_iter().find(|words| rules.n <= 32 * words);
        let words = if simd.is_fallback() { padded.unwrap_or(0) } else { words(rules.n) };
        let chain_words = chain_words(&rules, words);
        let memory = Aligned::new(4 * sets * CHAINS * chain_words)?;
        let clock = Clock { hits: 0, last_hit: 0, start: Matrix::new(0) };
        let clocks = vec![clock; rules.prices.map_or(0, |_| sets * CHAINS)];
        let mut chains =
            Self { rules, simd, count: 0, lanes: 0, words, chain_words, memory, halves: 0, clocks };
        chains.use_sets(sets);
        Ok(chains)
    }

    /// Only so many sets run from now on. All their chains must be restarted.
    pub fn use_sets(&mut self, sets: usize) {
        let mut lanes = [0; 3];
        self.simd.run(LaneCounts(&mut lanes));
        let is_paired =
            self.words <= PAIRED_WORDS && (sets == 2 || self.rules.moves == Moves::Guided);
        let kind =
            if self.words >= LONG_WORDS { 2 } else { usize::from(is_paired && self.rules.natural) };
        let lanes = lanes[kind];
        if std::mem::replace(&mut self.lanes, lanes) != lanes {
            self.memory.view::<u32>().fill(0);
        }
        (self.count, self.halves) = (sets * CHAINS, 0);
    }

    pub fn len(&self) -> usize {
        self.count
    }

    pub fn sweeps(&self) -> u64 {
        self.halves / 2
    }

    fn is_upside_down(&self) -> bool {
        self.halves % 2 == 1
    }

    /// Where a word of a chain lies.
    fn place(&self, chain: usize, word: usize) -> usize {
        let lane = chain & (self.lanes - 1);
        (chain - lane) * self.chain_words + word * self.lanes + lane
    }

    /// Starts a chain at a diagram that meets the rules, and seeds it from `stream`.
    pub fn restart(&mut self, chain: usize, arcs: &Matrix, stream: &mut Stream) {
        let (first, lanes) = (self.place(chain, 0), self.lanes);
        let memory = &mut self.memory.view::<u32>()[first..];
        // A state of zeros would never move.
        let state: [u32; 4] = bytemuck::cast([stream.word(), stream.word() | 1]);
        state.into_iter().enumerate().for_each(|(k, word)| memory[k * lanes] = word);
        self.load(chain, arcs);
        if let Some(clock) = self.clocks.get_mut(chain) {
            *clock = Clock { hits: 0, last_hit: self.halves, start: arcs.clone() };
        }
    }

    fn load(&mut self, chain: usize, arcs: &Matrix) {
        let (first, lanes, words) = (self.place(chain, 0), self.lanes, self.words);
        let memory = &mut self.memory.view::<u32>()[first..];
        memory[(STATE - 1) * lanes] = 0;
        for x in 0..arcs.n() {
            for (w, &word) in bytemuck::cast_slice(arcs.row(x)).iter().take(words).enumerate() {
                memory[(STATE + x * words + w) * lanes] = word;
            }
        }
    }

    /// The relations that a chain has too many.
    pub fn excess(&self, chain: usize) -> i32 {
        bytemuck::cast_slice(self.memory.words())[self.place(chain, STATE - 1)]
    }

    /// Lets so much time pass before the next [`Chains::advance`] begins to count.
    pub fn delay(&mut self, length: u64) {
        match self.clocks.is_empty() {
            true => self.run(length, false),
            false => self.clocks.iter_mut().for_each(|clock| clock.hits = -(length as i64)),
        }
    }

    /// Runs on, and returns the set of chains for which `length` has passed since they were last in it. Where
    /// relations are kept that is half a sweep, and the set may be empty.
    ///
    /// Taking the first hit after a fixed number of sweeps would favour the diagrams that follow long gaps.
    pub fn advance(&mut self, length: u64, close: bool) -> u64 {
        if self.clocks.is_empty() {
            self.run(length, close);
            return u64::MAX >> (64 - self.count);
        }
        self.run_halves(1, false);
        let mut due = 0;
        for chain in 0..self.count {
            if self.halves - self.clocks[chain].last_hit > PATIENCE && !self.is_upside_down() {
                self.load(chain, &self.clocks[chain].start.clone());
            }
            let (is_hit, clock) = (self.excess(chain) == 0, &mut self.clocks[chain]);
            clock.last_hit = if is_hit { self.halves } else { clock.last_hit };
            clock.hits += i64::from(is_hit || self.rules.has_flaw(Flaw::FirstHit));
            if is_hit && clock.hits >= length as i64 {
                (clock.hits, due) = (0, due | 1 << chain);
            }
        }
        if close && due != 0 {
            self.run(0, true);
        }
        due
    }

    /// Takes so many sweeps, and closes the diagrams if asked to.
    pub fn run(&mut self, sweeps: u64, close: bool) {
        self.run_halves(2 * sweeps, close);
    }

    fn run_halves(&mut self, count: u64, close: bool) {
        // Each form of the kernel takes seconds to compile. The guided one has plain moves too, at a small price
        // that only the shortest rows are spared.
        let may_guide = self.rules.moves == Moves::Guided
            || self.rules.natural && WORDS[1..4].contains(&self.words);
        let (simd, law) = (self.simd, (self.rules.natural, may_guide));
        let halves = self.halves..self.halves + count;
        self.halves = halves.end;
        let Self { rules, memory, count: chains, lanes, words, chain_words, .. } = self;
        let (rules, lanes, words) = (&*rules, *lanes, *words);
        let run = |memory: &mut &mut [u32]| {
            macro_rules! by_words {
                ($natural:literal, $guided:literal: $($size:literal)+) => {
                    $(if words == WORDS[$size] && law == ($natural, $guided) {
                        let halves = halves.clone();
                        let vector = Run::<{ WORDS[$size] }, $natural, $guided> { rules, memory, lanes, halves, close };
                        return simd.run(vector);
                    })+
                };
            }
            by_words!(true, false: 0 4);
            by_words!(true, true: 0 1 2 3);
            by_words!(false, false: 0 1 2 3);
        };
        let vectors =
            memory.view().chunks_exact_mut(lanes * *chain_words).take(chains.div_ceil(lanes));
        if (count as usize + 1) * rules.n * rules.n * words >= WORTH_A_THREAD {
            crew::map(&mut Vec::from_iter(vectors), run);
        } else {
            vectors.for_each(|mut memory| run(&mut memory));
        }
    }

    pub fn arcs(&self, chain: usize, out: &mut Matrix) {
        self.read(chain, 0, out);
    }

    /// The last run must have closed the diagrams.
    pub fn order(&self, chain: usize, out: &mut Matrix) {
        self.read(chain, 32 * self.words + PLANES, out);
    }

    fn read(&self, chain: usize, first_row: usize, out: &mut Matrix) {
        let (first, length) = (self.place(chain, STATE + first_row * self.words), out.words());
        let memory: &[u32] = &bytemuck::cast_slice(self.memory.words())[first..];
        let (lanes, stride) = (self.lanes, self.lanes * self.words);
        if self.is_upside_down() {
            let last = out.n() - 1;
            out.data_mut().fill(0);
            for (x, w) in (0..=last).flat_map(|x| (x / 32..=last / 32).map(move |w| (x, w))) {
                let heads = Bits(memory[x * stride + w * lanes].into());
                heads.for_each(|bit| out.set(last - (32 * w + bit), last - x));
            }
            return;
        } else if self.words == 1 {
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

struct LaneCounts<'a>(&'a mut [usize; 3]);

impl Kernel for LaneCounts<'_> {
    #[inline(always)]
    fn run<V: Vector>(self) {
        *self.0 = [V::Narrow::LANES, V::Paired::LANES, V::Single::LANES];
    }
}

/// Some half sweeps of one vector of chains.
struct Run<'a, const W: usize, const NATURAL: bool, const GUIDED: bool> {
    rules: &'a Rules,
    memory: &'a mut [u32],
    lanes: usize,
    halves: Range<u64>,
    close: bool,
}

impl<const W: usize, const NATURAL: bool, const GUIDED: bool> Kernel
    for Run<'_, W, NATURAL, GUIDED>
{
    const HAS_FALLBACK_FORM: bool =
        W == FALLBACK_WORDS[0] || W == FALLBACK_WORDS[1] || W == FALLBACK_WORDS[2];

    /// The conditions are constants so that only the forms that [`Chains::use_sets`] chooses are compiled.
    #[inline(always)]
    fn run<V: Vector>(self) {
        if const { W >= LONG_WORDS } {
            self.on::<V::Single>();
        } else if const { !NATURAL || W > PAIRED_WORDS || V::Paired::LANES == V::Narrow::LANES } {
            self.on::<V::Narrow>();
        } else if const { GUIDED && W == 1 } || self.lanes == V::Paired::LANES {
            self.on::<V::Paired>();
        } else {
            self.on::<V::Narrow>();
        }
    }
}

impl<const W: usize, const NATURAL: bool, const GUIDED: bool> Run<'_, W, NATURAL, GUIDED> {
    #[inline(always)]
    fn on<V: Narrow>(self) {
        let Self { rules, memory, halves, close, .. } = self;
        let (state, rest) = bytemuck::cast_slice_mut::<_, V>(memory).split_at_mut(STATE);
        let (rows, heights) = rest.split_at_mut(W * row_count(rules, W));
        let rows: &mut [Row<V, W>] = bytemuck::cast_slice_mut(rows);
        let (arcs, rest) = rows.split_at_mut(32 * W);
        let (planes, paths) = rest.split_at_mut(PLANES);
        let (stream, excess) = (Streams([state[0], state[1], state[2], state[3]]), state[4]);
        let mut sweeper = Sweeper::<_, W, NATURAL, GUIDED> {
            rules,
            arcs,
            paths,
            planes,
            heights,
            stream,
            excess,
        };
        for half in halves {
            interrupt::checkpoint();
            sweeper.half_sweep(&rules.sides[half as usize % 2]);
        }
        if close {
            sweeper.close();
        }
        state[..4].copy_from_slice(&sweeper.stream.0);
        state[4] = sweeper.excess;
    }
}
