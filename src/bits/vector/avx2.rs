//! The AVX2 tier.

use std::arch::x86_64::*;

use bytemuck::{Pod, Zeroable};

use super::Vector;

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

impl Vector for Avx2 {
    const LANES: usize = 4;
    type Narrow = crate::bits::narrow::twin::Twin<Self::Single>;
    type Single = crate::bits::narrow::avx2::Avx2;
    type Sixteen = Self::Narrow;
    type Paired = Self::Narrow;

    #[inline(always)]
    fn splat(word: u64) -> Self {
        Self(call!(_mm256_set1_epi64x(word as i64)))
    }

    #[inline(always)]
    fn plus(self, other: Self) -> Self {
        Self(call!(_mm256_add_epi64(self.0, other.0)))
    }

    #[inline(always)]
    fn minus(self, other: Self) -> Self {
        Self(call!(_mm256_sub_epi64(self.0, other.0)))
    }

    #[inline(always)]
    fn shift_left(self, bits: u32) -> Self {
        Self(call!(_mm256_sllv_epi64(self.0, Self::splat(bits.into()).0)))
    }

    #[inline(always)]
    fn shift_right(self, bits: u32) -> Self {
        Self(call!(_mm256_srlv_epi64(self.0, Self::splat(bits.into()).0)))
    }

    #[inline(always)]
    fn low_times(self, factor: u32) -> Self {
        Self(call!(_mm256_mul_epu32(self.0, Self::splat(factor.into()).0)))
    }

    #[inline(always)]
    fn bit(self) -> Self {
        Self(call!(_mm256_sllv_epi64(Self::splat(1).0, self.0)))
    }

    /// Looks each half-byte up in a table, and adds the bytes of a lane.
    #[inline(always)]
    fn count_ones(self) -> Self {
        let table = call!(_mm256_broadcastsi128_si256(bytemuck::cast(super::ONES_IN_HALF_BYTE)));
        let half = Self::splat(0x0f0f_0f0f_0f0f_0f0f);
        let low = call!(_mm256_shuffle_epi8(table, (self & half).0));
        let high = call!(_mm256_shuffle_epi8(table, (self.shift_right(4) & half).0));
        Self(call!(_mm256_sad_epu8(_mm256_add_epi8(low, high), Self::zero().0)))
    }

    #[inline(always)]
    fn nonzero_lanes(self) -> u64 {
        let zeros = call!(_mm256_cmpeq_epi64(self.0, Self::zero().0));
        call!(_mm256_movemask_pd(_mm256_castsi256_pd(zeros))) as u64 ^ 0b1111
    }
}
