//! Drawing the number of layers and their sizes in proportion to the posets that they admit.
//!
//! The weight is sharp in every direction but one: the layers can slide along the order together,
//! with a thin layer growing at one end as one vanishes at the other. Moves of single elements would
//! take far too long over that, and could not pass between two peaks. So a survey first finds typical
//! sizes for each *phase*, its anchor. The chain then also leaps from one anchor to another, carrying
//! its deviation along. The leap is its own reverse, so the anchors decide speed and not the distribution.

use std::collections::BTreeMap;

use super::sizes::Sizes;
use crate::bits::random::{Key, Stream, running_totals};
use crate::bits::real::ln;
use crate::bits::sort::SortCold;

/// Anchors and peaks whose scores are this far below the best are left out.
const NEGLIGIBLE: f64 = 16.0;

/// The steps of one survey, and how much each one raises the bias against its phase.
const SURVEY_STEPS: usize = 400_000;
const PUSH: f64 = 2e-3;

pub struct Layerings {
    /// By phase.
    anchors: BTreeMap<usize, Sizes>,
    /// The phases, and the running totals of their anchors' rough weights.
    phases: Vec<usize>,
    totals: Vec<f64>,
}

impl Layerings {
    pub fn new(n: usize, relations: usize) -> Self {
        let mut stream = Key::new(0, u64::MAX - 5, n).stream(0);
        let counts: Vec<usize> = (1..=n).collect();
        let too_few = |&layers: &usize| {
            let sizes = Sizes::even(n, layers, relations);
            sizes.chosen() > sizes.free() as isize
        };
        let fewest = 1 + counts.partition_point(too_few);
        let candidates = (fewest..=n.min(3 * fewest + 1)).step_by(fewest.div_ceil(6));
        let mut peaks: Vec<_> = candidates
            .map(|layers| anneal(Sizes::even(n, layers, relations), &mut stream))
            .collect();
        peaks.sort_cold_by(|a, b| b.score.total_cmp(&a.score));

        let (best, mut anchors) = (peaks[0].score, BTreeMap::<usize, Sizes>::new());
        for peak in peaks.iter().take(4).filter(|peak| peak.score > best - 4.0 * NEGLIGIBLE) {
            for anchor in survey(peak.clone(), n, relations, &mut stream).chain([peak.clone()]) {
                let known = anchors.entry(anchor.phase()).or_insert(anchor.clone());
                if anchor.score > known.score {
                    *known = anchor;
                }
            }
        }
        let best = anchors.values().fold(best, |best, anchor| best.max(anchor.score));
        anchors.retain(|_, anchor| anchor.score > best - NEGLIGIBLE);
        // The fourth power of 1 / (1 + x + x²/2 + x³/6) is near enough to exp(−4x).
        let weight = |anchor: &Sizes| {
            let x = (best - anchor.score) / 4.0;
            let root = 1.0 / (1.0 + x * (1.0 + x * (0.5 + x / 6.0)));
            root * root * root * root
        };
        let (phases, totals) =
            (anchors.keys().copied().collect(), running_totals(anchors.values().map(weight)));
        Self { anchors, phases, totals }
    }

    /// The steps of a draw. The slowest local mode, a long wave in the sizes, needs about the square
    /// of the number of layers; thin layers damp it.
    pub fn steps(&self) -> usize {
        let layers = self.anchors.values().map(|anchor| anchor.layers().len()).max().unwrap_or(0);
        1500 + 12 * layers * layers.min(24)
    }

    pub fn draw(&self, steps: usize, stream: &mut Stream) -> Sizes {
        let mut sizes = self.anchors[&self.phases[stream.weighted(&self.totals)]].clone();
        let leap_every = 4 + sizes.layers().len();
        for step in 1..=steps {
            sizes.step(1, 1.0, |_| 0.0, stream);
            if step % leap_every == 0 {
                sizes = self.leap(&sizes, stream).unwrap_or(sizes);
            }
        }
        sizes
    }

    fn leap(&self, sizes: &Sizes, stream: &mut Stream) -> Option<Sizes> {
        let phase = self.phases[stream.below(self.phases.len())];
        let moved = sizes.carried(self.anchors.get(&sizes.phase())?, &self.anchors[&phase])?;
        let accepted = moved.phase() == phase && moved.score - sizes.score >= ln(stream.fraction());
        accepted.then_some(moved)
    }
}

/// Cools from moves of many elements to moves of one, and returns the best sizes that it saw.
pub(super) fn anneal(mut sizes: Sizes, stream: &mut Stream) -> Sizes {
    let (layers, mut best) = (sizes.layers().len(), sizes.clone());
    let mut stride = sizes.layers()[0].div_ceil(4);
    while stride > 0 {
        for _ in 0..(2000 + 60 * layers * layers).min(60_000) {
            let count = 1 + stream.below(stride);
            sizes.step(count, (stride * stride) as f64 / 4.0, |_| 0.0, stream);
            if sizes.score > best.score {
                best.clone_from(&sizes);
            }
        }
        stride = 2 * stride / 3;
    }
    best
}

/// Wanders from a peak, pushed away from the phases that it has seen, and returns the best sizes
/// that it finds for each of them.
fn survey(
    mut sizes: Sizes,
    n: usize,
    relations: usize,
    stream: &mut Stream,
) -> impl Iterator<Item = Sizes> + use<> {
    let (mut bias, mut best) = (vec![0.0; n], BTreeMap::<usize, Sizes>::new());
    let steps = SURVEY_STEPS * 32 / sizes.layers().len().max(32);
    for _ in 0..steps {
        sizes.step(1, 0.5, |phase| bias[phase], stream);
        let phase = sizes.phase();
        bias[phase] += PUSH;
        if best.get(&phase).is_none_or(|known| sizes.score > known.score) {
            best.insert(phase, sizes.clone());
        }
    }
    for (&phase, sizes) in &mut best {
        let stay = |found| if found == phase { 0.0 } else { f64::INFINITY };
        let polish = (8 * sizes.layers().len().pow(2)).min(4000);
        (0..polish).for_each(|_| sizes.step(1, 0.1, stay, stream));
    }
    best.into_values().map(move |sizes| Sizes::new(sizes.layers().iter().copied(), relations))
}
