//! Checking a schedule against its problem.

use std::fmt::{self, Arguments};

use super::{Instance, Schedule};
use crate::Result;
use crate::error::ensure;

/// Violations past this many are only counted.
const MOST_NAMED: usize = 10_000;

/// The jobs that are named for one overload.
const MOST_USERS: usize = 12;

/// Later starts are taken for a solver's mark of a job that it did not place.
const LATEST_START: i64 = 1 << 62;

/// What [`Instance::judge`] found. It displays as its violations, one a line, or else as its makespan.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[must_use]
pub struct Judgement {
    violations: Vec<String>,
    unnamed: u64,
    makespan: u64,
}

impl Judgement {
    /// Whether the schedule breaks no rule.
    pub fn is_feasible(&self) -> bool {
        self.violations.is_empty()
    }

    /// Each violation in words. Past 10,000, a last one says how many more there are.
    pub fn violations(&self) -> &[String] {
        &self.violations
    }

    /// When the last job ends, whether or not the schedule is feasible.
    pub fn makespan(&self) -> u64 {
        self.makespan
    }

    #[cold]
    pub(super) fn add(&mut self, violation: Arguments) {
        match self.violations.len() < MOST_NAMED {
            true => self.violations.push(violation.to_string()),
            false => self.unnamed += 1,
        }
    }

    pub(super) fn closed(mut self) -> Self {
        self.violations.extend((self.unnamed > 0).then(|| format!("and {} more", self.unnamed)));
        self
    }
}

impl fmt::Display for Judgement {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.is_feasible() {
            true => write!(f, "feasible, with makespan {}", self.makespan),
            false => f.write_str(&self.violations.join("\n")),
        }
    }
}

/// How the author of a schedule calls things.
pub struct Naming<'a> {
    /// None for a dummy that they do not know of.
    pub job: &'a dyn Fn(usize) -> Option<String>,
    /// The number of the first mode, and of the first resource of each kind.
    pub first: i64,
}

/// A schedule on trial, with an entry for every job.
pub struct Trial<'a> {
    pub instance: &'a Instance,
    pub starts: Vec<i64>,
    /// From 0.
    pub modes: Vec<i64>,
    pub naming: Naming<'a>,
}

impl Instance {
    /// Checks a schedule against every arc, lag, mode, budget and capacity, in a time that does not depend on the durations.
    ///
    /// There is a start and a mode for each job, with both dummies or with neither; `modes` may be empty if no job
    /// has several. Violations count jobs as `starts` does, and modes and resources from 0. A start from 2⁶³ is
    /// taken for a negative one. Only a wrong length is an error.
    ///
    /// ```
    /// use posetgen::{Arrays, Instance};
    ///
    /// let problem = Instance::from_arrays(&Arrays::new(vec![3, 2], vec![1, 1], vec![1], vec![]))?;
    /// assert_eq!(problem.judge(&[0, 3], &[])?.makespan(), problem.lower_bound());
    /// let judgement = problem.judge(&[0, 2], &[])?.to_string();
    /// assert_eq!(judgement, "resource 0 is overloaded from time 2 to 3: at 2, jobs 0, 1 need 2 of its 1");
    /// # Ok::<(), posetgen::Error>(())
    /// ```
    pub fn judge(&self, starts: &[u64], modes: &[u32]) -> Result<Judgement> {
        self.judge_from(0, starts, modes)
    }

    /// The same, if jobs, modes and resources count from `first`.
    pub(crate) fn judge_from(
        &self,
        first: i64,
        starts: &[u64],
        modes: &[u32],
    ) -> Result<Judgement> {
        let (jobs, given) = (self.jobs(), starts.len());
        ensure!(
            given == jobs || given + 2 == jobs,
            Invalid,
            "the schedule has {given} starts, and the problem {jobs} jobs with its dummies, or {} without",
            jobs - 2
        );
        ensure!(
            modes.len() == given || (modes.is_empty() && !self.has_choices()),
            Invalid,
            "the schedule has {given} starts and {} modes, and needs a mode for each job",
            modes.len()
        );
        let skipped = (jobs - given) / 2;
        let job = |job: usize| {
            Some((job.checked_sub(skipped).filter(|&at| at < given)? as i64 + first).to_string())
        };
        let (mut all_starts, mut all_modes) = (vec![0; jobs], vec![0; jobs]);
        all_starts[skipped..].iter_mut().zip(starts).for_each(|(to, &start)| *to = start as i64);
        all_modes[skipped..]
            .iter_mut()
            .zip(modes)
            .for_each(|(to, &mode)| *to = i64::from(mode as i32) - first);
        let naming = Naming { job: &job, first };
        Ok(Trial { instance: self, starts: all_starts, modes: all_modes, naming }
            .judge(skipped > 0))
    }

    /// Whether some job has several modes.
    pub(super) fn has_choices(&self) -> bool {
        self.modes.as_ref().is_some_and(|modes| modes.durations.len() > self.jobs())
    }
}

impl Trial<'_> {
    /// If the last dummy was left out, it starts as early as it can.
    pub fn judge(&mut self, lacks_the_end: bool) -> Judgement {
        let (instance, mut found) = (self.instance, Judgement::default());
        let mut ends = Vec::with_capacity(instance.jobs());
        for job in 0..instance.jobs() {
            ends.push(self.check_job(job, &mut found));
        }
        let (sink, latest) = (instance.jobs() - 1, ends.iter().copied().fold(0, i64::max));
        if lacks_the_end {
            let closing = instance.lags.iter().filter(|arc| arc.to as usize == sink);
            let least = closing.map(|arc| self.starts[arc.from as usize] + i64::from(arc.lag));
            self.starts[sink] = least.fold(latest, i64::max);
        }
        found.makespan = latest.max(self.starts[sink]) as u64;
        self.check_arcs(&ends, &mut found);
        self.check_budgets(&mut found);
        self.check_capacities(&ends, &mut found);
        found.closed()
    }

    /// Once it was found feasible.
    pub fn schedule(&self) -> Schedule {
        let starts = self.starts.iter().map(|&start| start as u64).collect();
        Schedule { starts, modes: self.modes.iter().map(|&mode| mode as u32).collect() }
    }

    fn name(&self, job: usize) -> String {
        let unknown = if job == 0 { "the project's start" } else { "the project's end" };
        (self.naming.job)(job).map_or(unknown.into(), |name| format!("job {name}"))
    }

    /// A mode that does not exist takes no time and needs nothing, so that it is the one violation.
    fn mode(&self, job: usize) -> Option<(u32, &[u32])> {
        let mode =
            usize::try_from(self.modes[job]).ok().filter(|&m| m < self.instance.modes(job))?;
        Some(self.instance.mode(job, mode))
    }

    /// Returns its end.
    fn check_job(&mut self, job: usize, found: &mut Judgement) -> i64 {
        let (start, first) = (self.starts[job], self.naming.first);
        if !(0..=LATEST_START).contains(&start) {
            let why = if start < 0 { "before time 0" } else { "past any horizon" };
            found.add(format_args!("{} starts at {start}, {why}", self.name(job)));
            self.starts[job] = start.clamp(-LATEST_START, LATEST_START);
        }
        let duration = self.mode(job).map_or_else(
            || {
                let (mode, last) =
                    (self.modes[job] + first, self.instance.modes(job) as i64 - 1 + first);
                found.add(format_args!(
                    "{} has no mode {mode}, only {first} to {last}",
                    self.name(job)
                ));
                0
            },
            |mode| mode.0,
        );
        self.starts[job] + i64::from(duration)
    }

    fn check_arcs(&self, ends: &[i64], found: &mut Judgement) {
        let (instance, starts) = (self.instance, &self.starts);
        for job in (0..instance.jobs()).take_while(|_| instance.lags.is_empty()) {
            for next in instance.successors(job).iter().map(|&next| next as usize) {
                // A start before time 0 is told of once.
                if starts[next] < ends[job] && (job > 0 || ends[0] != 0) {
                    let (before, after) = (self.name(job), self.name(next));
                    found.add(format_args!(
                        "the arc from {before} to {after} is broken: {after} starts at {}, and {before} ends at {}",
                        starts[next], ends[job]
                    ));
                }
            }
        }
        for arc in &instance.lags {
            let (from, to) = (arc.from as usize, arc.to as usize);
            let least = starts[from] + i64::from(arc.lag);
            if starts[to] < least {
                let (before, after) = (self.name(from), self.name(to));
                found.add(format_args!(
                    "the lag of {} from {before} to {after} is broken: {before} starts at {}, so {after} may start at {least} and not at {}",
                    arc.lag, starts[from], starts[to]
                ));
            }
        }
    }

    fn check_budgets(&self, found: &mut Judgement) {
        for (resource, &budget) in self.instance.budgets().iter().enumerate() {
            let column = self.instance.resources() + resource;
            let modes = (0..self.starts.len()).filter_map(|job| self.mode(job));
            let spent: u64 = modes.map(|mode| u64::from(mode.1[column])).sum();
            if spent > budget.into() {
                found.add(format_args!(
                    "non-renewable resource {} is over its budget: the modes need {spent} of its {budget}",
                    resource as i64 + self.naming.first
                ));
            }
        }
    }

    /// One sweep over the starts and the ends. Each stretch of overload is one violation.
    fn check_capacities(&self, ends: &[i64], found: &mut Judgement) {
        let capacities = self.instance.capacities();
        let mut changes = Vec::with_capacity(2 * ends.len());
        for (job, (&start, &end)) in self.starts.iter().zip(ends).enumerate() {
            if start < end {
                changes.extend([(start, job as u32), (end, job as u32)]);
            }
        }
        changes.sort_unstable_by_key(|change| change.0);
        let mut states: Vec<(i64, Option<i64>)> =
            capacities.iter().map(|&capacity| (capacity.into(), None)).collect();
        for together in changes.chunk_by(|a, b| a.0 == b.0) {
            let time = together[0].0;
            for job in together.iter().map(|change| change.1 as usize) {
                let sign = if ends[job] == time { 1 } else { -1 };
                let demands = self.instance.mode(job, self.modes[job] as usize).1;
                for ((left, _), &demand) in states.iter_mut().zip(demands) {
                    *left += sign * i64::from(demand);
                }
            }
            for (resource, (left, since)) in states.iter_mut().enumerate() {
                if *left < 0 {
                    since.get_or_insert(time);
                } else if let Some(since) = since.take() {
                    self.name_overload(resource, [since, time], ends, found);
                }
            }
        }
    }

    #[cold]
    fn name_overload(
        &self,
        resource: usize,
        [from, to]: [i64; 2],
        ends: &[i64],
        found: &mut Judgement,
    ) {
        let (mut users, mut needed) = (Vec::new(), 0);
        for job in (0..ends.len()).take_while(|_| found.unnamed == 0) {
            let is_running = (self.starts[job]..ends[job]).contains(&from);
            let demand = self.mode(job).filter(|_| is_running).map_or(0, |mode| mode.1[resource]);
            needed += u64::from(demand);
            if demand > 0 && users.len() <= MOST_USERS {
                users.extend(if users.len() < MOST_USERS {
                    (self.naming.job)(job)
                } else {
                    Some("…".into())
                });
            }
        }
        let (noun, verb) = if users.len() == 1 { ("job", "needs") } else { ("jobs", "need") };
        found.add(format_args!(
            "resource {} is overloaded from time {from} to {to}: at {from}, {noun} {} {verb} {needed} of its {}",
            resource as i64 + self.naming.first,
            users.join(", "),
            self.instance.capacities[resource]
        ));
    }
}
