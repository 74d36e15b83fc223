//! The scalar tier: a vector of one lane.

use super::Vector;

impl Vector for u64 {
    const LANES: usize = 1;
    type Narrow = u32;
    type Single = Self::Narrow;
    type Sixteen = <super::portable::Portable as Vector>::Sixteen;
    type Paired = Self::Narrow;

    #[inline(always)]
    fn splat(word: u64) -> Self {
        word
    }

    #[inline(always)]
    fn plus(self, other: Self) -> Self {
        self.wrapping_add(other)
    }

    #[inline(always)]
    fn minus(self, other: Self) -> Self {
        self.wrapping_sub(other)
    }

    #[inline(always)]
    fn shift_left(self, bits: u32) -> Self {
        self << bits
    }

    #[inline(always)]
    fn shift_right(self, bits: u32) -> Self {
        self >> bits
    }
}
