//! The durations, modes, demands, capacities and budgets of a corner case.

use super::{Dice, Kind};
use crate::Arrays;
use crate::Trait::*;
use crate::instances::model::dominates;

const LARGEST: u32 = i32::MAX as u32;

/// How often a job's modes are drawn before a dominated one is put up with.
const ATTEMPTS: usize = 16;

/// For each mode, the duration and then the demands.
type Job = Vec<Vec<u32>>;

/// What all jobs of a problem are drawn from.
struct Recipe {
    /// The greatest duration, and then the greatest demand for each resource.
    most: Vec<u32>,
    /// Of six demands, so many are zero in the mean.
    idle: usize,
    /// None if each job draws its own number.
    modes: Option<u32>,
    has_zeros: bool,
    may_dominate: bool,
    is_unsorted: bool,
}

/// All of the arrays but the arcs, for `n` jobs and two dummies.
pub fn draw(kind: Kind, n: usize, dice: &mut Dice) -> Arrays {
    let has_modes = kind == Kind::Modes;
    // Small numbers make ties, on which wrong comparisons show. Modes need a few more values to differ.
    let (durations, demands): (&[u32], &[u32]) = if has_modes {
        (&[3, 3, 5, 10], &[2, 3, 3, 10])
    } else {
        (&[1, 2, 3, 5, 10, 10], &[1, 1, 2, 3, 10])
    };
    let longest = if dice.toss(HugeDurations, 8) {
        dice.pick(&[50_000, LARGEST])
    } else {
        dice.pick(durations)
    };
    let largest = if dice.toss(HugeDemands, 8) {
        dice.pick(&[300, 100_000, 1_000_000_000])
    } else {
        dice.pick(demands)
    };
    let renewable = if dice.toss(NoResources, 24) {
        0
    } else if dice.toss(ManyResources, 10) {
        dice.between(5, 9) as usize
    } else {
        dice.pick(if has_modes { &[1, 1, 2] } else { &[1, 1, 1, 2, 2, 4] })
    };
    let others = if has_modes { dice.pick(&[0, 1, 1, 2, 2]) } else { 0 };
    // A budget is a sum over all jobs, and must fit too.
    let consumed = largest.min(u32::MAX / n.max(2) as u32);
    let recipe = Recipe {
        most: [vec![longest], vec![largest; renewable], vec![consumed; others]].concat(),
        idle: dice.pick(&[0, 1, 2]) + if renewable > 4 { 2 } else { 0 },
        modes: if has_modes {
            (!dice.toss(UnevenModes, 3)).then(|| dice.pick(&[2, 2, 3]))
        } else {
            Some(1)
        },
        has_zeros: dice.toss(ZeroDurations, 4),
        may_dominate: has_modes && dice.toss(DominatedModes, 4),
        is_unsorted: has_modes && dice.toss(UnsortedModes, 3),
    };
    let mut jobs = Vec::from_iter((0..n).map(|_| recipe.job(dice)));
    if dice.toss(Twins, 4) {
        for job in 1..n {
            if dice.one_in(2) {
                jobs[job] = jobs[dice.stream.below(job)].clone();
            }
        }
    }
    let mut capacities =
        Vec::from_iter((1..=renewable).map(|column| capacity(&jobs, column, dice)));
    let is_tight = others > 0 && dice.toss(TightBudgets, 4);
    let budget = |other| budget(&jobs, 1 + renewable + other, is_tight && other == 0, dice);
    let budgets = Vec::from_iter((0..others).map(budget));
    if n > 0 && renewable > 0 && dice.toss(ExcessDemand, if has_modes { 5 } else { 12 }) {
        // A job that takes no time may need any amount, which few solvers expect.
        let instant = match jobs.iter().position(|job| job[0][0] == 0) {
            Some(job) if !dice.one_in(4) => Some(job),
            _ => None,
        };
        let (job, resource) = (
            &mut jobs[instant.unwrap_or_else(|| dice.stream.below(n))],
            dice.stream.below(renewable),
        );
        let (mode, in_all_modes) = (dice.stream.below(job.len()), dice.one_in(5));
        for (_, row) in job.iter_mut().enumerate().filter(|&(own, _)| own == mode || in_all_modes) {
            row[1 + resource] = capacities[resource] + 1;
        }
    }
    if renewable > 0 && dice.toss(UnusedResource, 6) {
        let place = dice.stream.below(renewable + 1);
        capacities.insert(place, u32::from(!dice.toss(ZeroCapacity, 2)));
        jobs.iter_mut().flatten().for_each(|row| row.insert(1 + place, 0));
    }
    let dummy = vec![vec![0; 1 + capacities.len() + budgets.len()]];
    let all = || [&dummy].into_iter().chain(&jobs).chain([&dummy]);
    Arrays {
        durations: all().flatten().map(|row| row[0]).collect(),
        demands: all().flatten().flat_map(|row| &row[1..]).copied().collect(),
        modes: all().map(|job| job.len() as u32).collect(),
        capacities,
        budgets,
        ..Arrays::default()
    }
}

impl Recipe {
    fn job(&self, dice: &mut Dice) -> Job {
        let count = self.modes.unwrap_or_else(|| dice.between(1, 4)) as usize;
        let mut job = self.modes(count, dice);
        for _ in 1..ATTEMPTS {
            let beats = |k: usize, l: usize| {
                k != l && dominates((job[k][0], &job[k][1..]), (job[l][0], &job[l][1..]))
            };
            if self.may_dominate || !(0..count).any(|k| (0..count).any(|l| beats(k, l))) {
                break;
            }
            job = self.modes(count, dice);
        }
        if self.may_dominate && count > 1 && dice.one_in(3) {
            job[1] = job[0].clone();
        }
        if self.is_unsorted {
            dice.stream.shuffle(&mut job);
        }
        job
    }

    /// The durations rise, and the demands for one resource fall.
    fn modes(&self, count: usize, dice: &mut Dice) -> Job {
        let mut cell = |(column, &most): (usize, &u32)| {
            let is_zero = if column == 0 {
                self.has_zeros && dice.one_in(3)
            } else {
                dice.stream.below(6) < self.idle
            };
            if is_zero { 0 } else { dice.between(1, most) }
        };
        let mut job: Job =
            (0..count).map(|_| self.most.iter().enumerate().map(&mut cell).collect()).collect();
        if count > 1 && self.most.len() > 1 {
            let falling = 1 + dice.stream.below(self.most.len() - 1);
            for column in [0, falling] {
                let mut values = Vec::from_iter(job.iter().map(|row| row[column]));
                values.sort_unstable();
                if column == falling {
                    values.reverse();
                }
                job.iter_mut().zip(values).for_each(|(row, value)| row[column] = value);
            }
        }
        job
    }
}

/// The largest demand, or up to twice that.
fn capacity(jobs: &[Job], column: usize, dice: &mut Dice) -> u32 {
    let largest = jobs.iter().flatten().map(|row| row[column]).fold(1, u32::max);
    largest + if dice.one_in(2) { dice.between(0, largest) } else { 0 }
}

/// A tight budget is exactly enough for each job's least demand, or is one short of that.
fn budget(jobs: &[Job], column: usize, is_tight: bool, dice: &mut Dice) -> u32 {
    let sum = |pick: fn(u32, u32) -> u32| {
        let picked = jobs.iter().filter_map(|job| job.iter().map(|row| row[column]).reduce(pick));
        picked.fold(0, u32::saturating_add).min(LARGEST - 1)
    };
    let (least, most) = (sum(u32::min), sum(u32::max));
    if is_tight {
        least.saturating_sub(dice.one_in(4).into())
    } else {
        dice.between(least + 1, most.max(least + 1))
    }
}
