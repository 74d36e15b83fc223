//! An exact solver for small problems, as a reference to test others by.
//!
//! `tree` serves plain arcs, with or without modes, and `conflicts` serves time lags. Neither takes longer for larger
//! durations. Their effort is counted in steps, so that an answer is the same on every machine.

mod cliques;
mod conflicts;
mod tree;

use super::Schedule;
use crate::bits::random::Key;
use crate::instances::model::Problem;
use crate::interrupt;
use crate::names::named_enum;

/// The steps that [`Instance::solve`](crate::Instance::solve) may take, which is about a second's worth.
pub const DEFAULT_STEPS: u64 = 200_000_000;

/// A set of jobs. Job `j` of the problem is bit `j - 1`, and the dummies have none.
type Jobs = u128;

/// Larger problems are not searched.
const MOST_JOBS: usize = Jobs::BITS as usize;

/// No makespan of so few jobs comes near it.
const NO_LIMIT: u64 = 1 << 60;

named_enum! {
    /// What the exact solver proved.
    pub enum SolveStatus ("status of a solution") {
        /// Its schedule is optimal.
        Optimal = 0, "optimal";
        /// There is no schedule.
        Infeasible = 1, "infeasible";
        /// Its steps ran out. It may still have a schedule.
        Unknown = 2, "unknown";
    }
}

/// What [`Instance::solve`](crate::Instance::solve) found.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Solution {
    /// What it proved.
    pub status: SolveStatus,
    /// The best schedule that it found.
    pub schedule: Option<Schedule>,
    /// No schedule is shorter.
    pub lower_bound: u64,
    /// How many steps it took.
    pub steps: u64,
}

impl Solution {
    /// The least makespan, if that was proved.
    pub fn optimum(&self) -> Option<u64> {
        (self.status == SolveStatus::Optimal).then_some(self.lower_bound)
    }
}

/// The steps or the memory ran out.
struct Spent;

/// What both searches keep.
struct Search<'a> {
    problem: &'a Problem,
    best: Option<Schedule>,
    /// Only a makespan below it is of use.
    limit: u64,
    /// It divides every duration and lag, and so the optimum too.
    time_unit: u64,
    lower_bound: u64,
    steps: u64,
    most_steps: u64,
}

fn members(mut jobs: Jobs) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let job = (jobs != 0).then(|| jobs.trailing_zeros() as usize + 1);
        jobs &= jobs.wrapping_sub(1);
        job
    })
}

fn only(job: usize) -> Jobs {
    1 << (job - 1)
}

/// `known` are any feasible schedules to start from.
pub fn solve(problem: &Problem, known: [Option<Schedule>; 2], most_steps: u64) -> Solution {
    let mut search = Search::new(problem, most_steps);
    known.into_iter().flatten().for_each(|schedule| search.offer(schedule));
    let is_settled = search.is_done() || is_plainly_infeasible(problem) || search.run().is_ok();
    let Search { best: schedule, mut lower_bound, steps, .. } = search;
    let status = match &schedule {
        _ if !is_settled => SolveStatus::Unknown,
        None => SolveStatus::Infeasible,
        Some(best) => {
            lower_bound = best.makespan();
            SolveStatus::Optimal
        }
    };
    Solution { status, schedule, lower_bound, steps }
}

/// A schedule that keeps one resource full from start to end, as a planted optimum does, if so many steps find it.
pub fn filling_schedule(problem: &Problem, most_steps: u64) -> Option<Schedule> {
    const STEPS_AN_ATTEMPT: u64 = 2_000_000;
    let mut search = Search::new(problem, most_steps);
    if (1..=MOST_JOBS).contains(&problem.real_jobs().len()) && !is_plainly_infeasible(problem) {
        search.limit = search.lower_bound + 1;
        // One early mistake can hold a search up for long, so it starts again and again.
        let mut stream = Key::new(0, 0, 0).stream(0);
        loop {
            search.most_steps = most_steps.min(search.steps + STEPS_AN_ATTEMPT);
            let is_searched = tree::search(&mut search, Some(&mut stream)).is_ok();
            if is_searched || search.is_done() || search.steps == most_steps {
                break;
            }
        }
    }
    search.best
}

/// The greatest common divisor of the durations and the lags.
fn time_unit(problem: &Problem) -> u64 {
    fn divisor(a: u32, b: u32) -> u32 {
        if b == 0 { a } else { divisor(b, a % b) }
    }
    let lags = problem.lags().iter().map(|arc| arc.lag.unsigned_abs());
    problem.modes.durations.iter().copied().chain(lags).fold(0, divisor).max(1).into()
}

fn is_plainly_infeasible(problem: &Problem) -> bool {
    let cannot_run = |job| !problem.modes.of(job).any(|mode| problem.can_run(mode));
    problem.real_jobs().any(cannot_run)
        || problem.spare_budgets().is_none()
        || problem.has_positive_cycle()
}

impl<'a> Search<'a> {
    fn new(problem: &'a Problem, most_steps: u64) -> Self {
        Self {
            problem,
            best: None,
            limit: NO_LIMIT,
            time_unit: time_unit(problem),
            lower_bound: problem.lower_bound(),
            steps: 0,
            most_steps,
        }
    }

    fn offer(&mut self, schedule: Schedule) {
        if schedule.makespan() < self.limit {
            (self.limit, self.best) = (self.limit_after(&schedule), Some(schedule));
        }
    }

    /// A better schedule is shorter by a whole unit of time.
    fn limit_after(&self, best: &Schedule) -> u64 {
        (best.makespan().next_multiple_of(self.time_unit) + 1).saturating_sub(self.time_unit)
    }

    fn is_done(&self) -> bool {
        self.limit <= self.lower_bound
    }

    fn spend(&mut self, steps: usize) -> Result<(), Spent> {
        const STEPS_TO_A_CHECKPOINT: u64 = 1 << 16;
        let before = self.steps;
        self.steps = self.most_steps.min(before.saturating_add(steps as u64));
        if before / STEPS_TO_A_CHECKPOINT != self.steps / STEPS_TO_A_CHECKPOINT {
            interrupt::checkpoint();
        }
        if self.steps < self.most_steps { Ok(()) } else { Err(Spent) }
    }

    fn run(&mut self) -> Result<(), Spent> {
        let n = self.problem.real_jobs().len();
        self.spend(n)?;
        if n > MOST_JOBS {
            return Err(Spent);
        } else if self.problem.has_lags() {
            return conflicts::search(self);
        }
        if self.best.is_none() {
            let mut modes = Vec::new();
            if !self.choose_modes(&mut modes, self.problem.spare_budgets().unwrap_or_default())? {
                return Ok(());
            }
            self.offer(Schedule::placed(self.problem, modes, &[]));
        }
        // A search that allows no slack at all is small, and often succeeds.
        let (limit, most_steps) = (self.limit, self.most_steps);
        (self.limit, self.most_steps) =
            (limit.min(self.lower_bound + 1), self.steps + (most_steps - self.steps) / 4);
        let is_searched = tree::search(self, None).is_ok();
        (self.limit, self.most_steps) =
            (self.best.as_ref().map_or(limit, |best| self.limit_after(best)), most_steps);
        if is_searched && !self.is_done() {
            self.lower_bound += 1;
        }
        if self.is_done() { Ok(()) } else { tree::search(self, None) }
    }

    /// Extends `modes` to all jobs within the budgets, if that can be done. Time plays no part in that.
    fn choose_modes(&mut self, modes: &mut Vec<u32>, spare: Vec<u64>) -> Result<bool, Spent> {
        let (problem, job) = (self.problem, modes.len());
        if job == problem.jobs() {
            return Ok(true);
        }
        for (mode, _) in (0..).zip(problem.modes.of(job)).filter(|&(_, mode)| problem.can_run(mode))
        {
            self.spend(8 + spare.len())?;
            let left = spare
                .iter()
                .zip(problem.surplus(job, mode))
                .map(|(spare, more)| spare.checked_sub(more));
            if let Some(left) = left.collect() {
                modes.push(mode);
                if self.choose_modes(modes, left)? {
                    return Ok(true);
                }
                modes.pop();
            }
        }
        Ok(false)
    }
}
