//! The scalar tier: one lane.

use super::Narrow;

impl Narrow for u32 {
    const LANES: usize = 1;
    type Mask = Self;

    #[inline(always)]
    fn splat(word: u32) -> Self {
        word
    }

    #[inline(always)]
    fn plus(self, other: Self) -> Self {
        self.wrapping_add(other)
    }

    #[inline(always)]
    fn minus(self, other: Self) -> Self {
        self.wrapping_sub(other)
    }

    #[inline(always)]
    fn times(self, other: Self) -> Self {
        self.wrapping_mul(other)
    }

    #[inline(always)]
    fn shift_left_each(self, bits: Self) -> Self {
        self.wrapping_shl(bits)
    }

    #[inline(always)]
    fn shift_right_each(self, bits: Self) -> Self {
        self.wrapping_shr(bits)
    }

    #[inline(always)]
    fn to_float(self) -> Self {
        (self as i32 as f32).to_bits()
    }

    #[inline(always)]
    fn to_whole(self) -> Self {
        f32::from_bits(self) as i32 as Self
    }

    #[inline(always)]
    fn float_plus(self, other: Self) -> Self {
        (f32::from_bits(self) + f32::from_bits(other)).to_bits()
    }

    #[inline(always)]
    fn float_times(self, other: Self) -> Self {
        (f32::from_bits(self) * f32::from_bits(other)).to_bits()
    }

    #[inline(always)]
    fn less(self, other: Self) -> Self {
        Self::from((self as i32) < other as i32).wrapping_neg()
    }

    #[inline(always)]
    fn meets(self, other: Self) -> Self {
        Self::from(self & other != 0).wrapping_neg()
    }

    #[inline(always)]
    fn keep(self, mask: Self) -> Self {
        self & mask
    }

    #[inline(always)]
    fn any(mask: Self) -> bool {
        mask != 0
    }

    #[inline(always)]
    fn count_ones(self) -> Self {
        u32::count_ones(self)
    }
}
