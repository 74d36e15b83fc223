//! Longest paths through the arcs and the lags, and the lower bound.

use std::collections::VecDeque;

use super::Problem;
use super::network::{Cycle, cycle};
use crate::{Lag, interrupt};

/// The length of a path that does not exist.
pub const NO_PATH: i64 = i64::MIN;

impl Problem {
    /// The makespan if resources were unlimited. Of lags with a positive cycle, only those that run forward count.
    pub fn critical_path(&self) -> u64 {
        self.starts_without_resources().unwrap_or_else(|forward| forward)[self.sink()]
    }

    /// Whether some lags add up to more than zero around a cycle, so that there is no schedule.
    pub fn has_positive_cycle(&self) -> bool {
        self.has_lags() && self.starts_without_resources().is_err()
    }

    /// The earliest starts in the shortest modes. If none meet all lags, the error has those that meet the forward
    /// ones.
    pub fn starts_without_resources(&self) -> Result<Vec<u64>, Vec<u64>> {
        let forward = self.forward_pass(|job, earliest| (earliest, self.modes.shortest(job)));
        if !self.has_lags() {
            return Ok(forward);
        }
        let mut lengths = Vec::from_iter(forward.iter().map(|&start| start as i64));
        lengthen(&mut lengths, self.lags()).map_err(|_| forward)?;
        Ok(lengths.into_iter().map(|length| length as u64).collect())
    }

    /// For each job, the longest path through the network after its end, in the shortest modes.
    pub fn tails(&self) -> Vec<u64> {
        let mut tails = vec![0; self.jobs()];
        for job in self.network.in_order().rev() {
            let through =
                |&next: &u32| tails[next as usize] + u64::from(self.modes.shortest(next as usize));
            tails[job] = self.network.successors(job).iter().map(through).fold(0, u64::max);
        }
        tails
    }

    /// What all jobs need of a renewable resource over time, each in the mode that needs least.
    pub fn least_work(&self, resource: usize) -> u128 {
        let work = |mode: super::Mode| u64::from(mode.0) * u64::from(mode.1[resource]);
        let least = |job| self.modes.of(job).map(work).min().unwrap_or(0);
        (0..self.jobs()).map(|job| u128::from(least(job))).sum()
    }

    /// The longest time that a renewable resource needs for its work.
    pub fn work_bound(&self) -> u64 {
        let time = |(resource, &capacity): (usize, &u32)| {
            self.least_work(resource).div_ceil(capacity.max(1).into()).min(u64::MAX.into()) as u64
        };
        self.capacities.iter().enumerate().map(time).fold(0, u64::max)
    }

    pub fn lower_bound(&self) -> u64 {
        self.critical_path().max(self.work_bound())
    }

    /// Whether a schedule could keep some resource full from time 0 to its end, as a planted optimum does.
    pub fn may_be_planted(&self) -> bool {
        let bound = u128::from(self.lower_bound());
        let is_full = |(r, &capacity): (usize, &u32)| {
            self.least_work(r) == bound * u128::from(capacity.max(1))
        };
        !self.has_modes() && !self.has_lags() && self.capacities.iter().enumerate().any(is_full)
    }

    /// In the first modes, without resources and maximal lags.
    pub fn earliest_starts(&self) -> Vec<u64> {
        let (network, durations) = (&self.network, self.durations());
        if self.has_lags() || network.order.is_some() {
            return self.forward_pass(|job, earliest| (earliest, durations[job]));
        }
        // One loop over the arcs has no branch to miss. Every job but the last has some.
        let (mut starts, mut job) = (vec![0; self.jobs()], 0);
        for (arc, &next) in network.successors.iter().enumerate() {
            job += usize::from(arc == network.offsets[job + 1]);
            let end = starts[job] + u64::from(durations[job]);
            starts[next as usize] = end.max(starts[next as usize]);
        }
        starts
    }

    /// The starts, if `place` gives each job in turn its start and its duration, from the earliest start
    /// that the forward arcs allow.
    pub fn forward_pass(&self, mut place: impl FnMut(usize, u64) -> (u64, u32)) -> Vec<u64> {
        let (mut earliest, mut starts) = (vec![0; self.jobs()], vec![0; self.jobs()]);
        for job in self.network.in_order() {
            let (start, duration) = place(job, earliest[job]);
            starts[job] = start;
            self.hold_back_successors(job, start, duration, &mut earliest);
        }
        starts
    }

    /// Raises the earliest starts of the jobs that a job's arcs, or its lags from zero up, lead to.
    #[inline]
    pub fn hold_back_successors(
        &self,
        job: usize,
        start: u64,
        duration: u32,
        earliest: &mut [u64],
    ) {
        let mut hold = |next: u32, lag: u32| {
            earliest[next as usize] = earliest[next as usize].max(start + u64::from(lag))
        };
        if self.has_lags() {
            let forward = leaving(self.lags(), job).iter().filter(|arc| arc.lag >= 0);
            forward.for_each(|arc| hold(arc.to, arc.lag as u32));
        } else {
            self.network.successors(job).iter().for_each(|&next| hold(next, duration));
        }
    }
}

/// Of sorted lags.
pub fn leaving(lags: &[Lag], job: usize) -> &[Lag] {
    let end = |job: usize| lags.partition_point(|arc| (arc.from as usize) < job);
    &lags[end(job)..end(job + 1)]
}

/// Raises `lengths` until they meet all the sorted lags. It fails with a cycle whose lags add up to more than zero.
///
/// This is Bellman and Ford's method with Tarjan's subtree disassembly: when a job's length rises, the jobs whose paths
/// run through it wait until the rise reaches them. A chain then takes linear time, however its jobs are numbered.
pub fn lengthen(lengths: &mut [i64], lags: &[Lag]) -> Result<(), Cycle> {
    let root = lengths.len();
    let (mut tree, mut parents) = (PathTree::new(root), vec![None; root]);
    let mut is_queued = Vec::from_iter(lengths.iter().map(|&length| length != NO_PATH));
    let mut queue = VecDeque::from_iter((0..root).filter(|&job| is_queued[job]));
    queue.iter().for_each(|&job| tree.attach(job, root));
    let mut turns = 0..;
    while let Some(from) = queue.pop_front() {
        is_queued[from] = false;
        if !tree.contains(from) {
            continue;
        }
        for (arc, turn) in leaving(lags, from).iter().zip(&mut turns) {
            interrupt::at_turn(turn);
            let (to, length) = (arc.to as usize, lengths[from] + i64::from(arc.lag));
            if length > lengths[to] {
                (lengths[to], parents[to]) = (length, Some(from));
                tree.remove_subtree(to);
                if !tree.contains(from) {
                    return Err(cycle(&parents).expect("the path to a job runs through itself"));
                }
                tree.attach(to, from);
                queue.extend((!std::mem::replace(&mut is_queued[to], true)).then_some(to));
            }
        }
    }
    Ok(())
}

/// The tree of the longest paths so far, as a ring of its nodes in preorder. The last node is the root.
struct PathTree(Vec<Node>);

#[derive(Clone)]
struct Node {
    previous: usize,
    next: usize,
    /// None outside the tree.
    depth: Option<u32>,
}

impl PathTree {
    fn new(root: usize) -> Self {
        let mut nodes = vec![Node { previous: root, next: root, depth: None }; root + 1];
        nodes[root].depth = Some(0);
        Self(nodes)
    }

    fn contains(&self, job: usize) -> bool {
        self.0[job].depth.is_some()
    }

    fn attach(&mut self, job: usize, parent: usize) {
        let Node { next, depth, .. } = self.0[parent];
        self.0[job] = Node { previous: parent, next, depth: depth.map(|depth| depth + 1) };
        (self.0[parent].next, self.0[next].previous) = (job, job);
    }

    fn remove_subtree(&mut self, job: usize) {
        let Some(depth) = self.0[job].depth.take() else { return };
        let Node { previous, mut next, .. } = self.0[job];
        while self.0[next].depth.take_if(|own| *own > depth).is_some() {
            next = self.0[next].next;
        }
        (self.0[previous].next, self.0[next].previous) = (next, previous);
    }
}
