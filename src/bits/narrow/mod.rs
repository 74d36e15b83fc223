//! Vectors of `u32` lanes, for kernels that run one chain in each. Every [`Vector`] has one of its own
//! width.
//!
//! [`Vector`]: super::vector::Vector

use std::ops::{BitAnd, BitOr, BitXor, Not};

use bytemuck::Pod;

#[cfg(target_arch = "x86_64")]
pub mod avx2;
#[cfg(target_arch = "x86_64")]
pub mod avx512;
mod portable;
pub mod random;
mod scalar;
pub mod twin;

/// Arithmetic wraps.
pub trait Narrow:
    Pod + BitAnd<Output = Self> + BitOr<Output = Self> + BitXor<Output = Self> + Not<Output = Self>
{
    const LANES: usize;
    /// A truth value for each lane.
    type Mask: Copy
        + BitAnd<Output = Self::Mask>
        + BitOr<Output = Self::Mask>
        + Not<Output = Self::Mask>;

    fn splat(word: u32) -> Self;
    fn plus(self, other: Self) -> Self;
    fn minus(self, other: Self) -> Self;
    fn times(self, other: Self) -> Self;
    /// Each lane by its own number of bits, which is below 32.
    fn shift_left_each(self, bits: Self) -> Self;
    fn shift_right_each(self, bits: Self) -> Self;
    /// From signed numbers to the bits of the nearest `f32`, and back towards zero.
    fn to_float(self) -> Self;
    fn to_whole(self) -> Self;
    /// On the bits of `f32`s.
    fn float_plus(self, other: Self) -> Self;
    fn float_times(self, other: Self) -> Self;
    /// Compares lanes as signed numbers.
    fn less(self, other: Self) -> Self::Mask;
    /// Whether the two have a bit in common.
    fn meets(self, other: Self) -> Self::Mask;
    /// Zeroes the lanes outside the mask.
    fn keep(self, mask: Self::Mask) -> Self;
    fn any(mask: Self::Mask) -> bool;

    #[inline(always)]
    fn zero() -> Self {
        Self::splat(0)
    }

    #[inline(always)]
    fn shift_left(self, bits: u32) -> Self {
        self.shift_left_each(Self::splat(bits))
    }

    #[inline(always)]
    fn shift_right(self, bits: u32) -> Self {
        self.shift_right_each(Self::splat(bits))
    }

    #[inline(always)]
    fn rotate_left(self, bits: u32) -> Self {
        self.shift_left(bits) | self.shift_right(32 - bits)
    }

    /// As [`Narrow::meets`], for a word of one bit.
    #[inline(always)]
    fn holds(self, bit: u32) -> Self::Mask {
        self.meets(Self::splat(bit))
    }

    /// Zeroes the lanes in which `word` lacks one bit. If that is the top bit, `self` must be zero.
    #[inline(always)]
    fn keep_if_holds(self, word: Self, bit: u32) -> Self {
        self.keep(word.holds(bit))
    }

    /// One bit, in the lanes where the two meet. No bit of `self` may lie below it.
    #[inline(always)]
    fn bit_if_meets(self, other: Self, bit: u32) -> Self {
        Self::splat(bit).keep(self.meets(other))
    }

    #[inline(always)]
    fn select(mask: Self::Mask, yes: Self, no: Self) -> Self {
        no ^ (yes ^ no).keep(mask)
    }

    /// Compares lanes as signed numbers.
    #[inline(always)]
    fn greater(self, other: Self) -> Self {
        Self::select(self.less(other), other, self)
    }

    #[inline(always)]
    fn lesser(self, other: Self) -> Self {
        Self::select(self.less(other), self, other)
    }

    #[inline(always)]
    fn load(words: &[u32]) -> Self {
        bytemuck::pod_read_unaligned(bytemuck::cast_slice(&words[..Self::LANES]))
    }

    #[inline(always)]
    fn store(mut self, words: &mut [u32]) {
        words[..Self::LANES].copy_from_slice(self.lanes_mut());
    }

    /// The greater of the two in the lanes of the mask, for numbers that are not negative.
    #[inline(always)]
    fn greater_if(self, mask: Self::Mask, other: Self) -> Self {
        self.greater(other.keep(mask))
    }

    /// 1 in the lanes of the mask, and 0 in the others.
    #[inline(always)]
    fn one_if(mask: Self::Mask) -> Self {
        Self::splat(1).keep(mask)
    }

    /// The bits set in each run of 2, 4 and 8 bits, in the low bits of that run; and in each run of
    /// 16, in its low byte.
    #[inline(always)]
    fn partial_counts(self) -> [Self; 4] {
        let twos = self.minus(self.shift_right(1) & Self::splat(0x5555_5555));
        let pairs = Self::splat(0x3333_3333);
        let fours = (twos & pairs).plus(twos.shift_right(2) & pairs);
        let eights = fours.plus(fours.shift_right(4)) & Self::splat(0x0f0f_0f0f);
        [twos, fours, eights, eights.plus(eights.shift_right(8))]
    }

    #[inline(always)]
    fn count_ones(self) -> Self {
        let [.., halves] = self.partial_counts();
        halves.plus(halves.shift_right(16)) & Self::splat(63)
    }

    /// Set bit number `index` alone, counted from 0 and from the lowest. There must be one, unless the lane is zero.
    #[inline(always)]
    fn nth_bit(self, mut index: Self) -> Self {
        let ([twos, fours, eights, halves], mut at) = (self.partial_counts(), Self::zero());
        for (counts, run) in [(halves, 16), (eights, 8), (fours, 4), (twos, 2), (self, 1)] {
            let lower = counts.shift_right_each(at) & Self::splat(2 * run - 1);
            let is_higher = !index.less(lower);
            index = index.minus(lower.keep(is_higher));
            at = at | Self::splat(run).keep(is_higher);
        }
        Self::splat(1).shift_left_each(at) & self
    }

    #[inline(always)]
    fn lanes_mut(&mut self) -> &mut [u32] {
        bytemuck::cast_slice_mut(std::slice::from_mut(self))
    }
}
