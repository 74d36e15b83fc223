//! The rules that refuse a task table in which a cell may have slipped, or would be lost.

use std::collections::HashSet;

use super::grid::{BLANK, Row};
use super::guess::{Guess, Verdict, refuse};
use super::headings::{Role, may_be_one};
use super::links::{Links, key_of};
use super::lists;
use crate::read::words::{shown, whole};

/// A cell has no heading, or blanks hide which cells are empty.
pub fn ragged_rows(Guess { dialect, sheet, .. }: &mut Guess) -> Verdict {
    let (grid, columns) = (dialect.grid, dialect.headings.len());
    let ends_in_a_list = dialect.lists().any(|(column, _)| column + 1 == columns);
    let follows_a_list = |row: Row| {
        dialect.lists().any(|(column, _)| column + 1 < columns && !row.cell(column + 1).is_empty())
    };
    let width = columns + dialect.header.map_or(0, |at| grid.row(at).width() - grid.row(at).len());
    let narrowest = dialect.body().map(Row::width).min().unwrap_or(0);
    // A last list may be empty, if some row shows that it is the one that is left out.
    let may_be_short = ends_in_a_list
        && dialect.lists().count() == 1
        && dialect.body().any(|row| row.len() >= columns)
        && !(grid.separator == BLANK
            && dialect.headings.windows(2).any(|words| may_be_one(words[0], words[1])));
    for row in dialect.body() {
        let is_long = row.len() > columns
            || (row.width() > width.max(narrowest.min(width + 1)) && follows_a_list(row));
        if is_long && !ends_in_a_list {
            return refuse(
                row.line,
                format!("the row has more cells than the header's {columns}; put a list in quotes"),
            );
        } else if grid.is_by_blanks() && row.len() + usize::from(may_be_short) < columns {
            let found = row.len();
            return refuse(
                row.line,
                format!(
                    "the row has {found} of {columns} cells, and blanks do not show which are empty; write - for those"
                ),
            );
        }
    }
    sheet.muted.map_or(Ok(()), |line| {
        refuse(line, "this may be a comment or a task; put a blank after the # of a comment")
    })
}

/// A program puts the same blanks between all cells, and so twice as many around an empty one. Columns that are aligned
/// by eye do not fit that.
pub fn hollow_rows(Guess { dialect, sheet, .. }: &mut Guess) -> Verdict {
    let has_short_rows =
        dialect.grid.is_by_blanks() && dialect.body().any(|row| row.len() < dialect.headings.len());
    let lines = &sheet.lines[sheet.lines.partition_point(|line| line.number < dialect.line())..];
    let Some((top, body)) = lines.split_first().filter(|(top, _)| {
        has_short_rows && dialect.header.is_some() && !top.text.starts_with(' ')
    }) else {
        return Ok(());
    };
    let Some(gap) =
        top.text.split(|c| c != ' ').filter(|run| !run.is_empty()).max_by_key(|run| run.len())
    else {
        return Ok(());
    };
    let cells = || {
        body.iter().flat_map(|line| {
            line.text
                .trim_end()
                .split(gap)
                .enumerate()
                .map(|(column, cell)| (line.number, column, cell))
        })
    };
    let is_by_eye = cells().any(|(_, column, cell)| {
        cell.starts_with(' ') || (cell.is_empty() && column + 1 >= dialect.headings.len())
    });
    let hollow = cells().find(|(_, _, cell)| cell.is_empty() && !is_by_eye);
    hollow.map_or(Ok(()), |(line, ..)| {
        refuse(line, "these blanks may hold an empty cell; write - for it")
    })
}

/// How a name with no row could be read rightly, if that can be told. A piece of a name, a link in an unknown form and a
/// placeholder are no tasks.
fn advice(links: &Links, name: &str) -> &'static str {
    let spelled = links.names.spelling(name);
    let is_a_piece = |key: &String| key.split([',', ';', '|']).any(|piece| piece.trim() == spelled);
    let ends = name.char_indices().filter(|&(at, c)| {
        at > 0 && (!c.is_alphanumeric() || c.is_alphabetic() && whole(&name[..at]).is_some())
    });
    let has_a_task = ends.take(64).any(|(at, c)| {
        [&name[..at], &name[at + c.len_utf8()..]]
            .iter()
            .any(|part| links.get(part.trim()).is_some())
    });
    match whole(name) {
        Some(number) if links.known() == 0 && (1..=links.rows.len()).contains(&number) => {
            ". --key-column 0 makes it the number of a row"
        }
        _ if links.rows.keys().any(is_a_piece) => {
            ". It is a piece of a name that has a separator in it, and so needs quotes"
        }
        _ if has_a_task || lists::is_placeholder(name) || name.starts_with('0') => "",
        _ => ". If it is a task, --allow-missing adds it",
    }
}

pub fn missing_names(guess: &mut Guess) -> Verdict {
    for (links, (column, _)) in guess.links()?.iter().zip(guess.dialect.lists()) {
        links.fault.clone().map_or(Ok(()), Err)?;
        if let Some((line, name)) = links.missing.filter(|_| !guess.options.allow_missing) {
            let (list, key) = (guess.dialect.name(column), guess.dialect.key_name(links.key));
            return refuse(
                line,
                format!(
                    "{list} names {}, which has no row in {key}{}",
                    shown(name),
                    advice(links, name)
                ),
            );
        }
    }
    Ok(())
}

/// A 0 may mean none, or be the least element of an edge list.
pub fn zero(guess: &mut Guess) -> Verdict {
    let (dialect, links) = (&guess.dialect, &guess.links()?[0]);
    let (column, rows) =
        (dialect.lists().next().map_or(0, |list| list.0), Vec::from_iter(dialect.body()));
    let is_singular = !dialect.headings[column].ends_with(['s', 'S', ')']);
    let are_numbers = is_singular
        && dialect.headings.len() == 2
        && rows.iter().all(|row| whole(row.cell(column)).is_some());
    let name = |at: usize| key_of(links.key, at, rows[at]);
    let with_lists: HashSet<_> = links.listed.iter().map(|link| links.get(&name(link.0))).collect();
    let is_doubtful = |&(at, mark): &(usize, &str)| {
        !dialect.merges_rows
            && lists::may_be_bottom(mark)
            && links.get(mark).is_none()
            && (are_numbers
                || with_lists.contains(&links.get(&name(at)))
                || mark == "{}" && name(at).starts_with('{'))
    };
    let Some((at, mark)) = rows.iter().map(|row| row.cell(column)).enumerate().find(is_doubtful)
    else {
        return Ok(());
    };
    refuse(
        rows[at].line,
        format!(
            "{mark} may mean none, as in a task table, or be an element, as in an edge list. Say the first with --key-column, or the second with --predecessor-column and --successor-column"
        ),
    )
}

/// A column that is left out may hold a part of the order, or the rest of a list that had no quotes.
pub fn unused_columns(guess: &mut Guess) -> Verdict {
    let (dialect, links) = (&guess.dialect, guess.links()?);
    let is_bare = links.iter().all(|links| links.listed.is_empty());
    let is_unused = |column: &usize| {
        !guess.has_given_columns() && links.iter().all(|links| links.key.column() != Some(*column))
    };
    for column in dialect.others().filter(is_unused) {
        let names_another = |&(at, row): &(usize, Row)| {
            let names = lists::read(row.cell(column), &|name| links[0].get(name).is_some()).names;
            let is_another = |name: &&str| {
                links[0].get(name).is_some_and(|found| found.0 != at)
                    && (is_bare || whole(name).is_none())
            };
            !names.is_empty() && names.iter().all(is_another)
        };
        let mut filled = dialect
            .body()
            .enumerate()
            .filter(|(_, row)| !lists::read(row.cell(column), &|_| false).names.is_empty());
        let is_suspect = match filled.clone().all(|row| names_another(&row)) {
            true => dialect.roles[column] == Role::Unknown,
            false => !is_bare && dialect.lists().any(|list| list.0 + 1 == column),
        };
        if let Some((_, row)) = filled.find(|row| is_suspect && names_another(row)) {
            let name = dialect.name(column);
            return refuse(
                row.line,
                format!(
                    "{name} names another task, and would be left out. Put a list in quotes, or say which columns hold the order with --predecessor-column or --successor-column"
                ),
            );
        }
    }
    Ok(())
}
