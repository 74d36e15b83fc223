//! The chains of a pilot, and what is measured on them.

use super::chains::{self, CHAINS, Chains};
use super::rules::Rules;
use super::{Candidate, Moves};
use crate::Constraint::{MaxInDegree, MaxOutDegree};
use crate::bits::matrix::Matrix;
use crate::constraints::Constraints;
use crate::samplers::autocorrelation::{self, Reading};
use crate::samplers::profile::Profile;
use crate::samplers::{STARTS, Target};
use crate::{Result, Simd};

/// The snapshots of the arcs in a stage of the pilot, and its readings.
pub const SNAPSHOTS: usize = 13;
pub const READINGS: usize = 40;

/// The candidates that must pass the test, for their share to be known.
const HITS: u32 = 48;

/// The pilot's chains. Chain `c` began at start `c % STARTS`.
pub struct Ensemble {
    sets: Vec<Chains>,
    candidate: Candidate,
    moves: Moves,
}

impl Ensemble {
    pub fn new(target: &Target, moves: Moves, starts: &[Matrix], simd: Simd) -> Result<Self> {
        let (n, mut stream) = (target.n, target.pilot_key().child(2).stream(0));
        let mut sets = Vec::new();
        for set in 0..if n <= 128 { STARTS } else { 1 } {
            let mut chains = Chains::new(Rules::new(target, moves), simd)?;
            for chain in 0..CHAINS {
                let start = &starts[(set * CHAINS + chain) % STARTS % starts.len()];
                // With labels of its own, a chain shares arcs with the others only by chance.
                let labels = if target.natural { (0..n).collect() } else { stream.permutation(n) };
                chains.restart(chain, &start.relabelled(&labels), &mut stream);
            }
            sets.push(chains);
        }
        Ok(Self { sets, candidate: Candidate::new(n)?, moves })
    }

    pub fn len(&self) -> usize {
        self.sets.len() * CHAINS
    }

    pub fn run(&mut self, sweeps: u64, close: bool) {
        self.sets.iter_mut().for_each(|chains| chains.run(sweeps, close));
    }

    fn arcs(&self, chain: usize) -> Matrix {
        let mut arcs = self.candidate.arcs.clone();
        self.sets[chain / CHAINS].arcs(chain % CHAINS, &mut arcs);
        arcs
    }

    pub fn profiles(&self) -> Vec<Profile> {
        (0..self.len()).map(|chain| Profile::of(&self.arcs(chain), true, false)).collect()
    }

    /// A nominal time for one sweep of one chain. A visit lasts as long as its busiest lane.
    pub fn sweep_nanos(&self) -> f64 {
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
        let swaps = rules.swaps.rounds.saturating_sub(4) as f64 * n * words / 4.0;
        n * visit * (1.5 + 0.5 * words).min(6.5) + swaps
    }

    /// The arcs that a chain shares with itself beyond chance, 1, 2, … spacings later. Labels stay
    /// where they are meanwhile, or a diagram that never changed its shape would seem to be forgotten.
    pub fn shared_arcs(&mut self, spacing: u64) -> Vec<f64> {
        let rounds = self.sets[0].rules.swaps.rounds;
        self.sets.iter_mut().for_each(|chains| chains.rules.swaps.rounds = 0);
        let mut series = vec![Vec::new(); self.len()];
        for _ in 0..SNAPSHOTS {
            self.run(spacing, false);
            series.iter_mut().enumerate().for_each(|(chain, seen)| seen.push(self.arcs(chain)));
        }
        self.sets.iter_mut().for_each(|chains| chains.rules.swaps.rounds = rounds);
        (1..=2 * SNAPSHOTS / 3).map(|lag| autocorrelation::shared_arcs(&series, lag)).collect()
    }

    /// If the chains agree, the spacings until their statistics are uncorrelated, and for each start
    /// some diagrams that were reached from it.
    pub fn statistics(&mut self, spacing: u64) -> Option<(f64, Vec<Vec<Matrix>>)> {
        let (n, natural) = (self.sets[0].rules.n, self.sets[0].rules.natural);
        let mut series: Vec<Vec<Reading>> = vec![Vec::new(); self.len()];
        let mut reached = vec![Vec::new(); STARTS];
        for taken in 1..=READINGS {
            self.run(spacing, true);
            for (chain, readings) in series.iter_mut().enumerate() {
                let (arcs, order) = (self.arcs(chain), self.candidate.poset.order_mut());
                self.sets[chain / CHAINS].order(chain % CHAINS, order);
                let reading = autocorrelation::read(&arcs, order, false, natural);
                readings.push(match self.moves {
                    Moves::Plain => reading,
                    Moves::Eager => autocorrelation::with_labels(reading, &arcs),
                });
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
    pub fn share(
        &mut self,
        tested: &Constraints,
        sweeps: u64,
        least: f64,
        most: f64,
    ) -> Option<f64> {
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
