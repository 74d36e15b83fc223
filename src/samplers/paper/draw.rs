//! The randomness of one step, from one word of the chain's stream.
//!
//! The low half gives the pair by Lemire's multiply and reject, applied to `n` and then `n − 1`. The
//! high half gives the coins of the Metropolis test. In the rare case that either half is not enough
//! the rest comes from a spare stream, so both distributions are exact.

use crate::bits::random::Key;
use crate::bits::vector::Vector;

pub struct Draw {
    pub i: usize,
    pub j: usize,
    /// At least `k` with probability 2⁻ᵏ: a move that raises `w` by at most this is accepted.
    pub heads: u32,
}

/// Turns words into draws, for an `n` of at least 2.
#[derive(Clone, Copy)]
pub struct Decoder {
    n: u32,
    /// Remainders below this would favour some pairs.
    reject_below: u32,
}

impl Decoder {
    pub fn new(n: usize) -> Self {
        let pairs = (n * (n - 1)) as u32;
        Self { n: n as u32, reject_below: pairs.wrapping_neg() % pairs }
    }

    /// `[i, j, rejected]` in each lane, where `rejected` is not zero if the pair must be redrawn.
    #[inline(always)]
    pub fn pair<V: Vector>(self, word: V) -> [V; 3] {
        let first = word.low_times(self.n);
        let second = first.low_times(self.n - 1);
        let (i, other) = (first.shift_right(32), second.shift_right(32));
        let j = other.plus((!other.minus(i)).shift_right(63));
        let remainder = second & V::splat(u32::MAX.into());
        [i, j, remainder.minus(V::splat(self.reject_below.into())).shift_right(63)]
    }

    /// The 32 coins of each lane, a zero bit for heads. All zero means that more are needed.
    #[inline(always)]
    pub fn coins<V: Vector>(word: V) -> V {
        word.shift_right(32)
    }

    /// The whole draw for step `step` of chain `k`.
    #[cold]
    pub fn decode(self, word: u64, key: Key, k: u64, step: u64) -> Draw {
        let [mut i, mut j, mut rejected] = self.pair(word);
        let mut heads = Self::coins(word).trailing_zeros();
        if rejected != 0 || heads > 32 {
            let mut spare = key.child(k).stream(step);
            while rejected != 0 {
                [i, j, rejected] = self.pair(spare.word());
            }
            if heads > 32 {
                heads = 32 + spare.heads();
            }
        }
        Draw { i: i as usize, j: j as usize, heads }
    }
}
