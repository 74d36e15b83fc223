//! `posetgen_instance`.

use std::ffi::c_char;
use std::mem::MaybeUninit;

use super::boundary::{
    Status, answer, boundary, given, input, lend, output, path_from, string, text_from, update,
};
use super::sample::{SampleRecipe, open};
use super::solution::copy_schedule;
use crate::bits::memory;
use crate::error::ensure;
use crate::{Dag, Error, Existing, Instance, InstanceFormat, InstanceOptions, Lag, Poset, Result};

fn with_job(instance: Option<&Instance>, job: usize) -> Result<&Instance> {
    let instance = given(instance, "instance")?;
    ensure!(job < instance.jobs(), Invalid, "there is no job {job} among {}", instance.jobs());
    Ok(instance)
}

fn mode_of(instance: Option<&Instance>, job: usize, mode: usize) -> Result<(u32, &[u32])> {
    let instance = with_job(instance, job)?;
    ensure!(mode < instance.modes(job), Invalid, "job {job} has no mode {mode}");
    Ok(instance.mode(job, mode))
}

/// Durations and demands from 1 to 10, four resources, and a factor and a strength of 0.5. The
/// options are checked when they are used.
#[unsafe(no_mangle)]
pub extern "C" fn posetgen_instance_options_new(
    options: Option<&mut MaybeUninit<Box<InstanceOptions>>>,
) -> Status {
    answer(options, || Ok(Box::default()))
}

/// Frees instance options.
#[unsafe(no_mangle)]
pub extern "C" fn posetgen_instance_options_free(options: Option<Box<InstanceOptions>>) {
    drop(options);
}

/// Sets any option by its flag's name, such as "modes" or "minimal-lags". One value is given as both ends,
/// and a switch as 1 or 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn posetgen_instance_options_set(
    options: Option<&mut InstanceOptions>,
    name: *const c_char,
    min: f64,
    max: f64,
) -> Status {
    update(options, |options| {
        // SAFETY: the header asks for a null-terminated name.
        let name = unsafe { text_from(name, "name") }?;
        Ok(options.set(name.replace('_', "-").parse()?, min..=max))
    })
}

/// The range of durations, within 1 to 100000.
#[unsafe(no_mangle)]
pub extern "C" fn posetgen_instance_options_set_durations(
    options: Option<&mut InstanceOptions>,
    min: u32,
    max: u32,
) -> Status {
    update(options, |options| Ok(options.durations(min..=max)))
}

/// The number of renewable resources, from 1 to 64.
#[unsafe(no_mangle)]
pub extern "C" fn posetgen_instance_options_set_resources(
    options: Option<&mut InstanceOptions>,
    resources: usize,
) -> Status {
    update(options, |options| Ok(options.resources(resources)))
}

/// The range of the demands that are not zero, within 1 to 100000.
#[unsafe(no_mangle)]
pub extern "C" fn posetgen_instance_options_set_demands(
    options: Option<&mut InstanceOptions>,
    min: u32,
    max: u32,
) -> Status {
    update(options, |options| Ok(options.demands(min..=max)))
}

/// The share of demands that are not zero.
#[unsafe(no_mangle)]
pub extern "C" fn posetgen_instance_options_set_resource_factor(
    options: Option<&mut InstanceOptions>,
    factor: f64,
) -> Status {
    update(options, |options| Ok(options.resource_factor(factor)))
}

/// From 0 (capacity for the largest demand) to 1 (never short).
#[unsafe(no_mangle)]
pub extern "C" fn posetgen_instance_options_set_resource_strength(
    options: Option<&mut InstanceOptions>,
    strength: f64,
) -> Status {
    update(options, |options| Ok(options.resource_strength(strength)))
}

/// For task graphs, the mean data on an arc over the mean work of a task. The default is 1.
#[unsafe(no_mangle)]
pub extern "C" fn posetgen_instance_options_set_ccr(
    options: Option<&mut InstanceOptions>,
    ccr: f64,
) -> Status {
    update(options, |options| Ok(options.ccr(ccr)))
}

/// For line balancing, the time of a station. The default is twice the longest duration allowed.
#[unsafe(no_mangle)]
pub extern "C" fn posetgen_instance_options_set_cycle_time(
    options: Option<&mut InstanceOptions>,
    cycle_time: u32,
) -> Status {
    update(options, |options| Ok(options.cycle_time(cycle_time)))
}

/// Durations and resources for a poset. With the poset's own seed and number `k`, it is the
/// instance that the command writes.
#[unsafe(no_mangle)]
pub extern "C" fn posetgen_instance_new(
    poset: Option<&Poset>,
    options: Option<&InstanceOptions>,
    seed: u64,
    k: u64,
    instance: Option<&mut MaybeUninit<Box<Instance>>>,
) -> Status {
    answer(instance, || {
        let poset = super::poset::with_room(poset, 24)?;
        Instance::new(poset, given(options, "options")?, seed, k).map(Box::new)
    })
}

/// As posetgen_instance_new, for a DAG in `length` words of bit rows, as posetgen_generator_fill writes
/// its edges. The formats of task graphs then hold them all.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn posetgen_instance_of_dag(
    n: usize,
    rows: *const u64,
    length: usize,
    options: Option<&InstanceOptions>,
    seed: u64,
    k: u64,
    instance: Option<&mut MaybeUninit<Box<Instance>>>,
) -> Status {
    answer(instance, || {
        // SAFETY: the header asks for a buffer of that length.
        let rows = unsafe { input(rows, length, "rows") }?;
        memory::probe(96 * size_of_val(rows))?;
        Instance::of_dag(&Dag::from_rows(n, rows)?, given(options, "options")?, seed, k)
            .map(Box::new)
    })
}

/// Frees an instance.
#[unsafe(no_mangle)]
pub extern "C" fn posetgen_instance_free(instance: Option<Box<Instance>>) {
    drop(instance);
}

/// Lends the duration of each job; `length` is the number of jobs, with the dummies.
#[unsafe(no_mangle)]
pub extern "C" fn posetgen_instance_durations(
    instance: Option<&Instance>,
    durations: Option<&mut MaybeUninit<*const u32>>,
    length: Option<&mut MaybeUninit<usize>>,
) -> Status {
    lend(durations, length, || Ok(given(instance, "instance")?.durations()))
}

/// Lends the capacity of each resource.
#[unsafe(no_mangle)]
pub extern "C" fn posetgen_instance_capacities(
    instance: Option<&Instance>,
    capacities: Option<&mut MaybeUninit<*const u32>>,
    length: Option<&mut MaybeUninit<usize>>,
) -> Status {
    lend(capacities, length, || Ok(given(instance, "instance")?.capacities()))
}

/// Lends what a job needs of each resource.
#[unsafe(no_mangle)]
pub extern "C" fn posetgen_instance_demands(
    instance: Option<&Instance>,
    job: usize,
    demands: Option<&mut MaybeUninit<*const u32>>,
    length: Option<&mut MaybeUninit<usize>>,
) -> Status {
    lend(demands, length, || Ok(with_job(instance, job)?.demands(job)))
}

/// Lends the jobs that directly follow a job.
#[unsafe(no_mangle)]
pub extern "C" fn posetgen_instance_successors(
    instance: Option<&Instance>,
    job: usize,
    successors: Option<&mut MaybeUninit<*const u32>>,
    length: Option<&mut MaybeUninit<usize>>,
) -> Status {
    lend(successors, length, || Ok(with_job(instance, job)?.successors(job)))
}

/// The edges of its DAG that the successors leave out, since other paths imply them: two items for each, into a
/// buffer of `length` items. With a null buffer it only counts the edges.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn posetgen_instance_implied_arcs(
    instance: Option<&Instance>,
    jobs: *mut u32,
    length: usize,
    count: Option<&mut MaybeUninit<usize>>,
) -> Status {
    answer(count, || {
        let arcs = given(instance, "instance")?.implied_arcs();
        if !jobs.is_null() {
            // SAFETY: the header asks for a buffer of that length.
            let out = unsafe { output(jobs, length, 2 * arcs.len(), "jobs") }?;
            for (pair, &(from, to)) in out.chunks_exact_mut(2).zip(arcs) {
                pair.write_copy_of_slice(&[from, to]);
            }
        }
        Ok(arcs.len())
    })
}

/// The number that it was drawn with.
#[unsafe(no_mangle)]
pub extern "C" fn posetgen_instance_number(
    instance: Option<&Instance>,
    k: Option<&mut MaybeUninit<u64>>,
) -> Status {
    answer(k, || Ok(given(instance, "instance")?.number()))
}

/// The index for posetgen_design_cell. It is POSETGEN_ERROR_INVALID unless the instance came from a design.
#[unsafe(no_mangle)]
pub extern "C" fn posetgen_instance_cell(
    instance: Option<&Instance>,
    cell: Option<&mut MaybeUninit<usize>>,
) -> Status {
    let alone = || Error::Invalid("the instance did not come from a design".into());
    answer(cell, || given(instance, "instance")?.cell().ok_or_else(alone))
}

/// How many modes a job has. The durations and demands above are those of mode 0.
#[unsafe(no_mangle)]
pub extern "C" fn posetgen_instance_modes(
    instance: Option<&Instance>,
    job: usize,
    modes: Option<&mut MaybeUninit<usize>>,
) -> Status {
    answer(modes, || Ok(with_job(instance, job)?.modes(job)))
}

/// The duration of a job in a mode.
#[unsafe(no_mangle)]
pub extern "C" fn posetgen_instance_mode_duration(
    instance: Option<&Instance>,
    job: usize,
    mode: usize,
    duration: Option<&mut MaybeUninit<u32>>,
) -> Status {
    answer(duration, || Ok(mode_of(instance, job, mode)?.0))
}

/// Lends the demands of a job in a mode: for the renewable resources, and then for the others.
#[unsafe(no_mangle)]
pub extern "C" fn posetgen_instance_mode_demands(
    instance: Option<&Instance>,
    job: usize,
    mode: usize,
    demands: Option<&mut MaybeUninit<*const u32>>,
    length: Option<&mut MaybeUninit<usize>>,
) -> Status {
    lend(demands, length, || Ok(mode_of(instance, job, mode)?.1))
}

/// Lends what all jobs together may use of each non-renewable resource.
#[unsafe(no_mangle)]
pub extern "C" fn posetgen_instance_budgets(
    instance: Option<&Instance>,
    budgets: Option<&mut MaybeUninit<*const u32>>,
    length: Option<&mut MaybeUninit<usize>>,
) -> Status {
    lend(budgets, length, || Ok(given(instance, "instance")?.budgets()))
}

/// Lends its time lags, sorted. If there are any, they hold in place of the rule that a job starts after
/// its predecessors have ended.
#[unsafe(no_mangle)]
pub extern "C" fn posetgen_instance_lags(
    instance: Option<&Instance>,
    lags: Option<&mut MaybeUninit<*const Lag>>,
    length: Option<&mut MaybeUninit<usize>>,
) -> Status {
    lend(lags, length, || Ok(given(instance, "instance")?.lags()))
}

/// A feasible schedule: a start and a mode for each job, in two buffers of `length` items. The last start is
/// its makespan. It is POSETGEN_ERROR_UNSATISFIABLE if the instance is infeasible, was drawn with "allow-infeasible",
/// or if it is your own and a quick search finds none.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn posetgen_instance_schedule(
    instance: Option<&Instance>,
    starts: *mut u64,
    modes: *mut u32,
    length: usize,
) -> Status {
    // SAFETY: the header asks for two buffers of that length.
    boundary(|| unsafe {
        copy_schedule(given(instance, "instance")?.schedule().as_ref(), starts, modes, length)
    })
}

/// The makespan if resources were unlimited.
#[unsafe(no_mangle)]
pub extern "C" fn posetgen_instance_critical_path(
    instance: Option<&Instance>,
    length: Option<&mut MaybeUninit<u64>>,
) -> Status {
    answer(length, || Ok(given(instance, "instance")?.critical_path()))
}

/// The instance as the text of a file, in a POSETGEN_INSTANCE_FORMAT that can hold its modes or lags.
#[unsafe(no_mangle)]
pub extern "C" fn posetgen_instance_render(
    instance: Option<&Instance>,
    format: u32,
    text: Option<&mut MaybeUninit<*mut c_char>>,
) -> Status {
    answer(text, || {
        Ok(string(given(instance, "instance")?.try_render(InstanceFormat::from_code(format)?)?))
    })
}

/// Writes an instance for each poset into the folder `path`, and a manifest.csv.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn posetgen_sample_write_instances(
    sample: Option<&SampleRecipe>,
    options: Option<&InstanceOptions>,
    seed: u64,
    format: u32,
    path: *const c_char,
    existing: u32,
) -> Status {
    boundary(|| {
        // SAFETY: the header asks for a null-terminated path.
        let path = unsafe { path_from(path) }?;
        let (format, existing) =
            (InstanceFormat::from_code(format)?, Existing::from_code(existing)?);
        open(sample)?.write_instances(given(options, "options")?, seed, format, path, existing)
    })
}
