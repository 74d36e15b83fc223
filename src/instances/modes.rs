//! Several modes for each job, and non-renewable resources.
//!
//! A job uses the same resources in all its modes. Their durations all differ and rise; the demands do not
//! rise, and those for one resource all differ. So no mode is dominated. The last mode then has the least
//! of every demand, and a budget of any strength pays for it. Without that promise the other non-renewable
//! demands come in any order, and may leave no choice of modes within all budgets.

use std::ops::{Range, RangeInclusive};

use super::InstanceOption::{self, *};
use super::{InstanceOptions, resources};
use crate::bits::random::{Key, Stream};

/// The modes of all jobs, dummies included.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Modes {
    /// Where each job's modes begin, and the end of the last job's.
    offsets: Vec<usize>,
    pub durations: Vec<u32>,
    /// Mode by mode: the renewable resources, then the others.
    demands: Vec<u32>,
    renewable: usize,
    pub budgets: Vec<u32>,
    /// For each job, a mode such that all of them together are within the budgets, unless that was waived.
    pub frugal: Vec<usize>,
    /// Whether they come from [`switching`](super::switching) or from a user, and not from the model above.
    pub are_switching: bool,
}

/// So many different values, in rising order, of which `first` is one.
pub fn distinct(
    first: u32,
    count: usize,
    range: &RangeInclusive<u32>,
    stream: &mut Stream,
) -> Vec<u32> {
    let mut values = vec![first];
    while values.len() < count {
        let value = resources::draw(range, stream);
        values.extend((!values.contains(&value)).then_some(value));
    }
    values.sort_unstable();
    values
}

impl Modes {
    /// No jobs yet, and room for so many modes.
    pub fn empty(renewable: usize, budgets: Vec<u32>, modes: usize, are_switching: bool) -> Self {
        Self {
            offsets: vec![0],
            durations: Vec::with_capacity(modes),
            demands: Vec::with_capacity(modes * (renewable + budgets.len())),
            renewable,
            budgets,
            frugal: Vec::new(),
            are_switching,
        }
    }

    /// The same for `n` jobs that are to be drawn.
    pub fn new(n: usize, options: &InstanceOptions) -> Self {
        let budgets = vec![0; options.whole(Nonrenewable)];
        let modes = n * options.whole(InstanceOption::Modes) + 2;
        Self::empty(options.whole(Resources), budgets, modes, options.whole(SwitchingModes) == 1)
    }

    /// Adds a job, whose last mode is taken for its frugal one.
    pub fn push(&mut self, durations: &[u32], demands: &[u32]) {
        self.durations.extend(durations);
        self.demands.extend(demands);
        self.offsets.push(self.durations.len());
        self.frugal.push(self.durations.len() - 1);
    }

    /// Adds modes to a single-mode problem, whose durations and demands stay those of some mode.
    pub fn draw(durations: &[u32], demands: &[u32], options: &InstanceOptions, key: Key) -> Self {
        let (renewable, others) = (options.whole(Resources), options.whole(Nonrenewable));
        let ranges = [options.renewable_amounts(), options.nonrenewable_amounts()];
        let factor = options.real(NonrenewableFactor);
        let consumed =
            resources::demands(durations.len() - 2, others, factor, &ranges[1], &mut key.stream(3));
        let (mut modes, mut stream, width) =
            (Self::new(durations.len() - 2, options), key.stream(4), renewable + others);
        for (job, (&duration, first)) in
            durations.iter().zip(demands.chunks_exact(renewable)).enumerate()
        {
            crate::interrupt::at_turn(job as u64);
            let drawn = first.iter().chain(&consumed[job * others..][..others]);
            let used: Vec<(usize, u32)> =
                drawn.copied().enumerate().filter(|&(_, demand)| demand > 0).collect();
            // Of a job that needs nothing, the shortest mode would dominate the others.
            let count = if used.is_empty() { 1 } else { options.whole(InstanceOption::Modes) };
            let falling = stream.below(used.len().max(1));
            let durations = distinct(duration, count, &options.amounts(Durations), &mut stream);
            let mut demands = vec![0; count * width];
            for (which, &(resource, demand)) in used.iter().enumerate() {
                let amounts = &ranges[usize::from(resource >= renewable)];
                let mut column = match which == falling {
                    true => distinct(demand, count, amounts, &mut stream),
                    false => (1..count)
                        .map(|_| resources::draw(amounts, &mut stream))
                        .chain([demand])
                        .collect(),
                };
                if resource < renewable || options.whole(AllowInfeasible) == 0 {
                    column.sort_unstable();
                }
                let cells = demands.iter_mut().skip(resource).step_by(width);
                cells.zip(column.into_iter().rev()).for_each(|(cell, demand)| *cell = demand);
            }
            modes.push(&durations, &demands);
        }
        modes.set_budgets(options.real(NonrenewableStrength));
        modes
    }

    pub fn set_budgets(&mut self, strength: f64) {
        self.budgets =
            self.budget_ranges().map(|range| resources::capacity(range, strength)).collect();
    }

    /// Writes the duration and the renewable demands of each job's first mode.
    pub fn copy_first(&self, durations: &mut [u32], demands: &mut [u32]) {
        for (job, (duration, &first)) in durations.iter_mut().zip(&self.offsets).enumerate() {
            *duration = self.durations[first];
            demands[job * self.renewable..][..self.renewable]
                .copy_from_slice(&self.demands(first)[..self.renewable]);
        }
    }

    pub fn of(&self, job: usize) -> Range<usize> {
        self.offsets[job]..self.offsets[job + 1]
    }

    pub fn demands(&self, mode: usize) -> &[u32] {
        let width = self.renewable + self.budgets.len();
        &self.demands[mode * width..][..width]
    }

    pub fn consumed(&self, mode: usize) -> &[u32] {
        &self.demands(mode)[self.renewable..]
    }

    pub fn consumed_mut(&mut self, mode: usize) -> &mut [u32] {
        let width = self.renewable + self.budgets.len();
        &mut self.demands[mode * width..][self.renewable..width]
    }

    /// What the frugal modes use of each non-renewable resource.
    pub fn spent(&self) -> Vec<u32> {
        let of =
            |resource: usize| self.frugal.iter().map(|&mode| self.consumed(mode)[resource]).sum();
        (0..self.budgets.len()).map(of).collect()
    }

    pub fn jobs(&self) -> Range<usize> {
        0..self.offsets.len() - 1
    }

    /// For each non-renewable resource, the sums of each job's least demand and of its greatest.
    pub fn budget_ranges(&self) -> impl Iterator<Item = (u32, u32)> {
        (0..self.budgets.len()).map(move |resource| {
            let demands = |job| self.of(job).map(move |mode| self.consumed(mode)[resource]);
            let sum = |pick: fn(u32, u32) -> u32| {
                self.jobs().filter_map(|job| demands(job).reduce(pick)).fold(0, u32::saturating_add)
            };
            (sum(u32::min), sum(u32::max))
        })
    }

    /// A mode for each job within the budgets: from the frugal ones, jobs take turns to get one mode shorter.
    pub fn affordable(&self) -> Vec<u32> {
        let (mut chosen, mut spent) = (self.frugal.clone(), self.spent());
        for _ in 1..self.jobs().map(|job| self.of(job).len()).max().unwrap_or(0) {
            for (mode, _) in
                chosen.iter_mut().zip(&self.offsets).filter(|(mode, first)| **mode > **first)
            {
                let (shorter, own) = (self.consumed(*mode - 1), self.consumed(*mode));
                let after = |resource: usize, spent: u32| spent + shorter[resource] - own[resource];
                if self.budgets.iter().enumerate().all(|(r, &budget)| after(r, spent[r]) <= budget)
                {
                    spent.iter_mut().enumerate().for_each(|(r, spent)| *spent = after(r, *spent));
                    *mode -= 1;
                }
            }
        }
        chosen.iter().zip(&self.offsets).map(|(mode, first)| (mode - first) as u32).collect()
    }
}
