//! Testing a solver: its own problems, their files, and shrinking.

use std::ffi::{c_char, c_void};
use std::mem::MaybeUninit;

use super::boundary::{
    Status, answer, boundary, given, input, output, path_from, string, text_from,
};
use super::constants::{POSETGEN_ALLOW_POSITIVE_CYCLES, POSETGEN_KEEP_REPEATED_ARCS};
use crate::bits::memory;
use crate::error::ensure;
use crate::{Arrays, Error, Existing, Instance, InstanceFormat, Lag, Poset};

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
    // SAFETY: that function asks for the same.
    unsafe { posetgen_instance_from_arrays_with(arrays, 0, instance) }
}

/// As `posetgen_instance_from_arrays`, with any of the `flags` POSETGEN_KEEP_REPEATED_ARCS and
/// POSETGEN_ALLOW_POSITIVE_CYCLES.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn posetgen_instance_from_arrays_with(
    arrays: Option<&LentArrays>,
    flags: u32,
    instance: Option<&mut MaybeUninit<Box<Instance>>>,
) -> Status {
    answer(instance, || {
        let lent = given(arrays, "arrays")?;
        let unknown = flags & !(POSETGEN_KEEP_REPEATED_ARCS | POSETGEN_ALLOW_POSITIVE_CYCLES);
        ensure!(unknown == 0, Invalid, "unknown flags {unknown}");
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
            keep_repeated_arcs: flags & POSETGEN_KEEP_REPEATED_ARCS != 0,
            allow_positive_cycles: flags & POSETGEN_ALLOW_POSITIVE_CYCLES != 0,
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

/// The POSETGEN_INSTANCE_FORMAT that has this name, or that the extension of this path names.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn posetgen_instance_format_named(
    name: *const c_char,
    format: Option<&mut MaybeUninit<u32>>,
) -> Status {
    answer(format, || {
        // SAFETY: the header asks for a null-terminated name.
        let name = unsafe { text_from(name, "name") }?;
        Ok(InstanceFormat::of_path(&name).map_or_else(|| name.parse(), Ok)? as u32)
    })
}

/// If it was read: a line for each thing in its file that it does not have, or has in another form.
#[unsafe(no_mangle)]
pub extern "C" fn posetgen_instance_read_warnings(
    instance: Option<&Instance>,
    text: Option<&mut MaybeUninit<*mut c_char>>,
) -> Status {
    answer(text, || Ok(string(given(instance, "instance")?.read_warnings().join("\n"))))
}

/// A line for each thing that a file of this format would leave out, add or rename.
#[unsafe(no_mangle)]
pub extern "C" fn posetgen_instance_write_warnings(
    instance: Option<&Instance>,
    format: u32,
    text: Option<&mut MaybeUninit<*mut c_char>>,
) -> Status {
    answer(text, || {
        let format = InstanceFormat::from_code(format)?;
        Ok(string(given(instance, "instance")?.write_warnings(format).join("\n")))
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
/// knows it: one drawn with "known-optimum", most corner cases, and small ones shrunk from those. For others, see
/// posetgen_instance_solve.
#[unsafe(no_mangle)]
pub extern "C" fn posetgen_instance_optimum(
    instance: Option<&Instance>,
    optimum: Option<&mut MaybeUninit<u64>>,
) -> Status {
    let unknown = || {
        Error::Unsatisfiable(
            "the optimum is not known, as it is with known-optimum; the exact solver may find it"
                .into(),
        )
    };
    answer(optimum, || given(instance, "instance")?.optimum().ok_or_else(unknown))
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
