//! PSPLIB's layout, for one mode and for several. Its readers count lines and fields.

use super::Instance;
use super::formats::columns;

impl Instance {
    pub(super) fn psplib(&self) -> String {
        let (jobs, resources, critical) = (self.jobs(), self.resources(), self.critical_path());
        let stars = "*".repeat(72);
        let names = |kind, count| (1..=count).map(move |resource| format!("  {kind} {resource}"));
        let names: String = names('R', resources).chain(names('N', self.budgets().len())).collect();
        let mut lines = vec![
            stars.clone(),
            format!(
                "file with basedata            : posetgen_seed{}_number{}.bas",
                self.seed, self.number
            ),
            // Readers take this field as a signed integer, and one aborts if it overflows.
            format!("initial value random generator: {}", self.seed % (1 << 31)),
            stars.clone(),
            "projects                      :  1".into(),
            format!("jobs (incl. supersource/sink ):  {jobs}"),
            format!("horizon                       :  {}", self.total_duration()),
            "RESOURCES".into(),
            format!("  - renewable                 :  {resources}   R"),
            format!("  - nonrenewable              :  {}   N", self.budgets().len()),
            "  - doubly constrained        :  0   D".into(),
            stars.clone(),
            "PROJECT INFORMATION:".into(),
            "pronr.  #jobs rel.date duedate tardcost  MPM-Time".into(),
            format!("    1 {:6}      0 {critical:8}        0 {critical:8}", jobs - 2),
            stars.clone(),
            "PRECEDENCE RELATIONS:".into(),
            "jobnr.    #modes  #successors   successors".into(),
        ];
        lines.extend((0..jobs).map(|job| {
            let successors = columns(self.successors_from_one(job), 3);
            format!(
                "{:4} {:8} {:10}        {successors}",
                job + 1,
                self.modes(job),
                self.successors(job).len()
            )
            .trim_end()
            .into()
        }));
        lines.extend([
            stars.clone(),
            "REQUESTS/DURATIONS:".into(),
            format!("jobnr. mode duration{names}"),
            "-".repeat(72),
        ]);
        for (job, mode) in
            (0..jobs).flat_map(|job| (0..self.modes(job)).map(move |mode| (job, mode)))
        {
            let (number, (duration, demands)) = (
                if mode == 0 { (job + 1).to_string() } else { String::new() },
                self.mode(job, mode),
            );
            lines.push(format!(
                "{number:>3} {:6} {duration:5}   {}",
                mode + 1,
                columns(demands, 4)
            ));
        }
        lines.extend([
            stars.clone(),
            "RESOURCEAVAILABILITIES:".into(),
            names,
            columns(self.capacities.iter().chain(self.budgets()), 4),
            stars,
        ]);
        lines.join("\n") + "\n"
    }
}
