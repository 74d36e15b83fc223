//! The AVX2 tier: eight lanes.

use std::arch::x86_64::*;

use bytemuck::{Pod, Zeroable};

use super::Narrow;
use crate::bits::vector::{ONES_IN_HALF_BYTE, boolean_operators};

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(transparent)]
pub struct Avx2(__m256i);

/// Calls intrinsics that work on registers alone.
macro_rules! call {
    ($call:expr) => {
        // SAFETY: only `Simd::run` puts this type to use, after it has found AVX2 on the CPU.
        unsafe { $call }
    };
}

boolean_operators!(Avx2, _mm256_and_si256, _mm256_or_si256, _mm256_xor_si256);

impl Narrow for Avx2 {
    const LANES: usize = 8;
    type Mask = Self;

    #[inline(always)]
    fn splat(word: u32) -> Self {
        Self(call!(_mm256_set1_epi32(word as i32)))
    }

    #[inline(always)]
    fn plus(self, other: Self) -> Self {
        Self(call!(_mm256_add_epi32(self.0, other.0)))
    }

    #[inline(always)]
    fn minus(self, other: Self) -> Self {
        Self(call!(_mm256_sub_epi32(self.0, other.0)))
    }

    #[inline(always)]
    fn times(self, other: Self) -> Self {
        Self(call!(_mm256_mullo_epi32(self.0, other.0)))
    }

    #[inline(always)]
    fn shift_left_each(self, bits: Self) -> Self {
        Self(call!(_mm256_sllv_epi32(self.0, bits.0)))
    }

    #[inline(always)]
    fn shift_right_each(self, bits: Self) -> Self {
        Self(call!(_mm256_srlv_epi32(self.0, bits.0)))
    }

    #[inline(always)]
    fn to_float(self) -> Self {
        Self(call!(_mm256_castps_si256(_mm256_cvtepi32_ps(self.0))))
    }

    #[inline(always)]
    fn to_whole(self) -> Self {
        Self(call!(_mm256_cvttps_epi32(_mm256_castsi256_ps(self.0))))
    }

    #[inline(always)]
    fn float_plus(self, other: Self) -> Self {
        Self(call!(_mm256_castps_si256(_mm256_add_ps(
            _mm256_castsi256_ps(self.0),
            _mm256_castsi256_ps(other.0)
        ))))
    }

    #[inline(always)]
    fn float_times(self, other: Self) -> Self {
        Self(call!(_mm256_castps_si256(_mm256_mul_ps(
            _mm256_castsi256_ps(self.0),
            _mm256_castsi256_ps(other.0)
        ))))
    }

    #[inline(always)]
    fn lesser(self, other: Self) -> Self {
        Self(call!(_mm256_min_epi32(self.0, other.0)))
    }

    #[inline(always)]
    fn less(self, other: Self) -> Self {
        Self(call!(_mm256_cmpgt_epi32(other.0, self.0)))
    }

    #[inline(always)]
    fn meets(self, other: Self) -> Self {
        !Self(call!(_mm256_cmpeq_epi32((self & other).0, Self::zero().0)))
    }

    #[inline(always)]
    fn keep(self, mask: Self) -> Self {
        self & mask
    }

    #[inline(always)]
    fn any(mask: Self) -> bool {
        call!(_mm256_movemask_epi8(mask.0)) != 0
    }

    #[inline(always)]
    fn greater(self, other: Self) -> Self {
        Self(call!(_mm256_max_epi32(self.0, other.0)))
    }

    /// Looks each half-byte up in a table, and adds the bytes of a lane.
    #[inline(always)]
    fn count_ones(self) -> Self {
        let table = call!(_mm256_broadcastsi128_si256(bytemuck::cast(ONES_IN_HALF_BYTE)));
        let half = Self::splat(0x0f0f_0f0f);
        let low = Self(call!(_mm256_shuffle_epi8(table, (self & half).0)));
        let high = Self(call!(_mm256_shuffle_epi8(table, (self.shift_right(4) & half).0)));
        low.plus(high).times(Self::splat(0x0101_0101)).shift_right(24)
    }
}
