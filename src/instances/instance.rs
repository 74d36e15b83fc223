//! The public type of a problem: the problem itself, and what is known about it. The work is done elsewhere.

use std::io::Write;
use std::path::Path;

use super::formats::{self, FileNotes};
use super::model::Problem;
use super::model::assemble::{Layout, assemble};
use super::solve::judge::{Naming, Trial};
use super::solve::{exact, greedy, shrink};
use super::{
    Arrays, Factor, InstanceFormat, InstanceOptions, Judgement, Lag, Schedule, Solution,
    SolveStatus, Trait, random, sets,
};
use crate::request::memo::Aside;
use crate::{Dag, Existing, Poset, Result, Runtime};

/// A scheduling problem with renewable resources, and perhaps with modes and non-renewable resources, or
/// with time lags. It is drawn, [read](Instance::read), or [built](Instance::from_arrays).
///
/// Jobs count from 0, and the first and the last are dummies of no duration and no demand. An instance that was drawn
/// on a poset has a feasible [`Instance::schedule`], unless that was waived, and its jobs `1..=n` are the poset's
/// [`Poset::linear_extension`]. Any other may be numbered in any way: see [`Instance::topological_order`].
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
    pub(crate) problem: Problem,
    pub(crate) origin: Provenance,
    pub(crate) known: Known,
    pub(crate) cell: Aside<Option<usize>>,
    /// What its file says beside the problem, if it was read or was shrunk from one that was.
    pub(crate) file: Aside<Option<Box<FileNotes>>>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Provenance {
    /// On a poset with so many relations.
    Drawn {
        seed: u64,
        number: u64,
        relations: usize,
        ccr: f64,
    },
    CornerCase {
        seed: u64,
        number: u64,
    },
    /// Read, built or shrunk. An exact one comes from a corner case, and is written as it is, whatever readers need.
    Given {
        is_exact: bool,
    },
}

/// The ratio is never NaN.
impl Eq for Provenance {}

/// What is known of a problem's schedules.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Known {
    Nothing,
    /// It was drawn to fit [`Schedule::serial`].
    Serial,
    /// Placing the jobs in order gives a schedule in these modes, which are within the budgets.
    FrugalModes(Vec<u32>),
    /// [`Schedule::search`] may find one.
    Sought,
    Feasible(Schedule),
    Optimal(Schedule),
    Infeasible,
}

impl From<Solution> for Known {
    fn from(solution: Solution) -> Self {
        match (solution.status, solution.schedule) {
            (SolveStatus::Optimal, Some(best)) => Self::Optimal(best),
            (SolveStatus::Infeasible, _) => Self::Infeasible,
            (_, best) => best.map_or(Self::Nothing, Self::Feasible),
        }
    }
}

impl Known {
    pub fn schedule(&self, problem: &Problem) -> Option<Schedule> {
        match self {
            Self::Nothing | Self::Infeasible => None,
            Self::Serial => Some(Schedule::serial(problem, None)),
            Self::FrugalModes(frugal) => Some(Schedule::serial(problem, Some(frugal))),
            Self::Sought => Schedule::search(problem),
            Self::Feasible(known) | Self::Optimal(known) => Some(known.clone()),
        }
    }
}

/// Making one.
impl Instance {
    /// Durations and resources for a poset. They depend on the poset, the options, `seed` and `k`
    /// alone; the command passes the poset's own seed and number.
    pub fn new(poset: &Poset, options: &InstanceOptions, seed: u64, k: u64) -> Result<Self> {
        options.check(poset.n()).and_then(|()| random::draw(poset, options, seed, k))
    }

    /// As [`Instance::new`] for the DAG's closure. The formats of task graphs get all its edges.
    pub fn of_dag(dag: &Dag, options: &InstanceOptions, seed: u64, k: u64) -> Result<Self> {
        let mut instance = Self::new(&dag.poset, options, seed, k)?;
        instance.problem.implied = random::implied_arcs(dag, &instance.problem)?;
        Ok(instance)
    }

    /// An instance of your own, which may have no jobs. A cycle is [`Error::Data`](crate::Error::Data), and a wrong
    /// length [`Error::Invalid`](crate::Error::Invalid).
    ///
    /// The first and the last job are its dummies if they take no time, need nothing, and come before and after all
    /// others. If not, dummies are added, and job `j` of the arrays is job `j + 1`. [`Instance::judge`] takes a
    /// schedule of the arrays' jobs either way.
    pub fn from_arrays(arrays: &Arrays) -> Result<Self> {
        Ok(Self::given(assemble(arrays, Layout::Free, &|job| job.to_string())?.problem))
    }

    /// The whole problem in a file of any [`InstanceFormat`], which is told from its content or its name.
    ///
    /// Jobs keep their order, and count from 0. Dummies are added where the file has none, and repeated arcs are kept.
    /// [`Instance::read_warnings`] says what else the file holds.
    pub fn read(path: impl AsRef<Path>) -> Result<Self> {
        formats::read(path.as_ref(), None)
    }

    pub(crate) fn of(problem: Problem, origin: Provenance, known: Known) -> Self {
        Self { problem, origin, known, cell: Aside(None), file: Aside(None) }
    }

    pub(crate) fn given(problem: Problem) -> Self {
        let known = if problem.has_positive_cycle() { Known::Infeasible } else { Known::Sought };
        Self::of(problem, Provenance::Given { is_exact: false }, known)
    }

    /// Makes a feasible schedule the known one.
    #[cfg(feature = "cli")]
    pub(crate) fn adopt(&mut self, schedule: Schedule) {
        self.known = Known::Feasible(schedule);
    }

    /// Another problem, which is written in the same manner.
    pub(crate) fn with_problem(&self, problem: Problem, known: Known) -> Self {
        let file = self.file_notes().map(|notes| notes.manner().into());
        Self {
            file: Aside(file),
            ..Self::of(problem, Provenance::Given { is_exact: self.is_exact() }, known)
        }
    }

    pub(crate) fn is_exact(&self) -> bool {
        matches!(self.origin, Provenance::CornerCase { .. } | Provenance::Given { is_exact: true })
    }
}

/// Its parts.
impl Instance {
    /// The number of jobs, with the two dummies.
    pub fn jobs(&self) -> usize {
        self.problem.jobs()
    }

    /// The duration of each job, in its first mode. Of an instance that was drawn on a poset, that is the shortest.
    pub fn durations(&self) -> &[u32] {
        self.problem.durations()
    }

    /// The capacity of each renewable resource.
    pub fn capacities(&self) -> &[u32] {
        &self.problem.capacities
    }

    /// What a job needs of each renewable resource while it runs, in its first mode. Panics if there is no such job.
    pub fn demands(&self, job: usize) -> &[u32] {
        assert!(job < self.jobs(), "no such job");
        self.problem.demands(job)
    }

    /// The jobs that directly follow a job, in increasing order. A repeated arc is listed each time. Panics if there is
    /// no such job.
    pub fn successors(&self, job: usize) -> &[u32] {
        self.problem.network.successors(job)
    }

    /// The edges of its DAG that [`Instance::successors`] leaves out, since other paths imply them.
    pub fn implied_arcs(&self) -> &[(u32, u32)] {
        &self.problem.implied
    }

    /// How many modes a job has. Panics if there is no such job.
    pub fn modes(&self, job: usize) -> usize {
        self.problem.modes.count(job)
    }

    /// The duration of a job in a mode, counted from 0, and its demands: for the renewable resources, and
    /// then for the others. Panics if there is no such mode.
    pub fn mode(&self, job: usize, mode: usize) -> (u32, &[u32]) {
        assert!(mode < self.modes(job), "no such mode");
        self.problem.modes.get(job, mode)
    }

    /// What all jobs together may use of each non-renewable resource.
    pub fn budgets(&self) -> &[u32] {
        &self.problem.budgets
    }

    /// Its time lags, sorted. If there are any, they hold in place of the rule that a job starts after its
    /// predecessors have ended, and the source starts at time 0.
    pub fn lags(&self) -> &[Lag] {
        self.problem.lags()
    }

    /// All jobs, each after its predecessors. Of an instance that was drawn on a poset, it is the order of their
    /// numbers.
    pub fn topological_order(&self) -> Vec<u32> {
        self.problem.network.in_order().map(|job| job as u32).collect()
    }

    /// The network without the dummies, in which element `x` is job `x + 1`.
    pub fn poset(&self) -> Result<Poset> {
        self.problem.poset()
    }

    /// Its arrays, with the dummies. They leave out [`Instance::implied_arcs`].
    pub fn arrays(&self) -> Arrays {
        self.problem.arrays()
    }

    /// The number that it was drawn with, and 0 if it was not drawn.
    pub fn number(&self) -> u64 {
        self.drawn_with().map_or(0, |(_, number)| number)
    }

    /// The seed and the number.
    pub(crate) fn drawn_with(&self) -> Option<(u64, u64)> {
        match self.origin {
            Provenance::Drawn { seed, number, .. } | Provenance::CornerCase { seed, number } => {
                Some((seed, number))
            }
            Provenance::Given { .. } => None,
        }
    }

    /// The index for [`Design::cell`](super::Design::cell), if it came from a design. Comparisons pass over it.
    pub fn cell(&self) -> Option<usize> {
        self.cell.0
    }

    /// Its ranges, factors, strengths, modes and lags, as factors of one level each. They display as flags.
    ///
    /// Shares have three digits, and amounts past the limit of 100,000 are scaled down.
    pub fn likeness(&self) -> Vec<Factor> {
        sets::likeness(&self.problem)
    }

    /// The oddities that it has, in the order of [`Trait::ALL`].
    pub fn traits(&self) -> Vec<Trait> {
        Trait::ALL.iter().copied().filter(|&oddity| self.has(oddity)).collect()
    }

    pub(crate) fn has(&self, oddity: Trait) -> bool {
        let misses = |optimum| greedy(&self.problem).is_none_or(|first| first.makespan() > optimum);
        match oddity {
            Trait::Infeasible => self.is_infeasible(),
            Trait::Deceptive => self.optimum().is_some_and(misses),
            _ => self.problem.has(oddity) == Some(true),
        }
    }

    /// The memory that it holds, roughly.
    #[doc(hidden)]
    pub fn bytes(&self) -> usize {
        let Problem { modes, network, implied, .. } = &self.problem;
        let numbers = modes.durations.len() * (modes.width + 8) + network.arc_count();
        4 * numbers + size_of_val(&**implied) + size_of_val(self.lags())
    }
}

/// Its schedules.
impl Instance {
    /// The length of a critical path: the makespan if resources were unlimited.
    pub fn critical_path(&self) -> u64 {
        self.problem.critical_path()
    }

    /// No schedule is shorter. It is the greatest of the critical path and each renewable resource's work over its
    /// capacity, with every job in the mode that needs least.
    pub fn lower_bound(&self) -> u64 {
        self.problem.lower_bound()
    }

    /// A feasible schedule. There is none if it is infeasible, or if it was drawn with
    /// [`AllowInfeasible`](super::InstanceOption::AllowInfeasible). Each call works it out.
    ///
    /// If it was read or built, a quick search is made. With modes or lags that may miss one that exists.
    pub fn schedule(&self) -> Option<Schedule> {
        self.optimal_schedule().cloned().or_else(|| self.known.schedule(&self.problem))
    }

    /// The least makespan, if that is known without [`Instance::solve`]. [`Instance::schedule`] reaches it.
    ///
    /// It is known of a problem that was drawn with [`KnownOptimum`](super::InstanceOption::KnownOptimum), of most
    /// corner cases, and of small problems that were shrunk from those. A planted problem that is read from a file
    /// knows it if its schedule lies in the folder `schedules` beside it, or if a short search finds that again.
    pub fn optimum(&self) -> Option<u64> {
        self.optimal_schedule().map(Schedule::makespan)
    }

    fn optimal_schedule(&self) -> Option<&Schedule> {
        match &self.known {
            Known::Optimal(known) => Some(known),
            _ => self.file_notes()?.certificate(&self.problem),
        }
    }

    /// Whether it is known, without [`Instance::solve`], to have no schedule.
    pub fn is_infeasible(&self) -> bool {
        self.known == Known::Infeasible
    }

    /// Finds an optimal schedule, or proves that there is none, within [`DEFAULT_STEPS`](crate::DEFAULT_STEPS).
    ///
    /// It settles a problem of a dozen jobs at once, whatever the size of its durations, and many of thirty. Past 128
    /// jobs it does not search, and gives a quick schedule and the lower bound.
    ///
    /// ```
    /// use posetgen::{Arrays, Instance};
    ///
    /// let problem = Instance::from_arrays(&Arrays::new(vec![3, 2, 2], vec![2, 2, 1], vec![3], vec![]))?;
    /// assert_eq!(problem.solve().optimum(), Some(5));
    /// # Ok::<(), posetgen::Error>(())
    /// ```
    pub fn solve(&self) -> Solution {
        self.solve_within(exact::DEFAULT_STEPS)
    }

    /// Solves the problem as [`Instance::solve`] does, within so many steps. No clock is read, so the answer is the
    /// same on every machine.
    pub fn solve_within(&self, steps: u64) -> Solution {
        let (status, lower_bound) = match self.optimum() {
            Some(optimum) => (SolveStatus::Optimal, optimum),
            None if self.is_infeasible() => (SolveStatus::Infeasible, self.lower_bound()),
            None => {
                let known = self.schedule().or_else(|| Schedule::search(&self.problem));
                return exact::solve(&self.problem, [known, greedy(&self.problem)], steps);
            }
        };
        Solution { status, schedule: self.schedule(), lower_bound, steps: 0 }
    }

    /// Checks a schedule against every arc, lag, mode, budget and capacity, in a time that does not depend on the
    /// durations.
    ///
    /// There is a start and a mode for each job, with both dummies or with neither; `modes` may be empty if no job
    /// has several. Violations count jobs as `starts` does, and modes and resources from 0. A start from 2⁶³ is
    /// taken for a negative one. Only a wrong length is an error.
    ///
    /// ```
    /// use posetgen::{Arrays, Instance};
    ///
    /// let problem = Instance::from_arrays(&Arrays::new(vec![3, 2], vec![1, 1], vec![1], vec![]))?;
    /// assert_eq!(problem.judge(&[0, 3], &[])?.makespan(), problem.lower_bound());
    /// let judgement = problem.judge(&[0, 2], &[])?;
    /// assert_eq!(judgement.to_string(), "resource 0 is overloaded from time 2 to 3: at 2, jobs 0, 1 need 2 of its 1");
    /// assert_eq!(judgement.details()[0].jobs, [0, 1]);
    /// # Ok::<(), posetgen::Error>(())
    /// ```
    pub fn judge(&self, starts: &[u64], modes: &[u32]) -> Result<Judgement> {
        self.judge_from(0, starts, modes)
    }

    /// As [`Instance::judge`], when jobs, modes and resources count from `first`.
    pub(crate) fn judge_from(
        &self,
        first: i64,
        starts: &[u64],
        modes: &[u32],
    ) -> Result<Judgement> {
        self.judged(first, starts, modes, |_, judgement, _| judgement)
    }

    /// A Gantt chart as SVG, of a schedule as [`Instance::judge`] takes it: the jobs over time, each resource's use
    /// against its capacity, and every violation.
    pub fn gantt(&self, starts: &[u64], modes: &[u32]) -> Result<String> {
        self.gantt_from(0, starts, modes)
    }

    /// As [`Instance::gantt`], when jobs, modes and resources count from `first`.
    pub(crate) fn gantt_from(&self, first: i64, starts: &[u64], modes: &[u32]) -> Result<String> {
        self.judged(first, starts, modes, |trial, judgement, naming| {
            trial.gantt(&judgement, naming)
        })
    }

    fn judged<T>(
        &self,
        first: i64,
        starts: &[u64],
        modes: &[u32],
        then: fn(&Trial, Judgement, Naming) -> T,
    ) -> Result<T> {
        let mut trial = Trial::new(&self.problem, starts, modes, first)?;
        let (source, listed) =
            (first - i64::from(trial.lacks_the_sink), first..first + starts.len() as i64);
        let name = |job: usize| {
            Some(job as i64 + source).filter(|job| listed.contains(job)).map(|job| job.to_string())
        };
        let naming = Naming { source, first, name: &name };
        let judgement = trial.judge(naming);
        Ok(then(&trial, judgement, naming))
    }

    /// A small problem on which `fails` still returns true: with fewer jobs, arcs, modes and resources, and lower
    /// numbers. It is the last for which it did. It is an error if it returns false for this one.
    ///
    /// Durations fall to zero, and jobs and modes are put in order, where the test still fails. The last job and the
    /// last resource stay. Every candidate is feasible if this one is. If this one's optimum is known, each candidate
    /// is solved, and so knows its own unless it is too hard.
    ///
    /// ```
    /// use posetgen::{Generator, Instance, InstanceOptions, Request};
    ///
    /// let mut generator = Generator::new(&Request::new(30, 1).build()?)?;
    /// let problem = Instance::new(generator.next_poset()?, &InstanceOptions::default(), 1, 0)?;
    /// let small = problem.shrink(|candidate| candidate.critical_path() >= 2 && candidate.jobs() > 3)?;
    /// assert_eq!((small.jobs(), small.critical_path()), (4, 2));
    /// # Ok::<(), posetgen::Error>(())
    /// ```
    pub fn shrink(&self, mut fails: impl FnMut(&Instance) -> bool) -> Result<Instance> {
        self.try_shrink(&mut |candidate| Ok(fails(candidate)))
    }

    /// As [`Instance::shrink`], with a test that can end it by an error.
    pub fn try_shrink(&self, fails: &mut dyn FnMut(&Instance) -> Result<bool>) -> Result<Instance> {
        shrink::shrink(self, fails)
    }
}

/// Its files.
impl Instance {
    /// Writes the text of a file as it goes. It fails if the format cannot hold its modes or its lags.
    /// [`Instance::write_warnings`] says what else the file would lack or gain.
    pub fn write(&self, format: InstanceFormat, out: &mut dyn Write) -> Result<()> {
        formats::write(self, format, out)
    }

    /// Writes a file whole or not at all, in the format that its extension names.
    pub fn save(&self, path: impl AsRef<Path>, existing: Existing) -> Result<()> {
        let format = InstanceFormat::named_by(path.as_ref())?;
        formats::save(self, path.as_ref(), format, existing, Runtime::default())
    }

    /// As [`Instance::write`], into memory.
    pub fn try_render(&self, format: InstanceFormat) -> Result<String> {
        formats::render(self, format)
    }

    /// As [`Instance::try_render`], for an instance without modes or lags, which every format holds. It
    /// panics where that fails.
    pub fn render(&self, format: InstanceFormat) -> String {
        self.try_render(format).unwrap_or_else(|error| panic!("{error}"))
    }

    /// The format of its file, if it was read or was shrunk from one that was.
    pub fn format_read(&self) -> Option<InstanceFormat> {
        self.file_notes().map(|notes| notes.format)
    }

    pub(crate) fn file_notes(&self) -> Option<&FileNotes> {
        self.file.0.as_deref()
    }

    /// If it was read: a sentence for each thing in its file that it does not have, or has in another form.
    pub fn read_warnings(&self) -> &[String] {
        self.file_notes().map_or(&[], |notes| &notes.extras.warnings)
    }

    /// A sentence for each thing that a file of this format would leave out, add or rename.
    pub fn write_warnings(&self, format: InstanceFormat) -> Vec<String> {
        formats::warnings(self, format)
    }
}
