//! The portable tier. `wide` picks its instructions at compile time, so this is SSE2 or NEON.

use std::ops::{BitAnd, BitOr, BitXor};

use bytemuck::{Pod, Zeroable};
use wide::u64x2;

use super::Vector;
use crate::bits::narrow::twin::Twin;

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(transparent)]
pub struct Portable(u64x2);

/// The operators of `wide` are safe to call.
macro_rules! call {
    ($call:expr) => {
        $call
    };
}

boolean_operators!(Portable, BitAnd::bitand, BitOr::bitor, BitXor::bitxor);

impl Vector for Portable {
    const LANES: usize = 2;
    type Narrow = wide::u32x4;
    type Single = Self::Narrow;
    type Sixteen = Twin<Twin<Self::Narrow>>;
    type Paired = Self::Narrow;
    const MANY_REGISTERS: bool = cfg!(target_arch = "aarch64");

    #[inline(always)]
    fn splat(word: u64) -> Self {
        Self(u64x2::splat(word))
    }

    #[inline(always)]
    fn plus(self, other: Self) -> Self {
        Self(self.0 + other.0)
    }

    #[inline(always)]
    fn minus(self, other: Self) -> Self {
        Self(self.0 - other.0)
    }

    #[inline(always)]
    fn shift_left(self, bits: u32) -> Self {
        Self(self.0 << bits)
    }

    #[inline(always)]
    fn shift_right(self, bits: u32) -> Self {
        Self(self.0 >> bits)
    }
}
