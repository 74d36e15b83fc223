//! Testing a solver on a design, in one call.

use std::panic::{AssertUnwindSafe, catch_unwind};

use super::{Design, Preset};
use crate::instances::solve::testing::{self, Solver};
use crate::{Answer, Instance, Request, Result, Runtime, TestReport};

/// Tests a solver on the 2,000 corner cases of seed 1. For modes, time lags or other problems, see [`Design::test`].
///
/// ```
/// use posetgen::{Answer, FailureKind, Instance};
///
/// // It runs the jobs one after another, and wrongly takes their numbers for a topological order.
/// let solver = |problem: &Instance| {
///     let place = |time: &mut u64, &duration: &u32| Some(std::mem::replace(time, *time + u64::from(duration)));
///     match problem.is_infeasible() {
///         true => Answer::Unknown,
///         false => problem.durations().iter().scan(0, place).collect::<Vec<_>>().into(),
///     }
/// };
/// let failure = posetgen::test_solver(solver)?.failure.unwrap();
/// assert_eq!((failure.kind, failure.problem.jobs()), (FailureKind::InfeasibleSchedule, 4));
/// assert!(posetgen::test_solver(|problem| problem.solve_within(10_000).into())?.passed());
/// # Ok::<(), posetgen::Error>(())
/// ```
pub fn test_solver(solver: impl FnMut(&Instance) -> Answer) -> Result<TestReport> {
    let preset = Preset::CornerCases;
    preset.design().test(&Request::new(preset.n(), 1), 0, Runtime::default(), solver)
}

impl Design {
    /// Gives the solver each of [`Design::problems`] on the calling thread, until it fails: by an infeasible schedule,
    /// by a false claim that a schedule is optimal or that there is none, or by a panic. That problem is then shrunk.
    pub fn test(
        &self,
        request: &Request,
        first: u64,
        runtime: Runtime,
        mut solver: impl FnMut(&Instance) -> Answer,
    ) -> Result<TestReport> {
        let mut guarded = |problem: &Instance| {
            Ok(catch_unwind(AssertUnwindSafe(|| solver(problem))).unwrap_or_else(|cause| {
                let text = cause
                    .downcast_ref::<String>()
                    .map(String::as_str)
                    .or(cause.downcast_ref().copied());
                Answer::Failed(text.unwrap_or("it panicked").into())
            }))
        };
        self.test_on(&mut self.problems(request, first, runtime)?, &mut guarded)
    }

    /// For C and Python: the same on these of its problems, with a solver that can end the test by an error.
    #[doc(hidden)]
    pub fn test_on(
        &self,
        problems: &mut dyn Iterator<Item = Result<Instance>>,
        solver: Solver,
    ) -> Result<TestReport> {
        testing::test(problems, &self.without, solver)
    }
}
