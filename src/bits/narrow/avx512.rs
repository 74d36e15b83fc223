//! The AVX-512 tier: sixteen lanes, with masks in registers of their own.

use std::arch::x86_64::*;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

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

// With lanes of 32 bits, a mask can be folded into them.
boolean_operators!(Avx512, _mm512_and_epi32, _mm512_or_epi32, _mm512_xor_epi32);

/// Whether the CPU has VPOPCNTDQ. A branch on it spares compiling every kernel for one more tier.
pub static HAS_POPULATION_COUNT: AtomicBool = AtomicBool::new(false);

/// The intrinsic would not be inlined into a kernel that is compiled without its feature.
///
/// # Safety
///
/// The CPU must have VPOPCNTDQ.
#[inline]
#[target_feature(enable = "avx512f")]
unsafe fn population_count(words: __m512i) -> __m512i {
    let counts;
    // SAFETY: it works on registers alone. It is not `pure`, so it stays behind the test of the flag.
    unsafe {
        std::arch::asm!("vpopcntd {}, {}", lateout(zmm_reg) counts, in(zmm_reg) words, options(nomem, nostack, preserves_flags));
    }
    counts
}

/// The compiler inverts the intrinsic's mask, and then spends a blend on each masked operation.
#[inline]
#[target_feature(enable = "avx512f")]
fn test(first: __m512i, second: __m512i) -> __mmask16 {
    let mask;
    // SAFETY: it works on registers alone.
    unsafe {
        std::arch::asm!(
            "vptestmd {}, {}, {}", lateout(kreg) mask, in(zmm_reg) first, in(zmm_reg) second,
            options(pure, nomem, nostack, preserves_flags)
        );
    }
    mask
}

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
    fn to_float(self) -> Self {
        Self(call!(_mm512_castps_si512(_mm512_cvtepi32_ps(self.0))))
    }

    #[inline(always)]
    fn to_whole(self) -> Self {
        Self(call!(_mm512_cvttps_epi32(_mm512_castsi512_ps(self.0))))
    }

    #[inline(always)]
    fn float_plus(self, other: Self) -> Self {
        Self(call!(_mm512_castps_si512(_mm512_add_ps(
            _mm512_castsi512_ps(self.0),
            _mm512_castsi512_ps(other.0)
        ))))
    }

    #[inline(always)]
    fn float_times(self, other: Self) -> Self {
        Self(call!(_mm512_castps_si512(_mm512_mul_ps(
            _mm512_castsi512_ps(self.0),
            _mm512_castsi512_ps(other.0)
        ))))
    }

    #[inline(always)]
    fn lesser(self, other: Self) -> Self {
        Self(call!(_mm512_min_epi32(self.0, other.0)))
    }

    #[inline(always)]
    fn less(self, other: Self) -> __mmask16 {
        call!(_mm512_cmplt_epi32_mask(self.0, other.0))
    }

    #[inline(always)]
    fn meets(self, other: Self) -> __mmask16 {
        call!(test(self.0, other.0))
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

    #[inline(always)]
    fn greater(self, other: Self) -> Self {
        Self(call!(_mm512_max_epi32(self.0, other.0)))
    }

    /// Without an instruction for it, looks each half-byte up in a table, and adds the bytes of a lane.
    #[inline(always)]
    fn count_ones(self) -> Self {
        if HAS_POPULATION_COUNT.load(Relaxed) {
            // SAFETY: the flag is set only once the CPU is known to have AVX-512 with this instruction.
            return Self(unsafe { population_count(self.0) });
        }
        std::hint::cold_path();
        let table = call!(_mm512_broadcast_i32x4(bytemuck::cast(ONES_IN_HALF_BYTE)));
        let half = Self::splat(0x0f0f_0f0f);
        let low = Self(call!(_mm512_shuffle_epi8(table, (self & half).0)));
        let high = Self(call!(_mm512_shuffle_epi8(table, (self.shift_right(4) & half).0)));
        low.plus(high).times(Self::splat(0x0101_0101)).shift_right(24)
    }
}
