//! The known schedule: jobs in their order, each as early as the arcs and the resources let it start.

use super::{Instance, InstanceFormat};

/// How often [`Schedule::search`] weighs the budgets anew, and how often it places the jobs.
const WEIGHTINGS: usize = 200;
const PLACINGS: usize = 50;

/// A feasible schedule, with an entry for each job. It is seldom optimal, unless that was asked for.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Schedule {
    pub(super) starts: Vec<u64>,
    pub(super) modes: Vec<u32>,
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

    /// As CSV, with jobs and modes numbered as in a file of the instance.
    pub(super) fn table(&self, instance: &Instance, format: InstanceFormat) -> String {
        let has_modes = instance.modes.is_some();
        let mut text = String::from(if has_modes { "job,start,mode\n" } else { "job,start\n" });
        for (job, (start, mode)) in self.starts.iter().zip(&self.modes).enumerate() {
            match format.job_number(job, instance.jobs()) {
                Some(job) if has_modes => text += &format!("{job},{start},{}\n", mode + 1),
                Some(job) => text += &format!("{job},{start}\n"),
                None => {}
            }
        }
        text
    }

    /// Maximal lags play no part: they are drawn to fit it.
    pub(super) fn serial(instance: &Instance) -> Self {
        let modes =
            instance.modes.as_ref().map_or(vec![0; instance.jobs()], |modes| modes.affordable());
        Self::placed(instance, modes, &[])
    }

    /// No job starts before its release, if it has one.
    fn placed(instance: &Instance, modes: Vec<u32>, releases: &[u64]) -> Self {
        let mut room = Room::new(instance);
        let starts = instance.forward_pass(|job, earliest| {
            let (duration, demands) = instance.mode(job, modes[job] as usize);
            let earliest = earliest.max(releases.get(job).copied().unwrap_or(0));
            crate::interrupt::at_turn(job as u64);
            (room.book(earliest, duration.into(), &demands[..room.resources]), duration)
        });
        Self { starts, modes }
    }

    /// For an instance that was not drawn to fit one. A job that breaks a lag is held back, and all are placed again.
    pub(super) fn search(instance: &Instance) -> Option<Self> {
        let (modes, mut releases) = (frugal_modes(instance)?, vec![0; instance.jobs()]);
        for _ in 0..PLACINGS {
            let (found, mut is_feasible) = (Self::placed(instance, modes.clone(), &releases), true);
            for arc in &instance.lags {
                let least = found.starts[arc.from as usize].saturating_add_signed(arc.lag.into());
                if found.starts[arc.to as usize] < least {
                    is_feasible = false;
                    releases[arc.to as usize] = least.max(releases[arc.to as usize]);
                }
            }
            if is_feasible {
                return Some(found);
            }
        }
        None
    }
}

/// Modes that fit the capacities and the budgets: those of least weighted demand, with overrun budgets weighing more
/// each time.
fn frugal_modes(instance: &Instance) -> Option<Vec<u32>> {
    let (renewable, budgets) = (instance.resources(), instance.budgets());
    let mut weights = vec![1.0; budgets.len()];
    for turn in 1..=WEIGHTINGS {
        crate::interrupt::checkpoint();
        let (mut chosen, mut spent) = (Vec::new(), vec![0; budgets.len()]);
        for job in 0..instance.jobs() {
            let mut best = None;
            for (mode, (duration, demands)) in (0..).zip(instance.modes_of(job)) {
                let fits = duration == 0
                    || demands.iter().zip(&instance.capacities).all(|(need, has)| need <= has);
                let consumed = &demands[renewable..];
                let cost: f64 = consumed.iter().zip(&weights).map(|(&x, w)| f64::from(x) * w).sum();
                if fits && best.is_none_or(|(least, _, _)| cost < least) {
                    best = Some((cost, mode, consumed));
                }
            }
            let (_, mode, consumed) = best?;
            spent.iter_mut().zip(consumed).for_each(|(sum, &demand)| *sum += u64::from(demand));
            chosen.push(mode);
        }
        let mut is_within = true;
        for resource in (0..budgets.len()).filter(|&r| spent[r] > budgets[r].into()) {
            (weights[resource], is_within) = (weights[resource] * (1.0 + 0.5 / turn as f64), false);
        }
        if is_within {
            return Some(chosen);
        }
    }
    None
}

/// What is left of each resource from each moment until the next. From the last one on, all is free.
pub struct Room {
    moments: Vec<u64>,
    left: Vec<u32>,
    resources: usize,
}

impl Room {
    pub fn new(instance: &Instance) -> Self {
        let (resources, most) = (instance.resources(), instance.jobs() + 1);
        let (mut moments, mut left) =
            (Vec::with_capacity(most), Vec::with_capacity(most * resources));
        moments.push(0);
        left.extend(&instance.capacities);
        Self { moments, left, resources }
    }

    /// Returns the start.
    pub fn book(&mut self, mut start: u64, duration: u64, demands: &[u32]) -> u64 {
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
