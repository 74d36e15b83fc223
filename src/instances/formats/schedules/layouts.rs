//! Which columns may hold the jobs, the starts and the rest. A header is understood, or is the reason for a refusal.

use super::ColumnChoice;
use super::headings::Role::{self, *};
use super::headings::{groupings, meaning, roles_in};
use super::printout::{Table, Title};
use crate::read::graph::Fault;
use crate::read::words::{key, shown};

pub const FLAGS: &str = "--job-column, --start-column and --mode-column choose the columns";

/// One way to read a table.
#[derive(Clone, Default)]
pub struct Layout {
    /// None if the rows are in the order of the jobs.
    pub job: Option<usize>,
    pub start: usize,
    pub mode: Option<usize>,
    pub end: Option<usize>,
    pub duration: Option<usize>,
    /// A column that must count the rows.
    pub counter: Option<usize>,
    /// Empty without a header.
    pub headings: Vec<String>,
    /// Whether it is only a guess, which holds if every job is there in one of its modes.
    pub is_guess: bool,
}

impl Layout {
    /// Like `column 1 ("job") as the job, column 2 as the start`.
    pub fn describe(&self) -> String {
        let roles = [
            (self.job, "job"),
            (Some(self.start), "start"),
            (self.mode, "mode"),
            (self.end, "end"),
            (self.duration, "duration"),
        ];
        let mut parts = Vec::from_iter(roles.into_iter().filter_map(|(column, role)| {
            let heading = self.headings.get(column?).filter(|heading| !heading.is_empty());
            Some(format!(
                "column {}{} as the {role}",
                column? + 1,
                heading.map_or(String::new(), |own| format!(" ({})", shown(own)))
            ))
        }));
        parts.extend(self.job.is_none().then(|| "with a row for each job in order".into()));
        parts.join(", ")
    }
}

/// The likeliest comes first. There is at least one.
pub fn layouts(
    table: &Table,
    choice: &ColumnChoice,
    has_choices: bool,
) -> Result<Vec<Layout>, Fault> {
    let (width, line) =
        (table.rows.iter().map(|row| row.cells.len()).fold(0, usize::max), table.rows[0].line);
    let mut doubt = None;
    for title in table.titles.iter().rev().filter(|title| may_head(title, choice)) {
        let mut found = Vec::new();
        for headings in alignments(title, width) {
            match of_headings(headings, choice, has_choices) {
                Ok(some) => found.extend(some),
                Err(why) => doubt = doubt.or(is_header(title, width).then_some((title.line, why))),
            }
        }
        if !found.is_empty() {
            return Ok(found);
        }
        let unfit = || {
            (
                title.line,
                format!(
                    "the header {} does not fit rows of {width} cells",
                    shown(&title.cells.join(" "))
                ),
            )
        };
        doubt = doubt.or(is_header(title, width).then(unfit));
    }
    let with_flags = |(line, why): Fault| (line, format!("{why}; {FLAGS}"));
    if choice.is_made() {
        let chosen = of_headings(vec![String::new(); width], choice, has_choices);
        return chosen.map_err(|why| with_flags(doubt.unwrap_or((line, why))));
    } else if let Some(doubt) = doubt {
        return Err(with_flags(doubt));
    }
    let orders: &[&[Role]] = match width {
        1 => &[&[Start]],
        2 => &[&[Job, Start], &[Start, Job], &[Start, End], &[Start, Mode]],
        3 => &[&[Job, Start, Mode], &[Job, Start, End], &[Job, Mode, Start], &[Job, Start, Duration], &[Job, Duration, Start], &[Job, End, Start], &[Counter, Job, Start]],
        _ => return Err(with_flags((line, "expected a job, its start and perhaps its mode; with other columns, head these job, start and mode".into()))),
    };
    let of_order = |(place, roles): (usize, &&[Role])| {
        let [job, start, mode, end, duration, counter] = [Job, Start, Mode, End, Duration, Counter]
            .map(|role| roles.iter().position(|&own| own == role));
        Layout {
            job,
            start: start.unwrap_or(0),
            mode,
            end,
            duration,
            counter,
            headings: Vec::new(),
            is_guess: place > 0,
        }
    };
    let is_apt = |layout: &Layout| has_choices || layout.job.is_some() || layout.mode.is_none();
    Ok(orders.iter().enumerate().map(of_order).filter(is_apt).collect())
}

/// A comment is a header only if it is nothing but headings, or nearly so.
fn may_head(title: &Title, choice: &ColumnChoice) -> bool {
    let is_known = |cell: &&String| meaning(cell).is_some() || choice.names(cell);
    !title.is_comment || 2 * title.cells.iter().filter(is_known).count() >= title.cells.len().max(1)
}

/// Whether a line that was not understood is a header all the same, and no remark.
fn is_header(title: &Title, width: usize) -> bool {
    let text = title.cells.join(" ");
    let (roles, is_phrase) = (roles_in(&text), title.is_phrase || title.is_comment);
    let is_of_ranks = roles.contains(&Counter) && title.cells.len() <= width + 2;
    let speaks_of_ends = (roles.contains(&End) || is_of_ranks) && !roles.contains(&Start);
    let is_as_wide =
        title.cells.len() == width || !title.is_by_blanks && title.cells.len() + 1 >= width;
    speaks_of_ends
        || roles.iter().any(|&role| role != roles[0]) && !is_phrase
        || is_as_wide && !is_phrase
}

/// The ways to put a heading over each column. R and pandas have none over their row names.
fn alignments(title: &Title, width: usize) -> Vec<Vec<String>> {
    let of_width = |width: usize| match title.is_by_blanks {
        true if width == 1 => vec![vec![title.cells.join(" ")]],
        true => {
            // In "end time", the second word is no column of starts.
            let is_torn = |pair: &[String]| {
                let is_of_time = matches!(roles_in(&pair[0]).last(), Some(End | Duration));
                is_of_time && key(&pair[1]).starts_with("time")
            };
            groupings(&title.cells, width)
                .into_iter()
                .filter(|headings| !headings.windows(2).any(is_torn))
                .collect()
        }
        false => Vec::from_iter((title.cells.len() == width).then(|| title.cells.clone())),
    };
    let mut all = of_width(width);
    all.extend(
        of_width(width - 1).into_iter().map(|headings| [vec![String::new()], headings].concat()),
    );
    // The last columns may have no heading, or no cells.
    let may_differ = if title.is_by_blanks {
        title.cells.len() + 1 == width
    } else {
        title.cells.len() != width
    };
    if may_differ {
        all.push(
            title
                .cells
                .iter()
                .cloned()
                .chain(std::iter::repeat(String::new()))
                .take(width)
                .collect(),
        );
    }
    all
}

fn of_headings(
    headings: Vec<String>,
    choice: &ColumnChoice,
    has_choices: bool,
) -> Result<Vec<Layout>, String> {
    let find = |given: &Option<String>| {
        let Some(given) = given.as_deref().filter(|given| *given != "0") else { return Ok(None) };
        let by_number = || {
            given.parse::<usize>().ok()?.checked_sub(1).filter(|&column| column < headings.len())
        };
        let found = headings.iter().position(|own| key(own) == key(given)).or_else(by_number);
        found.map(Some).ok_or_else(|| format!("there is no column {}", shown(given)))
    };
    let given = [find(&choice.job)?, find(&choice.start)?, find(&choice.mode)?, find(&choice.end)?];
    let free = || (0..headings.len()).filter(|&column| !given.contains(&Some(column)));
    let with =
        |wanted| Vec::from_iter(free().filter(|&column| meaning(&headings[column]) == wanted));
    let one = |role, may_doubt: bool, what: &str| {
        let sure = with(Some((role, true)));
        match (if sure.is_empty() && may_doubt { with(Some((role, false))) } else { sure })[..] {
            [] => Ok(None),
            [column] => Ok(Some(column)),
            [first, second, ..] => Err(format!(
                "both {} and {} may head the {what}",
                shown(&headings[first]),
                shown(&headings[second])
            )),
        }
    };
    let or_one = |given: Option<usize>, role, may_doubt, what| {
        given.map_or_else(|| one(role, may_doubt, what), |column| Ok(Some(column)))
    };
    let layout = Layout {
        start: or_one(given[1], Start, true, "starts")?.ok_or_else(|| {
            format!("no column is headed start in {}", shown(&headings.join(" ")))
        })?,
        mode: or_one(given[2], Mode, has_choices, "modes")?,
        end: or_one(given[3], End, false, "ends").unwrap_or(None),
        duration: one(Duration, false, "durations").unwrap_or(None),
        headings: headings.clone(),
        ..Layout::default()
    };
    let taken = [Some(layout.start), layout.mode, layout.end, layout.duration];
    let jobs = match with(Some((Job, true))) {
        _ if choice.job.is_some() => vec![given[0]],
        sure if !sure.is_empty() => sure.into_iter().map(Some).collect(),
        _ if free().all(|column| taken.contains(&Some(column))) => vec![None],
        _ => [with(Some((Job, false))), with(None)].concat().into_iter().map(Some).collect(),
    };
    match jobs.is_empty() {
        true => Err(format!("no column is headed job in {}", shown(&headings.join(" ")))),
        false => Ok(jobs.into_iter().map(|job| Layout { job, ..layout.clone() }).collect()),
    }
}
