//! Vectors of `u64` lanes, with the operations that the kernels need and no others.

use std::ops::{BitAnd, BitOr, BitXor, Not};

use bytemuck::Pod;

use super::narrow::Narrow;

/// Implements the four Boolean operators of a one-field vector type from three functions.
macro_rules! boolean_operators {
    ($type:ty, $and:expr, $or:expr, $xor:expr) => {
        boolean_operators!(@binary $type, BitAnd, bitand, $and);
        boolean_operators!(@binary $type, BitOr, bitor, $or);
        boolean_operators!(@binary $type, BitXor, bitxor, $xor);

        impl std::ops::Not for $type {
            type Output = Self;

            #[inline(always)]
            fn not(self) -> Self {
                self ^ Self::splat(!0)
            }
        }
    };
    (@binary $type:ty, $trait:ident, $method:ident, $function:expr) => {
        impl std::ops::$trait for $type {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                Self(call!($function(self.0, other.0)))
            }
        }
    };
}
#[cfg(target_arch = "x86_64")]
pub(super) use boolean_operators;

#[cfg(target_arch = "x86_64")]
pub mod avx2;
#[cfg(target_arch = "x86_64")]
pub mod avx512;
pub mod portable;
mod scalar;

/// The lanes of the widest vector.
pub const MAX_LANES: usize = 8;

#[cfg(target_arch = "x86_64")]
pub(super) const ONES_IN_HALF_BYTE: [u8; 16] = [0, 1, 1, 2, 1, 2, 2, 3, 1, 2, 2, 3, 2, 3, 3, 4];

/// The provided methods work a lane at a time; a back end overrides those it has instructions for.
pub trait Vector:
    Pod + BitAnd<Output = Self> + BitOr<Output = Self> + BitXor<Output = Self> + Not<Output = Self>
{
    const LANES: usize;
    /// This tier's vector with lanes of 32 bits.
    type Narrow: Narrow;
    /// The narrow vector for long rows. It is one register, even where [`Vector::Narrow`] is two.
    type Single: Narrow;
    /// Two narrow vectors in step if there are registers to spare, and otherwise one.
    type Paired: Narrow;
    /// As many narrow vectors as make sixteen lanes.
    type Sixteen: Narrow;
    /// Whether there are 32 registers, not 16.
    const MANY_REGISTERS: bool = false;
    /// Whether [`Vector::keep_lanes`] costs nothing.
    const LANE_MASKS: bool = false;

    fn splat(word: u64) -> Self;
    fn plus(self, other: Self) -> Self;
    fn minus(self, other: Self) -> Self;
    fn shift_left(self, bits: u32) -> Self;
    fn shift_right(self, bits: u32) -> Self;

    #[inline(always)]
    fn zero() -> Self {
        Self::splat(0)
    }

    #[inline(always)]
    fn load(words: &[u64]) -> Self {
        bytemuck::pod_read_unaligned(bytemuck::cast_slice(&words[..Self::LANES]))
    }

    #[inline(always)]
    fn store(self, words: &mut [u64]) {
        words[..Self::LANES].copy_from_slice(self.lanes());
    }

    #[inline(always)]
    fn lanes(&self) -> &[u64] {
        bytemuck::cast_slice(std::slice::from_ref(self))
    }

    #[inline(always)]
    fn lanes_mut(&mut self) -> &mut [u64] {
        bytemuck::cast_slice_mut(std::slice::from_mut(self))
    }

    #[inline(always)]
    fn rotate_left(self, bits: u32) -> Self {
        self.shift_left(bits) | self.shift_right(64 - bits)
    }

    /// Bit by bit, `ones` where `self` is set and `zeros` elsewhere.
    #[inline(always)]
    fn select(self, ones: Self, zeros: Self) -> Self {
        zeros ^ (self & (ones ^ zeros))
    }

    /// `(self & and) ^ xor`: one instruction with ternary logic.
    #[inline(always)]
    fn and_xor(self, and: Self, xor: Self) -> Self {
        (self & and) ^ xor
    }

    /// `self | (a ^ b)`: one instruction with ternary logic.
    #[inline(always)]
    fn or_unequal(self, a: Self, b: Self) -> Self {
        self | (a ^ b)
    }

    /// The low half of each lane, times `factor`.
    #[inline(always)]
    fn low_times(mut self, factor: u32) -> Self {
        for lane in self.lanes_mut() {
            *lane = u64::from(*lane as u32) * u64::from(factor);
        }
        self
    }

    /// `1 << lane`, or zero for a lane of 64 or more.
    #[inline(always)]
    fn bit(mut self) -> Self {
        for lane in self.lanes_mut() {
            *lane = u64::from(*lane < 64) << (*lane % 64);
        }
        self
    }

    #[inline(always)]
    fn count_ones(mut self) -> Self {
        for lane in self.lanes_mut() {
            *lane = u64::from(u64::count_ones(*lane));
        }
        self
    }

    /// Bit `l` says whether lane `l` is not zero.
    #[inline(always)]
    fn nonzero_lanes(self) -> u64 {
        let mut mask = 0;
        for (l, &lane) in self.lanes().iter().enumerate() {
            mask |= u64::from(lane != 0) << l;
        }
        mask
    }

    /// Zeroes lane `l` unless `mask` has bit `l`.
    #[inline(always)]
    fn keep_lanes(mut self, mask: u64) -> Self {
        for (l, lane) in self.lanes_mut().iter_mut().enumerate() {
            *lane &= (mask >> l & 1).wrapping_neg();
        }
        self
    }

    /// Deals every `stride`-th word, in order, to the lanes in `mask`. The others may get anything.
    #[inline(always)]
    fn deal(words: &[u64; 64], stride: usize, mask: u64) -> Self {
        let mut dealt = Self::zero();
        for (l, lane) in dealt.lanes_mut().iter_mut().enumerate() {
            *lane = words[stride * (mask & ((1 << l) - 1)).count_ones() as usize % 64];
        }
        dealt
    }

    #[inline(always)]
    fn sum_lanes(self) -> u64 {
        self.lanes().iter().sum()
    }

    #[inline(always)]
    fn or_lanes(self) -> u64 {
        self.lanes().iter().fold(0, |all, lane| all | lane)
    }
}
