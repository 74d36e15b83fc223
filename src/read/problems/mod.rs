//! Whole scheduling problems, in the formats that are also written. Their networks are read by the same code, which
//! then asks for nothing but the arcs.

mod alb;
mod arrays;
mod contents;
mod daggen;
mod dzn;
pub mod numbers;
mod psplib;
mod rows;

use std::fs::File;
use std::path::Path;

pub use arrays::{Arrays, Lag};
pub use contents::{Contents, Extent, Extras, Terms};

use super::dot_tokens::Tokens;
use super::graph::Fault;
use super::lines::{Lent, Lines};
use super::options::InputFormat;
use super::signature;
use crate::error::Shown;
use crate::{Error, Result};

/// The lines of a problem's file, none of which is read yet.
pub struct Source(pub Lines);

impl Source {
    pub fn open(path: &Path) -> Result<Self> {
        let file = File::open(path).map_err(Error::io("open", path))?;
        Lines::open(file, path.shown().into()).map(Self)
    }

    /// The format that only its content can be.
    pub fn signature(&mut self) -> Result<Option<InputFormat>> {
        let (head, is_all) = self.0.head()?;
        Ok(signature::by_content(&head, is_all).filter(|&format| format != InputFormat::Matrix))
    }

    /// The whole problem. It panics if the format holds none.
    pub fn read(mut self, format: InputFormat) -> Result<Contents> {
        if format == InputFormat::Dot {
            return daggen::read(&mut Tokens::new(self.0));
        }
        let text = self.0.rest()?;
        let contents = read(format, &text.lines(), Extent::Whole).expect("a format of problems");
        contents.map_err(|(line, error)| self.0.fail(line, error))
    }

    /// The problem, if just one of the formats that are nothing but numbers fits it.
    pub fn read_unnamed(mut self) -> Result<Option<(InputFormat, Contents)>> {
        let text = self.0.rest()?;
        let lines = text.lines();
        let mut fitting =
            [InputFormat::Rcp, InputFormat::Stg, InputFormat::Sch].into_iter().filter(|&format| {
                read(format, &lines, Extent::Network).is_some_and(|read| read.is_ok())
            });
        let (Some(format), None) = (fitting.next(), fitting.next()) else { return Ok(None) };
        let contents = read(format, &lines, Extent::Whole).transpose();
        let contents = contents.map_err(|(line, error)| self.0.fail(line, error))?;
        Ok(contents.map(|contents| (format, contents)))
    }
}

/// None for a format of another kind.
pub fn read(
    format: InputFormat,
    lines: &[Lent],
    extent: Extent,
) -> Option<Result<Contents, Fault>> {
    Some(match format {
        InputFormat::Rcp => rows::patterson(lines, extent),
        InputFormat::Stg => rows::stg(lines, extent),
        InputFormat::Sch => rows::sch(lines, extent),
        InputFormat::Psplib => psplib::read(lines, extent),
        InputFormat::Alb => alb::read(lines, extent),
        InputFormat::Dzn => dzn::read(lines, extent),
        _ => return None,
    })
}
