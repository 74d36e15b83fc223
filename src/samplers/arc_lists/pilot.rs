//! The pilot: four chains from unlike starts run until they agree, and until they have forgotten their arcs.
//!
//! It never sees the user's seed or a clock, and all of it is part of the stream format.

use super::chain::Chain;
use super::depths::levels;
use super::network::{self, Arc, DOWN, Network, Snapshot, UP};
use super::starts;
use crate::Constraint::{Height, Minimal};
use crate::bits::random::Stream;
use crate::crew;
use crate::samplers::autocorrelation::{self, Reading, SHARED};
use crate::samplers::{Findings, Mixing, StartChoice, Target};

/// The readings of each chain before the first look. Each later look comes after a quarter more.
const FIRST_LOOK: usize = 32;

/// Past so many readings, every second one is dropped and their spacing is doubled.
const MOST_READINGS: usize = 256;

/// Each chain must be watched for so many times the lag at which its correlation falls to a fifth. While the work
/// is below the second number, it is watched for three times as long.
const LAGS_WATCHED: f64 = 8.0;
const CHEAP_WORK: u64 = 50_000_000;

/// The share of a number's variance that may lie between the chains.
const MOST_APART: f64 = 0.3;

/// The pilot gives up after so many nanoseconds for each element, with at least a thousand elements counted.
const WORK_AN_ELEMENT: u64 = 2_000_000;

/// Where no practical length is seen to be enough, a poset gets this share of each chain's run.
const TOKEN_SHARE: u64 = 8;

#[derive(Debug)]
pub struct Pilot {
    pub findings: Findings,
    pub sweep_nanos: f64,
    /// For each chain, some networks that it reached.
    reached: Vec<Vec<Snapshot>>,
}

/// One chain, with what has been seen of it.
struct Watched {
    chain: Chain,
    readings: Vec<Reading>,
    reached: Vec<Snapshot>,
}

impl Pilot {
    /// None if fewer than two starts are found.
    pub fn run(target: &Target) -> Option<Self> {
        let budget = WORK_AN_ELEMENT * target.n.max(1000) as u64;
        let find = |kind: &mut usize| starts::find(target, *kind, budget / 16);
        let found = crew::map(&mut Vec::from_iter(0..starts::COUNT), find).into_iter().flatten();
        let watch = |chain| Watched { chain, readings: Vec::new(), reached: Vec::new() };
        let mut all = Vec::from_iter(found.map(watch));
        (all.len() > 1).then_some(())?;
        let (mut spacing, mut wanted) = (1, FIRST_LOOK);
        loop {
            let (before, sweeps) = (work(&all), (wanted - all[0].readings.len()) as u64 * spacing);
            crew::map(&mut all, |watched| watched.extend(wanted, spacing));
            let spent = work(&all);
            let sweep_nanos = (spent - before) as f64 / (sweeps * all.len() as u64) as f64;
            // The first third is the run from the starts.
            let series = Vec::from_iter(all.iter().map(|watched| &watched.readings[wanted / 3..]));
            let memory = autocorrelation::memory_above(0.2, &series);
            let lags = LAGS_WATCHED * if spent < CHEAP_WORK { 3.0 } else { 1.0 };
            let agree =
                memory.apart < MOST_APART && series[0].len() as f64 >= lags * memory.crossing;
            let (run, is_frozen) = (wanted as u64 * spacing, has_frozen_levels(target, &series));
            if agree || spent > budget {
                let length = (autocorrelation::length(&series) * spacing as f64).ceil() as u64;
                let arcs = (agree && !is_frozen).then(|| forgetting_arcs(target, &mut all, run));
                let (length, mixing) = match arcs.flatten() {
                    Some(enough) => (length.max(enough), Mixing::Agreed),
                    None if memory.apart < MOST_APART => (run / TOKEN_SHARE, Mixing::Unverified),
                    None => (run / TOKEN_SHARE, Mixing::Apart),
                };
                let reached = all.into_iter().map(Watched::latest).collect();
                let findings = Findings { length, mixing, witness: 0 };
                return Some(Self { findings, sweep_nanos, reached });
            }
            if wanted > MOST_READINGS {
                all.iter_mut()
                    .for_each(|one| autocorrelation::keep_every_second(&mut one.readings));
                (wanted, spacing) = (wanted / 2, 2 * spacing);
            }
            wanted += wanted / 4;
        }
    }

    pub(super) fn start(&self, origin: StartChoice, stream: &mut Stream) -> &Snapshot {
        let chain = match origin {
            StartChoice::Chain(chain) => chain % self.reached.len(),
            _ => stream.below(self.reached.len()),
        };
        &self.reached[chain][stream.below(self.reached[chain].len())]
    }
}

fn work(all: &[Watched]) -> u64 {
    all.iter().map(|watched| watched.chain.work).sum()
}

impl Watched {
    fn extend(&mut self, readings: usize, spacing: u64) {
        while self.readings.len() < readings {
            self.chain.run(spacing);
            self.readings.push(read(&self.chain.network));
        }
        self.reached.push(self.chain.network.snapshot());
    }

    /// The networks of the last four looks, which all lie within the readings that were judged, and the present one.
    fn latest(mut self) -> Vec<Snapshot> {
        self.reached.drain(..self.reached.len().saturating_sub(4));
        self.reached.push(self.chain.network.snapshot());
        self.reached
    }
}

/// The place of the sum of the elements' depths in a reading.
const DEPTHS: usize = 5;

/// The arcs, the height and five numbers for each side, among them where the ends and the levels lie among the labels.
fn read(network: &Network) -> Reading {
    let order = network.in_order();
    let labels = network::labels(&order);
    let depths = levels(network, DOWN, order.iter().copied());
    let rises = levels(network, UP, order.iter().rev().copied());
    let (mut sums, mut sizes) = ([0; 18], vec![0; network.n()]);
    for (label, &x) in order.iter().enumerate() {
        let [out, into] = [UP, DOWN].map(|side| network.neighbours(side, x).len());
        let [depth, rise] = [&depths, &rises].map(|levels| usize::from(levels[usize::from(x)]));
        let heads = network.neighbours(UP, x).iter().map(|&y| usize::from(labels[usize::from(y)]));
        let length = heads.sum::<usize>() - out * label;
        let side = |level: usize, degree: usize| {
            let is_end = usize::from(degree == 0);
            [level, is_end, degree * degree, label * is_end, label * level, label * degree]
        };
        let both = [out, length, out * into, usize::from(out + into == 0), 2 * sizes[depth] + 1];
        let terms = both.into_iter().chain(side(depth, into)).chain(side(rise, out));
        sums.iter_mut().zip(terms).for_each(|(sum, term)| *sum += term as u64);
        sums[17] = sums[17].max(depth as u64);
        sizes[depth] += 1;
    }
    sums.map(|sum| sum as f64)
}

/// Whether no element was seen to change its level, though the constraints would let it. A number that never moves
/// looks perfectly mixed.
fn has_frozen_levels(target: &Target, series: &[&[Reading]]) -> bool {
    let (fewest_sources, most_sources) = target.ends(Minimal);
    let are_fixed = target.ends(Height).1 <= 2 && fewest_sources == most_sources;
    let is_still = |chain: &&[Reading]| chain.iter().all(|one| one[DEPTHS] == chain[0][DEPTHS]);
    !are_fixed && series.iter().any(is_still)
}

/// The sweeps after which the chains share few enough arcs with their own past, unless that takes more than `most`.
///
/// Elements are followed whatever their keys do, or a network that never changed its shape would seem forgotten. The
/// long path that a height asks for may keep its elements, since only their labels tell them from any others.
fn forgetting_arcs(target: &Target, all: &mut [Watched], most: u64) -> Option<u64> {
    let mut labelled = crew::map(all, |watched| watched.chain.network.labelled_arcs());
    labelled.iter_mut().for_each(|arcs| arcs.sort_unstable());
    let common =
        |pair: &[Vec<Arc>]| pair[0].iter().filter(|arc| pair[1].binary_search(arc).is_ok()).count();
    let by_chance = labelled.windows(2).map(common).sum::<usize>() as f64 / (all.len() - 1) as f64;
    let arcs = labelled.iter().map(Vec::len).sum::<usize>() as f64 / all.len() as f64;
    let allowed = by_chance + SHARED * (arcs - by_chance) + (target.ends(Height).0 - 1) as f64;
    (1..=most).find(|_| {
        let kept = crew::map(all, |Watched { chain, reached, .. }| {
            chain.run(1);
            reached[reached.len() - 1].arcs.iter().filter(|&&arc| chain.network.has(arc)).count()
        });
        kept.iter().sum::<usize>() as f64 <= allowed * all.len() as f64
    })
}
