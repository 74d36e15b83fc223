//! The parameters of durations and resources.

use std::ops::RangeInclusive;

use crate::Result;
use crate::error::ensure;

/// With this limit every sum in an instance fits the 32-bit integers that solvers read.
const MAX_AMOUNT: u32 = 100_000;
const MAX_RESOURCES: usize = 64;

/// How an [`Instance`](super::Instance) is drawn. The defaults lie within PSPLIB's j30 set:
/// durations and demands from 1 to 10, four resources, and a factor and a strength of 0.5.
#[derive(Clone, Debug)]
#[must_use]
pub struct InstanceOptions {
    pub(super) durations: RangeInclusive<u32>,
    pub(super) resources: usize,
    pub(super) demands: RangeInclusive<u32>,
    pub(super) resource_factor: f64,
    pub(super) resource_strength: f64,
    pub(super) ccr: f64,
    pub(super) cycle_time: Option<u32>,
}

impl Default for InstanceOptions {
    fn default() -> Self {
        Self {
            durations: 1..=10,
            resources: 4,
            demands: 1..=10,
            resource_factor: 0.5,
            resource_strength: 0.5,
            ccr: 1.0,
            cycle_time: None,
        }
    }
}

impl InstanceOptions {
    /// Durations are uniform on this range, within 1 to 100,000.
    pub fn durations(self, durations: RangeInclusive<u32>) -> Self {
        Self { durations, ..self }
    }

    /// The number of renewable resources, from 1 to 64.
    pub fn resources(self, resources: usize) -> Self {
        Self { resources, ..self }
    }

    /// Demands that are not zero are uniform on this range, within 1 to 100,000.
    pub fn demands(self, demands: RangeInclusive<u32>) -> Self {
        Self { demands, ..self }
    }

    /// The share of demands that are not zero, from 0 to 1.
    pub fn resource_factor(self, resource_factor: f64) -> Self {
        Self { resource_factor, ..self }
    }

    /// Where each capacity lies between the largest demand (0) and the peak use when every job
    /// starts as early as it can (1).
    pub fn resource_strength(self, resource_strength: f64) -> Self {
        Self { resource_strength, ..self }
    }

    /// For task graphs, the mean data on an arc over the mean work of a task, from 0 to 10,000. The
    /// default is 1.
    pub fn ccr(self, ccr: f64) -> Self {
        Self { ccr, ..self }
    }

    /// For line balancing, the time that each station has. It must hold the longest duration allowed,
    /// and is by default twice that.
    pub fn cycle_time(self, cycle_time: u32) -> Self {
        Self { cycle_time: Some(cycle_time), ..self }
    }

    pub(crate) fn check(&self, n: usize) -> Result<()> {
        ensure!(n > 0, Invalid, "an instance needs at least one job, and n is 0");
        for (what, range) in [("durations", &self.durations), ("demands", &self.demands)] {
            let (low, high) = (*range.start(), *range.end());
            ensure!(
                1 <= low && low <= high && high <= MAX_AMOUNT,
                Invalid,
                "{what} {low}..{high} are not a range within 1..{MAX_AMOUNT}"
            );
        }
        let (ccr, longest) = (self.ccr, *self.durations.end());
        ensure!((0.0..=1e4).contains(&ccr), Invalid, "ccr {ccr} is not from 0 to 10000");
        let cycle = self.cycle_time.unwrap_or(longest);
        ensure!(
            cycle >= longest,
            Invalid,
            "cycle time {cycle} cannot hold a duration of {longest}"
        );
        let resources = self.resources;
        ensure!(
            (1..=MAX_RESOURCES).contains(&resources),
            Invalid,
            "resources = {resources} is not from 1 to {MAX_RESOURCES}"
        );
        for (what, share) in
            [("factor", self.resource_factor), ("strength", self.resource_strength)]
        {
            ensure!(
                (0.0..=1.0).contains(&share),
                Invalid,
                "resource {what} {share} is not from 0 to 1"
            );
        }
        Ok(())
    }
}
