//! Choosing what parts the cells of a table.

use super::cutter::Cutter;
use super::{BLANK, GAP, HEADER_ROWS, Look, Row, Table};
use crate::read::words::is_balanced;

/// In the order of trust.
const SEPARATORS: [&str; 11] = ["\t", ";", ",", "|", "-->", "=>", "->", "→", "<", GAP, BLANK];

/// Some lines by each separator.
pub fn trials(texts: &[&str], hash_names: bool) -> [Table; SEPARATORS.len()] {
    SEPARATORS.map(|separator| {
        let mut cutter = Cutter::trial(separator, hash_names);
        texts.iter().for_each(|text| cutter.push(0, &text[..text.floor_char_boundary(1 << 16)]));
        cutter.table
    })
}

fn is_cut(row: &Row) -> bool {
    row.filled().nth(1).is_some()
}

/// The separator that cuts most rows.
fn by_vote(tables: &[Table; SEPARATORS.len()], texts: &[&str]) -> &'static str {
    // A comma within `{a,b}` parts nothing.
    let cut_rows = |table: &Table| {
        table.rows().iter().filter(|row| is_cut(row) && is_balanced(row.cell(0))).count()
    };
    // Nor do the bars of partitions like `12|3 123`.
    let [.., by_blanks] = tables;
    let are_two_words = by_blanks.rows().iter().all(|row| {
        row.cells().all(|cell| cell.trim_matches('|') == cell)
            && (row.len() == 2 || !row.cells().any(|cell| cell.contains('|')))
    });
    let votes = |table: &Table| match table.separator {
        GAP => 0,
        "|" if are_two_words => 0,
        // Names may hold blanks, so blanks are the separator only where nothing else is in most lines.
        BLANK => cut_rows(table) / 2,
        _ => cut_rows(table),
    };
    // An arrow between blanks wins a tie.
    let is_spaced = |table: &Table| {
        table.is_by_arrows()
            && texts.iter().any(|text| text.contains(&format!(" {} ", table.separator)))
    };
    let best = tables.iter().rev().max_by_key(|table| (votes(table), is_spaced(table)));
    best.filter(|table| votes(table) > 0).map_or(BLANK, |table| table.separator)
}

/// The separator that cuts most of some lines, and the one that makes a header among them.
pub fn choose(
    texts: &[&str],
    hash_names: bool,
    look: &dyn Fn(Row) -> Look,
) -> (&'static str, Option<&'static str>) {
    let tables = trials(texts, hash_names);
    let voted = by_vote(&tables, texts);
    let has_header = |table: &&Table| match table.is_by_blanks() && voted != BLANK {
        // Commas may be those of lists, in a table that is aligned by blanks.
        true => {
            table.rows().iter().all(|row| is_cut(&row))
                && table
                    .rows()
                    .get(0)
                    .is_some_and(|row| look(row) == Look::Telling && !texts[0].contains(voted))
        }
        false => table
            .rows()
            .iter()
            .take(HEADER_ROWS)
            .any(|row| row.len() > 1 && look(row) > Look::Plain),
    };
    // The marks within a list may cut a row into something like a header too.
    let headed = tables
        .iter()
        .filter(has_header)
        .min_by_key(|table| table.is_by_blanks() || table.separator != voted);
    (voted, headed.map(|table| table.separator))
}
