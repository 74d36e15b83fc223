//! What every reader of a problem yields.

use super::numbers::without_dummies;
use crate::read::graph::{Fault, Graph};

/// A problem as its file has it, with jobs under their numbers there.
#[derive(Default)]
pub struct Project {
    pub line: u64,
    /// The number of the first job, and how many there are.
    pub first: usize,
    pub jobs: usize,
    /// What the file calls them, if not by those numbers.
    pub names: Vec<String>,
    /// Whether the first job, and the last, may be a dummy.
    pub idle: [bool; 2],
    /// Each with its line.
    pub arcs: Vec<(u64, usize, usize)>,
    /// One for each arc, or none.
    pub lags: Vec<i64>,
    pub data: Vec<f64>,
    /// How many each job has, or none for one each.
    pub modes: Vec<usize>,
    /// Mode by mode, with the renewable demands first.
    pub durations: Vec<usize>,
    pub demands: Vec<usize>,
    pub capacities: Vec<usize>,
    pub budgets: Vec<usize>,
    pub cycle_time: Option<usize>,
    /// What a reader of its network should know.
    pub remark: Option<String>,
}

/// How much of a file must be there.
#[derive(Clone, Copy, PartialEq)]
pub enum Extent {
    Network,
    Whole,
}

impl Project {
    /// Its precedence relation, or the order of its lags above zero.
    pub fn graph(mut self) -> Result<Graph, Fault> {
        let mut lags = self.lags.iter();
        self.arcs.retain(|_| lags.next().is_none_or(|&lag| lag > 0));
        let graph = without_dummies(self.line, self.numbers(), self.idle, &self.arcs)?;
        Ok(Graph { reading: self.remark, ..graph })
    }

    pub fn numbers(&self) -> (usize, usize) {
        (self.first, (self.first + self.jobs).saturating_sub(1))
    }
}
