//! Schedules, and the quick ways to find one: jobs in their order, each as early as the arcs and the resources let it
//! start.

use super::Room;
use crate::instances::model::Problem;

/// How often [`Schedule::search`] weighs the budgets anew, and how often it places the jobs.
const WEIGHTINGS: usize = 200;
const PLACINGS: usize = 50;

/// A feasible schedule, with an entry for each job. It is seldom optimal, unless that was asked for.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Schedule {
    pub(crate) starts: Vec<u64>,
    pub(crate) modes: Vec<u32>,
}

impl Schedule {
    /// When each job starts.
    pub fn starts(&self) -> &[u64] {
        &self.starts
    }

    /// The mode of each job, from 0.
    pub fn modes(&self) -> &[u32] {
        &self.modes
    }

    /// When the last job ends: an upper bound on the optimum.
    pub fn makespan(&self) -> u64 {
        self.starts[self.starts.len() - 1]
    }

    /// For a problem that was drawn to fit it. Maximal lags play no part, since they are drawn afterwards.
    pub(crate) fn serial(problem: &Problem, frugal: Option<&[u32]>) -> Self {
        let modes = frugal.map_or(vec![0; problem.jobs()], |frugal| affordable(problem, frugal));
        Self::placed(problem, modes, &[])
    }

    /// No job starts before its release, if it has one.
    pub(super) fn placed(problem: &Problem, modes: Vec<u32>, releases: &[u64]) -> Self {
        let mut room = Room::new(problem);
        let starts = problem.forward_pass(|job, earliest| {
            let (duration, demands) = problem.modes.get(job, modes[job] as usize);
            let earliest = earliest.max(releases.get(job).copied().unwrap_or(0));
            crate::interrupt::at_turn(job as u64);
            (room.book(earliest, duration.into(), &demands[..problem.resources()]), duration)
        });
        Self { starts, modes }
    }

    /// For any other problem. A job that breaks a lag is held back, and all are placed again.
    pub(crate) fn search(problem: &Problem) -> Option<Self> {
        let (modes, mut releases) = (frugal_modes(problem)?, vec![0; problem.jobs()]);
        for _ in 0..PLACINGS {
            let (found, mut is_feasible) = (Self::placed(problem, modes.clone(), &releases), true);
            for arc in problem.lags() {
                let least = found.starts[arc.from as usize].saturating_add_signed(arc.lag.into());
                if found.starts[arc.to as usize] < least {
                    is_feasible = false;
                    releases[arc.to as usize] = least.max(releases[arc.to as usize]);
                }
            }
            // The source cannot be held back.
            if is_feasible || releases[0] > 0 {
                return is_feasible.then_some(found);
            }
        }
        None
    }
}

/// Modes that fit the capacities and the budgets: those of least weighted demand, with overrun budgets weighing more
/// each time.
fn frugal_modes(problem: &Problem) -> Option<Vec<u32>> {
    let mut weights = vec![1.0; problem.budgets.len()];
    for turn in 1..=WEIGHTINGS {
        crate::interrupt::checkpoint();
        let cheapest = |job: usize| {
            let cost = |&mode: &u32| -> f64 {
                let weighted = problem.consumed(job, mode).iter().zip(&weights);
                weighted.map(|(&demand, weight)| f64::from(demand) * weight).sum()
            };
            let can_run = |&mode: &u32| problem.can_run(problem.modes.get(job, mode as usize));
            let modes = (0..problem.modes.count(job) as u32).filter(can_run);
            modes.min_by(|a, b| cost(a).total_cmp(&cost(b)))
        };
        let chosen = (0..problem.jobs()).map(cheapest).collect::<Option<Vec<_>>>()?;
        let (spent, mut is_within) = (problem.spent(&chosen), true);
        for resource in (0..spent.len()).filter(|&r| spent[r] > problem.budgets[r].into()) {
            (weights[resource], is_within) = (weights[resource] * (1.0 + 0.5 / turn as f64), false);
        }
        if is_within {
            return Some(chosen);
        }
    }
    None
}

/// A mode for each job within the budgets: from the frugal ones, jobs take turns to get one mode shorter.
fn affordable(problem: &Problem, frugal: &[u32]) -> Vec<u32> {
    let (mut chosen, mut spent) = (frugal.to_vec(), problem.spent(frugal));
    for _ in 1..(0..problem.jobs()).map(|job| problem.modes.count(job)).max().unwrap_or(0) {
        for (job, mode) in chosen.iter_mut().enumerate().filter(|(_, mode)| **mode > 0) {
            let (shorter, own) = (problem.consumed(job, *mode - 1), problem.consumed(job, *mode));
            let after = |r: usize, spent: u64| spent + u64::from(shorter[r]) - u64::from(own[r]);
            if problem
                .budgets
                .iter()
                .enumerate()
                .all(|(r, &budget)| after(r, spent[r]) <= budget.into())
            {
                spent.iter_mut().enumerate().for_each(|(r, spent)| *spent = after(r, *spent));
                *mode -= 1;
            }
        }
    }
    chosen
}
