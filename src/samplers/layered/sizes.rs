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
    /// The pairs in adjacent layers, the pairs within layers, and the sum of the sizes' ln s!.
    free: usize,
    within: usize,
    arrangements: f64,
    /// The logarithm of the number of posets, less a constant. Sizes that admit none score below all
    /// that do, and higher the nearer they come.
    pub score: f64,
}

impl Sizes {
    /// None of the layers may be empty.
    pub fn new(layers: impl IntoIterator<Item = usize>, relations: usize) -> Self {
        let padded: Vec<_> = [0].into_iter().chain(layers).chain([0]).collect();
        let mut sizes = Self {
            n: padded.iter().sum(),
            relations,
            free: padded.windows(2).map(|pair| pair[0] * pair[1]).sum(),
            within: padded.iter().map(|&size| pair_count(size)).sum(),
            arrangements: padded.iter().map(|&size| LN_FACTORIALS[size]).sum(),
            score: 0.0,
            padded,
        };
        sizes.score = sizes.rescored();
        sizes
    }

    pub fn even(n: usize, layers: usize, relations: usize) -> Self {
        Self::new((0..layers).map(|layer| (n + layer) / layers), relations)
    }

    pub fn layers(&self) -> &[usize] {
        &self.padded[1..self.padded.len() - 1]
    }

    pub fn free(&self) -> usize {
        self.free
    }

    /// How many of the free pairs are related; out of their range if these sizes admit no poset.
    pub fn chosen(&self) -> isize {
        (self.relations + self.within + self.free) as isize - pair_count(self.n) as isize
    }

    fn rescored(&self) -> f64 {
        let (chosen, free) = (self.chosen(), self.free as isize);
        match chosen.abs_diff(chosen.clamp(0, free)) {
            0 => {
                let [all, a, b] =
                    [free, chosen, free - chosen].map(|k| ln_factorial(k as usize, ln));
                all - a - b - self.arrangements
            }
            miss => -1e9 - 1e3 * miss as f64,
        }
    }

    /// The layer that holds the middle rank, and the elements below that layer: the *phase*.
    pub fn middle(&self) -> (usize, usize) {
        let mut below = 0;
        for (layer, &size) in self.layers().iter().enumerate() {
            if 2 * (below + size) > self.n {
                return (layer, below);
            }
            below += size;
        }
        (0, 0)
    }

    fn resize(&mut self, slot: usize, size: usize) {
        let beside = |slot: usize| self.padded.get(slot).copied().unwrap_or(0);
        let (old, neighbours) =
            (self.padded[slot], beside(slot.wrapping_sub(1)) + beside(slot + 1));
        self.free = self.free + size * neighbours - old * neighbours;
        self.within = self.within + pair_count(size) - pair_count(old);
        self.arrangements += LN_FACTORIALS[size] - LN_FACTORIALS[old];
        self.padded[slot] = size;
    }

    /// A Metropolis–Hastings step that takes `count` elements to another layer, or a new one at an
    /// end. The weight is exp(score / heat − `bias`).
    pub fn step(
        &mut self,
        count: usize,
        heat: f64,
        bias: impl Fn(&Self) -> f64,
        stream: &mut Stream,
    ) {
        let slots = self.padded.len();
        let (from, to) = (stream.below(slots), stream.below(slots));
        let (had, has, arrangements) = (self.padded[from], self.padded[to], self.arrangements);
        let (opens, closes) = (has == 0, had == count);
        // Only an end layer may close, and not one that the new layer would rest on.
        let can_close = (from == 1 || from == slots - 2) && !(opens && from.abs_diff(to) == 1);
        if from == to || had < count || (closes && !can_close) {
            return;
        }
        let before = self.score / heat - bias(self);
        self.resize(from, had - count);
        self.resize(to, has + count);
        let (score, new_slots) =
            (self.rescored(), slots + usize::from(opens) - usize::from(closes));
        let hastings =
            if opens == closes { 0.0 } else { 2.0 * ln(slots as f64 / new_slots as f64) };
        let needed = before - hastings + ln(stream.fraction()) - score / heat;
        if opens || closes {
            let moved = Self::new(self.padded.iter().copied().filter(|&s| s > 0), self.relations);
            if -bias(&moved) >= needed {
                return *self = moved;
            }
        } else if -bias(self) >= needed {
            return self.score = score;
        }
        self.resize(to, has);
        self.resize(from, had);
        self.arrangements = arrangements;
    }

    /// These sizes less `from` and plus `to`, each aligned at its middle layer, if those are sizes.
    pub fn carried(&self, from: &Self, to: &Self) -> Option<Self> {
        let three = [self, from, to].map(|sizes| (sizes.layers(), sizes.middle().0 as isize));
        let reach = three.iter().map(|(layers, _)| layers.len()).max().unwrap_or(0) as isize;
        let size = |offset: isize| {
            let at = |(layers, middle): (&[usize], isize)| {
                layers.get((middle + offset) as usize).copied().unwrap_or(0)
            };
            (at(three[0]) + at(three[2])).checked_sub(at(three[1]))
        };
        let all = (-reach..=reach).map(size).collect::<Option<Vec<_>>>()?;
        let mut runs = all.split(|&size| size == 0).filter(|run| !run.is_empty());
        let layers = runs.next().filter(|_| runs.next().is_none())?;
        Some(Self::new(layers.iter().copied(), self.relations))
    }
}
