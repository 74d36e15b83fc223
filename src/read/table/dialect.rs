//! All that the parser is told of a table.

use std::ops::Range;

use super::grid::{BLANK, GAP, Grid, Row};
use super::headings::Role;
use crate::read::words::{key, shown, tidy, ungrouped, whole};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Layout {
    /// A row's filled cells, from the one of `needs` on, are an element, an edge, or a path of arrows.
    Pairs,
    /// An edge from the column of `needs` to that of `feeds`.
    Ends,
    /// A row is a task. The columns of `needs` and `feeds` list others by their keys.
    Tasks,
    /// An element, and then its successors.
    Adjacency,
}

/// The column that a task table's lists name. None stands for the rows' numbers.
pub type KeyColumn = Option<usize>;

/// Which cells stand for the same element.
#[derive(Clone, Copy, Default)]
pub struct Names {
    /// If they are numbers that stand for all between them too, the first of those.
    pub first: Option<usize>,
    pub is_cased: bool,
    /// Whether `1,000` is a thousand, and not 1 with three decimals.
    pub is_grouped: bool,
}

#[derive(Clone)]
pub struct Dialect<'a> {
    /// The cells, by the separator.
    pub grid: &'a Grid,
    pub header: Option<usize>,
    pub rows: Range<usize>,
    /// The lines among those that are titles of sections, in order.
    pub titles: Vec<u64>,
    /// One for each column, unless the layout goes by the order of cells. They may be empty.
    pub headings: Vec<&'a str>,
    pub roles: Vec<Role>,
    pub layout: Layout,
    pub needs: Vec<usize>,
    pub feeds: Vec<usize>,
    /// For each list of a task table.
    pub keys: Vec<KeyColumn>,
    /// Whether rows of one key are one task, even if their other cells differ.
    pub merges: bool,
    /// For each end of an edge: whether a cell may list several, and the marks that stand for none.
    pub ends: [(bool, Vec<&'a str>); 2],
    /// Whether a third cell after an edge is its weight.
    pub weights: bool,
    /// The number of elements, if it is stated.
    pub count: Option<usize>,
    pub names: Names,
}

impl Names {
    pub fn number(self, name: &str) -> Option<usize> {
        self.is_grouped.then(|| ungrouped(name)).flatten().or_else(|| whole(name))
    }

    pub fn spelling(self, name: &str) -> String {
        let number = self.is_grouped.then(|| ungrouped(name)).flatten().map(|all| all.to_string());
        number.unwrap_or_else(|| if self.is_cased { tidy(name) } else { key(name) })
    }
}

impl<'a> Dialect<'a> {
    /// It has all rows, and no header.
    pub fn new(grid: &'a Grid, layout: Layout) -> Self {
        let (header, headings, roles, keys, merges, ends, weights, count, names) = <_>::default();
        let (rows, needs, feeds) = (0..grid.len(), vec![0], vec![1]);
        Self {
            grid,
            header,
            rows,
            titles: Vec::new(),
            headings,
            roles,
            layout,
            needs,
            feeds,
            keys,
            merges,
            ends,
            weights,
            count,
            names,
        }
    }

    /// The line of the header, or else of the first row.
    pub fn line(&self) -> u64 {
        self.grid.from(self.header.unwrap_or(0)).next().map_or(1, |row| row.line)
    }

    /// The columns that hold the order, and whether each lies below.
    pub fn lists(&self) -> impl Iterator<Item = (usize, bool)> + Clone {
        let needs = self.needs.iter().map(|&column| (column, true));
        needs.chain(self.feeds.iter().map(|&column| (column, false)))
    }

    pub fn others(&self) -> impl Iterator<Item = usize> + Clone {
        (0..self.headings.len()).filter(|&column| self.lists().all(|list| list.0 != column))
    }

    /// Its rows, without the copies of the header and their titles in tables that were joined.
    pub fn body(&self) -> impl Iterator<Item = Row<'a>> + Clone {
        self.grid.rows(self.rows.clone()).filter(|&row| {
            !self.is_the_header(row) && self.titles.binary_search(&row.line).is_err()
        })
    }

    pub fn is_the_header(&self, row: Row) -> bool {
        row.filled().eq(self.headings.iter().copied().filter(|heading| !heading.is_empty()))
    }

    /// A column in the words of a message.
    pub fn name(&self, column: impl Into<KeyColumn>) -> String {
        let Some(column) = column.into() else { return "the rows' numbers".into() };
        let heading = self.headings.get(column).filter(|heading| !heading.is_empty());
        heading.map_or_else(|| format!("column {}", column + 1), |heading| shown(heading))
    }

    /// The columns, and on a second line the rest.
    pub fn describe(&self) -> String {
        let listed = |(column, is_below)| {
            let kind = if is_below { "predecessors" } else { "successors" };
            format!(", {kind} {}", self.name(column))
        };
        let ends = || format!("{} to {}", self.name(self.needs[0]), self.name(self.feeds[0]));
        let mut text = match self.layout {
            Layout::Adjacency => "an adjacency list".into(),
            Layout::Tasks => format!("a task table with key {}", self.name(self.keys[0])),
            Layout::Pairs | Layout::Ends => format!("an edge list from {}", ends()),
        };
        if self.layout == Layout::Tasks {
            text.extend(self.lists().map(listed));
        }
        let nones = self.ends.iter().flat_map(|end| &end.1).take(1);
        text.extend(nones.map(|mark| format!(", with {} for none", shown(mark))));
        let separator = match self.grid.separator {
            "\t" => "tabs".into(),
            BLANK => "blanks".into(),
            GAP => "runs of blanks".into(),
            mark => shown(mark),
        };
        let line = |row| self.grid.from(row).next().map(|row| row.line);
        let start = line(self.rows.start).unwrap_or(self.line() + 1);
        let end = line(self.rows.end).map_or("the end".into(), |at| format!("before line {at}"));
        let case =
            if self.names.is_cased { "names told apart by case" } else { "names in any case" };
        let names = self.names.first.map_or(case.into(), |first| format!("numbers from {first}"));
        let marks = if self.names.is_grouped { ", with marks between thousands" } else { "" };
        text + &format!(
            "\ncells between {separator}, rows from line {start} to {end}, {names}{marks}"
        )
    }
}
