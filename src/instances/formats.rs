//! The files that solvers read. `docs/scheduling.md` lists what their readers insist on.

use std::fmt::Display;

use super::Instance;
use crate::names::named_enum;
use crate::poset::strength_of;

named_enum! {
    /// A file format for instances. Its name is its file extension.
    pub enum InstanceFormat ("instance format") {
        /// Patterson's format, as RanGen writes it.
        Rcp = 0, "rcp";
        /// PSPLIB's single-mode format.
        Sm = 1, "sm";
        /// The Standard Task Graph format, which has no resources.
        Stg = 2, "stg";
        /// Simple assembly line balancing, with a cycle time and no resources or dummies.
        Alb = 3, "alb";
        /// A task graph as DAGGEN writes it: `size` is work on a node, and data on an edge.
        Dot = 4, "dot";
    }
}

impl InstanceFormat {
    /// Whether it holds the edges of a DAG that other paths imply. The readers of the others want covers.
    pub fn holds_implied_arcs(self) -> bool {
        matches!(self, Self::Stg | Self::Dot)
    }
}

impl Instance {
    /// The instance as the text of a file.
    pub fn render(&self, format: InstanceFormat) -> String {
        match format {
            InstanceFormat::Rcp => self.rcp(),
            InstanceFormat::Sm => self.sm(),
            InstanceFormat::Stg => self.stg(),
            InstanceFormat::Alb => self.alb(),
            InstanceFormat::Dot => self.dot(),
        }
    }

    /// Successors as files number them, from 1.
    fn successors_from_one(&self, job: usize) -> impl Iterator<Item = u32> {
        self.successors(job).iter().map(|next| next + 1)
    }

    fn rcp(&self) -> String {
        let mut text = format!(
            "{} {}\n{}\n",
            self.jobs(),
            self.resources(),
            columns(&self.capacities, 0).trim_start()
        );
        for job in 0..self.jobs() {
            let (demands, successors) =
                (columns(self.demands(job), 0), columns(self.successors_from_one(job), 0));
            text += &format!(
                "{}{demands} {}{successors}\n",
                self.durations[job],
                self.successors(job).len()
            );
        }
        text
    }

    fn sm(&self) -> String {
        let (jobs, resources, critical) = (self.jobs(), self.resources(), self.critical_path());
        let stars = "*".repeat(72);
        let names: String = (1..=resources).map(|resource| format!("  R {resource}")).collect();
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
            format!("horizon                       :  {}", self.durations.iter().sum::<u32>()),
            "RESOURCES".into(),
            format!("  - renewable                 :  {resources}   R"),
            "  - nonrenewable              :  0   N".into(),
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
            format!("{:4}        1 {:10}        {successors}", job + 1, self.successors(job).len())
                .trim_end()
                .into()
        }));
        lines.extend([
            stars.clone(),
            "REQUESTS/DURATIONS:".into(),
            format!("jobnr. mode duration{names}"),
            "-".repeat(72),
        ]);
        lines.extend((0..jobs).map(|job| {
            format!(
                "{:3}      1 {:5}   {}",
                job + 1,
                self.durations[job],
                columns(self.demands(job), 4)
            )
        }));
        lines.extend([
            stars.clone(),
            "RESOURCEAVAILABILITIES:".into(),
            names,
            columns(&self.capacities, 4),
            stars,
        ]);
        lines.join("\n") + "\n"
    }

    fn alb(&self) -> String {
        let n = self.jobs() - 2;
        let times: String = (1..=n).map(|job| format!("{job} {}\n", self.durations[job])).collect();
        let arcs: String = self.real_arcs().map(|(i, j)| format!("{i},{j}\n")).collect();
        format!(
            "<number of tasks>\n{n}\n\n<cycle time>\n{}\n\n<order strength>\n{:.3}\n\n\n\
             <task times>\n{times}\n<precedence relations>\n{arcs}\n<end>\n",
            self.cycle_time,
            strength_of(n, self.relations)
        )
    }

    fn dot(&self) -> String {
        let mut text =
            format!("// posetgen: seed {}, number {}\ndigraph G {{\n", self.seed, self.number);
        for job in 1..self.jobs() - 1 {
            text += &format!("  {job} [size=\"{}\"]\n", self.durations[job]);
        }
        let arcs = self.task_arcs();
        for ((i, j), size) in arcs.iter().zip(self.data(arcs.len())) {
            text += &format!("  {i} -> {j} [size=\"{}\"]\n", size as f32);
        }
        text + "}\n"
    }

    fn stg(&self) -> String {
        let mut predecessors = vec![Vec::new(); self.jobs()];
        for job in 0..self.jobs() {
            self.successors(job).iter().for_each(|&next| predecessors[next as usize].push(job));
        }
        self.implied.iter().for_each(|&(i, j)| predecessors[j as usize].push(i as usize));
        predecessors.iter_mut().for_each(|before| before.sort_unstable());
        let mut text = format!("{:11}\n", self.jobs() - 2);
        for (job, before) in predecessors.iter().enumerate() {
            text += &format!(
                "{job:11}{:11}{:11}{}\n",
                self.durations[job],
                before.len(),
                columns(before, 10)
            );
        }
        text + &format!(
            "# posetgen: seed {}, number {}\n# critical path: {}\n",
            self.seed,
            self.number,
            self.critical_path()
        )
    }
}

/// Each value after a blank, padded to `width`, so that wide values never run together.
fn columns(values: impl IntoIterator<Item = impl Display>, width: usize) -> String {
    values.into_iter().map(|value| format!(" {value:width$}")).collect()
}
