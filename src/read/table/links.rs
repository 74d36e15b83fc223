//! The rows that a column of a task table lists, by a given key.

use std::collections::HashMap;

use super::dialect::{Dialect, KeyColumn, Names};
use super::grid::Row;
use super::headings::Role;
use super::lists;
use crate::read::graph::{Fault, Graph};
use crate::read::words::{is_sheet_error, shown, tidy};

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
    key.column().map_or_else(|| (at + 1).to_string(), |column| tidy(row.cell(column)))
}

impl<'a> Links<'a> {
    pub fn new(
        dialect: &Dialect<'a>,
        column: usize,
        key: KeyColumn,
        names: Names,
    ) -> Result<Self, Fault> {
        let mut links = Self {
            key,
            names,
            rows: HashMap::new(),
            listed: Vec::new(),
            missing: None,
            fault: None,
        };
        let is_own = |&c: &usize| {
            !matches!(dialect.roles[c], Role::Weight | Role::Index) && KeyColumn::Cells(c) != key
        };
        let (own, rows): (Vec<_>, Vec<_>) =
            (dialect.others().filter(is_own).collect(), dialect.body().collect());
        let differ = |a: &str, b: &str| a != b && !a.is_empty() && !b.is_empty();
        for (at, row) in rows.iter().enumerate() {
            let name = links.spelling(&key_of(key, at, *row));
            let (first, is_shared) = links.rows.entry(name).or_insert((at, false));
            *is_shared |= !dialect.merges_rows
                && own.iter().any(|&c| differ(rows[*first].cell(c), row.cell(c)));
            Graph::new(row.line, links.rows.len())?;
        }
        links.rows.remove("");
        let (mut is_by_blanks, mut doubt) = (false, None);
        // Where the last column has no quotes around it, its list runs on into further cells.
        let cells = if column + 1 == dialect.headings.len() { usize::MAX } else { 1 };
        for (at, row) in rows.iter().enumerate() {
            for cell in row.cells().skip(column).take(cells) {
                let list = lists::read(cell, &|name| links.get(name).is_some());
                is_by_blanks |= list.is_by_blanks;
                doubt = doubt.or((list.may_be_by_blanks || list.is_both).then_some((
                    row.line,
                    cell,
                    list.is_both,
                )));
                list.names.into_iter().for_each(|name| links.add(at, row.line, name));
            }
        }
        if let Some((line, cell, _)) =
            doubt.filter(|doubt| links.fault.is_none() && (doubt.2 || is_by_blanks))
        {
            links.fault = Some((
                line,
                format!("{} is one task's name, and a list of others too", shown(cell)),
            ));
        }
        Ok(links)
    }

    fn add(&mut self, at: usize, line: u64, name: &'a str) {
        let found = self.get(name);
        match found {
            _ if self.fault.is_some() => {}
            Some((_, true)) => {
                self.fault = Some((
                    line,
                    format!(
                        "several tasks are called {}. If they are one, say so with --key-column",
                        shown(name)
                    ),
                ));
            }
            None if is_sheet_error(name) => {
                self.fault = Some((line, format!("{} is a spreadsheet's error", tidy(name))))
            }
            _ => {}
        }
        self.missing = self.missing.or(found.is_none().then_some((line, name)));
        self.listed.push((at, name, found.map(|found| found.0)));
    }

    /// Numbers are the same however a spreadsheet writes them; but `1,0` may be a list, and `1.10` an outline.
    pub fn number(&self, name: &str) -> Option<usize> {
        self.names.number(name).filter(|_| self.names.is_grouped || !name.contains(','))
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
