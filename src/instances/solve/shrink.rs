//! Making a problem smaller while a test still fails on it.
//!
//! A step that only takes rules away keeps every schedule. One that tightens the problem, by dropping a mode or
//! lowering a capacity, is tried only with a feasible schedule in hand, unless the problem is known to have none.
//! So a feasible problem stays so, known or not.

use std::ops::Range;

use super::answer::CHECKING_STEPS;
use super::edits::Candidate;
use super::judge::Trial;
use super::{Schedule, exact, greedy};
use crate::error::ensure;
use crate::instances::instance::Known;
use crate::instances::model::assemble::{Layout, assemble};
use crate::{Instance, Result, interrupt};

/// Says whether the user's test fails on a problem.
pub type Fails<'a> = &'a mut dyn FnMut(&Instance) -> Result<bool>;

pub fn shrink(instance: &Instance, fails: Fails) -> Result<Instance> {
    ensure!(
        fails(instance)?,
        Invalid,
        "the test does not fail on the problem, so there is nothing to shrink"
    );
    let mut shrinker =
        Shrinker::new(instance, instance.optimum().is_some() || instance.is_infeasible(), fails);
    shrinker.run().map(|()| shrinker.best)
}

pub struct Shrinker<'a> {
    /// The smallest problem so far on which the test fails, and its arrays.
    pub best: Instance,
    pub kept: Candidate,
    /// Whether each candidate is solved, so that it knows its optimum.
    solves: bool,
    fails: Fails<'a>,
    steps: u64,
}

/// Whether a change can make a feasible problem infeasible.
#[derive(Clone, Copy, PartialEq)]
pub enum Step {
    Loosens,
    Tightens,
}

use Step::*;

impl<'a> Shrinker<'a> {
    /// The test is known to fail on the instance.
    pub fn new(instance: &Instance, solves: bool, fails: Fails<'a>) -> Self {
        let kept = Candidate::of(&instance.problem, instance.schedule());
        Self { best: instance.clone(), kept, solves, fails, steps: 0 }
    }

    pub fn run(&mut self) -> Result<()> {
        // Durations fall to zero last, so that one failure does not slip into another that needs them.
        for shortest in [1, 0] {
            let mut before = None;
            while before.replace(self.steps) != Some(self.steps) {
                self.drop_parts()?;
                self.put_in_order()?;
                self.lower_numbers(shortest)?;
            }
        }
        Ok(())
    }

    /// Keeps the change if the test still fails, or if the problem stays the same.
    pub fn attempt(&mut self, step: Step, change: &dyn Fn(&mut Candidate)) -> Result<bool> {
        interrupt::checkpoint();
        let mut candidate = self.kept.clone();
        change(&mut candidate);
        if candidate == self.kept {
            return Ok(false);
        }
        let layout = Layout::Own { has_lags: self.best.problem.has_lags() };
        let assembled = assemble(&candidate.arrays, layout, &|_| String::new());
        let Some(problem) =
            assembled.ok().filter(|made| made.had_dummies == [true; 2]).map(|made| made.problem)
        else {
            return Ok(false);
        };
        if problem != self.best.problem {
            let carried = candidate.schedule.take().and_then(|old| {
                let real = problem.real_jobs();
                Trial::new(&problem, &old.starts[real.clone()], &old.modes[real], 0)
                    .ok()?
                    .if_feasible()
            });
            let found = Schedule::search(&problem).or(carried);
            let known = match self.solves {
                true => exact::solve(&problem, [found, greedy(&problem)], CHECKING_STEPS).into(),
                false => found.map_or(Known::Nothing, Known::Feasible),
            };
            let instance = self.best.with_problem(problem, known);
            candidate.schedule = instance.schedule();
            let needs_a_schedule =
                self.kept.schedule.is_some() || (step == Tightens && !self.best.is_infeasible());
            if (needs_a_schedule && candidate.schedule.is_none()) || !(self.fails)(&instance)? {
                return Ok(false);
            }
            (self.best, self.steps) = (instance, self.steps + 1);
        }
        self.kept = candidate;
        Ok(true)
    }

    /// Tries to drop runs of some parts: all, then halves, and so on down to single ones, or only those.
    fn drop_runs(
        &mut self,
        step: Step,
        longest: usize,
        parts: fn(&Candidate) -> usize,
        remove: fn(&mut Candidate, Range<usize>),
    ) -> Result<()> {
        let mut length = longest.min(parts(&self.kept));
        while length > 0 {
            let mut end = parts(&self.kept);
            while end > 0 {
                let from = end.saturating_sub(length);
                self.attempt(step, &|candidate| remove(candidate, from..end))?;
                end = from.min(parts(&self.kept));
            }
            length = if length == 1 { 0 } else { length.div_ceil(2) };
        }
        Ok(())
    }

    fn drop_parts(&mut self) -> Result<()> {
        const ANY: usize = usize::MAX;
        self.attempt(Loosens, &Candidate::drop_links_of_dummies)?;
        self.drop_runs(Loosens, ANY, Candidate::real_jobs, Candidate::drop_jobs)?;
        self.drop_runs(
            Loosens,
            1,
            |all| all.arrays.width(),
            |all, run| all.drop_resource(run.start),
        )?;
        self.drop_runs(Loosens, ANY, Candidate::links, Candidate::drop_links)?;
        self.drop_runs(Loosens, 1, Candidate::real_jobs, |all, run| all.bypass_job(run.start))?;
        self.drop_runs(Tightens, 1, Candidate::real_jobs, |all, run| {
            all.drop_job_with_its_share(run.start)
        })?;
        self.drop_runs(Tightens, ANY, |all| all.arrays.durations.len(), Candidate::drop_modes)
    }

    fn put_in_order(&mut self) -> Result<()> {
        let order = Vec::from_iter(self.best.problem.network.in_order());
        self.attempt(Loosens, &|all| all.select_jobs(&order))?;
        self.attempt(Loosens, &Candidate::sort_modes).map(drop)
    }

    /// Seeks the lowest value from `least` at which the test fails, by halving the distance.
    fn lower(
        &mut self,
        step: Step,
        least: u32,
        mut value: u32,
        set: &dyn Fn(&mut Candidate, u32),
    ) -> Result<()> {
        let (mut low, mut next) = (least, least);
        while low < value {
            match self.attempt(step, &|candidate| set(candidate, next))? {
                true => value = next,
                false => low = next + 1,
            }
            next = low + (value - low) / 2;
        }
        Ok(())
    }

    fn lower_numbers(&mut self, shortest: u32) -> Result<()> {
        // Whole columns go first: numbers that hold each other up would otherwise fall by turns, a little at a time.
        let halve = |value: &mut u32| *value = value.div_ceil(2);
        while self.attempt(Tightens, &|all| {
            all.arrays.durations.iter_mut().for_each(halve);
            all.arrays.lags.iter_mut().for_each(|arc| arc.lag -= arc.lag / 2);
        })? {}
        let width = self.kept.arrays.width();
        for resource in 0..width {
            while self.attempt(Tightens, &|all| all.column(resource).for_each(halve))? {}
            let limit = *self.kept.limit(resource);
            self.lower(Tightens, 1, limit, &|all, low| {
                all.column(resource).for_each(|value| *value = low.min(*value));
            })?;
        }
        for job in 1..=self.kept.real_jobs() {
            let rows = self.kept.rows(job..job + 1);
            for row in rows.clone() {
                let durations = &self.kept.arrays.durations;
                // Modes that are in the order of their durations stay so.
                let before = Some(durations[row - 1])
                    .filter(|&before| row > rows.start && before <= durations[row]);
                let least = before.unwrap_or(0).max(shortest);
                self.lower(Loosens, least, durations[row], &|all, low| {
                    all.arrays.durations[row] = low
                })?;
                for cell in row * width..(row + 1) * width {
                    let demand = self.kept.arrays.demands[cell];
                    self.lower(Loosens, 0, demand, &|all, low| all.arrays.demands[cell] = low)?;
                }
            }
        }
        for (place, arc) in self.kept.arrays.lags.clone().into_iter().enumerate() {
            let step = if arc.lag < 0 { Tightens } else { Loosens };
            self.lower(step, 1, arc.lag.unsigned_abs(), &|all, size| {
                all.arrays.lags[place].lag = arc.lag.signum() * size as i32;
            })?;
        }
        Ok(())
    }
}
