//! Random streams. Everything here is part of the stream format: see `docs/reference/reproducibility.md`.
//!
//! A state is an eight-round Feistel permutation of (index, seed, method and version, n), so distinct streams never
//! share one, adjacent seeds are unrelated, and any index is reached at once. Sliced sweeps have a stream for each 64
//! posets, `rangen` for each sixteen up to n = 128, rejection and the heat bath for each group, and the others for each
//! poset. In the heat bath it seeds xoshiro128++.
//!
//! All draws derive from `next_u64` of xoshiro256++, because the range sampling of `rand` may change
//! with its version and its cargo features.

use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::vector::{MAX_LANES, Vector};

/// SplitMix64's finaliser: a bijection in which each input bit reaches each output bit.
#[inline(always)]
pub fn mix(mut x: u64) -> u64 {
    x = (x ^ x >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    x = (x ^ x >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
    x ^ x >> 31
}

/// A family of unrelated streams, one for each `u64` index, reached in constant time.
#[derive(Clone, Copy, Debug)]
pub struct Key([u64; 3]);

impl Key {
    /// The family that `seed` has for one purpose and one number of elements.
    pub fn new(seed: u64, purpose: u64, n: usize) -> Self {
        Self([seed, purpose, n as u64])
    }

    /// A family of its own for each `index`.
    pub fn child(self, index: u64) -> Self {
        let [a, b, c, _] = self.scramble(index, 1);
        Self([a, b, c])
    }

    pub fn stream(self, index: u64) -> Stream {
        let state = self.scramble(index, 0);
        Stream(Xoshiro256PlusPlus::from_seed(bytemuck::cast(state)))
    }

    /// Streams `first`, `first + 1`, …, one in each lane.
    #[inline(always)]
    pub fn streams<V: Vector>(self, first: u64) -> Streams<V> {
        let mut words = [[0; MAX_LANES]; 4];
        for lane in 0..V::LANES {
            let state = self.scramble(first.wrapping_add(lane as u64), 0);
            for (words, word) in words.iter_mut().zip(state) {
                words[lane] = word;
            }
        }
        let [a, b, c, d] = &words;
        Streams([V::load(a), V::load(b), V::load(c), V::load(d)])
    }

    /// A Feistel network on key and index. It is a bijection, so no two streams share a state.
    #[inline(always)]
    fn scramble(self, index: u64, tweak: u64) -> [u64; 4] {
        let mut state = [index, self.0[0], self.0[1], self.0[2]];
        for round in 0..8 {
            let constant = (round as u64 + 1 + 8 * tweak).wrapping_mul(0x9e37_79b9_7f4a_7c15);
            state[(round + 1) % 4] ^= mix(state[round % 4].wrapping_add(constant));
        }
        state
    }
}

/// One random stream.
#[derive(Clone)]
pub struct Stream(Xoshiro256PlusPlus);

impl Stream {
    #[inline(always)]
    pub fn word(&mut self) -> u64 {
        self.0.next_u64()
    }

    #[inline]
    pub fn coin(&mut self) -> bool {
        self.word() >> 63 == 1
    }

    /// Exactly uniform on `0..bound`.
    #[inline]
    pub fn below(&mut self, bound: usize) -> usize {
        loop {
            if let Some(drawn) = reduced(self.word(), bound) {
                return drawn;
            }
        }
    }

    /// Uniform on the multiples of 2⁻⁵³ in `[0, 1)`.
    #[inline]
    pub fn fraction(&mut self) -> f64 {
        fraction(self.word())
    }

    /// The heads before the first tail: at least `k` with probability 2⁻ᵏ, for every `k`.
    pub fn heads(&mut self) -> u32 {
        let mut heads = 0;
        loop {
            match self.word() {
                0 => heads += 64,
                word => return heads + word.trailing_zeros(),
            }
        }
    }

    /// An index drawn in proportion to its weight, from the running totals of the weights.
    pub fn weighted(&mut self, totals: &[f64]) -> usize {
        let last = totals.len() - 1;
        let point = self.fraction() * totals[last];
        totals.iter().position(|&total| point < total).unwrap_or(last)
    }

    pub fn shuffle<T>(&mut self, items: &mut [T]) {
        for i in 1..items.len() {
            items.swap(i, self.below(i + 1));
        }
    }

    pub fn permutation(&mut self, n: usize) -> Vec<usize> {
        let mut items: Vec<usize> = (0..n).collect();
        self.shuffle(&mut items);
        items
    }
}

/// One attempt of [`Stream::below`], by Lemire's multiply and reject.
#[inline(always)]
pub fn reduced(word: u64, bound: usize) -> Option<usize> {
    let bound = bound as u64;
    let product = u128::from(word) * u128::from(bound);
    let rest = product as u64;
    (rest >= bound || rest >= bound.wrapping_neg() % bound).then_some((product >> 64) as usize)
}

/// What [`Stream::fraction`] makes of a word.
#[inline(always)]
pub fn fraction(word: u64) -> f64 {
    (word >> 11) as f64 / (1u64 << 53) as f64
}

/// The running totals that [`Stream::weighted`] takes.
pub fn running_totals(weights: impl IntoIterator<Item = f64>) -> Vec<f64> {
    let add = |total: &mut f64, weight: f64| {
        *total += weight;
        Some(*total)
    };
    weights.into_iter().scan(0.0, add).collect()
}

/// One xoshiro256++ stream in each lane of a vector.
#[derive(Clone, Copy)]
pub struct Streams<V>([V; 4]);

impl<V: Vector> Streams<V> {
    #[inline(always)]
    pub fn word(&mut self) -> V {
        let [a, b, c, d] = self.0;
        let (ca, db) = (c ^ a, d ^ b);
        self.0 = [a ^ db, b ^ ca, ca ^ b.shift_left(17), db.rotate_left(45)];
        a.plus(d).rotate_left(23).plus(a)
    }
}

#[cfg(unit_tests)]
pub(crate) mod tests {
    use super::*;
    use crate::Simd;
    use crate::bits::simd::Kernel;

    struct MatchesTheCrate;

    impl Kernel for MatchesTheCrate {
        fn run<V: Vector>(self) {
            let key = Key::new(1, 2, 3);
            let mut lanes = key.streams::<V>(40);
            let mut singles: Vec<_> = (40..48).map(|index| key.stream(index)).collect();
            for _ in 0..100 {
                for (&word, single) in lanes.word().lanes().iter().zip(&mut singles) {
                    assert_eq!(word, single.word());
                }
            }
        }
    }

    pub fn each_lane_is_the_xoshiro_of_the_crate() {
        for simd in Simd::available() {
            simd.run(MatchesTheCrate);
        }
    }

    /// Each count is Binomial(64,000, 1/2); five standard errors give a false-alarm rate of 2e-6.
    pub fn adjacent_keys_differ_in_half_their_bits() {
        let word = |seed, n, index| Key::new(seed, 0, n).stream(index).word();
        let changes: [&dyn Fn(u64) -> u64; 3] = [
            &|x| word(x, 5, 0) ^ word(x + 1, 5, 0),
            &|x| word(0, 5, x) ^ word(0, 5, x + 1),
            &|x| word(x, 5, 1) ^ word(x + 1, 5, 0),
        ];
        let is_fair = |change: &dyn Fn(u64) -> u64| {
            (0..1000).map(|x| change(x).count_ones()).sum::<u32>().abs_diff(32_000) < 633
        };
        assert!(changes.into_iter().all(is_fair));
        let unscrambled =
            |x: u64| Xoshiro256PlusPlus::from_seed(bytemuck::cast([x, 1, 2, 3])).next_u64();
        assert!(!is_fair(&|x| unscrambled(x) ^ unscrambled(x + 1)));
    }
}
