//! The vector tiers, and the one place that asks what the CPU can do.

use super::vector::Vector;
use crate::names::named_enum;

named_enum! {
    /// A set of vector instructions. Every tier gives the same posets.
    pub enum Simd ("vector tier") {
        /// One 64-bit word at a time.
        Scalar = 1, "scalar";
        /// 128 bits through the `wide` crate: SSE2 or NEON.
        Portable = 2, "portable";
        /// 256 bits.
        Avx2 = 3, "avx2";
        /// 512 bits: AVX-512 F, BW, DQ and VL.
        Avx512 = 4, "avx512";
    }
}

/// Code written once for every vector width.
///
/// `run`, and all that it calls with a vector, must be `#[inline(always)]` and free of closures:
/// only code inlined into a tier's shell is compiled with that tier's instructions.
pub trait Kernel {
    fn run<V: Vector>(self);
}

impl Simd {
    /// The widest tier that this CPU has.
    pub fn widest() -> Self {
        Self::available().next_back().unwrap_or(Self::Scalar)
    }

    /// Whether this CPU has the tier.
    pub fn is_available(self) -> bool {
        match self {
            Self::Scalar | Self::Portable => true,
            #[cfg(target_arch = "x86_64")]
            Self::Avx2 => x86::has_avx2(),
            #[cfg(target_arch = "x86_64")]
            Self::Avx512 => x86::has_avx512(),
            #[cfg(not(target_arch = "x86_64"))]
            _ => false,
        }
    }

    pub(crate) fn available() -> impl DoubleEndedIterator<Item = Self> {
        Self::ALL.iter().copied().filter(|simd| simd.is_available())
    }

    pub(crate) fn run(self, kernel: impl Kernel) {
        match self {
            // SAFETY: the guard has found every feature that the shell enables.
            #[cfg(target_arch = "x86_64")]
            Self::Avx512 if x86::has_avx512() => unsafe { x86::avx512(kernel) },
            // SAFETY: as above.
            #[cfg(target_arch = "x86_64")]
            Self::Avx2 if x86::has_avx2() => unsafe { x86::avx2(kernel) },
            // SAFETY: as above.
            #[cfg(target_arch = "x86_64")]
            Self::Scalar if x86::has_bit_counts() => unsafe { x86::scalar(kernel) },
            #[cfg(not(target_arch = "x86_64"))]
            Self::Scalar => kernel.run::<u64>(),
            _ => kernel.run::<super::vector::portable::Portable>(),
        }
    }
}

#[cfg(target_arch = "x86_64")]
mod x86 {
    use std::arch::is_x86_feature_detected as has;

    use super::Kernel;
    use crate::bits::vector::{avx2::Avx2, avx512::Avx512};

    pub fn has_bit_counts() -> bool {
        has!("popcnt") && has!("lzcnt") && has!("bmi1") && has!("bmi2")
    }

    pub fn has_avx2() -> bool {
        has_bit_counts() && has!("avx2")
    }

    pub fn has_avx512() -> bool {
        has_avx2() && has!("avx512f") && has!("avx512bw") && has!("avx512dq") && has!("avx512vl")
    }

    /// The scalar tier is the benchmarks' baseline, so it gets the bit instructions of the others.
    #[target_feature(enable = "popcnt,lzcnt,bmi1,bmi2")]
    pub fn scalar(kernel: impl Kernel) {
        kernel.run::<u64>();
    }

    #[target_feature(enable = "popcnt,lzcnt,bmi1,bmi2,avx2")]
    pub fn avx2(kernel: impl Kernel) {
        kernel.run::<Avx2>();
    }

    #[target_feature(enable = "popcnt,lzcnt,bmi1,bmi2,avx2,avx512f,avx512bw,avx512dq,avx512vl")]
    pub fn avx512(kernel: impl Kernel) {
        kernel.run::<Avx512>();
    }
}
