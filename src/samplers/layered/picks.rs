//! Random subsets.

use crate::bits::random::Stream;
use crate::bits::real::ln;

/// Picks with a probability that is a multiple of 1/256.
#[derive(Clone, Copy)]
pub struct Picks {
    numerator: u32,
    ln_in: f64,
    ln_out: f64,
}

impl Picks {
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

    /// A random subset, by the binary digits of the probability from the last.
    #[inline(always)]
    pub fn among(self, set: u64, stream: &mut Stream) -> u64 {
        if set == 0 || self.numerator == 256 {
            return set;
        }
        let mut picked = 0;
        for digit in self.numerator.trailing_zeros()..8 {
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
