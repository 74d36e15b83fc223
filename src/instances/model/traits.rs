//! The oddities of a problem that solvers trip on. Each is told from the problem itself, however that was made.

use super::{Network, Problem, dominates, measures};
use crate::names::named_enum;
use crate::poset::pair_count;

named_enum! {
    /// An oddity of a problem. Corner cases have them on purpose. Jobs are counted without the dummies.
    pub enum Trait ("trait") {
        /// It has at most two jobs, and perhaps none.
        Tiny = 0, "tiny";
        /// It has 29 to 33, 61 to 65 or 125 to 129 jobs, which about fill a machine word.
        WordSized = 1, "word-sized";
        /// Some arc is implied by a path of others.
        ImpliedArcs = 2, "implied-arcs";
        /// Some arc or lag is listed more than once.
        RepeatedArcs = 3, "repeated-arcs";
        /// A duration is above 255, or a lag is beyond 65,535.
        HugeDurations = 4, "huge-durations";
        /// A demand or a capacity is above 255.
        HugeDemands = 5, "huge-demands";
        /// Some job takes no time.
        ZeroDurations = 6, "zero-durations";
        /// It has no renewable resource.
        NoResources = 7, "no-resources";
        /// It has more than four resources.
        ManyResources = 8, "many-resources";
        /// Two jobs have the same durations and demands.
        Twins = 9, "twins";
        /// No job needs some resource.
        UnusedResource = 10, "unused-resource";
        /// A demand is above its capacity.
        ExcessDemand = 11, "excess-demand";
        /// The jobs are not numbered in a topological order.
        Shuffled = 12, "shuffled";
        /// A greedy schedule misses its known optimum.
        Deceptive = 13, "deceptive";
        /// It is known to have no schedule.
        Infeasible = 14, "infeasible";
        /// A capacity is 0.
        ZeroCapacity = 15, "zero-capacity";
        /// Some job, or the source, has more than three successors.
        ManySuccessors = 16, "many-successors";
        /// Three or more jobs form a single chain.
        Chain = 17, "chain";
        /// Some job has no arc to or from any of the others.
        IsolatedJobs = 18, "isolated-jobs";
        /// Some job takes time and needs none of the resources.
        IdleJobs = 19, "idle-jobs";
        /// The jobs have different numbers of modes.
        UnevenModes = 20, "uneven-modes";
        /// Some mode is in no way better than another mode of its job.
        DominatedModes = 21, "dominated-modes";
        /// Some job's modes are not in the order of their durations.
        UnsortedModes = 22, "unsorted-modes";
        /// A budget is no more than the sum of the least demands.
        TightBudgets = 23, "tight-budgets";
        /// A lag between two jobs is 0.
        ZeroLags = 24, "zero-lags";
        /// A lag between two jobs is negative.
        MaximalLags = 25, "maximal-lags";
        /// Some lags add up to exactly 0 around a cycle.
        ZeroCycles = 26, "zero-cycles";
        /// Some lags add up to more than 0 around a cycle.
        PositiveCycles = 27, "positive-cycles";
        /// A lag from the source is above 0.
        ReleaseDates = 28, "release-dates";
        /// A lag leads to the source.
        Deadlines = 29, "deadlines";
    }
}

impl Trait {
    /// The names of some traits, with `between` as their separator.
    pub(crate) fn joined(traits: &[Self], between: &str) -> String {
        Vec::from_iter(traits.iter().map(|each| each.name())).join(between)
    }
}

impl Problem {
    /// Whether it has a trait. None for those that depend on its schedules.
    pub fn has(&self, oddity: Trait) -> Option<bool> {
        let (n, modes, network) = (self.real_jobs().len(), &self.modes, &self.network);
        let rows = || self.real_jobs().flat_map(|job| modes.of(job));
        let any_job = |holds: &dyn Fn(usize) -> bool| self.real_jobs().any(holds);
        let is_real = |job: u32| self.real_jobs().contains(&(job as usize));
        let mut real_lags = self.lags().iter().filter(|arc| is_real(arc.from) && is_real(arc.to));
        Some(match oddity {
            Trait::Deceptive | Trait::Infeasible => return None,
            Trait::Tiny => n <= 2,
            Trait::WordSized => matches!(n, 29..=33 | 61..=65 | 125..=129),
            Trait::ImpliedArcs => {
                let mut arcs = Vec::from_iter(network.real_arcs());
                arcs.dedup();
                self.poset().is_ok_and(|poset| poset.cover_count() < arcs.len())
            }
            Trait::RepeatedArcs => self.has_repeated_arcs(),
            Trait::HugeDurations => {
                rows().any(|mode| mode.0 > 255)
                    || self.lags().iter().any(|arc| arc.lag.abs() > 65_535)
            }
            Trait::HugeDemands => {
                modes.demands.iter().chain(&self.capacities).any(|&amount| amount > 255)
            }
            Trait::ZeroDurations => rows().any(|mode| mode.0 == 0),
            Trait::NoResources => self.resources() == 0,
            Trait::ManyResources => modes.width > 4,
            Trait::Twins => {
                let mut seen = std::collections::HashSet::new();
                !self.real_jobs().all(|job| seen.insert(Vec::from_iter(modes.of(job))))
            }
            Trait::UnusedResource => {
                (0..modes.width).any(|column| rows().all(|mode| mode.1[column] == 0))
            }
            Trait::ExcessDemand => rows().any(|mode| !self.can_run((1, mode.1))),
            Trait::Shuffled => network.order.is_some(),
            Trait::ZeroCapacity => self.capacities.contains(&0),
            Trait::ManySuccessors => (0..self.jobs()).any(|job| network.successors(job).len() > 3),
            Trait::Chain => {
                n > 2 && self.poset().is_ok_and(|poset| poset.relation_count() == pair_count(n))
            }
            Trait::IsolatedJobs => {
                let mut is_joined = vec![false; self.jobs()];
                let lags = real_lags.map(|arc| (arc.from as usize, arc.to as usize));
                network
                    .real_arcs()
                    .chain(lags)
                    .for_each(|(i, j)| (is_joined[i], is_joined[j]) = (true, true));
                n > 1 && any_job(&|job| !is_joined[job])
            }
            Trait::IdleJobs => {
                modes.width > 0
                    && rows().any(|mode| mode.0 > 0 && mode.1.iter().all(|&demand| demand == 0))
            }
            Trait::UnevenModes => any_job(&|job| modes.count(job) != modes.count(1)),
            Trait::DominatedModes => any_job(&|job| {
                let all = || modes.of(job).enumerate();
                all().any(|(k, first)| all().any(|(l, second)| k != l && dominates(first, second)))
            }),
            Trait::UnsortedModes => any_job(&|job| !modes.of(job).is_sorted_by_key(|mode| mode.0)),
            Trait::TightBudgets => {
                let mut spans = measures::budget_spans(self).into_iter().zip(&self.budgets);
                spans.any(|((least, _), &budget)| least >= budget.into())
            }
            Trait::ZeroLags => real_lags.any(|arc| arc.lag == 0),
            Trait::MaximalLags => real_lags.any(|arc| arc.lag < 0),
            Trait::ZeroCycles => self.has_zero_cycle(),
            Trait::PositiveCycles => self.has_positive_cycle(),
            Trait::ReleaseDates => self.lags().iter().any(|arc| arc.from == 0 && arc.lag > 0),
            Trait::Deadlines => self.lags().iter().any(|arc| arc.to == 0),
        })
    }

    /// Any starts that meet the lags meet those of such a cycle exactly.
    fn has_zero_cycle(&self) -> bool {
        self.starts_without_resources().is_ok_and(|starts| {
            let start = |job: u32| starts[job as usize] as i64;
            let exact = self
                .lags()
                .iter()
                .filter(|arc| start(arc.from) + i64::from(arc.lag) == start(arc.to));
            Network::new(self.jobs(), &mut exact.map(|arc| (arc.from, arc.to))).is_err()
        })
    }
}
