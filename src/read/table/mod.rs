//! Rows of cells, as people type them and spreadsheets save them.

mod cutter;
mod separator;

use std::borrow::Cow;
use std::collections::HashSet;
use std::ops::Range;

use super::headings::is_unknown_precedence;
use super::lines::Lent;
use super::words::{comment, is_title, whole};
use crate::interrupt;
use cutter::Cutter;
use separator::trials;

/// As separators: a run of blanks, and any blank.
const GAP: &str = "  ";
const BLANK: &str = " ";

/// A header lies among so many rows, and the separator shows in so many.
pub const HEADER_ROWS: usize = 5;
const VOTERS: usize = 200;

/// Rows of trimmed cells, none of them all empty.
#[derive(Default)]
pub struct Table {
    text: String,
    /// Where each cell begins, and where the last one ends.
    bounds: Vec<u32>,
    /// The line of each row, and its first cell.
    rows: Vec<(u32, u32)>,
    separator: &'static str,
    /// The line of a comment that may be a row whose first name begins with `#`.
    pub muted: Option<u64>,
    /// The line of a comment that may be the header.
    pub doubtful_header: Option<u64>,
    /// The line of a row whose run of blanks may hold an empty cell.
    pub hollow: Option<u64>,
}

#[derive(Clone, Copy)]
pub struct Row<'a> {
    pub line: u64,
    text: &'a str,
    bounds: &'a [u32],
}

impl<'a> Row<'a> {
    /// With the empty cells at its end.
    pub fn width(self) -> usize {
        self.bounds.len() - 1
    }

    /// Without them.
    pub fn len(self) -> usize {
        (0..self.width()).rfind(|&column| !self.cell(column).is_empty()).map_or(0, |last| last + 1)
    }

    /// Empty past the row's end.
    pub fn cell(self, column: usize) -> &'a str {
        self.bounds
            .get(column..column + 2)
            .map_or("", |ends| &self.text[ends[0] as usize..ends[1] as usize])
    }

    pub fn cells(self) -> impl Iterator<Item = &'a str> + Clone {
        (0..self.len()).map(move |column| self.cell(column))
    }

    pub fn filled(self) -> impl Iterator<Item = &'a str> + Clone {
        self.cells().filter(|cell| !cell.is_empty())
    }
}

/// The rows of a table from some row on.
#[derive(Clone, Copy)]
pub struct Rows<'a> {
    pub table: &'a Table,
    first: usize,
}

impl<'a> Rows<'a> {
    pub fn len(self) -> usize {
        self.table.rows.len() - self.first
    }

    pub fn get(self, row: usize) -> Option<Row<'a>> {
        let Table { text, bounds, rows, .. } = self.table;
        let (line, first) = *rows.get(self.first + row)?;
        let end = rows.get(self.first + row + 1).map_or(bounds.len() - 1, |next| next.1 as usize);
        interrupt::at_turn(row as u64);
        Some(Row { line: line.into(), text, bounds: &bounds[first as usize..=end] })
    }

    pub fn iter(self) -> impl Iterator<Item = Row<'a>> + Clone {
        (0..).map_while(move |row| self.get(row))
    }

    pub fn after(self, rows: usize) -> Self {
        Self { first: self.first + rows.min(self.len()), ..self }
    }
}

/// What a row's words say of it, before the rest is seen.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Look {
    Plain,
    Header,
    /// A header that changes how the rows are read, and so counts even behind a comment's mark.
    Telling,
}

impl Table {
    /// The separator is the one that makes a header, or else the one that cuts most rows.
    pub fn cut(lines: &[Lent], look: impl Fn(Row) -> Look) -> Self {
        let hash_names = has_hash_names(lines);
        let first: Vec<_> = records(lines, hash_names).take(VOTERS).collect();
        let texts: Vec<&str> = first.iter().map(|(_, text)| &**text).collect();
        let (voted, headed) = separator::choose(&texts, hash_names, &look);
        let (remarks, body) = lines.split_at(
            lines.partition_point(|line| first.first().is_none_or(|row| line.number < row.0)),
        );

        let (mut cutter, mut doubtful_header) =
            (Cutter::new(headed.unwrap_or(voted), hash_names), None);
        if let Some(remark) = remarks.last().filter(|_| headed.is_none()) {
            match commented_header(remark.text, &look) {
                Some((header, true)) => {
                    let is_used = texts.iter().any(|text| text.contains(header.separator));
                    cutter =
                        Cutter::new(if is_used { header.separator } else { voted }, hash_names);
                    cutter.add_row(remark.number, header.rows().iter().flat_map(Row::cells));
                }
                Some(_) => doubtful_header = Some(remark.number),
                None => {
                    let cells = |text: &str| text.split(voted).count();
                    let heads_a_column = voted != BLANK
                        && remark.text.split_once(voted).is_some_and(|(first, _)| first == "#")
                        && texts.first().is_some_and(|text| cells(text) == cells(remark.text));
                    doubtful_header =
                        (heads_a_column || is_odd_header(remark.text)).then_some(remark.number);
                }
            }
        }
        let is_header =
            |line: &&Lent| commented_header(line.text, &look).is_some() || is_odd_header(line.text);
        let below_a_title = body.get(1).filter(|_| headed.is_none()).filter(is_header);
        doubtful_header = doubtful_header.or(below_a_title.map(|line| line.number));
        records(lines, hash_names).for_each(|(line, text)| cutter.push(line, &text));
        let table = cutter.table;
        let is_muted = |line: &&Lent| {
            !hash_names && is_hash_name(line.text) && line.text.contains(table.separator)
        };
        let muted = body.iter().find(is_muted).map(|line| line.number);
        let header = table.rows().iter().take(HEADER_ROWS).find(|&row| look(row) > Look::Plain);
        let hollow = header.filter(|_| table.is_by_blanks()).and_then(|row| hollow(body, row));
        Self { muted, doubtful_header, hollow, ..table }
    }

    pub fn plain(lines: &[Lent]) -> Self {
        Self::cut(lines, |_| Look::Plain)
    }

    pub fn rows(&self) -> Rows<'_> {
        Rows { table: self, first: 0 }
    }

    /// Whether an empty cell could not be seen.
    pub fn is_by_blanks(&self) -> bool {
        matches!(self.separator, GAP | BLANK)
    }

    /// Whether even the words of a heading are cut apart.
    pub fn is_by_one_blank(&self) -> bool {
        self.separator == BLANK
    }

    /// Whether a row is a path.
    pub fn is_by_arrows(&self) -> bool {
        self.separator.contains(['>', '<', '→'])
    }
}

/// The comment above the rows as a table of one row, if it may be their header; and whether it surely is.
/// Its mark may be the heading of the first column.
fn commented_header(text: &str, look: &dyn Fn(Row) -> Look) -> Option<(Table, bool)> {
    let rest = comment(text)?;
    let is_heading = rest.trim_start_matches(' ').starts_with([',', ';', '\t', '|', '"']);
    let is_telling = |table: &Table| {
        table.rows().get(0).is_some_and(|row| row.len() > 1 && look(row) == Look::Telling)
    };
    let readings = [(rest, !is_heading), (text, is_heading)]
        .into_iter()
        .flat_map(|(text, is_likely)| trials(&[text], true).map(|table| (table, is_likely)));
    let mut readings: Vec<_> = readings.filter(|(table, _)| is_telling(table)).collect();
    readings.retain(|(table, _)| !(table.is_by_blanks() && is_talk(text)));
    let sure = readings.iter().position(|(table, is_likely)| *is_likely && !table.is_by_blanks());
    (!readings.is_empty()).then(|| (readings.swap_remove(sure.unwrap_or(0)).0, sure.is_some()))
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

/// A program puts the same blanks between all cells, and so twice as many around an empty one. This is the
/// first such line, if all lines fit that and the header. Columns that are aligned by eye do not.
fn hollow(lines: &[Lent], header: Row) -> Option<u64> {
    let (top, body) =
        lines[lines.partition_point(|line| line.number < header.line)..].split_first()?;
    let gap = top.text.split(|c| c != ' ').max_by_key(|run| run.len())?;
    (!gap.is_empty() && !top.text.starts_with(' ')).then_some(())?;
    let mut found = None;
    for line in body {
        for (column, cell) in line.text.trim_end().split(gap).enumerate() {
            if cell.starts_with(' ') || (cell.is_empty() && column + 1 >= header.len()) {
                return None;
            }
            found = found.or(cell.is_empty().then_some(line.number));
        }
    }
    found
}

/// Whether a column counts some rows, from one of `starts`.
pub fn is_counting<'a>(
    rows: impl Iterator<Item = Row<'a>> + Clone,
    column: usize,
    mut starts: Range<usize>,
) -> bool {
    starts
        .any(|start| (start..).zip(rows.clone()).all(|(k, row)| whole(row.cell(column)) == Some(k)))
}

/// The cells of one line on its own.
pub fn cells_of(text: &str) -> Vec<String> {
    let table = Table::plain(&[Lent { number: 0, text }]);
    table.rows().iter().flat_map(Row::cells).map(String::from).collect()
}

fn is_hash_name(text: &str) -> bool {
    comment(text).is_some()
        && text
            .trim_start_matches(['\t', '"'])
            .strip_prefix('#')
            .is_some_and(|rest| rest.starts_with(char::is_alphanumeric))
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

/// The lines that are no comments or rules, joined where a cell in quotes goes on over a few of them.
fn records<'a>(
    mut rest: &'a [Lent],
    hash_names: bool,
) -> impl Iterator<Item = (u64, Cow<'a, str>)> {
    const MOST_LINES: usize = 32;
    let is_odd = |text: &str| text.matches('"').count() % 2 == 1;
    std::iter::from_fn(move || {
        loop {
            let line = rest.split_off_first()?;
            let is_rule =
                line.text.contains("---") && line.text.chars().all(|c| "-+|: \t".contains(c));
            if is_rule || (comment(line.text).is_some() && !(hash_names && is_hash_name(line.text)))
            {
                continue;
            }
            let mut text = Cow::from(line.text);
            // The last quote may be half of a doubled one, but none opens a cell in `5" pipe`.
            let opens =
                |(at, _): (usize, _)| at == 0 || text[..at].ends_with(['\t', ';', ',', '|', ' ']);
            let is_open = is_odd(&text) && text.match_indices('"').any(opens);
            let closes = || rest.iter().take(MOST_LINES).position(|line| is_odd(line.text));
            let joined = is_open.then(closes).flatten().map_or(0, |last| last + 1);
            rest[..joined].iter().for_each(|line| text.to_mut().extend(["\n", line.text]));
            rest = &rest[joined..];
            return Some((line.number, text));
        }
    })
}
