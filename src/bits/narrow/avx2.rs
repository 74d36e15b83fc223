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

    #[inline(always)]
    fn select(mask: Self, yes: Self, no: Self) -> Self {
        Self(call!(_mm256_blendv_epi8(no.0, yes.0, mask.0)))
    }

    /// The instruction copies a sign: it keeps a lane for a positive number, and clears it for zero.
    #[inline(always)]
    fn keep_if_holds(self, word: Self, bit: u32) -> Self {
        Self(call!(_mm256_sign_epi32(self.0, (word & Self::splat(bit)).0)))
    }

    /// What the two have in common is zero, or else at least the bit.
    #[inline(always)]
    fn bit_if_meets(self, other: Self, bit: u32) -> Self {
        Self(call!(_mm256_min_epu32((self & other).0, Self::splat(bit).0)))
    }

    #[inline(always)]
    fn count_ones(self) -> Self {
        let [low, high] = self.half_bytes();
        low.look_up(ONES_IN_HALF_BYTE)
            .plus(high.look_up(ONES_IN_HALF_BYTE))
            .running_bytes()
            .shift_right(24)
    }

    /// Every half-byte works out its rank of the wanted bit, and only one finds that it has so many.
    #[inline(always)]
    fn nth_bit(self, index: Self) -> Self {
        let [low, high] = self.half_bytes();
        let in_low = low.look_up(ONES_IN_HALF_BYTE);
        let before = in_low.plus(high.look_up(ONES_IN_HALF_BYTE)).running_bytes().shift_left(8);
        let rank = index.running_bytes().bytes_minus(before);
        let in_high_half = high.nth_in_half_byte(rank.bytes_minus(in_low));
        low.nth_in_half_byte(rank) | in_high_half.shift_left(4)
    }
}

/// Operations on the bytes of lanes.
impl Avx2 {
    #[inline(always)]
    fn half_bytes(self) -> [Self; 2] {
        let half = Self::splat(0x0f0f_0f0f);
        [self & half, self.shift_right(4) & half]
    }

    /// The entry for each byte's low half, or zero if the byte is negative.
    #[inline(always)]
    fn look_up(self, table: [u8; 16]) -> Self {
        Self(call!(_mm256_shuffle_epi8(_mm256_broadcastsi128_si256(bytemuck::cast(table)), self.0)))
    }

    /// Each byte plus those below it, if no sum overflows.
    #[inline(always)]
    fn running_bytes(self) -> Self {
        self.times(Self::splat(0x0101_0101))
    }

    #[inline(always)]
    fn bytes_minus(self, other: Self) -> Self {
        Self(call!(_mm256_sub_epi8(self.0, other.0)))
    }

    /// In each half-byte, the set bit that has this rank, or zero if there is none.
    #[inline(always)]
    fn nth_in_half_byte(self, rank: Self) -> Self {
        /// For each half-byte, the rank of each of its set bits: the first table has its low bit, the second its high
        /// one.
        const RANK_BITS: [[u8; 16]; 2] = {
            let (mut tables, mut at) = ([[0; 16]; 2], 0);
            while at < 64 {
                let (half_byte, bit) = (at / 4, 1 << (at % 4));
                let rank = usize::count_ones(half_byte & (bit - 1)) as usize;
                tables[0][half_byte] |= (bit * (rank & 1)) as u8;
                tables[1][half_byte] |= (bit * (rank >> 1)) as u8;
                at += 1;
            }
            tables
        };
        // Ranks outside 0 to 3 become 4, which no table has an entry for.
        let rank = Self(call!(_mm256_min_epu8(rank.0, Self::splat(0x0404_0404).0)));
        let odd = self.look_up(RANK_BITS[0])
            ^ rank.look_up([15, 0, 15, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0]);
        let upper = self.look_up(RANK_BITS[1])
            ^ rank.look_up([15, 15, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0]);
        self & odd & upper & rank.look_up([15, 15, 15, 15, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0])
    }
}
