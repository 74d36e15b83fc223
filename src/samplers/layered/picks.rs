//! Random subsets.

use crate::bits::random::Stream;
use crate::bits::real::ln;
use crate::bits::row;

/// Picks with a probability that is a multiple of 1/256.
#[derive(Clone, Copy)]
pub struct Picks {
    numerator: u32,
    ln_in: f64,
    ln_out: f64,
}

impl Picks {
    pub const MAX_DIGITS: usize = 8;

    pub fn new(numerator: u32) -> Self {
        let share = f64::from(numerator) / 256.0;
        Self { numerator, ln_in: ln(share), ln_out: ln(1.0 - share) }
    }

    /// Near `share` and never certain, with so few binary digits that a pick costs few random words.
    pub fn near(share: f64) -> Self {
        let rarer = ((share.min(1.0 - share) * 256.0) as u32).max(1);
        let unit = 1 << rarer.ilog2().saturating_sub(3);
        let rounded = (rarer + unit / 2) / unit * unit;
        Self::new(if share < 0.5 { rounded } else { 256 - rounded })
    }

    /// The binary digits of the probability: a word of a subset takes as many random words.
    #[inline(always)]
    pub fn digits(self) -> usize {
        Self::MAX_DIGITS - self.numerator.trailing_zeros() as usize
    }

    /// For each of the first `N` random words, what [`Self::among`] picks of a full word from there.
    #[inline(always)]
    pub fn among_each<const N: usize>(self, words: &[u64]) -> [u64; N] {
        let (words, mut picked) = (&words[..N + Self::MAX_DIGITS], [0; N]);
        picked.copy_from_slice(&words[..N]);
        for digit in 1..self.digits().min(Self::MAX_DIGITS) {
            let words = &words[digit..][..N];
            match self.numerator >> self.numerator.trailing_zeros() >> digit & 1 {
                0 => row::intersect_with(&mut picked, words),
                _ => row::union_with(&mut picked, words),
            }
        }
        picked
    }

    /// A random subset, by the binary digits of the probability from the last.
    #[inline(always)]
    pub fn among(self, set: u64, stream: &mut Stream) -> u64 {
        if set == 0 || self.numerator == 256 {
            return set;
        }
        let mut picked = 0;
        for digit in self.numerator.trailing_zeros()..Self::MAX_DIGITS as u32 {
            let (word, one) =
                (stream.word(), u64::from(self.numerator >> digit & 1).wrapping_neg());
            picked = picked & word | one & (picked | word);
        }
        set & picked
    }

    /// The logarithm of the chance that so many given elements are picked, and so many are not.
    #[inline(always)]
    pub fn ln_chance(self, picked: u64, passed: u64) -> f64 {
        f64::from(picked as u32) * self.ln_in + f64::from(passed as u32) * self.ln_out
    }
}
