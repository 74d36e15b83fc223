//! Making a problem smaller while a test still fails on it.
//!
//! A step that only takes rules away keeps every schedule. One that tightens the problem, by dropping a mode or
//! lowering a capacity, is tried only with a feasible schedule in hand. So a feasible problem stays so, known or not.

use super::judge::{Naming, Trial};
use super::{Arrays, Instance, Known, Lag, Schedule};
use crate::error::ensure;
use crate::{Result, interrupt};

impl Instance {
    /// A small problem on which `fails` still returns true: with fewer jobs, arcs, modes and resources, and lower
    /// numbers. It is the last for which it did. It is an error if it returns false for this one.
    ///
    /// Every candidate is feasible if this one is. It keeps at least one job and one resource, the order of the jobs
    /// and of their modes' durations, and no duration falls to zero.
    ///
    /// ```
    /// use posetgen::{Generator, Instance, InstanceOptions, Request};
    ///
    /// let mut generator = Generator::new(&Request::new(30, 1).build()?)?;
    /// let problem = Instance::new(generator.next_poset()?, &InstanceOptions::default(), 1, 0)?;
    /// let small = problem.shrink(|candidate| candidate.critical_path() >= 2 && candidate.jobs() > 3)?;
    /// assert_eq!((small.jobs(), small.critical_path()), (4, 2));
    /// # Ok::<(), posetgen::Error>(())
    /// ```
    pub fn shrink(&self, mut fails: impl FnMut(&Instance) -> bool) -> Result<Instance> {
        self.try_shrink(&mut |candidate| Ok(fails(candidate)))
    }

    /// As [`Instance::shrink`], with a test that can end it by an error.
    pub fn try_shrink(&self, fails: &mut dyn FnMut(&Instance) -> Result<bool>) -> Result<Instance> {
        ensure!(
            fails(self)?,
            Invalid,
            "the test does not fail on the problem, so there is nothing to shrink"
        );
        let mut shrinker = Shrinker { draft: Draft::of(self), best: self.clone(), fails, steps: 0 };
        loop {
            let before = shrinker.steps;
            shrinker.drop_parts()?;
            shrinker.lower_numbers()?;
            if shrinker.steps == before {
                return Ok(shrinker.best);
            }
        }
    }
}

/// A problem that is easy to change, with its dummies.
#[derive(Clone, PartialEq)]
struct Draft {
    /// For each job and each of its modes: the duration, and then the demands.
    jobs: Vec<Vec<Vec<u32>>>,
    /// The capacities, and then the budgets.
    limits: Vec<u32>,
    renewable: usize,
    /// Without those that only tie a job to a dummy. Their lags mean nothing unless it `has_lags`.
    arcs: Vec<Lag>,
    has_lags: bool,
    cycle_time: u32,
    /// It is kept up with the changes, and may have become infeasible.
    schedule: Option<Schedule>,
}

impl Draft {
    fn of(instance: &Instance) -> Self {
        let row = |(duration, demands): (u32, &[u32])| [&[duration], demands].concat();
        let (has_lags, sink) = (!instance.lags.is_empty(), instance.jobs() as u32 - 1);
        let mut arcs = if has_lags { instance.lags.clone() } else { instance.finish_to_start() };
        arcs.retain(|arc| {
            (arc.from > 0 && arc.to < sink)
                || arc.lag != instance.durations[arc.from as usize] as i32
        });
        Self {
            jobs: (0..instance.jobs())
                .map(|job| instance.modes_of(job).map(row).collect())
                .collect(),
            limits: [instance.capacities(), instance.budgets()].concat(),
            renewable: instance.resources(),
            arcs,
            has_lags,
            cycle_time: instance.cycle_time,
            schedule: instance.schedule(),
        }
    }

    /// With a feasible schedule, if its own still is one or another is found. None if it is no valid problem.
    fn instance(&self) -> Option<Instance> {
        let rows = || self.jobs.iter().flatten();
        let mut arrays = Arrays {
            durations: rows().map(|row| row[0]).collect(),
            demands: rows().flat_map(|row| &row[1..]).copied().collect(),
            capacities: self.limits[..self.renewable].into(),
            modes: self.jobs.iter().map(|modes| modes.len() as u32).collect(),
            budgets: self.limits[self.renewable..].into(),
            cycle_time: Some(self.cycle_time),
            ..Arrays::default()
        };
        match self.has_lags {
            true => arrays.lags = self.arcs.clone(),
            false => arrays.arcs = self.arcs.iter().map(|arc| (arc.from, arc.to)).collect(),
        }
        let mut instance = Instance::assemble(&arrays, [true; 2], &|_| String::new()).ok()?;
        let kept = self.schedule.as_ref().and_then(|old| {
            let starts = old.starts.iter().map(|&start| start as i64).collect();
            let modes = old.modes.iter().map(|&mode| mode.into()).collect();
            let naming = Naming { job: &|_| None, first: 0 };
            let mut trial = Trial { instance: &instance, starts, modes, naming };
            trial.starts[self.jobs.len() - 1] = 0;
            trial.judge(true).is_feasible().then(|| trial.schedule())
        });
        let found = Schedule::search(&instance).or(kept);
        instance.known = found.map_or(Known::Waived, |schedule| Known::Feasible(schedule.into()));
        Some(instance)
    }

    /// Jobs count from the first that is no dummy.
    fn drop_jobs(&mut self, from: usize, count: usize) {
        let gone = from + 1..from + 1 + count;
        let is_gone = |job: u32| gone.contains(&(job as usize));
        let moved = |job: u32| if job as usize >= gone.end { job - count as u32 } else { job };
        self.arcs.retain(|arc| !is_gone(arc.from) && !is_gone(arc.to));
        self.arcs.iter_mut().for_each(|arc| (arc.from, arc.to) = (moved(arc.from), moved(arc.to)));
        self.jobs.drain(gone.clone());
        if let Some(Schedule { starts, modes }) = &mut self.schedule {
            starts.drain(gone.clone());
            modes.drain(gone);
        }
    }

    /// Drops a job, and keeps the paths through it.
    fn bypass_job(&mut self, place: usize) {
        let (job, mut bridges) = (place as u32 + 1, Vec::new());
        for before in self.arcs.iter().filter(|arc| arc.to == job) {
            let after = self.arcs.iter().filter(|arc| arc.from == job && arc.to != before.from);
            let bridge = |arc: &Lag| Lag {
                from: before.from,
                to: arc.to,
                lag: before.lag.saturating_add(arc.lag),
            };
            bridges.extend(after.map(bridge));
        }
        self.arcs.extend(bridges);
        self.drop_jobs(place, 1);
    }

    /// Drops some of all jobs' modes, counted through, but never a job's last one.
    fn drop_modes(&mut self, from: usize, count: usize) {
        let mut place = 0;
        for (job, modes) in self.jobs.iter_mut().enumerate() {
            let first = place;
            place += modes.len();
            for mode in
                (0..modes.len()).rev().filter(|mode| (from..from + count).contains(&(first + mode)))
            {
                if modes.len() > 1 {
                    modes.remove(mode);
                    let chosen = self.schedule.as_mut().map(|known| &mut known.modes[job]);
                    chosen.into_iter().for_each(|chosen| {
                        *chosen -= u32::from(*chosen > 0 && *chosen as usize >= mode)
                    });
                }
            }
        }
    }

    fn drop_resource(&mut self, resource: usize) {
        if resource >= self.renewable || self.renewable > 1 {
            self.renewable -= usize::from(resource < self.renewable);
            self.limits.remove(resource);
            for row in self.jobs.iter_mut().flatten() {
                row.remove(1 + resource);
            }
        }
    }
}

struct Shrinker<'a> {
    draft: Draft,
    best: Instance,
    fails: &'a mut dyn FnMut(&Instance) -> Result<bool>,
    steps: u64,
}

/// Whether a change can make a feasible problem infeasible.
#[derive(Clone, Copy, PartialEq)]
enum Step {
    Loosens,
    Tightens,
}

use Step::*;

impl Shrinker<'_> {
    /// Keeps the change if the test still fails.
    fn attempt(&mut self, step: Step, change: &dyn Fn(&mut Draft)) -> Result<bool> {
        interrupt::checkpoint();
        let mut draft = self.draft.clone();
        change(&mut draft);
        let Some(candidate) = (draft != self.draft).then(|| draft.instance()).flatten() else {
            return Ok(false);
        };
        let needs_a_schedule = step == Tightens || self.draft.schedule.is_some();
        if (needs_a_schedule && candidate.known == Known::Waived) || !(self.fails)(&candidate)? {
            return Ok(false);
        }
        draft.schedule = candidate.schedule();
        (self.draft, self.best, self.steps) = (draft, candidate, self.steps + 1);
        Ok(true)
    }

    /// Tries to drop runs of some parts: all, then halves, and so on down to single ones, or only those.
    fn drop_runs(
        &mut self,
        step: Step,
        longest: usize,
        parts: fn(&Draft) -> usize,
        remove: fn(&mut Draft, usize, usize),
    ) -> Result<()> {
        let mut length = longest.min(parts(&self.draft));
        while length > 0 {
            let mut end = parts(&self.draft);
            while end > 0 {
                let from = end.saturating_sub(length);
                self.attempt(step, &|draft| remove(draft, from, end - from))?;
                end = from.min(parts(&self.draft));
            }
            length = if length == 1 { 0 } else { length.div_ceil(2) };
        }
        Ok(())
    }

    fn drop_parts(&mut self) -> Result<()> {
        const ANY: usize = usize::MAX;
        let jobs = |draft: &Draft| draft.jobs.len() - 2;
        self.drop_runs(Loosens, ANY, jobs, Draft::drop_jobs)?;
        self.drop_runs(
            Loosens,
            1,
            |draft| draft.limits.len(),
            |draft, at, _| draft.drop_resource(at),
        )?;
        self.drop_runs(
            Loosens,
            ANY,
            |draft| draft.arcs.len(),
            |draft, from, count| {
                draft.arcs.drain(from..from + count);
            },
        )?;
        self.drop_runs(Loosens, 1, jobs, |draft, at, _| draft.bypass_job(at))?;
        self.drop_runs(
            Tightens,
            ANY,
            |draft| draft.jobs.iter().map(Vec::len).sum(),
            Draft::drop_modes,
        )
    }

    /// Seeks the lowest value from `least` at which the test fails, by halving the distance.
    fn lower(
        &mut self,
        step: Step,
        least: u32,
        mut value: u32,
        set: &dyn Fn(&mut Draft, u32),
    ) -> Result<()> {
        let (mut low, mut next) = (least, least);
        while low < value {
            match self.attempt(step, &|draft| set(draft, next))? {
                true => value = next,
                false => low = next + 1,
            }
            next = low + (value - low) / 2;
        }
        Ok(())
    }

    fn lower_numbers(&mut self) -> Result<()> {
        // Whole columns go first: numbers that hold each other up would otherwise fall by turns, a little at a time.
        for column in 0..=self.draft.limits.len() {
            let halve = |draft: &mut Draft| {
                let limit = column.checked_sub(1).map(|resource| &mut draft.limits[resource]);
                let cells = draft.jobs.iter_mut().flatten().map(|row| &mut row[column]);
                cells.chain(limit).for_each(|value| *value = value.div_ceil(2));
                for arc in draft.arcs.iter_mut().filter(|_| column == 0 && draft.has_lags) {
                    arc.lag -= arc.lag / 2;
                }
            };
            while self.attempt(Tightens, &halve)? {}
        }
        for resource in 0..self.draft.limits.len() {
            self.lower(Tightens, 1, self.draft.limits[resource], &|draft, limit| {
                draft.limits[resource] = limit;
                let rows = draft.jobs.iter_mut().flatten();
                rows.for_each(|row| row[1 + resource] = limit.min(row[1 + resource]));
            })?;
        }
        for job in 1..self.draft.jobs.len() - 1 {
            for mode in 0..self.draft.jobs[job].len() {
                for column in 0..=self.draft.limits.len() {
                    let modes = &self.draft.jobs[job];
                    let shortest = mode.checked_sub(1).map_or(1, |before| modes[before][0].max(1));
                    let (least, value) =
                        (if column == 0 { shortest } else { 0 }, modes[mode][column]);
                    self.lower(Loosens, least, value, &|draft, low| {
                        draft.jobs[job][mode][column] = low
                    })?;
                }
            }
        }
        for arc in 0..if self.draft.has_lags { self.draft.arcs.len() } else { 0 } {
            let lag = self.draft.arcs[arc].lag;
            let step = if lag < 0 { Tightens } else { Loosens };
            self.lower(step, 1, lag.unsigned_abs(), &|draft, size| {
                draft.arcs[arc].lag = lag.signum() * size as i32
            })?;
        }
        Ok(())
    }
}
