//! Two vectors as one of twice the lanes. Their operations alternate, so that one fills the time in
//! which the other waits for a result.

use std::ops::{BitAnd, BitOr, BitXor, Not};

use bytemuck::{Pod, Zeroable};

use super::Narrow;

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(transparent)]
pub struct Twin<T>([T; 2]);

/// Methods that each half does with its own half of the arguments.
macro_rules! by_halves {
    ($($method:ident($($argument:ident: $type:ty),*) -> $result:ty;)+) => {$(
        #[inline(always)]
        fn $method(self, $($argument: $type),*) -> $result {
            let Self([first, second]) = self;
            Twin([first.$method($($argument.0[0]),*), second.$method($($argument.0[1]),*)])
        }
    )+};
}

macro_rules! operators {
    ($($trait:ident::$method:ident($($other:ident)?)),+) => {$(
        impl<T: Copy + $trait<Output = T>> $trait for Twin<T> {
            type Output = Self;
            by_halves!($method($($other: Self)?) -> Self;);
        }
    )+};
}
operators!(BitAnd::bitand(other), BitOr::bitor(other), BitXor::bitxor(other), Not::not());

impl<V: Narrow> Narrow for Twin<V> {
    const LANES: usize = 2 * V::LANES;
    type Mask = Twin<V::Mask>;

    by_halves! {
        plus(other: Self) -> Self;
        minus(other: Self) -> Self;
        times(other: Self) -> Self;
        shift_left_each(bits: Self) -> Self;
        shift_right_each(bits: Self) -> Self;
        less(other: Self) -> Self::Mask;
        meets(other: Self) -> Self::Mask;
        keep(mask: Self::Mask) -> Self;
        greater(other: Self) -> Self;
        lesser(other: Self) -> Self;
        to_float() -> Self;
        to_whole() -> Self;
        float_plus(other: Self) -> Self;
        float_times(other: Self) -> Self;
        count_ones() -> Self;
        nth_bit(index: Self) -> Self;
    }

    #[inline(always)]
    fn keep_if_holds(self, word: Self, bit: u32) -> Self {
        Self([self.0[0].keep_if_holds(word.0[0], bit), self.0[1].keep_if_holds(word.0[1], bit)])
    }

    #[inline(always)]
    fn bit_if_meets(self, other: Self, bit: u32) -> Self {
        Self([self.0[0].bit_if_meets(other.0[0], bit), self.0[1].bit_if_meets(other.0[1], bit)])
    }

    #[inline(always)]
    fn splat(word: u32) -> Self {
        Self([V::splat(word); 2])
    }

    #[inline(always)]
    fn select(mask: Self::Mask, yes: Self, no: Self) -> Self {
        Self([V::select(mask.0[0], yes.0[0], no.0[0]), V::select(mask.0[1], yes.0[1], no.0[1])])
    }

    #[inline(always)]
    fn any(mask: Self::Mask) -> bool {
        V::any(mask.0[0] | mask.0[1])
    }
}
