//! The pilot: chains from unlike starts, run until they have forgotten them many times over.
//!
//! It never sees the user's seed or a clock. So its tuning, its default length, its verdict and the
//! diagrams that it leaves for posets to begin from depend on the parameters alone. All of it is part
//! of the stream format.

use super::chain::{Tuning, Walk, walk, work};
use super::{arc_autocorrelation, displaced, starts, tuning};
use crate::bits::matrix::Matrix;
use crate::samplers::audit;
use crate::samplers::autocorrelation::{self, Memory, Reading, keep_every_second};
use crate::samplers::profile::Profile;
use crate::samplers::{Diagrams, Effort, Findings, Mixing, STARTS, Target};
use crate::{Result, Simd, crew};

/// The default length, in autocorrelation times and in lags until no correlation is seen.
const TIMES: f64 = 8.0;
const LAGS: f64 = 2.0;

/// Starts agree once each chain has run this many autocorrelation times. While work is cheap the
/// pilot goes on to the second number, for a better estimate.
const ENOUGH: f64 = 12.0;
const AMPLE: f64 = 150.0;
const CHEAP_WORK: u64 = 700_000_000;

/// The pilot gives up after a few seconds' work. Large `n` get more, unless the chains are far apart.
const WORK: (u64, u64) = (4_000_000_000, 60_000_000_000);

/// The work of a token pilot.
const TOKEN_WORK: u64 = 120_000_000;

/// The least and the most that an audit may spend on a length that is in doubt.
const AUDIT_WORK: (f64, f64) = (4e8, 4e9);

/// A chain is read between this many and twice as many times in a stage.
const READINGS: usize = 256;

/// The most diagrams kept from each chain, and the most memory for them all.
const KEPT: usize = 64;
const KEPT_BYTES: usize = 16 << 20;

#[derive(Debug)]
pub struct Pilot {
    pub findings: Findings,
    pub tuning: Tuning,
    pub diagrams: Diagrams,
    /// The mean work of a step.
    pub step_nanos: f64,
    /// Whether the audit failed the first length.
    is_corrected: bool,
}

impl Pilot {
    pub fn run(target: &Target, simd: Simd) -> Result<Self> {
        let ((starts, witness), mut tuning) = (starts::find(target, simd)?, tuning::first(target));
        let mut walks = Vec::new();
        for (chain, start) in starts.iter().cycle().take(STARTS).enumerate() {
            let mut walk = walk(target, &tuning, simd)?;
            walk.restart(start, target.pilot_key().child(1).stream(chain as u64));
            walks.push(walk);
        }
        let budget = (20_000 * (target.n * target.n) as u64).clamp(WORK.0, WORK.1);
        let mut proposals = least_proposals(target.n).max(8192);
        if target.effort == Effort::Token {
            tuning::adapt(target, &mut tuning, &mut walks, proposals, TOKEN_WORK / 16);
            let stage = Stage::run(target, &mut walks, u64::MAX, TOKEN_WORK);
            let findings = Findings { witness, ..stage.token_findings(target) };
            let (diagrams, step_nanos) = (Diagrams { starts, reached: stage.kept }, stage.nanos);
            return Ok(Self { findings, tuning, diagrams, step_nanos, is_corrected: false });
        }
        loop {
            let left = budget.saturating_sub(work(&walks)).max(budget / 4);
            tuning::adapt(target, &mut tuning, &mut walks, proposals, left / 4 / STARTS as u64);
            let stage = Stage::run(target, &mut walks, 16 * proposals, budget);
            if stage.is_settled(&walks) || work(&walks) > budget / 4 {
                let (found, step_nanos) = (stage.findings(target, starts.len()), stage.nanos);
                let left = WORK.0.max(budget / 2);
                let findings = arc_autocorrelation::review(
                    target,
                    &mut walks,
                    Findings { witness, ..found },
                    left,
                );
                let diagrams = Diagrams { starts, reached: stage.kept };
                let pilot = Self { findings, tuning, diagrams, step_nanos, is_corrected: false };
                return pilot.audited(target, work(&walks) as f64, simd);
            }
            proposals *= 4;
        }
    }

    /// Whether its first length is right. If not, another sampler may take the request without breaking a promise.
    pub fn keeps_its_posets(&self) -> bool {
        self.findings.mixing == Mixing::Agreed && !self.is_corrected
    }

    /// With a length that passes the [`audit`], or else with the verdict that its chains stay apart.
    fn audited(self, target: &Target, pilot_work: f64, simd: Simd) -> Result<Self> {
        let Findings { length, mixing, .. } = self.findings;
        if mixing != Mixing::Agreed {
            return Ok(self);
        }
        let mut walks = Vec::new();
        let displaced = displaced::starts(target, &self.diagrams, simd)?;
        let own = (0..STARTS).map(|chain| self.diagrams.last(chain));
        // A small diagram's chains are cheap, and those that were not displaced then run too.
        let is_cheap = (100 * length) as f64 * self.step_nanos < AUDIT_WORK.1;
        for (chain, start) in
            displaced.iter().chain(own.take(if is_cheap { STARTS } else { 0 })).enumerate()
        {
            let mut walk = walk(target, &self.tuning, simd)?;
            walk.restart(start, target.pilot_key().child(6).stream(chain as u64));
            walks.push(walk);
        }
        let (natural, fold) = (target.natural, target.constraints.are_self_dual());
        for length in std::iter::successors(Some(length), |length| Some(4 * length)) {
            let stage = |(readings, steps)| {
                let before = work(&walks);
                let series = crew::map(&mut walks, |walk| {
                    let read = |_| {
                        walk.run(steps);
                        Profile::of(walk.arcs(), natural, fold)
                    };
                    (0..readings).map(read).collect()
                });
                (series, (work(&walks) - before) as f64)
            };
            let is_first = length == self.findings.length;
            let budget = if is_first {
                (2.0 * pilot_work).clamp(AUDIT_WORK.0, AUDIT_WORK.1)
            } else {
                AUDIT_WORK.1
            };
            if audit::is_forgotten(length, budget, stage) {
                // Posets begin at diagrams that a shorter length had left unmixed.
                let length = if is_first { length } else { 2 * length };
                return Ok(Self {
                    findings: Findings { length, ..self.findings },
                    is_corrected: !is_first,
                    ..self
                });
            } else if work(&walks) as f64 > AUDIT_WORK.1 / 2.0 {
                break;
            }
        }
        Ok(Self { findings: Findings { mixing: Mixing::Apart, ..self.findings }, ..self })
    }
}

/// So few proposals that the chain could not have moved each element several times.
fn least_proposals(n: usize) -> u64 {
    (512 + 4 * n * (n.ilog2() as usize + 1)) as u64
}

/// A run of all chains under one tuning. Its first quarter is left out of what it finds.
struct Stage {
    memory: Memory,
    /// The readings that count, and the steps between two.
    length: usize,
    spacing: u64,
    kept: Vec<Vec<Matrix>>,
    /// Steps for each proposal, and work for each step.
    share: f64,
    nanos: f64,
}

impl Stage {
    /// Runs until settled or out of work; or for so many proposals, if another stage can follow.
    fn run(target: &Target, walks: &mut [Box<dyn Walk>], proposals: u64, budget: u64) -> Self {
        let (n, began, fold) = (target.n, work(walks), target.constraints.are_self_dual());
        let keep_every = 2 * READINGS / (KEPT_BYTES / (STARTS * n * n / 8 + 1)).clamp(2, KEPT);
        let keep_every = keep_every.next_power_of_two();
        let mut readings: Vec<Vec<Reading>> = vec![Vec::new(); walks.len()];
        let mut kept: Vec<Vec<Matrix>> = vec![Vec::new(); walks.len()];
        // Readings are dear, so they begin no closer than the work of one.
        let reading_work = (2000 + 150 * n + n * n / 2) as u64;
        let (mut spacing, mut steps) = (0, 0);
        while spacing == 0 || work(walks) - began < 4 * reading_work * STARTS as u64 {
            walks.iter_mut().for_each(|walk| walk.run(1));
            (spacing, steps) = (spacing + 1, steps + 1);
        }
        loop {
            let mut chains = Vec::from_iter(walks.iter_mut().zip(&mut readings).zip(&mut kept));
            crew::map(&mut chains, |((walk, readings), kept)| {
                walk.run(spacing);
                let arcs = walk.arcs().clone();
                readings.push(autocorrelation::read(&arcs, walk.order(), fold, target.natural));
                kept.extend(readings.len().is_multiple_of(keep_every).then_some(arcs));
            });
            steps += spacing;
            let (taken, spent) = (readings[0].len(), work(walks));
            if taken.is_multiple_of(32) || (spent > budget && taken >= 8) {
                let made = walks.iter().map(|walk| walk.proposals()).sum::<u64>() / STARTS as u64;
                let series: Vec<_> = readings.iter().map(|series| &series[taken / 4..]).collect();
                let mut stage = Self {
                    memory: autocorrelation::memory(&series),
                    length: series[0].len(),
                    spacing,
                    kept: Vec::new(),
                    share: steps as f64 / made as f64,
                    nanos: (spent - began) as f64 / (steps * STARTS as u64) as f64,
                };
                let hopeless = spent > WORK.0.max(budget / 4) && stage.memory.apart > 0.8;
                let retune = made > proposals && spent <= budget / 4 && !stage.is_near();
                if (made >= least_proposals(n) && stage.is_settled(walks))
                    || spent > budget
                    || retune
                    || hopeless
                {
                    for (walk, mut kept) in walks.iter().zip(kept) {
                        kept.drain(..kept.len() / 4);
                        kept.push(walk.arcs().clone());
                        stage.kept.push(kept);
                    }
                    return stage;
                }
            }
            if taken == 2 * READINGS {
                readings.iter_mut().for_each(keep_every_second);
                kept.iter_mut().for_each(keep_every_second);
                spacing *= 2;
            }
        }
    }

    /// The autocorrelation times that each chain has run.
    fn times(&self) -> f64 {
        self.length as f64 / self.memory.time.max(0.5)
    }

    fn agrees(&self) -> bool {
        self.times() >= ENOUGH && self.memory.apart < 0.2
    }

    fn is_near(&self) -> bool {
        self.times() >= ENOUGH / 2.0
    }

    fn is_settled(&self, walks: &[Box<dyn Walk>]) -> bool {
        self.agrees() && (self.times() >= AMPLE || work(walks) >= CHEAP_WORK)
    }

    /// A poset gets as many steps as each chain has taken. Small natural posets do mix in the end, and get the
    /// steps that a full pilot finds for them at n = 50.
    fn token_findings(&self, target: &Target) -> Findings {
        let (length, mixing) = match target.n {
            ..=56 => (3_900_000, Mixing::Unverified),
            _ => (round_up(self.length as u64 * self.spacing), Mixing::Apart),
        };
        Findings { length, mixing, witness: 0 }
    }

    fn findings(&self, target: &Target, starts: usize) -> Findings {
        let mixing = match self.agrees() {
            true if starts > 1 => Mixing::Agreed,
            false if self.times() < ENOUGH / 3.0 || self.memory.apart > 0.3 => Mixing::Apart,
            _ => Mixing::Unverified,
        };
        let readings = (TIMES * self.memory.time).max(LAGS * self.memory.lag);
        // Where nothing practical would be enough, a poset gets a small part of the pilot's run.
        let most = self.length as f64 / if mixing == Mixing::Apart { TIMES } else { 1.0 };
        let readings = readings.min(most);
        let least = least_proposals(target.n) as f64 * self.share;
        let steps = round_up((readings * self.spacing as f64).max(least) as u64);
        Findings { length: steps, mixing, witness: 0 }
    }
}

/// Up to two significant digits.
fn round_up(steps: u64) -> u64 {
    steps.max(1).next_multiple_of(10u64.pow(steps.max(10).ilog10() - 1))
}
