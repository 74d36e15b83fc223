//! The arcs between jobs, as lists of successors.

/// The jobs of a cycle, each before the next.
pub type Cycle = Vec<usize>;

/// It has no cycle, and each list is sorted. An arc may be there several times.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Network {
    /// Where each job's successors begin, and the end of the last job's.
    pub offsets: Vec<usize>,
    pub successors: Vec<u32>,
    /// A topological order, unless the order of the numbers is one.
    pub order: Option<Vec<u32>>,
}

impl Network {
    /// The arcs are sorted.
    pub fn new(jobs: usize, arcs: &mut dyn Iterator<Item = (u32, u32)>) -> Result<Self, Cycle> {
        let (mut offsets, mut successors) = (Vec::with_capacity(jobs + 1), Vec::new());
        let mut is_rising = true;
        for (from, to) in arcs {
            offsets.resize(from as usize + 1, successors.len());
            successors.push(to);
            is_rising &= from < to;
        }
        offsets.resize(jobs + 1, successors.len());
        let mut network = Self { offsets, successors, order: None };
        if !is_rising {
            network.order = Some(network.sorted_jobs()?);
        }
        Ok(network)
    }

    fn sorted_jobs(&self) -> Result<Vec<u32>, Cycle> {
        let mut waiting = self.predecessor_counts();
        let mut order =
            Vec::from_iter((0..self.jobs() as u32).filter(|&job| waiting[job as usize] == 0));
        let mut done = 0;
        while let Some(&job) = order.get(done) {
            for &next in self.successors(job as usize) {
                waiting[next as usize] -= 1;
                order.extend((waiting[next as usize] == 0).then_some(next));
            }
            done += 1;
        }
        let mut parents = vec![None; self.jobs()];
        for (from, to) in self.arcs().filter(|&(from, _)| waiting[from as usize] > 0) {
            parents[to as usize] = Some(from as usize);
        }
        cycle(&parents).map_or(Ok(order), Err)
    }

    pub fn jobs(&self) -> usize {
        self.offsets.len() - 1
    }

    pub fn arc_count(&self) -> usize {
        self.successors.len()
    }

    pub fn successors(&self, job: usize) -> &[u32] {
        &self.successors[self.offsets[job]..self.offsets[job + 1]]
    }

    pub fn predecessor_counts(&self) -> Vec<u32> {
        let mut counts = vec![0; self.jobs()];
        self.successors.iter().for_each(|&next| counts[next as usize] += 1);
        counts
    }

    /// All jobs, each after its predecessors.
    pub fn in_order(&self) -> impl DoubleEndedIterator<Item = usize> {
        let job = |place| self.order.as_ref().map_or(place, |order| order[place] as usize);
        (0..self.jobs()).map(job)
    }

    pub fn arcs(&self) -> impl Iterator<Item = (u32, u32)> {
        let leaving = |job| self.successors(job).iter().map(move |&next| (job as u32, next));
        (0..self.jobs()).flat_map(leaving)
    }

    /// The arcs between jobs that are no dummies.
    pub fn real_arcs(&self) -> impl Iterator<Item = (usize, usize)> {
        let arcs = self.arcs().map(|(from, to)| (from as usize, to as usize));
        arcs.filter(|&(from, to)| from > 0 && to + 1 < self.jobs())
    }

    pub fn has_repeats(&self) -> bool {
        (0..self.jobs()).any(|job| self.successors(job).windows(2).any(|pair| pair[0] == pair[1]))
    }
}

/// A cycle among jobs that each have at most one parent, from parent to child.
pub fn cycle(parents: &[Option<usize>]) -> Option<Cycle> {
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
