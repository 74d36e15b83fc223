//! Layer 13: resource-constrained project scheduling problems, built on posets.

mod arrays;
mod design;
mod draw;
mod factor;
mod folder;
mod formats;
mod idle;
mod input;
mod judge;
mod lags;
mod ledger;
mod likeness;
mod manifest;
mod modes;
mod network;
mod optimum;
mod options;
mod paths;
mod preset;
mod problems;
mod psplib;
mod resources;
mod schedule;
mod selection;
mod shrink;
mod switching;
mod table;
mod text;
#[cfg(feature = "cli")]
mod validate;

pub use arrays::Arrays;
pub use design::Design;
pub use factor::Factor;
pub use formats::InstanceFormat;
#[cfg(feature = "cli")]
pub(crate) use input::ProblemFile;
pub use judge::Judgement;
pub use lags::Lag;
pub use options::InstanceOptions;
pub use preset::Preset;
pub use problems::Problems;
pub use schedule::Schedule;
pub use table::{InstanceOption, OptionKind};

use crate::request::memo::Aside;
use crate::{Poset, Result};
use modes::Modes;

/// A scheduling problem with renewable resources, and perhaps with modes and non-renewable resources, or
/// with time lags. It is drawn, [read](Instance::read), or [built](Instance::from_arrays).
///
/// Jobs count from 0, and the first and the last are dummies of no duration and no demand. A drawn instance
/// has a feasible [`Instance::schedule`], unless that was waived, and its jobs `1..=n` are the poset's
/// [`Poset::linear_extension`]. Any other keeps the order that it was given: see [`Instance::topological_order`].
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
    origin: Origin,
    durations: Vec<u32>,
    /// Job by job, then resource by resource.
    demands: Vec<u32>,
    capacities: Vec<u32>,
    /// Where each job's successors start in `successors`, and the end of the last job's.
    offsets: Vec<usize>,
    successors: Vec<u32>,
    /// The edges of a DAG that are no covers, between jobs and sorted.
    implied: Vec<(u32, u32)>,
    /// A topological order, and empty if that of the numbers is one.
    order: Vec<u32>,
    modes: Option<Box<Modes>>,
    /// Sorted, and empty if every arc is from a job's end to another's start.
    lags: Vec<Lag>,
    known: Known,
    cycle_time: u32,
    cell: Aside<Option<usize>>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
enum Origin {
    /// `ccr` has the bits of the ratio, which is never NaN.
    Drawn { seed: u64, number: u64, relations: usize, ccr: u64 },
    /// With the bits of the data on each arc, in the order of the successors, if there are any.
    Given { data: Vec<u64> },
}

/// What is known of a feasible schedule.
#[derive(Clone, Debug, PartialEq, Eq)]
enum Known {
    Waived,
    /// It was drawn to fit [`Schedule::serial`].
    Serial,
    /// [`Schedule::search`] may find one.
    Sought,
    Feasible(Box<Schedule>),
    Optimal(Box<Schedule>),
}

impl Instance {
    /// The edges of its DAG that [`Instance::successors`] leaves out, since other paths imply them.
    pub fn implied_arcs(&self) -> &[(u32, u32)] {
        &self.implied
    }

    /// The number of jobs, with the two dummies.
    pub fn jobs(&self) -> usize {
        self.durations.len()
    }

    /// The duration of each job, in its first mode. Of a drawn instance that is the shortest.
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

    /// The number that it was drawn with, and 0 if it was not drawn.
    pub fn number(&self) -> u64 {
        self.drawn_with().map_or(0, |(_, number)| number)
    }

    /// The seed and the number.
    fn drawn_with(&self) -> Option<(u64, u64)> {
        let Origin::Drawn { seed, number, .. } = self.origin else { return None };
        Some((seed, number))
    }

    /// The index for [`Design::cell`], if it came from a design. Comparisons pass over it.
    pub fn cell(&self) -> Option<usize> {
        self.cell.0
    }

    /// All jobs, each after its predecessors. Of a drawn instance it is the order of their numbers.
    pub fn topological_order(&self) -> Vec<u32> {
        self.in_order().map(|job| job as u32).collect()
    }

    fn in_order(&self) -> impl DoubleEndedIterator<Item = usize> {
        (0..self.jobs()).map(|place| self.order.get(place).map_or(place, |&job| job as usize))
    }

    /// The network without the dummies, in which element `x` is job `x + 1`.
    pub fn poset(&self) -> Result<Poset> {
        Poset::from_edges(self.jobs() - 2, self.real_arcs().map(|(i, j)| (i - 1, j - 1)))
    }

    /// How many modes a job has. Panics if there is no such job.
    pub fn modes(&self, job: usize) -> usize {
        assert!(job < self.jobs(), "no such job");
        self.modes.as_ref().map_or(1, |modes| modes.of(job).len())
    }

    /// The duration of a job in a mode, counted from 0, and its demands: for the renewable resources, and
    /// then for the others. A drawn job's later modes are no shorter. Panics if there is no such mode.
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
    ///
    /// If it was read or built, a quick search is made. With modes or lags that may miss one that exists.
    pub fn schedule(&self) -> Option<Schedule> {
        match &self.known {
            Known::Waived => None,
            Known::Serial => Some(Schedule::serial(self)),
            Known::Sought => Schedule::search(self),
            Known::Feasible(known) | Known::Optimal(known) => Some((**known).clone()),
        }
    }

    /// The least makespan, if it was drawn with [`InstanceOption::KnownOptimum`]. [`Instance::schedule`] reaches it.
    pub fn optimum(&self) -> Option<u64> {
        let Known::Optimal(known) = &self.known else { return None };
        Some(known.makespan())
    }

    /// The memory that it holds, roughly.
    #[doc(hidden)]
    pub fn bytes(&self) -> usize {
        let rows = self.modes.as_ref().map_or(0, |modes| modes.durations.len()) + self.jobs();
        let numbers = rows * (self.resources() + self.budgets().len() + 8) + self.successors.len();
        4 * numbers + size_of_val(&*self.implied) + size_of_val(&*self.lags)
    }

    /// The duration and the demands in each of a job's modes.
    fn modes_of(&self, job: usize) -> impl DoubleEndedIterator<Item = (u32, &[u32])> {
        (0..self.modes(job)).map(move |mode| self.mode(job, mode))
    }

    /// Of each job's longest mode.
    fn total_duration(&self) -> u64 {
        let longest = |job| self.modes_of(job).map(|mode| u64::from(mode.0)).fold(0, u64::max);
        (0..self.jobs()).map(longest).sum()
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
        let mut lags = Vec::with_capacity(self.successors.len());
        lags.extend((0..self.jobs()).flat_map(arcs));
        lags
    }

    /// The arcs between jobs that are not dummies, sorted.
    fn real_arcs(&self) -> impl Iterator<Item = (usize, usize)> + '_ {
        let arcs = (1..self.jobs())
            .flat_map(|job| self.successors(job).iter().map(move |&next| (job, next as usize)));
        arcs.filter(|&(_, next)| next + 1 < self.jobs())
    }

    fn resources(&self) -> usize {
        self.capacities.len()
    }

    /// A copy with one resource that no job needs, for the formats whose readers insist on one.
    fn with_idle_resource(&self) -> Result<Self> {
        let mut arrays = self.arrays();
        let width = arrays.budgets.len();
        let row = |mode: usize| [0].iter().chain(&arrays.demands[mode * width..][..width]);
        arrays.demands = (0..arrays.durations.len()).flat_map(row).copied().collect();
        arrays.capacities = vec![1];
        Self::assemble(&arrays, [true; 2], &|job| job.to_string())
    }
}
