//! Modes as MMLIB has them, in a model fitted to its files. A job may change resources between modes, so no mode
//! is the cheapest in everything, and the choice of modes is a problem of its own.
//!
//! A job's durations are sorted. Each resource gets a span of demands, which is cut into a part for each mode, the
//! highest first. Each mode then chooses which resources it uses. A job with a dominated mode is drawn again.

use std::ops::RangeInclusive;

use super::modes::{distinct, set_budgets};
use super::resources;
use crate::InstanceOption::{self, *};
use crate::bits::random::Stream;
use crate::instances::model::{Modes, Problem, dominates};
use crate::{InstanceOptions, interrupt};

/// The draws of a job, after which its last is mended. With many modes nearly all have a dominated one.
const ATTEMPTS: usize = 32;

/// The weightings of the budgets that are tried before demands are lowered, and the times that they are.
const WEIGHTINGS: usize = 16;
const LOWERINGS: usize = 200;

/// The resources of one kind: their columns, their demands, and how many of them a mode uses in the mean.
struct Kind {
    columns: std::ops::Range<usize>,
    amounts: RangeInclusive<u32>,
    used: f64,
}

pub fn draw(n: usize, options: &InstanceOptions, stream: &mut Stream) -> Modes {
    let (renewable, others) = (options.whole(Resources), options.whole(Nonrenewable));
    let used = options
        .get(ResourceUse)
        .map_or(options.real(ResourceFactor) * renewable as f64, |level| *level.end());
    let kinds = [
        Kind { columns: 0..renewable, amounts: options.renewable_amounts(), used },
        Kind {
            columns: renewable..renewable + others,
            amounts: options.nonrenewable_amounts(),
            used: options.real(NonrenewableFactor) * others as f64,
        },
    ];
    // Of a job that needs nothing, the shortest mode would dominate the others.
    let count = if kinds.iter().all(|kind| kind.used == 0.0) {
        1
    } else {
        options.whole(InstanceOption::Modes)
    };
    let (mut modes, width, range) = (
        Modes::with_room(n + 2, renewable + others),
        renewable + others,
        options.amounts(Durations),
    );
    let mut job = Job { durations: vec![0; count], demands: vec![0; count * width], width };
    modes.push_dummy();
    for turn in 0..n {
        interrupt::at_turn(turn as u64);
        if !(0..ATTEMPTS).any(|_| job.draw(&range, &kinds, stream)) {
            job.mend(&range, &kinds, stream);
        }
        modes.push(&job.durations, &job.demands);
    }
    modes.push_dummy();
    modes
}

struct Job {
    durations: Vec<u32>,
    /// Mode by mode, in rows of `width`.
    demands: Vec<u32>,
    width: usize,
}

impl Job {
    /// Says whether no mode is dominated.
    fn draw(&mut self, range: &RangeInclusive<u32>, kinds: &[Kind], stream: &mut Stream) -> bool {
        let count = self.durations.len() as u32;
        self.durations.fill_with(|| resources::draw(range, stream));
        self.durations.sort_unstable();
        for Kind { columns, amounts, used } in kinds {
            for column in columns.clone() {
                let [a, b] = [(); 2].map(|()| resources::draw(amounts, stream));
                let cut = |k: u32| a.max(b) - (k * a.abs_diff(b)).div_ceil(count);
                for (demands, k) in self.demands.chunks_exact_mut(self.width).zip(0..) {
                    demands[column] = resources::draw(&(cut(k + 1)..=cut(k)), stream);
                }
            }
            for demands in self.demands.chunks_exact_mut(self.width) {
                let mut wanted = (used + stream.fraction()) as usize;
                for column in columns.clone() {
                    let is_used = stream.below(columns.end - column) < wanted;
                    demands[column] *= u32::from(is_used);
                    wanted -= usize::from(is_used);
                }
            }
        }
        let modes = || {
            self.durations.iter().copied().zip(self.demands.chunks_exact(self.width)).enumerate()
        };
        !modes().any(|(k, first)| modes().any(|(l, second)| k != l && dominates(first, second)))
    }

    /// Makes the durations rise strictly, and the demands for one resource fall strictly. A mode that did not use
    /// that resource gives up another of its kind.
    fn mend(&mut self, range: &RangeInclusive<u32>, kinds: &[Kind; 2], stream: &mut Stream) {
        let Kind { columns, amounts, .. } = &kinds[usize::from(kinds[1].used > kinds[0].used)];
        let (count, falling) = (self.durations.len(), columns.start + stream.below(columns.len()));
        self.durations = distinct(self.durations[stream.below(count)], count, range, stream);
        let column = distinct(resources::draw(amounts, stream), count, amounts, stream);
        for (demands, demand) in
            self.demands.chunks_exact_mut(self.width).zip(column.into_iter().rev())
        {
            let from_there = (falling..columns.end).chain(columns.start..falling);
            from_there
                .into_iter()
                .find(|&column| demands[column] > 0)
                .into_iter()
                .for_each(|given_up| demands[given_up] = 0);
            demands[falling] = demand;
        }
    }
}

/// Finds frugal modes within the budgets. Tight budgets seldom have any, and MMLIB's own files then have lower
/// demands. So the demands of random jobs' frugal modes are lowered, and the budgets set again. Where that cannot
/// help, as at a strength of 0, the budgets are raised.
pub fn make_affordable(
    problem: &mut Problem,
    options: &InstanceOptions,
    stream: &mut Stream,
) -> Vec<u32> {
    let (jobs, amounts) = (problem.real_jobs().len(), options.nonrenewable_amounts());
    let (mut weights, mut frugal) = (vec![1.0; problem.budgets.len()], vec![0; problem.jobs()]);
    for _ in 0..LOWERINGS {
        interrupt::checkpoint();
        let rise = |turn: usize| 1.0 + 0.25 / (turn + 1) as f64;
        if (0..WEIGHTINGS).any(|turn| choose_frugal(problem, &mut frugal, &mut weights, rise(turn)))
        {
            return frugal;
        }
        for _ in 0..jobs.div_ceil(50) {
            let job = 1 + stream.below(jobs);
            lower(problem, job, frugal[job], &amounts, stream);
        }
        set_budgets(problem, options);
    }
    for (resource, spent) in problem.spent(&frugal).into_iter().enumerate() {
        problem.budgets[resource] = problem.budgets[resource].max(spent as u32);
    }
    frugal
}

/// Takes each job's mode of least weighted demand, and says whether those fit. If not, the resources that they
/// overrun weigh `rise` times as much.
fn choose_frugal(problem: &Problem, frugal: &mut [u32], weights: &mut [f64], rise: f64) -> bool {
    for (job, chosen) in frugal.iter_mut().enumerate() {
        let cost = |&mode: &u32| -> f64 {
            let weighted = problem.consumed(job, mode).iter().zip(&*weights);
            weighted.map(|(&demand, weight)| f64::from(demand) * weight).sum()
        };
        let modes = 0..problem.modes.count(job) as u32;
        *chosen = modes.min_by(|a, b| cost(a).total_cmp(&cost(b))).unwrap_or(0);
    }
    let (total, mut fits) = (weights.iter().sum::<f64>(), true);
    for ((weight, spent), &budget) in
        weights.iter_mut().zip(problem.spent(frugal)).zip(&problem.budgets)
    {
        *weight *= if spent > budget.into() { rise } else { 1.0 } / total;
        fits &= spent <= budget.into();
    }
    fits
}

/// Lowers a non-renewable demand of a mode by a tenth of the range, unless that mode would then dominate another.
fn lower(
    problem: &mut Problem,
    job: usize,
    mode: u32,
    amounts: &RangeInclusive<u32>,
    stream: &mut Stream,
) {
    let (columns, mode) = (problem.resources()..problem.modes.width, mode as usize);
    let modes = &mut problem.modes;
    let high =
        Vec::from_iter(columns.filter(|&column| modes.get(job, mode).1[column] > *amounts.start()));
    let Some(&column) = high.get(stream.below(high.len().max(1))) else { return };
    let (old, step) =
        (modes.get(job, mode).1[column], (amounts.end() - amounts.start()).div_ceil(10));
    modes.demands_mut(job, mode)[column] = old.saturating_sub(step).max(*amounts.start());
    let mut others = (0..modes.count(job)).filter(|&other| other != mode);
    if others.any(|other| dominates(modes.get(job, mode), modes.get(job, other))) {
        modes.demands_mut(job, mode)[column] = old;
    }
}
