//! The sets `0..end` as vectors, at the cost of a load each.

use super::vector::Vector;

/// The bytes on each side of the border: a longest row, and a word that an end may overshoot by.
const REACH: usize = Prefix::MAX_BITS / 8 + 16;

/// For each `end % 8`: ones, the byte in which they end, and zeros.
static BORDERS: [[u8; 2 * REACH]; 8] = {
    let (mut table, mut k) = ([[0; 2 * REACH]; 8], 0);
    while k < 8 * (REACH + 1) {
        table[k % 8][k / 8] = if k / 8 < REACH { u8::MAX } else { (1 << (k % 8)) - 1 };
        k += 1;
    }
    table
};

#[derive(Clone, Copy)]
pub struct Prefix(&'static [u8]);

impl Prefix {
    pub const MAX_BITS: usize = 16_384;

    /// A row of `words` words. `end` may lie up to 64 outside it.
    #[inline(always)]
    pub fn new(end: isize, words: usize) -> Self {
        let first = (REACH as isize - (end >> 3)) as usize;
        Self(&BORDERS[(end & 7) as usize][first..first + 8 * words])
    }

    #[inline(always)]
    pub fn vector<V: Vector>(self, v: usize) -> V {
        bytemuck::pod_read_unaligned(&self.0[8 * V::LANES * v..][..8 * V::LANES])
    }
}

#[cfg(unit_tests)]
pub(crate) mod tests {
    use super::*;
    use crate::bits::row::full_word;

    pub fn prefixes_are_those_of_rows() {
        const { assert!(Prefix::MAX_BITS >= crate::poset::MAX_ELEMENTS) };
        for words in [2, Prefix::MAX_BITS / 64] {
            for end in -64..=64 * (words as isize + 1) {
                let (prefix, end) = (Prefix::new(end, words), end.max(0) as usize);
                assert!((0..words).all(|w| prefix.vector::<u64>(w) == full_word(end, w)), "{end}");
            }
        }
    }
}
