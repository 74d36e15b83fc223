//! Solvers with one planted bug each. The one-call test must find and shrink every bug, and pass the correct solvers.

use std::collections::HashSet;

use posetgen::{Answer, Arrays, Instance, Lag, Preset, Request, Runtime, TestReport, Trait};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Bug {
    None,
    // In the reading of the problem, or in the serial scheme.
    NumbersAreTopological,
    OrderIsBreadthFirst,
    RepeatedArcIsReleasedOnce,
    ThreeSuccessors,
    FourResources,
    JobsInOneWord,
    TimesIn32Bits,
    DurationsIn16Bits,
    DemandsIn8Bits,
    ZeroDurationHasNoArcs,
    ZeroDurationNeedsRoom,
    ExcessDemandIsOverlooked,
    RoomIsCheckedAtTheStartAlone,
    DividesByACapacity,
    NeedsAJob,
    NeedsAResource,
    // In the branch and bound.
    NonDelaySchedulesOnly,
    TwinsAreInterchangeable,
    WorkBoundIsOneTooHigh,
    SameJobsAreTheSameNode,
    BudgetMustBeLeftOver,
    SecondBudgetIsOverlooked,
    FirstModeIsShortest,
    AllJobsHaveAsManyModes,
    EqualModesDominateEachOther,
    OneModeThatCannotRunIsFatal,
    // In a model of time lags.
    MaximalLagsAreDropped,
    ZeroLagsAreDropped,
    DeadlinesAreDropped,
    ReleaseDatesAreDropped,
    FirstOfRepeatedLagsCounts,
    LagsAreAtLeastTheDuration,
    ZeroCyclesAreInfeasible,
    PositiveCyclesAreOverlooked,
}

use Bug::*;

/// A partial schedule.
#[derive(Clone)]
struct Plan<'a> {
    problem: &'a Instance,
    bug: Bug,
    /// The start, the end and the mode of each job that is placed.
    placed: Vec<Option<(u64, u64, usize)>>,
}

impl<'a> Plan<'a> {
    fn new(problem: &'a Instance, bug: Bug) -> Self {
        Self { problem, bug, placed: vec![Option::None; problem.jobs()] }
    }

    fn duration(&self, job: usize, mode: usize) -> u64 {
        let duration = self.problem.mode(job, mode).0;
        if self.bug == DurationsIn16Bits { (duration as u16).into() } else { duration.into() }
    }

    fn demand(&self, job: usize, mode: usize, resource: usize) -> u64 {
        let demand = self.problem.mode(job, mode).1[resource];
        match self.bug {
            DemandsIn8Bits => (demand as u8).into(),
            ExcessDemandIsOverlooked => demand.min(self.problem.capacities()[resource]).into(),
            FourResources if resource >= 4 => 0,
            _ => demand.into(),
        }
    }

    fn successors(&self, job: usize) -> &'a [u32] {
        let all = self.problem.successors(job);
        match self.bug {
            ThreeSuccessors if job > 0 => &all[..all.len().min(3)],
            ZeroDurationHasNoArcs if job > 0 && self.problem.durations()[job] == 0 => &[],
            JobsInOneWord if job >= 64 => &[],
            _ => all,
        }
    }

    fn predecessors(&self, job: usize) -> impl Iterator<Item = usize> {
        (0..self.placed.len()).filter(move |&other| self.successors(other).contains(&(job as u32)))
    }

    fn can_run(&self, job: usize, mode: usize) -> bool {
        let mut capacities = self.problem.capacities().iter().enumerate();
        (self.duration(job, mode) == 0 && self.bug != ZeroDurationNeedsRoom)
            || capacities.all(|(r, &capacity)| self.demand(job, mode, r) <= capacity.into())
    }

    fn earliest(&self, job: usize, mode: usize) -> u64 {
        let ready = self
            .predecessors(job)
            .filter_map(|other| self.placed[other])
            .map(|own| own.1)
            .fold(0, u64::max);
        let others =
            || self.placed.iter().enumerate().filter_map(|(other, own)| Some((other, (*own)?)));
        let fits_at = |time: u64| {
            let running =
                Vec::from_iter(others().filter(|(_, own)| (own.0..own.1).contains(&time)));
            let used =
                |r| running.iter().map(|&(other, own)| self.demand(other, own.2, r)).sum::<u64>();
            self.problem
                .capacities()
                .iter()
                .enumerate()
                .all(|(r, &capacity)| used(r) + self.demand(job, mode, r) <= capacity.into())
        };
        let fits = |&start: &u64| {
            let period = start..start + self.duration(job, mode);
            let later =
                others().map(|(_, own)| own.0).filter(|_| self.bug != RoomIsCheckedAtTheStartAlone);
            later.chain([start]).filter(|time| period.contains(time)).all(fits_at)
        };
        let mut times = Vec::from_iter(
            others().map(|(_, own)| own.1).filter(|&end| end > ready).chain([ready]),
        );
        times.sort_unstable();
        times.into_iter().find(fits).unwrap()
    }

    fn place(&mut self, job: usize, mode: usize) {
        let start = self.earliest(job, mode);
        self.placed[job] = Some((start, start + self.duration(job, mode), mode));
    }

    fn makespan(&self) -> u64 {
        self.placed.iter().flatten().map(|own| own.1).fold(0, u64::max)
    }

    fn schedule(&self) -> (Vec<u64>, Vec<u32>) {
        let real = &self.placed[1..self.placed.len() - 1];
        real.iter().map(|own| own.map_or((0, 0), |own| (own.0, own.2 as u32))).unzip()
    }
}

/// The serial scheme, for one mode and plain arcs.
fn heuristic(problem: &Instance, bug: Bug) -> Answer {
    let (mut plan, jobs) = (Plan::new(problem, bug), problem.jobs());
    assert!(bug != NeedsAJob || jobs > 2, "the longest of no jobs");
    assert!(bug != NeedsAResource || !problem.capacities().is_empty(), "the first of no resources");
    assert!(bug != DividesByACapacity || !problem.capacities().contains(&0), "division by zero");
    if !(0..jobs).all(|job| plan.can_run(job, 0)) {
        return Answer::Infeasible;
    }
    let mut waiting = vec![0; jobs];
    (0..jobs).flat_map(|job| problem.successors(job)).for_each(|&next| waiting[next as usize] += 1);
    let (mut order, mut done) = (vec![0], 0);
    while let Some(&job) = order.get(done) {
        let mut successors = problem.successors(job).to_vec();
        successors.dedup_by(|a, b| a == b && bug == RepeatedArcIsReleasedOnce);
        for next in successors.into_iter().map(|next| next as usize) {
            waiting[next] -= 1;
            let is_due = if bug == OrderIsBreadthFirst {
                !order.contains(&next)
            } else {
                waiting[next] == 0
            };
            order.extend(is_due.then_some(next));
        }
        done += 1;
    }
    if bug == NumbersAreTopological {
        order.sort_unstable();
    }
    order.into_iter().for_each(|job| plan.place(job, 0));
    let starts = plan.schedule().0.into_iter();
    Vec::from_iter(
        starts.map(|start| if bug == TimesIn32Bits { (start as u32).into() } else { start }),
    )
    .into()
}

/// Tries the serial scheme on every order of the jobs in which they start, in all their modes.
pub fn branch_and_bound(problem: &Instance, bug: Bug) -> Answer {
    const MOST_JOBS: usize = 7;
    let (mut plan, real) = (Plan::new(problem, bug), 1..problem.jobs() - 1);
    if real.len() > MOST_JOBS {
        return Answer::Unknown;
    } else if bug == OneModeThatCannotRunIsFatal
        && real.clone().any(|job| (0..problem.modes(job)).any(|mode| !plan.can_run(job, mode)))
    {
        return Answer::Infeasible;
    }
    plan.place(0, 0);
    let mut best = Option::None;
    branch(&plan, (0, 0), &mut best, &mut HashSet::new());
    best.map(|best| best.schedule())
        .map_or(Answer::Infeasible, |(starts, modes)| Answer::Optimal { starts, modes })
}

fn branch<'a>(
    plan: &Plan<'a>,
    (now, last): (u64, usize),
    best: &mut Option<Plan<'a>>,
    seen: &mut HashSet<Vec<usize>>,
) {
    let Plan { problem, bug, ref placed } = *plan;
    let (renewable, left) = (
        problem.capacities().len(),
        Vec::from_iter((1..placed.len() - 1).filter(|&job| placed[job].is_none())),
    );
    let spent = |r| {
        (0..placed.len())
            .filter_map(|job| Some(plan.demand(job, placed[job]?.2, renewable + r)))
            .sum::<u64>()
    };
    let mut budgets = problem
        .budgets()
        .iter()
        .enumerate()
        .take(if bug == SecondBudgetIsOverlooked { 1 } else { usize::MAX });
    let shortest = |job| {
        (0..if bug == FirstModeIsShortest { 1 } else { problem.modes(job) })
            .map(|mode| plan.duration(job, mode))
            .min()
            .unwrap()
    };
    let mut bound = left.iter().map(|&job| now + shortest(job)).fold(plan.makespan(), u64::max);
    if bug == WorkBoundIsOneTooHigh && renewable > 0 && !left.is_empty() {
        let waiting = left.iter().map(|&job| shortest(job) * plan.demand(job, 0, 0));
        let running = (0..placed.len())
            .filter_map(|job| Some(placed[job]?.1.saturating_sub(now) * plan.demand(job, 0, 0)));
        let work: u128 = waiting.chain(running).map(u128::from).sum();
        bound = bound.max(now + (work / u128::from(problem.capacities()[0].max(1))) as u64 + 1);
    }
    if budgets.any(|(r, &budget)| spent(r) + u64::from(bug == BudgetMustBeLeftOver) > budget.into())
        || best.as_ref().is_some_and(|best| bound >= best.makespan())
        || bug == SameJobsAreTheSameNode && !seen.insert(left.clone())
    {
        return;
    } else if left.is_empty() {
        return *best = Some(plan.clone());
    }
    let ready = Vec::from_iter(
        left.iter()
            .copied()
            .filter(|&job| plan.predecessors(job).all(|other| placed[other].is_some())),
    );
    let mut moves = Vec::new();
    for &job in &ready {
        let has_twin = ready
            .iter()
            .any(|&other| other < job && problem.mode(other, 0) == problem.mode(job, 0));
        let count = if bug == AllJobsHaveAsManyModes {
            problem.modes(job).min(problem.modes(1))
        } else {
            problem.modes(job)
        };
        for mode in (0..count).filter(|&mode| {
            plan.can_run(job, mode) && !(has_twin && bug == TwinsAreInterchangeable)
        }) {
            let has_equal = (0..count)
                .any(|other| other != mode && problem.mode(job, other) == problem.mode(job, mode));
            moves.extend(
                (!(has_equal && bug == EqualModesDominateEachOther))
                    .then(|| (plan.earliest(job, mode), job, mode)),
            );
        }
    }
    moves.sort_unstable();
    for &(start, job, mode) in &moves {
        // Jobs that start together do so in the order of their numbers, unless that order may matter.
        let is_in_turn = start > now
            || start == now
                && (job > last || placed[last].is_some_and(|own| own.1 == now) || bug != None);
        if is_in_turn && (bug != NonDelaySchedulesOnly || start == moves[0].0) {
            let mut next = plan.clone();
            next.place(job, mode);
            branch(&next, (start, job), best, seen);
        }
    }
}

/// The exact solver, on a model that may have the lags wrong.
fn model_of_lags(problem: &Instance, bug: Bug) -> Answer {
    let (mut arrays, sink): (Arrays, _) = (problem.arrays(), problem.jobs() as u32 - 1);
    let is_real = |arc: &Lag| (1..sink).contains(&arc.from) && (1..sink).contains(&arc.to);
    let has_positive_cycle = problem.traits().contains(&Trait::PositiveCycles);
    match bug {
        MaximalLagsAreDropped => arrays.lags.retain(|arc| arc.lag >= 0),
        ZeroLagsAreDropped => arrays.lags.retain(|arc| arc.lag != 0 || !is_real(arc)),
        DeadlinesAreDropped => arrays.lags.retain(|arc| arc.to > 0),
        ReleaseDatesAreDropped => {
            arrays.lags.iter_mut().filter(|arc| arc.from == 0).for_each(|arc| arc.lag = 0)
        }
        FirstOfRepeatedLagsCounts => arrays.lags.dedup_by_key(|arc| (arc.from, arc.to)),
        LagsAreAtLeastTheDuration => {
            let forward = arrays.lags.iter_mut().filter(|arc| arc.lag > 0);
            forward.for_each(|arc| {
                arc.lag = arc.lag.max(problem.durations()[arc.from as usize] as i32)
            });
        }
        ZeroCyclesAreInfeasible if problem.traits().contains(&Trait::ZeroCycles) => {
            return Answer::Infeasible;
        }
        PositiveCyclesAreOverlooked if has_positive_cycle => {
            arrays.lags.retain(|arc| arc.lag > 0 || arc.from == 0)
        }
        _ => {}
    }
    arrays.arcs.retain(|&(from, to)| from == 0 || to == sink);
    arrays.allow_positive_cycles = true;
    Instance::from_arrays(&arrays).unwrap().solve_within(1_000_000).into()
}

type Solver = fn(&Instance, Bug) -> Answer;

const SUITE: [(Preset, Solver, &[Bug]); 4] = [
    (
        Preset::CornerCases,
        heuristic,
        &[
            NumbersAreTopological,
            OrderIsBreadthFirst,
            RepeatedArcIsReleasedOnce,
            ThreeSuccessors,
            FourResources,
            JobsInOneWord,
            TimesIn32Bits,
            DurationsIn16Bits,
            DemandsIn8Bits,
            ZeroDurationHasNoArcs,
            ZeroDurationNeedsRoom,
            ExcessDemandIsOverlooked,
            RoomIsCheckedAtTheStartAlone,
            DividesByACapacity,
            NeedsAJob,
            NeedsAResource,
        ],
    ),
    (
        Preset::CornerCases,
        branch_and_bound,
        &[
            NonDelaySchedulesOnly,
            TwinsAreInterchangeable,
            WorkBoundIsOneTooHigh,
            SameJobsAreTheSameNode,
        ],
    ),
    (
        Preset::CornerCasesModes,
        branch_and_bound,
        &[
            BudgetMustBeLeftOver,
            SecondBudgetIsOverlooked,
            FirstModeIsShortest,
            AllJobsHaveAsManyModes,
            EqualModesDominateEachOther,
            OneModeThatCannotRunIsFatal,
        ],
    ),
    (
        Preset::CornerCasesLags,
        model_of_lags,
        &[
            MaximalLagsAreDropped,
            ZeroLagsAreDropped,
            DeadlinesAreDropped,
            ReleaseDatesAreDropped,
            FirstOfRepeatedLagsCounts,
            LagsAreAtLeastTheDuration,
            ZeroCyclesAreInfeasible,
            PositiveCyclesAreOverlooked,
        ],
    ),
];

fn test(preset: Preset, seed: u64, count: u64, solver: Solver, bug: Bug) -> TestReport {
    let request = Request::new(preset.n(), seed);
    preset
        .design()
        .count(count)
        .test(&request, 0, Runtime::default(), |problem| solver(problem, bug))
        .unwrap()
}

fn every_bug_is_found_and_shrunk(length: crate::common::Length) {
    for seed in 1..=length.pick(1, 8) {
        for (preset, solver, bugs) in SUITE {
            for &bug in bugs {
                let report = test(preset, seed, 2000, solver, bug);
                let failure =
                    report.failure.unwrap_or_else(|| panic!("seed {seed} misses {bug:?}"));
                let jobs = failure.problem.jobs() - 2;
                println!(
                    "{bug:?}: problem {}, {jobs} jobs, {:?}",
                    report.problems - 1,
                    failure.traits
                );
                assert!(
                    jobs <= if bug == JobsInOneWord { 65 } else { 6 },
                    "seed {seed}, {bug:?}: {failure}"
                );
            }
        }
    }
}
crate::common::quick_and_long!(every_bug_is_found_and_shrunk);

/// This also holds the corner cases' optima to a search that shares no code with ours.
fn the_correct_solvers_pass(length: crate::common::Length) {
    for (preset, solver, _) in SUITE {
        let report = test(preset, 1, length.pick(150, 2000), solver, None);
        assert!(report.passed() && 2 * report.unknown < report.problems, "{preset}: {report}");
    }
}
crate::common::quick_and_long!(the_correct_solvers_pass);

#[test]
fn a_report_names_the_traits_that_a_bug_needs_and_no_others() {
    let traits = |bug| test(Preset::CornerCases, 1, 2000, heuristic, bug).failure.unwrap().traits;
    for (bug, needed) in [
        (NumbersAreTopological, Trait::Shuffled),
        (ZeroDurationHasNoArcs, Trait::ZeroDurations),
        (RepeatedArcIsReleasedOnce, Trait::RepeatedArcs),
    ] {
        let telling = [
            Trait::Shuffled,
            Trait::ZeroDurations,
            Trait::RepeatedArcs,
            Trait::HugeDurations,
            Trait::Twins,
        ];
        assert_eq!(
            Vec::from_iter(traits(bug).into_iter().filter(|each| telling.contains(each))),
            [needed],
            "{bug:?}"
        );
    }
    let limited = Preset::CornerCases.design().count(300).without(&[Trait::ZeroDurations]);
    let run = |bug| {
        limited.test(&Request::new(1, 1), 0, Runtime::default(), |problem| {
            assert!(!problem.traits().contains(&Trait::ZeroDurations));
            heuristic(problem, bug)
        })
    };
    assert!(run(ZeroDurationHasNoArcs).unwrap().passed());
    assert!(
        run(NumbersAreTopological)
            .unwrap()
            .to_string()
            .contains("its schedule is infeasible: the arc from job")
    );
}
