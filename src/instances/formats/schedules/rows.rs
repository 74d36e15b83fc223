//! Reading a table's rows in one layout, and checking that they fit the problem.

use std::collections::HashMap;

use super::Names;
use super::headings::{Role, meaning};
use super::layouts::Layout;
use super::printout::Row;
use crate::error::printable;
use crate::instances::model::Problem;
use crate::read::graph::Fault;
use crate::read::words::{shown, tidy, ungrouped, whole};

/// A start and a mode from 0 for each job that has a row.
pub type Entries = Vec<Option<(i64, i64)>>;

/// A problem, and what its file calls its jobs.
pub struct Jobs<'a> {
    pub problem: &'a Problem,
    names: &'a Names,
    by_name: HashMap<&'a str, usize>,
}

/// A whole number, also as a solver in floating point prints one.
fn integer(cell: &str) -> Option<i64> {
    let cell = cell.replace('−', "-");
    cell.parse().ok().or_else(|| {
        let value: f64 =
            cell.replace(',', ".").parse().ok().or(whole(&cell).map(|value| value as f64))?;
        (value.abs() < 1e15 && (value - value.round()).abs() < 1e-6).then_some(value.round() as i64)
    })
}

impl<'a> Jobs<'a> {
    pub fn new(problem: &'a Problem, names: &'a Names) -> Self {
        let named =
            names.iter().enumerate().filter_map(|(job, name)| Some((name.as_deref()?, job)));
        Self { problem, names, by_name: named.collect() }
    }

    /// With the dummies that the file has, and without them.
    pub fn lengths(&self) -> [usize; 2] {
        [self.by_name.len(), self.problem.real_jobs().len()]
    }

    /// A number may have a word for a job before it, as in `J2`.
    pub fn find(&self, cell: &str) -> Option<usize> {
        let by_number = |text: &str| self.by_name.get(&*integer(text)?.to_string());
        let (word, number) = cell.split_at(cell.find(|c: char| c.is_ascii_digit()).unwrap_or(0));
        let prefixed =
            || if meaning(word) == Some((Role::Job, true)) { by_number(number) } else { None };
        // CSV has an apostrophe before a name that a spreadsheet would take for a formula.
        let plain = || self.by_name.get(&*tidy(cell.strip_prefix('\'').unwrap_or(cell)));
        self.by_name.get(cell).or_else(plain).or_else(|| by_number(cell)).or_else(prefixed).copied()
    }

    fn name(&self, job: usize) -> String {
        printable(&format!("{:.60}", self.names[job].as_deref().unwrap_or("")))
    }

    fn range(&self) -> String {
        let mut named = (0..self.names.len()).filter(|&job| self.names[job].is_some());
        named.next().map_or("no jobs".into(), |first| {
            format!("{} to {}", self.name(first), self.name(named.next_back().unwrap_or(first)))
        })
    }

    pub fn is_complete(&self, entries: &Entries) -> bool {
        self.problem.real_jobs().all(|job| entries[job].is_some())
    }

    pub fn has_modes(&self, entries: &Entries, shift: i64) -> bool {
        let exists = |job: usize, mode: i64| {
            (0..self.problem.modes.count(job) as i64).contains(&(mode + shift))
        };
        entries
            .iter()
            .enumerate()
            .all(|(job, entry)| entry.is_none_or(|(_, mode)| exists(job, mode)))
    }

    pub fn read(&self, rows: &[Row], layout: &Layout) -> Result<Entries, Fault> {
        let rows = last_solution(rows, layout);
        let (mut entries, mut lines) = (vec![None; self.names.len()], vec![0; self.names.len()]);
        check_thousands(rows, layout.start)?;
        let counts = |column: usize, first: i64| {
            rows.iter().zip(first..).all(|(row, place)| integer(row.cell(column)) == Some(place))
        };
        if layout.counter.is_some_and(|column| !counts(column, 0) && !counts(column, 1)) {
            return Err((rows[0].line, "the first column does not count the rows".into()));
        }
        for (row, job) in rows.iter().zip(self.jobs_of(rows, layout)?) {
            if entries[job].is_some() {
                return Err((
                    row.line,
                    format!("job {} has a start already, in line {}", self.name(job), lines[job]),
                ));
            }
            (entries[job], lines[job]) =
                (Some(self.entry(job, row, layout).map_err(|why| (row.line, why))?), row.line);
        }
        if !self.has_modes(&entries, 0) && self.has_modes(&entries, 1) {
            return Err((
                rows[0].line,
                "the modes seem to count from 0, and a schedule's file counts them from 1".into(),
            ));
        }
        Ok(entries)
    }

    /// The job of each row.
    fn jobs_of(&self, rows: &[Row], layout: &Layout) -> Result<Vec<usize>, Fault> {
        let (problem, [_, real]) = (self.problem, self.lengths());
        let Some(column) = layout.job else {
            return match rows.len() {
                count if count == problem.jobs() => Ok((0..count).collect()),
                count if count == real => Ok(problem.real_jobs().collect()),
                count if count == self.by_name.len() => {
                    Ok((0..problem.jobs()).filter(|&job| self.names[job].is_some()).collect())
                }
                count => Err((
                    rows[0].line,
                    format!(
                        "the problem needs {} starts with its dummies, or {real} without, and this has {count}",
                        real + 2
                    ),
                )),
            };
        };
        let found = Vec::from_iter(rows.iter().map(|row| self.find(row.cell(column))));
        let unknown = rows.iter().zip(&found).find(|(_, job)| job.is_none()).map(|(row, _)| row);
        let is_whole = unknown.is_none()
            && found.iter().flatten().filter(|job| problem.real_jobs().contains(job)).count()
                >= real;
        let mut numbers = Vec::from_iter(rows.iter().filter_map(|row| integer(row.cell(column))));
        numbers.sort_unstable();
        let are_consecutive = numbers.len() == rows.len()
            && numbers.iter().zip(numbers[0]..).all(|(&own, next)| own == next);
        let is_renumbered = !is_whole
            && are_consecutive
            && (0..=1).contains(&numbers[0])
            && [real, real + 2].contains(&rows.len());
        let renumbered = || {
            format!(
                "the schedule seems to number {} from {}, but the problem's file numbers {} from {}; if the rows are in the jobs' order, \
                 give --job-column 0",
                if rows.len() == real { "the real jobs" } else { "the jobs and dummies" },
                numbers[0],
                if rows.len() == real { "them" } else { "the real jobs" },
                self.name(1)
            )
        };
        match unknown {
            Some(row) => {
                let (name, hint) = (
                    printable(&format!("{:.60}", row.cell(column))),
                    is_renumbered.then(renumbered),
                );
                let hint = hint.map_or(String::new(), |hint| format!(", and {hint}"));
                Err((
                    row.line,
                    format!(
                        "there is no job {name}: the problem's file has {}{hint}",
                        self.range()
                    ),
                ))
            }
            None if is_renumbered => Err((rows[0].line, renumbered())),
            None => Ok(found.into_iter().flatten().collect()),
        }
    }

    fn entry(&self, job: usize, row: &Row, layout: &Layout) -> Result<(i64, i64), String> {
        let number = |column: usize, what: &str| {
            integer(row.cell(column)).ok_or_else(|| {
                format!(
                    "expected a whole number for the {what}, and found {}",
                    shown(row.cell(column))
                )
            })
        };
        let optional = |column: Option<usize>, what| {
            column
                .filter(|&column| !row.cell(column).is_empty())
                .map(|column| number(column, what))
                .transpose()
        };
        let (start, end, duration) = (
            number(layout.start, "start")?,
            optional(layout.end, "end")?,
            optional(layout.duration, "duration")?,
        );
        let (modes, name) = (&self.problem.modes, self.name(job));
        let fits = |&mode: &usize| {
            let own = i64::from(modes.get(job, mode).0);
            end.is_none_or(|end| start.checked_add(own) == Some(end))
                && duration.is_none_or(|duration| duration == own)
        };
        let possible = match optional(layout.mode, "mode")?.map(|mode| mode.saturating_sub(1)) {
            Some(mode) if (0..modes.count(job) as i64).contains(&mode) => {
                mode as usize..mode as usize + 1
            }
            // The judge reports it.
            Some(mode) => return Ok((start, mode.clamp(i32::MIN.into(), i32::MAX.into()))),
            None => 0..modes.count(job),
        };
        match Vec::from_iter(possible.clone().filter(fits))[..] {
            [mode] => Ok((start, mode as i64)),
            [_, ..] => Err(format!("job {name} needs a mode, counted from 1")),
            [] => {
                let takes = Vec::from_iter(possible.map(|mode| modes.get(job, mode).0.to_string()))
                    .join(" or ");
                let said = [("an end", end), ("a duration", duration)]
                    .map(|(what, value)| Some(format!("{what} of {}", value?)));
                let said = Vec::from_iter(said.into_iter().flatten()).join(" and ");
                Err(format!(
                    "job {name} starts at {start} and takes {takes}, which disagrees with {said}"
                ))
            }
        }
    }
}

/// Rules between rows end solutions only if jobs come again after them.
fn last_solution<'a>(rows: &'a [Row], layout: &Layout) -> &'a [Row] {
    let (earlier, last) =
        rows.split_at(rows.partition_point(|row| row.solution < rows[rows.len() - 1].solution));
    let comes_again = |column| earlier.iter().any(|row| row.cell(column) == last[0].cell(column));
    if layout.job.map_or(last.len() > 1, comes_again) { last } else { rows }
}

/// `1,000` may be one or a thousand. It is one if another cell, like `0,000`, can only have decimals, or if all cells
/// have three digits after a point.
fn check_thousands(rows: &[Row], column: usize) -> Result<(), Fault> {
    let Some(row) = rows.iter().find(|row| ungrouped(row.cell(column)).is_some()) else {
        return Ok(());
    };
    let cells = || rows.iter().map(|row| row.cell(column));
    let has_decimals =
        |cell: &str, mark| cell.split_once(mark).is_some_and(|(_, rest)| rest.len() == 3);
    if cells().all(|cell| has_decimals(cell, '.')) || cells().any(|cell| cell == "0,000") {
        return Ok(());
    }
    Err((
        row.line,
        format!(
            "{} may have decimals or a mark for thousands: write it as a plain number",
            shown(row.cell(column))
        ),
    ))
}
