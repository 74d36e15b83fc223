//! What every reader of a problem yields.

use super::arrays::Arrays;
use crate::read::graph::{Fault, Graph};

/// What a problem's file holds.
#[derive(Default)]
pub struct Contents {
    pub arrays: Arrays,
    /// The line that errors about the whole network name.
    pub line: u64,
    /// The file's number for its first job, and how many jobs it has.
    pub first: usize,
    pub jobs: usize,
    /// Whether the first job, and the last, may be a dummy.
    pub may_be_dummy: [bool; 2],
    /// What a reader of its network should know.
    pub remark: Option<String>,
    pub extras: Extras,
}

/// What a file says beside its problem.
#[derive(Clone, Debug, Default)]
pub struct Extras {
    /// What it calls its jobs, if it does not number them.
    pub names: Option<Vec<String>>,
    pub terms: Option<Terms>,
    /// Whether it is in MiniZinc's dialect for several modes, whose fields have other names.
    pub lists_modes: bool,
    /// By how many powers of ten its durations were divided, so that they fit.
    pub scaled_by: u32,
    /// A sentence for each thing in the file that the problem does not have.
    pub warnings: Vec<String>,
}

/// The fields of PSPLIB's heading that do not follow from the problem.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Terms {
    pub horizon: u64,
    pub release_date: u64,
    pub due_date: u64,
    pub tardiness_cost: u64,
}

/// How much of a file must be there.
#[derive(Clone, Copy, PartialEq)]
pub enum Extent {
    Network,
    Whole,
}

impl Contents {
    /// So many jobs, numbered from `first`, and no arcs yet.
    pub fn new(line: u64, first: usize, jobs: usize) -> Self {
        Self { line, first, jobs, ..Self::default() }
    }

    /// The place in the arrays of the job with this number.
    pub fn place(&self, line: u64, job: usize) -> Result<u32, Fault> {
        let place = job.checked_sub(self.first).filter(|&place| place < self.jobs);
        place.map(|place| place as u32).ok_or_else(|| {
            let last = (self.first + self.jobs).saturating_sub(1);
            (line, format!("there is no job {job} among {} to {last}", self.first))
        })
    }

    /// The jobs are numbered as in the file.
    pub fn add_arc(&mut self, (line, from, to): (u64, usize, usize)) -> Result<(), Fault> {
        let arc = (self.place(line, from)?, self.place(line, to)?);
        self.arrays.arcs.push(arc);
        Ok(())
    }

    /// Notes that the file has parts of some kind, with these names, that are no part of a problem.
    pub fn leave_out(&mut self, kind: &str, names: &[String]) {
        const MOST_NAMED: usize = 10;
        if !names.is_empty() {
            let more = if names.len() > MOST_NAMED { ", …" } else { "" };
            let names = names[..names.len().min(MOST_NAMED)].join(", ");
            self.extras.warnings.push(format!("these {kind} are left out: {names}{more}"));
        }
    }

    /// The order of its arcs and of its lags above zero. A first job that may be a dummy is left out if nothing comes
    /// before it, and such a last job if nothing comes after it.
    pub fn graph(self) -> Result<Graph, Fault> {
        let pairs = self.arrays.forward_pairs().map(|(i, j)| (i as usize, j as usize));
        let has_source = self.may_be_dummy[0] && pairs.clone().all(|(_, to)| to != 0);
        let has_sink = self.may_be_dummy[1] && pairs.clone().all(|(from, _)| from + 1 != self.jobs);
        let real = usize::from(has_source)..self.jobs.saturating_sub(usize::from(has_sink));
        let mut graph = Graph::new(self.line, real.len())?.numbered_from(self.first + real.start);
        for (from, to) in pairs.filter(|(from, to)| real.contains(from) && real.contains(to)) {
            graph.add(self.line, from - real.start, to - real.start)?;
        }
        Ok(Graph { reading: self.remark, ..graph })
    }
}
