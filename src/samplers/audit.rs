//! The audit of a pilot's length: whether chains forget their [`Profile`] within it.
//!
//! A number that stands still in all of a pilot's chains looks perfectly mixed, and so does one that the pilot
//! does not watch. So the audit begins at diagrams that were *made* to differ, in the sizes of their levels and
//! in their natural labels. If a chain then stays nearer to its own past than to its neighbour, it remembers.
//! Stillness passes only where the chains all came back to it, or no other diagram was found.
//!
//! It can change a released request's posets, so it fails a length only on strong and repeated evidence. It
//! counts work and never sees the seed, and is part of the stream format.

use super::autocorrelation::SHARED;
use super::profile::{DISTANCES, Profile};
use crate::bits::real::ln;

/// Readings within a length. A reversible chain's correlation falls no faster than geometrically, so a short
/// lag, which needs far fewer readings, gives a lower bound at the whole length.
const READINGS: u64 = 4;

/// A stage has twice the readings of the one before, which serves it as a warm-up.
const FIRST_STAGE: usize = 8;
const AMPLE_STAGE: usize = 64;

/// In standard errors above the tolerance: a correlation that calls for another stage, and one that fails it.
const SUSPECT: f64 = 2.5;
const FAILING: f64 = 4.0;

/// So many stages in a row must fail, or one fewer once the work is spent.
const FAILURES: usize = 3;

/// Whether no more than [`SHARED`] of any part of the profile is seen to outlast `length`.
///
/// `stage` returns each chain's profiles, so many and so far apart, and its work. An eighth of `budget` is spent if
/// nothing is suspect, or less where that is ample.
pub fn is_forgotten(
    length: u64,
    budget: f64,
    mut stage: impl FnMut((usize, u64)) -> (Vec<Vec<Profile>>, f64),
) -> bool {
    let spacing = length.div_ceil(READINGS).max(1);
    let (mut readings, mut spent, mut failures) = (FIRST_STAGE, 0.0, 0);
    loop {
        let (series, work) = stage((readings, spacing));
        spent += work;
        let (mut is_suspect, mut fails) = (false, false);
        for lag in 1..=length.div_ceil(spacing).max(1) {
            let tolerance = tolerance(lag * spacing, length);
            let excess = excess(&series, lag as usize, tolerance);
            // An estimate above a tolerance that is well clear of the noise is worth a closer look too.
            let is_clear = tolerance > FAILING * nominal_error(&series, lag as usize);
            is_suspect |= excess > if is_clear { 0.0 } else { SUSPECT };
            fails |= excess > FAILING;
        }
        failures = if fails { failures + 1 } else { 0 };
        let is_spent = 2.0 * spent > budget;
        let is_ample = readings >= AMPLE_STAGE || 8.0 * spent > budget;
        if failures + usize::from(is_spent) >= FAILURES {
            return false;
        } else if failures == 0 && is_spent || !is_suspect && is_ample {
            return true;
        }
        readings *= 2;
    }
}

/// The correlation at `lag` that falls to [`SHARED`] at `length`, by bisection on the portable logarithm.
fn tolerance(lag: u64, length: u64) -> f64 {
    let wanted = ln(SHARED) * lag.min(length) as f64 / length.max(1) as f64;
    (1..=20)
        .map(|bit| 1.0 / f64::from(1 << bit))
        .fold(0.0, |x, bit| if ln(x + bit) < wanted { x + bit } else { x })
}

/// That of a correlation among independent readings.
fn nominal_error(series: &[Vec<Profile>], lag: usize) -> f64 {
    (2.0 / ((series[0].len() - lag) * series.len()) as f64).sqrt()
}

/// By how many standard errors the greatest correlation at a lag exceeds `tolerance`. The error is the larger
/// of what independent readings would have and what these show, which guards against rare events.
fn excess(series: &[Vec<Profile>], lag: usize, tolerance: f64) -> f64 {
    let distances = |time: usize| {
        let (mut own, mut chance) = ([0.0; DISTANCES], [0.0; DISTANCES]);
        for (chain, other) in series.iter().zip(series.iter().cycle().skip(1)) {
            chain[time].add_distances(&chain[time + lag], &mut own);
            chain[time].add_distances(&other[time + lag], &mut chance);
        }
        (own, chance)
    };
    let times: Vec<_> = (0..series[0].len() - lag).map(distances).collect();
    let count = times.len() as f64;
    let artanh = |r: f64| ln((1.0 + r) / (1.0 - r).max(1e-9)) / 2.0;
    let score = |d: usize| {
        let terms = || times.iter().map(|(own, chance)| (1.0 - tolerance) * chance[d] - own[d]);
        let mean = terms().sum::<f64>() / count;
        if mean <= 0.0 {
            return 0.0;
        }
        let correlation =
            tolerance + mean * count / times.iter().map(|time| time.1[d]).sum::<f64>();
        let nominal = nominal_error(series, lag);
        let shown = terms().map(|term| (term - mean) * (term - mean)).sum::<f64>().sqrt() / count;
        ((artanh(correlation) - artanh(tolerance)) / nominal).min(mean / shown)
    };
    (0..DISTANCES).map(score).fold(0.0, f64::max)
}
