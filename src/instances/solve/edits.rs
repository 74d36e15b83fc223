//! The changes that the shrinker makes to a problem's arrays.

use std::ops::Range;

use super::Schedule;
use crate::bits::sort::SortCold;
use crate::instances::model::Problem;
use crate::{Arrays, Lag};

/// A problem's arrays, with the dummies and a count of modes for every job. They have arcs or lags, never both.
#[derive(Clone, PartialEq)]
pub struct Candidate {
    pub arrays: Arrays,
    /// It is kept up with the changes, and may have become infeasible.
    pub schedule: Option<Schedule>,
}

impl Candidate {
    pub fn of(problem: &Problem, schedule: Option<Schedule>) -> Self {
        let mut arrays = problem.arrays();
        arrays.modes = (0..problem.jobs()).map(|job| problem.modes.count(job) as u32).collect();
        if problem.has_lags() {
            (arrays.arcs, arrays.data) = Default::default();
        }
        Self { arrays, schedule }
    }

    pub fn real_jobs(&self) -> usize {
        self.arrays.modes.len() - 2
    }

    /// Its arcs, or its lags.
    pub fn links(&self) -> usize {
        self.arrays.arcs.len() + self.arrays.lags.len()
    }

    /// The rows of some jobs' modes.
    pub fn rows(&self, jobs: Range<usize>) -> Range<usize> {
        let before = |job: usize| self.arrays.modes[..job].iter().sum::<u32>() as usize;
        before(jobs.start)..before(jobs.end)
    }

    /// A capacity, or after those a budget.
    pub fn limit(&mut self, resource: usize) -> &mut u32 {
        let Arrays { capacities, budgets, .. } = &mut self.arrays;
        capacities.iter_mut().chain(budgets).nth(resource).expect("a resource")
    }

    /// A resource's limit, and then all demands for it.
    pub fn column(&mut self, resource: usize) -> impl Iterator<Item = &mut u32> {
        let width = self.arrays.width();
        let Arrays { capacities, budgets, demands, .. } = &mut self.arrays;
        let limit = capacities.iter_mut().chain(budgets).nth(resource);
        limit.into_iter().chain(demands.iter_mut().skip(resource).step_by(width))
    }

    /// Keeps the arcs or the lags that pass a test of their place and their jobs.
    fn retain_links(&mut self, keeps: &dyn Fn(usize, u32, u32) -> bool) {
        let Arrays { arcs, lags, data, .. } = &mut self.arrays;
        let pairs = arcs.iter().copied().chain(lags.iter().map(|arc| (arc.from, arc.to)));
        let kept =
            Vec::from_iter(pairs.enumerate().map(|(place, (from, to))| keeps(place, from, to)));
        retain(arcs, &|place| kept[place]);
        retain(lags, &|place| kept[place]);
        retain(data, &|place| kept[place]);
    }

    pub fn drop_links(&mut self, places: Range<usize>) {
        self.retain_links(&|place, _, _| !places.contains(&place));
    }

    /// Drops the dummies' arcs and lags. The ones that the problem needs come back when it is assembled.
    pub fn drop_links_of_dummies(&mut self) {
        let sink = self.real_jobs() as u32 + 1;
        self.retain_links(&|_, from, to| from > 0 && to < sink);
    }

    /// Keeps these jobs, in this order.
    pub fn select_jobs(&mut self, jobs: &[usize]) {
        let mut numbers = vec![None; self.arrays.modes.len()];
        (0..).zip(jobs).for_each(|(number, &job)| numbers[job] = Some(number));
        self.retain_links(&|_, from, to| {
            numbers[from as usize].and(numbers[to as usize]).is_some()
        });
        let Arrays { arcs, lags, modes, .. } = &mut self.arrays;
        let ends = arcs.iter_mut().map(|arc| [&mut arc.0, &mut arc.1]);
        for job in ends.chain(lags.iter_mut().map(|arc| [&mut arc.from, &mut arc.to])).flatten() {
            *job = numbers[*job as usize].expect("its links are dropped with a job");
        }
        let mut firsts = vec![0];
        modes.iter().for_each(|&count| firsts.push(firsts[firsts.len() - 1] + count as usize));
        *modes = jobs.iter().map(|&job| modes[job]).collect();
        self.select_rows(&Vec::from_iter(
            jobs.iter().flat_map(|&job| firsts[job]..firsts[job + 1]),
        ));
        if let Some(Schedule { starts, modes }) = &mut self.schedule {
            (*starts, *modes) = jobs.iter().map(|&job| (starts[job], modes[job])).unzip();
        }
    }

    fn select_rows(&mut self, rows: &[usize]) {
        let width = self.arrays.width();
        let Arrays { durations, demands, .. } = &mut self.arrays;
        *durations = rows.iter().map(|&row| durations[row]).collect();
        *demands = rows.iter().flat_map(|&row| &demands[row * width..][..width]).copied().collect();
    }

    /// `places` count from the first job that is no dummy. One such job always stays.
    pub fn drop_jobs(&mut self, places: Range<usize>) {
        if places.len() < self.real_jobs() {
            let kept = (0..=places.start).chain(places.end + 1..self.arrays.modes.len());
            self.select_jobs(&Vec::from_iter(kept));
        }
    }

    /// Drops a job, and takes its least demands out of the budgets, so that those stay as tight.
    pub fn drop_job_with_its_share(&mut self, place: usize) {
        let (rows, width) = (self.rows(place + 1..place + 2), self.arrays.width());
        if self.real_jobs() > 1 && !self.arrays.budgets.is_empty() {
            let Arrays { capacities, budgets, demands, .. } = &mut self.arrays;
            for (column, budget) in (capacities.len()..).zip(budgets) {
                *budget = budget.saturating_sub(
                    rows.clone().map(|row| demands[row * width + column]).fold(u32::MAX, u32::min),
                );
            }
            self.drop_jobs(place..place + 1);
        }
    }

    /// Drops a job, and keeps the paths through it.
    pub fn bypass_job(&mut self, place: usize) {
        if self.real_jobs() == 1 {
            return;
        }
        let (job, sink) = (place as u32 + 1, self.real_jobs() as u32 + 1);
        let Arrays { arcs, lags, data, .. } = &mut self.arrays;
        let plain = arcs.iter().filter(|&&(from, to)| from > 0 && to < sink);
        let links =
            Vec::from_iter(plain.map(|&(from, to)| Lag { from, to, lag: 0 }).chain(lags.clone()));
        for before in links.iter().filter(|arc| arc.to == job) {
            for after in links.iter().filter(|arc| arc.from == job && arc.to != before.from) {
                let (from, to) = (before.from, after.to);
                let lag = before.lag.saturating_add(after.lag).max(-i32::MAX);
                match lags.iter().position(|arc| (arc.from, arc.to) == (from, to)) {
                    Some(same) => lags[same].lag = lag.max(lags[same].lag),
                    None if !lags.is_empty() => lags.push(Lag { from, to, lag }),
                    None if arcs.contains(&(from, to)) => {}
                    None => arcs.push((from, to)),
                }
            }
        }
        data.resize(if data.is_empty() { 0 } else { arcs.len() }, 0.0);
        self.drop_jobs(place..place + 1);
    }

    /// Gives each job the modes that `choose` picks among its rows, in that order.
    pub fn select_modes(&mut self, choose: &dyn Fn(Range<usize>) -> Vec<usize>) {
        let (mut rows, mut first) = (Vec::new(), 0);
        for (job, count) in self.arrays.modes.iter_mut().enumerate() {
            let own = first..first + *count as usize;
            let chosen = choose(own.clone());
            if let Some(mode) = self.schedule.as_mut().map(|schedule| &mut schedule.modes[job]) {
                *mode = chosen.iter().position(|&row| row == first + *mode as usize).unwrap_or(0)
                    as u32;
            }
            (first, *count) = (own.end, chosen.len() as u32);
            rows.extend(chosen);
        }
        self.select_rows(&rows);
    }

    /// A job that would lose all its modes keeps the first.
    pub fn drop_modes(&mut self, rows: Range<usize>) {
        self.select_modes(&|own| {
            let kept = Vec::from_iter(own.clone().filter(|row| !rows.contains(row)));
            if kept.is_empty() { vec![own.start] } else { kept }
        });
    }

    pub fn sort_modes(&mut self) {
        let durations = self.arrays.durations.clone();
        self.select_modes(&|own| {
            let mut rows = Vec::from_iter(own);
            rows.sort_cold_by_key(|&row| durations[row]);
            rows
        });
    }

    /// Gives a mode that takes no time a duration.
    pub fn give_time(&mut self, row: usize) {
        self.arrays.durations[row] = self.arrays.durations[row].max(1);
    }

    /// Gives a mode that needs no renewable resource a demand for the first, which is added if there is none.
    pub fn give_demand(&mut self, row: usize) {
        let Arrays { capacities, budgets, durations, demands, .. } = &mut self.arrays;
        if capacities.is_empty() {
            capacities.push(1);
            (0..durations.len()).rev().for_each(|row| demands.insert(row * budgets.len(), 0));
        }
        let own = &mut demands[row * (capacities.len() + budgets.len())..][..capacities.len()];
        if own.iter().all(|&demand| demand == 0) && capacities[0] > 0 {
            own[0] = 1;
        }
    }

    /// Gives a mode a demand, and raises the capacity by as much.
    pub fn give_demand_and_room(&mut self, row: usize) {
        let before = self.arrays.demands.clone();
        self.give_demand(row);
        if self.arrays.demands != before {
            self.arrays.capacities[0] += 1;
        }
    }

    /// Lengthens a mode until no earlier row is the same.
    pub fn set_apart(&mut self, row: usize) {
        let width = self.arrays.width();
        let Arrays { durations, demands, .. } = &mut self.arrays;
        let needs = |row: usize| &demands[row * width..][..width];
        while (1..row).any(|other| durations[other] == durations[row] && needs(other) == needs(row))
        {
            durations[row] += 1;
        }
    }

    /// The last renewable resource stays.
    pub fn drop_resource(&mut self, resource: usize) {
        let width = self.arrays.width();
        let Arrays { capacities, budgets, demands, .. } = &mut self.arrays;
        match resource.checked_sub(capacities.len()) {
            Some(budget) => budgets.remove(budget),
            None if capacities.len() > 1 => capacities.remove(resource),
            None => return,
        };
        retain(demands, &|place| place % width != resource);
    }
}

fn retain<T>(items: &mut Vec<T>, keeps: &dyn Fn(usize) -> bool) {
    let mut places = 0..;
    items.retain(|_| places.next().is_some_and(keeps));
}
