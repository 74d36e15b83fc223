//! The errors and warnings for a problem that a format cannot hold, or can hold only with changes.

use super::{InstanceFormat, Part};
use crate::error::{ensure, printable};
use crate::instances::instance::Provenance;
use crate::instances::model::Problem;
use crate::{Instance, Result};

pub fn check_holds(format: InstanceFormat, has_modes: bool, has_lags: bool) -> Result<()> {
    let modes = (has_modes, Part::Modes, "modes or non-renewable resources");
    for (is_needed, part, what) in [modes, (has_lags, Part::Lags, "time lags")] {
        ensure!(
            !is_needed || format.holds(part),
            Invalid,
            "{format} cannot hold {what}: choose the format {}",
            InstanceFormat::holding(part)
        );
    }
    Ok(())
}

pub fn check(instance: &Instance, format: InstanceFormat) -> Result<()> {
    let keeps_modes = format.holds(Part::ModesIfRead) && instance.format_read() == Some(format);
    check_holds(format, instance.problem.has_modes() && !keeps_modes, instance.problem.has_lags())
}

/// Most readers insist on a resource, so a problem that has none gets one that no job needs. A corner case does not.
pub fn gains_a_resource(instance: &Instance, format: InstanceFormat) -> bool {
    !instance.is_exact()
        && instance.problem.resources() == 0
        && format.holds(Part::Resources)
        && instance.format_read() != Some(format)
}

pub fn warnings(instance: &Instance, format: InstanceFormat) -> Vec<String> {
    let (problem, notes) = (&instance.problem, instance.file_notes());
    let is_unusual = matches!(instance.origin, Provenance::Given { .. })
        && problem.cycle_time != problem.modes.usual_cycle_time();
    let has_cycle_time = notes.map_or(is_unusual, |notes| notes.has_cycle_time);
    let has_data = problem.data.iter().flatten().any(|&size| size > 0.0);
    let has_terms = notes.is_some_and(|notes| notes.extras.terms.is_some());
    let losses = [
        (Part::Resources, problem.modes.width > 0, "no resources, so they are left out"),
        (
            Part::ImpliedArcs,
            !problem.implied.is_empty(),
            "only covers, so the edges that other paths imply are left out",
        ),
        (Part::EdgeData, has_data, "no data on edges, so they are left out"),
        (Part::CycleTime, has_cycle_time, "no cycle time, so it is left out"),
        (
            Part::Terms,
            has_terms,
            "no horizon, release date, due date or tardiness cost, so they are left out",
        ),
    ];
    let lost = losses.iter().filter(|&&(part, has_it, _)| has_it && !format.holds(part));
    let mut warnings = Vec::from_iter(lost.map(|(_, _, what)| format!("{format} holds {what}")));
    if gains_a_resource(instance, format) {
        warnings.push(format!("{format} needs a resource, so one is added that no job uses"));
    }
    if format.holds(Part::CycleTime)
        && !has_cycle_time
        && matches!(instance.origin, Provenance::Given { .. })
    {
        warnings.push(format!(
            "{format} needs a cycle time, which is set to twice the longest duration"
        ));
    }
    if format.job_number(0, problem.jobs()).is_none() && has_needless_dummy_arcs(problem) {
        warnings.push(format!(
            "{format} has no dummies, so their arcs that other paths imply are left out"
        ));
    }
    let names = notes.iter().flat_map(|notes| notes.names.iter().enumerate());
    let mut real = names.filter(|(job, _)| problem.real_jobs().contains(job));
    warnings.extend(real.find_map(|(job, old)| {
        let (old, new) = (old.as_ref()?, format.job_number(job, problem.jobs())?.to_string());
        let why = "has its own numbering";
        (*old != new).then(|| {
            format!(
                "the jobs keep their order, but {format} {why}: job {} becomes job {new}",
                printable(old)
            )
        })
    }));
    warnings
}

/// Whether an arc from the source or to the sink is not the only one on that side of its job.
fn has_needless_dummy_arcs(problem: &Problem) -> bool {
    let (network, before) = (&problem.network, problem.network.predecessor_counts());
    let has_other_successors =
        |job| matches!(network.successors(job), [_, .., last] if *last as usize == problem.sink());
    let mut first_jobs = network.successors(0).iter().map(|&job| job as usize);
    first_jobs.any(|job| before[job] > 1) || problem.real_jobs().any(has_other_successors)
}
