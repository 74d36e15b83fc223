//! The AVX-512 tier.

use std::arch::x86_64::*;

use bytemuck::{Pod, Zeroable};

use super::Vector;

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

// The truth tables of the three operands of ternary logic. A formula of them is its own table.
const A: i32 = 0xf0;
const B: i32 = 0xcc;
const C: i32 = 0xaa;

impl Vector for Avx512 {
    const LANES: usize = 8;
    type Narrow = crate::bits::narrow::avx512::Avx512;
    type Single = Self::Narrow;
    type Sixteen = Self::Narrow;
    type Paired = crate::bits::narrow::twin::Twin<Self::Narrow>;
    const MANY_REGISTERS: bool = true;
    const LANE_MASKS: bool = true;

    #[inline(always)]
    fn splat(word: u64) -> Self {
        Self(call!(_mm512_set1_epi64(word as i64)))
    }

    #[inline(always)]
    fn plus(self, other: Self) -> Self {
        Self(call!(_mm512_add_epi64(self.0, other.0)))
    }

    #[inline(always)]
    fn minus(self, other: Self) -> Self {
        Self(call!(_mm512_sub_epi64(self.0, other.0)))
    }

    #[inline(always)]
    fn shift_left(self, bits: u32) -> Self {
        Self(call!(_mm512_sllv_epi64(self.0, Self::splat(bits.into()).0)))
    }

    #[inline(always)]
    fn shift_right(self, bits: u32) -> Self {
        Self(call!(_mm512_srlv_epi64(self.0, Self::splat(bits.into()).0)))
    }

    #[inline(always)]
    fn low_times(self, factor: u32) -> Self {
        Self(call!(_mm512_mul_epu32(self.0, Self::splat(factor.into()).0)))
    }

    #[inline(always)]
    fn bit(self) -> Self {
        Self(call!(_mm512_sllv_epi64(Self::splat(1).0, self.0)))
    }

    #[inline(always)]
    fn select(self, ones: Self, zeros: Self) -> Self {
        Self(call!(_mm512_ternarylogic_epi64::<{ A & B | !A & C }>(self.0, ones.0, zeros.0)))
    }

    #[inline(always)]
    fn and_xor(self, and: Self, xor: Self) -> Self {
        Self(call!(_mm512_ternarylogic_epi64::<{ A & B ^ C }>(self.0, and.0, xor.0)))
    }

    #[inline(always)]
    fn or_unequal(self, a: Self, b: Self) -> Self {
        Self(call!(_mm512_ternarylogic_epi64::<{ A | (B ^ C) }>(self.0, a.0, b.0)))
    }

    /// Looks each half-byte up in a table, and adds the bytes of a lane.
    #[inline(always)]
    fn count_ones(self) -> Self {
        let table = call!(_mm512_broadcast_i32x4(bytemuck::cast(super::ONES_IN_HALF_BYTE)));
        let half = Self::splat(0x0f0f_0f0f_0f0f_0f0f);
        let low = call!(_mm512_shuffle_epi8(table, (self & half).0));
        let high = call!(_mm512_shuffle_epi8(table, (self.shift_right(4) & half).0));
        Self(call!(_mm512_sad_epu8(_mm512_add_epi8(low, high), Self::zero().0)))
    }

    #[inline(always)]
    fn nonzero_lanes(self) -> u64 {
        call!(_mm512_test_epi64_mask(self.0, self.0)).into()
    }

    #[inline(always)]
    fn keep_lanes(self, mask: u64) -> Self {
        Self(call!(_mm512_maskz_mov_epi64(mask as u8, self.0)))
    }

    /// A permutation picks from 16 words at a time, so no gather is needed.
    #[inline(always)]
    fn deal(words: &[u64; 64], stride: usize, mask: u64) -> Self {
        let places = Self::load(&[0, 1, 2, 3, 4, 5, 6, 7]).low_times(stride as u32);
        let mut dealt = Self::zero().0;
        for (quarter, words) in words.as_chunks::<16>().0.iter().enumerate() {
            let [low, high]: [__m512i; 2] = bytemuck::cast(*words);
            let reach =
                call!(_mm512_cmpge_epu64_mask(places.0, Self::splat(16 * quarter as u64).0));
            let found = call!(_mm512_permutex2var_epi64(low, places.0, high));
            dealt = call!(_mm512_mask_mov_epi64(dealt, reach, found));
        }
        Self(call!(_mm512_maskz_expand_epi64(mask as u8, dealt)))
    }

    #[inline(always)]
    fn sum_lanes(self) -> u64 {
        call!(_mm512_reduce_add_epi64(self.0)) as u64
    }

    #[inline(always)]
    fn or_lanes(self) -> u64 {
        call!(_mm512_reduce_or_epi64(self.0)) as u64
    }
}
