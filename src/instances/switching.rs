//! Modes as MMLIB has them, in a model fitted to its files. A job may change resources between modes, so no mode
//! is the cheapest in everything, and the choice of modes is a problem of its own.
//!
//! A job's durations are sorted. Each resource gets a span of demands, which is cut into a part for each mode, the
//! highest first. Each mode then chooses which resources it uses. A job with a dominated mode is drawn again.

use std::ops::RangeInclusive;

use super::InstanceOption::{self, *};
use super::modes::{Modes, distinct};
use super::{InstanceOptions, resources};
use crate::bits::random::Stream;
use crate::interrupt;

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
    let (mut modes, width, range) =
        (Modes::new(n, options), renewable + others, options.amounts(Durations));
    let mut job = Job { durations: vec![0; count], demands: vec![0; count * width], width };
    modes.push(&[0], &vec![0; width]);
    for turn in 0..n {
        interrupt::at_turn(turn as u64);
        if !(0..ATTEMPTS).any(|_| job.draw(&range, &kinds, stream)) {
            job.mend(&range, &kinds, stream);
        }
        modes.push(&job.durations, &job.demands);
    }
    modes.push(&[0], &vec![0; width]);
    modes.set_budgets(options.real(NonrenewableStrength));
    if options.whole(AllowInfeasible) == 0 {
        make_affordable(&mut modes, options, stream);
    }
    modes
}

struct Job {
    durations: Vec<u32>,
    /// Mode by mode, in rows of `width`.
    demands: Vec<u32>,
    width: usize,
}

/// Whether the first of two modes is no worse in any way.
fn dominates(first: (u32, &[u32]), second: (u32, &[u32])) -> bool {
    first.0 <= second.0 && first.1.iter().zip(second.1).all(|(ours, theirs)| ours <= theirs)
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
fn make_affordable(modes: &mut Modes, options: &InstanceOptions, stream: &mut Stream) {
    let (jobs, amounts) = (modes.jobs().len() - 2, options.nonrenewable_amounts());
    let mut weights = vec![1.0; modes.budgets.len()];
    for _ in 0..LOWERINGS {
        interrupt::checkpoint();
        if (0..WEIGHTINGS)
            .any(|turn| choose_frugal(modes, &mut weights, 1.0 + 0.25 / (turn + 1) as f64))
        {
            return;
        }
        for _ in 0..jobs.div_ceil(50) {
            lower(modes, 1 + stream.below(jobs), &amounts, stream);
        }
        modes.set_budgets(options.real(NonrenewableStrength));
    }
    modes.budgets =
        modes.budgets.iter().zip(modes.spent()).map(|(&budget, spent)| budget.max(spent)).collect();
}

/// Takes each job's mode of least weighted demand, and says whether those fit. If not, the resources that they
/// overrun weigh `rise` times as much.
fn choose_frugal(modes: &mut Modes, weights: &mut [f64], rise: f64) -> bool {
    for job in modes.jobs() {
        let cost = |&mode: &usize| -> f64 {
            modes
                .consumed(mode)
                .iter()
                .zip(&*weights)
                .map(|(&demand, weight)| f64::from(demand) * weight)
                .sum()
        };
        let cheapest = modes.of(job).min_by(|a, b| cost(a).total_cmp(&cost(b)));
        modes.frugal[job] = cheapest.unwrap_or(modes.frugal[job]);
    }
    let overrun: Vec<_> =
        modes.spent().iter().zip(&modes.budgets).map(|(spent, budget)| spent > budget).collect();
    let total: f64 = weights.iter().sum();
    weights
        .iter_mut()
        .zip(&overrun)
        .for_each(|(weight, &is_over)| *weight *= if is_over { rise } else { 1.0 } / total);
    !overrun.contains(&true)
}

/// Lowers a demand of a job's frugal mode by a tenth of the range, unless that mode would then dominate another.
fn lower(modes: &mut Modes, job: usize, amounts: &RangeInclusive<u32>, stream: &mut Stream) {
    let mode = modes.frugal[job];
    let high: Vec<_> =
        (0..modes.budgets.len()).filter(|&r| modes.consumed(mode)[r] > *amounts.start()).collect();
    let Some(&resource) = high.get(stream.below(high.len().max(1))) else { return };
    let old = modes.consumed(mode)[resource];
    let step = (amounts.end() - amounts.start()).div_ceil(10);
    modes.consumed_mut(mode)[resource] = old.saturating_sub(step).max(*amounts.start());
    let whole = |mode: usize| (modes.durations[mode], modes.demands(mode));
    if modes.of(job).any(|other| other != mode && dominates(whole(mode), whole(other))) {
        modes.consumed_mut(mode)[resource] = old;
    }
}
