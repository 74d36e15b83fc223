//! The portable tier: four lanes of `wide`.

use bytemuck::cast;
use wide::{f32x4, i32x4, u32x4};

use super::Narrow;

impl Narrow for u32x4 {
    const LANES: usize = 4;
    type Mask = Self;

    #[inline(always)]
    fn splat(word: u32) -> Self {
        u32x4::splat(word)
    }

    #[inline(always)]
    fn plus(self, other: Self) -> Self {
        self + other
    }

    #[inline(always)]
    fn minus(self, other: Self) -> Self {
        self - other
    }

    #[inline(always)]
    fn times(self, other: Self) -> Self {
        self * other
    }

    #[inline(always)]
    fn shift_left_each(self, bits: Self) -> Self {
        self << bits
    }

    #[inline(always)]
    fn shift_right_each(self, bits: Self) -> Self {
        self >> bits
    }

    #[inline(always)]
    fn shift_left(self, bits: u32) -> Self {
        self << bits
    }

    #[inline(always)]
    fn shift_right(self, bits: u32) -> Self {
        self >> bits
    }

    #[inline(always)]
    fn to_float(self) -> Self {
        cast(f32x4::from_i32x4(cast(self)))
    }

    #[inline(always)]
    fn to_whole(self) -> Self {
        cast(cast::<_, f32x4>(self).fast_trunc_int())
    }

    #[inline(always)]
    fn float_plus(self, other: Self) -> Self {
        cast(cast::<_, f32x4>(self) + cast::<_, f32x4>(other))
    }

    #[inline(always)]
    fn float_times(self, other: Self) -> Self {
        cast(cast::<_, f32x4>(self) * cast::<_, f32x4>(other))
    }

    #[inline(always)]
    fn less(self, other: Self) -> Self {
        cast(cast::<_, i32x4>(self).simd_lt(cast::<_, i32x4>(other)))
    }

    #[inline(always)]
    fn meets(self, other: Self) -> Self {
        !(self & other).simd_eq(u32x4::splat(0))
    }

    #[inline(always)]
    fn keep(self, mask: Self) -> Self {
        self & mask
    }

    #[inline(always)]
    fn any(mask: Self) -> bool {
        cast::<_, i32x4>(mask).any()
    }
}
