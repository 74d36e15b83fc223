//! What the test of a solver found, and its text.

use std::fmt::{self, Display, Write};

use super::answer::{Fault, Outcome};
use super::judge::{Naming, Trial};
use super::{Answer, FailureKind, Solution, SolveStatus};
use crate::{Instance, InstanceFormat, Trait};

/// A larger problem is not printed.
const MOST_SHOWN: usize = 20;

/// What [`Design::test`](crate::Design::test) found. It displays as a report for people.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
#[must_use]
pub struct TestReport {
    /// How many problems the solver got, with the one that it failed on.
    pub problems: u64,
    /// On how many it answered that it does not know.
    pub unknown: u64,
    /// How many of its claims could be neither proved nor refuted.
    pub unchecked: u64,
    /// The first failure.
    pub failure: Option<Failure>,
}

/// A solver's failure, on as small a problem as could be found.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Failure {
    /// How it failed.
    pub kind: FailureKind,
    /// What was wrong, in words. Jobs count as in the small problem, with its dummies.
    pub fault: String,
    /// The small problem.
    pub problem: Instance,
    /// What the solver answered to it. A schedule here has both dummies.
    pub answer: Answer,
    /// The right answer.
    pub solution: Solution,
    /// The traits that the small problem still has.
    pub traits: Vec<Trait>,
    /// The problem that it first failed on.
    pub original: Instance,
    pub(crate) replay: String,
    /// If the solver read files, the report counts jobs, modes and resources as those do.
    pub(crate) format: Option<InstanceFormat>,
}

impl TestReport {
    /// Whether no answer was wrong.
    pub fn passed(&self) -> bool {
        self.failure.is_none()
    }

    /// Returns the fault, if there is one.
    pub(crate) fn count(&mut self, outcome: Outcome) -> Option<Fault> {
        self.problems += 1;
        match outcome {
            Outcome::Right => {}
            Outcome::Unchecked => self.unchecked += 1,
            Outcome::Unknown => self.unknown += 1,
            Outcome::Wrong(fault) => return Some(fault),
        }
        None
    }
}

/// Like "1 job" and "2 jobs".
pub fn counted(count: impl Display, noun: &str) -> String {
    let count = count.to_string();
    format!("{count} {noun}{}", if count == "1" { "" } else { "s" })
}

fn spaced<T: Display>(values: impl IntoIterator<Item = T>) -> String {
    Vec::from_iter(values.into_iter().map(|value| value.to_string())).join(" ")
}

impl Display for TestReport {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(failure) = &self.failure {
            return failure.fmt(f);
        }
        write!(f, "The solver passed {}.", counted(self.problems, "problem"))?;
        if self.unknown > 0 {
            write!(f, " It answered \"unknown\" to {} of them.", self.unknown)?;
        }
        if self.unchecked > 0 {
            write!(f, " Its claims about {} of them were too hard to check.", self.unchecked)?;
        }
        Ok(())
    }
}

impl Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [before, after] = [&self.original, &self.problem].map(|each| each.jobs() - 2);
        write!(
            f,
            "The solver fails on problem {}, which has {}. ",
            self.original.number(),
            counted(before, "job")
        )?;
        if after <= MOST_SHOWN {
            writeln!(f, "It also fails on this one:\n\n{}", self.table())?;
        } else {
            writeln!(f, "The smallest problem found has {after} jobs.\n")?;
        }
        writeln!(f, "What is wrong:    {}", self.fault.replace('\n', "\n                  "))?;
        if let Answer::Feasible { starts, modes } | Answer::Optimal { starts, modes } = &self.answer
            && after <= MOST_SHOWN
        {
            writeln!(f, "Its answer:       {}", self.schedule(starts, modes))?;
        }
        let right = match (&self.solution.schedule, self.solution.status) {
            (None, SolveStatus::Infeasible) => "there is no schedule".into(),
            (None, _) => "it is not known".into(),
            (Some(best), status) => {
                let what = if status == SolveStatus::Optimal {
                    "the optimum is"
                } else {
                    "a feasible makespan is"
                };
                let how = (after <= MOST_SHOWN)
                    .then(|| format!(", with {}", self.schedule(&best.starts, &best.modes)));
                format!("{what} {}{}", best.makespan(), how.unwrap_or_default())
            }
        };
        let traits =
            if self.traits.is_empty() { "none".into() } else { Trait::joined(&self.traits, ", ") };
        write!(
            f,
            "The right answer: {right}\nIts traits:       {traits}\nTo replay it:     {}",
            self.replay
        )
    }
}

impl Failure {
    /// A Gantt chart as SVG, of the solver's schedule of the small problem. If it gave none, the chart shows the right
    /// one.
    pub fn gantt(&self) -> String {
        let (problem, name) =
            (&self.problem.problem, |job| self.number(job).map(|number| number.to_string()));
        let naming = Naming { source: 0, first: self.format.is_some().into(), name: &name };
        let trial = match (&self.answer, &self.solution.schedule) {
            (Answer::Feasible { starts, modes } | Answer::Optimal { starts, modes }, _) => {
                Trial::new(problem, starts, modes, 0).ok()
            }
            (_, best) => best
                .as_ref()
                .and_then(|best| Trial::new(problem, &best.starts, &best.modes, 0).ok()),
        };
        // With no schedule at all, the earliest starts show what stands in the way.
        let earliest =
            || Trial::new(problem, &problem.earliest_starts(), &vec![0; problem.jobs()], 0);
        let mut trial = trial.or_else(|| earliest().ok()).expect("a start for each job");
        let judgement = trial.judge(naming);
        trial.gantt(&judgement, naming)
    }

    /// What the solver calls a job; None for a dummy that its files do not have.
    fn number(&self, job: usize) -> Option<usize> {
        self.format.map_or(Some(job), |format| format.job_number(job, self.problem.jobs()))
    }

    fn jobs(&self) -> impl Iterator<Item = usize> {
        (0..self.problem.jobs()).filter(|&job| self.number(job).is_some())
    }

    fn schedule(&self, starts: &[u64], modes: &[u32]) -> String {
        let mut text = format!("starts {}", spaced(self.jobs().map(|job| starts[job] as i64)));
        if self.problem.problem.modes.has_choices() {
            let first = i64::from(self.format.is_some());
            text += &format!(
                " and modes {}",
                spaced(self.jobs().map(|job| i64::from(modes[job] as i32) + first))
            );
        }
        text
    }

    /// A row for each mode of each job, and then the limits.
    fn table(&self) -> String {
        let (problem, has_lags) = (&self.problem, self.problem.problem.has_lags());
        let links = |job: usize| {
            let lags = problem.lags().iter().filter(|arc| arc.from as usize == job);
            let lags = lags
                .filter_map(|arc| Some(format!("{}[{}]", self.number(arc.to as usize)?, arc.lag)));
            let arcs =
                problem.successors(job).iter().filter_map(|&next| self.number(next as usize));
            if has_lags { spaced(lags) } else { spaced(arcs) }
        };
        let mut rows = vec![
            [
                "job",
                "duration",
                "demands",
                if has_lags { "successors[lags]" } else { "successors" },
            ]
            .map(String::from),
        ];
        for job in self.jobs() {
            for (mode, (duration, demands)) in problem.problem.modes.of(job).enumerate() {
                let [name, links] = if mode == 0 {
                    [spaced(self.number(job)), links(job)]
                } else {
                    Default::default()
                };
                rows.push([name, duration.to_string(), spaced(demands), links]);
            }
        }
        let [names, durations, demands] =
            [0, 1, 2].map(|column| rows.iter().map(|row| row[column].len()).fold(0, usize::max));
        let mut text = String::new();
        for [name, duration, demand, links] in &rows {
            let line =
                format!("    {name:>names$}  {duration:>durations$}  {demand:>demands$}  {links}");
            let _into_memory = writeln!(text, "{}", line.trim_end());
        }
        for (name, limits) in [("capacities", problem.capacities()), ("budgets", problem.budgets())]
        {
            if !limits.is_empty() {
                text += &format!("    {name}: {}\n", spaced(limits));
            }
        }
        text
    }
}
