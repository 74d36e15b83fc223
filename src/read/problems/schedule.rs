//! A schedule as people save it: rows of a job, its start and perhaps its mode.

use std::io::Read;

use crate::Result;
use crate::read::graph::Fault;
use crate::read::lines::Lines;
use crate::read::table::{self, Row};
use crate::read::words::{key, shown, tidy, whole};

pub struct Entry {
    pub line: u64,
    pub job: String,
    pub start: i64,
    pub mode: Option<i64>,
}

/// Words in the headings of the three columns. The first that is there counts.
const HEADINGS: [&[&str]; 3] = [
    &[
        "job",
        "jobnr",
        "jobno",
        "jobid",
        "id",
        "task",
        "taskid",
        "activity",
        "activityid",
        "act",
        "node",
        "nr",
        "no",
        "j",
        "i",
        "name",
    ],
    &["start", "starts", "starttime", "startingtime", "begin", "begintime", "st", "s", "time", "t"],
    &["mode", "modes", "modenr", "modeid", "m"],
];

pub fn read(reader: impl Read + Send + 'static, name: &str) -> Result<Vec<Entry>> {
    let mut lines = Lines::open(reader, name.into())?;
    let grid = table::cells(&lines.rest()?.lines());
    entries(&Vec::from_iter(grid.from(0))).map_err(|(line, error)| lines.fail(line, error))
}

fn integer(cell: &str) -> Option<i64> {
    let size = |digits| whole(digits).and_then(|size| i64::try_from(size).ok());
    cell.strip_prefix(['-', '−'])
        .map_or_else(|| size(cell), |digits| size(digits).map(|size| -size))
}

/// The columns of the job, the start and the mode, if the row is a header that names at least the start.
fn columns(row: Row) -> Option<[Option<usize>; 3]> {
    let letters = |cell: &str| {
        key(cell.split(['(', '[']).next().unwrap_or("")).replace(|c: char| !c.is_alphanumeric(), "")
    };
    let cells: Vec<_> = row.cells().map(letters).collect();
    let [job, start, mode] = HEADINGS
        .map(|words| words.iter().find_map(|word| cells.iter().position(|cell| cell == word)));
    (start.is_some() && row.cells().all(|cell| integer(cell).is_none()))
        .then_some([job, start, mode])
}

fn entries(rows: &[Row]) -> Result<Vec<Entry>, Fault> {
    let is_entry =
        |row: &Row| row.cells().skip(1).any(|cell| integer(cell).is_some()) && !is_summary(row);
    let (titles, body) = rows.split_at(rows.iter().position(is_entry).unwrap_or(rows.len()));
    let Some(first) = body.first() else {
        return Err((
            rows.first().map_or(1, |row| row.line),
            "expected rows of a job, its start and perhaps its mode".into(),
        ));
    };
    let header = titles.iter().rev().find_map(|&row| Some((row, columns(row)?)));
    // R leaves out the heading of its row names.
    let shift = header.map_or(0, |(row, _)| usize::from(first.len() == row.width() + 1));
    let [job, start, mode] = header
        .map_or([Some(0), Some(1), Some(2)], |(_, found)| found.map(|at| at.map(|at| at + shift)));
    let (job, start) = (job.unwrap_or(0), start.unwrap_or(1));
    let ends = |row: &&Row| {
        row.cells().any(|cell| {
            ["end", "finish", "completion"].iter().any(|word| key(cell).starts_with(word))
        })
    };
    if let Some(row) = titles.last().filter(|row| header.is_none() && row.len() > 1).filter(ends) {
        return Err((row.line, "no column is headed start".into()));
    }
    let stray = titles.iter().find(|row| integer(row.cell(0)).is_some());
    let entry = |row: &Row| {
        if job == start || (header.is_none() && row.len() > 3) {
            return Err((row.line, "expected a job, its start and perhaps its mode; with other columns, head these job, start and mode".into()));
        }
        let number = |column: usize, what: &str| {
            let wrong = || {
                (
                    row.line,
                    format!(
                        "expected a whole number for the {what}, and found {}",
                        shown(row.cell(column))
                    ),
                )
            };
            integer(row.cell(column)).ok_or_else(wrong)
        };
        let mode = mode
            .filter(|&mode| !row.cell(mode).is_empty())
            .map(|mode| number(mode, "mode"))
            .transpose()?;
        let name = row.cell(job).trim_end_matches(':');
        let job = whole(name).map_or_else(|| tidy(name), |number| number.to_string());
        Ok(Entry { line: row.line, job, start: number(start, "start")?, mode })
    };
    let is_copy = |row: &Row| header.is_some_and(|(header, _)| header.cells().eq(row.cells()));
    stray
        .into_iter()
        .chain(body)
        .filter(|row| !is_summary(row) && !is_copy(row))
        .map(entry)
        .collect()
}

/// Solvers print their makespan above or below the rows.
fn is_summary(row: &Row) -> bool {
    let first = key(row.filled().next().unwrap_or(""));
    ["makespan", "objective", "cmax", "total"].iter().any(|word| first.starts_with(word))
}
