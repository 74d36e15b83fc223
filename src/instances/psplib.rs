//! PSPLIB's layout, for one mode and for several. Its readers count lines and fields.

use super::Instance;
use super::text::Text;

impl Instance {
    pub(super) fn psplib(&self, text: &mut Text) {
        let (jobs, resources, critical) = (self.jobs(), self.resources(), self.critical_path());
        let (stars, others, horizon) =
            ("*".repeat(72), self.budgets().len(), self.total_duration());
        let names = |kind, count| (1..=count).map(move |resource| format!("  {kind} {resource}"));
        let names: String = names('R', resources).chain(names('N', others)).collect();
        let (base, seed) = self.drawn_with().map_or((String::new(), 0), |(seed, number)| {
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
    1 {:6}      0 {critical:8}        0 {critical:8}
{stars}
PRECEDENCE RELATIONS:
jobnr.    #modes  #successors   successors
",
            jobs - 2
        ));
        for job in 0..jobs {
            let count = self.successors(job).len();
            text.format(format_args!("{:4} {:8} {count:10}", job + 1, self.modes(job)));
            text.put(if count > 0 { "        " } else { "" });
            text.columns(&mut self.successors_from_one(job), 3).put("\n");
        }
        let dashes = "-".repeat(72);
        text.format(format_args!(
            "{stars}\nREQUESTS/DURATIONS:\njobnr. mode duration{names}\n{dashes}\n"
        ));
        for job in 0..jobs {
            for (mode, (duration, demands)) in (1..).zip(self.modes_of(job)) {
                let text = if mode == 1 { text.number(job as i64 + 1, 3) } else { text.put("   ") };
                text.put(" ").number(mode, 6).put(" ").number(duration.into(), 5).put("   ");
                text.columns(&mut demands.iter().copied(), 4).put("\n");
            }
        }
        text.format(format_args!("{stars}\nRESOURCEAVAILABILITIES:\n{names}\n"));
        text.columns(&mut self.capacities.iter().chain(self.budgets()).copied(), 4);
        text.format(format_args!("\n{stars}\n"));
    }
}
