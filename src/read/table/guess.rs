//! A dialect while the rules are at work on it.

use std::cell::OnceCell;
use std::rc::Rc;

use super::dialect::Dialect;
use super::features::Sheet;
use super::links::Links;
use super::parse::{self, Pairs};
use crate::read::graph::Fault;
use crate::read::options::{InputFormat, ReadOptions};

pub const SAY_WHICH: &str = "Say which columns hold the order, with --key-column, --predecessor-column and --successor-column";

pub type Verdict = Result<(), Fault>;

pub fn refuse(line: u64, why: impl Into<String>) -> Verdict {
    Err((line, why.into()))
}

#[derive(Clone)]
pub struct Guess<'a> {
    pub sheet: &'a Sheet<'a>,
    pub options: &'a ReadOptions,
    /// What the user, or the file's name, says that it is.
    pub format: Option<InputFormat>,
    pub dialect: Dialect<'a>,
    /// Whether the first row is taken for a count or a header, where it could be an edge.
    pub is_headed: bool,
    /// Other guesses that the last rule could not tell from this one.
    pub others: Vec<Self>,
    /// They are read once, when the rows and the columns are settled.
    pub pairs: OnceCell<Rc<Pairs<'a>>>,
    pub links: OnceCell<Rc<[Links<'a>]>>,
}

impl<'a> Guess<'a> {
    pub fn has_given_columns(&self) -> bool {
        self.options.columns().next().is_some()
    }

    pub fn fork(&mut self) -> &mut Self {
        let other = Self { others: Vec::new(), ..self.clone() };
        self.others.push_mut(other)
    }

    pub fn pairs(&self) -> Result<&Pairs<'a>, Fault> {
        let read = self
            .pairs
            .get()
            .cloned()
            .map_or_else(|| Pairs::read(&self.dialect).map(Rc::new), Ok)?;
        Ok(self.pairs.get_or_init(|| read))
    }

    pub fn links(&self) -> Result<&[Links<'a>], Fault> {
        let read = self
            .links
            .get()
            .cloned()
            .map_or_else(|| parse::links(&self.dialect).map(Rc::from), Ok)?;
        Ok(self.links.get_or_init(|| read))
    }
}
