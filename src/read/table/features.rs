//! What the rules ask about a row. It is worked out once, when one of them first does.

use std::cell::{OnceCell, RefCell};
use std::collections::BTreeMap;
use std::rc::Rc;

use super::grid::{Grid, HEADER_ROWS, Row};
use super::headings::{Order, Role, role};
use crate::read::lines::Lent;
use crate::read::words::{is_number, key, whole};

/// Headings past so many are taken for data.
pub const MOST_COLUMNS: usize = 256;
const PREAMBLE_ROWS: usize = 100;

/// A grid with the features of its rows.
#[derive(Default)]
pub struct Sheet<'a> {
    pub grid: Grid,
    /// The keys of the headings that the user named.
    pub given: &'a [String],
    pub known: RefCell<BTreeMap<usize, Rc<Features>>>,
    /// The text from its first row on.
    pub lines: &'a [Lent<'a>],
    /// The line of a comment that may be a row whose first name begins with `#`.
    pub muted: Option<u64>,
    /// A comment that may be the header.
    pub doubtful_header: Option<&'a Lent<'a>>,
}

pub struct Features {
    pub at: usize,
    /// What each cell means as a heading, and the columns that would then hold the order.
    pub roles: Vec<Role>,
    pub order: Option<Order>,
    pub is_named: bool,
    /// Whether as a header it changes how the rows are read, and so counts even behind a comment's mark.
    pub is_telling: bool,
    pub has_a_number: bool,
    /// Its one number, if it may be a count.
    pub count: Option<usize>,
    /// For each cell, the last other row that has it. Copies of the row do not count.
    again: OnceCell<Vec<Option<usize>>>,
}

impl Sheet<'_> {
    pub fn features(&self, at: usize) -> Rc<Features> {
        let new = || Features::of(at, self.grid.row(at), self.given).into();
        self.known.borrow_mut().entry(at).or_insert_with(new).clone()
    }

    /// The rows that may be the header: the first few, and any below a preamble. Each row of that
    /// begins with a label of its own, where edges would meet.
    pub fn top(&self) -> impl Iterator<Item = Rc<Features>> {
        let rows = |count| self.grid.rows(0..count);
        let is_label = |row: &Row| {
            let mut uses =
                rows(2 * PREAMBLE_ROWS).filter(|other| other.cells().any(|c| c == row.cell(0)));
            // A wider row may have it as a heading.
            let is_an_edge = |other: Row| {
                other.line != row.line
                    && (other.len() <= row.len().max(2) || other.cell(0) == row.cell(0))
            };
            !is_number(row.cell(0)) && !uses.any(is_an_edge)
        };
        let labelled = rows(PREAMBLE_ROWS).take_while(|row| row.len() == 1 || is_label(row));
        let late = (HEADER_ROWS..=labelled.count()).filter(|&at| at < self.grid.len());
        let late = late.filter(|&at| self.grid.row(at).len() > 1);
        (0..self.grid.len().min(HEADER_ROWS)).chain(late).map(|at| self.features(at))
    }

    /// Whether one of a row's first few cells comes again, in the rows from `from` on.
    pub fn recurs(&self, at: usize, from: usize) -> bool {
        let filled = self.grid.row(at).cells().enumerate().filter(|(_, cell)| !cell.is_empty());
        self.recurs_in(at, &Vec::from_iter(filled.map(|(column, _)| column).take(8)), from)
    }

    /// Whether one of these cells of a row comes again, in the rows from `from` on. Beside a word, a number is a weight
    /// or a count, and tells nothing.
    pub fn recurs_in(&self, at: usize, columns: &[usize], from: usize) -> bool {
        let (row, features) = (self.grid.row(at), self.features(at));
        let again = features.again.get_or_init(|| {
            let keys: Vec<_> = row.cells().take(MOST_COLUMNS).map(key).collect();
            let may_be_one = |cell: &&str| features.has_a_number || whole(cell).is_none();
            let mut again = vec![None; keys.len()];
            let others =
                self.grid.from(0).enumerate().filter(|other| !other.1.cells().eq(row.cells()));
            for (place, other) in others {
                for cell in other.filled().filter(may_be_one).map(key) {
                    (0..keys.len())
                        .filter(|&c| keys[c] == cell)
                        .for_each(|c| again[c] = Some(place));
                }
            }
            again
        });
        let is_word = |&column: &usize| whole(row.cell(column)).is_none();
        let mut telling = columns.iter().filter(|c| is_word(c) || !columns.iter().any(is_word));
        telling.any(|&column| again.get(column).is_some_and(|&last| last >= Some(from)))
    }
}

impl Features {
    fn of(at: usize, row: Row, given: &[String]) -> Self {
        let roles: Vec<_> = row.cells().take(MOST_COLUMNS).map(role).collect();
        let is_named = row.len() > 1 && row.cells().any(|cell| given.contains(&key(cell)));
        let order = Order::of(&roles);
        let changes_the_reading = |order: &Order| match order.are_ends {
            true => (order.needs[0], order.feeds[0]) != (0, 1),
            false => roles.contains(&Role::Key),
        };
        let is_telling = is_named || order.as_ref().is_some_and(changes_the_reading);
        let filler = ["n", "=", ":", "n=", "n:", "nodes", "elements", "tasks", "vertices", "jobs"];
        let words = row.filled().flat_map(str::split_whitespace);
        let mut words = words.filter(|word| !filler.contains(&&*key(word)));
        let number = words.next().and_then(|word| whole(word.trim_start_matches(['n', 'N', '='])));
        let count = if words.next().is_none() { number } else { None };
        let (has_a_number, again) = (row.filled().any(is_number), OnceCell::new());
        Self { at, roles, order, is_named, is_telling, has_a_number, count, again }
    }
}
