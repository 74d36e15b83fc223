//! The pilot: whether the sweeps serve a request, and how many lie between two posets.
//!
//! Chains run from the unlike starts of the general chain, at ever wider spacings, until both their
//! arcs and their statistics are forgotten within a few readings. As that chain's pilot, it never sees
//! the seed or a clock, and all of it is part of the stream format.

use super::Candidate;
use super::chains::{self, CHAINS, Chains};
use super::rules::{self, Rules};
use crate::Constraint::{MaxInDegree, MaxOutDegree};
use crate::bits::matrix::Matrix;
use crate::constraints::Constraints;
use crate::samplers::autocorrelation::{self, Reading, SHARED};
use crate::samplers::hasse_metropolis::starts;
use crate::samplers::{Diagrams, Findings, Mixing, STARTS, Target};
use crate::{Error, Result, Simd};

/// In spacings: the run before a stage looks, its snapshots of the arcs, and its readings.
const WARM_UP: u64 = 12;
const SNAPSHOTS: usize = 13;
const READINGS: usize = 40;

/// The length is at least this many lags until no correlation is seen.
const LAGS: f64 = 3.0;

/// The pilot gives up after a few seconds' work, or where a poset would take so many times as long as
/// is usual for the general chain. The natural law always gets its first stage, since that chain is slow
/// to move labels far.
const WORK: f64 = 4e9;
const PATIENCE: f64 = 4.0;

/// The candidates that must pass the test, for their share to be known.
const HITS: u32 = 48;

#[derive(Debug)]
pub struct Pilot {
    pub findings: Findings,
    pub diagrams: Diagrams,
    pub(super) rules: Rules,
    /// The constraints that are met by rejection, and the share of candidates that pass.
    pub(super) tested: Constraints,
    pub(super) share: f64,
    sweep_nanos: f64,
}

/// About what a poset takes the general chain, where that mixes well.
pub fn metropolis_nanos(target: &Target) -> f64 {
    let n = target.n as f64;
    2e4 * n * (1.0 + n / 300.0)
}

impl Pilot {
    /// None if the sweeps freeze, are slow to mix, or too seldom meet the other constraints.
    pub fn run(target: &Target, simd: Simd) -> Result<Option<Self>> {
        if !super::takes(target) {
            return Ok(None);
        }
        let (kept, tested) = rules::split(target);
        // The general chain is slow on dense diagrams too.
        let density = if kept.is_dense() { (target.n as f64 / 8.0).max(1.0) } else { 1.0 };
        Self::of_parts(&kept, tested, PATIENCE * metropolis_nanos(target) * density, simd)
    }

    /// A poset may take `most_nanos`.
    pub(super) fn of_parts(
        kept: &Target,
        tested: Constraints,
        most_nanos: f64,
        simd: Simd,
    ) -> Result<Option<Self>> {
        let starts = match starts::search(kept, simd) {
            // The general chain has a witness, or will name every constraint that cannot be met.
            Err(Error::Unsatisfiable(_)) if !tested.is_empty() || kept.witness.is_some() => {
                return Ok(None);
            }
            starts => starts?,
        };
        if starts.len() < 2 {
            return Ok(None);
        }
        let mut ensemble = Ensemble::new(kept, &starts, simd)?;
        let (mut spacing, mut work) = (1, 0.0);
        let (sweeps, reached) = loop {
            let sweep_nanos = ensemble.sweep_nanos();
            let stage = WARM_UP + (SNAPSHOTS + READINGS) as u64;
            work += (spacing * stage * ensemble.len() as u64) as f64 * sweep_nanos;
            let most_work = if spacing > 1 || !kept.natural { WORK } else { f64::INFINITY };
            if LAGS * spacing as f64 * sweep_nanos > most_nanos || work > most_work {
                return Ok(None);
            }
            ensemble.run(WARM_UP * spacing, false);
            let shared = ensemble.shared_arcs(spacing);
            if let Some(arcs) = shared.iter().position(|&share| share <= SHARED)
                && let Some((lag, reached)) = ensemble.statistics(spacing)
            {
                let sweeps = (LAGS * lag * spacing as f64).ceil() as u64;
                break (sweeps.max(spacing * (arcs as u64 + 1)), reached);
            } else if spacing > 1 && shared.iter().all(|&share| share > 0.8) {
                return Ok(None);
            }
            spacing *= 3;
        };
        let mut pilot = Self {
            findings: Findings { length: sweeps, mixing: Mixing::Agreed, witness: 0 },
            diagrams: Diagrams { starts, reached },
            rules: Rules::new(kept),
            tested,
            share: 1.0,
            sweep_nanos: ensemble.sweep_nanos(),
        };
        let nanos = pilot.candidate_nanos(sweeps);
        let share = match pilot.tested.is_empty() {
            true => Some(1.0),
            false => ensemble.share(&pilot.tested, sweeps, nanos / most_nanos, WORK / nanos),
        };
        pilot.share = share.unwrap_or(0.0);
        Ok((nanos <= pilot.share * most_nanos).then_some(pilot))
    }

    pub(super) fn candidate_nanos(&self, sweeps: u64) -> f64 {
        let (n, tests) = (self.rules.n, self.tested.iter().count());
        (sweeps as f64 + 0.2) * self.sweep_nanos + (2 * n + tests.min(1) * (40 + 6 * n)) as f64
    }
}

/// The pilot's chains. Chain `c` began at start `c % STARTS`.
struct Ensemble {
    sets: Vec<Chains>,
    candidate: Candidate,
}

impl Ensemble {
    fn new(target: &Target, starts: &[Matrix], simd: Simd) -> Result<Self> {
        let (n, mut stream) = (target.n, target.pilot_key().child(2).stream(0));
        let mut sets = Vec::new();
        for set in 0..if n <= 128 { STARTS } else { 1 } {
            let mut chains = Chains::new(Rules::new(target), simd)?;
            for chain in 0..CHAINS {
                let start = &starts[(set * CHAINS + chain) % STARTS % starts.len()];
                // With labels of its own, a chain shares arcs with the others only by chance.
                let labels = if target.natural { (0..n).collect() } else { stream.permutation(n) };
                chains.restart(chain, &start.relabelled(&labels), &mut stream);
            }
            sets.push(chains);
        }
        Ok(Self { sets, candidate: Candidate::new(n)? })
    }

    fn len(&self) -> usize {
        self.sets.len() * CHAINS
    }

    fn run(&mut self, sweeps: u64, close: bool) {
        self.sets.iter_mut().for_each(|chains| chains.run(sweeps, close));
    }

    fn arcs(&self, chain: usize) -> Matrix {
        let mut arcs = self.candidate.arcs.clone();
        self.sets[chain / CHAINS].arcs(chain % CHAINS, &mut arcs);
        arcs
    }

    /// A nominal time for one sweep of one chain. A visit lasts as long as its busiest lane.
    fn sweep_nanos(&self) -> f64 {
        let (rules, mut degrees) = (&self.sets[0].rules, 0);
        for arcs in (0..CHAINS).map(|chain| self.arcs(chain)) {
            let largest =
                |bound: crate::Constraint| bound.measure(&self.candidate.poset, Some(&arcs));
            degrees += largest(MaxInDegree) + largest(MaxOutDegree);
        }
        let (n, words) = (rules.n as f64, chains::words(rules.n) as f64);
        let redraws = if rules.redraws { degrees as f64 / (2 * CHAINS) as f64 } else { 0.0 };
        let scans = 1.0 + redraws + if rules.toggles { 3.0 } else { 0.0 };
        let (rows, pivots) = match (rules.natural, rules.reduced) {
            (true, false) => (if rules.toggles { n / scans } else { 0.0 }, 0.0),
            (true, true) => (n / 3.0, 0.0),
            _ => (n, n * f64::from(rules.n.next_power_of_two().ilog2())),
        };
        let visit = scans * (2.0 + 0.8 * words) + (scans * rows + pivots) * (1.0 + words) / 30.0;
        // There are two visits an element, and long rows leave the registers and the first cache.
        n * visit * (1.5 + 0.5 * words).min(6.5)
    }

    /// The arcs that a chain shares with itself beyond chance, 1, 2, … spacings later. Labels stay
    /// where they are meanwhile, or a diagram that never changed its shape would seem to be forgotten.
    fn shared_arcs(&mut self, spacing: u64) -> Vec<f64> {
        self.sets.iter_mut().for_each(|chains| chains.rules.swaps = false);
        let mut series = vec![Vec::new(); self.len()];
        for _ in 0..SNAPSHOTS {
            self.run(spacing, false);
            series.iter_mut().enumerate().for_each(|(chain, seen)| seen.push(self.arcs(chain)));
        }
        self.sets.iter_mut().for_each(|chains| chains.rules.swaps = chains.rules.natural);
        (1..=2 * SNAPSHOTS / 3).map(|lag| autocorrelation::shared_arcs(&series, lag)).collect()
    }

    /// If the chains agree, the spacings until their statistics are uncorrelated, and for each start
    /// some diagrams that were reached from it.
    fn statistics(&mut self, spacing: u64) -> Option<(f64, Vec<Vec<Matrix>>)> {
        let (n, natural) = (self.sets[0].rules.n, self.sets[0].rules.natural);
        let mut series: Vec<Vec<Reading>> = vec![Vec::new(); self.len()];
        let mut reached = vec![Vec::new(); STARTS];
        for taken in 1..=READINGS {
            self.run(spacing, true);
            for (chain, readings) in series.iter_mut().enumerate() {
                let (arcs, order) = (self.arcs(chain), self.candidate.poset.order_mut());
                self.sets[chain / CHAINS].order(chain % CHAINS, order);
                readings.push(autocorrelation::read(&arcs, order, false, natural));
                let is_kept = taken > READINGS / 2 && taken % if n <= 320 { 5 } else { 10 } == 0;
                reached[chain % STARTS].extend(is_kept.then_some(arcs));
            }
        }
        let memory = autocorrelation::memory(&series.iter().map(Vec::as_slice).collect::<Vec<_>>());
        let each = self.len() / STARTS;
        let of_start = |start| {
            series.iter().skip(start).step_by(STARTS).take(each).flatten().copied().collect()
        };
        let by_start: Vec<Vec<Reading>> = (0..STARTS).map(of_start).collect();
        // Starts that agree leave about 4 × time / readings of the variance between them.
        let allowed = 40.0 * memory.time.max(1.0) / (self.len() * READINGS) as f64;
        let agree = autocorrelation::apart(&by_start.iter().map(Vec::as_slice).collect::<Vec<_>>())
            < allowed;
        (agree && memory.lag <= 4.0).then_some((memory.crossing, reached))
    }

    /// The share of candidates that pass. None if it seems to be below `least`, if `most` are too few
    /// to tell, or if those that pass come in runs, which would be a slow mode of their own.
    fn share(&mut self, tested: &Constraints, sweeps: u64, least: f64, most: f64) -> Option<f64> {
        let (chains, mut passed) = (&mut self.sets[0], [false; CHAINS]);
        let (mut tried, mut hits, mut runs) = (0.0, 0, 0.0);
        while hits < HITS {
            if least * tried > f64::from(2 * hits + 4) || tried > most {
                return None;
            }
            chains.run(sweeps, true);
            for (chain, passed) in passed.iter_mut().enumerate() {
                let before = std::mem::replace(passed, self.candidate.read(chains, chain, tested));
                hits += u32::from(*passed);
                runs += f64::from(before && *passed);
            }
            tried += CHAINS as f64;
        }
        let (share, hits) = (f64::from(hits) / tried, f64::from(hits));
        (runs <= share * hits + 3.0 * (share * hits).sqrt() + 2.0).then_some(share)
    }
}
