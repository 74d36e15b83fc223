//! Schedules in files, where jobs go by the numbers or the names of their problem's file, and modes count from 1.
//!
//! `printout` turns whatever a solver printed into a table. `layouts` lists the ways in which its columns can be read,
//! and `rows` holds each way to the problem. The text is accepted only if all ways that fit give the same schedule.

mod headings;
mod json;
mod layouts;
mod lists;
mod printout;
mod rows;

use std::io::Read;
use std::path::{Path, PathBuf};

use self::headings::{Role, meaning};
use self::layouts::{FLAGS, Layout};
use self::printout::{Hints, Row, Table};
use self::rows::{Entries, Jobs};
use super::InstanceFormat;
use crate::error::printable;
use crate::instances::model::Problem;
use crate::instances::solve::judge::{Naming, Trial};
use crate::read::graph::Fault;
use crate::read::lines::Lines;
use crate::read::words::key;
use crate::text::rows::Value;
use crate::{Judgement, Result, Schedule, Style, ViolationKind};

/// The folder of a set's known schedules. In a folder of their own they are not taken for networks.
pub const SCHEDULES: &str = "schedules";

/// Where the known schedule of a problem's file goes.
pub fn path_in(folder: &Path, name: &str) -> PathBuf {
    folder.join(SCHEDULES).join(name).with_extension("csv")
}

/// What each job is called; None for a dummy that the file does not have.
pub type Names = [Option<String>];

/// The jobs' names in a file that is written in this format.
pub fn names_in(format: InstanceFormat, jobs: usize) -> Vec<Option<String>> {
    (0..jobs).map(|job| format.job_number(job, jobs).map(|number| number.to_string())).collect()
}

/// As CSV.
pub fn table(schedule: &Schedule, names: &Names, has_modes: bool) -> String {
    let mut text = String::from(if has_modes { "job,start,mode\n" } else { "job,start\n" });
    for ((name, start), mode) in names.iter().zip(&schedule.starts).zip(&schedule.modes) {
        match name.clone().map(|name| Value::Text(name).render(Style::Csv)) {
            Some(name) if has_modes => text += &format!("{name},{start},{}\n", mode + 1),
            Some(name) => text += &format!("{name},{start}\n"),
            None => {}
        }
    }
    text
}

/// The columns that a user chose, each by its heading or its number from 1. Column 0 for the jobs says that the rows
/// are in their order.
#[derive(Clone, Default)]
pub struct ColumnChoice {
    pub job: Option<String>,
    pub start: Option<String>,
    pub mode: Option<String>,
    pub end: Option<String>,
    /// Whether rows with no header are `job start [mode]` if they can be, whatever else they could be.
    pub trusts_the_usual_order: bool,
}

impl ColumnChoice {
    fn given(&self) -> impl Iterator<Item = &String> {
        [&self.job, &self.start, &self.mode, &self.end].into_iter().flatten()
    }

    fn is_made(&self) -> bool {
        self.given().next().is_some()
    }

    fn names(&self, heading: &str) -> bool {
        self.given().any(|given| key(given) == key(heading))
    }
}

/// What a solver says in a line of its own.
#[derive(Clone, Copy, PartialEq)]
pub enum Claim {
    Optimal,
    Infeasible,
    Unknown,
}

/// What a solver printed.
pub struct Printed {
    #[cfg_attr(not(feature = "cli"), allow(dead_code, reason = "only the command runs solvers"))]
    pub claim: Option<Claim>,
    /// None if it only claims that there is no schedule, or that it knows none.
    pub judged: Option<Judged>,
}

#[cfg_attr(
    not(feature = "cli"),
    allow(dead_code, reason = "only the command reports how a file was read")
)]
pub struct Judged {
    pub judgement: Judgement,
    /// None if it lacks a job.
    pub schedule: Option<Schedule>,
    pub entries: Entries,
    /// Which columns were read as what.
    pub reading: String,
}

/// `source` names the text in errors.
pub fn read(
    text: impl Read + Send + 'static,
    source: &str,
    problem: &Problem,
    names: &Names,
    choice: &ColumnChoice,
) -> Result<Printed> {
    let (mut lines, jobs) = (Lines::open(text, source.into())?, Jobs::new(problem, names));
    let whole = lines.rest()?;
    let is_start = |name: &str| {
        choice.start.as_ref().is_some_and(|given| key(given) == key(name))
            || meaning(name).is_some_and(|(role, _)| role == Role::Start)
    };
    let hints = Hints {
        is_job: &|cell| jobs.find(cell).is_some(),
        is_start: &is_start,
        lengths: [problem.jobs(), jobs.lengths()[1]],
    };
    let understood = printout::read(&whole.lines(), &hints).and_then(|(table, claim)| {
        let has_none = matches!(claim, Some(Claim::Infeasible | Claim::Unknown));
        let (entries, reading) =
            match table.rows.is_empty() {
                true if has_none => return Ok(Printed { claim, judged: None }),
                true if problem.real_jobs().is_empty() => {
                    (vec![None; 2], "no rows, for no jobs".into())
                }
                true => return Err((
                    1,
                    "expected rows of a job, its start and perhaps its mode, or a list of starts"
                        .into(),
                )),
                false => entries(table, &jobs, choice)?,
            };
        let (judgement, schedule) = judge(problem, names, &entries);
        Ok(Printed { claim, judged: Some(Judged { judgement, schedule, entries, reading }) })
    });
    understood.map_err(|(line, why)| lines.fail(line, why))
}

fn entries(
    mut table: Table,
    jobs: &Jobs,
    choice: &ColumnChoice,
) -> Result<(Entries, String), Fault> {
    let by_rows = the_one_reading(&mut table, jobs, choice);
    let [row] = &table.rows[..] else { return by_rows };
    if row.cells.len() == 1 || by_rows.as_ref().is_ok_and(|(entries, _)| jobs.is_complete(entries))
    {
        return by_rows;
    }
    // One row may be the list of all starts.
    let (line, count) = (row.line, row.cells.len());
    table.rows =
        row.cells.iter().map(|cell| Row { line, cells: vec![cell.clone()], solution: 0 }).collect();
    match (the_one_reading(&mut table, jobs, choice), by_rows) {
        (Ok(_), Ok(_)) => {
            Err((line, format!("this may be one job's row, or the starts of all jobs; {FLAGS}")))
        }
        (Ok((entries, _)), _) => Ok((entries, "one row as the starts of the jobs in order".into())),
        (Err(fault), _) if count > 3 => Err(fault),
        (_, by_rows) => by_rows,
    }
}

fn the_one_reading(
    table: &mut Table,
    jobs: &Jobs,
    choice: &ColumnChoice,
) -> Result<(Entries, String), Fault> {
    let (problem, line) = (jobs.problem, table.rows[0].line);
    if table.rows.iter().all(|row| row.cells.len() == 1) {
        let count = table.rows.len() - 1;
        if count > 0
            && [problem.jobs(), jobs.lengths()[1]].contains(&count)
            && table.rows[0].cell(0) == count.to_string()
        {
            table.rows.remove(0);
        }
        let as_jobs = Layout { job: Some(0), ..Layout::default() };
        let is_named = choice.is_made()
            || table
                .titles
                .iter()
                .any(|title| meaning(&title.cells.join(" ")) == Some((Role::Start, true)));
        if !is_named
            && table.rows.len() > 2
            && jobs.read(&table.rows, &as_jobs).is_ok_and(|entries| jobs.is_complete(&entries))
        {
            return Err((line, "these numbers may be an order of the jobs; if they are starts, give --start-column 1".into()));
        }
    }
    let layouts = layouts::layouts(table, choice, problem.modes.has_choices())?;
    let mut readings =
        Vec::from_iter(layouts.iter().map(|layout| (jobs.read(&table.rows, layout), layout)));
    let fits = |entries: &&Entries| jobs.is_complete(entries) && jobs.has_modes(entries, 0);
    let mut fitting = readings
        .iter()
        .filter_map(|(entries, layout)| Some((entries.as_ref().ok().filter(fits)?, *layout)));
    if let Some((entries, layout)) = fitting.next() {
        let is_trusted =
            choice.trusts_the_usual_order && !layout.is_guess && layout.headings.is_empty();
        return match fitting.find(|(other, _)| !is_trusted && *other != entries) {
            Some((_, other)) => Err((
                line,
                format!(
                    "it can be read with {}, or with {}; {FLAGS}",
                    layout.describe(),
                    other.describe()
                ),
            )),
            None => Ok((entries.clone(), layout.describe())),
        };
    }
    // No reading has every job in one of its modes. That is a verdict only where the layout is in no doubt.
    readings.retain(|(_, layout)| !layout.is_guess);
    if readings.iter().filter(|(entries, _)| entries.is_ok()).count() == 1 {
        readings.retain(|(entries, _)| entries.is_ok());
    }
    let is_even = table.rows.iter().all(|row| row.cells.len() == table.rows[0].cells.len());
    let is_alone = readings.len() == 1
        && (is_even || readings[0].0.as_ref().is_ok_and(|entries| jobs.is_complete(entries)));
    let (entries, layout) = readings.swap_remove(0);
    let (entries, most) = (
        entries?,
        problem.real_jobs().map(|job| problem.modes.count(job)).fold(1, usize::max) as i64,
    );
    let may_be_modes = entries.iter().flatten().all(|&(_, mode)| (-1..most).contains(&mode));
    match is_alone && (may_be_modes || choice.is_made() || !layout.headings.is_empty()) {
        true => Ok((entries, layout.describe())),
        false => Err((
            line,
            format!(
                "no reading of the columns has every job, with a mode that it has or with its own end; {FLAGS}"
            ),
        )),
    }
}

/// How a file counts.
pub fn with_naming<T>(names: &Names, work: impl FnOnce(Naming) -> T) -> T {
    work(Naming { source: 0, first: 1, name: &|job| names[job].as_deref().map(printable) })
}

fn judge(problem: &Problem, names: &Names, entries: &Entries) -> (Judgement, Option<Schedule>) {
    with_naming(names, |naming| {
        let mut missing = Judgement::default();
        for absent in problem.real_jobs().filter(|&job| entries[job].is_none()) {
            missing.add(&|| naming.violation(ViolationKind::Missing, &[absent]));
        }
        if !missing.is_feasible() {
            return (missing.worded(naming), None);
        }
        let (starts, modes) = entries.iter().map(|entry| entry.unwrap_or_default()).unzip();
        let mut trial =
            Trial { problem, starts, modes, lacks_the_sink: entries[problem.sink()].is_none() };
        (trial.judge(naming), Some(trial.schedule()))
    })
}
