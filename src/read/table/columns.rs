//! The rules that say which columns hold the order, and which one is the key.

use std::collections::HashSet;

use super::dialect::{Dialect, KeyColumn, Layout};
use super::features::{is_counting, order_by};
use super::grid::{Grid, Row};
use super::guess::{Guess, SAY_WHICH, Verdict, refuse};
use super::headings::Role::*;
use super::headings::{is_two_faced, kind_of_id};
use super::links::Links;
use super::{lists, names};
use crate::read::graph::Fault;
use crate::read::words::{is_number, key, shown, whole};

/// A column by its heading, or else by its number.
fn column(dialect: &Dialect, given: &str) -> Result<usize, Fault> {
    let by_number =
        || whole(given)?.checked_sub(1).filter(|&column| column < dialect.headings.len());
    dialect
        .headings
        .iter()
        .position(|heading| key(heading) == key(given))
        .or_else(by_number)
        .ok_or_else(|| {
            let all: Vec<_> =
                (0..dialect.headings.len().min(20)).map(|column| dialect.name(column)).collect();
            (
                dialect.line(),
                format!("there is no column {} among {}", shown(given), all.join(", ")),
            )
        })
}

/// The flags say it, and the headings what those leave open.
pub fn order(guess: &mut Guess) -> Verdict {
    let (is_given, Guess { dialect, options, .. }) = (guess.has_given_columns(), guess);
    let find =
        |given: &Option<String>| given.as_deref().map(|given| column(dialect, given)).transpose();
    let key = if options.key.as_deref() == Some("0") {
        Some(KeyColumn::RowNumbers)
    } else {
        find(&options.key)?.map(KeyColumn::Cells)
    };
    let (needs, feeds, mut are_ends) =
        (find(&options.predecessors)?, find(&options.successors)?, false);
    (dialect.needs, dialect.feeds) = (Vec::from_iter(needs), Vec::from_iter(feeds));
    if needs.or(feeds).is_none() {
        key.and_then(KeyColumn::column).into_iter().for_each(|column| dialect.roles[column] = Key);
        let found = order_by(&dialect.roles).filter(|found| !(is_given && found.2));
        (dialect.needs, dialect.feeds, are_ends) = found.ok_or((
            dialect.line(),
            format!("no column is known to list other tasks. {SAY_WHICH}"),
        ))?;
    }
    (dialect.keys, dialect.merges_rows) =
        (dialect.lists().filter_map(|_| key).collect(), key.is_some());
    dialect.layout = if are_ends { Layout::Ends } else { Layout::Tasks };
    let used: Vec<_> =
        dialect.lists().map(|list| list.0).chain(key.and_then(KeyColumn::column)).collect();
    match dialect
        .lists()
        .find(|list| !is_given && !are_ends && is_two_faced(dialect.headings[list.0]))
    {
        Some((column, _)) => refuse(
            dialect.line(),
            format!(
                "{} may list a task's predecessors or its successors. {SAY_WHICH}",
                dialect.name(column)
            ),
        ),
        None if HashSet::<_>::from_iter(&used).len() < used.len() => {
            refuse(dialect.line(), "one column is given for two purposes")
        }
        None => Ok(()),
    }
}

fn is_full(dialect: &Dialect) -> bool {
    let names_one = |cell: &str| !cell.is_empty() && !lists::means_none(cell);
    dialect
        .body()
        .all(|row| row.len() > 1 && dialect.lists().all(|(column, _)| names_one(row.cell(column))))
}

/// The columns that are neither lists, nor weights, nor the rows' numbers.
fn described(dialect: &Dialect) -> Vec<usize> {
    let is_index =
        |column: usize| dialect.roles[column] == Index && is_counting(dialect.body(), column, 0..2);
    dialect
        .others()
        .filter(|&column| dialect.roles[column] != Weight && !is_index(column))
        .collect()
}

/// One column of predecessors and one of successors are the ends of edges, unless a key makes them lists.
pub fn two_ends(guess: &mut Guess) -> Verdict {
    let (is_given, dialect) = (guess.has_given_columns(), &mut guess.dialect);
    let (&[lower], &[upper], false) = (&dialect.needs[..], &dialect.feeds[..], dialect.merges_rows)
    else {
        return Ok(());
    };
    let is_plain = |row: Row| {
        [lower, upper].iter().all(|&c| lists::read(row.cell(c), &|_| false).names == [row.cell(c)])
    };
    let has_a_key = described(dialect)
        .iter()
        .any(|&column| matches!(dialect.roles[column], Key | Unknown | Index));
    if !has_a_key
        || (is_given || dialect.body().all(is_plain)) && is_full(dialect)
        || is_given && dialect.others().all(|column| dialect.roles[column] != Key)
    {
        dialect.layout = Layout::Ends;
    }
    Ok(())
}

/// A list by each key that fits it best, but for those that join the same rows. There is at least one.
fn best_keys<'a>(dialect: &Dialect<'a>, list: usize) -> Result<Vec<Links<'a>>, Fault> {
    let is_only = dialect.others().count() == 1;
    let rank = |column: usize| match dialect.roles[column] {
        Key => Some(usize::from(
            kind_of_id(dialect.headings[column]) != kind_of_id(dialect.headings[list]),
        )),
        Data | Weight if !is_only => None,
        // pandas counts from 0, and the numbers in a list seldom do.
        Index if !is_only && is_counting(dialect.body(), column, 0..1) => None,
        _ => Some(2),
    };
    let (mut all, mut failure, rows) = (Vec::new(), None, dialect.body().count());
    for (column, rank) in dialect.others().filter_map(|column| Some((column, rank(column)?))) {
        let key = KeyColumn::Cells(column);
        let Ok(links) = Links::new(dialect, list, key, names::of_key(dialect, key))
            .map_err(|fault| failure.get_or_insert(fault))
        else {
            continue;
        };
        let (is_unique, known) = (links.rows.len() == rows, links.known());
        // A column that is not headed like a key must bear itself out.
        let is_fit = rank < 2
            || dialect.others().all(|c| dialect.roles[c] != Key)
            || (is_unique && links.missing.is_none());
        let is_flawed = links.missing.is_some() || links.fault.is_some();
        all.extend(is_fit.then_some((
            (known == 0, rank, is_flawed, usize::MAX - known, !is_unique && known == 0),
            links,
        )));
    }
    let best =
        all.iter().map(|(merit, _)| *merit).min().filter(|best| !best.0 || failure.is_none());
    let best = best.ok_or_else(|| {
        failure.unwrap_or((dialect.line(), format!("no column can be the key. {SAY_WHICH}")))
    })?;
    let mut all: Vec<_> =
        all.into_iter().filter(|(merit, _)| *merit == best).map(|(_, links)| links).collect();
    let rows =
        |links: &Links| Vec::from_iter(links.listed.iter().map(|&(own, _, other)| (own, other)));
    all.dedup_by(|other, first| rows(other) == rows(first));
    Ok(all)
}

pub fn key_column(guess: &mut Guess) -> Verdict {
    if let Some(&key) = guess.dialect.keys.first() {
        guess.dialect.names = names::of_key(&guess.dialect, key);
        return Ok(());
    }
    let all: Vec<_> = guess
        .dialect
        .lists()
        .map(|list| best_keys(&guess.dialect, list.0))
        .collect::<Result<_, _>>()?;
    (guess.dialect.keys, guess.dialect.names) =
        (all.iter().map(|best| best[0].key).collect(), all[0][0].names);
    for (list, other) in all
        .iter()
        .enumerate()
        .flat_map(|(list, best)| best[1..].iter().map(move |other| (list, other)))
    {
        let dialect = &mut guess.fork().dialect;
        (dialect.keys[list], dialect.names) =
            (other.key, if list == 0 { other.names } else { dialect.names });
    }
    Ok(())
}

/// With one name in every cell of a list, something has no row. Two columns are then an edge list, unless those names are
/// mere placeholders.
pub fn single_names(guess: &mut Guess) -> Verdict {
    let dialect = &guess.dialect;
    let (&[(list, is_below)], &[own]) =
        (&Vec::from_iter(dialect.lists())[..], &described(dialect)[..])
    else {
        return Ok(());
    };
    let links = &guess.links()?[0];
    let are_numbered = links.rows.keys().all(|name| whole(name).is_some());
    let is_placeholder = |name: &str| {
        lists::is_placeholder(name)
            || key(name) == "unknown"
            || (are_numbered && whole(name).is_none())
    };
    let cells = dialect.body().map(|row| row.cell(list)).enumerate();
    if !dialect.merges_rows
        && links.missing.is_some()
        && is_full(dialect)
        && links.listed.iter().map(|&(at, name, _)| (at, name)).eq(cells)
        && !links.listed.iter().any(|&(_, name, found)| found.is_none() && is_placeholder(name))
    {
        let (lower, upper) = if is_below { (list, own) } else { (own, list) };
        (guess.dialect.layout, guess.dialect.needs, guess.dialect.feeds) =
            (Layout::Ends, vec![lower], vec![upper]);
    }
    Ok(())
}

/// An end whose heading is a plural may list several. A mark for none is a name if it stands in both columns; so is a
/// word beside an element that has edges there.
pub fn cells_of_ends(Guess { dialect, .. }: &mut Guess) -> Verdict {
    let ends = [dialect.needs[0], dialect.feeds[0]];
    dialect.splits = ends
        .map(|column| dialect.keys.is_empty() && dialect.headings[column].ends_with(['s', 'S']));
    dialect.nones = [0, 1].map(|end| {
        let rows = || dialect.body().map(|row| (row.cell(ends[end]), row.cell(ends[1 - end])));
        let is_none = |mark: &&str| {
            let marked: HashSet<_> = rows().filter(|row| row.0 == *mark).map(|row| row.1).collect();
            let is_word = mark.contains(char::is_alphanumeric);
            let is_an_end = |(cell, other): (&str, &str)| {
                other == *mark || (is_word && !cell.is_empty() && marked.contains(other))
            };
            !rows().filter(|row| row.0 != *mark).any(is_an_end)
        };
        let marks: std::collections::BTreeSet<_> =
            rows().map(|row| row.0).filter(|cell| lists::means_none(cell)).collect();
        marks.into_iter().filter(is_none).collect()
    });
    Ok(())
}

/// A third cell is a weight if every edge has one. Zeros and ones alone are a matrix that has lost or gained a row.
pub fn weights(Guess { dialect, .. }: &mut Guess) -> Verdict {
    let is_weighted = |row: Row| match row.filled().skip(dialect.needs[0]).count() {
        3 => row.filled().last().is_some_and(is_number),
        cells => cells <= 1,
    };
    let is_bit = |cell| whole(cell).is_some_and(|value| value < 2);
    let are_bits = dialect.rows.len() > 1 && dialect.body().flat_map(Row::filled).all(is_bit);
    let is_weighted = dialect.body().all(is_weighted) && !are_bits;
    dialect.is_weighted = is_weighted;
    Ok(())
}

/// Whether third cells could be successors and not weights: each has a row of its own, and no element has two.
pub fn may_be_adjacency(grid: &Grid) -> bool {
    let mut owners = HashSet::new();
    grid.from(0).any(|row| row.len() > 2)
        && !grid.is_by_arrows()
        && grid.from(0).all(|row| owners.insert(row.cell(0)))
        && grid.from(0).all(|row| {
            row.filled()
                .skip(2)
                .all(|cell| owners.contains(cell) && cell != row.cell(0) && cell != row.cell(1))
        })
}

pub fn adjacency(guess: &mut Guess) -> Verdict {
    if !guess.is_headed && may_be_adjacency(&guess.sheet.grid) {
        guess.fork().dialect = Dialect::new(&guess.sheet.grid, Layout::Adjacency);
    }
    Ok(())
}
