//! Whole scheduling problems, in the formats that are also written. Their networks are read by the same code, which
//! then asks for nothing but the arcs. Their schedules are read here too.

mod alb;
mod daggen;
mod dzn;
pub mod numbers;
mod project;
mod psplib;
mod rows;
#[cfg(feature = "cli")]
pub mod schedule;

use std::fs::File;
use std::path::Path;

pub use project::{Extent, Project};

use self::numbers::check_jobs;
use super::dot_tokens::Tokens;
use super::graph::Fault;
use super::lines::{Lent, Lines};
use super::options::InputFormat;
use super::signature;
use crate::{Error, Result};

impl Project {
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
