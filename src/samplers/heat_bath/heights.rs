//! Keeping the height within a range, exactly, while natural elements are visited from the top down.
//!
//! At the visit to `a`, no arc below it has changed yet and all arcs above it are final. So `depth`, the longest
//! chain that ends at an element, still holds up to `a`, and `rise`, the longest that starts at one, holds above
//! it. A head j *fits* if depth(a) + rise(j) is not too tall, and *completes* a chain if it is tall enough. Unless
//! some chain that avoids the arcs of `a` is tall enough, one head must complete one.

use super::rows::{Row, in_word};
use super::rules::Range;
use crate::bits::narrow::Narrow;

/// The vectors that [`Heights`] needs for each element.
pub const VECTORS: usize = 3;

pub struct Heights<'a, V> {
    range: Range,
    depths: &'a mut [V],
    rises: &'a mut [V],
    /// For an element not yet visited, the longest chain that ends there or goes on straight to a visited one.
    crossing: &'a mut [V],
    /// The longest chain among the visited elements, and the longest that avoids the next one's arcs.
    above: V,
    avoiding: V,
}

/// What the height asks of one element's heads.
#[derive(Clone, Copy)]
pub struct Demand<V: Narrow, const W: usize> {
    pub fitting: Row<V, W>,
    pub completing: Row<V, W>,
    /// The lanes in which some head must be completing.
    pub is_needed: V::Mask,
}

impl<V: Narrow, const W: usize> Demand<V, W> {
    #[inline(always)]
    pub fn none() -> Self {
        Self {
            fitting: !Row::empty(),
            completing: Row::empty(),
            is_needed: V::zero().less(V::zero()),
        }
    }

    /// The heads that may join these others.
    #[inline(always)]
    pub fn beside(&self, others: &Row<V, W>) -> Row<V, W> {
        !(!self.completing).keep(self.is_needed & !others.meets(&self.completing))
    }
}

impl<'a, V: Narrow> Heights<'a, V> {
    #[inline(always)]
    pub fn new<const W: usize>(arcs: &[Row<V, W>], memory: &'a mut [V], range: Range) -> Self {
        let n = arcs.len();
        let (depths, rest) = memory.split_at_mut(n);
        let (rises, rest) = rest.split_at_mut(n);
        let mut avoiding = V::zero();
        for a in 0..n {
            let mut below = V::zero();
            for (heads, depth) in arcs.iter().zip(&depths[..a]) {
                below = below.greater_if(heads.has(a), *depth);
            }
            depths[a] = below.plus(V::splat(1));
            avoiding = avoiding.greater(depths[a]);
        }
        rest[..n].copy_from_slice(depths);
        Self { range, depths, rises, crossing: rest, above: V::zero(), avoiding }
    }

    #[inline(always)]
    pub fn demand<const W: usize>(&self, a: usize) -> Demand<V, W> {
        let ((lowest, highest), depth) = (self.range.lanes::<V>(), self.depths[a]);
        let (short, tall) = (lowest.minus(depth).minus(V::splat(1)), highest.minus(depth));
        let (mut too_tall, mut completing) = (Row::<V, W>::empty(), Row::empty());
        for w in 0..W {
            let (rises, bits) = in_word(self.rises, &(a + 1..self.depths.len()), w);
            for (&rise, &bit) in rises.iter().zip(bits) {
                too_tall.0[w] = too_tall.0[w] | V::splat(bit).keep(tall.less(rise));
                completing.0[w] = completing.0[w] | V::splat(bit).keep(short.less(rise));
            }
        }
        Demand { fitting: !too_tall, completing, is_needed: self.avoiding.less(lowest) }
    }

    /// Enters the new arcs of `a`.
    #[inline(always)]
    pub fn finish<const W: usize>(&mut self, a: usize, arcs: &[Row<V, W>]) {
        let mut rise = V::zero();
        for w in 0..W {
            let (rises, bits) = in_word(self.rises, &(a + 1..arcs.len()), w);
            for (&onward, &bit) in rises.iter().zip(bits) {
                rise = rise.greater_if(arcs[a].0[w].holds(bit), onward);
            }
        }
        rise = rise.plus(V::splat(1));
        (self.rises[a], self.above) = (rise, self.above.greater(rise));
        let Some(next) = a.checked_sub(1) else { return };
        self.avoiding = self.above.greater(self.depths[next]);
        for ((heads, depth), crossing) in
            arcs.iter().zip(&self.depths[..next]).zip(&mut *self.crossing)
        {
            *crossing = crossing.greater_if(heads.has(a), depth.plus(rise));
            self.avoiding = self.avoiding.greater(*crossing);
        }
    }
}
