//! The public type of a problem: the problem itself, and what is known about it. The work is done elsewhere.

use std::io::Write;
use std::path::Path;

use super::formats::{self, FileNotes};
use super::model::Problem;
use super::model::assemble::{Layout, assemble};
use super::solve::judge::{Naming, Trial};
use super::solve::shrink;
use super::{
    Arrays, Factor, InstanceFormat, InstanceOptions, Judgement, Lag, Schedule, random, sets,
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
    pub(crate) origin: Origin,
    pub(crate) known: Known,
    pub(crate) cell: Aside<Option<usize>>,
    /// What its file says beside the problem, if it was read or was shrunk from one that was.
    pub(crate) file: Aside<Option<Box<FileNotes>>>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Origin {
    /// On a poset with so many relations.
    Drawn { seed: u64, number: u64, relations: usize, ccr: f64 },
    /// Read, built or shrunk.
    Given,
}

/// The ratio is never NaN.
impl Eq for Origin {}

/// What is known of a problem's schedules.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Known {
    Nothing,
    /// It was drawn to fit [`Schedule::serial`].
    Serial,
    /// The same, and these modes are within the budgets.
    FrugalModes(Vec<u32>),
    /// [`Schedule::search`] may find one.
    Sought,
    Feasible(Schedule),
    Optimal(Schedule),
}

impl Known {
    pub fn schedule(&self, problem: &Problem) -> Option<Schedule> {
        match self {
            Self::Nothing => None,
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

    pub(crate) fn of(problem: Problem, origin: Origin, known: Known) -> Self {
        Self { problem, origin, known, cell: Aside(None), file: Aside(None) }
    }

    pub(crate) fn given(problem: Problem) -> Self {
        Self::of(problem, Origin::Given, Known::Sought)
    }

    /// Makes a feasible schedule the known one.
    #[cfg(feature = "cli")]
    pub(crate) fn adopt(&mut self, schedule: Schedule) {
        self.known = Known::Feasible(schedule);
    }

    /// Another problem, which is written in the same manner.
    pub(crate) fn with_problem(&self, problem: Problem, known: Known) -> Self {
        let file = self.file_notes().map(|notes| notes.manner().into());
        Self { file: Aside(file), ..Self::of(problem, Origin::Given, known) }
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

    /// All jobs, each after its predecessors. Of an instance that was drawn on a poset, it is the order of their numbers.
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
        let Origin::Drawn { seed, number, .. } = self.origin else { return None };
        Some((seed, number))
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

    /// A feasible schedule, unless it was drawn with [`AllowInfeasible`](super::InstanceOption::AllowInfeasible). Each
    /// call works it out.
    ///
    /// If it was read or built, a quick search is made. With modes or lags that may miss one that exists.
    pub fn schedule(&self) -> Option<Schedule> {
        self.known.schedule(&self.problem)
    }

    /// The least makespan, if it was drawn with [`KnownOptimum`](super::InstanceOption::KnownOptimum).
    /// [`Instance::schedule`] reaches it.
    pub fn optimum(&self) -> Option<u64> {
        let Known::Optimal(known) = &self.known else { return None };
        Some(known.makespan())
    }

    /// Checks a schedule against every arc, lag, mode, budget and capacity, in a time that does not depend on the durations.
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

    /// The same, if jobs, modes and resources count from `first`.
    pub(crate) fn judge_from(
        &self,
        first: i64,
        starts: &[u64],
        modes: &[u32],
    ) -> Result<Judgement> {
        let mut trial = Trial::new(&self.problem, starts, modes, first)?;
        let source = first - i64::from(trial.lacks_the_sink);
        let listed = first..first + starts.len() as i64;
        let name = |job: usize| {
            Some(job as i64 + source).filter(|job| listed.contains(job)).map(|job| job.to_string())
        };
        Ok(trial.judge(Naming { source, first, name: &name }))
    }

    /// A small problem on which `fails` still returns true: with fewer jobs, arcs, modes and resources, and lower
    /// numbers. It is the last for which it did. It is an error if it returns false for this one.
    ///
    /// Every candidate is feasible if this one is. It keeps at least one job and one resource, the order of the jobs
    /// and of their modes' durations, and no duration falls to zero.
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
