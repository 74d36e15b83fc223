//! Cutting digraph6 text into pieces for the threads.

use crate::batch::pieces;
use crate::batch::worker::PIECE_BYTES;
use crate::text::digraph6;
use crate::text::lines::{Line, Lines, locate};
use crate::{Error, Result};

pub struct TextPiece {
    pub first: u64,
    pub n: usize,
    pub lines: Vec<Line>,
}

/// The selected lines in pieces, then the error that stopped them if there was one.
pub struct TextPieces {
    lines: Lines,
    first: Option<u64>,
    count: Option<u64>,
    /// The number of the next poset in the text.
    next: u64,
    n: Option<usize>,
    failure: Option<Error>,
    ended: bool,
}

impl TextPieces {
    pub fn new(lines: Lines, first: Option<u64>, count: Option<u64>) -> Self {
        Self { lines, first, count, next: 0, n: None, failure: None, ended: false }
    }

    fn next_selected(&mut self) -> Result<Option<Line>> {
        let first = self.first.unwrap_or(0);
        while self.count.is_none_or(|count| self.next < first.saturating_add(count)) {
            let Some(line) = self.lines.next()? else {
                return pieces::select(0..self.next, self.first, self.count).map(|_| None);
            };
            let fail = |error: &dyn std::fmt::Display| locate(&self.lines.name, line.number, error);
            if line.text.starts_with(&crate::file::MAGIC) && line.number == 1 {
                return Err(fail(
                    &"this is a binary posetgen file, which must be opened by its name",
                ));
            }
            let (n, _) = digraph6::split(&line.text).map_err(|error| match self.next {
                0 => fail(&format!("not a posetgen file, and {error}")),
                _ => fail(&error),
            })?;
            self.next += 1;
            if self.next > first {
                return match *self.n.get_or_insert(n) {
                    size if size == n => Ok(Some(line)),
                    size => Err(fail(&format!(
                        "a poset on {n} elements, in a sample of posets on {size}"
                    ))),
                };
            }
        }
        Ok(None)
    }
}

impl Iterator for TextPieces {
    type Item = Result<TextPiece>;

    fn next(&mut self) -> Option<Self::Item> {
        let (mut lines, mut bytes) = (Vec::new(), 0);
        let first = self.next.max(self.first.unwrap_or(0));
        while !self.ended && bytes < PIECE_BYTES / 4 {
            match self.next_selected() {
                Ok(Some(line)) => {
                    bytes += size_of::<Line>() + line.text.len();
                    lines.push(line);
                }
                end => (self.ended, self.failure) = (true, end.err()),
            }
        }
        match self.n {
            Some(n) if !lines.is_empty() => Some(Ok(TextPiece { first, n, lines })),
            _ => self.failure.take().map(Err),
        }
    }
}
