//! All that the parser is told of a table.

use std::fmt;
use std::ops::Range;

use super::grid::{BLANK, GAP, Grid, Row};
use super::headings::Role;
use crate::read::words::{key, shown, tidy, ungrouped, whole};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Layout {
    /// A row's filled cells, from the first of `needs` on, are one element, an edge, or a path of arrows.
    Pairs,
    /// An edge from the column of `needs` to that of `feeds`.
    Ends,
    /// A row is a task. The columns of `needs` and `feeds` list others by their keys.
    Tasks,
    /// An element, and then its successors.
    Adjacency,
}

/// The column that a task table's lists name.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum KeyColumn {
    Cells(usize),
    RowNumbers,
}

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
    /// One for each column, unless the layout goes by the order of cells. They are empty where there is none.
    pub headings: Vec<&'a str>,
    pub roles: Vec<Role>,
    pub layout: Layout,
    pub needs: Vec<usize>,
    pub feeds: Vec<usize>,
    /// For each list of a task table.
    pub keys: Vec<KeyColumn>,
    /// Whether rows of one key are one task, even if their other cells differ.
    pub merges_rows: bool,
    /// For each end of an edge: whether a cell may list several, and the marks that stand for none.
    pub splits: [bool; 2],
    pub nones: [Vec<&'a str>; 2],
    /// Whether a third cell after an edge is its weight.
    pub is_weighted: bool,
    /// The number of elements, if it is stated.
    pub count: Option<usize>,
    pub names: Names,
}

impl KeyColumn {
    pub fn column(self) -> Option<usize> {
        if let Self::Cells(column) = self { Some(column) } else { None }
    }
}

impl Names {
    pub fn number(self, name: &str) -> Option<usize> {
        self.is_grouped.then(|| ungrouped(name)).flatten().or_else(|| whole(name))
    }

    pub fn spelling(self, name: &str) -> String {
        match self.is_grouped.then(|| ungrouped(name)).flatten() {
            Some(number) => number.to_string(),
            None if self.is_cased => tidy(name),
            None => key(name),
        }
    }
}

impl<'a> Dialect<'a> {
    /// Every row is an edge.
    pub fn new(grid: &'a Grid, layout: Layout) -> Self {
        let (headings, roles, feeds, keys, splits, nones, names) = Default::default();
        let (header, rows, needs, count, merges_rows, is_weighted) =
            (None, 0..grid.len(), vec![0], None, false, false);
        Self {
            grid,
            header,
            rows,
            headings,
            roles,
            layout,
            needs,
            feeds,
            keys,
            merges_rows,
            splits,
            nones,
            is_weighted,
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
        let [needs, feeds] = [(&self.needs, true), (&self.feeds, false)]
            .map(|(columns, is_below)| columns.iter().map(move |&column| (column, is_below)));
        needs.chain(feeds)
    }

    pub fn others(&self) -> impl Iterator<Item = usize> + Clone {
        (0..self.headings.len()).filter(|&column| self.lists().all(|list| list.0 != column))
    }

    /// Its rows, without the copies of the header in tables that were joined.
    pub fn body(&self) -> impl Iterator<Item = Row<'a>> + Clone {
        self.grid.rows(self.rows.clone()).filter(|row| !self.is_the_header(*row))
    }

    pub fn is_the_header(&self, row: Row) -> bool {
        row.filled().eq(self.headings.iter().copied().filter(|heading| !heading.is_empty()))
    }

    /// A column in the words of a message.
    pub fn name(&self, column: usize) -> String {
        let heading = self.headings.get(column).filter(|heading| !heading.is_empty());
        heading.map_or_else(|| format!("column {}", column + 1), |heading| shown(heading))
    }

    pub fn key_name(&self, key: KeyColumn) -> String {
        key.column().map_or("the rows' numbers".into(), |column| self.name(column))
    }
}

/// The columns, and on a second line the rest.
impl fmt::Display for Dialect<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.layout {
            Layout::Adjacency => write!(f, "an adjacency list")?,
            Layout::Tasks => {
                write!(f, "a task table with key {}", self.key_name(self.keys[0]))?;
                for (column, is_below) in self.lists() {
                    write!(
                        f,
                        ", {} {}",
                        if is_below { "predecessors" } else { "successors" },
                        self.name(column)
                    )?;
                }
            }
            Layout::Pairs | Layout::Ends => {
                let upper = self.feeds.first().map_or(self.needs[0] + 1, |&column| column);
                write!(
                    f,
                    "an edge list from {} to {}",
                    self.name(self.needs[0]),
                    self.name(upper)
                )?;
                self.nones
                    .iter()
                    .flatten()
                    .take(1)
                    .try_for_each(|mark| write!(f, ", with {} for none", shown(mark)))?;
            }
        }
        let separator = match self.grid.separator {
            "\t" => "tabs".into(),
            BLANK => "blanks".into(),
            GAP => "runs of blanks".into(),
            mark => shown(mark),
        };
        let line = |row| self.grid.from(row).next().map(|row| row.line);
        let start = line(self.rows.start).unwrap_or(self.line() + 1);
        let end =
            line(self.rows.end).map_or("the end".into(), |line| format!("before line {line}"));
        let names = match (self.names.first, self.names.is_cased) {
            (Some(first), _) => format!("elements numbered from {first}"),
            (None, true) => "names told apart by case".into(),
            (None, false) => "names in any case".into(),
        };
        let grouped = if self.names.is_grouped { ", with marks between thousands" } else { "" };
        write!(f, "\ncells between {separator}, rows from line {start} to {end}, {names}{grouped}")
    }
}
