//! The AVX-512 tier: sixteen lanes, with masks in registers of their own.

use std::arch::x86_64::*;

use bytemuck::{Pod, Zeroable};

use super::Narrow;
use crate::bits::vector::{ONES_IN_HALF_BYTE, boolean_operators};

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(transparent)]
pub struct Avx512(__m512i);

/// Calls intrinsics that work on registers alone.
macro_rules! call {
    ($call:expr) => {
        // SAFETY: only `Simd::run` puts this type to use, after it has found AVX-512 on the CPU.
        unsafe { $call }
    };
}

boolean_operators!(Avx512, _mm512_and_si512, _mm512_or_si512, _mm512_xor_si512);

impl Narrow for Avx512 {
    const LANES: usize = 16;
    type Mask = __mmask16;

    #[inline(always)]
    fn splat(word: u32) -> Self {
        Self(call!(_mm512_set1_epi32(word as i32)))
    }

    #[inline(always)]
    fn plus(self, other: Self) -> Self {
        Self(call!(_mm512_add_epi32(self.0, other.0)))
    }

    #[inline(always)]
    fn minus(self, other: Self) -> Self {
        Self(call!(_mm512_sub_epi32(self.0, other.0)))
    }

    #[inline(always)]
    fn times(self, other: Self) -> Self {
        Self(call!(_mm512_mullo_epi32(self.0, other.0)))
    }

    #[inline(always)]
    fn shift_left_each(self, bits: Self) -> Self {
        Self(call!(_mm512_sllv_epi32(self.0, bits.0)))
    }

    #[inline(always)]
    fn shift_right_each(self, bits: Self) -> Self {
        Self(call!(_mm512_srlv_epi32(self.0, bits.0)))
    }

    #[inline(always)]
    fn less(self, other: Self) -> __mmask16 {
        call!(_mm512_cmplt_epi32_mask(self.0, other.0))
    }

    #[inline(always)]
    fn meets(self, other: Self) -> __mmask16 {
        call!(_mm512_test_epi32_mask(self.0, other.0))
    }

    #[inline(always)]
    fn keep(self, mask: __mmask16) -> Self {
        Self(call!(_mm512_maskz_mov_epi32(mask, self.0)))
    }

    #[inline(always)]
    fn any(mask: __mmask16) -> bool {
        mask != 0
    }

    #[inline(always)]
    fn select(mask: __mmask16, yes: Self, no: Self) -> Self {
        Self(call!(_mm512_mask_mov_epi32(no.0, mask, yes.0)))
    }

    /// Looks each half-byte up in a table, and adds the bytes of a lane.
    #[inline(always)]
    fn count_ones(self) -> Self {
        let table = call!(_mm512_broadcast_i32x4(bytemuck::cast(ONES_IN_HALF_BYTE)));
        let half = Self::splat(0x0f0f_0f0f);
        let low = Self(call!(_mm512_shuffle_epi8(table, (self & half).0)));
        let high = Self(call!(_mm512_shuffle_epi8(table, (self.shift_right(4) & half).0)));
        low.plus(high).times(Self::splat(0x0101_0101)).shift_right(24)
    }
}
