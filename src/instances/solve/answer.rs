//! What a solver answers, and whether that is right.

use super::judge::{Naming, Trial};
use super::{Solution, SolveStatus};
use crate::Instance;
use crate::names::named_enum;

/// The steps that are spent on checking a claim about a problem whose optimum is not known.
pub const CHECKING_STEPS: u64 = 2_000_000;

/// What a solver says of a problem. A schedule is as [`Instance::judge`] takes it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Answer {
    /// This schedule is feasible.
    Feasible {
        /// One for each job, with both dummies or with neither.
        starts: Vec<u64>,
        /// From 0. It may be empty if no job has several.
        modes: Vec<u32>,
    },
    /// This schedule is feasible, and none is shorter.
    Optimal {
        /// As for a feasible schedule.
        starts: Vec<u64>,
        /// Likewise.
        modes: Vec<u32>,
    },
    /// There is no schedule.
    Infeasible,
    /// It does not know. That is never wrong.
    Unknown,
    /// It broke down, with this message. That is always wrong.
    Failed(String),
}

/// These starts are feasible.
impl From<Vec<u64>> for Answer {
    fn from(starts: Vec<u64>) -> Self {
        Self::Feasible { starts, modes: Vec::new() }
    }
}

impl From<Solution> for Answer {
    fn from(solution: Solution) -> Self {
        match (solution.status, solution.schedule) {
            (SolveStatus::Optimal, Some(best)) => {
                Self::Optimal { starts: best.starts, modes: best.modes }
            }
            (_, Some(best)) => Self::Feasible { starts: best.starts, modes: best.modes },
            (SolveStatus::Infeasible, None) => Self::Infeasible,
            (_, None) => Self::Unknown,
        }
    }
}

named_enum! {
    /// How a solver failed. A failure keeps its kind while it is shrunk.
    pub enum FailureKind ("kind of failure") {
        /// Its schedule breaks a rule.
        InfeasibleSchedule = 0, "infeasible-schedule";
        /// It called a schedule optimal, and a shorter one exists.
        NotOptimal = 1, "not-optimal";
        /// It called the problem infeasible, and a schedule exists.
        NotInfeasible = 2, "not-infeasible";
        /// Its answer is no schedule of the problem's jobs.
        MalformedAnswer = 3, "malformed-answer";
        /// It threw an exception, or crashed.
        Crash = 4, "crash";
        /// A program ran past its time limit.
        TimeLimit = 5, "time-limit";
    }
}

/// A wrong answer.
#[derive(Clone, Debug)]
pub struct Fault {
    pub kind: FailureKind,
    /// What was wrong, in words.
    pub text: String,
    /// A schedule in it has both dummies.
    pub answer: Answer,
}

pub enum Outcome {
    Right,
    /// Its claim could be neither proved nor refuted.
    Unchecked,
    Unknown,
    Wrong(Fault),
}

impl Outcome {
    /// Of a solver that gave no answer that can be judged.
    pub fn broken(kind: FailureKind, text: String) -> Self {
        Self::Wrong(Fault { kind, answer: Answer::Failed(text.clone()), text })
    }
}

pub fn assess(instance: &Instance, mut answer: Answer, naming: Naming) -> Outcome {
    let is_claim = matches!(answer, Answer::Optimal { .. } | Answer::Infeasible);
    let claimed = match &mut answer {
        Answer::Unknown => return Outcome::Unknown,
        Answer::Failed(message) => {
            return Outcome::broken(FailureKind::Crash, format!("the solver failed: {message}"));
        }
        Answer::Infeasible => None,
        Answer::Feasible { starts, modes } | Answer::Optimal { starts, modes } => {
            let mut trial = match Trial::new(&instance.problem, starts, modes, 0) {
                Ok(trial) => trial,
                Err(error) => {
                    return Outcome::broken(FailureKind::MalformedAnswer, error.to_string());
                }
            };
            let (judgement, whole) = (trial.judge(naming), trial.schedule());
            (*starts, *modes) = (whole.starts, whole.modes);
            if let [first, others @ ..] = judgement.violations() {
                let more = if others.is_empty() {
                    String::new()
                } else {
                    format!(" (and {} more)", others.len())
                };
                let text = format!("its schedule is infeasible: {first}{more}");
                return Outcome::Wrong(Fault {
                    kind: FailureKind::InfeasibleSchedule,
                    text,
                    answer,
                });
            }
            Some(judgement.makespan())
        }
    };
    if !is_claim {
        return Outcome::Right;
    }
    let solution = instance.solve_within(CHECKING_STEPS);
    let (kind, text) = match (claimed, solution.schedule.map(|best| best.makespan())) {
        (None, Some(_)) => (
            FailureKind::NotInfeasible,
            "it calls the problem infeasible, but there is a schedule".into(),
        ),
        (Some(own), Some(best)) if best < own => (
            FailureKind::NotOptimal,
            format!("it calls a makespan of {own} optimal, but {best} can be reached"),
        ),
        _ if solution.status != SolveStatus::Unknown || claimed == Some(solution.lower_bound) => {
            return Outcome::Right;
        }
        _ => return Outcome::Unchecked,
    };
    Outcome::Wrong(Fault { kind, text, answer })
}
