//! The table of all jobs' modes.

/// A duration, and the demands: for the renewable resources, and then for the others.
pub type Mode<'a> = (u32, &'a [u32]);

/// A row for each mode. Row `j` is the first mode of job `j`, and all later modes follow those rows.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Modes {
    pub durations: Vec<u32>,
    pub demands: Vec<u32>,
    /// The demands in a row.
    pub width: usize,
    /// The row where each job's later modes begin, and the end of the last job's.
    later: Vec<u32>,
}

/// Whether the first of two modes is no worse in any way.
pub fn dominates(first: Mode, second: Mode) -> bool {
    first.0 <= second.0 && first.1.iter().zip(second.1).all(|(ours, theirs)| ours <= theirs)
}

impl Modes {
    /// One mode for each job.
    pub fn single(durations: Vec<u32>, demands: Vec<u32>, width: usize) -> Self {
        let later = vec![durations.len() as u32; durations.len() + 1];
        Self { durations, demands, width, later }
    }

    /// Room for so many jobs, each of which must then be pushed.
    pub fn with_room(jobs: usize, width: usize) -> Self {
        let later = vec![jobs as u32];
        Self { durations: vec![0; jobs], demands: vec![0; jobs * width], width, later }
    }

    /// Sets the modes of the next job.
    pub fn push(&mut self, durations: &[u32], demands: &[u32]) {
        let (job, (first, later)) = (self.later.len() - 1, demands.split_at(self.width));
        self.durations[job] = durations[0];
        self.demands[job * self.width..][..self.width].copy_from_slice(first);
        self.durations.extend(&durations[1..]);
        self.demands.extend(later);
        self.later.push(self.durations.len() as u32);
    }

    pub fn push_dummy(&mut self) {
        self.later.push(self.durations.len() as u32);
    }

    /// Whether some job has several modes.
    pub fn has_choices(&self) -> bool {
        self.durations.len() >= self.later.len()
    }

    pub fn count(&self, job: usize) -> usize {
        1 + (self.later[job + 1] - self.later[job]) as usize
    }

    fn row(&self, job: usize, mode: usize) -> usize {
        if mode == 0 { job } else { self.later[job] as usize + mode - 1 }
    }

    pub fn get(&self, job: usize, mode: usize) -> Mode<'_> {
        let row = self.row(job, mode);
        (self.durations[row], &self.demands[row * self.width..][..self.width])
    }

    pub fn demands_mut(&mut self, job: usize, mode: usize) -> &mut [u32] {
        let row = self.row(job, mode);
        &mut self.demands[row * self.width..][..self.width]
    }

    pub fn of(&self, job: usize) -> impl DoubleEndedIterator<Item = Mode<'_>> + Clone {
        (0..self.count(job)).map(move |mode| self.get(job, mode))
    }

    pub fn shortest(&self, job: usize) -> u32 {
        self.of(job).map(|mode| mode.0).fold(u32::MAX, u32::min)
    }

    /// Twice the longest duration, as far as solvers read that.
    pub fn usual_cycle_time(&self) -> u32 {
        (2 * self.durations.iter().copied().max().unwrap_or(0)).clamp(1, i32::MAX as u32)
    }
}
