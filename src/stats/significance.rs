//! P-values. Most are large-sample approximations, so cells are pooled until they are well filled.

use std::collections::BTreeSet;

use statrs::function::beta::beta_reg;
use statrs::function::erf::erfc;
use statrs::function::gamma::{gamma_lr, gamma_ur};

use super::Histogram;

/// The least count that a pooled cell is expected to have.
const WELL_FILLED: f64 = 10.0;

/// The outcome of a test that could be run.
#[derive(Clone, Debug)]
pub struct Evidence {
    pub p: f64,
    pub detail: String,
}

/// Named tests, with no evidence where the sample is too small.
pub type Tests = Vec<(String, Option<Evidence>)>;

pub fn chi_squared(statistic: f64, degrees: usize) -> Evidence {
    let p = if statistic > 0.0 { gamma_ur(degrees as f64 / 2.0, statistic / 2.0) } else { 1.0 };
    Evidence { p, detail: format!("chi-squared {statistic:.1} on {degrees} df") }
}

/// Two-sided, for the largest of `tries` standard normal scores.
pub fn normal(z: f64, tries: usize) -> Evidence {
    let p = (erfc(z.abs() / std::f64::consts::SQRT_2) * tries as f64).min(1.0);
    let among = if tries > 1 { format!(", the largest of {tries}") } else { String::new() };
    Evidence { p, detail: format!("z = {z:.2}{among}") }
}

/// The test of the largest score among some sums.
pub fn largest(name: &str, sums: &[ZeroMean]) -> (String, Option<Evidence>) {
    let z = sums.iter().map(|sum| sum.z()).max_by(|a, b| a.abs().total_cmp(&b.abs()));
    (name.into(), z.map(|z| normal(z, sums.len())))
}

/// Chernoff's bound on the chance that independent trials fall this far to one side of their mean.
pub fn chernoff(found: u64, expected: f64, trials: u64) -> f64 {
    let term = |found: f64, mean: f64| if found > 0.0 { found * (found / mean).ln() } else { 0.0 };
    let (found, trials) = (found as f64, trials as f64);
    (-term(found, expected) - term(trials - found, trials - expected)).exp()
}

/// The chance that a Poisson count is at least `found`.
pub fn poisson_tail(found: u64, mean: f64) -> f64 {
    if found == 0 { 1.0 } else { gamma_lr(found as f64, mean) }
}

/// A bound on the chance that the first of two samples of one distribution gets so many of their hits.
pub fn excess(hits: [u64; 2], sizes: [u64; 2]) -> f64 {
    let share = sizes[0] as f64 / (sizes[0] + sizes[1]) as f64;
    let is_above_its_share = hits[0] as f64 > share * (hits[0] + hits[1]) as f64;
    if is_above_its_share { beta_reg(hits[0] as f64, hits[1] as f64 + 1.0, share) } else { 1.0 }
}

/// Terms that should have mean zero.
#[derive(Clone, Copy, Default)]
pub struct ZeroMean {
    sum: f64,
    squares: f64,
}

impl ZeroMean {
    pub fn add(&mut self, term: f64) {
        self.sum += term;
        self.squares += term * term;
    }

    pub fn z(self) -> f64 {
        if self.squares > 0.0 { self.sum / self.squares.sqrt() } else { 0.0 }
    }
}

/// Merges neighbouring cells until `filled` holds for each. None if fewer than two are left.
fn pool(
    cells: impl Iterator<Item = [f64; 2]>,
    filled: impl Fn([f64; 2]) -> bool,
) -> Option<Vec<[f64; 2]>> {
    let (mut pooled, mut open) = (Vec::new(), [0.0; 2]);
    for [a, b] in cells {
        open = [open[0] + a, open[1] + b];
        if filled(open) {
            pooled.push(std::mem::take(&mut open));
        }
    }
    let last: &mut [f64; 2] = pooled.last_mut()?;
    *last = [last[0] + open[0], last[1] + open[1]];
    (pooled.len() > 1).then_some(pooled)
}

/// Against a distribution with the given weight for each value from 0, which must cover the histogram.
pub fn against_law(histogram: &Histogram, weights: &[f64]) -> Option<Evidence> {
    let scale = histogram.total() as f64 / weights.iter().sum::<f64>();
    let cells = weights
        .iter()
        .enumerate()
        .map(|(value, weight)| [histogram.count_of(value) as f64, weight * scale]);
    let pooled = pool(cells, |[_, expected]| expected >= WELL_FILLED)?;
    let statistic =
        pooled.iter().map(|[found, expected]| (found - expected).powi(2) / expected).sum();
    Some(chi_squared(statistic, pooled.len() - 1))
}

/// Whether two independent samples have the same distribution.
pub fn against_sample(first: &Histogram, second: &Histogram) -> Option<Evidence> {
    in_cells_of(WELL_FILLED, first, second)
}

/// As [`against_sample`] in at most a dozen cells, which sees a shift of a wide distribution far sooner.
pub fn against_sample_coarsely(first: &Histogram, second: &Histogram) -> Option<Evidence> {
    in_cells_of(WELL_FILLED.max(first.total().min(second.total()) as f64 / 12.0), first, second)
}

fn in_cells_of(least: f64, first: &Histogram, second: &Histogram) -> Option<Evidence> {
    let (a, b) = (first.total() as f64, second.total() as f64);
    let values: BTreeSet<_> =
        first.counts().chain(second.counts()).map(|(value, _)| value).collect();
    let cells = values
        .into_iter()
        .map(|value| [first.count_of(value) as f64, second.count_of(value) as f64]);
    let pooled = pool(cells, |[x, y]| (x + y) * a.min(b) / (a + b) >= least)?;
    let statistic = pooled.iter().map(|[x, y]| (x * b - y * a).powi(2) / (a * b * (x + y))).sum();
    Some(chi_squared(statistic, pooled.len() - 1))
}

/// The total variation distance that a perfect sampler is expected to show over equally likely
/// cells: by de Moivre's formula for the mean absolute deviation of a binomial count.
pub fn expected_distance(samples: u64, cells: f64) -> f64 {
    if cells <= 1.0 {
        return 0.0;
    }
    let (p, past_mean) = (1.0 / cells, (samples as f64 / cells) as u64 + 1);
    let ln_mass = statrs::function::factorial::ln_binomial(samples, past_mean)
        + past_mean as f64 * p.ln()
        + (samples - past_mean) as f64 * (-p).ln_1p();
    cells * past_mean as f64 * (1.0 - p) * ln_mass.exp() / samples as f64
}

#[cfg(unit_tests)]
pub(crate) mod tests {
    use super::*;

    pub fn textbook_values() {
        assert!((chi_squared(18.307, 10).p - 0.05).abs() < 1e-4);
        assert!((normal(-1.96, 1).p - 0.05).abs() < 1e-4);
        for (cells, distance) in [(19.0, 0.0054), (219.0, 0.0187), (4231.0, 0.0821)] {
            assert!((expected_distance(100_000, cells) - distance).abs() < 2e-4);
        }
    }
}
