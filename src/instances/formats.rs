//! The files that solvers read. `docs/scheduling.md` lists what their readers insist on.

use std::fmt::Display;

use super::Instance;
use crate::Result;
use crate::error::ensure;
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
        /// PSPLIB's multi-mode format, the only one that holds modes and non-renewable resources.
        Mm = 5, "mm";
        /// ProGen/max's format, the only one that holds time lags.
        Sch = 6, "sch";
        /// Data for MiniZinc, as in its benchmarks of single-mode projects, without dummies.
        Dzn = 7, "dzn";
    }
}

impl InstanceFormat {
    /// Whether it holds the edges of a DAG that other paths imply. The readers of the others want covers.
    pub fn holds_implied_arcs(self) -> bool {
        matches!(self, Self::Stg | Self::Dot)
    }

    pub(super) fn holds_resources(self) -> bool {
        !matches!(self, Self::Stg | Self::Alb | Self::Dot)
    }

    pub(super) fn check_holds(self, modes: bool, lags: bool) -> Result<()> {
        ensure!(
            !modes || self == Self::Mm,
            Invalid,
            "{self} cannot hold modes or non-renewable resources: choose the format mm"
        );
        ensure!(
            !lags || self == Self::Sch,
            Invalid,
            "{self} cannot hold time lags: choose the format sch"
        );
        Ok(())
    }
}

impl Instance {
    /// The instance as the text of a file. It fails if the format cannot hold its modes or its lags.
    pub fn try_render(&self, format: InstanceFormat) -> Result<String> {
        format.check_holds(self.modes.is_some(), !self.lags.is_empty())?;
        Ok(match format {
            InstanceFormat::Rcp => self.rcp(),
            InstanceFormat::Sm | InstanceFormat::Mm => self.psplib(),
            InstanceFormat::Stg => self.stg(),
            InstanceFormat::Alb => self.alb(),
            InstanceFormat::Dot => self.dot(),
            InstanceFormat::Sch => self.sch(),
            InstanceFormat::Dzn => self.dzn(),
        })
    }

    /// As [`Instance::try_render`], for an instance without modes or lags, which every format holds. It
    /// panics where that fails.
    pub fn render(&self, format: InstanceFormat) -> String {
        self.try_render(format).unwrap_or_else(|error| panic!("{error}"))
    }

    /// Successors as files number them, from 1.
    pub(super) fn successors_from_one(&self, job: usize) -> impl Iterator<Item = u32> {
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

    fn sch(&self) -> String {
        let lags = if self.lags.is_empty() { &self.finish_to_start() } else { &self.lags };
        let row =
            |cells: &mut dyn Iterator<Item = String>| cells.collect::<Vec<_>>().join("\t") + "\n";
        let mut text = format!("{}\t{}\t0\t0\n", self.jobs() - 2, self.resources());
        for job in 0..self.jobs() as u32 {
            let arcs = &lags[lags.partition_point(|arc| arc.from < job)
                ..lags.partition_point(|arc| arc.from <= job)];
            let numbers =
                [job, 1, arcs.len() as u32].into_iter().chain(arcs.iter().map(|arc| arc.to));
            text += &row(&mut numbers
                .map(|number| number.to_string())
                .chain(arcs.iter().map(|arc| format!("[{}]", arc.lag))));
        }
        for job in 0..self.jobs() {
            text += &row(&mut [job as u32, 1, self.durations[job]]
                .iter()
                .chain(self.demands(job))
                .map(u32::to_string));
        }
        text + &row(&mut self.capacities.iter().map(u32::to_string))
    }

    fn dzn(&self) -> String {
        let list = |values: &mut dyn Iterator<Item = u32>| {
            values.map(|value| value.to_string()).collect::<Vec<_>>().join(", ")
        };
        let (n, resources) = (self.jobs() - 2, self.resources());
        let needs: Vec<_> = (0..resources)
            .map(|resource| list(&mut (1..=n).map(|job| self.demands(job)[resource])))
            .collect();
        let real = |job| self.successors(job).iter().copied().filter(|&next| next as usize <= n);
        let sets: Vec<_> = (1..=n).map(|job| format!("{{ {} }}", list(&mut real(job)))).collect();
        format!(
            "% posetgen: seed {}, number {}\nn_res = {resources};\nrc = [ {} ];\nn_tasks = {n};\nd = [ {} ];\nrr = [| {} |];\nsuc = [ {} ];\n",
            self.seed,
            self.number,
            list(&mut self.capacities.iter().copied()),
            list(&mut self.durations[1..=n].iter().copied()),
            needs.join("\n      | "),
            sets.join(",\n        ")
        )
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
pub(super) fn columns(values: impl IntoIterator<Item = impl Display>, width: usize) -> String {
    values.into_iter().map(|value| format!(" {value:width$}")).collect()
}
