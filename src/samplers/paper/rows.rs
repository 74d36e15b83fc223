//! Operations on the rows of a matrix that a set selects.
//!
//! With lane masks, a matrix of one-word rows is a few vectors and the set is their mask, so there
//! is no branch to mispredict. Otherwise the members are visited one by one.

use std::ops::{BitAnd, BitOr, BitXor, Not};

use bytemuck::{Pod, Zeroable};

use crate::bits::row::{self, Bits};
use crate::bits::vector::Vector;

/// A set of at most `64 W` elements, by value.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(transparent)]
pub struct Set<const W: usize>(pub [u64; W]);

impl<const W: usize> Set<W> {
    #[inline(always)]
    pub fn of(x: usize) -> Self {
        let mut set = Self::zeroed();
        row::insert(&mut set.0, x % (64 * W));
        set
    }

    #[inline(always)]
    pub fn has(&self, x: usize) -> bool {
        row::contains(&self.0, x)
    }
}

macro_rules! set_operator {
    ($trait:ident, $method:ident) => {
        impl<const W: usize> $trait for Set<W> {
            type Output = Self;

            #[inline(always)]
            fn $method(mut self, other: Self) -> Self {
                for (word, other) in self.0.iter_mut().zip(other.0) {
                    *word = word.$method(other);
                }
                self
            }
        }
    };
}

set_operator!(BitAnd, bitand);
set_operator!(BitOr, bitor);
set_operator!(BitXor, bitxor);

impl<const W: usize> Not for Set<W> {
    type Output = Self;

    #[inline(always)]
    fn not(self) -> Self {
        self ^ Self([u64::MAX; W])
    }
}

/// Runs the body for each member of a set.
macro_rules! for_members {
    ($x:ident in $set:expr, $body:block) => {
        for (w, word) in $set.0.into_iter().enumerate() {
            for bit in Bits(word) {
                let $x = 64 * w + bit;
                $body
            }
        }
    };
}
pub(super) use for_members;

/// Past four vectors, most of the rows that a mask passes over are not selected.
#[inline(always)]
const fn masked<V: Vector, const W: usize>(rows: &[Set<W>]) -> bool {
    V::LANE_MASKS && W == 1 && rows.len() <= 4 * V::LANES
}

/// Adds `value` to each selected row, or with `REMOVE` takes it away.
#[inline(always)]
pub fn update<V: Vector, const W: usize, const REMOVE: bool>(
    rows: &mut [Set<W>],
    set: Set<W>,
    value: Set<W>,
) {
    if masked::<V, W>(rows) {
        for (k, rows) in bytemuck::cast_slice_mut::<_, V>(rows).iter_mut().enumerate() {
            let value = V::splat(value.0[0]).keep_lanes(set.0[0] >> (k * V::LANES));
            *rows = if REMOVE { *rows & !value } else { *rows | value };
        }
    } else {
        for_members!(x in set, { rows[x] = if REMOVE { rows[x] & !value } else { rows[x] | value } });
    }
}

/// The union of the selected rows.
#[inline(always)]
pub fn union<V: Vector, const W: usize>(rows: &[Set<W>], set: Set<W>) -> Set<W> {
    let mut union = Set::zeroed();
    if masked::<V, W>(rows) {
        let mut lanes = V::zero();
        for (k, rows) in bytemuck::cast_slice::<_, V>(rows).iter().enumerate() {
            lanes = lanes | rows.keep_lanes(set.0[0] >> (k * V::LANES));
        }
        union.0[0] = lanes.or_lanes();
    } else {
        for_members!(x in set, { union = union | rows[x] });
    }
    union
}

/// How many members of `value` the selected rows lack, in all.
#[inline(always)]
pub fn count_missing<V: Vector, const W: usize>(
    rows: &[Set<W>],
    set: Set<W>,
    value: Set<W>,
) -> usize {
    if masked::<V, W>(rows) {
        let mut lanes = V::zero();
        for (k, &rows) in bytemuck::cast_slice::<_, V>(rows).iter().enumerate() {
            let missing = (V::splat(value.0[0]) & !rows).keep_lanes(set.0[0] >> (k * V::LANES));
            lanes = lanes.plus(missing.count_ones());
        }
        return lanes.sum_lanes() as usize;
    }
    let mut count = 0;
    for_members!(x in set, { count += row::count(&(value & !rows[x]).0) });
    count
}
