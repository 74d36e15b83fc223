//! Layer 13: resource-constrained project scheduling problems, built on posets.

mod design;
mod folder;
mod formats;
mod options;
mod preset;
mod resources;

pub use design::{Design, Factor};
pub use formats::InstanceFormat;
pub use options::InstanceOptions;
pub use preset::Preset;

use crate::bits::random::Key;
use crate::{Dag, Poset, Result};

/// The streams of instances, apart from those of the methods.
const PURPOSE: u64 = 1 << 32;

/// A single-mode scheduling problem with renewable resources, which always has a feasible schedule.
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
    relations: usize,
    cycle_time: u32,
    /// The bits of the ratio, which is never NaN.
    ccr: u64,
}

impl Instance {
    /// Durations and resources for a poset. They depend on the poset, the options, `seed` and `k`
    /// alone; the command passes the poset's own seed and number.
    pub fn new(poset: &Poset, options: &InstanceOptions, seed: u64, k: u64) -> Result<Self> {
        let n = poset.n();
        options.check(n)?;

        let key = Key::new(seed, PURPOSE, n).child(k);
        let mut stream = key.stream(0);
        let mut durations = vec![0; n + 2];
        durations[1..=n].fill_with(|| resources::draw(&options.durations, &mut stream));
        let demands = resources::demands(n, options, &mut key.stream(1));
        let (offsets, successors) = network(poset);
        let mut instance = Self {
            seed,
            number: k,
            durations,
            demands,
            capacities: Vec::new(),
            offsets,
            successors,
            implied: Vec::new(),
            relations: poset.relation_count(),
            cycle_time: options.cycle_time.unwrap_or(2 * options.durations.end()),
            ccr: options.ccr.abs().to_bits(),
        };
        let ranges = resources::capacity_ranges(&instance);
        instance.capacities =
            ranges.map(|range| resources::capacity(range, options.resource_strength)).collect();
        Ok(instance)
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

    /// The duration of each job.
    pub fn durations(&self) -> &[u32] {
        &self.durations
    }

    /// The capacity of each resource.
    pub fn capacities(&self) -> &[u32] {
        &self.capacities
    }

    /// What a job needs of each resource while it runs. Panics if there is no such job.
    pub fn demands(&self, job: usize) -> &[u32] {
        &self.demands[job * self.resources()..][..self.resources()]
    }

    /// The jobs that directly follow a job, in increasing order. Panics if there is no such job.
    pub fn successors(&self, job: usize) -> &[u32] {
        &self.successors[self.offsets[job]..self.offsets[job + 1]]
    }

    /// The length of a critical path: the makespan if resources were unlimited.
    pub fn critical_path(&self) -> u64 {
        self.earliest_starts()[self.jobs() - 1]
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
        self.demands.len() / self.jobs()
    }

    fn earliest_starts(&self) -> Vec<u64> {
        let mut starts = vec![0; self.jobs()];
        for job in 0..self.jobs() {
            let end = starts[job] + u64::from(self.durations[job]);
            for &next in self.successors(job) {
                starts[next as usize] = end.max(starts[next as usize]);
            }
        }
        starts
    }
}

/// The cover arcs between jobs, with the dummies joined to every minimal and maximal element.
fn network(poset: &Poset) -> (Vec<usize>, Vec<u32>) {
    let n = poset.n();
    let covers = poset.cover_matrix().relabelled(&poset.linear_extension());
    // The linear extension starts with the minimal elements.
    let mut successors: Vec<u32> = (1..=poset.minimal_elements().len() as u32).collect();
    let mut offsets = vec![0, successors.len()];
    for x in 0..n {
        successors.extend(crate::bits::row::members(covers.row(x)).map(|y| y as u32 + 1));
        if offsets.last() == Some(&successors.len()) {
            successors.push(n as u32 + 1);
        }
        offsets.push(successors.len());
    }
    offsets.push(successors.len());
    (offsets, successors)
}
