//! The known schedule: jobs in their order, each as early as the arcs and the resources let it start.

use super::Instance;

/// A feasible schedule, with an entry for each job. It is seldom optimal.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Schedule {
    pub(super) starts: Vec<u64>,
    modes: Vec<u32>,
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

    /// Maximal lags play no part: they are drawn to fit it.
    pub(super) fn serial(instance: &Instance) -> Self {
        let modes =
            instance.modes.as_ref().map_or(vec![0; instance.jobs()], |modes| modes.affordable());
        let mut room = Room {
            moments: vec![0],
            left: instance.capacities.clone(),
            resources: instance.resources(),
        };
        let starts = instance.forward_pass(|job, earliest| {
            let (duration, demands) = instance.mode(job, modes[job] as usize);
            crate::interrupt::at_turn(job as u64);
            (room.book(earliest, duration.into(), &demands[..room.resources]), duration)
        });
        Self { starts, modes }
    }
}

/// What is left of each resource from each moment until the next. From the last one on, all is free.
struct Room {
    moments: Vec<u64>,
    left: Vec<u32>,
    resources: usize,
}

impl Room {
    /// Returns the start.
    fn book(&mut self, mut start: u64, duration: u64, demands: &[u32]) -> u64 {
        let mut period = self.moments.partition_point(|&moment| moment <= start) - 1;
        while period + 1 < self.moments.len() && self.moments[period] < start + duration {
            let is_short = self.left[period * self.resources..]
                .iter()
                .zip(demands)
                .any(|(left, demand)| left < demand);
            period += 1;
            start = if is_short { self.moments[period] } else { start };
        }
        let periods =
            self.split(start) * self.resources..self.split(start + duration) * self.resources;
        self.left[periods]
            .iter_mut()
            .zip(demands.iter().cycle())
            .for_each(|(left, demand)| *left -= demand);
        start
    }

    /// The period that begins at a moment.
    fn split(&mut self, moment: u64) -> usize {
        self.moments.binary_search(&moment).unwrap_or_else(|period| {
            self.moments.insert(period, moment);
            let (at, end) = (period * self.resources, self.left.len());
            self.left.resize(end + self.resources, 0);
            self.left.copy_within(at - self.resources..end, at);
            period
        })
    }
}
