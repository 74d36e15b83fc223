//! Finding a table's header, and the columns that hold the order.

use super::graph::Fault;
use super::headings::Role::{self, *};
use super::headings::{hints_at_precedence, is_two_faced, is_unknown_precedence, role};
use super::table::{HEADER_ROWS, Look, Row, Rows};
use super::words::{is_number, is_title, key, shown, whole};
use super::{InputFormat, ReadOptions, lists};

/// Headings past so many are taken for data.
const MOST_COLUMNS: usize = 256;

pub const SAY_WHICH: &str = "Say which columns hold the order, with --key-column, --predecessor-column and --successor-column";

/// The column that a task table's lists name.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum KeyColumn {
    Cells(usize),
    RowNumbers,
}

pub struct Header<'a> {
    pub line: u64,
    /// One for each column. They are empty if the table has no header, and the user numbered its columns.
    pub headings: Vec<&'a str>,
    pub roles: Vec<Role>,
    /// The header's cells, with the empty ones at its end.
    pub width: usize,
    /// The columns that list predecessors and successors; or else the two ends of an edge.
    pub needs: Vec<usize>,
    pub feeds: Vec<usize>,
    pub are_ends: bool,
    /// What the user said.
    pub key: Option<KeyColumn>,
    pub is_given: bool,
    /// The rows above the header, and those below it.
    pub titles: Vec<Row<'a>>,
    body: Rows<'a>,
}

/// What a row looks like, for choosing the separator.
pub fn look(row: Row, options: &ReadOptions) -> Look {
    if options
        .columns()
        .any(|given| row.cells().any(|cell| key(cell) == key(given) && whole(given).is_none()))
    {
        return Look::Telling;
    }
    let roles: Vec<_> = row.cells().take(MOST_COLUMNS).map(role).collect();
    match by_roles(&roles) {
        Some((needs, feeds, true)) if (needs[0], feeds[0]) != (0, 1) => Look::Telling,
        Some((.., false)) if roles.contains(&Key) => Look::Telling,
        Some(_) => Look::Header,
        None => Look::Plain,
    }
}

/// The columns below and above, and whether they are the ends of an edge.
fn by_roles(roles: &[Role]) -> Option<(Vec<usize>, Vec<usize>, bool)> {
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

/// Whether one of some cells of a row comes again below it, other than in a copy of that row.
pub fn recurs<'a>(row: Row<'a>, cells: impl Iterator<Item = &'a str>, later: Rows) -> bool {
    let keys: Vec<_> = cells.take(8).map(key).collect();
    let has_words = keys.iter().any(|key| whole(key).is_none());
    let is_one = |cell: &str| !(has_words && whole(cell).is_some()) && keys.contains(&key(cell));
    later.iter().any(|other| other.filled().any(is_one) && !other.cells().eq(row.cells()))
}

impl<'a> Header<'a> {
    /// None if the table has no header in known words, and the user named no column.
    pub fn find(rows: Rows<'a>, options: &ReadOptions) -> Result<Option<Self>, Fault> {
        let candidates = || rows.iter().take(HEADER_ROWS).enumerate();
        let known = candidates().find_map(|(at, row)| Self::by_its_words(rows, at, row));
        if options.columns().next().is_some() {
            return Self::as_given(rows, known, options).map(Some);
        }
        // Blanks may have cut `Leads to` into a word that is not known, and one that misleads.
        let is_cut = |header: &Self| {
            rows.table.is_by_one_blank()
                && header.headings.iter().copied().any(is_unknown_precedence)
        };
        let known = known.filter(|header| options.format.is_some() || !is_cut(header));
        if let Some(header) = &known {
            let column = header
                .needs
                .iter()
                .chain(&header.feeds)
                .find(|&&c| is_two_faced(header.headings[c]));
            if let Some(&column) = column.filter(|_| !header.are_ends) {
                let name = header.name(column);
                return Err((
                    header.line,
                    format!("{name} may list a task's predecessors or its successors. {SAY_WHICH}"),
                ));
            }
        } else if options.format.is_none() {
            let is_hint = |cell: &&str| {
                hints_at_precedence(cell) && !(rows.table.is_by_blanks() && is_title(cell))
            };
            for (at, row) in candidates().take(2).filter(|(_, row)| row.len() > 1) {
                if let Some(heading) = row.filled().find(is_hint)
                    && !recurs(row, row.filled(), rows.after(at + 1))
                    && !(at > 0 && recurs(row, row.filled(), rows))
                {
                    let heading = shown(heading);
                    return Err((
                        row.line,
                        format!("the heading {heading} is not understood. {SAY_WHICH}"),
                    ));
                }
            }
        }
        Ok(known)
    }

    fn at(rows: Rows<'a>, at: usize, row: Row<'a>) -> Self {
        let (body, mut headings) = (rows.after(at + 1), row.cells().collect::<Vec<_>>());
        // R leaves out the heading of its row numbers.
        let is_numbered = |(k, below): (usize, Row)| {
            below.width() == row.width() + 1 && whole(below.cell(0)) == Some(k + 1)
        };
        let is_a_word = |name: &&str| whole(name).is_none() && !lists::is_placeholder(name);
        let is_shifted = body.len() > 0
            && body.iter().enumerate().all(is_numbered)
            && (rows.table.is_by_blanks() || body.iter().any(|below| below.len() > row.width()))
            && body.iter().any(|below| match role(row.cell(0)) {
                // Else the numbers are the keys, and this may be a list of them.
                Key => lists::read(below.cell(1), &|_| false).names.iter().any(is_a_word),
                _ => !below.cell(1).is_empty(),
            });
        headings.splice(0..0, is_shifted.then_some(""));
        let roles = headings
            .iter()
            .enumerate()
            .map(|(c, heading)| if c < MOST_COLUMNS { role(heading) } else { Data })
            .collect();
        let (titles, width) =
            (rows.iter().take(at).collect(), row.width() + usize::from(is_shifted));
        let (needs, feeds) = (Vec::new(), Vec::new());
        Self {
            line: row.line,
            headings,
            roles,
            width,
            needs,
            feeds,
            are_ends: false,
            key: None,
            is_given: false,
            titles,
            body,
        }
    }

    /// Short words that come again below may be the names of elements.
    fn by_its_words(rows: Rows<'a>, at: usize, row: Row<'a>) -> Option<Self> {
        (look(row, &ReadOptions::default()) > Look::Plain).then_some(())?;
        let header = Self::at(rows, at, row);
        let (needs, feeds, are_ends) = by_roles(&header.roles)?;
        let words = || needs.iter().chain(&feeds).map(|&column| header.headings[column]);
        let is_sure = |word: &str| {
            word.len() > 6
                || (header.body.len() == 0 && role(word) == Lower)
                || (["from", "source", "src"].contains(&&*key(word))
                    && words().any(|other| role(other) == Upper))
        };
        // A row with a weight or an arrow, or below one of its own width, is an edge if its words come again.
        let may_be_an_edge = rows.table.is_by_arrows()
            || row.filled().any(is_number)
            || header.titles.iter().any(|title| title.len() == row.len());
        let others = if words().any(is_sure) { header.body } else { rows };
        (!may_be_an_edge || !recurs(row, row.filled(), others)).then_some(())?;
        // An edge from a task called "Requirements" is no header.
        let has_partner = are_ends || header.roles.contains(&Key) || words().count() > 1;
        let is_header = match has_partner {
            true => {
                words().any(is_sure)
                    || (header.body.len() > 0 && !recurs(row, words(), header.body))
            }
            false => {
                !rows.table.is_by_arrows()
                    && header.titles.iter().all(|title| title.len() == 1)
                    && !recurs(row, row.filled(), header.body)
            }
        };
        (is_header || row.len() > 2).then_some(Self { needs, feeds, are_ends, ..header })
    }

    fn as_given(rows: Rows<'a>, known: Option<Self>, options: &ReadOptions) -> Result<Self, Fault> {
        let Some(top) = rows.get(0) else { return Err((1, "the table is empty".into())) };
        let has = |row: Row, given: &str| row.cells().any(|cell| key(cell) == key(given));
        let by_name = |(_, row): &(usize, Row)| {
            options.columns().any(|given| whole(given).is_none() && has(*row, given))
        };
        let mut header = match (rows.iter().take(HEADER_ROWS).enumerate().find(by_name), known) {
            (Some((at, row)), _) => Self::at(rows, at, row),
            (None, Some(known)) => known,
            (None, None)
                if options.format == Some(InputFormat::HeadedEdges)
                    || options.columns().any(|given| whole(given).is_none()) =>
            {
                Self::at(rows, 0, top)
            }
            (None, None)
                if options.format.is_none()
                    && rows.len() > 1
                    && !recurs(top, top.filled(), rows.after(1)) =>
            {
                return Err((top.line, "the first row may be a header or not: say which with --input-format headed-edges or edges".into()));
            }
            (None, None) => {
                let width = rows.iter().map(Row::width).max().unwrap_or(0).min(MOST_COLUMNS);
                Self {
                    headings: vec![""; width],
                    roles: vec![Unknown; width],
                    width,
                    body: rows,
                    ..Self::at(rows, 0, top)
                }
            }
        };
        let find =
            |given: &Option<String>| given.as_deref().map(|given| header.column(given)).transpose();
        let key = match options.key.as_deref() {
            Some("0") => Some(KeyColumn::RowNumbers),
            _ => find(&options.key)?.map(KeyColumn::Cells),
        };
        let (needs, feeds) = (find(&options.predecessors)?, find(&options.successors)?);
        if needs.or(feeds).is_some() {
            (header.needs, header.feeds) =
                (needs.into_iter().collect(), feeds.into_iter().collect());
        } else {
            header
                .roles
                .iter_mut()
                .enumerate()
                .filter(|(c, _)| key == Some(KeyColumn::Cells(*c)))
                .for_each(|(_, role)| *role = Key);
            let found = by_roles(&header.roles).filter(|found| !found.2);
            (header.needs, header.feeds, _) = found.ok_or((
                header.line,
                format!("no column is known to list other tasks. {SAY_WHICH}"),
            ))?;
        }
        let mut used: Vec<_> =
            header.lists().map(|(column, _)| Some(KeyColumn::Cells(column))).chain([key]).collect();
        if std::iter::from_fn(|| used.pop().map(|last| used.contains(&last))).any(|twice| twice) {
            return Err((header.line, "one column is given for two purposes".into()));
        }
        Ok(Self { key, are_ends: false, is_given: true, ..header })
    }

    fn column(&self, given: &str) -> Result<usize, Fault> {
        let by_number = || {
            whole(given)
                .filter(|number| (1..=self.headings.len()).contains(number))
                .map(|number| number - 1)
        };
        self.headings
            .iter()
            .position(|heading| key(heading) == key(given))
            .or_else(by_number)
            .ok_or_else(|| {
                let all: Vec<_> =
                    (0..self.headings.len().min(20)).map(|column| self.name(column)).collect();
                (self.line, format!("there is no column {} among {}", shown(given), all.join(", ")))
            })
    }

    /// The columns that hold the order, and whether each lies below.
    pub fn lists(&self) -> impl Iterator<Item = (usize, bool)> + Clone + '_ {
        self.needs
            .iter()
            .map(|&column| (column, true))
            .chain(self.feeds.iter().map(|&column| (column, false)))
    }

    pub fn others(&self) -> impl Iterator<Item = usize> + Clone + '_ {
        (0..self.headings.len()).filter(|&column| self.lists().all(|list| list.0 != column))
    }

    /// The rows below it, without its copies in tables that were joined.
    pub fn body(&self) -> impl Iterator<Item = Row<'a>> + Clone + '_ {
        self.body.iter().filter(|row| {
            !row.filled().eq(self.headings.iter().copied().filter(|heading| !heading.is_empty()))
        })
    }

    pub fn table(&self) -> &'a super::table::Table {
        self.body.table
    }

    /// A column in the words of a message.
    pub fn name(&self, column: usize) -> String {
        match self.headings[column] {
            "" => format!("column {}", column + 1),
            heading => shown(heading),
        }
    }

    /// Fails if a row above the header names an element, and so may have been meant as part of the order.
    pub fn check_titles(&self, names: &[String]) -> Result<(), Fault> {
        let is_element = |cell: &str| names.iter().any(|name| key(name) == key(cell));
        let is_as_wide = |row: &&Row| row.len() == self.headings.len();
        let are_like_edges = self.titles.iter().filter(is_as_wide).count() > 1;
        let is_shared = |cell: &str| is_element(cell) || self.headings.contains(&cell);
        let is_data = |row: &&Row| {
            row.len() > 1 && row.filled().take(2).all(is_element)
                || (are_like_edges && is_as_wide(row) && row.filled().take(2).any(is_shared))
        };
        self.titles.iter().find(is_data).map_or(Ok(()), |row| {
            Err((row.line, "this row names elements, and stands above the header".into()))
        })
    }
}
