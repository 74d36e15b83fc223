//! The tests that stand in for those of exchangeable labels, under the natural distribution.

use std::collections::VecDeque;

use super::extent::{LAGS, PAIRED_LABELS};
use super::significance::{self, Tests, ZeroMean, largest};
use crate::Poset;
use crate::bits::matrix::Matrix;
use crate::bits::row;
use crate::samplers::autocorrelation::SHARED;

/// The correlation of ends' labels that is let pass. The audit of a length cannot see much less.
const CORRELATED: f64 = 2.0 * SHARED;

/// What the tests need of one poset.
pub struct Marks {
    /// Whether each label is below the next.
    joined: Vec<bool>,
    /// The rows of the arcs that leave the paired labels.
    arcs: Vec<u64>,
}

impl Marks {
    pub fn new(poset: &Poset, edges: Option<&Matrix>) -> Self {
        let n = poset.n();
        let cut = |arcs: &Matrix| arcs.data()[..n.min(PAIRED_LABELS) * arcs.words()].to_vec();
        let arcs = edges.map_or_else(|| cut(&poset.cover_matrix()), cut);
        Self { joined: (1..n).map(|x| poset.less(x - 1, x)).collect(), arcs }
    }
}

#[derive(Default)]
pub struct Tally {
    /// For each label and the next, where they are incomparable: how many more elements lie above the
    /// first, and below it. Exchanging the two keeps the distribution and changes the signs.
    exchanges: Vec<[ZeroMean; 2]>,
    /// For each lag but the longest, the arcs shared beyond those at the longest and beyond [`SHARED`].
    overlaps: [ZeroMean; LAGS.len() - 1],
    recent: VecDeque<Vec<u64>>,
    /// For sinks and for sources: how many more come before an incomparable next label that is none, than after.
    leads: [ZeroMean; 2],
    /// For each lag, the product of two posets' sums of those labels, each less the mean before it, beyond
    /// [`CORRELATED`] of its square.
    ends_together: [[ZeroMean; 2]; LAGS.len()],
    /// The totals of those sums, the posets in them, and the latest differences from the mean.
    label_totals: [f64; 2],
    count: f64,
    recent_ends: VecDeque<[f64; 2]>,
}

impl Tally {
    /// `degrees` counts the elements above and below each label.
    pub fn add(&mut self, marks: &Marks, degrees: &[[i32; 2]]) {
        self.exchanges.resize(marks.joined.len(), Default::default());
        let pairs = self.exchanges.iter_mut().zip(degrees.windows(2)).zip(&marks.joined);
        for ((sums, pair), _) in pairs.filter(|(_, joined)| !**joined) {
            (0..2).for_each(|side| sums[side].add(f64::from(pair[0][side] - pair[1][side])));
        }
        let far = LAGS[LAGS.len() - 1];
        if self.recent.len() == far {
            let shared = |lag: usize| {
                let words = self.recent[lag - 1].iter().zip(&marks.arcs);
                f64::from(words.map(|(a, b)| (a & b).count_ones()).sum::<u32>())
            };
            let chance = shared(far);
            let allowed = chance + SHARED * (row::count(&marks.arcs) as f64 - chance);
            self.overlaps
                .iter_mut()
                .zip(LAGS)
                .for_each(|(sum, lag)| sum.add(shared(lag) - allowed));
            self.recent.pop_back();
        }
        self.recent.push_front(marks.arcs.clone());
        self.add_ends(marks, degrees);
    }

    /// Where the ends lie among the labels is the slowest mode of networks that have many.
    fn add_ends(&mut self, marks: &Marks, degrees: &[[i32; 2]]) {
        self.count += 1.0;
        let surprises = [0, 1].map(|side| {
            let is_end = |x: usize| f64::from(degrees[x][side] == 0);
            let apart = (0..marks.joined.len()).filter(|&x| !marks.joined[x]);
            self.leads[side].add(apart.map(|x| is_end(x) - is_end(x + 1)).sum());
            let labels: f64 = (0..degrees.len()).map(|x| x as f64 * is_end(x)).sum();
            self.label_totals[side] += labels;
            labels - self.label_totals[side] / self.count
        });
        for (sums, lag) in self.ends_together.iter_mut().zip(LAGS) {
            let Some(earlier) = self.recent_ends.get(lag - 1) else { continue };
            for ((sum, now), earlier) in sums.iter_mut().zip(surprises).zip(earlier) {
                sum.add(now * (earlier - CORRELATED * now));
            }
        }
        self.recent_ends.push_front(surprises);
        self.recent_ends.truncate(LAGS[LAGS.len() - 1]);
    }

    pub fn tests(&self) -> Tests {
        let excess = |name: &str, sums: &[ZeroMean]| {
            let z = sums.iter().map(|sum| sum.z()).fold(0.0, f64::max);
            (name.into(), Some(significance::normal(z, sums.len())))
        };
        vec![
            largest("neighbouring labels are exchangeable", self.exchanges.as_flattened()),
            largest("ends are as late as their neighbours", &self.leads),
            excess("neighbours share few arcs", &self.overlaps),
            excess("neighbours' ends have unrelated labels", self.ends_together.as_flattened()),
        ]
    }
}
