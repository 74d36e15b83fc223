//! A dialect while the rules are at work on it.

use std::cell::OnceCell;
use std::ops::{Deref, DerefMut};
use std::rc::Rc;

use super::dialect::{Dialect, Layout};
use super::features::Sheet;
use super::links::Links;
use super::parse::{self, Pairs};
use crate::read::graph::{Fault, Graph};
use crate::read::options::{InputFormat, ReadOptions};

pub const SAY_WHICH: &str =
    "Say which hold the order, with --key-column, --predecessor-column and --successor-column";

/// What a rule makes of a guess: it goes on, or the text is refused.
pub type Ruling = Result<(), Fault>;

/// Refuses the text, if a line was found.
pub fn refuse(line: impl Into<Option<u64>>, why: &str) -> Ruling {
    line.into().map_or(Ok(()), |line| Err((line, why.into())))
}

#[derive(Clone)]
pub struct Guess<'a> {
    pub dialect: Dialect<'a>,
    pub sheet: &'a Sheet<'a>,
    pub options: &'a ReadOptions,
    /// Whether the first row is taken for a count or a header, where it could be an edge.
    pub is_headed: bool,
    /// Whether every rule that looks for a header has passed, and found none.
    pub has_no_header: bool,
    /// Whether it was refused for headings that speak of something other than an order.
    pub has_foreign_headings: bool,
    /// Other guesses that the last rule could not tell from this one.
    pub forks: Vec<Self>,
    /// The cells are read once, when the rows and the columns are settled.
    pub read: (OnceCell<Rc<Pairs<'a>>>, OnceCell<Rc<[Links<'a>]>>),
}

impl<'a> Deref for Guess<'a> {
    type Target = Dialect<'a>;

    fn deref(&self) -> &Dialect<'a> {
        &self.dialect
    }
}

impl DerefMut for Guess<'_> {
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.dialect
    }
}

impl<'a> Guess<'a> {
    pub fn new(dialect: Dialect<'a>, sheet: &'a Sheet<'a>, options: &'a ReadOptions) -> Self {
        let is_headed = options.format == Some(InputFormat::HeadedEdges);
        let (has_no_header, has_foreign_headings, forks, read) = <_>::default();
        Self {
            dialect,
            sheet,
            options,
            is_headed,
            has_no_header,
            has_foreign_headings,
            forks,
            read,
        }
    }

    pub fn fork(&mut self) -> &mut Self {
        self.forks.push_mut(Self { forks: Vec::new(), ..self.clone() })
    }

    pub fn pairs(&self) -> Result<&Pairs<'a>, Fault> {
        let read = self.read.0.get().cloned().map_or_else(|| Pairs::read(self).map(Rc::new), Ok)?;
        Ok(self.read.0.get_or_init(|| read))
    }

    pub fn links(&self) -> Result<&[Links<'a>], Fault> {
        let of = |((list, _), &key)| Links::new(self, list, key, self.names);
        let all = || self.lists().zip(&self.keys).map(of).collect();
        let read = self.read.1.get().cloned().map_or_else(all, Ok)?;
        Ok(self.read.1.get_or_init(|| read))
    }

    pub fn parse(&self) -> Result<Graph, Fault> {
        match self.layout {
            Layout::Tasks => parse::tasks(self, self.links()?),
            _ => self.pairs()?.graph(self),
        }
    }
}
