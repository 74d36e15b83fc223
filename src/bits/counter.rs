//! Bit-sliced integers: one small number for each bit position of a vector.

use super::vector::Vector;

/// Two's complement numbers of `BITS` bits; plane `b` holds bit `b` of each.
#[derive(Clone, Copy)]
pub struct Counter<V, const BITS: usize>(pub [V; BITS]);

impl<V: Vector, const BITS: usize> Counter<V, BITS> {
    #[inline(always)]
    pub fn splat(value: i64) -> Self {
        let mut planes = [V::zero(); BITS];
        for (b, plane) in planes.iter_mut().enumerate() {
            *plane = V::splat((value >> b & 1).wrapping_neg() as u64);
        }
        Self(planes)
    }

    /// Where `mask` is set, counts one down if `down` is set too, and one up if not.
    #[inline(always)]
    pub fn step(&mut self, mask: V, down: V) {
        let mut carry = mask;
        for plane in &mut self.0 {
            (*plane, carry) = (*plane ^ carry, carry & (*plane ^ down));
        }
    }

    /// Adds `other` where `mask` is set.
    #[inline(always)]
    pub fn add(&mut self, other: &Self, mask: V) {
        let mut carry = V::zero();
        for (plane, &other) in self.0.iter_mut().zip(&other.0) {
            let (a, b) = (*plane, other & mask);
            *plane = a ^ b ^ carry;
            carry = (a & b) | (carry & (a | b));
        }
    }

    /// Halves non-negative numbers, rounding down.
    #[inline(always)]
    pub fn halve(&mut self) {
        for b in 1..BITS {
            self.0[b - 1] = self.0[b];
        }
        self.0[BITS - 1] = V::zero();
    }

    /// Where the number is less than `other`'s; both must be non-negative.
    #[inline(always)]
    pub fn less(&self, other: &Self) -> V {
        let mut less = V::zero();
        for (&a, &b) in self.0.iter().zip(&other.0) {
            less = (a ^ b).select(b, less);
        }
        less
    }

    /// Where the number lies in `0..2^bits`.
    #[inline(always)]
    pub fn fits(&self, bits: usize) -> V {
        let mut high = V::zero();
        for &plane in &self.0[bits..] {
            high = high | plane;
        }
        !high
    }
}
