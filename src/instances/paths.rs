//! Longest paths through the arcs and the lags, and the lower bound.

use super::{Instance, Lag};
use crate::interrupt;

/// The length of a path that does not exist.
pub const NO_PATH: i64 = i64::MIN;

impl Instance {
    /// The length of a critical path: the makespan if resources were unlimited.
    pub fn critical_path(&self) -> u64 {
        let shortest = |job| self.modes_of(job).map(|mode| mode.0).fold(u32::MAX, u32::min);
        let starts = self.forward_pass(|job, earliest| (earliest, shortest(job)));
        // Maximal lags that fit the known schedule can hold back a job of the earliest one.
        let mut lengths: Vec<_> = starts.into_iter().map(|start| start as i64).collect();
        let _no_instance_has_a_cycle = lengthen(&mut lengths, &self.lags);
        lengths[self.jobs() - 1] as u64
    }

    /// No schedule is shorter. It is the greatest of the critical path and each renewable resource's work over its
    /// capacity, with every job in the mode that needs least.
    pub fn lower_bound(&self) -> u64 {
        let of_resource = |(resource, &capacity): (usize, &u32)| {
            let work = |(duration, demands): (u32, &[u32])| {
                u128::from(duration) * u128::from(demands[resource])
            };
            let least = |job| self.modes_of(job).map(work).min().unwrap_or(0);
            let time = (0..self.jobs()).map(least).sum::<u128>().div_ceil(capacity.max(1).into());
            time.min(u64::MAX.into()) as u64
        };
        self.capacities.iter().enumerate().map(of_resource).fold(self.critical_path(), u64::max)
    }

    /// Without resources and maximal lags.
    pub(super) fn earliest_starts(&self) -> Vec<u64> {
        if !self.lags.is_empty() || !self.order.is_empty() {
            return self.forward_pass(|job, earliest| (earliest, self.durations[job]));
        }
        // One loop over the arcs has no branch to miss. Every job but the last has some.
        let (mut starts, mut job) = (vec![0; self.jobs()], 0);
        for (arc, &next) in self.successors.iter().enumerate() {
            job += usize::from(arc == self.offsets[job + 1]);
            let end = starts[job] + u64::from(self.durations[job]);
            starts[next as usize] = end.max(starts[next as usize]);
        }
        starts
    }

    /// The starts, if `place` gives each job in turn its start and its duration, from the earliest start
    /// that the forward arcs allow.
    pub(super) fn forward_pass(&self, mut place: impl FnMut(usize, u64) -> (u64, u32)) -> Vec<u64> {
        let (mut earliest, mut starts) = (vec![0; self.jobs()], vec![0; self.jobs()]);
        for job in self.in_order() {
            let (start, duration) = place(job, earliest[job]);
            starts[job] = start;
            let mut hold = |next: u32, lag: u32| {
                earliest[next as usize] = earliest[next as usize].max(start + u64::from(lag))
            };
            if self.lags.is_empty() {
                self.successors(job).iter().for_each(|&next| hold(next, duration));
            }
            for arc in leaving(&self.lags, job) {
                u32::try_from(arc.lag).into_iter().for_each(|lag| hold(arc.to, lag));
            }
        }
        starts
    }
}

/// Of sorted lags.
pub fn leaving(lags: &[Lag], job: usize) -> &[Lag] {
    let end = |job: usize| lags.partition_point(|arc| (arc.from as usize) < job);
    &lags[end(job)..end(job + 1)]
}

/// Raises `lengths` until they meet every lag (Bellman and Ford). It fails with the jobs of a cycle whose lags add up
/// to more than zero.
pub fn lengthen(lengths: &mut [i64], lags: &[Lag]) -> Result<(), Vec<usize>> {
    let mut parents = vec![None; lengths.len()];
    loop {
        let mut is_settled = true;
        for (turn, arc) in (0..).zip(lags.iter().chain(lags.iter().rev())) {
            interrupt::at_turn(turn);
            let (from, to) = (arc.from as usize, arc.to as usize);
            if lengths[from] != NO_PATH && lengths[from] + i64::from(arc.lag) > lengths[to] {
                (lengths[to], parents[to]) = (lengths[from] + i64::from(arc.lag), Some(from));
                is_settled = false;
            }
        }
        if is_settled {
            return Ok(());
        } else if let Some(cycle) = cycle(&parents) {
            return Err(cycle);
        }
    }
}

/// A cycle among jobs that each have at most one parent, from parent to child.
pub fn cycle(parents: &[Option<usize>]) -> Option<Vec<usize>> {
    let mut walks = vec![None; parents.len()];
    for start in 0..parents.len() {
        let mut at = Some(start);
        while let Some(job) = at.filter(|&job| walks[job].is_none()) {
            (walks[job], at) = (Some(start), parents[job]);
        }
        if let Some(first) = at.filter(|&job| walks[job] == Some(start)) {
            let back = |&job: &usize| parents[job].filter(|&parent| parent != first);
            let mut jobs: Vec<_> = std::iter::successors(Some(first), back).collect();
            jobs[1..].reverse();
            return Some(jobs);
        }
    }
    None
}
