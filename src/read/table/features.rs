//! What the rules ask about a row. It is worked out once, when one of them first does.

use std::cell::{OnceCell, RefCell};
use std::collections::BTreeMap;
use std::rc::Rc;

use super::grid::{Grid, HEADER_ROWS, Row};
use super::headings::Role::{self, *};
use super::headings::role;
use crate::read::lines::Lent;
use crate::read::words::{is_number, key, whole};

/// Headings past so many are taken for data.
pub const MOST_COLUMNS: usize = 256;

/// The most rows of a preamble.
const PREAMBLE_ROWS: usize = 100;

/// A grid with the features of its rows.
pub struct Sheet<'a> {
    pub grid: Grid,
    /// The keys of the headings that the user named.
    given: &'a [String],
    features: RefCell<BTreeMap<usize, Rc<Features>>>,
    /// The text from its first row on.
    pub lines: &'a [Lent<'a>],
    /// The line of a comment that may be a row whose first name begins with `#`.
    pub muted: Option<u64>,
    /// A comment that may be the header.
    pub doubtful_header: Option<&'a Lent<'a>>,
}

/// What a row's words say of it, before the rest is seen.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Look {
    Plain,
    Header,
    /// A header that changes how the rows are read, and so counts even behind a comment's mark.
    Telling,
}

pub struct Features {
    pub at: usize,
    /// Its cells up to the last that is filled, and what each means as a heading.
    pub width: usize,
    pub roles: Vec<Role>,
    pub look: Look,
    pub has_a_given_heading: bool,
    pub has_a_number: bool,
    /// Its one number, if it may be a count.
    pub count: Option<usize>,
    /// For each cell, whether another row has it, and whether a later one does. Copies of the row do not count.
    again: OnceCell<Vec<[bool; 2]>>,
}

/// Where a cell is looked for.
#[derive(Clone, Copy)]
pub enum Among {
    All,
    Later,
}

impl<'a> Sheet<'a> {
    pub fn new(grid: Grid, given: &'a [String]) -> Self {
        Self {
            grid,
            given,
            features: RefCell::default(),
            lines: &[],
            muted: None,
            doubtful_header: None,
        }
    }

    pub fn features(&self, at: usize) -> Rc<Features> {
        let mut known = self.features.borrow_mut();
        known
            .entry(at)
            .or_insert_with(|| Features::of(at, self.grid.row(at), self.given).into())
            .clone()
    }

    /// The rows that may be the header: the first few, and any below a preamble. Each row of that begins with a label
    /// of its own, where edges would meet.
    pub fn top(&self) -> impl Iterator<Item = Rc<Features>> {
        let is_label = move |row: Row| {
            let label = row.filled().next().unwrap_or("");
            let uses =
                self.grid.rows(0..2 * PREAMBLE_ROWS).flat_map(|other| other.filled().take(2));
            row.len() == 1
                || !is_number(label) && uses.filter(|cell| *cell == label).nth(1).is_none()
        };
        let rows = 0..self.grid.len().min(PREAMBLE_ROWS);
        let preamble = self
            .grid
            .rows(rows.clone())
            .take_while(|&row| rows.end > HEADER_ROWS && is_label(row))
            .count();
        let is_near =
            move |&at: &usize| at < HEADER_ROWS || at <= preamble && self.grid.row(at).len() > 1;
        rows.filter(is_near).map(|at| self.features(at))
    }

    /// Whether one of a row's first few cells comes again.
    pub fn recurs(&self, at: usize, among: Among) -> bool {
        let row = self.grid.row(at);
        let filled = (0..row.len()).filter(|&column| !row.cell(column).is_empty());
        self.recurs_in(at, &Vec::from_iter(filled.take(8)), among)
    }

    /// The same for these cells. Beside a word, a number is a weight or a count, and tells nothing.
    pub fn recurs_in(&self, at: usize, columns: &[usize], among: Among) -> bool {
        let (row, features) = (self.grid.row(at), self.features(at));
        let again = features.again.get_or_init(|| {
            let keys: Vec<_> = row.cells().take(MOST_COLUMNS).map(key).collect();
            let (mut again, has_numbers) = (vec![[false; 2]; keys.len()], features.has_a_number);
            for (other, cells) in
                self.grid.from(0).enumerate().filter(|(_, other)| !other.cells().eq(row.cells()))
            {
                for cell in
                    cells.filled().filter(|cell| has_numbers || whole(cell).is_none()).map(key)
                {
                    let same = keys.iter().zip(&mut again).filter(|(key, _)| **key == cell);
                    same.for_each(|(_, again)| *again = [true, other > at]);
                }
                if keys.iter().zip(&again).all(|(key, again)| key.is_empty() || again[1]) {
                    break;
                }
            }
            again
        });
        let is_word = |&column: &usize| whole(row.cell(column)).is_none();
        let mut telling =
            columns.iter().filter(|column| is_word(column) || !columns.iter().any(is_word));
        telling.any(|&column| again.get(column).is_some_and(|again| again[among as usize]))
    }
}

impl Features {
    fn of(at: usize, row: Row, given: &[String]) -> Self {
        let roles: Vec<_> = row.cells().take(MOST_COLUMNS).map(role).collect();
        let has_a_given_heading =
            !given.is_empty() && row.cells().any(|cell| given.contains(&key(cell)));
        let look = match order_by(&roles) {
            _ if has_a_given_heading => Look::Telling,
            Some((needs, feeds, true)) if (needs[0], feeds[0]) != (0, 1) => Look::Telling,
            Some((.., false)) if roles.contains(&Key) => Look::Telling,
            Some(_) => Look::Header,
            None => Look::Plain,
        };
        let filler = ["n", "=", ":", "n=", "n:", "nodes", "elements", "tasks", "vertices", "jobs"];
        let mut words = row
            .filled()
            .flat_map(str::split_whitespace)
            .filter(|word| !filler.contains(&&*key(word)));
        let number = words.next().and_then(|word| whole(word.trim_start_matches(['n', 'N', '='])));
        let (count, has_a_number) =
            (number.filter(|_| words.next().is_none()), row.filled().any(is_number));
        Self {
            at,
            width: row.len(),
            roles,
            look,
            has_a_given_heading,
            has_a_number,
            count,
            again: OnceCell::new(),
        }
    }
}

/// The columns below and above, and whether they are the ends of an edge.
pub fn order_by(roles: &[Role]) -> Option<(Vec<usize>, Vec<usize>, bool)> {
    let all =
        |wanted| (0..roles.len()).filter(|&column| roles[column] == wanted).collect::<Vec<_>>();
    let first = |sure, weak| all(sure).into_iter().chain(all(weak)).next();
    let (needs, feeds, has_key) = (all(Needs), all(Feeds), roles.contains(&Key));
    match (first(Lower, WeakLower), first(Upper, WeakUpper)) {
        _ if roles.len() < 2 => None,
        _ if !needs.is_empty() || !feeds.is_empty() => Some((needs, feeds, false)),
        (Some(lower), Some(upper))
            if !has_key || roles[lower] == Lower || roles[upper] == Upper =>
        {
            Some((vec![lower], vec![upper], true))
        }
        (Some(lower), None) if has_key && roles[lower] == Lower => {
            Some((vec![lower], feeds, false))
        }
        (None, Some(upper)) if has_key && roles[upper] == Upper => {
            Some((needs, vec![upper], false))
        }
        _ => None,
    }
}

/// Whether a column counts some rows, from one of `starts`.
pub fn is_counting<'a>(
    rows: impl Iterator<Item = Row<'a>> + Clone,
    column: usize,
    mut starts: std::ops::Range<usize>,
) -> bool {
    starts
        .any(|start| (start..).zip(rows.clone()).all(|(k, row)| whole(row.cell(column)) == Some(k)))
}
