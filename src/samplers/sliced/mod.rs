//! Bit-sliced Markov chains on posets: bit `c` of cell `(i, j)` says that `i < j` in chain `c`.
//!
//! A move is then AND, OR and NOT alone, on 64 chains a lane. Each lane has a random stream of its
//! own and no operation crosses bit positions, so a chain's path does not depend on the vector width.
//!
//! A *sweep* tries a flip of every ordered pair, a few redraws and a rotation of every element. Each
//! move keeps the uniform law, so they may come in a fixed order that all chains share.

mod flip;
mod records;
mod redraw;
mod rotate;
mod shuffle;
#[cfg(test)]
mod tests;

use super::Cost;
use crate::Result;
use crate::bits::counter::Counter;
use crate::bits::memory::Aligned;
use crate::bits::random::Streams;
use crate::bits::vector::{MAX_LANES, Vector};
use crate::interrupt;

/// The chains that the widest vector holds. Posets are numbered in groups of this many.
pub const GROUP: u64 = 64 * MAX_LANES as u64;

/// The most elements of a sliced chain. A group then takes 64 MiB.
pub const MAX_ELEMENTS: usize = 1024;

/// A signed count of elements, in each chain.
pub type Tally<V> = Counter<V, 12>;

/// The side of the square tiles in which cells are stored and flipped.
const TILE: usize = 4;

/// The redraws in a sweep, and the least `n` that has any: below it flips do the same work faster.
const REDRAWS: usize = 3;
const REDRAWS_FROM: usize = 45;

/// A rule that may veto moves. It must treat a move and its reverse alike.
pub trait Gate<V: Vector> {
    /// Of the chains that want to toggle a relation, which may. `present` is the relation now.
    fn admit_flip(&mut self, wanted: V, present: V) -> V;

    /// Of the chains that want to change one element's relations from `old` to `new`, which may.
    fn admit_change(&mut self, wanted: V, old: &[Link<V>], new: &[Link<V>]) -> V;
}

/// The gate that admits everything.
pub struct Open;

impl<V: Vector> Gate<V> for Open {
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

/// Tiles across a row in memory. An odd number spreads a column over all cache sets.
fn stride(n: usize) -> usize {
    n.div_ceil(TILE) | 1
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
            links: Aligned::new(3 * n * 2 * Self::VECTOR_BYTES)?,
            squares: Aligned::new(records::SQUARES * 64 * Self::VECTOR_BYTES)?,
        })
    }

    /// Antichains, driven by `streams`.
    #[inline(always)]
    pub fn chains<V: Vector>(&mut self, streams: Streams<V>) -> Chains<'_, V> {
        let (n, stride) = (self.n, stride(self.n));
        let strips = &mut self.cells.view()[..n.next_multiple_of(TILE) * stride];
        strips.fill([V::zero(); TILE]);
        let (old, rest) = self.links.view().split_at_mut(n);
        let (new, spare) = rest.split_at_mut(n);
        Chains {
            cells: Cells { n, stride, strips },
            streams,
            old,
            new,
            spare: &mut spare[..n],
            squares: self.squares.view(),
            next_redraw: 0,
        }
    }
}

/// The order matrix, padded to whole tiles with elements that stay isolated.
pub struct Cells<'a, V> {
    pub n: usize,
    stride: usize,
    strips: &'a mut [[V; TILE]],
}

impl<V: Vector> Cells<'_, V> {
    #[inline(always)]
    pub fn get(&self, i: usize, j: usize) -> V {
        self.strips.as_flattened()[i * self.stride * TILE + j]
    }

    #[inline(always)]
    pub fn at(&mut self, i: usize, j: usize) -> &mut V {
        &mut self.strips.as_flattened_mut()[i * self.stride * TILE + j]
    }

    #[inline(always)]
    fn row(&self, i: usize) -> &[V] {
        &self.strips.as_flattened()[i * self.stride * TILE..][..self.n]
    }

    /// The cells of row `i` that lie in column `tile` of tiles.
    #[inline(always)]
    fn strip(&self, i: usize, tile: usize) -> &[V; TILE] {
        &self.strips[i * self.stride + tile]
    }
}

/// One vector of chains.
pub struct Chains<'a, V> {
    pub cells: Cells<'a, V>,
    pub streams: Streams<V>,
    /// The links of the element being moved, before and after.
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
        for (x, link) in self.old.iter_mut().enumerate() {
            *link = [self.cells.get(v, x), self.cells.get(x, v)];
        }
    }

    /// Gives `v` its `new` links in the chains that want them and may, and its `old` ones elsewhere.
    #[inline(always)]
    fn commit(&mut self, v: usize, wanted: V, gate: &mut impl Gate<V>) {
        self.new[v] = [V::zero(); 2];
        let change = gate.admit_change(wanted, self.old, self.new);
        for (x, (old, new)) in self.old.iter().zip(&*self.new).enumerate() {
            *self.cells.at(v, x) = change.select(new[0], old[0]);
            *self.cells.at(x, v) = change.select(new[1], old[1]);
        }
    }
}

/// What a poset costs after so many sweeps.
pub fn cost(n: usize, sweeps: f64) -> Cost {
    let nanos = (sweeps + 1.0) * (n * n * (n + 16)) as f64 / 1000.0 + 5.0;
    Cost { group: GROUP, nanos, scratch_bytes: Storage::cell_bytes(n) }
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
}
