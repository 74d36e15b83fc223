//! The plain form in which every problem arrives, from a file or from a user.

/// A demand that job `to` starts at least `lag` after job `from` does. A maximal lag is negative.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[repr(C)]
pub struct Lag {
    /// The job whose start it counts from.
    pub from: u32,
    /// The job that it holds back.
    pub to: u32,
    /// The least time between the two starts.
    pub lag: i32,
}

/// A problem as plain arrays, for [`Instance::from_arrays`](crate::Instance::from_arrays). Jobs count from 0, in any
/// order.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Arrays {
    /// For each job or, if there are `modes`, for each mode of each job. Zero is allowed.
    pub durations: Vec<u32>,
    /// A row for each duration: the demands for the renewable resources, and then for the others.
    pub demands: Vec<u32>,
    /// Of each renewable resource.
    pub capacities: Vec<u32>,
    /// In `(i, j)`, job `j` starts only when job `i` has ended, unless a lag from `i` to `j` says otherwise.
    pub arcs: Vec<(u32, u32)>,
    /// How many modes each job has; empty for one each.
    pub modes: Vec<u32>,
    /// Of each non-renewable resource.
    pub budgets: Vec<u32>,
    /// Time lags, which go with one mode and renewable resources alone.
    pub lags: Vec<Lag>,
    /// For `alb`, the time of a station; by default twice the longest duration.
    pub cycle_time: Option<u32>,
    /// For `dot`, the data on each of the `arcs`; empty for none.
    pub data: Vec<f64>,
    /// Whether an arc or a lag that is listed several times stays so. By default they are merged into one.
    pub keep_repeated_arcs: bool,
    /// Whether lags that add up to more than zero around a cycle make an infeasible problem. By default they are an
    /// error.
    pub allow_positive_cycles: bool,
}

impl Arrays {
    /// A single-mode problem.
    pub fn new(
        durations: Vec<u32>,
        demands: Vec<u32>,
        capacities: Vec<u32>,
        arcs: Vec<(u32, u32)>,
    ) -> Self {
        Self { durations, demands, capacities, arcs, ..Self::default() }
    }

    pub(crate) fn jobs(&self) -> usize {
        if self.modes.is_empty() { self.durations.len() } else { self.modes.len() }
    }

    /// The length of a row of demands.
    pub(crate) fn width(&self) -> usize {
        self.capacities.len() + self.budgets.len()
    }

    /// The arcs, and the lags above zero. Each says that its first job starts before its second, or no later.
    pub(crate) fn forward_pairs(&self) -> impl Iterator<Item = (u32, u32)> + Clone {
        let lags = self.lags.iter().filter(|arc| arc.lag > 0).map(|arc| (arc.from, arc.to));
        self.arcs.iter().copied().chain(lags)
    }
}
