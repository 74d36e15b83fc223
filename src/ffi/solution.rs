//! `posetgen_solution`, and the functions that give an instance's known schedule and bounds.

use std::ffi::c_char;
use std::mem::MaybeUninit;

use super::boundary::{Status, answer, boundary, given, output, string};
use crate::{Error, Instance, Result, Schedule, Solution, Trait};

/// # Safety
/// Each buffer is null or has `length` items.
pub unsafe fn copy_schedule(
    schedule: Option<&Schedule>,
    starts: *mut u64,
    modes: *mut u32,
    length: usize,
) -> Result<()> {
    let known = schedule
        .ok_or_else(|| Error::Unsatisfiable("the instance has no known schedule".into()))?;
    let jobs = known.starts().len();
    // SAFETY: by the contract above.
    let (starts, modes) =
        unsafe { (output(starts, length, jobs, "starts")?, output(modes, length, jobs, "modes")?) };
    starts.write_copy_of_slice(known.starts());
    modes.write_copy_of_slice(known.modes());
    Ok(())
}

/// 1 if it is known to have no schedule, as some corner cases are, and else 0.
#[unsafe(no_mangle)]
pub extern "C" fn posetgen_instance_is_infeasible(
    instance: Option<&Instance>,
    is_infeasible: Option<&mut MaybeUninit<i32>>,
) -> Status {
    answer(is_infeasible, || Ok(given(instance, "instance")?.is_infeasible().into()))
}

/// The oddities that it has, like "zero-durations,shuffled".
#[unsafe(no_mangle)]
pub extern "C" fn posetgen_instance_traits(
    instance: Option<&Instance>,
    text: Option<&mut MaybeUninit<*mut c_char>>,
) -> Status {
    answer(text, || Ok(string(Trait::joined(&given(instance, "instance")?.traits(), ","))))
}

/// Finds an optimal schedule of a small problem, or proves that there is none, within so many steps. No clock is read,
/// so the answer is the same on every machine. POSETGEN_DEFAULT_STEPS settle a dozen jobs, and often thirty.
#[unsafe(no_mangle)]
pub extern "C" fn posetgen_instance_solve(
    instance: Option<&Instance>,
    steps: u64,
    solution: Option<&mut MaybeUninit<Box<Solution>>>,
) -> Status {
    answer(solution, || Ok(given(instance, "instance")?.solve_within(steps).into()))
}

/// Frees a solution.
#[unsafe(no_mangle)]
pub extern "C" fn posetgen_solution_free(solution: Option<Box<Solution>>) {
    drop(solution);
}

/// What was proved, as a POSETGEN_SOLVE.
#[unsafe(no_mangle)]
pub extern "C" fn posetgen_solution_status(
    solution: Option<&Solution>,
    status: Option<&mut MaybeUninit<u32>>,
) -> Status {
    answer(status, || Ok(given(solution, "solution")?.status as u32))
}

/// No schedule is shorter. If the solution is optimal, this is its makespan.
#[unsafe(no_mangle)]
pub extern "C" fn posetgen_solution_lower_bound(
    solution: Option<&Solution>,
    bound: Option<&mut MaybeUninit<u64>>,
) -> Status {
    answer(bound, || Ok(given(solution, "solution")?.lower_bound))
}

/// How many steps it took.
#[unsafe(no_mangle)]
pub extern "C" fn posetgen_solution_steps(
    solution: Option<&Solution>,
    steps: Option<&mut MaybeUninit<u64>>,
) -> Status {
    answer(steps, || Ok(given(solution, "solution")?.steps))
}

/// Its best schedule, as posetgen_instance_schedule gives one. It is POSETGEN_ERROR_UNSATISFIABLE if it has none.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn posetgen_solution_schedule(
    solution: Option<&Solution>,
    starts: *mut u64,
    modes: *mut u32,
    length: usize,
) -> Status {
    // SAFETY: the header asks for two buffers of that length.
    boundary(|| unsafe {
        copy_schedule(given(solution, "solution")?.schedule.as_ref(), starts, modes, length)
    })
}
