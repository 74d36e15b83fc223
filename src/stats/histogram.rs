//! Counts of whole-number values.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

/// How often each value occurred.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Histogram(BTreeMap<usize, u64>);

impl Histogram {
    pub(crate) fn add(&mut self, value: usize) {
        *self.0.entry(value).or_default() += 1;
    }

    /// The values that occurred, in increasing order, with their counts.
    pub fn counts(&self) -> impl Iterator<Item = (usize, u64)> + '_ {
        self.0.iter().map(|(&value, &count)| (value, count))
    }

    /// The mean; not a number for an empty sample.
    pub fn mean(&self) -> f64 {
        self.sum_of(|value| value) / self.total() as f64
    }

    /// The standard error of the mean; not a number for fewer than two posets.
    pub fn standard_error(&self) -> f64 {
        let (mean, total) = (self.mean(), self.total() as f64);
        (self.sum_of(|value| (value - mean).powi(2)) / (total - 1.0) / total).sqrt()
    }

    pub(crate) fn total(&self) -> u64 {
        self.0.values().sum()
    }

    pub(crate) fn count_of(&self, value: usize) -> u64 {
        self.0.get(&value).copied().unwrap_or(0)
    }

    /// The least and the greatest value.
    pub(crate) fn range(&self) -> Option<(usize, usize)> {
        Some((*self.0.first_key_value()?.0, *self.0.last_key_value()?.0))
    }

    /// At most `most` bins of equal width that cover the values, with their counts.
    pub(crate) fn bins(&self, most: usize) -> Vec<(RangeInclusive<usize>, u64)> {
        let Some((least, greatest)) = self.range() else { return Vec::new() };
        let width = (greatest - least + 1).div_ceil(most);
        let bin = |start: usize| {
            let values = start..=start + width - 1;
            (values.clone(), self.0.range(values).map(|(_, count)| count).sum())
        };
        (least..=greatest).step_by(width).map(bin).collect()
    }

    fn sum_of(&self, term: impl Fn(f64) -> f64) -> f64 {
        self.counts().map(|(value, count)| term(value as f64) * count as f64).sum()
    }
}
