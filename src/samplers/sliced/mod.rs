//! Bit-sliced Markov chains on posets: bit `c` of cell `(i, j)` says that `i < j` in chain `c`.
//!
//! A move is then AND, OR and NOT alone, on 64 chains a lane. Each lane has a random stream of its
//! own and no operation crosses bit positions, so a chain's path does not depend on the vector width.
//!
//! A *sweep* tries a flip of every ordered pair, a few redraws and a rotation of every element. Each
//! move keeps the uniform distribution, so they may come in a fixed order that all chains share.
//!
//! The sweeps converge. Single flips connect all posets, but neighbouring coins share a random word. Number the
//! flips f₁ … fₘ. With one word set and the other moves declined, a sweep is fₘ alone or a product fₖ fₖ₊₁, and
//! these generate the same group as the single flips. A sweep can also change nothing.

#[macro_use]
mod cells;
mod flip;
mod records;
mod redraw;
mod rotate;
mod shuffle;
#[cfg(unit_tests)]
pub(crate) mod tests;

pub use cells::Cells;

use super::Cost;
use crate::Result;
use crate::bits::counter::Counter;
use crate::bits::memory::Aligned;
use crate::bits::random::Streams;
use crate::bits::row::full_word;
use crate::bits::vector::{MAX_LANES, Vector};
use crate::interrupt;
use cells::{TILE, stride};

/// The chains that the widest vector holds. Posets are numbered in groups of this many.
pub const GROUP: u64 = 64 * MAX_LANES as u64;

/// The most elements of a sliced chain. A group then takes 64 MiB.
pub const MAX_ELEMENTS: usize = 1024;

/// A signed count of elements, in each chain.
pub type Tally<V> = Counter<V, 12>;

/// The redraws in a sweep, and the least `n` that has any: below it flips do the same work faster.
const REDRAWS: usize = 3;
const REDRAWS_FROM: usize = 45;

/// A rule that may veto moves. It must treat a move and its reverse alike.
pub trait Gate<V: Vector> {
    /// Whether it admits everything, and so need not be asked.
    const IS_OPEN: bool = false;

    /// Of the chains that want to toggle a relation, which may. `present` is the relation now.
    fn admit_flip(&mut self, wanted: V, present: V) -> V;

    /// Of the chains that want to change one element's relations from `old` to `new`, which may.
    fn admit_change(&mut self, wanted: V, old: &[Link<V>], new: &[Link<V>]) -> V;
}

/// The gate that admits everything.
pub struct Open;

impl<V: Vector> Gate<V> for Open {
    const IS_OPEN: bool = true;

    #[inline(always)]
    fn admit_flip(&mut self, wanted: V, _: V) -> V {
        wanted
    }

    #[inline(always)]
    fn admit_change(&mut self, wanted: V, _: &[Link<V>], _: &[Link<V>]) -> V {
        wanted
    }
}

/// How another element stands to the one being moved: `[is above it, is below it]`.
pub type Link<V> = [V; 2];

/// The memory of one vector of chains.
pub struct Storage {
    n: usize,
    cells: Aligned,
    links: Aligned,
    squares: Aligned,
}

impl Storage {
    const VECTOR_BYTES: usize = 8 * MAX_LANES;

    fn cell_bytes(n: usize) -> usize {
        n.next_multiple_of(TILE) * stride(n) * TILE * Self::VECTOR_BYTES
    }

    pub fn new(n: usize) -> Result<Self> {
        Ok(Self {
            n,
            cells: Aligned::new(Self::cell_bytes(n))?,
            links: Aligned::new(3 * n.next_multiple_of(TILE) * 2 * Self::VECTOR_BYTES)?,
            squares: Aligned::new(records::SQUARES * 64 * Self::VECTOR_BYTES)?,
        })
    }

    /// Antichains, driven by `streams`.
    #[inline(always)]
    pub fn chains<V: Vector>(&mut self, streams: Streams<V>) -> Chains<'_, V> {
        let (cells, padded) =
            (Cells::new(self.n, self.cells.view()), self.n.next_multiple_of(TILE));
        let (old, rest) = self.links.view().split_at_mut(padded);
        let (new, spare) = rest.split_at_mut(padded);
        Chains {
            cells,
            streams,
            old,
            new,
            spare: &mut spare[..padded],
            squares: self.squares.view(),
            next_redraw: 0,
        }
    }
}

/// One vector of chains.
pub struct Chains<'a, V> {
    pub cells: Cells<'a, V>,
    pub streams: Streams<V>,
    /// The links of the element being moved, before and after. Those of the padding stay zero.
    old: &'a mut [Link<V>],
    new: &'a mut [Link<V>],
    /// Two vectors of scratch for each element.
    pub spare: &'a mut [[V; 2]],
    squares: &'a mut [[V; 64]],
    next_redraw: usize,
}

impl<V: Vector> Chains<'_, V> {
    #[inline(always)]
    pub fn sweep(&mut self, gate: &mut impl Gate<V>) {
        interrupt::checkpoint();
        flip::flip_all(&mut self.cells, &mut self.streams, gate);
        let redraws = if self.cells.n >= REDRAWS_FROM { REDRAWS } else { 0 };
        for _ in 0..redraws {
            self.redraw(self.next_redraw, gate);
            self.next_redraw = (self.next_redraw + 1) % self.cells.n;
        }
        for v in 0..self.cells.n {
            self.rotate(v, gate);
        }
    }

    /// Reads the links of `v` into `old`.
    #[inline(always)]
    fn read_links(&mut self, v: usize) {
        for_elements!(x in self.cells, { self.old[x] = self.cells.link(v, x) });
    }
}

/// What a poset costs after so many sweeps.
pub fn cost(n: usize, sweeps: f64) -> Cost {
    let nanos = (sweeps + 1.0) * (n * n * (n + 16)) as f64 / 1000.0 + 5.0;
    Cost::new(GROUP, nanos, Storage::cell_bytes(n))
}

/// A run of wanted posets that lie in one vector of chains.
#[derive(Clone, Copy)]
pub struct Span {
    /// The number of the poset in the vector's chain 0.
    pub base: u64,
    /// The first chain wanted, and how many.
    pub skip: usize,
    pub len: usize,
}

impl Span {
    /// The span that starts at poset `first` and has at most `most` posets.
    #[inline(always)]
    pub fn new<V: Vector>(first: u64, most: usize) -> Self {
        let skip = (first % (64 * V::LANES as u64)) as usize;
        let len = most.min(64 * V::LANES - skip);
        Self { base: first - skip as u64, skip, len }
    }

    /// The bits of its chains.
    #[inline(always)]
    pub fn chains<V: Vector>(self) -> V {
        let mut chains = V::zero();
        for (w, lane) in chains.lanes_mut().iter_mut().enumerate() {
            *lane = full_word(self.skip + self.len, w) & !full_word(self.skip, w);
        }
        chains
    }
}
