//! The files that solvers read. `docs/scheduling.md` lists what their readers insist on.

use std::io::Write;
use std::path::Path;

use super::text::{Guarded, Text};
use super::{Instance, Origin, draw, paths};
use crate::bits::matrix::Matrix;
use crate::bits::{memory, row};
use crate::error::ensure;
use crate::names::named_enum;
use crate::poset::strength_of;
use crate::{Error, Existing, Result, Runtime};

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

    /// The format that a file's extension names.
    pub fn of_path(path: impl AsRef<Path>) -> Option<Self> {
        match &*path.as_ref().extension()?.to_str()?.to_lowercase() {
            "gv" => Some(Self::Dot),
            name => name.parse().ok(),
        }
    }

    /// What its files call a job; None for a dummy that they leave out.
    pub(super) fn job_number(self, job: usize, jobs: usize) -> Option<usize> {
        match self {
            Self::Rcp | Self::Sm | Self::Mm => Some(job + 1),
            Self::Stg | Self::Sch => Some(job),
            Self::Alb | Self::Dot | Self::Dzn => (1..jobs - 1).contains(&job).then_some(job),
        }
    }

    pub(crate) fn holds_resources(self) -> bool {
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
    /// Writes the text of a file as it goes. It fails if the format cannot hold its modes or its lags. Where the
    /// format's readers insist on a resource and it has none, it gets one that no job needs.
    pub fn write(&self, format: InstanceFormat, out: &mut dyn Write) -> Result<()> {
        self.check_format(format)?;
        if self.resources() == 0 && format.holds_resources() {
            return self.with_idle_resource()?.write(format, out);
        }
        let mut text = Text::new(out);
        match format {
            InstanceFormat::Rcp => self.rcp(&mut text),
            InstanceFormat::Sm | InstanceFormat::Mm => self.psplib(&mut text),
            InstanceFormat::Stg => self.stg(&mut text)?,
            InstanceFormat::Alb => self.alb(&mut text)?,
            InstanceFormat::Dot => self.dot(&mut text),
            InstanceFormat::Sch => self.sch(&mut text)?,
            InstanceFormat::Dzn => self.dzn(&mut text),
        }
        text.finish()
    }

    pub(crate) fn check_format(&self, format: InstanceFormat) -> Result<()> {
        format.check_holds(self.modes.is_some(), !self.lags.is_empty())
    }

    /// Writes a file whole or not at all, in the format that its extension names.
    pub fn save(&self, path: impl AsRef<Path>, existing: Existing) -> Result<()> {
        let path = path.as_ref();
        let unnamed = || {
            Error::Invalid(format!(
                "the extension of {} names no format of problems",
                path.display()
            ))
        };
        self.save_as(
            path,
            InstanceFormat::of_path(path).ok_or_else(unnamed)?,
            existing,
            Runtime::default(),
        )
    }

    pub(crate) fn save_as(
        &self,
        path: &Path,
        format: InstanceFormat,
        existing: Existing,
        runtime: Runtime,
    ) -> Result<()> {
        runtime.save(path, existing, |out| {
            self.write(format, out).map_err(|error| match error {
                Error::Io { source, .. } => Error::io("write", path)(source),
                other => other,
            })
        })
    }

    /// As [`Instance::write`], into memory.
    pub fn try_render(&self, format: InstanceFormat) -> Result<String> {
        let mut text = Guarded(Vec::new());
        self.write(format, &mut text).map_err(|error| match error {
            Error::Io { .. } => Error::Memory(2 * text.0.len()),
            other => other,
        })?;
        Ok(String::from_utf8(text.0).expect("every format is ASCII"))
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

    /// A comment that says where it comes from, if it was drawn.
    fn credit(&self, mark: &str, text: &mut Text) {
        if let Some((seed, number)) = self.drawn_with() {
            text.format(format_args!("{mark} posetgen: seed {seed}, number {number}\n"));
        }
    }

    fn rcp(&self, text: &mut Text) {
        text.format(format_args!("{} {}\n", self.jobs(), self.resources()));
        text.joined(&mut self.capacities.iter().copied(), " ").put("\n");
        for job in 0..self.jobs() {
            text.number(self.durations[job].into(), 0)
                .columns(&mut self.demands(job).iter().copied(), 0);
            text.put(" ").number(self.successors(job).len() as i64, 0);
            text.columns(&mut self.successors_from_one(job), 0).put("\n");
        }
    }

    fn sch(&self, text: &mut Text) -> Result<()> {
        memory::probe(if self.lags.is_empty() { 3 * size_of_val(&*self.successors) } else { 0 })?;
        let lags = if self.lags.is_empty() { &self.finish_to_start() } else { &self.lags };
        text.format(format_args!("{}\t{}\t0\t0\n", self.jobs() - 2, self.resources()));
        for job in 0..self.jobs() {
            let arcs = paths::leaving(lags, job);
            let head = [job as u32, 1, arcs.len() as u32];
            text.joined(&mut head.into_iter().chain(arcs.iter().map(|arc| arc.to)), "\t");
            for arc in arcs {
                text.put("\t[").number(arc.lag.into(), 0).put("]");
            }
            text.put("\n");
        }
        for job in 0..self.jobs() {
            let head = [job as u32, 1, self.durations[job]];
            text.joined(&mut head.iter().chain(self.demands(job)).copied(), "\t").put("\n");
        }
        text.joined(&mut self.capacities.iter().copied(), "\t").put("\n");
        Ok(())
    }

    fn dzn(&self, text: &mut Text) {
        let (n, resources) = (self.jobs() - 2, self.resources());
        self.credit("%", text);
        text.format(format_args!("n_res = {resources};\nrc = [ "));
        text.joined(&mut self.capacities.iter().copied(), ", ");
        text.format(format_args!(" ];\nn_tasks = {n};\nd = [ "));
        text.joined(&mut self.durations[1..=n].iter().copied(), ", ").put(" ];\nrr = [");
        for resource in 0..resources {
            text.put(if resource == 0 { "| " } else { "\n      | " });
            text.joined(&mut (1..=n).map(|job| self.demands(job)[resource]), ", ");
        }
        text.put(" |];\nsuc = [ ");
        for job in 1..=n {
            let mut real = self.successors(job).iter().copied().filter(|&next| next as usize <= n);
            text.put(if job == 1 { "{ " } else { ",\n        { " })
                .joined(&mut real, ", ")
                .put(" }");
        }
        text.put(" ];\n");
    }

    fn alb(&self, text: &mut Text) -> Result<()> {
        let n = self.jobs() - 2;
        let relations = match self.origin {
            Origin::Drawn { relations, .. } => relations,
            Origin::Given { .. } => self.poset()?.relation_count(),
        };
        text.format(format_args!(
            "<number of tasks>\n{n}\n\n<cycle time>\n{}\n\n<order strength>\n{:.3}\n\n\n<task times>\n",
            self.cycle_time,
            strength_of(n, relations)
        ));
        for job in 1..=n {
            text.number(job as i64, 0).put(" ").number(self.durations[job].into(), 0).put("\n");
        }
        text.put("\n<precedence relations>\n");
        for (i, j) in self.real_arcs() {
            text.number(i as i64, 0).put(",").number(j as i64, 0).put("\n");
        }
        text.put("\n<end>\n");
        Ok(())
    }

    fn dot(&self, text: &mut Text) {
        let n = self.jobs() - 2;
        self.credit("//", text);
        text.put("digraph G {\n");
        for job in 1..=n {
            text.format(format_args!("  {job} [size=\"{}\"]\n", self.durations[job]));
        }
        let mut edge = |i: usize, j: usize, size: &dyn std::fmt::Display| {
            text.format(format_args!("  {i} -> {j} [size=\"{size}\"]\n"));
        };
        match self.origin {
            Origin::Given { ref data } => {
                for (i, j) in self.real_arcs() {
                    let place = self.offsets[i]
                        + self.successors(i).partition_point(|&next| (next as usize) < j);
                    edge(i, j, &data.get(place).map_or(0.0, |&bits| f64::from_bits(bits)));
                }
            }
            // The data are uniform, and then scaled so that the ratio of means is exact.
            Origin::Drawn { seed, number, ccr, .. } => {
                let drawn = || {
                    let mut stream = draw::key(seed, n, number).stream(2);
                    std::iter::repeat_with(move || 0.1 + 0.9 * stream.fraction())
                };
                let count = self.real_arcs().count() + self.implied.len();
                let mean_work = f64::from(self.durations.iter().sum::<u32>()) / n as f64;
                let scale = f64::from_bits(ccr) * mean_work * count as f64
                    / drawn().take(count).sum::<f64>();
                let mut covers = self.real_arcs().peekable();
                let mut implied =
                    self.implied.iter().map(|&(i, j)| (i as usize, j as usize)).peekable();
                for size in drawn() {
                    let cover =
                        covers.next_if(|cover| implied.peek().is_none_or(|other| cover < other));
                    let Some((i, j)) = cover.or_else(|| implied.next()) else { break };
                    edge(i, j, &((size * scale) as f32));
                }
            }
        }
        text.put("}\n");
    }

    fn stg(&self, text: &mut Text) -> Result<()> {
        let mut predecessors = Matrix::try_new(self.jobs())?;
        for job in 0..self.jobs() {
            self.successors(job).iter().for_each(|&next| predecessors.set(next as usize, job));
        }
        self.implied.iter().for_each(|&(i, j)| predecessors.set(j as usize, i as usize));
        text.number(self.jobs() as i64 - 2, 11).put("\n");
        for job in 0..self.jobs() {
            let before = predecessors.row(job);
            let head = [self.durations[job], row::count(before) as u32];
            let mut cells = head.into_iter().chain(row::members(before).map(|job| job as u32));
            text.number(job as i64, 11).columns(&mut cells, 10).put("\n");
        }
        self.credit("#", text);
        text.format(format_args!("# critical path: {}\n", self.critical_path()));
        Ok(())
    }
}
