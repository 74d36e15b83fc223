//! The chains of a pilot, and what is measured on them.

use super::chains::{self, CHAINS, Chains};
use super::relations::Prices;
use super::rules::Rules;
use super::{Candidate, Moves};
use crate::Constraint::{MaxInDegree, MaxOutDegree};
use crate::bits::matrix::Matrix;
use crate::bits::row::Bits;
use crate::constraints::Constraints;
use crate::samplers::autocorrelation::{self, Memory, Reading};
use crate::samplers::{Mixing, STARTS, Target};
use crate::{Result, Simd, crew};

/// The candidates that must pass the test, for their share to be known.
const HITS: u32 = 48;

/// What a pilot found.
pub struct Measured {
    pub length: u64,
    pub mixing: Mixing,
    /// The sweeps in each unit of the length.
    pub pace: f64,
    /// For each start, some diagrams that were reached from it.
    pub reached: Vec<Vec<Matrix>>,
}

/// A run of all chains.
pub struct Stage {
    pub series: Vec<Vec<Reading>>,
    pub memory: Memory,
    pub starts_agree: bool,
    pub reached: Vec<Vec<Matrix>>,
}

/// The pilot's chains. Chain `c` began at start `c % STARTS`.
pub struct Ensemble {
    sets: Vec<Chains>,
    candidate: Candidate,
    /// The sweeps after which it stops, and gives None.
    pub most_sweeps: u64,
}

impl Ensemble {
    pub fn new(target: &Target, rules: &Rules, starts: &[Matrix], simd: Simd) -> Result<Self> {
        let (n, mut stream) = (target.n, target.pilot_key().child(2).stream(0));
        let (count, sets_in_each) = match rules.moves {
            Moves::Guided => (1, 2),
            Moves::Plain | Moves::Eager => (if n <= 128 { STARTS } else { 1 }, 1),
        };
        let mut sets = Vec::new();
        for set in 0..count {
            let mut chains = Chains::new(rules.clone(), sets_in_each, simd)?;
            for chain in 0..chains.len() {
                let start = &starts[(set * CHAINS + chain) % STARTS % starts.len()];
                // With labels of its own, a chain shares arcs with the others only by chance.
                let labels = if target.natural { (0..n).collect() } else { stream.permutation(n) };
                chains.restart(chain, &start.relabelled(&labels), &mut stream);
            }
            sets.push(chains);
        }
        Ok(Self { sets, candidate: Candidate::new(n)?, most_sweeps: u64::MAX })
    }

    pub fn len(&self) -> usize {
        self.sets.iter().map(Chains::len).sum()
    }

    pub fn rules(&self) -> &Rules {
        &self.sets[0].rules
    }

    pub fn set_prices(&mut self, prices: Prices) {
        self.sets.iter_mut().for_each(|chains| chains.rules.prices = Some(prices));
    }

    /// The sweeps of each chain so far.
    pub fn sweeps(&self) -> u64 {
        self.sets[0].sweeps()
    }

    pub fn run(&mut self, sweeps: u64) {
        crew::map(&mut self.sets, |chains| chains.run(sweeps, false));
    }

    pub fn excesses(&self) -> impl Iterator<Item = i32> {
        self.sets.iter().flat_map(|chains| (0..chains.len()).map(|chain| chains.excess(chain)))
    }

    /// For each chain, what `read` makes of its arcs and, if `close`, its order: so many times, `spacing` apart.
    pub fn series<T: Send>(
        &mut self,
        (count, spacing): (usize, u64),
        close: bool,
        read: impl Fn(Matrix, &Matrix) -> T + Sync,
    ) -> Option<Vec<Vec<T>>> {
        let (n, most_sweeps) = (self.rules().n, self.most_sweeps);
        let of_set = |chains: &mut Chains| {
            let mut series: Vec<Vec<T>> = (0..chains.len()).map(|_| Vec::new()).collect();
            chains.delay(0);
            while series.iter().any(|taken| taken.len() < count) {
                (chains.sweeps() < most_sweeps).then_some(())?;
                let (due, chains) = (chains.advance(spacing, close), &*chains);
                let is_wanted = |(chain, taken): &(usize, &mut Vec<T>)| {
                    due >> chain & 1 == 1 && taken.len() < count
                };
                let mut wanted = Vec::from_iter(series.iter_mut().enumerate().filter(is_wanted));
                crew::map(&mut wanted, |(chain, taken)| {
                    let (mut arcs, mut order) =
                        (Matrix::new(n), Matrix::new(if close { n } else { 0 }));
                    chains.arcs(*chain, &mut arcs);
                    close.then(|| chains.order(*chain, &mut order));
                    taken.push(read(arcs, &order));
                });
            }
            Some(series)
        };
        let sets: Option<Vec<_>> = crew::map(&mut self.sets, of_set).into_iter().collect();
        Some(sets?.into_iter().flatten().collect())
    }

    /// A nominal time for one sweep of one chain. A visit lasts as long as its busiest lane.
    pub fn sweep_nanos(&self) -> f64 {
        let (rules, mut degrees, mut arcs) = (self.rules(), 0, self.candidate.arcs.clone());
        for chain in 0..CHAINS {
            self.sets[0].arcs(chain, &mut arcs);
            let largest =
                |bound: crate::Constraint| bound.measure(&self.candidate.poset, Some(&arcs));
            degrees += largest(MaxInDegree) + largest(MaxOutDegree);
        }
        let (n, words) = (rules.n as f64, chains::words(rules.n) as f64);
        let redraws = (degrees as f64 / (2 * CHAINS) as f64).min(rules.redraws as f64);
        let scans = 1.0 + redraws + if rules.toggles { 3.0 } else { 0.0 };
        let (rows, pivots) = match (rules.natural, rules.reduced) {
            (true, false) => (if rules.toggles { n / scans } else { 0.0 }, 0.0),
            (true, true) => (n / 3.0, 0.0),
            _ => (n, n * f64::from(rules.n.next_power_of_two().ilog2())),
        };
        let visit = scans * (2.0 + 0.8 * words) + (scans * rows + pivots) * (1.0 + words) / 30.0;
        // There are two visits an element, and long rows leave the registers and the first cache.
        let swaps = rules.swaps.rounds.saturating_sub(4) as f64 * n * words / 4.0;
        let guidance = if rules.prices.is_some() { 1.25 } else { 1.0 };
        guidance * n * visit * (1.5 + 0.5 * words).min(6.5) + swaps
    }

    /// Each chain's arcs so many times, `spacing` apart. Labels stay where they are meanwhile, or a diagram
    /// that never changed its shape would seem to be forgotten.
    pub fn snapshots(&mut self, times: (usize, u64)) -> Option<Vec<Vec<Matrix>>> {
        let rounds = self.rules().swaps.rounds;
        self.sets.iter_mut().for_each(|chains| chains.rules.swaps.rounds = 0);
        let series = self.series(times, false, |arcs, _| arcs);
        self.sets.iter_mut().for_each(|chains| chains.rules.swaps.rounds = rounds);
        series
    }

    /// For each start, the present diagrams of its chains, as soon as they meet the rules.
    pub fn reached(&mut self) -> Option<Vec<Vec<Matrix>>> {
        let mut reached = vec![Vec::new(); STARTS];
        for (chain, taken) in self.series((1, 1), false, |arcs, _| arcs)?.into_iter().enumerate() {
            reached[chain % STARTS].extend(taken);
        }
        Some(reached)
    }

    /// So many readings of each chain, `spacing` apart.
    pub fn stage(&mut self, (count, spacing): (usize, u64)) -> Option<Stage> {
        let Rules { n, natural, moves, .. } = *self.rules();
        let read = |arcs: Matrix, order: &Matrix| {
            let reading = autocorrelation::read(&arcs, order, false, natural);
            let reading = if moves == Moves::Plain {
                reading
            } else {
                autocorrelation::with_labels(reading, &arcs)
            };
            (reading, arcs)
        };
        let (series, diagrams): (Vec<Vec<Reading>>, Vec<Vec<Matrix>>) = self
            .series((count, spacing), true, read)?
            .into_iter()
            .map(|taken| taken.into_iter().unzip())
            .unzip();
        let mut reached = vec![Vec::new(); STARTS];
        for taken in
            (count / 2 + 1..=count).filter(|taken| taken % if n <= 320 { 5 } else { 10 } == 0)
        {
            for (chain, diagrams) in diagrams.iter().enumerate() {
                reached[chain % STARTS].push(diagrams[taken - 1].clone());
            }
        }
        let memory = autocorrelation::memory(&series);
        let each = self.len() / STARTS;
        let of_start = |start| {
            series.iter().skip(start).step_by(STARTS).take(each).flatten().copied().collect()
        };
        let by_start: Vec<Vec<Reading>> = (0..STARTS).map(of_start).collect();
        // Starts that agree leave about 4 × time / readings of the variance between them.
        let allowed = 40.0 * memory.time.max(1.0) / (self.len() * count) as f64;
        let starts_agree = autocorrelation::apart(&by_start) < allowed;
        Some(Stage { series, memory, starts_agree, reached })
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
        let (chains, mut passed) = (&mut self.sets[0], [false; 2 * CHAINS]);
        let (mut tried, mut hits, mut runs) = (0.0, 0, 0.0);
        while hits < HITS {
            if least * tried > f64::from(2 * hits + 4) || tried > most {
                return None;
            }
            for chain in Bits(chains.advance(sweeps, true)) {
                let passes = self.candidate.read(chains, chain, tested);
                runs += f64::from(std::mem::replace(&mut passed[chain], passes) && passes);
                (hits, tried) = (hits + u32::from(passes), tried + 1.0);
            }
        }
        let (share, hits) = (f64::from(hits) / tried, f64::from(hits));
        (runs <= share * hits + 3.0 * (share * hits).sqrt() + 2.0).then_some(share)
    }
}
