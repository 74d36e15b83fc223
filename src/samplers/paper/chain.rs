//! One chain's step, with the closure kept up incrementally.
//!
//! Besides the edges and the closure both ways, the chain keeps the *far* pairs: those related
//! through a third element. Their number is the `w` of the class size. With A = down(i) ∪ {i} and
//! B = up(j) ∪ {j}, a step on `(i, j)` is one of:
//!
//! ```text
//! j < i          stay
//! far            toggle the edge; nothing else changes
//! incomparable   adding makes all of A × B far except (i, j); accept with probability 2^−(new far pairs)
//! a cover        removing never raises w, so accept; only pairs in A × B can change
//! ```

use super::draw::Draw;
use super::rows::{Set, count_missing, for_members, union, update};
use crate::bits::row::Bits;
use crate::bits::vector::Vector;

/// The matrices of a chain, in their order in memory.
pub const UP: usize = 0;
pub const DOWN: usize = 1;
pub const FAR: usize = 2;
pub const EDGES: usize = 3;
pub const MATRICES: usize = 4;

pub struct Chain<'a, const W: usize> {
    pub up: &'a mut [Set<W>],
    pub down: &'a mut [Set<W>],
    pub far: &'a mut [Set<W>],
    pub edges: &'a mut [Set<W>],
}

impl<'a, const W: usize> Chain<'a, W> {
    /// Views four matrices of `rows` rows each, a whole number of vectors.
    #[inline(always)]
    pub fn new(memory: &'a mut [Set<W>], rows: usize) -> Self {
        let (up, rest) = memory[..MATRICES * rows].split_at_mut(rows);
        let (down, rest) = rest.split_at_mut(rows);
        let (far, edges) = rest.split_at_mut(rows);
        Self { up, down, far, edges }
    }

    #[inline(always)]
    pub fn step<V: Vector>(&mut self, Draw { i, j, heads }: Draw, weighted: bool) {
        if self.far[i].has(j) {
            self.toggle_edge(i, j);
        } else if self.up[i].has(j) {
            self.remove_cover::<V>(i, j);
        } else if !self.down[i].has(j) {
            self.try_add::<V>(i, j, weighted.then_some(heads));
        }
    }

    #[inline(always)]
    pub fn toggle_edge(&mut self, i: usize, j: usize) {
        self.edges[i] = self.edges[i] ^ Set::of(j);
    }

    /// Joins incomparable elements, unless that would raise `w` by more than `allowance`.
    #[inline(always)]
    pub fn try_add<V: Vector>(&mut self, i: usize, j: usize, allowance: Option<u32>) {
        let (lower, upper) = (self.down[i] | Set::of(i), self.up[j] | Set::of(j));
        if let Some(allowance) = allowance
            && count_missing::<V, W>(self.far, lower, upper) - 1 > allowance as usize
        {
            return;
        }
        update::<V, W, false>(self.up, lower, upper);
        update::<V, W, false>(self.far, lower, upper);
        update::<V, W, false>(self.down, upper, lower);
        self.far[i] = self.far[i] ^ Set::of(j);
        self.toggle_edge(i, j);
    }

    #[inline(always)]
    pub fn remove_cover<V: Vector>(&mut self, i: usize, j: usize) {
        self.toggle_edge(i, j);
        let (lower, upper) = (self.down[i] | Set::of(i), self.up[j] | Set::of(j));
        // A row that reaches j through an element outside A keeps all of B, and keeps it far.
        let stale = lower & !union::<V, W>(self.down, self.down[j] & !lower);
        for_members!(a in stale, { self.up[a] = (self.up[a] & !upper) | (self.edges[a] & upper) });
        // A path from a into B now takes at most three of the relations that are left: one inside
        // A or outside A and B, one into B, and one inside B. So the rows may come in any order.
        for_members!(a in stale, {
            let near = self.up[a];
            let mut far = union::<V, W>(self.up, near);
            far = far | union::<V, W>(self.up, far & !near);
            (self.up[a], self.far[a]) = (near | far, far);
            update::<V, W, true>(self.down, upper & !(near | far), Set::of(a));
        });
    }
}
