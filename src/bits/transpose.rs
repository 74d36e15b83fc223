//! The 64 × 64 bit transpose, in every lane of a vector at once.

use super::vector::Vector;

/// Exchanges bit `j` of word `i` with bit `i` of word `j`.
///
/// Each of six rounds exchanges one bit of the row number with the same bit of the column number.
/// Three rounds touch only eight words, so they run in registers, and the square is read twice.
#[inline(always)]
pub fn transpose<V: Vector>(square: &mut [V; 64]) {
    three_rounds::<V, 8>(square);
    three_rounds::<V, 1>(square);
}

#[inline(always)]
fn three_rounds<V: Vector, const STEP: usize>(square: &mut [V; 64]) {
    for group in 0..8 {
        let base = group * (8 / STEP);
        let mut words = [V::zero(); 8];
        for (k, word) in words.iter_mut().enumerate() {
            *word = square[base + k * STEP];
        }
        round(&mut words, 4, STEP);
        round(&mut words, 2, STEP);
        round(&mut words, 1, STEP);
        for (k, word) in words.into_iter().enumerate() {
            square[base + k * STEP] = word;
        }
    }
}

#[inline(always)]
fn round<V: Vector>(words: &mut [V; 8], apart: usize, step: usize) {
    let shift = (apart * step) as u32;
    // Runs of `shift` ones and `shift` zeros, in turn.
    let low = V::splat(u64::MAX / ((1 << shift) + 1));
    for k in 0..8 {
        if k & apart == 0 {
            let (a, b) = (words[k], words[k + apart]);
            words[k] = low.select(a, b.shift_left(shift));
            words[k + apart] = low.select(a.shift_right(shift), b);
        }
    }
}
