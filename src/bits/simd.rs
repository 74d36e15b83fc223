//! The vector tiers, and the one place that asks what the CPU can do.

use super::vector::Vector;
use crate::names::named_enum;

named_enum! {
    /// A set of vector instructions. Every tier gives the same posets.
    pub enum Simd ("vector tier") {
        /// One 64-bit word at a time, in the unconstrained samplers. The others take the portable tier.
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
    /// Whether it is compiled for single words too, as the kernels that the benchmark sets against their
    /// scalar speed are. The others serve [`Simd::Scalar`] from the portable tier, which saves build time.
    const HAS_SCALAR_FORM: bool = false;

    /// Whether it is compiled for the portable tier of x86-64. That tier serves only CPUs without AVX2 there, so a
    /// kernel with many forms may leave some out, and must then choose another where [`Simd::is_fallback`].
    const HAS_FALLBACK_FORM: bool = true;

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

    /// Whether this is a tier that only old x86-64 CPUs need. See [`Kernel::HAS_FALLBACK_FORM`].
    pub(crate) fn is_fallback(self) -> bool {
        cfg!(target_arch = "x86_64") && matches!(self, Self::Scalar | Self::Portable)
    }

    pub(crate) fn run<K: Kernel>(self, kernel: K) {
        match self {
            // SAFETY: the guard has found every feature that the shell enables.
            #[cfg(target_arch = "x86_64")]
            Self::Avx512 if x86::has_avx512() => unsafe { x86::avx512::run(kernel) },
            // SAFETY: as above.
            #[cfg(target_arch = "x86_64")]
            Self::Avx2 if x86::has_avx2() => unsafe { x86::avx2::run(kernel) },
            // SAFETY: as above.
            #[cfg(target_arch = "x86_64")]
            Self::Scalar if K::HAS_SCALAR_FORM && x86::has_bit_counts() => unsafe {
                x86::scalar::run(kernel)
            },
            #[cfg(not(target_arch = "x86_64"))]
            Self::Scalar if K::HAS_SCALAR_FORM => kernel.run::<u64>(),
            _ if const { K::HAS_FALLBACK_FORM || !cfg!(target_arch = "x86_64") } => {
                kernel.run::<super::vector::portable::Portable>()
            }
            _ => unreachable!("the kernel has no form for the tier {self}"),
        }
    }
}

#[cfg(target_arch = "x86_64")]
mod x86 {
    use std::arch::is_x86_feature_detected as has;
    use std::sync::atomic::Ordering::Relaxed;

    use crate::bits::narrow::avx512::HAS_POPULATION_COUNT;

    pub fn has_bit_counts() -> bool {
        has!("popcnt") && has!("lzcnt") && has!("bmi1") && has!("bmi2")
    }

    pub fn has_avx2() -> bool {
        has_bit_counts() && has!("avx2")
    }

    pub fn has_avx512() -> bool {
        if has!("avx512vpopcntdq") && !HAS_POPULATION_COUNT.load(Relaxed) {
            HAS_POPULATION_COUNT.store(true, Relaxed);
        }
        has_avx2() && has!("avx512f") && has!("avx512bw") && has!("avx512dq") && has!("avx512vl")
    }

    /// A module is a codegen unit, so with one each the tiers are compiled side by side.
    macro_rules! shell {
        ($tier:ident, $vector:ty, $features:literal) => {
            pub mod $tier {
                #[target_feature(enable = $features)]
                pub fn run(kernel: impl crate::bits::simd::Kernel) {
                    kernel.run::<$vector>();
                }
            }
        };
    }

    // The scalar tier is the benchmarks' baseline, so it gets the bit instructions of the others.
    shell!(scalar, u64, "popcnt,lzcnt,bmi1,bmi2");
    shell!(avx2, crate::bits::vector::avx2::Avx2, "popcnt,lzcnt,bmi1,bmi2,avx2");
    shell!(
        avx512,
        crate::bits::vector::avx512::Avx512,
        "popcnt,lzcnt,bmi1,bmi2,avx2,avx512f,avx512bw,avx512dq,avx512vl"
    );
}
