//! Cutting lines into cells by one separator.

use std::borrow::Cow;
use std::cell::RefCell;

use csv_core::{ReadFieldResult, Reader, ReaderBuilder, Terminator};

use super::{BLANK, HEADER_ROWS, Table};
use crate::read::headings::{Role, role};
use crate::read::words::{comment, cut_at_hash, uncommented, words};

thread_local! {
    /// Building a reader takes longer than reading a small table, and each text is tried with several.
    static READERS: RefCell<Vec<(&'static str, Box<Reader>)>> = const { RefCell::new(Vec::new()) };
}

/// A separator of several bytes is marked by a control character.
fn take_reader(separator: &str) -> Box<Reader> {
    let idle = READERS.with_borrow_mut(|idle| {
        idle.iter().rposition(|each| each.0 == separator).map(|at| idle.swap_remove(at).1)
    });
    let delimiter = if separator.len() == 1 { separator.as_bytes()[0] } else { 0x1f };
    // A record is one row, whatever line ends its quotes hold.
    let mut reader = idle.unwrap_or_else(|| {
        ReaderBuilder::new().delimiter(delimiter).terminator(Terminator::Any(0x1e)).build().into()
    });
    reader.reset();
    reader
}

/// Fills a table.
pub struct Cutter {
    pub table: Table,
    hash_names: bool,
    /// Whether it only tries a separator, and so takes no other.
    is_trial: bool,
    /// The cells of the first row that has several.
    width: usize,
    /// Whether the first row with a bar begins with one, as in Markdown. If not, one there ends an empty cell.
    is_fenced: Option<bool>,
    field: Vec<u8>,
}

impl Cutter {
    pub fn new(separator: &'static str, hash_names: bool) -> Self {
        let table = Table { separator, bounds: vec![0], ..Table::default() };
        Self { table, hash_names, is_trial: false, width: 0, is_fenced: None, field: Vec::new() }
    }

    pub fn trial(separator: &'static str, hash_names: bool) -> Self {
        Self { is_trial: true, ..Self::new(separator, hash_names) }
    }

    pub fn add_row<'a>(&mut self, line: u64, cells: impl Iterator<Item = &'a str>) {
        let first = self.table.bounds.len() - 1;
        cells.for_each(|cell| self.table.add_cell(cell));
        self.table.rows.push((line as u32, first as u32));
    }

    /// Without a comment, the data that networkx appends, and the marks around a tuple or a row of Markdown.
    fn bare<'a>(&self, text: &'a str) -> &'a str {
        let separator = self.table.separator;
        let mut text = match separator {
            _ if self.hash_names => text,
            _ if self.table.rows.len() < HEADER_ROWS && hash_is_a_heading(text) => text,
            BLANK => uncommented(text),
            _ => {
                let cut = cut_at_hash(text, |after| {
                    after.is_empty() || after.starts_with(char::is_whitespace)
                });
                let cells = |text: &str| text.matches(separator).count() + 1;
                let is_name = cells(cut) < cells(text).min(self.width.max(2));
                if is_name && words(cut).any(|word| crate::read::words::whole(word).is_none()) {
                    text
                } else {
                    cut
                }
            }
        }
        .trim_end_matches(' ');
        if let Some((edge, data)) = text.strip_suffix('}').and_then(|text| text.split_once('{'))
            && edge.ends_with([' ', '\t', ',', ';'])
            && (data.is_empty() || data.contains("':"))
        {
            text = edge;
        }
        let tuple =
            text.trim_end_matches(',').strip_prefix('(').and_then(|text| text.strip_suffix(')'));
        match tuple.filter(|inner| separator == "," && !inner.contains(['(', ')'])) {
            Some(inner) => inner,
            None if self.is_fenced == Some(true) => {
                text.strip_prefix('|').map_or(text, |text| text.strip_suffix('|').unwrap_or(text))
            }
            None if self.table.is_by_arrows() => text.trim_end_matches(';'),
            None => text,
        }
    }

    pub fn push(&mut self, line: u64, whole: &str) {
        if self.table.separator == "|" && whole.contains('|') {
            self.is_fenced.get_or_insert(whole.starts_with('|'));
        }
        let (separator, text) = (self.table.separator, self.bare(whole));
        let is_tuple = whole.starts_with('(') && !text.starts_with('(');
        let marked: Cow<str> = match separator {
            BLANK if text.contains(|c: char| c != ' ' && c.is_whitespace()) => {
                text.replace(char::is_whitespace, " ").into()
            }
            _ if separator.len() > 1 => text.replace(separator, "\x1f").into(),
            _ => text.into(),
        };
        let (first, before) = (self.table.bounds.len() - 1, self.table.text.len());
        let (mut input, mut used) = (marked.as_bytes(), 0);
        self.field.resize(self.field.len().max(marked.len() + 1), 0);
        let mut reader = take_reader(separator);
        loop {
            // A quote opens a cell even after blanks, so those before a cell are passed over.
            if used == 0 {
                input = &input[input.iter().take_while(|&&byte| byte == b' ').count()..];
            }
            let (result, read, written) = reader.read_field(input, &mut self.field[used..]);
            (input, used) = (&input[read..], used + written);
            match result {
                ReadFieldResult::InputEmpty => continue,
                ReadFieldResult::Field { .. } => {
                    let cell = String::from_utf8_lossy(&self.field[..std::mem::take(&mut used)]);
                    let cell = if separator.len() > 1 && cell.contains('\x1f') {
                        cell.replace('\x1f', separator).into()
                    } else {
                        cell
                    };
                    let cell = if is_tuple { cell.trim().trim_matches('\'') } else { cell.trim() };
                    if !self.table.is_by_blanks() || !cell.is_empty() || marked.contains("\"\"") {
                        self.table.add_cell(cell);
                    }
                }
                ReadFieldResult::End | ReadFieldResult::OutputFull => break,
            }
        }
        READERS.with_borrow_mut(|idle| idle.push((separator, reader)));
        let (cells, added) = (self.table.bounds.len() - 1 - first, self.table.text.len() - before);
        // Numbers may be apart by anything, from line to line.
        let is_glued = cells == 1
            && !self.is_trial
            && comment(text).is_none()
            && !text.contains('"')
            && words(text).all(|word| word.bytes().all(|byte| byte.is_ascii_digit()));
        if added == 0 || is_glued {
            self.table.bounds.truncate(first + 1);
            self.table.text.truncate(before);
            if added > 0 && words(text).next().is_some() {
                self.add_row(line, words(text));
            }
        } else {
            self.table.rows.push((line as u32, first as u32));
            self.width = if self.width < 2 { cells } else { self.width };
        }
    }
}

impl Table {
    fn add_cell(&mut self, cell: &str) {
        self.text += cell;
        self.bounds.push(self.text.len() as u32);
    }
}

/// Whether a `#` within a line may head the rows' numbers: it ends the line, or known headings follow it.
fn hash_is_a_heading(text: &str) -> bool {
    let lists_tasks = |rest| matches!(role(rest), Role::Needs | Role::Feeds);
    let are_known = || text.split_whitespace().all(|word| role(word) != Role::Unknown);
    text.split_once('#')
        .is_some_and(|(_, rest)| rest.is_empty() || are_known() || lists_tasks(rest))
        && text.contains(char::is_alphabetic)
}
