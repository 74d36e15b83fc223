//! Tables of tasks: the rows are the elements, and some columns list other rows by a key.

use std::cell::LazyCell;
use std::collections::{HashMap, HashSet};

use super::graph::{Fault, Graph, Named};
use super::header::{Header, KeyColumn, SAY_WHICH};
use super::headings::{Role, kind_of_id, may_be_one};
use super::lists;
use super::table::{Row, is_counting};
use super::words::{is_sheet_error, key, shown, tidy, whole};
use super::{ReadOptions, edges};

/// A column as a key: which task each name stands for.
struct Keys {
    column: KeyColumn,
    /// Whether two rows differ only in case.
    is_cased: bool,
    /// The first row of each name, and whether a different task has that name too.
    rows: HashMap<String, (usize, bool)>,
}

/// What one column lists, by one key.
struct Links<'a> {
    keys: Keys,
    /// A row, and the name that it lists.
    pairs: Vec<(usize, &'a str)>,
    known: usize,
    /// The first name that has no row, and the first fault of another kind.
    missing: Option<(u64, &'a str)>,
    fault: Option<Fault>,
}

struct Tasks<'a> {
    header: &'a Header<'a>,
    rows: Vec<Row<'a>>,
    options: &'a ReadOptions,
}

pub fn read(header: &Header, options: &ReadOptions) -> Result<Graph, Fault> {
    let ends = as_edges(header);
    if let Some(ends) = ends.filter(|_| header.lists().count() == 2) {
        return edges::under_header(header, ends, options);
    }
    let tasks = Tasks { header, rows: header.body().collect(), options };
    let lists: Vec<_> =
        header.lists().map(|(column, _)| tasks.readings(column)).collect::<Result<_, _>>()?;
    // With a name in every cell, something has no row: two columns are then an edge list.
    if let Some(ends) = ends.filter(|_| tasks.has_single_names(&lists[0][0])) {
        return edges::under_header(header, ends, options);
    }
    tasks.check_rows()?;
    let chosen: Vec<_> = lists.iter().map(|readings| &readings[0]).collect();
    let graph = tasks.graph(&chosen)?;
    for (list, other) in lists
        .iter()
        .enumerate()
        .flat_map(|(list, all)| all[1..].iter().map(move |other| (list, other)))
    {
        if other.pairs_of_rows().ne(chosen[list].pairs_of_rows()) {
            let mut instead = chosen.clone();
            instead[list] = other;
            let Ok(second) = tasks.graph(&instead) else { continue };
            let [one, two] = [chosen[list], other].map(|links| tasks.key_name(links.keys.column));
            let (first, second) = (graph.outline(), second.outline());
            return Err((
                header.line,
                format!(
                    "two columns can be the key: by {one} it has {first}, and by {two} {second}. Say which with --key-column"
                ),
            ));
        }
    }
    tasks.check_unused(&chosen)?;
    header.check_titles(&graph.names).map(|()| graph)
}

/// The columns of the lower and the upper end, if the table could be an edge list.
fn as_edges(header: &Header) -> Option<[usize; 2]> {
    let is_full = || {
        header.body().all(|row| {
            header.lists().all(|(c, _)| !row.cell(c).is_empty() && !lists::means_none(row.cell(c)))
                && row.len() > 1
        })
    };
    let is_index = |column: usize| {
        header.roles[column] == Role::Index && is_counting(header.body(), column, 0..2)
    };
    let mut named =
        header.others().filter(|&column| header.roles[column] != Role::Weight && !is_index(column));
    match (&header.needs[..], &header.feeds[..]) {
        _ if header.key.is_some() => None,
        (&[lower], &[upper]) => {
            let is_plain = |row: Row| {
                [lower, upper]
                    .iter()
                    .all(|&c| lists::read(row.cell(c), &|_| false).names == [row.cell(c)])
            };
            let has_key = named.any(|column| {
                matches!(header.roles[column], Role::Key | Role::Unknown | Role::Index)
            });
            (!has_key || header.is_given || header.body().all(is_plain))
                .then_some([lower, upper])
                .filter(|_| {
                    !has_key
                        || is_full()
                        || header.is_given && header.others().all(|c| header.roles[c] != Role::Key)
                })
        }
        (&[list], []) | ([], &[list]) => {
            let own = named.next().filter(|_| {
                named.next().is_none() && header.body().next().is_some() && is_full()
            })?;
            Some(if header.feeds.is_empty() { [list, own] } else { [own, list] })
        }
        _ => None,
    }
}

impl Keys {
    /// Numbers are the same however a spreadsheet writes them; but `1,0` may be a list, and `1.10` an outline.
    fn spelling(&self, name: &str) -> String {
        match whole(name).filter(|_| !name.contains(',')) {
            Some(number) => number.to_string(),
            None if self.is_cased => tidy(name),
            None => key(name),
        }
    }

    fn get(&self, name: &str) -> Option<(usize, bool)> {
        self.rows.get(&self.spelling(name)).copied()
    }
}

impl Links<'_> {
    fn pairs_of_rows(&self) -> impl Iterator<Item = (usize, Option<usize>)> {
        self.pairs.iter().map(|&(row, name)| (row, self.keys.get(name).map(|found| found.0)))
    }
}

impl<'a> Tasks<'a> {
    fn key_of(&self, column: KeyColumn, row: usize) -> String {
        match column {
            KeyColumn::Cells(column) => self.rows[row].cell(column).into(),
            KeyColumn::RowNumbers => (row + 1).to_string(),
        }
    }

    fn key_name(&self, column: KeyColumn) -> String {
        if let KeyColumn::Cells(column) = column {
            self.header.name(column)
        } else {
            "the rows' numbers".into()
        }
    }

    /// Rows of one name are one task if nothing else tells them apart, or if the user chose the key.
    fn keys(&self, column: KeyColumn) -> Result<Keys, Fault> {
        let (header, mut keys) =
            (self.header, Keys { column, is_cased: false, rows: HashMap::new() });
        let own: Vec<_> = header
            .others()
            .filter(|&c| !matches!(header.roles[c], Role::Weight | Role::Index))
            .collect();
        let differ = |a: Row, b: Row| {
            own.iter().any(|&c| {
                a.cell(c) != b.cell(c)
                    && !a.cell(c).is_empty()
                    && !b.cell(c).is_empty()
                    && KeyColumn::Cells(c) != column
            })
        };
        let mut row = 0;
        while row < self.rows.len() {
            let name = self.key_of(column, row);
            let (first, is_shared) = keys.rows.entry(keys.spelling(&name)).or_insert((row, false));
            *is_shared |= header.key.is_none() && differ(self.rows[*first], self.rows[row]);
            if *first != row
                && whole(&name).is_none()
                && tidy(&self.key_of(column, *first)) != tidy(&name)
                && !keys.is_cased
            {
                (keys.is_cased, keys.rows, row) = (true, HashMap::new(), 0);
                continue;
            }
            Graph::new(self.rows[row].line, keys.rows.len())?;
            row += 1;
        }
        keys.rows.remove("");
        Ok(keys)
    }

    fn links(&self, column: usize, keys: Keys) -> Links<'a> {
        let (mut pairs, mut known, mut missing, mut fault) = (Vec::new(), 0, None, None);
        let (mut is_by_blanks, mut doubt) = (false, None);
        // Where the last column has no quotes around it, its list runs on into further cells.
        let last = if column + 1 == self.header.headings.len() { usize::MAX } else { column };
        for (at, row) in self.rows.iter().enumerate() {
            for cell in (column..row.len()).take_while(|&c| c <= last).map(|c| row.cell(c)) {
                let list = lists::read(cell, &|name| keys.get(name).is_some());
                is_by_blanks |= list.is_by_blanks;
                doubt = doubt.or((list.may_be_by_blanks || list.is_both).then_some((
                    row.line,
                    cell,
                    list.is_both,
                )));
                for name in list.names {
                    match keys.get(name) {
                        Some((_, true)) => fault = fault.or_else(|| Some((row.line, format!("several tasks are called {}. If they are one, say so with --key-column", shown(name))))),
                        Some(_) => known += 1,
                        None if is_sheet_error(name) => fault = fault.or_else(|| Some((row.line, format!("{} is a spreadsheet's error", tidy(name))))),
                        None => missing = missing.or(Some((row.line, name))),
                    }
                    pairs.push((at, name));
                }
            }
        }
        let doubt = doubt.filter(|&(.., is_both)| is_both || is_by_blanks);
        let fault = fault.or(doubt.map(|(line, cell, _)| {
            (line, format!("{} is one task's name, and a list of others too", shown(cell)))
        }));
        Links { keys, pairs, known, missing, fault }
    }

    /// A list column by each key that fits it best. There is at least one.
    fn readings(&self, list: usize) -> Result<Vec<Links<'a>>, Fault> {
        let header = self.header;
        if let Some(key) = header.key {
            return Ok(vec![self.links(list, self.keys(key)?)]);
        }
        let rank = |column: usize| match header.roles[column] {
            Role::Key => Some(usize::from(
                kind_of_id(header.headings[column]) != kind_of_id(header.headings[list]),
            )),
            Role::Data | Role::Weight if header.others().count() > 1 => None,
            // pandas counts from 0, and the numbers in a list seldom do.
            Role::Index
                if is_counting(header.body(), column, 0..1) && header.others().count() > 1 =>
            {
                None
            }
            _ => Some(2),
        };
        let (mut all, mut failure) = (Vec::new(), None);
        for (column, rank) in header.others().filter_map(|column| Some((column, rank(column)?))) {
            match self.keys(KeyColumn::Cells(column)) {
                Ok(keys) => {
                    let is_unique = keys.rows.len() == self.rows.len();
                    let links = self.links(list, keys);
                    // A column that is not headed like a key must bear itself out.
                    let is_fit = rank < 2
                        || header.others().all(|c| c == column || header.roles[c] != Role::Key)
                        || (is_unique && links.missing.is_none());
                    let merit = (
                        links.known == 0,
                        rank,
                        links.missing.is_some() || links.fault.is_some(),
                        usize::MAX - links.known,
                        !is_unique && links.known == 0,
                    );
                    all.extend(is_fit.then_some((merit, links)));
                }
                Err(fault) => failure = failure.or(Some(fault)),
            }
        }
        let best =
            all.iter().map(|(merit, _)| *merit).min().filter(|best| !best.0 || failure.is_none());
        let best = best.ok_or_else(|| {
            failure.unwrap_or((header.line, format!("no column can be the key. {SAY_WHICH}")))
        })?;
        Ok(all.into_iter().filter(|(merit, _)| *merit == best).map(|(_, links)| links).collect())
    }

    /// Whether each cell is one name as it stands, and those without a row are no mere placeholders.
    fn has_single_names(&self, links: &Links) -> bool {
        let column = self.header.lists().next().map_or(0, |list| list.0);
        let are_numbered = links.keys.rows.keys().all(|name| whole(name).is_some());
        let is_placeholder = |name: &str| {
            links.keys.get(name).is_none()
                && (lists::is_placeholder(name)
                    || key(name) == "unknown"
                    || (are_numbered && whole(name).is_none()))
        };
        links.missing.is_some()
            && links.pairs.iter().copied().eq(self
                .rows
                .iter()
                .map(|row| row.cell(column))
                .enumerate())
            && !links.pairs.iter().any(|pair| is_placeholder(pair.1))
    }

    /// Fails where a cell has no heading, or may have slipped into the wrong column.
    fn check_rows(&self) -> Result<(), Fault> {
        let (header, columns) = (self.header, self.header.headings.len());
        let ends_in_a_list = header.lists().any(|(column, _)| column + 1 == columns);
        let after_a_list = |row: &Row| {
            header
                .lists()
                .any(|(column, _)| column + 1 < columns && !row.cell(column + 1).is_empty())
        };
        let narrowest = self.rows.iter().map(|row| row.width()).min().unwrap_or(0);
        // A last list may be empty, if some row shows that it is the one that is left out.
        let may_be_short = ends_in_a_list
            && header.lists().count() == 1
            && self.rows.iter().any(|row| row.len() >= columns)
            && !(header.table().is_by_one_blank()
                && header.headings.windows(2).any(|words| may_be_one(words[0], words[1])));
        for row in &self.rows {
            let is_long = row.len() > columns
                || (row.width() > header.width
                    && row.width() > narrowest.min(header.width + 1)
                    && after_a_list(row));
            if is_long && !ends_in_a_list {
                return Err((
                    row.line,
                    format!(
                        "the row has more cells than the header's {columns}; put a list in quotes"
                    ),
                ));
            } else if header.table().is_by_blanks()
                && row.len() + usize::from(may_be_short) < columns
            {
                return Err((
                    row.line,
                    format!(
                        "the row has {} of {columns} cells, and blanks do not show which are empty; write - for those",
                        row.len()
                    ),
                ));
            }
        }
        let is_short = |_: &u64| self.rows.iter().any(|row| row.len() < columns);
        if let Some(line) = header.table().hollow.filter(is_short) {
            return Err((line, "these blanks may hold an empty cell; write - for it".into()));
        }
        header.table().muted.map_or(Ok(()), |line| {
            Err((
                line,
                "this may be a comment or a task; put a blank after the # of a comment".into(),
            ))
        })
    }

    /// Fails if a column that was left out seems to hold a part of the order.
    fn check_unused(&self, chosen: &[&Links]) -> Result<(), Fault> {
        let (header, keys) = (self.header, &chosen[0].keys);
        let is_bare = chosen.iter().all(|links| links.pairs.is_empty());
        for column in header.others().filter(|&c| {
            !header.is_given && chosen.iter().all(|links| links.keys.column != KeyColumn::Cells(c))
        }) {
            let names_another = |(at, row): &(usize, &Row)| {
                let names = lists::read(row.cell(column), &|name| keys.get(name).is_some()).names;
                let is_another = |name: &&str| {
                    keys.get(name).is_some_and(|found| found.0 != *at)
                        && (is_bare || whole(name).is_none())
                };
                !names.is_empty() && names.iter().all(is_another)
            };
            let filled = || {
                self.rows
                    .iter()
                    .enumerate()
                    .filter(|(_, row)| !lists::read(row.cell(column), &|_| false).names.is_empty())
            };
            let follows_a_list = header.lists().any(|list| list.0 + 1 == column);
            let suspect = match header.roles[column] {
                Role::Unknown => {
                    filled().next().filter(|_| filled().all(|row| names_another(&row)))
                }
                _ => None,
            };
            let slipped = || {
                filled().find(names_another).filter(|_| {
                    follows_a_list && !is_bare && !filled().all(|row| names_another(&row))
                })
            };
            if let Some((_, row)) = suspect.or_else(slipped) {
                return Err((
                    row.line,
                    format!(
                        "{} names another task, and would be left out. Put a list in quotes, or say which columns hold the order with --predecessor-column or --successor-column",
                        header.name(column)
                    ),
                ));
            }
        }
        Ok(())
    }

    /// Elements are numbered as they are first named, and by their keys if those are all numbers.
    fn graph(&self, chosen: &[&Links]) -> Result<Graph, Fault> {
        let (header, keys, mut named) = (self.header, &chosen[0].keys, Named::default());
        for (links, (column, _)) in chosen.iter().zip(header.lists()) {
            if let Some(fault) = &links.fault {
                return Err(fault.clone());
            } else if let Some((line, name)) = links.missing.filter(|_| !self.options.allow_missing)
            {
                let (list, key) = (header.name(column), self.key_name(links.keys.column));
                let hint = if links.known == 0 && whole(name).is_some() {
                    "; --key-column 0 makes it the number of a row"
                } else {
                    ""
                };
                return Err((
                    line,
                    format!(
                        "{list} names {}, which has no row in {key}. --allow-missing makes it a task{hint}",
                        shown(name)
                    ),
                ));
            }
        }
        let element = |named: &mut Named, row: usize| {
            let (name, line) = (self.key_of(keys.column, row), self.rows[row].line);
            match keys.get(&name) {
                _ if is_sheet_error(&name) => {
                    Err((line, format!("{} is a spreadsheet's error", tidy(&name))))
                }
                None => {
                    Err((line, format!("the row has nothing in {}", self.key_name(keys.column))))
                }
                Some((_, true)) => named.element(line, &format!("\0{row}"), &tidy(&name)),
                Some(_) => named.element(
                    line,
                    &keys.spelling(&name),
                    &if whole(&name).is_some() { keys.spelling(&name) } else { tidy(&name) },
                ),
            }
        };
        let mut waiting: Vec<_> =
            chosen.iter().map(|links| links.pairs.iter().peekable()).collect();
        for (at, row) in self.rows.iter().enumerate() {
            for ((links, (_, is_below)), pairs) in
                chosen.iter().zip(header.lists()).zip(&mut waiting)
            {
                while let Some(&(_, name)) = pairs.next_if(|pair| pair.0 == at) {
                    if !is_below {
                        element(&mut named, at)?;
                    }
                    let other = match links.keys.get(name) {
                        Some((row, _)) => element(&mut named, row)?,
                        None => named.element(row.line, &keys.spelling(name), &tidy(name))?,
                    };
                    let own = element(&mut named, at)?;
                    if is_below {
                        named.join(row.line, other, own)?
                    } else {
                        named.join(row.line, own, other)?
                    }
                }
            }
            element(&mut named, at)?;
        }
        self.check_doubts(chosen)?;
        let lists = header.lists().map(|(column, is_below)| {
            format!(
                ", {} {}",
                if is_below { "predecessors" } else { "successors" },
                header.name(column)
            )
        });
        let reading = format!(
            "a task table with key {}{}",
            self.key_name(keys.column),
            lists.collect::<String>()
        );
        Ok(Graph { reading: Some(reading), ..named.graph(header.line)? })
    }

    /// A last row of totals, and a 0 that may be an element of an edge list, each have two readings.
    fn check_doubts(&self, chosen: &[&Links]) -> Result<(), Fault> {
        let Some((last, row)) =
            self.rows.iter().enumerate().next_back().filter(|_| self.header.key.is_none())
        else {
            return Ok(());
        };
        let is_total = |cell: &str| {
            ["total", "totals", "grand total", "sum", "summe", "gesamt"]
                .contains(&key(cell).trim_end_matches(':'))
        };
        let is_alone = || {
            chosen
                .iter()
                .flat_map(|links| links.pairs_of_rows())
                .all(|(own, other)| own != last && other != Some(last))
        };
        if row.filled().next().is_some_and(is_total) && is_alone() {
            return Err((row.line, "this may be a task or a row of totals: remove it, or confirm the key with --key-column".into()));
        }
        let column = self.header.lists().next().map_or(0, |list| list.0);
        let is_singular = !self.header.headings[column].ends_with(['s', 'S', ')']);
        let keys = &chosen[0].keys;
        let are_numbers = is_singular
            && self.header.headings.len() == 2
            && self.rows.iter().all(|row| whole(row.cell(column)).is_some());
        let task = |row: usize| keys.get(&self.key_of(keys.column, row));
        let lists_by_row = chosen[0].pairs.chunk_by(|a, b| a.0 == b.0);
        let with_lists =
            LazyCell::new(|| HashSet::<_>::from_iter(lists_by_row.map(|list| task(list[0].0))));
        let is_doubtful = |&(at, row): &(usize, &Row)| {
            let is_a_set =
                || row.cell(column) == "{}" && self.key_of(keys.column, at).starts_with('{');
            lists::may_be_bottom(row.cell(column))
                && keys.get(row.cell(column)).is_none()
                && (are_numbers || with_lists.contains(&task(at)) || is_a_set())
        };
        self.rows.iter().enumerate().find(is_doubtful).map_or(Ok(()), |(_, row)| {
            let mark = row.cell(column);
            Err((row.line, format!("{mark} may mean none, as in a task table, or be an element, as in an edge list. Say the first with --key-column, or the second with --predecessor-column and --successor-column")))
        })
    }
}
