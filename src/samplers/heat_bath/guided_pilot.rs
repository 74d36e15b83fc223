//! The pilot's measurements for guided moves. It tunes the prices of relations as it goes, and its runs are
//! short, since such requests take tens of sweeps a poset. All of it is part of the stream format.

use super::ensemble::{Ensemble, Measured, Stage};
use super::relations::{PRICE_BITS, Prices};
use crate::bits::matrix::Matrix;
use crate::bits::sort::SortCold;
use crate::samplers::autocorrelation::{self, SHARED};
use crate::samplers::{Effort, Mixing, Target, profile};

/// The pilot gives up after about so many nanoseconds, or so many sweeps. Dense diagrams get the first number:
/// they mix soon, or else have thick layers that no run would shift.
const WORK: (f64, f64) = (2.5e9, 5e10);
const MOST_SWEEPS: f64 = 30_000.0;

/// Where no practical length would be enough, a poset gets this one.
const TOKEN_LENGTH: u64 = 16;

/// The rounds of a stage's warm-up, each of which adjusts the prices.
const ROUNDS: u64 = 32;

/// A stage has from so many readings to so many, as far as this work allows.
const READINGS: (usize, usize) = (20, 100);
const CHEAP_WORK: f64 = 3e7;

/// It is the last if no correlation is seen after so many readings.
const LONGEST_LAG: f64 = 6.0;

/// The snapshots of the arcs are from so many to so many, as far as that work allows.
const SNAPSHOTS: (usize, usize) = (4, 12);

/// At least this share of the half sweeps must end on the number of relations.
const LEAST_HITS: f64 = 0.01;

/// A brief pilot saves work once it has done so much, or where the least stage would take that.
pub const BRIEF_WORK: f64 = CHEAP_WORK;

/// It then begins with a stage of so many readings, which is enough for the lag of a large sparse network.
const BRIEF_READINGS: usize = 10;

pub fn measure(ensemble: &mut Ensemble, target: &Target) -> Option<Measured> {
    let nanos = ensemble.len() as f64 * ensemble.sweep_nanos();
    let work = if target.is_dense() { WORK.0 } else { WORK.1 };
    let most_sweeps = (work / nanos).min(MOST_SWEEPS) as u64;
    let (mut tuner, mut spacing) = (Tuner::new(ensemble.rules().n), 1);
    let mut may_glance = target.effort == Effort::Brief;
    loop {
        let pace = tuner.warm_up(ensemble, 8 * spacing);
        (2.0 * pace * LEAST_HITS < 1.0).then_some(())?;
        let sweeps = spacing as f64 * pace;
        let mut readings = ((CHEAP_WORK / (sweeps * nanos)) as usize).clamp(READINGS.0, READINGS.1);
        let is_glance =
            std::mem::take(&mut may_glance) && READINGS.0 as f64 * sweeps * nanos > BRIEF_WORK;
        if is_glance {
            readings = BRIEF_READINGS;
        }
        // Chains that drift off their relations would never finish.
        ensemble.most_sweeps =
            ensemble.sweeps() + most_sweeps.max(8 * readings as u64 * sweeps.ceil() as u64);
        if target.effort == Effort::Token {
            let reached = ensemble.reached()?;
            return Some(Measured { length: TOKEN_LENGTH, mixing: Mixing::Apart, pace, reached });
        }
        let Stage { series, memory, starts_agree, reached } =
            ensemble.stage((readings, spacing))?;
        let found = |length, mixing| Some(Measured { length, mixing, pace, reached });
        // A glance sees only lags below half its readings.
        if starts_agree && memory.lag <= if is_glance { 4.0 } else { LONGEST_LAG } {
            let length = (autocorrelation::length(&series) * spacing as f64).ceil() as u64;
            return match forgetting_arcs(ensemble, length, pace * nanos, target.effort) {
                Some(length) => found(length, Mixing::Agreed),
                None => found(length, Mixing::Unverified),
            };
        } else if 3 * ensemble.sweeps() > most_sweeps {
            let is_apart = !starts_agree || 4.0 * memory.time > readings as f64;
            return found(TOKEN_LENGTH, if is_apart { Mixing::Apart } else { Mixing::Unverified });
        }
        spacing *= if is_glance { 1 } else { 3 };
    }
}

/// The least length from this one on, each unit of which takes `nanos`, at which the arcs are forgotten too, with the
/// labels held still.
///
/// The long chain that a height asks for then keeps its elements, and so its arcs, though only their labels tell
/// it from any other. So arcs may be forgotten by their ends' ranks instead, in half the length.
fn forgetting_arcs(
    ensemble: &mut Ensemble,
    mut length: u64,
    nanos: f64,
    effort: Effort,
) -> Option<u64> {
    if effort == Effort::Brief && length as f64 * nanos > BRIEF_WORK {
        // Arcs are forgotten sooner than statistics as a rule, and one short run shows that.
        let snapshots = ensemble.snapshots((2, length.div_ceil(2)))?;
        if autocorrelation::shared_arcs(&snapshots, 1) <= SHARED {
            return Some(length);
        }
    }
    loop {
        let spacing = length.div_ceil(3);
        let count =
            ((CHEAP_WORK / (spacing as f64 * nanos)) as usize).clamp(SNAPSHOTS.0, SNAPSHOTS.1);
        let snapshots = ensemble.snapshots((count, spacing))?;
        let forgotten = |series: &[Vec<Matrix>]| {
            let lag =
                (1..count.min(7)).find(|&lag| autocorrelation::shared_arcs(series, lag) <= SHARED);
            lag.map(|lag| lag as u64 * spacing)
        };
        let by_ranks = if ensemble.rules().heights.is_some() {
            let ranked: Vec<Vec<_>> =
                snapshots.iter().map(|taken| taken.iter().map(ranked).collect()).collect();
            forgotten(&ranked).map(|length| 2 * length)
        } else {
            None
        };
        match forgotten(&snapshots).into_iter().chain(by_ranks).min() {
            Some(enough) => return Some(length.max(enough)),
            None => length = count.min(7) as u64 * spacing,
        }
    }
}

/// The diagram with its elements numbered by their levels, from the bottom and then from the top.
fn ranked(arcs: &Matrix) -> Matrix {
    let ([depths, rises], mut elements) =
        (profile::levels(arcs, true), Vec::from_iter(0..arcs.n()));
    elements.sort_cold_by_key(|&x| (depths[x], rises[x]));
    arcs.relabelled(&elements)
}

/// Sets each side's price so that chains stray about as far on both. That cancels the slope of the number of
/// diagrams, which would else carry them off.
struct Tuner {
    /// The mean distance from the number of relations that is aimed for. With less, more moves are refused, and
    /// with more, fewer sweeps are hits.
    scale: f64,
    prices: [f64; 2],
    /// The sweeps for each hit.
    pace: f64,
}

impl Tuner {
    fn new(n: usize) -> Self {
        let scale = 2.5 + n as f64 / 28.0;
        Self { scale, prices: [1.0; 2], pace: 1.0 }
    }

    /// Runs for about so many hits, and returns the sweeps for each.
    fn warm_up(&mut self, ensemble: &mut Ensemble, hits: u64) -> f64 {
        if ensemble.rules().prices.is_none() {
            ensemble.run(hits);
            return 1.0;
        }
        let each = (hits as f64 * self.pace.max(self.scale) / ROUNDS as f64).ceil();
        let (mut seen, mut on_target) = (1.0, 1.0);
        for round in 0..ROUNDS {
            ensemble.set_prices(Prices(
                self.prices.map(|price| (price * f64::from(1 << PRICE_BITS)) as i32),
            ));
            let (mut strayed, is_late) = ([0.0; 2], f64::from(round >= ROUNDS / 2));
            for _ in 0..each as u64 {
                ensemble.run(1);
                for excess in ensemble.excesses() {
                    strayed[usize::from(excess > 0)] += f64::from(excess.abs());
                    (seen, on_target) =
                        (seen + is_late, on_target + is_late * f64::from(excess == 0));
                }
            }
            let (aim, step) =
                (self.scale / 2.0 * each * ensemble.len() as f64, 0.8 / (1.0 + round as f64 / 8.0));
            for (price, strayed) in self.prices.iter_mut().zip(strayed) {
                let change = step * (strayed - aim) / (strayed + aim)
                    * (price.abs() / 2.0 + 1.0 / self.scale);
                *price = (*price + change).clamp(-12.0, 12.0);
            }
        }
        self.pace = seen / on_target / 2.0;
        self.pace
    }
}
