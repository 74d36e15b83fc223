//! The rows that a column of a task table lists, by a given key.

use std::collections::HashMap;

use super::dialect::{Dialect, KeyColumn, Names};
use super::grid::Row;
use super::headings::Role::{Index, Weight};
use super::lists;
use crate::read::graph::{Fault, Graph};
use crate::read::words::{is_sheet_error, shown, tidy};

#[derive(Default)]
pub struct Links<'a> {
    pub key: KeyColumn,
    pub names: Names,
    /// The first row of each name, and whether a different task has that name too.
    pub rows: HashMap<String, (usize, bool)>,
    /// A row, a name that it lists, and the row of that.
    pub listed: Vec<(usize, &'a str, Option<usize>)>,
    /// The first name that has no row, and the first fault of another kind.
    pub missing: Option<(u64, &'a str)>,
    pub fault: Option<Fault>,
}

pub fn key_of(key: KeyColumn, at: usize, row: Row) -> String {
    key.map_or_else(|| (at + 1).to_string(), |column| tidy(row.cell(column)))
}

pub fn check_name(line: u64, name: &str) -> Result<(), Fault> {
    let why = || format!("{:.20} is a spreadsheet's error", crate::error::printable(name));
    if is_sheet_error(name) { Err((line, why())) } else { Ok(()) }
}

impl<'a> Links<'a> {
    pub fn new(
        table: &Dialect<'a>,
        list: usize,
        key: KeyColumn,
        names: Names,
    ) -> Result<Self, Fault> {
        let (mut links, rows) =
            (Self { key, names, ..Self::default() }, Vec::from_iter(table.body()));
        let is_own = |&c: &usize| !matches!(table.roles[c], Weight | Index) && Some(c) != key;
        let own: Vec<_> =
            if table.merges { Vec::new() } else { table.others().filter(is_own).collect() };
        let differ = |a: &str, b: &str| a != b && !a.is_empty() && !b.is_empty();
        for (at, row) in rows.iter().enumerate() {
            let name = links.spelling(&key_of(key, at, *row));
            let (first, is_shared) = links.rows.entry(name).or_insert((at, false));
            *is_shared |= own.iter().any(|&c| differ(rows[*first].cell(c), row.cell(c)));
            Graph::new(row.line, links.rows.len())?;
        }
        links.rows.remove("");
        let (mut is_by_blanks, mut doubt) = (false, None);
        // Where the last column has no quotes around it, its list runs on into further cells.
        let cells = if list + 1 == table.headings.len() { usize::MAX } else { 1 };
        for (at, row) in rows.iter().enumerate() {
            for cell in row.cells().skip(list).take(cells) {
                let found = lists::read(cell, &|name| links.get(name).is_some());
                let is_doubtful = found.may_be_by_blanks || found.is_both;
                doubt = doubt.or(is_doubtful.then_some((row.line, cell, found.is_both)));
                is_by_blanks |= found.is_by_blanks;
                found.names.into_iter().for_each(|name| links.add(at, row.line, name));
            }
        }
        let why = |cell| format!("{} is one task's name, and a list of others too", shown(cell));
        let doubt = doubt.filter(|doubt| doubt.2 || is_by_blanks).map(|at| (at.0, why(at.1)));
        Ok(Self { fault: links.fault.or(doubt), ..links })
    }

    fn add(&mut self, at: usize, line: u64, name: &'a str) {
        let (found, how) = (self.get(name), "If they are one, say so with --key-column");
        self.fault = self.fault.take().or_else(|| match found {
            Some((_, true)) => {
                Some((line, format!("several tasks are called {}. {how}", shown(name))))
            }
            _ => check_name(line, name).err(),
        });
        self.missing = self.missing.or(found.is_none().then_some((line, name)));
        self.listed.push((at, name, found.map(|found| found.0)));
    }

    /// Numbers are the same however a spreadsheet writes them; but `1,0` may be a list.
    pub fn number(&self, name: &str) -> Option<usize> {
        if self.names.is_grouped || !name.contains(',') { self.names.number(name) } else { None }
    }

    pub fn spelling(&self, name: &str) -> String {
        self.number(name).map_or_else(|| self.names.spelling(name), |number| number.to_string())
    }

    pub fn get(&self, name: &str) -> Option<(usize, bool)> {
        self.rows.get(&self.spelling(name)).copied()
    }

    /// How many of the listed names have a row.
    pub fn known(&self) -> usize {
        self.listed.iter().filter(|link| link.2.is_some()).count()
    }
}
