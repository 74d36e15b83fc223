//! The parameters of durations, resources, modes and lags.

mod table;

use std::ops::RangeInclusive;

pub use table::{InstanceOption, OptionKind, switch};

use self::InstanceOption::*;
use crate::Result;
use crate::error::ensure;

/// How an [`Instance`](super::Instance) is drawn: a level for each [`InstanceOption`]. The defaults lie
/// within PSPLIB's j30 set: durations and demands from 1 to 10, four resources, a factor and a strength of
/// 0.5, one mode and no lags.
///
/// ```
/// use posetgen::{InstanceOption, InstanceOptions};
///
/// let options = InstanceOptions::default().resources(2).set(InstanceOption::Modes, 3.0..=3.0);
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct InstanceOptions([Option<RangeInclusive<f64>>; InstanceOption::ALL.len()]);

impl Default for InstanceOptions {
    fn default() -> Self {
        Self(std::array::from_fn(|option| InstanceOption::ALL[option].default_level()))
    }
}

pub(crate) fn widened(range: &RangeInclusive<u32>) -> RangeInclusive<f64> {
    f64::from(*range.start())..=f64::from(*range.end())
}

impl InstanceOptions {
    /// Sets any option. Levels are checked when they are used.
    pub fn set(mut self, option: InstanceOption, level: RangeInclusive<f64>) -> Self {
        self.0[option as usize] = Some(level);
        self
    }

    /// The level of an option, unless it follows from others.
    pub fn get(&self, option: InstanceOption) -> Option<RangeInclusive<f64>> {
        self.0[option as usize].clone()
    }

    /// Durations are uniform on this range, within 1 to 100,000.
    pub fn durations(self, durations: RangeInclusive<u32>) -> Self {
        self.set(Durations, widened(&durations))
    }

    /// The number of renewable resources, from 1 to 64.
    pub fn resources(self, resources: usize) -> Self {
        self.set(Resources, resources as f64..=resources as f64)
    }

    /// Demands that are not zero are uniform on this range, within 1 to 100,000.
    pub fn demands(self, demands: RangeInclusive<u32>) -> Self {
        self.set(Demands, widened(&demands))
    }

    /// The share of demands that are not zero, from 0 to 1.
    pub fn resource_factor(self, resource_factor: f64) -> Self {
        self.set(ResourceFactor, resource_factor..=resource_factor)
    }

    /// Where each capacity lies between the largest demand (0) and the peak use when every job
    /// starts as early as it can (1).
    pub fn resource_strength(self, resource_strength: f64) -> Self {
        self.set(ResourceStrength, resource_strength..=resource_strength)
    }

    /// For task graphs, the mean data on an arc over the mean work of a task, from 0 to 10,000. The
    /// default is 1.
    pub fn ccr(self, ccr: f64) -> Self {
        self.set(Ccr, ccr..=ccr)
    }

    /// For line balancing, the time that each station has. It must hold the longest duration allowed,
    /// and is by default twice that.
    pub fn cycle_time(self, cycle_time: u32) -> Self {
        self.set(CycleTime, widened(&(cycle_time..=cycle_time)))
    }

    pub(crate) fn ends(&self, option: InstanceOption) -> (f64, f64) {
        self.get(option).map_or((0.0, 0.0), RangeInclusive::into_inner)
    }

    pub(crate) fn real(&self, option: InstanceOption) -> f64 {
        self.ends(option).1
    }

    pub(crate) fn whole(&self, option: InstanceOption) -> usize {
        self.real(option) as usize
    }

    pub(crate) fn amounts(&self, option: InstanceOption) -> RangeInclusive<u32> {
        self.ends(option).0 as u32..=self.ends(option).1 as u32
    }

    /// The capacity of every renewable resource, if it does not follow from the strength.
    pub(crate) fn fixed_capacity(&self) -> Option<u32> {
        let level = self.get(Capacity).or(self.get(ResourceConstrainedness).and(self.get(Demands)));
        level.map(|level| *level.end() as u32)
    }

    pub(crate) fn renewable_amounts(&self) -> RangeInclusive<u32> {
        let (low, high) = self.amounts(Demands).into_inner();
        low..=high.min(self.fixed_capacity().unwrap_or(high))
    }

    pub(crate) fn nonrenewable_amounts(&self) -> RangeInclusive<u32> {
        self.amounts(if self.get(NonrenewableDemands).is_some() {
            NonrenewableDemands
        } else {
            Demands
        })
    }

    pub(crate) fn cycle(&self) -> u32 {
        Some(self.whole(CycleTime)).filter(|&given| given > 0).unwrap_or(2 * self.whole(Durations))
            as u32
    }

    pub(crate) fn has_modes(&self) -> bool {
        self.whole(Modes) > 1 || self.whole(Nonrenewable) > 0
    }

    pub(crate) fn has_lags(&self) -> bool {
        self.ends(MinimalLags) != (1.0, 1.0) || self.real(MaximalLags) > 0.0
    }

    /// The most memory that an instance takes while it is drawn and written, roughly.
    pub(crate) fn bytes(&self, n: usize, covers: usize) -> usize {
        let width = self.whole(Resources) + self.whole(Nonrenewable);
        let arc = if self.has_lags() { 64 } else { 8 };
        n * (width + 1) * (4 * self.whole(Modes) + 32) + arc * covers + n * n / 2
    }

    pub(crate) fn check(&self, n: usize) -> Result<()> {
        ensure!(n > 0, Invalid, "an instance needs at least one job, and n is 0");
        for (option, level) in InstanceOption::ALL.iter().zip(&self.0) {
            level.iter().try_for_each(|level| option.check(level))?;
        }
        let (cycle, longest, modes) = (self.cycle(), self.whole(Durations), self.whole(Modes));
        ensure!(
            cycle as usize >= longest,
            Invalid,
            "cycle time {cycle} cannot hold a duration of {longest}. Raise the cycle time, or shorten the durations"
        );
        self.check_resources()?;
        let consumed = (self.whole(Nonrenewable) > 0)
            .then(|| (NonrenewableDemands, self.nonrenewable_amounts()));
        let ranges = [(Durations, self.amounts(Durations)), (Demands, self.renewable_amounts())];
        for (option, range) in ranges.into_iter().chain(consumed) {
            let (low, high) = range.into_inner();
            ensure!(
                (high - low) as usize + 1 >= modes,
                Unsatisfiable,
                "{modes} modes of which none is dominated need {modes} different {option}, and {low}..{high} has fewer. Widen that range, or ask for fewer modes"
            );
        }
        ensure!(
            !(self.has_modes() && self.has_lags()),
            Invalid,
            "time lags go with one mode and renewable resources alone. Leave out either the lags, or the modes and the non-renewable resources"
        );
        ensure!(
            self.whole(KnownOptimum) == 0 || !(self.has_modes() || self.has_lags()),
            Invalid,
            "a known optimum goes with one mode, renewable resources alone and no time lags"
        );
        let horizon =
            (n * longest) as f64 * self.real(MinimalLags).max(1.0) * (1.0 + self.real(Slack));
        ensure!(
            !self.has_lags() || horizon <= f64::from(i32::MAX),
            Invalid,
            "lags could reach {horizon:.0}, past the 32-bit integers that solvers read: shorten the durations, the lags or the slack"
        );
        Ok(())
    }

    fn check_resources(&self) -> Result<()> {
        let (used, resources) = (self.whole(ResourceUse), self.whole(Resources));
        ensure!(
            used <= resources,
            Unsatisfiable,
            "a job cannot use {used} of {resources} resources. Lower the resource use, or add resources"
        );
        let (least, capacity) = self.renewable_amounts().into_inner();
        ensure!(
            least <= capacity,
            Unsatisfiable,
            "capacity {capacity} cannot hold a demand of {least}. Raise the capacity, or lower the demands"
        );
        ensure!(
            self.get(ResourceConstrainedness).is_none()
                || self.whole(Modes) == 1 && self.whole(SwitchingModes) == 0,
            Invalid,
            "resource constrainedness goes with one mode: give a capacity and a range of demands"
        );
        Ok(())
    }
}
