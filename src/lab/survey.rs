//! Comparing samples on many statistics.

use crate::bits::row;
use crate::poset::order::for_each_level;
use crate::stats::significance::{against_sample, against_sample_coarsely};
use crate::{Histogram, Poset, Result, Sample, Statistic};

/// The histograms of more statistics than `check` has, level sizes among them.
#[derive(Default)]
pub struct Survey(pub Vec<Histogram>);

impl Survey {
    /// Relations, covers, height, width, minimal and maximal elements; then the sizes of the second,
    /// the middle and the largest level, and the sum of all elements' levels.
    pub fn of(sample: Sample) -> Result<Self> {
        Self::by(sample, shape)
    }

    pub(super) fn add(&mut self, values: Vec<usize>) {
        self.0.resize(values.len(), Histogram::default());
        self.0.iter_mut().zip(values).for_each(|(histogram, value)| histogram.add(value));
    }

    pub(super) fn by(
        sample: Sample,
        measure: impl Fn(&Poset) -> Vec<usize> + Sync,
    ) -> Result<Self> {
        let mut survey = Self::default();
        sample.map_posets(
            |_, poset| measure(poset),
            |values| {
                survey.add(values);
                Ok(())
            },
        )?;
        Ok(survey)
    }

    /// The p-value that two surveys have one distribution: the least over all tests, times their number.
    pub fn agreement(&self, other: &Self) -> f64 {
        let pairs = self.0.iter().zip(&other.0);
        let tests = pairs.flat_map(|(a, b)| [against_sample(a, b), against_sample_coarsely(a, b)]);
        let p: Vec<f64> = tests.flatten().map(|evidence| evidence.p).collect();
        p.iter().fold(1.0, |least, each| least.min(each * p.len() as f64))
    }
}

pub(super) fn shape(poset: &Poset) -> Vec<usize> {
    let mut levels = Vec::new();
    for_each_level(poset.order(), |level| levels.push(row::count(level)));
    let size = |level: usize| levels.get(level).copied().unwrap_or(0);
    let largest = levels.iter().copied().max().unwrap_or(0);
    let sum = levels.iter().enumerate().map(|(level, size)| level * size).sum();
    let statistics = Statistic::ALL[..6].iter().map(|statistic| statistic.of(poset));
    statistics.chain([size(1), size(levels.len() / 2), largest, sum]).collect()
}
