//! `posetgen_instance`.

use std::ffi::c_char;
use std::mem::MaybeUninit;

use super::boundary::{Status, answer, boundary, given, input, lend, path_from, string, update};
use super::sample::{SampleRecipe, open};
use crate::bits::memory;
use crate::error::ensure;
use crate::{Dag, Existing, Instance, InstanceFormat, InstanceOptions, Poset, Result};

fn with_job(instance: Option<&Instance>, job: usize) -> Result<&Instance> {
    let instance = given(instance, "instance")?;
    ensure!(job < instance.jobs(), Invalid, "there is no job {job} among {}", instance.jobs());
    Ok(instance)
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

/// The makespan if resources were unlimited.
#[unsafe(no_mangle)]
pub extern "C" fn posetgen_instance_critical_path(
    instance: Option<&Instance>,
    length: Option<&mut MaybeUninit<u64>>,
) -> Status {
    answer(length, || Ok(given(instance, "instance")?.critical_path()))
}

/// The instance as the text of a file, in a POSETGEN_INSTANCE_FORMAT.
#[unsafe(no_mangle)]
pub extern "C" fn posetgen_instance_render(
    instance: Option<&Instance>,
    format: u32,
    text: Option<&mut MaybeUninit<*mut c_char>>,
) -> Status {
    answer(text, || {
        let instance = given(instance, "instance")?;
        memory::probe(
            (0..instance.jobs()).map(|job| 48 * instance.successors(job).len()).sum::<usize>()
                + 72 * instance.implied_arcs().len(),
        )?;
        Ok(string(&instance.render(InstanceFormat::from_code(format)?)))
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
