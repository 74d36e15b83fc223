//! PSPLIB's layout, for one mode and for several. Its readers count lines and fields.

use super::text::Text;
use crate::instances::model::Problem;
use crate::read::problems::Terms;
use crate::{Instance, Result};

/// The horizon, dates and tardiness cost for a problem whose file gave none.
pub fn usual_terms(problem: &Problem) -> Terms {
    Terms {
        horizon: problem.total_duration(),
        release_date: 0,
        due_date: problem.critical_path(),
        tardiness_cost: 0,
    }
}

pub fn write(instance: &Instance, text: &mut Text) -> Result<()> {
    let (problem, usual) = (&instance.problem, usual_terms(&instance.problem));
    let (jobs, resources, others) = (problem.jobs(), problem.resources(), problem.budgets.len());
    let (stars, critical) = ("*".repeat(72), usual.due_date);
    let Terms { horizon, release_date, due_date, tardiness_cost } =
        instance.file_notes().and_then(|notes| notes.extras.terms).unwrap_or(usual);
    let names = |kind, count| (1..=count).map(move |resource| format!("  {kind} {resource}"));
    let names: String = names('R', resources).chain(names('N', others)).collect();
    let (base, seed) = instance.drawn_with().map_or((String::new(), 0), |(seed, number)| {
        // Readers take this field as a signed integer, and one aborts if it overflows.
        (format!("_seed{seed}_number{number}"), seed % (1 << 31))
    });
    text.format(format_args!(
        "{stars}
file with basedata            : posetgen{base}.bas
initial value random generator: {seed}
{stars}
projects                      :  1
jobs (incl. supersource/sink ):  {jobs}
horizon                       :  {horizon}
RESOURCES
  - renewable                 :  {resources}   R
  - nonrenewable              :  {others}   N
  - doubly constrained        :  0   D
{stars}
PROJECT INFORMATION:
pronr.  #jobs rel.date duedate tardcost  MPM-Time
    1 {:6} {release_date:6} {due_date:8} {tardiness_cost:8} {critical:8}
{stars}
PRECEDENCE RELATIONS:
jobnr.    #modes  #successors   successors
",
        jobs - 2
    ));
    for job in 0..jobs {
        let count = instance.successors(job).len();
        text.format(format_args!("{:4} {:8} {count:10}", job + 1, instance.modes(job)));
        text.put(if count > 0 { "        " } else { "" });
        text.columns(&mut instance.successors(job).iter().map(|next| next + 1), 3).put("\n");
    }
    let dashes = "-".repeat(72);
    text.format(format_args!(
        "{stars}\nREQUESTS/DURATIONS:\njobnr. mode duration{names}\n{dashes}\n"
    ));
    for job in 0..jobs {
        for (mode, (duration, demands)) in (1..).zip(problem.modes.of(job)) {
            let text = if mode == 1 { text.number(job as i64 + 1, 3) } else { text.put("   ") };
            text.put(" ").number(mode, 6).put(" ").number(duration.into(), 5).put("   ");
            text.columns(&mut demands.iter().copied(), 4).put("\n");
        }
    }
    text.format(format_args!("{stars}\nRESOURCEAVAILABILITIES:\n{names}\n"));
    text.columns(&mut problem.capacities.iter().chain(instance.budgets()).copied(), 4);
    text.format(format_args!("\n{stars}\n"));
    Ok(())
}
