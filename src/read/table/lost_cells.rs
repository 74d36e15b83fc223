//! The rules that refuse a task table in which a cell may have slipped, or would be lost.

use std::collections::HashSet;

use super::grid::{BLANK, Row};
use super::guess::{Guess, Ruling, refuse};
use super::headings::{Role, may_be_one};
use super::links::{Links, key_of};
use super::lists;
use crate::read::words::{shown, whole};

/// A cell has no heading, or blanks hide which cells are empty.
pub fn ragged_rows(table: &mut Guess) -> Ruling {
    let (grid, columns) = (table.grid, table.headings.len());
    let ends_in_a_list = table.lists().any(|(column, _)| column + 1 == columns);
    let follows_a_list = |row: &Row| table.lists().any(|list| !row.cell(list.0 + 1).is_empty());
    let width = columns + table.header.map_or(0, |at| grid.row(at).width() - grid.row(at).len());
    let width = table.body().map(Row::width).fold(width + 1, usize::min).max(width);
    let is_long = |row: &Row| row.len() > columns || (row.width() > width && follows_a_list(row));
    let why = format!("the row has more cells than the header's {columns}; put a list in quotes");
    refuse(table.body().find(|row| !ends_in_a_list && is_long(row)).map(|row| row.line), &why)?;
    // A last list may be empty, if some row shows that it is the one that is left out.
    let is_cut =
        grid.separator == BLANK && table.headings.windows(2).any(|w| may_be_one(w[0], w[1]));
    let is_shown = table.lists().count() == 1 && table.body().any(|row| row.len() >= columns);
    let least = columns - usize::from(ends_in_a_list && is_shown && !is_cut);
    let why = "the row lacks cells, and blanks do not show which are empty; write - for those";
    refuse(
        table.body().find(|row| grid.is_by_blanks() && row.len() < least).map(|row| row.line),
        why,
    )?;
    refuse(
        table.sheet.muted,
        "this may be a comment or a task; put a blank after the # of a comment",
    )
}

/// A program puts the same blanks between all cells, and so twice as many around an empty one.
/// Columns that are aligned by eye do not fit that.
pub fn hollow_rows(table: &mut Guess) -> Ruling {
    let (columns, header) = (table.headings.len(), table.line());
    let has_gaps = table.grid.is_by_blanks() && table.body().any(|row| row.len() < columns);
    let mut lines = table.sheet.lines.iter().skip_while(|line| line.number < header);
    let top = match lines.next() {
        Some(top) if has_gaps && table.header.is_some() => top.text,
        _ => "",
    };
    let gap = top.split(|c| c != ' ').filter(|run| !run.is_empty()).max_by_key(|run| run.len());
    let Some(gap) = gap else { return Ok(()) };
    let cut = lines.map(|line| (line.number, line.text.trim_end().split(gap).enumerate()));
    let is_odd =
        |(at, cell): (usize, &str)| cell.starts_with(' ') || cell.is_empty() && at + 1 >= columns;
    let is_by_eye = cut.clone().any(|(_, mut cells)| cells.any(is_odd));
    let mut hollow = cut.filter(|(_, cells)| !is_by_eye && cells.clone().any(|c| c.1.is_empty()));
    refuse(hollow.next().map(|row| row.0), "these blanks may hold an empty cell; write - for it")
}

/// How a name with no row could be read rightly, if that can be told. A piece of a name, a link in
/// an unknown form and a placeholder are no tasks.
fn advice(links: &Links, name: &str) -> &'static str {
    let spelled = links.names.spelling(name);
    let is_a_piece = |key: &String| key.split([',', ';', '|']).any(|piece| piece.trim() == spelled);
    let is_a_cut = |&(at, c): &(usize, char)| {
        !c.is_alphanumeric() || c.is_alphabetic() && whole(&name[..at]).is_some()
    };
    let cuts = name.char_indices().take(200).filter(is_a_cut);
    let mut parts = cuts.flat_map(|(at, c)| [&name[..at], &name[at + c.len_utf8()..]]);
    let is_a_row = whole(name).is_some_and(|number| (1..=links.rows.len()).contains(&number));
    match () {
        _ if is_a_row && links.known() == 0 => ". --key-column 0 makes it the number of a row",
        _ if links.rows.keys().any(is_a_piece) => ". It is a piece of a name, which needs quotes",
        _ if lists::is_placeholder(name) || name.starts_with('0') => "",
        _ if parts.any(|part| links.get(part.trim()).is_some()) => "",
        _ => ". If it is a task, --allow-missing adds it",
    }
}

pub fn missing_names(table: &mut Guess) -> Ruling {
    for (links, (column, _)) in table.links()?.iter().zip(table.lists()) {
        links.fault.clone().map_or(Ok(()), Err)?;
        if let Some((line, name)) = links.missing
            && !table.options.allow_missing
        {
            let (list, key, help) =
                (table.name(column), table.name(links.key), advice(links, name));
            let why = format!("{list} names {}, which has no row in {key}{help}", shown(name));
            return refuse(line, &why);
        }
    }
    Ok(())
}

/// A 0 may mean none, or be the least element of an edge list.
pub fn zero(table: &mut Guess) -> Ruling {
    let (links, rows) = (&table.links()?[0], Vec::from_iter(table.body()));
    let column = table.lists().next().map_or(0, |list| list.0);
    let (name, mark) = (|at| key_of(links.key, at, rows[at]), |at: usize| rows[at].cell(column));
    let is_a_pair = table.headings.len() == 2 && !table.headings[column].ends_with(['s', 'S', ')']);
    let are_numbers = is_a_pair && (0..rows.len()).all(|at| whole(mark(at)).is_some());
    let with_lists: HashSet<_> = links.listed.iter().map(|link| links.get(&name(link.0))).collect();
    let is_a_set = |at| mark(at) == "{}" && name(at).starts_with('{');
    let is_an_end =
        |&at: &usize| are_numbers || with_lists.contains(&links.get(&name(at))) || is_a_set(at);
    let is_none = |&at: &usize| lists::may_be_bottom(mark(at)) && links.get(mark(at)).is_none();
    let Some(at) = (0..rows.len()).filter(is_none).find(is_an_end) else { return Ok(()) };
    let how = "Say the first with --key-column, or the second with --predecessor-column and --successor-column";
    let why = format!("{} may mean none, as in a task table, or be an element. {how}", mark(at));
    refuse((!table.merges).then_some(rows[at].line), &why)
}

/// A column that is left out may hold a part of the order, or the rest of a list that had no quotes.
pub fn unused_columns(table: &mut Guess) -> Ruling {
    let (links, is_given) = (table.links()?, table.options.has_columns());
    let (keys, is_bare) = (&links[0], links.iter().all(|links| links.listed.is_empty()));
    for column in table.others().filter(|&c| !is_given && !table.keys.contains(&Some(c))) {
        let names_another = |&(at, row): &(usize, Row)| {
            let names = lists::read(row.cell(column), &|name| keys.get(name).is_some()).names;
            let is_other = |name: &str| keys.get(name).is_some_and(|found| found.0 != at);
            let is_sure = |name: &&str| is_other(name) && (is_bare || whole(name).is_none());
            !names.is_empty() && names.iter().all(is_sure)
        };
        let is_filled = |row: Row| !lists::read(row.cell(column), &|_| false).names.is_empty();
        let mut filled = table.body().enumerate().filter(|(_, row)| is_filled(*row));
        let is_suspect = match filled.clone().all(|row| names_another(&row)) {
            true => table.roles[column] == Role::Unknown,
            false => !is_bare && table.lists().any(|list| list.0 + 1 == column),
        };
        let how =
            "Put a list in quotes, or name it with --predecessor-column or --successor-column";
        let why =
            format!("{} names another task, and would be left out. {how}", table.name(column));
        refuse(filled.find(|row| is_suspect && names_another(row)).map(|row| row.1.line), &why)?;
    }
    Ok(())
}
