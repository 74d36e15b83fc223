//! Testing a solver: its own problems, the judge, and shrinking.

use std::ffi::{c_char, c_void};
use std::mem::MaybeUninit;

use super::boundary::{Status, answer, boundary, given, input, output, path_from, string};
use crate::bits::memory;
use crate::error::ensure;
use crate::{Arrays, Error, Existing, Instance, Judgement, Lag, Poset};

/// A problem as arrays, each with its length in items. Jobs count from 0, in any order. Zero what you do not use.
#[repr(C)]
pub struct LentArrays {
    /// For each job or, if there are modes, for each mode of each job. Zero is allowed.
    pub durations: *const u32,
    pub durations_length: usize,
    /// A row for each duration: the demands for the renewable resources, and then for the others.
    pub demands: *const u32,
    pub demands_length: usize,
    pub capacities: *const u32,
    pub capacities_length: usize,
    /// Two items for each arc: a job, and one that starts only when that has ended, unless a lag joins them.
    pub arcs: *const u32,
    pub arcs_length: usize,
    /// How many modes each job has; none for one each.
    pub modes: *const u32,
    pub modes_length: usize,
    pub budgets: *const u32,
    pub budgets_length: usize,
    pub lags: *const Lag,
    pub lags_length: usize,
}

/// Called on the calling thread with a candidate, which it borrows. It returns 1 if the test fails on that, 0 if it
/// passes, and a negative number to cancel. It must not throw or jump out.
pub type Test = Option<extern "C" fn(user: *mut c_void, candidate: *const Instance) -> i32>;

/// An instance of your own. A cycle is POSETGEN_ERROR_DATA. The first and the last job are its dummies if they take no
/// time, need nothing, and come before and after all others. If not, dummies are added, and job j becomes job j + 1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn posetgen_instance_from_arrays(
    arrays: Option<&LentArrays>,
    instance: Option<&mut MaybeUninit<Box<Instance>>>,
) -> Status {
    answer(instance, || {
        let lent = given(arrays, "arrays")?;
        // SAFETY: the header asks for arrays of these lengths.
        let numbers = |items, length, name| unsafe { input::<u32>(items, length, name) };
        // SAFETY: likewise.
        let lags = unsafe { input(lent.lags, lent.lags_length, "lags") }?;
        let (arcs, odd) = numbers(lent.arcs, lent.arcs_length, "arcs")?.as_chunks();
        ensure!(
            odd.is_empty(),
            Invalid,
            "arcs has {} items, and needs two for each arc",
            lent.arcs_length
        );
        let arrays = Arrays {
            durations: numbers(lent.durations, lent.durations_length, "durations")?.into(),
            demands: numbers(lent.demands, lent.demands_length, "demands")?.into(),
            capacities: numbers(lent.capacities, lent.capacities_length, "capacities")?.into(),
            arcs: arcs.iter().map(|&[i, j]| (i, j)).collect(),
            modes: numbers(lent.modes, lent.modes_length, "modes")?.into(),
            budgets: numbers(lent.budgets, lent.budgets_length, "budgets")?.into(),
            lags: lags.into(),
            ..Arrays::default()
        };
        Instance::from_arrays(&arrays).map(Box::new)
    })
}

/// The whole problem in a file of any POSETGEN_INSTANCE_FORMAT. Its jobs keep their order.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn posetgen_instance_read(
    path: *const c_char,
    instance: Option<&mut MaybeUninit<Box<Instance>>>,
) -> Status {
    // SAFETY: the header asks for a null-terminated path.
    answer(instance, || Instance::read(unsafe { path_from(path) }?).map(Box::new))
}

/// Writes a file whole or not at all, in the format that its extension names.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn posetgen_instance_save(
    instance: Option<&Instance>,
    path: *const c_char,
    existing: u32,
) -> Status {
    boundary(|| {
        // SAFETY: the header asks for a null-terminated path.
        let path = unsafe { path_from(path) }?;
        given(instance, "instance")?.save(path, Existing::from_code(existing)?)
    })
}

/// A copy to keep.
#[unsafe(no_mangle)]
pub extern "C" fn posetgen_instance_clone(
    instance: Option<&Instance>,
    copy: Option<&mut MaybeUninit<Box<Instance>>>,
) -> Status {
    answer(copy, || {
        let instance = given(instance, "instance")?;
        memory::probe(instance.bytes()).map(|()| instance.clone().into())
    })
}

/// Its network without the dummies, in which element x is job x + 1.
#[unsafe(no_mangle)]
pub extern "C" fn posetgen_instance_poset(
    instance: Option<&Instance>,
    poset: Option<&mut MaybeUninit<Box<Poset>>>,
) -> Status {
    answer(poset, || given(instance, "instance")?.poset().map(Box::new))
}

/// All jobs, each after its predecessors, into a buffer of `length` items. A drawn instance is in such an order.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn posetgen_instance_topological_order(
    instance: Option<&Instance>,
    jobs: *mut u32,
    length: usize,
) -> Status {
    boundary(|| {
        let order = given(instance, "instance")?.topological_order();
        // SAFETY: the header asks for a buffer of that length.
        unsafe { output(jobs, length, order.len(), "jobs") }?.write_copy_of_slice(&order);
        Ok(())
    })
}

/// No schedule is shorter: the greatest of the critical path and each resource's work over its capacity.
#[unsafe(no_mangle)]
pub extern "C" fn posetgen_instance_lower_bound(
    instance: Option<&Instance>,
    bound: Option<&mut MaybeUninit<u64>>,
) -> Status {
    answer(bound, || Ok(given(instance, "instance")?.lower_bound()))
}

/// The least makespan, which posetgen_instance_schedule reaches. It is POSETGEN_ERROR_UNSATISFIABLE unless the instance
/// was drawn with "known-optimum".
#[unsafe(no_mangle)]
pub extern "C" fn posetgen_instance_optimum(
    instance: Option<&Instance>,
    optimum: Option<&mut MaybeUninit<u64>>,
) -> Status {
    let unknown = || Error::Unsatisfiable("the instance was not drawn with known-optimum".into());
    answer(optimum, || given(instance, "instance")?.optimum().ok_or_else(unknown))
}

/// Checks a schedule: a start and a mode for each job, with both dummies or with neither. There may be no modes if no job
/// has several. A start from 2^63 is taken for a negative one. An infeasible schedule is no error.
///
/// `first` is 0, or 1 for a language that counts so: the number of the first mode, and in violations of the first job and resource.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn posetgen_instance_judge(
    instance: Option<&Instance>,
    starts: *const u64,
    starts_length: usize,
    modes: *const u32,
    modes_length: usize,
    first: u32,
    judgement: Option<&mut MaybeUninit<Box<Judgement>>>,
) -> Status {
    answer(judgement, || {
        // SAFETY: the header asks for arrays of these lengths.
        let (starts, modes) = unsafe {
            (input(starts, starts_length, "starts")?, input(modes, modes_length, "modes")?)
        };
        given(instance, "instance")?.judge_from(first.into(), starts, modes).map(Box::new)
    })
}

/// Frees a judgement.
#[unsafe(no_mangle)]
pub extern "C" fn posetgen_judgement_free(judgement: Option<Box<Judgement>>) {
    drop(judgement);
}

/// How many violations it names. The schedule is feasible if there is none.
#[unsafe(no_mangle)]
pub extern "C" fn posetgen_judgement_violations(
    judgement: Option<&Judgement>,
    count: Option<&mut MaybeUninit<usize>>,
) -> Status {
    answer(count, || Ok(given(judgement, "judgement")?.violations().len()))
}

/// When the last job ends, whether or not the schedule is feasible.
#[unsafe(no_mangle)]
pub extern "C" fn posetgen_judgement_makespan(
    judgement: Option<&Judgement>,
    makespan: Option<&mut MaybeUninit<u64>>,
) -> Status {
    answer(makespan, || Ok(given(judgement, "judgement")?.makespan()))
}

/// The violations in words, one a line, or else the makespan. Jobs count as in the schedule's arrays.
#[unsafe(no_mangle)]
pub extern "C" fn posetgen_judgement_text(
    judgement: Option<&Judgement>,
    text: Option<&mut MaybeUninit<*mut c_char>>,
) -> Status {
    answer(text, || Ok(string(given(judgement, "judgement")?.to_string())))
}

/// A small problem on which the test still fails, as it must on this one. Every candidate is feasible if this one is.
#[unsafe(no_mangle)]
pub extern "C" fn posetgen_instance_shrink(
    instance: Option<&Instance>,
    test: Test,
    user: *mut c_void,
    shrunk: Option<&mut MaybeUninit<Box<Instance>>>,
) -> Status {
    answer(shrunk, || {
        let test = given(test, "test")?;
        let fails = &mut |candidate: &Instance| match test(user, candidate) {
            ..0 => Err(Error::Cancelled),
            answer => Ok(answer > 0),
        };
        given(instance, "instance")?.try_shrink(fails).map(Box::new)
    })
}
