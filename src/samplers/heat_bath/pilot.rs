//! The pilot: whether the sweeps serve a request, and how many lie between two posets.
//!
//! Chains run from the unlike starts of the Metropolis chain, at ever wider spacings, until both their
//! arcs and their statistics are forgotten within a few readings. As that chain's pilot, it never sees
//! the seed or a clock, and all of it is part of the stream format.
//!
//! The arcs are watched with the swaps of labels turned off.

use std::sync::OnceLock;

use super::ensemble::{Ensemble, Measured, Stage};
use super::rules::{self, Rules};
use super::{Moves, guided_pilot};
use crate::Constraint::{Height, MaxInDegree, MaxOutDegree};
use crate::constraints::Constraints;
use crate::samplers::autocorrelation::{self, SHARED};
use crate::samplers::hasse_metropolis::{displaced, starts};
use crate::samplers::profile::Profile;
use crate::samplers::{Diagrams, Effort, Findings, Mixing, STARTS, Target, audit};
use crate::{Error, Result, Simd};

/// In spacings: the run before a stage looks, its snapshots of the arcs, and its readings.
const WARM_UP: u64 = 12;
const SNAPSHOTS: usize = 13;
const READINGS: usize = 40;

/// The length is at least this many lags until no correlation is seen.
const LAGS: f64 = 3.0;

/// The pilot gives up after a few seconds' work, or where a poset would take so many times as long as
/// is usual for the Metropolis chain. The natural distribution always gets its first stage, since that chain is slow
/// to move labels far.
const WORK: f64 = 4e9;
const PATIENCE: f64 = 4.0;

/// Eager moves get more, since the Metropolis chain is slowest where they are needed.
const EAGER_WORK: f64 = 3e10;

/// The least that an audit may spend on a length that is in doubt.
const AUDIT_WORK: f64 = 2e8;

#[derive(Debug)]
pub struct Pilot {
    pub findings: Findings,
    pub diagrams: Diagrams,
    pub(super) rules: Rules,
    /// The constraints that are met by rejection, and the share of candidates that pass.
    pub(super) tested: Constraints,
    pub(super) share: f64,
    /// The nominal time of a sweep, or where relations are kept of one that ends on them.
    sweep_nanos: f64,
    kept: Target,
    work: f64,
    /// The sweeps that were first audited, and whether they passed.
    audited: OnceLock<(u64, bool)>,
}

/// About what a poset takes the Metropolis chain, where that mixes well.
pub fn metropolis_nanos(target: &Target) -> f64 {
    let n = target.n as f64;
    2e4 * n * (1.0 + n / 300.0)
}

impl Pilot {
    /// None if the sweeps freeze, are slow to mix, or too seldom meet the other constraints. Guided ones that
    /// are slow to mix say so in their findings.
    pub fn run(target: &Target, moves: Moves, simd: Simd) -> Result<Option<Self>> {
        if !super::takes(target, moves) {
            return Ok(None);
        }
        let (kept, tested) = rules::split(target, moves);
        // The Metropolis chain is slow on dense diagrams too, and far slower than usual on those that need other moves.
        let is_slow = kept.is_dense() || moves != Moves::Plain;
        let slowness = if is_slow { (target.n as f64 / 8.0).max(1.0) } else { 1.0 };
        Self::of_parts(&kept, tested, moves, PATIENCE * metropolis_nanos(target) * slowness, simd)
    }

    /// A poset may take `most_nanos`.
    pub(super) fn of_parts(
        kept: &Target,
        tested: Constraints,
        moves: Moves,
        most_nanos: f64,
        simd: Simd,
    ) -> Result<Option<Self>> {
        let mut starts = match starts::search(kept, simd) {
            // The Metropolis chain has a witness, or will name every constraint that cannot be met.
            Err(Error::Unsatisfiable(_)) if !tested.is_empty() || kept.witness.is_some() => {
                return Ok(None);
            }
            starts => starts?,
        };
        if starts.len() < 2 {
            return Ok(None);
        } else if moves != Moves::Plain {
            let mut stream = kept.pilot_key().child(7).stream(0);
            let unlike = starts.iter().cycle().take(STARTS).enumerate();
            starts = unlike
                .map(|(start, arcs)| displaced::relabelled(arcs, start, &mut stream))
                .collect();
        }
        let mut ensemble = Ensemble::new(kept, &Rules::new(kept, moves), &starts, simd)?;
        let measured = match moves {
            Moves::Plain | Moves::Eager => measure(&mut ensemble, most_nanos),
            Moves::Guided => guided_pilot::measure(&mut ensemble, kept),
        };
        let Some(Measured { length, mixing, pace, reached }) = measured else { return Ok(None) };
        let mut pilot = Self {
            findings: Findings { length, mixing, witness: 0 },
            diagrams: Diagrams { starts, reached },
            rules: ensemble.rules().clone(),
            tested,
            share: 1.0,
            sweep_nanos: pace * ensemble.sweep_nanos(),
            kept: kept.clone(),
            work: (ensemble.sweeps() * ensemble.len() as u64) as f64 * ensemble.sweep_nanos(),
            audited: OnceLock::new(),
        };
        let nanos = pilot.candidate_nanos(length);
        let share = match pilot.tested.is_empty() {
            true => Some(1.0),
            false => ensemble.share(&pilot.tested, length, nanos / most_nanos, WORK / nanos),
        };
        pilot.share = share.unwrap_or(0.0);
        Ok((nanos <= pilot.share * most_nanos).then_some(pilot))
    }

    pub fn moves(&self) -> Moves {
        self.rules.moves
    }

    /// Whether the [`audit`] finds so many sweeps enough, or the default if that is more.
    ///
    /// Labelled chains need none: their labels are shuffled at the start, so they share arcs beyond chance for
    /// as long as elements keep their levels.
    pub fn passes_audit(&self, sweeps: u64, simd: Simd) -> Result<bool> {
        let sweeps = sweeps.max(self.findings.length);
        match self.audited.get() {
            _ if !self.kept.natural || self.is_spared_the_audit() => Ok(true),
            Some(&(audited, passes)) if audited == sweeps => Ok(passes),
            _ => self.audit(sweeps, simd).inspect(|&passes| _ = self.audited.set((sweeps, passes))),
        }
    }

    /// A guided pilot watches labels itself, and leaves the audit only levels that are frozen. Those need a low height
    /// or many arcs, so a brief pilot that has been dear does without it elsewhere.
    fn is_spared_the_audit(&self) -> bool {
        let (kept, n) = (&self.kept, self.kept.n);
        let degree = kept.ends(MaxInDegree).1.min(kept.ends(MaxOutDegree).1);
        let is_loose = 2 * kept.most_arcs() <= 5 * n && 4 * kept.most_arcs() <= 3 * degree * n;
        kept.effort == Effort::Brief
            && self.moves() == Moves::Guided
            && self.work > guided_pilot::BRIEF_WORK
            && is_loose
            && kept.ends(Height).1 > 5
    }

    fn audit(&self, sweeps: u64, simd: Simd) -> Result<bool> {
        let displaced = displaced::starts(&self.kept, &self.diagrams, simd)?;
        let mut ensemble = Ensemble::new(&self.kept, &self.rules, &displaced, simd)?;
        // The other pilots watch labels themselves, and leave it only what is frozen.
        let budget = match self.moves() {
            Moves::Plain => (4.0 * self.work).clamp(AUDIT_WORK, WORK),
            Moves::Eager | Moves::Guided => self.work,
        };
        let mut length = self.findings.length;
        let nanos = ensemble.len() as f64 * ensemble.sweep_nanos();
        loop {
            let stage = |times| {
                let before = ensemble.sweeps();
                let series =
                    ensemble.series(times, false, |arcs, _| Profile::of(&arcs, true, false));
                (series.unwrap_or_default(), (ensemble.sweeps() - before) as f64 * nanos)
            };
            let passes = audit::is_forgotten(length, budget, stage);
            if passes {
                return Ok(true);
            } else if length >= sweeps || ensemble.sweeps() as f64 * nanos > WORK {
                return Ok(false);
            }
            length = sweeps.min(4 * length);
        }
    }

    pub(super) fn candidate_nanos(&self, sweeps: u64) -> f64 {
        let (n, tests) = (self.rules.n, self.tested.iter().count());
        (sweeps as f64 + 0.2) * self.sweep_nanos + (2 * n + tests.min(1) * (40 + 6 * n)) as f64
    }
}

fn measure(ensemble: &mut Ensemble, most_nanos: f64) -> Option<Measured> {
    let (mut spacing, mut work) = (1, 0.0);
    loop {
        let sweep_nanos = ensemble.sweep_nanos();
        let stage = WARM_UP + (SNAPSHOTS + READINGS) as u64;
        work += (spacing * stage * ensemble.len() as u64) as f64 * sweep_nanos;
        let most_work = match ensemble.rules() {
            Rules { natural: true, .. } if spacing == 1 => f64::INFINITY,
            Rules { moves: Moves::Eager, .. } => EAGER_WORK,
            _ => WORK,
        };
        if LAGS * spacing as f64 * sweep_nanos > most_nanos || work > most_work {
            return None;
        }
        ensemble.run(WARM_UP * spacing);
        let snapshots = ensemble.snapshots((SNAPSHOTS, spacing))?;
        let shared: Vec<_> = (1..=2 * SNAPSHOTS / 3)
            .map(|lag| autocorrelation::shared_arcs(&snapshots, lag))
            .collect();
        if let Some(arcs) = shared.iter().position(|&share| share <= SHARED)
            && let Stage { memory, starts_agree: true, reached, .. } =
                ensemble.stage((READINGS, spacing))?
            && memory.lag <= 4.0
        {
            let sweeps = (LAGS * memory.crossing * spacing as f64).ceil() as u64;
            let length = sweeps.max(spacing * (arcs as u64 + 1));
            return Some(Measured { length, mixing: Mixing::Agreed, pace: 1.0, reached });
        } else if spacing > 1 && shared.iter().all(|&share| share > 0.8) {
            return None;
        }
        spacing *= 3;
    }
}
