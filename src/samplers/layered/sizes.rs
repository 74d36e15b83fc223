//! Layer sizes, their weight, and the local move of the chain on them.

use std::sync::LazyLock;

use crate::bits::random::Stream;
use crate::bits::real::{ln, ln_factorial};
use crate::poset::{MAX_ELEMENTS, pair_count};

static LN_FACTORIALS: LazyLock<Vec<f64>> =
    LazyLock::new(|| (0..=MAX_ELEMENTS).map(|k| ln_factorial(k, ln)).collect());

#[derive(Clone, Debug)]
pub struct Sizes {
    n: usize,
    relations: usize,
    /// The layers from the bottom, between two empty ones.
    padded: Vec<usize>,
    sums: Sums,
    /// The logarithm of the number of posets, less a constant. Sizes that admit none score below all
    /// that do, and higher the nearer they come.
    pub score: f64,
}

/// The pairs in adjacent layers, the pairs within layers, and the sum of the sizes' ln s!.
#[derive(Clone, Copy, Debug, Default)]
struct Sums {
    free: usize,
    within: usize,
    arrangements: f64,
}

impl Sizes {
    /// None of the layers may be empty.
    pub fn new(layers: impl IntoIterator<Item = usize>, relations: usize) -> Self {
        let padded: Vec<_> = [0].into_iter().chain(layers).chain([0]).collect();
        let mut sizes =
            Self { n: padded.iter().sum(), relations, padded, sums: Sums::default(), score: 0.0 };
        sizes.recount();
        sizes
    }

    fn recount(&mut self) {
        let (mut sums, mut last, ln_factorials) = (Sums::default(), 0, &**LN_FACTORIALS);
        for &size in &self.padded {
            sums.free += size * std::mem::replace(&mut last, size);
            sums.within += pair_count(size);
            sums.arrangements += ln_factorials[size];
        }
        self.sums = sums;
        self.score = self.score_of(sums);
    }

    pub fn even(n: usize, layers: usize, relations: usize) -> Self {
        Self::new((0..layers).map(|layer| (n + layer) / layers), relations)
    }

    pub fn layers(&self) -> &[usize] {
        &self.padded[1..self.padded.len() - 1]
    }

    pub fn free(&self) -> usize {
        self.sums.free
    }

    /// How many of the free pairs are related; out of their range if these sizes admit no poset.
    pub fn chosen(&self) -> isize {
        self.chosen_of(self.sums)
    }

    fn chosen_of(&self, Sums { free, within, .. }: Sums) -> isize {
        (self.relations + within + free) as isize - pair_count(self.n) as isize
    }

    #[inline(always)]
    fn score_of(&self, sums: Sums) -> f64 {
        let (chosen, free) = (self.chosen_of(sums), sums.free as isize);
        if !(0..=free).contains(&chosen) {
            return -1e9 - 1e3 * chosen.abs_diff(chosen.clamp(0, free)) as f64;
        }
        let known = &**LN_FACTORIALS;
        let of = |k: isize| match known.get(k as usize) {
            Some(&found) => found,
            None => ln_factorial(k as usize, ln),
        };
        of(free) - of(chosen) - of(free - chosen) - sums.arrangements
    }

    /// The slot that holds the middle rank, and the elements below it.
    fn middle(&self) -> (usize, usize) {
        let mut below = 0;
        for (slot, &size) in self.padded.iter().enumerate() {
            if 2 * (below + size) > self.n {
                return (slot, below);
            }
            below += size;
        }
        (0, 0)
    }

    /// The elements below the layer that holds the middle rank.
    pub fn phase(&self) -> usize {
        self.middle().1
    }

    /// Sets one size, and returns what that makes of the sums.
    #[inline(always)]
    fn resize(&mut self, slot: usize, size: usize, sums: Sums) -> Sums {
        let beside = |slot: usize| self.padded.get(slot).copied().unwrap_or(0);
        let neighbours = beside(slot.wrapping_sub(1)) + beside(slot + 1);
        let old = std::mem::replace(&mut self.padded[slot], size);
        Sums {
            free: sums.free + size * neighbours - old * neighbours,
            within: sums.within + pair_count(size) - pair_count(old),
            arrangements: sums.arrangements + (LN_FACTORIALS[size] - LN_FACTORIALS[old]),
        }
    }

    /// A Metropolis–Hastings step that takes `count` elements to another layer, or a new one at an
    /// end. The weight is exp(score / heat − `bias`), where the bias is a function of the phase.
    #[inline(always)]
    pub fn step(
        &mut self,
        count: usize,
        heat: f64,
        bias: impl Fn(usize) -> f64,
        stream: &mut Stream,
    ) {
        let slots = self.padded.len();
        let (from, to) = (stream.below(slots), stream.below(slots));
        let (had, has) = (self.padded[from], self.padded[to]);
        let (opens, closes) = (has == 0, had == count);
        // Only an end layer may close, and not one that the new layer would rest on.
        let can_close = (from == 1 || from == slots - 2) && !(opens && from.abs_diff(to) == 1);
        if from == to || had < count || (closes && !can_close) {
            return;
        }
        let (before, luck) = (self.score / heat - bias(self.phase()), ln(stream.fraction()));
        let sums = self.resize(from, had - count, self.sums);
        let sums = self.resize(to, has + count, sums);
        let (score, new_slots) =
            (self.score_of(sums), slots + usize::from(opens) - usize::from(closes));
        let hastings =
            if opens == closes { 0.0 } else { 2.0 * ln(slots as f64 / new_slots as f64) };
        let needed = before - hastings + luck - score / heat;
        if -bias(self.phase()) < needed {
            (self.padded[from], self.padded[to]) = (had, has);
        } else if opens || closes {
            if closes {
                self.padded.remove(from);
            }
            if opens {
                self.padded.insert(if to == 0 { 0 } else { self.padded.len() }, 0);
            }
            self.recount();
        } else {
            (self.sums, self.score) = (sums, score);
        }
    }

    /// These sizes less `from` and plus `to`, each aligned at its middle layer, if those are sizes.
    pub fn carried(&self, from: &Self, to: &Self) -> Option<Self> {
        let three = [self, from, to].map(|sizes| (&sizes.padded, sizes.middle().0));
        let middle = three.iter().fold(0, |most, &(_, middle)| most.max(middle));
        let longest = three.iter().fold(0, |most, (padded, _)| most.max(padded.len()));
        let mut all = vec![0usize; middle + longest];
        let [own, less, more] = three.map(|(padded, slot)| (middle - slot..).zip(padded));
        for (slot, size) in own.chain(more) {
            all[slot] += size;
        }
        for (slot, &size) in less {
            all[slot] = all[slot].checked_sub(size)?;
        }
        let mut runs = all.split(|&size| size == 0).filter(|run| !run.is_empty());
        let (Some(layers), None) = (runs.next(), runs.next()) else { return None };
        Some(Self::new(layers.iter().copied(), self.relations))
    }
}
