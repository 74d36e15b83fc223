//! The one type of problem, whether it was drawn, read, built or shrunk.

pub mod assemble;
mod lags;
pub mod measures;
mod modes;
mod network;
pub mod paths;
mod traits;

use std::ops::Range;

pub use modes::{Mode, Modes, dominates};
pub use network::Network;
pub use traits::Trait;

use super::{Arrays, Lag};
use crate::{Poset, Result};

/// Jobs count from 0. The first, the *source*, and the last, the *sink*, are dummies of no duration and no demand.
#[derive(Clone, Debug, PartialEq)]
pub struct Problem {
    pub modes: Modes,
    /// Of each renewable resource.
    pub capacities: Vec<u32>,
    /// Of each non-renewable resource.
    pub budgets: Vec<u32>,
    pub network: Network,
    pub precedence: Precedence,
    /// The edges of a drawn DAG that the network leaves out, since other paths imply them. They are sorted.
    pub implied: Vec<(u32, u32)>,
    pub cycle_time: u32,
    /// The data on each arc of the network, in its order.
    pub data: Option<Vec<f64>>,
}

/// No datum is NaN.
impl Eq for Problem {}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Precedence {
    /// A job starts only when its predecessors in the network have ended.
    FinishToStart,
    /// These hold instead, and are sorted. The network then only shows the order of those above zero.
    TimeLags(Vec<Lag>),
}

impl Problem {
    pub fn jobs(&self) -> usize {
        self.network.jobs()
    }

    pub fn sink(&self) -> usize {
        self.jobs() - 1
    }

    /// The jobs other than the two dummies.
    pub fn real_jobs(&self) -> Range<usize> {
        1..self.sink()
    }

    /// The number of renewable resources.
    pub fn resources(&self) -> usize {
        self.capacities.len()
    }

    /// Of each job's first mode.
    pub fn durations(&self) -> &[u32] {
        &self.modes.durations[..self.jobs()]
    }

    /// The renewable demands of a job's first mode.
    pub fn demands(&self, job: usize) -> &[u32] {
        &self.modes.get(job, 0).1[..self.resources()]
    }

    /// The non-renewable demands of a mode.
    pub fn consumed(&self, job: usize, mode: u32) -> &[u32] {
        &self.modes.get(job, mode as usize).1[self.resources()..]
    }

    /// What a mode for each job takes from each budget.
    pub fn spent(&self, modes: &[u32]) -> Vec<u64> {
        let demand = |job, resource: usize| u64::from(self.consumed(job, modes[job])[resource]);
        let total = |resource| (0..self.jobs()).map(|job| demand(job, resource)).sum();
        (0..self.budgets.len()).map(total).collect()
    }

    /// What is left of each budget if every job takes its least demand. None if that is already too much.
    pub fn spare_budgets(&self) -> Option<Vec<u64>> {
        let spans = measures::budget_spans(self).into_iter().zip(&self.budgets);
        spans.map(|((least, _), &budget)| u64::from(budget).checked_sub(least)).collect()
    }

    /// How much more than its job's least demand a mode takes from each budget.
    pub fn surplus(&self, job: usize, mode: u32) -> impl Iterator<Item = u64> {
        (self.resources()..self.modes.width).map(move |column| {
            let least = self.modes.of(job).map(|mode| mode.1[column]).fold(u32::MAX, u32::min);
            u64::from(self.modes.get(job, mode as usize).1[column] - least)
        })
    }

    /// Whether a mode is within the capacities. One that takes no time needs nothing.
    pub fn can_run(&self, (duration, demands): Mode) -> bool {
        duration == 0 || demands.iter().zip(&self.capacities).all(|(need, has)| need <= has)
    }

    /// Whether some job has several modes, or there is a non-renewable resource.
    pub fn has_modes(&self) -> bool {
        self.modes.has_choices() || !self.budgets.is_empty()
    }

    pub fn has_lags(&self) -> bool {
        self.precedence != Precedence::FinishToStart
    }

    pub fn lags(&self) -> &[Lag] {
        match &self.precedence {
            Precedence::FinishToStart => &[],
            Precedence::TimeLags(lags) => lags,
        }
    }

    /// The network's arcs, as lags of their first jobs' durations.
    pub fn arcs_as_lags(&self) -> Vec<Lag> {
        let lag = |(from, to)| Lag { from, to, lag: self.durations()[from as usize] as i32 };
        let mut lags = Vec::with_capacity(self.network.arc_count());
        lags.extend(self.network.arcs().map(lag));
        lags
    }

    /// Of each job's longest mode.
    pub fn total_duration(&self) -> u64 {
        let longest = |job| self.modes.of(job).map(|mode| u64::from(mode.0)).fold(0, u64::max);
        (0..self.jobs()).map(longest).sum()
    }

    /// Element `x` is job `x + 1`.
    pub fn poset(&self) -> Result<Poset> {
        Poset::from_edges(self.jobs() - 2, self.network.real_arcs().map(|(i, j)| (i - 1, j - 1)))
    }

    pub fn has_repeated_arcs(&self) -> bool {
        let is_repeat = |pair: &[Lag]| (pair[0].from, pair[0].to) == (pair[1].from, pair[1].to);
        self.network.has_repeats() || self.lags().windows(2).any(is_repeat)
    }

    /// With the dummies, and without the implied arcs.
    pub fn arrays(&self) -> Arrays {
        let (jobs, has_modes) = (0..self.jobs(), self.has_modes());
        let rows = || jobs.clone().flat_map(|job| self.modes.of(job));
        let counts = jobs.clone().map(|job| self.modes.count(job) as u32);
        Arrays {
            durations: rows().map(|mode| mode.0).collect(),
            demands: rows().flat_map(|mode| mode.1).copied().collect(),
            capacities: self.capacities.clone(),
            arcs: self.network.arcs().collect(),
            modes: if has_modes { counts.collect() } else { Vec::new() },
            budgets: self.budgets.clone(),
            lags: self.lags().into(),
            cycle_time: Some(self.cycle_time),
            data: self.data.clone().unwrap_or_default(),
            keep_repeated_arcs: self.has_repeated_arcs(),
            allow_positive_cycles: self.has_positive_cycle(),
        }
    }
}
