//! Posets that repeat, under any labels, and elements that look alike within one.

use std::collections::HashMap;

use crate::bits::matrix::Matrix;
use crate::bits::random::mix;
use crate::bits::row;

const ROUNDS: usize = 4;

/// The most hashes that are remembered.
const REMEMBERED: usize = 1 << 17;

pub struct Likeness {
    /// A hash of the rows, and one that every relabelling shares.
    pub hashes: [u64; 2],
    /// The elements that their relations do not tell from some other. Symmetry moves only those.
    pub alike: usize,
}

impl Likeness {
    /// Refines colours by those above and below, until all differ or none splits.
    pub fn new(rows: &Matrix, dual: &Matrix) -> Self {
        let n = rows.n();
        let paint = |own: u64, [up, down]: [u64; 2]| mix(mix(mix(own) ^ up) ^ down);
        let degrees = |x| [row::count(rows.row(x)) as u64, row::count(dual.row(x)) as u64];
        let (mut colours, mut alike) =
            ((0..n).map(|x| paint(1, degrees(x))).collect::<Vec<_>>(), 0);
        let (mut sorted, mut kinds) = (Vec::with_capacity(n), 0);
        for _ in 0..ROUNDS {
            let sum = |set: &[u64]| row::members(set).fold(0u64, |s, y| s.wrapping_add(colours[y]));
            sorted.clear();
            sorted.extend((0..n).map(|x| paint(colours[x], [sum(rows.row(x)), sum(dual.row(x))])));
            colours.copy_from_slice(&sorted);
            sorted.sort_unstable();
            let runs = sorted.chunk_by(u64::eq).map(<[u64]>::len);
            alike = runs.clone().filter(|&run| run > 1).sum();
            if alike == 0 || std::mem::replace(&mut kinds, runs.count()) == kinds {
                break;
            }
        }
        let labelled = rows.data().iter().fold(1, |hash, word| mix(hash ^ word).wrapping_add(1));
        let class = colours.into_iter().fold(0u64, |sum, colour| sum.wrapping_add(mix(colour)));
        Self { hashes: [labelled, mix(class)], alike }
    }
}

/// Counts repeated hashes in bounded memory: when that is full, only half of the hashes go on being watched.
#[derive(Default)]
pub struct Repeats {
    seen: HashMap<u64, u64>,
    halvings: u32,
}

impl Repeats {
    pub fn add(&mut self, hash: u64) {
        if hash.trailing_zeros() >= self.halvings {
            *self.seen.entry(hash).or_default() += 1;
        }
        if self.seen.len() > REMEMBERED {
            self.halvings += 1;
            self.seen.retain(|hash, _| hash.trailing_zeros() >= self.halvings);
        }
    }

    /// The repeats among the watched hashes, and the share of all hashes that those are.
    pub fn count(&self) -> (u64, f64) {
        (self.seen.values().map(|times| times - 1).sum(), 0.5f64.powi(self.halvings as i32))
    }
}

#[cfg(unit_tests)]
pub(crate) mod tests {
    use super::*;
    use crate::poset::symmetry::automorphisms;
    use crate::testing::all_classes;

    pub fn classes_keep_their_hash_and_no_two_share_one() {
        let mut repeats = Repeats::default();
        for poset in all_classes(7) {
            let of = |rows: &Matrix| Likeness::new(rows, &rows.transposed());
            let (own, turned) =
                (of(poset.order()), of(&poset.order().relabelled(&[3, 0, 6, 1, 5, 2, 4])));
            assert_eq!(own.hashes[1], turned.hashes[1]);
            assert!(own.alike > 0 || automorphisms(poset.rows(), &[]) == 1.0);
            repeats.add(own.hashes[1]);
        }
        assert_eq!(repeats.count(), (0, 1.0));
    }

    pub fn a_full_memory_still_sees_its_share_of_the_repeats() {
        let mut repeats = Repeats::default();
        (0..400_000).chain(0..40_000).for_each(|k| repeats.add(mix(k)));
        let (count, share) = repeats.count();
        assert!(share == 0.25 && count.abs_diff(10_000) < 500);
    }
}
