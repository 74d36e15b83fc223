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
}

/// So many different values, in rising order, of which `first` is one.
fn distinct(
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
    /// Adds modes to a single-mode problem, whose durations and demands become those of the first modes.
    pub fn draw(
        durations: &mut [u32],
        demands: &mut [u32],
        options: &InstanceOptions,
        key: Key,
    ) -> Self {
        let (renewable, others, amounts) =
            (options.whole(Resources), options.whole(Nonrenewable), options.amounts(Demands));
        let consumed = resources::demands(
            durations.len() - 2,
            others,
            options.real(NonrenewableFactor),
            &amounts,
            &mut key.stream(3),
        );
        let (mut stream, width) = (key.stream(4), renewable + others);
        let mut modes = Self {
            offsets: vec![0],
            durations: Vec::new(),
            demands: Vec::new(),
            renewable,
            budgets: vec![0; others],
        };
        for (job, (duration, first)) in
            durations.iter_mut().zip(demands.chunks_exact_mut(renewable)).enumerate()
        {
            let drawn = first.iter().chain(&consumed[job * others..][..others]);
            let used: Vec<(usize, u32)> =
                drawn.copied().enumerate().filter(|&(_, demand)| demand > 0).collect();
            // Of a job that needs nothing, the shortest mode would dominate the others.
            let count = if used.is_empty() { 1 } else { options.whole(InstanceOption::Modes) };
            let (begin, falling) = (modes.durations.len(), stream.below(used.len().max(1)));
            modes.durations.extend(distinct(
                *duration,
                count,
                &options.amounts(Durations),
                &mut stream,
            ));
            modes.demands.resize((begin + count) * width, 0);
            for (which, &(resource, demand)) in used.iter().enumerate() {
                let mut column = match which == falling {
                    true => distinct(demand, count, &amounts, &mut stream),
                    false => (1..count)
                        .map(|_| resources::draw(&amounts, &mut stream))
                        .chain([demand])
                        .collect(),
                };
                if resource < renewable || options.whole(AllowInfeasible) == 0 {
                    column.sort_unstable();
                }
                column
                    .into_iter()
                    .rev()
                    .zip(begin..)
                    .for_each(|(demand, mode)| modes.demands[mode * width + resource] = demand);
            }
            modes.offsets.push(begin + count);
            *duration = modes.durations[begin];
            first.copy_from_slice(&modes.demands[begin * width..][..renewable]);
        }
        let budget = |range| resources::capacity(range, options.real(NonrenewableStrength));
        Self { budgets: modes.budget_ranges().map(budget).collect(), ..modes }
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

    fn jobs(&self) -> Range<usize> {
        0..self.offsets.len() - 1
    }

    /// For each non-renewable resource, the sums of each job's least demand and of its greatest.
    pub fn budget_ranges(&self) -> impl Iterator<Item = (u32, u32)> {
        (0..self.budgets.len()).map(move |resource| {
            let demands = |job| self.of(job).map(move |mode| self.consumed(mode)[resource]);
            let sum = |pick: fn(u32, u32) -> u32| {
                self.jobs().filter_map(|job| demands(job).reduce(pick)).sum()
            };
            (sum(u32::min), sum(u32::max))
        })
    }

    /// A mode for each job within the budgets: from the last ones, jobs take turns to get one mode shorter.
    pub fn affordable(&self) -> Vec<u32> {
        let mut chosen: Vec<usize> = self.jobs().map(|job| self.of(job).end - 1).collect();
        let spent =
            |resource: usize| chosen.iter().map(|&mode| self.consumed(mode)[resource]).sum::<u32>();
        let mut left: Vec<u32> = self
            .budgets
            .iter()
            .enumerate()
            .map(|(resource, budget)| budget - spent(resource))
            .collect();
        for _ in 1..self.jobs().map(|job| self.of(job).len()).max().unwrap_or(0) {
            for (_, mode) in
                chosen.iter_mut().enumerate().filter(|(job, mode)| **mode > self.offsets[*job])
            {
                let extra = || {
                    self.consumed(*mode - 1)
                        .iter()
                        .zip(self.consumed(*mode))
                        .map(|(more, less)| more - less)
                };
                if extra().zip(&left).all(|(extra, left)| extra <= *left) {
                    extra().zip(&mut left).for_each(|(extra, left)| *left -= extra);
                    *mode -= 1;
                }
            }
        }
        chosen.iter().zip(&self.offsets).map(|(mode, first)| (mode - first) as u32).collect()
    }
}
