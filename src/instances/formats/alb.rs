//! Simple assembly line balancing.

use super::text::Text;
use crate::instances::instance::Provenance;
use crate::poset::strength_of;
use crate::{Instance, Result};

pub fn write(Instance { problem, origin, .. }: &Instance, text: &mut Text) -> Result<()> {
    let n = problem.real_jobs().len();
    let relations = match *origin {
        Provenance::Drawn { relations, .. } => relations,
        _ => problem.poset()?.relation_count(),
    };
    text.format(format_args!(
        "<number of tasks>\n{n}\n\n<cycle time>\n{}\n\n<order strength>\n{:.3}\n\n\n<task times>\n",
        problem.cycle_time,
        strength_of(n, relations)
    ));
    for job in problem.real_jobs() {
        text.number(job as i64, 0).put(" ").number(problem.durations()[job].into(), 0).put("\n");
    }
    text.put("\n<precedence relations>\n");
    for (from, to) in problem.network.real_arcs() {
        text.number(from as i64, 0).put(",").number(to as i64, 0).put("\n");
    }
    text.put("\n<end>\n");
    Ok(())
}
