//! The levels of a natural DAG, by Metropolis–Hastings on the word that they spell in the order of labels.
//!
//! An element with c earlier ones on lower levels, s of them on the next lower, has 2^c (1 − 2^−s) sets of
//! predecessors. So a word weighs 2^ascents × ∏ (1 − 2^−s), where an *ascent* is any two letters that rise.
//!
//! A step takes a letter out and puts one in: on any level, or on a new one between any two, and at a place
//! drawn in proportion to 2^ascents. That changes two levels however far apart they are, so sizes mix in a
//! few sweeps of n steps.

use crate::bits::random::Stream;
use crate::bits::real::two_to;
use crate::interrupt;

/// The default length. A quarter of it fits the exact distributions, up to n = 100 with few levels and to 18 with many.
pub const SWEEPS: u64 = 32;

/// The longest path of a natural DAG over n. It only places the start.
const USUAL_HEIGHT: f64 = 0.578;

pub struct Chain {
    n: usize,
    heights: (usize, usize),
    sweeps: u64,
    /// The word without one letter, in which level l is 2l + 1. An even letter is a new level.
    rest: Vec<u16>,
    /// For each place in that, the ascents of a letter there.
    ascents: Vec<i32>,
    proposed: Vec<u16>,
    sizes: Vec<u16>,
}

impl Chain {
    pub fn new(n: usize, heights: (usize, usize), sweeps: u64) -> Self {
        let (rest, ascents, proposed, sizes) = Default::default();
        Self { n, heights, sweeps, rest, ascents, proposed, sizes }
    }

    /// The level of each label, from a start in which all levels are alike.
    pub fn draw_levels(&mut self, stream: &mut Stream) -> Vec<u16> {
        let (n, height) = (self.n, super::likeliest_height(self.n, USUAL_HEIGHT, self.heights));
        let mut word: Vec<_> = (0..n).map(|x| (x * height / n) as u16).collect();
        let mut sizes = Vec::new();
        let mut joined = Share::of(&word, height, &mut sizes);
        for turn in 0..self.sweeps * n as u64 {
            interrupt::at_turn(turn);
            if let Some(new) = self.step(&word, &sizes, joined, stream) {
                std::mem::swap(&mut word, &mut self.proposed);
                std::mem::swap(&mut sizes, &mut self.sizes);
                joined = new;
            }
        }
        word
    }

    /// The [`Share`] of the proposed word, if that is accepted.
    fn step(
        &mut self,
        word: &[u16],
        sizes: &[u16],
        joined: Share,
        stream: &mut Stream,
    ) -> Option<Share> {
        let taken = stream.below(self.n);
        let (level, is_alone) = (word[taken], sizes[usize::from(word[taken])] == 1);
        let others = sizes.len() - usize::from(is_alone);
        let (old, new) = (2 * level + u16::from(!is_alone), stream.below(2 * others + 1) as u16);
        let (is_new_level, height) = (new % 2 == 0, others + usize::from(new % 2 == 0));
        (self.heights.0..=self.heights.1).contains(&height).then_some(())?;

        self.rest.clear();
        self.rest.extend(word.iter().map(|&l| 2 * (l - u16::from(is_alone & (l > level))) + 1));
        self.rest.remove(taken);
        let ((old_most, old_total), (most, total)) = (self.places(old), self.places(new));
        let mut point = stream.fraction() * total;
        let is_reached = |&ascents: &i32| {
            point -= two_to((ascents - most).into());
            point < 0.0
        };
        let place = self.ascents.iter().position(is_reached)?;

        self.proposed.clear();
        self.proposed
            .extend(self.rest.iter().map(|&l| l / 2 + u16::from(is_new_level & (l > new))));
        self.proposed.insert(place, new / 2);
        let new_joined = Share::of(&self.proposed, height, &mut self.sizes);
        let scale = two_to(i64::from(most - old_most) + new_joined.1 - joined.1);
        let odds = scale * (total / old_total) * (new_joined.0 / joined.0);
        (stream.fraction() < odds).then_some(new_joined)
    }

    /// Fills in the ascents of a letter. Returns the most, and the sum of 2^(ascents − most).
    fn places(&mut self, letter: u16) -> (i32, f64) {
        let mut ascents = self.rest.iter().filter(|&&l| l > letter).count() as i32;
        self.ascents.clear();
        self.ascents.push(ascents);
        self.ascents.extend(self.rest.iter().map(|&l| {
            ascents += i32::from(l < letter) - i32::from(l > letter);
            ascents
        }));
        let most = self.ascents.iter().copied().max().unwrap_or(0);
        let near = self.ascents.iter().filter(|&&ascents| ascents + 60 > most);
        (most, near.map(|&ascents| two_to((ascents - most).into())).sum())
    }
}

/// ∏ (1 − 2^−s): the share of the sets of lower predecessors that give every element its level. It would
/// underflow, so it is a factor and a power of two.
#[derive(Clone, Copy)]
struct Share(f64, i64);

impl Share {
    /// It also counts the sizes of the levels.
    fn of(word: &[u16], height: usize, sizes: &mut Vec<u16>) -> Self {
        const STRIDE: usize = 256;
        sizes.clear();
        sizes.resize(height, 0);
        let (mut factor, mut exponent) = (1.0, 0);
        for part in word.chunks(STRIDE) {
            for level in part.iter().map(|&level| usize::from(level)) {
                if level > 0 {
                    factor *= 1.0 - two_to(-i64::from(sizes[level - 1]));
                }
                sizes[level] += 1;
            }
            if factor < two_to(-(STRIDE as i64)) {
                (factor, exponent) = (factor * two_to(STRIDE as i64), exponent - STRIDE as i64);
            }
        }
        Self(factor, exponent)
    }
}
