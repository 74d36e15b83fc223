//! Testing a solver in one call.

use std::ffi::{c_char, c_void};
use std::mem::MaybeUninit;

use super::boundary::{Status, answer, boundary, given, input, string, text_from};
use super::options::Options;
use crate::{
    Answer, Design, Error, Failure, Instance, Preset, Request, Result, Runtime, TestReport, Trait,
};

/// Your solver, called on the calling thread with a problem that it borrows. It sets the answer, which is "unknown"
/// until then, and returns 0. Any other value cancels the test. It must not throw or jump out.
pub type Solver =
    Option<extern "C" fn(user: *mut c_void, problem: *const Instance, reply: *mut Answer) -> i32>;

fn failure(report: Option<&TestReport>) -> Result<&Failure> {
    let passed = || Error::Invalid("the solver passed, so the report has no failure".into());
    given(report, "report")?.failure.as_ref().ok_or_else(passed)
}

/// Answers with a schedule, as posetgen_instance_judge takes one. Unless `is_optimal` is 0, it claims that none is
/// shorter.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn posetgen_answer_schedule(
    reply: Option<&mut Answer>,
    starts: *const u64,
    starts_length: usize,
    modes: *const u32,
    modes_length: usize,
    is_optimal: i32,
) -> Status {
    boundary(|| {
        // SAFETY: the header asks for arrays of these lengths.
        let (starts, modes) = unsafe {
            (
                input(starts, starts_length, "starts")?.into(),
                input(modes, modes_length, "modes")?.into(),
            )
        };
        *given(reply, "reply")? = if is_optimal == 0 {
            Answer::Feasible { starts, modes }
        } else {
            Answer::Optimal { starts, modes }
        };
        Ok(())
    })
}

/// Answers that there is no schedule.
#[unsafe(no_mangle)]
pub extern "C" fn posetgen_answer_infeasible(reply: Option<&mut Answer>) -> Status {
    boundary(|| given(reply, "reply").map(|reply| *reply = Answer::Infeasible))
}

/// Answers that the solver broke down, which fails the test.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn posetgen_answer_failed(
    reply: Option<&mut Answer>,
    message: *const c_char,
) -> Status {
    boundary(|| {
        // SAFETY: the header asks for a null-terminated message.
        let message =
            unsafe { text_from(message, "message") }.unwrap_or_else(|why| why.to_string());
        given(reply, "reply").map(|reply| *reply = Answer::Failed(message))
    })
}

/// Gives the solver each problem of posetgen_problems_new until it fails: by an infeasible schedule, by a false claim
/// of optimality or infeasibility, or by breaking down. That problem is then shrunk. A failure is no error.
#[unsafe(no_mangle)]
pub extern "C" fn posetgen_design_test(
    design: Option<&Design>,
    networks: Option<&Options>,
    first: u64,
    solver: Solver,
    user: *mut c_void,
    report: Option<&mut MaybeUninit<Box<TestReport>>>,
) -> Status {
    answer(report, || {
        let networks = given(networks, "networks")?;
        test(given(design, "design")?, &networks.request, first, networks.runtime, solver, user)
    })
}

/// Tests a solver as `posetgen_design_test` does, on the 2,000 corner cases of seed 1.
#[unsafe(no_mangle)]
pub extern "C" fn posetgen_test_solver(
    solver: Solver,
    user: *mut c_void,
    report: Option<&mut MaybeUninit<Box<TestReport>>>,
) -> Status {
    let preset = Preset::CornerCases;
    answer(report, || {
        test(&preset.design(), &Request::new(preset.n(), 1), 0, Runtime::default(), solver, user)
    })
}

fn test(
    design: &Design,
    request: &Request,
    first: u64,
    runtime: Runtime,
    solver: Solver,
    user: *mut c_void,
) -> Result<Box<TestReport>> {
    let solver = given(solver, "solver")?;
    let solve = &mut |problem: &Instance| {
        let mut reply = Answer::Unknown;
        if solver(user, problem, &mut reply) == 0 { Ok(reply) } else { Err(Error::Cancelled) }
    };
    design.test_on(&mut design.problems(request, first, runtime)?, solve).map(Box::new)
}

/// Frees a report.
#[unsafe(no_mangle)]
pub extern "C" fn posetgen_test_report_free(report: Option<Box<TestReport>>) {
    drop(report);
}

/// 1 if no answer was wrong, and else 0.
#[unsafe(no_mangle)]
pub extern "C" fn posetgen_test_report_passed(
    report: Option<&TestReport>,
    passed: Option<&mut MaybeUninit<i32>>,
) -> Status {
    answer(passed, || Ok(given(report, "report")?.passed().into()))
}

/// The report for people: the small problem, what was wrong, the right answer, its traits, and how to replay it.
#[unsafe(no_mangle)]
pub extern "C" fn posetgen_test_report_text(
    report: Option<&TestReport>,
    text: Option<&mut MaybeUninit<*mut c_char>>,
) -> Status {
    answer(text, || Ok(string(given(report, "report")?.to_string())))
}

/// How many problems the solver got, with the one that it failed on.
#[unsafe(no_mangle)]
pub extern "C" fn posetgen_test_report_problems(
    report: Option<&TestReport>,
    count: Option<&mut MaybeUninit<u64>>,
) -> Status {
    answer(count, || Ok(given(report, "report")?.problems))
}

/// How the solver failed, as a POSETGEN_FAILURE. If it passed, this and the next three are POSETGEN_ERROR_INVALID.
#[unsafe(no_mangle)]
pub extern "C" fn posetgen_test_report_kind(
    report: Option<&TestReport>,
    kind: Option<&mut MaybeUninit<u32>>,
) -> Status {
    answer(kind, || Ok(failure(report)?.kind as u32))
}

/// A copy of the small problem, which knows its optimum unless it is too hard.
#[unsafe(no_mangle)]
pub extern "C" fn posetgen_test_report_problem(
    report: Option<&TestReport>,
    problem: Option<&mut MaybeUninit<Box<Instance>>>,
) -> Status {
    answer(problem, || Ok(failure(report)?.problem.clone().into()))
}

/// The number of the problem that it first failed on, for posetgen_design_problem.
#[unsafe(no_mangle)]
pub extern "C" fn posetgen_test_report_number(
    report: Option<&TestReport>,
    number: Option<&mut MaybeUninit<u64>>,
) -> Status {
    answer(number, || Ok(failure(report)?.original.number()))
}

/// The traits that the small problem still has, like "zero-durations,shuffled".
#[unsafe(no_mangle)]
pub extern "C" fn posetgen_test_report_traits(
    report: Option<&TestReport>,
    text: Option<&mut MaybeUninit<*mut c_char>>,
) -> Status {
    answer(text, || Ok(string(Trait::joined(&failure(report)?.traits, ","))))
}
