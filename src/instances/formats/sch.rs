//! ProGen/max's format, in which an arc is a lag of its first job's duration.

use super::text::Text;
use crate::bits::memory;
use crate::instances::model::paths;
use crate::{Instance, Lag, Result};

pub fn write(Instance { problem, .. }: &Instance, text: &mut Text) -> Result<()> {
    let lags = if problem.has_lags() {
        problem.lags()
    } else {
        memory::probe(size_of::<Lag>() * problem.network.arc_count())?;
        &problem.arcs_as_lags()
    };
    text.format(format_args!("{}\t{}\t0\t0\n", problem.real_jobs().len(), problem.resources()));
    for job in 0..problem.jobs() {
        let arcs = paths::leaving(lags, job);
        let head = [job as u32, 1, arcs.len() as u32];
        text.joined(&mut head.into_iter().chain(arcs.iter().map(|arc| arc.to)), "\t");
        for arc in arcs {
            text.put("\t[").number(arc.lag.into(), 0).put("]");
        }
        text.put("\n");
    }
    for (job, &duration) in problem.durations().iter().enumerate() {
        let head = [job as u32, 1, duration];
        text.joined(&mut head.iter().chain(problem.demands(job)).copied(), "\t").put("\n");
    }
    text.joined(&mut problem.capacities.iter().copied(), "\t").put("\n");
    Ok(())
}
