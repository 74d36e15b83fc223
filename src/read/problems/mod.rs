//! Whole scheduling problems, in the formats that are also written. Their networks are read by the same code, which
//! then asks for nothing but the arcs.

mod alb;
mod daggen;
mod dzn;
mod psplib;
mod rows;

use std::fs::File;
use std::path::Path;

use super::dot_tokens::Tokens;
use super::graph::{Fault, Graph};
use super::lines::{Lent, Lines};
use super::numbers::{check_jobs, without_dummies};
use super::options::InputFormat;
use super::signature;
use crate::{Error, Result};

/// A problem as its file has it, with jobs under their numbers there.
#[derive(Default)]
pub struct Project {
    pub line: u64,
    /// The number of the first job, and how many there are.
    pub first: usize,
    pub jobs: usize,
    /// What the file calls them, if not by those numbers.
    pub names: Vec<String>,
    /// Whether the first job, and the last, may be a dummy.
    pub idle: [bool; 2],
    /// Each with its line.
    pub arcs: Vec<(u64, usize, usize)>,
    /// One for each arc, or none.
    pub lags: Vec<i64>,
    pub data: Vec<f64>,
    /// How many each job has, or none for one each.
    pub modes: Vec<usize>,
    /// Mode by mode, with the renewable demands first.
    pub durations: Vec<usize>,
    pub demands: Vec<usize>,
    pub capacities: Vec<usize>,
    pub budgets: Vec<usize>,
    pub cycle_time: Option<usize>,
    /// What a reader of its network should know.
    pub remark: Option<String>,
}

/// How much of a file must be there.
#[derive(Clone, Copy, PartialEq)]
pub enum Extent {
    Network,
    Whole,
}

impl Project {
    /// Its precedence relation, or the order of its lags above zero.
    pub fn graph(mut self) -> Result<Graph, Fault> {
        let mut lags = self.lags.iter();
        self.arcs.retain(|_| lags.next().is_none_or(|&lag| lag > 0));
        let graph = without_dummies(self.line, self.numbers(), self.idle, &self.arcs)?;
        Ok(Graph { reading: self.remark, ..graph })
    }

    fn numbers(&self) -> (usize, usize) {
        (self.first, (self.first + self.jobs).saturating_sub(1))
    }

    /// The one problem of a file, and its format.
    pub fn read(path: &Path, format: Option<InputFormat>) -> Result<(Self, InputFormat)> {
        let file = File::open(path).map_err(Error::io("open", path))?;
        let mut lines = Lines::open(file, path.display().to_string().into())?;
        let (head, is_all) = lines.head()?;
        let signed =
            signature::by_content(&head, is_all).filter(|&format| format != InputFormat::Matrix);
        let format = format.or(signed).or(InputFormat::by_extension(path));
        if format == Some(InputFormat::Dot) {
            return Ok((daggen::read(&mut Tokens::new(lines))?, InputFormat::Dot));
        }
        let text = lines.rest()?;
        let text = text.lines();
        let unnamed = [InputFormat::Rcp, InputFormat::Stg, InputFormat::Sch].into_iter();
        let mut fitting = unnamed
            .filter(|&format| read(format, &text, Extent::Whole).is_some_and(|read| read.is_ok()));
        let format = format.or_else(|| fitting.next().filter(|_| fitting.next().is_none()));
        let Some((format, project)) =
            format.and_then(|format| Some((format, read(format, &text, Extent::Whole)?)))
        else {
            let is = format.map_or("in no known format of problems".into(), |format| {
                format!("{format}, of which only the order is read")
            });
            return Err(Error::Data(format!(
                "{} is {is}. Whole problems come from rcp, sm, mm, sch, dzn, stg, alb and dot",
                lines.name
            )));
        };
        let checked = project.and_then(|project| {
            check_jobs(project.numbers(), &project.arcs).map(|()| (project, format))
        });
        checked.map_err(|(line, error)| lines.fail(line, error))
    }
}

/// None for a format of another kind.
pub fn read(format: InputFormat, lines: &[Lent], extent: Extent) -> Option<Result<Project, Fault>> {
    Some(match format {
        InputFormat::Rcp => rows::patterson(lines),
        InputFormat::Stg => rows::stg(lines),
        InputFormat::Sch => rows::sch(lines),
        InputFormat::Psplib => psplib::read(lines, extent),
        InputFormat::Alb => alb::read(lines, extent),
        InputFormat::Dzn => dzn::read(lines, extent),
        _ => return None,
    })
}
