//! Checking a schedule against its problem.

pub use super::violation::Naming;
use super::{Judgement, Schedule, Violation, ViolationKind};
use crate::Result;
use crate::error::ensure;
use crate::instances::model::{Mode, Problem};

/// The jobs that are listed for one overload.
const MOST_USERS: usize = 256;

/// Later starts are taken for a solver's mark of a job that it did not place.
const LATEST_START: i64 = 1 << 62;

/// A schedule on trial, with an entry for every job.
pub struct Trial<'a> {
    pub problem: &'a Problem,
    pub starts: Vec<i64>,
    /// From 0.
    pub modes: Vec<i64>,
    /// If the schedule left out the sink, that starts as early as it can.
    pub lacks_the_sink: bool,
}

impl<'a> Trial<'a> {
    /// From a start and a mode for each job, with both dummies or with neither. The modes count from `first`.
    pub fn new(problem: &'a Problem, starts: &[u64], modes: &[u32], first: i64) -> Result<Self> {
        let (jobs, given) = (problem.jobs(), starts.len());
        ensure!(
            given == jobs || given + 2 == jobs,
            Invalid,
            "the schedule has {given} starts, and the problem {jobs} jobs with its dummies, or {} without",
            jobs - 2
        );
        ensure!(
            modes.len() == given || (modes.is_empty() && !problem.modes.has_choices()),
            Invalid,
            "the schedule has {given} starts and {} modes, and needs a mode for each job",
            modes.len()
        );
        let mut trial = Self {
            problem,
            starts: vec![0; jobs],
            modes: vec![0; jobs],
            lacks_the_sink: given < jobs,
        };
        let skipped = usize::from(given < jobs);
        (skipped..).zip(starts).for_each(|(job, &start)| trial.starts[job] = start as i64);
        (skipped..)
            .zip(modes)
            .for_each(|(job, &mode)| trial.modes[job] = i64::from(mode as i32) - first);
        Ok(trial)
    }

    pub fn judge(&mut self, naming: Naming) -> Judgement {
        let (problem, mut found) = (self.problem, Judgement::default());
        let ends =
            Vec::from_iter((0..problem.jobs()).map(|job| self.check_job(job, naming, &mut found)));
        let (sink, latest) = (problem.sink(), ends.iter().copied().fold(0, i64::max));
        if self.lacks_the_sink {
            let closing = problem.lags().iter().filter(|arc| arc.to as usize == sink);
            let least = closing.map(|arc| self.starts[arc.from as usize] + i64::from(arc.lag));
            self.starts[sink] = least.fold(latest, i64::max);
        }
        found.makespan = latest.max(self.starts[sink]) as u64;
        self.check_precedence(&ends, naming, &mut found);
        self.check_budgets(naming, &mut found);
        self.check_capacities(&ends, naming, &mut found);
        found.worded(naming)
    }

    /// Once it was judged.
    pub fn schedule(&self) -> Schedule {
        let starts = self.starts.iter().map(|&start| start as u64).collect();
        Schedule { starts, modes: self.modes.iter().map(|&mode| mode as u32).collect() }
    }

    /// Once it was judged.
    pub fn gantt(&self, judgement: &Judgement, naming: Naming) -> String {
        let placement =
            Vec::from_iter(self.starts.iter().copied().zip(self.modes.iter().copied()).map(Some));
        super::gantt::gantt(self.problem, &placement, judgement, naming)
    }

    pub fn if_feasible(mut self) -> Option<Schedule> {
        self.judge(Naming::PLAIN).is_feasible().then(|| self.schedule())
    }

    /// A mode that does not exist takes no time and needs nothing, so that it is the one violation.
    pub fn mode(&self, job: usize) -> Option<Mode<'a>> {
        let (modes, mode) = (&self.problem.modes, usize::try_from(self.modes[job]).ok()?);
        (mode < modes.count(job)).then(|| modes.get(job, mode))
    }

    /// Returns its end.
    fn check_job(&mut self, job: usize, naming: Naming, found: &mut Judgement) -> i64 {
        let start = self.starts[job];
        let latest = if job == 0 && self.problem.has_lags() { 0 } else { LATEST_START };
        if !(0..=latest).contains(&start) {
            let (time, limit) = (Some(start), start.clamp(0, latest));
            found.add(&|| Violation {
                time,
                limit,
                ..naming.violation(ViolationKind::Start, &[job])
            });
            self.starts[job] = start.clamp(-LATEST_START, LATEST_START);
        }
        let Some((duration, _)) = self.mode(job) else {
            found.add(&|| Violation {
                amount: self.modes[job] + naming.first,
                limit: self.problem.modes.count(job) as i64 - 1 + naming.first,
                ..naming.violation(ViolationKind::Mode, &[job])
            });
            return self.starts[job];
        };
        self.starts[job] + i64::from(duration)
    }

    fn check_precedence(&self, ends: &[i64], naming: Naming, found: &mut Judgement) {
        let mut check = |kind, from: usize, to: usize, lag: i32, limit: i64| {
            if self.starts[to] < limit {
                let (time, amount) = (Some(self.starts[to]), lag.into());
                found.add(&|| Violation {
                    time,
                    amount,
                    limit,
                    ..naming.violation(kind, &[from, to])
                });
            }
        };
        if self.problem.has_lags() {
            for arc in self.problem.lags() {
                let least = self.starts[arc.from as usize] + i64::from(arc.lag);
                check(ViolationKind::Lag, arc.from as usize, arc.to as usize, arc.lag, least);
            }
            return;
        }
        // A start before time 0 was reported already, so it does not break the source's arc too.
        for (job, &end) in ends.iter().enumerate().skip(usize::from(ends[0] == 0)) {
            for &next in self.problem.network.successors(job) {
                check(ViolationKind::Arc, job, next as usize, 0, end);
            }
        }
    }

    fn check_budgets(&self, naming: Naming, found: &mut Judgement) {
        for (resource, &budget) in self.problem.budgets.iter().enumerate() {
            let column = self.problem.resources() + resource;
            let modes = (0..self.starts.len()).filter_map(|job| self.mode(job));
            let (amount, limit) =
                (modes.map(|mode| i64::from(mode.1[column])).sum(), budget.into());
            if amount > limit {
                let resource = Some(resource + naming.first as usize);
                found.add(&|| Violation {
                    resource,
                    amount,
                    limit,
                    ..naming.violation(ViolationKind::Budget, &[])
                });
            }
        }
    }

    /// One sweep over the starts and the ends. Each stretch of overload is one violation.
    fn check_capacities(&self, ends: &[i64], naming: Naming, found: &mut Judgement) {
        let mut changes = Vec::with_capacity(2 * ends.len());
        for (job, (&start, &end)) in self.starts.iter().zip(ends).enumerate() {
            if start < end {
                changes.extend([(start, job as u32), (end, job as u32)]);
            }
        }
        changes.sort_unstable_by_key(|change| change.0);
        let mut states: Vec<(i64, Option<i64>)> =
            self.problem.capacities.iter().map(|&capacity| (capacity.into(), None)).collect();
        for together in changes.chunk_by(|a, b| a.0 == b.0) {
            let time = together[0].0;
            for job in together.iter().map(|change| change.1 as usize) {
                let sign = if ends[job] == time { 1 } else { -1 };
                let demands = self.problem.modes.get(job, self.modes[job] as usize).1;
                for ((left, _), &demand) in states.iter_mut().zip(demands) {
                    *left += sign * i64::from(demand);
                }
            }
            for (resource, (left, since)) in states.iter_mut().enumerate() {
                if *left < 0 {
                    since.get_or_insert(time);
                } else if let Some(since) = since.take() {
                    found.add(&|| self.overload(resource, [since, time], ends, naming));
                }
            }
        }
    }

    fn overload(
        &self,
        resource: usize,
        [from, to]: [i64; 2],
        ends: &[i64],
        naming: Naming,
    ) -> Violation {
        let demand = |job: usize| self.mode(job).map_or(0, |mode| i64::from(mode.1[resource]));
        let is_user =
            |&job: &usize| (self.starts[job]..ends[job]).contains(&from) && demand(job) > 0;
        let users = Vec::from_iter((0..ends.len()).filter(is_user));
        Violation {
            resource: Some(resource + naming.first as usize),
            time: Some(from),
            until: Some(to),
            amount: users.iter().map(|&job| demand(job)).sum(),
            limit: self.problem.capacities[resource].into(),
            ..naming.violation(ViolationKind::Capacity, &users[..users.len().min(MOST_USERS)])
        }
    }
}
