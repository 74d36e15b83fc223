//! The first guess, on which the features of rows depend: what parts the cells, and what is a comment.

use std::collections::HashSet;

use super::features::Sheet;
use super::grid::{BLANK, Cutter, GAP, Grid, Row, is_hash_name, records};
use super::headings::is_unknown_precedence;
use crate::read::lines::Lent;
use crate::read::words::{comment, is_balanced, is_title, ungrouped, whole};

/// In the order of trust.
const SEPARATORS: [&str; 11] = ["\t", ";", ",", "|", "-->", "=>", "->", "→", "<", GAP, BLANK];

/// The separator shows in so many rows.
const VOTERS: usize = 200;

/// The separator is the one that makes a header, or else the one that cuts most rows.
pub fn cut<'a>(all: &'a [Lent<'a>], given: &'a [String]) -> Sheet<'a> {
    let hash_names = has_hash_names(all);
    let first: Vec<_> = records(all, hash_names).take(VOTERS).collect();
    let texts: Vec<&str> = first.iter().map(|(_, text)| &**text).collect();
    let sheets = trials(&texts, hash_names, given);
    let voted = by_vote(&sheets, &texts);
    let has_header = |sheet: &&Sheet| match sheet.grid.is_by_blanks() && voted != BLANK {
        // Commas may be those of lists, in a table that is aligned by blanks.
        true => is_telling(sheet) && sheet.grid.from(0).all(is_cut) && !texts[0].contains(voted),
        false => sheet.top().any(|row| row.is_named || row.order.is_some()),
    };
    // The marks within a list may cut a row into something like a header too.
    let is_second = |sheet: &&Sheet| sheet.grid.is_by_blanks() || sheet.grid.separator != voted;
    let headed = sheets.iter().filter(has_header).min_by_key(is_second);
    let mut cutter = Cutter::new(headed.map_or(voted, |sheet| sheet.grid.separator), hash_names);

    // A header may stand behind a comment's mark: above the rows, or below a title.
    let start = all.partition_point(|line| first.first().is_none_or(|row| line.number < row.0));
    let ((remarks, lines), mut doubtful_header) = (all.split_at(start), None);
    let heads_a_column = |text: &str| {
        let is_as_wide = |row: &&str| row.split(voted).count() == text.split(voted).count();
        voted != BLANK
            && text.starts_with(&format!("#{voted}"))
            && texts.first().is_some_and(is_as_wide)
    };
    for (remark, is_above) in [(remarks.last(), true), (lines.get(1), false)] {
        let (Some(remark), None) = (remark, headed) else { continue };
        match commented_header(remark.text, given) {
            Some((header, true)) if is_above => {
                let is_used = texts.iter().any(|text| text.contains(header.separator));
                cutter = Cutter::new(if is_used { header.separator } else { voted }, hash_names);
                cutter.add_row(remark.number, header.from(0).flat_map(Row::cells));
            }
            None if !(is_odd_header(remark.text) || is_above && heads_a_column(remark.text)) => {}
            _ => doubtful_header = doubtful_header.or(Some(remark)),
        }
    }
    records(all, hash_names).for_each(|(line, text)| cutter.push(line, &text));
    let is_muted =
        |line: &&Lent| is_hash_name(line.text) && line.text.contains(cutter.grid.separator);
    let muted = if hash_names { None } else { lines.iter().find(is_muted).map(|line| line.number) };
    Sheet { grid: cutter.grid, given, lines, muted, doubtful_header, ..Sheet::default() }
}

/// Some lines by each separator.
fn trials<'a>(texts: &[&str], hash_names: bool, given: &'a [String]) -> [Sheet<'a>; 11] {
    SEPARATORS.map(|separator| {
        let mut cutter = Cutter::new(separator, hash_names);
        cutter.is_trial = true;
        texts.iter().for_each(|text| cutter.push(0, &text[..text.floor_char_boundary(1 << 16)]));
        Sheet { grid: cutter.grid, given, ..Sheet::default() }
    })
}

fn is_cut(row: Row) -> bool {
    row.filled().nth(1).is_some()
}

fn is_telling(sheet: &Sheet) -> bool {
    sheet.grid.len() > 0 && sheet.features(0).is_telling
}

fn by_vote(sheets: &[Sheet; 11], texts: &[&str]) -> &'static str {
    // A comma within `{a,b}` parts nothing, and nor does that of `3 1,000`.
    let is_number = |word: &str| ungrouped(word).or(whole(word)).is_some();
    let are_numbers = |row: Row| Vec::from_iter(row.cells()).join(",").split(' ').all(is_number);
    let is_within = |row: Row| row.cells().any(|cell| cell.contains(' ')) && are_numbers(row);
    let counts = |&row: &Row| is_cut(row) && is_balanced(row.cell(0)) && !is_within(row);
    // Nor do the bars of partitions like `12|3 123`.
    let are_two_words = sheets[SEPARATORS.len() - 1].grid.from(0).all(|row| {
        row.cells()
            .all(|cell| cell.trim_matches('|') == cell && (row.len() == 2 || !cell.contains('|')))
    });
    let votes = |grid: &Grid| match grid.separator {
        GAP => 0,
        "|" if are_two_words => 0,
        // Names may hold blanks, so blanks are the separator only where nothing else is in most lines.
        separator => grid.from(0).filter(counts).count() / if separator == BLANK { 2 } else { 1 },
    };
    // An arrow between blanks wins a tie.
    let is_spaced = |mark: &str| texts.iter().any(|text| text.contains(&format!(" {mark} ")));
    let merit = |grid: &&Grid| (votes(grid), grid.is_by_arrows() && is_spaced(grid.separator));
    let best = sheets.iter().map(|sheet| &sheet.grid).rev().max_by_key(merit);
    best.filter(|grid| votes(grid) > 0).map_or(BLANK, |grid| grid.separator)
}

/// A comment as a grid of one row, if it may be a header; and whether it surely is. Its mark may be
/// the heading of the first column.
fn commented_header(text: &str, given: &[String]) -> Option<(Grid, bool)> {
    let (rest, mut readings) = (comment(text)?, Vec::new());
    let is_heading = rest.trim_start_matches(' ').starts_with([',', ';', '\t', '|', '"']);
    for (cells, is_likely) in [(rest, !is_heading), (text, is_heading)] {
        for Sheet { grid, .. } in trials(&[cells], true, given).into_iter().filter(is_telling) {
            let (is_sure, is_prose) =
                (is_likely && !grid.is_by_blanks(), grid.is_by_blanks() && is_talk(text));
            readings.extend((!is_prose).then_some((grid, is_sure)));
        }
    }
    readings.into_iter().min_by_key(|(_, is_sure)| !is_sure)
}

fn is_talk(text: &str) -> bool {
    let is_small = |word: &str| " a the of is are and then each in its must means ".contains(word);
    is_title(text)
        || text.split_whitespace().any(|word| is_small(&format!(" {word} ").to_lowercase()))
}

/// Whether a comment may be a header that speaks of precedence, in words that are not known.
fn is_odd_header(text: &str) -> bool {
    let mut words = text.split(|c: char| !c.is_alphabetic());
    comment(text).is_some() && !is_talk(text) && words.any(is_unknown_precedence)
}

/// Whether names begin with `#`: one that begins a line comes again within another, or most lines
/// begin with such a number.
fn has_hash_names(lines: &[Lent]) -> bool {
    fn tokens<'a>(line: &Lent<'a>) -> impl Iterator<Item = &'a str> + use<'a> {
        line.text.split(|c| ",;\t|\"' []".contains(c)).filter(|token| !token.is_empty())
    }
    let marked = lines.iter().filter(|line| is_hash_name(line.text));
    let firsts = marked.filter_map(|line| tokens(line).next());
    let numbered =
        firsts.clone().filter(|name| name[1..].bytes().all(|c| c.is_ascii_digit())).count();
    let firsts: HashSet<_> = firsts.take(1 << 16).collect();
    let names_one = |line| tokens(line).skip(1).any(|token| firsts.contains(token));
    let top = lines.iter().take_while(|line| !is_hash_name(line.text)).count();
    let is_headed = (1..=numbered.min(2)).contains(&top) && top + numbered == lines.len();
    !firsts.is_empty() && (is_headed || lines.iter().any(names_one))
}
