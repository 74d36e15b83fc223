//! Layer 13: resource-constrained project scheduling problems, built on posets.

mod design;
mod factor;
mod folder;
mod formats;
mod lags;
mod manifest;
mod modes;
mod network;
mod options;
mod preset;
mod problems;
mod psplib;
mod resources;
mod schedule;
mod switching;
mod table;

pub use design::Design;
pub use factor::Factor;
pub use formats::InstanceFormat;
pub use lags::Lag;
pub use options::InstanceOptions;
pub use preset::Preset;
pub use problems::Problems;
pub use schedule::Schedule;
pub use table::{InstanceOption, OptionKind};

use crate::bits::random::Key;
use crate::{Dag, Poset, Result};
use InstanceOption::{
    AllowInfeasible, Ccr, Durations, ResourceStrength, Resources, SwitchingModes,
};
use modes::Modes;

/// The streams of instances, apart from those of the methods.
const PURPOSE: u64 = 1 << 32;

/// A scheduling problem with renewable resources, and perhaps with modes and non-renewable resources, or
/// with time lags. It has a feasible [`Instance::schedule`], unless that was waived.
///
/// Jobs are numbered from 0 in a topological order. The first and the last are dummies of no
/// duration and no demand, and jobs `1..=n` are the poset's [`Poset::linear_extension`].
///
/// ```
/// use posetgen::{Generator, Instance, InstanceFormat, InstanceOptions, Request};
///
/// let mut generator = Generator::new(&Request::new(30, 1).build()?)?;
/// let instance = Instance::new(generator.next_poset()?, &InstanceOptions::default(), 1, 0)?;
/// assert_eq!((instance.jobs(), instance.capacities().len()), (32, 4));
/// assert!(instance.render(InstanceFormat::Rcp).starts_with("32 4\n"));
/// # Ok::<(), posetgen::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Instance {
    seed: u64,
    number: u64,
    durations: Vec<u32>,
    /// Job by job, then resource by resource.
    demands: Vec<u32>,
    capacities: Vec<u32>,
    /// Where each job's successors start in `successors`, and the end of the last job's.
    offsets: Vec<usize>,
    successors: Vec<u32>,
    /// The edges of a DAG that are no covers, between jobs and sorted.
    implied: Vec<(u32, u32)>,
    modes: Option<Box<Modes>>,
    /// Sorted, and empty if every arc is from a job's end to another's start.
    lags: Vec<Lag>,
    has_schedule: bool,
    relations: usize,
    cycle_time: u32,
    /// The bits of the ratio, which is never NaN.
    ccr: u64,
}

impl Instance {
    /// Durations and resources for a poset. They depend on the poset, the options, `seed` and `k`
    /// alone; the command passes the poset's own seed and number.
    pub fn new(poset: &Poset, options: &InstanceOptions, seed: u64, k: u64) -> Result<Self> {
        options.check(poset.n()).map(|()| Self::draw(poset, options, seed, k))
    }

    /// The options are checked.
    fn draw(poset: &Poset, options: &InstanceOptions, seed: u64, k: u64) -> Self {
        let n = poset.n();
        let key = Key::new(seed, PURPOSE, n).child(k);
        let mut stream = key.stream(0);
        let mut durations = vec![0; n + 2];
        let range = options.amounts(Durations);
        durations[1..=n].fill_with(|| resources::draw(&range, &mut stream));
        let resources = options.whole(Resources);
        let mut demands = resources::renewable_demands(n, options, &mut key.stream(1));
        let modes = options.has_modes().then(|| {
            let modes = match options.whole(SwitchingModes) {
                0 => Modes::draw(&durations, &demands, options, key),
                _ => switching::draw(n, options, &mut key.stream(7)),
            };
            modes.copy_first(&mut durations, &mut demands);
            modes.into()
        });
        let order = poset.linear_extension();
        let (offsets, successors) = network::successors(poset, &order);
        let mut instance = Self {
            seed,
            number: k,
            durations,
            demands,
            capacities: vec![0; resources],
            offsets,
            successors,
            implied: Vec::new(),
            modes,
            lags: Vec::new(),
            has_schedule: options.whole(AllowInfeasible) == 0,
            relations: poset.relation_count(),
            cycle_time: options.cycle(),
            ccr: options.real(Ccr).abs().to_bits(),
        };
        if options.has_lags() {
            instance.lags = lags::minimal(&instance, options, &mut key.stream(5));
        }
        instance.capacities = match options.fixed_capacity() {
            Some(capacity) => vec![capacity; resources],
            None => {
                let capacity = |range| resources::capacity(range, options.real(ResourceStrength));
                resources::capacity_ranges(&instance).into_iter().map(capacity).collect()
            }
        };
        if options.has_lags() {
            let starts = instance
                .schedule()
                .map_or_else(|| instance.earliest_starts(), |known| known.starts);
            let order = poset.order().relabelled(&order);
            instance.lags.extend(lags::maximal(
                &instance,
                &order,
                &starts,
                options,
                &mut key.stream(6),
            ));
            instance.lags.sort_unstable();
        }
        instance
    }

    /// As [`Instance::new`] for the DAG's closure. The formats of task graphs get all its edges.
    pub fn of_dag(dag: &Dag, options: &InstanceOptions, seed: u64, k: u64) -> Result<Self> {
        let instance = Self::new(&dag.poset, options, seed, k)?;
        let edges = dag.edges.relabelled(&dag.poset.linear_extension());
        let jobs = edges.pairs().map(|(i, j)| (i as u32 + 1, j as u32 + 1));
        let is_implied =
            |(i, j): &(u32, u32)| instance.successors(*i as usize).binary_search(j).is_err();
        Ok(Self { implied: jobs.filter(is_implied).collect(), ..instance })
    }

    /// The edges of its DAG that [`Instance::successors`] leaves out, since other paths imply them.
    pub fn implied_arcs(&self) -> &[(u32, u32)] {
        &self.implied
    }

    /// The number of jobs, with the two dummies.
    pub fn jobs(&self) -> usize {
        self.durations.len()
    }

    /// The duration of each job, in its first and shortest mode.
    pub fn durations(&self) -> &[u32] {
        &self.durations
    }

    /// The capacity of each renewable resource.
    pub fn capacities(&self) -> &[u32] {
        &self.capacities
    }

    /// What a job needs of each renewable resource while it runs, in its first mode. Panics if there is no such job.
    pub fn demands(&self, job: usize) -> &[u32] {
        &self.demands[job * self.resources()..][..self.resources()]
    }

    /// The jobs that directly follow a job, in increasing order. Panics if there is no such job.
    pub fn successors(&self, job: usize) -> &[u32] {
        &self.successors[self.offsets[job]..self.offsets[job + 1]]
    }

    /// The number that it was drawn with.
    pub fn number(&self) -> u64 {
        self.number
    }

    /// How many modes a job has. Panics if there is no such job.
    pub fn modes(&self, job: usize) -> usize {
        assert!(job < self.jobs(), "no such job");
        self.modes.as_ref().map_or(1, |modes| modes.of(job).len())
    }

    /// The duration of a job in a mode, counted from 0, and its demands: for the renewable resources, and
    /// then for the others. Later modes are no shorter. Panics if there is no such mode.
    pub fn mode(&self, job: usize, mode: usize) -> (u32, &[u32]) {
        assert!(mode < self.modes(job), "no such mode");
        match &self.modes {
            Some(modes) => (
                modes.durations[modes.of(job).start + mode],
                modes.demands(modes.of(job).start + mode),
            ),
            None => (self.durations[job], self.demands(job)),
        }
    }

    /// What all jobs together may use of each non-renewable resource.
    pub fn budgets(&self) -> &[u32] {
        self.modes.as_ref().map_or(&[], |modes| &modes.budgets)
    }

    /// Its time lags, sorted. If there are any, they hold in place of the rule that a job starts after its
    /// predecessors have ended.
    pub fn lags(&self) -> &[Lag] {
        &self.lags
    }

    /// A feasible schedule, unless it was drawn with [`InstanceOption::AllowInfeasible`]. Each call works it out.
    pub fn schedule(&self) -> Option<Schedule> {
        self.has_schedule.then(|| Schedule::serial(self))
    }

    /// The length of a critical path: the makespan if resources were unlimited.
    pub fn critical_path(&self) -> u64 {
        let mut starts = self.earliest_starts();
        // Maximal lags that fit the known schedule can hold back a job of the earliest one.
        let push = |starts: &mut [u64], arc: &Lag| {
            let least = starts[arc.from as usize].saturating_add_signed(arc.lag.into());
            starts[arc.to as usize] = least.max(starts[arc.to as usize]);
        };
        loop {
            let before = starts.clone();
            self.lags.iter().for_each(|arc| push(&mut starts, arc));
            self.lags.iter().rev().for_each(|arc| push(&mut starts, arc));
            if starts == before {
                return starts[self.jobs() - 1];
            }
        }
    }

    /// Of each job's longest mode.
    fn total_duration(&self) -> u32 {
        (0..self.jobs()).map(|job| self.mode(job, self.modes(job) - 1).0).sum()
    }

    /// The arcs as lags of their first jobs' durations.
    fn finish_to_start(&self) -> Vec<Lag> {
        let arcs = |job: usize| {
            self.successors(job).iter().map(move |&to| Lag {
                from: job as u32,
                to,
                lag: self.durations[job] as i32,
            })
        };
        (0..self.jobs()).flat_map(arcs).collect()
    }

    /// The arcs between jobs that are not dummies, sorted.
    fn real_arcs(&self) -> impl Iterator<Item = (usize, usize)> + '_ {
        let arcs = (1..self.jobs())
            .flat_map(|job| self.successors(job).iter().map(move |&next| (job, next as usize)));
        arcs.filter(|&(_, next)| next + 1 < self.jobs())
    }

    /// Those and the implied ones, sorted.
    fn task_arcs(&self) -> Vec<(usize, usize)> {
        let implied = self.implied.iter().map(|&(i, j)| (i as usize, j as usize));
        let mut arcs: Vec<_> = self.real_arcs().chain(implied).collect();
        arcs.sort_unstable();
        arcs
    }

    /// The data on so many arcs: uniform, and then scaled so that the ratio of means is exact.
    fn data(&self, arcs: usize) -> Vec<f64> {
        let n = self.jobs() - 2;
        let mut stream = Key::new(self.seed, PURPOSE, n).child(self.number).stream(2);
        let drawn: Vec<f64> = (0..arcs).map(|_| 0.1 + 0.9 * stream.fraction()).collect();
        let mean_work = f64::from(self.durations.iter().sum::<u32>()) / n as f64;
        let scale =
            f64::from_bits(self.ccr) * mean_work * drawn.len() as f64 / drawn.iter().sum::<f64>();
        drawn.into_iter().map(|size| size * scale).collect()
    }

    fn resources(&self) -> usize {
        self.capacities.len()
    }

    /// Without resources and maximal lags.
    fn earliest_starts(&self) -> Vec<u64> {
        if !self.lags.is_empty() {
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
    fn forward_pass(&self, mut place: impl FnMut(usize, u64) -> (u64, u32)) -> Vec<u64> {
        let (mut starts, mut lags) = (vec![0; self.jobs()], self.lags.iter().peekable());
        for job in 0..self.jobs() {
            let (start, duration) = place(job, starts[job]);
            starts[job] = start;
            let mut hold = |next: u32, lag: u32| {
                starts[next as usize] = starts[next as usize].max(start + u64::from(lag))
            };
            if self.lags.is_empty() {
                self.successors(job).iter().for_each(|&next| hold(next, duration));
            }
            while let Some(arc) = lags.next_if(|arc| arc.from as usize == job) {
                u32::try_from(arc.lag).into_iter().for_each(|lag| hold(arc.to, lag));
            }
        }
        starts
    }
}
