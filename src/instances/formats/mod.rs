//! The files that solvers read. Each format has a module, and a row below that says what it can hold. Every refusal and
//! every warning about a format follows from that row.

mod alb;
mod dot;
mod dzn;
mod losses;
mod psplib;
mod rcp;
mod reading;
mod sch;
pub mod schedules;
mod stg;
mod text;
mod writing;

use std::path::Path;

#[cfg(feature = "cli")]
pub use losses::check;
pub use losses::{check_holds, warnings};
pub use reading::{FileNotes, Manner, manner_of, read, set_manner};
pub use writing::{render, save, write};

use self::Numbering::*;
use self::Part::*;
use crate::error::Shown;
use crate::names::named_enum;
use crate::read::problems::{Contents, Source};
use crate::{Error, InputFormat, Instance, Result};

/// What a problem may have beside its durations and its arcs.
#[derive(Clone, Copy, PartialEq)]
pub enum Part {
    Resources,
    /// Several modes for a job, or non-renewable resources.
    Modes,
    /// Modes, but only for a problem that was read from this format. They need a dialect that fewer programs read.
    ModesIfRead,
    Lags,
    /// The edges of a drawn DAG that other paths imply.
    ImpliedArcs,
    CycleTime,
    EdgeData,
    /// PSPLIB's horizon, release date, due date and tardiness cost.
    Terms,
}

#[derive(Clone, Copy)]
enum Numbering {
    FromZero,
    FromOne,
    /// From one, with the dummies left out.
    RealJobs,
}

struct Row {
    numbering: Numbering,
    holds: &'static [Part],
    read: fn(Source) -> Result<Contents>,
    write: fn(&Instance, &mut text::Text) -> Result<()>,
}

macro_rules! formats {
    ($($(#[$doc:meta])+ $variant:ident = $code:literal, $name:literal, $numbering:ident, $holds:expr, $read:expr, $write:expr;)+) => {
        named_enum! {
            /// A file format for instances. Its name is its file extension.
            pub enum InstanceFormat ("instance format") {
                $($(#[$doc])+ $variant = $code, $name;)+
            }
        }

        const ROWS: &[Row] = &[$(Row { numbering: $numbering, holds: &$holds, read: $read, write: $write }),+];
    };
}

formats! {
    /// Patterson's format, as RanGen writes it.
    Rcp = 0, "rcp", FromOne, [Resources], |file| file.read(InputFormat::Rcp), rcp::write;
    /// PSPLIB's single-mode format.
    Sm = 1, "sm", FromOne, [Resources, Terms], |file| file.read(InputFormat::Psplib), psplib::write;
    /// The Standard Task Graph format, which has no resources.
    Stg = 2, "stg", FromZero, [ImpliedArcs], |file| file.read(InputFormat::Stg), stg::write;
    /// Simple assembly line balancing, with a cycle time and no resources or dummies.
    Alb = 3, "alb", RealJobs, [CycleTime], |file| file.read(InputFormat::Alb), alb::write;
    /// A task graph as DAGGEN writes it: `size` is work on a node, and data on an edge.
    Dot = 4, "dot", RealJobs, [ImpliedArcs, EdgeData], |file| file.read(InputFormat::Dot), dot::write;
    /// PSPLIB's multi-mode format, which holds modes and non-renewable resources.
    Mm = 5, "mm", FromOne, [Resources, Modes, Terms], |file| file.read(InputFormat::Psplib), psplib::write;
    /// ProGen/max's format, the only one that holds time lags.
    Sch = 6, "sch", FromZero, [Resources, Lags], |file| file.read(InputFormat::Sch), sch::write;
    /// Data for MiniZinc, as in its benchmarks of projects, without dummies. It holds modes only if they were read from
    /// it.
    Dzn = 7, "dzn", RealJobs, [Resources, ModesIfRead], |file| file.read(InputFormat::Dzn), dzn::write;
}

impl InstanceFormat {
    fn row(self) -> &'static Row {
        &ROWS[self as usize]
    }

    pub(crate) fn holds(self, part: Part) -> bool {
        self.row().holds.contains(&part)
    }

    /// The names of the formats that hold a part, like "sm or mm".
    pub(crate) fn holding(part: Part) -> String {
        listed(Self::ALL.iter().filter(|format| format.holds(part)))
    }

    /// Whether it holds the edges of a DAG that other paths imply. The readers of the others want covers.
    pub fn holds_implied_arcs(self) -> bool {
        self.holds(ImpliedArcs)
    }

    /// The format that a file's extension names.
    pub fn of_path(path: impl AsRef<Path>) -> Option<Self> {
        match &*path.as_ref().extension()?.to_str()?.to_lowercase() {
            "gv" => Some(Self::Dot),
            name => name.parse().ok(),
        }
    }

    pub(crate) fn named_by(path: &Path) -> Result<Self> {
        let unnamed = || {
            format!(
                "the extension of {} names no format of problems. Use an extension such as .rcp or .sm, or name the format",
                path.shown()
            )
        };
        Self::of_path(path).ok_or_else(|| Error::Invalid(unnamed()))
    }

    /// What its files call a job; None for a dummy that they leave out.
    pub(crate) fn job_number(self, job: usize, jobs: usize) -> Option<usize> {
        match self.row().numbering {
            FromZero => Some(job),
            FromOne => Some(job + 1),
            RealJobs => (1..jobs - 1).contains(&job).then_some(job),
        }
    }
}

fn listed<'a>(formats: impl Iterator<Item = &'a InstanceFormat>) -> String {
    let names = Vec::from_iter(formats.map(|format| format.name())).join(", ");
    names.rsplit_once(", ").map_or(names.clone(), |(most, last)| format!("{most} or {last}"))
}
