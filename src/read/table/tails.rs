//! The rules that say where a table ends.

use super::dialect::Layout;
use super::features::{Among, Look};
use super::grid::Row;
use super::guess::{Guess, Verdict, refuse};
use super::headings::{Role, role};
use crate::read::words::{is_number, key};

/// Of a text with more blank lines than this, only the first are looked below.
const MOST_GAPS: usize = 1000;

/// A header in other words, below an empty row or under the same first heading, begins another table. It may have a title.
pub fn second_table(Guess { dialect, sheet, .. }: &mut Guess) -> Verdict {
    let (grid, rows) = (dialect.grid, dialect.rows.start + 1..dialect.rows.end);
    let is_apart = |at: usize| grid.row(at).line > grid.row(at - 1).line + 1;
    let is_titled = |at: usize| {
        at > rows.start
            && is_apart(at - 1)
            && grid.row(at - 1).filled().count() == 1
            && !sheet.recurs(at - 1, Among::All)
    };
    let has_the_first_heading = |at: usize| {
        dialect
            .headings
            .first()
            .is_some_and(|first| !first.is_empty() && *first == grid.row(at).cell(0))
    };
    let may_begin = |&at: &usize| {
        is_apart(at) || has_the_first_heading(at) || at > rows.start && is_apart(at - 1)
    };
    let is_a_header = |&at: &usize| {
        let row = grid.row(at);
        let known = || {
            row.filled()
                .filter(|cell| {
                    cell.len() > 1 && matches!(role(cell), Role::Key | Role::Data | Role::Weight)
                })
                .count()
        };
        let is_an_element = |cell: &str| {
            dialect
                .grid
                .rows(dialect.rows.start..at)
                .any(|above| above.filled().any(|name| name == cell))
        };
        !row.filled().any(is_number)
            && !dialect.is_the_header(row)
            && known() > 1
            && (is_apart(at) || has_the_first_heading(at) || is_titled(at))
            && !row.filled().take(2).any(is_an_element)
            && !dialect.lists().any(|(column, _)| is_an_element(row.cell(column)))
            && !row
                .filled()
                .take(2)
                .any(|cell| grid.from(at + 1).any(|below| below.filled().any(|name| name == cell)))
    };
    let Some(at) = rows
        .clone()
        .filter(may_begin)
        .take(MOST_GAPS)
        .find(is_a_header)
        .filter(|at| at + 1 < rows.end)
    else {
        return Ok(());
    };
    if dialect.layout == Layout::Pairs || sheet.features(at).look > Look::Plain {
        return refuse(
            grid.row(at).line,
            "a second table seems to begin here: give each a file of its own",
        );
    }
    dialect.rows.end = at - usize::from(is_titled(at));
    Ok(())
}

fn is_a_total(row: Row) -> bool {
    let label = key(row.filled().next().unwrap_or(""));
    let label = label
        .split(':')
        .next()
        .unwrap_or("")
        .trim_end_matches(|c: char| c.is_ascii_digit() || c == ' ');
    ["total", "totals", "grand total", "sum", "summe", "gesamt", "somme"].contains(&label)
}

/// Under edges, a label with numbers and no second end is no edge. With a number for its second end it may be one.
pub fn totals_of_edges(Guess { dialect, sheet, format, .. }: &mut Guess) -> Verdict {
    let Some(last) = dialect.rows.clone().skip(1).next_back() else { return Ok(()) };
    let row = dialect.grid.row(last);
    let has_numbers = row.filled().skip(1).all(is_number)
        && row.filled().any(|cell| cell.contains(|c: char| c.is_ascii_digit()));
    if !is_a_total(row) || !has_numbers || sheet.recurs(last, Among::All) {
        return Ok(());
    }
    let ends =
        [dialect.needs[0], dialect.feeds.first().map_or(dialect.needs[0] + 1, |&column| column)];
    match ends.iter().any(|&column| row.cell(column).is_empty()) {
        true => dialect.rows.end = last,
        false if format.is_none() => {
            return refuse(
                row.line,
                "this may be an edge or a row of totals: remove it if it is one of totals",
            );
        }
        false => {}
    }
    Ok(())
}

/// Last rows that no list joins to the others may be totals, or notes below an empty row.
pub fn loose_tasks(guess: &mut Guess) -> Verdict {
    let (rows, links) = (Vec::from_iter(guess.dialect.body()), guess.links()?);
    let joined = links
        .iter()
        .flat_map(|links| &links.listed)
        .map(|&(own, _, other)| other.unwrap_or(0).max(own))
        .max();
    let loose =
        joined.map_or(0, |last| last + 1)..if guess.dialect.merges_rows { 0 } else { rows.len() };
    // Where every task has a number, such as its duration, a note or another table's header has none.
    let is_a_note = |&at: &usize| {
        let are_numbers = |column: usize| {
            rows[..at].iter().all(|row| is_number(row.cell(column)))
                && !is_number(rows[at].cell(column))
        };
        let is_odd = |column| are_numbers(column) && !rows[at].cell(column).is_empty();
        at > 1
            && rows[at].line > rows[at - 1].line + 1
            && !rows[at].filled().any(is_number)
            && guess.dialect.others().any(is_odd)
    };
    match (
        loose.clone().next_back().filter(|&last| is_a_total(rows[last])),
        loose.take(MOST_GAPS).find(is_a_note),
    ) {
        (Some(at), _) => refuse(
            rows[at].line,
            "this may be a task or a row of totals: remove it if it is one of totals",
        ),
        (_, Some(at)) => refuse(
            rows[at].line,
            "this may be a task, a note or a second table: remove what is no task",
        ),
        _ => Ok(()),
    }
}
