//! Lines cut into cells by one separator.

use std::borrow::Cow;
use std::cell::RefCell;
use std::ops::Range;

use csv_core::{ReadFieldResult, Reader, ReaderBuilder, Terminator};

use super::headings::{Role, role};
use crate::interrupt;
use crate::read::lines::Lent;
use crate::read::words::{comment, cut_at_hash, uncommented, whole, words};

/// As separators: a run of blanks, and any blank.
pub const GAP: &str = "  ";
pub const BLANK: &str = " ";

/// A header lies among so many rows, unless all above it is a preamble.
pub const HEADER_ROWS: usize = 5;

/// Rows of trimmed cells, none of them all empty.
#[derive(Default)]
pub struct Grid {
    text: String,
    /// Where each cell begins, and where the last one ends.
    bounds: Vec<u32>,
    /// The line of each row, and its first cell.
    rows: Vec<(u32, u32)>,
    pub separator: &'static str,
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
        let ends = self.bounds.get(column..column + 2);
        ends.map_or("", |ends| &self.text[ends[0] as usize..ends[1] as usize])
    }

    pub fn cells(self) -> impl Iterator<Item = &'a str> + Clone {
        (0..self.len()).map(move |column| self.cell(column))
    }

    pub fn filled(self) -> impl Iterator<Item = &'a str> + Clone {
        self.cells().filter(|cell| !cell.is_empty())
    }
}

impl Grid {
    pub fn len(&self) -> usize {
        self.rows.len()
    }

    pub fn row(&self, row: usize) -> Row<'_> {
        let (line, first) = self.rows[row];
        let end = self.rows.get(row + 1).map_or(self.bounds.len() - 1, |next| next.1 as usize);
        interrupt::at_turn(row as u64);
        Row { line: line.into(), text: &self.text, bounds: &self.bounds[first as usize..=end] }
    }

    /// The rows in a range, as far as the grid has them.
    pub fn rows(&self, rows: Range<usize>) -> impl Iterator<Item = Row<'_>> + Clone {
        (rows.start..rows.end.min(self.len())).map(|row| self.row(row))
    }

    pub fn from(&self, first: usize) -> impl Iterator<Item = Row<'_>> + Clone {
        self.rows(first..self.len())
    }

    /// Whether an empty cell could not be seen.
    pub fn is_by_blanks(&self) -> bool {
        matches!(self.separator, GAP | BLANK)
    }

    /// Whether a row is a path.
    pub fn is_by_arrows(&self) -> bool {
        self.separator.contains(['>', '<', '→'])
    }

    fn add_cell(&mut self, cell: &str) {
        self.text += cell;
        self.bounds.push(self.text.len() as u32);
    }
}

/// Whether a column counts some rows, from one of `starts`.
pub fn is_counting<'a>(
    rows: impl Iterator<Item = Row<'a>> + Clone,
    c: usize,
    mut starts: Range<usize>,
) -> bool {
    starts.any(|start| (start..).zip(rows.clone()).all(|(k, row)| whole(row.cell(c)) == Some(k)))
}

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

/// Fills a grid.
#[derive(Default)]
pub struct Cutter {
    pub grid: Grid,
    hash_names: bool,
    /// Whether it only tries a separator, and so takes no other.
    pub is_trial: bool,
    /// The cells of the first row that has several.
    width: usize,
    /// Whether the first row with a bar begins with one, as in Markdown. If not, one there ends an empty cell.
    is_fenced: Option<bool>,
    field: Vec<u8>,
}

impl Cutter {
    pub fn new(separator: &'static str, hash_names: bool) -> Self {
        let grid = Grid { separator, bounds: vec![0], ..Grid::default() };
        Self { grid, hash_names, ..Self::default() }
    }

    pub fn add_row<'a>(&mut self, line: u64, cells: impl Iterator<Item = &'a str>) {
        let first = self.grid.bounds.len() - 1;
        cells.for_each(|cell| self.grid.add_cell(cell));
        self.grid.rows.push((line as u32, first as u32));
    }

    /// Without a comment, the data that networkx appends, and the marks around a tuple or a row of Markdown.
    fn bare<'a>(&self, text: &'a str) -> &'a str {
        let separator = self.grid.separator;
        let mut text = match separator {
            _ if self.hash_names => text,
            _ if self.grid.rows.len() < HEADER_ROWS && hash_is_a_heading(text) => text,
            BLANK => uncommented(text),
            _ => {
                let cut = cut_at_hash(text, |after| after.chars().take(1).all(char::is_whitespace));
                let cells = |text: &str| text.matches(separator).count() + 1;
                let is_name = cells(cut) < cells(text).min(self.width.max(2));
                if is_name && words(cut).any(|word| whole(word).is_none()) { text } else { cut }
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
            None if self.grid.is_by_arrows() => text.trim_end_matches(';'),
            None => text,
        }
    }

    pub fn push(&mut self, line: u64, full: &str) {
        if self.grid.separator == "|" && full.contains('|') {
            self.is_fenced.get_or_insert(full.starts_with('|'));
        }
        let (separator, text) = (self.grid.separator, self.bare(full));
        let is_tuple = full.starts_with('(') && !text.starts_with('(');
        let marked: Cow<str> = match separator {
            BLANK if text.contains(|c: char| c != ' ' && c.is_whitespace()) => {
                text.replace(char::is_whitespace, " ").into()
            }
            _ if separator.len() > 1 => text.replace(separator, "\x1f").into(),
            _ => text.into(),
        };
        let (first, before) = (self.grid.bounds.len() - 1, self.grid.text.len());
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
                    let is_marked = separator.len() > 1 && cell.contains('\x1f');
                    let cell =
                        if is_marked { cell.replace('\x1f', separator).into() } else { cell };
                    let cell = if is_tuple { cell.trim().trim_matches('\'') } else { cell.trim() };
                    if !self.grid.is_by_blanks() || !cell.is_empty() || marked.contains("\"\"") {
                        self.grid.add_cell(cell);
                    }
                }
                ReadFieldResult::End | ReadFieldResult::OutputFull => break,
            }
        }
        READERS.with_borrow_mut(|idle| idle.push((separator, reader)));
        let (cells, added) = (self.grid.bounds.len() - 1 - first, self.grid.text.len() - before);
        // Numbers may be apart by anything, from line to line.
        let is_glued = cells == 1
            && !self.is_trial
            && comment(text).is_none()
            && !text.contains('"')
            && words(text).all(|word| word.bytes().all(|byte| byte.is_ascii_digit()));
        if added == 0 || is_glued {
            self.grid.bounds.truncate(first + 1);
            self.grid.text.truncate(before);
            if added > 0 && words(text).next().is_some() {
                self.add_row(line, words(text));
            }
        } else {
            self.grid.rows.push((line as u32, first as u32));
            self.width = if self.width < 2 { cells } else { self.width };
        }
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

pub fn is_hash_name(text: &str) -> bool {
    let rest = text.trim_start_matches(['\t', '"']).strip_prefix('#');
    rest.is_some_and(|rest| rest.starts_with(char::is_alphanumeric)) && comment(text).is_some()
}

/// The lines that are no comments or rules, joined where a cell in quotes goes on over a few of them.
pub fn records<'a>(
    mut rest: &'a [Lent],
    hash_names: bool,
) -> impl Iterator<Item = (u64, Cow<'a, str>)> {
    const MOST_LINES: usize = 32;
    let is_odd = |text: &str| text.matches('"').count() % 2 == 1;
    std::iter::from_fn(move || {
        loop {
            let line = rest.split_off_first()?;
            let mut text = Cow::from(line.text);
            let is_rule = text.contains("---") && text.chars().all(|c| "-+|: \t".contains(c));
            if is_rule || (comment(&text).is_some() && !(hash_names && is_hash_name(&text))) {
                continue;
            }
            // The last quote may be half of a doubled one, but none opens a cell in `5" pipe`.
            let opens = |at: usize| at == 0 || text[..at].ends_with(['\t', ';', ',', '|', ' ']);
            let is_open = is_odd(&text) && text.match_indices('"').any(|quote| opens(quote.0));
            let closes = || rest.iter().take(MOST_LINES).position(|line| is_odd(line.text));
            let joined = is_open.then(closes).flatten().map_or(0, |last| last + 1);
            rest[..joined].iter().for_each(|line| text.to_mut().extend(["\n", line.text]));
            rest = &rest[joined..];
            return Some((line.number, text));
        }
    })
}
