//! The rules that say where a table ends.

use super::dialect::Layout;
use super::grid::Row;
use super::guess::{Guess, Ruling, refuse};
use super::headings::{Role, role};
use crate::read::words::{is_number, key};

/// Of a text with more empty rows than this, only the first are looked below.
const MOST_GAPS: usize = 1000;

/// A header in other words begins another table, below an empty row or under the same first
/// heading. It may have a title.
pub fn second_table(table: &mut Guess) -> Ruling {
    let (grid, start, end) = (table.grid, table.rows.start, table.rows.end);
    let is_apart = |at: usize| at > start && grid.row(at).line > grid.row(at - 1).line + 1;
    let is_titled = |at: usize| is_apart(at - 1) && grid.row(at - 1).filled().count() == 1;
    let is_alike = |at| table.headings.first().is_some_and(|&h| h == grid.row(at).cell(0));
    let is_known = |cell: &&str| matches!(role(cell), Role::Key | Role::Data | Role::Weight);
    let is_a_header = |&at: &usize| {
        let (row, others) = (grid.row(at), grid.rows(start..at).chain(grid.from(at + 1)));
        let is_a_name = |cell| others.clone().any(|other| other.filled().any(|name| name == cell));
        let listed = table.lists().map(|(column, _)| row.cell(column));
        !(row.filled().any(is_number) || table.is_the_header(row))
            && row.filled().filter(|cell| cell.len() > 1).filter(is_known).count() > 1
            && !row.filled().take(2).chain(listed).any(is_a_name)
    };
    let rows = (start + 1..end.saturating_sub(1))
        .filter(|&at| is_apart(at) || is_titled(at) || is_alike(at));
    let Some(at) = rows.take(MOST_GAPS).find(is_a_header) else { return Ok(()) };
    let may_be_needed = table.layout == Layout::Pairs || table.sheet.features(at).order.is_some();
    table.rows.end = at - usize::from(is_titled(at) && !table.sheet.recurs(at - 1, 0));
    let why = "a second table seems to begin here: give each a file of its own";
    refuse(may_be_needed.then(|| grid.row(at).line), why)
}

/// Where the header comes again, a lone word just above it is the title of that section, if every task has more cells.
pub fn section_titles(table: &mut Guess) -> Ruling {
    let (grid, is_lone) = (table.grid, |row: &Row| row.filled().count() == 1);
    let is_a_title = |&at: &usize| {
        let row = grid.row(at);
        is_lone(&row)
            && table.is_the_header(grid.row(at + 1))
            && !row.filled().any(is_number)
            && !table.sheet.recurs(at, 0)
    };
    let rows = table.rows.start..table.rows.end.saturating_sub(1);
    let titles =
        Vec::from_iter(rows.filter(is_a_title).take(MOST_GAPS).map(|at| grid.row(at).line));
    if table.headings.len() > 2 && table.body().filter(is_lone).count() == titles.len() {
        table.titles = titles;
    }
    Ok(())
}

fn is_a_total(row: Row) -> bool {
    let label = key(row.filled().next().and_then(|cell| cell.split(':').next()).unwrap_or(""));
    ["total", "totals", "grand total", "sum", "summe", "gesamt", "somme"].contains(&&*label)
}

/// A label with numbers and no second end is no edge. With a number for its second end it may be one.
pub fn totals(table: &mut Guess) -> Ruling {
    let Some(last) = table.rows.clone().skip(1).next_back() else { return Ok(()) };
    let row = table.grid.row(last);
    let has_numbers = row.filled().any(|cell| cell.contains(|c: char| c.is_ascii_digit()));
    let is_a_sum = is_a_total(row) && has_numbers && row.filled().skip(1).all(is_number);
    let label = Vec::from_iter(row.cells().position(|cell| !cell.is_empty()));
    if !is_a_sum || table.sheet.recurs_in(last, &label, 0) {
        return Ok(());
    }
    let is_an_edge = table.lists().all(|(column, _)| !row.cell(column).is_empty());
    table.rows.end -= usize::from(!is_an_edge);
    let why = "this may be an edge or a row of totals: remove it if it is one of totals";
    refuse((is_an_edge && table.options.format.is_none()).then_some(row.line), why)
}

/// Last rows that no list joins to the others may be totals, or notes below an empty row.
pub fn loose_tasks(table: &mut Guess) -> Ruling {
    let (rows, listed) =
        (Vec::from_iter(table.body()), table.links()?.iter().flat_map(|l| &l.listed));
    let joined = listed.map(|&(own, _, other)| other.unwrap_or(0).max(own) + 1).max().unwrap_or(0);
    let loose = joined..if table.merges { 0 } else { rows.len() };
    let total = loose.clone().next_back().filter(|&last| is_a_total(rows[last]));
    let why = "this may be a task or a row of totals: remove it if it is one of totals";
    refuse(total.map(|at| rows[at].line), why)?;
    // Where every task has a number, such as its duration, a note has a word.
    let is_a_note = |&at: &usize| {
        let are_numbers = |column| rows[..at].iter().all(|row| is_number(row.cell(column)));
        let is_odd = |column| !rows[at].cell(column).is_empty() && are_numbers(column);
        !rows[at].filled().any(is_number) && table.others().any(is_odd)
    };
    let apart = loose.filter(|&at| at > 1 && rows[at].line > rows[at - 1].line + 1);
    let why = "this may be a task, a note or a second table: remove what is no task";
    refuse(apart.take(MOST_GAPS).find(is_a_note).map(|at| rows[at].line), why)
}
