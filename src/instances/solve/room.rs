//! The room that a partial schedule leaves in the renewable resources.

use crate::instances::model::Problem;

/// What is left of each resource from each moment until the next. From the last one on, all is free.
pub struct Room {
    moments: Vec<u64>,
    left: Vec<u32>,
    resources: usize,
}

impl Room {
    pub fn new(problem: &Problem) -> Self {
        let (resources, most) = (problem.resources(), problem.jobs() + 1);
        let (mut moments, mut left) =
            (Vec::with_capacity(most), Vec::with_capacity(most * resources));
        moments.push(0);
        left.extend(&problem.capacities);
        Self { moments, left, resources }
    }

    /// The first time from `start` on at which a job fits. Its demands are within the capacities, unless it takes no
    /// time.
    #[inline]
    pub fn first_fit(&self, mut start: u64, duration: u64, demands: &[u32]) -> u64 {
        if duration == 0 {
            return start;
        }
        let mut period = self.moments.partition_point(|&moment| moment <= start) - 1;
        while period + 1 < self.moments.len() && self.moments[period] < start + duration {
            let is_short = self.left[period * self.resources..]
                .iter()
                .zip(demands)
                .any(|(left, demand)| left < demand);
            period += 1;
            start = if is_short { self.moments[period] } else { start };
        }
        start
    }

    /// Places a job at its first fit, and returns that.
    pub fn book(&mut self, earliest: u64, duration: u64, demands: &[u32]) -> u64 {
        if duration == 0 {
            return earliest;
        }
        let start = self.first_fit(earliest, duration, demands);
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
