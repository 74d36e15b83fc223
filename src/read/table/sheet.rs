//! The first guess, on which the features of rows depend: what parts the cells, and what is a comment.

use std::collections::HashSet;

use super::features::{Look, Sheet};
use super::grid::{BLANK, Cutter, GAP, Grid, Row, is_hash_name, records};
use super::headings::is_unknown_precedence;
use crate::read::lines::Lent;
use crate::read::words::{comment, is_balanced, is_title, ungrouped, whole};

/// In the order of trust.
const SEPARATORS: [&str; 11] = ["\t", ";", ",", "|", "-->", "=>", "->", "→", "<", GAP, BLANK];

/// The separator shows in so many rows.
const VOTERS: usize = 200;

/// The separator is the one that makes a header, or else the one that cuts most rows. `given` are the headings that the
/// user named.
pub fn cut<'a>(lines: &'a [Lent<'a>], given: &'a [String]) -> Sheet<'a> {
    let hash_names = has_hash_names(lines);
    let first: Vec<_> = records(lines, hash_names).take(VOTERS).collect();
    let texts: Vec<&str> = first.iter().map(|(_, text)| &**text).collect();
    let grids = trials(&texts, hash_names);
    let voted = by_vote(&grids, &texts);
    let has_header = |sheet: &Sheet| match sheet.grid.is_by_blanks() && voted != BLANK {
        // Commas may be those of lists, in a table that is aligned by blanks.
        true => {
            sheet.grid.from(0).all(|row| is_cut(&row))
                && sheet.top().take(1).any(|row| row.look == Look::Telling)
                && !texts[0].contains(voted)
        }
        false => sheet.top().any(|row| row.width > 1 && row.look > Look::Plain),
    };
    // The marks within a list may cut a row into something like a header too.
    let headed = grids
        .into_iter()
        .map(|grid| Sheet::new(grid, given))
        .filter(has_header)
        .map(|sheet| sheet.grid);
    let headed = headed
        .min_by_key(|grid| grid.is_by_blanks() || grid.separator != voted)
        .map(|grid| grid.separator);

    let (remarks, body) = lines.split_at(
        lines.partition_point(|line| first.first().is_none_or(|row| line.number < row.0)),
    );
    let (mut cutter, mut doubtful_header) =
        (Cutter::new(headed.unwrap_or(voted), hash_names), None);
    let heads_a_column = |text: &str| {
        let cells = |text: &str| text.split(voted).count();
        voted != BLANK
            && text.split_once(voted).is_some_and(|(first, _)| first == "#")
            && texts.first().is_some_and(|row| cells(row) == cells(text))
    };
    // A header may stand behind a comment's mark: above the rows, or below a title.
    for (remark, is_above) in [(remarks.last(), true), (body.get(1), false)] {
        let Some(remark) = remark.filter(|_| headed.is_none()) else { continue };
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
    records(lines, hash_names).for_each(|(line, text)| cutter.push(line, &text));
    let is_muted = |line: &&Lent| {
        !hash_names && is_hash_name(line.text) && line.text.contains(cutter.grid.separator)
    };
    let muted = body.iter().find(is_muted).map(|line| line.number);
    let mut sheet = Sheet::new(cutter.grid, given);
    (sheet.lines, sheet.muted, sheet.doubtful_header) = (body, muted, doubtful_header);
    sheet
}

/// Some lines by each separator.
fn trials(texts: &[&str], hash_names: bool) -> [Grid; SEPARATORS.len()] {
    SEPARATORS.map(|separator| {
        let mut cutter = Cutter::trial(separator, hash_names);
        texts.iter().for_each(|text| cutter.push(0, &text[..text.floor_char_boundary(1 << 16)]));
        cutter.grid
    })
}

fn is_cut(row: &Row) -> bool {
    row.filled().nth(1).is_some()
}

/// The separator that cuts most rows.
fn by_vote(grids: &[Grid; SEPARATORS.len()], texts: &[&str]) -> &'static str {
    // A comma within `{a,b}` parts nothing, and nor does that of `3 1,000`.
    let is_in_a_number = |row: &Row| {
        let glued = || row.cells().collect::<Vec<_>>().join(",");
        row.cells().any(|cell| cell.contains(' '))
            && glued().split(' ').all(|word| ungrouped(word).or(whole(word)).is_some())
    };
    let cut_rows = |grid: &Grid| {
        grid.from(0)
            .filter(|row| is_cut(row) && is_balanced(row.cell(0)) && !is_in_a_number(row))
            .count()
    };
    // Nor do the bars of partitions like `12|3 123`.
    let [.., by_blanks] = grids;
    let are_two_words = by_blanks.from(0).all(|row| {
        row.cells().all(|cell| cell.trim_matches('|') == cell)
            && (row.len() == 2 || !row.cells().any(|cell| cell.contains('|')))
    });
    let votes = |grid: &Grid| match grid.separator {
        GAP => 0,
        "|" if are_two_words => 0,
        // Names may hold blanks, so blanks are the separator only where nothing else is in most lines.
        BLANK => cut_rows(grid) / 2,
        _ => cut_rows(grid),
    };
    // An arrow between blanks wins a tie.
    let is_spaced = |grid: &Grid| {
        grid.is_by_arrows()
            && texts.iter().any(|text| text.contains(&format!(" {} ", grid.separator)))
    };
    let best = grids.iter().rev().max_by_key(|grid| (votes(grid), is_spaced(grid)));
    best.filter(|grid| votes(grid) > 0).map_or(BLANK, |grid| grid.separator)
}

/// A comment as a grid of one row, if it may be a header; and whether it surely is. Its mark may be the heading of the
/// first column.
fn commented_header(text: &str, given: &[String]) -> Option<(Grid, bool)> {
    let rest = comment(text)?;
    let is_heading = rest.trim_start_matches(' ').starts_with([',', ';', '\t', '|', '"']);
    let mut readings = Vec::new();
    for (cells, is_likely) in [(rest, !is_heading), (text, is_heading)] {
        for sheet in trials(&[cells], true).map(|grid| Sheet::new(grid, given)) {
            let is_by_blanks = sheet.grid.is_by_blanks();
            if sheet.top().any(|row| row.width > 1 && row.look == Look::Telling)
                && !(is_by_blanks && is_talk(text))
            {
                readings.push((sheet.grid, is_likely && !is_by_blanks));
            }
        }
    }
    readings.into_iter().min_by_key(|(_, is_sure)| !is_sure)
}

fn is_talk(text: &str) -> bool {
    let small =
        ["a", "the", "of", "is", "are", "and", "then", "each", "in", "its", "must", "means"];
    is_title(text) || text.split_whitespace().any(|word| small.contains(&&*word.to_lowercase()))
}

/// Whether a comment may be a header that speaks of precedence, in words that are not known.
fn is_odd_header(text: &str) -> bool {
    let mut words = text.split(|c: char| !c.is_alphabetic());
    comment(text).is_some() && !is_talk(text) && words.any(is_unknown_precedence)
}

/// Whether names begin with `#`: one that begins a line comes again within another, or most lines begin
/// with such a number.
fn has_hash_names(lines: &[Lent]) -> bool {
    fn tokens(text: &str) -> impl Iterator<Item = &str> {
        text.split([',', ';', '\t', '|', '"', '\'', ' ', '[', ']'])
            .filter(|token| !token.is_empty())
    }
    let firsts = || {
        lines
            .iter()
            .filter(|line| is_hash_name(line.text))
            .filter_map(|line| tokens(line.text).next())
    };
    let numbered =
        firsts().filter(|first| first[1..].bytes().all(|byte| byte.is_ascii_digit())).count();
    let firsts: HashSet<_> = firsts().take(1 << 16).collect();
    let names_one = |line: &Lent| tokens(line.text).skip(1).any(|token| firsts.contains(token));
    let is_headed = || {
        let top = lines.iter().take_while(|line| !is_hash_name(line.text)).count();
        (1..=numbered.min(2)).contains(&top) && top + numbered == lines.len()
    };
    !firsts.is_empty() && (lines.iter().any(names_one) || is_headed())
}
